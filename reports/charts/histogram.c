#include "reports/charts/plot.h"
#include "reports/common/labels.h"
#include "reports/common/statistics.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* When a limit lies far from the values, bins are no narrower than this part of the axis. */
#define NARROWEST_BIN (1.0 / 90)

typedef struct {
    OqcHistogram bins;                     /* in SI, like the limits and the axis */
    guint outside[OQC_HISTOGRAM_MAX_BINS]; /* of each bin's values */
    OqcStatistics statistics;
    double min, max;
    OqcRange axis;
    char *unit;
} Histogram;

static void histogram_free(gpointer data)
{
    Histogram *histogram = data;

    g_free(histogram->unit);
    g_free(histogram);
}

static void fill_bars(const OqcPlot *plot, const OqcHistogram *bins, const guint *counts,
                      OqcInk ink)
{
    for (guint i = 0; i < bins->bins; i++) {
        const double left = oqc_plot_x(plot, bins->start + i * bins->width);
        const double right = oqc_plot_x(plot, bins->start + (i + 1) * bins->width);
        const double gap = fmin(0.08 * plot->em, (right - left) / 5);
        /* One stray value among thousands must still show. */
        const double height = fmax(plot->bottom - oqc_plot_y(plot, counts[i]), plot->em / 4);

        if (counts[i] > 0)
            cairo_rectangle(plot->cr, left, plot->bottom - height, right - left - gap, height);
    }
    oqc_plot_ink(plot, ink, 1);
    cairo_fill(plot->cr);
}

/* `side` is 0 for the lower limit and 1 for the upper, whose labels lean away from each other. */
static void draw_limit(const OqcPlot *plot, const Histogram *histogram, int side)
{
    const double limit = side == 0 ? histogram->min : histogram->max;

    if (!isfinite(limit))
        return;
    g_autofree char *label =
        oqc_label_limits(side == 0 ? limit : NAN, side == 0 ? NAN : limit, histogram->unit);
    const double x = oqc_plot_x(plot, limit), width = oqc_plot_text_width(plot, label);
    const double start = x - (side == 0 ? width - plot->em / 2 : plot->em / 2);

    cairo_move_to(plot->cr, x, plot->bottom);
    cairo_line_to(plot->cr, x, plot->top - 0.3 * plot->em);
    oqc_plot_stroke(plot, OQC_INK_BAD, TRUE);
    oqc_plot_text(plot, label, OQC_INK_BAD, fmax(plot->left, fmin(start, plot->right - width)),
                  0.65 * plot->em, 0, plot->right);
}

static void draw(OqcPlot *plot, gconstpointer data)
{
    const Histogram *histogram = data;
    const OqcRange axis = histogram->axis;
    g_autofree char *unit = NULL;
    const double scale =
        oqc_label_scale(fmax(fabs(axis.from), fabs(axis.to)), histogram->unit, &unit);
    guint tallest = 0;

    for (guint i = 0; i < histogram->bins.bins; i++)
        tallest = MAX(tallest, histogram->bins.counts[i]);
    plot->top += plot->em;
    oqc_plot_y_axis(plot, tallest, 1, "");
    plot->x = (OqcRange){axis.from * scale, axis.to * scale};
    oqc_plot_x_axis(plot, unit);
    plot->x = axis;
    fill_bars(plot, &histogram->bins, histogram->bins.counts, OQC_INK_DATA);
    fill_bars(plot, &histogram->bins, histogram->outside, OQC_INK_BAD);
    draw_limit(plot, histogram, 0);
    draw_limit(plot, histogram, 1);
}

static char *describe(const Histogram *histogram)
{
    const OqcStatistics *all = &histogram->statistics;
    g_autofree char *least = oqc_label_quantity(all->least, histogram->unit);
    g_autofree char *greatest = oqc_label_quantity(all->greatest, histogram->unit);

    return g_strdup_printf(_("Readings: %u, from %s to %s. Out of limits: %u."), all->count, least,
                           greatest, all->outside);
}

OqcChart *oqc_chart_new_histogram(const double *values, guint count, const char *unit, double min,
                                  double max)
{
    const OqcStatistics all = oqc_statistics_of(values, count, min, max);
    const double from = fmin(all.least, fmin(min, max)), to = fmax(all.greatest, fmax(min, max));
    /* Equal values still need an axis of some length. */
    const double span = fmax(to - from, to == 0 ? 1e-9 : fabs(to) / 100);

    if (all.count == 0 || !isfinite(2 * span))
        return oqc_plot_chart_new_empty(_("Nothing was measured."));

    Histogram *histogram = g_new(Histogram, 1);
    const double middle = from + (to - from) / 2;

    *histogram = (Histogram){
        .bins = oqc_histogram_of(values, count, span * NARROWEST_BIN),
        .statistics = all,
        .min = min,
        .max = max,
        .axis = {middle - 0.56 * span, middle + 0.56 * span},
        .unit = g_strdup(unit),
    };
    for (guint i = 0; i < count; i++)
        if (isfinite(values[i]) && (values[i] < min || values[i] > max))
            histogram->outside[oqc_histogram_find_bin(&histogram->bins, values[i])]++;
    return oqc_plot_chart_new(draw, histogram, histogram_free, describe(histogram));
}
