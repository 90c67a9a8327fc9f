#include "reports/trends.h"

#include "reports/common/labels.h"
#include "reports/lot/json.h"

#include <math.h>

OqcTrendsTotals oqc_trends_get_totals(const OqcTrends *trends)
{
    OqcTrendsTotals totals = {.lots = trends->lots->len};

    for (guint i = 0; i < trends->lots->len; i++) {
        const OqcLotSummary *summary = trends->lots->pdata[i];

        if (summary->lot->resubmits != NULL) {
            totals.resubmitted++;
            continue;
        }
        if (summary->decision == NULL)
            continue;
        totals.accepted += summary->state == OQC_LOT_ACCEPTED;
        totals.rejected += summary->state == OQC_LOT_REJECTED;
        totals.units += summary->units;
        totals.failed += summary->failed;
    }
    const guint decided = totals.accepted + totals.rejected;

    totals.acceptance = decided > 0 ? (double)totals.accepted / decided : NAN;
    totals.yield = totals.units > 0 ? (double)(totals.units - totals.failed) / totals.units : NAN;
    return totals;
}

OqcStatistics oqc_trends_get_statistics(const OqcSeries *series)
{
    return oqc_statistics_of((const double *)series->values->data, series->values->len, series->min,
                             series->max);
}

OqcChart *oqc_trends_new_pareto(const OqcTrends *trends)
{
    g_autofree OqcChartBar *bars = g_new(OqcChartBar, trends->defects->len);

    for (guint i = 0; i < trends->defects->len; i++) {
        const OqcDefectCount *defect = trends->defects->pdata[i];

        bars[i] = (OqcChartBar){oqc_label(OQC_LABEL_DEFECT, defect->code), defect->count};
    }
    return oqc_chart_new_pareto(bars, trends->defects->len);
}

static GArray *list_samples(const OqcTrends *trends)
{
    GArray *samples = g_array_new(FALSE, FALSE, sizeof(OqcChartSample));

    for (guint i = 0; i < trends->lots->len; i++) {
        const OqcLotSummary *summary = trends->lots->pdata[i];
        const OqcChartSample sample = {summary->lot->name, summary->units, summary->failed,
                                       summary->state == OQC_LOT_REJECTED};

        if (summary->decision != NULL && summary->lot->resubmits == NULL && sample.size > 0)
            g_array_append_val(samples, sample);
    }
    return samples;
}

OqcChart *oqc_trends_new_p_chart(const OqcTrends *trends)
{
    g_autoptr(GArray) samples = list_samples(trends);

    return oqc_chart_new_p((const OqcChartSample *)samples->data, samples->len);
}

OqcChart *oqc_trends_new_map(const OqcTrends *trends, guint columns, guint rows)
{
    g_autofree OqcChartSpot *spots = g_new(OqcChartSpot, trends->places->len);

    for (guint i = 0; i < trends->places->len; i++) {
        const OqcPlaceCount *place = &g_array_index(trends->places, OqcPlaceCount, i);

        spots[i] = (OqcChartSpot){place->row, place->column, place->count};
    }
    return oqc_chart_new_map(spots, trends->places->len, columns, rows);
}

static void set_p_chart(JsonObject *object, const OqcTrends *trends)
{
    g_autoptr(GArray) samples = list_samples(trends);
    JsonArray *points = oqc_json_add_array(object, "p_chart");
    double units = 0, defective = 0;

    for (guint i = 0; i < samples->len; i++) {
        units += g_array_index(samples, OqcChartSample, i).size;
        defective += g_array_index(samples, OqcChartSample, i).defective;
    }
    for (guint i = 0; i < samples->len; i++) {
        const OqcChartSample *sample = &g_array_index(samples, OqcChartSample, i);
        const OqcControlLimits limits = oqc_control_limits(defective / units, sample->size);
        JsonObject *point = oqc_json_append_object(points);

        json_object_set_string_member(point, "lot", sample->label);
        json_object_set_int_member(point, "units", sample->size);
        json_object_set_int_member(point, "failed", sample->defective);
        oqc_json_set_number(point, "lower", limits.lower);
        oqc_json_set_number(point, "upper", limits.upper);
    }
}

static void set_defects(JsonObject *object, const OqcTrends *trends)
{
    JsonArray *defects = oqc_json_add_array(object, "defects");
    JsonArray *places = oqc_json_add_array(object, "places");

    for (guint i = 0; i < trends->defects->len; i++) {
        const OqcDefectCount *each = trends->defects->pdata[i];
        JsonObject *defect = oqc_json_append_object(defects);

        json_object_set_string_member(defect, "defect", each->code);
        json_object_set_string_member(defect, "class", each->class_name);
        json_object_set_int_member(defect, "count", each->count);
    }
    for (guint i = 0; i < trends->places->len; i++) {
        const OqcPlaceCount *each = &g_array_index(trends->places, OqcPlaceCount, i);
        JsonObject *place = oqc_json_append_object(places);

        oqc_json_set_index(place, "row", each->row);
        oqc_json_set_index(place, "column", each->column);
        json_object_set_int_member(place, "count", each->count);
    }
}

JsonObject *oqc_trends_to_json(const OqcTrends *trends)
{
    const OqcTrendsTotals totals = oqc_trends_get_totals(trends);
    JsonObject *object = json_object_new();

    json_object_set_int_member(object, "lots", totals.lots);
    json_object_set_int_member(object, "accepted", totals.accepted);
    json_object_set_int_member(object, "rejected", totals.rejected);
    json_object_set_int_member(object, "resubmitted", totals.resubmitted);
    oqc_json_set_number(object, "acceptance", totals.acceptance);
    json_object_set_int_member(object, "units", totals.units);
    json_object_set_int_member(object, "failed", totals.failed);
    oqc_json_set_number(object, "yield", totals.yield);
    set_defects(object, trends);
    set_p_chart(object, trends);

    JsonObject *measurements = oqc_json_add_object(object, "statistics");
    for (guint i = 0; i < trends->series->len; i++) {
        const OqcSeries *series = trends->series->pdata[i];
        const OqcStatistics figures = oqc_trends_get_statistics(series);

        json_object_set_object_member(
            measurements, series->name,
            oqc_json_statistics(&figures, series->unit, series->min, series->max));
    }
    return object;
}
