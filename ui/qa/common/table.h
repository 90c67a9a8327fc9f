/* Fills a GtkGrid with lines of plain text, each below the last. */
#pragma once

#include <gtk/gtk.h>

/* `cells` ends with NULL. The first wraps and takes the spare width; the others stand at the right
 * of their columns. `css_class` may be NULL. */
void oqc_table_add_row(GtkGrid *grid, const char *const *cells, const char *css_class);
/* A name and its value, which can be copied. Left out if the value is NULL or empty. */
void oqc_table_add_fact(GtkGrid *grid, const char *name, const char *value);
