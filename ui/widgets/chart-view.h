/* Shows a chart of reports/charts/chart.h, light or dark, and describes it to a screen reader. */
#pragma once

#include <gtk/gtk.h>

#include "reports/charts/chart.h"

#define OQC_TYPE_CHART_VIEW (oqc_chart_view_get_type())
G_DECLARE_FINAL_TYPE(OqcChartView, oqc_chart_view, OQC, CHART_VIEW, GtkWidget)

/* Takes `chart`; NULL shows nothing. */
void oqc_chart_view_set_chart(OqcChartView *self, OqcChart *chart);
