/* What the harness sees of the widgets that are on screen. */
#pragma once

#include <gtk/gtk.h>

/* The newest window that is open, or NULL. Lent. */
GtkWindow *oqc_tree_front_window(void);
/* Every text of every window, one a line. Caller frees. */
char *oqc_tree_read_all(void);
/* In the front window; one inside a widget that `wanted` accepts is preferred. Lent, or NULL. */
GtkWidget *oqc_tree_find(const char *name, gboolean (*wanted)(GtkWidget *widget));
/* The widget, or else its nearest ancestor, that `wanted` accepts. Lent, or NULL. */
GtkWidget *oqc_tree_enclosing(GtkWidget *widget, gboolean (*wanted)(GtkWidget *widget));
gboolean oqc_tree_is_control(GtkWidget *widget);
/* The first control in the front window that a screen reader has no name for. Lent, or NULL. */
GtkWidget *oqc_tree_find_nameless(void);
/* The first icon in the front window that the theme lacks. Lent, or NULL. */
const char *oqc_tree_find_missing_icon(void);
/* The first widget of a type, at or below `top`, whether it is shown or not. Lent, or NULL. */
GtkWidget *oqc_tree_find_type(GtkWidget *top, const char *type_name);
