#include "db/records/act.h"

#include "db/people/sign-in.h"
#include "db/storage/chain.h"
#include "db/storage/store.h"

gboolean oqc_db_add_act(OqcDb *db, OqcAct *act, GError **error)
{
    g_autoptr(OqcTransaction) transaction = oqc_db_begin_as(db, OQC_ROLE_QA, error);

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

static gboolean take_last_verdict(OqcDb *db, OqcLotEvent **event, GError **error)
{
    OqcLotEvent *last = NULL;

    if (!oqc_store_find(db, OQC_RECORD_LOT_EVENT, &last, error,
                        "WHERE t.lot = ?1 AND " OQC_SQL_DECIDES(
                            "t.type") " AND t.state <> 'held' "
                                      "AND t.rank > ?2 ORDER BY t.rank DESC, t.id DESC",
                        "sl", (*event)->lot, (*event)->record.rank))
        return FALSE;
    if (last != NULL) {
        last->record.rank = (*event)->record.rank;
        oqc_record_free(*event);
        *event = last;
    }
    return TRUE;
}

/* A lot that was corrected to another product or customer moves once it is decided as that. */
static gboolean add_first_decisions(OqcDb *db, const char *product, const char *customer,
                                    guint limit, GPtrArray *history, GError **error)
{
    GPtrArray *events = oqc_store_list(
        db, OQC_RECORD_LOT_EVENT, OQC_LOAD_WHOLE, error,
        "WHERE t.product = ?1 AND t.switching_customer IS ?2 AND t.type IN ('decision', 'stop') "
        "AND NOT t.resubmission AND t.key = (SELECT x.key FROM lot_events x WHERE x.lot = t.lot "
        "AND x.type IN ('decision', 'stop') AND +x.product = ?1 AND +x.switching_customer IS ?2 "
        "ORDER BY x.rank, x.id LIMIT 1) AND (SELECT y.product = ?1 AND y.switching_customer IS ?2 "
        "FROM lot_events y WHERE y.lot = t.lot AND y.type IN ('decision', 'stop') "
        "ORDER BY y.rank DESC, y.id DESC LIMIT 1) "
        "ORDER BY t.rank DESC, t.id DESC LIMIT ?3",
        "ssl", product, customer, limit > 0 ? (gint64)limit : -1);

    if (events != NULL)
        g_ptr_array_extend_and_steal(history, events);
    return events != NULL;
}

/* A lot has its product and customer as some revision spells them, or as they are shipped. */
static gboolean add_lots(OqcDb *db, const char *product, const char *customer, guint limit,
                         GPtrArray *history, GError **error)
{
    // clang-format off
    g_auto(OqcQuery) spellings = oqc_query(db,
        "SELECT * FROM (SELECT ?1 UNION SELECT product FROM revisions WHERE "
        OQC_SQL_SAME_NAME("product", "?1") "), (SELECT ?2 UNION SELECT customer FROM revisions "
        "WHERE " OQC_SQL_SAME_NAME("customer", "?2") ")",
        "ss", product, customer);
    // clang-format on

    while (oqc_query_next(&spellings))
        if (!add_first_decisions(db, oqc_query_text(&spellings, 0), oqc_query_text(&spellings, 1),
                                 limit, history, error))
            return FALSE;
    g_ptr_array_sort(history, oqc_chain_compare);
    if (limit > 0 && history->len > limit)
        g_ptr_array_remove_range(history, 0, history->len - limit);
    for (guint i = 0; i < history->len; i++)
        if (!take_last_verdict(db, (OqcLotEvent **)&history->pdata[i], error))
            return FALSE;
    return oqc_query_finish(&spellings, error);
}

GPtrArray *oqc_db_list_history(OqcDb *db, const char *product, const char *customer, guint limit,
                               GError **error)
{
    g_autoptr(OqcTransaction) snapshot = oqc_db_begin_read(db, error);
    g_autoptr(GPtrArray) history = g_ptr_array_new_with_free_func(oqc_record_free);

    if (snapshot == NULL || !add_lots(db, product, customer, limit, history, error))
        return NULL;
    GPtrArray *acts = oqc_store_list(
        db, OQC_RECORD_ACT, OQC_LOAD_WHOLE, error,
        "WHERE " OQC_SQL_SAME_NAME("t.product", "?1") " AND " OQC_SQL_SAME_NAME("t.customer", "?2"),
        "ss", product, customer);
    if (acts == NULL)
        return NULL;

    g_ptr_array_extend_and_steal(history, acts);
    g_ptr_array_sort(history, oqc_chain_compare);
    return g_steal_pointer(&history);
}

GPtrArray *oqc_db_list_last_rejections(OqcDb *db, GError **error)
{
    return oqc_store_list(
        db, OQC_RECORD_LOT_EVENT, OQC_LOAD_WHOLE, error,
        "WHERE t.key IN (SELECT key FROM (SELECT key, max(rank) FROM lot_events "
        "WHERE state = 'rejected' AND " OQC_SQL_DECIDES(
            "type") " AND NOT resubmission "
                    "GROUP BY name_key(product), name_key(switching_customer))) ORDER BY t.rank",
        "");
}
