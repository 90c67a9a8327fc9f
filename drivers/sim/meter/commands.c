/* The commands that each virtual meter knows: the short forms that its manual gives for DC. */
#include "drivers/sim/meter/device.h"

#include <math.h>
#include <string.h>

#define COMMAND(name)                                                                              \
    static gboolean name(OqcSimMeter *meter, OqcMeterFunction function, const char *argument)
#define LOCAL_ERROR "+550,\"Command not allowed in local\""

/* NAN unless the whole argument is a number. */
static double number(const char *argument)
{
    char *end = NULL;
    const double value = g_ascii_strtod(argument, &end);

    return end != argument && *end == '\0' ? value : NAN;
}

static gboolean answer(OqcSimMeter *meter, const char *text)
{
    oqc_sim_meter_reply(meter, text);
    return TRUE;
}

static gboolean answer_number(OqcSimMeter *meter, double value, const char *unit)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_autofree char *text =
        g_strconcat(g_ascii_formatd(digits, sizeof digits, "%g", value), unit, NULL);

    return answer(meter, text);
}

/* A range is rounded up. */
static gboolean fix_range(OqcSimMeter *meter, OqcMeterFunction function, double largest)
{
    for (int i = 0; meter->type->ranges[function][i].nominal > 0; i++) {
        if (largest <= meter->type->ranges[function][i].nominal) {
            oqc_sim_meter_configure(meter, function, i);
            return TRUE;
        }
    }
    return FALSE;
}

static gboolean fix_range_index(OqcSimMeter *meter, OqcMeterFunction function, double index)
{
    return index >= 0 && index < OQC_METER_MAX_RANGES &&
           meter->type->ranges[function][(int)index].nominal > 0 &&
           fix_range(meter, function, meter->type->ranges[function][(int)index].nominal);
}

COMMAND(identify)
{
    return answer(meter, meter->identity);
}
COMMAND(ignore)
{
    return TRUE;
}

COMMAND(go_remote)
{
    meter->remote = TRUE;
    return TRUE;
}

COMMAND(go_local)
{
    meter->remote = FALSE;
    return TRUE;
}

COMMAND(ask_error)
{
    const char *entry = g_queue_pop_head(&meter->errors);

    return answer(meter, entry != NULL ? entry : meter->type->no_error);
}

COMMAND(choose_function)
{
    oqc_sim_meter_configure(meter, function, -1);
    return TRUE;
}

/* Like the real one, it also puts the speed back to its default. */
COMMAND(configure)
{
    meter->free_running = FALSE;
    meter->rate = meter->type->kind == OQC_SIM_METER_KEITHLEY ? 1 : 0;
    if (*argument != '\0')
        return fix_range(meter, function, number(argument));
    if (meter->type->kind == OQC_SIM_METER_OWON)
        return fix_range(meter, function, 5);
    return choose_function(meter, function, argument);
}

/* Each function has settings of its own; those of the idle one are not kept here. */
COMMAND(set_range)
{
    return function != meter->function || fix_range(meter, function, number(argument));
}

COMMAND(set_autorange)
{
    meter->autorange = g_str_equal(argument, "ON");
    return meter->autorange || g_str_equal(argument, "OFF");
}

COMMAND(set_cycles)
{
    const double cycles = number(argument);

    if (function == meter->function)
        meter->rate = cycles >= 10 ? 0 : cycles >= 1 ? 1 : 2;
    return cycles > 0;
}

COMMAND(set_rate)
{
    static const char rates[] = "SMF";
    const char *rate = strlen(argument) == 1 ? strchr(rates, *argument) : NULL;

    if (rate == NULL)
        return FALSE;
    meter->rate = (int)(rate - rates);
    meter->set_at = oqc_clock_now(meter->clock);
    return TRUE;
}

COMMAND(read_display)
{
    oqc_sim_meter_convert(meter, oqc_sim_meter_last_conversion(meter));
    oqc_sim_meter_reply_display(meter);
    return TRUE;
}

COMMAND(read_display_as)
{
    if (function != meter->function)
        oqc_sim_meter_configure(meter, function, -1);
    return read_display(meter, function, argument);
}

COMMAND(read_next)
{
    meter->reading_due = oqc_sim_meter_last_conversion(meter) + oqc_sim_meter_period(meter);
    return TRUE;
}

COMMAND(read_triggered)
{
    if (meter->free_running) {
        oqc_sim_meter_queue_error(meter, "-213,\"Init ignored\"");
        return read_display(meter, function, argument);
    }
    if (!meter->remote && meter->type->kind == OQC_SIM_METER_FLUKE_SCPI)
        return answer(meter, LOCAL_ERROR);
    if (!meter->remote && meter->type->kind == OQC_SIM_METER_HP)
        oqc_sim_meter_queue_error(meter, LOCAL_ERROR);
    else
        meter->reading_due = oqc_clock_now(meter->clock) + oqc_sim_meter_period(meter);
    return TRUE;
}

COMMAND(set_continuous)
{
    meter->free_running = g_str_equal(argument, "ON");
    return meter->free_running || g_str_equal(argument, "OFF");
}

COMMAND(set_format)
{
    meter->shows_units = !g_str_equal(argument, "READ") && !g_str_equal(argument, "1");
    return TRUE;
}

COMMAND(choose_amps)
{
    return choose_function(meter, OQC_METER_CURRENT, argument);
}
COMMAND(choose_volts)
{
    return choose_function(meter, OQC_METER_VOLTAGE, argument);
}
COMMAND(set_range_from_1)
{
    return fix_range_index(meter, meter->function, number(argument) - 1);
}
COMMAND(set_range_from_0)
{
    return fix_range_index(meter, function, number(argument));
}
COMMAND(ask_range_from_1)
{
    return answer_number(meter, meter->range + 1, "");
}
COMMAND(ask_range)
{
    return answer_number(meter, oqc_sim_meter_range(meter), "");
}
COMMAND(ask_autorange)
{
    return answer(meter, meter->autorange ? "1" : "0");
}
COMMAND(ask_modifiers)
{
    return answer(meter, meter->quirks & OQC_SIM_METER_HOLD ? "4" : "0");
}
COMMAND(ask_unit)
{
    return answer(meter, meter->function == OQC_METER_CURRENT ? "ADC" : "VDC");
}

COMMAND(ask_function)
{
    return answer(meter, meter->function == OQC_METER_CURRENT ? "\"CURR\"" : "\"VOLT\"");
}

/* The display's own text, in which the micro sign is not UTF-8. */
COMMAND(ask_range_text)
{
    const double range = oqc_sim_meter_range(meter);
    const gboolean amps = meter->function == OQC_METER_CURRENT;

    if (range < 1e-3)
        return answer_number(meter, range * 1e6,
                             " \xa6\xcc"
                             "A");
    if (range < 1)
        return answer_number(meter, range * 1e3, amps ? " mA" : " mV");
    return answer_number(meter, range, amps ? " A" : " V");
}

COMMAND(set_printing)
{
    if (number(argument) == 0)
        meter->quirks &= ~OQC_SIM_METER_PRINTING;
    return meter->type->kind == OQC_SIM_METER_FLUKE_8808A;
}

COMMAND(set_command_set)
{
    meter->foreign_commands = !g_str_equal(argument, "RIGOL");
    return TRUE;
}

const OqcSimMeterCommand oqc_sim_meter_hp_commands[] = {
    {"*IDN?", identify},       {"SYST:REM", go_remote},
    {"SYST:LOC", go_local},    {"SYST:ERR?", ask_error},
    {"CONF:%", configure},     {"%:NPLC", set_cycles},
    {"READ?", read_triggered}, {0},
};

const OqcSimMeterCommand oqc_sim_meter_keithley_commands[] = {
    {"*IDN?", identify},
    {"SYST:REM", go_remote},
    {"SYST:LOC", go_local},
    {"SYST:ERR?", ask_error},
    {"CONF:%", configure},
    {"SENS:%:RANG", set_range},
    {"SENS:%:NPLC", set_cycles},
    {"INIT:CONT", set_continuous},
    {"FORM:ELEM", set_format},
    {"READ?", read_triggered},
    {0},
};

const OqcSimMeterCommand oqc_sim_meter_fluke_scpi_commands[] = {
    {"*IDN?", identify},
    {"SYST:REM", go_remote},
    {"SYST:LOC", go_local},
    {"SYST:ERR?", ask_error},
    {"CONF:%", configure},
    {"SENS:%:RANG", set_range},
    {"SENS:%:RANG:AUTO", set_autorange},
    {"SENS:%:NPLC", set_cycles},
    {"READ?", read_triggered},
    {0},
};

const OqcSimMeterCommand oqc_sim_meter_fluke_prompt_commands[] = {
    {"*IDN?", identify},
    {"REMS", go_remote},
    {"LOCS", go_local},
    {"ADC", choose_amps},
    {"VDC", choose_volts},
    {"RANGE", set_range_from_1},
    {"RATE", set_rate},
    {"FORMAT", set_format},
    {"PRINT", set_printing},
    {"FUNC1?", ask_unit},
    {"RANGE1?", ask_range_from_1},
    {"AUTO?", ask_autorange},
    {"MOD?", ask_modifiers},
    {"MEAS1?", read_next},
    {"VAL1?", read_display},
    {0},
};

/* In another maker's command set it knows only the first three. */
const OqcSimMeterCommand oqc_sim_meter_rigol_commands[] = {
    {"*IDN?", identify},          {"CMDSET", set_command_set},
    {"SYST:ERR?", ask_error},     {"FUNC:%", choose_function},
    {"MEAS:%", set_range_from_0}, {"RATE:%", set_rate},
    {"MEAS:%?", read_display_as}, {0},
};

const OqcSimMeterCommand oqc_sim_meter_gdm_commands[] = {
    {"*IDN?", identify},
    {"SYST:REM", go_remote},
    {"SYST:LOC", go_local},
    {"SYST:SCP:MODE", ignore},
    {"SYST:ERR?", ask_error},
    {"CONF:%", configure},
    {"SENS:DET:RATE", set_rate},
    {"CONF:FUNC?", ask_function},
    {"CONF:RANG?", ask_range},
    {"VAL1?", read_display},
    {0},
};

const OqcSimMeterCommand oqc_sim_meter_owon_commands[] = {
    {"*IDN?", identify},
    {"SYST:REM", go_remote},
    {"SYST:LOC", go_local},
    {"CALC:STAT", ignore},
    {"CONF:%", configure},
    {"RATE", set_rate},
    {"FUNC?", ask_function},
    {"AUTO?", ask_autorange},
    {"RANGE?", ask_range_text},
    {"MEAS1?", read_display},
    {0},
};
