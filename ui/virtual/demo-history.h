/* Fills simulated records with months of lots, in the background. */
#pragma once

#include "ui/common/context.h"

/* Does nothing while it is at work already. `widget` is any in the window. */
void oqc_demo_history_start(OqcContext *context, gpointer widget);
