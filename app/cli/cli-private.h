/* The running program's state, shared by the files of its frame. Commands see only cli.h. */
#pragma once

#include "app/cli/cli.h"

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

/* Fills in the first three members. With --help or --version nothing is required. */
gboolean oqc_cli_parse(OqcCli *cli, char **arguments, GError **error);
/* Help for the command, for the family that the first word names, or for the program. */
void oqc_cli_print_help(const OqcCli *cli);
/* Whether the command's name starts with the word `family`. */
gboolean oqc_command_in_family(const OqcCommand *command, const char *family);
