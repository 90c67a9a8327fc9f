#include "db/queries/lot-list.h"

#include <glib/gi18n-lib.h>

#include "db/records/correction.h"
#include "db/storage/lot-clauses.h"
#include "db/storage/store.h"

void oqc_lot_summary_free(OqcLotSummary *summary)
{
    if (summary == NULL)
        return;
    oqc_record_free(summary->lot);
    oqc_record_free(summary->decision);
    oqc_record_free(summary->disposition);
    g_free(summary);
}

static gboolean load_event(OqcDb *db, gint64 key, OqcLotEvent **event, GError **error)
{
    return key == 0 ||
           oqc_store_find(db, OQC_RECORD_LOT_EVENT, event, error, "WHERE t.key = ?1", "l", key);
}

static gboolean count_units(OqcDb *db, OqcLotSummary *summary, GError **error)
{
    OqcQuery query = oqc_query(
        db, "SELECT count(*), sum(outcome = 'fail') FROM attempts t WHERE " OQC_SQL_COUNTED("?1"),
        "s", summary->lot->record.id);

    if (oqc_query_next(&query)) {
        summary->units = oqc_query_int(&query, 0);
        summary->failed = oqc_query_int(&query, 1);
    }
    return oqc_query_finish(&query, error);
}

static gboolean summarise(OqcDb *db, OqcLotSummary *summary, GError **error)
{
    const OqcLot *lot = summary->lot;
    g_autoptr(OqcLotEvent) last = NULL;
    // clang-format off
    g_auto(OqcQuery) query = oqc_query(db,
        "SELECT " OQC_SQL_STATE_EVENT("key", "?1") ", "
        OQC_SQL_DISPOSITION("key", "?1", OQC_SQL_STATE_EVENT("rank", "?1")) ", "
        "(SELECT max(key) FROM lot_events INDEXED BY lot_events_by_lot WHERE lot = ?1), "
        "(SELECT max(key) FROM voids WHERE lot = ?1), "
        "EXISTS (SELECT 1 FROM lots t WHERE " OQC_SQL_NAMED("?2") " AND key <> ?3 AND NOT "
        OQC_SQL_NAME_FREED("t.id") "), EXISTS (SELECT 1 FROM corrections WHERE lot = ?1)",
        "ssl", lot->record.id, lot->name, lot->record.key);
    // clang-format on

    if (!oqc_query_next(&query))
        return oqc_query_finish(&query, error);
    gint64 last_void = oqc_query_int64(&query, 3);
    summary->last_key = MAX(MAX(lot->record.key, oqc_query_int64(&query, 2)), last_void);
    summary->name_shared = oqc_query_int(&query, 4);
    if ((oqc_query_int(&query, 5) && !oqc_db_apply_corrections(db, summary->lot, error)) ||
        !load_event(db, oqc_query_int64(&query, 0), &last, error))
        return FALSE;
    summary->state = last != NULL ? last->standing.state : OQC_LOT_OPEN;
    if (last == NULL || !oqc_lot_event_decides(last->type))
        return count_units(db, summary, error);

    OqcLotEvent *decision = summary->decision = g_steal_pointer(&last);
    if (summary->state == OQC_LOT_REJECTED &&
        !load_event(db, oqc_query_int64(&query, 1), &summary->disposition, error))
        return FALSE;
    /* The decision's figures also serve for a lot whose attempts stayed at another station. */
    summary->units = decision->standing.units;
    summary->failed = decision->standing.failed;
    return TRUE;
}

static void append_states(GString *clauses, guint states)
{
    g_string_append(clauses, " AND " OQC_SQL_LOT_STATE("t.id") " IN (NULL");
    for (OqcLotState state = OQC_LOT_OPEN; state < OQC_N_LOT_STATES; state++) {
        if (states & OQC_LOT_STATE_BIT(state))
            g_string_append_printf(clauses, ", '%s'", oqc_lot_state_code(state));
    }
    g_string_append_c(clauses, ')');
}

/* A few lots among years of them, so this starts from the rejections. */
// clang-format off
#define LEFT_OVER \
    "(SELECT " OQC_SQL_CORRECTED("size", "w") " FROM lots w WHERE w.id = e.lot) > " \
    "(SELECT total(p.size) FROM lots p WHERE p.resubmits = e.lot " \
    "AND " OQC_SQL_LOT_STATE("p.id") " <> 'cancelled')"
#define UNSETTLED \
    "SELECT e.lot FROM lot_events e WHERE e.state = 'rejected' AND " OQC_SQL_DECIDES("e.type") \
    " AND e.key = " OQC_SQL_STATE_EVENT("key", "e.lot") " AND CASE " \
    OQC_SQL_DISPOSITION("disposition", "e.lot", "e.rank") \
    " WHEN 'scrap' THEN 0 WHEN 'concession' THEN 0 " \
    "WHEN 'resubmit' THEN EXISTS (SELECT 1 FROM lots WHERE resubmits = e.lot) AND " LEFT_OVER " " \
    "WHEN 'sort' THEN " LEFT_OVER " ELSE 1 END"
#define UNLIKE_ERP \
    "(t.id IN (SELECT lot FROM corrections) OR EXISTS (SELECT 1 FROM name_keys n " \
    "CROSS JOIN pending_lots p USING (key) WHERE n.name = name_key(t.name) " \
    "AND (p.size > 0 AND p.size <> t.size OR p.product <> t.product " \
    "OR p.customer <> coalesce(t.customer, ''))))"
// clang-format on

#define PRODUCT OQC_SQL_CORRECTED("product", "t")
#define CUSTOMER OQC_SQL_CORRECTED("customer", "t")

/* Unless a lot was corrected to or from the product, its index serves. */
static gboolean has_changed_product(OqcDb *db, const char *product)
{
    gint64 found = 1;

    oqc_query_integer(db, &found, NULL,
                      "SELECT count(*) FROM corrections k CROSS JOIN lots l ON l.id = k.lot "
                      "WHERE (k.product = ?1) <> (l.product = ?1)",
                      "s", product);
    return found > 0;
}

/* Only the conditions that are asked for go in, so that SQLite can choose an index for them. */
static GPtrArray *select_lots(OqcDb *db, const OqcLotFilter *filter, GError **error)
{
    g_autoptr(GString) clauses = g_string_new("WHERE 1");

    if (filter->id != NULL)
        g_string_append(clauses, " AND t.id = ?1");
    if (oqc_db_is_given(filter->text))
        g_string_append(clauses, " AND contains(?2, t.name, " PRODUCT ", " CUSTOMER
                                 ", t.order_number, t.date_code)");
    if (oqc_db_is_given(filter->product))
        g_string_append(clauses, has_changed_product(db, filter->product) ? " AND " PRODUCT " = ?3"
                                                                          : " AND t.product = ?3");
    /* A rank is never below its time, and it has an index. */
    if (filter->from != 0)
        g_string_append(clauses, " AND t.time >= ?4 AND t.rank >= ?4");
    if (filter->to != 0)
        g_string_append(clauses, " AND t.time < ?5");
    if (filter->changed_after != 0)
        g_string_append(clauses, " AND t.id IN (SELECT lot FROM lot_events NOT INDEXED WHERE key > "
                                 "?6 UNION ALL SELECT lot FROM voids NOT INDEXED WHERE key > ?6)");
    if (filter->resubmits != NULL)
        g_string_append(clauses, " AND t.resubmits = ?7");
    if (filter->own)
        g_string_append(clauses, " AND " OQC_SQL_OWN);
    if (filter->unsettled)
        g_string_append(clauses, " AND t.id IN (" UNSETTLED ")");
    if (filter->unlike_erp)
        g_string_append(clauses, " AND " UNLIKE_ERP);
    if (filter->states != 0)
        append_states(clauses, filter->states);
    g_string_append(clauses, " ORDER BY t.rank DESC, t.id DESC LIMIT ?8 OFFSET ?9");
    return oqc_store_list(db, OQC_RECORD_LOT, OQC_LOAD_BRIEF, error, clauses->str, "ssslllsll",
                          filter->id, filter->text, filter->product, filter->from, filter->to,
                          filter->changed_after, filter->resubmits,
                          filter->limit > 0 ? (gint64)filter->limit : -1, (gint64)filter->offset);
}

GPtrArray *oqc_db_list_lots(OqcDb *db, const OqcLotFilter *filter, GError **error)
{
    static const OqcLotFilter everything = {0};
    g_autoptr(GPtrArray) summaries =
        g_ptr_array_new_with_free_func((GDestroyNotify)oqc_lot_summary_free);
    g_autoptr(OqcTransaction) snapshot = oqc_db_begin_read(db, error);
    if (snapshot == NULL)
        return NULL;
    g_autoptr(GPtrArray) lots = select_lots(db, filter != NULL ? filter : &everything, error);
    if (lots == NULL)
        return NULL;

    for (guint i = 0; i < lots->len; i++) {
        OqcLotSummary *summary = g_new0(OqcLotSummary, 1);

        summary->lot = g_steal_pointer(&lots->pdata[i]);
        g_ptr_array_add(summaries, summary);
        if (!summarise(db, summary, error))
            return NULL;
    }
    return g_steal_pointer(&summaries);
}

OqcLotSummary *oqc_db_get_lot_summary(OqcDb *db, const char *lot_id, GError **error)
{
    g_autoptr(GPtrArray) found = oqc_db_list_lots(db, &(OqcLotFilter){.id = lot_id}, error);

    if (found != NULL && found->len > 0)
        return g_ptr_array_steal_index(found, 0);
    if (found != NULL)
        oqc_db_refuse(error, OQC_DB_ERROR_NOT_FOUND,
                      _("There is no lot “%s”. Look for its name in the list of lots."), lot_id);
    return NULL;
}

GStrv oqc_db_list_lot_products(OqcDb *db, GError **error)
{
    return oqc_query_strings(
        db, error,
        "SELECT DISTINCT product FROM lots UNION SELECT product FROM corrections ORDER BY 1", "");
}
