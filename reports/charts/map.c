/* The glass seen from the front: a stripe for a line, a disc for a pixel, stronger for more. */
#include "reports/charts/plot.h"
#include "reports/common/labels.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define TICK_PIXELS 16

typedef struct {
    guint columns, rows, count;
    OqcChartSpot worst;
    OqcChartSpot spots[];
} Map;

/* Shrinks the plot so that pixels are square, and centres it. */
static void fit_glass(OqcPlot *plot, const Map *map)
{
    plot->left += 2.2 * plot->em;
    plot->right -= 0.6 * plot->em;
    plot->top += 0.7 * plot->em;
    plot->bottom -= 1.7 * plot->em;

    const double width = plot->right - plot->left, height = plot->bottom - plot->top;
    const double pitch = fmin(width / map->columns, height / map->rows);

    plot->left += (width - pitch * map->columns) / 2;
    plot->top += (height - pitch * map->rows) / 2;
    plot->right = plot->left + pitch * map->columns;
    plot->bottom = plot->top + pitch * map->rows;
    plot->x = (OqcRange){0, map->columns};
    plot->y = (OqcRange){map->rows, 0};
}

static void draw_glass(const OqcPlot *plot, const Map *map)
{
    const double tick = oqc_plot_x(plot, TICK_PIXELS) - plot->left;
    const guint stride = TICK_PIXELS * (guint)ceil(2.4 * plot->em / tick);

    cairo_rectangle(plot->cr, plot->left, plot->top, plot->right - plot->left,
                    plot->bottom - plot->top);
    oqc_plot_ink(plot, OQC_INK_GRID, 0.35);
    cairo_fill_preserve(plot->cr);
    oqc_plot_stroke(plot, OQC_INK_FAINT, FALSE);
    for (guint i = 0; i < MAX(map->columns, map->rows); i += stride) {
        g_autofree char *label = g_strdup_printf("%u", i);

        if (i < map->columns)
            oqc_plot_text(plot, label, OQC_INK_FAINT, oqc_plot_x(plot, i + 0.5),
                          plot->bottom + plot->em, 0.5, plot->right);
        if (i < map->rows)
            oqc_plot_text(plot, label, OQC_INK_FAINT, plot->left - plot->em / 2,
                          oqc_plot_y(plot, i + 0.5), 1, plot->right);
    }
}

static void draw_spot(const OqcPlot *plot, const OqcChartSpot *spot, double weight)
{
    const double x = oqc_plot_x(plot, spot->column + 0.5), y = oqc_plot_y(plot, spot->row + 0.5);
    const double pitch = oqc_plot_x(plot, 1) - plot->left;
    const gboolean pixel = spot->row >= 0 && spot->column >= 0;

    if (pixel)
        cairo_arc(plot->cr, x, y, plot->em * (0.15 + 0.25 * sqrt(weight)), 0, 2 * G_PI);
    else if (spot->row < 0)
        cairo_rectangle(plot->cr, x - pitch / 2, plot->top, pitch, plot->bottom - plot->top);
    else
        cairo_rectangle(plot->cr, plot->left, y - pitch / 2, plot->right - plot->left, pitch);
    oqc_plot_ink(plot, pixel ? OQC_INK_BAD : OQC_INK_DATA, 0.35 + 0.6 * weight);
    cairo_fill(plot->cr);
}

static void draw(OqcPlot *plot, gconstpointer data)
{
    const Map *map = data;
    const OqcLegendEntry legend[] = {
        {_("Row or column"), OQC_INK_DATA, OQC_MARK_LINE},
        {_("Pixel"), OQC_INK_BAD, OQC_MARK_DOT},
    };

    oqc_plot_legend(plot, legend, G_N_ELEMENTS(legend));
    fit_glass(plot, map);
    draw_glass(plot, map);
    for (guint i = 0; i < map->count; i++)
        draw_spot(plot, &map->spots[i], (double)map->spots[i].count / map->worst.count);
}

OqcChart *oqc_chart_new_map(const OqcChartSpot *spots, guint count, guint columns, guint rows)
{
    g_autofree Map *map = g_malloc0(sizeof(Map) + count * sizeof(OqcChartSpot));
    guint total = 0;

    map->columns = columns;
    map->rows = rows;
    for (const OqcChartSpot *spot = spots; spot < spots + count; spot++) {
        if ((spot->row < 0 && spot->column < 0) || spot->row >= (int)rows ||
            spot->column >= (int)columns)
            continue;
        map->spots[map->count++] = *spot;
        total += spot->count;
        if (spot->count > map->worst.count)
            map->worst = *spot;
    }
    if (total == 0 || columns == 0 || rows == 0)
        return oqc_plot_chart_new_empty(_("No defect has a place on the glass."));

    g_autofree char *place = oqc_label_place(map->worst.row, map->worst.column);
    char *description = g_strdup_printf(_("Defects with a place: %u. Most often: %s (%u)."), total,
                                        place, map->worst.count);

    return oqc_plot_chart_new(draw, g_steal_pointer(&map), g_free, description);
}
