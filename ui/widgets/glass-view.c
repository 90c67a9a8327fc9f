#include "ui/widgets/glass-view.h"

#include <math.h>

#define BEZEL 8
/* From this size of a pixel on, the gaps between pixels are drawn. */
#define GAP_FROM_SCALE 4

typedef struct {
    const char *name;
    guint8 red, green, blue;
} Colour;

static const Colour colours[] = {
    {"white", 245, 250, 255},
    {"blue", 70, 200, 255},
    {"yellow", 255, 225, 40},
    {"green", 80, 255, 130},
};

struct _OqcGlassView {
    GtkWidget parent;
    OqcGlassPicture picture;
    const Colour *colour, *strip_colour; /* the strip is the top quarter */
    int row, column;
    gboolean cracked;
    gboolean pickable;
    char *caption;
    GdkTexture *texture; /* of the picture, at the size last drawn */
};

G_DEFINE_FINAL_TYPE(OqcGlassView, oqc_glass_view, GTK_TYPE_WIDGET)

static void redraw(OqcGlassView *self)
{
    g_clear_object(&self->texture);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void set_size(OqcGlassView *self, int width, int height)
{
    if (width != self->picture.width || height != self->picture.height)
        gtk_widget_queue_resize(GTK_WIDGET(self));
    self->picture.width = width;
    self->picture.height = height;
}

void oqc_glass_view_reset(OqcGlassView *self, int width, int height, const char *colour)
{
    set_size(self, width, height);
    memset(self->picture.levels, 0, sizeof self->picture.levels);
    self->colour = self->strip_colour = &colours[0];
    for (size_t i = 0; colour != NULL && i < G_N_ELEMENTS(colours); i++) {
        if (g_str_has_prefix(colour, colours[i].name))
            self->strip_colour = &colours[i];
        if (g_str_has_suffix(colour, colours[i].name))
            self->colour = &colours[i];
    }
    self->row = self->column = -1;
    self->cracked = FALSE;
    redraw(self);
}

void oqc_glass_view_show_picture(OqcGlassView *self, const OqcGlassPicture *picture)
{
    set_size(self, picture->width, picture->height);
    self->picture = *picture;
    redraw(self);
}

void oqc_glass_view_set_mark(OqcGlassView *self, int row, int column)
{
    self->row = row;
    self->column = column;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

void oqc_glass_view_set_cracked(OqcGlassView *self, gboolean cracked)
{
    self->cracked = cracked;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

void oqc_glass_view_set_pickable(OqcGlassView *self, gboolean pickable)
{
    self->pickable = pickable;
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), pickable ? "crosshair" : NULL);
}

static int caption_height(OqcGlassView *self)
{
    int height = 0;

    if (self->caption == NULL)
        return 0;
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(GTK_WIDGET(self), self->caption);
    pango_layout_get_pixel_size(layout, NULL, &height);
    return height + BEZEL;
}

static void draw_caption(OqcGlassView *self, GtkSnapshot *snapshot, const graphene_rect_t *outer)
{
    GtkWidget *widget = GTK_WIDGET(self);
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(widget, self->caption);

    pango_layout_set_width(layout, gtk_widget_get_width(widget) * PANGO_SCALE);
    pango_layout_set_alignment(layout, PANGO_ALIGN_CENTER);
    pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
    gtk_snapshot_render_layout(snapshot, gtk_widget_get_style_context(widget), 0,
                               (double)outer->origin.y - caption_height(self), layout);
}

/* A whole number of screen pixels to each of the glass's, or fine stripes would look uneven. */
static int find_scale(OqcGlassView *self, graphene_rect_t *area)
{
    const int width = gtk_widget_get_width(GTK_WIDGET(self));
    const int above = caption_height(self);
    const int height = gtk_widget_get_height(GTK_WIDGET(self)) - above;
    const int scale = MAX(1, MIN((width - 2 * BEZEL) / self->picture.width,
                                 (height - 2 * BEZEL) / self->picture.height));
    const int left = (width - scale * self->picture.width) / 2;
    const int top = above + (height - scale * self->picture.height) / 2;

    graphene_rect_init(area, (float)left, (float)top, (float)(scale * self->picture.width),
                       (float)(scale * self->picture.height));
    return scale;
}

static guint32 shade(const Colour *colour, guint level)
{
    return 0xff000000U | (colour->red * level / 255) << 16 | (colour->green * level / 255) << 8 |
           colour->blue * level / 255;
}

static GdkTexture *paint(const OqcGlassView *self, int scale)
{
    const int width = self->picture.width * scale;
    const int height = self->picture.height * scale;
    const gsize stride = sizeof(guint32) * width;
    const gboolean gaps = scale >= GAP_FROM_SCALE;
    guint32 *pixels = g_malloc(stride * height);

    for (int y = 0; y < height; y++) {
        guint32 *line = pixels + (gsize)y * width;
        const gboolean gap_line = gaps && y % scale == scale - 1;
        const Colour *colour =
            y / scale < self->picture.height / 4 ? self->strip_colour : self->colour;

        if (y % scale != 0 && !gap_line) {
            memcpy(line, line - width, stride);
            continue;
        }
        for (int x = 0; x < self->picture.width; x++) {
            const guint level = self->picture.levels[y / scale][x];
            const guint32 gap = shade(colour, level * 3 / 4);
            const guint32 lit = gap_line ? gap : shade(colour, level);

            for (int i = 0; i < scale; i++)
                *line++ = gaps && i == scale - 1 ? gap : lit;
        }
    }
    g_autoptr(GBytes) bytes = g_bytes_new_take(pixels, stride * height);
    return gdk_memory_texture_new(width, height, GDK_MEMORY_DEFAULT, bytes, stride);
}

/* Arrowheads on the bezel for a line, so that the line itself stays in view. */
static void draw_mark(const OqcGlassView *self, cairo_t *cr, int scale)
{
    const double x = (self->column + 0.5) * scale;
    const double y = (self->row + 0.5) * scale;

    cairo_set_source_rgb(cr, 1, 0.47, 0);
    if (self->row >= 0 && self->column >= 0) {
        cairo_set_line_width(cr, 3);
        cairo_arc(cr, x, y, MAX(9, 3 * scale), 0, 2 * G_PI);
        cairo_stroke(cr);
        return;
    }
    for (int end = 0; end < 2; end++) {
        const double along =
            end * scale * (self->row >= 0 ? self->picture.width : self->picture.height);

        cairo_save(cr);
        cairo_translate(cr, self->row >= 0 ? along : x, self->row >= 0 ? y : along);
        cairo_rotate(cr, end * G_PI + (self->row >= 0 ? 0 : G_PI_2));
        cairo_move_to(cr, 2 * BEZEL, 0);
        cairo_line_to(cr, -BEZEL, -1.5 * BEZEL);
        cairo_line_to(cr, -BEZEL, 1.5 * BEZEL);
        cairo_fill(cr);
        cairo_restore(cr);
    }
}

static void draw_crack(cairo_t *cr, double width, double height)
{
    static const double path[][2] = {{0.62, 0},    {0.68, 0.22}, {0.66, 0.34},
                                     {0.79, 0.52}, {0.83, 0.71}, {1, 0.86}};

    for (size_t i = 0; i < G_N_ELEMENTS(path); i++)
        cairo_line_to(cr, path[i][0] * width, path[i][1] * height);
    cairo_move_to(cr, 0.79 * width, 0.52 * height);
    cairo_line_to(cr, 0.93 * width, 0.41 * height);
    cairo_set_source_rgb(cr, 0.62, 0.66, 0.7);
    cairo_set_line_width(cr, 2);
    cairo_stroke(cr);
}

static void oqc_glass_view_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    static const GdkRGBA bezel_colour = {0.17F, 0.18F, 0.2F, 1};
    OqcGlassView *self = OQC_GLASS_VIEW(widget);
    graphene_rect_t area, outer;
    GskRoundedRect bezel;

    if (self->picture.width == 0)
        return;
    const int scale = find_scale(self, &area);
    const int device_scale = scale * gtk_widget_get_scale_factor(widget);

    if (self->texture != NULL &&
        gdk_texture_get_width(self->texture) != device_scale * self->picture.width)
        g_clear_object(&self->texture);
    if (self->texture == NULL)
        self->texture = paint(self, device_scale);
    graphene_rect_inset_r(&area, -BEZEL, -BEZEL, &outer);
    gsk_rounded_rect_init_from_rect(&bezel, &outer, BEZEL);
    gtk_snapshot_append_border(snapshot, &bezel, (float[]){BEZEL, BEZEL, BEZEL, BEZEL},
                               (GdkRGBA[]){bezel_colour, bezel_colour, bezel_colour, bezel_colour});
    gtk_snapshot_append_texture(snapshot, self->texture, &area);
    if (self->caption != NULL)
        draw_caption(self, snapshot, &outer);
    if (!self->cracked && self->row < 0 && self->column < 0)
        return;

    cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &outer);
    cairo_translate(cr, area.origin.x, area.origin.y);
    if (self->cracked)
        draw_crack(cr, area.size.width, area.size.height);
    if (self->row >= 0 || self->column >= 0)
        draw_mark(self, cr, scale);
    cairo_destroy(cr);
}

static void oqc_glass_view_measure(GtkWidget *widget, GtkOrientation orientation, int for_size,
                                   int *minimum, int *natural, int *minimum_baseline,
                                   int *natural_baseline)
{
    OqcGlassView *self = OQC_GLASS_VIEW(widget);

    *minimum = *natural = 2 * BEZEL + (orientation == GTK_ORIENTATION_HORIZONTAL
                                           ? self->picture.width
                                           : self->picture.height + caption_height(self));
}

static void pressed_cb(OqcGlassView *self, int count, double x, double y)
{
    graphene_rect_t area;

    if (!self->pickable || self->picture.width == 0)
        return;
    const int scale = find_scale(self, &area);
    const int row = (int)floor((y - area.origin.y) / scale);
    const int column = (int)floor((x - area.origin.x) / scale);

    g_signal_emit_by_name(self, "picked", CLAMP(row, 0, self->picture.height - 1),
                          CLAMP(column, 0, self->picture.width - 1));
}

static void oqc_glass_view_set_property(GObject *object, guint id, const GValue *value,
                                        GParamSpec *spec)
{
    g_free(OQC_GLASS_VIEW(object)->caption);
    OQC_GLASS_VIEW(object)->caption = g_value_dup_string(value);
}

static void oqc_glass_view_finalize(GObject *object)
{
    g_free(OQC_GLASS_VIEW(object)->caption);
    g_clear_object(&OQC_GLASS_VIEW(object)->texture);
    G_OBJECT_CLASS(oqc_glass_view_parent_class)->finalize(object);
}

static void oqc_glass_view_class_init(OqcGlassViewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = oqc_glass_view_finalize;
    G_OBJECT_CLASS(klass)->set_property = oqc_glass_view_set_property;
    g_object_class_install_property(G_OBJECT_CLASS(klass), 1,
                                    g_param_spec_string("caption", NULL, NULL, NULL,
                                                        G_PARAM_WRITABLE | G_PARAM_STATIC_STRINGS));
    widget_class->snapshot = oqc_glass_view_snapshot;
    widget_class->measure = oqc_glass_view_measure;
    gtk_widget_class_set_css_name(widget_class, "glass");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);
    g_signal_new("picked", OQC_TYPE_GLASS_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 2, G_TYPE_INT, G_TYPE_INT);
}

static void oqc_glass_view_init(OqcGlassView *self)
{
    GtkGesture *click = gtk_gesture_click_new();

    oqc_glass_view_reset(self, 0, 0, NULL);
    g_signal_connect_swapped(click, "pressed", G_CALLBACK(pressed_cb), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(click));
}
