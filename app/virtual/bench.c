#include "app/virtual/bench.h"

#include "app/sequence/stand-in.h"
#include "app/virtual/camera-set-up.h"
#include "app/virtual/inspector.h"
#include "app/virtual/module.h"
#include "drivers/sim/bench.h"

#include <glib/gi18n-lib.h>

gboolean oqc_virtual_bench_check_faults(const char *faults, GError **error)
{
    return oqc_sim_faults_parse(faults, &(OqcSimFaults){0}, error);
}

static void load(OqcBench *bench, const OqcProduct *product, guint32 seed, const char *text)
{
    OqcSimFaults faults;
    const gboolean was_checked = oqc_sim_faults_parse(text, &faults, NULL);

    g_return_if_fail(was_checked);
    oqc_virtual_module_insert(bench, product, seed, &faults);
}

static void fit_camera(OqcBench *bench)
{
    oqc_sim_bench_fit_camera(oqc_sim_bench_get(bench), TRUE);
}

OqcBench *oqc_virtual_bench_new(const OqcVirtualSettings *settings, gboolean real_time)
{
    static const OqcStandIn stand_in = {
        .bench_title = N_("the virtual bench"),
        .load = load,
        .fit_camera = fit_camera,
        .set_up_camera = oqc_virtual_camera_set_up,
        .new_judge = oqc_virtual_inspector_new,
    };
    OqcBench *bench = oqc_sim_bench_new(real_time, settings->meter);
    OqcSimBench *sim = oqc_sim_bench_get(bench);

    oqc_sim_bench_equip(bench, settings->fixture, settings->gauge);
    oqc_sim_bench_set_camera(sim, settings->camera, settings->camera_fault);
    oqc_sim_fixture_break_relays(oqc_sim_bench_get_fixture(sim), settings->faults);
    oqc_bench_set_stand_in(bench, &stand_in);
    return bench;
}
