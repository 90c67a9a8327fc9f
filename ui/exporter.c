#include "ui/exporter.h"

#include "app/lot/export-job.h"

#include <glib/gi18n.h>

#define STATUS "export"
#define SLOW_SECONDS 15
#define RETRY_SECONDS 60

typedef struct {
    OqcContext *context;
    OqcExportJob *job;
    gint64 key;     /* the newest record that has been looked at */
    guint timer;    /* while a job runs or waits to be tried again */
    guint seconds;  /* since the job started or failed */
    gboolean ended; /* the context is closing */
} Exporter;

static gboolean tick_cb(gpointer data);

static void stop(Exporter *self)
{
    g_clear_handle_id(&self->timer, g_source_remove);
    g_clear_pointer(&self->job, oqc_export_job_free);
}

static void start(Exporter *self)
{
    const OqcConfig *config = oqc_context_get_config(self->context);
    OqcDb *db = oqc_context_get_db(self->context);

    stop(self);
    if (config->export_folder == NULL || self->ended) {
        oqc_context_set_status(self->context, STATUS, NULL, FALSE);
        return;
    }
    oqc_db_get_last_key(db, &self->key, NULL);
    self->job = oqc_export_job_start(db, config);
    self->seconds = 0;
    self->timer = g_timeout_add_seconds(1, tick_cb, self);
}

static void changed_cb(Exporter *self)
{
    OqcDb *db = oqc_context_get_db(self->context);
    const gint64 before = self->key;

    if (self->job == NULL && oqc_context_get_config(self->context)->export_folder != NULL &&
        oqc_db_get_last_key(db, &self->key, NULL) && oqc_export_job_is_due(db, before))
        start(self);
}

static void warn(const Exporter *self, const char *cause)
{
    g_autofree char *text = g_strdup_printf(_("Reports are waiting to be exported. %s"), cause);

    oqc_context_set_status(self->context, STATUS, text, TRUE);
}

static void finish(Exporter *self)
{
    g_autoptr(OqcExportJob) job = g_steal_pointer(&self->job);
    g_autoptr(GError) error = NULL;
    guint written;

    self->seconds = 0;
    if (oqc_export_job_get_result(job, &written, &error)) {
        stop(self);
        oqc_context_set_status(self->context, STATUS, NULL, FALSE);
    } else {
        warn(self, error->message);
    }
    /* A lot may have closed meanwhile. */
    changed_cb(self);
}

/* Whoever stops the exporter removes this source, from within it too. */
static gboolean tick_cb(gpointer data)
{
    Exporter *self = data;

    self->seconds++;
    if (self->job == NULL && self->seconds >= RETRY_SECONDS)
        start(self);
    else if (self->job != NULL && oqc_export_job_wait(self->job, 0))
        finish(self);
    else if (self->job != NULL && self->seconds == SLOW_SECONDS)
        warn(self, _("The export folder is slow to answer, or has many lots to take."));
    return G_SOURCE_CONTINUE;
}

static void closing_cb(Exporter *self)
{
    self->ended = TRUE;
    stop(self);
}

static void exporter_free(gpointer self)
{
    stop(self);
    g_free(self);
}

void oqc_exporter_start(OqcContext *context)
{
    Exporter *self = g_new0(Exporter, 1);

    self->context = context;
    g_object_set_data_full(G_OBJECT(context), "exporter", self, exporter_free);
    g_signal_connect_swapped(context, "changed", G_CALLBACK(changed_cb), self);
    g_signal_connect_swapped(context, "config-changed", G_CALLBACK(start), self);
    g_signal_connect_swapped(context, "closing", G_CALLBACK(closing_cb), self);
    start(self);
}
