/* What goes into the database comes out again, in order, and only what the rules allow goes in. */
#include <math.h>

#include "db/queries/audit.h"
#include "db/queries/lot-records.h"
#include "db/queries/trends.h"
#include "db/records/act.h"
#include "db/records/pending.h"
#include "tests/db/shelf.h"

#define NOON (1750000000 * G_TIME_SPAN_SECOND)

static OqcDb *db;
static const char *lot;

static void set_up(void)
{
    db = shelf_open("db", OQC_DB_SIMULATED);
    lot = shelf_add_lot(db, (OqcLot){.name = "L1"});
}

static void tear_down(void)
{
    oqc_db_close(db);
    shelf_verify("db");
}

static void assert_lots(OqcLotFilter filter, const char *expected)
{
    g_autoptr(GPtrArray) lots = NULL;
    g_autoptr(GString) names = g_string_new(NULL);

    assert_done(lots = oqc_db_list_lots(db, &filter, &error));
    for (guint i = 0; i < lots->len; i++)
        g_string_append_printf(names, "%s ", ((OqcLotSummary *)lots->pdata[i])->lot->name);
    ck_assert_str_eq(g_strchomp(names->str), expected);
}

START_TEST(an_attempt_comes_back_as_it_went_in)
{
    g_autoptr(OqcAttempt) attempt = shelf_make_attempt(lot, 7, "007", OQC_OUTCOME_FAIL);
    g_autoptr(OqcAttempt) back = NULL;

    oqc_attempt_add_reading(attempt, &(OqcReading){"icc", INFINITY, "A", -0.0, 0.1 + 0.2});
    assert_done(oqc_db_add_attempt(db, attempt, &error));
    assert_done(back = oqc_db_get_attempt(db, attempt->record.id, &error));
    ck_assert_str_eq(back->serial, "007");
    ck_assert_str_eq(back->record.actor, "simulator");
    ck_assert(back->counted);
    ck_assert_int_eq(back->steps[1].result, OQC_STEP_NOT_CHECKED);
    ck_assert_double_eq(back->readings[0].value, 7 * 1e-6);
    ck_assert_double_nan(back->readings[2].value);
    ck_assert_double_eq(back->readings[2].max, 0.1 + 0.2);
    ck_assert_uint_eq(back->n_signature, 1);
    ck_assert_int_eq(back->defects[0].row, 3);
    ck_assert_int_eq(back->defects[0].column, -1);
}
END_TEST

START_TEST(a_pass_with_evidence_against_it_is_refused)
{
    g_autoptr(OqcAttempt) attempt = shelf_make_attempt(lot, 1, NULL, OQC_OUTCOME_PASS);

    if (_i == 0)
        oqc_attempt_add_defect(attempt, &(OqcDefect){.code = "x"});
    else if (_i == 1)
        oqc_attempt_add_step(attempt, &(OqcStep){"x", OQC_STEP_FAILED});
    else if (_i == 2)
        oqc_attempt_add_reading(attempt, &(OqcReading){"x", 2, "A", 0, 1, OQC_STEP_FAILED});
    else
        oqc_attempt_add_reading(attempt, &(OqcReading){"x", NAN, "A", 0, 1, OQC_STEP_PASSED});
    assert_refused(oqc_db_add_attempt(db, attempt, &error), OQC_DB_ERROR_INPUT, "x against it");
}
END_TEST

START_TEST(the_first_verdict_counts_until_it_is_voided)
{
    g_autoptr(OqcAttempt) same_place = shelf_make_attempt(lot, 1, "B", OQC_OUTCOME_PASS);
    g_autoptr(OqcAttempt) same_serial = shelf_make_attempt(lot, 2, "A", OQC_OUTCOME_PASS);

    shelf_add_attempt(db, lot, 1, "A", OQC_OUTCOME_STATION_ERROR);
    shelf_add_attempt(db, lot, 1, "A", OQC_OUTCOME_ABORTED);
    const char *first = shelf_add_attempt(db, lot, 1, "A", OQC_OUTCOME_FAIL);
    assert_refused(oqc_db_add_attempt(db, same_place, &error), OQC_DB_ERROR_EXISTS, "Unit 1");
    assert_refused(oqc_db_add_attempt(db, same_serial, &error), OQC_DB_ERROR_EXISTS, "Serial A");
    same_serial->retest = TRUE;
    assert_done(oqc_db_add_attempt(db, same_serial, &error));
    ck_assert_str_eq(shelf_sql("db", "SELECT units, failed FROM v_lots"), "1|1");

    assert_refused(oqc_db_void_attempt(db, first, " \u3000", &error), OQC_DB_ERROR_INPUT, "reason");
    assert_done(oqc_db_void_attempt(db, first, "bent pin", &error));
    assert_refused(oqc_db_void_attempt(db, first, "again", &error), OQC_DB_ERROR_EXISTS, "void");
    assert_done(oqc_db_add_attempt(db, same_place, &error));

    g_autoptr(GPtrArray) failures = oqc_db_list_failures(db, lot, NULL);
    g_autoptr(GArray) positions = oqc_db_list_positions(db, lot, NULL);
    g_autoptr(GPtrArray) found = oqc_db_find_serial(db, "a", NULL, NULL);
    ck_assert_uint_eq(failures->len, 0);
    ck_assert_uint_eq(positions->len, 1);
    ck_assert_uint_eq(found->len, 4);
    ck_assert_str_eq(((OqcAttempt *)found->pdata[2])->voided->reason, "bent pin");
}
END_TEST

START_TEST(a_clock_set_backwards_reorders_nothing)
{
    const char *second = NULL;

    for (int i = 1; i <= 5; i++) {
        oqc_db_set_time(db, NOON - i * G_TIME_SPAN_HOUR);
        shelf_add_attempt(db, lot, i, NULL, OQC_OUTCOME_PASS);
    }
    shelf_decide(db, lot, OQC_LOT_ACCEPTED);
    oqc_db_set_time(db, NOON - G_TIME_SPAN_DAY);
    second = shelf_add_lot(db, (OqcLot){.name = "L2"});
    shelf_add_event(db, second, OQC_EVENT_SUSPEND);
    oqc_db_set_time(db, NOON - 2 * G_TIME_SPAN_DAY);
    shelf_add_event(db, second, OQC_EVENT_RESUME);
    assert_lots((OqcLotFilter){.states = OQC_LOT_STATE_BIT(OQC_LOT_OPEN)}, "L2");
    shelf_decide(db, second, OQC_LOT_REJECTED);

    g_autoptr(GPtrArray) attempts = oqc_db_list_attempts(db, lot, NULL);
    g_autoptr(GPtrArray) history = oqc_db_list_history(db, "P1", NULL, 0, NULL);
    g_autoptr(GPtrArray) audit = oqc_db_list_audit(db, NULL, NULL);
    for (int i = 0; i < 5; i++) {
        ck_assert_int_eq(((OqcAttempt *)attempts->pdata[i])->position, i + 1);
        ck_assert_int_eq(((OqcRecord *)attempts->pdata[i])->time,
                         NOON - (i + 1) * G_TIME_SPAN_HOUR);
    }
    assert_lots((OqcLotFilter){0}, "L2 L1");
    ck_assert_str_eq(((OqcLotEvent *)history->pdata[1])->lot_name, "L2");
    ck_assert_str_eq(((OqcAuditEntry *)audit->pdata[0])->detail, "rejected");
}
END_TEST

static const char *const awkward[] = {
    "'); DROP TABLE lots; --", "\"a\"/../b\\", "=1+1", "<b>&amp;", "批次😀", "%s_%", "a@b", "0012",
};

START_TEST(text_stays_text)
{
    const char *text = awkward[_i];
    const char *id = shelf_add_lot(db, (OqcLot){.name = text, .notes = text});
    g_autoptr(OqcLot) found = NULL;

    shelf_add_attempt(db, id, 1, text, OQC_OUTCOME_PASS);
    assert_done(found = oqc_db_find_lot(db, text, &error));
    ck_assert_str_eq(found->notes, text);
    assert_lots((OqcLotFilter){.text = text}, text);
    g_autoptr(GPtrArray) units = oqc_db_find_serial(db, text, id, NULL);
    ck_assert_str_eq(((OqcAttempt *)units->pdata[0])->serial, text);
}
END_TEST

START_TEST(unfit_text_is_refused)
{
    g_autofree char *longest = g_strnfill(OQC_DB_MAX_NAME, 'x');
    g_autofree char *too_long = g_strnfill(OQC_DB_MAX_NAME + 1, 'x');
    const struct {
        const char *name, *words;
    } cases[] = {{too_long, "200"}, {"a\nb", "line break"}, {"\xff", "UTF-8"}, {"", "empty"}};

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        OqcLot bad = {.name = cases[i].name, .product = "P1"};
        assert_refused(oqc_db_add_lot(db, &bad, &error), OQC_DB_ERROR_INPUT, cases[i].words);
    }
    OqcLot twin = {.name = "L1", .product = "P2"};
    assert_refused(oqc_db_add_lot(db, &twin, &error), OQC_DB_ERROR_EXISTS, "already");
    shelf_add_lot(db, (OqcLot){.name = longest});
}
END_TEST

START_TEST(transactions_are_all_or_nothing)
{
    OqcTransaction *outer = oqc_db_begin(db, NULL);
    shelf_add_lot(db, (OqcLot){.name = "undone"});
    oqc_transaction_free(outer);

    outer = oqc_db_begin(db, NULL);
    shelf_add_lot(db, (OqcLot){.name = "kept"});
    OqcTransaction *inner = oqc_db_begin(db, NULL);
    shelf_add_lot(db, (OqcLot){.name = "inner"});
    oqc_transaction_free(inner);
    ck_assert_str_eq(shelf_sql("db", "SELECT lot FROM v_lots"), "L1");
    assert_done(oqc_transaction_commit(outer, &error));
    oqc_transaction_free(outer);
    assert_lots((OqcLotFilter){0}, "kept L1");

    g_autoptr(OqcTransaction) snapshot = oqc_db_begin_read(db, NULL);
    OqcLot lost = {.name = "lost", .product = "P1"};
    assert_refused(oqc_db_add_lot(db, &lost, &error), OQC_DB_ERROR_STORAGE, "snapshot");
}
END_TEST

START_TEST(lots_are_filtered)
{
    gint64 key = 0;

    oqc_db_set_time(db, NOON);
    const char *second = shelf_add_lot(db, (OqcLot){.name = "L2", .customer = "Ärzte AG"});
    oqc_db_set_time(db, NOON + G_TIME_SPAN_DAY);
    shelf_add_event(db, shelf_add_lot(db, (OqcLot){.name = "L3", .product = "P2"}),
                    OQC_EVENT_CANCEL);
    assert_done(oqc_db_get_last_key(db, &key, &error));
    shelf_decide(db, second, OQC_LOT_ACCEPTED);

    assert_lots((OqcLotFilter){.text = "äRZ"}, "L2");
    assert_lots((OqcLotFilter){.product = "P1"}, "L2 L1");
    assert_lots((OqcLotFilter){.from = NOON, .to = NOON + G_TIME_SPAN_DAY}, "L2");
    assert_lots((OqcLotFilter){.states = OQC_LOT_STATE_BIT(OQC_LOT_CANCELLED)}, "L3");
    assert_lots((OqcLotFilter){.changed_after = key}, "L2");
    assert_lots((OqcLotFilter){.limit = 1, .offset = 1}, "L2");
}
END_TEST

START_TEST(history_holds_only_decisions_in_force)
{
    shelf_decide(db, lot, OQC_LOT_REJECTED);
    shelf_add_event(db, lot, OQC_EVENT_DISPOSITION);
    shelf_add_event(db, lot, OQC_EVENT_REOPEN);
    shelf_decide(db, lot, OQC_LOT_ACCEPTED);
    shelf_decide(db, shelf_add_lot(db, (OqcLot){.name = "again", .resubmits = lot}),
                 OQC_LOT_REJECTED);
    shelf_decide(db, shelf_add_lot(db, (OqcLot){.name = "theirs", .switching_customer = "C"}),
                 OQC_LOT_REJECTED);

    g_autoptr(GPtrArray) history = oqc_db_list_history(db, "P1", NULL, 0, NULL);
    g_autoptr(OqcLotSummary) summary = oqc_db_get_lot_summary(db, lot, NULL);
    ck_assert_uint_eq(history->len, 1);
    ck_assert_int_eq(((OqcLotEvent *)history->pdata[0])->standing.state, OQC_LOT_ACCEPTED);
    ck_assert_ptr_null(summary->disposition);
}
END_TEST

START_TEST(pending_lots_are_replaced_withdrawn_and_opened)
{
    OqcPendingLot lots[] = {
        {.name = "A", .size = 1},         {.name = "B"},  {.name = "A", .size = 2},
        {.name = "B", .withdrawn = TRUE}, {.name = "L1"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(lots); i++)
        assert_done(oqc_db_add_pending_lot(db, &lots[i], &error));
    g_autoptr(GPtrArray) pending = oqc_db_list_pending_lots(db, NULL);
    ck_assert_uint_eq(pending->len, 1);
    ck_assert_int_eq(((OqcPendingLot *)pending->pdata[0])->size, 2);
}
END_TEST

START_TEST(trends_take_counted_units_only)
{
    const char *second = shelf_add_lot(db, (OqcLot){.name = "L2"});
    g_autoptr(OqcTrends) trends = NULL;

    shelf_add_attempt(db, lot, 1, NULL, OQC_OUTCOME_FAIL);
    shelf_add_attempt(db, lot, 2, NULL, OQC_OUTCOME_STATION_ERROR);
    assert_done(oqc_db_void_attempt(db, shelf_add_attempt(db, lot, 3, NULL, OQC_OUTCOME_FAIL), "r",
                                    &error));
    shelf_add_attempt(db, second, 4, NULL, OQC_OUTCOME_FAIL);
    shelf_add_attempt(db, lot, 5, NULL, OQC_OUTCOME_PASS);
    shelf_add_attempt(db, shelf_add_lot(db, (OqcLot){.name = "L3", .product = "P2"}), 6, NULL,
                      OQC_OUTCOME_FAIL);
    shelf_decide(db, lot, OQC_LOT_REJECTED);
    shelf_decide(db, second, OQC_LOT_REJECTED);
    assert_done(trends = oqc_db_get_trends(db, &(OqcLotFilter){.product = "P1"}, &error));

    const OqcSeries *idd = trends->series->pdata[0];
    const OqcPlaceCount place = g_array_index(trends->places, OqcPlaceCount, 0);
    ck_assert_uint_eq(trends->lots->len, 2);
    ck_assert_int_eq(((OqcDefectCount *)trends->defects->pdata[0])->count, 2);
    ck_assert(place.row == 3 && place.column == -1 && place.count == 2);
    ck_assert_uint_eq(trends->series->len, 2);
    ck_assert_str_eq(idd->name, "idd");
    ck_assert(isnan(idd->min) && idd->max == 0.01);
    ck_assert_uint_eq(idd->values->len, 3);
    ck_assert_double_eq(g_array_index(idd->values, double, 1), 5 * 1e-6);
    ck_assert_double_eq(g_array_index(idd->values, double, 2), 4 * 1e-6);
}
END_TEST

/* As from a station that had not heard of the scrapping. */
START_TEST(no_later_disposition_undoes_scrapping)
{
    OqcLotEvent later = {
        .lot = lot, .type = OQC_EVENT_DISPOSITION, .reason = "r", .disposition = "concession"};

    shelf_decide(db, lot, OQC_LOT_REJECTED);
    shelf_add_event(db, lot, OQC_EVENT_DISPOSITION);
    assert_done(oqc_db_add_lot_event(db, &later, &error));
    g_autoptr(OqcLotSummary) summary = oqc_db_get_lot_summary(db, lot, NULL);
    ck_assert_str_eq(summary->disposition->disposition, "scrap");
    ck_assert_str_eq(shelf_sql("db", "SELECT disposition FROM v_lots"), "scrap");
}
END_TEST

START_TEST(a_printed_hash_outlives_later_records)
{
    const char *unit = shelf_add_attempt(db, lot, 1, NULL, OQC_OUTCOME_PASS);
    g_autoptr(OqcLotRecords) printed = oqc_db_get_lot_records(db, lot, NULL);
    guint later = 0;

    assert_done(oqc_db_void_attempt(db, unit, "r", &error));
    shelf_add_event(db, lot, OQC_EVENT_NOTE);
    g_autoptr(OqcLotRecords) now = oqc_db_get_lot_records(db, lot, NULL);
    ck_assert_str_ne(now->hash, printed->hash);
    assert_done(oqc_lot_records_check_hash(now, printed->hash, &later, &(gboolean){FALSE}, &error));
    ck_assert_uint_eq(later, 2);
    assert_refused(
        oqc_lot_records_check_hash(printed, now->hash, &later, &(gboolean){FALSE}, &error),
        OQC_DB_ERROR_DAMAGED, "never had");
}
END_TEST

START_TEST(a_copy_shares_no_text_with_its_original)
{
    g_autoptr(OqcAttempt) attempt = shelf_make_attempt(lot, 7, "007", OQC_OUTCOME_FAIL);
    g_autoptr(OqcAttempt) copy = oqc_record_copy(attempt);

    ck_assert_ptr_ne(copy->serial, attempt->serial);
    ck_assert_uint_eq(copy->n_steps, attempt->n_steps);
    for (guint i = 0; i < attempt->n_steps; i++) {
        ck_assert_str_eq(copy->steps[i].name, attempt->steps[i].name);
        ck_assert_ptr_ne(copy->steps[i].name, attempt->steps[i].name);
    }
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("records");
    TCase *tcase = oqc_test_case(suite, "records");

    tcase_add_checked_fixture(tcase, set_up, tear_down);
    tcase_add_test(tcase, an_attempt_comes_back_as_it_went_in);
    tcase_add_loop_test(tcase, a_pass_with_evidence_against_it_is_refused, 0, 4);
    tcase_add_test(tcase, the_first_verdict_counts_until_it_is_voided);
    tcase_add_test(tcase, a_clock_set_backwards_reorders_nothing);
    tcase_add_loop_test(tcase, text_stays_text, 0, G_N_ELEMENTS(awkward));
    tcase_add_test(tcase, unfit_text_is_refused);
    tcase_add_test(tcase, transactions_are_all_or_nothing);
    tcase_add_test(tcase, lots_are_filtered);
    tcase_add_test(tcase, history_holds_only_decisions_in_force);
    tcase_add_test(tcase, pending_lots_are_replaced_withdrawn_and_opened);
    tcase_add_test(tcase, trends_take_counted_units_only);
    tcase_add_test(tcase, no_later_disposition_undoes_scrapping);
    tcase_add_test(tcase, a_printed_hash_outlives_later_records);
    tcase_add_test(tcase, a_copy_shares_no_text_with_its_original);
    return suite;
}
