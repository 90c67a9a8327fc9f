#include "db/records/stress.h"

#include "db/storage/store.h"

// clang-format off
#define START "t.stress_test IS NOT NULL AND t.type = 'stress-start'"
#define HAS_STEP(condition) \
    "EXISTS (SELECT 1 FROM lot_events x WHERE x.stress_test = t.stress_test AND " condition ")"
#define ENDED HAS_STEP("x.type = 'stress-end'")

GPtrArray *oqc_db_list_stress_starts(OqcDb *db, guint ended, GError **error)
{
    return oqc_store_list(db, OQC_RECORD_LOT_EVENT, OQC_LOAD_WHOLE, error,
        "WHERE t.key IN (WITH starts AS (SELECT key, rank, " ENDED " AS ended FROM lot_events t "
        "WHERE " START " AND EXISTS (SELECT 1 FROM lots l WHERE l.id = t.lot)) "
        "SELECT key FROM starts WHERE NOT ended UNION ALL "
        "SELECT key FROM (SELECT key FROM starts WHERE ended ORDER BY rank DESC LIMIT ?1)) "
        "ORDER BY " ENDED ", t.rank DESC",
        "l", (gint64)ended);
}

GPtrArray *oqc_db_list_stress_results(OqcDb *db, const char *product, GError **error)
{
    return oqc_store_list(db, OQC_RECORD_LOT_EVENT, OQC_LOAD_WHOLE, error,
        "WHERE t.key IN (SELECT key FROM (SELECT key, max(rank) FROM lot_events "
        "WHERE stress_test IS NOT NULL AND type IN ('stress-failure', 'stress-end') "
        "AND stress_result <> '" OQC_STRESS_RESULT_ABANDONED "' "
        "AND " OQC_SQL_SAME_NAME("product", "?1") " GROUP BY stress_code)) ORDER BY t.rank DESC",
        "s", product);
}

GPtrArray *oqc_db_list_stress_failures(OqcDb *db, GError **error)
{
    return oqc_store_list(db, OQC_RECORD_LOT_EVENT, OQC_LOAD_WHOLE, error,
        "WHERE t.key IN (SELECT key FROM (SELECT key, min(rank) FROM lot_events "
        "WHERE stress_test IS NOT NULL AND type = 'stress-failure' GROUP BY stress_test)) "
        "ORDER BY t.rank",
        "");
}

GPtrArray *oqc_db_list_inherited_failures(OqcDb *db, const char *lot_id, GError **error)
{
    return oqc_store_list(db, OQC_RECORD_LOT_EVENT, OQC_LOAD_WHOLE, error,
        "WHERE t.type = 'stress-failure' AND t.lot IN (WITH RECURSIVE earlier (id) AS ("
        "SELECT resubmits FROM lots WHERE id = ?1 UNION SELECT resubmits FROM lots "
        "JOIN earlier USING (id)) SELECT id FROM earlier) ORDER BY t.rank",
        "s", lot_id);
}

gboolean oqc_db_is_lot_stressed(OqcDb *db, const char *lot_id, gboolean *stressed, GError **error)
{
    gint64 found = 0;
    const gboolean read = oqc_query_integer(db, &found, error,
        "SELECT 1 FROM lot_events WHERE lot = ?1 AND type = 'stress-start'", "s", lot_id);

    *stressed = found != 0;
    return read;
}

gboolean oqc_db_find_sound_stress(OqcDb *db, const char *product, const char *code,
                                  OqcLotEvent **start, GError **error)
{
    return oqc_store_find(db, OQC_RECORD_LOT_EVENT, start, error,
        "WHERE t.key = (SELECT key FROM lot_events t WHERE " START " AND (?2 IS NULL OR "
        "stress_code = ?2) AND " OQC_SQL_SAME_NAME("product", "?1") " AND NOT "
        HAS_STEP("x.type IN ('stress-failure', 'stress-end') "
                 "AND x.stress_result <> '" OQC_STRESS_RESULT_PASSED "'")
        " ORDER BY rank DESC LIMIT 1)",
        "ss", product, code);
}

gboolean oqc_db_count_lots_since(OqcDb *db, const char *product, gint64 rank, gint64 *count,
                                 GError **error)
{
    return oqc_query_integer(db, count, error,
        "SELECT count(DISTINCT lot) FROM lot_events WHERE type IN ('decision', 'stop') "
        "AND rank > ?2 AND NOT resubmission AND " OQC_SQL_SAME_NAME("product", "?1"),
        "sl", product, rank);
}
// clang-format on
