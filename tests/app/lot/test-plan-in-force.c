/* Revisions of plans, and switching on recorded lots, at one station and at several. */
#include "app/product/catalogue.h"
#include "db/file/open.h"
#include "db/records/exchange.h"
#include "db/records/revision.h"
#include "db/records/station.h"
#include "tests/app/lot/support.h"

#define ONE_CLASS(aql) "[class major]\naql = " aql "\ndefects = others\n"
#define MINUTE G_TIME_SPAN_MINUTE

static OqcPlanInForce *find_in_force(OqcDb *db, const char *customer)
{
    g_autoptr(GError) error = NULL;
    OqcPlanInForce *in_force = oqc_plan_in_force_find(db, TEST_PRODUCT, customer, &error);

    assert_no_error(error);
    return in_force;
}

static void assert_major(OqcDb *db, const char *customer, OqcSeverity severity, const char *why)
{
    g_autoptr(OqcPlanInForce) in_force = find_in_force(db, customer);

    ck_assert_int_eq(in_force->switching[0].severity, severity);
    assert_contains(in_force->switching[0].why, why);
}

/* A lot so small that it is inspected whole, with Ac 0. */
static void add_lot(OqcDb *db, const char *name, const char *customer, const char *defects)
{
    g_autoptr(OqcTransaction) transaction = oqc_db_begin(db, NULL);
    g_autoptr(OqcSample) sample =
        test_lots_open(db, (OqcLotRequest){.name = name, .size = 1, .customer = customer});

    assert_done(judge(db, sample, 1, NULL, defects, &error));
    assert_done(oqc_transaction_commit(transaction, &error));
}

static gboolean act(OqcDb *db, OqcSwitchAction action, const char *class, GError **error)
{
    const OqcSwitchRequest request = {action, TEST_PRODUCT,         NULL,
                                      class,  OQC_SEVERITY_REDUCED, "Reviewed"};

    return oqc_plan_in_force_switch(db, &request, error);
}

static void assert_plan_in_force(OqcDb *db, const char *customer, const char *aql, int revision)
{
    g_autoptr(OqcPlanInForce) in_force = find_in_force(db, customer);

    ck_assert_str_eq(oqc_aql_names[in_force->scheme->classes[0].aql], aql);
    ck_assert_int_eq(in_force->revision, revision);
}

START_TEST(the_customers_plan_comes_before_the_products)
{
    g_autoptr(OqcDb) db = test_lots_open_db();

    assert_plan_in_force(db, "Acme", "0.65", 0);
    set_scheme(db, NULL, ONE_CLASS("1.5"));
    set_scheme(db, "Acme", ONE_CLASS("0.25"));
    set_scheme(db, " ACME", ONE_CLASS("0.40"));
    assert_plan_in_force(db, "acme", "0.40", 2);
    assert_plan_in_force(db, "Other", "1.5", 1);
    set_scheme(db, "Acme", NULL);
    assert_plan_in_force(db, "Acme", "1.5", 1);
    set_scheme(db, NULL, NULL);
    assert_plan_in_force(db, "Acme", "0.65", 0);

    g_autoptr(GPtrArray) revisions =
        oqc_plan_in_force_list_revisions(db, "tso12864-07", "acme", NULL);
    const OqcRevision *first = revisions->pdata[2];

    ck_assert_str_eq(first->reason, "For the test");
    assert_contains(first->text, "0.25");
    ck_assert(first->record.actor != NULL && first->record.time > 0);
}
END_TEST

START_TEST(a_revision_needs_qa_a_reason_and_a_sound_plan)
{
    static const struct {
        OqcPlanChange change;
        const char *words;
    } cases[] = {
        {{TEST_PRODUCT, NULL, ONE_CLASS("1.5"), NULL, ""}, "reason"},
        {{TEST_PRODUCT, NULL, ONE_CLASS("1.6"), "new.plan", "Why"}, "new.plan:2"},
        {{TEST_PRODUCT, NULL, "[class major]\naql=1\ndefects=scrach", NULL, "Why"}, "“scratch”"},
        {{TEST_PRODUCT, "Acme", NULL, NULL, "Why"}, "no such plan"},
    };
    const OqcPlanChange sound = {TEST_PRODUCT, NULL, ONE_CLASS("1.5"), NULL, "Why"};
    g_autoptr(OqcDb) db = test_lots_open_db();

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_refused(oqc_plan_in_force_revise(db, &cases[i].change, &error), cases[i].words);
    become_operator(db);
    assert_refused(oqc_plan_in_force_revise(db, &sound, &error), "QA");
    assert_refused(act(db, OQC_SWITCH_PIN, NULL, &error), "QA");
    assert_plan_in_force(db, NULL, "0.65", 0);
}
END_TEST

START_TEST(a_plan_can_be_revised_after_its_profile_drops_a_defect)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcProduct) shipped = oqc_catalogue_find(db, TEST_PRODUCT, NULL);
    g_autoptr(GString) text = g_string_new(shipped->text);

    set_scheme(db, NULL, "[class major]\naql = 1.5\ndefects = glue");
    ck_assert_int_eq(g_string_replace(text, "[cosmetic glue]", "[cosmetic resin]", 0), 1);

    g_autoptr(OqcProduct) revised = oqc_product_parse(text->str, "revised", NULL);

    assert_done(oqc_catalogue_import(db, revised, "Renamed", &error));
    set_scheme(db, NULL, "[class major]\naql = 2.5\ndefects = glue, resin");
    assert_plan_in_force(db, NULL, "2.5", 2);
}
END_TEST

START_TEST(each_class_and_customer_switches_on_its_own_record)
{
    g_autoptr(OqcDb) db = test_lots_open_db();

    set_scheme(db, "Acme", ONE_CLASS("0.65"));
    add_lot(db, "A", NULL, "uneven");
    add_lot(db, "B", "Acme", "uneven");
    add_lot(db, "C", "A customer without a plan", "uneven");
    assert_major(db, "Acme", OQC_SEVERITY_NORMAL, "lot B was rejected");

    g_autoptr(OqcSample) next = test_lots_open(db, (OqcLotRequest){.name = "D", .size = 810});
    const OqcLot *lot = oqc_sample_get_lot(next);

    ck_assert_str_eq(lot->classes[0].why,
                     "Tightened since lots A and C were rejected; 0 of 5 accepted.");
    ck_assert_str_eq(lot->classes[1].severity, "normal");
    ck_assert(lot->stages[0].n == 125 && lot->stages[1].n == 80);
}
END_TEST

START_TEST(discontinuation_blocks_lots_until_a_corrective_action)
{
    const OqcLotRequest request = {"Next", TEST_PRODUCT, 810};
    g_autoptr(OqcDb) db = test_lots_open_db();

    assert_refused(act(db, OQC_SWITCH_CORRECTIVE_ACTION, NULL, &error), "not discontinued");
    for (char name[] = "A"; *name <= 'G'; name[0]++)
        add_lot(db, name, NULL, "uneven");
    assert_refused(oqc_lot_open(db, &request, &error), "lot G was the fifth rejected");
    assert_refused(act(db, OQC_SWITCH_PIN, "major", &error), "cannot be pinned");
    oqc_sample_unref(test_lots_open(db, (OqcLotRequest){"G-S", .resubmits = "G", .sort = TRUE}));
    assert_done(act(db, OQC_SWITCH_CORRECTIVE_ACTION, NULL, &error));
    add_lot(db, "H", NULL, NULL);
    assert_major(db, NULL, OQC_SEVERITY_TIGHTENED, "Reviewed); 1 of 5 accepted.");
}
END_TEST

/* At AQL 10 a lot of 26 has 8, 2/3 under normal and 3, 1/3 under reduced. Table VIII allows 4 in
 * 80 units. */
START_TEST(reduced_waits_for_qa_and_ends_in_the_gap)
{
    g_autoptr(OqcDb) db = test_lots_open_db();

    set_scheme(db, NULL, ONE_CLASS("10"));
    for (char name[] = "A"; *name <= 'J'; name[0]++) {
        assert_refused(act(db, OQC_SWITCH_APPROVE_REDUCED, NULL, &error), "not been earned");
        g_free(test_lots_add(db, name, 26, *name <= 'D' ? "crack" : NULL));
    }
    assert_major(db, NULL, OQC_SEVERITY_NORMAL, "QA may approve");
    assert_done(act(db, OQC_SWITCH_APPROVE_REDUCED, "Major", &error));

    g_autoptr(OqcSample) sample = test_lots_open(db, (OqcLotRequest){.name = "K", .size = 26});

    assert_done(judge(db, sample, 1, NULL, "crack", &error));
    assert_done(judge(db, sample, 2, NULL, "crack", &error));
    assert_done(judge(db, sample, 3, NULL, NULL, &error));
    ck_assert_int_eq(state_of(db, sample), OQC_LOT_ACCEPTED);
    assert_major(db, NULL, OQC_SEVERITY_NORMAL, "lot K fell between Ac and Re");
}
END_TEST

START_TEST(a_pin_holds_until_it_is_lifted)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    const OqcSwitchRequest stranger = {OQC_SWITCH_PIN, TEST_PRODUCT, "Acne", .reason = "Typo"};

    assert_refused(oqc_plan_in_force_switch(db, &stranger, &error), "no plan of their own");
    assert_refused(act(db, OQC_SWITCH_PIN, "mayor", &error), "no class");
    assert_done(act(db, OQC_SWITCH_PIN, "major", &error));
    add_lot(db, "A", NULL, "uneven");
    assert_major(db, NULL, OQC_SEVERITY_REDUCED, "QA pinned reduced");
    assert_refused(act(db, OQC_SWITCH_UNPIN, "minor", &error), "not pinned");
    assert_done(act(db, OQC_SWITCH_UNPIN, NULL, &error));
    assert_major(db, NULL, OQC_SEVERITY_NORMAL, "decision of QA");
}
END_TEST

START_TEST(a_voided_rejection_no_longer_tightens)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) sample = test_lots_open(db, (OqcLotRequest){.name = "A", .size = 1});
    g_autofree char *failure = test_lots_judge(db, sample, "uneven");

    add_lot(db, "B", NULL, "uneven");
    assert_major(db, NULL, OQC_SEVERITY_TIGHTENED, "lots A and B");
    assert_done(oqc_lot_void(db, failure, "The station was at fault", &error));
    pass_up_to(db, sample, 1);
    assert_major(db, NULL, OQC_SEVERITY_NORMAL, "lot B was rejected");
}
END_TEST

/* A lot of 2 whose first unit passes and whose second fails. Returns the id of the pass. */
static char *add_rejection(OqcDb *db, const char *name, OqcSample **sample)
{
    *sample = test_lots_open(db, (OqcLotRequest){.name = name, .size = 2});
    char *pass = test_lots_judge(db, *sample, NULL);

    g_free(test_lots_judge(db, *sample, "uneven"));
    return pass;
}

static gboolean is_discontinued(OqcDb *db)
{
    g_autoptr(OqcPlanInForce) in_force = find_in_force(db, NULL);

    return in_force->switching[0].discontinued;
}

START_TEST(nothing_but_a_corrective_action_lifts_a_discontinuation)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) early = test_lots_open(db, (OqcLotRequest){.name = "Early", .size = 2});
    g_autoptr(OqcSample) last = NULL;

    for (char name[] = "A"; *name <= 'F'; name[0]++)
        add_lot(db, name, NULL, "uneven");
    g_autofree char *pass = add_rejection(db, "G", &last);
    if (_i)
        assert_done(oqc_lot_dispose(db, id_of(last), OQC_DISPOSITION_SCRAP, NULL, "Bad", &error));
    assert_done(oqc_lot_void(db, pass, "To reopen it", &error));
    ck_assert_int_eq(state_of(db, last), _i ? OQC_LOT_REJECTED : OQC_LOT_OPEN);
    ck_assert(is_discontinued(db));

    pass_up_to(db, early, 2);
    ck_assert_int_eq(state_of(db, early), OQC_LOT_HELD);
    set_scheme(db, "Acme", ONE_CLASS("0.65"));
    assert_refused(oqc_lot_open(db, &(OqcLotRequest){"N", TEST_PRODUCT, 2, "Acme"}, &error),
                   "No lot of");
    set_scheme(db, NULL, "[class serious]\naql = 0.65\ndefects = others\n");
    ck_assert(is_discontinued(db));
    assert_done(act(db, OQC_SWITCH_CORRECTIVE_ACTION, NULL, &error));
    ck_assert(!is_discontinued(db));
}
END_TEST

START_TEST(a_lot_keeps_the_place_of_its_first_decision)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) first = NULL;
    g_autofree char *pass = add_rejection(db, "A", &first);

    add_lot(db, "B", NULL, "uneven");
    for (char name[] = "C"; *name <= 'F'; name[0]++)
        add_lot(db, name, NULL, NULL);
    assert_done(oqc_lot_void(db, pass, "To reopen it", &error));
    assert_major(db, NULL, OQC_SEVERITY_TIGHTENED, "4 of 5 accepted");
    pass_up_to(db, first, 2);
    assert_major(db, NULL, OQC_SEVERITY_TIGHTENED, "4 of 5 accepted");
}
END_TEST

START_TEST(a_held_lot_that_qa_rejects_is_a_rejection)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autofree char *id = test_lots_add(db, "A", 2, NULL);

    add_lot(db, "B", NULL, "uneven");
    assert_done(oqc_lot_hold(db, id, "A complaint", &error));
    assert_major(db, NULL, OQC_SEVERITY_NORMAL, "lot B was rejected");
    assert_done(oqc_lot_reject(db, id, "Confirmed", &error));
    assert_major(db, NULL, OQC_SEVERITY_TIGHTENED, "lots A and B");
}
END_TEST

/* More lots than the station reads at first, none of which settles the severity. */
START_TEST(a_long_history_is_read_as_far_back_as_needed)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcTransaction) transaction = oqc_db_begin(db, NULL);

    for (int i = 0; i < 209; i++) {
        g_autofree char *name = g_strdup_printf("L%d", i);
        OqcLot lot = {.name = name, .product = TEST_PRODUCT, .size = 1};
        OqcLotEvent event = {.lot = lot.record.id, .type = OQC_EVENT_DECISION};

        event.standing =
            (OqcLotStanding){i % 5 ? OQC_LOT_ACCEPTED : OQC_LOT_REJECTED, .n_classes = 1};
        event.standing.classes[0] =
            (OqcClassStanding){"major", "normal", .result = event.standing.state};
        assert_done(oqc_db_add_lot(db, &lot, &error) && oqc_db_add_lot_event(db, &event, &error));
    }
    assert_done(oqc_transaction_commit(transaction, &error));

    g_autoptr(OqcPlanInForce) in_force = find_in_force(db, NULL);

    assert_contains(in_force->switching[0].why, "lot L205 was rejected, and another");
    assert_contains(in_force->basis, "looked at: 209.");
}
END_TEST

static OqcDb *open_station(const char *name)
{
    OqcDb *db = oqc_db_open(name, OQC_DB_SIMULATED, NULL);

    assert_done(oqc_db_name_station(db, name, &error));
    return db;
}

/* As to a station, which gets the outcomes of lots and not the lots. */
static void carry_outcomes(OqcDb *from, OqcDb *to, gboolean backwards)
{
    g_autoptr(GPtrArray) records = oqc_db_list_records(from, 0, TRUE, 1000, NULL);

    for (guint i = 0; i < records->len; i++) {
        OqcRecord *record = records->pdata[backwards ? records->len - 1 - i : i];

        if (record->kind != OQC_RECORD_LOT && record->kind != OQC_RECORD_ATTEMPT)
            assert_done(oqc_db_import_record(to, record, NULL, &error));
    }
}

START_TEST(rejections_at_two_stations_tighten_a_third)
{
    g_autoptr(OqcDb) a = open_station("north");
    g_autoptr(OqcDb) b = open_station("south");
    g_autoptr(OqcDb) c = open_station("east");
    const gint64 now = g_get_real_time();

    /* In time: N1 rejected, S1, S2 rejected, N2. */
    oqc_db_set_time(a, now + 1 * MINUTE);
    add_lot(a, "N1", NULL, "uneven");
    oqc_db_set_time(a, now + 4 * MINUTE);
    add_lot(a, "N2", NULL, NULL);
    oqc_db_set_time(b, now + 2 * MINUTE);
    add_lot(b, "S1", NULL, NULL);
    add_lot(b, "S2", NULL, "uneven");
    carry_outcomes(_i ? a : b, c, _i);
    assert_major(c, NULL, OQC_SEVERITY_NORMAL, "another rejection");
    carry_outcomes(_i ? b : a, c, _i);
    carry_outcomes(b, a, !_i);

    g_autoptr(OqcSample) next = test_lots_open(c, (OqcLotRequest){.name = "E1", .size = 810});
    const OqcLot *lot = oqc_sample_get_lot(next);

    /* N2 was inspected under normal, so it is none of the five. */
    ck_assert_str_eq(lot->classes[0].why,
                     "Tightened since lots N1 and S2 were rejected; 0 of 5 accepted.");
    assert_major(a, NULL, OQC_SEVERITY_TIGHTENED, lot->classes[0].why);
    assert_contains(lot->basis,
                    "looked at: 4. The latest of each station: N2 at north, S2 at south");
}
END_TEST

START_TEST(rival_revisions_are_both_kept_until_the_next)
{
    g_autoptr(OqcDb) a = open_station("north");
    g_autoptr(OqcDb) b = open_station("south");

    set_scheme(a, NULL, ONE_CLASS("1.5"));
    oqc_db_set_time(b, g_get_real_time() + MINUTE);
    set_scheme(b, NULL, ONE_CLASS("2.5"));
    carry_outcomes(a, b, FALSE);
    carry_outcomes(b, a, FALSE);
    assert_plan_in_force(a, NULL, "2.5", 1);
    assert_plan_in_force(b, NULL, "2.5", 1);

    g_autoptr(OqcPlanInForce) disputed = find_in_force(a, NULL);

    set_scheme(a, NULL, ONE_CLASS("1.5"));
    carry_outcomes(a, b, FALSE);

    g_autoptr(OqcPlanInForce) settled = find_in_force(b, NULL);

    ck_assert(disputed->rival && !settled->rival);
    assert_plan_in_force(b, NULL, "1.5", 2);
}
END_TEST

#define TWO_CLASSES(first, second)                                                                 \
    "[class " first "]\naql = 0.65\ndefects = uneven\n[class " second                              \
    "]\naql = 1.0\ndefects = others\n"

/* The old classes are the shipped profile's, or those of an earlier plan. The third time, all that
 * the old class has is a pin. */
START_TEST(a_history_goes_to_the_class_that_has_its_defects_and_no_other)
{
    g_autoptr(OqcDb) db = test_lots_open_db();

    if (_i == 1)
        set_scheme(db, NULL, TWO_CLASSES("first", "second"));
    for (char name[] = "A"; _i < 2 && *name <= 'B'; name[0]++)
        add_lot(db, name, NULL, "crack");
    if (_i == 2)
        assert_done(oqc_plan_in_force_switch(db,
                                             &(OqcSwitchRequest){OQC_SWITCH_PIN, TEST_PRODUCT, NULL,
                                                                 "minor", OQC_SEVERITY_TIGHTENED,
                                                                 "A complaint"},
                                             &error));
    set_scheme(db, NULL, TWO_CLASSES("picture", "rest"));

    g_autoptr(OqcPlanInForce) in_force = find_in_force(db, NULL);
    ck_assert_int_eq(in_force->switching[0].severity, OQC_SEVERITY_NORMAL);
    ck_assert_int_eq(in_force->switching[1].severity, OQC_SEVERITY_TIGHTENED);
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("lot-plan-in-force");
    TCase *plans = oqc_test_case(suite, "plans");
    TCase *switching = oqc_test_case(suite, "switching");
    TCase *stations = oqc_test_case(suite, "stations");

    tcase_add_test(plans, the_customers_plan_comes_before_the_products);
    tcase_add_test(plans, a_revision_needs_qa_a_reason_and_a_sound_plan);
    tcase_add_test(plans, a_plan_can_be_revised_after_its_profile_drops_a_defect);
    tcase_add_test(switching, each_class_and_customer_switches_on_its_own_record);
    tcase_add_test(switching, discontinuation_blocks_lots_until_a_corrective_action);
    tcase_add_test(switching, reduced_waits_for_qa_and_ends_in_the_gap);
    tcase_add_test(switching, a_pin_holds_until_it_is_lifted);
    tcase_add_test(switching, a_voided_rejection_no_longer_tightens);
    tcase_add_loop_test(switching, nothing_but_a_corrective_action_lifts_a_discontinuation, 0, 2);
    tcase_add_test(switching, a_lot_keeps_the_place_of_its_first_decision);
    tcase_add_test(switching, a_held_lot_that_qa_rejects_is_a_rejection);
    tcase_add_test(switching, a_long_history_is_read_as_far_back_as_needed);
    tcase_add_loop_test(switching, a_history_goes_to_the_class_that_has_its_defects_and_no_other, 0,
                        3);
    tcase_add_loop_test(stations, rejections_at_two_stations_tighten_a_third, 0, 2);
    tcase_add_test(stations, rival_revisions_are_both_kept_until_the_next);
    return suite;
}
