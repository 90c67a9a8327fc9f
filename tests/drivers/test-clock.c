#include "drivers/common/clock.h"
#include "drivers/common/error.h"
#include "tests/support/test.h"

static gboolean count_down(gpointer data, GError **error)
{
    int *left = data;

    if (--*left > 0)
        return TRUE;
    g_set_error_literal(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_RESET, "stop");
    return FALSE;
}

START_TEST(a_wait_pulses_every_interval)
{
    g_autoptr(OqcClock) clock = oqc_clock_new_virtual();
    int left = 100;

    oqc_clock_set_pulse(clock, count_down, &left);
    ck_assert(oqc_clock_wait(clock, G_TIME_SPAN_SECOND, NULL));
    ck_assert_int_eq(oqc_clock_now(clock), G_TIME_SPAN_SECOND);
    ck_assert_int_eq(left, 80);
}
END_TEST

START_TEST(a_failed_pulse_ends_the_wait)
{
    g_autoptr(OqcClock) clock = oqc_clock_new_virtual();
    g_autoptr(GError) error = NULL;
    int left = 3;

    oqc_clock_set_pulse(clock, count_down, &left);
    ck_assert(!oqc_clock_wait(clock, G_TIME_SPAN_SECOND, &error));
    ck_assert(g_error_matches(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_RESET));
    ck_assert_int_eq(oqc_clock_now(clock), 2 * OQC_CLOCK_PULSE_INTERVAL);
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("clock");
    TCase *pulse = oqc_test_case(suite, "pulse");

    tcase_add_test(pulse, a_wait_pulses_every_interval);
    tcase_add_test(pulse, a_failed_pulse_ends_the_wait);
    return suite;
}
