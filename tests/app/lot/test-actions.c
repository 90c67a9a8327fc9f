/* A lot from the ERP's export to its disposition. A lot of 8 is inspected whole, with Ac 0. */
#include "db/file/open.h"
#include "db/people/people.h"
#include "db/queries/lot-list.h"
#include "tests/app/lot/support.h"

#include <math.h>

static OqcSample *open_lot(OqcDb *db, const char *name)
{
    return test_lots_open(db, (OqcLotRequest){.name = name, .size = 8, .customer = "Acme"});
}

static gboolean try_open(OqcDb *db, OqcLotRequest request, GError **error)
{
    g_autoptr(OqcLot) lot = oqc_lot_open(db, &request, error);

    return lot != NULL;
}

static OqcSample *reject_lot(OqcDb *db, const char *name)
{
    OqcSample *sample = open_lot(db, name);

    assert_done(judge(db, sample, 1, "S1", "uneven", &error));
    pass_up_to(db, sample, 8);
    return sample;
}

START_TEST(a_bad_request_opens_nothing)
{
    static const struct {
        OqcLotRequest request;
        const char *words;
    } cases[] = {
        {{"L1", TEST_PRODUCT, 8}, "already a lot"},
        {{" L1\u3000", TEST_PRODUCT, 8}, "already a lot"},
        {{" ", TEST_PRODUCT, 8}, "no name"},
        {{"L\n2", TEST_PRODUCT, 8}, "line break"},
        {{"L2", NULL, 8}, "no product"},
        {{"L2", "TSO12864-70", 8}, TEST_PRODUCT},
        {{"L2", TEST_PRODUCT, 0}, "needs a size"},
        {{"L2", TEST_PRODUCT, 8, .bus = "usb"}, "usb"},
        {{"L2", TEST_PRODUCT, 8, .sort = TRUE}, "rejected lot"},
        {{"L2", .resubmits = "L1"}, "was not rejected"},
        {{"L2", TEST_PRODUCT, 8, .seed = 1}, "QA"},
    };
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) sample = open_lot(db, "L1");

    become_operator(db);
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_refused(try_open(db, cases[i].request, &error), cases[i].words);

    g_autoptr(GPtrArray) lots = oqc_db_list_lots(db, NULL, NULL);

    ck_assert_int_eq(lots->len, 1);
}
END_TEST

/* The profile allows 18 to 28 degrees and 40 to 70 percent. */
START_TEST(production_needs_the_room_checked_first)
{
    static const struct {
        OqcRoomCheck room;
        const char *words;
    } cases[] = {
        {{NAN, 50, TRUE}, "Enter the temperature"},
        {{23, NAN, TRUE, "No hygrometer"}, "Enter the humidity"},
        {{28.1, 50, TRUE}, "limit of 28"},
        {{23, 39.9, TRUE}, "limit of 40"},
        {{23, 500, TRUE, "A typing error"}, "0 to 100"},
        {{23, 50, FALSE}, "checklist"},
    };
    g_autoptr(OqcDb) db = oqc_db_open("real.db", OQC_DB_PRODUCTION, NULL);

    assert_done(oqc_db_add_person(db, &(OqcAccount){"qa", OQC_ROLE_QA, .pin = "80417"}, &error));

    g_autoptr(OqcSample) sample = open_lot(db, "L1");

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_refused(oqc_lot_check_room(db, sample, &cases[i].room, &error), cases[i].words);
    assert_refused(judge(db, sample, 1, NULL, NULL, &error), "room has not been checked");
    assert_done(oqc_lot_check_room(db, sample, &(OqcRoomCheck){18, 70, TRUE}, &error));
    assert_done(judge(db, sample, 1, NULL, NULL, &error));
}
END_TEST

START_TEST(only_qa_waives_the_room)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) sample = open_lot(db, "L1");
    const OqcRoomCheck hot = {31, 50, TRUE, "The cooling is being repaired"};

    become_operator(db);
    assert_refused(oqc_lot_check_room(db, sample, &hot, &error), "QA");
    ck_assert(progress_of(db, sample).room_check_due);
    become_qa(db);
    assert_refused(
        oqc_lot_check_room(db, sample, &(OqcRoomCheck){310, 50, TRUE, hot.waiver}, &error),
        "No room has that temperature");
    assert_done(oqc_lot_check_room(db, sample, &hot, &error));
    ck_assert(!progress_of(db, sample).room_check_due);
}
END_TEST

START_TEST(a_suspended_lot_waits_while_another_goes_on)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) first = open_lot(db, "L1");
    g_autoptr(OqcSample) second = open_lot(db, "L2");

    become_operator(db);
    pass_up_to(db, first, 3);
    assert_done(oqc_lot_suspend(db, id_of(first), NULL, &error));
    assert_refused(oqc_sample_next_pick(first, db, OQC_ORDER_DRAWING, &(OqcPick){0}, &error),
                   "Resume it first");
    assert_refused(oqc_lot_resume(db, id_of(second), &error), "in progress");
    pass_up_to(db, second, 8);
    assert_done(oqc_lot_add_note(db, id_of(first), "Back after lunch", &error));
    ck_assert(state_of(db, first) == OQC_LOT_SUSPENDED && state_of(db, second) == OQC_LOT_ACCEPTED);
    assert_done(oqc_lot_resume(db, id_of(first), &error));
    ck_assert_int_eq(progress_of(db, first).next[OQC_ORDER_DRAWING].position, 4);
}
END_TEST

START_TEST(cancelling_cannot_hide_a_rejection)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) untouched = open_lot(db, "L1");
    g_autoptr(OqcSample) begun = open_lot(db, "L2");

    become_operator(db);
    assert_refused(oqc_lot_cancel(db, id_of(untouched), "", &error), "reason");
    assert_done(oqc_lot_cancel(db, id_of(untouched), "Wrong size", &error));
    assert_refused(judge(db, untouched, 1, NULL, NULL, &error), "cancelled");
    pass_up_to(db, begun, 1);
    assert_refused(oqc_lot_cancel(db, id_of(begun), "Wrong size", &error), "QA");
    assert_refused(oqc_lot_stop(db, id_of(begun), "Enough", &error), "can still be accepted");
    assert_done(judge(db, begun, 2, NULL, "uneven", &error));
    assert_refused(oqc_lot_stop(db, id_of(begun), "Enough", &error), "QA");
    become_qa(db);
    assert_refused(oqc_lot_cancel(db, id_of(begun), "Wrong size", &error), "certain");
    assert_done(oqc_lot_stop(db, id_of(begun), "Enough", &error));

    const OqcLotStanding standing = progress_of(db, begun).counts.standing;

    ck_assert(standing.state == OQC_LOT_REJECTED && standing.units == 2);
    ck_assert_int_eq(standing.classes[1].result, OQC_LOT_OPEN);
}
END_TEST

START_TEST(qa_disposes_of_a_rejected_lot)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) open = open_lot(db, "L0");
    g_autoptr(OqcSample) sample = reject_lot(db, "L1");
    const char *id = id_of(sample);

    assert_refused(oqc_lot_dispose(db, id_of(open), OQC_DISPOSITION_SCRAP, NULL, "Bad", &error),
                   "not rejected");
    become_operator(db);
    assert_refused(oqc_lot_dispose(db, id, OQC_DISPOSITION_SCRAP, NULL, "Bad", &error), "QA");
    become_qa(db);
    assert_refused(oqc_lot_dispose(db, id, OQC_DISPOSITION_CONCESSION, NULL, "Agreed", &error),
                   "reference");
    assert_done(oqc_lot_dispose(db, id, OQC_DISPOSITION_CONCESSION, "C-17", "Agreed", &error));
    assert_refused(try_open(db, (OqcLotRequest){"L2", .resubmits = "L1"}, &error), "not released");

    g_autoptr(OqcLotSummary) summary = oqc_db_get_lot_summary(db, id, NULL);

    ck_assert_int_eq(summary->state, OQC_LOT_REJECTED);
    ck_assert_str_eq(summary->disposition->disposition, "concession");
    ck_assert_str_eq(summary->disposition->detail, "C-17");
}
END_TEST

START_TEST(a_resubmitted_lot_is_linked_and_ignored_by_switching)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) rejected = reject_lot(db, "L1");
    const OqcLotRequest request = {"L1-R", .resubmits = "L1", .tightened = TRUE};
    g_auto(OqcSerialCheck) check = {0};

    become_operator(db);
    assert_refused(try_open(db, request, &error), "not released");
    become_qa(db);
    assert_done(
        oqc_lot_dispose(db, id_of(rejected), OQC_DISPOSITION_RESUBMIT, NULL, "Reworked", &error));
    become_operator(db);

    g_autoptr(OqcSample) again = test_lots_open(db, request);
    const OqcLot *lot = oqc_sample_get_lot(again);

    ck_assert_str_eq(lot->resubmits, id_of(rejected));
    ck_assert_str_eq(lot->customer, "Acme");
    ck_assert_str_eq(lot->classes[0].severity, "tightened");
    assert_refused(try_open(db, (OqcLotRequest){"L1-S", .resubmits = "L1"}, &error), "as lot L1-R");
    assert_done(oqc_sample_check_serial(again, db, "S1", &check, &error));
    ck_assert_int_eq(check.use, OQC_SERIAL_NEW);
    assert_done(judge(db, again, 1, "S1", "uneven", &error));
    pass_up_to(db, again, 8);
    ck_assert_int_eq(state_of(db, again), OQC_LOT_REJECTED);

    g_autoptr(OqcPlanInForce) in_force = oqc_plan_in_force_find(db, TEST_PRODUCT, NULL, NULL);

    ck_assert_int_eq(in_force->switching[0].severity, OQC_SEVERITY_NORMAL);
}
END_TEST

START_TEST(sorting_inspects_every_unit_and_pulls_the_failures)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autofree char *id = test_lots_add(db, "L1", 30, "uneven");
    g_autoptr(OqcSample) sorted =
        test_lots_open(db, (OqcLotRequest){"L1-S", .resubmits = "L1", .sort = TRUE});
    g_autoptr(OqcLotSummary) original = oqc_db_get_lot_summary(db, id, NULL);

    ck_assert_str_eq(original->disposition->disposition, "sort");
    assert_done(judge(db, sorted, 29, NULL, "uneven", &error));
    assert_done(judge(db, sorted, 30, NULL, "crack", &error));
    pass_up_to(db, sorted, 27);
    ck_assert_int_eq(state_of(db, sorted), OQC_LOT_OPEN);
    pass_up_to(db, sorted, 28);

    const OqcLotStanding standing = progress_of(db, sorted).counts.standing;

    ck_assert(standing.state == OQC_LOT_ACCEPTED && standing.units == 30 && standing.failed == 2);
}
END_TEST

START_TEST(a_serial_from_another_lot_is_noticed)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) first = reject_lot(db, "L1");
    g_autoptr(OqcSample) second = open_lot(db, "L2");
    g_auto(OqcSerialCheck) check = {0};

    assert_done(oqc_sample_check_serial(second, db, "s1", &check, &error));
    ck_assert_int_eq(check.use, OQC_SERIAL_ELSEWHERE);
    assert_contains(check.message, "failed in lot L1");
}
END_TEST

START_TEST(a_voided_fail_still_leaves_cancelling_to_qa)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) sample = open_lot(db, "L1");
    g_autofree char *unit = test_lots_judge(db, sample, "uneven");

    assert_refused(oqc_lot_void(db, "no-such-id", "A slip", &error), "no attempt no-such-id");
    assert_done(oqc_lot_void(db, unit, "A slip", &error));
    become_operator(db);
    assert_refused(oqc_lot_cancel(db, id_of(sample), "Start again", &error), "QA");
}
END_TEST

START_TEST(a_sort_warns_of_a_serial_that_had_failed)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) rejected = reject_lot(db, "L1");
    g_autoptr(OqcSample) sorted =
        test_lots_open(db, (OqcLotRequest){"L1-S", .resubmits = "L1", .sort = TRUE});
    g_auto(OqcSerialCheck) check = {0};

    assert_done(oqc_sample_check_serial(sorted, db, "S1", &check, &error));
    ck_assert_int_eq(check.use, OQC_SERIAL_ELSEWHERE);
    assert_contains(check.message, "failed in lot L1");
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("lot-actions");
    TCase *life = oqc_test_case(suite, "life");
    TCase *rejection = oqc_test_case(suite, "rejection");

    tcase_add_test(life, a_bad_request_opens_nothing);
    tcase_add_test(life, production_needs_the_room_checked_first);
    tcase_add_test(life, only_qa_waives_the_room);
    tcase_add_test(life, a_suspended_lot_waits_while_another_goes_on);
    tcase_add_test(life, a_serial_from_another_lot_is_noticed);
    tcase_add_test(rejection, cancelling_cannot_hide_a_rejection);
    tcase_add_test(rejection, qa_disposes_of_a_rejected_lot);
    tcase_add_test(rejection, a_resubmitted_lot_is_linked_and_ignored_by_switching);
    tcase_add_test(rejection, sorting_inspects_every_unit_and_pulls_the_failures);
    tcase_add_test(rejection, a_voided_fail_still_leaves_cancelling_to_qa);
    tcase_add_test(rejection, a_sort_warns_of_a_serial_that_had_failed);
    return suite;
}
