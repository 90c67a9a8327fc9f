#include "db/sync/sync.h"

#include "db/storage/clauses.h"
#include "db/storage/query.h"
#include "db/sync/feed.h"
#include "db/sync/schema.h"

#define MARK_TIME "sync.time"

gboolean oqc_sync(OqcDb *db, const char *conninfo, gboolean create, GCancellable *cancellable,
                  OqcSyncResult *result, GError **error)
{
    g_autoptr(OqcServer) server = oqc_server_connect(conninfo, cancellable, error);

    *result = (OqcSyncResult){0};
    return server != NULL && oqc_server_enter_schema(server, db->simulated, create, error) &&
           oqc_feed_send(db, server, result, error) &&
           oqc_feed_receive(db, server, result, error) &&
           oqc_mark_write(db, MARK_TIME, &(OqcMark){g_get_real_time()}, error);
}

gboolean oqc_sync_take_all(OqcDb *db, GError **error)
{
    return oqc_mark_write(db, OQC_MARK_ALL, &(OqcMark){TRUE}, error);
}

gboolean oqc_sync_read_status(OqcDb *db, OqcSyncStatus *status, GError **error)
{
    OqcMark time, sent, all;

    if (!oqc_mark_read(db, MARK_TIME, &time, error) ||
        !oqc_mark_read(db, OQC_MARK_SENT, &sent, error) ||
        !oqc_mark_read(db, OQC_MARK_ALL, &all, error))
        return FALSE;
    *status = (OqcSyncStatus){.time = time.number, .takes_all = all.number != 0};

    g_auto(OqcQuery) query = oqc_query(
        db, "SELECT count(*), sum(kind = 'attempt') FROM chain WHERE key > ?1 AND " OQC_SQL_TO_SEND,
        "l", sent.number);
    if (oqc_query_next(&query)) {
        status->waiting = oqc_query_int64(&query, 0);
        status->waiting_units = oqc_query_int64(&query, 1);
    }
    return oqc_query_finish(&query, error);
}
