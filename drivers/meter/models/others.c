/* GW Instek, OWON, and any SCPI meter. */
#include "drivers/meter/models/families.h"

const char oqc_meter_no_serial_port[] =
    N_("It has no serial port. Connect it by USB, or by LAN as tcp:HOST:5025.");

static const OqcMeterDialect gdm = {
    SCPI_WORDS,
    .terminator = "\n",
    .enter = {"SYST:REM", "SYST:SCP:MODE NORM"},
    .start = {"TRIG:SOUR INT", "SAMP:COUN 1"},
    .local = "SYST:LOC",
    .speeds = {"S", "M"},
    .set_range = {"CONF:{F} {R}", "CALC:STAT OFF", "~CONF2:OFF"},
    .set_speed = {"SENS:DET:RATE {S}"},
    /* READ? would return both displays. */
    .read = "VAL1?",
    .trigger = OQC_METER_DISPLAYED,
    .ask_error = "SYST:ERR?",
    .ask_function = "CONF:FUNC?",
    .ask_range = "CONF:RANG?",
    .modes = {{"~CALC:STAT?"}, {"~TRIG:SOUR?", "INT"}},
};

const OqcMeterFamily oqc_meter_gdm_834x = {
    .dialect = &gdm,
    .line = OQC_LINE_8N1(115200),
    .ranges[OQC_METER_CURRENT] = {AMPS(500e-6, 1e-8, 0.05, 50e-9, 100),
                                  AMPS(5e-3, 1e-7, 0.05, 0.4e-6, 100),
                                  AMPS(50e-3, 1e-6, 0.05, 4e-6, 1),
                                  AMPS(500e-3, 1e-5, 0.2, 100e-6, 1), UNRATED(5, 1e-4, 0.01),
                                  UNRATED(10, 1e-3, 0.01)},
    .ranges[OQC_METER_VOLTAGE] = {VOLTS_BY_FIVE},
    .overrange = 1.02,
    .quick_step_factor = 1,
    .accuracy_confirmed = TRUE,
    .conversion = {200 * MS, 100 * MS},
    .settling = 1000 * MS,
    .checklist = N_("Connect the USB socket at its back, which appears as a CP210x serial port."),
};

/* It has no error queue, is silent on any query that it does not know, and cannot say whether REL
 * is on. So that is switched off with every range, like the second display, which slows it. */
static const OqcMeterDialect owon = {
    SCPI_WORDS,
    .terminator = "\n",
    .gap = 100 * MS,
    .enter = {"SYST:REM"},
    .local = "SYST:LOC",
    .speeds = {"S", "S"},
    .ranges = {{"500E-6", "5E-3", "50E-3", "500E-3"}},
    .set_range = {"CONF:{F} {R}", "CALC:STAT OFF", "FUNC2 \"NONe\""},
    .set_speed = {"RATE {S}"},
    .read = "MEAS1?",
    .trigger = OQC_METER_DISPLAYED,
    .keeps_digits = TRUE,
    .ask_function = "FUNC?",
    .ask_range = "RANGE?",
    .ask_autorange = "AUTO?",
};

const OqcMeterFamily oqc_meter_owon_xdm = {
    .dialect = &owon,
    .line = OQC_LINE_8N1(115200),
    .ranges[OQC_METER_CURRENT] = {AMPS(500e-6, 1e-8, 0.15, 0.2e-6, 101),
                                  AMPS(5e-3, 1e-7, 0.15, 1e-6, 101),
                                  AMPS(50e-3, 1e-6, 0.15, 20e-6, 1),
                                  AMPS(500e-3, 1e-5, 0.15, 100e-6, 1), UNRATED(5, 1e-4, 0.01),
                                  UNRATED(10, 1e-3, 0.01)},
    .ranges[OQC_METER_VOLTAGE] = {VOLTS_BY_FIVE},
    .overrange = 1.1,
    .quick_step_factor = 1,
    .accuracy_confirmed = TRUE,
    /* A real one gave a new value every 1.04 s, whatever its manual says. */
    .conversion = {1100 * MS, 1100 * MS},
    .settling = 2000 * MS,
    .checklist = N_("Its CH340 adapter has no serial number and is easily taken for another: name "
                    "it under /dev/serial/by-path, and remove brltty, which seizes that chip."),
};

/* It needs only the least that SCPI asks of a meter. */
static const OqcMeterDialect scpi = {
    SCPI_WORDS,
    .terminator = "\r\n",
    .enter = {"SYST:REM"},
    .local = "SYST:LOC",
    .speeds = {"", ""},
    .set_range = {"CONF:{F} {R}", "~CALC:STAT OFF", "~{F}:NULL:STAT OFF"},
    .read = "READ?",
    .ask_error = "SYST:ERR?",
    .ask_terminals = "~ROUT:TERM?",
    .ask_function = "~FUNC?",
    .modes = {{"~CALC:STAT?"}},
};

const OqcMeterFamily oqc_meter_any_scpi = {
    .dialect = &scpi,
    .line = OQC_LINE_8N1(9600),
    .ranges[OQC_METER_CURRENT] = {UNRATED(100e-6, 1e-9, 100), UNRATED(1e-3, 1e-8, 100),
                                  UNRATED(10e-3, 1e-7, 10), UNRATED(100e-3, 1e-6, 10),
                                  UNRATED(1, 1e-5, 1)},
    .ranges[OQC_METER_VOLTAGE] = {DECADE_VOLTS(1e-6)},
    .overrange = 1.2,
    .quick_step_factor = 1,
    .conversion = {400 * MS, 400 * MS},
    .settling = 500 * MS,
    .checklist = N_("Check that it is on, that its serial port is enabled with flow control off, "
                    "and whether it needs a null-modem or a straight cable with all its wires."),
};
