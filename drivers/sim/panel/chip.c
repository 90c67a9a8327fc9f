#include "drivers/sim/panel/chip.h"

#define PIN_ORDER_ALTERNATE 0x10
#define PIN_ORDER_SWAP 0x20
#define PUMP_ENABLE 0x04

static const struct {
    uint8_t clock;     /* the D5 argument after reset */
    double kilohertz;  /* of the oscillator then */
    int drive_clocks;  /* in a row, besides the two phases */
    uint8_t signature; /* the status byte's low nibble, as real chips give it */
} traits[] = {
    [OQC_CHIP_SSD1306] = {0x80, 370, 50, 6}, [OQC_CHIP_SSD1306B] = {0x80, 370, 50, 6},
    [OQC_CHIP_SSD1315] = {0x80, 688, 99, 6}, [OQC_CHIP_SSD1316] = {0xC1, 425, 50, 6},
    [OQC_CHIP_SH1106] = {0x50, 360, 50, 8},
};

static gboolean is_chip(const OqcSimChip *chip, OqcChip kind)
{
    return chip->controller->chip == kind;
}

static int n_pages(const OqcSimChip *chip)
{
    return (chip->controller->rows + OQC_PAGE_HEIGHT - 1) / OQC_PAGE_HEIGHT;
}

static void warn(OqcSimChip *chip, uint8_t command, const char *problem)
{
    if (chip->warning[0] == '\0')
        g_snprintf(chip->warning, sizeof chip->warning, "Command %02X of the %s %s", command,
                   chip->controller->name, problem);
}

void oqc_sim_chip_reset(OqcSimChip *chip)
{
    gboolean sh1106 = is_chip(chip, OQC_CHIP_SH1106);

    chip->registers = (OqcSimRegisters){
        .addressing = OQC_SIM_ADDRESSING_PAGE,
        .last_column = chip->controller->columns - 1,
        .last_page = n_pages(chip) - 1,
        .modify_column = -1,
        .contrast = sh1106 ? 0x80 : 0x7F,
        .multiplex = chip->controller->rows,
        .pin_order = OQC_SIM_PIN_ORDER_DEFAULT,
        .clock = traits[chip->controller->chip].clock,
        .phases = 0x22,
        .pump_enabled = sh1106,
        .pump_volts = 8.0,
    };
}

static double ssd_pump_volts(const OqcSimChip *chip, uint8_t setting)
{
    gboolean low_bit = setting & 0x01;

    if (is_chip(chip, OQC_CHIP_SSD1316))
        return low_bit ? 7.5 : 9.0;
    if (is_chip(chip, OQC_CHIP_SSD1306))
        return 7.5;
    if (setting & 0x80)
        return low_bit ? 9.0 : 8.5;
    return low_bit && is_chip(chip, OQC_CHIP_SSD1306B) ? 6.0 : 7.5;
}

/* The commands that carry their value in their own low bits. */
static gboolean run_packed(OqcSimChip *chip, uint8_t command)
{
    static const double sh1106_pump_volts[] = {6.4, 7.4, 8.0, 9.0};
    OqcSimRegisters *r = &chip->registers;

    if (command < OQC_COMMAND_ADDRESSING) {
        /* The SH1106 has only the live pointer; the others keep the start column apart. */
        int column = is_chip(chip, OQC_CHIP_SH1106) ? r->column : r->page_mode_column;

        column = command < OQC_COMMAND_COLUMN_HIGH ? (column & 0xF0) | command
                                                   : (column & 0x0F) | (command & 0x0F) << 4;
        r->column = r->page_mode_column = is_chip(chip, OQC_CHIP_SH1106) ? column : column & 0x7F;
    } else if ((command & 0xFC) == 0x30) {
        r->pump_volts = sh1106_pump_volts[command & 0x03];
    } else if ((command & 0xC0) == OQC_COMMAND_START_LINE) {
        r->start_line = command & 0x3F;
    } else if ((command & 0xF8) == OQC_COMMAND_PAGE) {
        r->page = command & 0x07;
    } else if ((command & 0xF0) == OQC_COMMAND_SCAN_UP) {
        r->scan_down = (command & 0x08) != 0;
    } else if ((command & 0xFE) == OQC_COMMAND_REMAP_OFF) {
        r->remap = command & 1;
    } else if ((command & 0xFE) == OQC_COMMAND_SHOW_RAM) {
        r->all_on = command & 1;
    } else if ((command & 0xFE) == OQC_COMMAND_NORMAL) {
        r->inverted = command & 1;
    } else if ((command & 0xFE) == OQC_COMMAND_DISPLAY_OFF) {
        r->on = command & 1;
    } else {
        return FALSE;
    }
    return TRUE;
}

static gboolean run_addressing(OqcSimChip *chip, const uint8_t *command)
{
    OqcSimRegisters *r = &chip->registers;

    switch (command[0]) {
    case OQC_COMMAND_ADDRESSING:
        r->addressing = MIN(command[1] & 0x03, OQC_SIM_ADDRESSING_PAGE);
        return TRUE;
    case OQC_COMMAND_COLUMN_WINDOW:
        r->column = r->first_column = command[1] & 0x7F;
        r->last_column = command[2] & 0x7F;
        return TRUE;
    case OQC_COMMAND_PAGE_WINDOW:
        r->page = r->first_page = MIN(command[1] & 0x07, n_pages(chip) - 1);
        r->last_page = MIN(command[2] & 0x07, n_pages(chip) - 1);
        return TRUE;
    case 0xE0:
        r->modify_column = r->column;
        return TRUE;
    case 0xEE:
        r->column = r->modify_column >= 0 ? r->modify_column : r->column;
        r->modify_column = -1;
        return TRUE;
    default:
        return FALSE;
    }
}

static void run_setting(OqcSimChip *chip, uint8_t command, uint8_t value)
{
    OqcSimRegisters *r = &chip->registers;

    switch (command) {
    case OQC_COMMAND_CONTRAST:
        r->contrast = value;
        break;
    case OQC_COMMAND_MULTIPLEX:
        r->multiplex = MIN((value & 0x3F) + 1, chip->controller->rows);
        break;
    case OQC_COMMAND_OFFSET:
        r->offset = value & 0x3F;
        break;
    case OQC_COMMAND_CLOCK:
        r->clock = value;
        break;
    case OQC_COMMAND_PHASES:
        r->phases = value;
        break;
    case OQC_COMMAND_PIN_ORDER:
        r->pin_order = is_chip(chip, OQC_CHIP_SH1106) ? value & ~PIN_ORDER_SWAP : value;
        break;
    case 0x8D:
        r->pump_enabled = (value & PUMP_ENABLE) != 0;
        r->pump_volts = ssd_pump_volts(chip, value);
        break;
    case 0xAD:
        if (is_chip(chip, OQC_CHIP_SH1106))
            r->pump_enabled = value & 1;
        break;
    case 0x2C:
    case 0x2D:
    case 0x2F:
        warn(chip, command, "scrolls the picture, which is not modelled");
        break;
    case 0x23:
    case 0xD6:
        if (value & (command == 0x23 ? 0x30 : 0x01))
            warn(chip, command, "fades or zooms the picture, which is not modelled");
        break;
    default:
        break;
    }
}

void oqc_sim_chip_command(OqcSimChip *chip, uint8_t byte)
{
    OqcSimRegisters *r = &chip->registers;

    r->primed = FALSE;
    if (r->received == 0)
        r->arguments = oqc_controller_arguments(chip->controller, byte);
    /* Real chips drop an unknown opcode, and take what follows it for commands. */
    if (r->arguments < 0) {
        warn(chip, byte, "is not defined");
        return;
    }
    r->command[r->received++] = byte;
    if (r->received <= r->arguments)
        return;

    r->received = 0;
    if (!run_packed(chip, r->command[0]) && !run_addressing(chip, r->command))
        run_setting(chip, r->command[0], r->command[1]);
}

/* Steps `*value` on through its window, and says whether it wrapped. */
static gboolean step(int *value, int first, int last, int size)
{
    gboolean wraps = *value == last;

    *value = wraps ? first : (*value + 1) % size;
    return wraps;
}

static void advance(OqcSimChip *chip)
{
    OqcSimRegisters *r = &chip->registers;
    int columns = chip->controller->columns;

    if (is_chip(chip, OQC_CHIP_SH1106)) {
        r->column += r->column < columns; /* what comes after the last column is lost */
    } else if (r->addressing == OQC_SIM_ADDRESSING_PAGE) {
        step(&r->column, r->page_mode_column, columns - 1, columns);
    } else if (r->addressing == OQC_SIM_ADDRESSING_HORIZONTAL) {
        if (step(&r->column, r->first_column, r->last_column, columns))
            step(&r->page, r->first_page, r->last_page, n_pages(chip));
    } else if (step(&r->page, r->first_page, r->last_page, n_pages(chip))) {
        step(&r->column, r->first_column, r->last_column, columns);
    }
}

/* The column at the pointer, or NULL beyond the RAM. The remap acts here, so it changes only what
 * is written afterwards. */
static uint64_t *addressed(OqcSimChip *chip)
{
    int last = chip->controller->columns - 1;
    int column = chip->registers.column;

    if (column > last)
        return NULL;
    return &chip->ram[chip->registers.remap ? last - column : column];
}

void oqc_sim_chip_write(OqcSimChip *chip, uint8_t byte)
{
    uint64_t *column = addressed(chip);
    int shift = chip->registers.page * OQC_PAGE_HEIGHT;

    if (column != NULL)
        *column = (*column & ~((uint64_t)0xFF << shift)) | (uint64_t)byte << shift;
    chip->registers.primed = FALSE;
    advance(chip);
}

uint8_t oqc_sim_chip_read(OqcSimChip *chip)
{
    const uint64_t *column = addressed(chip);
    int shift = chip->registers.page * OQC_PAGE_HEIGHT;

    if (!chip->registers.primed || column == NULL) {
        chip->registers.primed = TRUE;
        return 0;
    }
    if (chip->registers.modify_column < 0)
        advance(chip);
    return (uint8_t)(*column >> shift);
}

uint8_t oqc_sim_chip_status(const OqcSimChip *chip)
{
    return (uint8_t)(traits[chip->controller->chip].signature |
                     (chip->registers.on ? 0 : OQC_STATUS_DISPLAY_OFF));
}

int oqc_sim_chip_slot(const OqcSimChip *chip, int line)
{
    const OqcSimRegisters *r = &chip->registers;
    int rows = chip->controller->rows;
    int slot = (rows + r->offset + (r->scan_down ? r->multiplex - 1 - line : line)) % rows;

    return slot < r->multiplex ? slot : -1;
}

int oqc_sim_chip_ram_row(const OqcSimChip *chip, int line)
{
    int slot = oqc_sim_chip_slot(chip, line);

    return slot < 0 ? -1 : (slot + chip->registers.start_line) % chip->controller->rows;
}

/* The pads are in two banks, which the lines fill in turn or one after the other. */
static int banked_pad(uint8_t pin_order, int line, int n_lines)
{
    int bank = n_lines / 2;
    int pad = pin_order & PIN_ORDER_ALTERNATE ? line / 2 + bank * (line % 2) : line;

    return pin_order & PIN_ORDER_SWAP ? (pad + bank) % n_lines : pad;
}

int oqc_sim_chip_common_pad(const OqcController *controller, uint8_t pin_order, int line)
{
    return controller->chip == OQC_CHIP_SSD1316 ? line
                                                : banked_pad(pin_order, line, controller->rows);
}

int oqc_sim_chip_segment_pad(const OqcController *controller, uint8_t pin_order, int line)
{
    return controller->chip == OQC_CHIP_SSD1316 ? banked_pad(pin_order, line, controller->columns)
                                                : line;
}

double oqc_sim_chip_row_time(const OqcSimChip *chip)
{
    const OqcSimRegisters *r = &chip->registers;
    OqcChip kind = chip->controller->chip;
    /* About 5 % a step: exact for the SH1106, and near the SSD1306's curve. */
    double kilohertz =
        traits[kind].kilohertz * (1 + 0.05 * ((r->clock >> 4) - (traits[kind].clock >> 4)));
    int clocks = (r->phases >> 4) + (r->phases & 0x0F) + traits[kind].drive_clocks;

    return 1000.0 * clocks * ((r->clock & 0x0F) + 1) / kilohertz;
}
