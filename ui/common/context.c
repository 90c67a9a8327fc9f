#include "ui/common/context.h"

#include <glib/gi18n.h>

#include "db/file/open.h"
#include "db/people/people.h"
#include "ui/common/dialogs.h"

/* How often to look for records that another program has added. */
#define POLL_SECONDS 1

struct _OqcContext {
    GObject parent;
    OqcDb *db;
    OqcConfig *config;
    GPtrArray *running; /* Run */
    GArray *statuses;
    GPtrArray *unsaved; /* titles, ending with NULL */
    gint64 last_key;
    guint poll;
};

G_DEFINE_FINAL_TYPE(OqcContext, oqc_context, G_TYPE_OBJECT)

typedef struct {
    OqcContext *context;
    const OqcJob *job;
    GObject *owner; /* weak */
    gpointer data;
    OqcDb *db;
    GCancellable *cancellable;
    GError *error;
} Run;

typedef struct {
    GtkWidget *widget;
    void (*refresh)(gpointer widget);
    gboolean stale;
} Watch;

static gboolean records_changed(OqcContext *self)
{
    const gint64 before = self->last_key;

    return oqc_db_get_last_key(self->db, &self->last_key, NULL) && self->last_key != before;
}

static gboolean poll_cb(gpointer data)
{
    if (records_changed(data))
        g_signal_emit_by_name(data, "changed");
    return G_SOURCE_CONTINUE;
}

OqcContext *oqc_context_new(OqcDb *db, OqcConfig *config)
{
    OqcContext *self = g_object_new(OQC_TYPE_CONTEXT, NULL);

    self->db = db;
    self->config = config;
    records_changed(self);
    self->poll = g_timeout_add_seconds(POLL_SECONDS, poll_cb, self);
    return self;
}

OqcDb *oqc_context_get_db(OqcContext *self)
{
    return self->db;
}

gboolean oqc_context_is_simulated(OqcContext *self)
{
    return oqc_db_is_simulated(self->db);
}

const OqcConfig *oqc_context_get_config(OqcContext *self)
{
    return self->config;
}

void oqc_context_set_config(OqcContext *self, const OqcConfig *config)
{
    g_autoptr(OqcConfig) earlier = self->config;

    self->config = oqc_config_copy(config);
    g_signal_emit_by_name(self, "config-changed");
}

const char *oqc_context_get_user(OqcContext *self)
{
    return oqc_db_get_user(self->db);
}

gboolean oqc_context_is_qa(OqcContext *self)
{
    return oqc_db_is_qa(self->db);
}

void oqc_context_sign_out(OqcContext *self)
{
    oqc_db_sign_out(self->db);
    g_signal_emit_by_name(self, "changed");
}

static void watch_map_cb(Watch *watch)
{
    if (!watch->stale)
        return;
    watch->stale = FALSE;
    watch->refresh(watch->widget);
}

static void watch_changed_cb(Watch *watch)
{
    watch->stale = TRUE;
    if (gtk_widget_get_mapped(watch->widget))
        watch_map_cb(watch);
}

static void free_watch(gpointer watch, GClosure *closure)
{
    g_free(watch);
}

void oqc_context_watch(OqcContext *self, gpointer widget, void (*refresh)(gpointer widget))
{
    Watch *watch = g_new(Watch, 1);
    GClosure *changed = g_cclosure_new_swap(G_CALLBACK(watch_changed_cb), watch, NULL);

    *watch = (Watch){.widget = widget, .refresh = refresh};
    g_object_watch_closure(widget, changed);
    g_signal_connect_closure(self, "changed", changed, FALSE);
    g_signal_connect_data(widget, "map", G_CALLBACK(watch_map_cb), watch, free_watch,
                          G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    watch_changed_cb(watch);
}

static void work_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *unused)
{
    Run *run = data;

    if (run->error == NULL && !run->job->work(run->db, run->data, run->cancellable, &run->error) &&
        run->error == NULL)
        g_critical("A job failed without an error");
    /* Closing may write to the disk, so it is done here when it can be. */
    if (!run->job->signs_in)
        g_clear_pointer(&run->db, oqc_db_close);
    g_task_return_boolean(task, TRUE);
}

static void report(const Run *run)
{
    if (run->owner == NULL || g_cancellable_is_cancelled(run->cancellable))
        return;
    if (run->error != NULL && run->job->failure_heading != NULL)
        oqc_show_error(run->owner, _(run->job->failure_heading), run->error);
    else if (run->job->done != NULL)
        run->job->done(run->owner, run->data, run->error);
}

static void finished_cb(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autofree Run *run = data;
    OqcContext *self = run->context;
    const gboolean signed_in = run->job->signs_in && run->error == NULL;

    if (signed_in)
        oqc_db_sign_in_as(self->db, run->db);
    report(run);
    g_ptr_array_remove(self->running, run);
    if (run->job->free != NULL && run->data != NULL)
        run->job->free(run->data);
    g_clear_weak_pointer(&run->owner);
    g_clear_pointer(&run->db, oqc_db_close);
    g_clear_error(&run->error);
    g_object_unref(run->cancellable);
    if (self->poll != 0 && (records_changed(self) || signed_in))
        g_signal_emit_by_name(self, "changed");
    if (self->running->len == 0)
        g_signal_emit_by_name(self, "idle");
}

void oqc_context_run(OqcContext *self, const OqcJob *job, gpointer owner, gpointer data)
{
    Run *run = g_new(Run, 1);
    g_autoptr(GTask) task = g_task_new(self, NULL, finished_cb, run);

    if (job->supersedes)
        oqc_context_cancel(self, job, owner);
    *run = (Run){.context = self, .job = job, .data = data, .cancellable = g_cancellable_new()};
    g_set_weak_pointer(&run->owner, owner);
    if (!job->needs_no_db)
        run->db = oqc_db_reopen(self->db, &run->error);
    g_ptr_array_add(self->running, run);
    g_task_set_task_data(task, run, NULL);
    g_task_run_in_thread(task, work_in_thread);
}

void oqc_context_cancel(OqcContext *self, const OqcJob *job, gpointer owner)
{
    for (guint i = 0; i < self->running->len; i++) {
        const Run *run = self->running->pdata[i];

        if (run->job == job && run->owner == owner)
            g_cancellable_cancel(run->cancellable);
    }
}

gboolean oqc_context_is_idle(OqcContext *self)
{
    return self->running->len == 0;
}

void oqc_context_close(OqcContext *self)
{
    if (self->poll == 0)
        return;
    g_clear_handle_id(&self->poll, g_source_remove);
    for (guint i = 0; i < self->running->len; i++)
        g_cancellable_cancel(((Run *)self->running->pdata[i])->cancellable);
    g_signal_emit_by_name(self, "closing");
}

void oqc_context_set_unsaved(OqcContext *self, const char *page, gboolean unsaved)
{
    guint index = 0;

    if (g_ptr_array_find_with_equal_func(self->unsaved, page, g_str_equal, &index))
        g_ptr_array_remove_index(self->unsaved, index);
    if (unsaved)
        g_ptr_array_add(self->unsaved, (gpointer)page);
}

char *oqc_context_list_unsaved(OqcContext *self)
{
    return self->unsaved->len > 0 ? g_strjoinv(", ", (char **)self->unsaved->pdata) : NULL;
}

/* The number of lines if there is none with this id. */
static guint find_status(const OqcContext *self, const char *id)
{
    guint index = 0;

    while (index < self->statuses->len &&
           !g_str_equal(g_array_index(self->statuses, OqcStatusLine, index).id, id))
        index++;
    return index;
}

const char *oqc_context_get_status(OqcContext *self, const char *id)
{
    const guint index = find_status(self, id);

    return index < self->statuses->len ? g_array_index(self->statuses, OqcStatusLine, index).text
                                       : NULL;
}

void oqc_context_set_status(OqcContext *self, const char *id, const char *text, gboolean warning)
{
    const guint index = find_status(self, id);

    if (index < self->statuses->len)
        g_array_remove_index(self->statuses, index);
    if (text != NULL) {
        const OqcStatusLine status = {.id = id, .text = g_strdup(text), .warning = warning};

        g_array_insert_val(self->statuses, index, status);
    }
    g_signal_emit_by_name(self, "status-changed");
}

const GArray *oqc_context_get_statuses(OqcContext *self)
{
    return self->statuses;
}

static void clear_status(gpointer status)
{
    g_free(((OqcStatusLine *)status)->text);
}

static void oqc_context_finalize(GObject *object)
{
    OqcContext *self = OQC_CONTEXT(object);

    g_clear_handle_id(&self->poll, g_source_remove);
    g_clear_pointer(&self->db, oqc_db_close);
    g_clear_pointer(&self->config, oqc_config_free);
    g_ptr_array_unref(self->running);
    g_array_unref(self->statuses);
    g_ptr_array_unref(self->unsaved);
    G_OBJECT_CLASS(oqc_context_parent_class)->finalize(object);
}

static void oqc_context_class_init(OqcContextClass *klass)
{
    static const char *const signals[] = {"changed", "config-changed", "status-changed", "closing",
                                          "idle"};

    G_OBJECT_CLASS(klass)->finalize = oqc_context_finalize;
    for (size_t i = 0; i < G_N_ELEMENTS(signals); i++)
        g_signal_new(signals[i], OQC_TYPE_CONTEXT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                     G_TYPE_NONE, 0);
}

static void oqc_context_init(OqcContext *self)
{
    self->running = g_ptr_array_new();
    self->unsaved = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    self->statuses = g_array_new(FALSE, FALSE, sizeof(OqcStatusLine));
    g_array_set_clear_func(self->statuses, clear_status);
}
