#include "app/sequence/recipe.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "app/common/error.h"
#include "reports/common/labels.h"

/* A range ends above the limit, so an overload always means that the limit is exceeded. */
#define HEADROOM 1.01
/* For measurements with no upper limit. */
#define USUAL_SLEEP_AMPS 400e-6
#define USUAL_PUMP_VOLTS 10.0

gboolean oqc_recipe_init(OqcRecipe *recipe, const OqcProduct *product, const char *bus,
                         const char *supply, GError **error)
{
    *recipe = (OqcRecipe){.product = product, .patterns = product->patterns};
    recipe->mode = oqc_product_find_mode(product, supply, error);
    return recipe->mode != NULL && oqc_product_find_bus(product, bus, &recipe->bus, error);
}

static gboolean takes(const OqcRecipe *recipe, OqcMeasurement measurement)
{
    if (!oqc_measurement_exists(measurement, recipe->mode->supply))
        return FALSE;
    if (oqc_measurement_info(measurement)->phase != OQC_PHASE_OPTICAL)
        return TRUE;
    return measurement == OQC_MEASUREMENT_BRIGHTNESS ? recipe->product->check_brightness
                                                     : recipe->product->check_colour;
}

guint oqc_recipe_measurements(const OqcRecipe *recipe, OqcMeasurement list[OQC_MEASUREMENT_COUNT])
{
    /* The main current comes first, to catch a short. From there the ranges only go down. */
    static const OqcMeasurement order[OQC_MEASUREMENT_COUNT] = {
        OQC_MEASUREMENT_IBAT,      OQC_MEASUREMENT_ICC,           OQC_MEASUREMENT_ISUPPLY,
        OQC_MEASUREMENT_VCC,       OQC_MEASUREMENT_IDD,           OQC_MEASUREMENT_BRIGHTNESS,
        OQC_MEASUREMENT_CIE_X,     OQC_MEASUREMENT_CIE_Y,         OQC_MEASUREMENT_IBAT_SLEEP,
        OQC_MEASUREMENT_ICC_SLEEP, OQC_MEASUREMENT_ISUPPLY_SLEEP, OQC_MEASUREMENT_IDD_SLEEP,
    };
    guint count = 0;

    for (guint i = 0; i < OQC_MEASUREMENT_COUNT; i++)
        if (takes(recipe, order[i]))
            list[count++] = order[i];
    return count;
}

OqcMeasurement oqc_recipe_main_current(const OqcRecipe *recipe)
{
    static const OqcMeasurement by_supply[OQC_SUPPLY_COUNT] = {
        [OQC_SUPPLY_PUMP] = OQC_MEASUREMENT_IBAT,
        [OQC_SUPPLY_EXTERNAL] = OQC_MEASUREMENT_ICC,
        [OQC_SUPPLY_SINGLE] = OQC_MEASUREMENT_ISUPPLY,
    };

    return by_supply[recipe->mode->supply];
}

static double largest_value(const OqcRecipe *recipe, OqcMeasurement measurement)
{
    const OqcMeasurementInfo *info = oqc_measurement_info(measurement);
    const OqcLimit *limits = recipe->mode->limits;
    const OqcLimit *limit = &limits[measurement];

    if (!isnan(limit->max))
        return limit->max * HEADROOM;
    if (info->quantity == OQC_QUANTITY_VOLTAGE)
        return fmax(USUAL_PUMP_VOLTS, limit->min * HEADROOM);
    if (info->phase == OQC_PHASE_ASLEEP) {
        const double beside = limits[OQC_MEASUREMENT_IDD_SLEEP].max;
        return isnan(beside) ? USUAL_SLEEP_AMPS : beside * HEADROOM;
    }
    const OqcLimit *main_limit = &limits[oqc_recipe_main_current(recipe)];
    return isnan(main_limit->max) ? 2 * fmax(main_limit->typical, main_limit->min)
                                  : main_limit->max * HEADROOM;
}

OqcProbe oqc_recipe_probe(const OqcRecipe *recipe, OqcMeasurement measurement)
{
    /* A smaller range has a shunt that would starve a lit panel, however little it draws. */
    const double least_main_range = 10e-3;
    const OqcMeasurementInfo *info = oqc_measurement_info(measurement);
    const double largest = largest_value(recipe, measurement);

    if (recipe->plan.series_amps > 0 && info->quantity == OQC_QUANTITY_CURRENT)
        return (OqcProbe){OQC_METER_CURRENT, info->rail, recipe->plan.series_amps,
                          OQC_METER_PRECISE};
    return (OqcProbe){
        .function = info->quantity == OQC_QUANTITY_VOLTAGE ? OQC_METER_VOLTAGE : OQC_METER_CURRENT,
        .rail = info->rail,
        .largest = measurement == oqc_recipe_main_current(recipe) ? fmax(largest, least_main_range)
                                                                  : largest,
        .speed = OQC_METER_PRECISE,
    };
}

OqcFixtureSetup oqc_recipe_setup(const OqcRecipe *recipe)
{
    const OqcProduct *product = recipe->product;
    OqcFixtureSetup setup = {
        .controller = product->controller,
        .bus = recipe->bus,
        .supply = recipe->mode->supply,
        .adapters = product->adapters,
        .i2c_address = product->i2c_address,
        .width = product->width,
        .height = product->height,
        .exchange_axes = product->exchange_axes,
        .column_offset = product->column_offset,
        .init = recipe->mode->init,
        .before_reset = product->waits.before_reset,
        .reset = product->waits.reset,
        .after_reset = product->waits.after_reset,
        .before_display_on = product->waits.before_display_on,
        .power_down = product->waits.power_down,
    };

    memcpy(setup.volts, recipe->plan.other_volts ? recipe->plan.volts : recipe->mode->volts,
           sizeof setup.volts);
    for (OqcRail rail = 0; rail < OQC_RAIL_COUNT; rail++) {
        setup.least[rail] = product->operating[rail].min;
        setup.most[rail] = product->operating[rail].max;
    }
    return setup;
}

gboolean oqc_recipe_check_meter(const OqcRecipe *recipe, const OqcMeterModel *meter, GError **error)
{
    OqcMeasurement list[OQC_MEASUREMENT_COUNT];
    const guint count = oqc_recipe_measurements(recipe, list);

    for (guint i = 0; i < count; i++) {
        const OqcMeasurementInfo *info = oqc_measurement_info(list[i]);
        const OqcLimit *limit = &recipe->mode->limits[list[i]];
        const double nearest = limit->min > 0 ? limit->min : limit->max;
        g_autoptr(GError) cause = NULL;

        if (info->phase == OQC_PHASE_OPTICAL || isnan(nearest))
            continue;
        const OqcProbe probe = oqc_recipe_probe(recipe, list[i]);
        if (!oqc_meter_model_can_judge(meter, probe.function, probe.largest, nearest, &cause)) {
            /* Translators: a measurement, a product, and a sentence about the meter's error. */
            g_set_error(error, OQC_ERROR, OQC_ERROR_STATION,
                        _("This meter cannot judge “%s” of %s. %s"),
                        oqc_label(OQC_LABEL_MEASUREMENT, info->code), recipe->product->name,
                        cause->message);
            return FALSE;
        }
    }
    return TRUE;
}

OqcSignatureFit oqc_recipe_signature_fit(const OqcRecipe *recipe, const OqcMeterModel *meter)
{
    const OqcMeasurement main_current = oqc_recipe_main_current(recipe);
    const OqcLimit *limit = &recipe->mode->limits[main_current];
    const OqcMeterRange *range = oqc_meter_model_range(
        meter, OQC_METER_CURRENT, oqc_recipe_probe(recipe, main_current).largest);
    OqcSignatureSpeed speeds[OQC_METER_SPEED_COUNT];

    if (range == NULL)
        return OQC_SIGNATURE_TOO_COARSE;
    for (OqcMeterSpeed speed = 0; speed < OQC_METER_SPEED_COUNT; speed++)
        speeds[speed] = (OqcSignatureSpeed){oqc_meter_model_step(meter, range, speed),
                                            oqc_meter_model_reading_time(meter, speed)};
    return oqc_signature_fit(recipe->product->width, recipe->product->height,
                             fmax(limit->typical, limit->min), &speeds[OQC_METER_PRECISE],
                             &speeds[OQC_METER_QUICK]);
}
