/* The commands that only the virtual bench has. */
#pragma once

#include "app/cli/common/cli.h"

extern const OqcCommand oqc_demo_commands[];
extern const OqcCommand oqc_replay_commands[];
