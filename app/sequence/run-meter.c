/* The steps that read the meter, and the checks that keep a faulty meter from judging a unit. */
#include "app/sequence/run.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "app/common/error.h"
#include "app/sequence/plan.h"
#include "drivers/common/error.h"

/* A lit current over this many times its maximum is not left flowing. */
#define EXCESS_FACTOR 2
/* A main current under this share of its minimum is no current at all. */
#define NOTHING_SHARE 0.01
/* A pump below this cannot be lighting the panel. */
#define NO_VOLTS 0.5

gboolean oqc_run_blame_station(OqcRun *run, const char *message, GError **error)
{
    oqc_evidence_blame_bench(run->evidence);
    g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATION, message);
    return FALSE;
}

static const OqcLimit *limit_of(const OqcRun *run, OqcMeasurement measurement)
{
    return &run->recipe->mode->limits[measurement];
}

/* What an open circuit may read on the present range. */
static double zero_band(const OqcRun *run)
{
    return 2 * oqc_meter_range_error(oqc_bench_get_gauge_range(run->bench), 0);
}

/* Whether a lit current, read on the present range, is as good as none. */
static gboolean is_nothing(const OqcRun *run, OqcMeasurement measurement, double amps)
{
    const OqcLimit *limit = limit_of(run, measurement);

    return amps <
           fmax(zero_band(run), NOTHING_SHARE * (isnan(limit->min) ? limit->typical : limit->min));
}

gboolean oqc_run_record(OqcRun *run, OqcMeasurement measurement, double value)
{
    const OqcMeasurementInfo *info = oqc_measurement_info(measurement);
    /* The meter could explain an overload, and the seating a unit that draws nothing. */
    const gboolean trusted =
        !isnan(value) && !(measurement == oqc_recipe_main_current(run->recipe) &&
                           is_nothing(run, measurement, value));
    const OqcReading reading = oqc_evidence_add_value(run->evidence, measurement, value, trusted);
    /* Asleep, only a current that would be too much even for a lit panel is urgent. */
    const OqcMeasurement yardstick =
        info->phase == OQC_PHASE_LIT ? measurement : oqc_recipe_main_current(run->recipe);

    oqc_judge_tell_reading(run->judge, &reading);
    if (isnan(value))
        run->halt = OQC_HALT_OVERLOAD;
    else if (info->quantity == OQC_QUANTITY_CURRENT && reading.result == OQC_STEP_FAILED &&
             value > EXCESS_FACTOR * limit_of(run, yardstick)->max)
        run->halt = OQC_HALT_EXCESS;
    return run->halt == OQC_HALT_NONE;
}

/* A leak that overloads the microamp range gets its number from the main current's range. */
static gboolean read_leak(OqcRun *run, OqcMeasurement measurement, double *value, GError **error)
{
    OqcProbe probe = oqc_recipe_probe(run->recipe, oqc_recipe_main_current(run->recipe));
    const OqcLimit *limit = limit_of(run, measurement);

    probe.rail = oqc_measurement_info(measurement)->rail;
    if (!oqc_bench_measure(run->bench, &probe, value, error))
        return FALSE;
    if (*value <= limit->max)
        return oqc_run_blame_station(run,
                                     _("The meter showed an overload and then a small current. "
                                       "Check its leads, and inspect the unit again."),
                                     error);
    return TRUE;
}

static gboolean read_value(OqcRun *run, OqcMeasurement measurement, double *value, GError **error)
{
    const OqcMeasurementInfo *info = oqc_measurement_info(measurement);
    const OqcProbe probe = oqc_recipe_probe(run->recipe, measurement);
    const gboolean asleep = info->phase == OQC_PHASE_ASLEEP;

    if (!oqc_bench_measure(run->bench, &probe, value, error) ||
        (asleep && isnan(*value) && !read_leak(run, measurement, value, error)))
        return FALSE;

    if (probe.function == OQC_METER_VOLTAGE) {
        const OqcLimit *lit = limit_of(run, oqc_recipe_main_current(run->recipe));
        if (*value < NO_VOLTS && oqc_limit_holds(lit, run->main_amps))
            return oqc_run_blame_station(
                run,
                _("The meter reads no voltage on a panel that draws its "
                  "full current. Check the meter's voltage lead and the fixture's relays."),
                error);
        return TRUE;
    }
    /* Asleep, the module's capacitors may give a little back. */
    if (*value < -fmax(zero_band(run), limit_of(run, measurement)->max * (asleep ? 1 : 0.1)))
        return oqc_run_blame_station(run, _("The meter reads a negative current. Swap its leads."),
                                     error);
    if (fabs(*value) <= zero_band(run))
        run->silent_rails |= 1U << info->rail;
    /* A chip that lights the panel draws something for its logic too. */
    if (measurement == OQC_MEASUREMENT_IDD && is_nothing(run, measurement, *value))
        return oqc_run_blame_station(
            run,
            _("The meter reads no logic current on a module that is running. Check the fixture's "
              "VDD relays, the meter's fuse and the module's seating."),
            error);
    return TRUE;
}

static gboolean measure(OqcRun *run, OqcMeasurement measurement, double *value, GError **error)
{
    oqc_judge_tell_step(run->judge, oqc_measurement_info(measurement)->code);
    return read_value(run, measurement, value, error) && oqc_run_record(run, measurement, *value);
}

gboolean oqc_run_measure_main(OqcRun *run, GError **error)
{
    run->main_amps = NAN;
    return !oqc_recipe_reads_current(run->recipe) ||
           measure(run, oqc_recipe_main_current(run->recipe), &run->main_amps, error);
}

gboolean oqc_run_draws_nothing(const OqcRun *run)
{
    return oqc_recipe_reads_current(run->recipe) &&
           is_nothing(run, oqc_recipe_main_current(run->recipe), run->main_amps);
}

static guint list_phase(const OqcRun *run, OqcPhase phase,
                        OqcMeasurement list[OQC_MEASUREMENT_COUNT])
{
    const guint all = oqc_recipe_measurements(run->recipe, list);
    guint count = 0;

    for (guint i = 0; i < all; i++)
        if (oqc_measurement_info(list[i])->phase == phase &&
            run->recipe->plan.excuses[list[i]] == NULL &&
            list[i] != oqc_recipe_main_current(run->recipe))
            list[count++] = list[i];
    return count;
}

static gboolean measure_phase(OqcRun *run, OqcPhase phase, GError **error)
{
    OqcMeasurement list[OQC_MEASUREMENT_COUNT];
    const guint count = list_phase(run, phase, list);
    double value;

    for (guint i = 0; i < count; i++)
        if (!measure(run, list[i], &value, error))
            return FALSE;
    return TRUE;
}

static gboolean prepare_for_sleep(OqcRun *run, GError **error)
{
    OqcMeasurement asleep[OQC_MEASUREMENT_COUNT];

    if (list_phase(run, OQC_PHASE_ASLEEP, asleep) == 0)
        return TRUE;
    const OqcProbe next = oqc_recipe_probe(run->recipe, asleep[0]);
    return oqc_bench_prepare(run->bench, &next, error);
}

gboolean oqc_run_measure_lit(OqcRun *run, GError **error)
{
    return measure_phase(run, OQC_PHASE_LIT, error) && prepare_for_sleep(run, error);
}

/* A fuse or a relay that fails part of the way through makes every later current a perfect zero, so
 * the lit panel must show that the path of this measurement still works. */
static gboolean prove_path(OqcRun *run, OqcMeasurement lit, GError **error)
{
    const double noisier = oqc_bench_get_gauge_model(run->bench)->family->quick_step_factor;
    OqcProbe probe = oqc_recipe_probe(run->recipe, lit);
    double amps;

    /* A quick reading will do if it is clear of its greater noise. It settles as the panel wakes.
     */
    probe.speed = OQC_METER_QUICK;
    if ((!run->screen.on && !oqc_bench_prepare(run->bench, &probe, error)) ||
        !oqc_screen_show(&run->screen, oqc_pattern_find("all-on"), error) ||
        !oqc_bench_measure(run->bench, &probe, &amps, error))
        return FALSE;
    if (!isnan(amps) && !is_nothing(run, lit, amps / noisier))
        return TRUE;
    if (!read_value(run, lit, &amps, error))
        return FALSE;
    if (isnan(amps))
        return oqc_run_record(run, lit, amps);
    return !is_nothing(run, lit, amps) ||
           oqc_run_blame_station(run,
                                 _("The current vanished during the inspection. Check the meter's "
                                   "fuse and leads, and the module's seating."),
                                 error);
}

gboolean oqc_run_prove_main_path(OqcRun *run, GError **error)
{
    return prove_path(run, oqc_recipe_main_current(run->recipe), error);
}

static gboolean is_silent(const OqcRun *run, OqcMeasurement measurement)
{
    return (run->silent_rails & (1U << oqc_measurement_info(measurement)->rail)) != 0;
}

gboolean oqc_run_measure_asleep(OqcRun *run, GError **error)
{
    /* Preparing again takes the meter's answer, from which its settling counts. */
    return prepare_for_sleep(run, error) && oqc_screen_sleep(&run->screen, error) &&
           measure_phase(run, OQC_PHASE_ASLEEP, error) &&
           (!is_silent(run, OQC_MEASUREMENT_IDD) || prove_path(run, OQC_MEASUREMENT_IDD, error)) &&
           (!is_silent(run, oqc_recipe_main_current(run->recipe)) ||
            oqc_run_prove_main_path(run, error));
}

gboolean oqc_run_confirm_overload(OqcRun *run, GError **error)
{
    double value;

    if (oqc_bench_read_gauge(run->bench, &value, error)) {
        oqc_evidence_establish(run->evidence, OQC_SUSPICION_UNPROVEN);
        return TRUE;
    }
    if (g_error_matches(*error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_OVERLOAD))
        oqc_evidence_blame_bench(run->evidence);
    if (!g_error_matches(*error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        g_prefix_error(error, "%s ", _("The meter gives no number even with the module off."));
    return FALSE;
}
