/* Shared by the parts that read, list and save a configuration. */
#pragma once

#include "app/bench/config.h"
#include "app/text/settings.h"

typedef struct {
    const char *group;
    const char *key;
    char *value; /* NULL when it is left out */
    char *old;   /* in a list of changes, what it was */
} OqcConfigEntry;

OqcConfig *oqc_config_read(OqcSettings *settings, const char *path, GError **error);
/* The OqcConfigEntry of each key in which `new` differs from `old`. Caller unrefs. */
GArray *oqc_config_list_changes(const OqcConfig *old, const OqcConfig *new);
