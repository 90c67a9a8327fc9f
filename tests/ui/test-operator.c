/* An operator's lot on the virtual bench, through the real window. */
#include "app/text/table.h"
#include "db/attempt.h"
#include "db/lot.h"
#include "tests/ui/operator.h"

#define PRODUCT "TSO12864-07"

static const OqcOptions virtual_bench = {.sim = TRUE, .db = "station.db", .no_waits = TRUE};

START_TEST(works_through_a_lot)
{
    oqc_ui_start(&virtual_bench);
    oqc_ui_wait_for("Draw 80 of 810 units");
    oqc_ui_look("new-lot");
    oqc_ui_open_lot("L1", PRODUCT, "4");
    oqc_ui_await("Check the room");
    oqc_ui_look("room");
    oqc_ui_key(PASS_KEY);
    oqc_ui_await("Pick unit 1 of 4");
    oqc_ui_look("first");
    oqc_ui_type("0001\n");
    oqc_ui_await("Cosmetic check");
    oqc_ui_look("cosmetic");
    oqc_ui_key(FAIL_KEY);
    oqc_ui_await("Which mark");
    oqc_ui_look("marks");
    oqc_ui_answer("Which mark", "Up");
    oqc_ui_answer("Cosmetic check", PASS_KEY);
    oqc_ui_await_pattern(1);
    oqc_ui_look("pattern");
    oqc_ui_pass_rest();
    oqc_ui_look("pass");
    oqc_ui_choose("fault", "Missing line");
    oqc_ui_key(PASS_KEY);
    oqc_ui_await_pattern(1);
    oqc_ui_key(FAIL_KEY);
    oqc_ui_await("Which defect");
    oqc_ui_click_at(oqc_ui_find("glass"), 0.5, 0.4);
    oqc_ui_look("defects");
    oqc_ui_key(PASS_KEY);
    oqc_ui_await_pattern(2);
    oqc_ui_look("pattern2");
    oqc_ui_pass_rest();
    oqc_ui_look("fail");
    oqc_ui_key(PASS_KEY);
    oqc_ui_await_pattern(1);
    oqc_ui_key("Escape");
    oqc_ui_await("ABORTED");
    oqc_ui_look("aborted");
    oqc_ui_click("Meter plugged in");
    oqc_ui_key(PASS_KEY);
    oqc_ui_await("STATION ERROR");
    oqc_ui_look("error");
    oqc_ui_click("Meter plugged in");
    oqc_ui_click("Pick List");
    oqc_ui_settle();
    oqc_ui_look("picks");
    oqc_ui_key("Escape");
    oqc_ui_key(PASS_KEY);
    oqc_ui_pass_rest();
    oqc_ui_key(PASS_KEY);
    oqc_ui_pass_rest();
    oqc_ui_answer("REJECTED", FAIL_KEY);
    oqc_ui_wait_for("The report is in");
    oqc_ui_look("end");
    oqc_ui_answer("Next Lot", PASS_KEY);
    oqc_ui_wait_for("Sampling Plan");
    oqc_ui_stop();
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("operator");

    tcase_add_test(oqc_test_case(suite, "lot"), works_through_a_lot);
    return suite;
}
