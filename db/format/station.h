/* A station says who it is in its first record, and again when it is renamed. */
#pragma once

#include "db/format/record.h"

typedef struct {
    OqcRecord record;
    const char *name;
    gboolean simulated;
    const char *continues; /* the id that this file had before it was restored or copied */
    const char *reason;
} OqcStation;

G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcStation, oqc_record_free)
