#include "app/bench/learning.h"

#include "app/common/error.h"
#include "app/product/catalogue.h"
#include "app/sequence/evidence.h"
#include "app/sequence/plan.h"
#include "app/sequence/sequence.h"
#include "reports/common/labels.h"
#include "reports/common/statistics.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* A few units of one lot understate the spread, so a limit keeps the wider of these margins. */
#define MARGIN_SIGMAS 4
#define LIT_MARGIN_SHARE 0.2
#define SLEEP_MARGIN_SHARE 1.0
/* A closer limit than the sheets' usual one would ask for a better meter than the bench has. */
#define LEAST_LIMIT 10e-6

OqcProduct *oqc_learning_product(const OqcProduct *product, GError **error)
{
    g_autoptr(GString) text = g_string_new(product->text);

    oqc_settings_edit(text, "signature", "use", "advice");
    return oqc_product_parse(text->str, product->name, error);
}

gboolean oqc_learning_connect(OqcRecipe *recipe, OqcBench *bench, OqcLesson lesson, GError **error)
{
    const char *problem = NULL;

    if (!oqc_recipe_ready(recipe, bench, error))
        return FALSE;
    if (lesson == OQC_LEARN_SIGNATURE)
        problem = oqc_recipe_signature_problem(recipe, bench);
    else if (!oqc_recipe_reads_current(recipe))
        problem = _("This bench cannot judge the lit current, so it can learn no limit. Add a "
                    "current sensor or a meter.");
    else if (recipe->plan.other_volts)
        problem = _("This bench cannot give the profile's voltages, and currents depend on them. "
                    "Copy the profile, and set the copy's vdd and vbat to the bench's own.");
    if (problem != NULL)
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATION, problem);
    return problem == NULL;
}

/* The signature's thresholds are what is being learnt, so its findings are set aside here. Units
 * that differ by a whole line are refused afterwards. */
static void assent(OqcJudge *judge, const OqcQuestion *question, gpointer data)
{
    if (question == NULL)
        return;
    const OqcAnswer answer = {.kind = question->kind == OQC_QUESTION_SIGNATURE ? OQC_ANSWER_OVERRULE
                                      : question->kind == OQC_QUESTION_SEATING ? OQC_ANSWER_FAIL
                                                                               : OQC_ANSWER_PASS};
    oqc_judge_answer(judge, question->id, &answer);
}

static OqcProduct *product_without_eyes(const OqcProduct *product, GError **error)
{
    g_autoptr(GString) text = g_string_new(product->text);

    oqc_settings_edit(text, "signature", "use", "advice");
    oqc_settings_edit(text, "optics", "check-brightness", "no");
    oqc_settings_edit(text, "optics", "check-colour", "no");
    return oqc_product_parse(text->str, product->name, error);
}

OqcAttempt *oqc_learning_measure(OqcBench *bench, const OqcRecipe *recipe,
                                 GCancellable *cancellable, GError **error)
{
    static const OqcJudgeOps ops = {.ask = assent};
    g_autoptr(OqcJudge) judge = oqc_judge_new(&ops, NULL);
    g_autoptr(OqcProduct) product = product_without_eyes(recipe->product, error);
    OqcRecipe trial;

    if (product == NULL ||
        !oqc_recipe_init(&trial, product, oqc_bus_names[recipe->bus],
                         oqc_supply_names[recipe->mode->supply], error) ||
        !oqc_learning_connect(&trial, bench, OQC_LEARN_LIMITS, error))
        return NULL;

    g_autoptr(OqcAttempt) attempt = oqc_sequence_run(&trial, bench, judge, cancellable);
    if (attempt->outcome == OQC_OUTCOME_PASS)
        return g_steal_pointer(&attempt);
    if (attempt->outcome == OQC_OUTCOME_FAIL)
        g_set_error(
            error, OQC_ERROR, OQC_ERROR_STATE,
            _("This unit is left out: %s. If it is good, widen the profile's limits first."),
            oqc_label(OQC_LABEL_DEFECT, attempt->defects[0].code));
    else
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATION, attempt->error);
    return NULL;
}

/* Two decimals, because the reader refuses 1.200 as ambiguous. */
static void write_threshold(GString *text, const char *key, double value, const char *unit)
{
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    g_autofree char *quantity =
        g_strconcat(g_ascii_formatd(number, sizeof number, "%.2f", value), " ", unit, NULL);

    oqc_settings_edit(text, "signature", key, quantity);
}

/* The thresholds serve every supply, and another may rightly draw less than the one learnt on. */
static double cap_min_lit(const OqcProduct *product, double min_lit)
{
    for (guint i = 0; i < product->n_modes; i++) {
        const OqcRecipe recipe = {.product = product, .mode = &product->modes[i]};

        min_lit = fmin(min_lit, recipe.mode->limits[oqc_recipe_main_current(&recipe)].min / 2);
    }
    return min_lit;
}

static gboolean write_thresholds(GString *text, const OqcProduct *product, const GPtrArray *passed,
                                 GError **error)
{
    g_autofree OqcSignature *good = g_new(OqcSignature, passed->len);
    OqcSignatureThresholds thresholds;
    guint count = 0;

    for (guint i = 0; i < passed->len; i++)
        if (oqc_evidence_read_signature(passed->pdata[i], &good[count]))
            count++;
    if (!oqc_signature_learn(good, count, &thresholds)) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATE,
                            _("These units differ so much that a dead line could hide among them. "
                              "Nothing was changed. Check the units and the meter's leads."));
        return FALSE;
    }
    write_threshold(text, "min-lit", 1e3 * cap_min_lit(product, thresholds.min_lit), "mA");
    write_threshold(text, "max-black", 100 * thresholds.max_black, "%");
    write_threshold(text, "missing", 100 * thresholds.missing, "%");
    write_threshold(text, "excess", 100 * thresholds.excess, "%");
    return TRUE;
}

/* `to_whole` rounds the last digit, so that rounding widens no limit either. */
static void write_amps(GString *text, const OqcRecipe *recipe, const char *code, const char *ending,
                       double amps, double (*to_whole)(double))
{
    const gboolean small = amps < 1e-3;
    g_autofree char *group = g_strconcat("supply ", oqc_supply_names[recipe->mode->supply], NULL);
    g_autofree char *key = g_strconcat(code, ending, NULL);
    /* The inner rounding takes off what binary fractions leave over. */
    const double hundredths = to_whole(round(amps * (small ? 1e12 : 1e9)) / 1e4);
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    g_autofree char *quantity =
        g_strconcat(g_ascii_formatd(number, sizeof number, "%.2f", hundredths / 100),
                    small ? " uA" : " mA", NULL);

    oqc_settings_edit(text, group, key, quantity);
}

static void write_limit(GString *text, const OqcRecipe *recipe, OqcMeasurement which,
                        const GPtrArray *passed)
{
    const OqcMeasurementInfo *info = oqc_measurement_info(which);
    const OqcLimit *old = &recipe->mode->limits[which];
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(double));

    for (guint i = 0; i < passed->len; i++) {
        const OqcAttempt *attempt = passed->pdata[i];

        for (guint k = 0; k < attempt->n_readings; k++)
            if (g_str_equal(attempt->readings[k].name, info->code))
                g_array_append_val(values, attempt->readings[k].value);
    }
    if (info->quantity != OQC_QUANTITY_CURRENT || values->len < OQC_SIGNATURE_MIN_UNITS)
        return;

    const OqcStatistics seen = oqc_statistics_of((double *)values->data, values->len, NAN, NAN);
    const double share = info->phase == OQC_PHASE_LIT ? LIT_MARGIN_SHARE : SLEEP_MARGIN_SHARE;
    const double margin = fmax(MARGIN_SIGMAS * seen.deviation, share * seen.mean);

    write_amps(text, recipe, info->code, "-typical", fmax(seen.mean, 0), round);
    write_amps(text, recipe, info->code, "-max",
               fmin(old->max, fmax(LEAST_LIMIT, fmax(seen.mean + margin, seen.greatest))), floor);
    if (which == oqc_recipe_main_current(recipe)) {
        g_autofree char *group =
            g_strconcat("supply ", oqc_supply_names[recipe->mode->supply], NULL);

        write_amps(text, recipe, info->code, "-min",
                   fmax(old->min, fmin(seen.mean - margin, seen.least)), ceil);
        oqc_settings_edit(text, group, "least-current", NULL);
    }
}

OqcProduct *oqc_learning_propose(const OqcRecipe *recipe, const GPtrArray *attempts,
                                 OqcLesson lesson, GError **error)
{
    const OqcProduct *product = recipe->product;
    g_autoptr(GString) text = g_string_new(product->text);
    g_autoptr(GPtrArray) passed = g_ptr_array_new();

    for (guint i = 0; i < attempts->len; i++)
        if (((OqcAttempt *)attempts->pdata[i])->outcome == OQC_OUTCOME_PASS)
            g_ptr_array_add(passed, attempts->pdata[i]);
    if (passed->len < OQC_SIGNATURE_MIN_UNITS) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_STATE,
                    _("Learning needs %d units that pass, and there were %u. Nothing was changed."),
                    OQC_SIGNATURE_MIN_UNITS, passed->len);
        return NULL;
    }
    if ((lesson == OQC_LEARN_SIGNATURE || ((OqcAttempt *)passed->pdata[0])->n_signature > 0) &&
        !write_thresholds(text, product, passed, error))
        return NULL;
    for (OqcMeasurement which = 0; lesson == OQC_LEARN_LIMITS && which < OQC_MEASUREMENT_COUNT;
         which++)
        write_limit(text, recipe, which, passed);
    return oqc_product_parse(text->str, product->name, error);
}

OqcProduct *oqc_learning_apply(OqcDb *db, const OqcRecipe *recipe, const GPtrArray *attempts,
                               OqcLesson lesson, const char *reason, GError **error)
{
    g_autoptr(OqcProduct) revised = oqc_learning_propose(recipe, attempts, lesson, error);

    return revised != NULL ? oqc_catalogue_revise(db, revised->name, revised->text, reason, error)
                           : NULL;
}
