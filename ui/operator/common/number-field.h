/* Entries for the numbers that an operator reads off an instrument. */
#pragma once

#include <gtk/gtk.h>

/* NAN for an empty field. FALSE, and the field marked, if it is not a number from `min` to `max`.
 */
gboolean oqc_number_field_read(GtkWidget *field, double min, double max, double *value);
/* For "activate": Enter goes on to the next field that is shown, in a NULL-ended list. It never
 * confirms, since a scanner sends one too. */
void oqc_number_field_go_on(GtkWidget *field, GtkWidget *const *fields);
