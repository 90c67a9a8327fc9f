#include "db/format/hash.h"

#include <sodium.h>
#include <string.h>

#include "db/format/kinds.h"

void oqc_hash_bytes(const void *bytes, gsize size, char hash[OQC_HASH_SIZE])
{
    guint8 digest[OQC_HASH_SIZE / 2];

    crypto_generichash(digest, sizeof digest, bytes, size, NULL, 0);
    sodium_bin2hex(hash, OQC_HASH_SIZE, digest, sizeof digest);
}

static void encode_text(GString *bytes, const char *text)
{
    g_string_append_len(bytes, text, (gssize)strlen(text) + 1);
}

/* Each field that is there as its number from 1 and its value, then a zero. */
static void encode_fields(GString *bytes, const OqcField *fields, gconstpointer item)
{
    for (OQC_EACH_FIELD(field, fields)) {
        OqcValue value = oqc_field_get(field, item);

        if (value.type == OQC_VALUE_ABSENT)
            continue;
        g_string_append_c(bytes, (char)(field - fields + 1));
        if (value.type == OQC_VALUE_TEXT) {
            encode_text(bytes, value.text);
        } else {
            /* Through the union, this is also the IEEE 754 form of a real. */
            guint64 bits = GUINT64_TO_BE((guint64)value.integer);
            g_string_append_len(bytes, (const char *)&bits, sizeof bits);
        }
    }
    g_string_append_c(bytes, '\0');
}

void oqc_hash_record(const OqcRecord *record, gboolean simulated, char hash[OQC_HASH_SIZE])
{
    const OqcKind *kind = &oqc_kinds[record->kind];
    g_autoptr(GString) bytes = g_string_sized_new(4096);

    encode_text(bytes, simulated ? "simulated" : "production");
    encode_text(bytes, oqc_record_kind_code(record->kind));
    encode_text(bytes, record->previous);
    encode_fields(bytes, oqc_envelope_fields, record);
    encode_fields(bytes, kind->fields, record);
    for (OQC_EACH_PART(part, kind)) {
        for (guint i = 0; i < oqc_part_count(part, record); i++) {
            g_string_append_c(bytes, (char)(part - kind->parts + 1));
            encode_fields(bytes, part->fields, oqc_part_item(part, record, i));
        }
    }
    oqc_hash_bytes(bytes->str, bytes->len, hash);
}

gboolean oqc_hash_is_intact(const OqcRecord *record, gboolean simulated)
{
    char hash[OQC_HASH_SIZE];

    oqc_hash_record(record, simulated, hash);
    return g_str_equal(hash, record->hash);
}
