/* The shipped families, a maker to a file, and the shorthand that their tables share. Accuracy is
 * for one year at the precise speed, and times are for 50 Hz. Sources: docs/reference/meters.md. */
#pragma once

#include "drivers/meter/models/dialect.h"

#include <glib/gi18n-lib.h>
#include <math.h>

extern const OqcMeterFamily oqc_meter_34401a, oqc_meter_34450a, oqc_meter_34461a, oqc_meter_34465a;
extern const OqcMeterFamily oqc_meter_keithley_2000, oqc_meter_dmm6500;
extern const OqcMeterFamily oqc_meter_fluke_884x, oqc_meter_fluke_8808a, oqc_meter_fluke_45;
extern const OqcMeterFamily oqc_meter_dm3058, oqc_meter_dm3068, oqc_meter_dm858;
extern const OqcMeterFamily oqc_meter_sdm3045x, oqc_meter_sdm3055, oqc_meter_sdm3065x;
extern const OqcMeterFamily oqc_meter_gdm_834x, oqc_meter_owon_xdm, oqc_meter_any_scpi;
extern const char oqc_meter_no_serial_port[];

#define MS G_TIME_SPAN_MILLISECOND
#define DEVICE_CLEAR "\x03"
#define SCPI_WORDS .functions = {"CURR:DC", "VOLT:DC"}

/* The 34401A's commands as today's meters have them, whoever makes them. */
#define MODERN_SCPI                                                                                \
    SCPI_WORDS, .terminator = "\n", .read = "READ?", .ask_error = "SYST:ERR?",                     \
                .ask_function = "~FUNC?", .ask_range = "~{F}:RANG?"
#define NO_SERIAL_PORT .line = OQC_LINE_8N1(9600), .checklist = oqc_meter_no_serial_port

/* A current range whose accuracy is a percentage of the reading plus so many amps. */
#define AMPS(range, last_digit, percent, amps, ohms)                                               \
    {                                                                                              \
        .nominal = (range), .step = (last_digit), .gain_error = (percent) / 100,                   \
        .offset_error = (amps), .shunt = (ohms)                                                    \
    }
/* One that can be read but judges nothing. No module draws this much. */
#define UNRATED(range, last_digit, ohms) AMPS(range, last_digit, NAN, NAN, ohms)
/* Voltage limits are wide, so one bound that is looser than any maker's serves all. */
#define VOLTS(range, last_digit)                                                                   \
    {                                                                                              \
        .nominal = (range), .step = (last_digit), .gain_error = 0.001,                             \
        .offset_error = 0.0005 * (range)                                                           \
    }
#define DECADE_VOLTS(digit) VOLTS(1, digit), VOLTS(10, 10 * (digit)), VOLTS(100, 100 * (digit))
#define VOLTS_BY_TWO VOLTS(0.2, 1e-6), VOLTS(2, 1e-5), VOLTS(20, 1e-4), VOLTS(200, 1e-3)
#define VOLTS_BY_FIVE VOLTS(5, 1e-4), VOLTS(50, 1e-3)
