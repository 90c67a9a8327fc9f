#include "drivers/meter/models/families.h"

/* Its own command set, in which the rate can be chosen. The choice of set survives a restart. It
 * runs freely, so a single trigger, hold or a long trigger interval leaves an old value on show. */
#define RIGOL_SET                                                                                  \
    SCPI_WORDS,                                                                                    \
        .terminator = "\r\n", .enter = {"CMDSET RIGOL"},                                           \
        .start = {":TRIG:SOUR AUTO", "~:TRIG:AUTO:HOLD OFF", "~:FUNC2:CLE"},                       \
        .ranges = {{"0", "1", "2", "3", "4", "5"}, {"0", "1", "2", "3", "4"}},                     \
        .set_function = {":FUNC:{F}", ":CALC:FUNC NONE"},                                          \
        .set_range = {":MEAS:{F} {R}", "~:MEAS:{F}:FILT OFF"}, .read = ":MEAS:{F}?",               \
        .trigger = OQC_METER_DISPLAYED, .read_selects = TRUE, .ask_error = "SYST:ERR?",            \
        .ask_range = "~:MEAS:{F}:RANG?", .range_by_number = TRUE,                                  \
        .modes = {{"~:CALC:FUNC?", "NONE"}, {"~:TRIG:SOUR?", "AUTO"}, {"~:TRIG:AUTO:HOLD?"}}

#define RIGOL_DM3000                                                                               \
    .line = OQC_LINE_8N1(9600), .ranges[OQC_METER_VOLTAGE] = {VOLTS_BY_TWO}, .settling = 400 * MS, \
    .checklist = N_("Choose RS-232 at its front panel, or connect it by USB.")

static const OqcMeterDialect dm3058 = {
    RIGOL_SET,
    .speeds = {"S", "M"},
    .set_speed = {":RATE:{F} {S}", "~:TRIG:AUTO:INTE {T}"},
};

const OqcMeterFamily oqc_meter_dm3058 = {
    RIGOL_DM3000,
    .dialect = &dm3058,
    .ranges[OQC_METER_CURRENT] = {AMPS(200e-6, 1e-9, 0.055, 10e-9, 40),
                                  AMPS(2e-3, 1e-8, 0.055, 0.1e-6, 40),
                                  AMPS(20e-3, 1e-7, 0.095, 4e-6, 1),
                                  AMPS(200e-3, 1e-6, 0.07, 16e-6, 1), UNRATED(2, 1e-5, 0.01),
                                  UNRATED(10, 1e-4, 0.01)},
    .overrange = 1.2,
    .quick_step_factor = 10,
    .conversion = {400 * MS, 50 * MS},
};

/* S is 100 mains cycles. M is a fifth of one, which rejects no hum. */
static const OqcMeterDialect dm3068 = {
    RIGOL_SET,
    .speeds = {"S", "S"},
    .set_speed = {":RATE:{F} {S}", "~:TRIG:AUTO:INTE 0"},
};

const OqcMeterFamily oqc_meter_dm3068 = {
    RIGOL_DM3000,
    .dialect = &dm3068,
    .ranges[OQC_METER_CURRENT] = {AMPS(200e-6, 1e-10, 0.05, 30e-9, 100),
                                  AMPS(2e-3, 1e-9, 0.05, 60e-9, 100),
                                  AMPS(20e-3, 1e-8, 0.05, 3e-6, 1),
                                  AMPS(200e-3, 1e-7, 0.05, 6e-6, 1), UNRATED(2, 1e-6, 0.01),
                                  UNRATED(10, 1e-5, 0.01)},
    .overrange = 1.1,
    .quick_step_factor = 1,
    .conversion = {4000 * MS, 4000 * MS}, /* its autozero may double the 2 s */
};

static const OqcMeterDialect dm858 = {
    MODERN_SCPI,
    .speeds = {"20", "5"},
    .set_range = {"CONF:{F} {R}", "~{F}:NULL:STAT OFF", "~CALC:SCAL:STAT OFF"},
    .set_speed = {"{F}:NPLC {S}"},
    .modes = {{"~{F}:NULL:STAT?"}, {"~CALC:SCAL:STAT?"}},
};

/* Wide enough for the DM858E too. Above 1 A the two differ. */
const OqcMeterFamily oqc_meter_dm858 = {
    NO_SERIAL_PORT,
    .dialect = &dm858,
    .ranges[OQC_METER_CURRENT] = {AMPS(100e-6, 1e-9, 0.15, 30e-9, 100),
                                  AMPS(1e-3, 1e-8, 0.15, 0.3e-6, 100),
                                  AMPS(10e-3, 1e-7, 0.15, 3e-6, 1),
                                  AMPS(100e-3, 1e-6, 0.15, 30e-6, 1), UNRATED(1, 1e-5, 0.01)},
    .ranges[OQC_METER_VOLTAGE] = {DECADE_VOLTS(1e-5)},
    .overrange = 1.1,
    .quick_step_factor = 3,
    .conversion = {400 * MS, 100 * MS},
    .settling = 100 * MS,
};
