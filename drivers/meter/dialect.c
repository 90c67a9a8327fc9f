#include "drivers/meter/dialect.h"

#define DEVICE_CLEAR "\x03"
#define SCPI_WORDS .functions = {"CURR:DC", "VOLT:DC"}

const OqcMeterDialect oqc_meter_dialect_34401a = {
    SCPI_WORDS,
    .terminator = "\n",
    .clear = DEVICE_CLEAR,
    .start = {"SYST:REM"},
    .local = "SYST:LOC",
    .speeds = {"10", "1"},
    .set_range = "CONF:{F} {R}",
    .set_speed = "{F}:NPLC {S}",
    .read = "READ?",
    /* Asked after every command, which also keeps its 100-byte input buffer from filling. */
    .ask_error = "SYST:ERR?",
};

const OqcMeterDialect oqc_meter_dialect_keithley = {
    SCPI_WORDS,
    .terminator = "\r",
    .clear = DEVICE_CLEAR,
    /* While it runs freely, READ? returns a conversion that it did not start. */
    .start = {":SYST:REM", ":INIT:CONT OFF", ":FORM:ELEM READ"},
    .local = ":SYST:LOC",
    .speeds = {"10", "1"},
    .set_function = {":CONF:{F}"},
    .set_range = ":SENS:{F}:RANG {R}",
    .set_speed = ":SENS:{F}:NPLC {S}",
    .read = ":READ?",
    .ask_error = ":SYST:ERR?",
};

const OqcMeterDialect oqc_meter_dialect_fluke_884x = {
    SCPI_WORDS,
    .terminator = "\r\n",
    .start = {"SYST:REM"},
    .local = "SYST:LOC",
    .speeds = {"10", "1"},
    .set_function = {"CONF:{F}", "SENS:{F}:RANG:AUTO OFF"},
    .set_range = "SENS:{F}:RANG {R}",
    .set_speed = "SENS:{F}:NPLC {S}",
    .read = "READ?",
    .ask_error = "SYST:ERR?",
};

/* `gap` matters only when prompts are off. */
#define FLUKE_PROMPTS                                                                              \
    .terminator = "\r\n", .clear = DEVICE_CLEAR, .gap = 100 * G_TIME_SPAN_MILLISECOND,             \
    .prompts = TRUE, .local = "LOCS", .functions = {"ADC", "VDC"},                                 \
    .ranges = {{"1", "2", "3", "4", "5", "6"}, {"1", "2", "3", "4", "5"}},                         \
    .set_function = {"{F}"}, .set_range = "RANGE {R}", .set_speed = "RATE {S}", .read = "MEAS1?",  \
    .trigger = OQC_METER_NEXT, .ask_function = "FUNC1?", .ask_range = "RANGE1?",                   \
    .ask_autorange = "AUTO?", .ask_modifiers = "MOD?", .range_by_number = TRUE

const OqcMeterDialect oqc_meter_dialect_fluke_8808a = {
    FLUKE_PROMPTS,
    .start = {"PRINT 0", "REMS", "FORMAT 1"},
    .speeds = {"S", "M"},
};

const OqcMeterDialect oqc_meter_dialect_fluke_45 = {
    FLUKE_PROMPTS,
    .start = {"REMS", "FORMAT 1"},
    /* At its other rates the same numbers mean other ranges. */
    .speeds = {"S", "S"},
};

/* Its own command set, in which the rate can be chosen. The choice of set survives a restart. */
const OqcMeterDialect oqc_meter_dialect_rigol = {
    SCPI_WORDS,
    .terminator = "\r\n",
    .start = {"CMDSET RIGOL"},
    .speeds = {"S", "M"},
    .ranges = {{"0", "1", "2", "3", "4", "5"}, {"0", "1", "2", "3", "4"}},
    .set_function = {":FUNC:{F}"},
    .set_range = ":MEAS:{F} {R}",
    .set_speed = ":RATE:{F} {S}",
    /* The query selects its function, but first answers with what was on the display. */
    .reminder = ":MEAS:{F}?",
    .read = ":MEAS:{F}?",
    .trigger = OQC_METER_DISPLAYED,
    .ask_error = "SYST:ERR?",
};

const OqcMeterDialect oqc_meter_dialect_gdm = {
    SCPI_WORDS,
    .terminator = "\n",
    .start = {"SYST:REM", "SYST:SCP:MODE NORM"},
    .local = "SYST:LOC",
    .speeds = {"S", "M"},
    .set_range = "CONF:{F} {R}",
    .set_speed = "SENS:DET:RATE {S}",
    /* READ? would return both displays. */
    .read = "VAL1?",
    .trigger = OQC_METER_DISPLAYED,
    .repeats = TRUE,
    .ask_error = "SYST:ERR?",
    .ask_function = "CONF:FUNC?",
    .ask_range = "CONF:RANG?",
};

/* It has no error queue, and is silent on any query that it does not know. */
const OqcMeterDialect oqc_meter_dialect_owon = {
    SCPI_WORDS,
    .terminator = "\n",
    .gap = 100 * G_TIME_SPAN_MILLISECOND,
    .start = {"SYST:REM", "CALC:STAT OFF"},
    .local = "SYST:LOC",
    .speeds = {"S", "M"},
    .ranges = {{"500E-6", "5E-3", "50E-3", "500E-3"}},
    .set_range = "CONF:{F} {R}",
    .set_speed = "RATE {S}",
    .read = "MEAS1?",
    .trigger = OQC_METER_DISPLAYED,
    .keeps_digits = TRUE,
    .ask_function = "FUNC?",
    .ask_range = "RANGE?",
    .ask_autorange = "AUTO?",
};

/* The least that SCPI asks of a meter. Errors from `start` are forgiven. */
const OqcMeterDialect oqc_meter_dialect_scpi = {
    SCPI_WORDS,
    .terminator = "\r\n",
    .start = {"SYST:REM"},
    .local = "SYST:LOC",
    .speeds = {"", ""},
    .set_range = "CONF:{F} {R}",
    /* After a restart READ? would give volts for amps. */
    .reminder = "CONF:{F} {R}",
    .read = "READ?",
    .ask_error = "SYST:ERR?",
};

char *oqc_meter_dialect_expand(const char *command, const OqcMeterModel *model,
                               OqcMeterFunction function, const OqcMeterRange *range,
                               OqcMeterSpeed speed)
{
    const OqcMeterDialect *dialect = model->family->dialect;
    const char *range_word = dialect->ranges[function][range - model->family->ranges[function]];
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    GString *text = g_string_new(command);

    if (range_word == NULL)
        range_word = g_ascii_formatd(number, sizeof number, "%g", range->nominal);
    g_string_replace(text, "{F}", dialect->functions[function], 0);
    g_string_replace(text, "{R}", range_word, 0);
    g_string_replace(text, "{S}", dialect->speeds[speed], 0);
    return g_string_free(text, FALSE);
}
