#include "drivers/sim/panel/rig.h"

#include <math.h>

#define STEP (100 * G_TIME_SPAN_MILLISECOND)
#define DIM_CONTRAST 0x10
#define EXAMPLE_SEED 1
#define USUAL_PUMP_VOLTS 7.5

static void send(OqcSimPanel *panel, const int *commands, size_t length, gint64 now)
{
    for (size_t i = 0; i < length; i++) {
        uint8_t byte = (uint8_t)commands[i];

        oqc_sim_panel_write(panel, FALSE, &byte, 1, now);
    }
}

#define SEND(panel, now, ...)                                                                      \
    send(panel, (const int[]){__VA_ARGS__}, G_N_ELEMENTS(((const int[]){__VA_ARGS__})), now)

gint64 oqc_sim_rig_power(OqcSimPanel *panel, OqcSupply supply)
{
    static const double volts[OQC_SUPPLY_COUNT][OQC_RAIL_COUNT] = {
        [OQC_SUPPLY_PUMP] = {2.8, 3.8, NAN},
        [OQC_SUPPLY_EXTERNAL] = {2.8, 2.8, 9.0},
        [OQC_SUPPLY_SINGLE] = {NAN, 3.8, NAN},
    };

    oqc_sim_panel_set_rails(panel, volts[supply], 0);
    oqc_sim_panel_set_straps(panel, OQC_BUS_SPI4);
    oqc_sim_panel_set_reset(panel, FALSE, STEP);
    return 2 * STEP;
}

gint64 oqc_sim_rig_light(OqcSimPanel *panel, OqcSupply supply)
{
    const OqcSimModule *module = oqc_sim_panel_module(panel);
    const OqcSimChipType *type = oqc_sim_module_chip(module);
    gint64 now = oqc_sim_rig_power(panel, supply);

    SEND(panel, now, module->remap ? OQC_COMMAND_REMAP_ON : OQC_COMMAND_REMAP_OFF,
         module->scan_down ? OQC_COMMAND_SCAN_DOWN : OQC_COMMAND_SCAN_UP, OQC_COMMAND_MULTIPLEX,
         oqc_sim_module_commons(module) - 1, OQC_COMMAND_CONTRAST, module->contrast,
         OQC_COMMAND_OFFSET, module->row_offset);
    if (type->banks != OQC_SIM_BANKS_NONE)
        SEND(panel, now, OQC_COMMAND_PIN_ORDER, module->pin_order);
    if (type->maker == OQC_SIM_MAKER_SINO)
        SEND(panel, now, 0xAD, supply == OQC_SUPPLY_EXTERNAL ? 0x8A : 0x8B);
    else if (supply != OQC_SUPPLY_EXTERNAL && type->pump_volts[0] > 0)
        SEND(panel, now, 0x8D, type->pump_volts[0] > USUAL_PUMP_VOLTS ? 0x15 : 0x14);
    SEND(panel, now, OQC_COMMAND_DISPLAY_ON);
    return now + MAX(STEP, type->pump_start_up);
}

void oqc_sim_rig_draw(OqcSimPanel *panel, const OqcBitmap *bitmap, gint64 now)
{
    const OqcSimModule *module = oqc_sim_panel_module(panel);
    const int column = module->column_offset;
    OqcBitmap exchanged;

    if (module->scans_columns != oqc_sim_module_chip(module)->exchanged) {
        oqc_bitmap_exchange_axes(bitmap, &exchanged);
        bitmap = &exchanged;
    }
    for (int page = 0; page < oqc_bitmap_n_pages(bitmap); page++) {
        SEND(panel, now, OQC_COMMAND_PAGE + page, OQC_COMMAND_COLUMN_LOW + column % 16,
             OQC_COMMAND_COLUMN_HIGH + column / 16);
        oqc_sim_panel_write(panel, TRUE, bitmap->pages[page], bitmap->width, now);
    }
}

void oqc_sim_rig_show(OqcSimPanel *panel, const OqcPattern *pattern, gint64 now,
                      OqcBitmap *expected, OqcGlassPicture *seen)
{
    const OqcSimModule *module = oqc_sim_panel_module(panel);

    oqc_pattern_draw(pattern, module->width, module->height, expected);
    SEND(panel, now, OQC_COMMAND_CONTRAST,
         pattern->drive == OQC_DRIVE_DIM ? DIM_CONTRAST : module->contrast,
         pattern->drive == OQC_DRIVE_ALL_ON ? OQC_COMMAND_ALL_ON : OQC_COMMAND_SHOW_RAM);
    if (pattern->drive != OQC_DRIVE_ALL_ON)
        oqc_sim_rig_draw(panel, expected, now);
    oqc_sim_panel_picture(panel, now, seen);
}

void oqc_sim_rig_expected(const OqcPattern *pattern, int width, int height,
                          OqcGlassPicture *picture)
{
    OqcSimModule module;
    OqcBitmap expected;

    const OqcController *wide = oqc_controller_find("sh1106");

    /* Between them, these two fit any glass. */
    oqc_sim_module_invent(height <= wide->rows ? wide : oqc_controller_find("sh1107"), width,
                          height, FALSE, NULL, 0, &module);

    g_autoptr(OqcSimPanel) panel = oqc_sim_panel_new(&module, EXAMPLE_SEED, NULL);

    oqc_sim_rig_show(panel, pattern, oqc_sim_rig_light(panel, OQC_SUPPLY_PUMP), &expected, picture);
}
