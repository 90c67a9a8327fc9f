#include "ui/widgets/helpers.h"

#include "app/text/decode.h"
#include <glib/gi18n-lib.h>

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

GtkWidget *oqc_badge_new(const char *text, const char *tone)
{
    return g_object_new(GTK_TYPE_LABEL, "label", text, "valign", GTK_ALIGN_CENTER, "css-classes",
                        (const char *[]){"badge", tone, NULL}, NULL);
}

GtkWidget *oqc_row_button_new(const char *label, const char *action, GVariant *target)
{
    return g_object_new(GTK_TYPE_BUTTON, "label", label, "valign", GTK_ALIGN_CENTER,
                        "action-target", target, "action-name", action, NULL);
}

void oqc_grid_add_field(GtkGrid *grid, int row, const char *name, gpointer field)
{
    GtkWidget *label =
        g_object_new(GTK_TYPE_LABEL, "label", name, "xalign", 0.0, "hexpand", TRUE, NULL);

    oqc_widget_set_name(field, name);
    gtk_grid_attach(grid, label, 0, row, 1, 1);
    gtk_grid_attach(grid, field, 1, row, 1, 1);
}

GListModel *oqc_label_list_new(OqcLabelKind kind, const char *const *codes)
{
    GtkStringList *labels = gtk_string_list_new(NULL);

    for (; *codes != NULL; codes++)
        gtk_string_list_append(labels, oqc_label(kind, *codes));
    return G_LIST_MODEL(labels);
}

gboolean oqc_pin_fields_agree(gpointer pin, gpointer again, GtkLabel *problem)
{
    if (g_str_equal(gtk_editable_get_text(pin), gtk_editable_get_text(again)))
        return TRUE;
    oqc_label_show(problem, _("The two PINs differ. Type both again."));
    gtk_editable_set_text(pin, "");
    gtk_editable_set_text(again, "");
    gtk_widget_grab_focus(pin);
    return FALSE;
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
