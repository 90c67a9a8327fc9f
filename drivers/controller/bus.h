/* The ways to connect a module. The numbers are part of the fixture protocol, and the firmware
 * includes this file, so it stays free of GLib. */
#pragma once

typedef enum {
    OQC_BUS_I2C = 0,
    OQC_BUS_SPI4 = 1,
    OQC_BUS_SPI3 = 2,
    OQC_BUS_8080 = 3,
    OQC_BUS_6800 = 4,
} OqcBus;
#define OQC_BUS_COUNT 5

typedef enum {
    OQC_SUPPLY_PUMP = 0,     /* VDD and VBAT; the chip makes VCC */
    OQC_SUPPLY_EXTERNAL = 1, /* VDD and VCC; VBAT is tied to VDD */
    OQC_SUPPLY_SINGLE = 2,   /* a board with one supply pin, fed from the VBAT rail */
} OqcSupply;
#define OQC_SUPPLY_COUNT 3

typedef enum {
    OQC_RAIL_VDD = 0,
    OQC_RAIL_VBAT = 1,
    OQC_RAIL_VCC = 2,
} OqcRail;
#define OQC_RAIL_COUNT 3
