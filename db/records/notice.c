#include "db/records/notice.h"

#include "db/storage/chain.h"
#include "db/storage/store.h"

gboolean oqc_db_add_notice(OqcDb *db, const OqcLot *lot, const OqcAttempt *failure, GError **error)
{
    OqcNotice notice = {.lot = lot->record.id, .lot_name = lot->name, .product = lot->product};

    if (failure != NULL) {
        notice.attempt = failure->record.id;
        notice.serial = failure->serial;
        notice.defect = failure->n_defects > 0 ? failure->defects[0].code : NULL;
    }
    return oqc_chain_append(db, OQC_RECORD_NOTICE, &notice, error);
}

gboolean oqc_db_add_stress_notice(OqcDb *db, const OqcLot *lot, const char *serial, GError **error)
{
    OqcNotice notice = {
        .lot = lot->record.id, .lot_name = lot->name, .product = lot->product, .serial = serial};

    return oqc_chain_append(db, OQC_RECORD_NOTICE, &notice, error);
}

GPtrArray *oqc_db_list_notices(OqcDb *db, const char *serial, GError **error)
{
    // clang-format off
    return oqc_store_list(db, OQC_RECORD_NOTICE, OQC_LOAD_WHOLE, error,
        "WHERE " OQC_SQL_NAMED("?1") " AND " OQC_SQL_SAME_NAME("t.serial", "?1")
        " AND NOT EXISTS (SELECT 1 FROM voids v WHERE v.attempt = t.attempt) ORDER BY t.rank, t.id",
        "s", serial);
    // clang-format on
}

GPtrArray *oqc_db_list_earlier_failures(OqcDb *db, const OqcLot *lot, GError **error)
{
    // clang-format off
    return oqc_store_list(db, OQC_RECORD_NOTICE, OQC_LOAD_WHOLE, error,
        "WHERE t.key IN (SELECT n.key FROM attempts a "
        "CROSS JOIN name_keys k ON k.name = name_key(a.serial) CROSS JOIN notices n ON n.key = k.key "
        "WHERE a.lot = ?1 AND a.outcome = 'pass' AND a.serial IS NOT NULL AND n.rank < a.rank "
        "AND " OQC_SQL_SAME_NAME("n.serial", "a.serial") ") "
        "AND t.defect IS NOT NULL AND t.lot <> ?1 AND " OQC_SQL_SAME_NAME("t.product", "?2")
        " AND NOT EXISTS (SELECT 1 FROM voids v WHERE v.attempt = t.attempt) ORDER BY t.rank, t.id",
        "ss", lot->record.id, lot->product);
    // clang-format on
}
