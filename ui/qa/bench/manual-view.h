/* Manual mode: powers a module, holds a pattern and takes readings. Leaving it powers down. */
#pragma once

#include "ui/common/context.h"

#define OQC_TYPE_MANUAL_VIEW (oqc_manual_view_get_type())
G_DECLARE_FINAL_TYPE(OqcManualView, oqc_manual_view, OQC, MANUAL_VIEW, GtkBox)

void oqc_manual_view_set_up(OqcManualView *self, OqcContext *context);
