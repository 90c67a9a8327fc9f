/* The defects that an inspector can see in a picture, and a drawing of each. */
#pragma once

#include "patterns/glass-picture.h"

#define OQC_DISPLAY_DEFECT_COUNT 6

/* Their codes, in the order in which they are offered. Ends with NULL. */
extern const char *const oqc_display_defects[OQC_DISPLAY_DEFECT_COUNT + 1];

/* Draws a glass of that size, at least 32 by 16, with the defect on the pattern that shows it best.
 * 48 by 24 suits a button. Returns FALSE for a code that is no display defect. */
gboolean oqc_defect_draw(const char *code, int width, int height, OqcGlassPicture *picture);
