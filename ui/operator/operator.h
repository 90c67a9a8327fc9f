/* The operator's half of the window. It holds the bench for as long as it is on screen. */
#pragma once

#include "ui/operator/common/runner.h"

#define OQC_TYPE_OPERATOR (oqc_operator_get_type())
G_DECLARE_FINAL_TYPE(OqcOperator, oqc_operator, OQC, OPERATOR, AdwBin)

GtkWidget *oqc_operator_new(OqcContext *context, OqcRunner *runner);
