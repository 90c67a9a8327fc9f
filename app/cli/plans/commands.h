/* The commands that look up and revise plans and profiles. Each list ends with an empty row. */
#pragma once

#include "app/cli/common/cli.h"

extern const OqcCommand oqc_plan_commands[];
extern const OqcCommand oqc_product_commands[];
extern const OqcCommand oqc_scheme_commands[];
