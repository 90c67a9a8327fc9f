/* One unit on a bench that goes wrong. After each run the rig asserts that the socket is off and
 * that the virtual panel saw nothing out of order; these tests add that no verdict is false. */
#include "tests/app/sequence/rig.h"

#define SEED 7

static OqcSimFixture *fixture_of(const Rig *rig)
{
    return oqc_sim_bench_get_fixture(rig->sim);
}

static OqcSimMeter *meter_of(const Rig *rig)
{
    return oqc_sim_bench_get_meter(rig->sim);
}

/* Cures every fault. The next unit then runs on the same bench, with no restart. */
static void mend(Rig *rig)
{
    oqc_sim_fixture_inject(fixture_of(rig), OQC_SIM_FIXTURE_SILENCE, 0, 0);
    oqc_sim_fixture_set_plugged(fixture_of(rig), TRUE);
    oqc_sim_meter_inject(meter_of(rig), OQC_SIM_METER_NO_FAULT, 0);
    oqc_sim_meter_set_plugged(meter_of(rig), TRUE);
}

static void assert_passes(Rig *rig)
{
    g_autoptr(OqcAttempt) attempt = rig_inspect(rig, SEED, NULL);

    assert_outcome(attempt, OQC_OUTCOME_PASS);
}

static const struct {
    OqcSimFixtureFault fault;
    guint count;
    const char *bus, *supply;
} fixture_faults[] = {
    {OQC_SIM_FIXTURE_SILENCE, G_MAXUINT, "spi4", "pump"},
    {OQC_SIM_FIXTURE_GARBAGE, G_MAXUINT, "i2c", "pump"},
    {OQC_SIM_FIXTURE_DISCONNECT, 1, "8080", "external"},
    {OQC_SIM_FIXTURE_RESTART, 1, "spi4", "external"},
};

START_TEST(each_exchange_with_the_fixture_fails_in_turn)
{
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);
    guint errors = 0;
    gboolean struck = TRUE;

    ck_assert(oqc_recipe_init(&rig->recipe, rig->product, fixture_faults[_i].bus,
                              fixture_faults[_i].supply, NULL));
    for (guint skip = 0; struck; skip++) {
        ck_assert(oqc_bench_connect(rig->bench, NULL));
        const guint before = oqc_sim_fixture_exchanges(fixture_of(rig));

        oqc_sim_fixture_inject(fixture_of(rig), fixture_faults[_i].fault, skip,
                               fixture_faults[_i].count);
        g_autoptr(OqcAttempt) attempt = rig_inspect(rig, SEED, NULL);
        struck = oqc_sim_fixture_exchanges(fixture_of(rig)) - before > skip;
        /* A restart before the unit began is noticed, and costs nothing. */
        const gboolean harmless = skip == 0 && fixture_faults[_i].fault == OQC_SIM_FIXTURE_RESTART;
        assert_outcome(attempt, struck && !harmless ? OQC_OUTCOME_STATION_ERROR : OQC_OUTCOME_PASS);
        errors += struck;
        mend(rig);
    }
    ck_assert_uint_ge(errors, 80);
}
END_TEST

START_TEST(retry_cures_one_bad_exchange)
{
    static const OqcSimFixtureFault faults[] = {OQC_SIM_FIXTURE_SILENCE, OQC_SIM_FIXTURE_LOST_REPLY,
                                                OQC_SIM_FIXTURE_GARBAGE};
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);

    rig_set(rig, "signature", "use", "off");
    assert_passes(rig);
    const guint count = oqc_sim_fixture_exchanges(fixture_of(rig));
    for (guint skip = 0; skip < count; skip++) {
        oqc_sim_fixture_inject(fixture_of(rig), faults[skip % G_N_ELEMENTS(faults)], skip, 1);
        assert_passes(rig);
    }
}
END_TEST

/* Whatever the meter does from any reply on, a good unit never fails and a bad one never passes. */
static guint fail_meter_in_turn(Rig *rig, OqcSimMeterFault fault, const char *defect)
{
    const OqcOutcome right = defect != NULL ? OQC_OUTCOME_FAIL : OQC_OUTCOME_PASS;
    guint errors = 0;
    gboolean struck = TRUE;

    for (guint after = 0; struck; after++) {
        ck_assert(oqc_bench_connect(rig->bench, NULL));
        const guint before = oqc_sim_meter_exchanges(meter_of(rig));

        oqc_sim_meter_inject(meter_of(rig), fault, after);
        g_autoptr(OqcAttempt) attempt = rig_inspect(rig, SEED, defect);
        struck = oqc_sim_meter_exchanges(meter_of(rig)) - before > after;
        if (!struck || attempt->outcome != OQC_OUTCOME_STATION_ERROR)
            assert_outcome(attempt, right);
        errors += attempt->outcome == OQC_OUTCOME_STATION_ERROR;
        mend(rig);
    }
    return errors;
}

static const OqcSimMeterFault link_faults[] = {
    OQC_SIM_METER_SILENCE,
    OQC_SIM_METER_GARBAGE,
    OQC_SIM_METER_DISCONNECT,
};

START_TEST(each_exchange_with_the_meter_fails_in_turn)
{
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);

    ck_assert_uint_ge(fail_meter_in_turn(rig, link_faults[_i], NULL), 40);
}
END_TEST

static const OqcSimMeterFault deceits[] = {
    OQC_SIM_METER_BLOWN_FUSE, OQC_SIM_METER_OVERLOAD,     OQC_SIM_METER_LATE_REPLY,
    OQC_SIM_METER_HALF_LINE,  OQC_SIM_METER_ERROR_STRING, OQC_SIM_METER_DECIMAL_COMMA,
};

/* A leak is the defect that only the last readings can see, and that a dead meter would hide. */
START_TEST(meter_that_misleads_gives_no_false_verdict)
{
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);

    rig_set(rig, "signature", "use", "off");
    ck_assert_uint_ge(fail_meter_in_turn(rig, deceits[_i], "sleep-leak"), 10);
    ck_assert_uint_ge(fail_meter_in_turn(rig, deceits[_i], NULL), 10);
}
END_TEST

START_TEST(fuse_that_blows_in_a_binding_signature_fails_no_unit)
{
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);

    rig_set(rig, "signature", "use", "binding");
    ck_assert_uint_ge(fail_meter_in_turn(rig, OQC_SIM_METER_BLOWN_FUSE, NULL), 40);
}
END_TEST

static const struct {
    const char *meter;
    OqcSimMeterQuirks mode; /* 0 for a restart */
} meddlings[] = {
    {"34461a", OQC_SIM_METER_SCALING},
    {"rigol-dm3058", OQC_SIM_METER_RELATIVE},
    {"gdm-8341", OQC_SIM_METER_HOLD},
    {"keithley-2000"},
};

static void meddle(Rig *rig, const char *code)
{
    const OqcSimMeterQuirks mode = GPOINTER_TO_UINT(rig->data);

    if (g_str_equal(code, "signature") && mode == 0)
        oqc_sim_meter_power_cycle(meter_of(rig));
    else if (g_str_equal(code, "signature"))
        ck_assert(oqc_sim_meter_set_quirks(meter_of(rig), mode));
}

START_TEST(meddling_with_the_meter_discards_the_whole_signature)
{
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, meddlings[_i].meter);

    rig_set(rig, "signature", "use", "binding");
    rig->on_step = meddle;
    rig->data = GUINT_TO_POINTER(meddlings[_i].mode);
    g_autoptr(OqcAttempt) attempt = rig_inspect(rig, SEED, NULL);

    assert_outcome(attempt, OQC_OUTCOME_STATION_ERROR);
    ck_assert_int_eq(find_step(attempt, "signature")->result, OQC_STEP_NOT_CHECKED);
}
END_TEST

START_TEST(cable_that_is_out_is_an_error_until_it_is_back)
{
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);
    const OqcBenchDevice device = _i;

    assert_passes(rig);
    oqc_sim_bench_set_plugged(rig->sim, device, FALSE);
    for (int try = 0; try < 2; try++) {
        g_autoptr(OqcAttempt) attempt = rig_inspect(rig, SEED, NULL);

        assert_outcome(attempt, OQC_OUTCOME_STATION_ERROR);
        assert_contains(attempt->error, device == OQC_BENCH_METER ? "meter" : "fixture");
    }
    oqc_sim_bench_set_plugged(rig->sim, device, TRUE);
    assert_passes(rig);

    /* Out and in again between two units costs no attempt. */
    oqc_sim_bench_set_plugged(rig->sim, device, FALSE);
    oqc_sim_bench_set_plugged(rig->sim, device, TRUE);
    assert_passes(rig);
}
END_TEST

START_TEST(wrong_rail_never_reaches_the_module)
{
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);

    oqc_sim_fixture_skew_rail(fixture_of(rig), OQC_RAIL_VBAT, 1.3);
    g_autoptr(OqcAttempt) attempt = rig_inspect(rig, SEED, NULL);
    assert_outcome(attempt, OQC_OUTCOME_STATION_ERROR);
    assert_contains(attempt->error, "VBAT");
}
END_TEST

typedef struct {
    gboolean by_lid;
    guint steps_left;
    gint64 at;
} Interruption;

static void interrupt(Rig *rig, const char *code)
{
    Interruption *interruption = rig->data;

    if (g_str_equal(code, "power-down") ||
        (interruption->by_lid && g_str_equal(code, "cosmetic")) || interruption->steps_left-- != 0)
        return;
    interruption->at = oqc_clock_now(oqc_bench_get_clock(rig->bench));
    if (interruption->by_lid)
        oqc_sim_bench_set_lid(rig->sim, FALSE);
    else
        g_cancellable_cancel(rig->cancellable);
}

START_TEST(abort_or_open_lid_at_any_step_cuts_the_power)
{
    g_autoptr(Rig) rig = rig_new(rig_products[_i / 2], NULL);

    rig->on_step = interrupt;
    for (guint step = 0;; step++) {
        Interruption interruption = {.by_lid = _i % 2, .steps_left = step, .at = -1};

        rig->data = &interruption;
        g_autoptr(OqcAttempt) attempt = rig_inspect(rig, SEED, NULL);
        if (interruption.at < 0) {
            assert_outcome(attempt, OQC_OUTCOME_PASS);
            ck_assert_uint_ge(step, 8);
            break;
        }
        assert_outcome(attempt, OQC_OUTCOME_ABORTED);
        ck_assert_int_eq(attempt->steps[attempt->n_steps - 2].result, OQC_STEP_NOT_CHECKED);
        /* On the virtual clock, so this is the bench's time and not the computer's. */
        ck_assert_int_le(oqc_clock_now(oqc_bench_get_clock(rig->bench)) - interruption.at,
                         rig->product->waits.power_down + 150 * G_TIME_SPAN_MILLISECOND);
        oqc_sim_bench_set_lid(rig->sim, TRUE);
        g_cancellable_reset(rig->cancellable);
    }
}
END_TEST

static gboolean shut_lid_late(Rig *rig, const OqcQuestion *question, OqcAnswer *answer)
{
    guint *looks = rig->data;

    if (question->kind == OQC_QUESTION_LID) {
        ck_assert(!oqc_sim_fixture_is_powered(fixture_of(rig)));
        answer->kind = OQC_ANSWER_PASS;
        oqc_sim_bench_set_lid(rig->sim, ++*looks == 20);
    }
    return TRUE;
}

START_TEST(power_waits_for_the_lid_whatever_is_answered)
{
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);
    guint looks = 0;

    rig->intervene = shut_lid_late;
    rig->data = &looks;
    oqc_sim_bench_set_lid(rig->sim, FALSE);
    assert_passes(rig);
    ck_assert_uint_eq(looks, 20);
}
END_TEST

static void hang(Rig *rig, const char *code)
{
    if (!g_str_equal(code, rig->data))
        return;
    oqc_clock_pass(oqc_bench_get_clock(rig->bench), 2 * G_TIME_SPAN_SECOND);
    ck_assert(!oqc_sim_fixture_is_powered(fixture_of(rig)));
}

/* A module without power has a perfect sleep current. */
START_TEST(host_that_hangs_loses_the_power_and_the_verdict)
{
    static const char *const steps[] = {"dim", "idd-sleep", "power-down"};
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);

    rig->on_step = hang;
    rig->data = (gpointer)steps[_i];
    g_autoptr(OqcAttempt) attempt = rig_inspect(rig, SEED, NULL);
    assert_outcome(attempt, OQC_OUTCOME_STATION_ERROR);
    rig->on_step = NULL;
    assert_passes(rig);
}
END_TEST

static void overload(Rig *rig, const char *code)
{
    const gboolean lasts = rig->data != NULL;

    if (g_str_equal(code, "ibat"))
        oqc_sim_meter_inject(meter_of(rig), OQC_SIM_METER_OVERLOAD, 0);
    else if (g_str_equal(code, "power-down") && !lasts)
        mend(rig);
}

START_TEST(overload_fails_the_unit_only_if_it_ends_with_the_power)
{
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);

    rig->on_step = overload;
    rig->data = _i == 0 ? NULL : rig;
    g_autoptr(OqcAttempt) attempt = rig_inspect(rig, SEED, NULL);
    assert_outcome(attempt, _i == 0 ? OQC_OUTCOME_FAIL : OQC_OUTCOME_STATION_ERROR);
    ck_assert_uint_eq(attempt->n_suspicions, 0);
    if (_i == 1)
        return;
    find_defect(attempt, "over-current");
    ck_assert_double_nan(find_reading(attempt, "ibat")->value);
    ck_assert_str_eq(find_step(attempt, "all-on")->detail, "power-cut");

    /* The meter was left in the rail, and the next unit must not take it to be there still. */
    rig->on_step = NULL;
    assert_passes(rig);
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("mishaps");
    TCase *fixture = oqc_test_case(suite, "fixture");
    TCase *meter = oqc_test_case(suite, "meter");
    TCase *bench = oqc_test_case(suite, "bench");

    tcase_add_loop_test(fixture, each_exchange_with_the_fixture_fails_in_turn, 0,
                        G_N_ELEMENTS(fixture_faults));
    tcase_add_test(fixture, retry_cures_one_bad_exchange);
    tcase_add_test(fixture, wrong_rail_never_reaches_the_module);
    tcase_add_loop_test(meter, each_exchange_with_the_meter_fails_in_turn, 0,
                        G_N_ELEMENTS(link_faults));
    tcase_add_loop_test(meter, meter_that_misleads_gives_no_false_verdict, 0,
                        G_N_ELEMENTS(deceits));
    tcase_add_test(meter, fuse_that_blows_in_a_binding_signature_fails_no_unit);
    tcase_add_loop_test(meter, meddling_with_the_meter_discards_the_whole_signature, 0,
                        G_N_ELEMENTS(meddlings));
    tcase_add_loop_test(meter, overload_fails_the_unit_only_if_it_ends_with_the_power, 0, 2);
    tcase_add_loop_test(bench, cable_that_is_out_is_an_error_until_it_is_back, OQC_BENCH_FIXTURE,
                        OQC_BENCH_METER + 1);
    tcase_add_loop_test(bench, abort_or_open_lid_at_any_step_cuts_the_power, 0,
                        2 * RIG_PRODUCT_COUNT);
    tcase_add_test(bench, power_waits_for_the_lid_whatever_is_answered);
    tcase_add_loop_test(bench, host_that_hangs_loses_the_power_and_the_verdict, 0, 3);
    return suite;
}
