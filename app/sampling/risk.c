#include "app/sampling/risk.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define CONSUMER_RISK 0.10
#define PRODUCER_RISK 0.05

const char *const oqc_risk_model_names[] = {"binomial", "hypergeometric", "poisson", NULL};

static double log_factorial(double n)
{
    int sign = 0;

    return lgamma_r(n + 1, &sign);
}

static double log_choose(double n, double k)
{
    return log_factorial(n) - log_factorial(k) - log_factorial(n - k);
}

static double binomial(int k, int n, double p)
{
    if (k > n)
        return 0;
    if (p <= 0 || p >= 1)
        return k == (p <= 0 ? 0 : n);
    return exp(log_choose(n, k) + k * log(p) + (n - k) * log1p(-p));
}

static double poisson(int k, double mean)
{
    return mean <= 0 ? k == 0 : exp(k * log(mean) - mean - log_factorial(k));
}

static double hypergeometric(int k, int n, double bad, double all)
{
    if (k > n || k > bad || n - k > all - bad)
        return 0;
    return exp(log_choose(bad, k) + log_choose(all - bad, n - k) - log_choose(all, n));
}

static double lot_defectives(const OqcRisk *risk, double quality)
{
    return round(quality * risk->lot_size);
}

/* Of finding `k` in the next `n` units, after finding `found` in `drawn`. */
static double chance(const OqcRisk *risk, double quality, int k, int n, int found, int drawn)
{
    if (risk->model == OQC_MODEL_HYPERGEOMETRIC)
        return hypergeometric(k, n, lot_defectives(risk, quality) - found, risk->lot_size - drawn);
    return risk->model == OQC_MODEL_POISSON ? poisson(k, n * quality) : binomial(k, n, quality);
}

/* Defectives in the part of an accepted lot that nobody looked at. */
static double escaping(const OqcRisk *risk, double quality, int found, int drawn)
{
    return risk->model == OQC_MODEL_HYPERGEOMETRIC ? lot_defectives(risk, quality) - found
                                                   : quality * (risk->lot_size - drawn);
}

/* Adds to `after` the ways in which the stage can follow a count of `found`. Counts that are
 * impossibly far from the mean are passed over, which keeps a huge fixed plan quick. */
static void spread(const OqcRisk *risk, double quality, const OqcPlanStage *stage, int found,
                   int drawn, double before, double *after)
{
    const double mean = stage->n * quality;
    const double reach = risk->plan->n_stages > 1 ? INFINITY : 10 * sqrt(mean) + 40;
    const double most = fmin(stage->re - 1 - found, mean + reach);

    for (int k = (int)fmin(fmax(mean - reach, 0), stage->re); k <= most; k++)
        after[found + k] += before * chance(risk, quality, k, stage->n, found, drawn);
}

/* Carries the probability of each count that leaves the lot undecided from stage to stage. */
OqcRiskPoint oqc_risk_at(const OqcRisk *risk, double quality)
{
    const OqcPlan *plan = risk->plan;
    const int counts = plan->stages[plan->n_stages - 1].re;
    g_autofree double *undecided = g_new0(double, counts);
    OqcRiskPoint point = {0};
    int drawn = 0;

    undecided[0] = 1;
    for (guint i = 0; i < plan->n_stages; i++) {
        const OqcPlanStage *stage = &plan->stages[i];
        const int ac = i + 1 == plan->n_stages ? stage->re - 1 : stage->ac;
        g_autofree double *before = undecided;

        undecided = g_new0(double, counts);
        for (int found = 0; found < (i == 0 ? 1 : counts); found++) {
            point.units += before[found] * stage->n;
            if (before[found] > 0)
                spread(risk, quality, stage, found, drawn, before[found], undecided);
        }
        drawn += stage->n;
        for (int found = 0; found <= ac; found++) {
            if (undecided[found] == 0)
                continue;
            point.accept += undecided[found];
            point.outgoing += undecided[found] * escaping(risk, quality, found, drawn);
            undecided[found] = 0;
        }
    }
    point.accept = MIN(point.accept, 1);
    point.outgoing /= risk->lot_size;
    return point;
}

static double worst_quality(const OqcRisk *risk)
{
    const OqcPlan *plan = risk->plan;

    if (risk->model != OQC_MODEL_POISSON)
        return 1;
    return (3.0 * plan->stages[plan->n_stages - 1].re + 20) / plan->stages[0].n;
}

double oqc_risk_quality_at(const OqcRisk *risk, double accept)
{
    double good = 0;
    double bad = worst_quality(risk);

    if (oqc_risk_at(risk, bad).accept > accept)
        return NAN;
    for (int i = 0; i < 40; i++) {
        const double middle = (good + bad) / 2;

        if (oqc_risk_at(risk, middle).accept > accept)
            good = middle;
        else
            bad = middle;
    }
    if (risk->model == OQC_MODEL_HYPERGEOMETRIC)
        return lot_defectives(risk, bad) / risk->lot_size;
    return bad;
}

/* A coarse scan and then a fine one around its peak; the curve of one lot has steps. */
double oqc_risk_outgoing_limit(const OqcRisk *risk)
{
    enum {
        STEPS = 40
    };
    double from = 0;
    double to = fmin(oqc_risk_quality_at(risk, 0.01), worst_quality(risk));
    double limit = 0;
    double peak = 0;

    for (int pass = 0; pass < 2; pass++) {
        const double step = (to - from) / STEPS;

        for (int i = 0; i <= STEPS; i++) {
            const double outgoing = oqc_risk_at(risk, from + i * step).outgoing;

            if (outgoing > limit) {
                limit = outgoing;
                peak = from + i * step;
            }
        }
        from = fmax(peak - step, 0);
        to = fmin(peak + step, to);
    }
    return limit;
}

/* Three digits, without an exponent for a large number. */
static char *percent(double fraction)
{
    return g_strdup_printf(fraction < 9.99 ? "%.3g" : "%.0f", 100 * fraction);
}

static char *describe_producer(const OqcRisk *risk, OqcAql aql)
{
    const double quality = aql != OQC_AQL_NONE ? oqc_aql_percent(aql) / 100
                                               : oqc_risk_quality_at(risk, 1 - PRODUCER_RISK);
    const double rejected = 100 * (1 - oqc_risk_at(risk, quality).accept);
    g_autofree char *shown = percent(quality);

    if (risk->model == OQC_MODEL_POISSON)
        return g_strdup_printf(_("Producer's risk: a lot with %s defects per hundred units is "
                                 "rejected %.1f %% of the time."),
                               shown, rejected);
    return g_strdup_printf(
        _("Producer's risk: a lot that is %s %% defective is rejected %.1f %% of the time."), shown,
        rejected);
}

static char *describe_consumer(const OqcRisk *risk, double quality)
{
    const double accepted = 100 * oqc_risk_at(risk, quality).accept;
    g_autofree char *shown = percent(quality);

    if (risk->model == OQC_MODEL_POISSON)
        return g_strdup_printf(_("Consumer's risk: a lot with %s defects per hundred units is "
                                 "accepted %.1f %% of the time."),
                               shown, accepted);
    return g_strdup_printf(
        _("Consumer's risk: a lot that is %s %% defective is accepted %.1f %% of the time."), shown,
        accepted);
}

char *oqc_risk_describe(const OqcRisk *risk, OqcAql aql)
{
    const double limiting = oqc_risk_quality_at(risk, CONSUMER_RISK);

    if (isnan(limiting))
        return g_strdup(_("This plan accepts a lot even if every unit is defective."));

    g_autofree char *producer = describe_producer(risk, aql);
    g_autofree char *consumer = describe_consumer(risk, limiting);

    return g_strjoin("\n", producer, consumer, NULL);
}
