/* Asks which marks the dark module has, and how large they are. It emits "changed" with its choice.
 */
#pragma once

#include <gtk/gtk.h>

#include "app/sequence/judge.h"

#define OQC_TYPE_MARK_CHOOSER (oqc_mark_chooser_get_type())
G_DECLARE_FINAL_TYPE(OqcMarkChooser, oqc_mark_chooser, OQC, MARK_CHOOSER, GtkBox)

/* Starts afresh. Borrows `product`. */
void oqc_mark_chooser_begin(OqcMarkChooser *self, const OqcProduct *product);
void oqc_mark_chooser_step(OqcMarkChooser *self);
/* Fills in the findings; there may be none. FALSE if a size is not a number. */
gboolean oqc_mark_chooser_read(OqcMarkChooser *self, OqcAnswer *answer);
