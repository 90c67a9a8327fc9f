/* What must hold before a station may judge the units of a lot. */
#pragma once

#include "app/bench/config.h"
#include "app/product/product.h"
#include "db/records/attempt.h"

/* Fails with OQC_ERROR_STATION once the meter's calibration is overdue, unless QA has waived that.
 * The virtual meter is never overdue. */
gboolean oqc_calibration_check(OqcDb *db, const OqcConfig *config, GError **error);
/* Whether records that should have the meter's calibration date will have none. */
gboolean oqc_calibration_is_unknown(const OqcDb *db, const OqcConfig *config);
/* Gives an attempt the meter's asset number and calibration date, unless it is simulated. */
void oqc_calibration_stamp(const OqcDb *db, const OqcConfig *config, OqcAttempt *attempt);
/* QA only: lets this station use its overdue meter until that time. */
gboolean oqc_calibration_waive(OqcDb *db, const OqcConfig *config, gint64 until, const char *reason,
                               GError **error);

/* Whether a run of a known good or a known bad unit came out as it should. Where a camera
 * judged the bad one, it must have found a defect that a covered lens would not give. */
gboolean oqc_station_check_succeeded(const OqcAttempt *attempt);
/* Sets `due` to the check that must be run next, or to OQC_PURPOSE_LOT if none. One is due when the
 * profile asks for it and the last is too old, and whenever the last gave the wrong verdict. A
 * check by eye does not serve for a station that now uses a `camera`. */
gboolean oqc_station_check_due(OqcDb *db, const OqcProduct *product, gboolean camera,
                               OqcPurpose *due, GError **error);
