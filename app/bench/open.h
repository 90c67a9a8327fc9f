/* Benches as a station's settings describe them. */
#pragma once

#include "app/bench/config.h"
#include "app/product/product.h"
#include "db/records/attempt.h"
#include "drivers/sim/bench.h"

/* Takes hold of the GPIO lines but opens no port yet, so it does not block. */
OqcBench *oqc_bench_open(const OqcConfig *config, GError **error);
/* The virtual bench of the settings, on the real clock or on one where waits cost nothing. */
OqcBench *oqc_bench_open_virtual(const OqcConfig *config, gboolean real_time);

/* Gives a virtual bench the camera of the settings, or takes it away. Any thread. */
void oqc_bench_fit_virtual_camera(OqcBench *bench, const OqcConfig *config, gboolean fitted);
/* Puts a unit of the product on a virtual bench: the module of that name, or else one with the same
 * chip and glass, or else one made to suit the profile. `faults` may be NULL. Any thread. */
void oqc_bench_insert_virtual(OqcBench *bench, const OqcProduct *product, guint32 seed,
                              const OqcSimFaults *faults);
/* Makes the attempt a station error if the bench is virtual and it would have harmed a real unit.
 */
void oqc_bench_heed_violation(OqcBench *bench, OqcAttempt *attempt);
