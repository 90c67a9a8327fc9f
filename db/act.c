#include "db/act.h"

#include "db/chain.h"
#include "db/store.h"

gboolean oqc_db_add_act(OqcDb *db, OqcAct *act, GError **error)
{
    g_autoptr(OqcTransaction) transaction = oqc_chain_begin(db, OQC_ROLE_QA, error);

    return transaction != NULL && oqc_db_require_reason(act->reason, error) &&
           oqc_chain_append(db, OQC_RECORD_ACT, act, error) &&
           oqc_transaction_commit(transaction, error);
}

GPtrArray *oqc_db_list_acts(OqcDb *db, const char *action, const char *product, GError **error)
{
    return oqc_store_list(db, OQC_RECORD_ACT, OQC_LOAD_WHOLE, error,
                          "WHERE t.action = ?1 AND (?2 IS NULL OR t.product = ?2) "
                          "ORDER BY t.rank DESC, t.id DESC",
                          "ss", action, product);
}

GPtrArray *oqc_db_list_history(OqcDb *db, const char *product, const char *customer, guint limit,
                               GError **error)
{
    g_autoptr(OqcTransaction) snapshot = oqc_db_begin_read(db, error);
    if (snapshot == NULL)
        return NULL;
    g_autoptr(GPtrArray) history = oqc_store_list(
        db, OQC_RECORD_LOT_EVENT, OQC_LOAD_WHOLE, error,
        "WHERE t.product = ?1 AND t.switching_customer IS ?2 AND t.type IN ('decision', 'stop') "
        "AND NOT t.resubmission AND t.key = " OQC_SQL_STATE_EVENT(
            "key", "t.lot") " ORDER BY t.rank DESC, t.id DESC LIMIT ?3",
        "ssl", product, customer, limit > 0 ? (gint64)limit : -1);
    if (history == NULL)
        return NULL;
    GPtrArray *acts =
        oqc_store_list(db, OQC_RECORD_ACT, OQC_LOAD_WHOLE, error,
                       "WHERE t.product = ?1 AND t.customer IS ?2", "ss", product, customer);
    if (acts == NULL)
        return NULL;

    g_ptr_array_extend_and_steal(history, acts);
    g_ptr_array_sort(history, oqc_chain_compare);
    return g_steal_pointer(&history);
}
