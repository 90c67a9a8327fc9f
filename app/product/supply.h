/* The electrical part of a profile: ratings, supply modes and their limits. */
#pragma once

#include "app/product/product.h"

/* Reads [ratings] and a [supply NAME] for each of the product's modes. */
void oqc_supply_read(OqcSettings *settings, OqcProduct *product);
/* Reads NAME-min and NAME-max in the present group, and NAME-typical if asked. */
OqcLimit oqc_limit_read(OqcSettings *settings, const char *name, OqcQuantity quantity,
                        gboolean with_typical);
