/* `oqc inspect` and the other commands that run units, as a script or an operator uses them. */
#include "db/file/open.h"
#include "db/records/attempt.h"
#include "tests/end-to-end/child.h"

#include <signal.h>

#define PRODUCT "TSO12864-07"
#define ALL_PATTERNS "p\np\np\np\n"

static const char *const products[] = {
    PRODUCT, "HP12864-05-KSBG30P096-A", "AOM12864A0-0.96WW", "TSO12832-00", "TOJMD013C",
};

/* `defects` are joined by +. */
static void check_line(JsonObject *line, const char *serial, const char *verdict,
                       const char *defects)
{
    g_autoptr(GString) found = g_string_new(NULL);

    ck_assert_ptr_nonnull(line);
    JsonArray *codes = json_object_get_array_member(line, "defects");
    for (guint i = 0; i < json_array_get_length(codes); i++)
        g_string_append_printf(found, "%s%s", i > 0 ? "+" : "",
                               json_array_get_string_element(codes, i));
    ck_assert_pstr_eq(json_object_get_string_member(line, "serial"), serial);
    ck_assert_str_eq(json_object_get_string_member(line, "verdict"), verdict);
    ck_assert_str_eq(found->str, defects);
}

static void check_next(Child *child, const char *serial, const char *verdict, const char *defects)
{
    g_autoptr(JsonObject) line = child_read(child);

    check_line(line, serial, verdict, defects);
}

START_TEST(good_lot_is_accepted)
{
    child_open_lot("L", products[_i], 200);
    g_autoptr(GPtrArray) lines = child_run("inspect L");

    ck_assert_uint_eq(lines->len, 50);
    for (guint i = 0; i < lines->len; i++)
        check_line(lines->pdata[i], NULL, "pass", "");
    child_check_lot("L", "accepted", 50, 0, 0);
}
END_TEST

START_TEST(each_of_the_nine_faults_is_caught)
{
    static const char *const faults[] = {
        "no-display", "missing-line", "pixel-short", "darker-pixel", "wrong-display",
        "uneven",     "over-current", "sleep-leak",  "crack",
    };
    const gboolean has_sleep_limit = !g_str_equal(products[_i], "TOJMD013C");
    g_autoptr(GString) file = g_string_new("serial,fault\n");

    for (guint i = 0; i < G_N_ELEMENTS(faults); i++)
        g_string_append_printf(file, "%s,%s\n", faults[i], faults[i]);
    g_string_append(file, "both,crack+missing-line\n");
    oqc_test_write_file("units.csv", file->str);
    child_open_lot("L", products[_i], 810);
    g_autoptr(GPtrArray) lines = child_run("inspect L --units units.csv");

    ck_assert_uint_eq(lines->len, 10);
    for (guint i = 0; i < G_N_ELEMENTS(faults); i++) {
        const gboolean caught = has_sleep_limit || !g_str_equal(faults[i], "sleep-leak");

        check_line(lines->pdata[i], faults[i], caught ? "fail" : "pass", caught ? faults[i] : "");
    }
    check_line(lines->pdata[9], "both", "fail", "crack+missing-line");
    child_check_lot("L", "open", 10, has_sleep_limit ? 9 : 8, 1);
}
END_TEST

/* A lot of 5 is inspected whole. */
START_TEST(running_again_resumes_and_stops_when_the_sample_is_complete)
{
    child_open_lot("L", PRODUCT, 5);
    oqc_test_write_file("units.csv", "serial\n001\n002\n");
    g_autoptr(GPtrArray) first = child_run("inspect L --units units.csv");
    ck_assert_uint_eq(first->len, 2);

    /* As Excel saves it in much of Europe, and with a serial listed twice. */
    oqc_test_write_file("units.csv",
                        "\xEF\xBB\xBFTray list;\r\n\r\nFault;Serial\r\n;001\r\n;002\r\n"
                        "Uneven; 003 \r\n;003\r\n;004\r\n;005\r\n;006\r\n");
    g_autoptr(Child) second = child_start("inspect L --units units.csv");
    check_next(second, "003", "fail", "uneven");
    check_next(second, "004", "pass", "");
    check_next(second, "005", "pass", "");
    ck_assert_ptr_null(child_read(second));
    child_await(second, "Serial 003 is already judged");
    ck_assert_int_eq(child_finish(second), 0);

    g_autoptr(GPtrArray) third = child_run("inspect L --units units.csv");
    ck_assert_uint_eq(third->len, 0);
    child_check_lot("L", "rejected", 5, 1, 0);
}
END_TEST

START_TEST(bad_list_is_refused_before_any_unit)
{
    static const char *const cases[][2] = {
        {"serial,fault\nA,\nB,craack\n", "B3"},
        {"serial\nA\n1.23E+11\n", "A3"},
        {"serial,fault\nA,\n,crack\n", "A3"},
        {"number\nA\n", "serial"},
    };

    child_open_lot("L", PRODUCT, 5);
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        oqc_test_write_file("units.csv", cases[i][0]);
        g_autoptr(Child) child = child_start("inspect L --units units.csv");

        child_await(child, cases[i][1]);
        ck_assert_int_eq(child_finish(child), 2);
    }
    child_check_lot("L", "open", 0, 0, 0);
}
END_TEST

START_TEST(operator_answers_at_the_terminal)
{
    child_open_lot("L", PRODUCT, 5);
    g_autoptr(Child) child = child_start("inspect L --ask");

    /* Enter alone answers nothing. */
    child_type(child, "S1\n\n\np\n" ALL_PATTERNS);
    child_await(child, "Pattern 4 of 4");
    check_next(child, "S1", "pass", "");
    child_type(child, "\nf scratch 2,5 0.2 + ink\nf 3\nb\nf darker-pixel row 3 column 40\ns\n");
    g_autoptr(JsonObject) line = child_read(child);
    check_line(line, NULL, "fail", "scratch+darker-pixel");
    JsonObject *pixel =
        json_array_get_object_element(json_object_get_array_member(line, "findings"), 1);
    ck_assert_int_eq(json_object_get_int_member(pixel, "row"), 3);
    ck_assert_int_eq(json_object_get_int_member(pixel, "column"), 40);

    child_type(child, "S3\np\np\nq\n");
    check_next(child, "S3", "aborted", "");
    ck_assert_int_eq(child_finish(child), 0);
    child_check_lot("L", "open", 2, 1, 0);
}
END_TEST

START_TEST(script_that_is_out_of_step_gives_no_verdict)
{
    static const char *const cases[][2] = {
        {"S1\np\np\n", "input ended"},
        {"S1\np\nS2\n" ALL_PATTERNS, "not an answer"},
        {"S1\nf scratch\n" ALL_PATTERNS, "length and width"},
        {"S1\np\nf\n" ALL_PATTERNS, "2 missing-line"},
        {"S1\np\ns\n" ALL_PATTERNS, "does not fit"},
        {"S1\np\nf 2 row 64\n" ALL_PATTERNS, "63"},
        {"p\np\n" ALL_PATTERNS, "no question is open"},
    };

    child_open_lot("L", PRODUCT, 5);
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Child) child = child_start("inspect L --ask");

        child_type(child, cases[i][0]);
        g_output_stream_close(g_subprocess_get_stdin_pipe(child->process), NULL, NULL);
        child_await(child, cases[i][1]);
        ck_assert_int_eq(child_finish(child), 2);
    }
    child_check_lot("L", "open", 0, 0, 0);
}
END_TEST

START_TEST(signal_aborts_a_lit_unit_and_the_lot_resumes)
{
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP};

    child_open_lot("L", PRODUCT, 5);
    g_autoptr(Child) child = child_start("inspect L --ask");
    child_type(child, "S1\np\np\n");
    child_await(child, "Pattern 2 of 4");
    g_subprocess_send_signal(child->process, signals[_i]);
    g_autoptr(JsonObject) line = child_read(child);
    check_line(line, "S1", "aborted", "");
    ck_assert_int_eq(child_finish(child), 3);

    g_autoptr(OqcDb) db = oqc_db_open("sim.db", OQC_DB_EXISTING, NULL);
    g_autoptr(OqcAttempt) attempt =
        oqc_db_get_attempt(db, json_object_get_string_member(line, "attempt"), NULL);
    ck_assert_str_eq(attempt->steps[attempt->n_steps - 1].name, "power-down");
    ck_assert_int_eq(attempt->steps[attempt->n_steps - 1].result, OQC_STEP_PASSED);

    oqc_test_write_file("units.csv", "serial\nS1\nS2\nS3\nS4\nS5\n");
    g_ptr_array_unref(child_run("inspect L --units units.csv"));
    child_check_lot("L", "accepted", 5, 0, 0);
}
END_TEST

START_TEST(a_confirmed_defect_outlives_the_program)
{
    static const int signals[] = {SIGINT, SIGKILL};

    child_open_lot("L", PRODUCT, 5);
    g_autoptr(Child) child = child_start("inspect L --ask");
    child_type(child, "S1\np\nf missing-line row 3\n");
    child_await(child, "Pattern 2 of 4");
    g_subprocess_send_signal(child->process, signals[_i]);
    child_finish(child);

    child_check_lot("L", "open", 1, 1, 0);
    g_ptr_array_unref(child_run("inspect L"));
    child_check_lot("L", "rejected", 5, 1, 0);
}
END_TEST

START_TEST(two_programs_cannot_judge_one_pick)
{
    child_open_lot("L", PRODUCT, 5);
    g_autoptr(Child) slow = child_start("inspect L --ask");
    child_type(slow, "S1\n");
    child_await(slow, "free of marks");

    g_ptr_array_unref(child_run("inspect L"));
    child_type(slow, "p\n" ALL_PATTERNS);
    child_await(slow, "not recorded");
    ck_assert_ptr_null(child_read(slow));
    ck_assert_int_eq(child_finish(slow), 2);
    child_check_lot("L", "accepted", 5, 0, 0);
}
END_TEST

START_TEST(failed_station_check_holds_the_lot)
{
    child_open_lot("L", "TOJMD013C", 5);
    /* This product has no sleep limit, so this known bad unit passes. */
    g_autoptr(Child) check = child_start("station-check TOJMD013C --fault sleep-leak");
    ck_assert_int_eq(child_finish(check), 3);
    g_autoptr(Child) held = child_start("inspect L");
    child_await(held, "oqc station-check");
    ck_assert_int_eq(child_finish(held), 3);

    g_autoptr(GPtrArray) lines = child_run("station-check TOJMD013C");
    check_line(lines->pdata[1], NULL, "fail", "missing-line");
    g_ptr_array_unref(child_run("inspect L"));
    child_check_lot("L", "accepted", 5, 0, 0);
}
END_TEST

START_TEST(learning_records_a_revision)
{
    g_autoptr(GPtrArray) lines = child_run("signature learn " PRODUCT " --count 5");
    g_autoptr(GPtrArray) shown = child_run("product show " PRODUCT);

    ck_assert_uint_eq(lines->len, 6);
    ck_assert_int_eq(json_object_get_int_member(shown->pdata[0], "revision"), 1);
    assert_contains(json_object_get_string_member(shown->pdata[0], "profile"), "\nmax-black = ");
}
END_TEST

START_TEST(manual_mode_reads_the_held_pattern)
{
    g_autoptr(GPtrArray) lines = child_run("manual " PRODUCT " --supply external --do all-on,icc");
    g_autoptr(Child) child = child_start("manual " PRODUCT " --fault sleep-leak");

    ck_assert_double_eq_tol(json_object_get_double_member(lines->pdata[0], "value"), 9e-3, 2e-3);
    child_type(child, "all-on\nidd-sleep\nibat-sleep\nsparkle\n");
    g_autoptr(JsonObject) idd = child_read(child);
    g_autoptr(JsonObject) ibat = child_read(child);
    ck_assert_double_gt(json_object_get_double_member(idd, "value") +
                            json_object_get_double_member(ibat, "value"),
                        10e-6);
    child_await(child, "“sparkle” is not known");
    ck_assert_int_eq(child_finish(child), 2);
    ck_assert(!g_file_test("sim.db", G_FILE_TEST_EXISTS));
}
END_TEST

START_TEST(demonstration_can_be_repeated)
{
    for (int run = 1; run <= 2; run++) {
        g_autoptr(GPtrArray) lines = child_run("demo lot");
        JsonObject *last = lines->pdata[lines->len - 1];
        JsonArray *files = json_object_get_array_member(last, "files");

        ck_assert_uint_eq(lines->len, 81);
        child_check_lot(run == 1 ? "DEMO-1" : "DEMO-2", "accepted", 80, 0, 1);
        ck_assert_uint_ge(json_array_get_length(files), 4);
        for (guint i = 0; i < json_array_get_length(files); i++)
            ck_assert(g_file_test(json_array_get_string_element(files, i), G_FILE_TEST_IS_REGULAR));
    }
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("inspect");
    TCase *lots = oqc_test_case(suite, "lots");
    TCase *terminal = oqc_test_case(suite, "terminal");
    TCase *others = oqc_test_case(suite, "others");

    tcase_add_loop_test(lots, good_lot_is_accepted, 0, G_N_ELEMENTS(products));
    tcase_add_loop_test(lots, each_of_the_nine_faults_is_caught, 0, G_N_ELEMENTS(products));
    tcase_add_test(lots, running_again_resumes_and_stops_when_the_sample_is_complete);
    tcase_add_test(lots, bad_list_is_refused_before_any_unit);
    tcase_add_test(terminal, operator_answers_at_the_terminal);
    tcase_add_test(terminal, script_that_is_out_of_step_gives_no_verdict);
    tcase_add_loop_test(terminal, signal_aborts_a_lit_unit_and_the_lot_resumes, 0, 3);
    tcase_add_loop_test(terminal, a_confirmed_defect_outlives_the_program, 0, 2);
    tcase_add_test(terminal, two_programs_cannot_judge_one_pick);
    tcase_add_test(others, failed_station_check_holds_the_lot);
    tcase_add_test(others, learning_records_a_revision);
    tcase_add_test(others, manual_mode_reads_the_held_pattern);
    tcase_add_test(others, demonstration_can_be_repeated);
    return suite;
}
