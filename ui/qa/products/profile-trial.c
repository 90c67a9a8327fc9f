#include "ui/qa/products/profile-trial.h"

#include <glib/gi18n.h>

#include "app/virtual/trial.h"
#include "reports/common/labels.h"
#include "reports/lot/wording.h"
#include "ui/qa/common/table.h"
#include "ui/widgets/glass-view.h"
#include "ui/widgets/helpers.h"

struct _OqcProfileTrial {
    GtkBox parent;
    OqcContext *context;
    GtkLabel *summary, *why;
    GtkWidget *results;
    GtkListBox *list;
    OqcGlassView *glass;
    GtkGrid *readings;
    OqcProduct *product;
    GPtrArray *trials; /* NULL until this product has been tried */
};

G_DEFINE_FINAL_TYPE(OqcProfileTrial, oqc_profile_trial, GTK_TYPE_BOX)

typedef struct {
    OqcProduct *product;
    const OqcMeterModel *meter;
    GPtrArray *trials;
} Run;

static void row_selected_cb(OqcProfileTrial *self, GtkListBoxRow *row)
{
    if (row == NULL || self->trials == NULL)
        return;
    const OqcTrial *trial = self->trials->pdata[gtk_list_box_row_get_index(row)];
    g_autofree char *why = oqc_trial_explain(trial);

    oqc_glass_view_reset(self->glass, self->product->width, self->product->height,
                         self->product->colour);
    if (trial->picture.width > 0)
        oqc_glass_view_show_picture(self->glass, &trial->picture);
    oqc_label_show(self->why, why);
    oqc_widget_clear(self->readings);
    for (guint i = 0; i < trial->attempt->n_readings; i++) {
        const OqcReading *reading = &trial->attempt->readings[i];
        g_autofree char *value = oqc_wording_reading(reading);
        g_autofree char *limits = oqc_label_limits(reading->min, reading->max, reading->unit);
        const char *const cells[] = {oqc_label(OQC_LABEL_MEASUREMENT, reading->name), value, limits,
                                     NULL};

        oqc_table_add_row(self->readings, cells,
                          reading->result == OQC_STEP_FAILED ? "error" : NULL);
    }
}

static gboolean run_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    Run *run = data;

    run->trials = oqc_trial_run(run->product, run->meter);
    return TRUE;
}

static void run_done(gpointer owner, gpointer data, const GError *error)
{
    OqcProfileTrial *self = owner;
    guint passed = 0;

    oqc_widget_clear(self->list);
    self->trials = g_steal_pointer(&((Run *)data)->trials);
    for (guint i = 0; i < self->trials->len; i++) {
        const OqcTrial *trial = self->trials->pdata[i];
        const OqcOutcome outcome = trial->attempt->outcome;
        AdwActionRow *row = oqc_text_row_new(oqc_label(OQC_LABEL_BUS, trial->bus),
                                             oqc_label(OQC_LABEL_SUPPLY, trial->supply));
        GtkWidget *word = gtk_label_new(oqc_label(OQC_LABEL_OUTCOME, oqc_outcome_code(outcome)));

        gtk_widget_add_css_class(word, outcome == OQC_OUTCOME_PASS ? "success" : "error");
        adw_action_row_add_suffix(row, word);
        gtk_list_box_append(self->list, GTK_WIDGET(row));
        passed += outcome == OQC_OUTCOME_PASS;
    }
    oqc_label_printf(self->summary,
                     _("A good virtual unit passed in %u of %u connections. Nothing is recorded."),
                     passed, self->trials->len);
    gtk_widget_set_visible(self->results, TRUE);
    gtk_list_box_select_row(self->list, gtk_list_box_get_row_at_index(self->list, 0));
}

static void run_free(gpointer data)
{
    Run *run = data;

    oqc_product_unref(run->product);
    g_clear_pointer(&run->trials, g_ptr_array_unref);
    g_free(run);
}

static const OqcJob run_job = {run_work, run_done, run_free, N_("Profile Not Tried"),
                               .supersedes = TRUE};

static void start(OqcProfileTrial *self)
{
    if (self->trials != NULL || self->product == NULL || !gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    const Run run = {oqc_product_ref(self->product),
                     oqc_context_get_config(self->context)->virtual_bench.meter};

    oqc_context_run(self->context, &run_job, self, g_memdup2(&run, sizeof run));
}

void oqc_profile_trial_set_product(OqcProfileTrial *self, OqcContext *context, OqcProduct *product)
{
    if (product != NULL && self->product != NULL && g_str_equal(product->text, self->product->text))
        return;
    self->context = context;
    oqc_context_cancel(context, &run_job, self);
    g_clear_pointer(&self->trials, g_ptr_array_unref);
    g_clear_pointer(&self->product, oqc_product_unref);
    self->product = product != NULL ? oqc_product_ref(product) : NULL;
    oqc_label_show(self->summary, product != NULL ? _("Trying each bus and supply…")
                                                  : _("Correct the profile first."));
    gtk_widget_set_visible(self->results, FALSE);
    start(self);
}

static void oqc_profile_trial_finalize(GObject *object)
{
    OqcProfileTrial *self = OQC_PROFILE_TRIAL(object);

    g_clear_pointer(&self->product, oqc_product_unref);
    g_clear_pointer(&self->trials, g_ptr_array_unref);
    G_OBJECT_CLASS(oqc_profile_trial_parent_class)->finalize(object);
}

static void oqc_profile_trial_class_init(OqcProfileTrialClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = oqc_profile_trial_finalize;
    g_type_ensure(OQC_TYPE_GLASS_VIEW);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("qa/products/profile-trial.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcProfileTrial, summary);
    gtk_widget_class_bind_template_child(widget_class, OqcProfileTrial, why);
    gtk_widget_class_bind_template_child(widget_class, OqcProfileTrial, results);
    gtk_widget_class_bind_template_child(widget_class, OqcProfileTrial, list);
    gtk_widget_class_bind_template_child(widget_class, OqcProfileTrial, glass);
    gtk_widget_class_bind_template_child(widget_class, OqcProfileTrial, readings);
    gtk_widget_class_bind_template_callback(widget_class, row_selected_cb);
    gtk_widget_class_bind_template_callback(widget_class, start);
}

static void oqc_profile_trial_init(OqcProfileTrial *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
