/* What a restore must not forget. */
#pragma once

#include "db/storage/db-private.h"

/* Takes over from the file at `path`, as far as it can be read, the later records that speak
 * against a lot or tighten inspection: each lot with anything but clean passes, whole, and the
 * revisions and switching acts. Only a failure to write `db` is an error. */
gboolean oqc_salvage(OqcDb *db, const char *path, GError **error);
