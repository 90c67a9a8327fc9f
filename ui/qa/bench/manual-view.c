#include "ui/qa/bench/manual-view.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/product/catalogue.h"
#include "reports/common/labels.h"
#include "ui/qa/bench/manual-session.h"
#include "ui/widgets/connection-rows.h"
#include "ui/widgets/glass-view.h"
#include "ui/widgets/helpers.h"

#define POLL_MILLISECONDS 40

struct _OqcManualView {
    GtkBox parent;
    OqcContext *context;
    OqcProduct *product;
    GPtrArray *suite;
    OqcManualSession *session;
    guint poll;
    OqcSocketView view;

    AdwComboRow *products, *bus, *supply, *pattern;
    GtkWidget *choices, *power_up, *power_down;
    GtkLabel *state, *problem, *look_for;
    GtkListBox *readings;
    GtkLabel *figures[OQC_MEASUREMENT_COUNT];
    OqcGlassView *glass;
};

G_DEFINE_FINAL_TYPE(OqcManualView, oqc_manual_view, GTK_TYPE_BOX)

static void show_state(OqcManualView *self, const char *text)
{
    const gboolean on = self->session != NULL;

    oqc_label_show(self->state, text);
    oqc_widget_set_class(self->state, "warning", on);
    gtk_widget_set_sensitive(self->choices, !on);
    gtk_widget_set_visible(self->power_up, !on);
    gtk_widget_set_visible(self->power_down, on);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "manual.read", on);
}

static void add_reading_row(OqcManualView *self, OqcMeasurement measurement, const OqcLimit *limit)
{
    const char *title = oqc_label(OQC_LABEL_MEASUREMENT, oqc_measurement_info(measurement)->code);
    g_autofree char *limits =
        oqc_label_limits(limit->min, limit->max, oqc_measurement_unit(measurement));
    g_autofree char *name = g_strdup_printf(_("Read %s"), title);
    AdwActionRow *row = oqc_text_row_new(title, limits);
    GtkWidget *button =
        oqc_row_button_new(_("Read"), "manual.read", g_variant_new_int32(measurement));

    self->figures[measurement] = GTK_LABEL(gtk_label_new(NULL));
    gtk_widget_add_css_class(GTK_WIDGET(self->figures[measurement]), "title-4");
    oqc_widget_set_name(button, name);
    adw_action_row_add_suffix(row, GTK_WIDGET(self->figures[measurement]));
    adw_action_row_add_suffix(row, button);
    gtk_list_box_append(self->readings, GTK_WIDGET(row));
}

static void list_readings(OqcManualView *self)
{
    OqcMeasurement list[OQC_MEASUREMENT_COUNT];

    if (self->product == NULL)
        return;

    const OqcRecipe recipe = oqc_recipe_rows_read(self->bus, self->supply, self->product);

    oqc_widget_clear(self->readings);
    for (guint i = 0, count = oqc_recipe_measurements(&recipe, list); i < count; i++) {
        if (oqc_measurement_info(list[i])->phase != OQC_PHASE_OPTICAL)
            add_reading_row(self, list[i], &recipe.mode->limits[list[i]]);
    }
}

/* The first row is the display turned off. */
static const OqcPattern *get_pattern(OqcManualView *self)
{
    const guint chosen = adw_combo_row_get_selected(self->pattern);

    return chosen > 0 && chosen <= self->suite->len ? self->suite->pdata[chosen - 1] : NULL;
}

static void pattern_cb(OqcManualView *self)
{
    const OqcProduct *product = self->product;

    if (product == NULL)
        return;
    const OqcPattern *pattern = get_pattern(self);
    oqc_label_show(self->look_for, pattern != NULL ? _(pattern->look_for) : NULL);
    if (self->session != NULL)
        oqc_manual_session_give(self->session, (OqcManualOrder){.pattern = pattern});
    if (oqc_context_is_simulated(self->context))
        return;
    oqc_glass_view_reset(self->glass, product->width, product->height, product->colour);
    if (pattern != NULL) {
        oqc_glass_picture_draw(pattern, product->width, product->height, &self->view.picture);
        oqc_glass_view_show_picture(self->glass, &self->view.picture);
    }
}

static void product_cb(OqcManualView *self)
{
    GtkStringObject *item = adw_combo_row_get_selected_item(self->products);
    g_autoptr(GtkStringList) titles = gtk_string_list_new((const char *[]){_("Display off"), NULL});
    g_autoptr(GError) error = NULL;

    if (item == NULL)
        return;
    g_clear_pointer(&self->product, oqc_product_unref);
    OqcProduct *product = oqc_catalogue_find(oqc_context_get_db(self->context),
                                             gtk_string_object_get_string(item), &error);
    oqc_label_show(self->problem, product == NULL ? error->message : NULL);
    if (product == NULL)
        return;
    g_clear_pointer(&self->suite, g_ptr_array_unref);
    self->suite = oqc_pattern_suite("long", product->width, product->height);
    for (guint i = 0; i < self->suite->len; i++)
        gtk_string_list_append(titles, _(((const OqcPattern *)self->suite->pdata[i])->title));
    oqc_bus_row_fill(self->bus, product, NULL);
    oqc_supply_row_fill(self->supply, product, NULL);
    adw_combo_row_set_model(self->pattern, G_LIST_MODEL(titles));
    self->product = product;
    oqc_glass_view_reset(self->glass, product->width, product->height, product->colour);
    adw_combo_row_set_selected(self->pattern, 1);
    list_readings(self);
}

/* QA may have changed the products since this was last on screen. */
static void map_cb(OqcManualView *self)
{
    if (self->session != NULL)
        return;
    oqc_product_row_refill(self->products, oqc_context_get_db(self->context));
    product_cb(self);
}

static gboolean poll_cb(gpointer data)
{
    OqcManualView *self = data;
    OqcManualOrder order;

    if (oqc_manual_session_watch(self->session, &self->view) && self->view.occupied)
        oqc_glass_view_show_picture(self->glass, &self->view.picture);
    while (oqc_manual_session_take(self->session, &order)) {
        g_autofree char *text =
            oqc_label_quantity(order.value, oqc_measurement_unit(order.measurement));

        if (order.measures)
            oqc_label_show(self->figures[order.measurement],
                           isnan(order.value) ? _("Overload") : text);
        else
            show_state(self, _("The module is powered"));
    }
    return G_SOURCE_CONTINUE;
}

static void ended_cb(gpointer owner, const GError *error)
{
    OqcManualView *self = owner;

    self->session = NULL;
    g_clear_handle_id(&self->poll, g_source_remove);
    show_state(self, _("The module is off"));
    oqc_label_show(self->problem, error != NULL ? error->message : NULL);
    oqc_glass_view_reset(self->glass, self->product->width, self->product->height,
                         self->product->colour);
    pattern_cb(self);
}

static void power_up_cb(OqcManualView *self)
{
    g_autoptr(GError) error = NULL;

    if (self->session != NULL || self->product == NULL)
        return;

    const OqcRecipe recipe = oqc_recipe_rows_read(self->bus, self->supply, self->product);

    self->session =
        oqc_manual_session_start(self->context, self, self->product, &recipe, ended_cb, &error);
    oqc_label_show(self->problem, error != NULL ? error->message : NULL);
    if (self->session == NULL)
        return;
    self->view.version = 0;
    self->poll = g_timeout_add(POLL_MILLISECONDS, poll_cb, self);
    list_readings(self);
    show_state(self, _("Powering up…"));
    pattern_cb(self);
}

static void power_down_cb(OqcManualView *self)
{
    if (self->session != NULL)
        oqc_manual_session_stop(self->session);
}

static void read_cb(GtkWidget *widget, const char *action, GVariant *parameter)
{
    OqcManualView *self = OQC_MANUAL_VIEW(widget);
    const OqcMeasurement measurement = g_variant_get_int32(parameter);

    if (oqc_measurement_info(measurement)->phase == OQC_PHASE_ASLEEP)
        adw_combo_row_set_selected(self->pattern, 0);
    oqc_label_show(self->figures[measurement], "…");
    oqc_manual_session_give(self->session, (OqcManualOrder){TRUE, measurement});
}

void oqc_manual_view_set_up(OqcManualView *self, OqcContext *context)
{
    const char *caption =
        oqc_context_is_simulated(context) ? _("The virtual panel") : _("It should look like this");

    self->context = context;
    g_object_set(self->glass, "caption", caption, NULL);
    oqc_widget_set_name(self->glass, caption);
    show_state(self, _("The module is off"));
    g_signal_connect(self, "map", G_CALLBACK(map_cb), NULL);
    g_signal_connect(self, "unmap", G_CALLBACK(power_down_cb), NULL);
}

static void oqc_manual_view_dispose(GObject *object)
{
    OqcManualView *self = OQC_MANUAL_VIEW(object);

    g_clear_pointer(&self->product, oqc_product_unref);
    g_clear_pointer(&self->suite, g_ptr_array_unref);
    G_OBJECT_CLASS(oqc_manual_view_parent_class)->dispose(object);
}

static void oqc_manual_view_class_init(OqcManualViewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = oqc_manual_view_dispose;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("qa/bench/manual-view.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcManualView, products);
    gtk_widget_class_bind_template_child(widget_class, OqcManualView, bus);
    gtk_widget_class_bind_template_child(widget_class, OqcManualView, supply);
    gtk_widget_class_bind_template_child(widget_class, OqcManualView, pattern);
    gtk_widget_class_bind_template_child(widget_class, OqcManualView, choices);
    gtk_widget_class_bind_template_child(widget_class, OqcManualView, power_up);
    gtk_widget_class_bind_template_child(widget_class, OqcManualView, power_down);
    gtk_widget_class_bind_template_child(widget_class, OqcManualView, state);
    gtk_widget_class_bind_template_child(widget_class, OqcManualView, problem);
    gtk_widget_class_bind_template_child(widget_class, OqcManualView, look_for);
    gtk_widget_class_bind_template_child(widget_class, OqcManualView, readings);
    gtk_widget_class_bind_template_child(widget_class, OqcManualView, glass);
    gtk_widget_class_bind_template_callback(widget_class, product_cb);
    gtk_widget_class_bind_template_callback(widget_class, list_readings);
    gtk_widget_class_bind_template_callback(widget_class, pattern_cb);
    gtk_widget_class_bind_template_callback(widget_class, power_up_cb);
    gtk_widget_class_bind_template_callback(widget_class, power_down_cb);
    gtk_widget_class_install_action(widget_class, "manual.read", "i", read_cb);
}

static void oqc_manual_view_init(OqcManualView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
