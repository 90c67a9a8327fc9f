/* The unchanged `oqc`, in production mode, on the mocked bench. The test plays the operator. */
#include "patterns/glass-picture.h"
#include "patterns/pattern.h"
#include "tests/end-to-end/mock-bench.h"
#include "tests/support/test.h"

#include <signal.h>
#include <string.h>

#define POLL_MICROSECONDS 2000
#define MOST_RETRIES 5
#define NEXT_UNIT "[its serial"
#define TRY_AGAIN "[r: try again"
#define FIRST_PATTERN "Pattern 1 of"
#define LAST_PATTERN "Pattern 4 of 4"

static OqcMockBench *bench;

static void check_and_free(void)
{
    oqc_mock_bench_free(bench);
}

static void expect_verdict(const char *word, const char *detail)
{
    g_autofree char *line = oqc_mock_bench_take_verdict(bench);
    g_autofree char *member = g_strdup_printf("\"verdict\":\"%s\"", word);

    assert_contains(line, member);
    assert_contains(line, detail);
    assert_contains(line, "\"simulated\":false");
}

static void expect_counted(const char *expected)
{
    g_autofree char *found = oqc_mock_bench_query(
        "SELECT serial, outcome FROM v_attempts WHERE outcome IN ('pass', 'fail') ORDER BY rank");

    ck_assert_str_eq(found, expected);
}

static void press_pass_pedal(void)
{
    /* Each level outlasts the debounce. */
    for (int level = 1; level >= 0; level--) {
        g_usleep(60 * G_TIME_SPAN_MILLISECOND);
        oqc_mock_gpio_drive(bench->gpio, OQC_LINE_PASS_PEDAL, level);
    }
}

/* Passes every question until one holds `goal`. On a computer so busy that the program stalls for
 * half a second the fixture rightly cuts the power, and the operator tries again. */
static void pass_until(const char *goal)
{
    for (int retries = 0;;) {
        const char *question = oqc_mock_bench_listen(bench);

        if (strstr(question, goal) != NULL)
            return;
        ck_assert_msg(strstr(question, NEXT_UNIT) == NULL, "no %s in: %s", goal, question);
        if (strstr(question, TRY_AGAIN) != NULL) {
            ck_assert_msg(++retries <= MOST_RETRIES, "%s", question);
            expect_verdict("station-error", "\"defects\":[]");
            oqc_mock_bench_type(bench, "r");
        } else {
            press_pass_pedal();
        }
    }
}

static void start(const char *bus, const char *supply, gboolean with_signature)
{
    bench = oqc_mock_bench_new(bus, supply, with_signature);
    oqc_mock_bench_start(bench);
    assert_contains(oqc_mock_bench_listen(bench), NEXT_UNIT);
}

static void begin_unit(const char *serial, const char *faults)
{
    oqc_mock_bench_load(bench, faults);
    oqc_mock_bench_type(bench, serial);
}

static void expect_all_off(void)
{
    ck_assert(!oqc_mock_bench_is_powered(bench));
    ck_assert(!oqc_mock_gpio_is_high(bench->gpio, OQC_LINE_ENABLE));
}

static void finish_unit(const char *word, const char *detail)
{
    pass_until(NEXT_UNIT);
    expect_verdict(word, detail);
    expect_all_off();
    ck_assert_int_eq(oqc_mock_gpio_is_high(bench->gpio, OQC_LINE_PASS_LAMP), *word == 'p');
    ck_assert_int_eq(oqc_mock_gpio_is_high(bench->gpio, OQC_LINE_FAIL_LAMP), *word == 'f');
}

static void quit(void)
{
    oqc_mock_bench_type(bench, "q");
    ck_assert_int_eq(oqc_mock_bench_wait(bench), 0);
    ck_assert(!oqc_mock_gpio_is_held(bench->gpio, OQC_LINE_ENABLE));
}

static gboolean glass_shows(const char *name)
{
    g_autoptr(GMutexLocker) locker = oqc_mock_cables_lock();
    OqcGlassPicture picture;
    OqcBitmap expected, seen;

    oqc_pattern_draw(oqc_pattern_find(name), 128, 64, &expected);
    oqc_sim_panel_picture(bench->panel, oqc_clock_now(bench->clock), &picture);
    oqc_glass_picture_to_bitmap(&picture, &seen);
    return oqc_bitmap_equal(&seen, &expected);
}

START_TEST(units_are_judged_and_recorded)
{
    start("8080", "external", TRUE);
    ck_assert_uint_eq(oqc_mock_tty_line(bench->fixture_port).baud, 500000);
    begin_unit("A1", NULL);
    pass_until(LAST_PATTERN);
    ck_assert(glass_shows("hatched-figure"));
    ck_assert(oqc_mock_gpio_is_high(bench->gpio, OQC_LINE_ENABLE));
    press_pass_pedal();
    finish_unit("pass", "\"serial\":\"A1\"");

    begin_unit("A2", "over-current");
    finish_unit("fail", "\"over-current\"");
    quit();

    expect_counted("A1 pass A2 fail");
    g_autofree char *instruments = oqc_mock_bench_query(
        "SELECT fixture, meter, meter_asset FROM v_attempts WHERE outcome = 'pass'");
    assert_contains(instruments, "OQC fixture");
    assert_contains(instruments, "8846A");
    assert_contains(instruments, "M-17");
}
END_TEST

START_TEST(opening_the_lid_aborts_and_powers_down)
{
    start("i2c", "pump", FALSE);
    begin_unit("A1", NULL);
    pass_until(LAST_PATTERN);
    oqc_mock_gpio_drive(bench->gpio, OQC_LINE_LID, FALSE);
    expect_verdict("aborted", "lid was opened");
    expect_all_off();
    expect_counted("");

    /* With the lid still open, the next try waits for it and powers nothing. */
    assert_contains(oqc_mock_bench_listen(bench), TRY_AGAIN);
    oqc_mock_bench_type(bench, "r");
    pass_until("[Ctrl-C");
    expect_all_off();
    oqc_mock_gpio_drive(bench->gpio, OQC_LINE_LID, TRUE);
    finish_unit("pass", "\"serial\":\"A1\"");
    quit();
    expect_counted("A1 pass");
}
END_TEST

/* The adapter returns under another name, as it does when the old one is still in use. */
START_TEST(an_unplugged_device_is_a_station_error_until_it_is_back)
{
    start("spi4", "pump", FALSE);
    OqcMockTty *port = _i == 0 ? bench->fixture_port : bench->meter_port;
    begin_unit("A1", NULL);
    pass_until(FIRST_PATTERN);
    oqc_mock_tty_unplug(port);
    if (port == bench->meter_port)
        press_pass_pedal();
    pass_until(TRY_AGAIN);
    expect_verdict("station-error", "disconnected");
    expect_all_off();
    expect_counted("");

    oqc_mock_tty_plug(port, 7);
    oqc_mock_bench_type(bench, "r");
    finish_unit("pass", "\"serial\":\"A1\"");
    quit();
    expect_counted("A1 pass");
}
END_TEST

START_TEST(a_reset_of_the_fixture_at_the_last_question_is_no_pass)
{
    start("spi4", "external", FALSE);
    begin_unit("A1", NULL);
    pass_until(LAST_PATTERN);
    GMutexLocker *locker = oqc_mock_cables_lock();
    oqc_sim_fixture_restart(bench->fixture);
    g_mutex_locker_free(locker);
    expect_verdict("station-error", "restarted");
    expect_all_off();
    oqc_mock_bench_type(bench, "q");
    ck_assert_int_eq(oqc_mock_bench_wait(bench), 3);
    expect_counted("");
}
END_TEST

/* Each signal comes once as the rails rise and once with the panel lit. */
START_TEST(a_signal_leaves_the_panel_off_and_no_verdict)
{
    static const int signals[] = {SIGINT, SIGTERM, SIGKILL};
    const int signal = signals[_i / 2];

    start("6800", _i % 2 == 0 ? "pump" : "external", FALSE);
    begin_unit("A1", NULL);
    if (_i % 2 == 0) {
        pass_until("[p: clean");
        press_pass_pedal();
        while (!oqc_mock_bench_is_powered(bench))
            g_usleep(POLL_MICROSECONDS);
    } else {
        pass_until(FIRST_PATTERN);
    }
    g_subprocess_send_signal(bench->program, signal);

    if (signal == SIGKILL) {
        ck_assert_int_eq(oqc_mock_bench_wait(bench), 128 + SIGKILL);
        while (oqc_mock_bench_is_powered(bench))
            g_usleep(POLL_MICROSECONDS);
    } else {
        expect_verdict("aborted", "\"defects\":[]");
        ck_assert_int_eq(oqc_mock_bench_wait(bench), 3);
        expect_all_off();
    }
    ck_assert(!oqc_mock_gpio_is_held(bench->gpio, OQC_LINE_ENABLE));
    expect_counted("");
}
END_TEST

START_TEST(a_program_started_straight_after_a_kill_goes_on_with_the_lot)
{
    start("spi4", "external", FALSE);
    begin_unit("A1", NULL);
    pass_until(FIRST_PATTERN);
    g_subprocess_force_exit(bench->program);
    oqc_mock_bench_wait(bench);

    oqc_mock_bench_start(bench);
    assert_contains(oqc_mock_bench_listen(bench), "unit 1 of 80");
    begin_unit("A1", NULL);
    finish_unit("pass", "\"serial\":\"A1\"");
    quit();
    expect_counted("A1 pass");
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("real-bench");
    TCase *units = oqc_test_case(suite, "units");
    TCase *mishaps = oqc_test_case(suite, "mishaps");
    TCase *signals = oqc_test_case(suite, "signals");

    tcase_add_checked_fixture(units, NULL, check_and_free);
    tcase_add_test(units, units_are_judged_and_recorded);
    tcase_add_checked_fixture(mishaps, NULL, check_and_free);
    tcase_add_test(mishaps, opening_the_lid_aborts_and_powers_down);
    tcase_add_loop_test(mishaps, an_unplugged_device_is_a_station_error_until_it_is_back, 0, 2);
    tcase_add_test(mishaps, a_reset_of_the_fixture_at_the_last_question_is_no_pass);
    tcase_add_checked_fixture(signals, NULL, check_and_free);
    tcase_add_loop_test(signals, a_signal_leaves_the_panel_off_and_no_verdict, 0, 6);
    tcase_add_test(signals, a_program_started_straight_after_a_kill_goes_on_with_the_lot);
    return suite;
}
