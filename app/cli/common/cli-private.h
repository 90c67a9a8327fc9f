/* The running program's state, shared by the files of its frame. Commands see only cli.h. */
#pragma once

#include "app/cli/common/cli.h"

struct OqcCli {
    const OqcCommand *command; /* NULL when the words name none, or only a family such as "lot" */
    GPtrArray *words;          /* after the command's name; they point into argv */
    GHashTable *options;       /* name to value; a flag's value is empty */
    OqcConfig *config;
    OqcDb *db;
    gboolean signed_in;
    gint64 first_key; /* of the newest record at signing in */
    GCancellable *cancellable;
};
