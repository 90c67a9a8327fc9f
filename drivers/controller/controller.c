/* Figures are from the chips' data sheets: SSD1306 rev 1.5, SSD1315 rev 1.1, SSD1316 rev 1.4 and
 * SH1106 v2.2. The SSD1306B has no public sheet, and is taken as an SSD1306 with three more
 * commands. */
#include "drivers/controller/controller.h"

#define MS G_TIME_SPAN_MILLISECOND

#define SSD_COMMON                                                                                 \
    .columns = 128, .pump_off = {0x8D, 0x10}, .has_addressing = TRUE, .min_reset = 3,              \
    .cycle_ns = {[OQC_BUS_I2C] = 2500,                                                             \
                 [OQC_BUS_SPI4] = 100,                                                             \
                 [OQC_BUS_SPI3] = 100,                                                             \
                 [OQC_BUS_8080] = 300,                                                             \
                 [OQC_BUS_6800] = 300}

static const OqcController controllers[] = {
    {"ssd1306", OQC_CHIP_SSD1306, SSD_COMMON, .rows = 64, .power_down = 100 * MS},
    {"ssd1306b", OQC_CHIP_SSD1306B, SSD_COMMON, .rows = 64, .power_down = 100 * MS},
    {"ssd1315", OQC_CHIP_SSD1315, SSD_COMMON, .rows = 64, .min_contrast = 1,
     .power_down = 100 * MS},
    {"ssd1316", OQC_CHIP_SSD1316, SSD_COMMON, .rows = 39, .min_contrast = 1,
     .power_down = 500 * MS},
    {
        .name = "sh1106",
        .chip = OQC_CHIP_SH1106,
        .columns = 132,
        .rows = 64,
        .pump_off = {0xAD, 0x8A},
        .cycle_ns = {[OQC_BUS_I2C] = 2500,
                     [OQC_BUS_SPI4] = 500,
                     [OQC_BUS_SPI3] = 500,
                     [OQC_BUS_8080] = 600,
                     [OQC_BUS_6800] = 600},
        .min_reset = 10,
        .power_down = 100 * MS,
    },
    {0},
};

#define NO (-1)

/* Each range of commands, and its number of arguments on each OqcChip. */
static const struct {
    uint8_t first;
    uint8_t last;
    int8_t arguments[5];
} commands[] = {
    {0x00, 0x17, {0, 0, 0, 0, 0}},     /* column */
    {0x18, 0x1F, {0, 0, NO, NO, 0}},   /* column from 128 */
    {0xB0, 0xB4, {0, 0, 0, 0, 0}},     /* page */
    {0xB5, 0xB7, {0, 0, 0, NO, 0}},    /* page from 5 */
    {0x20, 0x20, {1, 1, 1, 1, NO}},    /* addressing mode */
    {0x21, 0x22, {2, 2, 2, 2, NO}},    /* column and page windows */
    {0x23, 0x23, {1, 1, 1, 1, NO}},    /* fade and blink */
    {0x26, 0x27, {6, 6, 6, 7, NO}},    /* sideways scroll */
    {0x29, 0x2A, {5, 5, 7, 7, NO}},    /* diagonal scroll */
    {0x2C, 0x2D, {NO, 6, 6, 7, NO}},   /* shift by one column */
    {0x2E, 0x2F, {0, 0, 0, 0, NO}},    /* scroll stop and start */
    {0x30, 0x33, {NO, NO, NO, NO, 0}}, /* pump voltage */
    {0x40, 0x66, {0, 0, 0, 0, 0}},     /* start line */
    {0x67, 0x7F, {0, 0, 0, NO, 0}},    /* start line from 39 */
    {0x81, 0x81, {1, 1, 1, 1, 1}},     /* contrast */
    {0x8D, 0x8D, {1, 1, 1, 1, NO}},    /* charge pump */
    {0xA0, 0xA1, {0, 0, 0, 0, 0}},     /* segment remap */
    {0xA3, 0xA3, {2, 2, 2, 2, NO}},    /* vertical scroll area */
    {0xA4, 0xA7, {0, 0, 0, 0, 0}},     /* all on, invert */
    {0xA8, 0xA8, {1, 1, 1, 1, 1}},     /* multiplex */
    {0xAD, 0xAD, {NO, 1, 1, 1, 1}},    /* current reference; on the SH1106, the pump */
    {0xAE, 0xAF, {0, 0, 0, 0, 0}},     /* display off and on */
    {0xC0, 0xC0, {0, 0, 0, 0, 0}},     /* scan up */
    {0xC8, 0xC8, {0, 0, 0, 0, 0}},     /* scan down */
    {0xC1, 0xCF, {NO, NO, NO, NO, 0}}, /* the same, with bits that are ignored */
    {0xD3, 0xD3, {1, 1, 1, 1, 1}},     /* row offset */
    {0xD5, 0xD5, {1, 1, 1, 1, 1}},     /* clock */
    {0xD6, 0xD6, {1, 1, 1, 1, NO}},    /* zoom */
    {0xD9, 0xDB, {1, 1, 1, 1, 1}},     /* phases, pin order, idle-row level */
    {0xE0, 0xE0, {NO, NO, NO, NO, 0}}, /* read-modify-write */
    {0xEE, 0xEE, {NO, NO, NO, NO, 0}}, /* its end */
    {0xE3, 0xE3, {0, 0, 0, 0, 0}},     /* no operation */
};

const OqcController *oqc_controllers(void)
{
    return controllers;
}

const OqcController *oqc_controller_find(const char *name)
{
    for (const OqcController *controller = controllers; controller->name != NULL; controller++)
        if (g_ascii_strcasecmp(controller->name, name) == 0)
            return controller;
    return NULL;
}

int oqc_controller_arguments(const OqcController *controller, uint8_t command)
{
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
        if (command >= commands[i].first && command <= commands[i].last)
            return commands[i].arguments[controller->chip];
    return NO;
}

gboolean oqc_controller_can_read(const OqcController *controller, OqcBus bus)
{
    return bus == OQC_BUS_8080 || bus == OQC_BUS_6800 ||
           (bus == OQC_BUS_I2C && controller->chip == OQC_CHIP_SH1106);
}
