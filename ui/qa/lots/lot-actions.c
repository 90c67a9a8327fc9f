#include "ui/qa/lots/lot-actions.h"

#include "app/lot/actions.h"
#include "app/lot/export.h"
#include "reports/common/labels.h"
#include "reports/lot/wording.h"
#include "ui/common/dialogs.h"
#include "ui/qa/lots/correct-dialog.h"
#include "ui/widgets/helpers.h"

#include <glib/gi18n.h>

typedef gboolean (*ChangeFunc)(OqcDb *db, const char *lot_id, const char *text, GError **error);

/* Shared by a dialog and the job that follows it. */
typedef struct {
    OqcContext *context;
    const OqcJob *job;
    const char *success;
    ChangeFunc func;
    char id[OQC_ID_SIZE]; /* of the lot or the attempt */
    char *text;           /* the reason, or the folder */
    OqcDisposition disposition;
    char *reference;
    GtkDropDown *disposition_field;
    GtkEditable *reference_field;
} Change;

static Change *change_new(OqcContext *context, const OqcJob *job, const char *id,
                          const char *success)
{
    Change *change = g_rc_box_new0(Change);

    *change = (Change){.context = context, .job = job, .success = success};
    g_strlcpy(change->id, id, OQC_ID_SIZE);
    return change;
}

static void change_clear(gpointer data)
{
    Change *change = data;

    g_free(change->text);
    g_free(change->reference);
}

static void change_unref(gpointer change)
{
    g_rc_box_release_full(change, change_clear);
}

static void change_done(gpointer widget, gpointer data, const GError *error)
{
    oqc_show_toast(widget, "%s", ((const Change *)data)->success);
}

static void answered(gpointer widget, const char *reason, gpointer data)
{
    Change *change = data;

    change->text = g_strdup(reason);
    if (change->disposition_field != NULL) {
        change->disposition = gtk_drop_down_get_selected(change->disposition_field);
        if (change->disposition == OQC_DISPOSITION_CONCESSION)
            change->reference = oqc_editable_dup_text(change->reference_field);
    }
    oqc_context_run(change->context, change->job, widget, g_rc_box_acquire(change));
}

/* If the rules refuse it, shows their reason and returns FALSE. */
static gboolean is_allowed(OqcContext *context, gpointer widget, const char *lot_id,
                           OqcLotAction action)
{
    g_autoptr(GError) error = NULL;

    if (oqc_lot_check_action(oqc_context_get_db(context), lot_id, action, &error))
        return TRUE;
    oqc_show_error(widget, _("Lot Not Changed"), error);
    return FALSE;
}

static gboolean dispose_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    const Change *change = data;

    return oqc_lot_dispose(db, change->id, change->disposition, change->reference, change->text,
                           error);
}

static void disposition_changed_cb(GtkDropDown *choice, GParamSpec *property, GtkWidget *reference)
{
    gtk_widget_set_sensitive(reference,
                             gtk_drop_down_get_selected(choice) == OQC_DISPOSITION_CONCESSION);
}

static GtkWidget *new_disposition_fields(Change *change)
{
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 12));
    GListModel *choices = oqc_label_list_new(OQC_LABEL_DISPOSITION, oqc_disposition_names);
    const char *name = _("Number of the concession");

    change->disposition_field = GTK_DROP_DOWN(gtk_drop_down_new(choices, NULL));
    change->reference_field =
        g_object_new(GTK_TYPE_ENTRY, "placeholder-text", name, "sensitive", FALSE, NULL);
    oqc_widget_set_name(change->disposition_field, _("Disposition"));
    oqc_widget_set_name(change->reference_field, name);
    g_signal_connect_object(change->disposition_field, "notify::selected",
                            G_CALLBACK(disposition_changed_cb), change->reference_field, 0);
    gtk_box_append(box, GTK_WIDGET(change->disposition_field));
    gtk_box_append(box, GTK_WIDGET(change->reference_field));
    return GTK_WIDGET(box);
}

static void ask_disposition(OqcContext *context, gpointer widget, const OqcLot *lot)
{
    static const OqcJob job = {dispose_work, change_done, change_unref,
                               N_("Disposition Not Recorded")};
    Change *change = change_new(context, &job, lot->record.id, _("Disposition recorded"));
    g_autofree char *body = g_strdup_printf(_("What is to be done with lot %s?"), lot->name);
    const OqcReasonPrompt prompt = {_("Disposition"), body, _("_Record"),
                                    .extra = new_disposition_fields(change)};

    oqc_ask_reason(widget, &prompt, answered, change, change_unref);
}

/* Not yet translated. */
static const struct {
    ChangeFunc func;
    const char *success;
    OqcReasonPrompt prompt;
} questions[] = {
    [OQC_ACTION_SUSPEND] = {oqc_lot_suspend,
                            N_("Lot suspended"),
                            {N_("Suspend the Lot?"),
                             N_("Its results are kept, and anyone can resume it."), N_("_Suspend"),
                             .need = OQC_REASON_OPTIONAL}},
    [OQC_ACTION_NOTE] = {oqc_lot_add_note,
                         N_("Note added"),
                         {N_("Add a Note"), N_("It goes into the lot’s report."), N_("_Add"),
                          .field = N_("Note")}},
    [OQC_ACTION_CANCEL] =
        {oqc_lot_cancel,
         N_("Lot cancelled"),
         {N_("Cancel the Lot?"),
          N_("It can never be resumed. If no unit was judged, its name is free again."),
          N_("Cancel _Lot"), TRUE}},
    [OQC_ACTION_STOP] = {oqc_lot_stop,
                         N_("Lot rejected"),
                         {N_("Reject the Lot Now?"),
                          N_("The rest of the sample will not be inspected."), N_("_Reject"),
                          TRUE}},
    [OQC_ACTION_HOLD] = {oqc_lot_hold,
                         N_("Lot held"),
                         {N_("Hold the Lot?"),
                          N_("Nothing of it may ship, and its certificate is superseded."),
                          N_("_Hold"), TRUE}},
    [OQC_ACTION_RELEASE] = {oqc_lot_release,
                            N_("Lot released"),
                            {N_("Release the Lot?"),
                             N_("It may ship without the units that were pulled. Its certificate "
                                "shows the doubts and your reason."),
                             N_("_Release")}},
    [OQC_ACTION_REJECT] = {oqc_lot_reject,
                           N_("Lot rejected"),
                           {N_("Reject the Lot?"),
                            N_("It counts as a rejection for switching, and needs a disposition."),
                            N_("_Reject"), TRUE}},
};

static gboolean change_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    const Change *change = data;

    return change->func(db, change->id, change->text, error);
}

void oqc_lot_ask(OqcContext *context, gpointer widget, const OqcLot *lot, OqcLotAction action)
{
    static const OqcJob job = {change_work, change_done, change_unref, N_("Lot Not Changed")};

    if (!is_allowed(context, widget, lot->record.id, action))
        return;
    if (action == OQC_ACTION_CORRECT) {
        oqc_lot_ask_correction(context, widget, lot);
        return;
    }
    if (action == OQC_ACTION_DISPOSE) {
        ask_disposition(context, widget, lot);
        return;
    }

    OqcReasonPrompt prompt = questions[action].prompt;
    Change *change = change_new(context, &job, lot->record.id, _(questions[action].success));
    g_autofree char *name = g_strdup_printf(_("Lot %s"), lot->name);
    g_autofree char *body = g_strjoin("\n\n", name, _(prompt.body), NULL);

    change->func = questions[action].func;
    prompt.heading = _(prompt.heading);
    prompt.body = body;
    prompt.verb = _(prompt.verb);
    prompt.field = prompt.field != NULL ? _(prompt.field) : NULL;
    oqc_ask_reason(widget, &prompt, answered, change, change_unref);
}

static gboolean void_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    const Change *change = data;

    return oqc_lot_void(db, change->id, change->text, error);
}

void oqc_lot_ask_void(OqcContext *context, gpointer widget, const OqcAttempt *attempt)
{
    static const OqcJob job = {void_work, change_done, change_unref, N_("Result Not Voided")};
    g_autofree char *unit = oqc_wording_unit(attempt);
    g_autofree char *body =
        g_strjoin("\n\n", unit,
                  _("The result stays in the report, but no longer counts. The unit must be "
                    "inspected again, so a decided lot is reopened."),
                  NULL);
    const OqcReasonPrompt prompt = {_("Void the Result?"), body, _("_Void"), TRUE};

    if (!is_allowed(context, widget, attempt->lot, OQC_ACTION_VOID))
        return;
    oqc_ask_reason(widget, &prompt, answered,
                   change_new(context, &job, attempt->record.id, _("Result voided")), change_unref);
}

static gboolean export_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    const Change *change = data;
    g_auto(GStrv) paths = oqc_export_lot(db, change->id, OQC_REPORT_ALL, change->text, error);

    return paths != NULL;
}

void oqc_lot_export_to(OqcContext *context, gpointer widget, const char *lot_id, const char *folder)
{
    static const OqcJob job = {export_work, change_done, change_unref, N_("Report Not Written")};
    Change *change = change_new(context, &job, lot_id, _("Certificate, CSV and JSON written"));

    change->text = g_strdup(folder);
    oqc_context_run(context, &job, widget, change);
}
