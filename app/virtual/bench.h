/* The virtual bench as the product gets it: the simulator beneath an OqcBench, and its stand-in. */
#pragma once

#include "app/virtual/settings.h"
#include "drivers/bench.h"

/* On the real clock, or on one where waits cost nothing. The socket starts empty. */
OqcBench *oqc_virtual_bench_new(const OqcVirtualSettings *settings, gboolean real_time);
/* Whether its stand-in can make a unit with these faults, such as "crack+missing-line:column=5".
 * NULL or empty text is a good unit. */
gboolean oqc_virtual_bench_check_faults(const char *faults, GError **error);
