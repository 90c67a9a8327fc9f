/* Reliability tests: their order, their results, and what they do to a lot. */
#include "app/lot/attention/attention.h"
#include "app/lot/export.h"
#include "app/lot/recovery.h"
#include "app/lot/reliability/schedule.h"
#include "app/lot/reliability/steps.h"
#include "db/file/open.h"
#include "db/people/people.h"
#include "db/records/draft.h"
#include "db/records/stress.h"
#include "reports/lot/wording.h"
#include "tests/app/lot/support.h"

#include <math.h>

#define HOUR G_TIME_SPAN_HOUR
#define SERIALS(...) ((const char *const[]){__VA_ARGS__, NULL})

static OqcDb *db;
static OqcSample *lot;
static char test_id[OQC_ID_SIZE];

/* A lot of 200 has major 20, 0/1 and minor 50, 1/2. */
static void set_up(void)
{
    db = test_lots_open_db();
    lot = test_lots_open(db, (OqcLotRequest){.name = "L1", .size = 200});
}

static void tear_down(void)
{
    g_clear_pointer(&lot, oqc_sample_unref);
    g_clear_pointer(&db, oqc_db_close);
}

/* The sheet gives humidity 120 h. */
static gboolean start(const char *const *serials, int count, GError **error)
{
    g_autoptr(OqcStressTest) test =
        oqc_stress_start(db, &(OqcStressOrder){id_of(lot), "Humidity", serials, count}, error);

    if (test != NULL)
        g_strlcpy(test_id, test->start->stress.test, sizeof test_id);
    return test != NULL;
}

static OqcStressTest *now(void)
{
    OqcStressTest *test = oqc_stress_test_read(db, id_of(lot), test_id, NULL);

    ck_assert_ptr_nonnull(test);
    return test;
}

static void assert_test(OqcStressStage stage, const char *result)
{
    g_autoptr(OqcStressTest) test = now();

    ck_assert_int_eq(test->stage, stage);
    ck_assert_pstr_eq(test->result, result);
}

static OqcAttempt *make_reading(int position, const char *defects, double amps)
{
    g_autoptr(OqcStressTest) test = now();
    OqcAttempt *attempt =
        make_attempt(position, oqc_stress_test_get_unit(test, position)->serial, defects);

    attempt->purpose = test->out != NULL ? OQC_PURPOSE_AFTER_STRESS : OQC_PURPOSE_BEFORE_STRESS;
    attempt->lot = g_strdup(id_of(lot));
    attempt->stress_test = g_strdup(test_id);
    oqc_attempt_add_reading(attempt, &(OqcReading){"ibat", amps, "A", NAN, 0.032, OQC_STEP_PASSED});
    return attempt;
}

static void read_unit(int position, const char *defects, double amps)
{
    g_autoptr(OqcAttempt) attempt = make_reading(position, defects, amps);

    assert_done(oqc_stress_record(db, attempt, &error));
}

static void suspect(int position, OqcOutcome outcome, OqcSuspicionKind kind)
{
    g_autoptr(OqcAttempt) attempt = make_reading(position, NULL, 0.025);

    attempt->outcome = outcome;
    oqc_attempt_add_suspicion(attempt, &(OqcSuspicion){kind, "no-display", NULL, -1, -1});
    assert_done(oqc_stress_record(db, attempt, &error));
}

static gboolean move(OqcLotEventType type, double hours_ago, const char *reason, GError **error)
{
    const gint64 at = g_get_real_time() - (gint64)(hours_ago * HOUR);

    return oqc_stress_move(db, id_of(lot), test_id, (OqcChamberMove){type, at, reason}, error);
}

static gboolean may_read(int position, GError **error)
{
    g_autoptr(OqcStressTest) test = now();

    return oqc_stress_test_check_reading(test, position, error);
}

/* Two units, as far as their last readings. */
static void stress(const char *const *serials)
{
    assert_done(start(serials, 2, &error));
    read_unit(1, NULL, 0.025);
    read_unit(2, NULL, 0.020);
    assert_done(move(OQC_EVENT_CHAMBER_IN, 123, NULL, &error));
    assert_done(move(OQC_EVENT_CHAMBER_OUT, 2.5, NULL, &error));
}

static char *cited(const char *lot_id)
{
    g_autoptr(OqcReport) report = oqc_export_read_report(db, lot_id, NULL);

    return oqc_wording_reliability(report);
}

static void assert_cites(const char *lot_id, const char *words)
{
    g_autofree char *text = cited(lot_id);

    assert_contains(text, words);
}

static guint count_attention(OqcAttentionKind kind)
{
    g_autoptr(OqcConfig) config = oqc_config_load(NULL, NULL);
    g_autoptr(GPtrArray) items = oqc_attention_list(db, config, NULL);
    guint count = 0;

    for (guint i = 0; i < items->len; i++)
        count += ((const OqcAttention *)items->pdata[i])->kind == kind;
    return count;
}

START_TEST(each_step_waits_for_the_one_before)
{
    test_lots_finish(db, lot);
    assert_cites(id_of(lot), "No test of this product");
    assert_done(start(SERIALS("A1", "A2"), 0, &error));
    assert_refused(start(NULL, 1, &error), "already running");
    assert_cites(id_of(lot), "Under way");
    become_operator(db);
    read_unit(1, NULL, 0.025);
    assert_refused(may_read(1, &error), "read already");
    assert_refused(move(OQC_EVENT_CHAMBER_IN, 0, NULL, &error), "Units left: 1");
    read_unit(2, NULL, 0.020);
    ck_assert_uint_eq(count_attention(OQC_ATTENTION_STRESS_WAITING), 1);
    assert_refused(move(OQC_EVENT_CHAMBER_OUT, 0, "x", &error), "not that far");
    assert_refused(move(OQC_EVENT_CHAMBER_IN, -1, NULL, &error), "still to come");
    assert_done(move(OQC_EVENT_CHAMBER_IN, 119.9, NULL, &error));
    assert_test(OQC_STRESS_IN_CHAMBER, NULL);
    ck_assert_uint_eq(count_attention(OQC_ATTENTION_STRESS_WAITING), 0);
    assert_refused(may_read(1, &error), "stay in the chamber");
    assert_refused(move(OQC_EVENT_CHAMBER_OUT, 0, " ", &error), "cut short");
    assert_refused(move(OQC_EVENT_CHAMBER_IN, 123, "Wrong day", &error), "QA can correct");
    become_qa(db);
    assert_done(move(OQC_EVENT_CHAMBER_IN, 123, "Wrong day", &error));
    assert_done(move(OQC_EVENT_CHAMBER_OUT, 1.9, NULL, &error));
    assert_refused(may_read(1, &error), "rest at room temperature");
    assert_done(move(OQC_EVENT_CHAMBER_OUT, 2.1, "The log says so", &error));
    assert_done(may_read(1, &error));
    read_unit(1, NULL, 0.026);
    assert_refused(move(OQC_EVENT_CHAMBER_OUT, 2.5, "Later", &error), "times stand");
    assert_test(OQC_STRESS_LAST_READINGS, NULL);
    read_unit(2, NULL, 0.019);
    assert_test(OQC_STRESS_ENDED, "passed");

    const OqcProgress progress = progress_of(db, lot);
    ck_assert_int_eq(progress.counts.standing.state, OQC_LOT_ACCEPTED);
    ck_assert_int_eq(progress.counts.standing.units, 50);
    ck_assert_int_eq(progress.counts.released, 198);

    g_autofree char *later = test_lots_add(db, "L2", 8, NULL);
    assert_cites(later, "Heat and humidity · Passed · Lot L1");
}

START_TEST(the_report_has_the_drift)
{
    stress(SERIALS("=A1", "A2"));
    assert_done(move(OQC_EVENT_CHAMBER_IN, 130, "A slip", &error));
    read_unit(1, NULL, 0.026);
    read_unit(2, "missing-line", 0.019);

    g_auto(GStrv) paths = oqc_export_reliability(db, id_of(lot), "out", NULL);
    g_autofree char *csv = oqc_test_read_file(paths[0]);
    g_autofree char *text = NULL;

    assert_contains(csv, ",1,'=A1,pass,pass,,");
    assert_contains(csv, ",ibat,A,,0.032,0.025,0.026,0.001,4,");
    assert_contains(csv, ",2,A2,pass,fail,missing-line,");
    assert_contains(csv, ",0.02,0.019,-0.001,-5,");
    ck_assert(g_spawn_command_line_sync("pdftotext -layout out/L1-reliability.pdf -", &text, NULL,
                                        NULL, NULL));
    assert_contains(text, "Heat and humidity · Failed");
    assert_contains(text, "(+4.0");
    assert_contains(text, "Into the chamber: corrected from");
    assert_contains(text, "After: Fail · Missing line");
    assert_contains(text, "SIMULATED");
}

START_TEST(a_test_cut_short_or_read_too_soon_is_no_pass)
{
    assert_done(start(NULL, 1, &error));
    read_unit(1, NULL, 0.025);
    assert_done(move(OQC_EVENT_CHAMBER_IN, _i == 0 ? 122.9 : 123, NULL, &error));
    assert_done(move(OQC_EVENT_CHAMBER_OUT, _i == 0 ? 3 : 1.9, "Power cut", &error));
    read_unit(1, NULL, 0.025);
    assert_test(OQC_STRESS_ENDED, _i == 0 ? "cut-short" : "read-too-soon");
    assert_cites(id_of(lot), "no pass");
}

START_TEST(a_failure_holds_a_lot_that_was_released)
{
    test_lots_finish(db, lot);
    assert_done(oqc_lot_hold(db, id_of(lot), "A complaint", &error));
    assert_done(oqc_lot_release(db, id_of(lot), "Unfounded", &error));

    g_autoptr(OqcLotRecords) before = oqc_db_get_lot_records(db, id_of(lot), NULL);
    stress(NULL);

    g_autoptr(OqcLotRecords) after = oqc_db_get_lot_records(db, id_of(lot), NULL);
    gboolean superseded = FALSE;
    guint later = 0;

    assert_done(oqc_lot_records_check_hash(after, before->hash, &later, &superseded, &error));
    ck_assert(superseded);
    become_operator(db);
    if (_i == 0)
        read_unit(2, "dark-spot", 0.020);
    else
        suspect(2, OQC_OUTCOME_PASS, OQC_SUSPICION_OVERRULED);
    ck_assert_int_eq(state_of(db, lot), OQC_LOT_HELD);
    ck_assert_int_eq(progress_of(db, lot).counts.released, 0);
    ck_assert_uint_eq(count_attention(OQC_ATTENTION_STRESS_FAILED), 1);
    assert_refused(oqc_stress_abandon(db, id_of(lot), test_id, "No", &error), "QA");
    become_qa(db);
    assert_done(oqc_stress_abandon(db, id_of(lot), test_id, "Enough", &error));
    assert_test(OQC_STRESS_ENDED, _i == 0 ? "failed" : "in-doubt");
    assert_done(oqc_lot_release(db, id_of(lot), "The customer agrees", &error));
    ck_assert_int_eq(progress_of(db, lot).counts.released, 198);
    ck_assert_int_eq(progress_of(db, lot).counts.doubts, 2);

    g_autoptr(OqcSample) first = g_steal_pointer(&lot);
    lot = test_lots_open(db, (OqcLotRequest){.name = "L2", .size = 200});
    stress(NULL);
    read_unit(1, NULL, 0.025);
    read_unit(2, NULL, 0.025);
    assert_cites(id_of(first), "Passed · Lot L2");
    assert_cites(id_of(first), _i == 0 ? "Failed · Lot L1" : "no pass · Lot L1");
}

START_TEST(a_failure_holds_a_lot_that_is_decided_later)
{
    stress(NULL);
    read_unit(1, "uneven", 0.025);
    ck_assert_int_eq(progress_of(db, lot).counts.standing.units, 0);
    assert_refused(oqc_lot_cancel(db, id_of(lot), "Start again", &error), "reliability test");
    test_lots_finish(db, lot);
    ck_assert_int_eq(state_of(db, lot), OQC_LOT_HELD);
}

START_TEST(bad_seating_is_nothing_unless_it_is_left_open)
{
    test_lots_finish(db, lot);
    stress(NULL);
    suspect(1, OQC_OUTCOME_ABORTED, OQC_SUSPICION_UNPROVEN);
    read_unit(1, NULL, 0.025);
    suspect(2, OQC_OUTCOME_ABORTED, OQC_SUSPICION_UNPROVEN);
    ck_assert_int_eq(state_of(db, lot), OQC_LOT_ACCEPTED);
    assert_done(oqc_stress_abandon(db, id_of(lot), test_id, "It is lost", &error));
    ck_assert_int_eq(state_of(db, lot), OQC_LOT_HELD);
    ck_assert_int_eq(progress_of(db, lot).counts.doubts, 1);
}

START_TEST(a_failure_outlasts_a_killed_program)
{
    test_lots_finish(db, lot);
    stress(NULL);

    g_autoptr(OqcAttempt) attempt = make_reading(1, "missing-line", 0.025);
    OqcDraft *draft = oqc_draft_new(db);

    assert_done(oqc_draft_save(draft, attempt, &error));
    oqc_draft_free(draft);
    assert_done(oqc_lots_recover(db, &error));
    assert_test(OQC_STRESS_LAST_READINGS, "failed");
    ck_assert_int_eq(state_of(db, lot), OQC_LOT_HELD);
}

/* Minor has room for one doubt, and major for none. */
START_TEST(a_unit_that_was_bad_before_is_a_doubt_of_its_class)
{
    test_lots_finish(db, lot);
    assert_done(start(NULL, 2, &error));
    read_unit(1, _i == 0 ? "crack" : "crack+missing-line", 0.025);
    ck_assert_int_eq(state_of(db, lot), _i == 0 ? OQC_LOT_ACCEPTED : OQC_LOT_HELD);
    ck_assert_int_eq(progress_of(db, lot).counts.doubts, 1);
    ck_assert_int_eq(progress_of(db, lot).counts.pulled, 2);
    ck_assert_uint_eq(count_attention(OQC_ATTENTION_DOUBTED), _i == 0);
    read_unit(2, NULL, 0.025);
    assert_done(move(OQC_EVENT_CHAMBER_IN, 123, NULL, &error));
    assert_done(move(OQC_EVENT_CHAMBER_OUT, 2.5, NULL, &error));
    assert_refused(may_read(1, &error), "read already");
    read_unit(2, NULL, 0.025);
    assert_cites(id_of(lot), "Passed · Lot L1");
    assert_cites(id_of(lot), "1 unit ·");
}

START_TEST(stressed_units_count_in_no_sample)
{
    g_autoptr(OqcSample) other = test_lots_open(db, (OqcLotRequest){.name = "L2", .size = 200});
    g_auto(OqcSerialCheck) check = {0};

    g_free(test_lots_judge(db, lot, NULL));
    assert_refused(start(SERIALS("A1", "sn0001"), 0, &error), "unit 1 of the sample");
    assert_refused(start(SERIALS("A1", "a1"), 0, &error), "twice");
    assert_refused(start(NULL, 0, &error), "from 1 to 100");
    become_operator(db);
    assert_refused(start(NULL, 1, &error), "QA");
    become_qa(db);
    assert_done(start(NULL, 100, &error));
    assert_done(oqc_stress_abandon(db, id_of(lot), test_id, "Too many", &error));
    assert_refused(start(NULL, 51, &error), "can spare 50");
    assert_done(start(SERIALS("A1"), 0, &error));
    assert_done(oqc_sample_check_serial(other, db, "ａ1", &check, &error));
    ck_assert_int_eq(check.use, OQC_SERIAL_JUDGED);
    assert_contains(check.message, "never ships");
    assert_done(oqc_stress_abandon(db, id_of(lot), test_id, "Wrong chamber", &error));
    assert_refused(start(SERIALS("A1"), 0, &error), "never ships");
    test_lots_finish(db, lot);
    ck_assert_int_eq(progress_of(db, lot).counts.released, 99);
    assert_cites(id_of(lot), "No test of this product");

    assert_done(oqc_export_lots(db, NULL, "lots.csv", &(guint){0}, &error));
    g_autofree char *csv = oqc_test_read_file("lots.csv");
    assert_contains(csv, ",99,0");
}

START_TEST(a_failure_follows_the_lot_wherever_it_went)
{
    g_free(test_lots_judge(db, lot, "uneven"));
    test_lots_finish(db, lot);
    stress(NULL);
    assert_done(oqc_lot_dispose(db, id_of(lot),
                                _i == 0 ? OQC_DISPOSITION_CONCESSION : OQC_DISPOSITION_RESUBMIT,
                                "C-1", "Agreed", &error));

    g_autoptr(OqcSample) shipping =
        _i == 0 ? oqc_sample_ref(lot)
                : test_lots_open(db, (OqcLotRequest){.name = "L1-R", .resubmits = "L1"});

    test_lots_finish(db, shipping);
    ck_assert_int_eq(progress_of(db, shipping).counts.released, _i == 0 ? 197 : 198);
    read_unit(1, "uneven", 0.025);
    ck_assert_int_eq(progress_of(db, shipping).counts.released, 0);
    ck_assert_int_eq(state_of(db, shipping), _i == 0 ? OQC_LOT_REJECTED : OQC_LOT_HELD);
}

static void add_lots(int first, int last)
{
    for (int i = first; i <= last; i++) {
        g_autofree char *name = g_strdup_printf("M%d", i);

        g_free(test_lots_add(db, name, 2, NULL));
    }
}

START_TEST(a_test_falls_due_and_only_a_pass_meets_that)
{
    const OqcStressInterval every = {.days = _i == 0 ? 90 : 0, .lots = 2};

    assert_refused(oqc_stress_require(db, TEST_PRODUCT, "salt", every, "Contract", &error),
                   "thermal-shock");
    assert_done(oqc_stress_require(db, TEST_PRODUCT, _i == 0 ? NULL : "humidity", every, "Contract",
                                   &error));
    add_lots(1, 1);
    ck_assert_uint_eq(count_attention(OQC_ATTENTION_STRESS_DUE), _i == 0);
    add_lots(2, 2);
    ck_assert_uint_eq(count_attention(OQC_ATTENTION_STRESS_DUE), 1);
    stress(NULL);
    ck_assert_uint_eq(count_attention(OQC_ATTENTION_STRESS_DUE), 0);
    assert_done(oqc_stress_abandon(db, id_of(lot), test_id, "The chamber broke", &error));
    ck_assert_uint_eq(count_attention(OQC_ATTENTION_STRESS_DUE), 1);
    stress(NULL);
    read_unit(1, NULL, 0.025);
    read_unit(2, NULL, 0.025);
    add_lots(3, 3);
    ck_assert_uint_eq(count_attention(OQC_ATTENTION_STRESS_DUE), 0);
    add_lots(4, 4);
    ck_assert_uint_eq(count_attention(OQC_ATTENTION_STRESS_DUE), 1);
}

START_TEST(real_units_cannot_go_in_before_they_were_read)
{
    tear_down();
    db = oqc_db_open("real.db", OQC_DB_PRODUCTION, NULL);
    assert_done(oqc_db_add_person(db, &(OqcAccount){"qa", OQC_ROLE_QA, .pin = "2468"}, &error));
    assert_done(oqc_db_sign_in(db, "qa", "2468", &error));
    lot = test_lots_open(db, (OqcLotRequest){.name = "L1", .size = 200});
    assert_done(start(NULL, 1, &error));
    read_unit(1, NULL, 0.025);
    assert_refused(move(OQC_EVENT_CHAMBER_IN, 123, "Really", &error), "were being read");
    assert_done(move(OQC_EVENT_CHAMBER_IN, 0, NULL, &error));
}

START_TEST(times_are_read_as_people_write_them)
{
    g_autoptr(GDateTime) expected = g_date_time_new_local(2026, 3, 1, 14, 5, 0);
    gint64 time = 0;

    assert_done(oqc_stress_parse_time(" 2026-03-01 14：05", &time, &error));
    ck_assert_int_eq(time, g_date_time_to_unix(expected) * G_USEC_PER_SEC);
    assert_done(oqc_stress_parse_time("2 h ago", &time, &error));
    ck_assert_int_eq((g_get_real_time() - time) / HOUR, 2);
    for (const char *const *bad = SERIALS("", "14:05", "2026-02-30 10:00", "-2 h ago", "\xFF");
         *bad; bad++)
        assert_refused(oqc_stress_parse_time(*bad, &time, &error), "is no time");
}

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("reliability");
    TCase *tcase = oqc_test_case(suite, "tests");

    tcase_add_checked_fixture(tcase, set_up, tear_down);
    tcase_add_test(tcase, each_step_waits_for_the_one_before);
    tcase_add_test(tcase, the_report_has_the_drift);
    tcase_add_loop_test(tcase, a_test_cut_short_or_read_too_soon_is_no_pass, 0, 2);
    tcase_add_loop_test(tcase, a_failure_holds_a_lot_that_was_released, 0, 2);
    tcase_add_test(tcase, a_failure_holds_a_lot_that_is_decided_later);
    tcase_add_test(tcase, bad_seating_is_nothing_unless_it_is_left_open);
    tcase_add_test(tcase, a_failure_outlasts_a_killed_program);
    tcase_add_loop_test(tcase, a_unit_that_was_bad_before_is_a_doubt_of_its_class, 0, 2);
    tcase_add_test(tcase, stressed_units_count_in_no_sample);
    tcase_add_loop_test(tcase, a_failure_follows_the_lot_wherever_it_went, 0, 2);
    tcase_add_loop_test(tcase, a_test_falls_due_and_only_a_pass_meets_that, 0, 2);
    tcase_add_test(tcase, real_units_cannot_go_in_before_they_were_read);
    tcase_add_test(tcase, times_are_read_as_people_write_them);
    return suite;
}
