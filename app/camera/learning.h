/* Learning a product's camera thresholds from units that are known to be good. */
#pragma once

#include "app/product/product.h"
#include "db/storage/db.h"

/* QA only. Records a revision of the product with thresholds that clear the `worst` of each unit,
 * an array of OqcCameraThresholds, and returns it. `reason` may be NULL. Caller unrefs. */
OqcProduct *oqc_camera_learning_apply(OqcDb *db, const OqcProduct *product, const GArray *worst,
                                      const char *reason, GError **error);
/* Such as "darker 33 %, glow 10 %…", in the profile's own words. Caller frees. */
char *oqc_camera_thresholds_describe(const OqcCameraThresholds *thresholds);
