/* The simulated inspector. It sees the virtual panel's picture and outward look, reads a luminance
 * meter, and knows nothing else. It answers at once. */
#pragma once

#include "app/sequence/judge.h"
#include "drivers/bench.h"

/* Borrows both. `bench` must be virtual. */
OqcJudge *oqc_virtual_inspector_new(OqcBench *bench, const OqcProduct *product);
/* What it would answer, for judges that build on it. Call it on the bench's thread. */
OqcAnswer oqc_virtual_inspector_look(OqcBench *bench, const OqcProduct *product,
                                     const OqcQuestion *question);
