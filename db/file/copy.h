/* Copying a database and moving the copy into place, for backups and restores. */
#pragma once

#include "db/storage/db-private.h"

/* The endings of the files of one database. */
extern const char *const oqc_copy_suffixes[4];

/* The present time, for the name of a file. Caller frees. */
char *oqc_copy_make_stamp(void);

/* The name of a file beside `path`, which is removed unless it has been moved into place. */
typedef char *OqcPartFile;

OqcPartFile oqc_copy_name_part(const char *path);
void oqc_copy_remove_part(OqcPartFile draft);
G_DEFINE_AUTO_CLEANUP_FREE_FUNC(OqcPartFile, oqc_copy_remove_part, NULL)

gboolean oqc_copy_make(OqcDb *db, const char *path, GError **error);
gboolean oqc_copy_move(const char *from, const char *to, GError **error);
/* Puts on disk the folder that `path` is in. */
gboolean oqc_copy_sync_folder(const char *path, GError **error);
