#include "ui/qa/lots/units-view.h"

#include "app/lot/export.h"
#include "reports/common/labels.h"
#include "reports/lot/wording.h"
#include "ui/qa/common/results.h"
#include "ui/qa/common/table.h"
#include "ui/qa/lots/lot-actions.h"
#include "ui/widgets/helpers.h"
#include "ui/widgets/photo-view.h"

#include <glib/gi18n.h>

struct _OqcUnitsView {
    GtkBox parent;
    OqcContext *context;
    GPtrArray *attempts;
    GHashTable *by_id; /* the list's items are ids */
    char chosen[OQC_ID_SIZE];
    guint scroll_tick, frames;

    GtkCheckButton *hide_passes;
    GtkListView *list;
    GtkSingleSelection *selection;
    GtkStack *stack;
    GtkLabel *title, *outcome;
    GtkWidget *void_button, *signature_box;
    GtkBox *photos;
    GtkGrid *findings, *readings, *steps, *signature, *facts;
};

G_DEFINE_FINAL_TYPE(OqcUnitsView, oqc_units_view, GTK_TYPE_BOX)

static const OqcAttempt *attempt_of(const OqcUnitsView *self, GtkStringObject *item)
{
    return item != NULL ? g_hash_table_lookup(self->by_id, gtk_string_object_get_string(item))
                        : NULL;
}

static void setup_row_cb(OqcUnitsView *self, GtkListItem *item)
{
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));

    gtk_box_append(box, g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "ellipsize",
                                     PANGO_ELLIPSIZE_MIDDLE, NULL));
    gtk_box_append(box, gtk_label_new(NULL));
    gtk_list_item_set_child(item, GTK_WIDGET(box));
}

static void bind_row_cb(OqcUnitsView *self, GtkListItem *item)
{
    const OqcAttempt *attempt = attempt_of(self, gtk_list_item_get_item(item));
    GtkWidget *box = gtk_list_item_get_child(item);
    g_autofree char *unit = oqc_wording_unit(attempt);

    gtk_label_set_text(GTK_LABEL(gtk_widget_get_first_child(box)), unit);
    oqc_attempt_label_show_outcome(GTK_LABEL(gtk_widget_get_last_child(box)), attempt);
}

static void hide_if_empty(GtkGrid *grid)
{
    gtk_widget_set_visible(GTK_WIDGET(grid), gtk_widget_get_first_child(GTK_WIDGET(grid)) != NULL);
}

static void show_findings(GtkGrid *grid, const OqcAttempt *attempt)
{
    g_autofree char *voided = attempt->voided != NULL ? oqc_wording_void(attempt->voided) : NULL;

    oqc_widget_clear(grid);
    if (voided != NULL)
        oqc_table_add_row(grid, (const char *[]){voided, NULL}, "warning");
    if (attempt->error != NULL)
        oqc_table_add_row(grid, (const char *[]){attempt->error, NULL}, "warning");
    for (guint i = 0; i < attempt->n_defects; i++) {
        const OqcDefect *defect = &attempt->defects[i];
        g_autofree char *details = oqc_wording_defect_details(defect);
        g_autofree char *text = g_strjoin(" · ", oqc_label(OQC_LABEL_DEFECT, defect->code),
                                          *details != '\0' ? details : NULL, NULL);

        oqc_table_add_row(
            grid, (const char *[]){text, oqc_label(OQC_LABEL_CLASS, defect->class_name), NULL},
            "error");
    }
    hide_if_empty(grid);
}

static void show_photos(GtkBox *box, const OqcAttempt *attempt)
{
    oqc_widget_clear(box);
    for (guint i = 0; i < attempt->n_photos; i++)
        gtk_box_append(box, oqc_photo_view_new(&attempt->photos[i]));
    gtk_widget_set_visible(GTK_WIDGET(box), attempt->n_photos > 0);
}

static void show_readings(GtkGrid *grid, const OqcReading *readings, guint count)
{
    oqc_widget_clear(grid);
    for (guint i = 0; i < count; i++) {
        const OqcReading *reading = &readings[i];
        g_autofree char *limits = oqc_label_limits(reading->min, reading->max, reading->unit);
        g_autofree char *value = oqc_wording_reading(reading);

        if (i == 0)
            oqc_table_add_row(grid,
                              (const char *[]){_("Measurement"), _("Reading"), _("Limits"), NULL},
                              "dim-label");
        oqc_table_add_row(
            grid,
            (const char *[]){oqc_label(OQC_LABEL_MEASUREMENT, reading->name), value, limits, NULL},
            reading->result == OQC_STEP_FAILED ? "error" : NULL);
    }
    hide_if_empty(grid);
}

static void show_steps(GtkGrid *grid, const OqcAttempt *attempt)
{
    oqc_widget_clear(grid);
    for (guint i = 0; i < attempt->n_steps; i++) {
        const OqcStep *step = &attempt->steps[i];
        const char *result = oqc_label(OQC_LABEL_STEP_RESULT, oqc_step_result_code(step->result));
        g_autofree char *detail = oqc_wording_step_detail(step);
        g_autofree char *text = g_strjoin(" · ", oqc_export_step_title(step->name), detail, NULL);

        if (i == 0)
            oqc_table_add_row(grid, (const char *[]){_("Step"), _("Result"), NULL}, "dim-label");
        oqc_table_add_row(grid, (const char *[]){text, result, NULL},
                          step->result == OQC_STEP_FAILED ? "error" : NULL);
    }
    hide_if_empty(grid);
}

static void show_facts(GtkGrid *grid, const OqcAttempt *attempt)
{
    g_autofree char *time = oqc_label_time(attempt->record.time);
    g_autofree char *due =
        attempt->calibration_due != 0 ? oqc_label_due_date(attempt->calibration_due) : NULL;

    oqc_widget_clear(grid);
    oqc_table_add_fact(grid, _("Time"), time);
    oqc_table_add_fact(grid, _("Inspected by"), attempt->record.actor);
    oqc_table_add_fact(grid, _("Pocket"), attempt->pocket);
    oqc_table_add_fact(grid, _("Fixture"), attempt->fixture);
    oqc_table_add_fact(grid, _("Camera"), attempt->camera);
    oqc_table_add_fact(grid, _("Meter"), attempt->meter);
    oqc_table_add_fact(grid, _("Asset number"), attempt->meter_asset);
    oqc_table_add_fact(grid, _("Calibration due"), due);
}

static void selection_changed_cb(OqcUnitsView *self)
{
    const OqcAttempt *attempt =
        attempt_of(self, gtk_single_selection_get_selected_item(self->selection));

    gtk_stack_set_visible_child_name(self->stack, attempt != NULL ? "attempt" : "none");
    if (attempt == NULL)
        return;
    g_autofree char *unit = oqc_wording_unit(attempt);

    g_strlcpy(self->chosen, attempt->record.id, OQC_ID_SIZE);
    gtk_label_set_text(self->title, unit);
    oqc_attempt_label_show_outcome(self->outcome, attempt);
    gtk_widget_set_visible(self->void_button, attempt->counted);
    show_findings(self->findings, attempt);
    show_photos(self->photos, attempt);
    show_readings(self->readings, attempt->readings, attempt->n_readings);
    show_steps(self->steps, attempt);
    show_readings(self->signature, attempt->signature, attempt->n_signature);
    gtk_widget_set_visible(self->signature_box, attempt->n_signature > 0);
    show_facts(self->facts, attempt);
}

/* A list cannot scroll to a row until a frame has laid it out. */
static gboolean scroll_cb(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
    OqcUnitsView *self = OQC_UNITS_VIEW(widget);
    const guint selected = gtk_single_selection_get_selected(self->selection);

    if (self->frames++ == 0)
        return G_SOURCE_CONTINUE;
    if (selected != GTK_INVALID_LIST_POSITION)
        gtk_widget_activate_action(GTK_WIDGET(self->list), "list.scroll-to-item", "u", selected);
    self->scroll_tick = 0;
    return G_SOURCE_REMOVE;
}

static void fill_list(OqcUnitsView *self)
{
    const gboolean hide_passes = gtk_check_button_get_active(self->hide_passes);
    g_autoptr(GtkStringList) ids = gtk_string_list_new(NULL);
    guint count = 0, selected = 0;

    for (guint i = 0; i < self->attempts->len; i++) {
        const OqcAttempt *attempt = self->attempts->pdata[i];

        if (hide_passes && attempt->counted && attempt->outcome == OQC_OUTCOME_PASS)
            continue;
        if (g_str_equal(attempt->record.id, self->chosen))
            selected = count;
        gtk_string_list_append(ids, attempt->record.id);
        count++;
    }
    gtk_single_selection_set_model(self->selection, G_LIST_MODEL(ids));
    if (count > 0) {
        gtk_single_selection_set_selected(self->selection, selected);
        if (self->scroll_tick != 0)
            gtk_widget_remove_tick_callback(GTK_WIDGET(self), self->scroll_tick);
        self->frames = 0;
        self->scroll_tick = gtk_widget_add_tick_callback(GTK_WIDGET(self), scroll_cb, NULL, NULL);
    }
    selection_changed_cb(self);
}

void oqc_units_view_show(OqcUnitsView *self, OqcContext *context, GPtrArray *attempts)
{
    g_hash_table_remove_all(self->by_id);
    gtk_single_selection_set_model(self->selection, NULL);
    g_clear_pointer(&self->attempts, g_ptr_array_unref);
    self->context = context;
    self->attempts = g_ptr_array_ref(attempts);
    for (guint i = 0; i < attempts->len; i++) {
        OqcAttempt *attempt = attempts->pdata[i];

        g_hash_table_insert(self->by_id, attempt->record.id, attempt);
    }
    fill_list(self);
}

void oqc_units_view_select(OqcUnitsView *self, const char *attempt_id)
{
    gtk_check_button_set_active(self->hide_passes, FALSE);
    g_strlcpy(self->chosen, attempt_id, OQC_ID_SIZE);
    fill_list(self);
}

void oqc_units_view_allow_void(OqcUnitsView *self, gboolean allowed)
{
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "unit.void", allowed);
}

static void void_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
    OqcUnitsView *self = OQC_UNITS_VIEW(widget);

    oqc_lot_ask_void(self->context, self, g_hash_table_lookup(self->by_id, self->chosen));
}

static void oqc_units_view_finalize(GObject *object)
{
    OqcUnitsView *self = OQC_UNITS_VIEW(object);

    g_hash_table_unref(self->by_id);
    g_clear_pointer(&self->attempts, g_ptr_array_unref);
    G_OBJECT_CLASS(oqc_units_view_parent_class)->finalize(object);
}

static void oqc_units_view_class_init(OqcUnitsViewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = oqc_units_view_finalize;
    gtk_widget_class_install_action(widget_class, "unit.void", NULL, void_action);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("qa/lots/units-view.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcUnitsView, hide_passes);
    gtk_widget_class_bind_template_child(widget_class, OqcUnitsView, list);
    gtk_widget_class_bind_template_child(widget_class, OqcUnitsView, selection);
    gtk_widget_class_bind_template_child(widget_class, OqcUnitsView, stack);
    gtk_widget_class_bind_template_child(widget_class, OqcUnitsView, title);
    gtk_widget_class_bind_template_child(widget_class, OqcUnitsView, outcome);
    gtk_widget_class_bind_template_child(widget_class, OqcUnitsView, void_button);
    gtk_widget_class_bind_template_child(widget_class, OqcUnitsView, signature_box);
    gtk_widget_class_bind_template_child(widget_class, OqcUnitsView, findings);
    gtk_widget_class_bind_template_child(widget_class, OqcUnitsView, photos);
    gtk_widget_class_bind_template_child(widget_class, OqcUnitsView, readings);
    gtk_widget_class_bind_template_child(widget_class, OqcUnitsView, steps);
    gtk_widget_class_bind_template_child(widget_class, OqcUnitsView, signature);
    gtk_widget_class_bind_template_child(widget_class, OqcUnitsView, facts);
    gtk_widget_class_bind_template_callback(widget_class, setup_row_cb);
    gtk_widget_class_bind_template_callback(widget_class, bind_row_cb);
    gtk_widget_class_bind_template_callback(widget_class, selection_changed_cb);
    gtk_widget_class_bind_template_callback(widget_class, fill_list);
}

static void oqc_units_view_init(OqcUnitsView *self)
{
    self->by_id = g_hash_table_new(g_str_hash, g_str_equal);
    gtk_widget_init_template(GTK_WIDGET(self));
}
