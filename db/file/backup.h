/* Copies of a database, made while it is in use. */
#pragma once

#include "db/storage/db.h"

/* Refuses a path that names the database or its log, before something is saved over it. */
gboolean oqc_db_check_not_own_file(const OqcDb *db, const char *path, GError **error);

/* Writes one self-contained file, whole or not at all. The only file that it will replace is an
 * earlier backup of the same database. */
gboolean oqc_db_backup(OqcDb *db, const char *path, GError **error);

/* Makes a backup in `folder` (NULL for "backups" beside the database) unless the newest there is
 * younger than `interval` or already has every record, then removes all but the newest `keep`.
 * Cheap when nothing is due, so call it at start and after each lot, off the UI thread. */
gboolean oqc_db_rotate_backups(OqcDb *db, const char *folder, GTimeSpan interval, guint keep,
                               GError **error);
