/* Each step of each SQL statement in each act fails in turn. The act must say so and record
 * nothing: a read that failed is never taken for "no doubts", "no history" or "allowed". */
#include "app/lot/correction.h"
#include "app/lot/mistake.h"
#include "app/lot/pending.h"
#include "app/lot/recovery.h"
#include "app/lot/reliability/steps.h"
#include "db/people/people.h"
#include "db/records/draft.h"
#include "db/records/exchange.h"
#include "db/records/station.h"
#include "tests/app/lot/support.h"

#include <dlfcn.h>
#include <sqlite3.h>

static OqcDb *db;
static OqcSample *lot;
static int countdown;
static const char *struck; /* the statement that failed; interned */

/* Takes the place of SQLite's own. Undoing is spared, since nothing could make up for it. */
int sqlite3_step(sqlite3_stmt *statement)
{
    static int (*step)(sqlite3_stmt *);

    if (step == NULL)
        step = dlsym(RTLD_NEXT, "sqlite3_step");
    if (countdown == 0 || g_str_has_prefix(sqlite3_sql(statement), "ROLLBACK") || --countdown > 0)
        return step(statement);
    struck = g_intern_string(sqlite3_sql(statement));
    return SQLITE_IOERR;
}

static gint64 last_key(void)
{
    gint64 key = 0;

    assert_done(oqc_db_get_last_key(db, &key, &error));
    return key;
}

/* Returns whether the act ran to its end without meeting the fault. */
static gboolean check_act(const char *act, gboolean done, const GError *error, gint64 key)
{
    countdown = 0;
    if (struck == NULL) {
        assert_no_error(error);
        ck_assert_msg(done, "%s", act);
        return TRUE;
    }
    ck_assert_msg(!done, "%s went on after this failed: %.300s", act, struck);
    ck_assert_msg(error != NULL && oqc_db_error_is_fault(error), "%s said \"%s\" after: %.300s",
                  act, error != NULL ? error->message : "", struck);
    ck_assert_msg(last_key() == key, "%s left records after: %.300s", act, struck);
    return FALSE;
}

/* `act` passes `&error` on. In the end it has been done once. */
#define fail_each_step(act)                                                                        \
    for (gint64 step = 1, key = last_key(), ended = FALSE; !ended; step++) {                       \
        g_autoptr(GError) error = NULL;                                                            \
                                                                                                   \
        countdown = (int)step;                                                                     \
        struck = NULL;                                                                             \
        const gboolean done = (act);                                                               \
        ended = check_act(#act, done, error, key);                                                 \
        ck_assert(step > 1 || !ended);                                                             \
    }

static void set_up(void)
{
    db = test_lots_open_db();
}

static void tear_down(void)
{
    g_clear_pointer(&lot, oqc_sample_unref);
    g_clear_pointer(&db, oqc_db_close);
}

static gboolean load(const char *name, GError **error)
{
    g_clear_pointer(&lot, oqc_sample_unref);
    lot = oqc_sample_load(db, name, error);
    return lot != NULL;
}

static gboolean open_lot(OqcLotRequest request, GError **error)
{
    request.product = TEST_PRODUCT;
    request.confirmed = TRUE;
    g_autoptr(OqcLot) opened = oqc_lot_open(db, &request, error);

    return opened != NULL;
}

/* A lot so small that each class takes all of it, and accepts on none. */
static void begin(const char *name)
{
    assert_done(open_lot((OqcLotRequest){.name = name, .size = 2}, &error) && load(name, &error));
}

static OqcAttempt *attempt_at(guint index)
{
    g_autoptr(GPtrArray) attempts = oqc_db_list_attempts(db, id_of(lot), NULL);

    return oqc_db_get_attempt(db, ((OqcRecord *)attempts->pdata[index])->id, NULL);
}

START_TEST(a_lot_is_opened_judged_and_accepted)
{
    OqcPick pick;

    fail_each_step(open_lot((OqcLotRequest){.name = "L1", .size = 2, .customer = "Acme"}, &error));
    fail_each_step(load("L1", &error));
    fail_each_step(oqc_lot_check_room(db, lot, &(OqcRoomCheck){23, 55, TRUE}, &error));
    fail_each_step(oqc_sample_next_pick(lot, db, OQC_ORDER_DRAWING, &pick, &error));
    fail_each_step(judge(db, lot, 1, "S1", NULL, &error));
    fail_each_step(judge(db, lot, 2, "S2", NULL, &error));
    ck_assert_int_eq(state_of(db, lot), OQC_LOT_ACCEPTED);

    g_auto(OqcSerialCheck) check = {0};
    begin("L2");
    fail_each_step(
        (oqc_serial_check_clear(&check), oqc_sample_check_serial(lot, db, "S1", &check, &error)));
    ck_assert_int_eq(check.use, OQC_SERIAL_ELSEWHERE);
}
END_TEST

START_TEST(a_lot_is_held_released_and_rejected)
{
    begin("L1");
    pass_up_to(db, lot, 2);
    g_autoptr(OqcAttempt) pass = attempt_at(0);

    fail_each_step(oqc_lot_own_up(db, lot, pass, "It had a scratch", NULL, &error));
    ck_assert_int_eq(state_of(db, lot), OQC_LOT_HELD);
    fail_each_step(oqc_lot_release(db, id_of(lot), "Looked again", &error));
    assert_done(oqc_lot_hold(db, id_of(lot), "A complaint", &error));
    fail_each_step(oqc_lot_reject(db, id_of(lot), "It was true", &error));
    ck_assert_int_eq(state_of(db, lot), OQC_LOT_REJECTED);
}
END_TEST

START_TEST(a_rejected_lot_is_sorted)
{
    begin("L1");
    fail_each_step(judge(db, lot, 1, "S1", "missing-line", &error));
    assert_done(oqc_lot_stop(db, id_of(lot), "No use going on", &error));
    fail_each_step(oqc_lot_dispose(db, id_of(lot), OQC_DISPOSITION_SORT, NULL, "Sort it", &error));
    fail_each_step(open_lot((OqcLotRequest){"L2", .resubmits = "L1", .sort = TRUE}, &error));
    assert_done(load("L2", &error));
    fail_each_step(judge(db, lot, 1, "S1", NULL, &error));
    ck_assert_int_eq(progress_of(db, lot).counts.doubts, 1);
}
END_TEST

START_TEST(a_result_is_voided_and_a_lot_corrected)
{
    const OqcLotCorrection correction = {3, .reason = "Miscounted", .confirmed = TRUE};

    begin("L1");
    pass_up_to(db, lot, 2);
    g_autoptr(OqcAttempt) pass = attempt_at(0);

    fail_each_step(oqc_lot_void(db, pass->record.id, "The wrong unit", &error));
    fail_each_step(oqc_lot_correct(db, id_of(lot), &correction, &error));
    /* The unit that was in the fixture meanwhile. */
    fail_each_step(judge(db, lot, 1, "S1", "missing-line", &error));
    assert_done(load("L1", &error));
    ck_assert_int_eq(progress_of(db, lot).counts.standing.failed, 1);
}
END_TEST

static gboolean save_draft(const OqcAttempt *attempt, GError **error)
{
    g_autoptr(OqcDraft) draft = oqc_draft_new(db);

    return oqc_draft_save(draft, attempt, error);
}

START_TEST(a_killed_attempt_is_recovered)
{
    g_autoptr(OqcAttempt) attempt = make_attempt(1, "S1", "missing-line");

    begin("L1");
    attempt->lot = g_strdup(id_of(lot));
    oqc_attempt_add_reading(attempt, &(OqcReading){"ibat", 0.025, "A", 0, 0.032, OQC_STEP_PASSED});
    become_operator(db);
    fail_each_step(save_draft(attempt, &error));
    become_qa(db);
    /* The attempt is a transaction of its own, after which recovery looks further. */
    for (int step = 1; progress_of(db, lot).counts.standing.failed == 0; step++) {
        g_autoptr(GError) error = NULL;

        countdown = step;
        ck_assert(!oqc_lots_recover(db, &error));
        ck_assert(oqc_db_error_is_fault(error));
    }
    fail_each_step(oqc_lots_recover(db, &error));
    ck_assert_int_eq(progress_of(db, lot).counts.standing.units, 1);

    g_autoptr(OqcAttempt) recorded = attempt_at(0);
    ck_assert_pstr_eq(recorded->record.actor, "operator");
    ck_assert_double_eq(recorded->readings[0].value, 0.025);
}
END_TEST

static gboolean list_since(gint64 key, GPtrArray **records, GError **error)
{
    *records = oqc_db_list_records(db, key, TRUE, G_MAXUINT, error);
    return *records != NULL;
}

START_TEST(the_results_of_a_copy_come_back)
{
    g_autoptr(GPtrArray) records = NULL;

    begin("L1");
    const gint64 copied_at = last_key();
    OqcTransaction *other_copy = oqc_db_begin(db, NULL);

    assert_done(judge(db, lot, 1, "S1", "missing-line", &error));
    fail_each_step(list_since(copied_at, &records, &error));
    oqc_transaction_free(other_copy);
    fail_each_step(oqc_db_renew_station(db, "It was copied", &error));
    pass_up_to(db, lot, 2);
    for (guint i = 0; i < records->len; i++)
        fail_each_step(oqc_db_import_record(db, records->pdata[i], NULL, &error));
    fail_each_step(oqc_lots_recover(db, &error));
    ck_assert_int_ne(state_of(db, lot), OQC_LOT_ACCEPTED);
}
END_TEST

START_TEST(plans_and_people_are_changed)
{
    const OqcPlanChange plan = {TEST_PRODUCT, "Acme",
                                "[class major]\naql = 1.0\ndefects = others\n", NULL, "Agreed"};
    const OqcSwitchRequest pin = {OQC_SWITCH_PIN, TEST_PRODUCT,           "Acme",
                                  NULL,           OQC_SEVERITY_TIGHTENED, "A complaint"};
    OqcAccount account = {"ann", OQC_ROLE_OPERATOR, .pin = "2846", .reason = "New"};

    fail_each_step(oqc_plan_in_force_revise(db, &plan, &error));
    fail_each_step(oqc_plan_in_force_switch(db, &pin, &error));
    fail_each_step(oqc_db_add_person(db, &account, &error));
    account = (OqcAccount){"ann", OQC_ROLE_QA, .reason = "Promoted"};
    fail_each_step(oqc_db_change_person(db, &account, &error));
    fail_each_step(oqc_db_sign_in(db, "ann", "2846", &error));
    fail_each_step(oqc_db_require_role(db, OQC_ROLE_QA, &error));
}
END_TEST

static gboolean start_stress(char **test_id, GError **error)
{
    g_autoptr(OqcStressTest) test =
        oqc_stress_start(db, &(OqcStressOrder){id_of(lot), "Humidity", NULL, 1}, error);

    *test_id = test != NULL ? g_strdup(test->start->stress.test) : NULL;
    return test != NULL;
}

static gboolean read_stressed(const char *test_id, OqcPurpose purpose, const char *defects,
                              GError **error)
{
    g_autoptr(OqcAttempt) attempt = make_attempt(1, NULL, defects);

    attempt->purpose = purpose;
    attempt->lot = g_strdup(id_of(lot));
    attempt->stress_test = g_strdup(test_id);
    return oqc_stress_record(db, attempt, error);
}

START_TEST(a_reliability_test_fails)
{
    const OqcChamberMove in = {OQC_EVENT_CHAMBER_IN}, out = {OQC_EVENT_CHAMBER_OUT, 0, "Cut short"};
    g_autofree char *test = NULL;

    begin("L1");
    pass_up_to(db, lot, 2);
    fail_each_step(start_stress(&test, &error));
    assert_done(read_stressed(test, OQC_PURPOSE_BEFORE_STRESS, NULL, &error));
    assert_done(oqc_stress_move(db, id_of(lot), test, in, &error));
    assert_done(oqc_stress_move(db, id_of(lot), test, out, &error));
    fail_each_step(read_stressed(test, OQC_PURPOSE_AFTER_STRESS, "missing-line", &error));
    ck_assert_int_eq(state_of(db, lot), OQC_LOT_HELD);
}
END_TEST

START_TEST(an_export_names_a_lot_that_is_open)
{
    OqcPendingImport counts;

    begin("L1");
    oqc_test_write_file("erp.csv", "Batch,Part No,Qty\nL1," TEST_PRODUCT ",2\n");
    g_autoptr(OqcImport) rows = oqc_import_read(db, "erp.csv", &(OqcImportChoices){0}, NULL);

    fail_each_step(oqc_pending_import(db, rows, &counts, &error));
    ck_assert_uint_eq(counts.opened, 1);
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("lot-storage-faults");
    TCase *tcase = oqc_test_case(suite, "acts");

    tcase_add_checked_fixture(tcase, set_up, tear_down);
    tcase_add_test(tcase, a_lot_is_opened_judged_and_accepted);
    tcase_add_test(tcase, a_lot_is_held_released_and_rejected);
    tcase_add_test(tcase, a_rejected_lot_is_sorted);
    tcase_add_test(tcase, a_result_is_voided_and_a_lot_corrected);
    tcase_add_test(tcase, a_killed_attempt_is_recovered);
    tcase_add_test(tcase, the_results_of_a_copy_come_back);
    tcase_add_test(tcase, plans_and_people_are_changed);
    tcase_add_test(tcase, a_reliability_test_fails);
    tcase_add_test(tcase, an_export_names_a_lot_that_is_open);
    return suite;
}
