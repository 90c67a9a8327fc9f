#include "ui/operator/unit/defect-chooser.h"

#include <glib/gi18n.h>

#include "patterns/defect.h"
#include "reports/common/labels.h"
#include "ui/common/context.h"
#include "ui/operator/unit/tiles.h"
#include "ui/widgets/glass-view.h"
#include "ui/widgets/helpers.h"

#define DRAWING_WIDTH 48
#define DRAWING_HEIGHT 24

struct _OqcDefectChooser {
    GtkBox parent;
    const char *codes[OQC_DISPLAY_DEFECT_COUNT]; /* of the tiles */
    int n_codes;
    int row, column; /* that was touched; -1 until then */
    OqcAnswer earlier;

    GtkFlowBox *tiles;
    OqcGlassView *glass;
    GtkToggleButton *as_pixel, *as_row, *as_column;
    GtkLabel *place, *added;
    GtkWidget *add;
};

G_DEFINE_FINAL_TYPE(OqcDefectChooser, oqc_defect_chooser, GTK_TYPE_BOX)

/* Its code is NULL on the tile that chooses nothing. */
static OqcDisplayDefect get_present(OqcDefectChooser *self)
{
    const int index = oqc_tiles_get_selected(self->tiles);

    return (OqcDisplayDefect){
        .code = index >= 0 && index < self->n_codes ? self->codes[index] : NULL,
        .row = gtk_toggle_button_get_active(self->as_column) ? -1 : self->row,
        .column = gtk_toggle_button_get_active(self->as_row) ? -1 : self->column,
    };
}

void oqc_defect_chooser_read(OqcDefectChooser *self, OqcAnswer *answer)
{
    const OqcDisplayDefect present = get_present(self);

    *answer = self->earlier;
    if (present.code != NULL)
        answer->defects[answer->n_defects++] = present;
}

static void update(OqcDefectChooser *self)
{
    const OqcDisplayDefect present = get_present(self);
    g_autofree char *place = oqc_label_place(present.row, present.column);
    g_autoptr(GString) added = g_string_new(NULL);

    for (guint i = 0; i < self->earlier.n_defects; i++)
        g_string_append_printf(added, "%s%s", i > 0 ? " · " : "",
                               oqc_label(OQC_LABEL_DEFECT, self->earlier.defects[i].code));
    oqc_label_show(self->added, added->str);
    oqc_label_show(self->place, *place != '\0' ? place : _("Place not marked"));
    oqc_glass_view_set_mark(self->glass, present.row, present.column);
    gtk_widget_set_sensitive(self->add, present.code != NULL &&
                                            self->earlier.n_defects + 1 < OQC_ANSWER_MAX_ITEMS);
    g_signal_emit_by_name(self, "changed");
}

static void selected_cb(OqcDefectChooser *self)
{
    const gboolean line = g_strcmp0(get_present(self).code, "missing-line") == 0;

    gtk_toggle_button_set_active(line ? self->as_row : self->as_pixel, TRUE);
    update(self);
}

static void picked_cb(OqcDefectChooser *self, int row, int column)
{
    self->row = row;
    self->column = column;
    update(self);
}

static void add_cb(OqcDefectChooser *self)
{
    self->earlier.defects[self->earlier.n_defects++] = get_present(self);
    self->row = self->column = -1;
    oqc_tiles_select(self->tiles, self->n_codes);
}

static void add_tile(OqcDefectChooser *self, const char *code, const char *colour)
{
    OqcGlassPicture picture;

    for (int i = 0; i < self->n_codes; i++) {
        if (g_str_equal(self->codes[i], code))
            return;
    }
    if (!oqc_defect_draw(code, DRAWING_WIDTH, DRAWING_HEIGHT, &picture))
        return;

    OqcGlassView *drawing = g_object_new(OQC_TYPE_GLASS_VIEW, NULL);
    oqc_glass_view_reset(drawing, DRAWING_WIDTH, DRAWING_HEIGHT, colour);
    oqc_glass_view_show_picture(drawing, &picture);
    self->codes[self->n_codes++] = code;
    oqc_tiles_add(self->tiles, GTK_WIDGET(drawing), oqc_label(OQC_LABEL_DEFECT, code));
}

void oqc_defect_chooser_begin(OqcDefectChooser *self, const OqcProduct *product,
                              const OqcPattern *pattern, const OqcGlassPicture *picture)
{
    self->n_codes = 0;
    self->row = self->column = -1;
    self->earlier = (OqcAnswer){.kind = OQC_ANSWER_FAIL};
    oqc_widget_clear(self->tiles);
    for (const char *const *code = pattern->defects; *code != NULL; code++)
        add_tile(self, *code, product->colour);
    for (const char *const *code = oqc_display_defects; *code != NULL; code++)
        add_tile(self, *code, product->colour);
    oqc_tiles_add_none(self->tiles, _("No defect"));
    oqc_glass_view_reset(self->glass, product->width, product->height, product->colour);
    oqc_glass_view_show_picture(self->glass, picture);
    oqc_tiles_select(self->tiles, 0);
}

void oqc_defect_chooser_step(OqcDefectChooser *self)
{
    oqc_tiles_select(self->tiles, oqc_tiles_get_selected(self->tiles) + 1);
}

static void oqc_defect_chooser_dispose(GObject *object)
{
    OqcDefectChooser *self = OQC_DEFECT_CHOOSER(object);

    if (self->tiles != NULL)
        g_signal_handlers_disconnect_by_data(g_steal_pointer(&self->tiles), self);
    G_OBJECT_CLASS(oqc_defect_chooser_parent_class)->dispose(object);
}

static void oqc_defect_chooser_class_init(OqcDefectChooserClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = oqc_defect_chooser_dispose;
    g_signal_new("changed", OQC_TYPE_DEFECT_CHOOSER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("operator/unit/defect-chooser.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcDefectChooser, tiles);
    gtk_widget_class_bind_template_child(widget_class, OqcDefectChooser, glass);
    gtk_widget_class_bind_template_child(widget_class, OqcDefectChooser, as_pixel);
    gtk_widget_class_bind_template_child(widget_class, OqcDefectChooser, as_row);
    gtk_widget_class_bind_template_child(widget_class, OqcDefectChooser, as_column);
    gtk_widget_class_bind_template_child(widget_class, OqcDefectChooser, place);
    gtk_widget_class_bind_template_child(widget_class, OqcDefectChooser, added);
    gtk_widget_class_bind_template_child(widget_class, OqcDefectChooser, add);
    gtk_widget_class_bind_template_callback(widget_class, update);
    gtk_widget_class_bind_template_callback(widget_class, selected_cb);
    gtk_widget_class_bind_template_callback(widget_class, picked_cb);
    gtk_widget_class_bind_template_callback(widget_class, add_cb);
}

static void oqc_defect_chooser_init(OqcDefectChooser *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    oqc_glass_view_set_pickable(self->glass, TRUE);
}
