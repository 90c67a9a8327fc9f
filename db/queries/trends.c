#include "db/queries/trends.h"

#include "db/storage/clauses.h"
#include "db/storage/query.h"

static void free_defect_count(gpointer data)
{
    OqcDefectCount *defect = data;

    g_free(defect->code);
    g_free(defect->class_name);
    g_free(defect);
}

static void free_series(gpointer data)
{
    OqcSeries *series = data;

    g_free(series->name);
    g_free(series->unit);
    g_array_unref(series->values);
    g_free(series);
}

void oqc_trends_free(OqcTrends *trends)
{
    if (trends == NULL)
        return;
    g_clear_pointer(&trends->lots, g_ptr_array_unref);
    g_ptr_array_unref(trends->defects);
    g_array_unref(trends->places);
    g_ptr_array_unref(trends->series);
    g_free(trends);
}

static void count_defect(GPtrArray *defects, const char *code, const char *class_name)
{
    for (guint i = 0; i < defects->len; i++) {
        OqcDefectCount *known = defects->pdata[i];

        if (g_strcmp0(known->code, code) == 0 && g_strcmp0(known->class_name, class_name) == 0) {
            known->count++;
            return;
        }
    }
    OqcDefectCount *first = g_new(OqcDefectCount, 1);
    *first = (OqcDefectCount){g_strdup(code), g_strdup(class_name), 1};
    g_ptr_array_add(defects, first);
}

/* Each place goes in by itself; merge_places() adds them up. */
static gboolean add_defects(OqcDb *db, const char *lot_id, OqcTrends *trends, GError **error)
{
    OqcQuery query =
        oqc_query(db,
                  "SELECT d.code, d.class, d.glass_row, d.glass_column FROM attempts t "
                  "CROSS JOIN defects d ON d.key = t.key "
                  "WHERE t.outcome = 'fail' AND " OQC_SQL_COUNTED("?1"),
                  "s", lot_id);

    while (oqc_query_next(&query)) {
        OqcPlaceCount place = {oqc_query_int(&query, 2), oqc_query_int(&query, 3), 1};

        count_defect(trends->defects, oqc_query_text(&query, 0), oqc_query_text(&query, 1));
        if (place.row >= 0 || place.column >= 0)
            g_array_append_val(trends->places, place);
    }
    return oqc_query_finish(&query, error);
}

/* Units are measured in the same order, so the search starts after the series last used. */
static OqcSeries *find_series(GPtrArray *all, const OqcQuery *query, guint *last)
{
    const char *name = oqc_query_text(query, 0);

    for (guint i = 0; i < all->len; i++) {
        *last = (*last + 1) % all->len;
        if (g_strcmp0(((OqcSeries *)all->pdata[*last])->name, name) == 0)
            return all->pdata[*last];
    }
    OqcSeries *series = g_new0(OqcSeries, 1);
    series->name = g_strdup(name);
    series->values = g_array_new(FALSE, FALSE, sizeof(double));
    *last = all->len;
    g_ptr_array_add(all, series);
    return series;
}

#define READINGS " FROM attempts t CROSS JOIN readings r ON r.key = t.key WHERE "

/* `newest` keeps, for each series, the last lot that had it. */
static gboolean add_readings(OqcDb *db, const char *lot_id, GPtrArray *all, GPtrArray *newest,
                             GError **error)
{
    OqcQuery query = oqc_query(db,
                               "SELECT r.name, r.value" READINGS OQC_SQL_COUNTED(
                                   "?1") " AND r.value IS NOT NULL ORDER BY t.rank",
                               "s", lot_id);
    guint index = G_MAXUINT;

    while (oqc_query_next(&query)) {
        double value = oqc_query_real(&query, 1);

        g_array_append_val(find_series(all, &query, &index)->values, value);
        if (index == newest->len)
            g_ptr_array_add(newest, NULL);
        newest->pdata[index] = (gpointer)lot_id;
    }
    return oqc_query_finish(&query, error);
}

static gboolean read_limits(OqcDb *db, const char *lot_id, OqcSeries *series, GError **error)
{
    OqcQuery query = oqc_query(
        db, "SELECT r.unit, r.minimum, r.maximum" READINGS "r.name = ?2 AND " OQC_SQL_COUNTED("?1"),
        "ss", lot_id, series->name);

    if (oqc_query_next(&query)) {
        series->unit = g_strdup(oqc_query_text(&query, 0));
        series->min = oqc_query_real(&query, 1);
        series->max = oqc_query_real(&query, 2);
    }
    return oqc_query_finish(&query, error);
}

static int compare_places(gconstpointer a, gconstpointer b)
{
    const OqcPlaceCount *first = a, *second = b;

    return first->row != second->row ? first->row - second->row : first->column - second->column;
}

static void merge_places(GArray *places)
{
    OqcPlaceCount *all = (OqcPlaceCount *)places->data;
    guint kept = 0;

    g_array_sort(places, compare_places);
    for (guint i = 0; i < places->len; i++) {
        if (kept > 0 && compare_places(&all[kept - 1], &all[i]) == 0)
            all[kept - 1].count++;
        else
            all[kept++] = all[i];
    }
    g_array_set_size(places, kept);
}

static int compare_defects(gconstpointer a, gconstpointer b)
{
    const OqcDefectCount *first = *(OqcDefectCount *const *)a;
    const OqcDefectCount *second = *(OqcDefectCount *const *)b;

    return first->count != second->count ? second->count - first->count
                                         : g_strcmp0(first->code, second->code);
}

static void reverse(GPtrArray *items)
{
    for (guint i = 0; i < items->len / 2; i++) {
        gpointer item = items->pdata[i];
        items->pdata[i] = items->pdata[items->len - 1 - i];
        items->pdata[items->len - 1 - i] = item;
    }
}

static gboolean gather(OqcDb *db, OqcTrends *trends, GError **error)
{
    g_autoptr(GPtrArray) newest = g_ptr_array_new();

    reverse(trends->lots);
    for (guint i = 0; i < trends->lots->len; i++) {
        const OqcLotSummary *summary = trends->lots->pdata[i];
        const char *id = summary->lot->record.id;

        /* A lot that comes back holds the defects that its first sample has shown already. */
        if (summary->decision == NULL || summary->lot->resubmits != NULL)
            continue;
        if (!add_defects(db, id, trends, error) ||
            !add_readings(db, id, trends->series, newest, error))
            return FALSE;
    }
    for (guint i = 0; i < newest->len; i++) {
        if (!read_limits(db, newest->pdata[i], trends->series->pdata[i], error))
            return FALSE;
    }
    merge_places(trends->places);
    g_ptr_array_sort(trends->defects, compare_defects);
    return TRUE;
}

OqcTrends *oqc_db_get_trends(OqcDb *db, const OqcLotFilter *filter, GError **error)
{
    g_autoptr(OqcTransaction) snapshot = oqc_db_begin_read(db, error);
    if (snapshot == NULL)
        return NULL;

    g_autoptr(OqcTrends) trends = g_new0(OqcTrends, 1);
    trends->defects = g_ptr_array_new_with_free_func(free_defect_count);
    trends->places = g_array_new(FALSE, FALSE, sizeof(OqcPlaceCount));
    trends->series = g_ptr_array_new_with_free_func(free_series);
    trends->lots = oqc_db_list_lots(db, filter, error);
    return trends->lots != NULL && gather(db, trends, error) ? g_steal_pointer(&trends) : NULL;
}
