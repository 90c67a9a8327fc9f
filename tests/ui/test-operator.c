/* An operator's lot on the virtual bench, through the real window. */
#include "app/text/table/table.h"
#include "tests/ui/operator.h"
#include "tests/ui/screen.h"

#define PRODUCT "TSO12864-07"
#define REPORTS "oqc-station/simulated-reports/"

static const OqcOptions virtual_bench = {.sim = TRUE, .db = "station.db", .no_waits = TRUE};

/* `expected` has a line for each row, with these columns between commas. */
static void check_csv(const char *path, const char *columns, const char *expected)
{
    g_auto(GStrv) names = g_strsplit(columns, ",", -1);
    const guint count = g_strv_length(names);
    g_autofree OqcColumn *wanted = g_new(OqcColumn, count);
    g_autoptr(GString) found = g_string_new(NULL);
    g_autoptr(GError) error = NULL;

    for (guint i = 0; i < count; i++)
        wanted[i] = (OqcColumn){names[i], TRUE, names[i]};
    g_autoptr(OqcTable) table = oqc_table_load(path, &(OqcTableSource){0}, wanted, count, &error);
    assert_no_error(error);
    for (guint i = 0; i < count; i++) {
        g_autofree char *choice = g_strjoin("=", names[i], names[i], NULL);

        ck_assert(oqc_table_choose(table, choice, NULL));
    }
    for (guint row = 0; row < oqc_table_rows(table); row++)
        for (guint i = 0; i < count; i++)
            g_string_append_printf(found, "%s%c", oqc_table_text(table, row, i),
                                   i + 1 < count ? ',' : '\n');
    ck_assert_str_eq(found->str, expected);
}

static void run_oqc(const char *command)
{
    oqc_test_run_free(oqc_test_command(0, "--sim --db station.db %s", command));
}

static void check_units(const char *columns, const char *expected)
{
    run_oqc("report L1");
    check_csv("L1-units.csv", columns, expected);
}

static void import_changed_profile(const char *from, const char *to)
{
    oqc_test_run_free(oqc_test_command(0, "--sim --db station.db product import %s --reason Test",
                                       oqc_test_change_profile(PRODUCT, from, to)));
}

static void pass_scanned_unit(void)
{
    oqc_ui_await("Pick 1 of 4");
    oqc_ui_look("first-unit");
    oqc_ui_type("0001\n");
    oqc_ui_answer("Cosmetic check", PASS_KEY);
    oqc_ui_await_pattern(1);
    oqc_ui_look("pattern");
    ck_assert_uint_eq(oqc_ui_pass_rest(), 4);
    oqc_ui_wait_for("PASS");
    oqc_ui_look("pass");
}

static void fail_unit_with_a_dead_line(void)
{
    oqc_ui_choose("fault", "Missing line");
    oqc_ui_answer("No Marks", PASS_KEY);
    oqc_ui_answer("It Has None", FAIL_KEY);
    oqc_ui_answer("No Marks", PASS_KEY);
    oqc_ui_await_pattern(1);
    oqc_ui_look("dead-line");
    oqc_ui_key(FAIL_KEY);
    oqc_ui_await("Which defect is it?");
    oqc_ui_click_at(oqc_ui_find("glass"), 0.5, 0.4);
    oqc_ui_look("defects");
    oqc_ui_key(PASS_KEY);
    oqc_ui_await_pattern(2);
    oqc_ui_pass_rest();
    oqc_ui_wait_for("Rejection is certain. Finish the sample, unless QA stops here.");
    oqc_ui_look("fail");
}

START_TEST(works_through_a_lot)
{
    oqc_ui_start(&virtual_bench);
    oqc_ui_wait_for("Open Lot");
    oqc_ui_look("new-lot");
    oqc_ui_open_lot("L1", PRODUCT, "4");
    oqc_ui_await("Check the room");
    oqc_ui_look("room");
    oqc_ui_key(PASS_KEY);
    pass_scanned_unit();
    fail_unit_with_a_dead_line();

    oqc_ui_answer("No Marks", PASS_KEY);
    oqc_ui_await_pattern(1);
    oqc_ui_key("Escape");
    oqc_ui_await("Inspect the same unit again");
    oqc_ui_look("aborted");
    oqc_ui_click("Meter plugged in");
    oqc_ui_key(PASS_KEY);
    oqc_ui_await("Station error");
    oqc_ui_look("station-error");
    oqc_ui_click("Meter plugged in");
    oqc_ui_answer("Try Again", PASS_KEY);
    ck_assert_uint_eq(oqc_ui_pass_rest(), 1 + 4);

    oqc_ui_answer("No Marks", PASS_KEY);
    ck_assert_uint_eq(oqc_ui_pass_rest(), 4);
    oqc_ui_answer("Export Report", FAIL_KEY);
    oqc_ui_wait_for("Open Folder");
    oqc_ui_look("lot-rejected");
    oqc_ui_answer("Next Lot", PASS_KEY);
    oqc_ui_wait_for("Sampling Plan");
    oqc_ui_stop();

    check_csv(REPORTS "L1-units.csv", "serial,verdict,counted,defects",
              "0001,pass,yes,\n,fail,yes,missing-line\n,aborted,no,\n,station-error,no,\n"
              ",pass,yes,\n,pass,yes,\n");
    check_csv(REPORTS "L1-defects.csv", "defect,class,row", "missing-line,major,25\n");
    g_autofree char *summary = oqc_test_read_file(REPORTS "L1-summary.csv");
    assert_contains(summary, "state,rejected\r\n");
    assert_contains(summary, "classes.major.count,1\r\n");
}
END_TEST

/* Long enough for any press that counted to have brought the next pattern. */
static void check_stays_at(guint pattern)
{
    oqc_ui_await_pattern(pattern);
    oqc_ui_run_for(400);
    oqc_ui_await_pattern(pattern);
}

START_TEST(only_a_fresh_press_answers)
{
    oqc_ui_start(&virtual_bench);
    oqc_ui_begin_lot("L1", PRODUCT, "4");
    oqc_ui_type("\n\n");
    oqc_ui_await("Pick 1 of 4");
    oqc_ui_type("0002\n0001\n");
    oqc_ui_answer("Cosmetic check", PASS_KEY);
    oqc_ui_await_pattern(1);
    oqc_ui_type("P f p 1 y\t\n\n");
    check_stays_at(1);

    /* Held, it repeats long after the next pattern has come. */
    oqc_screen_set_repeating(TRUE);
    oqc_ui_key_strokes(PASS_KEY, "v");
    check_stays_at(2);
    oqc_ui_key_strokes(PASS_KEY, "^v^");
    oqc_screen_set_repeating(FALSE);
    check_stays_at(2);

    oqc_ui_key("Page_Down");
    oqc_ui_await_pattern(3);
    oqc_ui_key("Up");
    oqc_ui_await_pattern(2);
    oqc_ui_key_strokes(PASS_KEY, "v^v^v^");
    check_stays_at(3);
    ck_assert_uint_eq(oqc_ui_pass_rest(), 2);
    oqc_ui_stop();
    check_units("serial,verdict", "0001,pass\n");
}
END_TEST

START_TEST(offers_the_open_lot_and_powers_down_on_closing)
{
    run_oqc("lot open L1 --product " PRODUCT " --size 4");
    oqc_test_write_file("units.csv", "serial\nS1\n");
    run_oqc("inspect L1 --units units.csv");
    oqc_ui_start(&virtual_bench);
    oqc_ui_await("Continue Lot");
    oqc_ui_look("resume");
    oqc_ui_key(PASS_KEY);
    oqc_ui_answer("Check the room", PASS_KEY);
    oqc_ui_await("No Marks");
    oqc_ui_type("S1\n");
    oqc_ui_await("This unit was inspected before");
    oqc_ui_look("seen-twice");
    oqc_ui_key(PASS_KEY);
    oqc_ui_answer("No Marks", PASS_KEY);
    oqc_ui_await_pattern(1);
    oqc_ui_stop();

    /* The sequence checks the power-down only when the fixture has reported the rails off. */
    check_units("verdict,not_checked", "pass,response+brightness+colour\n"
                                       "aborted,response+all-on+dim+all-off+hatched-figure+"
                                       "brightness+colour+ibat-sleep+idd-sleep\n");
}
END_TEST

START_TEST(judges_marks_by_size_and_asks_about_the_signature)
{
    oqc_ui_start(&virtual_bench);
    oqc_ui_begin_lot("L1", PRODUCT, "4");
    oqc_ui_key(FAIL_KEY);
    oqc_ui_await("Which mark is it?");
    oqc_ui_click("Scratch or fibre");
    oqc_ui_type("2\n0,2");
    oqc_ui_wait_for("This mark is allowed.");
    oqc_ui_fill("Length, mm", "2.1");
    oqc_ui_wait_for("This mark counts as a defect.");
    oqc_ui_look("marks");
    oqc_ui_pass_rest();

    /* A tired operator passes every pattern. */
    oqc_ui_choose("fault", "Missing line");
    oqc_ui_answer("No Marks", PASS_KEY);
    for (guint pattern = 1; pattern <= 4; pattern++) {
        oqc_ui_await_pattern(pattern);
        oqc_ui_key(PASS_KEY);
    }
    oqc_ui_await("Defect Seen");
    oqc_ui_look("signature");
    oqc_ui_key(FAIL_KEY);
    oqc_ui_await("No Marks");
    oqc_ui_stop();
    run_oqc("report L1");
    check_csv("L1-defects.csv", "defect,step", "scratch,cosmetic\nmissing-line,signature\n");
}
END_TEST

START_TEST(waits_for_the_lid_and_takes_optics)
{
    import_changed_profile("check-brightness = no", "check-brightness = yes");
    oqc_ui_start(&virtual_bench);
    oqc_ui_begin_lot("L1", PRODUCT, "4");
    oqc_ui_click("Lid shut");
    oqc_ui_key(PASS_KEY);
    oqc_ui_wait_for("The lid is open");
    oqc_ui_look("lid");
    oqc_ui_click("Lid shut");
    for (guint pattern = 1; pattern <= 4; pattern++) {
        oqc_ui_await_pattern(pattern);
        oqc_ui_key(PASS_KEY);
    }
    oqc_ui_answer("Brightness, cd/m²", PASS_KEY);
    oqc_ui_await("Type a number in each field, then record them.");
    oqc_ui_type("79,5");
    oqc_ui_look("optics");
    oqc_ui_pass_rest();
    oqc_ui_stop();
    check_units("verdict,defects", "fail,brightness\n");
}
END_TEST

START_TEST(runs_the_station_check_and_a_second_sample)
{
    import_changed_profile("every = 0 h", "every = 8 h");
    oqc_test_write_file("double.scheme", "[sampling]\nlevel = II\ntype = double\n"
                                         "[class major]\naql = 10\ndefects = others\n");
    run_oqc("scheme set " PRODUCT " double.scheme --reason Test");
    oqc_ui_start(&virtual_bench);
    oqc_ui_open_lot("L1", PRODUCT, "20");
    oqc_ui_answer("Check the room", PASS_KEY);
    oqc_ui_await("Load the known good unit");
    oqc_ui_look("station-check");
    oqc_ui_key(PASS_KEY);
    oqc_ui_pass_rest();
    oqc_ui_answer("Load the known bad unit", PASS_KEY);
    oqc_ui_pass_rest();

    /* Table III-A, letter C, AQL 10: 3 units with Ac 0 and Re 2, then 3 more. */
    oqc_ui_choose("fault", "Current too high");
    for (int unit = 0; unit < 3; unit++) {
        oqc_ui_answer("No Marks", PASS_KEY);
        oqc_ui_pass_rest();
    }
    oqc_ui_wait_for("Draw the next sample: 3 units.");
    oqc_ui_look("second-sample");
    oqc_ui_click("Lot Menu");
    oqc_ui_click("Let the Simulated Inspector Finish");
    oqc_ui_await("Next Lot");
    oqc_ui_look("lot-accepted");
    oqc_ui_stop();
    check_units("verdict", "fail\npass\npass\npass\npass\npass\n");
}
END_TEST

START_TEST(speaks_chinese_on_screen_and_on_paper)
{
    const char *read_pdf[] = {"pdftotext", REPORTS "L1-certificate.pdf", "-", NULL};
    OqcOptions chinese = virtual_bench;
    g_autofree char *certificate = NULL;

    oqc_test_write_file("station.conf", "[station]\nlanguage = zh_CN\n");
    chinese.config = "station.conf";
    oqc_ui_start(&chinese);
    oqc_ui_begin_lot("L1", PRODUCT, "1");
    ck_assert(oqc_ui_shows("第 1 箱，第 1 盘，第 1 格"));
    oqc_ui_choose("fault", "电流过大");
    oqc_ui_key(PASS_KEY);
    oqc_ui_pass_rest();
    oqc_ui_answer("导出报告", FAIL_KEY);
    oqc_ui_wait_for("报告位于");
    oqc_ui_check_screen();
    oqc_ui_stop();

    ck_assert(g_spawn_sync(NULL, (char **)read_pdf, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL,
                           &certificate, NULL, NULL, NULL));
    assert_contains(certificate, "本批不符合接收准则");
    check_csv(REPORTS "L1-defects.csv", "defect,name", "over-current,电流过大\n");
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("operator");

    tcase_add_test(oqc_test_case(suite, "lot"), works_through_a_lot);
    tcase_add_test(oqc_test_case(suite, "presses"), only_a_fresh_press_answers);
    tcase_add_test(oqc_test_case(suite, "resume"), offers_the_open_lot_and_powers_down_on_closing);
    tcase_add_test(oqc_test_case(suite, "marks"),
                   judges_marks_by_size_and_asks_about_the_signature);
    tcase_add_test(oqc_test_case(suite, "optics"), waits_for_the_lid_and_takes_optics);
    tcase_add_test(oqc_test_case(suite, "stages"), runs_the_station_check_and_a_second_sample);
    tcase_add_test(oqc_test_case(suite, "chinese"), speaks_chinese_on_screen_and_on_paper);
    return suite;
}
