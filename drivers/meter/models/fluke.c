/* Fluke's meters, which Tektronix sells too. */
#include "drivers/meter/models/families.h"

/* CONF turns on an averaging filter, which firmware before 2.0 lacks. That firmware has no 400 mA
 * range either, and would take the next, which is on another jack. After LOCAL it refuses READ?. */
static const OqcMeterDialect fluke_884x = {
    SCPI_WORDS,
    .terminator = "\r\n",
    .longest_line = 120,
    .enter = {"SYST:REM"},
    .start = {"~CALC:STAT OFF", "~FUNC2 \"NONE\""},
    .local = "SYST:LOC",
    .speeds = {"10", "1"},
    .set_function = {"CONF:{F}", "SENS:{F}:RANG:AUTO OFF", "~SENS:{F}:FILT:DIG OFF"},
    .set_range = {"SENS:{F}:RANG {R}"},
    .set_speed = {"SENS:{F}:NPLC {S}"},
    .read = "READ?",
    .ask_error = "SYST:ERR?",
    .ask_terminals = "~ROUT:TERM?",
    .ask_range = "~{F}:RANG?",
};

const OqcMeterFamily oqc_meter_fluke_884x = {
    .dialect = &fluke_884x,
    .line = OQC_LINE_8N1(9600),
    .ranges[OQC_METER_CURRENT] = {AMPS(100e-6, 1e-10, 0.05, 25e-9, 100),
                                  AMPS(1e-3, 1e-9, 0.05, 50e-9, 100),
                                  AMPS(10e-3, 1e-8, 0.05, 2e-6, 1),
                                  AMPS(100e-3, 1e-7, 0.05, 5e-6, 1),
                                  AMPS(400e-3, 1e-6, 0.05, 20e-6, 1), UNRATED(1, 1e-6, 0.01),
                                  UNRATED(3, 1e-5, 0.01), UNRATED(10, 1e-5, 0.01)},
    .ranges[OQC_METER_VOLTAGE] = {DECADE_VOLTS(1e-6)},
    .overrange = 1.2,
    .quick_step_factor = 3,
    .accuracy_confirmed = TRUE,
    .conversion = {400 * MS, 40 * MS},
    .settling = 20 * MS,
    .checklist = N_("Select the RS-232 port and Computer mode in its set-up, with flow control "
                    "off, and try a null-modem cable."),
};

/* `gap` matters only when prompts are off. MOD? shows what these commands may have missed, but
 * not the second display, which slows the first and so is ended with every range. */
#define FLUKE_PROMPTS                                                                              \
    .terminator = "\r\n", .clear = DEVICE_CLEAR, .gap = 100 * MS, .prompts = TRUE,                 \
    .longest_line = 45, .start = {"FORMAT 1", "TRIGGER 1", "~HOLDCLR", "~RELCLR", "~MMCLR"},       \
    .local = "LOCS", .functions = {"ADC", "VDC"},                                                  \
    .ranges = {{"1", "2", "3", "4", "5", "6"}, {"1", "2", "3", "4", "5"}},                         \
    .set_function = {"{F}"}, .set_range = {"~CLR2", "RANGE {R}"}, .set_speed = {"RATE {S}"},       \
    .read = "MEAS1?", .trigger = OQC_METER_NEXT, .ask_function = "FUNC1?", .ask_range = "RANGE1?", \
    .ask_autorange = "AUTO?", .modes = {{"MOD?"}}, .range_by_number = TRUE

static const OqcMeterDialect fluke_8808a = {
    FLUKE_PROMPTS,
    .enter = {"PRINT 0", "REMS"},
    .speeds = {"S", "M"},
};

const OqcMeterFamily oqc_meter_fluke_8808a = {
    .dialect = &fluke_8808a,
    .line = OQC_LINE_8N1(9600),
    .ranges[OQC_METER_CURRENT] = {AMPS(200e-6, 1e-9, 0.03, 10e-9, 5),
                                  AMPS(2e-3, 1e-8, 0.03, 0.2e-6, 5),
                                  AMPS(20e-3, 1e-7, 0.04, 8e-6, 1),
                                  AMPS(200e-3, 1e-6, 0.03, 16e-6, 1), UNRATED(2, 1e-5, 0.01),
                                  UNRATED(10, 1e-4, 0.01)},
    .ranges[OQC_METER_VOLTAGE] = {VOLTS_BY_TWO},
    .overrange = 1,
    .quick_step_factor = 10,
    .accuracy_confirmed = TRUE,
    .conversion = {400 * MS, 50 * MS},
    .settling = 400 * MS,
    .checklist = N_("Use a null-modem cable. Its pin 1 supplies 5 V and pins 6 and 9 are triggers, "
                    "so connect only pins 2, 3 and 5."),
};

static const OqcMeterDialect fluke_45 = {
    FLUKE_PROMPTS,
    .enter = {"REMS"},
    /* At its other rates the same numbers mean other ranges. */
    .speeds = {"S", "S"},
};

const OqcMeterFamily oqc_meter_fluke_45 = {
    .dialect = &fluke_45,
    .line = OQC_LINE_8N1(9600),
    .ranges[OQC_METER_CURRENT] = {AMPS(10e-3, 1e-7, 0.05, 2e-6, 10),
                                  AMPS(100e-3, 1e-6, 0.05, 20e-6, 10), UNRATED(10, 1e-4, 0.01)},
    .ranges[OQC_METER_VOLTAGE] = {VOLTS(0.1, 1e-6), DECADE_VOLTS(1e-5)},
    .overrange = 1,
    .quick_step_factor = 1,
    .conversion = {400 * MS, 400 * MS},
    .settling = 400 * MS,
    .checklist = N_("Set its print rate to 0, and try both a null-modem and a straight cable."),
};
