/* What the kinds of chart share: colours, text, axes and a legend. Private to this folder. */
#pragma once

#include "reports/charts/chart.h"

typedef enum {
    OQC_INK_TEXT,
    OQC_INK_FAINT,
    OQC_INK_GRID,
    OQC_INK_DATA,
    OQC_INK_SECOND,
    OQC_INK_THIRD,
    OQC_INK_BAD,
} OqcInk;

typedef struct {
    double from, to;
} OqcRange;

typedef struct {
    cairo_t *cr;
    OqcChartTheme theme;
    double em;                       /* the size of text; every length is a multiple */
    double left, top, right, bottom; /* the room that is left: each decoration takes some */
    OqcRange x, y;                   /* the values at those edges */
} OqcPlot;

typedef enum {
    OQC_MARK_LINE,
    OQC_MARK_DASHES,
    OQC_MARK_DOT,
    OQC_MARK_CROSS,
} OqcMark;

typedef struct {
    const char *label;
    OqcInk ink;
    OqcMark mark;
} OqcLegendEntry;

typedef void (*OqcPlotFunc)(OqcPlot *plot, gconstpointer data);

/* Takes `data` and `description`. */
OqcChart *oqc_plot_chart_new(OqcPlotFunc draw, gpointer data, GDestroyNotify free_data,
                             char *description);
/* A chart that only says why it is empty. */
OqcChart *oqc_plot_chart_new_empty(const char *message);

double oqc_plot_x(const OqcPlot *plot, double value);
double oqc_plot_y(const OqcPlot *plot, double value);
void oqc_plot_ink(const OqcPlot *plot, OqcInk ink, double alpha);
/* Strokes the present path. */
void oqc_plot_stroke(const OqcPlot *plot, OqcInk ink, gboolean dashed);
void oqc_plot_mark(const OqcPlot *plot, OqcMark mark, OqcInk ink, double x, double y);

/* One line, centred on `y`, cut to `room`. `align` is 0 when it starts at `x`, 1 when it ends
 * there. Returns its width. */
double oqc_plot_text(const OqcPlot *plot, const char *text, OqcInk ink, double x, double y,
                     double align, double room);
double oqc_plot_text_width(const OqcPlot *plot, const char *text);

/* Each takes its room from the top or the left, so call them before plotting values. */
void oqc_plot_legend(OqcPlot *plot, const OqcLegendEntry *entries, guint count);
/* Runs from 0 to a round number at or above `greatest`, in steps of at least `least_step`. It also
 * sets aside the line below the plot for labels. */
void oqc_plot_y_axis(OqcPlot *plot, double greatest, double least_step, const char *suffix);
/* Labels `plot->x` below the plot. `suffix` follows the last number. */
void oqc_plot_x_axis(const OqcPlot *plot, const char *suffix);
