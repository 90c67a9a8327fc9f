/* The way up from older formats. Tables, columns, indexes and views follow from the schema's own
 * description, so only what must be filled in is written out. */
#pragma once

#include "db/storage/db-private.h"

/* The SQL that fills in each format from 2 on. It runs when the new tables are there, and their
 * guards are not yet. Ends with NULL. */
extern const char *const oqc_migration_steps[];

/* Backs the file up beside itself, then brings it to the present format wholly or not at all. */
gboolean oqc_migration_run(OqcDb *db, const char *const *steps, GError **error);
/* Where that backup goes. Caller frees. */
char *oqc_migration_backup_path(const char *path, int format);
