/* Slips in opening a lot and in passing a unit. At level II and AQL 0.65, Tables I and II-A give
 * a lot of 12 all its units with Ac 0, one of 200 has 20 with Ac 0, and one of 1000 has 80 with
 * Ac 1. */
#include "app/lot/attention/attention.h"
#include "app/lot/correction.h"
#include "app/lot/mistake.h"
#include "app/lot/pending.h"
#include "db/people/people.h"
#include "db/queries/lot-list.h"
#include "db/queries/lot-records.h"
#include "db/records/act.h"
#include "tests/app/lot/support.h"

#include <sqlite3.h>

#define OTHER_PRODUCT "TSO12832-00"
#define SCHEME(aql) "[class major]\naql = " aql "\ndefects = others\n"

static OqcDb *open_db(void)
{
    OqcDb *db = test_lots_open_db();

    set_scheme(db, NULL, SCHEME("0.65"));
    return db;
}

static OqcSample *open_lot(OqcDb *db, int size)
{
    return test_lots_open(db, (OqcLotRequest){.name = "L1", .size = size});
}

static gboolean try_open(OqcDb *db, OqcLotRequest request, GError **error)
{
    g_autoptr(OqcLot) lot = oqc_lot_open(db, &request, error);

    return lot != NULL;
}

static gboolean correct(OqcDb *db, const OqcSample *sample, OqcLotCorrection correction,
                        GError **error)
{
    correction.reason = "Mistyped";
    return oqc_lot_correct(db, id_of(sample), &correction, error);
}

static OqcPendingImport import(OqcDb *db, const char *row)
{
    g_autofree char *text = g_strconcat("Batch,Part No,Qty,Customer\n", row, NULL);
    OqcPendingImport counts;

    oqc_test_write_file("erp.csv", text);

    g_autoptr(OqcImport) read = oqc_import_read(db, "erp.csv", &(OqcImportChoices){0}, NULL);

    assert_done(oqc_pending_import(db, read, &counts, &error));
    return counts;
}

static void check_view(const char *query, const char *expected)
{
    sqlite3 *file = NULL;
    sqlite3_stmt *statement = NULL;

    ck_assert_int_eq(sqlite3_open("test.db", &file), SQLITE_OK);
    ck_assert_int_eq(sqlite3_prepare_v2(file, query, -1, &statement, NULL), SQLITE_OK);
    ck_assert_int_eq(sqlite3_step(statement), SQLITE_ROW);
    ck_assert_str_eq((const char *)sqlite3_column_text(statement, 0), expected);
    ck_assert_int_eq(sqlite3_step(statement), SQLITE_DONE);
    sqlite3_finalize(statement);
    sqlite3_close(file);
}

START_TEST(anyone_corrects_before_the_first_unit)
{
    g_autoptr(OqcDb) db = open_db();
    g_autoptr(OqcSample) wrong = open_lot(db, 12);

    become_operator(db);
    assert_refused(correct(db, wrong, (OqcLotCorrection){12}, &error), "changes nothing");
    assert_done(correct(db, wrong, (OqcLotCorrection){1000, .customer = "Acme"}, &error));

    g_autoptr(OqcSample) right = oqc_sample_load(db, "l1", NULL);
    g_autoptr(GPtrArray) found = oqc_db_list_lots(db, &(OqcLotFilter){.text = "Acme"}, NULL);

    ck_assert_int_eq(progress_of(db, right).counts.required, 80);
    ck_assert_int_eq(((OqcLotSummary *)found->pdata[0])->lot->size, 1000);
    check_view("SELECT size || customer FROM v_lots", "1000Acme");
    check_view("SELECT action FROM v_audit WHERE reason = 'Mistyped'", "lot-correct");
    check_view("SELECT n || '/' || ac FROM v_lot_classes", "80/1");

    assert_done(judge(db, right, 1, "S1", NULL, &error));
    assert_refused(correct(db, right, (OqcLotCorrection){200}, &error), "QA");
}
END_TEST

START_TEST(an_accepted_lot_reopens_and_keeps_its_results)
{
    g_autoptr(OqcDb) db = open_db();
    g_autoptr(OqcSample) wrong = open_lot(db, 12);
    gboolean superseded = FALSE;

    pass_up_to(db, wrong, 12);

    g_autoptr(OqcLotRecords) printed = oqc_db_get_lot_records(db, id_of(wrong), NULL);

    assert_refused(correct(db, wrong, (OqcLotCorrection){11}, &error), "12 units");
    assert_done(correct(db, wrong, (OqcLotCorrection){1000}, &error));

    g_autoptr(OqcSample) right = oqc_sample_load(db, "L1", NULL);
    g_autoptr(OqcLotRecords) now = oqc_db_get_lot_records(db, id_of(wrong), NULL);

    ck_assert_int_eq(state_of(db, right), OQC_LOT_OPEN);
    ck_assert_int_eq(progress_of(db, right).counts.remaining, 68);
    assert_done(oqc_lot_records_check_hash(now, printed->hash, &(guint){0}, &superseded, &error));
    ck_assert(superseded);
    pass_up_to(db, right, 80);
    ck_assert_int_eq(progress_of(db, right).counts.released, 1000);
}
END_TEST

START_TEST(a_looser_plan_clears_no_failure)
{
    g_autoptr(OqcDb) db = open_db();
    g_autoptr(OqcSample) wrong = open_lot(db, 200);

    assert_done(judge(db, wrong, 1, "S1", "uneven", &error));
    assert_done(correct(db, wrong, (OqcLotCorrection){1000}, &error));

    g_autoptr(OqcSample) right = oqc_sample_load(db, "L1", NULL);

    assert_refused(oqc_lot_cancel(db, id_of(right), "Hide it", &error), "cannot be cancelled");
    pass_up_to(db, right, 80);
    ck_assert_int_eq(progress_of(db, right).counts.standing.classes[0].count, 1);
    ck_assert_int_eq(state_of(db, right), OQC_LOT_HELD);
}
END_TEST

START_TEST(a_defect_takes_its_class_from_the_new_plan)
{
    g_autoptr(OqcDb) db = open_db();

    set_scheme(db, NULL, SCHEME("0.65") "[class minor]\naql = 10\ndefects = uneven\n");
    set_scheme(db, "Acme", SCHEME("0.65") "[class minor]\naql = 10\ndefects = scratch\n");

    g_autoptr(OqcSample) wrong = open_lot(db, 200);

    assert_done(judge(db, wrong, 1, "S1", "uneven", &error));
    ck_assert(!progress_of(db, wrong).counts.rejection_certain);
    assert_done(correct(db, wrong, (OqcLotCorrection){.customer = "Acme"}, &error));

    g_autoptr(OqcSample) right = oqc_sample_load(db, "L1", NULL);

    ck_assert(progress_of(db, right).counts.rejection_certain);
}
END_TEST

START_TEST(a_pass_under_another_profile_is_no_evidence)
{
    g_autoptr(OqcDb) db = open_db();
    g_autoptr(OqcSample) wrong = open_lot(db, 1000);

    assert_done(judge(db, wrong, 1, "S1", NULL, &error));
    assert_done(judge(db, wrong, 2, "S2", "uneven", &error));
    assert_done(correct(db, wrong, (OqcLotCorrection){.product = OTHER_PRODUCT}, &error));

    g_autoptr(OqcSample) right = oqc_sample_load(db, "L1", NULL);
    g_autoptr(GPtrArray) old = oqc_db_list_lots(db, &(OqcLotFilter){.product = TEST_PRODUCT}, NULL);
    const OqcLotStanding standing = progress_of(db, right).counts.standing;

    ck_assert_str_eq(oqc_sample_get_product(right)->name, OTHER_PRODUCT);
    ck_assert(standing.units == 1 && standing.failed == 1);
    ck_assert_uint_eq(old->len, 0);
}
END_TEST

START_TEST(a_rejection_follows_the_lot_to_its_right_customer)
{
    g_autoptr(OqcDb) db = open_db();
    g_autoptr(OqcSample) wrong = open_lot(db, 12);

    set_scheme(db, "Acme", SCHEME("0.10"));
    assert_done(judge(db, wrong, 1, "S1", "uneven", &error));
    pass_up_to(db, wrong, 12);
    assert_done(correct(db, wrong, (OqcLotCorrection){.customer = "Acme"}, &error));

    g_autoptr(GPtrArray) left = oqc_db_list_history(db, TEST_PRODUCT, NULL, 0, NULL);
    g_autoptr(GPtrArray) joined = oqc_db_list_history(db, TEST_PRODUCT, "Acme", 0, NULL);

    ck_assert(left->len == 0 && joined->len == 1);
    ck_assert_int_eq(((OqcLotEvent *)joined->pdata[0])->standing.state, OQC_LOT_REJECTED);
}
END_TEST

START_TEST(the_old_plan_decides_nothing_for_a_unit_in_the_fixture)
{
    g_autoptr(OqcDb) db = open_db();
    g_autoptr(OqcSample) wrong = open_lot(db, 12);

    pass_up_to(db, wrong, 11);
    assert_done(correct(db, wrong, (OqcLotCorrection){1000}, &error));
    assert_refused(judge(db, wrong, 12, "S12", NULL, &error), "has just been corrected");
    assert_done(judge(db, wrong, 12, "S12", "uneven", &error));

    g_autoptr(OqcSample) right = oqc_sample_load(db, "L1", NULL);

    ck_assert_int_eq(state_of(db, right), OQC_LOT_OPEN);
    ck_assert_int_eq(progress_of(db, right).counts.standing.failed, 1);
}
END_TEST

START_TEST(a_name_is_free_again_only_if_no_unit_was_judged)
{
    g_autoptr(OqcDb) db = open_db();

    gint64 seed = 0;

    import(db, "L1," TEST_PRODUCT ",1000,\n");
    for (int round = 0; round < 2; round++) {
        g_autoptr(OqcSample) given_up = open_lot(db, 1000);

        seed = oqc_sample_get_lot(given_up)->seed;
        assert_done(oqc_lot_cancel(db, id_of(given_up), "Wrong boxes", &error));
    }

    g_autoptr(GPtrArray) pending = oqc_db_list_pending_lots(db, NULL);
    g_autoptr(OqcSample) third = open_lot(db, 0);
    g_autoptr(OqcSample) named = oqc_sample_load(db, "L1", NULL);

    ck_assert_uint_eq(pending->len, 1);
    ck_assert_int_eq(oqc_sample_get_lot(third)->seed, seed);
    ck_assert_str_eq(id_of(named), id_of(third));
    assert_done(judge(db, third, 1, "S1", "uneven", &error));
    assert_done(oqc_lot_cancel(db, id_of(third), "Going badly", &error));
    assert_refused(try_open(db, (OqcLotRequest){"L1"}, &error), "already a lot");
}
END_TEST

START_TEST(what_disagrees_with_the_erp_is_questioned)
{
    g_autoptr(OqcDb) db = open_db();

    import(db, "L1," TEST_PRODUCT ",12000,Acme\n0000456," TEST_PRODUCT ",810,Acme\n");
    assert_refused(try_open(db, (OqcLotRequest){"456", TEST_PRODUCT, 8}, &error), "has 0000456");
    ck_assert_uint_eq(import(db, "0000456," TEST_PRODUCT ",810,\n").changed, 1);
    assert_done(oqc_pending_withdraw(db, "0000456", &error));
    assert_refused(try_open(db, (OqcLotRequest){"0000456", TEST_PRODUCT, 8}, &error), "810 units");
    assert_refused(try_open(db, (OqcLotRequest){"L1", .size = 12}, &error), "12000 units, not 12");
    assert_refused(try_open(db, (OqcLotRequest){"l1", OTHER_PRODUCT}, &error),
                   "is of " TEST_PRODUCT);
    assert_refused(try_open(db, (OqcLotRequest){"L1", .customer = "Bolt"}, &error), "for “Acme”");

    g_autoptr(OqcSample) sample =
        test_lots_open(db, (OqcLotRequest){"L1", .size = 11990, .confirmed = TRUE});

    check_view("SELECT count(*) FROM v_audit WHERE detail LIKE '%12000 units, not 11990%'", "1");
    assert_refused(correct(db, sample, (OqcLotCorrection){120}, &error), "12000 units, not 120");
    ck_assert_uint_eq(import(db, "L1," TEST_PRODUCT ",15000,Acme\n").disagreeing, 1);

    g_autoptr(OqcConfig) config = oqc_config_new(NULL);
    g_autoptr(GPtrArray) items = oqc_attention_list(db, config, NULL);

    ck_assert(items->len == 1 &&
              ((OqcAttention *)items->pdata[0])->kind == OQC_ATTENTION_DISAGREES);
    assert_done(correct(db, sample, (OqcLotCorrection){15000}, &error));
}
END_TEST

/* The ERP's row comes after the lot was opened with 810 units, and perhaps corrected. */
static const struct {
    const char *customer;
    int corrected_size;
    const char *row;
    guint disagreements;
} later_rows[] = {
    {"Acme", 0, "l1," TEST_PRODUCT ",810,ACME\n", 0},
    {"Acme", 0, "L1," TEST_PRODUCT ",810,\n", 0},
    {"Acme", 0, "l1," TEST_PRODUCT ",811,Acme\n", 1},
    {"Acme", 0, "L1," OTHER_PRODUCT ",810,Acme\n", 1},
    {"Acme", 0, "L1," TEST_PRODUCT ",810,Bolt\n", 1},
    {NULL, 0, "L1," TEST_PRODUCT ",810,Bolt\n", 1},
    {"Acme", 900, "L1," TEST_PRODUCT ",810,Acme\n", 1},
    {"Acme", 900, "L1," TEST_PRODUCT ",900,Acme\n", 0},
};

START_TEST(each_term_that_the_erp_contradicts_needs_attention)
{
    g_autoptr(OqcDb) db = open_db();
    g_autoptr(OqcConfig) config = oqc_config_new(NULL);
    g_autoptr(OqcSample) sample =
        test_lots_open(db, (OqcLotRequest){"L1", .size = 810, .customer = later_rows[_i].customer});

    if (later_rows[_i].corrected_size > 0)
        assert_done(correct(db, sample, (OqcLotCorrection){later_rows[_i].corrected_size}, &error));
    import(db, later_rows[_i].row);

    g_autoptr(GPtrArray) items = oqc_attention_list(db, config, NULL);

    ck_assert_uint_eq(items->len, later_rows[_i].disagreements);
}
END_TEST

static const struct {
    const char *planned, *typed;
    gboolean questioned;
} customers[] = {
    {"Acme Ltd", "Acme Ltd.", TRUE},     {"Acme Ltd", "ACME Co., Limited", TRUE},
    {"Acme Ltd", "Acem Ltd", TRUE},      {"Acme Ltd", "Acme Displays", TRUE},
    {"Acme Ltd", "acme  ltd", FALSE},    {"Acme Ltd", "Bolt Ltd", FALSE},
    {"Customer A", "Customer B", FALSE}, {"深圳华星电子有限公司", "华星电子", TRUE},
};

START_TEST(a_customer_that_nearly_has_a_plan_is_questioned)
{
    g_autoptr(OqcDb) db = open_db();
    const OqcLotRequest request = {"L1", TEST_PRODUCT, 810, customers[_i].typed};

    set_scheme(db, customers[_i].planned, SCHEME("0.10"));
    if (customers[_i].questioned)
        assert_refused(try_open(db, request, &error), customers[_i].planned);
    else
        assert_done(try_open(db, request, &error));
}
END_TEST

/* A size of 0 stands for a question. */
static const struct {
    const char *text;
    int size;
} in_thousands[] = {
    {"库存表 单位：千片\n物料编码,批号,数量\n" TEST_PRODUCT ",H1,2\n", 2000},
    {"Material,Batch,Qty ('000)\n" TEST_PRODUCT ",H1,12\n", 12000},
    {"Material,Batch,Qty,UOM\n" TEST_PRODUCT ",H0,1.2,KPCS\n" TEST_PRODUCT ",H1,12,\n"},
    {"物料编码,批号,基本单位,库存量(主单位),库存量(基本单位)\n" TEST_PRODUCT ",K1,Pcs,5,1000\n"},
};

START_TEST(a_size_never_comes_out_small_in_silence)
{
    g_autoptr(OqcDb) db = open_db();

    oqc_test_write_file("erp.csv", in_thousands[_i].text);

    g_autoptr(OqcImport) read = oqc_import_read(db, "erp.csv", &(OqcImportChoices){0}, NULL);

    ck_assert_int_eq(read->questions->len > 0 ? 0
                                              : g_array_index(read->lots, OqcImportedLot, 0).size,
                     in_thousands[_i].size);
}
END_TEST

START_TEST(a_pass_by_mistake_holds_an_accepted_lot)
{
    g_autoptr(OqcDb) db = open_db();
    g_autoptr(OqcSample) sample = open_lot(db, 12);
    OqcProgress progress;

    pass_up_to(db, sample, 12);
    become_operator(db);

    g_autoptr(GPtrArray) attempts = oqc_db_list_attempts(db, id_of(sample), NULL);

    assert_done(oqc_lot_own_up(db, sample, attempts->pdata[11], NULL, NULL, &error));

    g_autoptr(GArray) doubts = oqc_sample_read_doubts(sample, db, &progress, NULL);

    ck_assert_int_eq(progress.counts.standing.state, OQC_LOT_HELD);
    ck_assert(doubts->len == 1 && g_array_index(doubts, OqcDoubt, 0).kind == OQC_DOUBT_MISTAKEN);
    become_qa(db);
    assert_done(oqc_lot_release(db, id_of(sample), "It was pulled", &error));
    ck_assert_int_eq(progress_of(db, sample).counts.released, 11);
}
END_TEST

START_TEST(a_badge_goes_into_no_field)
{
    g_autoptr(OqcDb) db = open_db();
    g_autoptr(OqcSample) sample = open_lot(db, 12);

    become_operator(db);
    become_qa(db);
    assert_done(oqc_db_add_person(db, &(OqcAccount){"li", .badge = "B-00417"}, &error));
    assert_refused(try_open(db, (OqcLotRequest){"L2", TEST_PRODUCT, 8, .order = "B-00417"}, &error),
                   "badge");
    assert_refused(oqc_lot_cancel(db, id_of(sample), "]C0B-00417", &error), "badge");
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("lot-slips");
    TCase *slips = oqc_test_case(suite, "slips");

    tcase_add_test(slips, anyone_corrects_before_the_first_unit);
    tcase_add_test(slips, an_accepted_lot_reopens_and_keeps_its_results);
    tcase_add_test(slips, a_looser_plan_clears_no_failure);
    tcase_add_test(slips, a_defect_takes_its_class_from_the_new_plan);
    tcase_add_test(slips, a_pass_under_another_profile_is_no_evidence);
    tcase_add_test(slips, a_rejection_follows_the_lot_to_its_right_customer);
    tcase_add_test(slips, the_old_plan_decides_nothing_for_a_unit_in_the_fixture);
    tcase_add_test(slips, a_name_is_free_again_only_if_no_unit_was_judged);
    tcase_add_test(slips, what_disagrees_with_the_erp_is_questioned);
    tcase_add_loop_test(slips, each_term_that_the_erp_contradicts_needs_attention, 0,
                        G_N_ELEMENTS(later_rows));
    tcase_add_loop_test(slips, a_customer_that_nearly_has_a_plan_is_questioned, 0,
                        G_N_ELEMENTS(customers));
    tcase_add_loop_test(slips, a_size_never_comes_out_small_in_silence, 0,
                        G_N_ELEMENTS(in_thousands));
    tcase_add_test(slips, a_pass_by_mistake_holds_an_accepted_lot);
    tcase_add_test(slips, a_badge_goes_into_no_field);
    return suite;
}
