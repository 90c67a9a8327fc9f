/* ISO/IEC 15434 envelopes, and the data identifiers of ANSI MH10.8.2 that they mostly hold. */
#include "app/text/scan/scan-private.h"

#include <string.h>

#define HEADER "[)>"
#define DIGITS "0123456789"

typedef struct {
    const char *identifier;
    OqcScanField field;
} Tag;

/* In order of preference: the maker's own number comes before the customer's. */
static const Tag data_identifiers[] = {
    {"S", OQC_SCAN_SERIAL},
    {"1S", OQC_SCAN_SERIAL},
    {"25S", OQC_SCAN_SERIAL},
    {"1T", OQC_SCAN_LOT},
    {"T", OQC_SCAN_LOT},
    {"1P", OQC_SCAN_PART},
    {"P", OQC_SCAN_PART},
    {"30P", OQC_SCAN_PART},
    {"Q", OQC_SCAN_QUANTITY},
    {"9D", OQC_SCAN_DATE_CODE},
    {"10D", OQC_SCAN_DATE_CODE},
    {"K", OQC_SCAN_ORDER},
    {NULL},
};

/* The text element identifiers of format 12. */
static const Tag text_identifiers[] = {
    {"SER ", OQC_SCAN_SERIAL}, {"SEQ ", OQC_SCAN_SERIAL}, {"LOT ", OQC_SCAN_LOT},
    {"PNO ", OQC_SCAN_PART},   {"PNR ", OQC_SCAN_PART},   {NULL},
};

/* Caps Lock turns the letters of an identifier over with all the others. */
static gboolean has_tag(const char *field, const char *identifier)
{
    return g_ascii_strncasecmp(field, identifier, strlen(identifier)) == 0;
}

static void add_tagged(OqcScan *scan, char **fields, const Tag *tags)
{
    for (const Tag *tag = tags; tag->identifier != NULL; tag++) {
        const gsize skip = strlen(tag->identifier);

        for (char **field = fields; *field != NULL; field++)
            if (has_tag(*field, tag->identifier))
                oqc_scan_add(scan, tag->field, *field + skip, strlen(*field) - skip);
    }
}

OqcScanField oqc_scan_identify_single(const char *field, const OqcScanHints *hints,
                                      const char **value)
{
    for (const Tag *tag = data_identifiers; tag->identifier != NULL; tag++) {
        if (!has_tag(field, tag->identifier) || tag->field == OQC_SCAN_SERIAL)
            continue;

        const char *rest = field + strlen(tag->identifier);
        /* T17 is more likely a serial than the label of a lot that is called 17. */
        const gboolean borne_out =
            tag->field == OQC_SCAN_QUANTITY
                ? hints->wanted == tag->field && *rest != '\0' && rest[strspn(rest, DIGITS)] == '\0'
                : !g_str_equal(tag->identifier, "T") &&
                      oqc_scan_recognise(hints, rest, strlen(rest)) == tag->field;

        if (borne_out) {
            *value = rest;
            return tag->field;
        }
    }
    return OQC_SCAN_OTHER;
}

OqcReading oqc_scan_read_identified(OqcScan *scan, char **fields)
{
    gboolean telling = FALSE;

    /* S and P begin ordinary serials and part numbers too; 1T and 1P do not. */
    for (char **field = fields; *field != NULL; field++) {
        const gsize digits = strspn(*field, DIGITS);

        if (digits > 2 || !g_ascii_isalpha((*field)[digits]))
            return OQC_READING_NONE;
        telling |= has_tag(*field, "1T") || has_tag(*field, "1P");
    }
    if (!telling || fields[1] == NULL)
        return OQC_READING_NONE;
    add_tagged(scan, fields, data_identifiers);
    return OQC_READING_DONE;
}

/* The place of RS and GS in the header shows what a scanner sends for them. Makes them themselves
 * again, and returns where the header goes on. */
static gsize restore(GString *text, gsize at, const char *control)
{
    const char *start = text->str + at;

    if (*start == '\0' || g_ascii_isalnum(*start))
        return at;
    g_autofree char *sent = g_strndup(start, g_utf8_next_char(start) - start);
    if (!g_ascii_iscntrl(*sent))
        g_string_replace(text, sent, control, 0);
    return at + 1;
}

static OqcReading read_record(OqcScan *scan, const char *record, const OqcScanHints *hints)
{
    if (strspn(record, DIGITS) < 2)
        return OQC_READING_NONE;
    if (g_str_has_prefix(record, "05"))
        return oqc_scan_read_gs1(scan, record + 2, TRUE, hints);
    if (record[2] != OQC_GS)
        return OQC_READING_RUN_TOGETHER;

    g_auto(GStrv) fields = g_strsplit(record + 3, "\x1D", -1);

    if (g_str_has_prefix(record, "06"))
        add_tagged(scan, fields, data_identifiers);
    else if (g_str_has_prefix(record, "12"))
        add_tagged(scan, fields, text_identifiers);
    return OQC_READING_DONE;
}

OqcReading oqc_scan_read_envelope(OqcScan *scan, const char *text, const OqcScanHints *hints)
{
    /* Some makers' labels have a stray ">" before the header. */
    text += *text == '>';
    if (!g_str_has_prefix(text, HEADER))
        return OQC_READING_NONE;

    g_autoptr(GString) body = g_string_new(text + strlen(HEADER));
    const gsize format = restore(body, 0, "\x1E");

    if (strspn(body->str + format, DIGITS) >= 2)
        restore(body, format + 2, "\x1D");

    g_auto(GStrv) records = g_strsplit_set(body->str, "\x1E\x04", -1);
    for (char **record = records; *record != NULL; record++)
        if (read_record(scan, *record, hints) == OQC_READING_RUN_TOGETHER)
            return OQC_READING_RUN_TOGETHER;
    return OQC_READING_DONE;
}
