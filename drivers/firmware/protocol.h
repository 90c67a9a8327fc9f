/* What the host and the fixture say to each other; docs/reference/protocol.md has each message.
 * The firmware includes this file, so it stays free of GLib. Integers are little-endian. */
#pragma once

#include "drivers/controller/bus.h"

#include <stdbool.h>
#include <stdint.h>

#define OQC_PROTOCOL_VERSION 1
#define OQC_FIXTURE_BAUD 500000
/* After this long without a sound frame, the firmware powers the module down. */
#define OQC_FIXTURE_WATCHDOG_MS 500

#define OQC_MAX_COLUMNS 132
#define OQC_MAX_PAGES 16
#define OQC_MAX_PICTURE (OQC_MAX_COLUMNS * OQC_MAX_PAGES)
#define OQC_MAX_COMMAND_BYTES 256
#define OQC_MAX_OFF_BYTES 8
/* The least waits of any data sheet: from VBAT or VCC to display-on, and at power-down. */
#define OQC_MIN_BEFORE_LIGHT_MS 100
#define OQC_MIN_POWER_DOWN_MS 100
#define OQC_MAX_POWER_DOWN_MS 10000
#define OQC_MAX_SENSOR_BYTES 4

typedef enum {
    OQC_OP_HELLO = 0x01,
    OQC_OP_PING = 0x02,
    OQC_OP_SET_RAILS = 0x03,
    OQC_OP_CONFIGURE = 0x04,
    OQC_OP_POWER_ON = 0x05,
    OQC_OP_RESET_LINE = 0x06,
    OQC_OP_VCC_ON = 0x07,
    OQC_OP_POWER_DOWN = 0x08,
    OQC_OP_COMMAND = 0x09,
    OQC_OP_DRAW = 0x0A,
    OQC_OP_READ_BACK = 0x0B,
    OQC_OP_ROUTE = 0x0C,
    OQC_OP_DESCRIBE = 0x0D,
    OQC_OP_SENSOR = 0x0E,
    OQC_OP_GUARD = 0x10,
    OQC_OP_REPORT = 0x11,
    OQC_OP_SELF_TEST = 0x12,
    OQC_OP_BOOT = 0x7F, /* sent unasked, as a reply, when the firmware starts */
} OqcOp;
/* Set in the operation of a reply, so that an echo is never taken for one. */
#define OQC_OP_REPLY 0x80

typedef enum {
    OQC_STATUS_OK = 0,
    OQC_STATUS_NO_SESSION = 1, /* no hello since the firmware started */
    OQC_STATUS_UNKNOWN_OP = 2,
    OQC_STATUS_MALFORMED = 3,
    OQC_STATUS_OUT_OF_ORDER = 4,
    OQC_STATUS_RAIL_FAULT = 5,
    OQC_STATUS_MICROAMPS_LIT = 6,
    OQC_STATUS_UNSUPPORTED = 7, /* beyond the board's capabilities */
    OQC_STATUS_WIRE_FAULT = 8,
    OQC_STATUS_GUARDED = 9, /* ask for the report */
} OqcStatus;

/* The adapters that a carrier tells apart. The last three are for users' own. */
typedef enum {
    OQC_ADAPTER_NONE,
    OQC_ADAPTER_TAIL_30,
    OQC_ADAPTER_ZIF_30,
    OQC_ADAPTER_TAIL_15,
    OQC_ADAPTER_PINS_7,
    OQC_ADAPTER_OWN_1,
    OQC_ADAPTER_OWN_2,
    OQC_ADAPTER_OWN_3,
} OqcAdapter;
#define OQC_ADAPTER_COUNT 8

/* What a board's guard has found. All but the first two keep the power off, or cut it. */
typedef enum {
    OQC_GUARD_NOTHING = 0,
    OQC_GUARD_STARVED = 1, /* a lit module's pin was under its range */
    OQC_GUARD_ADAPTER = 2, /* not the product's, or it has changed */
    OQC_GUARD_INPUT = 3,   /* the board's own supply */
    OQC_GUARD_CEILING = 4, /* the fixed regulator ahead of a rail's own is too high */
    OQC_GUARD_HIGH = 5,
    OQC_GUARD_SHORT = 6, /* a regulator has collapsed */
    OQC_GUARD_OPEN = 7,  /* a rail does not reach its pin */
    OQC_GUARD_LIVE = 8,  /* a pin has a voltage with its switch open */
} OqcGuardCause;

typedef struct {
    OqcGuardCause cause;
    OqcRail rail;
    uint16_t millivolts;
} OqcGuardFinding;

/* The arguments of OQC_OP_GUARD, and the data of OQC_OP_REPORT. */
#define OQC_GUARD_SIZE (1 + 4 * OQC_RAIL_COUNT)
#define OQC_REPORT_SIZE 5

/* The argument of OQC_OP_SELF_TEST. */
#define OQC_SELF_TEST_LOADS 0x01
#define OQC_SELF_TEST_TIE 0x02
#define OQC_KNOWN_LOAD_OHMS 1000

/* What a board found wrong with its wiring. The first five are signals with nothing on them. */
enum {
    OQC_WIRE_CLOCK = 0x01,
    OQC_WIRE_DATA = 0x02,
    OQC_WIRE_RESET = 0x04,
    OQC_WIRE_DC = 0x08,
    OQC_WIRE_SELECT = 0x10,
    OQC_WIRE_SIGNALS = 0x1F,
    OQC_WIRE_STAYS_ON = 0x20, /* the power switch */
    OQC_WIRE_STAYS_OFF = 0x40,
};

typedef enum {
    OQC_POWER_OFF = 0,
    OQC_POWER_LOGIC = 1, /* VDD is on, and an external VCC is still to come */
    OQC_POWER_FULL = 2,
    OQC_POWER_DISCHARGING = 3, /* in the wait before VDD goes off */
} OqcPower;

/* Flags of a reply. All but the first stay set until the next power-on. */
#define OQC_FLAG_LIT 0x01
#define OQC_FLAG_NO_ACK 0x02
#define OQC_FLAG_WATCHDOG 0x04
#define OQC_FLAG_GUARD 0x08 /* it has a finding to report */

typedef enum {
    OQC_ROUTE_NONE = 0,
    OQC_ROUTE_MILLIAMPS = 1,
    OQC_ROUTE_MICROAMPS = 2,
    OQC_ROUTE_VOLTS = 3, /* at the module's pin, so the pump's output can be read on VCC */
} OqcRoute;

/* Offsets in a message. A request has the first two, and its arguments follow. */
enum {
    OQC_AT_SEQUENCE,
    OQC_AT_OP,
    OQC_REQUEST_HEADER,
    OQC_AT_STATUS = OQC_REQUEST_HEADER,
    OQC_AT_POWER,
    OQC_AT_FLAGS,
    OQC_REPLY_HEADER,
};
#define OQC_MAX_REQUEST 2176
#define OQC_MAX_REPLY 64

/* Offsets in the arguments of OQC_OP_CONFIGURE. The power-down commands follow them, and then an
 * opcode and a count for each controller command that takes arguments. */
enum {
    OQC_CONFIG_BUS,
    OQC_CONFIG_SUPPLY,
    OQC_CONFIG_I2C_ADDRESS,
    OQC_CONFIG_FIRST_COLUMN,
    OQC_CONFIG_COLUMNS,
    OQC_CONFIG_ROWS,
    OQC_CONFIG_POWER_DOWN_MS, /* two bytes */
    OQC_CONFIG_OFF_LENGTH = OQC_CONFIG_POWER_DOWN_MS + 2,
    OQC_CONFIG_HEADER,
};

static inline uint16_t oqc_get_u16(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] | (uint16_t)bytes[1] << 8);
}

static inline void oqc_put_u16(uint8_t *bytes, uint16_t value)
{
    bytes[0] = (uint8_t)value;
    bytes[1] = (uint8_t)(value >> 8);
}
