/* What the fixture's own watch on the rails means for the unit. */
#include "app/sequence/run.h"

#include "drivers/common/error.h"

#include <math.h>

gboolean oqc_run_check_pins(OqcRun *run, GError **error)
{
    const OqcLimit *limit = &run->recipe->mode->limits[oqc_recipe_main_current(run->recipe)];

    /* A unit that draws too much has starved itself. */
    return run->main_amps > limit->max ||
           oqc_fixture_check_pins(oqc_bench_get_fixture(run->bench), error);
}

void oqc_run_suspect_short(OqcRun *run, GError **error)
{
    if (!g_error_matches(*error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_SHORT))
        return;
    const gboolean of_logic =
        oqc_fixture_shorted_rail(oqc_bench_get_fixture(run->bench)) == OQC_RAIL_VDD &&
        oqc_measurement_exists(OQC_MEASUREMENT_IDD, run->recipe->mode->supply);

    g_clear_error(error);
    oqc_run_record(run, of_logic ? OQC_MEASUREMENT_IDD : oqc_recipe_main_current(run->recipe), NAN);
    run->halt = OQC_HALT_SHORT;
}

gboolean oqc_run_confirm_short(OqcRun *run, GError **error)
{
    const OqcFixtureSetup setup = oqc_recipe_setup(run->recipe);
    g_autoptr(GError) cause = NULL;
    double measured[OQC_RAIL_COUNT];

    if (oqc_fixture_check_rails(oqc_bench_get_fixture(run->bench), setup.volts, measured, &cause)) {
        oqc_evidence_establish(run->evidence, OQC_SUSPICION_UNPROVEN);
        return TRUE;
    }
    if (g_error_matches(cause, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_REFUSED))
        return oqc_run_blame_station(run, cause->message, error);
    g_propagate_error(error, g_steal_pointer(&cause));
    return FALSE;
}
