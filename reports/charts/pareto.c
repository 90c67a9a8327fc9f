/* The bars lie flat, so that names of any length and script can be read. */
#include "reports/charts/plot.h"
#include "reports/common/labels.h"

#include <glib/gi18n-lib.h>
#include <math.h>

typedef struct {
    char *labels[OQC_CHART_MAX_BARS];
    guint counts[OQC_CHART_MAX_BARS];
    guint bars, total;
} Pareto;

static void pareto_free(gpointer data)
{
    Pareto *pareto = data;

    for (guint i = 0; i < pareto->bars; i++)
        g_free(pareto->labels[i]);
    g_free(pareto);
}

static void draw_cumulative(const OqcPlot *plot, const Pareto *pareto, double pitch, double edge)
{
    guint sum = 0;

    for (guint i = 0; i < pareto->bars; i++) {
        const double y = plot->top + (i + 0.5) * pitch;
        const double before = oqc_plot_x(plot, sum);
        const double x = oqc_plot_x(plot, sum += pareto->counts[i]);
        g_autofree char *share = oqc_label_percent((double)sum / pareto->total);

        if (i > 0) {
            cairo_move_to(plot->cr, before, y - pitch);
            cairo_line_to(plot->cr, x, y);
            oqc_plot_stroke(plot, OQC_INK_SECOND, FALSE);
        }
        oqc_plot_mark(plot, OQC_MARK_DOT, OQC_INK_SECOND, x, y);
        oqc_plot_text(plot, share, OQC_INK_FAINT, edge, y, 1, edge);
    }
}

static void draw(OqcPlot *plot, gconstpointer data)
{
    const Pareto *pareto = data;
    const double em = plot->em, edge = plot->right;
    g_autofree char *total = g_strdup_printf("%u", pareto->total);
    double names = 0;

    for (guint i = 0; i < pareto->bars; i++)
        names = fmax(names, oqc_plot_text_width(plot, pareto->labels[i]));
    names = fmin(names + 1, 0.4 * edge);
    oqc_plot_text(plot, _("Cumulative share"), OQC_INK_SECOND, edge, 0.7 * em, 1, edge);
    plot->top = 1.5 * em;
    plot->left = names + oqc_plot_text_width(plot, total) + 1.5 * em;
    plot->right -= 4.5 * em;
    plot->x = (OqcRange){0, pareto->total};

    const double pitch = fmin((plot->bottom - plot->top) / pareto->bars, 2.4 * em);
    for (guint i = 0; i < pareto->bars; i++) {
        const double y = plot->top + (i + 0.5) * pitch;
        const double length = oqc_plot_x(plot, pareto->counts[i]) - plot->left;
        g_autofree char *count = g_strdup_printf("%u", pareto->counts[i]);

        oqc_plot_text(plot, pareto->labels[i], OQC_INK_TEXT, 0, y, 0, names);
        oqc_plot_text(plot, count, OQC_INK_TEXT, plot->left - 0.5 * em, y, 1, edge);
        cairo_rectangle(plot->cr, plot->left, y - 0.33 * pitch, fmax(length, 0.15 * em),
                        0.66 * pitch);
        oqc_plot_ink(plot, OQC_INK_DATA, 1);
        cairo_fill(plot->cr);
    }
    draw_cumulative(plot, pareto, pitch, edge);
}

static int largest_first(gconstpointer a, gconstpointer b)
{
    const OqcChartBar *one = a, *other = b;

    return (one->count < other->count) - (one->count > other->count);
}

static void merge_bar(GArray *bars, const OqcChartBar *bar)
{
    for (guint i = 0; i < bars->len; i++) {
        OqcChartBar *known = &g_array_index(bars, OqcChartBar, i);

        if (g_str_equal(known->label, bar->label)) {
            known->count += bar->count;
            return;
        }
    }
    g_array_append_vals(bars, bar, 1);
}

OqcChart *oqc_chart_new_pareto(const OqcChartBar *bars, guint count)
{
    g_autoptr(GArray) sorted = g_array_new(FALSE, FALSE, sizeof(OqcChartBar));

    for (guint i = 0; i < count; i++)
        if (bars[i].count > 0)
            merge_bar(sorted, &bars[i]);
    if (sorted->len == 0)
        return oqc_plot_chart_new_empty(_("No defects were found."));
    g_array_sort(sorted, largest_first);

    Pareto *pareto = g_new0(Pareto, 1);
    GString *description = g_string_new(NULL);

    pareto->bars = MIN(sorted->len, OQC_CHART_MAX_BARS);
    for (guint i = 0; i < sorted->len; i++) {
        const OqcChartBar *bar = &g_array_index(sorted, OqcChartBar, i);
        const gboolean in_tail = i >= OQC_CHART_MAX_BARS - 1 && sorted->len > OQC_CHART_MAX_BARS;

        if (i < OQC_CHART_MAX_BARS)
            pareto->labels[i] = g_strdup(in_tail ? _("All others") : bar->label);
        pareto->counts[MIN(i, OQC_CHART_MAX_BARS - 1)] += bar->count;
        pareto->total += bar->count;
        g_string_append_printf(description, "%s%s: %u", i > 0 ? "; " : "", bar->label, bar->count);
    }
    return oqc_plot_chart_new(draw, pareto, pareto_free, g_string_free(description, FALSE));
}
