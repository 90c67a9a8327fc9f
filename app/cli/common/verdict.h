/* How commands print a unit's verdict and a lot's standing. */
#pragma once

#include "app/cli/common/cli.h"
#include "app/lot/inspector.h"

/* One line on standard output, as text or as JSON. */
void oqc_cli_print_verdict(const OqcCli *cli, const OqcVerdict *verdict);
/* "accepted: 80 units; major 0 (Ac 1, Re 2); minor 1 (Ac 2, Re 3)". Caller frees. */
char *oqc_cli_describe_counts(const OqcLot *lot, const OqcSampleCount *counts);
