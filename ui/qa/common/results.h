/* Results as a word in the colour that goes with it. */
#pragma once

#include "db/records/attempt.h"
#include "db/records/lot.h"

#include <gtk/gtk.h>

void oqc_lot_label_show_state(GtkLabel *label, OqcLotState state);
/* A result that does not count says so instead, and has no colour. */
void oqc_attempt_label_show_outcome(GtkLabel *label, const OqcAttempt *attempt);
