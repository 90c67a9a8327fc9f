#include "drivers/meter/models/families.h"

/* CONF ends REL and the filter, and puts back the trigger. While it runs freely, as it does after
 * LOCAL, READ? returns a conversion that it did not start, and logs an error. */
static const OqcMeterDialect keithley_2000 = {
    SCPI_WORDS,
    .terminator = "\r",
    .clear = DEVICE_CLEAR,
    .longest_line = 120,
    .enter = {":SYST:REM"},
    .start = {":INIT:CONT OFF", ":FORM:ELEM READ", "~:SENS:HOLD:STAT OFF"},
    .local = ":SYST:LOC",
    .speeds = {"10", "1"},
    .set_function = {"CONF:{F}"},
    .set_range = {"SENS:{F}:RANG {R}"},
    .set_speed = {"SENS:{F}:NPLC {S}"},
    .read = "READ?",
    .ask_error = "SYST:ERR?",
    .ask_status = "*ESR?",
    .ask_terminals = "~SYST:FRSW?",
};

const OqcMeterFamily oqc_meter_keithley_2000 = {
    .dialect = &keithley_2000,
    .line = OQC_LINE_8N1(4800),
    .ranges[OQC_METER_CURRENT] = {AMPS(10e-3, 1e-8, 0.05, 0.8e-6, 10),
                                  AMPS(100e-3, 1e-7, 0.05, 80e-6, 0.1), UNRATED(1, 1e-6, 0.1),
                                  UNRATED(3, 1e-5, 0.1)},
    .ranges[OQC_METER_VOLTAGE] = {DECADE_VOLTS(1e-6)},
    .overrange = 1.2,
    .quick_step_factor = 3,
    .conversion = {630 * MS, 50 * MS},
    .settling = 20 * MS,
    .checklist = N_("Turn RS-232 on at its front panel, with flow control off, and use a straight "
                    "cable."),
};

/* It has no CONF, so each function keeps whatever it was left with. */
static const OqcMeterDialect dmm6500 = {
    .terminator = "\n",
    .longest_line = 200,
    .start = {"~:ABOR", "~:SENS:COUN 1"},
    .functions = {"CURR", "VOLT"},
    .speeds = {"10", "1"},
    .set_function = {":SENS:FUNC '{F}:DC'", ":SENS:{F}:REL:STAT OFF", ":SENS:{F}:AVER:STAT OFF",
                     "~:CALC:{F}:MATH:STAT OFF", "~:SENS:{F}:AZER ON"},
    .set_range = {":SENS:{F}:RANG {R}"},
    .set_speed = {":SENS:{F}:NPLC {S}"},
    .read = ":READ?",
    .ask_error = ":SYST:ERR?",
    .ask_language = "*LANG?",
    .ask_terminals = "~:ROUT:TERM?",
    .ask_function = "~:SENS:FUNC?",
    .ask_range = "~:SENS:{F}:RANG?",
    .modes = {{"~:SENS:{F}:REL:STAT?"}, {"~:SENS:{F}:AVER:STAT?"}, {"~:CALC:{F}:MATH:STAT?"}},
};

const OqcMeterFamily oqc_meter_dmm6500 = {
    NO_SERIAL_PORT,
    .dialect = &dmm6500,
    .ranges[OQC_METER_CURRENT] = {AMPS(10e-6, 1e-11, 0.045, 1e-9, 10e3),
                                  AMPS(100e-6, 1e-10, 0.045, 5e-9, 1000),
                                  AMPS(1e-3, 1e-9, 0.045, 50e-9, 100),
                                  AMPS(10e-3, 1e-8, 0.02, 0.5e-6, 10),
                                  AMPS(100e-3, 1e-7, 0.02, 5e-6, 1), UNRATED(1, 1e-6, 0.1),
                                  UNRATED(3, 1e-6, 0.1)},
    .ranges[OQC_METER_VOLTAGE] = {DECADE_VOLTS(1e-6)},
    .overrange = 1.2,
    .quick_step_factor = 3,
    .conversion = {600 * MS, 60 * MS},
    .settling = 20 * MS,
};
