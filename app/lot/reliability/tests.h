/* Reading reliability tests from the records: where each stands, and its result. */
#pragma once

#include "reports/lot/stress-test.h"

OqcStressTest *oqc_stress_test_read(OqcDb *db, const char *lot_id, const char *test_id,
                                    GError **error);
/* The lot's OqcStressTest, oldest first. Caller unrefs. */
GPtrArray *oqc_stress_list_of_lot(OqcDb *db, const char *lot_id, GError **error);
/* All that are running, and then the newest `ended` of the others. Caller unrefs. */
GPtrArray *oqc_stress_list_tests(OqcDb *db, guint ended, GError **error);
/* The lot's running test of that kind. `code` may be NULL where the lot has only one. */
OqcStressTest *oqc_stress_test_find(OqcDb *db, const OqcLot *lot, const char *code, GError **error);

/* Whether the unit may be read now. The error says what the test waits for instead. */
gboolean oqc_stress_test_check_reading(const OqcStressTest *test, int position, GError **error);
/* The first unit that may be read now, or NULL. Lent. */
const OqcStressedUnit *oqc_stress_test_next_unit(const OqcStressTest *test);
/* The unit with this serial, in any spelling, if it may be read now. Lent. */
const OqcStressedUnit *oqc_stress_test_find_unit(const OqcStressTest *test, const char *serial,
                                                 GError **error);
/* The result that its records give if it ends now. */
const char *oqc_stress_test_judge(const OqcStressTest *test);
/* Whether no unit is left to be stressed or read. */
gboolean oqc_stress_test_is_complete(const OqcStressTest *test);
