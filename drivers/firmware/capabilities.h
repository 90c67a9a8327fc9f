/* What a board can do. The firmware keeps a row for each board, obeys it, and sends it to the host,
 * which plans each unit from it. Host and firmware share this code. */
#pragma once

#include "drivers/firmware/protocol.h"

/* The numbers are part of the protocol. */
typedef enum {
    OQC_BOARD_BLANK = 0, /* a bare Mega, or straps that name no board */
    OQC_BOARD_FIRST_CARRIER = 1,
    OQC_BOARD_STARTER = 2,
    OQC_BOARD_CARRIER = 3,
} OqcBoardId;

/* An open switch leaves its rail floating. The first three are numbered as the rails are. */
typedef enum {
    OQC_SWITCH_VDD = OQC_RAIL_VDD,
    OQC_SWITCH_VBAT = OQC_RAIL_VBAT,
    OQC_SWITCH_VCC = OQC_RAIL_VCC,
    OQC_SWITCH_TIE, /* VBAT to VDD */
} OqcSwitch;
#define OQC_SWITCH_COUNT 4

#define OQC_BIT(number) (1U << (number))

enum {
    OQC_FEATURE_SENSOR_BUS = 0x01,   /* an I2C bus of its own, for a current sensor */
    OQC_FEATURE_CHECKS_WIRES = 0x02, /* it tests its wiring at each power-on */
    OQC_FEATURE_GUARD = 0x04,        /* it knows its adapter, and watches its rails */
    OQC_FEATURE_KNOWN_LOADS = 0x08,  /* it can test itself and the meter */
};

typedef struct {
    uint16_t min; /* millivolts. A fixed supply has the two equal, and a missing one has 0 */
    uint16_t max;
    uint16_t milliamps;
} OqcRailSpan;

/* The sets have a bit for each member. */
typedef struct {
    uint8_t id;           /* an OqcBoardId, or one that a later firmware knows */
    uint8_t buses;        /* set of OqcBus */
    uint8_t supplies;     /* set of OqcSupply */
    uint8_t switches;     /* set of OqcSwitch */
    uint8_t current_taps; /* set of OqcRail, into which a relay can put the meter */
    uint8_t voltage_taps;
    uint8_t series_rails; /* those in which a meter or a sensor is wired for good */
    uint8_t features;
    uint8_t max_rows;
    uint8_t tolerance_percent; /* of its own reading of a rail */
    OqcRailSpan rails[OQC_RAIL_COUNT];
} OqcCapabilities;

/* On the wire: the fields in that order. */
#define OQC_CAPABILITIES_SIZE (10 + 6 * OQC_RAIL_COUNT)

typedef struct {
    const char *name; /* ends the firmware's identity; may be empty */
    OqcCapabilities can;
    /* For its guard, in millivolts: its own supply, and the most that each rail can be given. */
    OqcRailSpan input;
    uint16_t ceilings[OQC_RAIL_COUNT];
} OqcBoardRow;

/* An id that has no row gets the blank board's, which can do nothing. */
const OqcBoardRow *oqc_board_row(uint8_t id);

void oqc_capabilities_pack(const OqcCapabilities *can, uint8_t bytes[OQC_CAPABILITIES_SIZE]);
void oqc_capabilities_unpack(OqcCapabilities *can, const uint8_t bytes[OQC_CAPABILITIES_SIZE]);
bool oqc_capabilities_rail_holds(const OqcCapabilities *can, uint16_t set_point, uint16_t measured);
