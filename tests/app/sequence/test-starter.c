/* The sequence on the virtual starter bench, with each way of reading the current, and what the
 * records and the lot make of its gaps. */
#include "app/bench/first-run/wire-test.h"
#include "app/bench/gaps.h"
#include "app/bench/learning.h"
#include "app/lot/actions.h"
#include "app/lot/export.h"
#include "app/lot/inspector.h"
#include "app/lot/opening.h"
#include "app/product/catalogue.h"
#include "app/sequence/plan.h"
#include "db/file/open.h"
#include "db/people/people.h"
#include "tests/app/sequence/rig.h"

#define PRODUCT "TOJMD013C"

static guint starter_index(void)
{
    guint index = 0;

    while (!g_str_equal(oqc_sim_fixture_names[index], "starter"))
        index++;
    return index;
}

static Rig *starter_new(const char *product, OqcSimGauge gauge)
{
    Rig *rig = rig_new(product, NULL);

    oqc_sim_bench_equip(rig->bench, starter_index(), gauge);
    return rig;
}

static void assert_unchecked(const OqcAttempt *attempt, const char *step, const char *why)
{
    ck_assert_int_eq(find_step(attempt, step)->result, OQC_STEP_NOT_CHECKED);
    ck_assert_pstr_eq(find_step(attempt, step)->detail, why);
}

START_TEST(good_units_pass_and_each_defect_is_found)
{
    static const char *const defects[] = {"no-display", "missing-line", "pixel-short",
                                          "wrong-display", "over-current"};
    static const char *const makers[] = {[OQC_SIM_GAUGE_METER] = "FLUKE",
                                         [OQC_SIM_GAUGE_INA228] = "INA228",
                                         [OQC_SIM_GAUGE_INA226] = "INA226"};
    g_autoptr(Rig) rig = starter_new(PRODUCT, (OqcSimGauge)_i);

    for (guint seed = 1; seed <= 4; seed++) {
        ck_assert(
            oqc_recipe_init(&rig->recipe, rig->product, seed % 2 ? "spi4" : "i2c", NULL, NULL));
        g_autoptr(OqcAttempt) good = rig_inspect(rig, seed, NULL);

        assert_outcome(good, OQC_OUTCOME_PASS);
        assert_contains(good->meter, makers[_i]);
        ck_assert_int_eq(find_step(good, "isupply")->result, OQC_STEP_PASSED);
        ck_assert_int_eq(find_step(good, "signature")->result, OQC_STEP_PASSED);
        assert_unchecked(good, "supply-voltage", "fixed-supply");
        for (guint i = 0; seed <= 2 && i < G_N_ELEMENTS(defects); i++) {
            g_autoptr(OqcAttempt) bad = rig_inspect(rig, seed, defects[i]);

            assert_outcome(bad, OQC_OUTCOME_FAIL);
            find_defect(bad, defects[i]);
        }
    }
}
END_TEST

START_TEST(nothing_is_powered_through_a_meter_on_an_unknown_range)
{
    g_autoptr(Rig) rig = starter_new(PRODUCT, OQC_SIM_GAUGE_METER);
    const OqcFixtureSetup setup = oqc_recipe_setup(&rig->recipe);
    g_autoptr(GError) error = NULL;

    ck_assert(oqc_bench_connect(rig->bench, NULL));
    ck_assert(!oqc_bench_power_up(rig->bench, &setup, &error));
    assert_contains(error->message, "one milliamp range");
    ck_assert(oqc_bench_power_down(rig->bench, NULL));
}
END_TEST

START_TEST(with_no_gauge_the_patterns_are_still_judged)
{
    g_autoptr(Rig) rig = starter_new(PRODUCT, OQC_SIM_GAUGE_NONE);
    g_autoptr(OqcAttempt) good = rig_inspect(rig, 1, NULL);

    assert_outcome(good, OQC_OUTCOME_PASS);
    ck_assert_uint_eq(good->n_readings, 0);
    ck_assert_ptr_null(good->meter);
    assert_unchecked(good, "isupply", "no-meter");
    assert_unchecked(good, "signature", "no-meter");

    g_autoptr(OqcAttempt) lined = rig_inspect(rig, 1, "missing-line");
    find_defect(lined, "missing-line");

    g_autoptr(OqcAttempt) dark = rig_inspect(rig, 1, "no-display");
    find_defect(dark, "no-display");
    ck_assert_uint_eq(rig->asked[OQC_QUESTION_SEATING], 1);
}
END_TEST

/* The INA228's offset is up to 1 µV, which is 67 µA in 15 mΩ. */
START_TEST(a_limit_that_the_sensor_cannot_judge_is_a_gap)
{
    g_autoptr(Rig) rig = starter_new(PRODUCT, OQC_SIM_GAUGE_INA228);

    rig_set(rig, "supply single", "isupply-sleep-max", _i == 0 ? "200 uA" : "400 uA");
    g_autoptr(OqcAttempt) attempt = rig_inspect(rig, 1, NULL);
    ck_assert(oqc_recipe_ready(&rig->recipe, rig->bench, NULL));
    g_auto(GStrv) gaps = oqc_recipe_gaps(&rig->recipe);

    ck_assert_int_eq(g_strv_contains((const char *const *)gaps, "isupply-sleep"), _i == 0);
    if (_i == 0)
        assert_unchecked(attempt, "isupply-sleep", "meter-too-coarse");
    else
        find_reading(attempt, "isupply-sleep");
}
END_TEST

START_TEST(each_breakout_board_passes_with_no_gap)
{
    static const char *const boards[] = {"SSD1306-0.96-4PIN", "SSD1306-0.96-7PIN",
                                         "SSD1306-0.91-4PIN", "SSD1306-0.91-7PIN",
                                         "SH1106-1.3-4PIN",   "SH1106-1.3-7PIN"};
    g_autoptr(Rig) rig = starter_new(boards[_i], OQC_SIM_GAUGE_INA228);
    g_autoptr(OqcAttempt) good = rig_inspect(rig, 1, NULL);
    g_autoptr(OqcAttempt) bad = rig_inspect(rig, 1, "missing-line");

    assert_outcome(good, OQC_OUTCOME_PASS);
    find_defect(bad, "missing-line");
    ck_assert(oqc_recipe_ready(&rig->recipe, rig->bench, NULL));
    g_auto(GStrv) gaps = oqc_recipe_gaps(&rig->recipe);
    ck_assert_pstr_eq(gaps[0], NULL);
}
END_TEST

START_TEST(the_first_run_finds_the_other_i2c_address)
{
    g_autoptr(Rig) rig = starter_new("SSD1306-0.96-4PIN", OQC_SIM_GAUGE_INA228);

    rig_load(rig, 1, NULL);
    rig_set(rig, "product", "i2c-address", "3D");
    g_autoptr(OqcDiagnosis) found = oqc_wire_test_run(rig->bench, &rig->recipe, NULL);
    const OqcRemark *last = found->remarks->pdata[found->remarks->len - 1];

    assert_contains(last->text, "set i2c-address = 3C");
}
END_TEST

START_TEST(a_product_that_cannot_be_powered_opens_no_lot)
{
    oqc_test_write_file("station.conf", "[virtual-bench]\nfixture = starter\n");
    g_autoptr(OqcTestRun) refused =
        oqc_test_run("--sim", "--config", "station.conf", "lot", "open", "L1", "--product",
                     RIG_PRODUCT, "--size", "50", NULL);
    g_autoptr(OqcTestRun) opened = oqc_test_run("--sim", "--config", "station.conf", "lot", "open",
                                                "L1", "--product", PRODUCT, "--size", "50", NULL);

    ck_assert_int_eq(refused->status, 2);
    assert_contains(refused->err, "The starter bench cannot test " RIG_PRODUCT);
    ck_assert_msg(opened->status == 0, "%s", opened->err);
}
END_TEST

static OqcLink *open_fixture(gpointer fixture, OqcBenchDevice device, GError **error)
{
    return oqc_sim_fixture_open(fixture, error);
}

static void free_fixture(gpointer fixture)
{
    oqc_sim_fixture_free(fixture);
}

/* One that real records take for real. */
static OqcBench *real_starter_new(OqcSimPanel *panel)
{
    static const OqcBenchOps ops = {.open = open_fixture, .free = free_fixture};
    OqcClock *clock = oqc_clock_new_virtual();
    OqcSimFixture *fixture = oqc_sim_fixture_new(clock);
    OqcBench *bench = oqc_bench_new(&ops, fixture, clock, NULL, NULL);

    oqc_sim_fixture_set_board(fixture, OQC_BOARD_STARTER);
    oqc_sim_fixture_fit_sensor(fixture, OQC_SIM_INA228, 0.015);
    oqc_sim_fixture_insert(fixture, panel);
    oqc_bench_set_gauge(bench, OQC_GAUGE_SENSOR, 15);
    return bench;
}

static void pass(OqcJudge *judge, const OqcQuestion *question, gpointer data)
{
    if (question != NULL)
        ck_assert(oqc_judge_answer(judge, question->id, &(OqcAnswer){.kind = OQC_ANSWER_PASS}));
}

static OqcOutcome inspect(const OqcInspector *inspector, const OqcSample *sample)
{
    g_autoptr(OqcVerdict) verdict =
        oqc_inspector_inspect(inspector, sample, OQC_ORDER_DRAWING, NULL, NULL);

    return verdict->attempt->outcome;
}

static void sign_in(OqcDb *db, const char *name)
{
    ck_assert(oqc_db_sign_in(db, name, "7391", NULL));
}

START_TEST(real_records_need_qa_to_accept_the_gaps)
{
    static const OqcJudgeOps ops = {.ask = pass};
    static const char *const voltage[] = {OQC_GAP_SUPPLY_VOLTAGE, NULL};
    OqcSimModule module;

    ck_assert(oqc_sim_module_find(PRODUCT, &module));
    g_autoptr(OqcSimPanel) panel = oqc_sim_panel_new(&module, 1, NULL);
    g_autoptr(OqcJudge) judge = oqc_judge_new(&ops, NULL);
    g_autoptr(OqcDb) db = oqc_db_open("station.db", OQC_DB_PRODUCTION, NULL);
    g_autoptr(OqcConfig) config = oqc_config_new(NULL);
    g_autoptr(GError) error = NULL;

    ck_assert(oqc_db_add_person(db, &(OqcAccount){.name = "qa", .role = OQC_ROLE_QA, .pin = "7391"},
                                NULL));
    ck_assert(oqc_db_add_person(db, &(OqcAccount){.name = "op", .pin = "7391"}, NULL));
    oqc_record_free(oqc_lot_open(db, &(OqcLotRequest){"L1", PRODUCT, 50}, NULL));
    g_autoptr(OqcSample) sample = oqc_sample_load(db, "L1", NULL);
    ck_assert(oqc_lot_check_room(db, sample, &(OqcRoomCheck){23, 55, TRUE}, NULL));
    g_autoptr(OqcBench) bench = real_starter_new(panel);
    const OqcInspector inspector = {db, bench, config, judge};

    ck_assert_int_eq(oqc_inspector_check(&inspector, sample, &error), OQC_HOLD_GAPS);
    assert_contains(error->message, "voltages");
    ck_assert_int_eq(inspect(&inspector, sample), OQC_OUTCOME_STATION_ERROR);

    sign_in(db, "op");
    ck_assert(!oqc_gaps_accept(db, PRODUCT, voltage, "I may not", NULL));
    sign_in(db, "qa");
    ck_assert(!oqc_gaps_accept(db, PRODUCT, voltage, " ", NULL));
    ck_assert(oqc_gaps_accept(db, RIG_PRODUCT, voltage, "Another product", NULL));
    ck_assert_int_eq(oqc_inspector_check(&inspector, sample, NULL), OQC_HOLD_GAPS);
    ck_assert(oqc_gaps_accept(db, PRODUCT, voltage, "The customer runs it at 3.3 V", NULL));
    ck_assert_int_eq(oqc_inspector_check(&inspector, sample, NULL), OQC_HOLD_NONE);
    ck_assert_int_eq(inspect(&inspector, sample), OQC_OUTCOME_PASS);

    ck_assert(oqc_gaps_withdraw(db, PRODUCT, "No longer", NULL));
    ck_assert_int_eq(inspect(&inspector, sample), OQC_OUTCOME_STATION_ERROR);

    g_auto(GStrv) paths =
        oqc_export_lot(db, oqc_sample_get_lot(sample)->record.id, OQC_REPORT_JSON, ".", NULL);
    g_autofree char *report = oqc_test_read_file(paths[0]);
    assert_contains(report, "The starter bench");
    assert_contains(report, "the bench has a fixed supply");
    assert_contains(report, "The customer runs it at 3.3 V");
}
END_TEST

START_TEST(accepting_some_gaps_accepts_no_others)
{
    g_autoptr(Rig) rig = starter_new(PRODUCT, OQC_SIM_GAUGE_NONE);
    g_autoptr(OqcDb) db = oqc_db_open("station.db", OQC_DB_PRODUCTION, NULL);
    g_autoptr(OqcAct) act = NULL;

    ck_assert(oqc_db_add_person(db, &(OqcAccount){.name = "qa", .role = OQC_ROLE_QA, .pin = "7391"},
                                NULL));
    ck_assert(oqc_recipe_ready(&rig->recipe, rig->bench, NULL));
    ck_assert(oqc_gaps_accept(db, PRODUCT, (const char *[]){OQC_GAP_SUPPLY_VOLTAGE, NULL},
                              "With a sensor", NULL));
    ck_assert(!oqc_gaps_check(db, &rig->recipe, &act, NULL));
}
END_TEST

START_TEST(learnt_limits_are_closer_and_pass_good_units)
{
    g_autoptr(Rig) rig = _i == 0 ? starter_new("SSD1306-0.96-4PIN", OQC_SIM_GAUGE_INA228)
                                 : rig_new(RIG_PRODUCT, NULL);
    g_autoptr(GPtrArray) units = g_ptr_array_new_with_free_func(oqc_record_free);
    const OqcMeasurement lit = oqc_recipe_main_current(&rig->recipe);
    g_autoptr(GError) error = NULL;

    rig_load(rig, 1, "over-current");
    ck_assert_ptr_null(oqc_learning_measure(rig->bench, &rig->recipe, NULL, NULL));
    for (guint seed = 1; seed <= OQC_SIGNATURE_MIN_UNITS; seed++) {
        rig_load(rig, seed, NULL);
        g_ptr_array_add(units, oqc_learning_measure(rig->bench, &rig->recipe, NULL, &error));
        assert_no_error(error);
    }
    g_autoptr(OqcProduct) wide = rig->product;
    rig->product = oqc_learning_propose(&rig->recipe, units, OQC_LEARN_LIMITS, &error);
    assert_no_error(error);
    ck_assert(oqc_recipe_init(&rig->recipe, rig->product, NULL, NULL, NULL));

    const OqcLimit *before = wide->modes[0].limits, *after = rig->recipe.mode->limits;
    ck_assert(after[lit].min > before[lit].min && after[lit].max < before[lit].max);
    for (OqcMeasurement which = 0; which < OQC_MEASUREMENT_COUNT; which++)
        ck_assert(!(after[which].max > before[which].max + 1e-12 ||
                    after[which].min < before[which].min - 1e-12));
    for (guint seed = 20; seed < 30; seed++) {
        g_autoptr(OqcAttempt) good = rig_inspect(rig, seed, NULL);

        assert_outcome(good, OQC_OUTCOME_PASS);
    }
}
END_TEST

START_TEST(no_limit_is_learnt_at_another_voltage_or_with_no_gauge)
{
    g_autoptr(Rig) rig = starter_new(PRODUCT, _i == 0 ? OQC_SIM_GAUGE_INA228 : OQC_SIM_GAUGE_NONE);
    g_autoptr(GError) error = NULL;

    rig_load(rig, 1, NULL);
    ck_assert_ptr_null(oqc_learning_measure(rig->bench, &rig->recipe, NULL, &error));
    assert_contains(error->message, _i == 0 ? "voltages" : "sensor or a meter");
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("starter");
    TCase *units = oqc_test_case(suite, "units");
    TCase *records = oqc_test_case(suite, "records");

    tcase_add_loop_test(units, good_units_pass_and_each_defect_is_found, OQC_SIM_GAUGE_METER,
                        OQC_SIM_GAUGE_NONE);
    tcase_add_test(units, nothing_is_powered_through_a_meter_on_an_unknown_range);
    tcase_add_test(units, with_no_gauge_the_patterns_are_still_judged);
    tcase_add_loop_test(units, a_limit_that_the_sensor_cannot_judge_is_a_gap, 0, 2);
    tcase_add_loop_test(units, each_breakout_board_passes_with_no_gap, 0, 6);
    tcase_add_test(units, the_first_run_finds_the_other_i2c_address);
    tcase_add_test(records, a_product_that_cannot_be_powered_opens_no_lot);
    tcase_add_test(records, real_records_need_qa_to_accept_the_gaps);
    tcase_add_test(records, accepting_some_gaps_accepts_no_others);
    tcase_add_loop_test(records, learnt_limits_are_closer_and_pass_good_units, 0, 2);
    tcase_add_loop_test(records, no_limit_is_learnt_at_another_voltage_or_with_no_gauge, 0, 2);
    return suite;
}
