/* Doubts, holds and quantities. In a lot of 20 every unit is inspected, with Ac 0. In a lot of 200
 * major has 20 units with Ac 0, and minor 50 with Ac 1. */
#include "app/lot/export.h"
#include "app/lot/judgement/doubts.h"
#include "db/file/open.h"
#include "db/records/exchange.h"
#include "db/sync/conflicts.h"
#include "reports/lot/not-done.h"
#include "reports/trends.h"
#include "tests/app/lot/support.h"

static OqcSample *open_lot(OqcDb *db, const char *name, int size)
{
    return test_lots_open(db, (OqcLotRequest){.name = name, .size = size});
}

/* `doubts` are the kinds, each followed by a space. */
static void assert_lot(OqcDb *db, const OqcSample *sample, OqcLotState state, int released,
                       const char *doubts)
{
    OqcProgress progress;
    g_autoptr(GArray) found = oqc_sample_read_doubts(sample, db, &progress, NULL);
    g_autoptr(GString) kinds = g_string_new(NULL);

    for (guint i = 0; i < found->len; i++)
        g_string_append_printf(kinds, "%s ",
                               oqc_doubt_code(g_array_index(found, OqcDoubt, i).kind));
    ck_assert_str_eq(kinds->str, doubts);
    ck_assert_str_eq(oqc_lot_state_code(progress.counts.standing.state), oqc_lot_state_code(state));
    ck_assert_int_eq(progress.counts.released, released);
}

static void record(OqcDb *db, const OqcSample *sample, OqcAttempt *taken)
{
    g_autoptr(OqcAttempt) attempt = taken;

    assert_done(oqc_sample_record(sample, db, attempt, NULL, &error));
}

static OqcAttempt *make_retest(int position, const char *serial, const char *defects)
{
    OqcAttempt *attempt = make_attempt(position, serial, defects);

    attempt->retest = TRUE;
    return attempt;
}

/* `suspected` is a defect that the seating could explain, or NULL. */
static OqcAttempt *make_abort(int position, const char *serial, const char *suspected)
{
    OqcAttempt *attempt = make_attempt(position, serial, NULL);

    attempt->outcome = OQC_OUTCOME_ABORTED;
    if (suspected != NULL)
        oqc_attempt_add_suspicion(
            attempt, &(OqcSuspicion){OQC_SUSPICION_UNPROVEN, suspected, "all-on", -1, -1});
    return attempt;
}

START_TEST(a_major_defect_beyond_its_sample_holds_the_lot_until_qa_ends_it)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) sample = open_lot(db, "L1", 200);

    become_operator(db);
    assert_done(judge(db, sample, 21, NULL, "no-display", &error));
    ck_assert(progress_of(db, sample).counts.doubts_hold);
    ck_assert_int_eq(progress_of(db, sample).counts.class_doubts[0], 1);
    pass_up_to(db, sample, 50);
    assert_lot(db, sample, OQC_LOT_HELD, 0, "beyond-sample ");

    assert_refused(oqc_lot_release(db, id_of(sample), "Fine", &error), "QA");
    become_qa(db);
    assert_refused(oqc_lot_release(db, id_of(sample), " ", &error), "reason");
    assert_done((_i ? oqc_lot_release : oqc_lot_reject)(db, id_of(sample), "Looked", &error));
    assert_lot(db, sample, _i ? OQC_LOT_ACCEPTED : OQC_LOT_REJECTED, _i ? 199 : 0,
               "beyond-sample ");
    assert_refused(oqc_lot_release(db, id_of(sample), "Again", &error), "not held");
}
END_TEST

START_TEST(a_doubt_short_of_re_only_pulls_its_unit)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) sample = open_lot(db, "L1", 200);

    assert_done(judge(db, sample, 1, "A", NULL, &error));
    assert_done(judge(db, sample, 2, "B", NULL, &error));
    record(db, sample, make_retest(1, "A", "crack"));
    record(db, sample, make_retest(1, "a", "crack"));
    pass_up_to(db, sample, 50);
    assert_lot(db, sample, OQC_LOT_ACCEPTED, 199, "failed-retest failed-retest ");

    /* A second unit makes Re, even after the decision. */
    record(db, sample, make_retest(2, "B", "crack"));
    assert_lot(db, sample, OQC_LOT_HELD, 0, "failed-retest failed-retest failed-retest ");
}
END_TEST

START_TEST(a_release_answers_only_the_doubts_that_were_known)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) sample = open_lot(db, "L1", 20);

    assert_done(judge(db, sample, 1, "A", NULL, &error));
    assert_done(judge(db, sample, 2, "B", NULL, &error));
    record(db, sample, make_retest(1, "A", "uneven"));
    pass_up_to(db, sample, 20);
    assert_done(oqc_lot_release(db, id_of(sample), "One bad contact", &error));
    record(db, sample, make_retest(2, "B", NULL));
    assert_lot(db, sample, OQC_LOT_ACCEPTED, 19, "failed-retest ");
    record(db, sample, make_retest(2, "B", "uneven"));
    assert_lot(db, sample, OQC_LOT_HELD, 0, "failed-retest failed-retest ");
}
END_TEST

START_TEST(a_critical_defect_beyond_a_fixed_sample_holds_the_lot)
{
    g_autoptr(OqcDb) db = test_lots_open_db();

    set_scheme(db, NULL,
               "[class critical]\nn = 5\nac = 0\ndefects = crack\n"
               "[class major]\naql = 0.65\ndefects = others\n");
    g_autoptr(OqcSample) sample = open_lot(db, "L1", 100);
    assert_done(judge(db, sample, 6, NULL, "crack", &error));
    pass_up_to(db, sample, 20);
    assert_lot(db, sample, OQC_LOT_HELD, 0, "beyond-sample ");
}
END_TEST

/* Table III-A, letter J at AQL 1.0: 50 units with 0 and 3, then 50 more with 3 and 4. */
START_TEST(a_void_in_the_first_stage_does_not_forget_the_second)
{
    g_autoptr(OqcDb) db = test_lots_open_db();

    set_scheme(db, NULL, "[sampling]\ntype = double\n[class major]\naql = 1.0\ndefects = others\n");
    g_autoptr(OqcSample) sample = open_lot(db, "L1", 810);
    g_autofree char *first = test_lots_judge(db, sample, "uneven");

    pass_up_to(db, sample, 50);
    for (int position = 51; position <= 53; position++)
        assert_done(judge(db, sample, position, NULL, "uneven", &error));
    pass_up_to(db, sample, 100);
    ck_assert_int_eq(state_of(db, sample), OQC_LOT_REJECTED);
    assert_done(oqc_lot_void(db, first, "A mistake", &error));
    pass_up_to(db, sample, 1);
    assert_lot(db, sample, OQC_LOT_HELD, 0, "beyond-sample beyond-sample beyond-sample ");
}
END_TEST

static const struct {
    const char *aborted, *suspected, *next, *doubts;
} aborts[] = {
    {NULL, NULL, NULL, ""},
    {"A", NULL, "a", ""},
    {"A", "no-display", "A", ""},
    {"A", NULL, "B", "swapped "},
    {"A", "no-display", "B", "suspicion "},
    {NULL, "no-display", NULL, "suspicion "},
};

START_TEST(an_abort_is_innocent_if_the_same_unit_is_then_judged)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) sample = open_lot(db, "L1", 20);
    const gboolean innocent = *aborts[_i].doubts == '\0';

    record(db, sample, make_abort(1, aborts[_i].aborted, aborts[_i].suspected));
    assert_done(judge(db, sample, 1, aborts[_i].next, NULL, &error));
    pass_up_to(db, sample, 20);
    assert_lot(db, sample, innocent ? OQC_LOT_ACCEPTED : OQC_LOT_HELD, innocent ? 20 : 0,
               aborts[_i].doubts);
}
END_TEST

START_TEST(a_unit_in_the_fixture_is_recorded_whatever_becomes_of_the_lot)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) suspended = open_lot(db, "L1", 20);
    g_autoptr(OqcSample) finished = open_lot(db, "L2", 20);

    assert_done(oqc_lot_suspend(db, id_of(suspended), NULL, &error));
    assert_done(judge(db, suspended, 1, NULL, "uneven", &error));
    ck_assert(progress_of(db, suspended).counts.rejection_certain);

    /* From another terminal. */
    pass_up_to(db, finished, 20);
    assert_done(judge(db, finished, 20, NULL, "uneven", &error));
    assert_lot(db, finished, OQC_LOT_HELD, 0, "failed-retest ");
}
END_TEST

START_TEST(qas_hold_outlasts_a_void_and_supersedes_the_certificate)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) sample = open_lot(db, "L1", 20);
    g_autofree char *first = test_lots_judge(db, sample, NULL);
    gboolean superseded = TRUE;
    guint later = 0;

    assert_refused(oqc_lot_hold(db, id_of(sample), "Early", &error), "not accepted");
    pass_up_to(db, sample, 20);
    g_autoptr(OqcLotRecords) printed = oqc_db_get_lot_records(db, id_of(sample), NULL);
    assert_done(oqc_lot_add_note(db, id_of(sample), "Shelf 4", &error));
    g_autoptr(OqcLotRecords) noted = oqc_db_get_lot_records(db, id_of(sample), NULL);
    assert_done(oqc_lot_records_check_hash(noted, printed->hash, &later, &superseded, &error));
    ck_assert(later == 1 && !superseded);

    assert_done(oqc_lot_hold(db, id_of(sample), "A complaint", &error));
    assert_done(oqc_lot_void(db, first, "To reopen it", &error));
    pass_up_to(db, sample, 1);
    assert_lot(db, sample, OQC_LOT_HELD, 0, "held-by-qa ");
    g_autoptr(OqcLotRecords) held = oqc_db_get_lot_records(db, id_of(sample), NULL);
    assert_done(oqc_lot_records_check_hash(held, printed->hash, &later, &superseded, &error));
    ck_assert(superseded);
}
END_TEST

static OqcSample *open_part(OqcDb *db, const char *name, int size)
{
    return test_lots_open(
        db, (OqcLotRequest){.name = name, .size = size, .resubmits = "L1", .sort = TRUE});
}

START_TEST(the_parts_of_a_sort_add_up)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autofree char *id = test_lots_add(db, "L1", 8, "uneven");
    g_autoptr(OqcSample) first = open_part(db, "S1", 5);

    /* The unit that had failed passes this time. */
    assert_done(judge(db, first, 1, "SN0001", NULL, &error));
    assert_done(judge(db, first, 2, "SN0002", "crack", &error));
    pass_up_to(db, first, 5);
    assert_lot(db, first, OQC_LOT_ACCEPTED, 3, "failed-before ");
    g_autoptr(OqcReport) report = oqc_export_read_report(db, id_of(first), NULL);
    ck_assert(report->sort.ordered == 8 && report->sort.unsorted == 3);

    assert_refused(oqc_lot_check_action(db, id, OQC_ACTION_RESUBMIT, &error), "not released");
    const OqcLotRequest too_many = {"S2", .size = 4, .resubmits = "L1", .sort = TRUE};
    assert_refused(oqc_lot_open(db, &too_many, &error), "3 of them are left");
    assert_refused(oqc_lot_dispose(db, id, OQC_DISPOSITION_CONCESSION, "C", "Rest", &error),
                   "come back already");
    g_autoptr(OqcSample) rest = open_part(db, "S2", 0);
    g_auto(OqcSerialCheck) check = {0};
    assert_done(oqc_sample_check_serial(rest, db, "sn0002", &check, &error));
    ck_assert_int_eq(check.use, OQC_SERIAL_JUDGED);
    for (int position = 1; position <= 3; position++)
        assert_done(judge(db, rest, position, NULL, "uneven", &error));
    assert_lot(db, rest, OQC_LOT_REJECTED, 0, "");
    assert_refused(oqc_lot_check_action(db, id, OQC_ACTION_SORT, &error), "presented again");
}
END_TEST

START_TEST(a_huge_lot_is_sorted_in_parts)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) sample = open_lot(db, "L1", 150000);

    while (!progress_of(db, sample).counts.rejection_certain)
        g_free(test_lots_judge(db, sample, "uneven"));
    assert_done(oqc_lot_stop(db, id_of(sample), "Enough", &error));

    g_autoptr(OqcSample) first = open_part(db, "S1", 0);
    g_autoptr(OqcSample) second = open_part(db, "S2", 0);
    ck_assert_int_eq(oqc_sample_get_lot(first)->size, 100000);
    ck_assert_int_eq(oqc_sample_get_lot(second)->size, 50000);
}
END_TEST

START_TEST(a_scrapped_lot_stays_scrapped_and_its_failed_units_too)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) sample = open_lot(db, "L1", 8);
    g_autofree char *failure = test_lots_judge(db, sample, "uneven");

    pass_up_to(db, sample, 8);
    assert_done(oqc_lot_dispose(db, id_of(sample), OQC_DISPOSITION_CONCESSION, "C", "Ok", &error));
    assert_lot(db, sample, OQC_LOT_REJECTED, 7, "");
    assert_done(oqc_lot_dispose(db, id_of(sample), OQC_DISPOSITION_SCRAP, NULL, "No", &error));
    assert_refused(
        oqc_lot_dispose(db, id_of(sample), OQC_DISPOSITION_CONCESSION, "C", "Ok", &error),
        "scrapped");

    g_autoptr(OqcSample) other = open_lot(db, "L2", 8);
    assert_done(judge(db, other, 1, "sn0001", NULL, &error));
    pass_up_to(db, other, 8);
    assert_lot(db, other, OQC_LOT_HELD, 0, "failed-before ");

    assert_done(oqc_lot_void(db, failure, "Second thoughts", &error));
    assert_lot(db, sample, OQC_LOT_REJECTED, 0, "");
    ck_assert_int_eq(progress_of(db, sample).facts.disposition, OQC_DISPOSITION_SCRAP);
}
END_TEST

START_TEST(a_failed_serial_does_not_ship_unremarked_under_another_name)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) first = open_lot(db, "L1", 2);

    /* Left unfinished, so that QA never hears of it; or else rejected in the open. */
    assert_done(judge(db, first, 1, "A", "uneven", &error));
    pass_up_to(db, first, _i ? 2 : 1);
    g_autoptr(OqcSample) second = open_lot(db, "L1-B", 2);
    assert_done(judge(db, second, 1, "a", NULL, &error));
    pass_up_to(db, second, 2);
    assert_lot(db, second, _i ? OQC_LOT_ACCEPTED : OQC_LOT_HELD, _i ? 2 : 0,
               _i ? "" : "failed-before ");

    g_autoptr(OqcReport) report = oqc_export_read_report(db, id_of(second), NULL);
    g_autoptr(GArray) stated = oqc_not_done_list(report);
    assert_contains(g_array_index(stated, OqcNotDone, stated->len - 1).text, "A, in lot L1");
}
END_TEST

START_TEST(two_stations_do_not_release_one_lot_twice)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcDb) desk = oqc_db_open("desk.db", OQC_DB_SIMULATED, NULL);
    g_autofree char *id = test_lots_add(db, "L1", 5, "uneven");
    g_autoptr(OqcSample) whole = oqc_sample_load(db, id, NULL);

    assert_done(oqc_lot_dispose(db, id, OQC_DISPOSITION_SORT, NULL, "Sort", &error));
    oqc_test_carry(db, desk);
    assert_done(oqc_lot_dispose(desk, id, OQC_DISPOSITION_CONCESSION, "C", "Agreed", &error));
    g_autoptr(OqcSample) sorted = open_part(db, "S1", 0);
    pass_up_to(db, sorted, 5);
    oqc_test_carry(db, desk);
    assert_lot(desk, whole, OQC_LOT_REJECTED, 0, "");

    g_autoptr(GPtrArray) conflicts = oqc_db_list_conflicts(desk, NULL);
    g_autoptr(GPtrArray) unaware = oqc_db_list_conflicts(db, NULL);
    ck_assert(conflicts->len == 1 && unaware->len == 0);
    assert_contains(((OqcConflict *)conflicts->pdata[0])->text, "Lot S1 presents lot L1");
}
END_TEST

START_TEST(one_name_is_one_lot)
{
    static const char *const twins[] = {"w5-12", "Ｗ５－１２", "W5-\u200b12", "W5 -12", "]C0W5-12"};
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) sample = open_lot(db, "W5-12", 8);
    g_autoptr(OqcSample) another = open_lot(db, "W51-2", 8);

    for (guint i = 0; i < G_N_ELEMENTS(twins); i++) {
        g_autoptr(OqcLot) found = oqc_db_find_lot(db, twins[i], NULL);

        ck_assert_msg(found != NULL, "%s", twins[i]);
        ck_assert_str_eq(found->name, "W5-12");
        assert_refused(oqc_lot_open(db, &(OqcLotRequest){twins[i], TEST_PRODUCT, 8}, &error),
                       "W5-12");
    }
}
END_TEST

START_TEST(trends_count_only_lots_that_were_decided_at_first_presentation)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autofree char *id = test_lots_add(db, "L1", 8, "uneven");
    g_autoptr(OqcSample) sorted = open_part(db, "S1", 1);
    g_autoptr(OqcSample) open = open_lot(db, "L2", 8);
    g_autoptr(OqcSample) cancelled = open_lot(db, "L3", 200);

    g_free(test_lots_judge(db, sorted, "crack"));
    g_free(test_lots_judge(db, open, "crack"));
    g_free(test_lots_judge(db, cancelled, "crack"));
    assert_done(oqc_lot_cancel(db, id_of(cancelled), "Wrong lot", &error));

    g_autoptr(OqcTrends) trends = oqc_db_get_trends(db, &(OqcLotFilter){0}, NULL);
    const OqcTrendsTotals totals = oqc_trends_get_totals(trends);
    ck_assert(totals.units == 8 && totals.failed == 1 && trends->defects->len == 1);
    ck_assert_str_eq(((OqcDefectCount *)trends->defects->pdata[0])->code, "uneven");
}
END_TEST

/* In format 1 an attempt that was cut short kept its defects. */
static const struct {
    const char *defect, *judged_later;
    guint doubts;
} former_aborts[] = {{"no-display", "A", 0}, {"no-display", "B", 1}, {"uneven", "A", 1}};

START_TEST(a_defect_in_a_former_abort_is_a_doubt_unless_it_was_the_seating)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) sample = open_lot(db, "L1", 20);
    g_autoptr(OqcAttempt) cut = make_attempt(1, "A", former_aborts[_i].defect);
    g_autoptr(OqcAttempt) pass = make_attempt(1, former_aborts[_i].judged_later, NULL);
    g_autoptr(GPtrArray) attempts = g_ptr_array_new();
    g_autoptr(GPtrArray) events = g_ptr_array_new();
    OqcSampleCount counts = progress_of(db, sample).counts;

    cut->outcome = OQC_OUTCOME_ABORTED;
    pass->record.rank = cut->record.rank + 1;
    g_ptr_array_add(attempts, cut);
    g_ptr_array_add(attempts, pass);
    g_autoptr(GArray) doubts =
        oqc_doubts_find(oqc_sample_get_scheme(sample), attempts, events, &counts);
    ck_assert_uint_eq(doubts->len, former_aborts[_i].doubts);
    if (doubts->len > 0)
        ck_assert_int_eq(g_array_index(doubts, OqcDoubt, 0).kind, OQC_DOUBT_SUSPICION);
}
END_TEST

START_TEST(a_decision_names_each_record_in_doubt_once)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) sample = open_lot(db, "L1", 3);
    g_autoptr(OqcAttempt) first = make_retest(1, NULL, "uneven+crack");
    g_autoptr(OqcAttempt) second = make_retest(2, NULL, "uneven");

    pass_up_to(db, sample, 2);
    assert_done(oqc_sample_record(sample, db, first, NULL, &error));
    assert_done(oqc_sample_record(sample, db, second, NULL, &error));
    pass_up_to(db, sample, 3);

    g_autoptr(GPtrArray) events = oqc_db_list_lot_events(db, id_of(sample), NULL);
    g_autofree char *ids = g_strjoin(" ", first->record.id, second->record.id, NULL);
    ck_assert_pstr_eq(((OqcLotEvent *)events->pdata[events->len - 1])->covers, ids);
}
END_TEST

START_TEST(a_unit_in_doubt_leaves_cancelling_to_qa)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) sample = open_lot(db, "L1", 20);

    become_operator(db);
    record(db, sample, make_abort(1, NULL, "no-display"));
    assert_refused(oqc_lot_cancel(db, id_of(sample), "Start again", &error), "QA");
}
END_TEST

START_TEST(a_hold_outlasts_the_void_of_its_only_doubt)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) sample = open_lot(db, "L1", 200);

    pass_up_to(db, sample, 49);
    g_autofree char *last = test_lots_judge(db, sample, "uneven");
    assert_lot(db, sample, OQC_LOT_HELD, 0, "beyond-sample ");
    assert_done(oqc_lot_void(db, last, "It was the hood's reflection", &error));
    pass_up_to(db, sample, 50);
    assert_lot(db, sample, OQC_LOT_HELD, 0, "");
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("lot-doubts");
    TCase *doubts = oqc_test_case(suite, "doubts");
    TCase *quantities = oqc_test_case(suite, "quantities");

    tcase_add_loop_test(doubts, a_major_defect_beyond_its_sample_holds_the_lot_until_qa_ends_it, 0,
                        2);
    tcase_add_test(doubts, a_doubt_short_of_re_only_pulls_its_unit);
    tcase_add_test(doubts, a_release_answers_only_the_doubts_that_were_known);
    tcase_add_test(doubts, a_critical_defect_beyond_a_fixed_sample_holds_the_lot);
    tcase_add_test(doubts, a_void_in_the_first_stage_does_not_forget_the_second);
    tcase_add_loop_test(doubts, an_abort_is_innocent_if_the_same_unit_is_then_judged, 0,
                        G_N_ELEMENTS(aborts));
    tcase_add_test(doubts, a_unit_in_the_fixture_is_recorded_whatever_becomes_of_the_lot);
    tcase_add_test(doubts, qas_hold_outlasts_a_void_and_supersedes_the_certificate);
    tcase_add_loop_test(doubts, a_defect_in_a_former_abort_is_a_doubt_unless_it_was_the_seating, 0,
                        G_N_ELEMENTS(former_aborts));
    tcase_add_test(doubts, a_decision_names_each_record_in_doubt_once);
    tcase_add_test(doubts, a_unit_in_doubt_leaves_cancelling_to_qa);
    tcase_add_test(doubts, a_hold_outlasts_the_void_of_its_only_doubt);
    tcase_add_test(quantities, the_parts_of_a_sort_add_up);
    tcase_add_test(quantities, a_huge_lot_is_sorted_in_parts);
    tcase_add_test(quantities, a_scrapped_lot_stays_scrapped_and_its_failed_units_too);
    tcase_add_loop_test(quantities, a_failed_serial_does_not_ship_unremarked_under_another_name, 0,
                        2);
    tcase_add_test(quantities, two_stations_do_not_release_one_lot_twice);
    tcase_add_test(quantities, one_name_is_one_lot);
    tcase_add_test(quantities, trends_count_only_lots_that_were_decided_at_first_presentation);
    return suite;
}
