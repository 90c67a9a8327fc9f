/* Looking up reliability tests. Their steps are events of the lot that gave the units. */
#pragma once

#include "db/records/lot.h"

/* The results that a last step stores. */
#define OQC_STRESS_RESULT_PASSED "passed"
#define OQC_STRESS_RESULT_ABANDONED "abandoned"

/* The OqcLotEvent that started each test whose lot is in this file: all that are running, and the
 * newest `ended` of the others. Running ones come first, and then the newest. */
GPtrArray *oqc_db_list_stress_starts(OqcDb *db, guint ended, GError **error);
/* For each kind of test of the product, at any station, the newest OqcLotEvent that gives a result:
 * a failure, or the end of a test that was not abandoned. Newest first. */
GPtrArray *oqc_db_list_stress_results(OqcDb *db, const char *product, GError **error);
/* The first failure of each test that has one, at any station, oldest first. */
GPtrArray *oqc_db_list_stress_failures(OqcDb *db, GError **error);
/* The failures of the lots that this one presents again, directly or not, oldest first. */
GPtrArray *oqc_db_list_inherited_failures(OqcDb *db, const char *lot_id, GError **error);
/* Whether any test has taken units from the lot. */
gboolean oqc_db_is_lot_stressed(OqcDb *db, const char *lot_id, gboolean *stressed, GError **error);
/* The start of the product's newest test that has passed or still may, or NULL in `start`. `code`
 * may be NULL for any kind. */
gboolean oqc_db_find_sound_stress(OqcDb *db, const char *product, const char *code,
                                  OqcLotEvent **start, GError **error);
/* The product's lots that were decided after this rank, at any station, less resubmissions. */
gboolean oqc_db_count_lots_since(OqcDb *db, const char *product, gint64 rank, gint64 *count,
                                 GError **error);
