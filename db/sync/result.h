/* What a sync did. */
#pragma once

#include <glib.h>

typedef struct {
    gint64 sent, received; /* records */
    gboolean copied;       /* another file has this station's id, so this one took a new id */
} OqcSyncResult;
