/* The one place that chooses between the real bench and the virtual one. */
#pragma once

#include "app/bench/config.h"

typedef enum {
    OQC_PACE_REAL,
    OQC_PACE_FASTEST, /* waits cost nothing, on a bench that can skip them */
} OqcPace;

/* The bench of the settings that suits `simulated` or production records. A real one takes hold of
 * its GPIO lines but opens no port yet, so this does not block. */
OqcBench *oqc_bench_open(const OqcConfig *config, gboolean simulated, OqcPace pace, GError **error);
/* The same if that bench is part of the program. NULL if its devices are on this computer's ports,
 * for a caller that would rather search those than trust the settings. */
OqcBench *oqc_bench_open_built_in(const OqcConfig *config, gboolean simulated, OqcPace pace);
