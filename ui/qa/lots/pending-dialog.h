/* The lots that an ERP export has announced: to see, import and withdraw them. */
#pragma once

#include "ui/common/context.h"

/* Over the window that `widget` is in. It closes when the context does. */
void oqc_pending_dialog_present(OqcContext *context, GtkWidget *widget);
