/* What a person can do to a lot. Each asks the rules and then the person, does the work in a job,
 * and tells how it went. `widget` is any widget in the window. None keeps what it is given. */
#pragma once

#include "app/lot/judgement/rules.h"
#include "db/records/attempt.h"
#include "ui/common/context.h"

/* For an action that takes a reason or a note, a disposition or a correction. */
void oqc_lot_ask(OqcContext *context, gpointer widget, const OqcLot *lot, OqcLotAction action);
void oqc_lot_ask_void(OqcContext *context, gpointer widget, const OqcAttempt *attempt);
/* Writes every form of the report, without asking. */
void oqc_lot_export_to(OqcContext *context, gpointer widget, const char *lot_id,
                       const char *folder);
