#include "tests/ui/tree.h"

#include <adwaita.h>
#include <glib/gi18n.h>

static void gather(GtkWidget *widget, GPtrArray *widgets)
{
    if (!gtk_widget_get_mapped(widget))
        return;
    g_ptr_array_add(widgets, widget);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        gather(child, widgets);
}

static GPtrArray *list_shown(gpointer top)
{
    GPtrArray *widgets = g_ptr_array_new();

    if (top != NULL)
        gather(top, widgets);
    return widgets;
}

GtkWindow *oqc_tree_front_window(void)
{
    GListModel *windows = gtk_window_get_toplevels();

    for (guint i = g_list_model_get_n_items(windows); i > 0; i--) {
        g_autoptr(GtkWindow) window = g_list_model_get_item(windows, i - 1);

        if (gtk_widget_get_visible(GTK_WIDGET(window)))
            return window;
    }
    return NULL;
}

/* GTK has no getter, but its check returns the value that it found instead. */
static char *dup_accessible_name(GtkWidget *widget)
{
    GtkAccessible *accessible = GTK_ACCESSIBLE(widget);

    if (!gtk_test_accessible_has_property(accessible, GTK_ACCESSIBLE_PROPERTY_LABEL))
        return NULL;
    return gtk_test_accessible_check_property(accessible, GTK_ACCESSIBLE_PROPERTY_LABEL, "");
}

static char *dup_text(GtkWidget *widget)
{
    if (GTK_IS_LABEL(widget))
        return g_strdup(gtk_label_get_text(GTK_LABEL(widget)));
    if (GTK_IS_INSCRIPTION(widget))
        return g_strdup(gtk_inscription_get_text(GTK_INSCRIPTION(widget)));
    if (GTK_IS_TEXT(widget) && gtk_text_get_visibility(GTK_TEXT(widget)))
        return g_strdup(gtk_editable_get_text(GTK_EDITABLE(widget)));
    if (GTK_IS_TEXT_VIEW(widget)) {
        char *text = NULL;

        g_object_get(gtk_text_view_get_buffer(GTK_TEXT_VIEW(widget)), "text", &text, NULL);
        return text;
    }
    return NULL;
}

char *oqc_tree_read_all(void)
{
    GListModel *windows = gtk_window_get_toplevels();
    GString *all = g_string_new(NULL);

    for (guint i = 0; i < g_list_model_get_n_items(windows); i++) {
        g_autoptr(GtkWindow) window = g_list_model_get_item(windows, i);
        g_autoptr(GPtrArray) widgets = list_shown(window);

        for (guint j = 0; j < widgets->len; j++) {
            g_autofree char *text = dup_text(widgets->pdata[j]);
            g_autofree char *name =
                GTK_IS_LABEL(widgets->pdata[j]) ? NULL : dup_accessible_name(widgets->pdata[j]);

            if (text != NULL && *text != '\0')
                g_string_append_printf(all, "%s\n", text);
            if (name != NULL)
                g_string_append_printf(all, "[%s]\n", name);
        }
    }
    return g_string_free(all, FALSE);
}

static gboolean has_name(GtkWidget *widget, const char *name)
{
    g_autofree char *text = dup_text(widget);
    g_autofree char *spoken = dup_accessible_name(widget);
    const char *const names[] = {
        text,
        spoken,
        GTK_IS_LABEL(widget) ? gtk_label_get_label(GTK_LABEL(widget)) : NULL,
        gtk_buildable_get_buildable_id(GTK_BUILDABLE(widget)),
    };

    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        if (g_strcmp0(names[i], name) == 0 || g_strcmp0(names[i], _(name)) == 0)
            return TRUE;
    }
    return FALSE;
}

GtkWidget *oqc_tree_enclosing(GtkWidget *widget, gboolean (*wanted)(GtkWidget *widget))
{
    while (widget != NULL && !wanted(widget))
        widget = gtk_widget_get_parent(widget);
    return widget;
}

GtkWidget *oqc_tree_find(const char *name, gboolean (*wanted)(GtkWidget *widget))
{
    g_autoptr(GPtrArray) widgets = list_shown(oqc_tree_front_window());
    GtkWidget *best = NULL;
    int best_rank = 0;

    for (guint i = 0; i < widgets->len; i++) {
        GtkWidget *widget = widgets->pdata[i];

        if (!has_name(widget, name))
            continue;
        const int rank = 1 + (gtk_widget_get_ancestor(widget, GTK_TYPE_POPOVER) != NULL ? 4 : 0) +
                         (oqc_tree_enclosing(widget, wanted) != NULL ? 2 : 0) +
                         (wanted(widget) ? 1 : 0);
        if (rank > best_rank) {
            best = widget;
            best_rank = rank;
        }
    }
    return best;
}

gboolean oqc_tree_is_control(GtkWidget *widget)
{
    return GTK_IS_BUTTON(widget) || GTK_IS_MENU_BUTTON(widget) || GTK_IS_CHECK_BUTTON(widget) ||
           GTK_IS_SWITCH(widget) || GTK_IS_DROP_DOWN(widget) || GTK_IS_TEXT_VIEW(widget) ||
           GTK_IS_SCALE(widget) || GTK_IS_LIST_BOX_ROW(widget) || GTK_IS_FLOW_BOX_CHILD(widget) ||
           (GTK_IS_EDITABLE(widget) && !GTK_IS_TEXT(widget));
}

static gboolean is_named(GtkWidget *control)
{
    g_autofree char *name = dup_accessible_name(control);
    g_autoptr(GPtrArray) parts = list_shown(control);
    /* The text in these is their value or a hint. */
    const gboolean text_is_name =
        !GTK_IS_DROP_DOWN(control) && (!GTK_IS_EDITABLE(control) || ADW_IS_ENTRY_ROW(control));

    if (name != NULL || gtk_test_accessible_has_relation(GTK_ACCESSIBLE(control),
                                                         GTK_ACCESSIBLE_RELATION_LABELLED_BY))
        return TRUE;
    for (guint i = 0; text_is_name && i < parts->len; i++) {
        if (GTK_IS_LABEL(parts->pdata[i]) && *gtk_label_get_text(parts->pdata[i]) != '\0')
            return TRUE;
    }
    return FALSE;
}

/* The inner parts of GTK's and libadwaita's own controls, which this program cannot name. */
static gboolean is_compound(GtkWidget *widget)
{
    return GTK_IS_MENU_BUTTON(widget) || GTK_IS_DROP_DOWN(widget) || GTK_IS_SPIN_BUTTON(widget) ||
           GTK_IS_WINDOW_CONTROLS(widget) || ADW_IS_PASSWORD_ENTRY_ROW(widget) ||
           ADW_IS_SPLIT_BUTTON(widget) || GTK_IS_CALENDAR(widget) ||
           g_str_equal(gtk_widget_get_css_name(widget), "toast");
}

GtkWidget *oqc_tree_find_nameless(void)
{
    g_autoptr(GPtrArray) widgets = list_shown(oqc_tree_front_window());

    for (guint i = 0; i < widgets->len; i++) {
        GtkWidget *widget = widgets->pdata[i];

        if (oqc_tree_is_control(widget) && !GTK_IS_LIST_BOX_ROW(widget) && !is_named(widget) &&
            oqc_tree_enclosing(gtk_widget_get_parent(widget), is_compound) == NULL)
            return widget;
    }
    return NULL;
}

const char *oqc_tree_find_missing_icon(void)
{
    g_autoptr(GPtrArray) widgets = list_shown(oqc_tree_front_window());
    GtkIconTheme *theme = gtk_icon_theme_get_for_display(gdk_display_get_default());

    for (guint i = 0; i < widgets->len; i++) {
        gpointer widget = widgets->pdata[i];
        const char *name = GTK_IS_IMAGE(widget) ? gtk_image_get_icon_name(widget) : NULL;

        if (name != NULL && *name != '\0' && !gtk_icon_theme_has_icon(theme, name))
            return name;
    }
    return NULL;
}

GtkWidget *oqc_tree_find_type(GtkWidget *top, const char *type_name)
{
    GtkWidget *found = g_str_equal(G_OBJECT_TYPE_NAME(top), type_name) ? top : NULL;

    for (GtkWidget *child = gtk_widget_get_first_child(top); found == NULL && child != NULL;
         child = gtk_widget_get_next_sibling(child))
        found = oqc_tree_find_type(child, type_name);
    return found;
}
