/* Writes records to their tables and reads them back, by the description in kinds.c. */
#pragma once

#include "db/format/kinds.h"
#include "db/storage/clauses.h"
#include "db/storage/query.h"

/* Inserts a finished record under its key, with its parts and its link. */
gboolean oqc_store_insert(OqcDb *db, const OqcRecord *record, GError **error);
/* Refuses text that is missing, too long or not UTF-8. */
gboolean oqc_store_check(const OqcRecord *record, GError **error);

typedef enum {
    OQC_LOAD_BRIEF, /* without the bulky parts */
    OQC_LOAD_WHOLE, /* with everything, and checked against its hash */
} OqcLoad;

/* The records that `clauses` select. In those the kind's table is `t` and the chain is `c`. */
GPtrArray *oqc_store_list(OqcDb *db, OqcRecordKind kind, OqcLoad load, GError **error,
                          const char *clauses, const char *types, ...);
/* The first of them, whole, or NULL in `record` when there is none. `record` is the address of a
 * pointer to the kind's struct. */
gboolean oqc_store_find(OqcDb *db, OqcRecordKind kind, gpointer record, GError **error,
                        const char *clauses, const char *types, ...);

/* Sets an error that names the record, and returns FALSE. */
gboolean oqc_store_fail_altered(OqcDb *db, const OqcRecord *record, GError **error);
