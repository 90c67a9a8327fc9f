/* The commands that keep the records and the accounts. Each list ends with an empty row. */
#pragma once

#include "app/cli/common/cli.h"

extern const OqcCommand oqc_records_commands[];
extern const OqcCommand oqc_sync_commands[];
extern const OqcCommand oqc_user_commands[];
