/* The virtual bench: a virtual fixture, meter and panel wired together beneath an OqcBench. */
#pragma once

#include "drivers/bench.h"
#include "drivers/sim/camera/camera.h"
#include "drivers/sim/fixture/fixture.h"
#include "drivers/sim/meter/meter.h"

typedef struct OqcSimBench OqcSimBench;

/* On the real clock, or on a virtual one where waits cost nothing. A NULL `meter` is the default.
 * The socket starts empty. */
OqcBench *oqc_sim_bench_new(gboolean real_time, const OqcMeterModel *meter);
/* The words of the settings, each ended by NULL. The second list is indexed by OqcSimGauge. */
extern const char *const oqc_sim_fixture_names[];
extern const char *const oqc_sim_gauge_names[];

typedef enum {
    OQC_SIM_GAUGE_USUAL, /* a meter on a carrier, and an INA228 on the starter bench */
    OQC_SIM_GAUGE_METER,
    OQC_SIM_GAUGE_INA228, /* each with the shunt of its usual breakout board */
    OQC_SIM_GAUGE_INA226,
    OQC_SIM_GAUGE_NONE,
} OqcSimGauge;

/* Before the first connection. `fixture` is an index of oqc_sim_fixture_names. */
void oqc_sim_bench_equip(OqcBench *bench, guint fixture, OqcSimGauge gauge);
/* What lies beneath a bench, owned by it; NULL for a real one. */
OqcSimBench *oqc_sim_bench_get(const OqcBench *bench);

/* Any thread may call these five. */

/* Replaces the unit, as soon as the socket is unpowered. A NULL `module` empties the socket, and
 * NULL `faults` is a good unit. */
void oqc_sim_bench_insert(OqcSimBench *sim, const OqcSimModule *module, guint32 seed,
                          const OqcSimFaults *faults);
void oqc_sim_bench_set_plugged(OqcSimBench *sim, OqcBenchDevice device, gboolean plugged);
/* The lid starts shut. */
void oqc_sim_bench_set_lid(OqcSimBench *sim, gboolean shut);
/* A bench starts with no camera. */
void oqc_sim_bench_set_camera(OqcSimBench *sim, gboolean fitted, OqcSimCameraFault fault);
void oqc_sim_bench_fit_camera(OqcSimBench *sim, gboolean fitted);

/* The rest belong to the thread that drives the bench. All are lent. */

/* NULL while the socket is empty. */
OqcSimPanel *oqc_sim_bench_get_panel(OqcSimBench *sim);
OqcSimFixture *oqc_sim_bench_get_fixture(const OqcSimBench *sim);
OqcSimMeter *oqc_sim_bench_get_meter(const OqcSimBench *sim);
OqcSimCamera *oqc_sim_bench_get_camera(OqcSimBench *sim);
/* The first thing done that would harm the unit in the socket or the fixture, or NULL. */
const char *oqc_sim_bench_violation(OqcSimBench *sim);
