#include "ui/qa/bench/doctor-view.h"

#include <glib/gi18n.h>

#include "app/bench/support/support-file.h"
#include "ui/common/dialogs.h"
#include "ui/qa/common/save-config.h"
#include "ui/widgets/helpers.h"

struct _OqcDoctorView {
    GtkBox parent;
    OqcContext *context;
    OqcSettingsForm *form;
    OqcConfig *cured; /* the settings with what was found, if that differs */

    GtkLabel *summary;
    GtkSpinner *spinner;
    GtkListBox *remarks;
    GtkWidget *cure;
};

G_DEFINE_FINAL_TYPE(OqcDoctorView, oqc_doctor_view, GTK_TYPE_BOX)

typedef struct {
    OqcConfig *config;
    OqcDiagnosis *diagnosis;
    gboolean simulated; /* these two for a support file */
    char *path;
} Visit;

static void show_summary(OqcDoctorView *self, const char *text, gboolean examining)
{
    oqc_label_show(self->summary, text);
    gtk_spinner_set_spinning(self->spinner, examining);
    gtk_widget_set_visible(GTK_WIDGET(self->spinner), examining);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "doctor.examine", !examining);
    gtk_widget_set_visible(self->cure, self->cured != NULL && oqc_context_is_qa(self->context));
    gtk_widget_set_visible(GTK_WIDGET(self->remarks),
                           gtk_list_box_get_row_at_index(self->remarks, 0) != NULL);
}

static void forget(OqcDoctorView *self)
{
    g_clear_pointer(&self->cured, oqc_config_free);
    oqc_widget_clear(self->remarks);
    show_summary(self, _("It checks the ports, the fixture, its rails and the meter."), FALSE);
}

GtkWidget *oqc_remark_row_new(const OqcRemark *remark)
{
    static const struct {
        const char *icon, *css_class, *name;
    } looks[] = {
        [OQC_REMARK_GOOD] = {"object-select-symbolic", "success", N_("In order")},
        [OQC_REMARK_NOTE] = {"dialog-information-symbolic", "accent", N_("Note")},
        [OQC_REMARK_WARNING] = {"dialog-warning-symbolic", "warning", N_("Warning")},
        [OQC_REMARK_FAULT] = {"process-stop-symbolic", "error", N_("Fault")},
    };
    g_autofree char *text = g_utf8_make_valid(remark->text, -1);
    AdwActionRow *row = oqc_text_row_new(oqc_remark_topic_title(remark->topic), text);
    GtkWidget *icon = gtk_image_new_from_icon_name(looks[remark->level].icon);

    gtk_widget_add_css_class(icon, looks[remark->level].css_class);
    oqc_widget_set_name(icon, _(looks[remark->level].name));
    adw_action_row_add_prefix(row, icon);
    return GTK_WIDGET(row);
}

static gboolean examine_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    Visit *visit = data;

    visit->diagnosis =
        oqc_doctor_examine(db, visit->config, oqc_db_is_simulated(db), cancellable, error);
    return visit->diagnosis != NULL;
}

static void examine_done(gpointer owner, gpointer data, const GError *error)
{
    OqcDoctorView *self = owner;
    Visit *visit = data;

    if (error != NULL) {
        show_summary(self, error->message, FALSE);
        return;
    }
    /* What needs attention comes first. */
    for (int level = OQC_REMARK_FAULT; level >= OQC_REMARK_GOOD; level--) {
        for (guint i = 0; i < visit->diagnosis->remarks->len; i++) {
            const OqcRemark *remark = visit->diagnosis->remarks->pdata[i];

            if ((int)remark->level == level)
                gtk_list_box_append(self->remarks, oqc_remark_row_new(remark));
        }
    }
    if (oqc_diagnosis_has_cure(visit->diagnosis)) {
        oqc_diagnosis_apply(visit->diagnosis, visit->config);
        self->cured = g_steal_pointer(&visit->config);
    }
    show_summary(self,
                 oqc_diagnosis_has_fault(visit->diagnosis) ? _("The bench is not ready.")
                                                           : _("The bench is ready."),
                 FALSE);
}

static void free_visit(gpointer data)
{
    g_autofree Visit *visit = data;

    oqc_config_free(visit->config);
    oqc_diagnosis_free(visit->diagnosis);
    g_free(visit->path);
}

static const OqcJob examine_job = {examine_work, examine_done, free_visit};

static void examine(gpointer data)
{
    OqcDoctorView *self = data;
    const Visit visit = {oqc_settings_form_read(self->form)};

    if (visit.config == NULL)
        return;
    forget(self);
    show_summary(self, _("Examining the bench…"), TRUE);
    oqc_context_run(self->context, &examine_job, self, g_memdup2(&visit, sizeof visit));
}

static void examine_cb(GtkWidget *self, const char *action, GVariant *parameter)
{
    examine(self);
}

static void cure_cb(GtkWidget *widget, const char *action, GVariant *parameter)
{
    OqcDoctorView *self = OQC_DOCTOR_VIEW(widget);

    if (self->cured != NULL)
        oqc_save_config(self->context, self, self->cured, _("Found by the doctor"), examine);
}

/* Settings that name no bench, or a bench that is broken, are what the file is for. */
static gboolean support_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    Visit *visit = data;

    return oqc_support_file_save(visit->path, visit->config, visit->simulated, cancellable, error);
}

static void support_done(gpointer self, gpointer data, const GError *error)
{
    oqc_show_toast(self, _("The support file is saved. It holds no PIN, badge or password."));
}

static void save_support(gpointer widget, const char *path)
{
    static const OqcJob job = {support_work, support_done, free_visit, N_("Support File Not Saved"),
                               .needs_no_db = TRUE};
    OqcDoctorView *self = widget;
    const Visit visit = {.config = oqc_config_copy(oqc_context_get_config(self->context)),
                         .simulated = oqc_context_is_simulated(self->context),
                         .path = g_strdup(path)};

    oqc_context_run(self->context, &job, self, g_memdup2(&visit, sizeof visit));
}

static void support_cb(GtkWidget *self, const char *action, GVariant *parameter)
{
    oqc_choose_path(self, GTK_FILE_CHOOSER_ACTION_SAVE, _("Save a Support File"), "oqc-support.txt",
                    save_support);
}

/* The ports must be free for whichever screen comes next. */
static void leave_cb(OqcDoctorView *self)
{
    oqc_context_cancel(self->context, &examine_job, self);
    forget(self);
}

void oqc_doctor_view_set_up(OqcDoctorView *self, OqcContext *context, OqcSettingsForm *form)
{
    self->context = context;
    self->form = form;
    forget(self);
    g_signal_connect(self, "unmap", G_CALLBACK(leave_cb), NULL);
    g_signal_connect_object(context, "config-changed", G_CALLBACK(leave_cb), self,
                            G_CONNECT_SWAPPED);
}

static void oqc_doctor_view_finalize(GObject *object)
{
    oqc_config_free(OQC_DOCTOR_VIEW(object)->cured);
    G_OBJECT_CLASS(oqc_doctor_view_parent_class)->finalize(object);
}

static void oqc_doctor_view_class_init(OqcDoctorViewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = oqc_doctor_view_finalize;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("qa/bench/doctor-view.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcDoctorView, summary);
    gtk_widget_class_bind_template_child(widget_class, OqcDoctorView, spinner);
    gtk_widget_class_bind_template_child(widget_class, OqcDoctorView, remarks);
    gtk_widget_class_bind_template_child(widget_class, OqcDoctorView, cure);
    gtk_widget_class_install_action(widget_class, "doctor.examine", NULL, examine_cb);
    gtk_widget_class_install_action(widget_class, "doctor.cure", NULL, cure_cb);
    gtk_widget_class_install_action(widget_class, "doctor.support", NULL, support_cb);
}

static void oqc_doctor_view_init(OqcDoctorView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
