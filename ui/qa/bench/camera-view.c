#include "ui/qa/bench/camera-view.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/camera/learning.h"
#include "app/product/catalogue.h"
#include "ui/qa/bench/camera-session.h"
#include "ui/widgets/connection-rows.h"
#include "ui/widgets/helpers.h"
#include "ui/widgets/photo-view.h"

#define POLL_MILLISECONDS 40
#define SHARPNESS_SCALE 1000

struct _OqcCameraView {
    GtkBox parent;
    OqcContext *context;
    OqcProduct *product;
    OqcCameraSession *session;
    guint poll;
    double sharpest;
    GArray *units; /* the OqcCameraThresholds of each good unit that was measured */

    AdwComboRow *products, *bus, *supply, *rotation;
    AdwActionRow *learning;
    AdwPreferencesGroup *choices;
    GtkWidget *steps, *save, *stop, *focus_aid;
    GtkLabel *state, *problem, *figures, *sharpness;
    GtkLevelBar *level;
    GtkPicture *picture;
};

G_DEFINE_FINAL_TYPE(OqcCameraView, oqc_camera_view, GTK_TYPE_BOX)

/* `look` is a style class, or NULL. */
static void show_state(OqcCameraView *self, const char *text, const char *look, const char *problem)
{
    const gboolean busy = self->session != NULL;
    g_autofree char *count = g_strdup_printf(_("Optional. Good units measured: %u of at least %d."),
                                             self->units->len, OQC_CAMERA_MIN_UNITS);

    oqc_label_show(self->state, text);
    gtk_widget_set_css_classes(GTK_WIDGET(self->state), (const char *[]){"title-3", look, NULL});
    oqc_label_show(self->problem, problem);
    oqc_label_show(self->figures, NULL);
    adw_action_row_set_subtitle(self->learning, count);
    gtk_widget_set_sensitive(GTK_WIDGET(self->choices), !busy);
    gtk_widget_set_sensitive(self->steps, !busy && self->product != NULL);
    gtk_widget_set_visible(self->save, self->units->len >= OQC_CAMERA_MIN_UNITS);
    gtk_widget_set_visible(self->stop, busy);
    gtk_widget_hide(self->focus_aid);
}

static void product_cb(OqcCameraView *self)
{
    static const char *const uses[] = {
        [OQC_CAMERA_USE_OFF] = N_("This product’s profile uses no camera."),
        [OQC_CAMERA_USE_ADVICE] = N_("The camera advises: the operator confirms what it finds."),
        [OQC_CAMERA_USE_BINDING] = N_("The camera binds: what it finds fails the unit."),
    };
    GtkStringObject *item = adw_combo_row_get_selected_item(self->products);
    g_autoptr(GError) error = NULL;

    if (item == NULL)
        return;
    g_clear_pointer(&self->product, oqc_product_unref);
    g_array_set_size(self->units, 0);
    self->product = oqc_catalogue_find(oqc_context_get_db(self->context),
                                       gtk_string_object_get_string(item), &error);
    show_state(self, _("The module is off"), NULL, error != NULL ? error->message : NULL);
    oqc_picture_show_image(self->picture, NULL);
    if (self->product == NULL)
        return;

    g_autofree char *use =
        g_strjoin(" ", _(uses[self->product->camera_use]),
                  _("QA chooses that under [camera] in the product’s profile."), NULL);

    adw_preferences_group_set_description(self->choices, use);
    oqc_bus_row_fill(self->bus, self->product, NULL);
    oqc_supply_row_fill(self->supply, self->product, NULL);
}

/* QA may have changed the products since this was last on screen. */
static void map_cb(OqcCameraView *self)
{
    if (self->session != NULL)
        return;
    oqc_product_row_refill(self->products, oqc_context_get_db(self->context));
    product_cb(self);
}

static gboolean poll_cb(gpointer data)
{
    OqcCameraView *self = data;
    double sharpness;
    g_autoptr(OqcImage) frame = oqc_camera_session_take(self->session, &sharpness);

    if (frame == NULL)
        return G_SOURCE_CONTINUE;
    oqc_picture_show_image(self->picture, frame);
    self->sharpest = fmax(self->sharpest, sharpness);
    gtk_level_bar_set_value(self->level, sharpness / fmax(self->sharpest, 1e-6));
    oqc_label_printf(self->sharpness, _("Sharpness %.0f (best %.0f)"), SHARPNESS_SCALE * sharpness,
                     SHARPNESS_SCALE * self->sharpest);
    return G_SOURCE_CONTINUE;
}

static void show_tuning(OqcCameraView *self, const OqcTuning *tuning)
{
    g_autofree char *figures = oqc_tuning_describe(tuning);
    g_autofree char *saved = g_strjoin(" ", _("Its set-up is saved."), figures, NULL);
    const gboolean good = *tuning->problem == '\0';

    show_state(self, good ? _("This camera is good enough") : _("This camera is not good enough"),
               good ? "success" : "error", tuning->problem);
    oqc_label_show(self->figures, good ? saved : figures);
}

static void ended_cb(gpointer owner, const OqcCameraOutcome *outcome)
{
    OqcCameraView *self = owner;

    poll_cb(self);
    self->session = NULL;
    g_clear_handle_id(&self->poll, g_source_remove);
    if (outcome->finished && outcome->task == OQC_CAMERA_TASK_SET_UP) {
        show_tuning(self, &outcome->tuning);
    } else if (outcome->finished && outcome->task == OQC_CAMERA_TASK_MEASURE) {
        g_array_append_val(self->units, outcome->worst);
        show_state(self, _("The unit is measured. Load the next."), NULL, NULL);
    } else {
        show_state(self, _("The module is off"), NULL,
                   outcome->error != NULL ? outcome->error->message : NULL);
    }
}

static void start(OqcCameraView *self, OqcCameraTask task, const char *state)
{
    g_autoptr(GError) error = NULL;

    if (self->session != NULL)
        return;

    const OqcRecipe recipe = oqc_recipe_rows_read(self->bus, self->supply, self->product);

    self->session = oqc_camera_session_start(self->context, self, task, &recipe,
                                             90 * (int)adw_combo_row_get_selected(self->rotation),
                                             ended_cb, &error);
    if (self->session == NULL) {
        show_state(self, _("The module is off"), NULL, error->message);
        return;
    }
    self->sharpest = 0;
    self->poll = g_timeout_add(POLL_MILLISECONDS, poll_cb, self);
    show_state(self, state, "warning", NULL);
    gtk_widget_set_visible(self->focus_aid, task == OQC_CAMERA_TASK_WATCH);
}

static void watch_cb(OqcCameraView *self)
{
    start(self, OQC_CAMERA_TASK_WATCH, _("Live view. The module is powered."));
}

static void set_up_cb(OqcCameraView *self)
{
    start(self, OQC_CAMERA_TASK_SET_UP, _("Choosing the exposure and the focus…"));
}

static void measure_cb(OqcCameraView *self)
{
    start(self, OQC_CAMERA_TASK_MEASURE, _("Measuring the unit…"));
}

static void stop_cb(OqcCameraView *self)
{
    if (self->session != NULL)
        oqc_camera_session_stop(self->session);
}

typedef struct {
    OqcProduct *product, *revised;
    GArray *units;
} Lesson;

static gboolean learn_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    Lesson *lesson = data;

    lesson->revised = oqc_camera_learning_apply(db, lesson->product, lesson->units, NULL, error);
    return lesson->revised != NULL;
}

static void learn_done(gpointer owner, gpointer data, const GError *error)
{
    OqcCameraView *self = owner;
    const Lesson *lesson = data;

    if (self->session != NULL)
        return;
    product_cb(self);
    if (error != NULL) {
        oqc_label_show(self->problem, error->message);
        return;
    }

    g_autofree char *thresholds = oqc_camera_thresholds_describe(&lesson->revised->camera);

    show_state(self, _("The thresholds are saved"), "success", NULL);
    oqc_label_show(self->figures, thresholds);
}

static void free_lesson(gpointer data)
{
    g_autofree Lesson *lesson = data;

    oqc_product_unref(lesson->product);
    g_clear_pointer(&lesson->revised, oqc_product_unref);
    g_array_unref(lesson->units);
}

static void save_cb(OqcCameraView *self)
{
    static const OqcJob job = {learn_work, learn_done, free_lesson};
    const Lesson lesson = {oqc_product_ref(self->product), NULL, g_array_copy(self->units)};

    gtk_widget_hide(self->save);
    oqc_context_run(self->context, &job, self, g_memdup2(&lesson, sizeof lesson));
}

void oqc_camera_view_set_up(OqcCameraView *self, OqcContext *context)
{
    self->context = context;
    g_signal_connect(self, "map", G_CALLBACK(map_cb), NULL);
    g_signal_connect(self, "unmap", G_CALLBACK(stop_cb), NULL);
}

static void oqc_camera_view_finalize(GObject *object)
{
    OqcCameraView *self = OQC_CAMERA_VIEW(object);

    g_clear_pointer(&self->product, oqc_product_unref);
    g_array_unref(self->units);
    G_OBJECT_CLASS(oqc_camera_view_parent_class)->finalize(object);
}

static void oqc_camera_view_class_init(OqcCameraViewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = oqc_camera_view_finalize;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("qa/bench/camera-view.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcCameraView, products);
    gtk_widget_class_bind_template_child(widget_class, OqcCameraView, bus);
    gtk_widget_class_bind_template_child(widget_class, OqcCameraView, supply);
    gtk_widget_class_bind_template_child(widget_class, OqcCameraView, rotation);
    gtk_widget_class_bind_template_child(widget_class, OqcCameraView, learning);
    gtk_widget_class_bind_template_child(widget_class, OqcCameraView, choices);
    gtk_widget_class_bind_template_child(widget_class, OqcCameraView, steps);
    gtk_widget_class_bind_template_child(widget_class, OqcCameraView, save);
    gtk_widget_class_bind_template_child(widget_class, OqcCameraView, stop);
    gtk_widget_class_bind_template_child(widget_class, OqcCameraView, focus_aid);
    gtk_widget_class_bind_template_child(widget_class, OqcCameraView, state);
    gtk_widget_class_bind_template_child(widget_class, OqcCameraView, problem);
    gtk_widget_class_bind_template_child(widget_class, OqcCameraView, figures);
    gtk_widget_class_bind_template_child(widget_class, OqcCameraView, sharpness);
    gtk_widget_class_bind_template_child(widget_class, OqcCameraView, level);
    gtk_widget_class_bind_template_child(widget_class, OqcCameraView, picture);
    gtk_widget_class_bind_template_callback(widget_class, product_cb);
    gtk_widget_class_bind_template_callback(widget_class, watch_cb);
    gtk_widget_class_bind_template_callback(widget_class, set_up_cb);
    gtk_widget_class_bind_template_callback(widget_class, measure_cb);
    gtk_widget_class_bind_template_callback(widget_class, stop_cb);
    gtk_widget_class_bind_template_callback(widget_class, save_cb);
}

static void oqc_camera_view_init(OqcCameraView *self)
{
    self->units = g_array_new(FALSE, FALSE, sizeof(OqcCameraThresholds));
    gtk_widget_init_template(GTK_WIDGET(self));
}
