/* The five buses, driven pin by pin. There is one timing for each, which suits the slowest chip,
 * the SH1106 at its lowest VDD: 2 MHz on SPI, a 600 ns parallel cycle, and 400 kHz on I2C.
 * An interrupt can only make a phase longer, and no chip sets a longest time. */
#include "drivers/firmware/avr/pins.h"
#include "drivers/firmware/board.h"

#include <avr/io.h>

/* In cycles of 62.5 ns, on top of the instructions that move the pins. */
#define WAIT(cycles) __builtin_avr_delay_cycles(cycles)
#define SELECT_CYCLES 8
#define SPI_PHASE_CYCLES 2
#define STROBE_CYCLES 5
#define ACCESS_CYCLES 8
#define I2C_LOW_CYCLES 15
#define I2C_HIGH_CYCLES 13
#define I2C_CONDITION_CYCLES 22

#define INLINE static inline __attribute__((always_inline))

static OqcBus current_bus;
static uint8_t current_address;

INLINE void control_high(uint8_t pins)
{
    PORTC |= pins;
}

INLINE void control_low(uint8_t pins)
{
    PORTC &= (uint8_t)~pins;
}

/* Straps and idle levels. Pins that a bus does not use are low, as the data sheets ask. */
static uint8_t idle_control(OqcBus bus, uint8_t i2c_address)
{
    switch (bus) {
    case OQC_BUS_I2C:
        return PIN_BS1 | (i2c_address & 1 ? PIN_DC : 0);
    case OQC_BUS_SPI3:
        return PIN_BS0 | PIN_CS_N;
    case OQC_BUS_8080:
        return PIN_BS2 | PIN_BS1 | PIN_CS_N | PIN_WR_N | PIN_RD_N;
    case OQC_BUS_6800:
        return PIN_BS2 | PIN_CS_N;
    default:
        return PIN_CS_N;
    }
}

void oqc_board_drive_signals(OqcBoard *board, OqcBus bus, uint8_t i2c_address)
{
    current_bus = bus;
    current_address = i2c_address;
    PORTA = 0;
    PORTC = idle_control(bus, i2c_address) | PIN_RES_N;
    if (bus == OQC_BUS_I2C)
        PORTG |= PIN_I2C_ENABLE;
    else
        PORTG &= (uint8_t)~PIN_DATA_ENABLE_N;
    PORTG &= (uint8_t)~PIN_CONTROL_ENABLE_N;
}

void oqc_board_release_signals(OqcBoard *board)
{
    PORTG = PIN_DATA_ENABLE_N | PIN_DATA_TO_MODULE | PIN_CONTROL_ENABLE_N;
}

void oqc_board_set_reset(OqcBoard *board, bool asserted)
{
    if (asserted)
        control_low(PIN_RES_N);
    else
        control_high(PIN_RES_N);
}

/* An I2C line is pulled low by making its pin an output, and released to go high. */
INLINE void i2c_pull(uint8_t pin)
{
    DDRD |= pin;
}

INLINE void i2c_release(uint8_t pin)
{
    DDRD &= (uint8_t)~pin;
}

/* Starts and ends with the clock low. Returns what SDA was while it was high. */
INLINE bool i2c_clock(bool bit)
{
    if (bit)
        i2c_release(PIN_SDA);
    else
        i2c_pull(PIN_SDA);
    WAIT(I2C_LOW_CYCLES);
    i2c_release(PIN_SCL);
    WAIT(I2C_HIGH_CYCLES);
    const bool level = PIND & PIN_SDA;
    i2c_pull(PIN_SCL);
    return level;
}

/* A line that is shorted to ground would pass for an acknowledge, so it must also have been seen
 * high: see i2c_write(). */
INLINE bool i2c_byte(uint8_t byte)
{
    for (uint8_t left = 8; left > 0; left--, byte = (uint8_t)(byte << 1))
        i2c_clock(byte & 0x80);
    WAIT(4); /* stands in for the loop's own cycles */
    return !i2c_clock(true);
}

static bool i2c_write(bool is_data, const uint8_t *bytes, uint16_t length)
{
    bool acknowledged = (PIND & (PIN_SCL | PIN_SDA)) == (PIN_SCL | PIN_SDA);

    i2c_pull(PIN_SDA);
    WAIT(I2C_CONDITION_CYCLES);
    i2c_pull(PIN_SCL);
    WAIT(4);
    acknowledged = acknowledged && i2c_byte((uint8_t)(current_address << 1)) &&
                   i2c_byte(is_data ? OQC_I2C_DATA : OQC_I2C_COMMANDS);
    while (acknowledged && length-- > 0)
        acknowledged = i2c_byte(*bytes++);

    i2c_pull(PIN_SDA);
    WAIT(I2C_CONDITION_CYCLES);
    i2c_release(PIN_SCL);
    WAIT(I2C_CONDITION_CYCLES);
    i2c_release(PIN_SDA);
    WAIT(I2C_CONDITION_CYCLES);
    return acknowledged;
}

INLINE void spi_clock(bool bit)
{
    PORTA = bit ? PIN_SPI_DATA : 0;
    WAIT(SPI_PHASE_CYCLES + 1);
    PORTA |= PIN_SPI_CLOCK;
    WAIT(SPI_PHASE_CYCLES);
}

static void spi_write(bool is_data, const uint8_t *bytes, uint16_t length)
{
    const bool nine_bits = current_bus == OQC_BUS_SPI3;

    while (length-- > 0) {
        uint8_t byte = *bytes++;

        if (nine_bits)
            spi_clock(is_data);
        for (uint8_t left = 8; left > 0; left--, byte = (uint8_t)(byte << 1))
            spi_clock(byte & 0x80);
    }
    PORTA = 0;
}

/* Writing a one to a PIN register flips that output, which serves the 8080's low strobes and the
 * 6800's high one alike. */
static void parallel_write(const uint8_t *bytes, uint16_t length)
{
    const uint8_t strobe = current_bus == OQC_BUS_8080 ? PIN_WR_N : PIN_RD_N;

    while (length-- > 0) {
        PORTA = *bytes++;
        PINC = strobe;
        WAIT(STROBE_CYCLES);
        PINC = strobe;
    }
}

static void select_chip(bool is_data)
{
    if (is_data && current_bus != OQC_BUS_SPI3)
        control_high(PIN_DC);
    else
        control_low(PIN_DC);
    control_low(PIN_CS_N);
    WAIT(SELECT_CYCLES);
}

static void deselect_chip(void)
{
    WAIT(SELECT_CYCLES);
    control_high(PIN_CS_N);
}

bool oqc_board_write(OqcBoard *board, bool is_data, const uint8_t *bytes, uint16_t length)
{
    if (current_bus == OQC_BUS_I2C)
        return i2c_write(is_data, bytes, length);
    select_chip(is_data);
    if (current_bus == OQC_BUS_SPI4 || current_bus == OQC_BUS_SPI3)
        spi_write(is_data, bytes, length);
    else
        parallel_write(bytes, length);
    deselect_chip();
    return true;
}

uint8_t oqc_board_read(OqcBoard *board)
{
    DDRA = 0;
    PORTA = 0;
    PORTG &= (uint8_t)~PIN_DATA_TO_MODULE;
    control_high(PIN_WR_N);
    select_chip(true);
    PINC = PIN_RD_N;
    WAIT(ACCESS_CYCLES);
    const uint8_t byte = PINA;
    PINC = PIN_RD_N;
    deselect_chip();
    if (current_bus == OQC_BUS_6800)
        control_low(PIN_WR_N);
    PORTG |= PIN_DATA_TO_MODULE;
    DDRA = 0xFF;
    return byte;
}
