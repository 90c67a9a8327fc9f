/* What differs between two profiles or two plans, key by key. Comments and order do not count. */
#pragma once

#include <glib.h>

typedef struct {
    char *key;    /* with its group: "[supply pump] ibat-max" */
    char *before; /* NULL for a key that was added */
    char *after;  /* NULL for one that was removed */
} OqcChange;

/* OqcChange, in the order of `after`, and then the removed keys. */
GPtrArray *oqc_revision_compare(const char *before, const char *after);
/* "32 mA → 30 mA", translated. Caller frees. */
char *oqc_change_describe(const OqcChange *change);
