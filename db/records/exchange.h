/* Records on their way to and from other stations.
 *
 * A record is complete in itself and refers to others by id, so records can arrive in any order and
 * any selection. The events of a lot alone give its outcome for switching. db/format/kinds.h
 * describes every field, which is all that it takes to write a record out and to build it again. */
#pragma once

#include "db/format/record.h"
#include "db/storage/db.h"

/* Up to `limit` whole records whose keys are above `after`, in the order of their keys; with `own`,
 * only those that are this file's to send. Each is checked against its hash. */
GPtrArray *oqc_db_list_records(OqcDb *db, gint64 after, gboolean own, guint limit, GError **error);

/* Stores a whole record made elsewhere, and sets its `key` and `imported`. One that is here already
 * is passed over, which `added` tells; it may be NULL. Refuses a record that does not match its
 * hash or was made in the other mode. Needs nobody signed in. For speed, import many in one
 * transaction. */
gboolean oqc_db_import_record(OqcDb *db, gpointer record, gboolean *added, GError **error);
