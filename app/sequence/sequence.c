#include "app/sequence/sequence.h"

#include <glib/gi18n-lib.h>

#include "app/sequence/plan.h"
#include "app/sequence/run.h"
#include "drivers/common/error.h"

/* What this bench cannot check is known before the unit is touched. */
static gboolean plan(OqcRun *run, OqcRecipe *recipe, GError **error)
{
    const OqcKeeper *keeper = run->keeper;

    if (!oqc_recipe_ready(recipe, run->bench, error) ||
        (keeper != NULL && keeper->admit != NULL && !keeper->admit(recipe, keeper->data, error)))
        return FALSE;
    if (recipe->plan.other_volts)
        oqc_evidence_excuse(run->evidence, OQC_GAP_SUPPLY_VOLTAGE, "fixed-supply");
    for (OqcMeasurement which = 0; which < OQC_MEASUREMENT_COUNT; which++)
        if (recipe->plan.excuses[which] != NULL)
            oqc_evidence_excuse(run->evidence, oqc_measurement_info(which)->code,
                                recipe->plan.excuses[which]);
    return TRUE;
}

/* The first range settles while the operator looks the dark module over. */
static gboolean prepare_bench(OqcRun *run, GError **error)
{
    const OqcProbe first = oqc_recipe_probe(run->recipe, oqc_recipe_main_current(run->recipe));

    return oqc_bench_prepare(run->bench, &first, error);
}

static gboolean power_up(OqcRun *run, GError **error)
{
    oqc_judge_tell_step(run->judge, OQC_STEP_POWER_UP);
    if (!oqc_bench_prove(run->bench, error) ||
        !oqc_screen_power_up(&run->screen, run->bench, run->recipe, error))
        return FALSE;
    oqc_evidence_set_step(run->evidence, OQC_STEP_POWER_UP, OQC_STEP_PASSED, NULL);
    return oqc_run_check_response(run);
}

static gboolean test_powered(OqcRun *run, GError **error)
{
    if (!oqc_run_expose(run, error) || !power_up(run, error) || !oqc_run_take_dark(run, error) ||
        !oqc_screen_show(&run->screen, oqc_pattern_find("all-on"), error) ||
        !oqc_run_expose(run, error) || !oqc_run_measure_main(run, error))
        return FALSE;
    if (oqc_run_draws_nothing(run))
        return oqc_run_check_dark(run, error);

    return oqc_run_check_pins(run, error) && oqc_run_take_lit(run, error) &&
           oqc_run_take_signature(run, error) &&
           (run->camera != NULL ? oqc_run_photograph_patterns(run, error)
                                : oqc_run_show_patterns(run, error)) &&
           oqc_run_settle_signature(run, error) && oqc_run_check_optics(run, error) &&
           oqc_run_check_pins(run, error) && oqc_run_measure_asleep(run, error) &&
           oqc_run_check_response(run);
}

/* The only place where a module has power. However the tests end, it goes off here. */
static gboolean power_and_test(OqcRun *run, GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autoptr(GError) off_error = NULL;

    run->halt = OQC_HALT_NONE;
    run->signature = (OqcSignature){0};
    run->silent_rails = 0;
    test_powered(run, &cause);
    oqc_run_suspect_short(run, &cause);
    oqc_judge_ask(run->judge, NULL);
    oqc_judge_tell_step(run->judge, OQC_STEP_POWER_DOWN);

    oqc_bench_power_down(run->bench, &off_error);
    oqc_run_suspect_short(run, &off_error);
    if (off_error == NULL)
        oqc_evidence_set_step(run->evidence, OQC_STEP_POWER_DOWN, OQC_STEP_PASSED, NULL);
    /* The operator must hear of a socket that is still live, whatever came before. */
    if (g_error_matches(off_error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_REFUSED))
        g_clear_error(&cause);
    if (cause != NULL || off_error != NULL) {
        g_propagate_error(error,
                          cause != NULL ? g_steal_pointer(&cause) : g_steal_pointer(&off_error));
        return FALSE;
    }
    if (run->halt == OQC_HALT_SHORT)
        return oqc_run_confirm_short(run, error);
    return run->halt != OQC_HALT_OVERLOAD || oqc_run_confirm_overload(run, error);
}

static gboolean ask_about_seating(OqcRun *run, gboolean *reseated, GError **error)
{
    OqcQuestion question = {
        .kind = OQC_QUESTION_SEATING,
        .text = _("The module shows no sign of life. Reseat it and pass to try again, or fail it "
                  "if it was seated well."),
    };
    OqcAnswer answer;

    oqc_judge_tell_step(run->judge, OQC_STEP_SEATING);
    const gboolean answered = oqc_run_ask(run, &question, &answer, error);
    if (answer.kind == OQC_ANSWER_FAIL)
        oqc_evidence_establish(run->evidence, OQC_SUSPICION_UNPROVEN);
    if (!answered)
        return FALSE;
    *reseated = answer.kind == OQC_ANSWER_PASS;
    if (*reseated)
        oqc_evidence_restart(run->evidence);
    oqc_evidence_set_step(run->evidence, OQC_STEP_SEATING, OQC_STEP_PASSED,
                          *reseated ? "reseated" : NULL);
    return TRUE;
}

static void inspect(OqcRun *run, GError **error)
{
    gboolean again = prepare_bench(run, error) && oqc_run_prepare_camera(run, error) &&
                     oqc_run_check_cosmetics(run, error);

    while (again)
        if (!oqc_run_wait_for_lid(run, error) || !power_and_test(run, error) ||
            run->halt != OQC_HALT_LIFELESS || !ask_about_seating(run, &again, error))
            return;
}

static OqcAttempt *conclude(const OqcRun *run, const GError *error)
{
    const gboolean cut = run->halt == OQC_HALT_EXCESS || run->halt == OQC_HALT_OVERLOAD ||
                         run->halt == OQC_HALT_SHORT;
    OqcAttempt *attempt =
        oqc_evidence_conclude(run->evidence, error, cut ? "power-cut" : "unit-failed");
    const OqcBench *bench = run->bench;

    attempt->duration = oqc_clock_now(oqc_bench_get_clock(bench)) - run->start;
    oqc_record_set_text(&attempt->product, run->recipe->product->name);
    if (oqc_bench_get_fixture(bench) != NULL)
        oqc_record_set_text(&attempt->fixture, oqc_fixture_identity(oqc_bench_get_fixture(bench)));
    oqc_record_set_text(&attempt->meter, oqc_bench_get_gauge_identity(bench));
    if (run->camera != NULL)
        oqc_record_set_text(&attempt->camera, oqc_camera_get_info(run->camera)->identity);
    return attempt;
}

static void keep(gpointer data)
{
    const OqcRun *run = data;

    if (run->keeper == NULL)
        return;

    g_autoptr(GError) end = g_error_new_literal(G_IO_ERROR, G_IO_ERROR_CANCELLED,
                                                _("The program ended during this attempt."));
    g_autoptr(OqcAttempt) so_far = conclude(run, end);

    run->keeper->keep(so_far, run->keeper->data);
}

OqcAttempt *oqc_sequence_run_kept(const OqcRecipe *recipe, OqcBench *bench, OqcJudge *judge,
                                  const OqcKeeper *keeper, GCancellable *cancellable)
{
    OqcRecipe planned = *recipe;
    OqcRun run = {.recipe = &planned, .bench = bench, .judge = judge, .keeper = keeper};
    g_autoptr(GError) error = NULL;
    const gboolean equipped =
        keeper == NULL || keeper->equip == NULL || keeper->equip(&planned, keeper->data, &error);
    g_autoptr(OqcEvidence) evidence = oqc_evidence_new(&planned, keep, &run);

    run.evidence = evidence;
    run.start = oqc_clock_now(oqc_bench_get_clock(bench));
    oqc_bench_set_cancellable(bench, cancellable);
    if (equipped && plan(&run, &planned, &error))
        inspect(&run, &error);
    oqc_run_release_camera(&run);
    oqc_bench_set_cancellable(bench, NULL);
    oqc_judge_ask(judge, NULL);
    return conclude(&run, error);
}

OqcAttempt *oqc_sequence_run(const OqcRecipe *recipe, OqcBench *bench, OqcJudge *judge,
                             GCancellable *cancellable)
{
    return oqc_sequence_run_kept(recipe, bench, judge, NULL, cancellable);
}

void oqc_sequence_heed_harm(OqcBench *bench, OqcAttempt *attempt)
{
    const char *harm = oqc_bench_get_harm(bench);

    if (harm == NULL || attempt->error != NULL)
        return;
    g_autofree char *message = g_strdup_printf(
        _("This would have harmed a real module: %s. Check the product's profile."), harm);
    attempt->outcome = OQC_OUTCOME_STATION_ERROR;
    oqc_record_set_text(&attempt->error, message);
}
