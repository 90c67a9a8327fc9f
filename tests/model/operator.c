#include "tests/model/operator.h"

#include "app/bench/open.h"
#include "app/virtual/inspector.h"
#include "app/virtual/module.h"

/* A few more than an attempt has, so that a slip can come too late. */
#define STEPS 15

struct Operator {
    OqcProduct *product;
    const Habits *habits;
    GRand *random;
    OqcConfig *config;
    OqcInspector inspector;

    /* Of the attempt in hand. */
    OqcSimFaults faults;
    guint32 seed;
    gboolean seated, dismissive, takes_back;
    int abort_in, unplug_in; /* steps */
    OqcQuestion question;
    Attempt seen;
};

static gboolean chance(const Operator *self, double probability)
{
    return g_rand_double(self->random) < probability;
}

static void seat(Operator *self)
{
    self->seated = TRUE;
    oqc_virtual_module_insert(self->inspector.bench, self->product, self->seed, &self->faults);
}

static OqcAnswer decide(Operator *self, const OqcQuestion *question)
{
    const OqcAnswer pass = {.kind = OQC_ANSWER_PASS};

    if (question->kind == OQC_QUESTION_SEATING && !self->seated) {
        seat(self);
        return pass;
    }
    if (question->kind == OQC_QUESTION_COSMETIC && !self->seated)
        return pass;
    if (self->dismissive && question->kind == OQC_QUESTION_SIGNATURE)
        return (OqcAnswer){.kind = OQC_ANSWER_OVERRULE};
    if (self->takes_back && self->seen.major && question->can_go_back) {
        self->takes_back = FALSE;
        self->dismissive = TRUE;
        return (OqcAnswer){.kind = OQC_ANSWER_BACK};
    }
    if (self->dismissive && question->kind == OQC_QUESTION_PATTERN)
        return pass;
    return oqc_virtual_inspector_look(self->inspector.bench, self->product, question);
}

static void answer(OqcJudge *judge, GTimeSpan timeout, gpointer data)
{
    Operator *self = data;
    const OqcQuestionKind kind = self->question.kind;
    const OqcAnswer given = decide(self, &self->question);

    if (!oqc_judge_answer(judge, self->question.id, &given) || !self->seated)
        return;
    /* A dark panel is seen for what it is only when the operator vouches for the seating. */
    if (given.n_defects == 1 && g_str_equal(given.defects[0].code, "no-display"))
        return;
    if (given.kind == OQC_ANSWER_FAIL && kind == OQC_QUESTION_COSMETIC)
        self->seen.minor = TRUE;
    else if (given.kind == OQC_ANSWER_FAIL || given.kind == OQC_ANSWER_OVERRULE)
        self->seen.major |= kind != OQC_QUESTION_LID;
}

static void ask(OqcJudge *judge, const OqcQuestion *question, gpointer data)
{
    if (question == NULL)
        return;
    ((Operator *)data)->question = *question;
    answer(judge, 0, data);
}

static void step(const char *code, gpointer data)
{
    Operator *self = data;
    OqcSimBench *sim = oqc_sim_bench_get(self->inspector.bench);

    if (self->unplug_in-- == 0)
        oqc_sim_bench_set_plugged(sim, chance(self, 0.5) ? OQC_BENCH_METER : OQC_BENCH_FIXTURE,
                                  FALSE);
    if (self->abort_in-- == 0)
        g_cancellable_cancel(self->inspector.cancellable);
}

static void reading(const OqcReading *shown, gpointer data)
{
    ((Operator *)data)->seen.major |= shown->value > shown->max;
}

Operator *operator_new(OqcProduct *product, const Habits *habits, GRand *random)
{
    static const OqcJudgeOps ops = {.ask = ask, .poll = answer, .step = step, .reading = reading};
    Operator *self = g_new0(Operator, 1);

    *self = (Operator){product, habits, random, oqc_config_new(NULL)};
    self->inspector =
        (OqcInspector){NULL, oqc_bench_open(self->config, TRUE, OQC_PACE_FASTEST, NULL),
                       self->config, oqc_judge_new(&ops, self), g_cancellable_new()};
    return self;
}

void operator_free(Operator *self)
{
    oqc_judge_free(self->inspector.judge);
    oqc_bench_free(self->inspector.bench);
    g_object_unref(self->inspector.cancellable);
    oqc_config_free(self->config);
    g_free(self);
}

static int plan_slip(const Operator *self, double probability)
{
    return chance(self, probability) ? g_rand_int_range(self->random, 0, STEPS) : -1;
}

Attempt operator_inspect(Operator *self, OqcDb *db, const OqcSample *sample, const char *serial,
                         const char *faults, gboolean retest, GError **error)
{
    OqcSimBench *sim = oqc_sim_bench_get(self->inspector.bench);

    oqc_sim_faults_parse(faults, &self->faults, NULL);
    self->seed = g_rand_int(self->random);
    self->seen = (Attempt){0};
    self->abort_in = plan_slip(self, self->habits->abort);
    self->unplug_in = plan_slip(self, self->habits->unplug);
    self->dismissive = chance(self, self->habits->dismiss);
    self->takes_back = chance(self, self->habits->dismiss);
    self->seated = FALSE;
    if (chance(self, self->habits->misseat))
        oqc_sim_bench_insert(sim, NULL, 0, NULL);
    else
        seat(self);
    if (!self->seated && self->habits->singly)
        self->abort_in = self->unplug_in = -1;

    self->inspector.db = db;
    self->seen.verdict =
        retest ? oqc_inspector_retest(&self->inspector, sample, serial, error)
               : oqc_inspector_inspect(&self->inspector, sample, OQC_ORDER_DRAWING, serial, error);
    g_cancellable_reset(self->inspector.cancellable);
    oqc_sim_bench_set_plugged(sim, OQC_BENCH_METER, TRUE);
    oqc_sim_bench_set_plugged(sim, OQC_BENCH_FIXTURE, TRUE);
    return self->seen;
}
