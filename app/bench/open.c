#include "app/bench/open.h"

#include "app/common/error.h"
#include "app/virtual/bench.h"
#include "drivers/link/open.h"

#include <glib/gi18n-lib.h>

static OqcLink *open_link(gpointer data, OqcBenchDevice device, GError **error)
{
    static const OqcLine fixture_line = OQC_LINE_8N1(OQC_FIXTURE_BAUD);
    const OqcConfig *config = data;

    /* The meter's driver finds its own line settings. */
    OqcLink *link = device == OQC_BENCH_FIXTURE
                        ? oqc_link_open(config->fixture_port, &fixture_line, error)
                        : oqc_link_open(config->meter_port, NULL, error);

    if (link == NULL)
        g_prefix_error(error, "%s ",
                       device == OQC_BENCH_FIXTURE ? _("The fixture is not connected.")
                                                   : _("The meter is not connected."));
    return link;
}

static gboolean has_camera(gpointer config)
{
    return ((const OqcConfig *)config)->camera_device != NULL;
}

static OqcVideo *open_camera(gpointer config, GError **error)
{
    return oqc_video_open(((const OqcConfig *)config)->camera_device, error);
}

static void free_config(gpointer data)
{
    oqc_config_free(data);
}

static OqcBench *open_real(const OqcConfig *config, GError **error)
{
    static const OqcBenchOps ops = {.open = open_link,
                                    .has_camera = has_camera,
                                    .open_camera = open_camera,
                                    .free = free_config};
    g_autoptr(OqcGpio) gpio = NULL;

    if (!oqc_config_has_bench(config)) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_STATION,
                    _("No bench is set up. Name the ports of the fixture and the meter in %s, or "
                      "use the virtual bench (--sim)."),
                    config->path);
        return NULL;
    }
    if (config->gpio.chip != NULL) {
        gpio = oqc_gpio_open(&config->gpio, error);
        if (gpio == NULL)
            return NULL;
    }
    OqcBench *bench =
        oqc_bench_new(&ops, oqc_config_copy(config), oqc_clock_new_real(), &config->meter, gpio);
    oqc_bench_set_gauge(bench, oqc_config_gauge(config), config->shunt_milliohms);
    return bench;
}

OqcBench *oqc_bench_open_built_in(const OqcConfig *config, gboolean simulated, OqcPace pace)
{
    return simulated ? oqc_virtual_bench_new(&config->virtual_bench, pace == OQC_PACE_REAL) : NULL;
}

OqcBench *oqc_bench_open(const OqcConfig *config, gboolean simulated, OqcPace pace, GError **error)
{
    OqcBench *built_in = oqc_bench_open_built_in(config, simulated, pace);

    return built_in != NULL ? built_in : open_real(config, error);
}
