#include "ui/operator/virtual/controls.h"

#include <glib/gi18n.h>

#include "app/virtual/module.h"
#include "reports/common/labels.h"

/* The rest are kinds of pixel short, which have no names of their own. */
#define FAULTS_OFFERED OQC_SIM_FAULT_LINE_SHORT

struct _OqcVirtualControls {
    GtkBox parent;
    OqcRunner *runner;
    OqcBench *bench; /* which the runner keeps */
    GtkDropDown *fault;
    GtkCheckButton *meter, *lid, *camera;
};

G_DEFINE_FINAL_TYPE(OqcVirtualControls, oqc_virtual_controls, GTK_TYPE_BOX)

static void apply(OqcVirtualControls *self)
{
    OqcSimBench *sim = oqc_sim_bench_get(self->bench);

    oqc_sim_bench_set_plugged(sim, OQC_BENCH_METER, gtk_check_button_get_active(self->meter));
    oqc_sim_bench_set_lid(sim, gtk_check_button_get_active(self->lid));
    gtk_widget_set_sensitive(GTK_WIDGET(self->fault), !oqc_runner_has_unit(self->runner));
    gtk_widget_set_sensitive(GTK_WIDGET(self->camera), !oqc_runner_has_unit(self->runner));
}

static void camera_cb(OqcVirtualControls *self)
{
    oqc_sim_bench_fit_camera(oqc_sim_bench_get(self->bench),
                             gtk_check_button_get_active(self->camera));
}

static void loading_cb(OqcVirtualControls *self, const OqcNextUnit *unit)
{
    const guint selected = gtk_drop_down_get_selected(self->fault);
    OqcSimFaults faults = {0};

    if (selected > 0 && selected <= FAULTS_OFFERED)
        oqc_sim_faults_add(&faults, (OqcSimFaultKind)(selected - 1));
    else if (unit->task == OQC_TASK_KNOWN_BAD)
        oqc_sim_faults_add(&faults, oqc_bench_has_camera(self->bench) ? OQC_SIM_FAULT_MISSING_LINE
                                                                      : OQC_SIM_FAULT_OVER_CURRENT);
    oqc_virtual_module_insert(self->bench, unit->product, unit->number, &faults);
}

void oqc_virtual_controls_set_up(OqcVirtualControls *self, OqcRunner *runner)
{
    g_autoptr(GtkStringList) names = gtk_string_list_new((const char *[]){_("No fault"), NULL});
    OqcBench *bench = oqc_runner_get_bench(runner);

    if (bench == NULL || oqc_sim_bench_get(bench) == NULL)
        return;
    self->runner = runner;
    self->bench = bench;
    for (int i = 0; i < FAULTS_OFFERED; i++)
        gtk_string_list_append(names, oqc_label(OQC_LABEL_DEFECT, oqc_sim_fault_names[i]));
    gtk_drop_down_set_model(self->fault, G_LIST_MODEL(names));
    g_signal_connect_object(runner, "busy-changed", G_CALLBACK(apply), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(runner, "loading", G_CALLBACK(loading_cb), self, G_CONNECT_SWAPPED);
    gtk_check_button_set_active(self->camera, oqc_bench_has_camera(bench));
    apply(self);
    gtk_widget_show(GTK_WIDGET(self));
}

void oqc_virtual_controls_next_unit(OqcVirtualControls *self)
{
    gtk_drop_down_set_selected(self->fault, 0);
}

static void oqc_virtual_controls_class_init(OqcVirtualControlsClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("operator/virtual/controls.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcVirtualControls, fault);
    gtk_widget_class_bind_template_child(widget_class, OqcVirtualControls, meter);
    gtk_widget_class_bind_template_child(widget_class, OqcVirtualControls, lid);
    gtk_widget_class_bind_template_child(widget_class, OqcVirtualControls, camera);
    gtk_widget_class_bind_template_callback(widget_class, apply);
    gtk_widget_class_bind_template_callback(widget_class, camera_cb);
}

static void oqc_virtual_controls_init(OqcVirtualControls *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
