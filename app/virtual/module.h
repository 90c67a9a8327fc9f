/* Which virtual module stands for a product. */
#pragma once

#include "app/product/product.h"
#include "drivers/sim/bench.h"

/* The modelled module of that name; failing that, one with the same chip, glass and kind of supply;
 * failing that, or if the profile states its wiring, one invented to suit it. */
void oqc_virtual_module_for_product(const OqcProduct *product, OqcSimModule *module);
/* What a module that is not modelled stands on, translated; NULL for a modelled one. Caller frees.
 */
char *oqc_virtual_module_explain(const OqcProduct *product);
/* Puts a unit of that module on a virtual bench. `faults` may be NULL. Any thread. */
void oqc_virtual_module_insert(OqcBench *bench, const OqcProduct *product, guint32 seed,
                               const OqcSimFaults *faults);
