/* Small things that many screens do to widgets. */
#pragma once

#include <adwaita.h>

/* The name that a screen reader says. */
void oqc_widget_set_name(gpointer widget, const char *name);
void oqc_widget_set_class(gpointer widget, const char *css_class, gboolean on);
/* Sets plain text, and hides the label when there is none. */
void oqc_label_show(GtkLabel *label, const char *text);
void oqc_label_printf(GtkLabel *label, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* A wrapping label of plain text at the start of its line. `css_class` may be NULL. */
GtkWidget *oqc_text_label_new(const char *text, const char *css_class);
/* A row whose title and subtitle are plain text. `subtitle` may be NULL. */
AdwActionRow *oqc_text_row_new(const char *title, const char *subtitle);
/* Removes the children of a GtkBox, GtkGrid, GtkListBox or GtkFlowBox. */
void oqc_widget_clear(gpointer container);
/* What was typed, trimmed, or NULL if that is nothing. Caller frees. */
char *oqc_editable_dup_text(gpointer editable);
