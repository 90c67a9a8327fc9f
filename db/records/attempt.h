/* Adding attempts, voiding them and finding them. */
#pragma once

#include "db/format/attempt.h"
#include "db/storage/db.h"

/* As a last guard it refuses a pass with a defect, a failed step, a failed reading or a passed
 * overload; and, with OQC_DB_ERROR_EXISTS, a second counted attempt at one position or serial of a
 * lot. Whether the lot wants another unit is for the caller to check, in the same transaction. */
gboolean oqc_db_add_attempt(OqcDb *db, OqcAttempt *attempt, GError **error);
/* QA only, with a reason, and once. */
gboolean oqc_db_void_attempt(OqcDb *db, const char *attempt_id, const char *reason, GError **error);

/* With everything in it. */
OqcAttempt *oqc_db_get_attempt(OqcDb *db, const char *id, GError **error);
/* OqcAttempt with everything in them, oldest first. */
GPtrArray *oqc_db_list_whole_attempts(OqcDb *db, const char *lot_id, GError **error);
GPtrArray *oqc_db_list_stress_attempts(OqcDb *db, const char *test_id, GError **error);

/* These lists hold OqcAttempt with defects and suspicions, but without steps, readings and
 * photographs. */

/* Oldest first. */
GPtrArray *oqc_db_list_attempts(OqcDb *db, const char *lot_id, GError **error);
/* The newest `limit` of a lot, newest first. For NULL, this station's runs outside lots and
 * reliability tests. */
GPtrArray *oqc_db_list_recent_attempts(OqcDb *db, const char *lot_id, guint limit, GError **error);
/* Oldest first, in any spelling; in one lot, or for NULL anywhere. */
GPtrArray *oqc_db_find_serial(OqcDb *db, const char *serial, const char *lot_id, GError **error);
/* The counted fails of a lot, by position. With the next, all that a count needs. */
GPtrArray *oqc_db_list_failures(OqcDb *db, const char *lot_id, GError **error);
/* All that a lot's doubts come from, oldest first: its attempts that are no clean pass, and the
 * others of their units and positions. Those that are no fail and no clean pass have their steps.
 */
GPtrArray *oqc_db_list_marked_attempts(OqcDb *db, const char *lot_id, GError **error);

/* The positions (int, ascending) that have a counted attempt. Cheap for the largest sample. */
GArray *oqc_db_list_positions(OqcDb *db, const char *lot_id, GError **error);
