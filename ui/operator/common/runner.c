#include "ui/operator/common/runner.h"

#include "app/lot/actions.h"
#include "app/sequence/plan.h"

struct _OqcRunner {
    GObject parent;
    OqcContext *context;
    OqcBench *bench; /* the worker's while a task runs */
    OqcPace pace;
    gboolean keeps_bench;
    OqcJudge *judge;
    GCancellable *abort; /* set while a task runs */
    OqcTask task;
    char *scan;
    gboolean release_wanted;
    guint32 units; /* started so far */
};

G_DEFINE_FINAL_TYPE(OqcRunner, oqc_runner, G_TYPE_OBJECT)

typedef struct {
    OqcRunner *runner;
    OqcInspector inspector;
    OqcConfig *config;
    OqcSample *sample;
    char *serial, *scan;
    char test_id[OQC_ID_SIZE]; /* these two name a stressed unit */
    int position;
    OqcTaskResult result;
} Work;

/* Something that the sequence said, on its way to the UI thread. */
typedef struct {
    OqcRunner *runner;
    const char *signal;
    gpointer copy;
    GDestroyNotify free;
} News;

static gboolean deliver(gpointer data)
{
    g_autofree News *news = data;

    g_signal_emit_by_name(news->runner, news->signal, news->copy);
    g_object_unref(news->runner);
    news->free(news->copy);
    return G_SOURCE_REMOVE;
}

static void post_owned(OqcRunner *self, const char *signal, gpointer value, GDestroyNotify free)
{
    News *news = g_new(News, 1);

    *news = (News){g_object_ref(self), signal, value, free};
    g_idle_add_full(G_PRIORITY_DEFAULT, deliver, news, NULL);
}

static void post(OqcRunner *self, const char *signal, gconstpointer value, gsize size)
{
    post_owned(self, signal, g_memdup2(value, size), g_free);
}

static void judge_picture(OqcImage *image, gpointer self)
{
    post_owned(self, "picture", oqc_image_ref(image), (GDestroyNotify)oqc_image_unref);
}

static void judge_ask(OqcJudge *judge, const OqcQuestion *question, gpointer self)
{
    post(self, "question", question, sizeof *question);
}

static void judge_step(const char *code, gpointer self)
{
    post(self, "step", code, strlen(code) + 1);
}

static void judge_reading(const OqcReading *reading, gpointer self)
{
    post(self, "reading", reading, sizeof *reading);
}

static gboolean close_work(OqcDb *db, gpointer bench, GCancellable *cancellable, GError **error)
{
    oqc_bench_free(bench);
    return TRUE;
}

void oqc_runner_release(OqcRunner *self)
{
    static const OqcJob close_job = {.work = close_work, .needs_no_db = TRUE};

    self->release_wanted = TRUE;
    oqc_runner_abort(self);
    if (self->abort == NULL && self->bench != NULL && !self->keeps_bench)
        oqc_context_run(self->context, &close_job, self, g_steal_pointer(&self->bench));
}

static gboolean open_bench(OqcRunner *self, GError **error)
{
    self->release_wanted = FALSE;
    if (self->bench == NULL)
        self->bench = oqc_bench_open(oqc_context_get_config(self->context),
                                     oqc_context_is_simulated(self->context), self->pace, error);
    return self->bench != NULL;
}

void oqc_runner_acquire(OqcRunner *self)
{
    open_bench(self, NULL);
}

void oqc_runner_keep(OqcRunner *self)
{
    self->keeps_bench = open_bench(self, NULL);
}

OqcRunner *oqc_runner_new(OqcContext *context, OqcPace pace)
{
    OqcRunner *self = g_object_new(OQC_TYPE_RUNNER, NULL);

    self->context = context;
    self->pace = pace;
    g_signal_connect_object(context, "closing", G_CALLBACK(oqc_runner_release), self,
                            G_CONNECT_SWAPPED);
    return self;
}

OqcGpio *oqc_runner_get_gpio(OqcRunner *self)
{
    return self->bench != NULL ? oqc_bench_get_gpio(self->bench) : NULL;
}

OqcBench *oqc_runner_get_bench(OqcRunner *self)
{
    return self->bench;
}

static OqcVerdict *run_reference(const Work *work, OqcPurpose purpose, GError **error)
{
    OqcRecipe recipe;

    if (!oqc_lot_recipe(work->sample, &recipe, error))
        return NULL;
    return oqc_inspector_run_reference(&work->inspector, &recipe, purpose, work->serial, error);
}

static gboolean task_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    Work *work = data;
    const OqcInspector *inspector = &work->inspector;
    OqcTaskResult *result = &work->result;
    OqcRecipe planned;

    if (result->error != NULL) {
        oqc_lot_note_not_ready(db, work->sample, result->error);
        g_propagate_error(error, g_steal_pointer(&result->error));
        return FALSE;
    }
    work->inspector.db = db;
    switch (result->task) {
    case OQC_TASK_CHECK:
        result->hold = oqc_inspector_check(inspector, work->sample, error);
        if (result->hold == OQC_HOLD_GAPS && oqc_inspector_plan(inspector, work->sample, &planned))
            result->gaps = oqc_recipe_gaps(&planned);
        if (result->hold == OQC_HOLD_NONE)
            result->cautions = oqc_inspector_describe_cautions(inspector, work->sample);
        return result->hold == OQC_HOLD_NONE;
    case OQC_TASK_INSPECT:
        result->verdict =
            oqc_inspector_inspect(inspector, work->sample, OQC_ORDER_WALKING, work->serial, error);
        break;
    case OQC_TASK_RETEST:
        result->verdict = oqc_inspector_retest(inspector, work->sample, work->serial, error);
        break;
    case OQC_TASK_STRESSED:
        result->verdict = oqc_inspector_read_stressed(inspector, work->sample, work->test_id,
                                                      work->position, error);
        break;
    case OQC_TASK_KNOWN_GOOD:
        result->verdict = run_reference(work, OQC_PURPOSE_KNOWN_GOOD, error);
        break;
    case OQC_TASK_KNOWN_BAD:
        result->verdict = run_reference(work, OQC_PURPOSE_KNOWN_BAD, error);
        break;
    }
    return result->verdict != NULL;
}

static void task_done(gpointer owner, gpointer data, const GError *error)
{
    OqcRunner *self = owner;
    Work *work = data;

    g_clear_object(&self->abort);
    if (self->release_wanted)
        oqc_runner_release(self);
    g_clear_error(&work->result.error);
    work->result.error = error != NULL ? g_error_copy(error) : NULL;
    g_signal_emit_by_name(self, "done", &work->result);
    g_signal_emit_by_name(self, "busy-changed");
}

static void free_work(gpointer data)
{
    g_autofree Work *work = data;
    g_autoptr(OqcRunner) self = work->runner;

    /* A closing context does not report the end of a task. */
    if (self->abort == work->inspector.cancellable) {
        g_clear_object(&self->abort);
        oqc_runner_release(self);
    }
    g_object_unref(work->inspector.cancellable);
    oqc_config_free(work->config);
    oqc_sample_unref(work->sample);
    g_free(work->serial);
    g_free(work->scan);
    g_free(work->result.cautions);
    oqc_verdict_free(work->result.verdict);
    g_strfreev(work->result.gaps);
    g_clear_error(&work->result.error);
}

static void start(OqcRunner *self, OqcTask task, OqcSample *sample, const char *serial,
                  const char *test_id, int position)
{
    static const OqcJob task_job = {.work = task_work, .done = task_done, .free = free_work};

    g_return_if_fail(self->abort == NULL);

    Work *work = g_new(Work, 1);
    *work = (Work){
        .runner = g_object_ref(self),
        .config = oqc_config_copy(oqc_context_get_config(self->context)),
        .sample = oqc_sample_ref(sample),
        .serial = g_strdup(serial),
        .scan = g_steal_pointer(&self->scan),
        .position = position,
        .result = {.task = task, .hold = OQC_HOLD_STATION},
    };
    g_strlcpy(work->test_id, test_id, sizeof work->test_id);
    open_bench(self, &work->result.error);
    if (task != OQC_TASK_CHECK) {
        const guint32 count = position > 0 ? g_str_hash(test_id) + position : ++self->units;
        const OqcNextUnit unit = {task, oqc_sample_get_product(sample),
                                  (guint32)oqc_sample_get_lot(sample)->seed + count};

        g_signal_emit_by_name(self, "loading", &unit);
    }
    self->task = task;
    self->abort = g_cancellable_new();
    work->inspector = (OqcInspector){
        .bench = self->bench,
        .config = work->config,
        .judge = self->judge,
        .scan = work->scan,
        .cancellable = g_object_ref(self->abort),
    };
    oqc_context_run(self->context, &task_job, self, work);
    g_signal_emit_by_name(self, "busy-changed");
}

void oqc_runner_start(OqcRunner *self, OqcTask task, OqcSample *sample, const char *serial)
{
    start(self, task, sample, serial, "", 0);
}

void oqc_runner_read_stressed(OqcRunner *self, OqcSample *sample, const char *test_id, int position)
{
    start(self, OQC_TASK_STRESSED, sample, NULL, test_id, position);
}

void oqc_runner_set_scan(OqcRunner *self, const char *scan)
{
    g_free(self->scan);
    self->scan = g_strdup(scan);
}

gboolean oqc_runner_is_busy(OqcRunner *self)
{
    return self->abort != NULL;
}

gboolean oqc_runner_has_unit(OqcRunner *self)
{
    return self->abort != NULL && self->task != OQC_TASK_CHECK;
}

gboolean oqc_runner_answer(OqcRunner *self, guint question_id, const OqcAnswer *answer)
{
    return oqc_judge_answer(self->judge, question_id, answer);
}

void oqc_runner_abort(OqcRunner *self)
{
    g_cancellable_cancel(self->abort);
}

static void oqc_runner_finalize(GObject *object)
{
    OqcRunner *self = OQC_RUNNER(object);

    g_clear_pointer(&self->bench, oqc_bench_free);
    oqc_judge_free(self->judge);
    g_free(self->scan);
    G_OBJECT_CLASS(oqc_runner_parent_class)->finalize(object);
}

static void oqc_runner_class_init(OqcRunnerClass *klass)
{
    static const char *const signals[] = {"loading", "question", "step",
                                          "reading", "picture",  "done"};

    G_OBJECT_CLASS(klass)->finalize = oqc_runner_finalize;
    for (size_t i = 0; i < G_N_ELEMENTS(signals); i++)
        g_signal_new(signals[i], OQC_TYPE_RUNNER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                     G_TYPE_NONE, 1, G_TYPE_POINTER);
    g_signal_new("busy-changed", OQC_TYPE_RUNNER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
}

static void oqc_runner_init(OqcRunner *self)
{
    static const OqcJudgeOps ops = {
        .ask = judge_ask, .step = judge_step, .reading = judge_reading, .picture = judge_picture};

    self->judge = oqc_judge_new(&ops, self);
}
