#include "app/virtual/inspector.h"

#include <math.h>

#include "drivers/sim/bench.h"
#include "drivers/sim/panel/sight.h"

typedef struct {
    OqcBench *bench;
    const OqcProduct *product;
} SimJudge;

static OqcAnswer look_at_outside(const OqcSimPanel *panel, const OqcProduct *product)
{
    const char *mark = panel != NULL ? oqc_sim_panel_look(panel) : NULL;
    OqcAnswer answer = {.kind = OQC_ANSWER_PASS};

    if (mark == NULL)
        return answer;
    /* Some sheets list no rule for a crack. Nobody would ship one for that reason. */
    static const OqcCosmeticRule crack = {.code = (char *)"crack", .kind = OQC_COSMETIC_ALWAYS};
    const OqcCosmeticRule *rule = oqc_product_find_cosmetic(product, mark);

    answer.kind = OQC_ANSWER_FAIL;
    answer.findings[answer.n_findings++] =
        (OqcFinding){.rule = rule != NULL ? rule : &crack, .length = NAN, .width = NAN};
    return answer;
}

static OqcAnswer look_at_glass(const OqcSimPanel *panel, gint64 now, const OqcQuestion *question)
{
    OqcSightings seen = {.items = {{"no-display", -1, -1}}, .count = 1};
    OqcAnswer answer = {0};

    if (panel != NULL) {
        OqcGlassPicture picture;
        oqc_sim_panel_picture(panel, now, &picture);
        seen = oqc_sight_compare(&picture, &question->expected);
    }
    for (guint i = 0; i < seen.count; i++) {
        const OqcSighting *item = &seen.items[i];
        if (question->kind == OQC_QUESTION_PATTERN ||
            g_str_equal(item->defect, question->suspect.code))
            answer.defects[answer.n_defects++] =
                (OqcDisplayDefect){item->defect, item->row, item->column};
    }
    if (answer.n_defects == 0)
        answer.kind =
            question->kind == OQC_QUESTION_PATTERN ? OQC_ANSWER_PASS : OQC_ANSWER_OVERRULE;
    return answer;
}

OqcAnswer oqc_virtual_inspector_look(OqcBench *bench, const OqcProduct *product,
                                     const OqcQuestion *question)
{
    const OqcSimPanel *panel = oqc_sim_bench_get_panel(oqc_sim_bench_get(bench));
    const gint64 now = oqc_clock_now(oqc_bench_get_clock(bench));

    switch (question->kind) {
    case OQC_QUESTION_COSMETIC:
        return look_at_outside(panel, product);
    case OQC_QUESTION_PATTERN:
    case OQC_QUESTION_SIGNATURE:
        return look_at_glass(panel, now, question);
    case OQC_QUESTION_OPTICS: {
        const OqcSimLight light = oqc_sim_panel_light(panel, now);
        return (OqcAnswer){.kind = OQC_ANSWER_PASS,
                           .optics = {light.luminance, light.cie_x, light.cie_y}};
    }
    default:
        /* It never seats a module badly. */
        return (OqcAnswer){.kind = OQC_ANSWER_FAIL};
    }
}

static void ask(OqcJudge *judge, const OqcQuestion *question, gpointer data)
{
    const SimJudge *sim = data;

    if (question == NULL)
        return;
    const OqcAnswer answer = oqc_virtual_inspector_look(sim->bench, sim->product, question);
    oqc_judge_answer(judge, question->id, &answer);
}

OqcJudge *oqc_virtual_inspector_new(OqcBench *bench, const OqcProduct *product)
{
    static const OqcJudgeOps ops = {.ask = ask, .free = g_free};
    const SimJudge sim = {bench, product};

    return oqc_judge_new(&ops, g_memdup2(&sim, sizeof sim));
}
