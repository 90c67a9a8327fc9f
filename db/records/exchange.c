#include "db/records/exchange.h"

#include <glib/gi18n-lib.h>

#include "db/format/hash.h"
#include "db/storage/chain.h"
#include "db/storage/store.h"

static OqcRecord *load_link(OqcDb *db, gint64 key, const char *code, GError **error)
{
    OqcRecord *record = NULL;

    for (OqcRecordKind kind = 0; kind < OQC_N_RECORD_KINDS; kind++) {
        if (g_strcmp0(code, oqc_record_kind_code(kind)) == 0 &&
            !oqc_store_find(db, kind, &record, error, "WHERE t.key = ?1", "l", key))
            return NULL;
    }
    if (record == NULL)
        oqc_db_fail_damaged(db, error, _("Record %lld (%s) is missing."), (long long)key,
                            code != NULL ? code : "");
    return record;
}

GPtrArray *oqc_db_list_records(OqcDb *db, gint64 after, gboolean own, guint limit, GError **error)
{
    g_autoptr(GPtrArray) records = g_ptr_array_new_with_free_func(oqc_record_free);
    g_auto(OqcQuery) query =
        oqc_query(db,
                  own ? "SELECT key, kind FROM chain WHERE key > ?1 AND " OQC_SQL_TO_SEND
                        " ORDER BY key LIMIT ?2"
                      : "SELECT key, kind FROM chain WHERE key > ?1 ORDER BY key LIMIT ?2",
                  "ll", after, (gint64)limit);

    while (oqc_query_next(&query)) {
        OqcRecord *record =
            load_link(db, oqc_query_int64(&query, 0), oqc_query_text(&query, 1), error);

        if (record == NULL)
            return NULL;
        g_ptr_array_add(records, record);
    }
    return oqc_query_finish(&query, error) ? g_steal_pointer(&records) : NULL;
}

static gboolean refuse_altered(const OqcRecord *record, GError **error)
{
    return oqc_db_refuse(error, OQC_DB_ERROR_DAMAGED,
                         _("Record %lld of station %s arrived altered and was not stored. Verify "
                           "the database that it came from."),
                         (long long)record->sequence, record->station);
}

static gboolean check_hash(const OqcDb *db, const OqcRecord *record, GError **error)
{
    if (oqc_hash_is_intact(record, db->simulated))
        return TRUE;
    if (!oqc_hash_is_intact(record, !db->simulated))
        return refuse_altered(record, error);
    return oqc_db_refuse(error, OQC_DB_ERROR_MODE,
                         _("Simulated and production records never mix, and station %s has the "
                           "other kind. Give each kind a server database of its own."),
                         record->station);
}

gboolean oqc_db_import_record(OqcDb *db, gpointer record, gboolean *added, GError **error)
{
    OqcRecord *envelope = record;

    if (!check_hash(db, envelope, error))
        return FALSE;

    g_autoptr(OqcTransaction) transaction = oqc_db_begin(db, error);
    if (transaction == NULL)
        return FALSE;
    g_autofree char *sql = g_strconcat("SELECT hash FROM ", oqc_kinds[envelope->kind].table,
                                       " JOIN chain USING (key) WHERE id = ?1", NULL);
    g_auto(GStrv) known = oqc_query_strings(db, error, sql, "s", envelope->id);
    if (known == NULL)
        return FALSE;
    if (added != NULL)
        *added = known[0] == NULL;
    if (known[0] != NULL)
        return (g_str_equal(known[0], envelope->hash) || refuse_altered(envelope, error)) &&
               oqc_transaction_commit(transaction, error);

    envelope->imported = TRUE;
    return oqc_store_check(envelope, error) && oqc_chain_link(db, envelope, error) &&
           oqc_transaction_commit(transaction, error);
}
