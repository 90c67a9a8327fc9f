#include "tests/app/sequence/rig.h"

#include "app/product/catalogue.h"
#include "app/virtual/bench.h"
#include "app/virtual/inspector.h"

const char *const rig_products[RIG_PRODUCT_COUNT] = {
    "TSO12864-07", "HP12864-05-KSBG30P096-A", "AOM12864A0-0.96WW", "TSO12832-00", "TOJMD013C",
};

/* With a poll of its own, a judge that is silent costs no real time. */
static void answer(OqcJudge *judge, GTimeSpan timeout, gpointer data)
{
    Rig *rig = data;
    OqcAnswer given = oqc_virtual_inspector_look(rig->bench, rig->product, &rig->question);

    if (rig->intervene == NULL || rig->intervene(rig, &rig->question, &given))
        oqc_judge_answer(judge, rig->question.id, &given);
}

static void ask(OqcJudge *judge, const OqcQuestion *question, gpointer data)
{
    Rig *rig = data;

    if (question == NULL)
        return;
    rig->question = *question;
    rig->asked[question->kind]++;
    answer(judge, 0, rig);
}

static void step(const char *code, gpointer data)
{
    Rig *rig = data;

    g_string_append_printf(rig->steps, "%s ", code);
    if (rig->on_step != NULL)
        rig->on_step(rig, code);
}

Rig *rig_new(const char *product, const char *meter)
{
    static const OqcJudgeOps ops = {.ask = ask, .poll = answer, .step = step};
    OqcVirtualSettings settings = oqc_virtual_settings_default();
    Rig *rig = g_new0(Rig, 1);

    rig->product = oqc_catalogue_find(NULL, product, NULL);
    ck_assert(oqc_recipe_init(&rig->recipe, rig->product, NULL, NULL, NULL));
    if (meter != NULL)
        settings.meter = oqc_meter_model_find(meter, NULL);
    rig->bench = oqc_virtual_bench_new(&settings, FALSE);
    rig->sim = oqc_sim_bench_get(rig->bench);
    rig->judge = oqc_judge_new(&ops, rig);
    rig->cancellable = g_cancellable_new();
    rig->steps = g_string_new(NULL);
    return rig;
}

void rig_free(Rig *rig)
{
    oqc_judge_free(rig->judge);
    oqc_bench_free(rig->bench);
    oqc_product_unref(rig->product);
    g_object_unref(rig->cancellable);
    g_string_free(rig->steps, TRUE);
    g_free(rig);
}

void rig_set(Rig *rig, const char *group, const char *key, const char *value)
{
    g_autoptr(OqcProduct) old = rig->product;
    g_autoptr(GString) text = g_string_new(old->text);
    g_autoptr(GError) error = NULL;

    oqc_settings_edit(text, group, key, value);
    rig->product = oqc_product_parse(text->str, old->name, &error);
    assert_no_error(error);
    ck_assert(oqc_recipe_init(&rig->recipe, rig->product, NULL, NULL, NULL));
}

void rig_load(Rig *rig, guint32 seed, const char *faults)
{
    g_autoptr(GError) error = NULL;
    OqcSimFaults parsed;

    oqc_sim_faults_parse(faults, &parsed, &error);
    assert_no_error(error);
    oqc_virtual_module_insert(rig->bench, rig->product, seed, &parsed);
    memset(rig->asked, 0, sizeof rig->asked);
    g_string_truncate(rig->steps, 0);
}

/* A defect's step has failed, and a step that was not checked says why. */
static void check_steps(const OqcAttempt *attempt)
{
    for (const OqcDefect *each = attempt->defects; each < attempt->defects + attempt->n_defects;
         each++)
        ck_assert_msg(find_step(attempt, each->step)->result == OQC_STEP_FAILED, "%s in %s",
                      each->code, each->step);
    for (const OqcStep *each = attempt->steps; each < attempt->steps + attempt->n_steps; each++)
        if (each->result == OQC_STEP_NOT_CHECKED && each->detail == NULL)
            ck_abort_msg("no word on %s", each->name);
}

OqcAttempt *rig_run(Rig *rig)
{
    const OqcClock *clock = oqc_bench_get_clock(rig->bench);
    const gint64 start = oqc_clock_now(clock);
    OqcAttempt *attempt = oqc_sequence_run(&rig->recipe, rig->bench, rig->judge, rig->cancellable);
    const char *violation = oqc_sim_bench_violation(rig->sim);

    ck_assert_msg(!oqc_sim_fixture_is_powered(oqc_sim_bench_get_fixture(rig->sim)),
                  "left powered after: %s", rig->steps->str);
    ck_assert_msg(violation == NULL, "%s, after: %s", violation, rig->steps->str);
    ck_assert_int_eq(attempt->duration, oqc_clock_now(clock) - start);
    check_steps(attempt);
    return attempt;
}

OqcAttempt *rig_inspect(Rig *rig, guint32 seed, const char *faults)
{
    rig_load(rig, seed, faults);
    return rig_run(rig);
}

const OqcStep *find_step(const OqcAttempt *attempt, const char *name)
{
    for (guint i = 0; i < attempt->n_steps; i++)
        if (g_str_equal(attempt->steps[i].name, name))
            return &attempt->steps[i];
    ck_abort_msg("no step %s", name);
}

const OqcReading *find_reading(const OqcAttempt *attempt, const char *name)
{
    for (guint i = 0; i < attempt->n_readings; i++)
        if (g_str_equal(attempt->readings[i].name, name))
            return &attempt->readings[i];
    ck_abort_msg("no reading %s", name);
}

const OqcDefect *find_defect(const OqcAttempt *attempt, const char *code)
{
    for (guint i = 0; i < attempt->n_defects; i++)
        if (g_str_equal(attempt->defects[i].code, code))
            return &attempt->defects[i];
    ck_abort_msg("no defect %s; the outcome is %s", code, oqc_outcome_code(attempt->outcome));
}
