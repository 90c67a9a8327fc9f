/* Asks which display defects the operator sees, and where. It emits "changed" with its choice. */
#pragma once

#include <gtk/gtk.h>

#include "app/sequence/judge.h"
#include "patterns/glass-picture.h"

#define OQC_TYPE_DEFECT_CHOOSER (oqc_defect_chooser_get_type())
G_DECLARE_FINAL_TYPE(OqcDefectChooser, oqc_defect_chooser, OQC, DEFECT_CHOOSER, GtkBox)

/* Starts afresh, with the defects that the pattern suggests first. `picture` is to point at. */
void oqc_defect_chooser_begin(OqcDefectChooser *self, const OqcProduct *product,
                              const OqcPattern *pattern, const OqcGlassPicture *picture);
void oqc_defect_chooser_step(OqcDefectChooser *self);
/* Fills in the defects; there may be none. */
void oqc_defect_chooser_read(OqcDefectChooser *self, OqcAnswer *answer);
