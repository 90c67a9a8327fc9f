/* The one description of every kind of record. The tables, their guards, insertion, loading,
 * copying, hashing and verification are all driven by it.
 *
 * It is the file format. A later format may add codes, and at the end of a list kinds, parts and
 * fields that can be absent, each with the format that brought it as `since`. Files and servers are
 * migrated from that, and existing hashes stay valid, because they leave out what is absent. */
#pragma once

#include "db/format/record.h"

typedef enum {
    OQC_FIELD_TEXT,   /* const char *, owned by an owning record */
    OQC_FIELD_NAME,   /* the same, but short and on one line */
    OQC_FIELD_SYMBOL, /* const char *, interned */
    OQC_FIELD_ID,     /* char[OQC_ID_SIZE] */
    OQC_FIELD_HASH,   /* char[OQC_HASH_SIZE] */
    OQC_FIELD_CODE,   /* an enum, stored as its code */
    OQC_FIELD_FLAG,   /* gboolean */
    OQC_FIELD_INT,
    OQC_FIELD_INT64,
    OQC_FIELD_TIME, /* gint64, absent when 0 */
    OQC_FIELD_REAL, /* double, absent unless finite */
} OqcFieldType;

/* Lists of fields end with an empty row. */
typedef struct {
    const char *column;
    OqcFieldType type;
    gsize offset;
    gboolean required;        /* for text */
    const char *const *codes; /* by the value of the enum, ending with NULL */
    gboolean keyed;           /* it can be looked up in any spelling: see OQC_SQL_NAMED */
    int since;
} OqcField;

/* Rows in a further table, keyed by the record and their place in it. */
typedef struct {
    const char *table;
    const OqcField *fields;
    gsize item_size; /* 0 for a single row whose fields are in the record's own struct */
    gsize items_offset, count_offset;
    guint capacity; /* of an array inside the struct; 0 when the struct points to it */
    gboolean bulky; /* lists leave it out */
    int since;
} OqcPart;

typedef struct {
    const char *table;
    gsize size;
    const OqcField *fields;
    const OqcPart *parts; /* ends with an empty row */
    int since;
} OqcKind;

extern const OqcKind oqc_kinds[OQC_N_RECORD_KINDS];
/* The columns that follow `key` in every kind's table. */
extern const OqcField oqc_envelope_fields[];
/* The columns that follow `key` in the table `chain`. */
extern const OqcField oqc_chain_fields[];

#define OQC_EACH_FIELD(field, fields)                                                              \
    const OqcField *field = (fields);                                                              \
    (field)->column;                                                                               \
    (field)++
#define OQC_EACH_PART(part, kind)                                                                  \
    const OqcPart *part = (kind)->parts;                                                           \
    (part)->table;                                                                                 \
    (part)++

typedef enum {
    OQC_VALUE_ABSENT,
    OQC_VALUE_TEXT,
    OQC_VALUE_INTEGER,
    OQC_VALUE_REAL,
} OqcValueType;

/* A field as it is stored and hashed. */
typedef struct {
    OqcValueType type;
    union {
        const char *text; /* lent */
        gint64 integer;
        double real;
    };
} OqcValue;

/* What the field is when it is not absent. */
OqcValueType oqc_field_get_value_type(const OqcField *field);
OqcValue oqc_field_get(const OqcField *field, gconstpointer item);
/* Copies the value into a fresh item of an owning record. FALSE for a value that oqc_field_get()
 * could not have given. */
gboolean oqc_field_set(const OqcField *field, gpointer item, OqcValue value);

guint oqc_part_count(const OqcPart *part, gconstpointer record);
gpointer oqc_part_item(const OqcPart *part, gconstpointer record, guint index);
/* A fresh item at the end, in an owning record; NULL if there is no room. */
gpointer oqc_part_grow(const OqcPart *part, gpointer record);
