#include "db/records/pending.h"

#include "db/people/sign-in.h"
#include "db/storage/chain.h"
#include "db/storage/lot-clauses.h"
#include "db/storage/store.h"

gboolean oqc_db_add_pending_lot(OqcDb *db, OqcPendingLot *pending, GError **error)
{
    g_autoptr(OqcTransaction) transaction = oqc_db_begin_as(db, OQC_ROLE_OPERATOR, error);

    return transaction != NULL && oqc_chain_append(db, OQC_RECORD_PENDING_LOT, pending, error) &&
           oqc_transaction_commit(transaction, error);
}

GPtrArray *oqc_db_list_pending_lots(OqcDb *db, GError **error)
{
    // clang-format off
    return oqc_store_list(db, OQC_RECORD_PENDING_LOT, OQC_LOAD_WHOLE, error,
        "WHERE NOT t.withdrawn AND NOT EXISTS (SELECT 1 FROM name_keys n "
        "WHERE n.name = name_key(t.name) AND (EXISTS (SELECT 1 FROM lots l WHERE l.key = n.key "
        "AND NOT " OQC_SQL_NAME_FREED("l.id") ") OR EXISTS "
        "(SELECT 1 FROM pending_lots later WHERE later.key = n.key "
        "AND (later.rank, later.id) > (t.rank, t.id)))) ORDER BY t.rank, t.id",
        "");
    // clang-format on
}

gboolean oqc_db_find_pending_lot(OqcDb *db, const char *name, OqcPendingLot **found, GError **error)
{
    return oqc_store_find(db, OQC_RECORD_PENDING_LOT, found, error,
                          "WHERE " OQC_SQL_NAMED("?1") " ORDER BY t.rank DESC, t.id DESC", "s",
                          name);
}

gboolean oqc_db_holds_lot(OqcDb *db, const char *name, gboolean *held, GError **error)
{
    gint64 count = 0;
    const gboolean read = oqc_query_integer(
        db, &count, error,
        "SELECT count(*) FROM name_keys n CROSS JOIN lots USING (key) WHERE n.name = name_key(?1)",
        "s", name);

    *held = count > 0;
    return read;
}
