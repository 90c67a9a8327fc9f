/* What a person can do to a lot. Each asks first, does the work in a job, and tells how it went.
 * `widget` is any widget in the window. None keeps `lot` or `attempt`. */
#pragma once

#include "db/attempt.h"
#include "db/lot.h"
#include "ui/context.h"

void oqc_lot_ask_note(OqcContext *context, gpointer widget, const OqcLot *lot);
void oqc_lot_ask_cancel(OqcContext *context, gpointer widget, const OqcLot *lot);
void oqc_lot_ask_stop(OqcContext *context, gpointer widget, const OqcLot *lot);
void oqc_lot_ask_disposition(OqcContext *context, gpointer widget, const OqcLot *lot);
void oqc_lot_ask_void(OqcContext *context, gpointer widget, const OqcAttempt *attempt);
/* Writes every form of the report, without asking. */
void oqc_lot_export_to(OqcContext *context, gpointer widget, const char *lot_id,
                       const char *folder);
