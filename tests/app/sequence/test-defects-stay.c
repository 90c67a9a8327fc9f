/* What an attempt keeps when it is cut short, and the proof of each measuring path. */
#include "tests/app/sequence/rig.h"

typedef enum {
    BY_ESCAPE,
    BY_LID,
    BY_METER,
    BY_FIXTURE,
    WAYS
} Way;

typedef struct {
    Way way;
    const char *after; /* the step that must be over */
    gboolean armed;
} Cut;

static void cut_short(Rig *rig, const char *code)
{
    Cut *cut = rig->data;

    if (cut->armed && cut->way == BY_ESCAPE)
        g_cancellable_cancel(rig->cancellable);
    else if (cut->armed && cut->way == BY_LID)
        oqc_sim_bench_set_lid(rig->sim, FALSE);
    else if (cut->armed)
        oqc_sim_bench_set_plugged(
            rig->sim, cut->way == BY_METER ? OQC_BENCH_METER : OQC_BENCH_FIXTURE, FALSE);
    cut->armed |= g_str_equal(code, cut->after);
}

static const struct {
    const char *fault, *found_in;
} findings[] = {{"over-current", "ibat"}, {"missing-line", "all-on"}, {"crack", "cosmetic"}};

START_TEST(an_interruption_does_not_undo_a_defect)
{
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);
    Cut cut = {_i % WAYS, findings[_i / WAYS].found_in};

    rig->on_step = cut_short;
    rig->data = &cut;
    g_autoptr(OqcAttempt) attempt = rig_inspect(rig, 1, findings[_i / WAYS].fault);
    assert_outcome(attempt, OQC_OUTCOME_FAIL);
    find_defect(attempt, findings[_i / WAYS].fault);
    ck_assert_ptr_nonnull(attempt->error);
    ck_assert_int_eq(find_step(attempt, "ibat-sleep")->result, OQC_STEP_NOT_CHECKED);
}
END_TEST

static gboolean escape_at_seating(Rig *rig, const OqcQuestion *question, OqcAnswer *answer)
{
    if (question->kind == OQC_QUESTION_SEATING)
        g_cancellable_cancel(rig->cancellable);
    return question->kind != OQC_QUESTION_SEATING;
}

static void assert_suspected(const OqcAttempt *attempt, OqcSuspicionKind kind, const char *code)
{
    ck_assert_uint_eq(attempt->n_defects, 0);
    for (guint i = 0; i < attempt->n_suspicions; i++)
        if (attempt->suspicions[i].kind == kind && g_str_equal(attempt->suspicions[i].code, code))
            return;
    ck_abort_msg("%s is no suspicion of kind %d", code, kind);
}

START_TEST(what_the_seating_could_explain_is_a_suspicion)
{
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);

    rig->intervene = escape_at_seating;
    g_autoptr(OqcAttempt) empty = rig_run(rig);
    assert_outcome(empty, OQC_OUTCOME_ABORTED);
    assert_suspected(empty, OQC_SUSPICION_UNPROVEN, "no-display");
}
END_TEST

/* Passes everything, and meets the station's own finding with the same key, twice. */
static gboolean pass_by_habit(Rig *rig, const OqcQuestion *question, OqcAnswer *answer)
{
    int *presses = rig->data;

    *answer = (OqcAnswer){.kind = OQC_ANSWER_PASS};
    if (question->kind == OQC_QUESTION_SIGNATURE && ++*presses > 2)
        answer->kind = OQC_ANSWER_OVERRULE;
    return TRUE;
}

START_TEST(the_stations_finding_is_overruled_and_never_passed)
{
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);
    int presses = 0;

    rig->intervene = pass_by_habit;
    rig->data = &presses;
    g_autoptr(OqcAttempt) attempt = rig_inspect(rig, 1, "missing-line:row=6");
    ck_assert_int_eq(presses, 3);
    assert_outcome(attempt, OQC_OUTCOME_PASS);
    assert_suspected(attempt, OQC_SUSPICION_OVERRULED, "missing-line");
    ck_assert_int_eq(attempt->suspicions[0].row, 6);
    ck_assert_int_eq(find_step(attempt, "signature")->result, OQC_STEP_NOT_CHECKED);
}
END_TEST

static gboolean take_back(Rig *rig, const OqcQuestion *question, OqcAnswer *answer)
{
    const guint asked = rig->asked[OQC_QUESTION_PATTERN];

    if (question->kind == OQC_QUESTION_PATTERN && asked == 1 && rig->data != NULL)
        *answer = (OqcAnswer){OQC_ANSWER_FAIL, {{"uneven", -1, -1}}, 1};
    if (question->kind == OQC_QUESTION_PATTERN && asked == 2)
        answer->kind = OQC_ANSWER_BACK;
    return TRUE;
}

START_TEST(only_a_confirmed_defect_leaves_a_trace_when_taken_back)
{
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);

    rig->intervene = take_back;
    g_autoptr(OqcAttempt) looked_again = rig_inspect(rig, 1, NULL);
    ck_assert_uint_eq(looked_again->n_suspicions, 0);

    rig->data = rig;
    g_autoptr(OqcAttempt) retracted = rig_inspect(rig, 1, NULL);
    assert_outcome(retracted, OQC_OUTCOME_PASS);
    assert_suspected(retracted, OQC_SUSPICION_RETRACTED, "uneven");
}
END_TEST

/* Each with the supply that uses it. */
static const struct {
    OqcSimRelayFault relay;
    const char *supply;
} relays[] = {
    {OQC_SIM_OPEN_TAP_VDD, "pump"},         {OQC_SIM_OPEN_TAP_VDD, "external"},
    {OQC_SIM_OPEN_TAP_VBAT, "pump"},        {OQC_SIM_OPEN_TAP_VCC, "external"},
    {OQC_SIM_STUCK_BYPASS_VDD, "pump"},     {OQC_SIM_STUCK_BYPASS_VBAT, "pump"},
    {OQC_SIM_STUCK_BYPASS_VCC, "external"}, {OQC_SIM_OPEN_TAP_VOLTS, "pump"},
};

START_TEST(a_dead_relay_is_a_station_error)
{
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);

    ck_assert(oqc_recipe_init(&rig->recipe, rig->product, NULL, relays[_i].supply, NULL));
    ck_assert(oqc_bench_connect(rig->bench, NULL));
    oqc_sim_fixture_break_relays(oqc_sim_bench_get_fixture(rig->sim), 1U << relays[_i].relay);
    for (int leaks = 0; leaks < 2; leaks++) {
        g_autoptr(OqcAttempt) attempt = rig_inspect(rig, 1, leaks ? "sleep-leak" : NULL);

        assert_outcome(attempt, OQC_OUTCOME_STATION_ERROR);
        assert_contains(attempt->error, "relays");
        ck_assert_uint_eq(attempt->n_suspicions, 0);
    }
}
END_TEST

static void break_tap(Rig *rig, const char *code)
{
    if (g_str_equal(code, "idd-sleep"))
        oqc_sim_fixture_break_relays(oqc_sim_bench_get_fixture(rig->sim),
                                     1U << OQC_SIM_OPEN_TAP_VDD);
}

START_TEST(a_tap_that_dies_just_before_the_sleep_current_hides_no_leak)
{
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);

    rig->on_step = break_tap;
    g_autoptr(OqcAttempt) attempt = rig_inspect(rig, 1, "sleep-leak");
    assert_outcome(attempt, OQC_OUTCOME_STATION_ERROR);
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("defects-stay");
    TCase *defects = oqc_test_case(suite, "defects");
    TCase *paths = oqc_test_case(suite, "paths");

    tcase_add_loop_test(defects, an_interruption_does_not_undo_a_defect, 0,
                        WAYS * G_N_ELEMENTS(findings));
    tcase_add_test(defects, what_the_seating_could_explain_is_a_suspicion);
    tcase_add_test(defects, the_stations_finding_is_overruled_and_never_passed);
    tcase_add_test(defects, only_a_confirmed_defect_leaves_a_trace_when_taken_back);
    tcase_add_loop_test(paths, a_dead_relay_is_a_station_error, 0, G_N_ELEMENTS(relays));
    tcase_add_test(paths, a_tap_that_dies_just_before_the_sleep_current_hides_no_leak);
    return suite;
}
