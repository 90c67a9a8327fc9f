/* Opening, syncing and backing up the station's records. */
#pragma once

#include "app/bench/config.h"
#include "app/common/records-path.h"
#include "db/sync/sync.h"

/* Opens the database at `path`, or at the default path if that is NULL, creating it if need be. */
OqcDb *oqc_records_open(const char *path, gboolean simulated, GError **error);
/* oqc_sync(), and then what the records that came mean for this station's lots, which is sent too.
 * `to` is a server in place of the settings' own, or NULL. */
gboolean oqc_records_sync(OqcDb *db, const OqcConfig *config, const char *to,
                          GCancellable *cancellable, OqcSyncResult *result, GError **error);
/* Makes the automatic backup if the settings say that one is due. It is cheap when none is, and
 * otherwise copies the whole file, so call it off the UI thread. */
gboolean oqc_records_back_up(OqcDb *db, const OqcConfig *config, GError **error);
