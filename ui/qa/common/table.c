#include "ui/qa/common/table.h"

#include "ui/widgets/helpers.h"

static int next_row(GtkGrid *grid)
{
    GtkWidget *last = gtk_widget_get_last_child(GTK_WIDGET(grid));
    int row = -1;

    if (last != NULL)
        gtk_grid_query_child(grid, last, NULL, &row, NULL, NULL);
    return row + 1;
}

void oqc_table_add_row(GtkGrid *grid, const char *const *cells, const char *css_class)
{
    const int row = next_row(grid);

    for (int i = 0; cells[i] != NULL; i++) {
        GtkWidget *label = oqc_text_label_new(cells[i], css_class);

        g_object_set(label, "hexpand", i == 0, "wrap", i == 0, "xalign", i == 0 ? 0.0 : 1.0,
                     "yalign", 0.0, NULL);
        gtk_grid_attach(grid, label, i, row, 1, 1);
    }
}

void oqc_table_add_fact(GtkGrid *grid, const char *name, const char *value)
{
    if (value == NULL || *value == '\0')
        return;
    const int row = next_row(grid);
    GtkWidget *left = oqc_text_label_new(name, "dim-label");
    GtkWidget *right = oqc_text_label_new(value, NULL);

    g_object_set(left, "wrap", FALSE, "yalign", 0.0, NULL);
    g_object_set(right, "hexpand", TRUE, "selectable", TRUE, "yalign", 0.0, NULL);
    gtk_grid_attach(grid, left, 0, row, 1, 1);
    gtk_grid_attach(grid, right, 1, row, 1, 1);
}
