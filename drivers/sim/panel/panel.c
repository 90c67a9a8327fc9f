#include "drivers/sim/panel/panel.h"

#include "drivers/sim/panel/load.h"

#include <math.h>

#define MS G_TIME_SPAN_MILLISECOND
#define LIGHT_DELAY (100 * MS)
/* Changes closer together than this, such as the bytes of one picture, are one change. */
#define SHORTEST_LOAD (5 * MS)

/* Noise in a window of one mains cycle: shares of the present and of the all-on current. */
#define NOISE_WINDOW (20 * MS)
#define NOISE_OF_READING 0.001
#define NOISE_OF_ALL_ON 0.0001
#define EXTERNAL_LUMINANCE 1.25 /* over that on the pump */

#define I2C_ADDRESS 0x3C
#define I2C_ONE_BYTE 0x80 /* in a control byte: another follows the next byte */
#define I2C_DATA 0x40

typedef enum {
    I2C_IDLE,
    I2C_CONTROL,
    I2C_SINGLE,
    I2C_STREAM,
    I2C_READING
} I2cState;

struct OqcSimPanel {
    GRand *rand;
    OqcSimUnit unit;
    OqcSimChip chip;
    OqcSimSupply supply;
    OqcBus bus;
    I2cState i2c;
    gboolean i2c_data;
    gint64 light_from;

    OqcSimHistory history;
    gint64 changed;
    gboolean stale; /* the latest load has not been computed since then */
};

/* RAM comes up as junk, mostly lit. */
static void lose_state(OqcSimPanel *panel)
{
    for (int column = 0; column < OQC_BITMAP_MAX_WIDTH; column++) {
        uint64_t junk = (uint64_t)g_rand_int(panel->rand) << 32 | g_rand_int(panel->rand);

        panel->chip.ram[column] = (OqcSimColumn){junk | junk >> 7, junk | junk << 5};
    }
    oqc_sim_chip_reset(&panel->chip);
    panel->i2c = I2C_IDLE;
}

OqcSimPanel *oqc_sim_panel_new(const OqcSimModule *module, guint32 seed, const OqcSimFaults *faults)
{
    OqcSimPanel *panel = g_new0(OqcSimPanel, 1);

    const OqcSimChipType *type = oqc_sim_module_chip(module);

    g_assert(oqc_sim_module_segments(module) + (type->exchanged ? 0 : module->column_offset) <=
             type->segments);
    g_assert(oqc_sim_module_commons(module) <= type->commons);
    panel->rand = g_rand_new_with_seed(seed);
    oqc_sim_unit_init(&panel->unit, module, faults, panel->rand);
    oqc_sim_supply_init(&panel->supply, &panel->unit.module);
    panel->chip.controller = module->controller;
    panel->bus = OQC_BUS_SPI4; /* all straps low */
    lose_state(panel);
    return panel;
}

void oqc_sim_panel_free(OqcSimPanel *panel)
{
    if (panel == NULL)
        return;
    g_rand_free(panel->rand);
    g_free(panel);
}

const OqcSimModule *oqc_sim_panel_module(const OqcSimPanel *panel)
{
    return &panel->unit.module;
}

const OqcSimFaults *oqc_sim_panel_faults(const OqcSimPanel *panel)
{
    return &panel->unit.faults;
}

static void refresh_load(OqcSimPanel *panel)
{
    OqcSimLoad *load = oqc_sim_history_latest(&panel->history);

    if (!panel->stale)
        return;
    load->light_from = panel->light_from;
    oqc_sim_load_compute(load, &panel->unit, &panel->chip, &panel->supply);
    panel->stale = FALSE;
}

/* Comes before anything that may alter the current. */
static void begin_change(OqcSimPanel *panel, gint64 now)
{
    if (!panel->stale || now - panel->changed >= SHORTEST_LOAD) {
        refresh_load(panel);
        panel->history.latest++;
        oqc_sim_history_latest(&panel->history)->start = now;
    }
    panel->changed = now;
    panel->stale = TRUE;
}

void oqc_sim_panel_set_rails(OqcSimPanel *panel, const double volts[OQC_RAIL_COUNT], gint64 now)
{
    gboolean had_logic = oqc_sim_supply_has_logic(&panel->supply);

    begin_change(panel, now);
    oqc_sim_supply_set_rails(&panel->supply, volts, panel->chip.registers.on, now);
    if (had_logic && !oqc_sim_supply_has_logic(&panel->supply))
        lose_state(panel);
    if (panel->unit.module.four_pins) {
        panel->supply.was_reset = oqc_sim_supply_has_logic(&panel->supply);
        panel->supply.in_reset = !panel->supply.was_reset;
    }
}

void oqc_sim_panel_set_driven(OqcSimPanel *panel, gboolean driven, gint64 now)
{
    oqc_sim_supply_set_driven(&panel->supply, driven);
}

void oqc_sim_panel_set_straps(OqcSimPanel *panel, OqcBus bus)
{
    panel->bus = bus;
}

void oqc_sim_panel_set_reset(OqcSimPanel *panel, gboolean active, gint64 now)
{
    if (panel->unit.module.four_pins)
        return;
    begin_change(panel, now);
    oqc_sim_supply_set_reset(&panel->supply, active, now);
    if (active) {
        if (panel->chip.registers.on)
            oqc_sim_supply_display_off(&panel->supply, now);
        oqc_sim_chip_reset(&panel->chip);
        panel->i2c = I2C_IDLE;
    }
}

static gboolean hears(OqcSimPanel *panel, gboolean i2c)
{
    return oqc_sim_supply_check_traffic(&panel->supply) && i2c == (panel->bus == OQC_BUS_I2C) &&
           (panel->unit.module.buses & 1U << panel->bus) &&
           !oqc_sim_unit_has(&panel->unit, OQC_SIM_FAULT_NO_RESPONSE);
}

static void take_command(OqcSimPanel *panel, uint8_t byte, gint64 now)
{
    const OqcSimRegisters *registers = &panel->chip.registers;
    gboolean was_on = registers->on;

    oqc_sim_chip_command(&panel->chip, byte);
    if (registers->on && !was_on) {
        panel->light_from =
            now + MAX(LIGHT_DELAY, registers->pump_enabled ? panel->chip.type->pump_start_up : 0);
        oqc_sim_supply_display_on(&panel->supply, now);
    } else if (was_on && !registers->on) {
        oqc_sim_supply_display_off(&panel->supply, now);
    }
    if (registers->on && registers->pump_enabled)
        oqc_sim_supply_check_pump(&panel->supply);
}

static void take(OqcSimPanel *panel, gboolean data, const uint8_t *bytes, size_t length, gint64 now)
{
    begin_change(panel, now);
    for (size_t i = 0; i < length; i++) {
        if (data)
            oqc_sim_chip_write(&panel->chip, bytes[i]);
        else
            take_command(panel, bytes[i], now);
    }
}

void oqc_sim_panel_write(OqcSimPanel *panel, gboolean data, const uint8_t *bytes, size_t length,
                         gint64 now)
{
    if (hears(panel, FALSE))
        take(panel, data, bytes, length, now);
}

static int give(OqcSimPanel *panel, gboolean data)
{
    if (!data && panel->bus != OQC_BUS_SPI4 && panel->bus != OQC_BUS_SPI3)
        return oqc_sim_chip_status(&panel->chip);
    if (data && oqc_controller_can_read(panel->chip.controller, panel->bus))
        return oqc_sim_chip_read(&panel->chip);
    return -1;
}

int oqc_sim_panel_read(OqcSimPanel *panel, gboolean data, gint64 now)
{
    return hears(panel, FALSE) ? give(panel, data) : -1;
}

gboolean oqc_sim_panel_i2c_start(OqcSimPanel *panel, uint8_t address, gboolean sa0, gint64 now)
{
    if (!hears(panel, TRUE) ||
        address >> 1 != I2C_ADDRESS + (sa0 && !panel->unit.module.four_pins ? 1 : 0))
        panel->i2c = I2C_IDLE;
    else
        panel->i2c = address & 1 ? I2C_READING : I2C_CONTROL;
    return panel->i2c != I2C_IDLE;
}

gboolean oqc_sim_panel_i2c_write(OqcSimPanel *panel, uint8_t byte, gint64 now)
{
    if (panel->i2c == I2C_IDLE || panel->i2c == I2C_READING)
        return FALSE;
    if (panel->i2c == I2C_CONTROL) {
        panel->i2c_data = (byte & I2C_DATA) != 0;
        panel->i2c = byte & I2C_ONE_BYTE ? I2C_SINGLE : I2C_STREAM;
        return TRUE;
    }
    take(panel, panel->i2c_data, &byte, 1, now);
    if (panel->i2c == I2C_SINGLE)
        panel->i2c = I2C_CONTROL;
    return TRUE;
}

int oqc_sim_panel_i2c_read(OqcSimPanel *panel, gint64 now)
{
    return panel->i2c == I2C_READING ? give(panel, panel->i2c_data) : -1;
}

gboolean oqc_sim_panel_is_on(const OqcSimPanel *panel)
{
    return panel->chip.registers.on;
}

double oqc_sim_panel_true_amps(OqcSimPanel *panel, OqcRail rail, gint64 from, gint64 to)
{
    refresh_load(panel);
    return oqc_sim_history_amps(&panel->history, rail, from, to);
}

double oqc_sim_panel_amps(OqcSimPanel *panel, OqcRail rail, gint64 from, gint64 to)
{
    double amps = oqc_sim_panel_true_amps(panel, rail, from, to);
    /* The floor is the pump's and the drivers', so it goes when they sleep. */
    double floor = MIN(NOISE_OF_ALL_ON * panel->unit.amps[rail], 10 * NOISE_OF_READING * amps);
    double noise = (NOISE_OF_READING * amps + floor) * panel->unit.noise *
                   sqrt((double)NOISE_WINDOW / (double)MAX(to - from, MS));

    return amps + noise * oqc_sim_normal(panel->rand);
}

double oqc_sim_panel_vcc(OqcSimPanel *panel, gint64 from, gint64 to)
{
    refresh_load(panel);
    return oqc_sim_history_vcc(&panel->history, from, to);
}

void oqc_sim_panel_scale_noise(OqcSimPanel *panel, double factor)
{
    panel->unit.noise *= factor;
    panel->stale = TRUE;
}

static gboolean take_frame(const OqcSimPanel *panel, gint64 now, OqcSimFrame *frame)
{
    if (now < panel->light_from || oqc_sim_unit_has(&panel->unit, OQC_SIM_FAULT_NO_DISPLAY) ||
        oqc_sim_load_glass_volts(&panel->unit, &panel->chip, &panel->supply) <= 0)
        return FALSE;
    oqc_sim_glass_frame(&panel->unit, &panel->chip, frame);
    return TRUE;
}

void oqc_sim_panel_picture(const OqcSimPanel *panel, gint64 now, OqcGlassPicture *picture)
{
    OqcSimFrame frame;

    *picture = (OqcGlassPicture){panel->unit.module.width, panel->unit.module.height};
    if (take_frame(panel, now, &frame))
        oqc_sim_glass_paint(&panel->unit, &frame, picture);
}

const char *oqc_sim_panel_look(const OqcSimPanel *panel)
{
    return oqc_sim_unit_has(&panel->unit, OQC_SIM_FAULT_CRACK) ? "crack" : NULL;
}

OqcSimLight oqc_sim_panel_light(const OqcSimPanel *panel, gint64 now)
{
    const OqcSimUnit *unit = &panel->unit;
    OqcSimLight light = {0, unit->cie_x, unit->cie_y};
    OqcSimFrame frame;
    int lit = 0;

    if (!take_frame(panel, now, &frame))
        return light;
    for (int x = 0; x < oqc_sim_module_segments(&unit->module); x++)
        lit += oqc_sim_column_count(frame.lit[x]);
    light.luminance =
        unit->luminance * frame.drive * lit / unit->module.width / unit->module.height;
    if (oqc_sim_supply_feeds(&panel->supply, OQC_RAIL_VCC))
        light.luminance *= EXTERNAL_LUMINANCE;
    return light;
}

const char *oqc_sim_panel_violation(const OqcSimPanel *panel)
{
    return panel->supply.violation[0] != '\0' ? panel->supply.violation : NULL;
}

const char *oqc_sim_panel_warning(const OqcSimPanel *panel)
{
    return panel->chip.warning[0] != '\0' ? panel->chip.warning : NULL;
}
