/* The driver chips: what the host must know to talk to each. No I/O. */
#pragma once

#include "drivers/controller/bus.h"

#include <glib.h>
#include <stdint.h>

/* Commands that mean the same on every chip that has them. */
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
    OQC_COMMAND_UNKNOWN,
    OQC_COMMAND_PLAIN,
    OQC_COMMAND_LIGHTS,  /* turns the display on */
    OQC_COMMAND_IGNORED, /* not in the sheet, yet real clients send it and the chip drops it */
} OqcCommandKind;

typedef struct {
    OqcCommandKind kind;
    uint8_t first;
    uint8_t last;
    int arguments;
} OqcCommandRange;

typedef struct {
    const char *name; /* in profiles: "ssd1306" */
    /* Beyond those that every chip has, ending with an empty row. */
    const OqcCommandRange *commands;
    int columns; /* of RAM */
    int rows;
    /* A column of RAM is a common line, so the chip lights one column at a time. */
    gboolean scans_columns;
    uint8_t page_mode[2]; /* the command for page addressing, if there are other modes */
    gboolean reads_over_i2c;
    int reset_contrast;
    int min_contrast;

    uint8_t pump_bit; /* in the argument of the pump's command; 0 when there is no pump */
    uint8_t pump_off[2];
    gboolean pump_starts_on;
    GTimeSpan pump_start_up; /* the least wait after display-on, on the pump */

    double min_vdd; /* volts, where that is more than the fixture's least */
    /* The shortest clock or strobe cycle over the whole range of VDD, by OqcBus. 0 for a bus that
     * the chip lacks. */
    int cycle_ns[OQC_BUS_COUNT];
    GTimeSpan min_before_reset; /* of stable VDD */
    GTimeSpan min_reset;        /* the shortest reset pulse */
    GTimeSpan power_down;       /* from VCC and VBAT off to VDD off */
} OqcController;

/* Every controller, ending with an empty row. */
const OqcController *oqc_controllers(void);
/* Ignores case. NULL for an unknown name. */
const OqcController *oqc_controller_find(const char *name);

/* The row of its table that holds `command`; of kind OQC_COMMAND_UNKNOWN if none does. */
const OqcCommandRange *oqc_controller_command(const OqcController *controller, uint8_t command);
/* How many bytes follow `command`, or -1 if this chip does not define it. */
int oqc_controller_arguments(const OqcController *controller, uint8_t command);
/* How many bytes of `page_mode` there are to send. */
size_t oqc_controller_page_mode_length(const OqcController *controller);
/* Whether RAM can be read back over that bus. The first byte read is a dummy. */
gboolean oqc_controller_can_read(const OqcController *controller, OqcBus bus);
