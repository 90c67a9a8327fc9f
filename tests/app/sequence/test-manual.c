/* Manual mode, whose own thread drives the bench while the test watches through the glass. */
#include "app/bench/manual.h"
#include "app/common/error.h"
#include "tests/app/sequence/rig.h"

#define POLL (2 * G_TIME_SPAN_MILLISECOND)

static OqcManual *start(Rig *rig)
{
    g_autoptr(GError) error = NULL;

    oqc_bench_watch(rig->bench, &(OqcSocketView){0});
    rig_load(rig, 1, NULL);
    OqcManual *manual = oqc_manual_start(rig->bench, &rig->recipe, rig->cancellable, &error);
    assert_no_error(error);
    ck_assert(oqc_manual_show(manual, oqc_pattern_find("all-on"), NULL));
    return manual;
}

static double measure(OqcManual *manual, OqcMeasurement measurement)
{
    g_autoptr(GError) error = NULL;
    double value = 0;

    oqc_manual_measure(manual, measurement, &value, &error);
    assert_no_error(error);
    return value;
}

static gboolean is_lit(const Rig *rig)
{
    OqcSocketView view = {0};

    oqc_bench_watch(rig->bench, &view);
    return view.picture.levels[10][10] > OQC_GLASS_VISIBLE;
}

static void assert_off(const Rig *rig)
{
    ck_assert(!oqc_sim_fixture_is_powered(oqc_sim_bench_get_fixture(rig->sim)));
    ck_assert_pstr_eq(oqc_sim_bench_violation(rig->sim), NULL);
}

START_TEST(readings_follow_the_pattern)
{
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);
    OqcManual *manual = start(rig);
    g_autoptr(GError) error = NULL;
    double unused;

    ck_assert(is_lit(rig));
    ck_assert_double_eq_tol(measure(manual, OQC_MEASUREMENT_IBAT), 25.6e-3, 4e-3);
    ck_assert_double_ge(measure(manual, OQC_MEASUREMENT_VCC), 7);
    ck_assert_double_le(measure(manual, OQC_MEASUREMENT_IBAT_SLEEP), 10e-6);
    ck_assert(!is_lit(rig));

    ck_assert(!oqc_manual_measure(manual, OQC_MEASUREMENT_ICC, &unused, &error));
    ck_assert(g_error_matches(error, OQC_ERROR, OQC_ERROR_INPUT));
    ck_assert(oqc_manual_show(manual, oqc_pattern_find("all-off"), NULL));
    ck_assert_double_lt(measure(manual, OQC_MEASUREMENT_IBAT), 3e-3);
    oqc_manual_stop(manual);
    assert_off(rig);
}
END_TEST

START_TEST(unattended_pattern_goes_dark_and_stays_powered)
{
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);

    rig_set(rig, "waits", "unattended", "1 s");
    g_autoptr(OqcManual) manual = start(rig);
    while (is_lit(rig))
        g_usleep(POLL);
    ck_assert(oqc_manual_show(manual, oqc_pattern_find("all-on"), NULL));
    ck_assert_double_gt(measure(manual, OQC_MEASUREMENT_IBAT), 20e-3);
}
END_TEST

START_TEST(lid_or_cable_or_abort_ends_it)
{
    static const char *const causes[] = {"lid", "unplugged", "stopped"};
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);
    OqcManual *manual = start(rig);
    g_autoptr(GError) error = NULL;

    oqc_sim_bench_set_lid(rig->sim, _i != 0);
    oqc_sim_bench_set_plugged(rig->sim, OQC_BENCH_FIXTURE, _i != 1);
    if (_i == 2)
        g_cancellable_cancel(rig->cancellable);
    while (oqc_manual_check(manual, NULL))
        g_usleep(POLL);
    assert_off(rig);
    ck_assert(!oqc_manual_show(manual, NULL, &error));
    assert_contains(error->message, causes[_i]);
    oqc_manual_stop(manual);
}
END_TEST

START_TEST(open_lid_or_no_fixture_keeps_the_power_off)
{
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);
    g_autoptr(GError) error = NULL;

    oqc_sim_bench_set_lid(rig->sim, _i != 0);
    oqc_sim_bench_set_plugged(rig->sim, OQC_BENCH_FIXTURE, _i != 1);
    OqcManual *manual = oqc_manual_start(rig->bench, &rig->recipe, NULL, &error);
    ck_assert_ptr_null(manual);
    assert_contains(error->message, _i == 0 ? "lid is open" : "unplugged");
    oqc_manual_stop(manual);
    assert_off(rig);
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("manual");
    TCase *manual = oqc_test_case(suite, "manual");

    tcase_add_test(manual, readings_follow_the_pattern);
    tcase_add_test(manual, unattended_pattern_goes_dark_and_stays_powered);
    tcase_add_loop_test(manual, lid_or_cable_or_abort_ends_it, 0, 3);
    tcase_add_loop_test(manual, open_lid_or_no_fixture_keeps_the_power_off, 0, 2);
    return suite;
}
