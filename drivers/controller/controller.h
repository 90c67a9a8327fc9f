/* The driver chips: what the host must know to talk to each. No I/O. */
#pragma once

#include "drivers/controller/bus.h"

#include <glib.h>
#include <stdint.h>

/* Commands that mean the same on every chip. */
enum {
    OQC_COMMAND_COLUMN_LOW = 0x00,  /* plus the column's low nibble */
    OQC_COMMAND_COLUMN_HIGH = 0x10, /* plus its high nibble */
    OQC_COMMAND_START_LINE = 0x40,  /* plus the line */
    OQC_COMMAND_CONTRAST = 0x81,    /* then the contrast */
    OQC_COMMAND_REMAP_OFF = 0xA0,
    OQC_COMMAND_REMAP_ON = 0xA1,
    OQC_COMMAND_SHOW_RAM = 0xA4,
    OQC_COMMAND_ALL_ON = 0xA5,
    OQC_COMMAND_NORMAL = 0xA6,
    OQC_COMMAND_INVERT = 0xA7,
    OQC_COMMAND_MULTIPLEX = 0xA8, /* then the scanned rows less one */
    OQC_COMMAND_DISPLAY_OFF = 0xAE,
    OQC_COMMAND_DISPLAY_ON = 0xAF,
    OQC_COMMAND_PAGE = 0xB0, /* plus the page */
    OQC_COMMAND_SCAN_UP = 0xC0,
    OQC_COMMAND_SCAN_DOWN = 0xC8,
    OQC_COMMAND_OFFSET = 0xD3, /* this and the rest take one argument */
    OQC_COMMAND_CLOCK = 0xD5,
    OQC_COMMAND_PHASES = 0xD9,
    OQC_COMMAND_PIN_ORDER = 0xDA,
};
/* Commands of the SSD chips alone. */
enum {
    OQC_COMMAND_ADDRESSING = 0x20, /* then 0 horizontal, 1 vertical or 2 page */
    OQC_COMMAND_COLUMN_WINDOW = 0x21,
    OQC_COMMAND_PAGE_WINDOW = 0x22,
};

#define OQC_COMMAND_MAX_ARGUMENTS 7
/* In the status byte. */
#define OQC_STATUS_DISPLAY_OFF 0x40

typedef enum {
    OQC_CHIP_SSD1306,
    OQC_CHIP_SSD1306B,
    OQC_CHIP_SSD1315,
    OQC_CHIP_SSD1316,
    OQC_CHIP_SH1106,
} OqcChip;

typedef struct {
    const char *name; /* in profiles: "ssd1306" */
    OqcChip chip;
    int columns; /* of RAM */
    int rows;
    int min_contrast;
    uint8_t pump_off[2];
    /* Whether it has addressing modes, of which the station needs the page mode. */
    gboolean has_addressing;
    /* The shortest clock or strobe cycle over the whole range of VDD, by OqcBus. */
    int cycle_ns[OQC_BUS_COUNT];
    GTimeSpan min_reset;  /* the shortest reset pulse */
    GTimeSpan power_down; /* from VCC and VBAT off to VDD off */
} OqcController;

/* Every controller, ending with an empty row. */
const OqcController *oqc_controllers(void);
/* Ignores case. NULL for an unknown name. */
const OqcController *oqc_controller_find(const char *name);

/* How many bytes follow `command`, or -1 if this chip does not define it. */
int oqc_controller_arguments(const OqcController *controller, uint8_t command);
/* Whether RAM can be read back over that bus. The first byte read is a dummy. */
gboolean oqc_controller_can_read(const OqcController *controller, OqcBus bus);
