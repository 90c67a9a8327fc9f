#include "ui/operator/unit/tiles.h"

#include "ui/widgets/helpers.h"

void oqc_tiles_add(GtkFlowBox *tiles, GtkWidget *drawing, const char *name)
{
    GtkBox *content = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 4));
    GtkWidget *tile = g_object_new(GTK_TYPE_FLOW_BOX_CHILD, "child", content, NULL);

    gtk_box_append(content, drawing);
    gtk_box_append(content, g_object_new(GTK_TYPE_LABEL, "label", name, "wrap", TRUE, "wrap-mode",
                                         PANGO_WRAP_WORD_CHAR, "justify", GTK_JUSTIFY_CENTER,
                                         "max-width-chars", 12, "vexpand", TRUE, NULL));
    gtk_widget_set_vexpand(tile, FALSE);
    oqc_widget_set_name(tile, name);
    gtk_flow_box_append(tiles, tile);
}

void oqc_tiles_add_none(GtkFlowBox *tiles, const char *name)
{
    oqc_tiles_add(tiles, gtk_image_new_from_icon_name("edit-undo-symbolic"), name);
}

int oqc_tiles_get_selected(GtkFlowBox *tiles)
{
    g_autoptr(GList) selected = gtk_flow_box_get_selected_children(tiles);

    return selected != NULL ? gtk_flow_box_child_get_index(selected->data) : -1;
}

void oqc_tiles_select(GtkFlowBox *tiles, int index)
{
    GtkFlowBoxChild *tile = gtk_flow_box_get_child_at_index(tiles, index);

    gtk_flow_box_select_child(tiles,
                              tile != NULL ? tile : gtk_flow_box_get_child_at_index(tiles, 0));
}
