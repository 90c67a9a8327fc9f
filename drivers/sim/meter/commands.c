/* What the commands do to a virtual meter. */
#include "drivers/sim/meter/meter-private.h"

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
        /* The Fluke's 400 mA range came with firmware 2.0. */
        if (meter->type->ranges[function][i].nominal == 0.4 &&
            (meter->quirks & OQC_SIM_METER_OLD_FIRMWARE))
            continue;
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

COMMAND(ask_events)
{
    g_autofree char *text =
        g_strdup_printf(meter->type->kind == OQC_SIM_METER_HP ? "+%u" : "%u", meter->events);

    meter->events = 0;
    return answer(meter, text);
}

COMMAND(choose_function)
{
    oqc_sim_meter_configure(meter, function, -1);
    return TRUE;
}

COMMAND(choose_named)
{
    const gboolean amps = g_str_equal(argument, "'CURR:DC'");

    return (amps || g_str_equal(argument, "'VOLT:DC'")) &&
           choose_function(meter, amps ? OQC_METER_CURRENT : OQC_METER_VOLTAGE, argument);
}

/* Like the real one, it also puts the speed and some modes back to their defaults. */
COMMAND(configure)
{
    meter->free_running = FALSE;
    meter->rate = meter->type->kind == OQC_SIM_METER_KEITHLEY ? 1 : 0;
    meter->quirks &= ~meter->type->configure_ends;
    if (meter->type->kind == OQC_SIM_METER_FLUKE_SCPI &&
        !(meter->quirks & OQC_SIM_METER_OLD_FIRMWARE))
        meter->quirks |= OQC_SIM_METER_FILTER;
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
    return meter->type->kind == OQC_SIM_METER_DM858 ? cycles == 20 || cycles == 5 || cycles == 0.4
                                                    : cycles > 0;
}

COMMAND(set_resolution)
{
    const double resolution = number(argument);

    meter->rate = resolution == 1.5e-6 ? 0 : resolution == 2e-5 ? 1 : 2;
    return meter->rate < 2 || resolution == 3e-5;
}

COMMAND(set_interval)
{
    const double milliseconds = number(argument);

    if (milliseconds * G_TIME_SPAN_MILLISECOND <= (double)meter->type->periods[meter->rate])
        meter->quirks &= ~OQC_SIM_METER_LONG_INTERVAL;
    return milliseconds >= 0;
}

COMMAND(set_rate)
{
    static const char rates[] = "SMF";
    const char *rate = strlen(argument) == 1 ? strchr(rates, *argument) : NULL;

    if (rate == NULL)
        return FALSE;
    meter->rate = (int)(rate - rates);
    meter->set_at = meter->now;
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
    if (meter->quirks & OQC_SIM_METER_SECOND_DISPLAY)
        return FALSE;
    if (function != meter->function)
        oqc_sim_meter_configure(meter, function, -1);
    return read_display(meter, function, argument);
}

COMMAND(read_next)
{
    meter->reading_due = meter->quirks & OQC_SIM_METER_MANUAL_TRIGGER
                             ? G_MAXINT64
                             : oqc_sim_meter_last_conversion(meter) + oqc_sim_meter_period(meter);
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
    else if (meter->quirks & OQC_SIM_METER_MANUAL_TRIGGER)
        oqc_sim_meter_queue_error(meter, "-214,\"Trigger deadlock\"");
    else
        meter->reading_due = meter->now + oqc_sim_meter_period(meter);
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
COMMAND(ask_range_from_0)
{
    return answer_number(meter, meter->range, "");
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
    return answer_number(meter,
                         (meter->quirks & OQC_SIM_METER_HOLD ? 4 : 0) +
                             (meter->quirks & OQC_SIM_METER_RELATIVE ? 32 : 0),
                         "");
}
COMMAND(ask_unit)
{
    return answer(meter, meter->function == OQC_METER_CURRENT ? "ADC" : "VDC");
}

COMMAND(ask_function)
{
    if (meter->type->kind == OQC_SIM_METER_DMM6500)
        return answer(meter, meter->function == OQC_METER_CURRENT ? "CURR:DC" : "VOLT:DC");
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

/* Of the modes that each function has for itself, only those of current are kept. */
static gboolean is_kept(const OqcSimMeterCommand *command, OqcMeterFunction function)
{
    return function == OQC_METER_CURRENT || strchr(command->header, '%') == NULL;
}

gboolean oqc_sim_meter_run(OqcSimMeter *meter, const OqcSimMeterCommand *command,
                           OqcMeterFunction function, const char *argument)
{
    static gboolean (*const actions[])(OqcSimMeter *, OqcMeterFunction, const char *) = {
        [OQC_SIM_METER_DO_IDENTIFY] = identify,
        [OQC_SIM_METER_DO_IGNORE] = ignore,
        [OQC_SIM_METER_DO_GO_REMOTE] = go_remote,
        [OQC_SIM_METER_DO_GO_LOCAL] = go_local,
        [OQC_SIM_METER_DO_ASK_ERROR] = ask_error,
        [OQC_SIM_METER_DO_ASK_EVENTS] = ask_events,
        [OQC_SIM_METER_DO_CHOOSE_FUNCTION] = choose_function,
        [OQC_SIM_METER_DO_CHOOSE_NAMED] = choose_named,
        [OQC_SIM_METER_DO_CHOOSE_AMPS] = choose_amps,
        [OQC_SIM_METER_DO_CHOOSE_VOLTS] = choose_volts,
        [OQC_SIM_METER_DO_CONFIGURE] = configure,
        [OQC_SIM_METER_DO_SET_RANGE] = set_range,
        [OQC_SIM_METER_DO_SET_RANGE_FROM_0] = set_range_from_0,
        [OQC_SIM_METER_DO_SET_RANGE_FROM_1] = set_range_from_1,
        [OQC_SIM_METER_DO_SET_AUTORANGE] = set_autorange,
        [OQC_SIM_METER_DO_SET_CYCLES] = set_cycles,
        [OQC_SIM_METER_DO_SET_RESOLUTION] = set_resolution,
        [OQC_SIM_METER_DO_SET_RATE] = set_rate,
        [OQC_SIM_METER_DO_SET_INTERVAL] = set_interval,
        [OQC_SIM_METER_DO_SET_CONTINUOUS] = set_continuous,
        [OQC_SIM_METER_DO_SET_FORMAT] = set_format,
        [OQC_SIM_METER_DO_SET_PRINTING] = set_printing,
        [OQC_SIM_METER_DO_ASK_RANGE] = ask_range,
        [OQC_SIM_METER_DO_ASK_RANGE_FROM_0] = ask_range_from_0,
        [OQC_SIM_METER_DO_ASK_RANGE_FROM_1] = ask_range_from_1,
        [OQC_SIM_METER_DO_ASK_RANGE_TEXT] = ask_range_text,
        [OQC_SIM_METER_DO_ASK_AUTORANGE] = ask_autorange,
        [OQC_SIM_METER_DO_ASK_MODIFIERS] = ask_modifiers,
        [OQC_SIM_METER_DO_ASK_UNIT] = ask_unit,
        [OQC_SIM_METER_DO_ASK_FUNCTION] = ask_function,
        [OQC_SIM_METER_DO_READ_DISPLAY] = read_display,
        [OQC_SIM_METER_DO_READ_DISPLAY_AS] = read_display_as,
        [OQC_SIM_METER_DO_READ_NEXT] = read_next,
        [OQC_SIM_METER_DO_READ_TRIGGERED] = read_triggered,
    };
    const OqcSimMeterQuirks mode = is_kept(command, function) ? command->mode : 0;

    if (command->action == OQC_SIM_METER_DO_ASK_MODE)
        return answer(meter, meter->quirks & mode ? command->on : command->off);
    if (command->action != OQC_SIM_METER_DO_SET_MODE)
        return actions[command->action](meter, function, argument);
    meter->quirks =
        g_str_equal(argument, command->off) ? meter->quirks & ~mode : meter->quirks | mode;
    return TRUE;
}
