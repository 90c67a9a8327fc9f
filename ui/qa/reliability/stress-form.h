/* QA's form that takes units of a lot for a test, and says how often such a test is required. */
#pragma once

#include "ui/common/context.h"

#define OQC_TYPE_STRESS_FORM (oqc_stress_form_get_type())
G_DECLARE_FINAL_TYPE(OqcStressForm, oqc_stress_form, OQC, STRESS_FORM, AdwPreferencesGroup)

/* Once. */
void oqc_stress_form_set_up(OqcStressForm *self, OqcContext *context);
