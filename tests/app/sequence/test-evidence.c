/* The rules by which evidence becomes an outcome, without a bench; and the judge's answers. */
#include "app/product/catalogue.h"
#include "app/sequence/evidence.h"
#include "tests/app/sequence/rig.h"

#include <math.h>

static OqcProduct *product;
static OqcRecipe recipe;
static OqcEvidence *evidence;
static OqcAttempt *attempt;
static int changes;

static void count_change(gpointer unused)
{
    changes++;
}

static OqcOutcome conclude(void)
{
    oqc_record_free(attempt);
    attempt = oqc_evidence_conclude(evidence, NULL, "unit-failed");
    return attempt->outcome;
}

/* Every step has passed. */
static void set_up(void)
{
    product = oqc_catalogue_find(NULL, RIG_PRODUCT, NULL);
    ck_assert(oqc_recipe_init(&recipe, product, NULL, NULL, NULL));
    evidence = oqc_evidence_new(&recipe, count_change, NULL);
    ck_assert_int_eq(conclude(), OQC_OUTCOME_STATION_ERROR);
    for (guint i = 0; i < attempt->n_steps; i++)
        oqc_evidence_set_step(evidence, g_intern_string(attempt->steps[i].name), OQC_STEP_PASSED,
                              NULL);
    ck_assert_int_eq(conclude(), OQC_OUTCOME_PASS);
}

static void tear_down(void)
{
    g_clear_pointer(&attempt, oqc_record_free);
    oqc_evidence_free(evidence);
    oqc_product_unref(product);
}

static void suspect(OqcSuspicionKind kind, const char *code, const char *step, int row, int column)
{
    oqc_evidence_suspect(evidence, &(OqcSuspicion){kind, code, step, row, column});
}

START_TEST(a_pass_needs_each_step_passed_or_excused)
{
    static const char *const steps[] = {"cosmetic",  "power-up",   "response",  "ibat",
                                        "idd",       "vcc",        "signature", "all-on",
                                        "idd-sleep", "ibat-sleep", "power-down"};
    g_autoptr(OqcEvidence) fresh = oqc_evidence_new(&recipe, count_change, NULL);
    g_autoptr(OqcAttempt) untouched = oqc_evidence_conclude(fresh, NULL, "unit-failed");

    for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
        ck_assert_int_eq(find_step(untouched, steps[i])->result, OQC_STEP_NOT_CHECKED);
        oqc_evidence_excuse(evidence, steps[i], "no-limit");
        ck_assert_int_eq(conclude(), OQC_OUTCOME_PASS);
        ck_assert_str_eq(find_step(attempt, steps[i])->detail, "no-limit");
        oqc_evidence_retract(evidence, steps[i]);
        ck_assert_int_eq(conclude(), OQC_OUTCOME_STATION_ERROR);
        oqc_evidence_set_step(evidence, steps[i], OQC_STEP_FAILED, NULL);
        ck_assert_int_eq(conclude(), OQC_OUTCOME_STATION_ERROR);
        oqc_evidence_set_step(evidence, steps[i], OQC_STEP_PASSED, NULL);
    }
}
END_TEST

START_TEST(a_reseating_forgets_only_what_the_seating_could_explain)
{
    oqc_evidence_excuse(evidence, "response", "no-read-back");
    oqc_evidence_add_value(evidence, OQC_MEASUREMENT_IDD, 1, TRUE);
    oqc_evidence_add_value(evidence, OQC_MEASUREMENT_IBAT, NAN, FALSE);
    oqc_evidence_set_signature(evidence, &(OqcSignature){0});
    suspect(OQC_SUSPICION_UNCONFIRMED, "missing-line", "signature", 3, -1);
    suspect(OQC_SUSPICION_UNCONFIRMED, "darker-pixel", "all-on", 4, 5);
    suspect(OQC_SUSPICION_OVERRULED, "pixel-short", "signature", 6, -1);
    if (_i == 0)
        oqc_evidence_restart(evidence);
    else
        oqc_evidence_blame_bench(evidence);

    ck_assert_int_eq(conclude(), OQC_OUTCOME_FAIL);
    ck_assert_uint_eq(attempt->n_suspicions, 2);
    ck_assert_str_eq(attempt->suspicions[0].code, "darker-pixel");
    ck_assert_str_eq(attempt->suspicions[1].code, "pixel-short");
    if (_i == 1)
        return;
    ck_assert(attempt->n_readings == 1 && attempt->n_signature == 0);
    ck_assert_int_eq(find_step(attempt, "cosmetic")->result, OQC_STEP_PASSED);
    ck_assert_int_eq(find_step(attempt, "all-on")->result, OQC_STEP_NOT_CHECKED);
    ck_assert_str_eq(find_step(attempt, "response")->detail, "no-read-back");

    /* A good reading does not take the place of the one that failed the unit. */
    oqc_evidence_add_value(evidence, OQC_MEASUREMENT_IDD, 50e-6, TRUE);
    conclude();
    ck_assert_double_eq(find_reading(attempt, "idd")->value, 1);
    ck_assert_int_eq(find_step(attempt, "idd")->result, OQC_STEP_FAILED);
}
END_TEST

/* The sheet allows IBAT up to 32 mA, and wants 7 V of the pump. */
static const struct {
    OqcMeasurement measurement;
    double value;
    const char *defect;
} values[] = {
    {OQC_MEASUREMENT_IBAT, 0.032},
    {OQC_MEASUREMENT_IBAT, 0.03201, "over-current"},
    {OQC_MEASUREMENT_IBAT, NAN, "over-current"},
    {OQC_MEASUREMENT_IBAT, 0.001, "under-current"},
    {OQC_MEASUREMENT_VCC, 7},
    {OQC_MEASUREMENT_VCC, 6.999, "pump-voltage"},
};

START_TEST(a_value_beyond_its_limit_is_a_defect_once_it_is_trusted)
{
    const char *defect = values[_i].defect;

    oqc_evidence_add_value(evidence, values[_i].measurement, values[_i].value, FALSE);
    ck_assert_int_eq(conclude(), defect != NULL ? OQC_OUTCOME_STATION_ERROR : OQC_OUTCOME_PASS);
    ck_assert_uint_eq(attempt->n_suspicions, defect != NULL);
    oqc_evidence_establish(evidence, OQC_SUSPICION_UNPROVEN);
    ck_assert_int_eq(conclude(), defect != NULL ? OQC_OUTCOME_FAIL : OQC_OUTCOME_PASS);
    ck_assert_uint_eq(attempt->n_suspicions, 0);
    if (defect != NULL)
        find_defect(attempt, defect);
}
END_TEST

/* The same code at two places, each a row and a column. */
static const struct {
    int first[2], second[2];
    guint defects;
} places[] = {
    {{0, -1}, {0, -1}, 1}, {{-1, 0}, {-1, 0}, 1}, {{0, -1}, {1, -1}, 2}, {{0, -1}, {-1, 0}, 2},
    {{-1, 0}, {0, -1}, 2}, {{-1, -1}, {0, 0}, 1}, {{0, 0}, {-1, -1}, 1}, {{0, -1}, {0, 5}, 1},
    {{5, 0}, {-1, 0}, 1},  {{0, 0}, {0, 5}, 2},   {{0, 5}, {0, 0}, 2},   {{0, 0}, {5, 0}, 2},
};

START_TEST(one_place_is_one_defect)
{
    const int *first = places[_i].first, *second = places[_i].second;
    const int *kept = first[0] < 0 && first[1] < 0 ? second : first;

    oqc_evidence_add_defect(evidence, "all-on", "uneven", second[0], second[1]);
    oqc_evidence_add_defect(evidence, "all-on", "missing-line", first[0], first[1]);
    oqc_evidence_add_defect(evidence, "signature", "missing-line", second[0], second[1]);
    ck_assert_int_eq(conclude(), OQC_OUTCOME_FAIL);
    ck_assert_uint_eq(attempt->n_defects, 1 + places[_i].defects);
    ck_assert(attempt->defects[1].row == kept[0] && attempt->defects[1].column == kept[1]);
}
END_TEST

START_TEST(a_suspicion_stays_unless_that_very_defect_is_known)
{
    oqc_evidence_add_defect(evidence, "all-on", "darker-pixel", 1, 1);
    suspect(OQC_SUSPICION_OVERRULED, "darker-pixel", "all-on", 1, 1);
    suspect(OQC_SUSPICION_OVERRULED, "darker-pixel", "all-on", 1, 2);
    suspect(OQC_SUSPICION_OVERRULED, "darker-pixel", "all-on", 2, 1);
    suspect(OQC_SUSPICION_OVERRULED, "pixel-short", "all-on", 1, 1);
    /* One doubt, though two steps have it. */
    suspect(OQC_SUSPICION_OVERRULED, "pixel-short", "signature", 1, 1);
    conclude();
    ck_assert_uint_eq(attempt->n_suspicions, 3);
}
END_TEST

/* The draft on disk follows these calls, so a kill loses no finding. */
START_TEST(each_finding_that_comes_or_goes_is_announced)
{
    const OqcFinding crack = {oqc_product_find_cosmetic(product, "crack")};

    changes = 0;
    oqc_evidence_add_mark(evidence, &crack);
    ck_assert_int_eq(changes, 1);
    oqc_evidence_add_defect(evidence, "all-on", "uneven", -1, -1);
    ck_assert_int_eq(changes, 2);
    suspect(OQC_SUSPICION_UNPROVEN, "no-display", "all-on", -1, -1);
    ck_assert_int_eq(changes, 3);
    oqc_evidence_blame_bench(evidence);
    ck_assert_int_eq(changes, 4);
    oqc_evidence_retract(evidence, "all-on");
    ck_assert_int_eq(changes, 5);
    ck_assert_int_eq(conclude(), OQC_OUTCOME_FAIL);
    ck_assert(attempt->n_defects == 1 && attempt->n_suspicions == 1);
}
END_TEST

START_TEST(a_logged_answer_is_read_back_whole)
{
    const OqcAnswer answer = oqc_answer_from_log(
        "fail defect missing-line 7 -1 mark edge-chip 0.002 0.001 visible-mark gone 0 0 "
        "optics brightness 90 0 optics colour 0.25 0.5",
        product);

    ck_assert(answer.kind == OQC_ANSWER_FAIL && answer.n_defects == 1 && answer.n_findings == 2);
    ck_assert_str_eq(answer.defects[0].code, "missing-line");
    ck_assert(answer.defects[0].row == 7 && answer.defects[0].column == -1);
    ck_assert_str_eq(answer.findings[0].rule->code, "edge-chip");
    ck_assert(answer.findings[0].length == 0.002 && answer.findings[0].width == 0.001);
    ck_assert(!answer.findings[0].affects_picture && answer.findings[1].affects_picture);
    /* A mark that the profile does not list still fails the unit. */
    ck_assert(oqc_cosmetic_is_defect(answer.findings, 1));
    ck_assert(answer.optics.brightness == 90 && answer.optics.x == 0.25 && answer.optics.y == 0.5);
    ck_assert_int_eq(oqc_answer_from_log("pass", product).kind, OQC_ANSWER_PASS);
    ck_assert_int_eq(oqc_answer_from_log("", product).kind, OQC_ANSWER_FAIL);
}
END_TEST

static void ignore_question(OqcJudge *judge, const OqcQuestion *question, gpointer data)
{
}

static gpointer pass_first_question(gpointer judge)
{
    oqc_judge_answer(judge, 1, &(OqcAnswer){OQC_ANSWER_PASS});
    return NULL;
}

/* As the window's judge, which has no poll. */
START_TEST(a_wait_ends_with_its_time_or_with_an_answer_from_another_thread)
{
    static const OqcJudgeOps ops = {.ask = ignore_question};
    g_autoptr(OqcJudge) judge = oqc_judge_new(&ops, NULL);
    OqcAnswer answer;

    oqc_judge_ask(judge, &(OqcQuestion){.kind = OQC_QUESTION_SEATING});
    ck_assert(!oqc_judge_take_answer(judge, G_TIME_SPAN_MILLISECOND, &answer));
    GThread *thread = g_thread_new("operator", pass_first_question, judge);
    ck_assert(oqc_judge_take_answer(judge, G_TIME_SPAN_HOUR, &answer));
    g_thread_join(thread);
    ck_assert_int_eq(answer.kind, OQC_ANSWER_PASS);
    ck_assert(!oqc_judge_withdraw(judge, &answer));
}
END_TEST

static const struct {
    OqcQuestionKind question;
    OqcAnswerKind answer;
    guint items;
    double brightness, x, y;
    gboolean fits;
} answers[] = {
    {OQC_QUESTION_OPTICS, OQC_ANSWER_PASS, 0, 0, 0.01, 0.99, TRUE},
    {OQC_QUESTION_OPTICS, OQC_ANSWER_PASS, 0, 90, 1, 0.3},
    {OQC_QUESTION_OPTICS, OQC_ANSWER_PASS, 0, 90, 0.3, 0},
    {OQC_QUESTION_OPTICS, OQC_ANSWER_PASS, 0, -1, 0.3, 0.3},
    {OQC_QUESTION_OPTICS, OQC_ANSWER_PASS, 0, INFINITY, 0.3, 0.3},
    {OQC_QUESTION_OPTICS, OQC_ANSWER_FAIL, 0, 90, 0.3, 0.3},
    {OQC_QUESTION_PATTERN, OQC_ANSWER_FAIL, OQC_ANSWER_MAX_ITEMS, .fits = TRUE},
    {OQC_QUESTION_PATTERN, OQC_ANSWER_FAIL, OQC_ANSWER_MAX_ITEMS + 1},
    {OQC_QUESTION_PATTERN, OQC_ANSWER_FAIL, 0},
    {OQC_QUESTION_PATTERN, OQC_ANSWER_PASS, 1},
    {OQC_QUESTION_PATTERN, OQC_ANSWER_OVERRULE},
    {OQC_QUESTION_PATTERN, OQC_ANSWER_BACK},
    {OQC_QUESTION_PATTERN, OQC_ANSWER_SKIP},
    {OQC_QUESTION_COSMETIC, OQC_ANSWER_FAIL, 0},
    {OQC_QUESTION_LID, OQC_ANSWER_PASS},
};

START_TEST(an_answer_must_fit_its_question)
{
    static const OqcJudgeOps ops = {.ask = ignore_question};
    g_autoptr(OqcJudge) judge = oqc_judge_new(&ops, NULL);

    for (size_t i = 0; i < G_N_ELEMENTS(answers); i++) {
        OqcQuestion question = {
            .kind = answers[i].question, .wants_brightness = TRUE, .wants_colour = TRUE};
        OqcAnswer answer = {answers[i].answer, .n_defects = answers[i].items,
                            .optics = {answers[i].brightness, answers[i].x, answers[i].y}};

        for (guint k = 0; k < OQC_ANSWER_MAX_ITEMS; k++)
            answer.defects[k].code = "uneven";
        oqc_judge_ask(judge, &question);
        ck_assert_msg(oqc_judge_answer(judge, question.id, &answer) == answers[i].fits, "row %zu",
                      i);
    }
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("evidence");
    TCase *tcase = oqc_test_case(suite, "evidence");

    tcase_add_checked_fixture(tcase, set_up, tear_down);
    tcase_add_test(tcase, a_pass_needs_each_step_passed_or_excused);
    tcase_add_loop_test(tcase, a_reseating_forgets_only_what_the_seating_could_explain, 0, 2);
    tcase_add_loop_test(tcase, a_value_beyond_its_limit_is_a_defect_once_it_is_trusted, 0,
                        G_N_ELEMENTS(values));
    tcase_add_loop_test(tcase, one_place_is_one_defect, 0, G_N_ELEMENTS(places));
    tcase_add_test(tcase, a_suspicion_stays_unless_that_very_defect_is_known);
    tcase_add_test(tcase, each_finding_that_comes_or_goes_is_announced);
    tcase_add_test(tcase, a_logged_answer_is_read_back_whole);
    tcase_add_test(tcase, a_wait_ends_with_its_time_or_with_an_answer_from_another_thread);
    tcase_add_test(tcase, an_answer_must_fit_its_question);
    return suite;
}
