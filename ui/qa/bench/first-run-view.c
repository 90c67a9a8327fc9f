#include "ui/qa/bench/first-run-view.h"

#include <glib/gi18n.h>

#include "app/bench/first-run/wire-test.h"
#include "app/bench/first-run/wiring.h"
#include "app/product/catalogue.h"
#include "drivers/fixture/flash.h"
#include "ui/common/dialogs.h"
#include "ui/qa/bench/doctor-view.h"
#include "ui/qa/bench/first-run-bench.h"
#include "ui/qa/bench/settings-fields.h"
#include "ui/qa/common/save-config.h"
#include "ui/widgets/connection-rows.h"
#include "ui/widgets/glass-view.h"
#include "ui/widgets/helpers.h"

#define USUAL_PRODUCT "SSD1306-0.96-4PIN"

typedef enum {
    STAGE_CHOOSING,
    STAGE_FLASHING,
    STAGE_TESTING,
    STAGE_LIT,
    STAGE_ENDED,
} Stage;

struct _OqcFirstRunView {
    GtkBox parent;
    OqcContext *context;
    GArray *ports; /* OqcFieldChoice */
    OqcProduct *product;
    OqcConfig *tried; /* the settings of the last test */

    GtkStack *pages;
    AdwComboRow *port, *products, *bus, *gauge, *meter_port;
    GtkWidget *choices, *picture, *question, *spinner, *again;
    GtkLabel *firmware, *summary;
    GtkListBox *remarks;
    OqcGlassView *glass;
};

G_DEFINE_FINAL_TYPE(OqcFirstRunView, oqc_first_run_view, GTK_TYPE_BOX)

typedef struct {
    OqcConfig *config;
    OqcProduct *product;
    OqcRecipe recipe;
    gboolean simulated;
    OqcDiagnosis *diagnosis;
} Trial;

static void show_stage(OqcFirstRunView *self, Stage stage, const char *summary)
{
    const gboolean real = !oqc_context_is_simulated(self->context);
    const gboolean found = !real || self->ports->len > 0;
    const gboolean idle = stage == STAGE_CHOOSING || stage == STAGE_ENDED;
    GtkWidget *widget = GTK_WIDGET(self);

    gtk_stack_set_visible_child_name(self->pages, stage <= STAGE_FLASHING ? "choices" : "results");
    oqc_label_show(self->summary, summary);
    gtk_widget_set_sensitive(self->choices, stage != STAGE_FLASHING);
    gtk_widget_set_visible(self->spinner, stage == STAGE_TESTING);
    gtk_widget_set_visible(self->question, stage == STAGE_LIT);
    gtk_widget_set_visible(self->again, stage != STAGE_LIT);
    gtk_widget_set_visible(GTK_WIDGET(self->remarks),
                           gtk_list_box_get_row_at_index(self->remarks, 0) != NULL);
    gtk_widget_action_set_enabled(widget, "first-run.flash", idle && real && found);
    gtk_widget_action_set_enabled(widget, "first-run.test", idle && found && self->product != NULL);
}

static const char *chosen_port(OqcFirstRunView *self, AdwComboRow *row)
{
    const guint index = adw_combo_row_get_selected(row);

    return index < self->ports->len ? g_array_index(self->ports, OqcFieldChoice, index).value
                                    : NULL;
}

static const OqcFirstRunGauge *chosen_gauge(OqcFirstRunView *self)
{
    return &oqc_first_run_gauges[adw_combo_row_get_selected(self->gauge)];
}

static void find_ports(OqcFirstRunView *self)
{
    g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);
    const gboolean simulated = oqc_context_is_simulated(self->context);
    guint likeliest = 0;

    g_clear_pointer(&self->ports, g_array_unref);
    self->ports = oqc_field_list_choices(simulated ? OQC_FIELD_TEXT : OQC_FIELD_PORT);
    for (guint i = 0; i < self->ports->len; i++) {
        const char *title = g_array_index(self->ports, OqcFieldChoice, i).title;

        gtk_string_list_append(titles, title);
        if (g_regex_match_simple("Arduino|Mega|ttyACM", title, G_REGEX_CASELESS, 0))
            likeliest = i;
    }
    adw_combo_row_set_model(self->port, G_LIST_MODEL(titles));
    adw_combo_row_set_model(self->meter_port, G_LIST_MODEL(titles));
    adw_combo_row_set_selected(self->port, likeliest);
    adw_combo_row_set_selected(self->meter_port, likeliest == 0 && self->ports->len > 1);
    gtk_widget_set_visible(GTK_WIDGET(self->port), self->ports->len > 0);
    if (simulated)
        oqc_label_show(self->firmware, _("The virtual Mega has its firmware."));
    else if (self->ports->len == 0)
        oqc_label_show(self->firmware, _("No serial port is found. Plug the Mega in, with a USB "
                                         "cable that carries data, and look again."));
    else
        oqc_label_show(self->firmware, _("This replaces whatever program is on it."));
    show_stage(self, STAGE_CHOOSING, NULL);
}

static void look_cb(GtkWidget *self, const char *action, GVariant *parameter)
{
    find_ports(OQC_FIRST_RUN_VIEW(self));
}

static void gauge_cb(OqcFirstRunView *self)
{
    gtk_widget_set_visible(GTK_WIDGET(self->meter_port),
                           chosen_gauge(self)->gauge == OQC_GAUGE_METER && self->ports->len > 0);
    gtk_widget_queue_draw(self->picture);
}

static void product_cb(OqcFirstRunView *self)
{
    GtkStringObject *item = adw_combo_row_get_selected_item(self->products);

    g_clear_pointer(&self->product, oqc_product_unref);
    if (item != NULL)
        self->product = oqc_catalogue_find(oqc_context_get_db(self->context),
                                           gtk_string_object_get_string(item), NULL);
    if (self->product != NULL)
        oqc_bus_row_fill(self->bus, self->product, NULL);
    gtk_widget_queue_draw(self->picture);
    show_stage(self, STAGE_CHOOSING, NULL);
}

/* Those with one supply pin. */
static void list_products(gpointer data)
{
    OqcFirstRunView *self = data;
    OqcDb *db = oqc_context_get_db(self->context);
    g_auto(GStrv) names = oqc_catalogue_names(db, NULL);
    g_autoptr(GtkStringList) list = gtk_string_list_new(NULL);
    g_autofree char *before = g_strdup(self->product != NULL ? self->product->name : USUAL_PRODUCT);
    guint chosen = 0;

    if (!g_str_equal(gtk_stack_get_visible_child_name(self->pages), "choices"))
        return;
    for (char **name = names; name != NULL && *name != NULL; name++) {
        g_autoptr(OqcProduct) product = oqc_catalogue_find(db, *name, NULL);

        if (product == NULL || product->modes[0].supply != OQC_SUPPLY_SINGLE)
            continue;
        if (g_str_equal(*name, before))
            chosen = g_list_model_get_n_items(G_LIST_MODEL(list));
        gtk_string_list_append(list, *name);
    }
    adw_combo_row_set_model(self->products, G_LIST_MODEL(list));
    adw_combo_row_set_selected(self->products, chosen);
    product_cb(self);
}

static void draw_wiring(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    OqcFirstRunView *self = data;
    const OqcProduct *product = self->product;
    const double scale = MIN((double)width / OQC_WIRING_WIDTH, (double)height / OQC_WIRING_HEIGHT);

    cairo_translate(cr, (width - scale * OQC_WIRING_WIDTH) / 2, 0);
    cairo_scale(cr, scale, scale);
    oqc_wiring_draw(cr, chosen_gauge(self)->gauge,
                    product != NULL && product->n_buses == 1 && product->buses[0] == OQC_BUS_I2C);
}

static gboolean flash_work(OqcDb *db, gpointer port, GCancellable *cancellable, GError **error)
{
    g_autofree char *image = NULL;
    g_autofree char *identity = oqc_flash_load(port, &image, cancellable, error);

    return identity != NULL;
}

static void flash_done(gpointer owner, gpointer port, const GError *error)
{
    OqcFirstRunView *self = owner;

    oqc_label_show(self->firmware, error != NULL ? error->message : _("The firmware is loaded."));
    show_stage(self, STAGE_CHOOSING, NULL);
}

static void flash_cb(GtkWidget *widget, const char *action, GVariant *parameter)
{
    static const OqcJob job = {flash_work, flash_done, g_free, .needs_no_db = TRUE};
    OqcFirstRunView *self = OQC_FIRST_RUN_VIEW(widget);

    oqc_label_show(self->firmware, _("Loading the firmware…"));
    show_stage(self, STAGE_FLASHING, NULL);
    oqc_context_run(self->context, &job, self, g_strdup(chosen_port(self, self->port)));
}

static Trial *trial_new(OqcFirstRunView *self)
{
    Trial *trial = g_new0(Trial, 1);

    trial->config = oqc_config_copy(self->tried);
    trial->product = oqc_product_ref(self->product);
    trial->simulated = oqc_context_is_simulated(self->context);
    oqc_recipe_init(&trial->recipe, self->product, oqc_bus_row_read(self->bus, self->product), NULL,
                    NULL);
    return trial;
}

static void trial_free(gpointer data)
{
    g_autofree Trial *trial = data;

    oqc_config_free(trial->config);
    oqc_product_unref(trial->product);
    oqc_diagnosis_free(trial->diagnosis);
}

static gboolean light_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    const Trial *trial = data;
    g_autoptr(OqcBench) bench =
        oqc_first_run_open(trial->config, trial->simulated, trial->product, error);

    return bench != NULL && oqc_wire_test_light(bench, &trial->recipe, cancellable, error);
}

static void light_done(gpointer self, gpointer data, const GError *error)
{
    show_stage(self, STAGE_ENDED,
               error != NULL ? error->message : _("The module was switched off against burn-in."));
}

static const OqcJob light_job = {light_work, light_done, trial_free, .needs_no_db = TRUE};

static gboolean test_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    Trial *trial = data;
    g_autoptr(OqcBench) bench =
        oqc_first_run_open(trial->config, trial->simulated, trial->product, error);

    if (bench != NULL)
        trial->diagnosis = oqc_wire_test_run(bench, &trial->recipe, cancellable);
    return bench != NULL;
}

static void test_done(gpointer owner, gpointer data, const GError *error)
{
    OqcFirstRunView *self = owner;
    const OqcDiagnosis *diagnosis = ((Trial *)data)->diagnosis;

    for (guint i = 0; error == NULL && i < diagnosis->remarks->len; i++)
        gtk_list_box_append(self->remarks, oqc_remark_row_new(diagnosis->remarks->pdata[i]));
    if (error != NULL || oqc_diagnosis_has_fault(diagnosis)) {
        show_stage(self, STAGE_ENDED,
                   error != NULL ? error->message : _("Mend this, and test again."));
        return;
    }
    oqc_first_run_show_expected(self->glass, self->product);
    show_stage(self, STAGE_LIT, _("Does the module show this?"));
    oqc_context_run(self->context, &light_job, self, trial_new(self));
}

static const OqcJob test_job = {test_work, test_done, trial_free, .needs_no_db = TRUE};

static void test_cb(GtkWidget *widget, const char *action, GVariant *parameter)
{
    OqcFirstRunView *self = OQC_FIRST_RUN_VIEW(widget);
    g_autoptr(GError) error = NULL;

    oqc_widget_clear(self->remarks);
    g_clear_pointer(&self->tried, oqc_config_free);
    self->tried =
        oqc_first_run_settings(self->context, chosen_port(self, self->port), chosen_gauge(self),
                               chosen_port(self, self->meter_port), &error);
    if (self->tried == NULL) {
        show_stage(self, STAGE_ENDED, error->message);
        return;
    }
    show_stage(self, STAGE_TESTING, _("Testing the wires…"));
    oqc_context_run(self->context, &test_job, self, trial_new(self));
}

/* The module goes off, and the port is free for whichever screen comes next. */
static void stop(gpointer data)
{
    OqcFirstRunView *self = data;

    oqc_context_cancel(self->context, &test_job, self);
    oqc_context_cancel(self->context, &light_job, self);
    if (gtk_widget_get_sensitive(self->choices))
        show_stage(self, STAGE_CHOOSING, NULL);
}

static void back_cb(GtkWidget *self, const char *action, GVariant *parameter)
{
    stop(self);
}

static void wrong_cb(GtkWidget *widget, const char *action, GVariant *parameter)
{
    OqcFirstRunView *self = OQC_FIRST_RUN_VIEW(widget);
    const gboolean i2c = g_str_equal(oqc_bus_row_read(self->bus, self->product), "i2c");

    stop(self);
    show_stage(self, STAGE_ENDED, oqc_wire_test_picture_advice(i2c ? OQC_BUS_I2C : OQC_BUS_SPI4));
}

static void saved_cb(gpointer data)
{
    OqcFirstRunView *self = data;

    show_stage(self, STAGE_ENDED,
               oqc_context_is_simulated(self->context)
                   ? _("The virtual bench is a starter bench from the next start.")
                   : _("The bench is set up. Go to Inspect, and open a lot."));
}

static void right_cb(GtkWidget *widget, const char *action, GVariant *parameter)
{
    OqcFirstRunView *self = OQC_FIRST_RUN_VIEW(widget);

    stop(self);
    oqc_save_config(self->context, self, self->tried, _("First run"), saved_cb);
}

void oqc_first_run_view_set_up(OqcFirstRunView *self, OqcContext *context)
{
    g_autoptr(GtkStringList) gauges = gtk_string_list_new(NULL);

    self->context = context;
    find_ports(self);
    for (const OqcFirstRunGauge *gauge = oqc_first_run_gauges; gauge->title != NULL; gauge++)
        gtk_string_list_append(gauges, _(gauge->title));
    adw_combo_row_set_model(self->gauge, G_LIST_MODEL(gauges));
    g_signal_connect_swapped(self->gauge, "notify::selected", G_CALLBACK(gauge_cb), self);
    g_signal_connect_swapped(self->products, "notify::selected", G_CALLBACK(product_cb), self);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->picture), draw_wiring, self, NULL);
    g_signal_connect(self, "unmap", G_CALLBACK(stop), NULL);
    oqc_context_watch(context, self, list_products);
}

static void oqc_first_run_view_finalize(GObject *object)
{
    OqcFirstRunView *self = OQC_FIRST_RUN_VIEW(object);

    g_clear_pointer(&self->ports, g_array_unref);
    g_clear_pointer(&self->product, oqc_product_unref);
    oqc_config_free(self->tried);
    G_OBJECT_CLASS(oqc_first_run_view_parent_class)->finalize(object);
}

static void oqc_first_run_view_class_init(OqcFirstRunViewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = oqc_first_run_view_finalize;
    g_type_ensure(OQC_TYPE_GLASS_VIEW);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("qa/bench/first-run-view.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcFirstRunView, pages);
    gtk_widget_class_bind_template_child(widget_class, OqcFirstRunView, port);
    gtk_widget_class_bind_template_child(widget_class, OqcFirstRunView, products);
    gtk_widget_class_bind_template_child(widget_class, OqcFirstRunView, bus);
    gtk_widget_class_bind_template_child(widget_class, OqcFirstRunView, gauge);
    gtk_widget_class_bind_template_child(widget_class, OqcFirstRunView, meter_port);
    gtk_widget_class_bind_template_child(widget_class, OqcFirstRunView, choices);
    gtk_widget_class_bind_template_child(widget_class, OqcFirstRunView, picture);
    gtk_widget_class_bind_template_child(widget_class, OqcFirstRunView, question);
    gtk_widget_class_bind_template_child(widget_class, OqcFirstRunView, spinner);
    gtk_widget_class_bind_template_child(widget_class, OqcFirstRunView, again);
    gtk_widget_class_bind_template_child(widget_class, OqcFirstRunView, firmware);
    gtk_widget_class_bind_template_child(widget_class, OqcFirstRunView, summary);
    gtk_widget_class_bind_template_child(widget_class, OqcFirstRunView, remarks);
    gtk_widget_class_bind_template_child(widget_class, OqcFirstRunView, glass);
    gtk_widget_class_install_action(widget_class, "first-run.look", NULL, look_cb);
    gtk_widget_class_install_action(widget_class, "first-run.flash", NULL, flash_cb);
    gtk_widget_class_install_action(widget_class, "first-run.test", NULL, test_cb);
    gtk_widget_class_install_action(widget_class, "first-run.back", NULL, back_cb);
    gtk_widget_class_install_action(widget_class, "first-run.right", NULL, right_cb);
    gtk_widget_class_install_action(widget_class, "first-run.wrong", NULL, wrong_cb);
}

static void oqc_first_run_view_init(OqcFirstRunView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
