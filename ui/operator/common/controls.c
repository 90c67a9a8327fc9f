#include "ui/operator/common/controls.h"

#include "ui/widgets/helpers.h"

/* Quicker than anyone can look and press, and longer than a contact bounces. */
#define PAUSE_MILLISECONDS 150
/* A press this soon after the key's release is the same press. */
#define BOUNCE_MILLISECONDS 50
/* Nobody changes the unit in a fixture faster. */
#define HOLD_MILLISECONDS 2000
#define PEDAL_POLL_MILLISECONDS 5

/* Page Up and Page Down are what USB foot switches send. */
static const struct {
    guint keyval;
    OqcControl control;
} keys[] = {
    {GDK_KEY_Right, OQC_CONTROL_PASS},   {GDK_KEY_Page_Down, OQC_CONTROL_PASS},
    {GDK_KEY_Left, OQC_CONTROL_FAIL},    {GDK_KEY_Page_Up, OQC_CONTROL_FAIL},
    {GDK_KEY_Up, OQC_CONTROL_BACK},      {GDK_KEY_End, OQC_CONTROL_SKIP},
    {GDK_KEY_Escape, OQC_CONTROL_ABORT},
};

static const char *const key_caps[OQC_BUTTON_COUNT] = {
    [OQC_CONTROL_FAIL] = "←",   [OQC_CONTROL_ABORT] = "Esc", [OQC_CONTROL_BACK] = "↑",
    [OQC_CONTROL_SKIP] = "End", [OQC_CONTROL_PASS] = "→",
};

struct _OqcControls {
    GtkBox parent;
    OqcRunner *runner;
    OqcOffer offer;
    GtkWidget *buttons[OQC_BUTTON_COUNT];
    GtkLabel *labels[OQC_BUTTON_COUNT];
    GtkEventController *keyboard; /* on the window, while this is mapped */
    struct {
        gboolean held;
        guint32 released; /* the event's time */
    } key_states[G_N_ELEMENTS(keys)];
    guint pause, hold, pedal_poll;
};

G_DEFINE_FINAL_TYPE(OqcControls, oqc_controls, GTK_TYPE_BOX)

static void press(OqcControls *self, OqcControl control)
{
    const OqcControl button = control == OQC_CONTROL_START ? OQC_CONTROL_PASS : control;

    if (self->hold != 0 && (button == OQC_CONTROL_PASS || button == OQC_CONTROL_FAIL))
        oqc_controls_hold(self);
    else if (self->offer.labels[button] != NULL &&
             gtk_widget_get_sensitive(self->buttons[button]) &&
             (self->pause == 0 || control == OQC_CONTROL_ABORT))
        g_signal_emit_by_name(self, "command", control);
}

static void show_busy(OqcControls *self)
{
    oqc_widget_set_class(self, "held", self->hold != 0);
    gtk_accessible_update_state(
        GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_STATE_BUSY,
        self->pause != 0 || self->hold != 0 || self->offer.waiting || self->offer.incomplete, -1);
}

static gboolean pause_over_cb(gpointer data)
{
    OqcControls *self = data;

    self->pause = 0;
    oqc_gpio_drop_presses(oqc_runner_get_gpio(self->runner));
    show_busy(self);
    return G_SOURCE_REMOVE;
}

void oqc_controls_pause(OqcControls *self)
{
    g_clear_handle_id(&self->pause, g_source_remove);
    /* At a low priority, so that presses from before are thrown away and the screen is drawn first,
     * however busy the computer is. */
    self->pause = g_timeout_add_full(G_PRIORITY_LOW, PAUSE_MILLISECONDS, pause_over_cb, self, NULL);
    show_busy(self);
}

static gboolean hold_over_cb(gpointer data)
{
    OqcControls *self = data;

    self->hold = 0;
    show_busy(self);
    return G_SOURCE_REMOVE;
}

void oqc_controls_hold(OqcControls *self)
{
    g_clear_handle_id(&self->hold, g_source_remove);
    self->hold = g_timeout_add_full(G_PRIORITY_LOW, HOLD_MILLISECONDS, hold_over_cb, self, NULL);
    show_busy(self);
}

void oqc_controls_release(OqcControls *self)
{
    g_clear_handle_id(&self->hold, g_source_remove);
    show_busy(self);
}

void oqc_controls_offer(OqcControls *self, const OqcOffer *offer)
{
    self->offer = *offer;
    for (OqcControl control = 0; control < OQC_BUTTON_COUNT; control++) {
        GtkWidget *button = self->buttons[control];
        const char *label = offer->labels[control];

        gtk_widget_set_visible(button, label != NULL);
        gtk_widget_set_sensitive(
            button, control == OQC_CONTROL_ABORT ||
                        (!offer->waiting && (!offer->incomplete || control != OQC_CONTROL_PASS)));
        if (label != NULL) {
            gtk_label_set_text(self->labels[control], label);
            oqc_widget_set_name(button, label);
        }
    }
    oqc_widget_set_class(self->buttons[OQC_CONTROL_PASS], "good", offer->judges);
    oqc_widget_set_class(self->buttons[OQC_CONTROL_PASS], "suggested-action", !offer->judges);
    oqc_widget_set_class(self->buttons[OQC_CONTROL_FAIL], "bad", offer->judges);
    show_busy(self);
}

static int find_key(guint keyval)
{
    for (int i = 0; i < (int)G_N_ELEMENTS(keys); i++) {
        if (keys[i].keyval == keyval)
            return i;
    }
    return -1;
}

/* In a field, these keys move the cursor for as long as it has somewhere to go. */
static gboolean moves_cursor(const OqcControls *self, GtkWidget *focus, guint keyval)
{
    if (!GTK_IS_TEXT(focus) || (self->offer.scan_only && self->offer.scan_field != NULL))
        return FALSE;
    const int length = gtk_text_get_text_length(GTK_TEXT(focus));

    if (keyval == GDK_KEY_Right || keyval == GDK_KEY_End)
        return gtk_editable_get_position(GTK_EDITABLE(focus)) < length;
    return keyval == GDK_KEY_Left && length > 0;
}

static gboolean take_character(OqcControls *self, GtkWidget *focus, guint keyval)
{
    const gunichar character = gdk_keyval_to_unicode(keyval);
    const gboolean enter =
        keyval == GDK_KEY_Return || keyval == GDK_KEY_KP_Enter || keyval == GDK_KEY_ISO_Enter;

    if (GTK_IS_TEXT(focus))
        return GDK_EVENT_PROPAGATE;
    if (self->offer.scan_field != NULL && g_unichar_isgraph(character)) {
        GtkWidget *text = GTK_WIDGET(gtk_editable_get_delegate(self->offer.scan_field));

        gtk_widget_grab_focus(text);
        return gtk_event_controller_key_forward(GTK_EVENT_CONTROLLER_KEY(self->keyboard), text);
    }
    return self->offer.deaf && (enter || character != 0 || keyval == GDK_KEY_Tab);
}

static gboolean key_pressed_cb(OqcControls *self, guint keyval, guint code, GdkModifierType state)
{
    GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(GTK_WIDGET(self)));
    const guint32 time = gtk_event_controller_get_current_event_time(self->keyboard);
    const int key = find_key(keyval);

    if (focus != NULL && !gtk_widget_get_mapped(focus))
        focus = NULL;
    if ((state & (GDK_CONTROL_MASK | GDK_ALT_MASK | GDK_SUPER_MASK)) != 0 ||
        (focus != NULL && gtk_widget_get_ancestor(focus, GTK_TYPE_POPOVER) != NULL))
        return GDK_EVENT_PROPAGATE;
    if (key < 0)
        return take_character(self, focus, keyval);

    const gboolean again =
        self->key_states[key].held || time - self->key_states[key].released < BOUNCE_MILLISECONDS;
    self->key_states[key].held = TRUE;
    if (self->offer.labels[keys[key].control] == NULL || moves_cursor(self, focus, keyval))
        return GDK_EVENT_PROPAGATE;
    if (!again)
        press(self, keys[key].control);
    return GDK_EVENT_STOP;
}

static void key_released_cb(OqcControls *self, guint keyval)
{
    const int key = find_key(keyval);

    if (key >= 0) {
        self->key_states[key].held = FALSE;
        self->key_states[key].released =
            gtk_event_controller_get_current_event_time(self->keyboard);
    }
}

/* A release goes to whichever window has the keyboard by then. */
static void forget_held_keys(OqcControls *self)
{
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++)
        self->key_states[i].held = FALSE;
}

static gboolean poll_pedals_cb(gpointer data)
{
    OqcControls *self = data;
    OqcGpioRole pedal;

    if (oqc_gpio_take_press(oqc_runner_get_gpio(self->runner), &pedal))
        press(self, pedal == OQC_GPIO_PASS_PEDAL   ? OQC_CONTROL_PASS
                    : pedal == OQC_GPIO_FAIL_PEDAL ? OQC_CONTROL_FAIL
                                                   : OQC_CONTROL_START);
    return G_SOURCE_CONTINUE;
}

static void watch_pedals(OqcControls *self)
{
    if (self->pedal_poll == 0 && gtk_widget_get_mapped(GTK_WIDGET(self)) &&
        oqc_runner_get_gpio(self->runner) != NULL)
        self->pedal_poll = g_timeout_add(PEDAL_POLL_MILLISECONDS, poll_pedals_cb, self);
}

void oqc_controls_set_runner(OqcControls *self, OqcRunner *runner)
{
    self->runner = g_object_ref(runner);
    g_signal_connect_object(runner, "busy-changed", G_CALLBACK(watch_pedals), self,
                            G_CONNECT_SWAPPED);
}

static void oqc_controls_map(GtkWidget *widget)
{
    OqcControls *self = OQC_CONTROLS(widget);
    GtkWidget *window = GTK_WIDGET(gtk_widget_get_root(widget));

    GTK_WIDGET_CLASS(oqc_controls_parent_class)->map(widget);
    self->keyboard = gtk_event_controller_key_new();
    gtk_event_controller_set_propagation_phase(self->keyboard, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(self->keyboard, "key-pressed", G_CALLBACK(key_pressed_cb), self);
    g_signal_connect_swapped(self->keyboard, "key-released", G_CALLBACK(key_released_cb), self);
    gtk_widget_add_controller(window, self->keyboard);
    g_signal_connect_swapped(window, "notify::is-active", G_CALLBACK(forget_held_keys), self);
    forget_held_keys(self);
    oqc_controls_pause(self);
    watch_pedals(self);
}

static void oqc_controls_unmap(GtkWidget *widget)
{
    OqcControls *self = OQC_CONTROLS(widget);
    GtkWidget *window = GTK_WIDGET(gtk_widget_get_root(widget));

    g_signal_handlers_disconnect_by_data(window, self);
    gtk_widget_remove_controller(window, g_steal_pointer(&self->keyboard));
    g_clear_handle_id(&self->pedal_poll, g_source_remove);
    GTK_WIDGET_CLASS(oqc_controls_parent_class)->unmap(widget);
}

static void oqc_controls_dispose(GObject *object)
{
    OqcControls *self = OQC_CONTROLS(object);

    g_clear_handle_id(&self->pause, g_source_remove);
    g_clear_handle_id(&self->hold, g_source_remove);
    g_clear_object(&self->runner);
    G_OBJECT_CLASS(oqc_controls_parent_class)->dispose(object);
}

static void oqc_controls_class_init(OqcControlsClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = oqc_controls_dispose;
    GTK_WIDGET_CLASS(klass)->map = oqc_controls_map;
    GTK_WIDGET_CLASS(klass)->unmap = oqc_controls_unmap;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(klass), "controls");
    g_signal_new("command", OQC_TYPE_CONTROLS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 1, G_TYPE_INT);
}

static void clicked_cb(OqcControls *self, GtkWidget *button)
{
    for (OqcControl control = 0; control < OQC_BUTTON_COUNT; control++) {
        if (self->buttons[control] == button)
            press(self, control);
    }
}

/* It never takes the focus, so that Enter and the space bar cannot press it. */
static void add_button(OqcControls *self, OqcControl control, GtkBox *place)
{
    const gboolean main = control == OQC_CONTROL_PASS || control == OQC_CONTROL_FAIL;
    GtkBox *content = g_object_new(GTK_TYPE_BOX, "spacing", 10, "halign", GTK_ALIGN_CENTER, NULL);
    GtkWidget *cap = g_object_new(GTK_TYPE_LABEL, "label", key_caps[control], "valign",
                                  GTK_ALIGN_CENTER, "css-name", "keycap", NULL);
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "child", content, "focusable", FALSE,
                                     "visible", FALSE, "hexpand", main, NULL);

    self->buttons[control] = button;
    self->labels[control] = GTK_LABEL(gtk_label_new(NULL));
    gtk_box_append(content, GTK_WIDGET(self->labels[control]));
    gtk_box_insert_child_after(
        content, cap,
        control == OQC_CONTROL_PASS ? gtk_widget_get_first_child(GTK_WIDGET(content)) : NULL);
    oqc_widget_set_class(button, "main", main);
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(clicked_cb), self);
    gtk_box_append(place, button);
}

/* Fail, the small buttons and pass each keep their place, whichever of them are shown. */
static void oqc_controls_init(OqcControls *self)
{
    GtkBox *places[3];

    for (size_t i = 0; i < G_N_ELEMENTS(places); i++) {
        places[i] = g_object_new(GTK_TYPE_BOX, "spacing", 6, "hexpand", TRUE, "halign",
                                 i == 1 ? GTK_ALIGN_CENTER : GTK_ALIGN_FILL, NULL);
        gtk_box_append(GTK_BOX(self), GTK_WIDGET(places[i]));
    }
    for (OqcControl control = 0; control < OQC_BUTTON_COUNT; control++)
        add_button(self, control,
                   places[control == OQC_CONTROL_FAIL   ? 0
                          : control == OQC_CONTROL_PASS ? 2
                                                        : 1]);
    gtk_box_set_homogeneous(GTK_BOX(self), TRUE);
    gtk_box_set_spacing(GTK_BOX(self), 12);
}
