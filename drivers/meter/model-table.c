/* The supported meters. Accuracy is for one year at the precise speed. */
#include "drivers/meter/dialect.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MS G_TIME_SPAN_MILLISECOND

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
#define DECADE_VOLTS                                                                               \
    {                                                                                              \
        VOLTS(1, 1e-6), VOLTS(10, 1e-5), VOLTS(100, 1e-4)                                          \
    }
#define VOLTS_BY_TWO                                                                               \
    {                                                                                              \
        VOLTS(0.2, 1e-6), VOLTS(2, 1e-5), VOLTS(20, 1e-4), VOLTS(200, 1e-3)                        \
    }
#define VOLTS_BY_FIVE                                                                              \
    {                                                                                              \
        VOLTS(5, 1e-4), VOLTS(50, 1e-3)                                                            \
    }

static const OqcMeterFamily hp_34401a = {
    .dialect = &oqc_meter_dialect_34401a,
    .line = {.baud = 9600, .data_bits = 8, .parity = 'N', .stop_bits = 2, .dtr = TRUE, .rts = TRUE},
    .ranges[OQC_METER_CURRENT] = {AMPS(10e-3, 1e-8, 0.05, 2e-6, 5),
                                  AMPS(100e-3, 1e-7, 0.05, 5e-6, 5), UNRATED(1, 1e-6, 0.1),
                                  UNRATED(3, 1e-5, 0.1)},
    .ranges[OQC_METER_VOLTAGE] = DECADE_VOLTS,
    .overrange = 1.2,
    .quick_step_factor = 3,
    .accuracy_confirmed = TRUE,
    .conversion = {400 * MS, 40 * MS},
    .settling = 20 * MS,
    .checklist = N_("Choose RS-232 in its I/O menu, and use a null-modem cable with all its wires: "
                    "it sends nothing unless DTR reaches its DSR pin."),
};

static const OqcMeterFamily keithley_2000 = {
    .dialect = &oqc_meter_dialect_keithley,
    .line = OQC_LINE_8N1(4800),
    .ranges[OQC_METER_CURRENT] = {AMPS(10e-3, 1e-8, 0.05, 0.8e-6, 10),
                                  AMPS(100e-3, 1e-7, 0.05, 80e-6, 0.1), UNRATED(1, 1e-6, 0.1),
                                  UNRATED(3, 1e-5, 0.1)},
    .ranges[OQC_METER_VOLTAGE] = DECADE_VOLTS,
    .overrange = 1.2,
    .quick_step_factor = 3,
    .conversion = {630 * MS, 50 * MS},
    .settling = 20 * MS,
    .checklist = N_("Turn RS-232 on at its front panel, with flow control off, and use a straight "
                    "cable."),
};

static const OqcMeterFamily fluke_884x = {
    .dialect = &oqc_meter_dialect_fluke_884x,
    .line = OQC_LINE_8N1(9600),
    .ranges[OQC_METER_CURRENT] = {AMPS(100e-6, 1e-10, 0.05, 25e-9, 100),
                                  AMPS(1e-3, 1e-9, 0.05, 50e-9, 100),
                                  AMPS(10e-3, 1e-8, 0.05, 2e-6, 1),
                                  AMPS(100e-3, 1e-7, 0.05, 5e-6, 1), UNRATED(1, 1e-6, 0.01),
                                  UNRATED(3, 1e-5, 0.01), UNRATED(10, 1e-5, 0.01)},
    .ranges[OQC_METER_VOLTAGE] = DECADE_VOLTS,
    .overrange = 1.2,
    .quick_step_factor = 3,
    .accuracy_confirmed = TRUE,
    .conversion = {400 * MS, 40 * MS},
    .settling = 20 * MS,
    .checklist = N_("Select the RS-232 port and Computer mode in its set-up, with flow control "
                    "off, and try a null-modem cable."),
};

static const OqcMeterFamily fluke_8808a = {
    .dialect = &oqc_meter_dialect_fluke_8808a,
    .line = OQC_LINE_8N1(9600),
    .ranges[OQC_METER_CURRENT] = {AMPS(200e-6, 1e-9, 0.03, 10e-9, 5),
                                  AMPS(2e-3, 1e-8, 0.03, 0.2e-6, 5),
                                  AMPS(20e-3, 1e-7, 0.04, 8e-6, 1),
                                  AMPS(200e-3, 1e-6, 0.03, 16e-6, 1), UNRATED(2, 1e-5, 0.01),
                                  UNRATED(10, 1e-4, 0.01)},
    .ranges[OQC_METER_VOLTAGE] = VOLTS_BY_TWO,
    .overrange = 1,
    .quick_step_factor = 10,
    .accuracy_confirmed = TRUE,
    .conversion = {400 * MS, 50 * MS},
    .settling = 400 * MS,
    .checklist = N_("Use a null-modem cable. Its pin 1 supplies 5 V and pins 6 and 9 are triggers, "
                    "so connect only pins 2, 3 and 5."),
};

static const OqcMeterFamily fluke_45 = {
    .dialect = &oqc_meter_dialect_fluke_45,
    .line = OQC_LINE_8N1(9600),
    .ranges[OQC_METER_CURRENT] = {AMPS(10e-3, 1e-7, 0.05, 2e-6, 10),
                                  AMPS(100e-3, 1e-6, 0.05, 20e-6, 10), UNRATED(10, 1e-4, 0.01)},
    .ranges[OQC_METER_VOLTAGE] = {VOLTS(0.1, 1e-6), VOLTS(1, 1e-5), VOLTS(10, 1e-4),
                                  VOLTS(100, 1e-3)},
    .overrange = 1,
    .quick_step_factor = 1,
    .conversion = {400 * MS, 400 * MS},
    .settling = 400 * MS,
    .checklist = N_("Set its print rate to 0, and try both a null-modem and a straight cable."),
};

static const OqcMeterFamily rigol_dm3058 = {
    .dialect = &oqc_meter_dialect_rigol,
    .line = OQC_LINE_8N1(9600),
    .ranges[OQC_METER_CURRENT] = {AMPS(200e-6, 1e-9, 0.055, 10e-9, 40),
                                  AMPS(2e-3, 1e-8, 0.055, 0.1e-6, 40),
                                  AMPS(20e-3, 1e-7, 0.095, 4e-6, 1),
                                  AMPS(200e-3, 1e-6, 0.07, 16e-6, 1), UNRATED(2, 1e-5, 0.01),
                                  UNRATED(10, 1e-4, 0.01)},
    .ranges[OQC_METER_VOLTAGE] = VOLTS_BY_TWO,
    .overrange = 1.2,
    .quick_step_factor = 10,
    .conversion = {400 * MS, 50 * MS},
    .settling = 400 * MS,
    .checklist = N_("Choose RS-232 at its front panel. Its USB socket is not a serial port."),
};

static const OqcMeterFamily gdm_834x = {
    .dialect = &oqc_meter_dialect_gdm,
    .line = OQC_LINE_8N1(115200),
    .ranges[OQC_METER_CURRENT] = {AMPS(500e-6, 1e-8, 0.05, 50e-9, 100),
                                  AMPS(5e-3, 1e-7, 0.05, 0.4e-6, 100),
                                  AMPS(50e-3, 1e-6, 0.05, 4e-6, 1),
                                  AMPS(500e-3, 1e-5, 0.2, 100e-6, 1), UNRATED(5, 1e-4, 0.01),
                                  UNRATED(10, 1e-3, 0.01)},
    .ranges[OQC_METER_VOLTAGE] = VOLTS_BY_FIVE,
    .overrange = 1.02,
    .quick_step_factor = 1,
    .accuracy_confirmed = TRUE,
    .conversion = {200 * MS, 100 * MS},
    .settling = 1000 * MS,
    .checklist = N_("Connect the USB socket at its back, which appears as a CP210x serial port."),
};

static const OqcMeterFamily owon_xdm = {
    .dialect = &oqc_meter_dialect_owon,
    .line = OQC_LINE_8N1(115200),
    .ranges[OQC_METER_CURRENT] = {AMPS(500e-6, 1e-8, 0.15, 0.2e-6, 101),
                                  AMPS(5e-3, 1e-7, 0.15, 1e-6, 101),
                                  AMPS(50e-3, 1e-6, 0.15, 20e-6, 1),
                                  AMPS(500e-3, 1e-5, 0.15, 100e-6, 1), UNRATED(5, 1e-4, 0.01),
                                  UNRATED(10, 1e-3, 0.01)},
    .ranges[OQC_METER_VOLTAGE] = VOLTS_BY_FIVE,
    .overrange = 1.1,
    .quick_step_factor = 1,
    .accuracy_confirmed = TRUE,
    /* Whatever the rate, about three new values a second reach the port. */
    .conversion = {350 * MS, 350 * MS},
    .settling = 2000 * MS,
    .checklist = N_("Its CH340 adapter has no serial number and is easily taken for another: name "
                    "it under /dev/serial/by-path, and remove brltty, which seizes that chip."),
};

static const OqcMeterFamily any_scpi = {
    .dialect = &oqc_meter_dialect_scpi,
    .line = OQC_LINE_8N1(9600),
    .ranges[OQC_METER_CURRENT] = {UNRATED(100e-6, 1e-9, 100), UNRATED(1e-3, 1e-8, 100),
                                  UNRATED(10e-3, 1e-7, 10), UNRATED(100e-3, 1e-6, 10),
                                  UNRATED(1, 1e-5, 1)},
    .ranges[OQC_METER_VOLTAGE] = DECADE_VOLTS,
    .overrange = 1.2,
    .quick_step_factor = 1,
    .conversion = {400 * MS, 400 * MS},
    .settling = 500 * MS,
    .checklist = N_("Check that it is on, that its serial port is enabled with flow control off, "
                    "and whether it needs a null-modem or a straight cable with all its wires."),
};

const OqcMeterModel *oqc_meter_models(void)
{
    static const OqcMeterModel models[] = {
        {"34401a", "HP/Agilent 34401A", "HEWLETT|HP|AGILENT|KEYSIGHT", "34401A", &hp_34401a},
        {"keithley-2000", "Keithley 2000", "KEITHLEY", "MODEL2000", &keithley_2000},
        {"fluke-8845a", "Fluke 8845A", "FLUKE", "8845A", &fluke_884x},
        {"fluke-8846a", "Fluke 8846A", "FLUKE", "8846A", &fluke_884x},
        {"fluke-8808a", "Fluke 8808A", "FLUKE", "8808A", &fluke_8808a},
        {"fluke-45", "Fluke 45", "FLUKE", "45", &fluke_45},
        {"rigol-dm3058", "Rigol DM3058", "RIGOL", "DM3058", &rigol_dm3058},
        {"rigol-dm3058e", "Rigol DM3058E", "RIGOL", "DM3058E", &rigol_dm3058},
        {"gdm-8341", "GW Instek GDM-8341", "GW", "GDM8341", &gdm_834x},
        {"gdm-8342", "GW Instek GDM-8342", "GW", "GDM8342", &gdm_834x},
        {"owon-xdm1041", "OWON XDM1041", "OWON", "XDM1041", &owon_xdm},
        {"owon-xdm1241", "OWON XDM1241", "OWON", "XDM1241", &owon_xdm},
        {"owon-xdm2041", "OWON XDM2041", "OWON", "XDM2041", &owon_xdm},
        {"scpi", "SCPI DMM", "", "", &any_scpi},
        {0},
    };

    return models;
}
