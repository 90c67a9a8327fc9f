/* The steps that read the meter, and the checks that keep a faulty meter from judging a unit. */
#include "app/sequence/run.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "app/error.h"

/* A lit current over this many times its maximum is not left flowing. */
#define EXCESS_FACTOR 2
/* A main current under this share of its minimum is no current at all. */
#define NOTHING_SHARE 0.01
/* A pump below this cannot be lighting the panel. */
#define NO_VOLTS 0.5

static gboolean blame_station(GError **error, const char *message)
{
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
    return 2 * oqc_meter_range_error(oqc_meter_get_range(oqc_bench_get_meter(run->bench)), 0);
}

gboolean oqc_run_record(OqcRun *run, OqcMeasurement measurement, double value)
{
    const OqcMeasurementInfo *info = oqc_measurement_info(measurement);
    const OqcReading reading = oqc_evidence_add_value(run->evidence, measurement, value);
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
        return blame_station(error, _("The meter showed an overload and then a small current. "
                                      "Check its leads, and inspect the unit again."));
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
            return blame_station(error, _("The meter reads no voltage on a panel that draws its "
                                          "full current. Check the meter's voltage lead."));
        return TRUE;
    }
    /* Asleep, the module's capacitors may give a little back. */
    if (*value < -fmax(zero_band(run), limit_of(run, measurement)->max * (asleep ? 1 : 0.1)))
        return blame_station(error, _("The meter reads a negative current. Swap its leads."));
    run->meter_path_proven = fabs(*value) > zero_band(run);
    return TRUE;
}

static gboolean measure(OqcRun *run, OqcMeasurement measurement, double *value, GError **error)
{
    oqc_judge_tell_step(run->judge, oqc_measurement_info(measurement)->code);
    return read_value(run, measurement, value, error) && oqc_run_record(run, measurement, *value);
}

gboolean oqc_run_measure_main(OqcRun *run, GError **error)
{
    return measure(run, oqc_recipe_main_current(run->recipe), &run->main_amps, error);
}

gboolean oqc_run_draws_nothing(const OqcRun *run)
{
    const double least = limit_of(run, oqc_recipe_main_current(run->recipe))->min;

    return run->main_amps < fmax(zero_band(run), NOTHING_SHARE * least);
}

static guint list_phase(const OqcRun *run, OqcPhase phase,
                        OqcMeasurement list[OQC_MEASUREMENT_COUNT])
{
    const guint all = oqc_recipe_measurements(run->recipe, list);
    guint count = 0;

    for (guint i = 0; i < all; i++)
        if (oqc_measurement_info(list[i])->phase == phase &&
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

gboolean oqc_run_measure_lit(OqcRun *run, GError **error)
{
    OqcMeasurement asleep[OQC_MEASUREMENT_COUNT];

    list_phase(run, OQC_PHASE_ASLEEP, asleep);
    const OqcProbe next = oqc_recipe_probe(run->recipe, asleep[0]);
    return measure_phase(run, OQC_PHASE_LIT, error) && oqc_bench_prepare(run->bench, &next, error);
}

/* A fuse that blows part of the way through makes every later current a perfect zero. When the last
 * reading cannot be told from that, the lit panel must show that the meter still works. */
static gboolean prove_meter_path(OqcRun *run, GError **error)
{
    const OqcMeasurement main_current = oqc_recipe_main_current(run->recipe);
    double amps;

    if (run->meter_path_proven)
        return TRUE;
    if (!oqc_screen_show(&run->screen, oqc_pattern_find("all-on"), error) ||
        !read_value(run, main_current, &amps, error))
        return FALSE;
    if (isnan(amps))
        return oqc_run_record(run, main_current, amps);
    return run->meter_path_proven ||
           blame_station(error, _("The current vanished during the inspection. Check the meter's "
                                  "fuse and leads, and the module's seating."));
}

gboolean oqc_run_measure_asleep(OqcRun *run, GError **error)
{
    return oqc_screen_sleep(&run->screen, error) && measure_phase(run, OQC_PHASE_ASLEEP, error) &&
           prove_meter_path(run, error);
}

gboolean oqc_run_confirm_overload(OqcRun *run, GError **error)
{
    double value;

    if (oqc_meter_read(oqc_bench_get_meter(run->bench), &value, error))
        return TRUE;
    if (!g_error_matches(*error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        g_prefix_error(error, "%s ", _("The meter gives no number even with the module off."));
    return FALSE;
}
