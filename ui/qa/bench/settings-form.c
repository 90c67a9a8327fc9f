#include "ui/qa/bench/settings-form.h"

#include <glib/gi18n.h>

#include "ui/common/dialogs.h"
#include "ui/qa/bench/settings-fields.h"
#include "ui/qa/common/save-config.h"
#include "ui/widgets/helpers.h"

typedef struct {
    const OqcField *field;
    GtkWidget *widget; /* an entry row, or a combo row over `choices` */
    GArray *choices;
    AdwExpanderRow *fold;
} Row;

struct _OqcSettingsForm {
    GtkBox parent;
    OqcContext *context;
    GArray *rows;
    gboolean filling;

    AdwPreferencesPage *page;
    GtkLabel *problem;
    GtkWidget *real_bench;
};

G_DEFINE_FINAL_TYPE(OqcSettingsForm, oqc_settings_form, GTK_TYPE_BOX)

static char *read_row(const Row *row)
{
    if (row->choices == NULL)
        return oqc_editable_dup_text(row->widget);
    const guint chosen = adw_combo_row_get_selected(ADW_COMBO_ROW(row->widget));
    return g_strdup(g_array_index(row->choices, OqcFieldChoice, chosen).value);
}

static void fill_row(const Row *row, const char *value)
{
    if (row->choices == NULL)
        gtk_editable_set_text(GTK_EDITABLE(row->widget), value != NULL ? value : "");
    for (guint i = 0; row->choices != NULL && i < row->choices->len; i++) {
        if (g_strcmp0(g_array_index(row->choices, OqcFieldChoice, i).value, value) == 0)
            adw_combo_row_set_selected(ADW_COMBO_ROW(row->widget), i);
    }
}

static void set_edited(OqcSettingsForm *self, gboolean edited)
{
    oqc_context_set_unsaved(self->context, _("Bench"), edited);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "settings.save", edited);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "settings.revert", edited);
    oqc_label_show(self->problem, NULL);
    for (guint i = 0; i < self->rows->len; i++)
        gtk_widget_remove_css_class(g_array_index(self->rows, Row, i).widget, "error");
}

static void edited_cb(OqcSettingsForm *self)
{
    if (!self->filling)
        set_edited(self, TRUE);
}

static void fill(OqcSettingsForm *self)
{
    self->filling = TRUE;
    for (guint i = 0; i < self->rows->len; i++) {
        const Row *row = &g_array_index(self->rows, Row, i);
        g_autofree char *value = oqc_config_format_value(oqc_context_get_config(self->context),
                                                         row->field->group, row->field->key);

        fill_row(row, value);
    }
    self->filling = FALSE;
    set_edited(self, FALSE);
}

static void refresh(gpointer data)
{
    OqcSettingsForm *self = data;

    for (guint i = 0; i < self->rows->len; i++)
        gtk_widget_set_sensitive(g_array_index(self->rows, Row, i).widget,
                                 oqc_context_is_qa(self->context));
    if (!oqc_context_is_qa(self->context))
        fill(self);
}

static void point_at(OqcSettingsForm *self, const Row *row, const GError *error)
{
    if (row == NULL) {
        oqc_label_show(self->problem, error->message);
        return;
    }
    oqc_label_printf(self->problem, "%s: %s", _(row->field->title), error->message);
    if (row->fold != NULL)
        adw_expander_row_set_expanded(row->fold, TRUE);
    gtk_widget_add_css_class(row->widget, "error");
    gtk_widget_grab_focus(row->widget);
}

OqcConfig *oqc_settings_form_read(OqcSettingsForm *self)
{
    const guint count = self->rows->len;
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    g_autofree OqcConfigValue *values = g_new(OqcConfigValue, count);
    g_autoptr(GError) error = NULL;
    guint culprit = count;

    for (guint i = 0; i < count; i++) {
        const Row *row = &g_array_index(self->rows, Row, i);

        g_ptr_array_add(texts, read_row(row));
        values[i] = (OqcConfigValue){row->field->group, row->field->key, texts->pdata[i]};
    }
    OqcConfig *config = oqc_config_with_values(oqc_context_get_config(self->context), values, count,
                                               &culprit, &error);
    if (config == NULL)
        point_at(self, culprit < count ? &g_array_index(self->rows, Row, culprit) : NULL, error);
    return config;
}

static void saved_cb(gpointer self)
{
    oqc_show_toast(self, _("Settings saved"));
}

static void reason_given(gpointer self, const char *reason, gpointer wanted)
{
    oqc_save_config(OQC_SETTINGS_FORM(self)->context, self, wanted, reason, saved_cb);
}

static void save_cb(GtkWidget *widget, const char *action, GVariant *parameter)
{
    OqcSettingsForm *self = OQC_SETTINGS_FORM(widget);
    g_autoptr(OqcConfig) wanted = oqc_settings_form_read(self);
    const OqcReasonPrompt prompt = {_("Save the Settings?"),
                                    _("Each change goes into the audit trail."), _("_Save")};

    if (wanted != NULL && oqc_config_equal(wanted, oqc_context_get_config(self->context)))
        fill(self);
    else if (wanted != NULL)
        oqc_ask_reason(self, &prompt, reason_given, g_steal_pointer(&wanted),
                       (GDestroyNotify)oqc_config_free);
}

static void revert_cb(GtkWidget *self, const char *action, GVariant *parameter)
{
    fill(OQC_SETTINGS_FORM(self));
}

static void take_text(gpointer row, const char *text)
{
    gtk_editable_set_text(row, text);
}

static void suggestion_cb(GtkWidget *button, GtkWidget *row)
{
    take_text(row, gtk_widget_get_name(button));
    gtk_popover_popdown(GTK_POPOVER(gtk_widget_get_ancestor(button, GTK_TYPE_POPOVER)));
}

/* Listed when the menu opens, since devices come and go. */
static void suggest(GtkMenuButton *menu, gpointer kind)
{
    g_autoptr(GArray) choices = oqc_field_list_choices(GPOINTER_TO_INT(kind));
    GtkWidget *row = gtk_widget_get_ancestor(GTK_WIDGET(menu), ADW_TYPE_ENTRY_ROW);
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));

    for (guint i = 0; i < choices->len; i++) {
        const OqcFieldChoice *choice = &g_array_index(choices, OqcFieldChoice, i);
        GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "label", choice->title, "name",
                                         choice->value, "has-frame", FALSE, NULL);

        g_signal_connect(button, "clicked", G_CALLBACK(suggestion_cb), row);
        gtk_box_append(box, button);
    }
    if (choices->len == 0)
        gtk_box_append(box, gtk_label_new(_("None was found")));
    gtk_menu_button_set_popover(menu, g_object_new(GTK_TYPE_POPOVER, "child", box, NULL));
}

static void browse_cb(GtkWidget *row)
{
    oqc_choose_path(row, GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER,
                    adw_preferences_row_get_title(ADW_PREFERENCES_ROW(row)), NULL, take_text);
}

static GtkWidget *new_entry_row(OqcSettingsForm *self, const OqcField *field)
{
    GtkWidget *row = g_object_new(ADW_TYPE_ENTRY_ROW, "title", _(field->title), NULL);
    g_autofree char *name = g_strdup_printf(_("Choose: %s"), _(field->title));

    g_signal_connect_swapped(row, "changed", G_CALLBACK(edited_cb), self);
    if (field->kind == OQC_FIELD_TEXT)
        return row;

    const gboolean folder = field->kind == OQC_FIELD_FOLDER;
    GtkWidget *button = g_object_new(folder ? GTK_TYPE_BUTTON : GTK_TYPE_MENU_BUTTON, "icon-name",
                                     folder ? "folder-open-symbolic" : "pan-down-symbolic",
                                     "has-frame", FALSE, "valign", GTK_ALIGN_CENTER, NULL);
    if (folder)
        g_signal_connect_swapped(button, "clicked", G_CALLBACK(browse_cb), row);
    else
        gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(button), suggest,
                                              GINT_TO_POINTER(field->kind), NULL);
    oqc_widget_set_name(button, name);
    adw_entry_row_add_suffix(ADW_ENTRY_ROW(row), button);
    return row;
}

static Row new_row(OqcSettingsForm *self, const OqcField *field, AdwExpanderRow *fold)
{
    if (field->kind < OQC_FIELD_METER)
        return (Row){field, new_entry_row(self, field), NULL, fold};

    GArray *choices = oqc_field_list_choices(field->kind);
    g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);
    for (guint i = 0; i < choices->len; i++)
        gtk_string_list_append(titles, g_array_index(choices, OqcFieldChoice, i).title);

    GtkWidget *row =
        g_object_new(ADW_TYPE_COMBO_ROW, "title", _(field->title), "model", titles, NULL);
    g_signal_connect_swapped(row, "notify::selected", G_CALLBACK(edited_cb), self);
    return (Row){field, row, choices, fold};
}

static gboolean is_offered(OqcContext *context, OqcFieldScope scope)
{
    if (scope == OQC_FIELD_STATION)
        return !oqc_config_is_guarded(oqc_context_get_db(context), oqc_context_get_config(context));
    return scope == OQC_FIELD_ANYWHERE ||
           (scope == OQC_FIELD_VIRTUAL) == oqc_context_is_simulated(context);
}

void oqc_settings_form_set_up(OqcSettingsForm *self, OqcContext *context)
{
    AdwPreferencesGroup *section = NULL;
    AdwExpanderRow *fold = NULL;

    self->context = context;
    gtk_widget_set_visible(self->real_bench, oqc_context_is_simulated(context));
    for (const OqcField *field = oqc_form_fields; field->key != NULL; field++) {
        if (!is_offered(context, field->scope))
            continue;
        if (field->heading != NULL) {
            section = g_object_new(ADW_TYPE_PREFERENCES_GROUP, "title", _(field->heading),
                                   "description", _(field->hint), NULL);
            adw_preferences_page_add(self->page, section);
            fold = NULL;
        }
        if (field->fold != NULL) {
            fold = g_object_new(ADW_TYPE_EXPANDER_ROW, "title", _(field->fold), NULL);
            adw_preferences_group_add(section, GTK_WIDGET(fold));
        }

        const Row row = new_row(self, field, fold);
        g_array_append_val(self->rows, row);
        if (fold != NULL)
            adw_expander_row_add_row(fold, row.widget);
        else
            adw_preferences_group_add(section, row.widget);
    }
    fill(self);
    g_signal_connect_object(context, "config-changed", G_CALLBACK(fill), self, G_CONNECT_SWAPPED);
    oqc_context_watch(context, self, refresh);
}

static void clear_row(gpointer row)
{
    g_clear_pointer(&((Row *)row)->choices, g_array_unref);
}

static void oqc_settings_form_dispose(GObject *object)
{
    OQC_SETTINGS_FORM(object)->filling = TRUE;
    G_OBJECT_CLASS(oqc_settings_form_parent_class)->dispose(object);
}

static void oqc_settings_form_finalize(GObject *object)
{
    g_array_unref(OQC_SETTINGS_FORM(object)->rows);
    G_OBJECT_CLASS(oqc_settings_form_parent_class)->finalize(object);
}

static void oqc_settings_form_class_init(OqcSettingsFormClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = oqc_settings_form_dispose;
    G_OBJECT_CLASS(klass)->finalize = oqc_settings_form_finalize;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("qa/bench/settings-form.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcSettingsForm, page);
    gtk_widget_class_bind_template_child(widget_class, OqcSettingsForm, problem);
    gtk_widget_class_bind_template_child(widget_class, OqcSettingsForm, real_bench);
    gtk_widget_class_install_action(widget_class, "settings.save", NULL, save_cb);
    gtk_widget_class_install_action(widget_class, "settings.revert", NULL, revert_cb);
}

static void oqc_settings_form_init(OqcSettingsForm *self)
{
    self->rows = g_array_new(FALSE, FALSE, sizeof(Row));
    g_array_set_clear_func(self->rows, clear_row);
    gtk_widget_init_template(GTK_WIDGET(self));
}
