/* Records going from one station's file to another's. */
#include "db/people/people.h"
#include "db/queries/lot-records.h"
#include "db/records/act.h"
#include "db/records/exchange.h"
#include "db/records/revision.h"
#include "db/records/station.h"
#include "tests/db/shelf.h"

static OqcDb *open_station(const char *name)
{
    OqcDb *db = shelf_open(name, OQC_DB_SIMULATED);

    assert_done(oqc_db_name_station(db, name, &error));
    return db;
}

static GPtrArray *list_own(OqcDb *db)
{
    GPtrArray *records = NULL;

    assert_done(records = oqc_db_list_records(db, 0, TRUE, G_MAXUINT, &error));
    return records;
}

/* In a shuffled order. Returns how many were new. */
static guint pass_on(OqcDb *from, OqcDb *to)
{
    g_autoptr(GPtrArray) records = list_own(from);
    g_autoptr(GRand) random = g_rand_new_with_seed(records->len);
    guint count = 0;

    while (records->len > 0) {
        const guint index = g_rand_int_range(random, 0, (gint32)records->len);
        gboolean added = FALSE;

        assert_done(oqc_db_import_record(to, records->pdata[index], &added, &error));
        count += added;
        g_ptr_array_remove_index(records, index);
    }
    return count;
}

static OqcLotRecords *get_records(OqcDb *db, const char *name)
{
    g_autoptr(OqcLot) lot = NULL;
    OqcLotRecords *recorded = NULL;

    assert_done(lot = oqc_db_find_lot(db, name, &error));
    assert_done(recorded = oqc_db_get_lot_records(db, lot->record.id, &error));
    return recorded;
}

START_TEST(records_arrive_once_in_any_order)
{
    g_autoptr(OqcDb) station = shelf_open_production("a");
    g_autoptr(OqcDb) desk = shelf_open("desk", OQC_DB_PRODUCTION);

    shelf_fill(station);
    ck_assert_int_eq(pass_on(station, desk), shelf_verify("a").records);
    ck_assert_int_eq(pass_on(station, desk), 0);
    ck_assert_int_eq(shelf_verify("desk").records, shelf_verify("a").records + 1);

    g_autoptr(OqcLotRecords) here = get_records(station, "L1");
    g_autoptr(OqcLotRecords) there = get_records(desk, "L1");
    ck_assert_str_eq(here->hash, there->hash);
    ck_assert_str_eq(there->summary->disposition->disposition, "scrap");
    ck_assert_str_eq(shelf_sql("desk", "SELECT serial FROM v_attempts WHERE counted ORDER BY rank"),
                     "S1\nS3");

    g_autoptr(GPtrArray) own = list_own(desk);
    ck_assert_uint_eq(own->len, 1);
    /* An account travels for the audit, but it opens no door elsewhere. */
    assert_refused(oqc_db_sign_in(desk, "qa", QA_PIN, &error), OQC_DB_ERROR_DENIED, "wrong");
    ck_assert_str_eq(shelf_sql("desk", "SELECT count(*) FROM secrets"), "0");
}
END_TEST

START_TEST(altered_and_simulated_records_are_refused)
{
    g_autoptr(OqcDb) station = open_station("a");
    g_autoptr(OqcDb) other = open_station("b");
    g_autoptr(OqcDb) production = shelf_open("p", OQC_DB_PRODUCTION);

    shelf_add_attempt(station, shelf_add_lot(station, (OqcLot){.name = "L"}), 1, "S",
                      OQC_OUTCOME_FAIL);
    g_autoptr(GPtrArray) records = list_own(station);
    for (guint i = 0; i < records->len; i++)
        assert_refused(oqc_db_import_record(production, records->pdata[i], NULL, &error),
                       OQC_DB_ERROR_MODE, "never mix");

    OqcAttempt *attempt = records->pdata[records->len - 1];
    attempt->readings[0].value *= 2;
    assert_refused(oqc_db_import_record(other, attempt, NULL, &error), OQC_DB_ERROR_DAMAGED,
                   "arrived altered");
    ck_assert_int_eq(shelf_verify("p").records, 1);
}
END_TEST

START_TEST(one_lot_name_at_two_stations)
{
    g_autoptr(OqcDb) a = open_station("a");
    g_autoptr(OqcDb) b = open_station("b");
    g_autoptr(OqcDb) desk = open_station("desk");
    const char *at_a = shelf_add_lot(a, (OqcLot){.name = "L"});
    const char *at_b = shelf_add_lot(b, (OqcLot){.name = "L"});
    shelf_add_attempt(b, at_b, 1, "S", OQC_OUTCOME_FAIL);

    pass_on(b, a);
    pass_on(a, desk);
    pass_on(b, desk);
    g_autoptr(OqcLotRecords) own = get_records(a, "L");
    g_autoptr(OqcLotRecords) named = get_records(a, "L@b");
    ck_assert_str_eq(own->summary->lot->record.id, at_a);
    ck_assert_str_eq(named->summary->lot->record.id, at_b);
    ck_assert(own->summary->name_shared && named->summary->name_shared);
    assert_refused(oqc_db_find_lot(desk, "L", &error), OQC_DB_ERROR_INPUT, "L@b");

    /* Only its own station judges its units. */
    g_autoptr(OqcAttempt) attempt = shelf_make_attempt(at_b, 2, NULL, OQC_OUTCOME_PASS);
    assert_refused(oqc_db_add_attempt(a, attempt, &error), OQC_DB_ERROR_NOT_FOUND, "not opened");

    /* The note is older than the decision, but reaches the station after its report was made. */
    shelf_add_event(desk, at_b, OQC_EVENT_NOTE);
    shelf_decide(b, at_b, OQC_LOT_REJECTED);
    g_autoptr(OqcLotRecords) reported = get_records(b, "L");
    pass_on(desk, b);
    g_autoptr(OqcLotRecords) now = get_records(b, "L");
    guint later = 0;
    ck_assert_int_eq(now->summary->state, OQC_LOT_REJECTED);
    assert_done(
        oqc_lot_records_check_hash(now, reported->hash, &later, &(gboolean){FALSE}, &error));
    ck_assert_uint_eq(later, 1);
}
END_TEST

static GPtrArray *list_plans(OqcDb *db)
{
    GPtrArray *plans = NULL;

    assert_done(plans = oqc_db_list_revisions(db, OQC_REVISION_PLAN, "P1", NULL, &error));
    return plans;
}

static void revise(OqcDb *db, const char *text)
{
    OqcRevision plan = {.subject = OQC_REVISION_PLAN, .product = "P1", .text = text, .reason = "r"};

    assert_done(oqc_db_add_revision(db, &plan, &error));
}

/* The texts, newest first, with ! after a rival. */
static void assert_plans(OqcDb *db, const char *expected)
{
    g_autoptr(GPtrArray) plans = list_plans(db);
    g_autoptr(GString) texts = g_string_new(NULL);

    for (guint i = 0; i < plans->len; i++) {
        const OqcRevision *plan = plans->pdata[i];
        g_string_append_printf(texts, "%s%d%s ", plan->text, plan->number, plan->rival ? "!" : "");
    }
    ck_assert_str_eq(g_strchomp(texts->str), expected);
}

START_TEST(plans_revised_apart_are_both_kept)
{
    g_autoptr(OqcDb) a = open_station("a");
    g_autoptr(OqcDb) b = open_station("b");

    revise(a, "base");
    pass_on(a, b);
    revise(a, "a");
    revise(b, "b");
    pass_on(a, b);
    pass_on(b, a);
    assert_plans(a, "b2! a2! base1");
    assert_plans(b, "b2! a2! base1");

    /* What a station has seen comes before what it does next, whatever its clock says. */
    oqc_db_set_time(a, G_TIME_SPAN_DAY);
    revise(a, "settled");
    pass_on(a, b);
    assert_plans(b, "settled3 b2 a2 base1");
}
END_TEST

START_TEST(outcomes_alone_make_the_history)
{
    g_autoptr(OqcDb) c = open_station("c");

    for (const char *const *name = (const char *const[]){"a", "b", NULL}; *name != NULL; name++) {
        g_autoptr(OqcDb) db = open_station(*name);

        shelf_decide(db, shelf_add_lot(db, (OqcLot){.name = *name}), OQC_LOT_REJECTED);
        g_autoptr(GPtrArray) records = list_own(db);
        assert_done(oqc_db_import_record(c, records->pdata[records->len - 1], NULL, &error));
    }

    g_autoptr(GPtrArray) history = NULL;
    assert_done(history = oqc_db_list_history(c, "P1", NULL, 0, &error));
    ck_assert_uint_eq(history->len, 2);
    ck_assert_str_eq(((OqcLotEvent *)history->pdata[0])->lot_name, "a");
    ck_assert_int_eq(((OqcLotEvent *)history->pdata[1])->standing.classes[0].result,
                     OQC_LOT_REJECTED);
    shelf_verify("c");
}
END_TEST

START_TEST(a_copied_file_shows_and_goes_on_under_a_new_id)
{
    oqc_db_close(open_station("a"));
    shelf_copy("a", "copy");
    g_autoptr(OqcDb) a = shelf_open("a", OQC_DB_EXISTING);
    g_autoptr(OqcDb) copy = shelf_open("copy", OQC_DB_EXISTING);

    shelf_add_lot(a, (OqcLot){.name = "L1"});
    shelf_add_lot(copy, (OqcLot){.name = "L2"});
    g_autoptr(OqcLotRecords) one = get_records(a, "L1");
    g_autoptr(OqcLotRecords) two = get_records(copy, "L2");
    const OqcRecord *first = &one->summary->lot->record, *second = &two->summary->lot->record;
    ck_assert_str_eq(first->station, second->station);
    ck_assert_int_eq(first->sequence, second->sequence);
    ck_assert_str_ne(first->hash, second->hash);

    g_autoptr(OqcStation) renewed = NULL;
    assert_done(oqc_db_renew_station(copy, "copied", &error));
    assert_done(renewed = oqc_db_get_station(copy, &error));
    ck_assert_str_eq(renewed->continues, first->station);
    ck_assert_str_ne(renewed->record.station, first->station);
    shelf_add_attempt(copy, second->id, 1, NULL, OQC_OUTCOME_PASS);
    ck_assert_int_eq(pass_on(copy, a), 3);
    ck_assert_int_eq(pass_on(a, copy), 1);
    ck_assert_int_eq(shelf_verify("a").records, shelf_verify("copy").records);
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("exchange");
    TCase *tcase = oqc_test_case(suite, "exchange");

    tcase_add_test(tcase, records_arrive_once_in_any_order);
    tcase_add_test(tcase, altered_and_simulated_records_are_refused);
    tcase_add_test(tcase, one_lot_name_at_two_stations);
    tcase_add_test(tcase, plans_revised_apart_are_both_kept);
    tcase_add_test(tcase, outcomes_alone_make_the_history);
    tcase_add_test(tcase, a_copied_file_shows_and_goes_on_under_a_new_id);
    return suite;
}
