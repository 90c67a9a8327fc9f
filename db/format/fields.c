/* Records in memory: their fields and parts, by the description in kinds.c. */
#include <math.h>
#include <string.h>

#include "db/format/attempt.h"
#include "db/format/kinds.h"

#define AT(type, item, offset) G_STRUCT_MEMBER(type, item, offset)

OqcValueType oqc_field_get_value_type(const OqcField *field)
{
    if (field->type == OQC_FIELD_REAL)
        return OQC_VALUE_REAL;
    return field->type <= OQC_FIELD_CODE ? OQC_VALUE_TEXT : OQC_VALUE_INTEGER;
}

static OqcValue text_value(const char *text)
{
    return (OqcValue){oqc_db_is_given(text) ? OQC_VALUE_TEXT : OQC_VALUE_ABSENT, .text = text};
}

OqcValue oqc_field_get(const OqcField *field, gconstpointer item)
{
    gconstpointer at = G_STRUCT_MEMBER_P(item, field->offset);

    switch (field->type) {
    case OQC_FIELD_ID:
    case OQC_FIELD_HASH:
        return text_value(at);
    case OQC_FIELD_CODE:
        return text_value(field->codes[*(const guint *)at]);
    case OQC_FIELD_FLAG:
        return (OqcValue){OQC_VALUE_INTEGER, .integer = *(const gboolean *)at != FALSE};
    case OQC_FIELD_INT:
        return (OqcValue){OQC_VALUE_INTEGER, .integer = *(const int *)at};
    case OQC_FIELD_INT64:
    case OQC_FIELD_TIME: {
        gint64 number = *(const gint64 *)at;
        gboolean absent = field->type == OQC_FIELD_TIME && number == 0;
        return (OqcValue){absent ? OQC_VALUE_ABSENT : OQC_VALUE_INTEGER, .integer = number};
    }
    case OQC_FIELD_REAL: {
        /* SQLite drops the sign of a zero, so the hash must not have it. */
        double real = *(const double *)at;
        return (OqcValue){isfinite(real) ? OQC_VALUE_REAL : OQC_VALUE_ABSENT,
                          .real = real == 0 ? 0 : real};
    }
    default:
        return text_value(*(const char *const *)at);
    }
}

static gboolean set_absent(const OqcField *field, gpointer at)
{
    if (field->type == OQC_FIELD_REAL) {
        *(double *)at = NAN;
        return TRUE;
    }
    return field->type == OQC_FIELD_TIME || (field->type < OQC_FIELD_CODE && !field->required);
}

static gboolean set_code(const OqcField *field, guint *at, const char *code)
{
    for (guint i = 0; field->codes[i] != NULL; i++) {
        if (g_str_equal(field->codes[i], code)) {
            *at = i;
            return TRUE;
        }
    }
    return FALSE;
}

gboolean oqc_field_set(const OqcField *field, gpointer item, OqcValue value)
{
    gpointer at = G_STRUCT_MEMBER_P(item, field->offset);

    if (value.type == OQC_VALUE_ABSENT)
        return set_absent(field, at);
    if (value.type != oqc_field_get_value_type(field) ||
        (value.type == OQC_VALUE_TEXT && *value.text == '\0'))
        return FALSE;

    switch (field->type) {
    case OQC_FIELD_SYMBOL:
        *(const char **)at = g_intern_string(value.text);
        return TRUE;
    case OQC_FIELD_ID:
        return g_strlcpy(at, value.text, OQC_ID_SIZE) == OQC_ID_SIZE - 1;
    case OQC_FIELD_HASH:
        return g_strlcpy(at, value.text, OQC_HASH_SIZE) == OQC_HASH_SIZE - 1;
    case OQC_FIELD_CODE:
        return set_code(field, at, value.text);
    case OQC_FIELD_FLAG:
        *(gboolean *)at = value.integer != 0;
        return *(gboolean *)at == value.integer;
    case OQC_FIELD_INT:
        *(int *)at = (int)value.integer;
        return *(int *)at == value.integer;
    case OQC_FIELD_INT64:
    case OQC_FIELD_TIME:
        *(gint64 *)at = value.integer;
        return field->type == OQC_FIELD_INT64 || value.integer != 0;
    case OQC_FIELD_REAL:
        *(double *)at = value.real;
        return isfinite(value.real);
    default:
        *(char **)at = g_strdup(value.text);
        return TRUE;
    }
}

guint oqc_part_count(const OqcPart *part, gconstpointer record)
{
    return part->item_size == 0 ? 1 : AT(guint, record, part->count_offset);
}

gpointer oqc_part_item(const OqcPart *part, gconstpointer record, guint index)
{
    gboolean inside = part->item_size == 0 || part->capacity > 0;
    char *items = inside ? G_STRUCT_MEMBER_P(record, part->items_offset)
                         : AT(gpointer, record, part->items_offset);

    return items + index * part->item_size;
}

gpointer oqc_part_grow(const OqcPart *part, gpointer record)
{
    if (part->item_size == 0)
        return record;

    guint count = oqc_part_count(part, record);
    if (part->capacity == 0) {
        gpointer *items = G_STRUCT_MEMBER_P(record, part->items_offset);
        *items = g_realloc_n(*items, count + 1, part->item_size);
    } else if (count == part->capacity) {
        return NULL;
    }
    AT(guint, record, part->count_offset) = count + 1;
    return memset(oqc_part_item(part, record, count), 0, part->item_size);
}

static gboolean is_owned(const OqcField *field)
{
    return field->type == OQC_FIELD_TEXT || field->type == OQC_FIELD_NAME;
}

static void duplicate_strings(const OqcField *fields, gpointer item)
{
    for (OQC_EACH_FIELD(field, fields)) {
        if (is_owned(field))
            AT(char *, item, field->offset) = g_strdup(AT(char *, item, field->offset));
    }
}

static void free_strings(const OqcField *fields, gpointer item)
{
    for (OQC_EACH_FIELD(field, fields)) {
        if (is_owned(field))
            g_free(AT(char *, item, field->offset));
    }
}

static const OqcKind *kind_of(gconstpointer record)
{
    return &oqc_kinds[((const OqcRecord *)record)->kind];
}

static gboolean is_allocated(const OqcPart *part)
{
    return part->item_size > 0 && part->capacity == 0;
}

/* Adds a copy of `item` to the array whose pointer is at this offset in an owning record. */
static void append_part(gpointer record, gsize items_offset, gconstpointer item)
{
    for (OQC_EACH_PART(part, kind_of(record))) {
        if (is_allocated(part) && part->items_offset == items_offset)
            duplicate_strings(part->fields,
                              memcpy(oqc_part_grow(part, record), item, part->item_size));
    }
}

gpointer oqc_record_new(OqcRecordKind kind)
{
    OqcRecord *record = g_malloc0(oqc_kinds[kind].size);

    record->kind = kind;
    record->station_name = "";
    return record;
}

gpointer oqc_record_copy(gconstpointer record)
{
    if (record == NULL)
        return NULL;

    const OqcKind *kind = kind_of(record);
    OqcRecord *copy = g_memdup2(record, kind->size);
    duplicate_strings(kind->fields, copy);
    for (OQC_EACH_PART(part, kind)) {
        guint count = oqc_part_count(part, copy);

        if (is_allocated(part))
            AT(gpointer, copy, part->items_offset) =
                g_memdup2(AT(gpointer, copy, part->items_offset), count * part->item_size);
        for (guint i = 0; i < count; i++)
            duplicate_strings(part->fields, oqc_part_item(part, copy, i));
    }
    if (copy->kind == OQC_RECORD_ATTEMPT)
        ((OqcAttempt *)copy)->voided = oqc_record_copy(((OqcAttempt *)copy)->voided);
    return copy;
}

void oqc_record_free(gpointer record)
{
    if (record == NULL)
        return;

    const OqcKind *kind = kind_of(record);
    free_strings(kind->fields, record);
    for (OQC_EACH_PART(part, kind)) {
        for (guint i = 0; i < oqc_part_count(part, record); i++)
            free_strings(part->fields, oqc_part_item(part, record, i));
        if (is_allocated(part))
            g_free(AT(gpointer, record, part->items_offset));
    }
    if (((OqcRecord *)record)->kind == OQC_RECORD_ATTEMPT)
        oqc_record_free(((OqcAttempt *)record)->voided);
    g_free(record);
}

void oqc_record_set_text(const char **field, const char *text)
{
    g_autofree char *old = (char *)*field;

    *field = g_strdup(text);
}

OqcAttempt *oqc_attempt_new(void)
{
    return oqc_record_new(OQC_RECORD_ATTEMPT);
}

void oqc_attempt_add_step(OqcAttempt *attempt, const OqcStep *step)
{
    append_part(attempt, offsetof(OqcAttempt, steps), step);
}

void oqc_attempt_add_reading(OqcAttempt *attempt, const OqcReading *reading)
{
    append_part(attempt, offsetof(OqcAttempt, readings), reading);
}

void oqc_attempt_add_signature(OqcAttempt *attempt, const OqcReading *reading)
{
    append_part(attempt, offsetof(OqcAttempt, signature), reading);
}

void oqc_attempt_add_defect(OqcAttempt *attempt, const OqcDefect *defect)
{
    append_part(attempt, offsetof(OqcAttempt, defects), defect);
}

void oqc_attempt_add_suspicion(OqcAttempt *attempt, const OqcSuspicion *suspicion)
{
    append_part(attempt, offsetof(OqcAttempt, suspicions), suspicion);
}

void oqc_attempt_add_photo(OqcAttempt *attempt, const OqcPhoto *photo)
{
    append_part(attempt, offsetof(OqcAttempt, photos), photo);
}

GBytes *oqc_photo_get_jpeg(const OqcPhoto *photo)
{
    gsize size = 0;
    guchar *bytes = g_base64_decode(photo->jpeg, &size);

    return g_bytes_new_take(bytes, size);
}

gboolean oqc_attempt_is_judged(const OqcAttempt *attempt)
{
    return attempt->outcome == OQC_OUTCOME_PASS || attempt->outcome == OQC_OUTCOME_FAIL;
}

gboolean oqc_attempt_passed_in_doubt(const OqcAttempt *attempt)
{
    return attempt->outcome == OQC_OUTCOME_PASS && attempt->n_suspicions > 0;
}
