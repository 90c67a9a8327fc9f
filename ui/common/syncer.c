#include "ui/common/syncer.h"

#include <glib/gi18n.h>

#include "app/records.h"
#include "db/sync/conflicts.h"
#include "db/sync/sync.h"
#include "reports/common/labels.h"

#define KEY "syncer"
#define SOON_SECONDS 2

typedef struct {
    OqcContext *context;
    guint timer;
    gboolean running, ended;
    char *problem; /* of the last sync */
    guint rivals;
} Syncer;

typedef struct {
    OqcConfig *config;
    guint rivals;
} Round;

static Syncer *syncer_of(gpointer context)
{
    return g_object_get_data(context, KEY);
}

static gboolean timer_cb(gpointer data)
{
    Syncer *self = data;

    self->timer = 0;
    oqc_syncer_sync_now(self->context);
    return G_SOURCE_REMOVE;
}

static void sync_in(Syncer *self, guint seconds)
{
    g_clear_handle_id(&self->timer, g_source_remove);
    self->timer = g_timeout_add_seconds(seconds, timer_cb, self);
}

static gboolean status_work(OqcDb *db, gpointer status, GCancellable *cancellable, GError **error)
{
    return oqc_sync_read_status(db, status, error);
}

static void status_done(gpointer context, gpointer data, const GError *error)
{
    Syncer *self = syncer_of(context);
    const OqcSyncStatus *status = data;
    const char *problem = error != NULL ? error->message : self->problem;
    g_autofree char *time = oqc_label_time(status->time);
    g_autoptr(GString) text = g_string_new(NULL);

    g_string_printf(text, status->time != 0 ? _("Last synced: %s") : _("Not synced yet"), time);
    g_string_append_c(text, '\n');
    g_string_append_printf(text,
                           status->waiting > 0 ? _("Records waiting: %lld, of which units: %lld")
                                               : _("Nothing is waiting"),
                           (long long)status->waiting, (long long)status->waiting_units);
    if (self->rivals > 0)
        g_string_append_printf(text, "\n%s", _("The Server page has something for QA to settle."));
    if (problem != NULL)
        g_string_append_printf(text, "\n%s", problem);
    oqc_context_set_status(context, OQC_STATUS_SYNC, text->str,
                           problem != NULL || self->rivals > 0);
    /* A server that fails is tried again only at the interval. */
    if (status->waiting > 0 && problem == NULL && !self->running)
        sync_in(self, SOON_SECONDS);
}

static const OqcJob status_job = {status_work, status_done, g_free, .supersedes = TRUE};

static void read_status(Syncer *self)
{
    if (!self->ended && oqc_context_get_config(self->context)->sync_server != NULL)
        oqc_context_run(self->context, &status_job, self->context, g_new0(OqcSyncStatus, 1));
}

static gboolean sync_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    Round *round = data;
    OqcSyncResult result;

    return oqc_records_sync(db, round->config, NULL, cancellable, &result, error) &&
           oqc_db_count_rivals(db, &round->rivals, error);
}

static void sync_done(gpointer context, gpointer data, const GError *error)
{
    Syncer *self = syncer_of(context);

    self->running = FALSE;
    if (error == NULL)
        self->rivals = ((const Round *)data)->rivals;
    g_free(self->problem);
    self->problem = error != NULL ? g_strdup(error->message) : NULL;
    sync_in(self, (guint)(oqc_context_get_config(context)->sync_interval / G_TIME_SPAN_SECOND));
    read_status(self);
}

static void round_free(gpointer round)
{
    oqc_config_free(((Round *)round)->config);
    g_free(round);
}

static const OqcJob sync_job = {sync_work, sync_done, round_free};

void oqc_syncer_sync_now(OqcContext *context)
{
    Syncer *self = syncer_of(context);
    const OqcConfig *config = oqc_context_get_config(context);

    if (self->running || self->ended || config->sync_server == NULL)
        return;
    self->running = TRUE;
    oqc_context_run(context, &sync_job, context,
                    g_memdup2(&(Round){oqc_config_copy(config)}, sizeof(Round)));
}

static void restart(Syncer *self)
{
    oqc_context_cancel(self->context, &sync_job, self->context);
    oqc_context_cancel(self->context, &status_job, self->context);
    oqc_context_set_status(self->context, OQC_STATUS_SYNC, NULL, FALSE);
    g_clear_pointer(&self->problem, g_free);
    self->running = FALSE;
    oqc_syncer_sync_now(self->context);
    read_status(self);
}

static void closing_cb(Syncer *self)
{
    self->ended = TRUE;
}

static void syncer_free(gpointer data)
{
    Syncer *self = data;

    g_clear_handle_id(&self->timer, g_source_remove);
    g_free(self->problem);
    g_free(self);
}

void oqc_syncer_start(OqcContext *context)
{
    Syncer *self = g_new0(Syncer, 1);

    self->context = context;
    g_object_set_data_full(G_OBJECT(context), KEY, self, syncer_free);
    g_signal_connect_swapped(context, "changed", G_CALLBACK(read_status), self);
    g_signal_connect_swapped(context, "config-changed", G_CALLBACK(restart), self);
    g_signal_connect_swapped(context, "closing", G_CALLBACK(closing_cb), self);
    restart(self);
}
