/* Setting a bench up: the first run, its settings, the doctor's findings, the camera and manual
 * mode. */
#include "ui/qa/bench/camera-view.h"
#include "ui/qa/bench/doctor-view.h"
#include "ui/qa/bench/first-run-view.h"
#include "ui/qa/bench/manual-view.h"
#include "ui/qa/common/pages.h"

G_DECLARE_FINAL_TYPE(OqcBenchPage, oqc_bench_page, OQC, BENCH_PAGE, GtkBox)

struct _OqcBenchPage {
    GtkBox parent;
    GtkStack *parts;
    OqcFirstRunView *first_run;
    OqcSettingsForm *form;
    OqcDoctorView *doctor;
    OqcCameraView *camera;
    OqcManualView *manual;
};

G_DEFINE_FINAL_TYPE(OqcBenchPage, oqc_bench_page, GTK_TYPE_BOX)

GtkWidget *oqc_bench_page_new(OqcContext *context)
{
    OqcBenchPage *self = g_object_new(oqc_bench_page_get_type(), NULL);

    oqc_settings_form_set_up(self->form, context);
    oqc_doctor_view_set_up(self->doctor, context, self->form);
    oqc_camera_view_set_up(self->camera, context);
    oqc_manual_view_set_up(self->manual, context);
    oqc_first_run_view_set_up(self->first_run, context);
    if (!oqc_context_is_simulated(context) &&
        !oqc_config_has_bench(oqc_context_get_config(context)))
        gtk_stack_set_visible_child(self->parts, GTK_WIDGET(self->first_run));
    return GTK_WIDGET(self);
}

static void oqc_bench_page_class_init(OqcBenchPageClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    g_type_ensure(OQC_TYPE_FIRST_RUN_VIEW);
    g_type_ensure(OQC_TYPE_SETTINGS_FORM);
    g_type_ensure(OQC_TYPE_DOCTOR_VIEW);
    g_type_ensure(OQC_TYPE_CAMERA_VIEW);
    g_type_ensure(OQC_TYPE_MANUAL_VIEW);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("qa/bench/bench-page.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcBenchPage, parts);
    gtk_widget_class_bind_template_child(widget_class, OqcBenchPage, first_run);
    gtk_widget_class_bind_template_child(widget_class, OqcBenchPage, form);
    gtk_widget_class_bind_template_child(widget_class, OqcBenchPage, doctor);
    gtk_widget_class_bind_template_child(widget_class, OqcBenchPage, camera);
    gtk_widget_class_bind_template_child(widget_class, OqcBenchPage, manual);
}

static void oqc_bench_page_init(OqcBenchPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
