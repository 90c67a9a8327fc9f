/* Measures known good units, and proposes limits from them. It emits "learnt" with the profile's
 * new text, which QA then saves like any edit. */
#pragma once

#include "app/product/product.h"
#include "ui/common/context.h"

#define OQC_TYPE_PROFILE_LEARNING (oqc_profile_learning_get_type())
G_DECLARE_FINAL_TYPE(OqcProfileLearning, oqc_profile_learning, OQC, PROFILE_LEARNING, GtkBox)

/* Another profile starts afresh. `product` is NULL while its text is wrong. */
void oqc_profile_learning_set_product(OqcProfileLearning *self, OqcContext *context,
                                      OqcProduct *product);
