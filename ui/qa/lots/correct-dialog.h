/* Asks for a lot's right size, product and customer, and corrects it. */
#pragma once

#include "db/records/lot.h"
#include "ui/common/context.h"

/* `widget` is any widget in the window. The lot is not kept. */
void oqc_lot_ask_correction(OqcContext *context, gpointer widget, const OqcLot *lot);
