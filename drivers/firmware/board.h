/* All that the firmware's core needs from a board. The ATmega2560 implements it in avr/, and the
 * virtual bench in drivers/sim/fixture/. docs/reference/carrier.md shows the circuit. */
#pragma once

#include "drivers/firmware/capabilities.h"

#include <stdbool.h>
#include <stdint.h>

/* Times that the board's parts need, which the core allows them. */
#define OQC_BOARD_RELAY_MS 4
#define OQC_BOARD_SWITCH_MS 5
/* A reset of the microcontroller pulls the module's reset line low, which turns its display off.
 * Capacitors then hold VBAT and VDD on for at least these times, so that they still go in order. */
#define OQC_BOARD_VBAT_HOLD_MS 150
#define OQC_BOARD_VDD_HOLD_MS 700
/* By now they have run out, even if the firmware never starts again. */
#define OQC_BOARD_LONGEST_HOLD_MS 2500

/* The control byte that opens an I2C transfer. */
#define OQC_I2C_COMMANDS 0x00
#define OQC_I2C_DATA 0x40

typedef struct OqcBoard OqcBoard;

/* The meter is on one tap at a time. Add a rail to the last two. */
enum {
    OQC_TAP_NONE = 0,
    OQC_TAP_CURRENT = 1,
    OQC_TAP_VOLTAGE = OQC_TAP_CURRENT + OQC_RAIL_COUNT,
};

/* Where a board with a guard reads a voltage. Add a rail to the first three. */
enum {
    OQC_SENSE_REGULATOR = 0,
    OQC_SENSE_PIN = OQC_RAIL_COUNT,
    OQC_SENSE_CEILING = 2 * OQC_RAIL_COUNT,
    OQC_SENSE_INPUT = 3 * OQC_RAIL_COUNT,
};

/* What the firmware runs on, such as "atmega2560". */
const char *oqc_board_name(OqcBoard *board);
/* Selects the row of capabilities, beyond which the core asks for nothing. */
OqcBoardId oqc_board_id(OqcBoard *board);
uint32_t oqc_board_millis(OqcBoard *board);
void oqc_board_delay(OqcBoard *board, uint8_t milliseconds);
void oqc_board_send(OqcBoard *board, const uint8_t *bytes, uint16_t length);

/* Both act ahead of the rail's switch. Zero turns a regulator down. */
void oqc_board_set_regulator(OqcBoard *board, OqcRail rail, uint16_t millivolts);
uint16_t oqc_board_measure_regulator(OqcBoard *board, OqcRail rail);
void oqc_board_set_switch(OqcBoard *board, OqcSwitch which, bool closed);
/* Whether a capacitor still holds the switch closed after a reset. Opening it empties that. */
bool oqc_board_is_held(OqcBoard *board, OqcSwitch which);

/* The OQC_WIRE_ faults that show with the switches all open, or else just after they have closed.
 * Signals are not yet driven. A board that cannot tell gives 0. */
uint8_t oqc_board_check_wires(OqcBoard *board, bool powered);

/* One quick reading in millivolts, and the OqcAdapter that is plugged in. */
uint16_t oqc_board_sense(OqcBoard *board, unsigned point);
uint8_t oqc_board_adapter(OqcBoard *board);
/* A known load on each pin. They come on by themselves while every switch is open. */
void oqc_board_set_loads(OqcBoard *board, bool on);
/* VCC's load alone. */
void oqc_board_set_drain(OqcBoard *board, bool on);

/* A bypass carries the rail's current past the meter. It is closed at rest. */
void oqc_board_set_bypass(OqcBoard *board, OqcRail rail, bool closed);
void oqc_board_set_tap(OqcBoard *board, uint8_t tap);

/* Sets the straps and drives the bus idle, with the reset line high. */
void oqc_board_drive_signals(OqcBoard *board, OqcBus bus, uint8_t i2c_address);
/* Resistors then pull every signal low, the reset line too. */
void oqc_board_release_signals(OqcBoard *board);
void oqc_board_set_reset(OqcBoard *board, bool asserted);
/* One transfer of commands or of display data. False if I2C was not acknowledged. */
bool oqc_board_write(OqcBoard *board, bool is_data, const uint8_t *bytes, uint16_t length);
/* One read cycle of display data, on a parallel bus. */
uint8_t oqc_board_read(OqcBoard *board);

/* Writes `request` on the sensor bus, then reads `count` bytes. False if not acknowledged. */
bool oqc_board_ask_sensor(OqcBoard *board, uint8_t address, const uint8_t *request, uint8_t length,
                          uint8_t *answer, uint8_t count);
