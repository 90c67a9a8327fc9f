/* Saves the station's settings from a page of the desk. */
#pragma once

#include "ui/common/context.h"

/* Records and saves what differs in `wanted`, and makes it the present settings. A failure is shown
 * in a dialog; after a success `saved` is called with `widget`, unless it is NULL. */
void oqc_save_config(OqcContext *context, gpointer widget, const OqcConfig *wanted,
                     const char *reason, void (*saved)(gpointer widget));
