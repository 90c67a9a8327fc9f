/* HP, Agilent and Keysight. CONF puts back the trigger, the sample count and the speed. */
#include "drivers/meter/models/families.h"

/* CONF ends null and hold too, and its keys work only after LOCAL, in which it refuses READ?. */
static const OqcMeterDialect hp_34401a = {
    SCPI_WORDS,
    .terminator = "\n",
    .clear = DEVICE_CLEAR,
    .longest_line = 90, /* its buffer holds about 100 bytes, and we cannot heed its handshake */
    .enter = {"SYST:REM"},
    .local = "SYST:LOC",
    .speeds = {"10", "1"},
    .set_range = {"CONF:{F} {R}"},
    .set_speed = {"{F}:NPLC {S}"},
    .range_sets_precise = TRUE,
    .read = "READ?",
    .ask_error = "SYST:ERR?",
    .ask_status = "*ESR?",
    .ask_terminals = "~ROUT:TERM?",
};

const OqcMeterFamily oqc_meter_34401a = {
    .dialect = &hp_34401a,
    .line = {.baud = 9600, .data_bits = 8, .parity = 'N', .stop_bits = 2, .dtr = TRUE, .rts = TRUE},
    .ranges[OQC_METER_CURRENT] = {AMPS(10e-3, 1e-8, 0.05, 2e-6, 5),
                                  AMPS(100e-3, 1e-7, 0.05, 5e-6, 5), UNRATED(1, 1e-6, 0.1),
                                  UNRATED(3, 1e-5, 0.1)},
    .ranges[OQC_METER_VOLTAGE] = {DECADE_VOLTS(1e-6)},
    .overrange = 1.2,
    .quick_step_factor = 3,
    .accuracy_confirmed = TRUE,
    .conversion = {400 * MS, 40 * MS},
    .settling = 20 * MS,
    .checklist = N_("Choose RS-232 in its I/O menu, and use a null-modem cable with all its wires: "
                    "it sends nothing unless DTR reaches its DSR pin."),
};

/* Only the 34465A and 34470A smooth, and the 34460A has no rear terminals. */
static const OqcMeterDialect truevolt = {
    MODERN_SCPI,
    .longest_line = 200,
    .local = "SYST:LOC",
    .speeds = {"10", "1"},
    .set_range = {"CONF:{F} {R}", "~{F}:NULL:STAT OFF", "~CALC:SCAL:STAT OFF",
                  "~CALC:SMO:STAT OFF"},
    .set_speed = {"{F}:NPLC {S}"},
    .ask_terminals = "~ROUT:TERM?",
    .modes = {{"~{F}:NULL:STAT?"}, {"~CALC:SCAL:STAT?"}, {"~CALC:SMO:STAT?"}},
};

#define TRUEVOLT                                                                                   \
    NO_SERIAL_PORT, .dialect = &truevolt, .ranges[OQC_METER_VOLTAGE] = {DECADE_VOLTS(1e-6)},       \
                    .overrange = 1.2, .quick_step_factor = 3, .conversion = {400 * MS, 40 * MS},   \
                    .settling = 20 * MS

const OqcMeterFamily oqc_meter_34461a = {
    TRUEVOLT,
    .ranges[OQC_METER_CURRENT] = {AMPS(100e-6, 1e-10, 0.05, 25e-9, 100),
                                  AMPS(1e-3, 1e-9, 0.05, 60e-9, 100),
                                  AMPS(10e-3, 1e-8, 0.05, 2e-6, 5),
                                  AMPS(100e-3, 1e-7, 0.05, 5e-6, 5), UNRATED(1, 1e-6, 0.1),
                                  UNRATED(3, 1e-5, 0.1)},
};

const OqcMeterFamily oqc_meter_34465a = {
    TRUEVOLT,
    .ranges[OQC_METER_CURRENT] = {AMPS(1e-6, 1e-11, 0.05, 0.5e-9, 1000),
                                  AMPS(10e-6, 1e-11, 0.05, 1e-9, 1000),
                                  AMPS(100e-6, 1e-10, 0.05, 5e-9, 1000),
                                  AMPS(1e-3, 1e-9, 0.05, 50e-9, 100),
                                  AMPS(10e-3, 1e-8, 0.05, 2e-6, 3),
                                  AMPS(100e-3, 1e-7, 0.05, 5e-6, 3), UNRATED(1, 1e-6, 0.1),
                                  UNRATED(3, 1e-5, 0.1)},
};

/* Its speed is a resolution, and its second display adds a number to each reading. */
static const OqcMeterDialect keysight_34450a = {
    MODERN_SCPI,
    .longest_line = 120,
    .enter = {"SYST:REM"},
    .start = {"~DISP:WIND2:STAT OFF"},
    .local = "SYST:LOC",
    .speeds = {"1.5E-6", "2E-5"},
    .set_range = {"CONF:{F} {R}", "~{F}:NULL:STAT OFF", "~CALC:STAT OFF"},
    .set_speed = {"{F}:RES {S}"},
    .modes = {{"~{F}:NULL:STAT?"}, {"~CALC:STAT?"}},
};

const OqcMeterFamily oqc_meter_34450a = {
    .dialect = &keysight_34450a,
    .line = OQC_LINE_8N1(9600),
    .ranges[OQC_METER_CURRENT] = {AMPS(100e-6, 1e-9, 0.05, 15e-9, 200),
                                  AMPS(1e-3, 1e-8, 0.05, 70e-9, 200),
                                  AMPS(10e-3, 1e-7, 0.05, 1.5e-6, 2),
                                  AMPS(100e-3, 1e-6, 0.05, 7e-6, 2), UNRATED(1, 1e-5, 0.1),
                                  UNRATED(10, 1e-4, 0.05)},
    .ranges[OQC_METER_VOLTAGE] = {DECADE_VOLTS(1e-5)},
    .overrange = 1.2,
    .quick_step_factor = 10,
    .conversion = {600 * MS, 25 * MS},
    .settling = 100 * MS,
    .checklist = N_("Choose RS-232 in its I/O menu, or connect it by USB."),
};
