/* Which virtual module stands for a product. */
#pragma once

#include "app/product/product.h"
#include "drivers/sim/panel/module.h"

/* The modelled module of that name; failing that, one with the same chip, glass and kind of supply;
 * failing that, one invented to suit the profile. */
void oqc_sim_module_for_product(const OqcProduct *product, OqcSimModule *module);
