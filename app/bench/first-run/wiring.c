#include "app/bench/first-run/wiring.h"
#include "reports/common/text.h"

#include <glib/gi18n-lib.h>
#include <pango/pangocairo.h>

/* Pins lie on rows, so that nearly every wire is straight. These are the columns. */
enum {
    MEGA_LEFT = 10,
    MEGA = 110,
    PART_LEFT = 200,
    PART = 390,
    TRUNK = 430,
    MODULE = 510,
    MODULE_RIGHT = 630,
};
#define ROW_HEIGHT 22.0
#define SUPPLY_ROW 0
#define SHUNT_IN_ROW 7
#define SHUNT_OUT_ROW 9

typedef enum {
    GROUND = 0x303030,
    FIVE_VOLTS = 0xC01C28,
    SUPPLY = 0xD96A00,
    SIGNAL = 0x1C71D8,
    SENSE = 0x26914F,
} Colour;

typedef enum {
    ALWAYS,
    WITH_SENSOR,
    WITH_SEVEN_PINS,
} Need;

typedef struct {
    double row;
    int from, to;
    const char *left, *right; /* the pins' names; NULL at a junction */
    Colour colour;
    Need need;
} Wire;

static const Wire wires[] = {
    {0, MEGA, PART_LEFT, "3.3V", "VIN", SUPPLY},
    {1, MEGA, PART_LEFT, "A6", "VIN", SENSE},
    {2, MEGA, PART_LEFT, "12", "ON", SIGNAL},
    {3, MEGA, PART_LEFT, "A7", "VOUT", SENSE},
    {4, MEGA, PART_LEFT, "GND", "GND", GROUND},
    {SUPPLY_ROW, PART, TRUNK, "VOUT", NULL, SUPPLY},
    {6, MEGA, PART_LEFT, "5V", "VCC, VIN", FIVE_VOLTS, WITH_SENSOR},
    {7, MEGA, PART_LEFT, "20", "SDA", SIGNAL, WITH_SENSOR},
    {8, MEGA, PART_LEFT, "21", "SCL", SIGNAL, WITH_SENSOR},
    {9, MEGA, PART_LEFT, "GND", "GND", GROUND, WITH_SENSOR},
    {11, MEGA, PART_LEFT, "5V", "VB", FIVE_VOLTS},
    {11, PART, TRUNK, "VA", NULL, SUPPLY},
    {12, PART, TRUNK, "OE", NULL, SUPPLY},
    {14, MEGA, PART_LEFT, "6", "B1", SIGNAL},
    {15, MEGA, PART_LEFT, "7", "B2", SIGNAL},
    {16, MEGA, PART_LEFT, "8", "B3", SIGNAL},
    {17, MEGA, PART_LEFT, "9", "B4", SIGNAL},
    {18, MEGA, PART_LEFT, "11", "B5", SIGNAL},
    {19, MEGA, PART_LEFT, "GND", "GND", GROUND},
    {14, PART, MODULE, "A1", "SCL, CLK, D0", SIGNAL},
    {15, PART, MODULE, "A2", "SDA, MOSI, D1", SIGNAL},
    {16, PART, MODULE, "A3", "RES", SIGNAL, WITH_SEVEN_PINS},
    {17, PART, MODULE, "A4", "DC", SIGNAL, WITH_SEVEN_PINS},
    {18, PART, MODULE, "A5", "CS", SIGNAL, WITH_SEVEN_PINS},
    {20.5, MEGA, MODULE, "GND", "GND", GROUND},
    {22, MEGA, MEGA + 40, "2", NULL, GROUND},
    {23, MEGA, MEGA + 40, "GND", NULL, GROUND},
};

static double y_of(double row)
{
    return 48 + row * ROW_HEIGHT;
}

/* `align` is 0 for text that starts at `x`, and 1 for text that ends there. */
static void write_text(cairo_t *cr, double x, double row, double align, const char *font,
                       const char *text)
{
    g_autoptr(PangoLayout) layout = pango_cairo_create_layout(cr);
    g_autoptr(PangoFontDescription) description = pango_font_description_from_string(font);
    int width, height;

    pango_layout_set_font_description(layout, description);
    pango_layout_set_alignment(layout, PANGO_ALIGN_CENTER);
    pango_layout_set_text(layout, text, -1);
    pango_layout_get_pixel_size(layout, &width, &height);
    oqc_text_set_colour(cr, 0x101010, 1);
    cairo_move_to(cr, x - align * width, y_of(row) - height / 2.0);
    pango_cairo_show_layout(cr, layout);
    cairo_new_path(cr);
}

static void draw_part(cairo_t *cr, int left, int right, double first, double last, double title_row,
                      const char *title)
{
    cairo_rectangle(cr, left, y_of(first - 0.6), right - left, (last - first + 1.2) * ROW_HEIGHT);
    oqc_text_set_colour(cr, 0xEEF1F5, 1);
    cairo_fill_preserve(cr);
    oqc_text_set_colour(cr, 0x77767B, 1);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);
    write_text(cr, (left + right) / 2.0, title_row, 0.5, "Sans Bold 12px", title);
}

static void draw_line(cairo_t *cr, Colour colour, int x1, double row1, int x2, double row2)
{
    oqc_text_set_colour(cr, colour, 1);
    cairo_set_line_width(cr, 2.5);
    cairo_move_to(cr, x1, y_of(row1));
    cairo_line_to(cr, x2, y_of(row2));
    cairo_stroke(cr);
}

static void draw_wire(cairo_t *cr, const Wire *wire)
{
    draw_line(cr, wire->colour, wire->from, wire->row, wire->to, wire->row);
    cairo_arc(cr, wire->from, y_of(wire->row), 3.5, 0, 2 * G_PI);
    cairo_fill(cr);
    cairo_arc(cr, wire->to, y_of(wire->row), 3.5, 0, 2 * G_PI);
    cairo_fill(cr);
    if (wire->left != NULL)
        write_text(cr, wire->from - 8, wire->row, 1, "Sans 12px", wire->left);
    if (wire->right != NULL)
        write_text(cr, wire->to + 8, wire->row, 0, "Sans 12px", wire->right);
}

/* The switched supply: to the resistor that empties it, the shifter, and the module by way of
 * whatever reads its current. */
static void draw_supply(cairo_t *cr, OqcGauge gauge)
{
    const gboolean sensor = gauge == OQC_GAUGE_SENSOR;

    draw_line(cr, SUPPLY, TRUNK, SUPPLY_ROW, TRUNK, 12);
    draw_line(cr, SUPPLY, TRUNK, SUPPLY_ROW, MODULE - 30, SUPPLY_ROW);
    draw_wire(cr, &(Wire){SUPPLY_ROW, MODULE + 30, MODULE + 70, NULL, "GND", GROUND});
    draw_part(cr, MODULE - 30, MODULE + 34, SUPPLY_ROW + 0.1, SUPPLY_ROW - 0.1, SUPPLY_ROW, "1 kΩ");
    if (gauge == OQC_GAUGE_NONE) {
        draw_wire(cr, &(Wire){SHUNT_OUT_ROW, TRUNK, MODULE, NULL, "VCC", SUPPLY});
        return;
    }
    draw_wire(cr, &(Wire){SHUNT_IN_ROW, PART, TRUNK, sensor ? "VIN+" : "mA", NULL, SUPPLY});
    /* A gap shows that the next wire crosses and does not join. */
    oqc_text_set_colour(cr, 0xFFFFFF, 1);
    cairo_rectangle(cr, TRUNK - 4, y_of(SHUNT_OUT_ROW) - 7, 8, 14);
    cairo_fill(cr);
    draw_wire(cr, &(Wire){SHUNT_OUT_ROW, PART, MODULE, sensor ? "VIN−" : "COM", "VCC", SUPPLY});
}

void oqc_wiring_draw(cairo_t *cr, OqcGauge gauge, gboolean four_pins)
{
    const gboolean needed[] = {
        [ALWAYS] = TRUE, [WITH_SENSOR] = gauge == OQC_GAUGE_SENSOR, [WITH_SEVEN_PINS] = !four_pins};

    oqc_text_set_colour(cr, 0xFFFFFF, 1);
    cairo_rectangle(cr, 0, 0, OQC_WIRING_WIDTH, OQC_WIRING_HEIGHT);
    cairo_fill(cr);
    draw_part(cr, MEGA_LEFT, MEGA, -1.1, 23, -1.1, "Mega 2560");
    draw_part(cr, PART_LEFT, PART, 0, 4, 2, _("Power switch\nslide at OFF"));
    if (gauge != OQC_GAUGE_NONE)
        draw_part(cr, PART_LEFT, PART, 6, 9, 7.5,
                  gauge == OQC_GAUGE_SENSOR ? "INA228\nINA226" : _("Meter"));
    draw_part(cr, PART_LEFT, PART, 11, 19, 15, _("Level shifter\nTXS0108E"));
    draw_part(cr, MODULE, MODULE_RIGHT, SHUNT_OUT_ROW, 20.5, 11.5, _("Module"));
    for (size_t i = 0; i < G_N_ELEMENTS(wires); i++)
        if (needed[wires[i].need])
            draw_wire(cr, &wires[i]);
    draw_line(cr, GROUND, MEGA + 40, 22, MEGA + 40, 23);
    write_text(cr, MEGA + 52, 22.5, 0, "Sans 12px",
               _("This wire tells the Mega which bench it is."));
    draw_supply(cr, gauge);
}
