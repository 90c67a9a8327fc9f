/* Switching under ISO 2859-1 and zero acceptance, and from one standard to another. */
#include "app/lot/export.h"
#include "tests/app/lot/support.h"

static OqcDb *db;
static int lots;

static void set_up(void)
{
    db = test_lots_open_db();
    lots = 0;
}

static void tear_down(void)
{
    g_clear_pointer(&db, oqc_db_close);
}

static void use(const char *standard, const char *aql, const char *customer)
{
    g_autofree char *text = g_strdup_printf(
        "[sampling]\nstandard = %s\n[class major]\naql = %s\ndefects = others\n", standard, aql);

    set_scheme(db, customer, text);
}

static void add_lot(int size, int nonconforming)
{
    g_autofree char *name = g_strdup_printf("L%d", ++lots);
    g_autoptr(OqcTransaction) transaction = oqc_db_begin(db, NULL);
    g_autoptr(OqcSample) lot = test_lots_open(db, (OqcLotRequest){.name = name, .size = size});

    for (int position = 1; position <= nonconforming; position++)
        assert_done(judge(db, lot, position, NULL, "uneven", &error));
    pass_up_to(db, lot, size);
    assert_done(oqc_transaction_commit(transaction, &error));
}

static void expect(const char *customer, OqcSeverity severity, int score, const char *why)
{
    g_autoptr(OqcPlanInForce) in_force = oqc_plan_in_force_find(db, TEST_PRODUCT, customer, NULL);
    const OqcSwitching *major = &in_force->switching[0];

    assert_contains(major->why, why);
    ck_assert_int_eq(major->severity, severity);
    ck_assert_int_eq(major->score, score);
    ck_assert_int_eq(major->reduced_earned, strstr(major->why, "QA may approve") != NULL);
}

static gboolean act(OqcSwitchAction action, GError **error)
{
    return oqc_plan_in_force_switch(db,
                                    &(OqcSwitchRequest){action, TEST_PRODUCT,
                                                        .severity = OQC_SEVERITY_REDUCED,
                                                        .reason = "Steady"},
                                    error);
}

/* A published worked example: lots of 1000 at level II and AQL 1.0, so n = 80 and Ac = 2. */
START_TEST(the_score_follows_the_published_example)
{
    static const int found[] = {1, 2, 1, 1, 2, 1, 1, 1, 0, 1, 1, 0, 1, 0, 1};
    static const int scores[] = {3, 0, 3, 6, 0, 3, 6, 9, 12, 15, 18, 21, 24, 27, 30};

    use("GB/T 2828.1", "1.0", NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(found); i++) {
        assert_refused(act(OQC_SWITCH_APPROVE_REDUCED, &error), "not been earned");
        add_lot(1000, found[i]);
        expect(NULL, OQC_SEVERITY_NORMAL, scores[i],
               scores[i] < 30 ? "score is" : "QA may approve");
    }
    assert_done(act(OQC_SWITCH_APPROVE_REDUCED, &error));
    expect(NULL, OQC_SEVERITY_REDUCED, -1, "approval of QA");
    add_lot(1000, 2);
    expect(NULL, OQC_SEVERITY_NORMAL, 0, "rejected under reduced");
}

/* Lots of 8 at AQL 6.5 have n = 2 and Ac = 0, which earns two points. */
START_TEST(what_was_earned_stays_with_its_standard)
{
    use("mil-std-105e", "6.5", NULL);
    for (int i = 0; i < 15; i++)
        add_lot(8, 0);
    use("iso-2859-1", "6.5", NULL);
    for (int i = 0; i < 15; i++) {
        expect(NULL, OQC_SEVERITY_NORMAL, 2 * i, "score is");
        add_lot(8, 0);
    }
    assert_done(act(OQC_SWITCH_APPROVE_REDUCED, &error));
    use("mil-std-105e", "6.5", NULL);
    expect(NULL, OQC_SEVERITY_NORMAL, -1, "since the standard was changed; 0 of the 10");
    use("c=0", "6.5", NULL);
    for (int i = 0; i < 16; i++)
        add_lot(8, 0);
    expect(NULL, OQC_SEVERITY_NORMAL, -1, "no reduced inspection");
    assert_refused(act(OQC_SWITCH_PIN, &error), "no reduced inspection");
}

START_TEST(what_is_stricter_outlasts_a_change)
{
    use("mil-std-105e", "6.5", NULL);
    add_lot(8, 1);
    use("iso-2859-1", "6.5", NULL);
    add_lot(8, 1);
    use("zero-acceptance", "6.5", NULL);
    expect(NULL, OQC_SEVERITY_TIGHTENED, -1, "lots L1 and L2 were rejected");
    use("iso-2859-1", "6.5", "Acme");
    expect("Acme", OQC_SEVERITY_TIGHTENED, -1, "as the product was");
    for (int i = 0; i < 5; i++)
        add_lot(8, 1);
    use("iso-2859-1", "6.5", NULL);
    expect(NULL, OQC_SEVERITY_TIGHTENED, -1, "Discontinued since lot L7");
    use("mil-std-105e", "6.5", "Bolt");
    expect("Bolt", OQC_SEVERITY_TIGHTENED, -1, "Discontinued, as the product was");
}

/* More lots than the first look at the history takes in. */
START_TEST(a_long_history_keeps_its_score_and_its_approval)
{
    use("iso-2859-1", "6.5", NULL);
    for (int i = 0; i < 20; i++)
        add_lot(2, 0);
    assert_done(act(OQC_SWITCH_APPROVE_REDUCED, &error));
    for (int i = 0; i < 205; i++) {
        add_lot(2, 0);
        if (i >= 180)
            expect(NULL, OQC_SEVERITY_REDUCED, -1, "approval of QA");
    }
}

START_TEST(a_certificate_names_the_standard_of_its_lot)
{
    static const char *const cases[][2] = {
        {"mil-std-105e", "MIL-STD-105E, level II, counting"},
        {"iso-2859-1", "ISO 2859-1:1999 (GB/T 2828.1-2012), level II, counting"},
        {"zero-acceptance", "Zero-acceptance plans (Squeglia, 4th edition), counting"},
    };
    g_autofree char *text = NULL;

    use(cases[_i][0], "6.5", NULL);

    g_autoptr(OqcSample) lot = test_lots_open(db, (OqcLotRequest){.name = "L1", .size = 8});

    use(cases[(_i + 1) % 3][0], "6.5", NULL);
    test_lots_finish(db, lot);
    g_strfreev(oqc_export_lot(db, id_of(lot), OQC_REPORT_PDF, ".", NULL));
    ck_assert(g_spawn_command_line_sync("pdftotext L1-certificate.pdf -", &text, NULL, NULL, NULL));
    assert_contains(text, cases[_i][1]);
}

static OqcSeverity preview_under(const char *standard)
{
    g_autoptr(OqcPlanInForce) in_force = oqc_plan_in_force_find(db, TEST_PRODUCT, NULL, NULL);
    g_autofree char *text = g_strdup_printf(
        "[sampling]\nstandard = %s\n[class major]\naql = 6.5\ndefects = others\n", standard);
    g_autoptr(OqcScheme) scheme = oqc_plan_in_force_parse_scheme(in_force, text, "draft", NULL);
    OqcSeverity severity;

    oqc_plan_in_force_severities(in_force, scheme, &severity);
    return severity;
}

START_TEST(a_draft_of_another_standard_shows_reduced_only_if_it_is_pinned)
{
    use("iso-2859-1", "6.5", NULL);
    for (int i = 0; i < 15; i++)
        add_lot(8, 0);
    assert_done(act(OQC_SWITCH_APPROVE_REDUCED, &error));
    ck_assert_int_eq(preview_under("iso-2859-1"), OQC_SEVERITY_REDUCED);
    ck_assert_int_eq(preview_under("mil-std-105e"), OQC_SEVERITY_NORMAL);
    assert_done(act(OQC_SWITCH_PIN, &error));
    ck_assert_int_eq(preview_under("mil-std-105e"), OQC_SEVERITY_REDUCED);
}
END_TEST

/* The table begins at 2. */
START_TEST(a_lot_of_one_is_inspected_whole)
{
    const OqcPlan plan = oqc_standard_plan(&(OqcPlanRequest){OQC_STANDARD_ZERO_ACCEPTANCE, 1});

    ck_assert(plan.stages[0].n == 1 && plan.stages[0].ac == 0 && plan.whole_lot);
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("standards");
    TCase *tcase = oqc_test_case(suite, "lots");

    tcase_add_checked_fixture(tcase, set_up, tear_down);
    tcase_add_test(tcase, the_score_follows_the_published_example);
    tcase_add_test(tcase, what_was_earned_stays_with_its_standard);
    tcase_add_test(tcase, what_is_stricter_outlasts_a_change);
    tcase_add_test(tcase, a_long_history_keeps_its_score_and_its_approval);
    tcase_add_loop_test(tcase, a_certificate_names_the_standard_of_its_lot, 0, 3);
    tcase_add_test(tcase, a_draft_of_another_standard_shows_reduced_only_if_it_is_pinned);
    tcase_add_test(tcase, a_lot_of_one_is_inspected_whole);
    return suite;
}
