/* One lot: its summary, its units and its history, and what can be done to it. */
#pragma once

#include "ui/common/context.h"

#define OQC_TYPE_LOT_VIEW (oqc_lot_view_get_type())
G_DECLARE_FINAL_TYPE(OqcLotView, oqc_lot_view, OQC, LOT_VIEW, AdwBin)

/* Loads the lot and follows its changes. With an `attempt_id` it goes straight to that attempt. */
void oqc_lot_view_show(OqcLotView *self, OqcContext *context, const char *lot_id,
                       const char *attempt_id);
