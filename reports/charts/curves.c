#include "reports/charts/plot.h"

#include <glib/gi18n-lib.h>
#include <math.h>

typedef struct {
    double x, y;
} Point;

typedef struct {
    GStringChunk *text;
    const char *x_title, *y_title;
    GArray *legend;   /* OqcLegendEntry */
    GPtrArray *lines; /* for each entry, an array of Point */
    Point greatest;
} Curves;

static void curves_free(gpointer data)
{
    Curves *curves = data;

    g_string_chunk_free(curves->text);
    g_array_unref(curves->legend);
    g_ptr_array_unref(curves->lines);
    g_free(curves);
}

static void draw(OqcPlot *plot, gconstpointer data)
{
    const Curves *curves = data;
    const OqcLegendEntry *legend = &g_array_index(curves->legend, OqcLegendEntry, 0);
    const double em = plot->em;

    oqc_plot_legend(plot, legend, curves->legend->len);
    oqc_plot_text(plot, curves->y_title, OQC_INK_TEXT, 0, plot->top + 0.7 * em, 0, plot->right);
    oqc_plot_text(plot, curves->x_title, OQC_INK_TEXT, plot->right, plot->bottom - 0.7 * em, 1,
                  plot->right);
    plot->top += 1.5 * em;
    plot->bottom -= 1.4 * em;
    oqc_plot_y_axis(plot, curves->greatest.y, 1e-6, "");
    plot->x = (OqcRange){0, curves->greatest.x};
    oqc_plot_x_axis(plot, "");
    for (guint i = 0; i < curves->lines->len; i++) {
        const GArray *line = curves->lines->pdata[i];

        for (guint k = 0; k < line->len; k++) {
            const Point *point = &g_array_index(line, Point, k);

            cairo_line_to(plot->cr, oqc_plot_x(plot, point->x), oqc_plot_y(plot, point->y));
        }
        oqc_plot_stroke(plot, legend[i].ink, legend[i].mark == OQC_MARK_DASHES);
    }
}

static void add_line(Curves *curves, const OqcChartCurve *curve, OqcInk ink)
{
    const OqcLegendEntry entry = {g_string_chunk_insert(curves->text, curve->label), ink,
                                  curve->dashed ? OQC_MARK_DASHES : OQC_MARK_LINE};
    GArray *line = g_array_new(FALSE, FALSE, sizeof(Point));

    for (guint i = 0; i < curve->count; i++) {
        const Point point = {curve->x[i], curve->y[i]};

        if (!isfinite(point.x) || !isfinite(point.y))
            continue;
        g_array_append_val(line, point);
        curves->greatest.x = fmax(curves->greatest.x, point.x);
        curves->greatest.y = fmax(curves->greatest.y, point.y);
    }
    g_array_append_val(curves->legend, entry);
    g_ptr_array_add(curves->lines, line);
}

OqcChart *oqc_chart_new_curves(const OqcChartCurve *curves, guint count, const char *x_title,
                               const char *y_title)
{
    static const OqcInk inks[] = {OQC_INK_DATA, OQC_INK_SECOND, OQC_INK_THIRD, OQC_INK_BAD};
    Curves *copy = g_new0(Curves, 1);
    guint solid = 0;

    copy->text = g_string_chunk_new(128);
    copy->x_title = g_string_chunk_insert(copy->text, x_title);
    copy->y_title = g_string_chunk_insert(copy->text, y_title);
    copy->legend = g_array_new(FALSE, FALSE, sizeof(OqcLegendEntry));
    copy->lines = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (guint i = 0; i < count; i++)
        add_line(copy, &curves[i],
                 curves[i].dashed ? OQC_INK_FAINT : inks[solid++ % G_N_ELEMENTS(inks)]);
    if (copy->greatest.x <= 0) {
        curves_free(copy);
        return oqc_plot_chart_new_empty(_("There is no curve to show."));
    }
    /* Translators: the titles of a chart's vertical and horizontal axes. */
    return oqc_plot_chart_new(draw, copy, curves_free,
                              g_strdup_printf(_("%s against %s"), y_title, x_title));
}
