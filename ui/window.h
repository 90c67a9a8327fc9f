/* The window: the choice of records, signing in, and then the operator's screens and the QA desk.
 */
#pragma once

#include "ui/common/context.h"
#include "ui/options.h"

#define OQC_TYPE_WINDOW (oqc_window_get_type())
G_DECLARE_FINAL_TYPE(OqcWindow, oqc_window, OQC, WINDOW, AdwApplicationWindow)

/* The application owns it. */
OqcWindow *oqc_window_new(GtkApplication *application, const OqcOptions *options);
/* Lent; NULL until records are open. */
OqcContext *oqc_window_get_context(OqcWindow *self);
/* Closes the window once the panel is off and all work has ended. */
void oqc_window_quit(OqcWindow *self);
