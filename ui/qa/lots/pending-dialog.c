#include "ui/qa/lots/pending-dialog.h"

#include "app/lot/pending.h"
#include "db/records/pending.h"
#include "ui/common/dialogs.h"
#include "ui/qa/lots/import-dialog.h"
#include "ui/widgets/helpers.h"

#include <glib/gi18n.h>

/* An export may hold thousands, and each row is a widget. */
#define MAX_ROWS 100

#define OQC_TYPE_PENDING_DIALOG (oqc_pending_dialog_get_type())
G_DECLARE_FINAL_TYPE(OqcPendingDialog, oqc_pending_dialog, OQC, PENDING_DIALOG, AdwWindow)

struct _OqcPendingDialog {
    AdwWindow parent;
    OqcContext *context;
    GtkStack *stack;
    GtkLabel *result, *rest;
    GtkListBox *list;
};

G_DEFINE_FINAL_TYPE(OqcPendingDialog, oqc_pending_dialog, ADW_TYPE_WINDOW)

typedef struct {
    char *text; /* the lot to withdraw */
    GPtrArray *lots;
} Work;

static void work_free(gpointer data)
{
    g_autofree Work *work = data;

    g_free(work->text);
    g_clear_pointer(&work->lots, g_ptr_array_unref);
}

static void run(OqcPendingDialog *self, const OqcJob *job, const char *text)
{
    Work *work = g_new0(Work, 1);

    work->text = g_strdup(text);
    oqc_context_run(self->context, job, self, work);
}

static GtkWidget *new_row(const OqcPendingLot *lot)
{
    g_autofree char *size = g_strdup_printf(_("Lot size %d"), lot->size);
    g_autofree char *subtitle = g_strjoin(" · ", lot->product, size, lot->customer, NULL);
    g_autofree char *name = g_strdup_printf(_("Withdraw %s"), lot->name);
    AdwActionRow *row = oqc_text_row_new(lot->name, subtitle);
    GtkWidget *button =
        oqc_row_button_new(_("Withdraw"), "pending.withdraw", g_variant_new_string(lot->name));

    oqc_widget_set_name(button, name);
    adw_action_row_add_suffix(row, button);
    return GTK_WIDGET(row);
}

static gboolean list_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    Work *work = data;

    work->lots = oqc_db_list_pending_lots(db, error);
    return work->lots != NULL;
}

static void list_done(gpointer owner, gpointer data, const GError *error)
{
    const OqcPendingDialog *self = owner;
    const GPtrArray *lots = ((const Work *)data)->lots;

    oqc_widget_clear(self->list);
    for (guint i = 0; i < MIN(lots->len, MAX_ROWS); i++)
        gtk_list_box_append(self->list, new_row(lots->pdata[i]));
    oqc_label_show(self->rest, NULL);
    if (lots->len > MAX_ROWS)
        oqc_label_printf(self->rest, _("The first %d of %u are shown."), MAX_ROWS, lots->len);
    gtk_stack_set_visible_child_name(self->stack, lots->len > 0 ? "list" : "none");
}

static void refresh(gpointer self)
{
    static const OqcJob job = {list_work, list_done, work_free, N_("Lots Not Listed"), TRUE};

    run(self, &job, NULL);
}

static void imported_cb(OqcPendingDialog *self, const char *summary)
{
    oqc_label_show(self->result, summary);
}

static void import_from(gpointer widget, const char *path)
{
    OqcPendingDialog *self = widget;

    oqc_label_show(self->result, NULL);
    g_signal_connect_object(oqc_import_dialog_present(self->context, GTK_WINDOW(self), path),
                            "imported", G_CALLBACK(imported_cb), self, G_CONNECT_SWAPPED);
}

static void import_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
    oqc_choose_path(widget, GTK_FILE_CHOOSER_ACTION_OPEN, _("Import Pending Lots"), NULL,
                    import_from);
}

static gboolean withdraw_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    return oqc_pending_withdraw(db, ((const Work *)data)->text, error);
}

static void withdraw_done(gpointer owner, gpointer data, const GError *error)
{
    oqc_label_printf(OQC_PENDING_DIALOG(owner)->result,
                     _("Lot %s was withdrawn. Importing it again brings it back."),
                     ((const Work *)data)->text);
}

static void withdraw_action(GtkWidget *widget, const char *name, GVariant *lot)
{
    static const OqcJob job = {withdraw_work, withdraw_done, work_free, N_("Lot Not Withdrawn")};

    run(OQC_PENDING_DIALOG(widget), &job, g_variant_get_string(lot, NULL));
}

void oqc_pending_dialog_present(OqcContext *context, GtkWidget *widget)
{
    OqcPendingDialog *self =
        g_object_new(OQC_TYPE_PENDING_DIALOG, "transient-for", gtk_widget_get_root(widget), NULL);

    self->context = context;
    oqc_context_watch(context, self, refresh);
    g_signal_connect_object(context, "closing", G_CALLBACK(gtk_window_destroy), self,
                            G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(self));
}

static void oqc_pending_dialog_class_init(OqcPendingDialogClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    gtk_widget_class_install_action(widget_class, "pending.import", NULL, import_action);
    gtk_widget_class_install_action(widget_class, "pending.withdraw", "s", withdraw_action);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("qa/lots/pending-dialog.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcPendingDialog, stack);
    gtk_widget_class_bind_template_child(widget_class, OqcPendingDialog, result);
    gtk_widget_class_bind_template_child(widget_class, OqcPendingDialog, rest);
    gtk_widget_class_bind_template_child(widget_class, OqcPendingDialog, list);
}

static void oqc_pending_dialog_init(OqcPendingDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
