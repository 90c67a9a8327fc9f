/* A sketch of a dark module with a cosmetic mark on it. */
#pragma once

#include <gtk/gtk.h>

#include "app/product/cosmetic.h"

/* A mark that has no sketch of its own is drawn by the kind of its rule. */
GtkWidget *oqc_mark_drawing_new(const OqcCosmeticRule *rule);
