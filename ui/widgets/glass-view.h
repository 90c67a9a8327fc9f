/* A module's glass, drawn as large as there is room for. When it is pickable, a click or a touch
 * emits "picked" with the row and the column. Its property "caption" is a line of text above it. */
#pragma once

#include <gtk/gtk.h>

#include "patterns/glass-picture.h"

#define OQC_TYPE_GLASS_VIEW (oqc_glass_view_get_type())
G_DECLARE_FINAL_TYPE(OqcGlassView, oqc_glass_view, OQC, GLASS_VIEW, GtkWidget)

/* Makes it dark, at that size. `colour` is a product's: white, blue, yellow or green. */
void oqc_glass_view_reset(OqcGlassView *self, int width, int height, const char *colour);
/* Copies the picture. */
void oqc_glass_view_show_picture(OqcGlassView *self, const OqcGlassPicture *picture);
/* Points at a pixel, at a whole line if one coordinate is -1, or at nothing if both are. */
void oqc_glass_view_set_mark(OqcGlassView *self, int row, int column);
void oqc_glass_view_set_cracked(OqcGlassView *self, gboolean cracked);
void oqc_glass_view_set_pickable(OqcGlassView *self, gboolean pickable);
