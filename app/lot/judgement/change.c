#include "app/lot/judgement/change.h"

void oqc_lot_change_clear(OqcLotChange *change)
{
    g_clear_pointer(&change->status, oqc_lot_status_free);
    g_clear_pointer(&change->scheme, oqc_scheme_free);
    g_clear_pointer(&change->lot, oqc_record_free);
    g_clear_pointer(&change->transaction, oqc_transaction_free);
}

gboolean oqc_lot_change_read(OqcLotChange *change, OqcDb *db, const char *lot_id, GError **error)
{
    change->lot = oqc_db_get_lot(db, lot_id, error);
    if (change->lot != NULL)
        change->scheme = oqc_scheme_parse(change->lot->scheme, change->lot->name, NULL, error);
    if (change->scheme != NULL)
        change->status = oqc_lot_status_read(db, change->lot, change->scheme, error);
    return change->status != NULL;
}

gboolean oqc_lot_change_begin(OqcLotChange *change, OqcDb *db, const char *lot_id,
                              OqcLotAction action, GError **error)
{
    change->transaction = oqc_db_begin(db, error);
    return change->transaction != NULL && oqc_lot_change_read(change, db, lot_id, error) &&
           oqc_lot_status_allows(change->status, db, action, error);
}

gboolean oqc_lot_change_finish(OqcLotChange *change, OqcDb *db, OqcLotEvent event, GError **error)
{
    return oqc_lot_status_add(change->status, db, event, error) &&
           oqc_lot_status_decide(change->status, db, error) &&
           oqc_transaction_commit(change->transaction, error);
}
