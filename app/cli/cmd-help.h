/* The help, and the manual page. */
#pragma once

#include "app/cli/common/cli.h"

/* Help for the command, for the family that the first word names, or for the program. */
void oqc_cli_print_help(const OqcCli *cli);
