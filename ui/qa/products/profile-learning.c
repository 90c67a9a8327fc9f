#include "ui/qa/products/profile-learning.h"

#include <glib/gi18n.h>

#include "app/bench/learning.h"
#include "app/bench/open.h"
#include "app/bench/readiness.h"
#include "app/sequence/stand-in.h"
#include "reports/common/labels.h"
#include "ui/qa/common/table.h"
#include "ui/widgets/connection-rows.h"
#include "ui/widgets/helpers.h"

struct _OqcProfileLearning {
    GtkBox parent;
    OqcContext *context;
    OqcProduct *product;
    GPtrArray *measured; /* OqcAttempt */

    GtkWidget *choices;
    AdwComboRow *bus, *supply;
    GtkLabel *summary;
    GtkGrid *units;
};

G_DEFINE_FINAL_TYPE(OqcProfileLearning, oqc_profile_learning, GTK_TYPE_BOX)

static guint learnt_signal;

typedef struct {
    OqcConfig *config;
    OqcProduct *product;
    OqcRecipe recipe;
    OqcAttempt *unit;
} Run;

static void show_state(OqcProfileLearning *self, gboolean busy, const char *text)
{
    const gboolean ready = !busy && self->product != NULL && oqc_context_is_qa(self->context);
    const guint count = self->measured->len;
    GtkWidget *widget = GTK_WIDGET(self);

    oqc_label_show(self->summary, text);
    gtk_widget_set_sensitive(self->choices, ready && count == 0);
    gtk_widget_action_set_enabled(widget, "learning.measure", ready);
    gtk_widget_action_set_enabled(widget, "learning.forget", ready && count > 0);
    gtk_widget_action_set_enabled(widget, "learning.propose",
                                  ready && count >= OQC_SIGNATURE_MIN_UNITS);
}

static gboolean measure_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    Run *run = data;

    if (!oqc_calibration_check(db, run->config, error))
        return FALSE;
    g_autoptr(OqcBench) bench =
        oqc_bench_open(run->config, oqc_db_is_simulated(db), OQC_PACE_FASTEST, error);
    if (bench == NULL)
        return FALSE;
    oqc_stand_in_load(bench, run->product, g_random_int(), NULL);
    run->unit = oqc_learning_measure(bench, &run->recipe, cancellable, error);
    return run->unit != NULL;
}

/* The first unit brings the heading. */
static void add_row(OqcProfileLearning *self, const OqcAttempt *unit, gboolean heading)
{
    g_autoptr(GPtrArray) cells = g_ptr_array_new_null_terminated(1, g_free, TRUE);

    g_ptr_array_add(cells,
                    heading ? g_strdup(_("Unit")) : g_strdup_printf("%u", self->measured->len));
    for (guint i = 0; i < unit->n_readings; i++) {
        const OqcReading *reading = &unit->readings[i];

        if (g_strcmp0(reading->unit, "A") == 0)
            g_ptr_array_add(cells, heading
                                       ? g_strdup(oqc_label(OQC_LABEL_MEASUREMENT, reading->name))
                                       : oqc_label_quantity(reading->value, "A"));
    }
    oqc_table_add_row(self->units, (const char *const *)cells->pdata, heading ? "heading" : NULL);
}

static void measure_done(gpointer owner, gpointer data, const GError *error)
{
    OqcProfileLearning *self = owner;
    OqcAttempt *unit = g_steal_pointer(&((Run *)data)->unit);

    if (error != NULL) {
        show_state(self, FALSE, error->message);
        return;
    }
    if (self->measured->len == 0)
        add_row(self, unit, TRUE);
    g_ptr_array_add(self->measured, unit);
    add_row(self, unit, FALSE);

    g_autofree char *text =
        g_strdup_printf(_("Unit %u is measured, and off. Put in the next."), self->measured->len);
    show_state(self, FALSE, text);
}

static void run_free(gpointer data)
{
    g_autofree Run *run = data;

    oqc_config_free(run->config);
    oqc_product_unref(run->product);
    g_clear_pointer(&run->unit, oqc_record_free);
}

static const OqcJob measure_job = {measure_work, measure_done, run_free};

static void measure_cb(GtkWidget *widget, const char *action, GVariant *parameter)
{
    OqcProfileLearning *self = OQC_PROFILE_LEARNING(widget);
    const Run run = {oqc_config_copy(oqc_context_get_config(self->context)),
                     oqc_product_ref(self->product),
                     oqc_recipe_rows_read(self->bus, self->supply, self->product)};

    show_state(self, TRUE, _("Measuring. Shut the lid if there is one, and leave the module in."));
    oqc_context_run(self->context, &measure_job, self, g_memdup2(&run, sizeof run));
}

static void stop(OqcProfileLearning *self)
{
    if (self->context == NULL)
        return;
    oqc_context_cancel(self->context, &measure_job, self);
    show_state(self, FALSE, self->product == NULL ? _("Correct the profile first.") : NULL);
}

static void forget_cb(GtkWidget *widget, const char *action, GVariant *parameter)
{
    OqcProfileLearning *self = OQC_PROFILE_LEARNING(widget);

    g_ptr_array_set_size(self->measured, 0);
    oqc_widget_clear(self->units);
    stop(self);
}

static void propose_cb(GtkWidget *widget, const char *action, GVariant *parameter)
{
    OqcProfileLearning *self = OQC_PROFILE_LEARNING(widget);
    const OqcRecipe recipe = oqc_recipe_rows_read(self->bus, self->supply, self->product);
    g_autoptr(GError) error = NULL;
    g_autoptr(OqcProduct) revised =
        oqc_learning_propose(&recipe, self->measured, OQC_LEARN_LIMITS, &error);

    if (revised != NULL)
        g_signal_emit(self, learnt_signal, 0, revised->text);
    else
        show_state(self, FALSE, error->message);
}

void oqc_profile_learning_set_product(OqcProfileLearning *self, OqcContext *context,
                                      OqcProduct *product)
{
    self->context = context;
    if (product != NULL && self->product != NULL && g_str_equal(product->text, self->product->text))
        return;
    g_clear_pointer(&self->product, oqc_product_unref);
    if (product != NULL) {
        self->product = oqc_product_ref(product);
        oqc_bus_row_fill(self->bus, product, NULL);
        oqc_supply_row_fill(self->supply, product, NULL);
    }
    forget_cb(GTK_WIDGET(self), NULL, NULL);
}

static void oqc_profile_learning_finalize(GObject *object)
{
    OqcProfileLearning *self = OQC_PROFILE_LEARNING(object);

    g_clear_pointer(&self->product, oqc_product_unref);
    g_ptr_array_unref(self->measured);
    G_OBJECT_CLASS(oqc_profile_learning_parent_class)->finalize(object);
}

static void oqc_profile_learning_class_init(OqcProfileLearningClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = oqc_profile_learning_finalize;
    learnt_signal = g_signal_new("learnt", G_TYPE_FROM_CLASS(klass), G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("qa/products/profile-learning.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcProfileLearning, choices);
    gtk_widget_class_bind_template_child(widget_class, OqcProfileLearning, bus);
    gtk_widget_class_bind_template_child(widget_class, OqcProfileLearning, supply);
    gtk_widget_class_bind_template_child(widget_class, OqcProfileLearning, summary);
    gtk_widget_class_bind_template_child(widget_class, OqcProfileLearning, units);
    gtk_widget_class_install_action(widget_class, "learning.measure", NULL, measure_cb);
    gtk_widget_class_install_action(widget_class, "learning.forget", NULL, forget_cb);
    gtk_widget_class_install_action(widget_class, "learning.propose", NULL, propose_cb);
}

static void oqc_profile_learning_init(OqcProfileLearning *self)
{
    self->measured = g_ptr_array_new_with_free_func(oqc_record_free);
    gtk_widget_init_template(GTK_WIDGET(self));
    g_signal_connect(self, "map", G_CALLBACK(stop), NULL);
    g_signal_connect(self, "unmap", G_CALLBACK(stop), NULL);
}
