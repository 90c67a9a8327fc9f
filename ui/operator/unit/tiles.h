/* A grid of drawings to choose from by touch, or by stepping through them with one key. */
#pragma once

#include <gtk/gtk.h>

/* Appends a tile to the flow box. */
void oqc_tiles_add(GtkFlowBox *tiles, GtkWidget *drawing, const char *name);
/* Appends the tile that takes the operator back, having chosen nothing. */
void oqc_tiles_add_none(GtkFlowBox *tiles, const char *name);
/* -1 when there is none. */
int oqc_tiles_get_selected(GtkFlowBox *tiles);
/* Past the last tile comes the first. */
void oqc_tiles_select(GtkFlowBox *tiles, int index);
