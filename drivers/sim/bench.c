#include "drivers/sim/bench.h"

#include "drivers/link/trace.h"

#define METER_SEED 1
#define DEVICE_COUNT 2

const char *const oqc_sim_fixture_names[] = {"carrier", "starter", "first-carrier", NULL};
const char *const oqc_sim_gauge_names[] = {"auto", "meter", "ina228", "ina226", "none", NULL};

typedef struct {
    gboolean occupied;
    OqcSimModule module;
    guint32 seed;
    OqcSimFaults faults;
} Unit;

struct OqcSimBench {
    OqcClock *clock;
    OqcSimFixture *fixture;
    OqcSimMeter *meter;
    OqcSimPanel *panel;
    OqcSimCamera *camera; /* made when it is first opened */
    OqcSimSeat seat;

    /* Other threads leave their wishes here, and the bench's thread carries them out. */
    GMutex lock;
    gboolean unit_waits;
    Unit next_unit;
    gboolean cable_moved[DEVICE_COUNT];
    gboolean plugged[DEVICE_COUNT];
    gboolean lid_shut;
    gboolean has_camera;
    OqcSimCameraFault camera_fault;
    gboolean watched;
    OqcSocketView view;
};

static void plug(OqcSimBench *sim, OqcBenchDevice device, gboolean plugged)
{
    if (device == OQC_BENCH_FIXTURE)
        oqc_sim_fixture_set_plugged(sim->fixture, plugged);
    else
        oqc_sim_meter_set_plugged(sim->meter, plugged);
}

static void load_unit(OqcSimBench *sim)
{
    const Unit *unit = &sim->next_unit;
    g_autoptr(OqcSimPanel) old = sim->panel;

    sim->panel =
        unit->occupied ? oqc_sim_panel_new(&unit->module, unit->seed, &unit->faults) : NULL;
    oqc_sim_fixture_insert(sim->fixture, sim->panel);
    if (unit->occupied)
        sim->seat = oqc_sim_seat_for(&unit->module, unit->seed);
    sim->unit_waits = FALSE;
}

static void carry_out_wishes(OqcSimBench *sim)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&sim->lock);

    for (OqcBenchDevice device = 0; device < DEVICE_COUNT; device++) {
        if (!sim->cable_moved[device])
            continue;
        /* A cable that is back already was still out for a moment. */
        plug(sim, device, FALSE);
        plug(sim, device, sim->plugged[device]);
        sim->cable_moved[device] = FALSE;
    }
    if (sim->unit_waits && !oqc_sim_fixture_is_powered(sim->fixture))
        load_unit(sim);
}

static void fill_view(const OqcSimBench *sim, OqcSocketView *view)
{
    *view = (OqcSocketView){
        .occupied = sim->panel != NULL,
        .powered = oqc_sim_fixture_is_powered(sim->fixture),
    };
    if (sim->panel != NULL) {
        view->look = oqc_sim_panel_look(sim->panel);
        oqc_sim_panel_picture(sim->panel, oqc_clock_now(sim->clock), &view->picture);
    }
}

static void update_view(OqcSimBench *sim)
{
    OqcSocketView view;

    fill_view(sim, &view);

    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&sim->lock);
    if (view.occupied != sim->view.occupied || view.powered != sim->view.powered ||
        view.look != sim->view.look ||
        memcmp(&view.picture, &sim->view.picture, sizeof view.picture) != 0) {
        view.version = sim->view.version + 1;
        sim->view = view;
    }
}

static void update_camera(OqcSimBench *sim)
{
    OqcGlassPicture picture = {0};

    oqc_sim_camera_set_fault(sim->camera, g_atomic_int_get(&sim->camera_fault));
    if (!oqc_sim_camera_is_streaming(sim->camera) || !g_atomic_int_get(&sim->has_camera))
        return;
    if (sim->panel != NULL) {
        oqc_sim_fixture_sync(sim->fixture);
        oqc_sim_panel_picture(sim->panel, oqc_clock_now(sim->clock), &picture);
        oqc_sim_camera_set_seat(sim->camera, &sim->seat);
    }
    oqc_sim_camera_show(sim->camera, &picture);
}

static void tick(gpointer data)
{
    OqcSimBench *sim = data;

    carry_out_wishes(sim);
    if (g_atomic_int_get(&sim->watched))
        update_view(sim);
    if (sim->camera != NULL)
        update_camera(sim);
}

static gboolean has_camera(gpointer data)
{
    OqcSimBench *sim = data;

    return g_atomic_int_get(&sim->has_camera);
}

static OqcVideo *open_camera(gpointer data, GError **error)
{
    return oqc_sim_camera_open(oqc_sim_bench_get_camera(data), error);
}

static OqcLink *open_link(gpointer data, OqcBenchDevice device, GError **error)
{
    OqcSimBench *sim = data;
    GError *cause = NULL;
    OqcLink *link = device == OQC_BENCH_FIXTURE ? oqc_sim_fixture_open(sim->fixture, &cause)
                                                : oqc_sim_meter_connect(sim->meter, &cause);

    link = oqc_trace_link(link, "sim", cause, sim->clock);
    if (link == NULL)
        g_propagate_error(error, cause);
    return link;
}

static gboolean lid_is_shut(gpointer data)
{
    OqcSimBench *sim = data;

    return g_atomic_int_get(&sim->lid_shut);
}

static void look(gpointer data, OqcSocketView *view)
{
    OqcSimBench *sim = data;

    carry_out_wishes(sim);
    oqc_sim_fixture_sync(sim->fixture);
    fill_view(sim, view);
}

static gboolean watch(gpointer data, OqcSocketView *view)
{
    OqcSimBench *sim = data;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&sim->lock);

    g_atomic_int_set(&sim->watched, TRUE);
    if (view->version == sim->view.version)
        return FALSE;
    *view = sim->view;
    return TRUE;
}

static const char *harm(gpointer sim)
{
    return oqc_sim_bench_violation(sim);
}

static void free_sim(gpointer data)
{
    OqcSimBench *sim = data;

    oqc_sim_camera_free(sim->camera);
    oqc_sim_meter_free(sim->meter);
    oqc_sim_fixture_free(sim->fixture);
    g_clear_pointer(&sim->panel, oqc_sim_panel_free);
    g_mutex_clear(&sim->lock);
    g_free(sim);
}

static double meter_input(gpointer data, OqcMeterFunction function, gint64 from, gint64 to)
{
    return function == OQC_METER_CURRENT ? oqc_sim_fixture_amps(data, from, to)
                                         : oqc_sim_fixture_volts(data, from, to);
}

static double meter_shunt(gpointer data)
{
    return oqc_sim_meter_shunt(data);
}

OqcBench *oqc_sim_bench_new(gboolean real_time, const OqcMeterModel *meter)
{
    static const OqcBenchOps ops = {
        .is_virtual = TRUE,
        .open = open_link,
        .lid_is_shut = lid_is_shut,
        .tick = tick,
        .has_camera = has_camera,
        .open_camera = open_camera,
        .look = look,
        .watch = watch,
        .harm = harm,
        .free = free_sim,
    };
    OqcSimBench *sim = g_new0(OqcSimBench, 1);

    g_mutex_init(&sim->lock);
    sim->lid_shut = sim->plugged[OQC_BENCH_FIXTURE] = sim->plugged[OQC_BENCH_METER] = TRUE;
    sim->clock = real_time ? oqc_clock_new_real() : oqc_clock_new_virtual();
    sim->fixture = oqc_sim_fixture_new(sim->clock);
    oqc_sim_fixture_set_board(sim->fixture, OQC_BOARD_CARRIER);
    sim->meter = oqc_sim_meter_new(meter != NULL ? meter->name : OQC_SIM_METER_DEFAULT, sim->clock,
                                   METER_SEED, meter_input, sim->fixture, NULL);
    oqc_sim_fixture_watch_shunt(sim->fixture, meter_shunt, sim->meter);
    return oqc_bench_new(&ops, sim, sim->clock, NULL, NULL);
}

void oqc_sim_bench_equip(OqcBench *bench, guint fixture, OqcSimGauge gauge)
{
    static const struct {
        OqcBoardId id;
        OqcSimGauge usual;
    } boards[] = {
        {OQC_BOARD_CARRIER, OQC_SIM_GAUGE_METER},
        {OQC_BOARD_STARTER, OQC_SIM_GAUGE_INA228},
        {OQC_BOARD_FIRST_CARRIER, OQC_SIM_GAUGE_METER},
    };
    static const struct {
        OqcGauge gauge;
        OqcSimInaChip chip;
        guint milliohms;
    } gauges[] = {
        [OQC_SIM_GAUGE_METER] = {OQC_GAUGE_METER},
        [OQC_SIM_GAUGE_INA228] = {OQC_GAUGE_SENSOR, OQC_SIM_INA228, 15},
        [OQC_SIM_GAUGE_INA226] = {OQC_GAUGE_SENSOR, OQC_SIM_INA226, 100},
        [OQC_SIM_GAUGE_NONE] = {OQC_GAUGE_NONE},
    };
    OqcSimBench *sim = oqc_sim_bench_get(bench);

    gauge = gauge == OQC_SIM_GAUGE_USUAL ? boards[fixture].usual : gauge;
    oqc_sim_fixture_set_board(sim->fixture, boards[fixture].id);
    oqc_sim_fixture_fit_sensor(sim->fixture, gauges[gauge].chip, gauges[gauge].milliohms / 1000.0);
    if (gauges[gauge].gauge != OQC_GAUGE_METER)
        oqc_sim_fixture_watch_shunt(sim->fixture, NULL, NULL);
    oqc_bench_set_gauge(bench, gauges[gauge].gauge, gauges[gauge].milliohms);
}

OqcSimBench *oqc_sim_bench_get(const OqcBench *bench)
{
    return oqc_bench_is_virtual(bench) ? oqc_bench_get_data(bench) : NULL;
}

void oqc_sim_bench_insert(OqcSimBench *sim, const OqcSimModule *module, guint32 seed,
                          const OqcSimFaults *faults)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&sim->lock);

    sim->next_unit = (Unit){.occupied = module != NULL, .seed = seed};
    if (module != NULL)
        sim->next_unit.module = *module;
    if (faults != NULL)
        sim->next_unit.faults = *faults;
    sim->unit_waits = TRUE;
}

void oqc_sim_bench_set_plugged(OqcSimBench *sim, OqcBenchDevice device, gboolean plugged)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&sim->lock);

    sim->cable_moved[device] |= plugged != sim->plugged[device];
    sim->plugged[device] = plugged;
}

void oqc_sim_bench_set_lid(OqcSimBench *sim, gboolean shut)
{
    g_atomic_int_set(&sim->lid_shut, shut);
}

void oqc_sim_bench_set_camera(OqcSimBench *sim, gboolean fitted, OqcSimCameraFault fault)
{
    g_atomic_int_set(&sim->has_camera, fitted);
    g_atomic_int_set(&sim->camera_fault, fault);
}

void oqc_sim_bench_fit_camera(OqcSimBench *sim, gboolean fitted)
{
    g_atomic_int_set(&sim->has_camera, fitted);
}

OqcSimPanel *oqc_sim_bench_get_panel(OqcSimBench *sim)
{
    carry_out_wishes(sim);
    oqc_sim_fixture_sync(sim->fixture);
    return sim->panel;
}

OqcSimFixture *oqc_sim_bench_get_fixture(const OqcSimBench *sim)
{
    return sim->fixture;
}

OqcSimMeter *oqc_sim_bench_get_meter(const OqcSimBench *sim)
{
    return sim->meter;
}

OqcSimCamera *oqc_sim_bench_get_camera(OqcSimBench *sim)
{
    const OqcSimOptics optics = oqc_sim_optics_usual();

    if (sim->camera == NULL)
        sim->camera = oqc_sim_camera_new(sim->clock, &optics);
    update_camera(sim);
    return sim->camera;
}

const char *oqc_sim_bench_violation(OqcSimBench *sim)
{
    const char *violation = oqc_sim_fixture_violation(sim->fixture);

    return violation == NULL && sim->panel != NULL ? oqc_sim_panel_violation(sim->panel)
                                                   : violation;
}
