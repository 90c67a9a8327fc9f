#include "db/pending.h"

#include "db/chain.h"
#include "db/store.h"

gboolean oqc_db_add_pending_lot(OqcDb *db, OqcPendingLot *pending, GError **error)
{
    g_autoptr(OqcTransaction) transaction = oqc_chain_begin(db, OQC_ROLE_OPERATOR, error);

    return transaction != NULL && oqc_chain_append(db, OQC_RECORD_PENDING_LOT, pending, error) &&
           oqc_transaction_commit(transaction, error);
}

GPtrArray *oqc_db_list_pending_lots(OqcDb *db, GError **error)
{
    return oqc_store_list(
        db, OQC_RECORD_PENDING_LOT, OQC_LOAD_WHOLE, error,
        "WHERE NOT t.withdrawn AND NOT EXISTS (SELECT 1 FROM lots l "
        "WHERE l.name = t.name COLLATE NOCASE AND l.name = t.name) "
        "AND NOT EXISTS (SELECT 1 FROM pending_lots later WHERE later.name = t.name "
        "AND (later.rank, later.id) > (t.rank, t.id)) ORDER BY t.rank, t.id",
        "");
}
