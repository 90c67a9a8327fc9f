/* On overload these leave even a manual range for a higher one, and stay there. */
#include "drivers/meter/models/families.h"

#define SIGLENT_SET                                                                                \
    MODERN_SCPI, .speeds = {"10", "1"}, .set_speed = {"{F}:NPLC {S}"},                             \
                 .modes = {{"~{F}:NULL:STAT?"}}

static const OqcMeterDialect sdm3055 = {
    SIGLENT_SET,
    .set_range = {"CONF:{F} {R}", "~{F}:NULL:STAT OFF", "~{F}:FILT:STAT OFF"},
};

const OqcMeterFamily oqc_meter_sdm3045x = {
    NO_SERIAL_PORT,
    .dialect = &sdm3055,
    .ranges[OQC_METER_CURRENT] = {AMPS(600e-6, 1e-8, 0.05, 50e-9, 55),
                                  AMPS(6e-3, 1e-7, 0.05, 0.5e-6, 55),
                                  AMPS(60e-3, 1e-6, 0.1, 5e-6, 1),
                                  AMPS(600e-3, 1e-5, 0.12, 60e-6, 1), UNRATED(6, 1e-4, 0.01),
                                  UNRATED(10, 1e-3, 0.01)},
    .ranges[OQC_METER_VOLTAGE] = {VOLTS(6, 1e-4), VOLTS(60, 1e-3)},
    .overrange = 1,
    .quick_step_factor = 10,
    .conversion = {200 * MS, 20 * MS},
    .settling = 100 * MS,
};

const OqcMeterFamily oqc_meter_sdm3055 = {
    NO_SERIAL_PORT,
    .dialect = &sdm3055,
    .ranges[OQC_METER_CURRENT] = {AMPS(200e-6, 1e-9, 0.055, 10e-9, 40),
                                  AMPS(2e-3, 1e-8, 0.055, 0.1e-6, 40),
                                  AMPS(20e-3, 1e-7, 0.095, 4e-6, 1),
                                  AMPS(200e-3, 1e-6, 0.07, 16e-6, 1), UNRATED(2, 1e-5, 0.01),
                                  UNRATED(10, 1e-4, 0.01)},
    .ranges[OQC_METER_VOLTAGE] = {VOLTS_BY_TWO},
    .overrange = 1.1,
    .quick_step_factor = 10,
    .conversion = {200 * MS, 20 * MS},
    .settling = 100 * MS,
};

/* CONF turns its autozero off. */
static const OqcMeterDialect sdm3065x = {
    SIGLENT_SET,
    .set_range = {"CONF:{F} {R}", "~{F}:NULL:STAT OFF", "~{F}:AZ ON"},
};

const OqcMeterFamily oqc_meter_sdm3065x = {
    NO_SERIAL_PORT,
    .dialect = &sdm3065x,
    .ranges[OQC_METER_CURRENT] = {AMPS(200e-6, 1e-10, 0.05, 30e-9, 100),
                                  AMPS(2e-3, 1e-9, 0.05, 0.1e-6, 100),
                                  AMPS(20e-3, 1e-8, 0.05, 4e-6, 1),
                                  AMPS(200e-3, 1e-7, 0.05, 10e-6, 1), UNRATED(2, 1e-6, 0.01),
                                  UNRATED(10, 1e-5, 0.01)},
    .ranges[OQC_METER_VOLTAGE] = {VOLTS_BY_TWO},
    .overrange = 1.1,
    .quick_step_factor = 3,
    .conversion = {400 * MS, 40 * MS},
    .settling = 100 * MS,
};
