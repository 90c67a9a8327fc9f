/* A result that reads from across the room: a word, a shape and a colour. */
#pragma once

#include <gtk/gtk.h>

#include "db/records/attempt.h"

#define OQC_TYPE_VERDICT_CARD (oqc_verdict_card_get_type())
G_DECLARE_FINAL_TYPE(OqcVerdictCard, oqc_verdict_card, OQC, VERDICT_CARD, GtkBox)

/* Shows the card with the shape and the colour of that outcome. `details` may be NULL. */
void oqc_verdict_card_show(OqcVerdictCard *self, OqcOutcome look, const char *subject,
                           const char *word, const char *details);
void oqc_verdict_card_show_attempt(OqcVerdictCard *self, const OqcAttempt *attempt);
