/* Where a station keeps its database. */
#pragma once

#include <glib.h>

/* Below the XDG data folder; simulated records have a file of their own. Caller frees. */
char *oqc_records_default_path(gboolean simulated);
