#include "ui/common/dialogs.h"

#include <glib/gi18n.h>

#include "app/text/decode.h"
#include "db/format/record.h"
#include "ui/widgets/keypad.h"

typedef struct {
    GtkWidget *widget; /* weak */
    GtkEditable *entry;
    OqcReasonFunc func;
    gpointer data;
    GDestroyNotify free_data;
} Asking;

typedef struct {
    GtkWidget *widget; /* weak */
    OqcPathFunc func;
} Choosing;

static GtkWindow *main_window(void)
{
    GApplication *application = g_application_get_default();
    GList *windows = gtk_application_get_windows(GTK_APPLICATION(application));

    return windows != NULL ? windows->data : NULL;
}

/* The widget's own window while that is open, and otherwise the main one. */
static GtkWindow *window_of(gpointer widget)
{
    GtkRoot *root = GTK_IS_WIDGET(widget) ? gtk_widget_get_root(widget) : NULL;

    return GTK_IS_WINDOW(root) && gtk_widget_get_visible(GTK_WIDGET(root)) ? GTK_WINDOW(root)
                                                                           : main_window();
}

void oqc_show_toast(gpointer widget, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    if (!gtk_widget_activate_action(widget, "win.toast", "s", text) && main_window() != NULL)
        gtk_widget_activate_action(GTK_WIDGET(main_window()), "win.toast", "s", text);
}

void oqc_show_error(gpointer widget, const char *heading, const GError *error)
{
    g_autofree char *body = g_utf8_make_valid(error->message, -1);
    GtkWidget *dialog = adw_message_dialog_new(window_of(widget), heading, body);

    adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", _("_Close"));
    adw_message_dialog_set_default_response(ADW_MESSAGE_DIALOG(dialog), "close");
    gtk_window_set_destroy_with_parent(GTK_WINDOW(dialog), TRUE);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void reason_changed_cb(GtkEditable *entry, AdwMessageDialog *dialog)
{
    g_autofree char *reason = oqc_text_trim(gtk_editable_get_text(entry));

    adw_message_dialog_set_response_enabled(dialog, "go", *reason != '\0');
}

static void go_cb(AdwMessageDialog *dialog, const char *response, Asking *asking)
{
    g_autofree char *reason =
        oqc_text_trim(asking->entry != NULL ? gtk_editable_get_text(asking->entry) : "");

    if (asking->widget != NULL)
        asking->func(asking->widget, *reason != '\0' ? reason : NULL, asking->data);
}

static void free_asking(gpointer data, GClosure *closure)
{
    g_autofree Asking *asking = data;

    g_clear_weak_pointer(&asking->widget);
    if (asking->free_data != NULL)
        asking->free_data(asking->data);
}

static GtkWidget *new_reason_entry(AdwMessageDialog *dialog, OqcReasonNeed need, const char *field)
{
    const char *usual = need == OQC_REASON_REQUIRED ? _("Reason") : _("Reason (optional)");
    const char *name = field != NULL ? field : usual;
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "placeholder-text", name, "activates-default",
                                    TRUE, "hexpand", TRUE, NULL);

    gtk_accessible_update_property(GTK_ACCESSIBLE(entry), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
    if (need == OQC_REASON_REQUIRED) {
        adw_message_dialog_set_response_enabled(dialog, "go", FALSE);
        g_signal_connect_object(entry, "changed", G_CALLBACK(reason_changed_cb), dialog, 0);
    }
    return entry;
}

static Asking *ask(gpointer widget, const OqcReasonPrompt *prompt, OqcReasonFunc func,
                   gpointer data, GDestroyNotify free_data)
{
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(
        adw_message_dialog_new(window_of(widget), prompt->heading, prompt->body));
    Asking *asking = g_new(Asking, 1);

    *asking = (Asking){.func = func, .data = data, .free_data = free_data};
    g_set_weak_pointer(&asking->widget, widget);
    adw_message_dialog_add_responses(dialog, "close", _("_Cancel"), "go", prompt->verb, NULL);
    adw_message_dialog_set_response_appearance(
        dialog, "go", prompt->destructive ? ADW_RESPONSE_DESTRUCTIVE : ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(
        dialog, prompt->destructive && prompt->need == OQC_REASON_NONE ? "close" : "go");
    if (prompt->extra != NULL || prompt->need != OQC_REASON_NONE) {
        GtkBox *fields = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 12));

        if (prompt->extra != NULL)
            gtk_box_append(fields, prompt->extra);
        if (prompt->need != OQC_REASON_NONE) {
            GtkBox *line = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 4));

            asking->entry = GTK_EDITABLE(new_reason_entry(dialog, prompt->need, prompt->field));
            gtk_box_append(line, GTK_WIDGET(asking->entry));
            gtk_box_append(fields, GTK_WIDGET(line));
            oqc_keypad_attach(asking->entry, OQC_KEYPAD_TEXT);
        }
        adw_message_dialog_set_extra_child(dialog, GTK_WIDGET(fields));
    }
    g_signal_connect_data(dialog, "response::go", G_CALLBACK(go_cb), asking, free_asking, 0);
    gtk_window_set_destroy_with_parent(GTK_WINDOW(dialog), TRUE);
    gtk_window_present(GTK_WINDOW(dialog));
    if (asking->entry != NULL && prompt->extra == NULL)
        gtk_widget_grab_focus(GTK_WIDGET(asking->entry));
    return asking;
}

void oqc_ask_reason(gpointer widget, const OqcReasonPrompt *prompt, OqcReasonFunc func,
                    gpointer data, GDestroyNotify free_data)
{
    ask(widget, prompt, func, data, free_data);
}

void oqc_ask_name(gpointer widget, OqcReasonPrompt prompt, const char *suggestion,
                  OqcReasonFunc func)
{
    prompt.need = OQC_REASON_OPTIONAL;

    GtkEditable *entry = ask(widget, &prompt, func, NULL, NULL)->entry;

    gtk_entry_set_max_length(GTK_ENTRY(entry), OQC_DB_MAX_NAME);
    gtk_editable_set_text(entry, suggestion);
    gtk_editable_select_region(entry, 0, -1);
}

void oqc_ask_to_discard(gpointer widget, const char *body, OqcReasonFunc func, gpointer data)
{
    const OqcReasonPrompt prompt = {_("Discard the Changes?"), body, _("_Discard"),
                                    .destructive = TRUE, .need = OQC_REASON_NONE};

    ask(widget, &prompt, func, data, NULL);
}

void oqc_ask_to_confirm(gpointer widget, const GError *question, OqcReasonFunc func, gpointer data,
                        GDestroyNotify free_data)
{
    const OqcReasonPrompt prompt = {_("Is That Right?"), question->message, _("_Go Ahead Anyway"),
                                    .destructive = TRUE, .need = OQC_REASON_NONE};

    oqc_ask_reason(widget, &prompt, func, data, free_data);
}

static void chosen_cb(GtkFileChooserNative *chooser, int response, gpointer data)
{
    g_autofree Choosing *choosing = data;

    if (response == GTK_RESPONSE_ACCEPT && choosing->widget != NULL) {
        g_autoptr(GFile) file = gtk_file_chooser_get_file(GTK_FILE_CHOOSER(chooser));
        const char *path = file != NULL ? g_file_peek_path(file) : NULL;

        if (path != NULL)
            choosing->func(choosing->widget, path);
        else
            oqc_show_toast(choosing->widget, _("Choose a local or mounted folder"));
    }
    g_clear_weak_pointer(&choosing->widget);
    g_object_unref(chooser);
}

void oqc_choose_path(gpointer widget, GtkFileChooserAction action, const char *title,
                     const char *suggestion, OqcPathFunc func)
{
    const char *verb = action == GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER ? _("_Select") : NULL;
    GtkFileChooserNative *chooser =
        gtk_file_chooser_native_new(title, window_of(widget), action, verb, NULL);
    Choosing *choosing = g_new0(Choosing, 1);

    choosing->func = func;
    g_set_weak_pointer(&choosing->widget, widget);
    if (suggestion != NULL && action == GTK_FILE_CHOOSER_ACTION_SAVE) {
        gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(chooser), suggestion);
    } else if (suggestion != NULL) {
        g_autoptr(GFile) folder = g_file_new_for_path(suggestion);

        gtk_file_chooser_set_current_folder(GTK_FILE_CHOOSER(chooser), folder, NULL);
    }
    g_signal_connect(chooser, "response", G_CALLBACK(chosen_cb), choosing);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}
