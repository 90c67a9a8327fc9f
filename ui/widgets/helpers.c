#include "ui/widgets/helpers.h"

#include "app/text/decode.h"

void oqc_widget_set_name(gpointer widget, const char *name)
{
    gtk_accessible_update_property(widget, GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

void oqc_widget_set_class(gpointer widget, const char *css_class, gboolean on)
{
    if (on)
        gtk_widget_add_css_class(widget, css_class);
    else
        gtk_widget_remove_css_class(widget, css_class);
}

void oqc_label_show(GtkLabel *label, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text != NULL ? text : "", -1);

    gtk_label_set_text(label, valid);
    gtk_widget_set_visible(GTK_WIDGET(label), *valid != '\0');
}

void oqc_label_printf(GtkLabel *label, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    oqc_label_show(label, text);
}

GtkWidget *oqc_text_label_new(const char *text, const char *css_class)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE,
                                    "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);

    if (css_class != NULL)
        gtk_widget_add_css_class(label, css_class);
    return label;
}

AdwActionRow *oqc_text_row_new(const char *title, const char *subtitle)
{
    g_autofree char *safe_title = g_markup_escape_text(title, -1);
    g_autofree char *safe_subtitle = g_markup_escape_text(subtitle != NULL ? subtitle : "", -1);

    return g_object_new(ADW_TYPE_ACTION_ROW, "title", safe_title, "subtitle", safe_subtitle, NULL);
}

void oqc_widget_clear(gpointer container)
{
    GtkWidget *next = gtk_widget_get_first_child(container);

    while (next != NULL) {
        GtkWidget *child = next;

        next = gtk_widget_get_next_sibling(child);
        if (GTK_IS_BOX(container))
            gtk_box_remove(container, child);
        else if (GTK_IS_GRID(container))
            gtk_grid_remove(container, child);
        else if (GTK_IS_FLOW_BOX(container))
            gtk_flow_box_remove(container, child);
        else if (GTK_IS_LIST_BOX_ROW(child)) /* and not the placeholder */
            gtk_list_box_remove(container, child);
    }
}

char *oqc_editable_dup_text(gpointer editable)
{
    g_autofree char *text = oqc_text_trim(gtk_editable_get_text(editable));

    return *text != '\0' ? g_steal_pointer(&text) : NULL;
}
