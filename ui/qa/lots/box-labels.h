/* Asks how a lot is packed and where its box labels go, and writes them. */
#pragma once

#include "ui/common/context.h"

/* `widget` is any widget in the window. */
void oqc_box_labels_ask(OqcContext *context, gpointer widget, const char *lot_id);
