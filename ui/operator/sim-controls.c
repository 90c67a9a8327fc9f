#include "ui/operator/sim-controls.h"

#include <glib/gi18n.h>

#include "reports/common/labels.h"

/* The rest are kinds of pixel short, which have no names of their own. */
#define FAULTS_OFFERED OQC_SIM_FAULT_LINE_SHORT

struct _OqcSimControls {
    GtkBox parent;
    OqcRunner *runner;
    GtkDropDown *fault;
    GtkCheckButton *meter, *lid, *camera;
};

G_DEFINE_FINAL_TYPE(OqcSimControls, oqc_sim_controls, GTK_TYPE_BOX)

static void apply(OqcSimControls *self)
{
    OqcSimBench *sim = oqc_runner_get_sim(self->runner);

    oqc_sim_bench_set_plugged(sim, OQC_BENCH_METER, gtk_check_button_get_active(self->meter));
    oqc_sim_bench_set_lid(sim, gtk_check_button_get_active(self->lid));
    gtk_widget_set_sensitive(GTK_WIDGET(self->fault), !oqc_runner_has_unit(self->runner));
    gtk_widget_set_sensitive(GTK_WIDGET(self->camera), !oqc_runner_has_unit(self->runner));
}

static void camera_cb(OqcSimControls *self)
{
    oqc_runner_fit_camera(self->runner, gtk_check_button_get_active(self->camera));
}

void oqc_sim_controls_set_up(OqcSimControls *self, OqcRunner *runner)
{
    g_autoptr(GtkStringList) names = gtk_string_list_new((const char *[]){_("No fault"), NULL});

    if (oqc_runner_get_sim(runner) == NULL)
        return;
    self->runner = runner;
    for (int i = 0; i < FAULTS_OFFERED; i++)
        gtk_string_list_append(names, oqc_label(OQC_LABEL_DEFECT, oqc_sim_fault_names[i]));
    gtk_drop_down_set_model(self->fault, G_LIST_MODEL(names));
    g_signal_connect_object(runner, "busy-changed", G_CALLBACK(apply), self, G_CONNECT_SWAPPED);
    gtk_check_button_set_active(self->camera, oqc_runner_has_camera(runner));
    apply(self);
    gtk_widget_show(GTK_WIDGET(self));
}

OqcSimFaults oqc_sim_controls_get_faults(OqcSimControls *self)
{
    const guint selected = gtk_drop_down_get_selected(self->fault);
    OqcSimFaults faults = {0};

    if (selected > 0 && selected <= FAULTS_OFFERED)
        oqc_sim_faults_add(&faults, (OqcSimFaultKind)(selected - 1));
    return faults;
}

void oqc_sim_controls_next_unit(OqcSimControls *self)
{
    gtk_drop_down_set_selected(self->fault, 0);
}

static void oqc_sim_controls_class_init(OqcSimControlsClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("operator/sim-controls.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcSimControls, fault);
    gtk_widget_class_bind_template_child(widget_class, OqcSimControls, meter);
    gtk_widget_class_bind_template_child(widget_class, OqcSimControls, lid);
    gtk_widget_class_bind_template_child(widget_class, OqcSimControls, camera);
    gtk_widget_class_bind_template_callback(widget_class, apply);
    gtk_widget_class_bind_template_callback(widget_class, camera_cb);
}

static void oqc_sim_controls_init(OqcSimControls *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
