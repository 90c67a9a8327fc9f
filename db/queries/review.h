/* Finds the few lots that need another look, without reading the rest. Each list holds ids of lots,
 * ends with NULL, and is the caller's to free. */
#pragma once

#include "db/storage/db.h"

/* The bookmark with the key up to which records from elsewhere have been weighed. */
#define OQC_MARK_REVIEWED "reviewed"
/* Reading this many records again costs less than writing down that they were read. */
#define OQC_UNMARKED_RECORDS 500

/* This station's lots that have had an attempt or a change of state from elsewhere since `key`. */
GStrv oqc_db_list_lots_changed_elsewhere(OqcDb *db, gint64 key, GError **error);
/* The accepted lots that, since `key`, have had anything but clean passes. */
GStrv oqc_db_list_marked_lots(OqcDb *db, gint64 key, GError **error);
