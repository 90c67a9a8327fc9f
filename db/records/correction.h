/* New terms for a lot that was opened with the wrong ones. The lot's own record never changes:
 * whatever loads a lot gives it the terms and plans of its last correction. */
#pragma once

#include "db/format/correction.h"
#include "db/storage/db.h"

/* Whether the lot may be corrected, and by whom, is for app/lot/judgement/rules.h to say. */
gboolean oqc_db_add_correction(OqcDb *db, const char *lot_id, const OqcLot *terms, GError **error);
/* OqcCorrection, oldest first. */
GPtrArray *oqc_db_list_corrections(OqcDb *db, const char *lot_id, GError **error);
/* For the files of this folder: brings a lot that was just loaded up to date. */
gboolean oqc_db_apply_corrections(OqcDb *db, OqcLot *lot, GError **error);
