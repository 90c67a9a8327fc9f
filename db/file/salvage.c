#include "db/file/salvage.h"

#include "db/records/exchange.h"
#include "db/storage/chain.h"
#include "db/storage/store.h"

// clang-format off
#define KEYS(marked, further) \
    "WITH bad (lot) AS (SELECT lot FROM attempts t WHERE key > ?1 AND " marked \
    " UNION SELECT lot FROM lot_events WHERE key > ?1 AND state IN ('rejected', 'held')) " \
    "SELECT key, " further " JOIN (SELECT key FROM lots WHERE id IN bad " \
    "UNION SELECT key FROM attempts WHERE lot IN bad " \
    "UNION SELECT key FROM lot_events WHERE lot IN bad " \
    "UNION SELECT key FROM voids WHERE lot IN bad " \
    "UNION SELECT key FROM stations UNION SELECT key FROM revisions " \
    "UNION SELECT key FROM acts WHERE product IS NOT NULL AND subject IS NOT NULL"
#define END ") USING (key) WHERE key > ?1 ORDER BY key"

static const char keys_in_format_1[] = KEYS(OQC_SQL_MARKED_1, "NOT imported FROM chain") END;
static const char keys[] = KEYS(OQC_SQL_MARKED, OQC_SQL_TO_SEND " FROM chain")
    " UNION SELECT key FROM notices WHERE lot IN bad"
    " UNION SELECT key FROM corrections WHERE lot IN bad" END;
// clang-format on

/* The records that the two files have in common need no look. */
static gint64 count_shared(OqcDb *db, OqcDb *old)
{
    OqcHead head;
    gint64 shared = 0;

    if (oqc_head_read(db, &head, NULL))
        oqc_query_integer(old, &shared, NULL,
                          "SELECT key FROM chain WHERE key <= ?1 AND hash = ?2 ORDER BY key DESC",
                          "ls", head.records, head.hash);
    return shared;
}

static gboolean take_over(OqcDb *db, OqcDb *old, gint64 key, gboolean is_own, GError **error)
{
    g_autoptr(GPtrArray) found = oqc_db_list_records(old, key - 1, FALSE, 1, NULL);
    OqcRecord *record = found != NULL && found->len > 0 ? found->pdata[0] : NULL;
    gboolean added = FALSE;

    if (record == NULL)
        return TRUE;
    return oqc_db_import_record(db, record, &added, error) &&
           (!added || !is_own ||
            oqc_query_run(db, error, "INSERT INTO adopted VALUES (?1)", "l", record->key));
}

gboolean oqc_salvage(OqcDb *db, const char *path, GError **error)
{
    int version = 0;
    g_autoptr(OqcDb) old = oqc_db_connect_known(path, &version, NULL);

    if (old == NULL || !oqc_db_read_mode(old, NULL))
        return TRUE;

    g_autoptr(OqcTransaction) transaction = oqc_db_begin(db, error);
    g_auto(OqcQuery) query =
        oqc_query(old, version == 1 ? keys_in_format_1 : keys, "l", count_shared(db, old));

    while (transaction != NULL && oqc_query_next(&query))
        if (!take_over(db, old, oqc_query_int64(&query, 0), oqc_query_int(&query, 1), error))
            return FALSE;
    return transaction != NULL && oqc_transaction_commit(transaction, error);
}
