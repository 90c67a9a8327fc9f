/* Signs a person in by PIN or badge, or makes the first QA account of a new station. */
#pragma once

#include "ui/common/context.h"

#define OQC_TYPE_SIGN_IN (oqc_sign_in_get_type())
G_DECLARE_FINAL_TYPE(OqcSignIn, oqc_sign_in, OQC, SIGN_IN, AdwBin)

GtkWidget *oqc_sign_in_new(OqcContext *context);
