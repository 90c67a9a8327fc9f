/* The starter bench of docs/guides/real-module.md: one power switch, a TXS0108E whose low side is
 * fed through that switch, and a sensor on the Mega's own I2C pins. */
#include "drivers/firmware/avr/boards.h"
#include "drivers/firmware/avr/i2c.h"

#include <avr/io.h>
#include <util/delay.h>

/* Port H: pins 6 to 9. Port B: pins 11 and 12. Port D: pins 21 and 20. */
enum {
    H_CLOCK = 1 << 3,
    H_DATA = 1 << 4,
    H_RES_N = 1 << 5,
    H_DC = 1 << 6,
    B_CS_N = 1 << 5,
    B_SWITCH = 1 << 6,
    D_SCL = 1 << 0,
    D_SDA = 1 << 1,
};
#define MODULE_I2C ((I2cPins){&PINH, &DDRH, H_CLOCK, H_DATA})
#define SENSOR_I2C ((I2cPins){&PIND, &DDRD, D_SCL, D_SDA})

/* The ADC's channels: A6 is ahead of the switch and A7 behind it. */
enum {
    BEFORE_SWITCH = 6,
    AFTER_SWITCH = 7,
    GROUND = 0x1F,
};
#define NOMINAL_REFERENCE_MV 5000UL
#define SWITCH_TRIES 20
#define SWITCH_STEP_MS 3
#define LINE_SETTLE_US 50

static OqcBus current_bus;
static uint8_t current_address;

static void set_up_pins(void)
{
    DDRB = B_SWITCH;
}

/* Ground is sampled first, so that a pin with no wire does not show the last channel's charge. */
static uint16_t read_millivolts(uint8_t channel)
{
    oqc_avr_sample(_BV(REFS0) | GROUND);
    return (uint16_t)(oqc_avr_sample(_BV(REFS0) | channel) * NOMINAL_REFERENCE_MV / 1023);
}

static uint16_t measure_regulator(OqcRail rail)
{
    return rail == OQC_RAIL_VCC ? 0 : read_millivolts(BEFORE_SWITCH);
}

static void set_switch(OqcSwitch which, bool closed)
{
    PORTB = closed ? PORTB | B_SWITCH : PORTB & (uint8_t)~B_SWITCH;
}

static bool switch_follows(bool closed)
{
    for (uint8_t tries = 0; tries < SWITCH_TRIES; tries++) {
        const uint16_t before = read_millivolts(BEFORE_SWITCH);
        const uint16_t after = read_millivolts(AFTER_SWITCH);

        if (closed ? after > before - before / 10 : after < before / 4)
            return true;
        _delay_ms(SWITCH_STEP_MS);
    }
    return false;
}

/* The shifter pulls each of its lines up. A pin that stays low once let go, and that its own
 * pull-up can lift, has nothing on it. One that stays low even then may be the module's fault.
 * `levels` is a PIN register, which the port's DDR and PORT follow. */
static bool is_open(volatile uint8_t *levels, uint8_t pin)
{
    levels[1] |= pin;
    _delay_us(LINE_SETTLE_US);
    levels[1] &= (uint8_t)~pin;
    _delay_us(LINE_SETTLE_US);
    if (*levels & pin)
        return false;
    levels[2] |= pin;
    _delay_us(LINE_SETTLE_US);
    const bool lifted = *levels & pin;
    levels[2] &= (uint8_t)~pin;
    return lifted;
}

static uint8_t check_wires(bool powered)
{
    uint8_t faults = 0;

    if (!switch_follows(powered))
        return powered ? OQC_WIRE_STAYS_OFF : OQC_WIRE_STAYS_ON;
    if (!powered)
        return 0;
    faults |= is_open(&PINH, H_CLOCK) ? OQC_WIRE_CLOCK : 0;
    faults |= is_open(&PINH, H_DATA) ? OQC_WIRE_DATA : 0;
    faults |= is_open(&PINH, H_RES_N) ? OQC_WIRE_RESET : 0;
    faults |= is_open(&PINH, H_DC) ? OQC_WIRE_DC : 0;
    faults |= is_open(&PINB, B_CS_N) ? OQC_WIRE_SELECT : 0;
    return faults;
}

/* On I2C a seven-pin module wants CS low, and takes its address from D/C. */
static void drive_signals(OqcBus bus, uint8_t i2c_address)
{
    const bool i2c = bus == OQC_BUS_I2C;

    current_bus = bus;
    current_address = i2c_address;
    if (!i2c)
        PORTB |= B_CS_N;
    DDRB |= B_CS_N;
    PORTH = H_RES_N | (i2c && i2c_address & 1 ? H_DC : 0);
    DDRH = H_RES_N | H_DC | (i2c ? 0 : H_CLOCK | H_DATA);
}

static void release_signals(void)
{
    DDRH = 0;
    PORTH = 0;
    DDRB &= (uint8_t)~B_CS_N;
    PORTB &= (uint8_t)~B_CS_N;
}

static void set_reset(bool asserted)
{
    PORTH = asserted ? PORTH & (uint8_t)~H_RES_N : PORTH | H_RES_N;
}

/* Under 1 MHz, for the sake of jumper wires. */
static void spi_write(bool is_data, const uint8_t *bytes, uint16_t length)
{
    const uint8_t idle = H_RES_N | (is_data ? H_DC : 0);

    PORTH = idle;
    PORTB &= (uint8_t)~B_CS_N;
    WAIT(8);
    while (length-- > 0) {
        uint8_t byte = *bytes++;

        for (uint8_t left = 8; left > 0; left--, byte = (uint8_t)(byte << 1)) {
            const uint8_t pins = byte & 0x80 ? idle | H_DATA : idle;

            PORTH = pins;
            WAIT(6);
            PORTH = pins | H_CLOCK;
            WAIT(3);
        }
    }
    WAIT(4);
    PORTH = idle;
    WAIT(8);
    PORTB |= B_CS_N;
}

static bool write(bool is_data, const uint8_t *bytes, uint16_t length)
{
    if (current_bus == OQC_BUS_I2C)
        return i2c_write(MODULE_I2C, current_address, is_data, bytes, length);
    spi_write(is_data, bytes, length);
    return true;
}

static uint8_t sensor_receive(bool more)
{
    uint8_t byte = 0;

    for (uint8_t left = 8; left > 0; left--)
        byte = (uint8_t)(byte << 1 | i2c_clock(SENSOR_I2C, true));
    WAIT(8);
    i2c_clock(SENSOR_I2C, !more);
    return byte;
}

static bool sensor_send(uint8_t byte)
{
    return i2c_byte(SENSOR_I2C, byte);
}

static bool ask_sensor(uint8_t address, const uint8_t *request, uint8_t length, uint8_t *answer,
                       uint8_t count)
{
    bool acknowledged = i2c_start(SENSOR_I2C) && sensor_send((uint8_t)(address << 1));

    while (acknowledged && length-- > 0)
        acknowledged = sensor_send(*request++);
    i2c_stop(SENSOR_I2C);
    if (!acknowledged || count == 0)
        return acknowledged;

    acknowledged = i2c_start(SENSOR_I2C) && sensor_send((uint8_t)(address << 1 | 1));
    while (acknowledged && count-- > 0)
        *answer++ = sensor_receive(count > 0);
    i2c_stop(SENSOR_I2C);
    return acknowledged;
}

OqcBoard oqc_avr_starter = {
    .id = OQC_BOARD_STARTER,
    .set_up_pins = set_up_pins,
    .measure_regulator = measure_regulator,
    .set_switch = set_switch,
    .drive_signals = drive_signals,
    .release_signals = release_signals,
    .set_reset = set_reset,
    .write = write,
    .check_wires = check_wires,
    .ask_sensor = ask_sensor,
};
