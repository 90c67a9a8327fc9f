/* What stations did while apart that QA should look at. Both sides of each are kept. */
#pragma once

#include "db/storage/db.h"

typedef enum {
    OQC_CONFLICT_REVISION, /* until the next revision settles it */
    OQC_CONFLICT_COPY,
    OQC_CONFLICT_LOT_NAME,
    OQC_CONFLICT_RESTORE,
    OQC_CONFLICT_DISPOSITION, /* of one rejected lot, at two stations */
} OqcConflictKind;

typedef struct {
    OqcConflictKind kind;
    char *subject;  /* the product, the station or the lot's name */
    char *occasion; /* differs when the same subject has another conflict */
    char *text;     /* translated: what happened and what to do */
} OqcConflict;

/* "revision", "copy", "lot-name" or "restore". */
const char *oqc_conflict_kind_code(OqcConflictKind kind);
/* OqcConflict, by kind and then newest first. Of lot names, the newest 50. */
GPtrArray *oqc_db_list_conflicts(OqcDb *db, GError **error);
/* How many of those are revisions, which QA has yet to settle. Quick. */
gboolean oqc_db_count_rivals(OqcDb *db, guint *count, GError **error);
