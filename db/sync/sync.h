/* Keeps a station's file and the plant's server in step. Nothing is ever changed at either end, so
 * a sync can be repeated or cut off anywhere. docs/reference/server.md says how. */
#pragma once

#include <gio/gio.h>

#include "db/storage/db.h"
#include "db/sync/result.h"

/* Sends what the server lacks, then takes what this file lacks. With `create`, a role that may do
 * so sets up an empty server database. It never keeps other writers waiting on the network, and
 * needs nobody signed in. `result` counts what was done even when it fails. */
gboolean oqc_sync(OqcDb *db, const char *conninfo, gboolean create, GCancellable *cancellable,
                  OqcSyncResult *result, GError **error);

/* From now on this file takes all of the plant's records, as a QA desk does. There is no way back,
 * since a lot that was taken in part would stay so. */
gboolean oqc_sync_take_all(OqcDb *db, GError **error);

typedef struct {
    gint64 time;    /* of the last whole sync; 0 for never */
    gint64 waiting; /* records that the server did not have then, or that are newer */
    gint64 waiting_units;
    gboolean takes_all;
} OqcSyncStatus;

gboolean oqc_sync_read_status(OqcDb *db, OqcSyncStatus *status, GError **error);
