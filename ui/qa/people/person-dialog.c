#include "ui/qa/people/person-dialog.h"

#include "ui/common/dialogs.h"
#include "ui/widgets/helpers.h"

#include <glib/gi18n.h>

#define OQC_TYPE_PERSON_DIALOG (oqc_person_dialog_get_type())
G_DECLARE_FINAL_TYPE(OqcPersonDialog, oqc_person_dialog, OQC, PERSON_DIALOG, AdwWindow)

typedef enum {
    TASK_ADD,
    TASK_CHANGE,
    TASK_OWN_PIN,
} Task;

struct _OqcPersonDialog {
    AdwWindow parent;
    OqcContext *context;
    Task task;

    GtkWidget *account_group, *reason_group, *active_row, *keep_pin_row, *keep_badge_row;
    GtkEditable *name, *pin, *pin_again, *badge, *reason;
    AdwComboRow *role; /* its items are in the order of OqcRole */
    GtkSwitch *active, *keep_pin, *keep_badge;
    GtkLabel *problem;
};

G_DEFINE_FINAL_TYPE(OqcPersonDialog, oqc_person_dialog, ADW_TYPE_WINDOW)

typedef struct {
    Task task;
    OqcAccount account; /* owns its strings */
} Saving;

static void saving_free(gpointer data)
{
    g_autofree Saving *saving = data;

    g_free((char *)saving->account.name);
    g_free((char *)saving->account.pin);
    g_free((char *)saving->account.badge);
    g_free((char *)saving->account.reason);
}

static gboolean save_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    const Saving *saving = data;
    const OqcAccount *account = &saving->account;

    if (saving->task == TASK_OWN_PIN)
        return oqc_db_change_own_pin(db, account->pin != NULL ? account->pin : "", error);
    return saving->task == TASK_ADD ? oqc_db_add_person(db, account, error)
                                    : oqc_db_change_person(db, account, error);
}

static void save_done(gpointer owner, gpointer data, const GError *error)
{
    OqcPersonDialog *self = owner;

    gtk_widget_action_set_enabled(owner, "person.save", TRUE);
    if (error != NULL) {
        oqc_label_show(self->problem, error->message);
        return;
    }
    if (self->task == TASK_OWN_PIN)
        oqc_show_toast(self, _("Your PIN was changed"));
    gtk_window_destroy(owner);
}

/* What was typed; otherwise "" to remove the present one, or NULL to keep it. */
static char *read_secret(GtkEditable *field, GtkSwitch *keep)
{
    char *typed = oqc_editable_dup_text(field);

    return typed != NULL || gtk_switch_get_active(keep) ? typed : g_strdup("");
}

static void save_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
    static const OqcJob job = {save_work, save_done, saving_free};
    OqcPersonDialog *self = OQC_PERSON_DIALOG(widget);

    if (!oqc_pin_fields_agree(self->pin, self->pin_again, self->problem))
        return;
    Saving *saving = g_new(Saving, 1);

    saving->task = self->task;
    saving->account = (OqcAccount){
        .name = oqc_editable_dup_text(self->name),
        .role = adw_combo_row_get_selected(self->role),
        .disabled = !gtk_switch_get_active(self->active),
        .pin = read_secret(self->pin, self->keep_pin),
        .badge = read_secret(self->badge, self->keep_badge),
        .reason = oqc_editable_dup_text(self->reason),
    };
    gtk_widget_action_set_enabled(widget, "person.save", FALSE);
    oqc_context_run(self->context, &job, self, saving);
}

/* Enter goes on to the next field, so that the one a scanner sends saves nothing. */
static void entry_activated_cb(OqcPersonDialog *self, GtkEditable *field)
{
    GtkEditable *next = field == self->name        ? self->pin
                        : field == self->pin       ? self->pin_again
                        : field == self->pin_again ? self->badge
                                                   : self->reason;

    if (field == (self->task == TASK_OWN_PIN ? self->pin_again : self->reason))
        gtk_widget_activate_action(GTK_WIDGET(self), "person.save", NULL);
    else
        gtk_widget_grab_focus(GTK_WIDGET(next));
}

static OqcPersonDialog *create(OqcContext *context, GtkWidget *widget, Task task, const char *title)
{
    OqcPersonDialog *self = g_object_new(OQC_TYPE_PERSON_DIALOG, "title", title, "transient-for",
                                         gtk_widget_get_root(widget), NULL);

    self->context = context;
    self->task = task;
    g_signal_connect_object(context, "closing", G_CALLBACK(gtk_window_destroy), self,
                            G_CONNECT_SWAPPED);
    return self;
}

static void present(OqcPersonDialog *self, gpointer focus)
{
    gtk_window_present(GTK_WINDOW(self));
    gtk_widget_grab_focus(focus);
}

void oqc_person_dialog_present(OqcContext *context, GtkWidget *widget, const OqcPerson *person)
{
    if (person == NULL) {
        OqcPersonDialog *self = create(context, widget, TASK_ADD, _("New Account"));

        present(self, self->name);
        return;
    }
    OqcPersonDialog *self = create(context, widget, TASK_CHANGE, person->name);

    gtk_editable_set_text(self->name, person->name);
    gtk_widget_hide(GTK_WIDGET(self->name));
    adw_combo_row_set_selected(self->role, person->role);
    gtk_switch_set_active(self->active, person->active);
    gtk_widget_show(self->active_row);
    gtk_widget_set_visible(self->keep_pin_row, person->has_pin);
    gtk_widget_set_visible(self->keep_badge_row, person->has_badge);
    adw_preferences_row_set_title(ADW_PREFERENCES_ROW(self->reason), _("Reason"));
    present(self, self->role);
}

void oqc_person_dialog_present_own_pin(OqcContext *context, GtkWidget *widget)
{
    OqcPersonDialog *self = create(context, widget, TASK_OWN_PIN, _("Change My PIN"));

    gtk_widget_hide(self->account_group);
    gtk_widget_hide(self->reason_group);
    gtk_widget_hide(GTK_WIDGET(self->badge));
    present(self, self->pin);
}

static void oqc_person_dialog_class_init(OqcPersonDialogClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    gtk_widget_class_install_action(widget_class, "person.save", NULL, save_action);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("qa/people/person-dialog.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcPersonDialog, account_group);
    gtk_widget_class_bind_template_child(widget_class, OqcPersonDialog, reason_group);
    gtk_widget_class_bind_template_child(widget_class, OqcPersonDialog, active_row);
    gtk_widget_class_bind_template_child(widget_class, OqcPersonDialog, keep_pin_row);
    gtk_widget_class_bind_template_child(widget_class, OqcPersonDialog, keep_badge_row);
    gtk_widget_class_bind_template_child(widget_class, OqcPersonDialog, name);
    gtk_widget_class_bind_template_child(widget_class, OqcPersonDialog, pin);
    gtk_widget_class_bind_template_child(widget_class, OqcPersonDialog, pin_again);
    gtk_widget_class_bind_template_child(widget_class, OqcPersonDialog, badge);
    gtk_widget_class_bind_template_child(widget_class, OqcPersonDialog, reason);
    gtk_widget_class_bind_template_child(widget_class, OqcPersonDialog, role);
    gtk_widget_class_bind_template_child(widget_class, OqcPersonDialog, active);
    gtk_widget_class_bind_template_child(widget_class, OqcPersonDialog, keep_pin);
    gtk_widget_class_bind_template_child(widget_class, OqcPersonDialog, keep_badge);
    gtk_widget_class_bind_template_child(widget_class, OqcPersonDialog, problem);
    gtk_widget_class_bind_template_callback(widget_class, entry_activated_cb);
}

static void oqc_person_dialog_init(OqcPersonDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
