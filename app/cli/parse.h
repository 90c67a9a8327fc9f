/* Finds the command, its words and its options in the arguments. */
#pragma once

#include "app/cli/common/cli.h"

/* Fills in those three. With --help or --version nothing is required. */
gboolean oqc_cli_parse(OqcCli *cli, char **arguments, GError **error);
/* Whether the command's name starts with the word `family`. */
gboolean oqc_command_in_family(const OqcCommand *command, const char *family);
