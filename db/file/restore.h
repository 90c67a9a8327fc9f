/* The way back from a backup. */
#pragma once

#include "db/storage/db.h"

/* Verifies a backup of this mode and copies it to `path`, which no program may have open. What
 * was there is kept beside it, and its new name returned in `kept` for the caller to free. The
 * copy goes on under a new station id, so that its records cannot collide with lost ones,
 * and takes over what db/file/salvage.h says. `actor` is who does it, and may be NULL. */
gboolean oqc_db_restore(const char *backup, const char *path, OqcDbMode mode, const char *actor,
                        char **kept, GError **error);
