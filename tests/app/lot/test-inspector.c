/* The inspector between the sequence and the records, and the demonstrations that use it. */
#include "app/bench/learning.h"
#include "app/bench/readiness.h"
#include "app/common/error.h"
#include "app/lot/actions.h"
#include "app/lot/opening.h"
#include "app/product/catalogue.h"
#include "app/virtual/demo/demo.h"
#include "db/file/open.h"
#include "db/file/verify.h"
#include "db/people/people.h"
#include "tests/app/sequence/rig.h"

#include <signal.h>
#include <sys/resource.h>

typedef struct {
    Rig *rig;
    OqcDb *db;
    OqcConfig *config;
    OqcSample *sample;
    OqcInspector inspector;
} Station;

static void station_clear(Station *station)
{
    if (station->inspector.bench != station->rig->bench)
        oqc_bench_free(station->inspector.bench);
    g_clear_pointer(&station->sample, oqc_sample_unref);
    oqc_config_free(station->config);
    oqc_db_close(station->db);
    rig_free(station->rig);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Station, station_clear)

/* With the rig's profile, which a test may have changed. */
static Station open_station(Rig *rig, OqcDbMode mode)
{
    const OqcLotRequest request = {.name = "L1", .product = RIG_PRODUCT, .size = 810};
    g_autoptr(GError) error = NULL;
    Station station = {rig, oqc_db_open("station.db", mode, &error), oqc_config_new(NULL)};

    assert_no_error(error);
    if (mode == OQC_DB_PRODUCTION) {
        ck_assert(oqc_db_add_person(
            station.db, &(OqcAccount){.name = "qa", .role = OQC_ROLE_QA, .pin = "7391"}, NULL));
        ck_assert(oqc_db_add_person(station.db, &(OqcAccount){.name = "op", .pin = "2846"}, NULL));
    }
    ck_assert(oqc_catalogue_import(station.db, rig->product, "For the test", NULL));
    oqc_record_free(oqc_lot_open(station.db, &request, &error));
    assert_no_error(error);
    station.sample = oqc_sample_load(station.db, "L1", NULL);
    ck_assert(oqc_lot_check_room(station.db, station.sample, &(OqcRoomCheck){23, 55, TRUE}, NULL));
    station.inspector = (OqcInspector){station.db, rig->bench, station.config, rig->judge};
    return station;
}

static OqcVerdict *inspect(Station *station, const char *serial, const char *faults, GError **error)
{
    rig_load(station->rig, 1, faults);
    return oqc_inspector_inspect(&station->inspector, station->sample, OQC_ORDER_DRAWING, serial,
                                 error);
}

static guint count_attempts(const Station *station)
{
    g_autoptr(GPtrArray) attempts =
        oqc_db_list_attempts(station->db, oqc_sample_get_lot(station->sample)->record.id, NULL);

    return attempts->len;
}

START_TEST(only_a_pass_or_a_fail_takes_a_place_in_the_sample)
{
    g_auto(Station) station = open_station(rig_new(RIG_PRODUCT, NULL), OQC_DB_SIMULATED);
    g_autoptr(GError) error = NULL;

    oqc_sim_bench_set_plugged(station.rig->sim, OQC_BENCH_METER, FALSE);
    g_autoptr(OqcVerdict) failed = inspect(&station, "A", NULL, NULL);
    assert_outcome(failed->attempt, OQC_OUTCOME_STATION_ERROR);
    ck_assert_int_eq(failed->progress.counts.standing.units, 0);

    oqc_sim_bench_set_plugged(station.rig->sim, OQC_BENCH_METER, TRUE);
    g_autoptr(OqcVerdict) passed = inspect(&station, "A", NULL, NULL);
    g_autoptr(OqcAttempt) stored = oqc_db_get_attempt(station.db, passed->attempt->record.id, NULL);
    assert_outcome(stored, OQC_OUTCOME_PASS);
    ck_assert_int_eq(stored->position, 1);
    ck_assert_double_eq(find_reading(stored, "ibat")->value,
                        find_reading(passed->attempt, "ibat")->value);

    ck_assert_ptr_null(inspect(&station, "a", NULL, &error));
    assert_contains(error->message, "already judged");
    ck_assert_str_eq(station.rig->steps->str, "");
    ck_assert_uint_eq(count_attempts(&station), 2);
}
END_TEST

START_TEST(a_bench_that_is_not_ready_leaves_one_trace)
{
    g_auto(Station) station = open_station(rig_new(RIG_PRODUCT, NULL), OQC_DB_SIMULATED);

    oqc_sim_bench_set_plugged(station.rig->sim, OQC_BENCH_FIXTURE, FALSE);
    for (int try = 0; try < 2; try++)
        ck_assert_int_eq(oqc_inspector_check(&station.inspector, station.sample, NULL),
                         OQC_HOLD_STATION);

    g_autoptr(GPtrArray) events =
        oqc_db_list_lot_events(station.db, oqc_sample_get_lot(station.sample)->record.id, NULL);
    const OqcLotEvent *last = events->pdata[events->len - 1];
    ck_assert(events->len == 2 && last->type == OQC_EVENT_NOT_READY);
    assert_contains(last->detail, "fixture");
}
END_TEST

START_TEST(no_verdict_leaves_when_the_disk_is_full)
{
    g_auto(Station) station = open_station(rig_new(RIG_PRODUCT, NULL), OQC_DB_SIMULATED);
    g_autoptr(GError) error = NULL;
    struct rlimit usual;

    /* Check writes to a file of its own, so nothing may be asserted while the limit holds. */
    rig_load(station.rig, 1, NULL);
    signal(SIGXFSZ, SIG_IGN);
    getrlimit(RLIMIT_FSIZE, &usual);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){0, usual.rlim_max});
    const OqcVerdict *lost =
        oqc_inspector_inspect(&station.inspector, station.sample, OQC_ORDER_DRAWING, "A", &error);
    setrlimit(RLIMIT_FSIZE, &usual);

    ck_assert_ptr_null(lost);
    assert_contains(station.rig->steps->str, "power-down");
    ck_assert(g_error_matches(error, OQC_DB_ERROR, OQC_DB_ERROR_STORAGE));
    assert_contains(error->message, "no verdict");
    ck_assert_uint_eq(count_attempts(&station), 0);

    g_autoptr(OqcVerdict) again = inspect(&station, "A", NULL, NULL);
    ck_assert_int_eq(again->progress.counts.standing.units, 1);
    ck_assert(oqc_db_verify("station.db", NULL, NULL, NULL));
}
END_TEST

START_TEST(three_like_failures_in_a_row_suggest_a_check)
{
    static const char *const faults[] = {"uneven", "uneven",       "",      "uneven", "sleep-leak",
                                         "uneven", "crack+uneven", "uneven"};
    g_auto(Station) station = open_station(rig_new(RIG_PRODUCT, NULL), OQC_DB_SIMULATED);

    for (guint i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_autoptr(OqcVerdict) verdict = inspect(&station, NULL, faults[i], NULL);

        ck_assert_pstr_eq(verdict->repeated_defect,
                          i == G_N_ELEMENTS(faults) - 1 ? "uneven" : NULL);
    }
}
END_TEST

START_TEST(retest_may_be_long_and_never_counts)
{
    g_auto(Station) station = open_station(rig_new(RIG_PRODUCT, NULL), OQC_DB_SIMULATED);
    g_autoptr(OqcVerdict) first = inspect(&station, "A", "missing-line", NULL);

    ck_assert_ptr_null(oqc_inspector_retest(&station.inspector, station.sample, "B", NULL));
    station.inspector.long_retests = TRUE;
    rig_load(station.rig, 1, NULL);
    g_autoptr(OqcVerdict) second =
        oqc_inspector_retest(&station.inspector, station.sample, "A", NULL);
    assert_outcome(second->attempt, OQC_OUTCOME_PASS);
    ck_assert_uint_gt(second->attempt->n_steps, first->attempt->n_steps + 10);
    ck_assert_int_eq(second->progress.counts.standing.units, 1);
    ck_assert_int_eq(second->progress.counts.standing.classes[0].count, 1);
}
END_TEST

START_TEST(profile_that_would_harm_a_module_earns_no_verdict)
{
    Rig *rig = rig_new(RIG_PRODUCT, NULL);

    /* The module takes 4.5 V, whatever its profile claims. Only the first carrier goes higher. */
    oqc_sim_fixture_set_board(oqc_sim_bench_get_fixture(rig->sim), OQC_BOARD_FIRST_CARRIER);
    rig_set(rig, "ratings", "vbat-absolute-max", "5.5 V");
    rig_set(rig, "ratings", "vbat-max", "5 V");
    rig_set(rig, "supply pump", "vbat", "4.8 V");
    g_auto(Station) station = open_station(rig, OQC_DB_SIMULATED);
    g_autoptr(OqcVerdict) verdict = inspect(&station, NULL, NULL, NULL);
    assert_outcome(verdict->attempt, OQC_OUTCOME_STATION_ERROR);
    assert_contains(verdict->attempt->error, "absolute maximum");
}
END_TEST

/* Readiness. */

static OqcHold hold_of(const Station *station)
{
    g_autoptr(GError) error = NULL;
    const OqcHold hold = oqc_inspector_check(&station->inspector, station->sample, &error);

    ck_assert((hold == OQC_HOLD_NONE) == (error == NULL));
    return hold;
}

START_TEST(a_lot_starts_with_the_self_test)
{
    Rig *rig = rig_new(RIG_PRODUCT, NULL);
    OqcSimFixture *fixture = oqc_sim_bench_get_fixture(rig->sim);
    g_auto(Station) station = open_station(rig, OQC_DB_SIMULATED);

    oqc_sim_fixture_break_relays(fixture, 1U << OQC_SIM_OPEN_TAP_VDD);
    ck_assert_int_eq(hold_of(&station), OQC_HOLD_STATION);
    oqc_sim_fixture_break_relays(fixture, 0);
    ck_assert_int_eq(hold_of(&station), OQC_HOLD_NONE);
}
END_TEST

/* The 34401A errs by 2 µA on its lowest range, which is a quarter of 8 µA. */
START_TEST(meter_must_be_within_a_quarter_of_each_limit)
{
    Rig *rig = rig_new(RIG_PRODUCT, "34401a");

    rig_set(rig, "supply pump", "idd-sleep-max", _i == 0 ? "8.1 uA" : "7.9 uA");
    g_auto(Station) station = open_station(rig, OQC_DB_SIMULATED);
    ck_assert_int_eq(hold_of(&station), _i == 0 ? OQC_HOLD_NONE : OQC_HOLD_STATION);
}
END_TEST

static void run_reference(Station *station, OqcPurpose purpose, const char *faults)
{
    rig_load(station->rig, 1, faults);
    g_autoptr(OqcVerdict) verdict = oqc_inspector_run_reference(
        &station->inspector, &station->rig->recipe, purpose, NULL, NULL);
    ck_assert_ptr_nonnull(verdict);
}

START_TEST(station_check_holds_the_lot_until_both_units_come_out_right)
{
    Rig *rig = rig_new(RIG_PRODUCT, NULL);

    rig_set(rig, "station-check", "every", "8 h");
    g_auto(Station) station = open_station(rig, OQC_DB_SIMULATED);
    ck_assert_ptr_null(inspect(&station, NULL, NULL, NULL));

    oqc_db_set_time(station.db, g_get_real_time() - 9 * G_TIME_SPAN_HOUR);
    run_reference(&station, OQC_PURPOSE_KNOWN_GOOD, NULL);
    ck_assert_int_eq(hold_of(&station), OQC_HOLD_KNOWN_GOOD);
    oqc_db_set_time(station.db, g_get_real_time() - 7 * G_TIME_SPAN_HOUR);
    run_reference(&station, OQC_PURPOSE_KNOWN_GOOD, NULL);
    ck_assert_int_eq(hold_of(&station), OQC_HOLD_KNOWN_BAD);
    run_reference(&station, OQC_PURPOSE_KNOWN_BAD, NULL);
    ck_assert_int_eq(hold_of(&station), OQC_HOLD_KNOWN_BAD);
    run_reference(&station, OQC_PURPOSE_KNOWN_BAD, "missing-line");
    ck_assert_int_eq(hold_of(&station), OQC_HOLD_NONE);
    run_reference(&station, OQC_PURPOSE_KNOWN_GOOD, "uneven");
    ck_assert_int_eq(hold_of(&station), OQC_HOLD_KNOWN_GOOD);
    ck_assert_uint_eq(count_attempts(&station), 0);
}
END_TEST

static OqcLink *open_nothing(gpointer data, OqcBenchDevice device, GError **error)
{
    g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATION, "Nothing is plugged in.");
    return NULL;
}

START_TEST(overdue_meter_stops_the_station_until_qa_decides)
{
    static const OqcBenchOps real_ops = {.open = open_nothing};
    g_auto(Station) station = open_station(rig_new(RIG_PRODUCT, NULL), OQC_DB_PRODUCTION);
    const gint64 tomorrow = g_get_real_time() + G_TIME_SPAN_DAY;
    g_autoptr(GError) error = NULL;

    ck_assert_ptr_null(inspect(&station, NULL, NULL, &error));
    assert_contains(error->message, "never mix");

    /* Every attempt on this real bench is a station error, which is recorded like any other. */
    station.inspector.bench = oqc_bench_new(&real_ops, NULL, oqc_clock_new_real(), NULL, NULL);
    ck_assert(!oqc_bench_look(station.inspector.bench, &(OqcSocketView){0}));
    station.config->calibration_due = g_strdup("2020-01-31");
    station.config->meter_asset = g_strdup("DMM-7");
    ck_assert_int_eq(hold_of(&station), OQC_HOLD_CALIBRATION);
    ck_assert_ptr_null(inspect(&station, NULL, NULL, NULL));

    ck_assert(oqc_db_sign_in(station.db, "op", "2846", NULL));
    ck_assert(!oqc_calibration_waive(station.db, station.config, tomorrow, "Hurry", NULL));
    ck_assert(oqc_db_sign_in(station.db, "qa", "7391", NULL));
    ck_assert(!oqc_calibration_waive(station.db, station.config, 1, "Too late", NULL));
    ck_assert(oqc_calibration_waive(station.db, station.config, tomorrow, "Compared", NULL));

    g_autoptr(OqcVerdict) verdict = inspect(&station, NULL, NULL, NULL);
    g_autoptr(OqcAttempt) stored =
        oqc_db_get_attempt(station.db, verdict->attempt->record.id, NULL);
    gint64 end;
    ck_assert(oqc_date_parse("2020-02-01", &end, NULL));
    ck_assert_int_eq(stored->calibration_due, end);
    ck_assert_str_eq(stored->meter_asset, "DMM-7");

    station.config->calibration_due[3] = '1';
    ck_assert_int_eq(hold_of(&station), OQC_HOLD_CALIBRATION);
}
END_TEST

START_TEST(learnt_thresholds_pass_good_units_and_find_a_dead_line)
{
    g_auto(Station) station = open_station(rig_new(RIG_PRODUCT, NULL), OQC_DB_SIMULATED);
    g_autoptr(GPtrArray) attempts = g_ptr_array_new_with_free_func(oqc_record_free);
    Rig *rig = station.rig;

    for (guint seed = 1; seed < OQC_SIGNATURE_MIN_UNITS; seed++)
        g_ptr_array_add(attempts, rig_inspect(rig, seed, NULL));
    g_ptr_array_add(attempts, rig_inspect(rig, 1, "missing-line"));
    ck_assert_ptr_null(oqc_learning_apply(station.db, &rig->recipe, attempts, OQC_LEARN_SIGNATURE,
                                          "Too few", NULL));

    g_ptr_array_add(attempts, rig_inspect(rig, 9, NULL));
    OqcProduct *learnt =
        oqc_learning_apply(station.db, &rig->recipe, attempts, OQC_LEARN_SIGNATURE, "Enough", NULL);
    ck_assert_int_eq(learnt->revision, 1);
    ck_assert_double_gt(learnt->signature.min_lit, rig->product->signature.min_lit);
    oqc_product_unref(rig->product);
    rig->product = learnt;
    rig_set(rig, "signature", "use", "binding");
    for (guint seed = 20; seed < 30; seed++) {
        ck_assert(oqc_recipe_init(&rig->recipe, rig->product, NULL, seed % 2 ? "external" : "pump",
                                  NULL));
        g_autoptr(OqcAttempt) good = rig_inspect(rig, seed, NULL);
        g_autoptr(OqcAttempt) bad = rig_inspect(rig, seed, "missing-line");

        assert_outcome(good, OQC_OUTCOME_PASS);
        ck_assert_int_eq(find_step(bad, "signature")->result, OQC_STEP_FAILED);
    }
}
END_TEST

/* Demonstrations. */

static void note_lot(const OqcLot *lot, const OqcVerdict *last, gpointer data)
{
    const OqcLotStanding *standing = &last->progress.counts.standing;

    ck_assert_int_lt(last->attempt->record.time, g_get_real_time());
    ck_assert_int_gt(last->attempt->record.time, lot->record.time + 10 * G_TIME_SPAN_MINUTE);
    if (g_str_equal(lot->product, RIG_PRODUCT))
        g_string_append_printf(data, "%s/%s ", standing->classes[0].severity,
                               oqc_lot_state_code(standing->state));
}

START_TEST(history_has_a_bad_spell_that_tightens_inspection)
{
    g_autoptr(OqcDb) db = oqc_db_open("demo.db", OQC_DB_SIMULATED, NULL);
    g_autoptr(OqcDb) real = oqc_db_open("real.db", OQC_DB_PRODUCTION, NULL);
    g_autoptr(GString) story = g_string_new(NULL);
    g_autoptr(GError) error = NULL;

    ck_assert_uint_eq(oqc_demo_history(db, 17, note_lot, story, NULL, &error), 7);
    assert_contains(story->str, "normal/accepted normal/rejected normal/rejected tightened/");
    ck_assert(oqc_db_verify("demo.db", NULL, NULL, NULL));
    ck_assert_uint_eq(oqc_demo_history(real, 17, NULL, NULL, NULL, &error), 0);
    ck_assert(g_error_matches(error, OQC_ERROR, OQC_ERROR_STATE));
}
END_TEST

START_TEST(a_camera_needs_a_check_of_its_own_and_leaves_learning_its_signature)
{
    Rig *rig = rig_new(RIG_PRODUCT, NULL);

    rig_set(rig, "station-check", "every", "8 h");
    rig_set(rig, "camera", "use", "binding");
    g_auto(Station) station = open_station(rig, OQC_DB_SIMULATED);
    run_reference(&station, OQC_PURPOSE_KNOWN_GOOD, NULL);
    run_reference(&station, OQC_PURPOSE_KNOWN_BAD, "missing-line");
    ck_assert_int_eq(hold_of(&station), OQC_HOLD_NONE);
    oqc_sim_bench_set_camera(rig->sim, TRUE, OQC_SIM_CAMERA_SOUND);
    ck_assert_int_eq(hold_of(&station), OQC_HOLD_KNOWN_GOOD);

    rig_load(rig, 1, NULL);
    g_autoptr(OqcVerdict) verdict = oqc_inspector_run_reference(&station.inspector, &rig->recipe,
                                                                OQC_PURPOSE_LEARNING, NULL, NULL);
    ck_assert_ptr_nonnull(verdict->attempt->camera);
    ck_assert_uint_gt(verdict->attempt->n_signature, 0);
}
END_TEST

START_TEST(stressed_units_are_read_at_their_lots_own_station)
{
    g_auto(Station) station = open_station(rig_new(RIG_PRODUCT, NULL), OQC_DB_SIMULATED);
    g_autoptr(OqcDb) other = oqc_db_open("other.db", OQC_DB_SIMULATED, NULL);
    g_autoptr(GError) error = NULL;

    oqc_test_carry(station.db, other);
    station.inspector.db = other;
    OqcVerdict *verdict =
        oqc_inspector_read_stressed(&station.inspector, station.sample, "any", 1, &error);
    ck_assert_ptr_null(verdict);
    assert_contains(error->message, "belongs to station");
    oqc_verdict_free(verdict);
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("inspector");
    TCase *units = oqc_test_case(suite, "units");
    TCase *readiness = oqc_test_case(suite, "readiness");
    TCase *demo = oqc_test_case(suite, "demo");

    tcase_add_test(units, only_a_pass_or_a_fail_takes_a_place_in_the_sample);
    tcase_add_test(units, a_bench_that_is_not_ready_leaves_one_trace);
    tcase_add_test(units, no_verdict_leaves_when_the_disk_is_full);
    tcase_add_test(units, three_like_failures_in_a_row_suggest_a_check);
    tcase_add_test(units, retest_may_be_long_and_never_counts);
    tcase_add_test(units, profile_that_would_harm_a_module_earns_no_verdict);
    tcase_add_test(readiness, a_lot_starts_with_the_self_test);
    tcase_add_loop_test(readiness, meter_must_be_within_a_quarter_of_each_limit, 0, 2);
    tcase_add_test(readiness, station_check_holds_the_lot_until_both_units_come_out_right);
    tcase_add_test(readiness, overdue_meter_stops_the_station_until_qa_decides);
    tcase_add_test(readiness, learnt_thresholds_pass_good_units_and_find_a_dead_line);
    tcase_add_test(readiness, a_camera_needs_a_check_of_its_own_and_leaves_learning_its_signature);
    tcase_add_test(readiness, stressed_units_are_read_at_their_lots_own_station);
    tcase_add_test(demo, history_has_a_bad_spell_that_tightens_inspection);
    return suite;
}
