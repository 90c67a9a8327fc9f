/* The exact figures against closed forms, and against lots that are drawn unit by unit. */
#include "app/sampling/risk.h"
#include "tests/support/test.h"

#include <math.h>

#define LOTS 20000

static OqcPlan find(char letter, const char *aql, OqcSeverity severity, OqcSampling sampling)
{
    OqcAql column = 0;

    ck_assert(oqc_aql_parse(aql, &column, NULL));
    return oqc_plan_find(letter, column, severity, sampling, OQC_MAX_LOT_SIZE);
}

START_TEST(single_plans_match_their_closed_forms)
{
    const OqcPlan one = oqc_plan_fixed(80, 1, 810);
    const OqcPlan zero = oqc_plan_fixed(20, 0, 200);
    const OqcRisk binomial = {&zero, OQC_MODEL_BINOMIAL, 200};

    ck_assert_double_eq_tol(oqc_risk_at(&(OqcRisk){&one, OQC_MODEL_BINOMIAL, 810}, 0.01).accept,
                            pow(0.99, 80) + 80 * 0.01 * pow(0.99, 79), 1e-12);
    ck_assert_double_eq_tol(oqc_risk_at(&(OqcRisk){&one, OQC_MODEL_POISSON, 810}, 0.01).accept,
                            1.8 * exp(-0.8), 1e-12);
    ck_assert_double_eq_tol(
        oqc_risk_at(&(OqcRisk){&zero, OQC_MODEL_HYPERGEOMETRIC, 200}, 0.01).accept,
        180.0 * 179 / (200 * 199), 1e-10);
    ck_assert_double_eq(oqc_risk_at(&binomial, 0).accept, 1);
    ck_assert_double_eq(oqc_risk_at(&binomial, 1).accept, 0);
    ck_assert_double_eq_tol(oqc_risk_quality_at(&binomial, 0.1), 1 - pow(0.1, 1 / 20.0), 1e-9);
    /* p (1 - p)^n peaks at 1 / (n + 1). */
    ck_assert_double_eq_tol(oqc_risk_outgoing_limit(&binomial), 0.9 / 21 * pow(20 / 21.0, 20),
                            1e-7);
}
END_TEST

START_TEST(a_huge_sample_is_split_evenly_at_its_mean)
{
    const OqcPlan plan = oqc_plan_fixed(99999, 49999, OQC_MAX_LOT_SIZE);

    ck_assert_double_eq_tol(
        oqc_risk_at(&(OqcRisk){&plan, OQC_MODEL_BINOMIAL, OQC_MAX_LOT_SIZE}, 0.5).accept, 0.5,
        1e-8);
}
END_TEST

START_TEST(the_risks_are_put_into_words)
{
    const OqcPlan plan = oqc_plan_fixed(20, 0, 200);
    const OqcPlan toothless = oqc_plan_fixed(20, 5, 3);
    OqcAql aql = 0;

    ck_assert(oqc_aql_parse("0.65", &aql, NULL));

    g_autofree char *words = oqc_risk_describe(&(OqcRisk){&plan, OQC_MODEL_BINOMIAL, 200}, aql);
    g_autofree char *warning =
        oqc_risk_describe(&(OqcRisk){&toothless, OQC_MODEL_BINOMIAL, 3}, OQC_AQL_NONE);

    /* 1 - 0.9935^20, and 1 - 0.1^(1/20). */
    assert_contains(words, "0.65 % defective is rejected 12.2 % of the time");
    assert_contains(words, "10.9 % defective is accepted 10.0 % of the time");
    assert_contains(warning, "even if every unit is defective");
}
END_TEST

typedef struct {
    const OqcRisk *risk;
    double quality;
    guint64 state;
    int left, bad_left; /* in the part of the lot that is not drawn yet */
} Lot;

/* GRand is too slow for millions of units under the sanitizers. */
static double uniform(Lot *lot)
{
    lot->state = lot->state * G_GUINT64_CONSTANT(6364136223846793005) + 1442695040888963407;
    return (double)(lot->state >> 11) * 0x1p-53;
}

static int draw_unit(Lot *lot)
{
    int defects = 0;

    if (lot->risk->model == OQC_MODEL_POISSON) {
        for (double product = uniform(lot); product > exp(-lot->quality); defects++)
            product *= uniform(lot);
    } else if (lot->risk->model == OQC_MODEL_BINOMIAL) {
        defects = uniform(lot) < lot->quality;
    } else {
        defects = uniform(lot) * lot->left < lot->bad_left;
    }
    lot->left--;
    lot->bad_left -= defects;
    return defects;
}

static gboolean inspect(Lot *lot)
{
    const OqcPlan *plan = lot->risk->plan;
    int count = 0;

    lot->left = lot->risk->lot_size;
    lot->bad_left = (int)lround(lot->quality * lot->left);
    for (guint i = 0; i < plan->n_stages; i++) {
        for (int k = 0; k < plan->stages[i].n; k++)
            count += draw_unit(lot);
        if (count >= plan->stages[i].re)
            return FALSE;
        if (count <= plan->stages[i].ac)
            break;
    }
    return TRUE;
}

static const struct {
    char letter;
    const char *aql;
    OqcSeverity severity;
    OqcSampling sampling;
    OqcRiskModel model;
    int lot_size;
    double quality;
} cases[] = {
    {'J', "1.0", OQC_SEVERITY_NORMAL, OQC_SAMPLING_SINGLE, OQC_MODEL_BINOMIAL, 810, 0.03},
    {'J', "1.0", OQC_SEVERITY_NORMAL, OQC_SAMPLING_DOUBLE, OQC_MODEL_BINOMIAL, 810, 0.03},
    {'J', "0.65", OQC_SEVERITY_NORMAL, OQC_SAMPLING_MULTIPLE, OQC_MODEL_BINOMIAL, 810, 0.02},
    {'H', "4.0", OQC_SEVERITY_TIGHTENED, OQC_SAMPLING_MULTIPLE, OQC_MODEL_BINOMIAL, 400, 0.08},
    {'J', "2.5", OQC_SEVERITY_REDUCED, OQC_SAMPLING_SINGLE, OQC_MODEL_BINOMIAL, 810, 0.12},
    {'K', "1.5", OQC_SEVERITY_REDUCED, OQC_SAMPLING_MULTIPLE, OQC_MODEL_BINOMIAL, 2000, 0.08},
    {'H', "2.5", OQC_SEVERITY_NORMAL, OQC_SAMPLING_DOUBLE, OQC_MODEL_HYPERGEOMETRIC, 80, 0.075},
    {'H', "2.5", OQC_SEVERITY_NORMAL, OQC_SAMPLING_MULTIPLE, OQC_MODEL_HYPERGEOMETRIC, 100, 0.07},
    {'D', "150", OQC_SEVERITY_NORMAL, OQC_SAMPLING_DOUBLE, OQC_MODEL_POISSON, 50, 2.6},
};

START_TEST(the_figures_match_simulated_lots)
{
    const OqcPlan plan =
        find(cases[_i].letter, cases[_i].aql, cases[_i].severity, cases[_i].sampling);
    const OqcRisk risk = {&plan, cases[_i].model, cases[_i].lot_size};
    const OqcRiskPoint exact = oqc_risk_at(&risk, cases[_i].quality);
    Lot lot = {&risk, cases[_i].quality, 42};
    OqcRiskPoint seen = {0};

    for (int i = 0; i < LOTS; i++) {
        const gboolean accepted = inspect(&lot);
        const double unseen =
            risk.model == OQC_MODEL_HYPERGEOMETRIC ? lot.bad_left : lot.quality * lot.left;

        seen.accept += (double)accepted / LOTS;
        seen.units += (double)(risk.lot_size - lot.left) / LOTS;
        seen.outgoing += accepted * unseen / risk.lot_size / LOTS;
    }
    /* Four times the largest standard error that a figure with this range can have. */
    const double tolerance = 4 * 0.5 / sqrt(LOTS);

    ck_assert(exact.accept > 0.2 && exact.accept < 0.8);
    ck_assert_double_eq_tol(exact.accept, seen.accept, tolerance);
    ck_assert_double_eq_tol(exact.units, seen.units, tolerance * oqc_plan_total(&plan));
    ck_assert_double_eq_tol(exact.outgoing, seen.outgoing, tolerance * lot.quality);
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("risk");
    TCase *exact = oqc_test_case(suite, "exact");
    TCase *simulation = oqc_test_case(suite, "simulation");

    tcase_add_test(exact, single_plans_match_their_closed_forms);
    tcase_add_test(exact, a_huge_sample_is_split_evenly_at_its_mean);
    tcase_add_test(exact, the_risks_are_put_into_words);
    tcase_add_loop_test(simulation, the_figures_match_simulated_lots, 0, G_N_ELEMENTS(cases));
    return suite;
}
