#include "app/bench/open.h"

#include "app/bench/sim-module.h"
#include "app/common/error.h"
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

OqcBench *oqc_bench_open(const OqcConfig *config, GError **error)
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

OqcBench *oqc_bench_open_virtual(const OqcConfig *config, gboolean real_time)
{
    OqcBench *bench = oqc_sim_bench_new(real_time, config->sim_meter);

    oqc_sim_bench_equip(bench, config->sim_fixture, config->sim_gauge);
    oqc_bench_fit_virtual_camera(bench, config, config->sim_camera);
    oqc_sim_fixture_break_relays(oqc_sim_bench_get_fixture(oqc_sim_bench_get(bench)),
                                 config->sim_faults);
    return bench;
}

void oqc_bench_fit_virtual_camera(OqcBench *bench, const OqcConfig *config, gboolean fitted)
{
    oqc_sim_bench_set_camera(oqc_sim_bench_get(bench), fitted, config->sim_camera_fault);
}

void oqc_bench_insert_virtual(OqcBench *bench, const OqcProduct *product, guint32 seed,
                              const OqcSimFaults *faults)
{
    OqcSimModule module;

    oqc_sim_module_for_product(product, &module);
    oqc_sim_bench_insert(oqc_sim_bench_get(bench), &module, seed, faults);
}

void oqc_bench_heed_violation(OqcBench *bench, OqcAttempt *attempt)
{
    OqcSimBench *sim = oqc_sim_bench_get(bench);
    const char *violation = sim != NULL ? oqc_sim_bench_violation(sim) : NULL;

    if (violation == NULL || attempt->error != NULL)
        return;
    g_autofree char *message = g_strdup_printf(
        _("This would have harmed a real module: %s. Check the product's profile."), violation);
    attempt->outcome = OQC_OUTCOME_STATION_ERROR;
    oqc_record_set_text(&attempt->error, message);
}
