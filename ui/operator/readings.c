#include "ui/operator/readings.h"

#include <glib/gi18n.h>
#include <math.h>

#include "reports/common/labels.h"
#include "reports/lot/wording.h"
#include "ui/widgets/helpers.h"

/* Where the limits stand along a bar. */
#define LOW_MARK 0.15
#define HIGH_MARK 0.85

typedef struct {
    const char *code;
    OqcLimit limit;
    double value; /* NAN before it is measured, and INFINITY for an overload */
    GtkWidget *row, *bar;
    GtkLabel *figure;
} Gauge;

struct _OqcReadings {
    GtkBox parent;
    Gauge gauges[OQC_MEASUREMENT_COUNT];
    guint count;
};

G_DEFINE_FINAL_TYPE(OqcReadings, oqc_readings, GTK_TYPE_BOX)

/* From 0 to 1. With a maximum alone the bar starts at zero; with a minimum alone it ends at about
 * twice that. */
static double place_of(const OqcLimit *limit, double value)
{
    const double low = isnan(limit->min) ? 0 : limit->min;
    const double high = isnan(limit->max) ? 2 * low : limit->max;
    const double start = isnan(limit->min) ? 0 : LOW_MARK;
    const double share = high > low ? (value - low) / (high - low) : 0.5;

    return CLAMP(start + share * (HIGH_MARK - start), 0.02, 1);
}

static void draw_bar(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    const Gauge *gauge = data;
    const double limits[] = {gauge->limit.min, gauge->limit.max};
    GdkRGBA ink, fill;

    gtk_style_context_get_color(gtk_widget_get_style_context(gauge->row), &ink);
    gtk_style_context_get_color(gtk_widget_get_style_context(GTK_WIDGET(area)), &fill);
    cairo_set_source_rgba(cr, ink.red, ink.green, ink.blue, 0.12);
    cairo_rectangle(cr, 0, 3, width, height - 6);
    cairo_fill(cr);
    if (!isnan(gauge->value)) {
        gdk_cairo_set_source_rgba(cr, &fill);
        cairo_rectangle(cr, 0, 3, width * place_of(&gauge->limit, gauge->value), height - 6);
        cairo_fill(cr);
    }
    gdk_cairo_set_source_rgba(cr, &ink);
    for (size_t i = 0; i < G_N_ELEMENTS(limits); i++) {
        if (!isnan(limits[i]))
            cairo_rectangle(cr, round(width * place_of(&gauge->limit, limits[i])) - 1, 0, 2,
                            height);
    }
    cairo_fill(cr);
}

static void set_value(Gauge *gauge, double value, const char *text, OqcStepResult result)
{
    g_autofree char *spoken =
        g_strdup_printf("%s: %s, %s", oqc_label(OQC_LABEL_MEASUREMENT, gauge->code), text,
                        oqc_label(OQC_LABEL_STEP_RESULT, oqc_step_result_code(result)));

    gauge->value = value;
    oqc_label_printf(gauge->figure, "%s%s", result == OQC_STEP_FAILED ? "✕ " : "", text);
    oqc_widget_set_class(gauge->figure, "error", result == OQC_STEP_FAILED);
    oqc_widget_set_class(gauge->bar, "bad", result == OQC_STEP_FAILED);
    oqc_widget_set_class(gauge->bar, "good", result == OQC_STEP_PASSED);
    oqc_widget_set_name(gauge->bar, spoken);
    gtk_widget_queue_draw(gauge->bar);
}

void oqc_readings_clear(OqcReadings *self)
{
    for (guint i = 0; i < self->count; i++)
        set_value(&self->gauges[i], NAN, "–", OQC_STEP_NOT_CHECKED);
}

void oqc_readings_show(OqcReadings *self, const OqcReading *reading)
{
    g_autofree char *text = oqc_wording_reading(reading);

    for (guint i = 0; i < self->count; i++) {
        if (g_str_equal(self->gauges[i].code, reading->name))
            set_value(&self->gauges[i], isnan(reading->value) ? INFINITY : reading->value, text,
                      reading->result);
    }
}

static void add_gauge(OqcReadings *self, OqcMeasurement measurement, OqcLimit limit)
{
    const OqcMeasurementInfo *info = oqc_measurement_info(measurement);
    Gauge *gauge = &self->gauges[self->count++];
    g_autofree char *limits =
        oqc_label_limits(limit.min, limit.max, oqc_measurement_unit(measurement));
    GtkBox *top = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
    GtkBox *bottom = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
    GtkWidget *name =
        g_object_new(GTK_TYPE_LABEL, "label", oqc_label(OQC_LABEL_MEASUREMENT, info->code),
                     "xalign", 0.0, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    GtkWidget *bounds = g_object_new(GTK_TYPE_LABEL, "label", limits, "xalign", 1.0, NULL);

    *gauge = (Gauge){
        .code = info->code,
        .limit = limit,
        .row = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0),
        .bar = g_object_new(GTK_TYPE_DRAWING_AREA, "css-name", "gauge", "hexpand", TRUE,
                            "accessible-role", GTK_ACCESSIBLE_ROLE_IMG, NULL),
        .figure = GTK_LABEL(gtk_label_new(NULL)),
    };
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(gauge->bar), draw_bar, gauge, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(gauge->figure), "strong");
    gtk_widget_add_css_class(bounds, "limits");
    gtk_box_append(top, name);
    gtk_box_append(top, GTK_WIDGET(gauge->figure));
    gtk_box_append(bottom, gauge->bar);
    gtk_box_append(bottom, bounds);
    gtk_box_append(GTK_BOX(gauge->row), GTK_WIDGET(top));
    gtk_box_append(GTK_BOX(gauge->row), GTK_WIDGET(bottom));
    gtk_box_append(GTK_BOX(self), gauge->row);
}

void oqc_readings_set_recipe(OqcReadings *self, const OqcRecipe *recipe)
{
    OqcMeasurement list[OQC_MEASUREMENT_COUNT];
    const guint count = oqc_recipe_measurements(recipe, list);

    oqc_widget_clear(self);
    self->count = 0;
    for (guint i = 0; i < count; i++)
        add_gauge(self, list[i], recipe->mode->limits[list[i]]);
    oqc_readings_clear(self);
}

static void oqc_readings_class_init(OqcReadingsClass *klass)
{
}

static void oqc_readings_init(OqcReadings *self)
{
    g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 8, NULL);
}
