/* Charts for screen and paper. A chart copies what it is given and draws on any Cairo context. */
#pragma once

#include <cairo.h>
#include <glib.h>

typedef struct OqcChart OqcChart;

typedef enum {
    OQC_CHART_LIGHT,
    OQC_CHART_DARK,
} OqcChartTheme;

typedef struct {
    const char *label;
    guint count;
} OqcChartBar;

typedef struct {
    const char *label; /* the lot */
    guint size, defective;
    gboolean rejected;
} OqcChartSample;

typedef struct {
    int row, column; /* a negative row means the whole column, and the reverse */
    guint count;
} OqcChartSpot;

typedef struct {
    const char *label;
    const double *x, *y; /* `x` ascends */
    guint count;
    gboolean dashed; /* and grey: for the curve that the others are compared with */
} OqcChartCurve;

#define OQC_CHART_MAX_BARS 9

/* Bars, largest first, with their cumulative share. Those with one label are added together, and a
 * long tail is gathered in the last. */
OqcChart *oqc_chart_new_pareto(const OqcChartBar *bars, guint count);
/* The fraction defective of each sample, oldest first, within three-sigma limits. */
OqcChart *oqc_chart_new_p(const OqcChartSample *samples, guint count);
/* Values in SI `unit` with their limits; NAN is no limit. */
OqcChart *oqc_chart_new_histogram(const double *values, guint count, const char *unit, double min,
                                  double max);
/* Where defects fall on glass of this many pixels. */
OqcChart *oqc_chart_new_map(const OqcChartSpot *spots, guint count, guint columns, guint rows);
/* Curves, such as OC curves, on axes that start at 0. The values are shown as they are, so pass
 * percentages for an axis in percent. */
OqcChart *oqc_chart_new_curves(const OqcChartCurve *curves, guint count, const char *x_title,
                               const char *y_title);
void oqc_chart_free(OqcChart *chart);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcChart, oqc_chart_free)

/* Draws from the origin, with no background. `text_size` is in the context's units. */
void oqc_chart_draw(const OqcChart *chart, cairo_t *cr, double width, double height,
                    OqcChartTheme theme, double text_size);
/* What the chart shows, in words, for someone who cannot see it. Lent. */
const char *oqc_chart_get_description(const OqcChart *chart);
