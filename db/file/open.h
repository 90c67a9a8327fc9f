/* Opens a file, making sure first that it is ours and sound. */
#pragma once

#include "db/storage/db.h"

/* A foreign, newer or damaged file is refused and left untouched. In a simulated database a
 * built-in QA engineer is signed in from the start. */
OqcDb *oqc_db_open(const char *path, OqcDbMode mode, GError **error);
/* Another handle on the same file, with the same person signed in. Call it in the thread that owns
 * `db`, and hand the result to the worker. */
OqcDb *oqc_db_reopen(const OqcDb *db, GError **error);
