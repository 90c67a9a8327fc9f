#include "db/queries/review.h"

#include "db/storage/clauses.h"
#include "db/storage/query.h"

// clang-format off
GStrv oqc_db_list_lots_changed_elsewhere(OqcDb *db, gint64 key, GError **error)
{
    return oqc_query_strings(db, error,
        "SELECT t.id FROM lots t JOIN chain c USING (key) WHERE t.id IN ("
        "SELECT lot FROM attempts NOT INDEXED JOIN chain USING (key) WHERE key > ?1 AND imported "
        "UNION SELECT lot FROM lot_events NOT INDEXED JOIN chain USING (key) "
        "WHERE key > ?1 AND imported AND type <> 'note') AND " OQC_SQL_OWN " ORDER BY t.rank",
        "l", key);
}

GStrv oqc_db_list_marked_lots(OqcDb *db, gint64 key, GError **error)
{
    return oqc_query_strings(db, error,
        "SELECT l.id FROM lots l WHERE l.id IN ("
        "SELECT lot FROM attempts t NOT INDEXED WHERE key > ?1 AND " OQC_SQL_MARKED
        " UNION SELECT lot FROM lot_events WHERE stress_test IS NOT NULL AND type = 'stress-unfit'"
        " UNION SELECT lot FROM lot_events e NOT INDEXED WHERE key > ?1 AND " OQC_SQL_DECIDES("type")
        " AND ?1 > 0) AND " OQC_SQL_LOT_STATE("l.id") " = 'accepted' ORDER BY l.rank",
        "l", key);
}
// clang-format on
