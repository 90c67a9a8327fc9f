/* Figures and charts over many lots. */
#pragma once

#include "db/queries/trends.h"
#include "reports/charts/chart.h"
#include "reports/common/statistics.h"

#include <json-glib/json-glib.h>

/* Resubmitted lots were sorted first and would flatter both rates, so they are in neither. */
typedef struct {
    guint lots, accepted, rejected, resubmitted;
    guint units, failed;
    double acceptance; /* of the decided lots; NAN without any */
    double yield;      /* the part of the units that passed the attempt that counts */
} OqcTrendsTotals;

OqcTrendsTotals oqc_trends_get_totals(const OqcTrends *trends);
OqcStatistics oqc_trends_get_statistics(const OqcSeries *series);

/* Caller frees each. The p-chart has a point for each decided lot that is no resubmission. */
OqcChart *oqc_trends_new_pareto(const OqcTrends *trends);
OqcChart *oqc_trends_new_p_chart(const OqcTrends *trends);
OqcChart *oqc_trends_new_map(const OqcTrends *trends, guint columns, guint rows);

/* The same figures for a program. Caller unrefs. */
JsonObject *oqc_trends_to_json(const OqcTrends *trends);
