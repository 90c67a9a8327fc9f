/* The plant's server: its address, how the sync stands, and what stations disagree on. */
#include <glib/gi18n.h>

#include "db/sync/conflicts.h"
#include "db/sync/sync.h"
#include "ui/common/dialogs.h"
#include "ui/common/syncer.h"
#include "ui/qa/common/pages.h"
#include "ui/qa/common/save-config.h"
#include "ui/widgets/helpers.h"

G_DECLARE_FINAL_TYPE(OqcServerPage, oqc_server_page, OQC, SERVER_PAGE, AdwBin)

struct _OqcServerPage {
    AdwBin parent;
    OqcContext *context;
    GtkWidget *address, *take_all, *conflicts_group;
    AdwActionRow *state, *scope;
    GtkListBox *conflicts;
};

G_DEFINE_FINAL_TYPE(OqcServerPage, oqc_server_page, ADW_TYPE_BIN)

typedef struct {
    OqcSyncStatus status;
    GPtrArray *conflicts;
} Survey;

static gboolean survey_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    Survey *survey = data;

    survey->conflicts = oqc_db_list_conflicts(db, error);
    return survey->conflicts != NULL && oqc_sync_read_status(db, &survey->status, error);
}

static void survey_done(gpointer owner, gpointer data, const GError *error)
{
    OqcServerPage *self = owner;
    const Survey *survey = data;
    const gboolean all = survey->status.takes_all;

    adw_preferences_row_set_title(ADW_PREFERENCES_ROW(self->scope),
                                  all ? _("This is a QA desk") : _("This is a station"));
    adw_action_row_set_subtitle(self->scope,
                                all ? _("It fetches all of the plant’s records.")
                                    : _("It fetches profiles, plans and the outcomes of lots."));
    gtk_widget_set_visible(self->take_all, !all);
    oqc_widget_clear(self->conflicts);
    for (guint i = 0; i < survey->conflicts->len; i++) {
        const OqcConflict *conflict = survey->conflicts->pdata[i];

        gtk_list_box_append(self->conflicts,
                            GTK_WIDGET(oqc_text_row_new(conflict->subject, conflict->text)));
    }
    gtk_widget_set_visible(self->conflicts_group, survey->conflicts->len > 0);
}

static void survey_free(gpointer data)
{
    g_clear_pointer(&((Survey *)data)->conflicts, g_ptr_array_unref);
    g_free(data);
}

static void refresh(gpointer data)
{
    static const OqcJob job = {survey_work, survey_done, survey_free, N_("Records Not Read"),
                               .supersedes = TRUE};
    OqcServerPage *self = data;
    const gboolean has_server = oqc_context_get_config(self->context)->sync_server != NULL;
    const gboolean is_qa = oqc_context_is_qa(self->context);

    gtk_widget_set_sensitive(self->address, is_qa);
    gtk_widget_action_set_enabled(data, "server.sync", has_server);
    gtk_widget_action_set_enabled(data, "server.take-all", has_server && is_qa);
    oqc_context_run(self->context, &job, self, g_new0(Survey, 1));
}

/* The status's first line is the title. */
static void status_changed_cb(OqcServerPage *self)
{
    const char *text = oqc_context_get_status(self->context, OQC_STATUS_SYNC);
    g_autofree char *safe = g_markup_escape_text(text != NULL ? text : _("No server is set"), -1);
    g_auto(GStrv) parts = g_strsplit(safe, "\n", 2);
    adw_preferences_row_set_title(ADW_PREFERENCES_ROW(self->state), parts[0]);
    adw_action_row_set_subtitle(self->state, parts[1] != NULL ? parts[1] : "");
}

static void config_changed_cb(OqcServerPage *self)
{
    const char *server = oqc_context_get_config(self->context)->sync_server;
    g_autofree char *shown = oqc_editable_dup_text(self->address);

    /* Setting the text brings back the button that applies it. */
    if (g_strcmp0(server, shown) != 0)
        gtk_editable_set_text(GTK_EDITABLE(self->address), server != NULL ? server : "");
    refresh(self);
}

static void apply_cb(OqcServerPage *self)
{
    g_autoptr(OqcConfig) wanted = oqc_config_copy(oqc_context_get_config(self->context));

    g_free(wanted->sync_server);
    wanted->sync_server = oqc_editable_dup_text(self->address);
    oqc_save_config(self->context, self, wanted, _("Set on the Server page"), NULL);
}

static void sync_now(GtkWidget *widget, const char *action, GVariant *parameter)
{
    OqcServerPage *self = OQC_SERVER_PAGE(widget);

    adw_preferences_row_set_title(ADW_PREFERENCES_ROW(self->state), _("Syncing…"));
    oqc_syncer_sync_now(self->context);
}

static gboolean take_all_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    return oqc_sync_take_all(db, error);
}

static void take_all_done(gpointer self, gpointer data, const GError *error)
{
    refresh(self);
    sync_now(self, NULL, NULL);
}

static void take_all_cb(gpointer self, const char *reason, gpointer data)
{
    static const OqcJob job = {take_all_work, take_all_done, NULL, N_("Nothing Fetched")};

    oqc_context_run(OQC_SERVER_PAGE(self)->context, &job, self, NULL);
}

static void take_all(GtkWidget *widget, const char *action, GVariant *parameter)
{
    const OqcReasonPrompt prompt = {
        _("Fetch the Whole Plant’s Records?"),
        _("Lots, trends and reports will then cover every station. This computer will keep a copy "
          "of every unit from now on, which cannot be undone."),
        _("_Fetch All"), .need = OQC_REASON_NONE};

    oqc_ask_reason(widget, &prompt, take_all_cb, NULL, NULL);
}

GtkWidget *oqc_server_page_new(OqcContext *context)
{
    OqcServerPage *self = g_object_new(oqc_server_page_get_type(), NULL);

    self->context = context;
    g_signal_connect_object(context, "status-changed", G_CALLBACK(status_changed_cb), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(context, "config-changed", G_CALLBACK(config_changed_cb), self,
                            G_CONNECT_SWAPPED);
    status_changed_cb(self);
    config_changed_cb(self);
    oqc_context_watch(context, self, refresh);
    return GTK_WIDGET(self);
}

static void oqc_server_page_class_init(OqcServerPageClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    gtk_widget_class_set_template_from_resource(widget_class, OQC_RESOURCE("qa/server-page.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcServerPage, address);
    gtk_widget_class_bind_template_child(widget_class, OqcServerPage, state);
    gtk_widget_class_bind_template_child(widget_class, OqcServerPage, scope);
    gtk_widget_class_bind_template_child(widget_class, OqcServerPage, take_all);
    gtk_widget_class_bind_template_child(widget_class, OqcServerPage, conflicts_group);
    gtk_widget_class_bind_template_child(widget_class, OqcServerPage, conflicts);
    gtk_widget_class_bind_template_callback(widget_class, apply_cb);
    gtk_widget_class_install_action(widget_class, "server.sync", NULL, sync_now);
    gtk_widget_class_install_action(widget_class, "server.take-all", NULL, take_all);
}

static void oqc_server_page_init(OqcServerPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
