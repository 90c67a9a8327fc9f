#include "ui/qa/plans/scheme-editor.h"

#include <glib/gi18n.h>

#include "app/sampling/scheme-edit.h"
#include "reports/common/labels.h"
#include "ui/common/context.h"
#include "ui/common/dialogs.h"
#include "ui/widgets/helpers.h"

/* A class's list of plans has these, and then the AQLs. */
enum {
    PLAN_EVERY_UNIT,
    PLAN_FIXED,
    PLAN_NONE_ALLOWED,
    PLAN_FIRST_AQL,
};

#define FIRST_FIXED_N 20
#define LARGEST_AC 1000

typedef struct {
    OqcSchemeEditor *editor;
    guint index;
    GtkDropDown *plan;
    GtkSpinButton *n, *ac;
    GtkWidget *n_row, *ac_row;
} ClassRows;

struct _OqcSchemeEditor {
    GtkBox parent;
    OqcProduct *product;
    OqcScheme *draft;
    gboolean filling; /* the controls are being set, and not by a person */
    ClassRows rows[OQC_SCHEME_MAX_CLASSES];

    GtkListBox *classes, *defects;
    AdwComboRow *standard, *level, *sampling, *counting;
    GtkSwitch *common_sample, *switching;
};

G_DEFINE_FINAL_TYPE(OqcSchemeEditor, oqc_scheme_editor, GTK_TYPE_BOX)

static void show_standard(OqcSchemeEditor *self)
{
    const OqcStandard standard = self->draft->standard;

    adw_action_row_set_subtitle(ADW_ACTION_ROW(self->standard),
                                standard == OQC_STANDARD_MIL_STD_105E
                                    ? ""
                                    : _(oqc_standard_citation(oqc_standard_names[standard])));
    gtk_widget_set_visible(GTK_WIDGET(self->level), standard != OQC_STANDARD_ZERO_ACCEPTANCE);
}

static void setting_changed_cb(OqcSchemeEditor *self)
{
    if (self->draft == NULL || self->filling)
        return;
    self->draft->standard = adw_combo_row_get_selected(self->standard);
    show_standard(self);
    self->draft->level = gtk_widget_get_visible(GTK_WIDGET(self->level))
                             ? adw_combo_row_get_selected(self->level)
                             : OQC_LEVEL_II;
    self->draft->sampling = adw_combo_row_get_selected(self->sampling);
    self->draft->counting = adw_combo_row_get_selected(self->counting);
    self->draft->common_sample = gtk_switch_get_active(self->common_sample);
    self->draft->switching = gtk_switch_get_active(self->switching);
    g_signal_emit_by_name(self, "changed");
}

static void show_numbers(const ClassRows *rows)
{
    const guint plan = gtk_drop_down_get_selected(rows->plan);

    gtk_widget_set_visible(rows->n_row, plan == PLAN_FIXED);
    gtk_widget_set_visible(rows->ac_row, plan < PLAN_NONE_ALLOWED);
}

static void class_changed_cb(ClassRows *rows)
{
    if (rows->editor->filling)
        return;

    OqcSchemeClass *class = &rows->editor->draft->classes[rows->index];
    const guint plan = gtk_drop_down_get_selected(rows->plan);

    class->aql = plan >= PLAN_FIRST_AQL ? (OqcAql)plan - PLAN_FIRST_AQL : OQC_AQL_NONE;
    class->n = plan == PLAN_EVERY_UNIT ? OQC_SAMPLE_ALL : gtk_spin_button_get_value_as_int(rows->n);
    class->ac = gtk_spin_button_get_value_as_int(rows->ac);
    if (plan == PLAN_NONE_ALLOWED) {
        class->n = OQC_SAMPLE_ORDINARY;
        class->ac = 0;
    }
    show_numbers(rows);
    g_signal_emit_by_name(rows->editor, "changed");
}

/* `format` takes the name of the class. */
static void name_for_class(gpointer widget, const char *format, const char *class)
{
    g_autoptr(GString) name = g_string_new(format);

    g_string_replace(name, "%s", class, 1);
    oqc_widget_set_name(widget, name->str);
}

static GtkDropDown *new_plan_chooser(const OqcSchemeClass *class)
{
    GtkStringList *plans = gtk_string_list_new(
        (const char *[]){_("Every unit"), _("Fixed sample"), _("None allowed"), NULL});
    const int fixed = class->n == OQC_SAMPLE_ALL        ? PLAN_EVERY_UNIT
                      : class->n == OQC_SAMPLE_ORDINARY ? PLAN_NONE_ALLOWED
                                                        : PLAN_FIXED;

    for (OqcAql aql = 0; aql < OQC_AQL_COUNT; aql++)
        gtk_string_list_take(plans, g_strdup_printf(_("AQL %s"), oqc_aql_names[aql]));

    GtkDropDown *chooser = GTK_DROP_DOWN(gtk_drop_down_new(G_LIST_MODEL(plans), NULL));

    gtk_drop_down_set_selected(chooser,
                               class->aql != OQC_AQL_NONE ? PLAN_FIRST_AQL + class->aql : fixed);
    gtk_widget_set_valign(GTK_WIDGET(chooser), GTK_ALIGN_CENTER);
    return chooser;
}

static GtkWidget *add_class_button(AdwActionRow *row, const char *icon, const char *action,
                                   guint index)
{
    GtkWidget *button = gtk_button_new_from_icon_name(icon);

    gtk_widget_add_css_class(button, "flat");
    gtk_widget_set_valign(button, GTK_ALIGN_CENTER);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "u", index);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), action);
    adw_action_row_add_suffix(row, button);
    return button;
}

static GtkWidget *add_number_row(ClassRows *rows, const char *title, GtkSpinButton *spin, int value)
{
    AdwActionRow *row = oqc_text_row_new(title, NULL);

    gtk_spin_button_set_value(spin, value);
    gtk_editable_set_width_chars(GTK_EDITABLE(spin), 6);
    gtk_widget_set_valign(GTK_WIDGET(spin), GTK_ALIGN_CENTER);
    gtk_widget_add_css_class(GTK_WIDGET(row), "indented");
    adw_action_row_add_suffix(row, GTK_WIDGET(spin));
    gtk_list_box_append(rows->editor->classes, GTK_WIDGET(row));
    g_signal_connect_swapped(spin, "value-changed", G_CALLBACK(class_changed_cb), rows);
    return GTK_WIDGET(row);
}

static void add_class_rows(OqcSchemeEditor *self, guint index)
{
    const OqcSchemeClass *class = &self->draft->classes[index];
    const char *name = oqc_label(OQC_LABEL_CLASS, class->name);
    const int n = class->aql == OQC_AQL_NONE && class->n > 0 && class->n != OQC_SAMPLE_ALL
                      ? class->n
                      : FIRST_FIXED_N;
    AdwActionRow *row = oqc_text_row_new(name, NULL);
    ClassRows *rows = &self->rows[index];

    *rows = (ClassRows){
        self, index, new_plan_chooser(class),
        GTK_SPIN_BUTTON(gtk_spin_button_new_with_range(1, MAX(OQC_MAX_SAMPLE, n), 1)),
        GTK_SPIN_BUTTON(gtk_spin_button_new_with_range(0, MAX(LARGEST_AC, class->ac), 1))};
    if (index > 0)
        name_for_class(add_class_button(row, "go-up-symbolic", "scheme.raise-class", index),
                       _("Move %s up"), name);
    adw_action_row_add_suffix(row, GTK_WIDGET(rows->plan));
    name_for_class(add_class_button(row, "user-trash-symbolic", "scheme.remove-class", index),
                   _("Remove %s"), name);
    gtk_list_box_append(self->classes, GTK_WIDGET(row));
    rows->n_row = add_number_row(rows, _("Sample size, n"), rows->n, n);
    rows->ac_row = add_number_row(rows, _("Acceptance number, Ac"), rows->ac, class->ac);
    name_for_class(rows->plan, _("Plan of %s"), name);
    name_for_class(rows->n, _("Sample size of %s"), name);
    name_for_class(rows->ac, _("Acceptance number of %s"), name);
    g_signal_connect_swapped(rows->plan, "notify::selected", G_CALLBACK(class_changed_cb), rows);
    show_numbers(rows);
}

static void defect_changed_cb(AdwComboRow *row, GParamSpec *property, OqcSchemeEditor *self)
{
    const char *code = g_object_get_data(G_OBJECT(row), "code");

    if (self->filling)
        return;
    /* Each defect has a row of its own, so it stays where that row shows it. */
    for (GtkWidget *each = gtk_widget_get_first_child(GTK_WIDGET(self->defects));
         each != NULL && g_str_equal(code, OQC_OTHER_DEFECTS);
         each = gtk_widget_get_next_sibling(each))
        oqc_scheme_assign(self->draft, g_object_get_data(G_OBJECT(each), "code"),
                          adw_combo_row_get_selected(ADW_COMBO_ROW(each)));
    oqc_scheme_assign(self->draft, code, adw_combo_row_get_selected(row));
    g_signal_emit_by_name(self, "changed");
}

static void add_defect_row(OqcSchemeEditor *self, GtkStringList *names, const char *code,
                           const char *title)
{
    g_autofree char *escaped = g_markup_escape_text(title, -1);
    AdwComboRow *row = g_object_new(ADW_TYPE_COMBO_ROW, "title", escaped, "model", names, NULL);

    adw_combo_row_set_selected(row, oqc_scheme_classify(self->draft, code));
    g_object_set_data_full(G_OBJECT(row), "code", g_strdup(code), g_free);
    g_signal_connect_object(row, "notify::selected", G_CALLBACK(defect_changed_cb), self, 0);
    gtk_list_box_append(self->defects, GTK_WIDGET(row));
}

static void fill_defects(OqcSchemeEditor *self)
{
    g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);

    for (guint i = 0; i < self->draft->n_classes; i++)
        gtk_string_list_append(names, oqc_label(OQC_LABEL_CLASS, self->draft->classes[i].name));
    oqc_widget_clear(self->defects);
    for (const char *const *code = oqc_functional_defects; *code != NULL; code++)
        add_defect_row(self, names, *code, oqc_label(OQC_LABEL_DEFECT, *code));
    for (guint i = 0; i < self->product->cosmetics->len; i++) {
        const OqcCosmeticRule *rule = self->product->cosmetics->pdata[i];

        add_defect_row(self, names, rule->code, oqc_label(OQC_LABEL_DEFECT, rule->code));
    }
    add_defect_row(self, names, OQC_OTHER_DEFECTS, _("Any defect that the profile gains later"));
}

static void fill(OqcSchemeEditor *self)
{
    self->filling = TRUE;
    adw_combo_row_set_selected(self->standard, self->draft->standard);
    show_standard(self);
    adw_combo_row_set_selected(self->level, self->draft->level);
    adw_combo_row_set_selected(self->sampling, self->draft->sampling);
    adw_combo_row_set_selected(self->counting, self->draft->counting);
    gtk_switch_set_active(self->common_sample, self->draft->common_sample);
    gtk_switch_set_active(self->switching, self->draft->switching);
    oqc_widget_clear(self->classes);
    for (guint i = 0; i < self->draft->n_classes; i++)
        add_class_rows(self, i);
    fill_defects(self);
    self->filling = FALSE;
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "scheme.remove-class",
                                  self->draft->n_classes > 1);
    g_signal_emit_by_name(self, "changed");
}

void oqc_scheme_editor_load(OqcSchemeEditor *self, OqcProduct *product, const OqcScheme *scheme)
{
    g_autoptr(OqcProduct) earlier = self->product;

    self->product = oqc_product_ref(product);
    oqc_scheme_free(self->draft);
    self->draft = oqc_scheme_copy(scheme);
    fill(self);
}

char *oqc_scheme_editor_dup_text(OqcSchemeEditor *self)
{
    return oqc_scheme_write(self->draft);
}

static void class_named_cb(gpointer widget, const char *typed, gpointer data)
{
    OqcSchemeEditor *self = widget;
    const char *name = typed != NULL ? typed : "";
    g_autoptr(GError) error = NULL;

    /* The usual classes are stored under their English names, whatever the language. */
    for (const char *const *usual = oqc_usual_classes; *usual != NULL; usual++)
        if (g_str_equal(name, oqc_label(OQC_LABEL_CLASS, *usual)))
            name = *usual;
    if (oqc_scheme_add_class(self->draft, name, &error))
        fill(self);
    else
        oqc_show_error(self, _("Class Not Added"), error);
}

static void add_class_action(GtkWidget *widget, const char *action, GVariant *parameter)
{
    const gboolean has_critical =
        oqc_scheme_find_class(OQC_SCHEME_EDITOR(widget)->draft, "critical") >= 0;
    const OqcReasonPrompt prompt = {_("Add a Class"), _("Afterwards, choose its defects."),
                                    _("_Add"), .field = _("Name of the class")};

    oqc_ask_name(widget, prompt, has_critical ? "" : oqc_label(OQC_LABEL_CLASS, "critical"),
                 class_named_cb);
}

static void remove_class_action(GtkWidget *widget, const char *action, GVariant *index)
{
    oqc_scheme_remove_class(OQC_SCHEME_EDITOR(widget)->draft, g_variant_get_uint32(index));
    fill(OQC_SCHEME_EDITOR(widget));
}

static void raise_class_action(GtkWidget *widget, const char *action, GVariant *index)
{
    oqc_scheme_raise_class(OQC_SCHEME_EDITOR(widget)->draft, g_variant_get_uint32(index));
    fill(OQC_SCHEME_EDITOR(widget));
}

static void oqc_scheme_editor_dispose(GObject *object)
{
    OqcSchemeEditor *self = OQC_SCHEME_EDITOR(object);

    /* A list that loses its model reports a new selection. */
    self->filling = TRUE;
    g_clear_pointer(&self->product, oqc_product_unref);
    g_clear_pointer(&self->draft, oqc_scheme_free);
    G_OBJECT_CLASS(oqc_scheme_editor_parent_class)->dispose(object);
}

static void oqc_scheme_editor_class_init(OqcSchemeEditorClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = oqc_scheme_editor_dispose;
    g_signal_new("changed", OQC_TYPE_SCHEME_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("qa/plans/scheme-editor.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcSchemeEditor, classes);
    gtk_widget_class_bind_template_child(widget_class, OqcSchemeEditor, defects);
    gtk_widget_class_bind_template_child(widget_class, OqcSchemeEditor, standard);
    gtk_widget_class_bind_template_child(widget_class, OqcSchemeEditor, level);
    gtk_widget_class_bind_template_child(widget_class, OqcSchemeEditor, sampling);
    gtk_widget_class_bind_template_child(widget_class, OqcSchemeEditor, counting);
    gtk_widget_class_bind_template_child(widget_class, OqcSchemeEditor, common_sample);
    gtk_widget_class_bind_template_child(widget_class, OqcSchemeEditor, switching);
    gtk_widget_class_bind_template_callback(widget_class, setting_changed_cb);
    gtk_widget_class_install_action(widget_class, "scheme.add-class", NULL, add_class_action);
    gtk_widget_class_install_action(widget_class, "scheme.remove-class", "u", remove_class_action);
    gtk_widget_class_install_action(widget_class, "scheme.raise-class", "u", raise_class_action);
}

static void oqc_scheme_editor_init(OqcSchemeEditor *self)
{
    g_autoptr(GtkStringList) levels = gtk_string_list_new(oqc_level_names);
    g_autoptr(GListModel) types = oqc_label_list_new(OQC_LABEL_SAMPLING, oqc_sampling_names);
    g_autoptr(GtkStringList) standards = gtk_string_list_new(NULL);

    gtk_widget_init_template(GTK_WIDGET(self));
    for (const char *const *name = oqc_standard_names; *name != NULL; name++)
        gtk_string_list_append(standards, _(oqc_standard_title(*name)));
    adw_combo_row_set_model(self->standard, G_LIST_MODEL(standards));
    adw_combo_row_set_model(self->level, G_LIST_MODEL(levels));
    adw_combo_row_set_model(self->sampling, types);
}
