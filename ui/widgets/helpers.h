/* Small things that many screens do to widgets. */
#pragma once

#include "reports/common/labels.h"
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
/* A word on a coloured ground. `tone` is a style class, or NULL. */
GtkWidget *oqc_badge_new(const char *text, const char *tone);
/* A button for a row, which activates `action` with `target`. */
GtkWidget *oqc_row_button_new(const char *label, const char *action, GVariant *target);
/* Puts a field and its name on a row of the grid. */
void oqc_grid_add_field(GtkGrid *grid, int row, const char *name, gpointer field);
/* The labels of `codes`, which end with NULL. Caller unrefs. */
GListModel *oqc_label_list_new(OqcLabelKind kind, const char *const *codes);
/* Whether a new PIN was typed alike twice. If not, it says so in `problem` and starts again. */
gboolean oqc_pin_fields_agree(gpointer pin, gpointer again, GtkLabel *problem);

/* Removes the children of a GtkBox, GtkGrid, GtkListBox or GtkFlowBox. */
void oqc_widget_clear(gpointer container);
/* What was typed, trimmed, or NULL if that is nothing. Caller frees. */
char *oqc_editable_dup_text(gpointer editable);
