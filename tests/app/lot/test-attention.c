/* What waits for QA, and the table of what may be done to a lot. */
#include "app/lot/attention/attention.h"
#include "db/people/people.h"
#include "tests/app/lot/support.h"

static GPtrArray *list(OqcDb *db, const char *calibration_due)
{
    g_autoptr(OqcConfig) config = oqc_config_new(NULL);
    GPtrArray *items = NULL;

    config->calibration_due = g_strdup(calibration_due);
    assert_done((items = oqc_attention_list(db, config, &error)) != NULL);
    return items;
}

/* `expected` has "kind:lot " for each. */
static void assert_listed(OqcDb *db, const char *calibration_due, const char *expected)
{
    g_autoptr(GPtrArray) items = list(db, calibration_due);
    g_autoptr(GString) found = g_string_new(NULL);

    for (guint i = 0; i < items->len; i++) {
        const OqcAttention *item = items->pdata[i];

        g_string_append_printf(found, "%s:%s ", oqc_attention_code(item->kind),
                               item->lot != NULL ? item->lot : "");
    }
    ck_assert_str_eq(found->str, expected);
}

static gboolean dismiss_first(OqcDb *db, GError **error)
{
    g_autoptr(OqcConfig) config = oqc_config_new(NULL);
    g_autoptr(GPtrArray) items = list(db, NULL);

    return oqc_attention_dismiss(db, config, ((OqcAttention *)items->pdata[0])->id, "Seen", error);
}

START_TEST(each_matter_leaves_when_it_is_dealt_with)
{
    g_autoptr(OqcDb) db = test_lots_open_db();

    oqc_db_set_time(db, g_get_real_time() - 4 * G_TIME_SPAN_DAY);
    g_autoptr(OqcSample) old = test_lots_open(db, (OqcLotRequest){.name = "O", .size = 2});
    oqc_db_set_time(db, 0);
    g_autoptr(OqcSample) fresh = test_lots_open(db, (OqcLotRequest){.name = "F", .size = 2});
    g_autofree char *held = test_lots_add(db, "H", 2, NULL);
    g_autofree char *rejected = test_lots_add(db, "R", 4, "uneven");

    assert_done(oqc_lot_hold(db, held, "A complaint", &error));
    assert_listed(db, NULL, "held:H undisposed:R stale:O ");
    assert_refused(dismiss_first(db, &error), "only when it is dealt with");
    assert_done(oqc_lot_release(db, held, "Unfounded", &error));
    assert_done(oqc_lot_cancel(db, id_of(old), "Forgotten", &error));
    oqc_sample_unref(
        test_lots_open(db, (OqcLotRequest){"S", .size = 2, .resubmits = "R", .sort = _i}));
    assert_listed(db, NULL, "unsorted:R ");
    assert_done(oqc_lot_dispose(db, rejected, OQC_DISPOSITION_SCRAP, NULL, "The rest", &error));
    assert_listed(db, NULL, "");
}
END_TEST

START_TEST(a_late_doubt_that_holds_nothing_is_still_told)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autofree char *id = test_lots_add(db, "L", 200, NULL);
    g_autoptr(OqcSample) sample = oqc_sample_load(db, id, NULL);

    assert_done(judge(db, sample, 1, "SN0001", "crack", &error));
    ck_assert_int_eq(state_of(db, sample), OQC_LOT_ACCEPTED);
    assert_listed(db, NULL, "doubted:L ");
    become_operator(db);
    assert_refused(dismiss_first(db, &error), "QA");
    become_qa(db);
    assert_done(dismiss_first(db, &error));
    assert_listed(db, NULL, "");
}
END_TEST

START_TEST(discontinuation_and_calibration_are_listed)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autoptr(GDateTime) soon = g_date_time_add_days(now, 5);
    g_autofree char *due = g_date_time_format(soon, "%F");
    const OqcSwitchRequest cure = {OQC_SWITCH_CORRECTIVE_ACTION, TEST_PRODUCT, .reason = "Jig"};

    for (char name[] = "A"; *name <= 'G'; name[0]++) {
        g_autofree char *id = test_lots_add(db, name, 1, "uneven");

        assert_done(oqc_lot_dispose(db, id, OQC_DISPOSITION_SCRAP, NULL, "Bad", &error));
    }
    assert_listed(db, due, "discontinued:G calibration: ");
    assert_done(oqc_plan_in_force_switch(db, &cure, &error));
    assert_listed(db, "2099-01-01", "");
}
END_TEST

/* For open, suspended, accepted, rejected, cancelled and held: o if an operator may, q if only QA
 * may. The capitals also hold for another station's lot. */
static const struct {
    OqcLotAction action;
    const char *who;
} rights[] = {

    {OQC_ACTION_INSPECT, "o-----"},    {OQC_ACTION_RETEST, "oooooo"},
    {OQC_ACTION_CHECK_ROOM, "oo----"}, {OQC_ACTION_SUSPEND, "o-----"},
    {OQC_ACTION_RESUME, "-o----"},     {OQC_ACTION_NOTE, "OOOOOO"},
    {OQC_ACTION_CANCEL, "qq----"},     {OQC_ACTION_STOP, "qq----"},
    {OQC_ACTION_VOID, "qqqq-q"},       {OQC_ACTION_HOLD, "--Q---"},
    {OQC_ACTION_RELEASE, "-----Q"},    {OQC_ACTION_REJECT, "-----Q"},
    {OQC_ACTION_DISPOSE, "---Q--"},    {OQC_ACTION_RESUBMIT, "---Q--"},
    {OQC_ACTION_SORT, "---Q--"},
};

START_TEST(the_rules_go_by_state_role_and_station)
{
    const gboolean qa = _i % 2, own = _i / 2;
    g_autoptr(OqcDb) db = test_lots_open_db();
    const OqcLot lot = {.name = "L%s", .record.station_name = "other"};

    if (!qa)
        become_operator(db);
    for (guint i = 0; i < G_N_ELEMENTS(rights); i++) {
        for (OqcLotState state = 0; state < OQC_N_LOT_STATES; state++) {
            const OqcLotFacts facts = {state, own, .has_evidence = TRUE,
                                       .rejection_certain = rights[i].action == OQC_ACTION_STOP,
                                       .disposition = OQC_DISPOSITION_NONE};
            const char who = rights[i].who[state];
            const gboolean offered = who != '-' && (own || g_ascii_isupper(who));
            g_autoptr(GError) error = NULL;

            ck_assert_int_eq(oqc_lot_rules_offer(&facts, rights[i].action), offered);
            ck_assert_msg(oqc_lot_rules_check(db, &lot, &facts, rights[i].action, &error) ==
                              (offered && (qa || g_ascii_tolower(who) == 'o')),
                          "action %d in state %d", rights[i].action, state);
            if (!offered)
                assert_contains(error->message, "L%s");
        }
    }
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("lot-attention");
    TCase *attention = oqc_test_case(suite, "attention");

    tcase_add_loop_test(attention, each_matter_leaves_when_it_is_dealt_with, 0, 2);
    tcase_add_test(attention, a_late_doubt_that_holds_nothing_is_still_told);
    tcase_add_test(attention, discontinuation_and_calibration_are_listed);
    tcase_add_loop_test(oqc_test_case(suite, "rules"), the_rules_go_by_state_role_and_station, 0,
                        4);
    return suite;
}
