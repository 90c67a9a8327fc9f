/* Tries a profile on the virtual bench whenever it is on screen, and shows how each run went. */
#pragma once

#include "app/product/product.h"
#include "ui/common/context.h"

#define OQC_TYPE_PROFILE_TRIAL (oqc_profile_trial_get_type())
G_DECLARE_FINAL_TYPE(OqcProfileTrial, oqc_profile_trial, OQC, PROFILE_TRIAL, GtkBox)

/* `product` is NULL for a profile that is refused. */
void oqc_profile_trial_set_product(OqcProfileTrial *self, OqcContext *context, OqcProduct *product);
