#include "ui/operator/operator.h"

#include <glib/gi18n.h>

#include "app/lot/reliability/tests.h"
#include "ui/operator/lot/lot-chooser.h"
#include "ui/operator/work-view.h"

struct _OqcOperator {
    AdwBin parent;
    OqcContext *context;
    OqcRunner *runner;
    GtkStack *pages;
    AdwBin *chooser, *work;
};

G_DEFINE_FINAL_TYPE(OqcOperator, oqc_operator, ADW_TYPE_BIN)

typedef struct {
    char *id, *test_id;
    OqcStressTest *stress;
    OqcSample *sample;
    OqcProgress progress;
} Loading;

static void update(OqcOperator *self)
{
    const gboolean has_bench = oqc_context_is_simulated(self->context) ||
                               oqc_config_has_bench(oqc_context_get_config(self->context));

    gtk_stack_set_visible_child_name(self->pages, !has_bench                      ? "no-bench"
                                                  : adw_bin_get_child(self->work) ? "work"
                                                                                  : "chooser");
}

static void left_cb(OqcOperator *self)
{
    oqc_runner_abort(self->runner);
    gtk_root_set_focus(gtk_widget_get_root(GTK_WIDGET(self)), NULL);
    adw_bin_set_child(self->work, NULL);
    update(self);
}

static gboolean load_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    Loading *loading = data;

    loading->sample = oqc_sample_load(db, loading->id, error);
    if (loading->sample != NULL && loading->test_id != NULL)
        loading->stress = oqc_stress_test_read(db, loading->id, loading->test_id, error);
    return loading->sample != NULL && (loading->test_id == NULL || loading->stress != NULL) &&
           oqc_sample_read_progress(loading->sample, db, &loading->progress, error);
}

static void chosen_cb(OqcOperator *self, const char *lot_id, const char *test_id);

static void load_done(gpointer owner, gpointer data, const GError *error)
{
    OqcOperator *self = owner;
    Loading *loading = data;
    GtkWidget *view = oqc_work_view_new(self->context, self->runner, loading->sample,
                                        &loading->progress, g_steal_pointer(&loading->stress));

    g_signal_connect_swapped(view, "left", G_CALLBACK(left_cb), self);
    g_signal_connect_swapped(view, "corrected", G_CALLBACK(chosen_cb), self);
    gtk_root_set_focus(gtk_widget_get_root(GTK_WIDGET(self)), NULL);
    adw_bin_set_child(self->work, view);
    update(self);
}

static void free_loading(gpointer data)
{
    g_autofree Loading *loading = data;

    g_free(loading->id);
    g_free(loading->test_id);
    oqc_stress_test_free(loading->stress);
    g_clear_pointer(&loading->sample, oqc_sample_unref);
}

static void chosen_cb(OqcOperator *self, const char *lot_id, const char *test_id)
{
    static const OqcJob job = {load_work, load_done, free_loading, N_("Lot Not Loaded"), TRUE};
    Loading *loading = g_new0(Loading, 1);

    loading->id = g_strdup(lot_id);
    loading->test_id = g_strdup(test_id);
    oqc_context_run(self->context, &job, self, loading);
}

GtkWidget *oqc_operator_new(OqcContext *context, OqcRunner *runner)
{
    OqcOperator *self = g_object_new(OQC_TYPE_OPERATOR, NULL);
    GtkWidget *chooser = oqc_lot_chooser_new(context, runner);

    self->context = context;
    self->runner = runner;
    g_signal_connect_swapped(chooser, "chosen", G_CALLBACK(chosen_cb), self);
    adw_bin_set_child(self->chooser, chooser);
    g_signal_connect_object(context, "config-changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    update(self);
    return GTK_WIDGET(self);
}

static void oqc_operator_map(GtkWidget *widget)
{
    oqc_runner_acquire(OQC_OPERATOR(widget)->runner);
    GTK_WIDGET_CLASS(oqc_operator_parent_class)->map(widget);
}

static void oqc_operator_unmap(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(oqc_operator_parent_class)->unmap(widget);
    oqc_runner_release(OQC_OPERATOR(widget)->runner);
}

static void oqc_operator_class_init(OqcOperatorClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    widget_class->map = oqc_operator_map;
    widget_class->unmap = oqc_operator_unmap;
    gtk_widget_class_set_css_name(widget_class, "operator");
    gtk_widget_class_set_template_from_resource(widget_class, OQC_RESOURCE("operator/operator.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcOperator, pages);
    gtk_widget_class_bind_template_child(widget_class, OqcOperator, chooser);
    gtk_widget_class_bind_template_child(widget_class, OqcOperator, work);
}

static void oqc_operator_init(OqcOperator *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
