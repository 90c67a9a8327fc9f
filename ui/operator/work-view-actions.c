/* What can be done to the lot between its units. */
#include <glib/gi18n.h>

#include "app/bench/gaps.h"
#include "app/bench/readiness.h"
#include "app/lot/actions.h"
#include "app/lot/export.h"
#include "app/lot/mistake.h"
#include "app/sequence/plan.h"
#include "app/virtual/demo/demo.h"
#include "reports/lot/wording.h"
#include "ui/common/dialogs.h"
#include "ui/operator/work-view-private.h"
#include "ui/qa/lots/lot-actions.h"
#include "ui/widgets/helpers.h"

#define WAIVER_SPAN G_TIME_SPAN_DAY

typedef struct {
    OqcSample *sample;
    char *text; /* a reason or a folder */
    OqcConfig *config;
    GStrv picks, gaps;
    OqcAttempt *pass;
} Request;

static void free_request(gpointer data)
{
    g_autofree Request *request = data;

    oqc_sample_unref(request->sample);
    oqc_config_free(request->config);
    g_free(request->text);
    g_strfreev(request->picks);
    g_clear_pointer(&request->pass, oqc_record_free);
    g_strfreev(request->gaps);
}

static void run(OqcWorkView *self, const OqcJob *job, const char *text)
{
    Request *request = g_new(Request, 1);

    *request = (Request){
        .sample = oqc_sample_ref(self->sample),
        .text = g_strdup(text),
        .pass = oqc_record_copy(self->last_pass),
        .gaps = g_strdupv(self->gaps),
        .config = oqc_config_copy(oqc_context_get_config(self->context)),
    };
    oqc_context_run(self->context, job, self, request);
}

static const struct {
    const char *name;
    OqcLotAction action;
} changes[] = {
    {"lot.suspend", OQC_ACTION_SUSPEND}, {"lot.note", OQC_ACTION_NOTE},
    {"lot.cancel", OQC_ACTION_CANCEL},   {"lot.correct", OQC_ACTION_CORRECT},
    {"lot.stop", OQC_ACTION_STOP},
};

static void change_cb(GtkWidget *widget, const char *name, GVariant *parameter)
{
    OqcWorkView *self = OQC_WORK_VIEW(widget);

    for (size_t i = 0; i < G_N_ELEMENTS(changes); i++)
        if (g_str_equal(changes[i].name, name))
            oqc_lot_ask(self->context, self, oqc_sample_get_lot(self->sample), changes[i].action);
}

static gboolean resume_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    return oqc_lot_resume(db, oqc_sample_get_lot(((Request *)data)->sample)->record.id, error);
}

static void resume_cb(GtkWidget *self, const char *action, GVariant *parameter)
{
    static const OqcJob job = {resume_work, NULL, free_request, N_("Lot Not Changed")};

    oqc_controls_pause(OQC_WORK_VIEW(self)->controls);
    run(OQC_WORK_VIEW(self), &job, NULL);
}

static gboolean own_up_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    const Request *request = data;

    return oqc_lot_own_up(db, request->sample, request->pass, NULL, NULL, error);
}

static void own_up_done(gpointer owner, gpointer data, const GError *error)
{
    OqcWorkView *self = owner;
    g_autofree char *unit = oqc_wording_unit(((const Request *)data)->pass);

    g_clear_pointer(&self->last_pass, oqc_record_free);
    self->owning_up = FALSE;
    oqc_verdict_card_show(self->unit_card, OQC_OUTCOME_STATION_ERROR, unit, _("Doubt"),
                          _("Set it aside for QA. It does not go back into the lot."));
    oqc_work_view_update(self);
}

void oqc_work_view_own_up(OqcWorkView *self)
{
    static const OqcJob job = {own_up_work, own_up_done, free_request, N_("Lot Not Changed")};

    oqc_controls_hold(self->controls);
    run(self, &job, NULL);
}

static void leave_cb(GtkWidget *self, const char *action, GVariant *parameter)
{
    g_signal_emit_by_name(self, "left");
}

static void station_check_cb(GtkWidget *widget, const char *action, GVariant *parameter)
{
    OqcWorkView *self = OQC_WORK_VIEW(widget);

    self->reference = OQC_PURPOSE_KNOWN_GOOD;
    oqc_work_view_update(self);
}

static gboolean waive_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    const Request *request = data;

    return oqc_calibration_waive(db, request->config, g_get_real_time() + WAIVER_SPAN,
                                 request->text, error);
}

static void waive_done(gpointer self, gpointer data, const GError *error)
{
    oqc_work_view_check(self);
}

static void waiver_given(gpointer self, const char *reason, gpointer data)
{
    static const OqcJob job = {waive_work, waive_done, free_request, N_("Calibration Not Waived")};

    run(self, &job, reason);
}

static void waive_cb(GtkWidget *self, const char *action, GVariant *parameter)
{
    const OqcReasonPrompt prompt = {
        .heading = _("Use the Overdue Meter for 24 Hours?"),
        .body = _("The reports will say that its calibration was overdue."),
        .verb = _("_Waive"),
    };

    oqc_ask_reason(self, &prompt, waiver_given, NULL, NULL);
}

static gboolean gaps_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    const Request *request = data;

    return request->gaps == NULL ||
           oqc_gaps_accept(db, oqc_sample_get_product(request->sample)->name,
                           (const char *const *)request->gaps, request->text, error);
}

static void gaps_accepted(gpointer self, const char *reason, gpointer data)
{
    static const OqcJob job = {gaps_work, waive_done, free_request, N_("Gaps Not Accepted")};

    run(self, &job, reason);
}

static void gaps_cb(GtkWidget *widget, const char *action, GVariant *parameter)
{
    OqcWorkView *self = OQC_WORK_VIEW(widget);

    if (self->gaps == NULL)
        return;

    g_autofree char *list = oqc_gaps_describe((const char *const *)self->gaps);
    g_autofree char *body = g_strdup_printf(
        /* Translators: a product, and a list of steps. */
        _("Every lot of %s may then pass without these: %s. Its certificates will name them, you "
          "and your reason."),
        oqc_sample_get_product(self->sample)->name, list);
    oqc_ask_reason(self, &(OqcReasonPrompt){_("Accept This Bench’s Gaps?"), body, _("_Accept")},
                   gaps_accepted, NULL, NULL);
}

static gboolean export_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    const Request *request = data;
    g_auto(GStrv) paths = oqc_export_lot(db, oqc_sample_get_lot(request->sample)->record.id,
                                         OQC_REPORT_ALL, request->text, error);

    return paths != NULL;
}

static void export_done(gpointer owner, gpointer data, const GError *error)
{
    OqcWorkView *self = owner;

    g_free(self->exported_to);
    self->exported_to = g_steal_pointer(&((Request *)data)->text);
    if (self->stage != OQC_STAGE_ENDED)
        oqc_show_toast(self, _("Report exported"));
    oqc_work_view_update(self);
}

static void export_to(gpointer self, const char *folder)
{
    static const OqcJob job = {export_work, export_done, free_request, N_("Report Not Exported")};

    run(self, &job, folder);
}

/* One press and no dialog, so the folder is one of this computer's. */
static void export_cb(GtkWidget *self, const char *action, GVariant *parameter)
{
    const char *documents = g_get_user_special_dir(G_USER_DIRECTORY_DOCUMENTS);
    g_autofree char *folder = g_build_filename(
        documents != NULL ? documents : g_get_user_data_dir(), "oqc-station",
        oqc_context_is_simulated(OQC_WORK_VIEW(self)->context) ? "simulated-reports" : "reports",
        NULL);

    export_to(self, folder);
}

static void export_to_cb(GtkWidget *self, const char *action, GVariant *parameter)
{
    oqc_choose_path(self, GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, _("Export the Report"),
                    OQC_WORK_VIEW(self)->exported_to, export_to);
}

static void open_folder_cb(GtkWidget *self, const char *action, GVariant *parameter)
{
    g_autoptr(GFile) folder = g_file_new_for_path(OQC_WORK_VIEW(self)->exported_to);
    g_autofree char *uri = g_file_get_uri(folder);

    gtk_show_uri(GTK_WINDOW(gtk_widget_get_root(self)), uri, GDK_CURRENT_TIME);
}

static gboolean picks_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    Request *request = data;
    g_autoptr(GArray) picks =
        oqc_sample_list_picks(request->sample, db, OQC_ORDER_WALKING, TRUE, error);

    if (picks == NULL)
        return FALSE;
    request->picks = g_new0(char *, picks->len + 1);
    for (guint i = 0; i < picks->len; i++)
        request->picks[i] = oqc_pick_describe(&g_array_index(picks, OqcPick, i));
    return TRUE;
}

static void picks_done(gpointer owner, gpointer data, const GError *error)
{
    OqcWorkView *self = owner;

    gtk_string_list_splice(self->picks, 0, g_list_model_get_n_items(G_LIST_MODEL(self->picks)),
                           (const char *const *)((Request *)data)->picks);
}

void oqc_work_view_list_picks(OqcWorkView *self)
{
    static const OqcJob job = {picks_work, picks_done, free_request, N_("No Pick List")};

    run(self, &job, NULL);
}

static void pick_list_cb(GtkWidget *self, const char *action, GVariant *parameter)
{
    gtk_menu_button_popup(OQC_WORK_VIEW(self)->pick_list);
}

static gboolean finish_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    return oqc_demo_finish(db, ((Request *)data)->sample, cancellable, error);
}

static void finish_done(gpointer owner, gpointer data, const GError *error)
{
    OqcWorkView *self = owner;

    self->finishing = FALSE;
    if (error != NULL)
        oqc_show_error(self, _("Lot Not Finished"), error);
    oqc_work_view_update(self);
}

static const OqcJob finish_job = {finish_work, finish_done, free_request};

static void simulate_cb(GtkWidget *widget, const char *action, GVariant *parameter)
{
    OqcWorkView *self = OQC_WORK_VIEW(widget);

    self->finishing = g_str_equal(action, "lot.simulate");
    if (self->finishing)
        run(self, &finish_job, NULL);
    else
        oqc_context_cancel(self->context, &finish_job, self);
    gtk_widget_hide(GTK_WIDGET(self->unit_card));
    oqc_readings_clear(self->readings);
    oqc_work_view_update(self);
}

void oqc_work_view_enable_actions(OqcWorkView *self)
{
    const gboolean idle = self->stage != OQC_STAGE_UNIT && !self->finishing;
    const gboolean undecided = idle && self->stage != OQC_STAGE_ENDED;
    const gboolean ready = self->stage == OQC_STAGE_NEXT || self->stage == OQC_STAGE_AGAIN;
    const struct {
        const char *action;
        gboolean enabled;
    } actions[] = {
        {"lot.leave", idle},
        {"lot.export-to", idle},
        {"lot.station-check", ready},
        {"lot.simulate", ready && oqc_context_is_simulated(self->context)},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(actions); i++)
        gtk_widget_action_set_enabled(GTK_WIDGET(self), actions[i].action, actions[i].enabled);
    for (size_t i = 0; i < G_N_ELEMENTS(changes); i++)
        gtk_widget_action_set_enabled(
            GTK_WIDGET(self), changes[i].name,
            idle && oqc_lot_rules_offer(&self->progress.facts, changes[i].action));
    gtk_widget_set_sensitive(self->menu, idle);
    gtk_widget_set_sensitive(GTK_WIDGET(self->pick_list), undecided);
}

void oqc_work_view_install_actions(GtkWidgetClass *widget_class)
{
    static const struct {
        const char *name;
        GtkWidgetActionActivateFunc activate;
    } actions[] = {
        {"lot.resume", resume_cb},
        {"lot.leave", leave_cb},
        {"lot.station-check", station_check_cb},
        {"lot.waive-calibration", waive_cb},
        {"lot.accept-gaps", gaps_cb},
        {"lot.export", export_cb},
        {"lot.export-to", export_to_cb},
        {"lot.open-folder", open_folder_cb},
        {"lot.pick-list", pick_list_cb},
        {"lot.simulate", simulate_cb},
        {"lot.stop-simulation", simulate_cb},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(actions); i++)
        gtk_widget_class_install_action(widget_class, actions[i].name, NULL, actions[i].activate);
    for (size_t i = 0; i < G_N_ELEMENTS(changes); i++)
        gtk_widget_class_install_action(widget_class, changes[i].name, NULL, change_cb);
}
