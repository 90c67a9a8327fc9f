#include "app/virtual/trial.h"

#include "app/sequence/plan.h"
#include "app/sequence/sequence.h"
#include "app/virtual/inspector.h"
#include "app/virtual/module.h"
#include "reports/common/labels.h"

#define SEED 1

/* The simulated inspector, with a camera. */
typedef struct {
    OqcBench *bench;
    const OqcProduct *product;
    OqcSocketView view;
    gboolean has_failed;
} Onlooker;

static void ask(OqcJudge *judge, const OqcQuestion *question, gpointer data)
{
    Onlooker *onlooker = data;

    if (question == NULL)
        return;
    const OqcAnswer answer =
        oqc_virtual_inspector_look(onlooker->bench, onlooker->product, question);
    if (question->kind == OQC_QUESTION_PATTERN && !onlooker->has_failed) {
        oqc_bench_watch(onlooker->bench, &onlooker->view);
        onlooker->has_failed = answer.kind == OQC_ANSWER_FAIL;
    }
    oqc_judge_answer(judge, question->id, &answer);
}

/* The profile is on trial, not the board, and the first carrier reaches higher voltages. */
static void fit_board(OqcBench *bench, OqcRecipe recipe)
{
    if (!oqc_recipe_plan(&recipe, &oqc_board_row(OQC_BOARD_CARRIER)->can, NULL, NULL))
        oqc_sim_fixture_set_board(oqc_sim_bench_get_fixture(oqc_sim_bench_get(bench)),
                                  OQC_BOARD_FIRST_CARRIER);
}

static OqcTrial *try_recipe(const OqcRecipe *recipe, const OqcMeterModel *meter)
{
    static const OqcJudgeOps ops = {.ask = ask};
    g_autoptr(OqcBench) bench = oqc_sim_bench_new(FALSE, meter);
    Onlooker onlooker = {bench, recipe->product};
    g_autoptr(OqcJudge) judge = oqc_judge_new(&ops, &onlooker);
    OqcTrial *trial = g_new(OqcTrial, 1);

    fit_board(bench, *recipe);
    oqc_virtual_module_insert(bench, recipe->product, SEED, NULL);
    oqc_bench_watch(bench, &onlooker.view);
    trial->attempt = oqc_sequence_run(recipe, bench, judge, NULL);
    oqc_sequence_heed_harm(bench, trial->attempt);
    trial->model = oqc_virtual_module_explain(recipe->product);
    trial->bus = oqc_bus_names[recipe->bus];
    trial->supply = oqc_supply_names[recipe->mode->supply];
    trial->picture = onlooker.view.picture;
    return trial;
}

static void trial_free(gpointer trial)
{
    oqc_record_free(((OqcTrial *)trial)->attempt);
    g_free(((OqcTrial *)trial)->model);
    g_free(trial);
}

GPtrArray *oqc_trial_run(const OqcProduct *product, const OqcMeterModel *meter)
{
    GPtrArray *trials = g_ptr_array_new_with_free_func(trial_free);

    for (guint mode = 0; mode < product->n_modes; mode++) {
        for (guint bus = 0; bus < product->n_buses; bus++) {
            OqcRecipe recipe;

            oqc_recipe_init(&recipe, product, oqc_bus_names[product->buses[bus]],
                            oqc_supply_names[product->modes[mode].supply], NULL);
            g_ptr_array_add(trials, try_recipe(&recipe, meter));
        }
    }
    return trials;
}

char *oqc_trial_explain(const OqcTrial *trial)
{
    const OqcAttempt *attempt = trial->attempt;
    g_autoptr(GPtrArray) labels = g_ptr_array_new_null_terminated(1, NULL, TRUE);

    if (attempt->outcome != OQC_OUTCOME_FAIL)
        return g_strdup(attempt->error);
    for (guint i = 0; i < attempt->n_defects; i++) {
        const char *label = oqc_label(OQC_LABEL_DEFECT, attempt->defects[i].code);

        if (!g_ptr_array_find_with_equal_func(labels, label, g_str_equal, NULL))
            g_ptr_array_add(labels, (gpointer)label);
    }
    g_autofree char *defects = g_strjoinv(", ", (char **)labels->pdata);

    return g_strjoin(". ", defects, trial->model, NULL);
}
