#include "ui/operator/unit/mark-drawing.h"

/* The sketch's own units. The glass is above GLASS_BOTTOM and the flexible tail below. */
#define WIDTH 96.0
#define HEIGHT 56.0
#define GLASS_BOTTOM 40

typedef enum {
    STROKE,
    PATCH,
    DOT,  /* the points are x, y and radius */
    RINGS /* likewise */
} Style;

typedef struct {
    const char *code;
    Style style;
    guint32 colour;
    int points[12]; /* ends with 0 */
} Sketch;

enum {
    ANY_CHIP,
    ANY_LINE,
    ANY_SPOT,
};

static const Sketch sketches[] = {
    [ANY_CHIP] = {"edge-chip", PATCH, 0xf6f5f4, {52, 1, 57, 10, 66, 13, 73, 7, 76, 1}},
    [ANY_LINE] = {"scratch", STROKE, 0xf6f5f4, {30, 27, 46, 19, 66, 14}},
    [ANY_SPOT] = {"dark-spot", DOT, 0x000000, {58, 18, 5}},
    {"crack", STROKE, 0xf6f5f4, {58, 1, 62, 11, 59, 17, 72, 24, 75, 32, 91, 38}},
    {"exposed-copper", PATCH, 0xe01b24, {40, 42, 54, 41, 57, 47, 43, 49}},
    {"film-damage", PATCH, 0x241f31, {70, 42, 46, 46, 70, 50}},
    {"glue", DOT, 0xffffff, {45, 50, 5}},
    {"bubble", DOT, 0xf6f5f4, {40, 20, 6}},
    {"fingerprint", RINGS, 0xdeddda, {52, 20, 14}},
    {"probe-mark", DOT, 0x241f31, {52, 52, 2}},
    {"ink", PATCH, 0x3584e4, {20, 28, 40, 10, 47, 14, 27, 32}},
    {"film-mark", PATCH, 0xb0b8c4, {64, 37, 88, 15, 88, 37}},
};

static void set_colour(cairo_t *cr, guint32 rgb)
{
    cairo_set_source_rgb(cr, (rgb >> 16) / 255.0, (rgb >> 8 & 255) / 255.0, (rgb & 255) / 255.0);
}

static void fill(cairo_t *cr, guint32 rgb, double x, double y, double width, double height)
{
    set_colour(cr, rgb);
    cairo_rectangle(cr, x, y, width, height);
    cairo_fill(cr);
}

static void draw_module(cairo_t *cr)
{
    fill(cr, 0xc88800, 26, GLASS_BOTTOM, 44, HEIGHT - GLASS_BOTTOM);
    for (int x = 29; x < 68; x += 5)
        fill(cr, 0xf9f06b, x, HEIGHT - 7, 3, 7);
    fill(cr, 0x8b909a, 4, 1, WIDTH - 8, GLASS_BOTTOM - 1);
    fill(cr, 0x525864, 8, 4, WIDTH - 16, GLASS_BOTTOM - 7);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    const Sketch *sketch = data;
    const int *points = sketch->points;
    const double scale = MIN(width / WIDTH, height / HEIGHT);

    cairo_translate(cr, (width - scale * WIDTH) / 2, (height - scale * HEIGHT) / 2);
    cairo_scale(cr, scale, scale);
    draw_module(cr);
    set_colour(cr, sketch->colour);
    cairo_set_line_width(cr, sketch->style == RINGS ? 1 : 2);
    if (sketch->style == DOT || sketch->style == RINGS) {
        for (int radius = points[2]; radius > 0; radius -= 3) {
            cairo_new_sub_path(cr);
            cairo_arc(cr, points[0], points[1], radius, 0, 2 * G_PI);
        }
    } else {
        for (size_t i = 0; i < G_N_ELEMENTS(sketch->points) && points[i] != 0; i += 2)
            cairo_line_to(cr, points[i], points[i + 1]);
    }
    if (sketch->style == STROKE || sketch->style == RINGS)
        cairo_stroke(cr);
    else
        cairo_fill(cr);
}

GtkWidget *oqc_mark_drawing_new(const OqcCosmeticRule *rule)
{
    const Sketch *sketch = &sketches[rule->kind == OQC_COSMETIC_CHIP   ? ANY_CHIP
                                     : rule->kind == OQC_COSMETIC_LINE ? ANY_LINE
                                                                       : ANY_SPOT];
    GtkWidget *area = g_object_new(GTK_TYPE_DRAWING_AREA, "css-name", "sketch", NULL);

    for (size_t i = 0; i < G_N_ELEMENTS(sketches); i++) {
        if (g_str_equal(sketches[i].code, rule->code))
            sketch = &sketches[i];
    }
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(area), draw, (gpointer)sketch, NULL);
    return area;
}
