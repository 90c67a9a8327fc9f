#include "ui/operator/room-form.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/lot/actions.h"
#include "reports/common/labels.h"
#include "ui/common/dialogs.h"
#include "ui/operator/common/number-field.h"
#include "ui/widgets/helpers.h"
#include "ui/widgets/keypad.h"

struct _OqcRoomForm {
    AdwBin parent;
    OqcContext *context;
    OqcSample *sample;
    gboolean busy;
    GtkWidget *temperature, *humidity, *waive;
    GtkLabel *temperature_limits, *humidity_limits, *problem;
    GtkBox *checklist;
};

G_DEFINE_FINAL_TYPE(OqcRoomForm, oqc_room_form, ADW_TYPE_BIN)

typedef struct {
    OqcSample *sample;
    OqcRoomCheck room;
} Checking;

static gboolean check_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    const Checking *checking = data;

    return oqc_lot_check_room(db, checking->sample, &checking->room, error);
}

static void check_done(gpointer owner, gpointer data, const GError *error)
{
    OqcRoomForm *self = owner;

    /* After a success the form goes away, and must not record the room twice meanwhile. */
    self->busy = error == NULL;
    oqc_label_show(self->problem, error != NULL ? error->message : NULL);
}

static void free_checking(gpointer data)
{
    g_autofree Checking *checking = data;

    oqc_sample_unref(checking->sample);
    g_free((char *)checking->room.waiver);
}

static void record(gpointer widget, const char *waiver, gpointer unused)
{
    static const OqcJob job = {.work = check_work, .done = check_done, .free = free_checking};
    OqcRoomForm *self = widget;
    OqcRoomCheck room = {.checklist = TRUE};

    if (!oqc_number_field_read(self->temperature, OQC_ROOM_COLDEST, OQC_ROOM_HOTTEST,
                               &room.temperature) ||
        !oqc_number_field_read(self->humidity, 0, 100, &room.humidity)) {
        oqc_label_show(self->problem, _("Type the temperature in degrees Celsius and the humidity "
                                        "in per cent, as plain numbers."));
        return;
    }
    if (self->busy)
        return;

    Checking *checking = g_new(Checking, 1);
    room.waiver = g_strdup(waiver);
    *checking = (Checking){oqc_sample_ref(self->sample), room};
    self->busy = TRUE;
    oqc_context_run(self->context, &job, self, checking);
}

void oqc_room_form_submit(OqcRoomForm *self)
{
    record(self, NULL, NULL);
}

static void waive_cb(OqcRoomForm *self)
{
    const OqcReasonPrompt prompt = {
        .heading = _("Inspect Outside the Room’s Limits?"),
        .body = _("The readings and your reason go into the lot’s report."),
        .verb = _("_Waive"),
    };

    oqc_ask_reason(self, &prompt, record, NULL, NULL);
}

static void enter_cb(OqcRoomForm *self, GtkWidget *field)
{
    oqc_number_field_go_on(field, (GtkWidget *[]){self->temperature, self->humidity, NULL});
}

static void refresh(gpointer data)
{
    OqcRoomForm *self = data;

    gtk_widget_set_visible(self->waive, oqc_context_is_qa(self->context) &&
                                            gtk_widget_get_visible(GTK_WIDGET(self->problem)));
}

/* What the field holds is selected, so that typing replaces it. */
static gboolean focus_cb(GtkWidget *widget, GdkFrameClock *clock, gpointer unused)
{
    gtk_widget_grab_focus(OQC_ROOM_FORM(widget)->temperature);
    return G_SOURCE_REMOVE;
}

/* The stack that is showing the form moves the focus after this. */
static void map_cb(OqcRoomForm *self)
{
    gtk_widget_add_tick_callback(GTK_WIDGET(self), focus_cb, NULL, NULL);
}

/* The virtual room is always in the middle of its limits. */
static void set_up_field(OqcRoomForm *self, GtkWidget *field, GtkLabel *label, OqcLimit limit,
                         const char *unit)
{
    g_autofree char *limits = oqc_label_limits(limit.min, limit.max, unit);
    g_autofree char *middle =
        g_strdup_printf("%.0f", (fmin(limit.min, limit.max) + fmax(limit.min, limit.max)) / 2);

    oqc_label_show(label, limits);
    if (oqc_context_is_simulated(self->context) && oqc_limit_is_set(&limit))
        gtk_editable_set_text(GTK_EDITABLE(field), middle);
}

void oqc_room_form_set_up(OqcRoomForm *self, OqcContext *context, OqcSample *sample)
{
    const OqcProduct *product = oqc_sample_get_product(sample);
    const OqcLimit percent = {100 * product->humidity.min, NAN, 100 * product->humidity.max};

    self->context = context;
    self->sample = sample;
    set_up_field(self, self->temperature, self->temperature_limits, product->temperature, "°C");
    set_up_field(self, self->humidity, self->humidity_limits, percent, "%");
    for (char **item = product->checklist; item != NULL && *item != NULL; item++) {
        GtkBox *line = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12));

        gtk_box_append(line, gtk_image_new_from_icon_name("object-select-symbolic"));
        gtk_box_append(line, oqc_text_label_new(oqc_checklist_text(*item), NULL));
        gtk_box_append(self->checklist, GTK_WIDGET(line));
    }
    gtk_widget_set_visible(GTK_WIDGET(self->checklist),
                           gtk_widget_get_first_child(GTK_WIDGET(self->checklist)) != NULL);
    oqc_context_watch(context, self, refresh);
}

static void oqc_room_form_class_init(OqcRoomFormClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("operator/room-form.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcRoomForm, temperature);
    gtk_widget_class_bind_template_child(widget_class, OqcRoomForm, humidity);
    gtk_widget_class_bind_template_child(widget_class, OqcRoomForm, waive);
    gtk_widget_class_bind_template_child(widget_class, OqcRoomForm, temperature_limits);
    gtk_widget_class_bind_template_child(widget_class, OqcRoomForm, humidity_limits);
    gtk_widget_class_bind_template_child(widget_class, OqcRoomForm, problem);
    gtk_widget_class_bind_template_child(widget_class, OqcRoomForm, checklist);
    gtk_widget_class_bind_template_callback(widget_class, enter_cb);
    gtk_widget_class_bind_template_callback(widget_class, waive_cb);
    gtk_widget_class_bind_template_callback(widget_class, map_cb);
    gtk_widget_class_bind_template_callback(widget_class, refresh);
}

static void oqc_room_form_init(OqcRoomForm *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    oqc_keypad_attach(self->temperature, OQC_KEYPAD_NUMBER);
    oqc_keypad_attach(self->humidity, OQC_KEYPAD_NUMBER);
}
