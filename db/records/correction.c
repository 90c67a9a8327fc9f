#include "db/records/correction.h"

#include "db/people/sign-in.h"
#include "db/storage/chain.h"
#include "db/storage/store.h"

gboolean oqc_db_add_correction(OqcDb *db, const char *lot_id, const OqcLot *terms, GError **error)
{
    g_autoptr(OqcTransaction) transaction = oqc_db_begin_as(db, OQC_ROLE_OPERATOR, error);
    OqcCorrection correction = {*terms, lot_id};

    correction.terms.record = (OqcRecord){0};
    return transaction != NULL && oqc_chain_append(db, OQC_RECORD_CORRECTION, &correction, error) &&
           oqc_transaction_commit(transaction, error);
}

GPtrArray *oqc_db_list_corrections(OqcDb *db, const char *lot_id, GError **error)
{
    if (db->format < oqc_kinds[OQC_RECORD_CORRECTION].since)
        return g_ptr_array_new();
    return oqc_store_list(db, OQC_RECORD_CORRECTION, OQC_LOAD_WHOLE, error,
                          "WHERE t.lot = ?1 ORDER BY t.rank, t.id", "s", lot_id);
}

gboolean oqc_db_apply_corrections(OqcDb *db, OqcLot *lot, GError **error)
{
    g_autoptr(GPtrArray) corrections = oqc_db_list_corrections(db, lot->record.id, error);

    if (corrections == NULL || corrections->len == 0)
        return corrections != NULL;

    OqcLot *terms = corrections->pdata[corrections->len - 1];
    const OqcLot opened = *lot;
    const OqcRecord envelope = terms->record;

    /* They change places, so that the correction frees what the lot no longer has. */
    *lot = *terms;
    *terms = opened;
    terms->record = envelope;
    lot->record = opened.record;
    lot->name = opened.name;
    lot->order = opened.order;
    lot->date_code = opened.date_code;
    lot->notes = opened.notes;
    lot->seed = opened.seed;
    lot->resubmits = opened.resubmits;
    lot->corrections = (int)corrections->len;
    return TRUE;
}
