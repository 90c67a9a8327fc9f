/* The regulators, rail switches and meter relays of the ATmega2560 board. */
#include "drivers/firmware/avr/pins.h"
#include "drivers/firmware/board.h"

#include <avr/io.h>

/* With its own reference doubled, an MCP4822 gives 1 mV a count. */
#define DAC_CHANNEL_B 0x8000
#define DAC_ACTIVE 0x1000
/* With 4.096 V on AREF a count is 4 mV, so the sum of four samples is in millivolts. */
#define ADC_SAMPLES 4

static void set_port_l(uint8_t pin, bool high)
{
    PORTL = high ? PORTL | pin : PORTL & (uint8_t)~pin;
    DDRL |= pin;
}

void oqc_board_set_regulator(OqcBoard *board, OqcRail rail, uint16_t millivolts)
{
    const uint8_t select = rail == OQC_RAIL_VCC ? PIN_DAC2_SELECT_N : PIN_DAC1_SELECT_N;
    const uint16_t word =
        (rail == OQC_RAIL_VBAT ? DAC_CHANNEL_B : 0) | DAC_ACTIVE | millivolts / RAIL_GAIN(rail);

    PORTB &= (uint8_t)~select;
    for (uint16_t bit = 0x8000; bit != 0; bit >>= 1) {
        if (word & bit)
            PORTB |= PIN_DAC_DATA;
        else
            PORTB &= (uint8_t)~PIN_DAC_DATA;
        PORTB |= PIN_DAC_CLOCK;
        PORTB &= (uint8_t)~PIN_DAC_CLOCK;
    }
    PORTB |= select;
}

uint16_t oqc_board_measure_regulator(OqcBoard *board, OqcRail rail)
{
    uint16_t sum = 0;

    ADMUX = (uint8_t)rail;
    for (uint8_t i = 0; i < ADC_SAMPLES; i++) {
        ADCSRA |= _BV(ADSC);
        loop_until_bit_is_clear(ADCSRA, ADSC);
        sum += ADC;
    }
    return sum * RAIL_GAIN(rail);
}

void oqc_board_set_switch(OqcBoard *board, OqcSwitch which, bool closed)
{
    set_port_l((uint8_t)PIN_SWITCH(which), closed);
}

bool oqc_board_is_held(OqcBoard *board, OqcSwitch which)
{
    return PINL & PIN_SWITCH(which);
}

void oqc_board_set_bypass(OqcBoard *board, OqcRail rail, bool closed)
{
    set_port_l((uint8_t)PIN_BYPASS(rail), !closed);
}

void oqc_board_set_tap(OqcBoard *board, uint8_t tap)
{
    PORTK = tap;
}
