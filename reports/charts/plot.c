#include "reports/charts/plot.h"

#include "reports/common/text.h"

#include <math.h>

struct OqcChart {
    OqcPlotFunc draw;
    gpointer data;
    GDestroyNotify free_data;
    char *description;
};

/* From the GNOME palette. */
static const guint32 inks[][2] = {
    [OQC_INK_TEXT] = {0x241f31, 0xffffff},   [OQC_INK_FAINT] = {0x5e5c64, 0xc0bfbc},
    [OQC_INK_GRID] = {0xdeddda, 0x505050},   [OQC_INK_DATA] = {0x1c71d8, 0x78aeed},
    [OQC_INK_SECOND] = {0xc64600, 0xffa348}, [OQC_INK_THIRD] = {0x26a269, 0x8ff0a4},
    [OQC_INK_BAD] = {0xc01c28, 0xff7b63},
};

OqcChart *oqc_plot_chart_new(OqcPlotFunc draw, gpointer data, GDestroyNotify free_data,
                             char *description)
{
    OqcChart *chart = g_new(OqcChart, 1);

    *chart = (OqcChart){draw, data, free_data, description};
    return chart;
}

static void draw_message(OqcPlot *plot, gconstpointer message)
{
    oqc_plot_text(plot, message, OQC_INK_FAINT, plot->right / 2, plot->bottom / 2, 0.5,
                  plot->right);
}

OqcChart *oqc_plot_chart_new_empty(const char *message)
{
    return oqc_plot_chart_new(draw_message, g_strdup(message), g_free, g_strdup(message));
}

void oqc_chart_free(OqcChart *chart)
{
    if (chart == NULL)
        return;
    chart->free_data(chart->data);
    g_free(chart->description);
    g_free(chart);
}

void oqc_chart_draw(const OqcChart *chart, cairo_t *cr, double width, double height,
                    OqcChartTheme theme, double text_size)
{
    OqcPlot plot = {.cr = cr, .theme = theme, .em = text_size, .right = width, .bottom = height};

    if (width < 12 * text_size || height < 5 * text_size)
        return;
    cairo_save(cr);
    cairo_rectangle(cr, 0, 0, width, height);
    cairo_clip(cr);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    chart->draw(&plot, chart->data);
    cairo_restore(cr);
}

const char *oqc_chart_get_description(const OqcChart *chart)
{
    return chart->description;
}

double oqc_plot_x(const OqcPlot *plot, double value)
{
    return plot->left +
           (plot->right - plot->left) * (value - plot->x.from) / (plot->x.to - plot->x.from);
}

double oqc_plot_y(const OqcPlot *plot, double value)
{
    return plot->bottom -
           (plot->bottom - plot->top) * (value - plot->y.from) / (plot->y.to - plot->y.from);
}

void oqc_plot_ink(const OqcPlot *plot, OqcInk ink, double alpha)
{
    oqc_text_set_colour(plot->cr, inks[ink][plot->theme], alpha);
}

void oqc_plot_stroke(const OqcPlot *plot, OqcInk ink, gboolean dashed)
{
    const double dashes[] = {plot->em * 0.45, plot->em * 0.3};

    oqc_plot_ink(plot, ink, 1);
    cairo_set_line_width(plot->cr, plot->em * (ink == OQC_INK_GRID ? 0.08 : 0.13));
    cairo_set_dash(plot->cr, dashes, dashed ? 2 : 0, 0);
    cairo_stroke(plot->cr);
}

void oqc_plot_mark(const OqcPlot *plot, OqcMark mark, OqcInk ink, double x, double y)
{
    const double arm = plot->em * (mark == OQC_MARK_CROSS ? 0.33 : 0.6);

    cairo_new_path(plot->cr);
    if (mark == OQC_MARK_DOT) {
        cairo_arc(plot->cr, x, y, plot->em * 0.24, 0, 2 * G_PI);
        oqc_plot_ink(plot, ink, 1);
        cairo_fill(plot->cr);
        return;
    }
    if (mark == OQC_MARK_CROSS) {
        cairo_move_to(plot->cr, x - arm, y - arm);
        cairo_line_to(plot->cr, x + arm, y + arm);
        cairo_move_to(plot->cr, x - arm, y + arm);
        cairo_line_to(plot->cr, x + arm, y - arm);
    } else {
        cairo_move_to(plot->cr, x - arm, y);
        cairo_line_to(plot->cr, x + arm, y);
    }
    oqc_plot_stroke(plot, ink, mark == OQC_MARK_DASHES);
}

double oqc_plot_text(const OqcPlot *plot, const char *text, OqcInk ink, double x, double y,
                     double align, double room)
{
    const OqcTextStyle style = {.size = plot->em, .width = fmax(room, plot->em), .lines = 1};
    g_autoptr(PangoLayout) layout = oqc_text_layout(plot->cr, text, style);
    const double width = oqc_text_width(layout);

    oqc_plot_ink(plot, ink, 1);
    oqc_text_show(plot->cr, layout, x - width * align, y - oqc_text_height(layout) / 2);
    return width;
}

double oqc_plot_text_width(const OqcPlot *plot, const char *text)
{
    g_autoptr(PangoLayout) layout =
        oqc_text_layout(plot->cr, text, (OqcTextStyle){.size = plot->em, .lines = 1});

    return ceil(oqc_text_width(layout));
}

void oqc_plot_legend(OqcPlot *plot, const OqcLegendEntry *entries, guint count)
{
    const double em = plot->em;
    double x = plot->left;

    for (guint i = 0; i < count; i++) {
        if (x > plot->left &&
            x + 1.6 * em + oqc_plot_text_width(plot, entries[i].label) > plot->right) {
            x = plot->left;
            plot->top += 1.4 * em;
        }
        const double y = plot->top + 0.7 * em;

        oqc_plot_mark(plot, entries[i].mark, entries[i].ink, x + 0.6 * em, y);
        x += 1.6 * em;
        x += oqc_plot_text(plot, entries[i].label, OQC_INK_FAINT, x, y, 0, plot->right - x) + em;
    }
    plot->top += 1.6 * em;
}

/* The least of 1, 2 and 5 times a power of ten that is not below `step`. */
static double round_step(double step)
{
    const double power = pow(10, floor(log10(step)));
    const double lead = step / power - 1e-9;

    return power * (lead <= 1 ? 1 : lead <= 2 ? 2 : lead <= 5 ? 5 : 10);
}

static char *tick_label(double value, double step, const char *suffix)
{
    const int decimals = (int)fmin(fmax(0, -floor(log10(step) + 1e-9)), 9);

    /* Adding zero turns a negative zero into a plain one. */
    return g_strdup_printf("%.*f%s%s", decimals, value + 0.0, *suffix != '\0' ? " " : "", suffix);
}

void oqc_plot_y_axis(OqcPlot *plot, double greatest, double least_step, const char *suffix)
{
    plot->top += 0.7 * plot->em;
    plot->bottom -= 1.7 * plot->em;

    const double room = fmax(2, floor((plot->bottom - plot->top) / (2 * plot->em)));
    const double step = round_step(fmax(greatest / room, least_step));
    const int steps = (int)fmax(1, ceil(greatest / step - 1e-6));
    g_autofree char *widest = tick_label(steps * step, step, suffix);
    const double width = oqc_plot_text_width(plot, widest) + 0.3 * plot->em;

    plot->y = (OqcRange){0, steps * step};
    plot->left += width + 0.5 * plot->em;
    for (int i = 0; i <= steps; i++) {
        g_autofree char *label = tick_label(i * step, step, suffix);
        const double y = oqc_plot_y(plot, i * step);

        oqc_plot_text(plot, label, OQC_INK_FAINT, plot->left - 0.5 * plot->em, y, 1, 2 * width);
        cairo_move_to(plot->cr, plot->left, y);
        cairo_line_to(plot->cr, plot->right, y);
        oqc_plot_stroke(plot, OQC_INK_GRID, FALSE);
    }
}

void oqc_plot_x_axis(const OqcPlot *plot, const char *suffix)
{
    const double room = fmax(2, floor((plot->right - plot->left) / (4.5 * plot->em)));
    const double step = round_step((plot->x.to - plot->x.from) / room);
    const double first = ceil(plot->x.from / step - 1e-6);
    const int last = (int)(floor(plot->x.to / step + 1e-6) - first);

    for (int i = 0; i <= last; i++) {
        const double value = (first + i) * step;
        g_autofree char *label = tick_label(value, step, i == last ? suffix : "");
        const double half = oqc_plot_text_width(plot, label) / 2;
        const double x = oqc_plot_x(plot, value);

        cairo_move_to(plot->cr, x, plot->bottom);
        cairo_line_to(plot->cr, x, plot->bottom + 0.3 * plot->em);
        oqc_plot_stroke(plot, OQC_INK_GRID, FALSE);
        oqc_plot_text(plot, label, OQC_INK_FAINT, fmin(x, plot->right - half),
                      plot->bottom + plot->em, 0.5, plot->right);
    }
}
