/* The QA desk's trends. */
#include "tests/reports/lots.h"
#include "tests/ui/harness.h"

static void add_lot(OqcDb *db, int day, const char *name, const char *defects)
{
    g_autoptr(GDateTime) noon = g_date_time_new_local(2020, 3, day, 12, 0, 0);

    oqc_db_set_time(db, g_date_time_to_unix(noon) * G_USEC_PER_SEC);
    g_free(test_lots_add(db, name, 10, defects));
}

/* Lots of 10 are inspected whole, with Ac 0. */
START_TEST(shows_and_exports_a_period)
{
    g_autoptr(OqcDb) db = test_lots_open_db();

    add_lot(db, 1, "A", NULL);
    add_lot(db, 2, "B", "missing-line+crack");
    add_lot(db, 3, "C", NULL);
    add_lot(db, 4, "D", NULL);
    oqc_ui_start(&(OqcOptions){.sim = TRUE, .desk = TRUE, .db = "test.db"});
    oqc_ui_open_page("trends");
    oqc_ui_wait_for("No Lots Found");

    oqc_ui_choose("Period", "All Time");
    oqc_ui_wait_for("Lot acceptance\n75.0\u00a0%");
    ck_assert(oqc_ui_shows("First-pass yield\n97.5\u00a0%"));
    ck_assert(oqc_ui_shows("Lots: 4. Mean defective: 2.5\u00a0%."));
    ck_assert(oqc_ui_shows("Crack: 1; Missing line: 1"));
    ck_assert(oqc_ui_shows("Most often: Row 7 (1)"));
    /* The mean is 6.5 mA below the limit. Every moving range is 1 mA, and the deviation is
     * 0.5 mA times the root of 40/39. */
    ck_assert(oqc_ui_shows("Cpk 2.44 · Ppk 4.27 (one-sided)"));
    oqc_ui_look("trends");

    oqc_ui_choose("Period", "Between Dates");
    oqc_ui_fill("First day", "2020-03-02");
    oqc_ui_fill("Last day", "2020-03-01");
    oqc_ui_wait_for("The last day is before the first");
    oqc_ui_fill("Last day", "2020-03-03");
    oqc_ui_wait_for("Accepted: 1. Rejected: 1.");
    oqc_ui_click("Export CSV…");
    oqc_ui_choose_path("period.csv");
    oqc_ui_wait_for("Lots exported: 2");

    g_autofree char *text = oqc_test_read_file("period.csv");
    assert_contains(text, "\nB," TEST_PRODUCT ",,,,10,rejected,");
    assert_contains(text, "\nC," TEST_PRODUCT ",,,,10,accepted,");
    oqc_ui_stop();
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("trends-page");

    tcase_add_test(oqc_test_case(suite, "period"), shows_and_exports_a_period);
    return suite;
}
