/* From a bare Mega to a lit module: the firmware, the wiring, its test, and a first pattern. */
#pragma once

#include "ui/common/context.h"

#define OQC_TYPE_FIRST_RUN_VIEW (oqc_first_run_view_get_type())
G_DECLARE_FINAL_TYPE(OqcFirstRunView, oqc_first_run_view, OQC, FIRST_RUN_VIEW, GtkBox)

void oqc_first_run_view_set_up(OqcFirstRunView *self, OqcContext *context);
