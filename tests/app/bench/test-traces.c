/* Traces: recording, the support file, and playing back. */
#include "tests/support/test.h"

#include <string.h>

#define STARTER "[fixture]\nport = /dev/null\n[meter]\nport = fixture\nshunt-milliohms = 15\n"

static char *succeed(OqcTestRun *given)
{
    g_autoptr(OqcTestRun) run = given;

    ck_assert_msg(run->status == 0, "status %d: %s", run->status, run->err);
    return g_steal_pointer(&run->out);
}

/* A good unit, and then one that draws too much. */
static void record_station_check(const char *product)
{
    g_free(succeed(oqc_test_run("--sim", "--config", "station.conf", "--trace", "t.trace",
                                "station-check", product, "--fault", "over-current", NULL)));
}

START_TEST(a_recorded_run_plays_back_to_the_same_verdicts)
{
    const char *product = _i == 0 ? "TSO12864-07" : "TOJMD013C";

    oqc_test_write_file("station.conf",
                        _i == 0 ? "" : STARTER "[virtual-bench]\nfixture = starter\n");
    record_station_check(product);
    g_autofree char *trace = oqc_test_read_file("t.trace");
    assert_contains(trace, "# power on\n");
    assert_contains(trace, " 0 log The fixture is OQC fixture");
    assert_contains(trace, _i == 0 ? "*IDN?" : "# sensor\n");

    g_autofree char *played = succeed(oqc_test_run("--config", "station.conf", "trace", "play",
                                                   "t.trace", "--product", product, NULL));
    ck_assert_str_eq(played, "pass\nfail over-current\n");

    g_autoptr(OqcTestRun) other =
        oqc_test_run("--config", "station.conf", "trace", "play", "t.trace", "--product", product,
                     "--bus", "i2c", NULL);
    ck_assert_int_eq(other->status, 2);
    assert_contains(other->err, "asks something else than line");
}
END_TEST

/* The trace alone must do: it has the operator's answers, and says what read the current. */
START_TEST(a_lot_with_defects_plays_back_with_no_settings)
{
    static const char *const benches[] = {"starter", "starter\ncurrent = none", "carrier"};
    g_autofree char *settings = g_strconcat("[virtual-bench]\nfixture = ", benches[_i], NULL);

    oqc_test_write_file("station.conf", settings);
    oqc_test_write_file("units.csv", "serial,fault\nA,missing-line\nB,no-display\n"
                                     "C,wrong-display\nD,crack\nE,\n");
    g_free(succeed(oqc_test_run("--sim", "--config", "station.conf", "--trace", "t.trace", "lot",
                                "open", "L1", "--product", "TOJMD013C", "--size", "5", NULL)));
    g_free(succeed(oqc_test_run("--sim", "--config", "station.conf", "--trace", "t.trace",
                                "inspect", "L1", "--units", "units.csv", NULL)));
    g_autofree char *played =
        succeed(oqc_test_run("trace", "play", "t.trace", "--product", "TOJMD013C", NULL));
    ck_assert_str_eq(played, "fail missing-line\nfail no-display\nfail wrong-display\nfail crack\n"
                             "pass\n");
}
END_TEST

/* The part of a comment line after `key`. Caller frees. */
static char *directive(const char *text, const char *key)
{
    const char *at = strstr(text, key);

    ck_assert_msg(at != NULL, "no line%s", key);
    at += strlen(key);
    return g_strndup(at, strcspn(at, "\n"));
}

/* docs/reference/traces.md says how to add one. */
START_TEST(every_kept_trace_ends_as_it_says)
{
    g_autofree char *folder = oqc_test_source_path("tests/app/bench/traces");
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    guint count = 0;

    for (const char *name; (name = g_dir_read_name(listing)) != NULL; count++) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_autofree char *text = oqc_test_read_file(path);
        g_autofree char *product = directive(text, "# product: ");
        g_autofree char *expected = directive(text, "# expect: ");
        g_autofree char *settings = directive(text, "# settings: ");

        oqc_test_write_file("station.conf", g_strdelimit(settings, ";", '\n'));
        g_autofree char *played = succeed(oqc_test_run("--config", "station.conf", "trace", "play",
                                                       path, "--product", product, NULL));
        assert_contains(played, expected);
    }
    ck_assert_uint_gt(count, 0);
}
END_TEST

START_TEST(the_support_file_holds_the_trace_and_no_secret)
{
    oqc_test_write_file("station.conf", "# the PIN is 739154\n[station]\nname = Line 4\n"
                                        "[sync]\nserver = service=hush\n");
    record_station_check("TSO12864-07");
    g_free(succeed(oqc_test_run("--sim", "--config", "station.conf", "--trace", "t.trace",
                                "support", "support.txt", NULL)));
    g_autofree char *text = oqc_test_read_file("support.txt");
    assert_contains(text, "Version " OQC_VERSION);
    assert_contains(text, "[station] name = Line 4");
    assert_contains(text, "answers on the virtual bench");
    ck_assert(strstr(text, "739154") == NULL && strstr(text, "hush") == NULL);

    g_autofree char *played =
        succeed(oqc_test_run("trace", "play", "support.txt", "--product", "TSO12864-07", NULL));
    ck_assert_str_eq(played, "pass\nfail over-current\n");
}
END_TEST

START_TEST(other_files_are_left_alone)
{
    static const char *const commands[][6] = {
        {"--sim", "--trace", "mine.txt", "doctor"},
        {"--sim", "support", "mine.txt"},
        {"trace", "play", "mine.txt", "--product", "TOJMD013C"},
    };

    oqc_test_write_file("mine.txt", "1.0 1 > 7E\n");
    g_autoptr(OqcTestRun) run = oqc_test_runv(commands[_i]);
    g_autofree char *text = oqc_test_read_file("mine.txt");
    ck_assert_int_eq(run->status, 2);
    assert_contains(run->err, "mine.txt");
    ck_assert_str_eq(text, "1.0 1 > 7E\n");
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("traces");
    TCase *traces = oqc_test_case(suite, "traces");

    tcase_add_loop_test(traces, a_recorded_run_plays_back_to_the_same_verdicts, 0, 2);
    tcase_add_loop_test(traces, a_lot_with_defects_plays_back_with_no_settings, 0, 3);
    tcase_add_test(traces, every_kept_trace_ends_as_it_says);
    tcase_add_test(traces, the_support_file_holds_the_trace_and_no_secret);
    tcase_add_loop_test(traces, other_files_are_left_alone, 0, 3);
    return suite;
}
