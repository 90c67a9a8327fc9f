/* Lots that an ERP export has announced and that nobody has opened yet. */
#pragma once

#include "db/format/pending.h"
#include "db/storage/db.h"

/* A later record with the same name takes the place of the earlier, or withdraws it. */
gboolean oqc_db_add_pending_lot(OqcDb *db, OqcPendingLot *pending, GError **error);
/* OqcPendingLot, oldest first. One leaves the list when a lot of its name is opened, and
 * returns if that gives the name up. */
GPtrArray *oqc_db_list_pending_lots(OqcDb *db, GError **error);
/* What the ERP last said of the name, whether or not the lot has been opened or withdrawn; or NULL.
 */
gboolean oqc_db_find_pending_lot(OqcDb *db, const char *name, OqcPendingLot **found,
                                 GError **error);
/* Whether this database holds a lot of that name, in any spelling. Quick enough for every row of an
 * export. */
gboolean oqc_db_holds_lot(OqcDb *db, const char *name, gboolean *held, GError **error);
