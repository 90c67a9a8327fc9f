#include "reports/charts/plot.h"
#include "reports/common/labels.h"
#include "reports/common/statistics.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define LONGEST_NAME 40 /* characters under a point */

typedef struct {
    char *label;
    double percent, lower, upper;
    gboolean rejected;
} Point;

typedef struct {
    Point *points;
    guint count;
    double mean, greatest; /* in percent */
} PChart;

static void p_chart_free(gpointer data)
{
    PChart *chart = data;

    for (guint i = 0; i < chart->count; i++)
        g_free(chart->points[i].label);
    g_free(chart->points);
    g_free(chart);
}

static gboolean out_of_control(const Point *point)
{
    return point->percent > point->upper || point->percent < point->lower;
}

/* Each lot has limits for its own sample size, so the band is stepped. */
static void draw_limits(const OqcPlot *plot, const PChart *chart)
{
    for (guint i = 0; i < chart->count; i++) {
        const double y = oqc_plot_y(plot, chart->points[i].upper);

        cairo_line_to(plot->cr, oqc_plot_x(plot, i), y);
        cairo_line_to(plot->cr, oqc_plot_x(plot, i + 1), y);
    }
    cairo_path_t *upper = cairo_copy_path(plot->cr);

    for (guint i = chart->count; i > 0; i--) {
        const double y = oqc_plot_y(plot, chart->points[i - 1].lower);

        cairo_line_to(plot->cr, oqc_plot_x(plot, i), y);
        cairo_line_to(plot->cr, oqc_plot_x(plot, i - 1), y);
    }
    oqc_plot_ink(plot, OQC_INK_DATA, 0.08);
    cairo_fill(plot->cr);
    cairo_append_path(plot->cr, upper);
    cairo_path_destroy(upper);
    oqc_plot_stroke(plot, OQC_INK_FAINT, TRUE);
}

static void draw_points(const OqcPlot *plot, const PChart *chart)
{
    const gboolean roomy = (plot->right - plot->left) / chart->count > 0.6 * plot->em;

    for (guint i = 0; i < chart->count; i++)
        cairo_line_to(plot->cr, oqc_plot_x(plot, i + 0.5),
                      oqc_plot_y(plot, chart->points[i].percent));
    oqc_plot_stroke(plot, OQC_INK_DATA, FALSE);
    cairo_move_to(plot->cr, plot->left, oqc_plot_y(plot, chart->mean));
    cairo_line_to(plot->cr, plot->right, oqc_plot_y(plot, chart->mean));
    oqc_plot_stroke(plot, OQC_INK_THIRD, FALSE);
    for (guint i = 0; i < chart->count; i++) {
        const Point *point = &chart->points[i];
        const double x = oqc_plot_x(plot, i + 0.5), y = oqc_plot_y(plot, point->percent);

        if (out_of_control(point))
            oqc_plot_mark(plot, OQC_MARK_DOT, OQC_INK_SECOND, x, y);
        else if (roomy && !point->rejected)
            oqc_plot_mark(plot, OQC_MARK_DOT, OQC_INK_DATA, x, y);
        if (point->rejected)
            oqc_plot_mark(plot, OQC_MARK_CROSS, OQC_INK_BAD, x, y);
    }
}

/* Lots' names differ most at their ends, so one that is too long keeps little of its beginning. */
static char *shorten(const OqcPlot *plot, const char *name, double room)
{
    const glong length = g_utf8_strlen(name, -1);
    char *shown = g_strdup(name);

    for (glong kept = MIN(length - 2, LONGEST_NAME);
         kept > 0 && oqc_plot_text_width(plot, shown) > room; kept--) {
        g_autofree char *head = g_utf8_substring(name, 0, kept / 4);

        g_free(shown);
        shown =
            g_strconcat(head, "…", g_utf8_offset_to_pointer(name, length - kept + kept / 4), NULL);
    }
    return shown;
}

/* As many names as fit, each under its own point. */
static void draw_names(const OqcPlot *plot, const PChart *chart)
{
    const double pitch = (plot->right - plot->left) / chart->count;
    const double last = oqc_plot_text_width(plot, chart->points[chart->count - 1].label);
    const guint stride = (guint)ceil((fmin(last, 11 * plot->em) + 1.5 * plot->em) / pitch);

    for (guint i = (stride - 1) / 2; i + stride / 2 < chart->count; i += stride) {
        const double x = oqc_plot_x(plot, i + 0.5);
        const double room = stride * pitch - plot->em;
        g_autofree char *name = shorten(plot, chart->points[i].label, room);

        cairo_move_to(plot->cr, x, plot->bottom);
        cairo_line_to(plot->cr, x, plot->bottom + 0.35 * plot->em);
        oqc_plot_stroke(plot, OQC_INK_GRID, FALSE);
        oqc_plot_text(plot, name, OQC_INK_FAINT, x, plot->bottom + plot->em, 0.5, room);
    }
}

static void draw(OqcPlot *plot, gconstpointer data)
{
    const PChart *chart = data;
    g_autofree char *percent = oqc_label_percent(chart->mean / 100);
    g_autofree char *mean = g_strdup_printf(_("Mean %s"), percent);
    const OqcLegendEntry legend[] = {
        {mean, OQC_INK_THIRD, OQC_MARK_LINE},
        {_("Control limit"), OQC_INK_FAINT, OQC_MARK_DASHES},
        {_("Out of control"), OQC_INK_SECOND, OQC_MARK_DOT},
        {_("Rejected"), OQC_INK_BAD, OQC_MARK_CROSS},
    };

    oqc_plot_legend(plot, legend, G_N_ELEMENTS(legend));
    oqc_plot_y_axis(plot, fmax(chart->greatest, 1), 0.1, "%");
    plot->x = (OqcRange){0, chart->count};
    draw_limits(plot, chart);
    draw_points(plot, chart);
    draw_names(plot, chart);
}

OqcChart *oqc_chart_new_p(const OqcChartSample *samples, guint count)
{
    double units = 0, defective = 0;
    guint beyond = 0;

    for (guint i = 0; i < count; i++) {
        units += samples[i].size;
        defective += samples[i].defective;
    }
    if (units == 0)
        return oqc_plot_chart_new_empty(_("No lot has been decided."));

    PChart *chart = g_new0(PChart, 1);

    chart->points = g_new(Point, count);
    chart->mean = 100 * defective / units;
    for (const OqcChartSample *sample = samples; sample < samples + count; sample++) {
        if (sample->size == 0)
            continue;
        const OqcControlLimits limits = oqc_control_limits(defective / units, sample->size);
        const Point point = {g_strdup(sample->label),
                             100 * ((double)sample->defective / sample->size), 100 * limits.lower,
                             100 * limits.upper, sample->rejected};

        chart->points[chart->count++] = point;
        chart->greatest = fmax(chart->greatest, fmax(point.percent, point.upper));
        beyond += out_of_control(&point);
    }

    g_autofree char *mean = oqc_label_percent(defective / units);
    return oqc_plot_chart_new(
        draw, chart, p_chart_free,
        g_strdup_printf(_("Lots: %u. Mean defective: %s. Out of control: %u."), chart->count, mean,
                        beyond));
}
