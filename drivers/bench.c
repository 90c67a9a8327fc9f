#include "drivers/bench.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "drivers/common/error.h"
#include "drivers/fixture/self-test.h"
#include "drivers/fixture/sensor.h"
#include "drivers/link/trace.h"

struct OqcBench {
    const OqcBenchOps *ops;
    gpointer data;
    OqcClock *clock;
    OqcMeterSettings meter_settings;
    OqcGauge gauge;
    guint shunt_milliohms;
    OqcGpio *gpio;
    const OqcStandIn *stand_in;
    GCancellable *cancellable;

    OqcFixture *fixture;
    OqcMeter *meter;
    OqcSensor *sensor;
    OqcCamera *camera;
    gboolean meter_failed; /* so it is opened afresh: another may have taken its place */
    gboolean live;         /* between power-up and power-down */
    char *lot;             /* the last that was started */
    gboolean owes_self_test;
    OqcRoute route;
    OqcRail routed_rail;
    OqcMeterSpeed speed;
};

static void tick(OqcBench *bench)
{
    if (bench->ops->tick != NULL)
        bench->ops->tick(bench->data);
}

static gboolean pulse(gpointer data, GError **error)
{
    OqcBench *bench = data;
    gboolean shut;

    tick(bench);
    if (g_cancellable_is_cancelled(bench->cancellable)) {
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_CANCELLED,
                            _("The inspection was stopped."));
        return FALSE;
    }
    if (!bench->live)
        return TRUE;
    if (!oqc_bench_read_lid(bench, &shut, error))
        return FALSE;
    if (!shut) {
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_CANCELLED,
                            _("The lid was opened, so the power was cut. Keep it shut until the "
                              "verdict appears."));
        return FALSE;
    }
    return oqc_fixture_keep_alive(bench->fixture, error);
}

OqcBench *oqc_bench_new(const OqcBenchOps *ops, gpointer data, OqcClock *clock,
                        const OqcMeterSettings *meter, OqcGpio *gpio)
{
    OqcBench *bench = g_new0(OqcBench, 1);

    bench->ops = ops;
    bench->data = data;
    bench->clock = clock;
    if (meter != NULL)
        bench->meter_settings = *meter;
    if (gpio != NULL)
        bench->gpio = oqc_gpio_ref(gpio);
    oqc_clock_set_pulse(clock, pulse, bench);
    return bench;
}

void oqc_bench_set_gauge(OqcBench *bench, OqcGauge gauge, guint shunt_milliohms)
{
    bench->gauge = gauge;
    bench->shunt_milliohms = shunt_milliohms;
}

void oqc_bench_set_stand_in(OqcBench *bench, const OqcStandIn *stand_in)
{
    bench->stand_in = stand_in;
}

void oqc_bench_free(OqcBench *bench)
{
    if (bench == NULL)
        return;
    oqc_bench_power_down(bench, NULL);
    oqc_clock_set_pulse(bench->clock, NULL, NULL);
    g_clear_pointer(&bench->meter, oqc_meter_close);
    g_clear_pointer(&bench->sensor, oqc_sensor_free);
    g_clear_pointer(&bench->fixture, oqc_fixture_close);
    g_clear_pointer(&bench->camera, oqc_camera_close);
    g_clear_pointer(&bench->gpio, oqc_gpio_unref);
    g_clear_object(&bench->cancellable);
    if (bench->ops->free != NULL)
        bench->ops->free(bench->data);
    oqc_clock_free(bench->clock);
    g_free(bench->lot);
    g_free(bench);
}

gboolean oqc_bench_is_virtual(const OqcBench *bench)
{
    return bench->ops->is_virtual;
}

OqcGpio *oqc_bench_get_gpio(const OqcBench *bench)
{
    return bench->gpio;
}

const OqcStandIn *oqc_bench_get_stand_in(const OqcBench *bench)
{
    return bench->stand_in;
}

gpointer oqc_bench_get_data(const OqcBench *bench)
{
    return bench->data;
}

gboolean oqc_bench_shows_socket(const OqcBench *bench)
{
    return bench->ops->watch != NULL;
}

gboolean oqc_bench_watch(OqcBench *bench, OqcSocketView *view)
{
    return oqc_bench_shows_socket(bench) && bench->ops->watch(bench->data, view);
}

gboolean oqc_bench_look(OqcBench *bench, OqcSocketView *view)
{
    if (!oqc_bench_shows_socket(bench))
        return FALSE;
    bench->ops->look(bench->data, view);
    return view->occupied;
}

const char *oqc_bench_get_harm(OqcBench *bench)
{
    return bench->ops->harm != NULL ? bench->ops->harm(bench->data) : NULL;
}

OqcClock *oqc_bench_get_clock(const OqcBench *bench)
{
    return bench->clock;
}

OqcFixture *oqc_bench_get_fixture(const OqcBench *bench)
{
    return bench->fixture;
}

OqcMeter *oqc_bench_get_meter(const OqcBench *bench)
{
    return bench->meter;
}

const OqcMeterModel *oqc_bench_get_gauge_model(const OqcBench *bench)
{
    if (bench->sensor != NULL)
        return oqc_sensor_get_model(bench->sensor);
    return bench->meter != NULL ? oqc_meter_get_model(bench->meter) : NULL;
}

const OqcMeterRange *oqc_bench_get_gauge_range(const OqcBench *bench)
{
    if (bench->sensor != NULL)
        return oqc_meter_model_range(oqc_sensor_get_model(bench->sensor), OQC_METER_CURRENT, 0);
    return bench->meter != NULL ? oqc_meter_get_range(bench->meter) : NULL;
}

const char *oqc_bench_get_gauge_identity(const OqcBench *bench)
{
    if (bench->sensor != NULL)
        return oqc_sensor_get_identity(bench->sensor);
    return bench->meter != NULL ? oqc_meter_get_identity(bench->meter) : NULL;
}

void oqc_bench_set_cancellable(OqcBench *bench, GCancellable *cancellable)
{
    g_set_object(&bench->cancellable, cancellable);
}

static gboolean connect_fixture(OqcBench *bench, GError **error)
{
    /* The ping notices a cable that was pulled and put back while the bench was idle. A blank
     * board is restarted, so that it reads its straps again. */
    if (bench->fixture != NULL && !oqc_fixture_is_lost(bench->fixture) &&
        oqc_board_check_set_up(oqc_fixture_capabilities(bench->fixture), NULL) &&
        oqc_fixture_ping(bench->fixture, NULL))
        return TRUE;
    g_clear_pointer(&bench->sensor, oqc_sensor_free);
    g_clear_pointer(&bench->fixture, oqc_fixture_close);

    OqcLink *link = bench->ops->open(bench->data, OQC_BENCH_FIXTURE, error);
    g_info(OQC_TRACE_GAUGE "%s %u",
           bench->gauge == OQC_GAUGE_SENSOR ? "sensor"
           : bench->gauge == OQC_GAUGE_NONE ? "none"
                                            : "meter",
           bench->shunt_milliohms);
    if (link != NULL)
        bench->fixture = oqc_fixture_open(link, bench->clock, error);
    return bench->fixture != NULL;
}

static gboolean connect_meter(OqcBench *bench, GError **error)
{
    if (bench->meter != NULL && !bench->meter_failed)
        return TRUE;
    g_clear_pointer(&bench->meter, oqc_meter_close);
    bench->meter_failed = FALSE;

    OqcLink *link = bench->ops->open(bench->data, OQC_BENCH_METER, error);
    if (link != NULL)
        bench->meter = oqc_meter_open(link, bench->clock, &bench->meter_settings, error);
    if (bench->meter != NULL)
        g_info("The meter is %s", oqc_meter_get_identity(bench->meter));
    return bench->meter != NULL;
}

static gboolean connect_gauge(OqcBench *bench, GError **error)
{
    if (bench->gauge != OQC_GAUGE_SENSOR)
        return bench->gauge == OQC_GAUGE_NONE || connect_meter(bench, error);
    if (bench->sensor == NULL)
        bench->sensor =
            oqc_sensor_open(bench->fixture, bench->clock, bench->shunt_milliohms, error);
    return bench->sensor != NULL;
}

gboolean oqc_bench_connect(OqcBench *bench, GError **error)
{
    g_return_val_if_fail(!bench->live, FALSE);

    return oqc_clock_pulse(bench->clock, error) && oqc_gpio_reconnect(bench->gpio, error) &&
           connect_fixture(bench, error) &&
           oqc_board_check_set_up(oqc_fixture_capabilities(bench->fixture), error) &&
           connect_gauge(bench, error);
}

gboolean oqc_bench_has_camera(const OqcBench *bench)
{
    return bench->ops->has_camera != NULL && bench->ops->has_camera(bench->data);
}

OqcCamera *oqc_bench_connect_camera(OqcBench *bench, GError **error)
{
    if (!oqc_bench_has_camera(bench)) {
        g_set_error_literal(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_UNAVAILABLE,
                            _("This station has no camera. Name its device in the settings; “oqc "
                              "doctor” lists those that are plugged in."));
        return NULL;
    }
    tick(bench);
    if (bench->camera != NULL && oqc_camera_answers(bench->camera))
        return bench->camera;
    g_clear_pointer(&bench->camera, oqc_camera_close);

    OqcVideo *video = bench->ops->open_camera(bench->data, error);
    if (video != NULL)
        bench->camera = oqc_camera_open(video, bench->clock, error);
    if (bench->camera != NULL)
        g_info("The camera is %s", oqc_camera_get_info(bench->camera)->identity);
    return bench->camera;
}

gboolean oqc_bench_read_lid(OqcBench *bench, gboolean *shut, GError **error)
{
    if (bench->ops->lid_is_shut == NULL)
        return oqc_gpio_read_lid(bench->gpio, shut, error);
    *shut = bench->ops->lid_is_shut(bench->data);
    return TRUE;
}

static gboolean fail_meter(OqcBench *bench, GError *cause, GError **error)
{
    if (!g_error_matches(cause, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_OVERLOAD)) {
        g_info("The meter failed: %s", cause->message);
        bench->meter_failed |= cause->domain == OQC_DRIVER_ERROR;
    }
    g_propagate_error(error, cause);
    return FALSE;
}

static gboolean await_setting(OqcBench *bench, GError **error)
{
    GError *cause = NULL;

    return bench->meter == NULL || oqc_meter_await_setting(bench->meter, &cause) ||
           fail_meter(bench, cause, error);
}

static gboolean is_in_series(const OqcBench *bench)
{
    return oqc_fixture_capabilities(bench->fixture)->series_rails != 0;
}

/* No relay takes a meter in series out of the rail, so its range must suit a lit panel. */
static gboolean check_series_range(const OqcBench *bench, const OqcMeterRange *range,
                                   GError **error)
{
    if (bench->meter == NULL || !is_in_series(bench) ||
        (range != NULL && range == oqc_meter_get_range(bench->meter) &&
         !oqc_meter_range_is_microamp(range)))
        return TRUE;
    g_set_error_literal(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_SETTING,
                        _("A meter in series must stay on one milliamp range while the module is "
                          "powered."));
    return FALSE;
}

gboolean oqc_bench_power_up(OqcBench *bench, const OqcFixtureSetup *setup, GError **error)
{
    g_return_val_if_fail(bench->fixture != NULL && !bench->live, FALSE);

    /* A meter that is always in the rail must have confirmed its range before that is live. */
    if (!check_series_range(bench, oqc_bench_get_gauge_range(bench), error) ||
        (is_in_series(bench) && !await_setting(bench, error)))
        return FALSE;
    bench->live = TRUE;
    return oqc_clock_pulse(bench->clock, error) &&
           oqc_gpio_set(bench->gpio, OQC_GPIO_ENABLE, TRUE, error) &&
           oqc_fixture_power_up(bench->fixture, setup, error) && await_setting(bench, error);
}

gboolean oqc_bench_power_down(OqcBench *bench, GError **error)
{
    if (!bench->live)
        return TRUE;
    bench->live = FALSE;
    bench->route = OQC_ROUTE_NONE;

    const gboolean in_order = oqc_fixture_power_down(bench->fixture, error);
    const gboolean disabled =
        oqc_gpio_set(bench->gpio, OQC_GPIO_ENABLE, FALSE, in_order ? error : NULL);
    tick(bench);
    return in_order && disabled;
}

gboolean oqc_bench_start_lot(OqcBench *bench, const char *lot, const OqcFixtureSetup *setup,
                             GError **error)
{
    gboolean shut;

    g_info(OQC_TRACE_LOT "%s", lot);
    if (g_strcmp0(lot, bench->lot) != 0) {
        g_free(bench->lot);
        bench->lot = g_strdup(lot);
        bench->owes_self_test = TRUE;
    }
    return oqc_fixture_check_adapter(bench->fixture, setup, error) &&
           oqc_bench_read_lid(bench, &shut, error) && (!shut || oqc_bench_prove(bench, error));
}

gboolean oqc_bench_prove(OqcBench *bench, GError **error)
{
    GError *cause = NULL;
    OqcSelfTest found;

    if (!bench->owes_self_test || bench->meter == NULL || !oqc_self_test_is_offered(bench->fixture))
        return TRUE;
    bench->live = TRUE;
    bench->owes_self_test = !oqc_self_test_run(bench->fixture, bench->meter, &found, &cause);
    oqc_bench_power_down(bench, NULL);
    return !bench->owes_self_test || fail_meter(bench, cause, error);
}

static gboolean set_route(OqcBench *bench, OqcRoute route, OqcRail rail, GError **error)
{
    if (is_in_series(bench) && route != OQC_ROUTE_VOLTS &&
        (route == OQC_ROUTE_NONE ||
         oqc_fixture_capabilities(bench->fixture)->series_rails & OQC_BIT(rail)))
        return TRUE;
    if (route == bench->route && (route == OQC_ROUTE_NONE || rail == bench->routed_rail))
        return TRUE;
    if (!oqc_fixture_route(bench->fixture, route, rail, error))
        return FALSE;
    bench->route = route;
    bench->routed_rail = rail;
    return TRUE;
}

gboolean oqc_bench_release_meter(OqcBench *bench, GError **error)
{
    return set_route(bench, OQC_ROUTE_NONE, OQC_RAIL_VDD, error);
}

/* oqc_meter_select() or oqc_meter_prepare(). */
typedef gboolean (*SetMeter)(OqcMeter *meter, OqcMeterFunction function, double largest,
                             OqcMeterSpeed speed, GError **error);

static gboolean set_gauge(OqcBench *bench, const OqcProbe *probe, SetMeter set, GError **error)
{
    GError *cause = NULL;

    if (bench->meter != NULL && bench->live &&
        !check_series_range(bench,
                            oqc_meter_model_range(oqc_meter_get_model(bench->meter),
                                                  probe->function, probe->largest),
                            error))
        return FALSE;
    if (bench->meter != NULL &&
        !set(bench->meter, probe->function, probe->largest, probe->speed, &cause))
        return fail_meter(bench, cause, error);
    bench->speed = probe->speed;
    return TRUE;
}

gboolean oqc_bench_prepare(OqcBench *bench, const OqcProbe *probe, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (oqc_bench_release_meter(bench, &cause) &&
        set_gauge(bench, probe, oqc_meter_prepare, &cause))
        return TRUE;
    /* A meter that was unplugged and put back while the bench was idle costs no attempt. */
    if (!bench->live && g_error_matches(cause, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_DISCONNECTED))
        return connect_meter(bench, error) && set_gauge(bench, probe, oqc_meter_prepare, error);
    g_propagate_error(error, g_steal_pointer(&cause));
    return FALSE;
}

static OqcRoute route_for(const OqcProbe *probe, const OqcMeterRange *range)
{
    if (probe->function == OQC_METER_VOLTAGE)
        return OQC_ROUTE_VOLTS;
    return oqc_meter_range_is_microamp(range) ? OQC_ROUTE_MICROAMPS : OQC_ROUTE_MILLIAMPS;
}

gboolean oqc_bench_read_gauge(OqcBench *bench, double *value, GError **error)
{
    GError *cause = NULL;

    if (bench->sensor != NULL)
        return oqc_sensor_read(bench->sensor, bench->speed, value, error);
    return oqc_meter_read(bench->meter, value, &cause) || fail_meter(bench, cause, error);
}

/* A new speed moves no shunt, so only a new range takes the meter out of the rails. */
static gboolean put_in_rail(OqcBench *bench, const OqcProbe *probe, GError **error)
{
    if (!await_setting(bench, error))
        return FALSE;
    const gboolean may_stay = bench->meter == NULL ||
                              oqc_meter_is_on_range(bench->meter, probe->function, probe->largest);

    return (may_stay || oqc_bench_release_meter(bench, error)) &&
           set_gauge(bench, probe, oqc_meter_select, error) &&
           set_route(bench, route_for(probe, oqc_bench_get_gauge_range(bench)), probe->rail, error);
}

static gboolean read_unvouched(OqcBench *bench, OqcMeterMeanwhile meanwhile, gpointer data,
                               double *value, GError **error)
{
    GError *cause = NULL;

    if (bench->sensor != NULL)
        return oqc_bench_read_gauge(bench, value, error) &&
               (meanwhile == NULL || meanwhile(data, error));
    return oqc_meter_read_unvouched(bench->meter, meanwhile, data, value, &cause) ||
           fail_meter(bench, cause, error);
}

gboolean oqc_bench_measure_unvouched(OqcBench *bench, const OqcProbe *probe,
                                     OqcMeterMeanwhile meanwhile, gpointer data, double *value,
                                     GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (!put_in_rail(bench, probe, error))
        return FALSE;
    if (read_unvouched(bench, meanwhile, data, value, &cause))
        return TRUE;
    if (!g_error_matches(cause, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_OVERLOAD)) {
        g_propagate_error(error, g_steal_pointer(&cause));
        return FALSE;
    }
    *value = NAN;
    return oqc_bench_vouch(bench, error);
}

gboolean oqc_bench_vouch(OqcBench *bench, GError **error)
{
    GError *cause = NULL;

    return (bench->meter == NULL || oqc_meter_vouch(bench->meter, &cause) ||
            fail_meter(bench, cause, error)) &&
           oqc_fixture_ping(bench->fixture, error);
}

gboolean oqc_bench_measure(OqcBench *bench, const OqcProbe *probe, double *value, GError **error)
{
    return oqc_bench_measure_unvouched(bench, probe, NULL, NULL, value, error) &&
           oqc_bench_vouch(bench, error);
}
