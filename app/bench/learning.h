/* Learning a product's signature thresholds from units that are known to be good. */
#pragma once

#include "app/product/product.h"
#include "db/attempt.h"

/* The product to run those units with: its signature is taken, and is only advice. Caller unrefs.
 */
OqcProduct *oqc_learning_product(const OqcProduct *product, GError **error);
/* QA only. Records a revision of the product with the thresholds that these passed OqcAttempt
 * give, and returns it. Caller unrefs. */
OqcProduct *oqc_learning_apply(OqcDb *db, const OqcProduct *product, const GPtrArray *attempts,
                               const char *reason, GError **error);
