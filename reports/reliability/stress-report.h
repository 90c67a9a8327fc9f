/* A lot's reliability tests, with each unit's readings before and after side by side. */
#pragma once

#include "reports/lot/stress-test.h"

#include <json-glib/json-glib.h>

/* Borrows all. */
typedef struct {
    const OqcLot *lot;
    const GPtrArray *tests; /* OqcStressTest, oldest first */
    gboolean simulated;
} OqcStressReport;

/* One measurement of one unit. What is not known is NULL or NAN. */
typedef struct {
    const OqcReading *known; /* either of the two, for its name, unit and limits */
    const OqcReading *before, *after;
    double change; /* after less before */
    double share;  /* of before */
} OqcDrift;

/* OqcDrift, which borrow from the unit's attempts. Caller unrefs. */
GArray *oqc_drift_list(const OqcStressedUnit *unit);
/* "+0.12 mA (+0.5 %)", or a dash. Caller frees. */
char *oqc_drift_describe(const OqcDrift *drift);
/* pass, fail or doubt; NULL if the unit has not been read. `finding` is the event of that phase. */
const char *oqc_stress_verdict_code(const OqcAttempt *attempt, const OqcLotEvent *finding);
/* The unit's verdicts before and after, with their defects. Caller frees. */
char *oqc_stress_describe_verdicts(const OqcStressedUnit *unit);

/* Caller unrefs each. */
JsonObject *oqc_stress_test_to_json(const OqcStressTest *test);
GBytes *oqc_stress_report_to_csv(const OqcStressReport *report);
GBytes *oqc_stress_report_to_pdf(const OqcStressReport *report, GError **error);
