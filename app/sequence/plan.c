#include "app/sequence/plan.h"

#include "app/common/error.h"
#include "drivers/fixture/boards.h"
#include "reports/common/labels.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* A current with no limit is worth recording only if the gauge could judge the usual one. */
#define USUAL_SLEEP_LIMIT 10e-6
/* Of the supply, where the profile gives no least voltage. */
#define USUAL_DROP_SHARE 0.1
/* Of the least lit current: what may flow with the module off. */
#define OFF_SHARE 0.005

static const char *const rail_names[OQC_RAIL_COUNT] = {"VDD", "VBAT", "VCC"};

static gboolean refuse(const OqcRecipe *recipe, const OqcCapabilities *can, char *cause,
                       GError **error)
{
    /* Translators: "starter bench", a product, and a sentence that says why. */
    g_set_error(error, OQC_ERROR, OQC_ERROR_STATION, _("The %s cannot test %s. %s"),
                oqc_board_title(can), recipe->product->name, cause);
    g_free(cause);
    return FALSE;
}

static const OqcLimit *main_limit(const OqcRecipe *recipe)
{
    return &recipe->mode->limits[oqc_recipe_main_current(recipe)];
}

static OqcRail main_rail(const OqcRecipe *recipe)
{
    return oqc_measurement_info(oqc_recipe_main_current(recipe))->rail;
}

/* Why the board cannot drive the module, or NULL. Caller frees. */
static char *find_obstacle(const OqcRecipe *recipe, const OqcCapabilities *can)
{
    const guint most = can->rails[main_rail(recipe)].milliamps;

    if (!(can->supplies & OQC_BIT(recipe->mode->supply)))
        return g_strdup_printf(_("It lacks the supply “%s”. Use a carrier board."),
                               oqc_supply_names[recipe->mode->supply]);
    if (!(can->buses & OQC_BIT(recipe->bus)))
        return g_strdup_printf(_("It lacks the bus “%s”. Choose another, or use a carrier board."),
                               oqc_bus_names[recipe->bus]);
    if ((recipe->product->exchange_axes ? recipe->product->width : recipe->product->height) >
        can->max_rows)
        return g_strdup_printf(_("Its firmware draws at most %u rows. Load the latest with “oqc "
                                 "fixture flash”."),
                               can->max_rows);
    if (main_limit(recipe)->max * 1000 > most)
        return g_strdup_printf(_("The module may draw %.0f mA, and it supplies at most %u mA."),
                               main_limit(recipe)->max * 1000, most);
    return NULL;
}

/* A fixed supply stands in for the set-point only where the profile's ratings say that it may. */
static char *choose_volts(OqcRecipe *recipe, const OqcCapabilities *can, OqcRail rail)
{
    const OqcLimit *rated = &recipe->product->operating[rail];
    const double wanted = recipe->mode->volts[rail];
    const double least = can->rails[rail].min / 1000.0;
    const double most = can->rails[rail].max / 1000.0;
    const double rounding = 0.0005;

    recipe->plan.volts[rail] = wanted;
    if (isnan(wanted) || (wanted >= least - rounding && wanted <= most + rounding))
        return NULL;
    if (least != most)
        return g_strdup_printf(_("It cannot set %s to %.2f V. Choose from %.2f to %.2f V in the "
                                 "product's profile."),
                               rail_names[rail], wanted, least, most);
    if (least > wanted ? !islessequal(least, rated->max + rounding)
                       : !isgreaterequal(least, rated->min - rounding))
        return g_strdup_printf(_("Its %s is fixed at %.2f V, which the profile's [ratings] do not "
                                 "allow. Use a carrier board."),
                               rail_names[rail], least);
    recipe->plan.volts[rail] = least;
    recipe->plan.other_volts = TRUE;
    return NULL;
}

/* The lowest range that holds every pixel lit and still leaves the module its least voltage. */
static const OqcMeterRange *choose_series_range(const OqcRecipe *recipe, const OqcMeterModel *gauge)
{
    const double volts = recipe->plan.volts[main_rail(recipe)];
    const double least = recipe->product->operating[main_rail(recipe)].min;
    const double spare = isnan(least) ? USUAL_DROP_SHARE * volts : volts - least;
    const OqcMeterRange *range =
        oqc_meter_model_range(gauge, OQC_METER_CURRENT,
                              oqc_recipe_probe(recipe, oqc_recipe_main_current(recipe)).largest);

    while (range != NULL && range->shunt * main_limit(recipe)->max > spare)
        range = oqc_meter_model_range(gauge, OQC_METER_CURRENT, 1.1 * range->nominal);
    return range;
}

static const char *excuse_measurement(const OqcRecipe *recipe, const OqcCapabilities *can,
                                      const OqcMeterModel *gauge, OqcMeasurement measurement)
{
    const OqcLimit *limit = &recipe->mode->limits[measurement];
    const double nearest = limit->min > 0 ? limit->min : limit->max;
    const OqcProbe probe = oqc_recipe_probe(recipe, measurement);
    const gboolean current = probe.function == OQC_METER_CURRENT;
    const guint paths = current ? can->current_taps | can->series_rails : can->voltage_taps;

    if (gauge == NULL)
        return "no-meter";
    if (!(paths & OQC_BIT(probe.rail)))
        return "no-path";
    if (recipe->plan.partial &&
        !oqc_meter_model_can_judge(gauge, probe.function, probe.largest,
                                   isnan(nearest) ? USUAL_SLEEP_LIMIT : nearest, NULL))
        return "meter-too-coarse";
    return NULL;
}

static const char *excuse_signature(const OqcRecipe *recipe, const OqcMeterModel *gauge)
{
    const char *of_current = recipe->plan.excuses[oqc_recipe_main_current(recipe)];

    if (recipe->product->signature_use == OQC_SIGNATURE_USE_OFF)
        return "not-in-profile";
    if (recipe->camera_use == OQC_CAMERA_USE_BINDING)
        return "camera-binds";
    if (of_current != NULL)
        return of_current;
    const OqcSignatureFit fit = oqc_recipe_signature_fit(recipe, gauge);
    if (oqc_signature_fit_problem(fit) == NULL)
        return NULL;
    return fit == OQC_SIGNATURE_TOO_SLOW ? "meter-too-slow" : "meter-too-coarse";
}

gboolean oqc_recipe_plan(OqcRecipe *recipe, const OqcCapabilities *can, const OqcMeterModel *gauge,
                         GError **error)
{
    OqcMeasurement list[OQC_MEASUREMENT_COUNT];
    const guint count = oqc_recipe_measurements(recipe, list);
    char *obstacle = find_obstacle(recipe, can);

    recipe->plan = (OqcBenchPlan){.partial = gauge == NULL || can->series_rails != 0};
    for (OqcRail rail = 0; rail < OQC_RAIL_COUNT && obstacle == NULL; rail++)
        obstacle = choose_volts(recipe, can, rail);
    if (obstacle != NULL)
        return refuse(recipe, can, obstacle, error);

    if (gauge != NULL && can->series_rails & OQC_BIT(main_rail(recipe))) {
        const OqcMeterRange *range = choose_series_range(recipe, gauge);

        if (range == NULL)
            return refuse(recipe, can,
                          g_strdup_printf(_("The %s has no range that carries %.0f mA and leaves "
                                            "the module its voltage. Use a smaller shunt."),
                                          gauge->title, main_limit(recipe)->max * 1000),
                          error);
        recipe->plan.series_amps = range->nominal;
    }
    for (guint i = 0; i < count; i++)
        if (oqc_measurement_info(list[i])->phase != OQC_PHASE_OPTICAL)
            recipe->plan.excuses[list[i]] = excuse_measurement(recipe, can, gauge, list[i]);
    recipe->plan.signature_excuse = excuse_signature(recipe, gauge);
    return TRUE;
}

gboolean oqc_recipe_check_ceilings(const OqcRecipe *recipe, const OqcCapabilities *can,
                                   GError **error)
{
    for (OqcRail rail = 0; rail < OQC_RAIL_COUNT; rail++) {
        const double ceiling = oqc_board_ceiling(can, rail);
        const double most = recipe->product->absolute_max[rail];

        if (!isnan(recipe->mode->volts[rail]) && ceiling > most)
            return refuse(recipe, can,
                          g_strdup_printf(_("A fault could raise its %s to %.2f V, and the module "
                                            "bears %.2f V. Use the starter bench, or correct the "
                                            "profile's [ratings] if the module bears more."),
                                          rail_names[rail], ceiling, most),
                          error);
    }
    return TRUE;
}

gboolean oqc_recipe_plan_bench(OqcRecipe *recipe, OqcBench *bench, GError **error)
{
    if (!oqc_bench_connect(bench, error))
        return FALSE;

    const OqcCapabilities *can = oqc_fixture_capabilities(oqc_bench_get_fixture(bench));
    /* Ceilings protect real modules, so any product may be tried on the virtual bench. */
    return oqc_recipe_plan(recipe, can, oqc_bench_get_gauge_model(bench), error) &&
           (oqc_bench_is_virtual(bench) || oqc_recipe_check_ceilings(recipe, can, error));
}

gboolean oqc_recipe_ready(OqcRecipe *recipe, OqcBench *bench, GError **error)
{
    return oqc_recipe_plan_bench(recipe, bench, error) &&
           (recipe->plan.partial ||
            oqc_recipe_check_meter(recipe, oqc_bench_get_gauge_model(bench), error));
}

gboolean oqc_recipe_reads_current(const OqcRecipe *recipe)
{
    return recipe->plan.excuses[oqc_recipe_main_current(recipe)] == NULL;
}

const char *oqc_recipe_signature_problem(const OqcRecipe *recipe, const OqcBench *bench)
{
    if (!oqc_recipe_reads_current(recipe))
        return _("This bench cannot judge the lit current, so it takes no current signature.");
    return oqc_signature_fit_problem(
        oqc_recipe_signature_fit(recipe, oqc_bench_get_gauge_model(bench)));
}

GStrv oqc_recipe_gaps(const OqcRecipe *recipe)
{
    g_autoptr(GStrvBuilder) gaps = g_strv_builder_new();
    const OqcBenchPlan *plan = &recipe->plan;

    if (plan->other_volts)
        g_strv_builder_add(gaps, OQC_GAP_SUPPLY_VOLTAGE);
    for (OqcMeasurement which = 0; which < OQC_MEASUREMENT_COUNT; which++)
        if (plan->excuses[which] != NULL && oqc_limit_is_set(&recipe->mode->limits[which]))
            g_strv_builder_add(gaps, oqc_measurement_info(which)->code);
    if (plan->partial && plan->signature_excuse != NULL &&
        recipe->product->signature_use != OQC_SIGNATURE_USE_OFF &&
        recipe->camera_use != OQC_CAMERA_USE_BINDING)
        g_strv_builder_add(gaps, "signature");
    return g_strv_builder_end(gaps);
}

char *oqc_gaps_describe(const char *const *gaps)
{
    GString *text = g_string_new(NULL);

    for (; *gaps != NULL; gaps++)
        g_string_append_printf(text, "%s%s", text->len > 0 ? "; " : "",
                               oqc_label(OQC_LABEL_STEP, *gaps));
    return g_string_free(text, FALSE);
}

gboolean oqc_recipe_prove_zero(const OqcRecipe *recipe, OqcBench *bench, GError **error)
{
    const OqcProbe probe = oqc_recipe_probe(recipe, oqc_recipe_main_current(recipe));
    double amps;

    if (recipe->plan.series_amps == 0)
        return TRUE;
    if (!oqc_bench_prepare(bench, &probe, error))
        return FALSE;
    /* One that judges nothing only has to be on a safe range. */
    if (!oqc_recipe_reads_current(recipe))
        return TRUE;
    if (!oqc_bench_read_gauge(bench, &amps, error))
        return FALSE;
    if (fabs(amps) <= fmax(2 * oqc_meter_range_error(oqc_bench_get_gauge_range(bench), 0),
                           OFF_SHARE * main_limit(recipe)->min))
        return TRUE;

    g_autofree char *text = oqc_quantity_format(amps, OQC_QUANTITY_CURRENT);
    g_set_error(error, OQC_ERROR, OQC_ERROR_STATION,
                _("The %s reads %s with the module off. It has stuck, or it is wired ahead of the "
                  "power switch instead of behind it."),
                oqc_bench_get_gauge_model(bench)->title, text);
    return FALSE;
}
