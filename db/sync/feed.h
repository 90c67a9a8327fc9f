/* The two directions of a sync.
 *
 * A file sends the records that it made, in their order, to the feed named by its present station
 * id. The server is asked each time where the feed ends, so one that was restored gets the rest
 * again. A reader keeps a mark in each other feed, and starts that feed afresh when the record at
 * its mark is not the one that it saw. */
#pragma once

#include "db/storage/db.h"
#include "db/sync/result.h"
#include "db/sync/server.h"

#define OQC_MARK_SENT "sync.sent"
#define OQC_MARK_ALL "sync.all"
/* Stored, so it is not translated. */
#define OQC_REASON_COPIED "Another database has synced under this station id."

gboolean oqc_feed_send(OqcDb *db, OqcServer *server, OqcSyncResult *result, GError **error);
gboolean oqc_feed_receive(OqcDb *db, OqcServer *server, OqcSyncResult *result, GError **error);

/* A bookmark that holds a number and the hash of a record; 0 and "" if it was never set. */
typedef struct {
    gint64 number;
    char hash[OQC_HASH_SIZE];
} OqcMark;

gboolean oqc_mark_read(OqcDb *db, const char *name, OqcMark *mark, GError **error);
gboolean oqc_mark_write(OqcDb *db, const char *name, const OqcMark *mark, GError **error);

/* The columns of `records` that oqc_feed_read_link() reads, from the first on. */
#define OQC_SQL_LINK "key, place, id, kind, previous, hash"

/* A record that has only its link and id filled in. Its key is the server's. `local` gets its key
 * in this file, or 0, and the record is `imported` unless this file made it. */
OqcRecord *oqc_feed_read_link(OqcDb *db, const PGresult *links, int row, gint64 *local,
                              GError **error);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcRecord, oqc_record_free)
