/* Every command of `oqc`. Each list ends with an empty row. */
#pragma once

#include "app/cli/common/cli.h"

extern const OqcOption oqc_global_options[];

/* All the commands, in the order of the help, as const OqcCommand pointers. Caller frees. */
GPtrArray *oqc_commands_all(void);

extern const OqcCommand oqc_help_commands[];
