/* A bench: a clock, a fixture, a meter, and perhaps GPIO and a camera, used by one thread at a
 * time. It opens its devices when they are first needed, and again after one was unplugged. */
#pragma once

#include <gio/gio.h>

#include "drivers/camera/camera.h"
#include "drivers/fixture/fixture.h"
#include "drivers/gpio/gpio.h"
#include "drivers/meter/meter.h"
#include "patterns/glass-picture.h"

typedef struct OqcBench OqcBench;
typedef struct OqcStandIn OqcStandIn; /* see app/sequence/stand-in.h */

typedef enum {
    OQC_BENCH_FIXTURE,
    OQC_BENCH_METER,
} OqcBenchDevice;

/* What reads the current. */
typedef enum {
    OQC_GAUGE_METER,  /* a bench meter, on a link of its own */
    OQC_GAUGE_SENSOR, /* a sensor that the fixture reads */
    OQC_GAUGE_NONE,
} OqcGauge;

/* What an onlooker sees in the socket. A plain value. */
typedef struct {
    guint version; /* grows whenever the rest changes */
    gboolean occupied;
    gboolean powered;
    const char *look; /* a static cosmetic code, or NULL for a clean module */
    OqcGlassPicture picture;
} OqcSocketView;

/* What lies beneath a bench. Only `open` is required. */
typedef struct {
    gboolean is_virtual;
    OqcLink *(*open)(gpointer data, OqcBenchDevice device, GError **error);
    gboolean (*lid_is_shut)(gpointer data); /* in place of the GPIO's switch */
    void (*tick)(gpointer data);            /* at each pulse, and when the glass may have changed */
    gboolean (*has_camera)(gpointer data);
    OqcVideo *(*open_camera)(gpointer data, GError **error);
    void (*look)(gpointer data, OqcSocketView *view); /* these two, or neither */
    gboolean (*watch)(gpointer data, OqcSocketView *view);
    const char *(*harm)(gpointer data);
    void (*free)(gpointer data);
} OqcBenchOps;

/* Takes `clock` and `data`. `ops` must outlive the bench. `meter` and `gpio` may be NULL. */
OqcBench *oqc_bench_new(const OqcBenchOps *ops, gpointer data, OqcClock *clock,
                        const OqcMeterSettings *meter, OqcGpio *gpio);
/* Before the first connection. A bench starts with a meter; the shunt is a sensor's. */
void oqc_bench_set_gauge(OqcBench *bench, OqcGauge gauge, guint shunt_milliohms);
/* `stand_in` must outlive the bench. */
void oqc_bench_set_stand_in(OqcBench *bench, const OqcStandIn *stand_in);
/* Powers down first if need be. */
void oqc_bench_free(OqcBench *bench);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcBench, oqc_bench_free)

/* Any thread may call these. The GPIO and the stand-in are lent, and NULL when there is none. */
gboolean oqc_bench_is_virtual(const OqcBench *bench);
OqcGpio *oqc_bench_get_gpio(const OqcBench *bench);
const OqcStandIn *oqc_bench_get_stand_in(const OqcBench *bench);
gpointer oqc_bench_get_data(const OqcBench *bench);
/* Whether it can show what is in its socket, for a person who cannot see that. */
gboolean oqc_bench_shows_socket(const OqcBench *bench);
/* Start from a zeroed `view` and poll: it is updated, and TRUE returned, only when something has
 * changed. The bench draws no pictures until this is first called. */
gboolean oqc_bench_watch(OqcBench *bench, OqcSocketView *view);

/* The socket at this moment. FALSE if it is empty, or if the bench cannot show it. */
gboolean oqc_bench_look(OqcBench *bench, OqcSocketView *view);
/* The first thing done that would harm the unit or the fixture. NULL if there was none, or if the
 * bench cannot tell. Lent. */
const char *oqc_bench_get_harm(OqcBench *bench);

OqcClock *oqc_bench_get_clock(const OqcBench *bench);
/* Lent until the next oqc_bench_connect(); NULL while not connected. */
OqcFixture *oqc_bench_get_fixture(const OqcBench *bench);
OqcMeter *oqc_bench_get_meter(const OqcBench *bench);
/* Likewise, of the meter or the sensor. NULL too on a bench with neither. */
const OqcMeterModel *oqc_bench_get_gauge_model(const OqcBench *bench);
const OqcMeterRange *oqc_bench_get_gauge_range(const OqcBench *bench);
const char *oqc_bench_get_gauge_identity(const OqcBench *bench);

/* Once `cancellable` is cancelled, every wait on this bench ends with G_IO_ERROR_CANCELLED. NULL
 * removes it. */
void oqc_bench_set_cancellable(OqcBench *bench, GCancellable *cancellable);
/* Opens whichever device is not open, or has been lost. Cheap when all is well. */
gboolean oqc_bench_connect(OqcBench *bench, GError **error);
gboolean oqc_bench_has_camera(const OqcBench *bench);
/* The same for the camera, which is opened only for those who ask. Lent until the next call. */
OqcCamera *oqc_bench_connect_camera(OqcBench *bench, GError **error);
/* TRUE in `shut` when there is no switch. */
gboolean oqc_bench_read_lid(OqcBench *bench, gboolean *shut, GError **error);

/* On a connected bench that can do so: checks the adapter, and if `lot` is new has the fixture test
 * itself and the meter. That powers the socket, so while the lid is open it is left for
 * oqc_bench_prove(). */
gboolean oqc_bench_start_lot(OqcBench *bench, const char *lot, const OqcFixtureSetup *setup,
                             GError **error);
/* Runs the self-test if it has not passed since the start of the lot. */
gboolean oqc_bench_prove(OqcBench *bench, GError **error);

/* Switches the master enable on and runs oqc_fixture_power_up(). Until oqc_bench_power_down(),
 * which must follow even a failure, an open lid ends every wait with G_IO_ERROR_CANCELLED. */
gboolean oqc_bench_power_up(OqcBench *bench, const OqcFixtureSetup *setup, GError **error);
/* TRUE means that the module was powered until now, or never, and that it is off. */
gboolean oqc_bench_power_down(OqcBench *bench, GError **error);

typedef struct {
    OqcMeterFunction function;
    OqcRail rail;
    double largest; /* the range must hold this */
    OqcMeterSpeed speed;
} OqcProbe;

/* Takes the meter out of the rails and sets its range, so that it settles during other work. One
 * that is wired in series keeps its range for as long as the module is powered. */
gboolean oqc_bench_prepare(OqcBench *bench, const OqcProbe *probe, GError **error);
/* Reads the powered module, leaving the meter where it is. The fixture vouches afterwards that the
 * power never failed. An overload is NAN, not an error. */
gboolean oqc_bench_measure(OqcBench *bench, const OqcProbe *probe, double *value, GError **error);
/* The same for one of a series that is checked together: believe no number until oqc_bench_vouch()
 * has succeeded. `meanwhile`, unless NULL, may change the picture while the reply is on its way. */
gboolean oqc_bench_measure_unvouched(OqcBench *bench, const OqcProbe *probe,
                                     OqcMeterMeanwhile meanwhile, gpointer data, double *value,
                                     GError **error);
gboolean oqc_bench_vouch(OqcBench *bench, GError **error);
/* Reads the meter or the sensor wherever it is, on the range last set. An overload is an error. */
gboolean oqc_bench_read_gauge(OqcBench *bench, double *value, GError **error);
/* Takes the meter out of the rails. */
gboolean oqc_bench_release_meter(OqcBench *bench, GError **error);
