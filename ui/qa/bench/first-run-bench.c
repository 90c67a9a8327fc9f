#include "ui/qa/bench/first-run-bench.h"

#include <glib/gi18n.h>

#include "app/bench/first-run/wire-test.h"
#include "app/bench/open.h"
#include "app/sequence/stand-in.h"

const OqcFirstRunGauge oqc_first_run_gauges[] = {
    {N_("Sensor, shunt R015"), OQC_GAUGE_SENSOR, "15", "ina228"},
    {N_("Sensor, shunt R100"), OQC_GAUGE_SENSOR, "100", "ina226"},
    {N_("Sensor, shunt 2R00"), OQC_GAUGE_SENSOR, "2000", "ina228"},
    {N_("Bench meter"), OQC_GAUGE_METER, NULL, "meter"},
    {N_("Nothing"), OQC_GAUGE_NONE, NULL, "none"},
    {0},
};

OqcConfig *oqc_first_run_settings(OqcContext *context, const char *port,
                                  const OqcFirstRunGauge *gauge, const char *meter_port,
                                  GError **error)
{
    const char *const gauge_ports[] = {[OQC_GAUGE_METER] = meter_port,
                                       [OQC_GAUGE_SENSOR] = OQC_CONFIG_PORT_SENSOR,
                                       [OQC_GAUGE_NONE] = OQC_CONFIG_PORT_NONE};
    const OqcConfigValue real[] = {{"fixture", "port", port},
                                   {"meter", "port", gauge_ports[gauge->gauge]},
                                   {"meter", "shunt-milliohms", gauge->shunt_milliohms}};
    const OqcConfigValue virtual[] = {{"virtual-bench", "fixture", "starter"},
                                      {"virtual-bench", "current", gauge->virtual_name}};
    const OqcConfig *config = oqc_context_get_config(context);
    guint culprit;

    return oqc_context_is_simulated(context)
               ? oqc_config_with_values(config, virtual, G_N_ELEMENTS(virtual), &culprit, error)
               : oqc_config_with_values(config, real, G_N_ELEMENTS(real), &culprit, error);
}

OqcBench *oqc_first_run_open(const OqcConfig *config, gboolean simulated, const OqcProduct *product,
                             GError **error)
{
    OqcBench *bench = oqc_bench_open(config, simulated, OQC_PACE_REAL, error);

    if (bench != NULL)
        oqc_stand_in_load(bench, product, g_random_int(), NULL);
    return bench;
}

void oqc_first_run_show_expected(OqcGlassView *glass, const OqcProduct *product)
{
    OqcGlassPicture picture;

    oqc_glass_picture_draw(oqc_pattern_find(OQC_WIRE_TEST_PATTERN), product->width, product->height,
                           &picture);
    oqc_glass_view_reset(glass, product->width, product->height, product->colour);
    oqc_glass_view_show_picture(glass, &picture);
}
