/* The starter bench around a Mega under libsimavr, wire by wire as docs/guides/real-module.md gives
 * it. It shares no pin number with the firmware. */
#pragma once

#include "drivers/sim/fixture/ina.h"
#include "tests/drivers/firmware/mega.h"

typedef enum {
    WIRE_NONE,
    WIRE_STRAP,
    WIRE_SWITCH_VIN,
    WIRE_SENSE_VIN,
    WIRE_SWITCH_GND,
    WIRE_SWITCH_ON,
    WIRE_SENSE_VOUT,
    WIRE_SHIFTER_VA,
    WIRE_SHIFTER_OE,
    WIRE_SHIFTER_VB,
    WIRE_SHIFTER_GND,
    WIRE_B1, /* clock, data, reset, D/C and select, from the Mega to the shifter */
    WIRE_B2,
    WIRE_B3,
    WIRE_B4,
    WIRE_B5,
    WIRE_A1, /* and on to the module */
    WIRE_A2,
    WIRE_A3,
    WIRE_A4,
    WIRE_A5,
    WIRE_SHUNT_IN,
    WIRE_MODULE_VCC,
    WIRE_MODULE_GND,
    WIRE_SENSOR_VIN,
    WIRE_SENSOR_GND,
    WIRE_SENSOR_SDA,
    WIRE_SENSOR_SCL,
    WIRE_BLEED,
    WIRE_COUNT,
} OqcTestWire;

typedef struct {
    gboolean scl, sda; /* as the Mega leaves them */
    gboolean listening, reading, pulls;
    guint n_bits, n_bytes;
    uint8_t byte;
} OqcTestI2cSlave;

typedef struct {
    OqcTestWire open;
    gboolean slide_on;    /* the power switch's own slide */
    gboolean fed_from_5v; /* the switch, in place of 3.3 V */
    OqcBus bus;           /* as the module's resistors set it */
    OqcSimIna sensor;

    OqcSimPanel *panel;
    OqcTestProbe probe;
    gboolean powered;
    gboolean was_ever_powered;
    gboolean driven_while_off; /* a signal pin was an output while the switch was open */
    uint8_t charge[2];         /* that floating pins of ports H and B keep */
    OqcTestI2cSlave slave;     /* the sensor's pins */
} OqcTestBreadboard;

/* Sound, with an INA228 of 15 mΩ. Borrows the rest. */
void oqc_test_breadboard_init(OqcTestBreadboard *board, OqcTestMega *mega, OqcSimPanel *panel,
                              OqcBus bus);
