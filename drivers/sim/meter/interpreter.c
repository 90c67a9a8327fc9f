/* From the bytes that a virtual meter receives to its commands, and how it frames its answers. */
#include "drivers/sim/meter/device.h"

#include <string.h>

#define DEVICE_CLEAR 0x03
#define INPUT_BUFFER 100
#define ERROR_QUEUE 20
#define COMMON_RIGOL_COMMANDS 3

static gboolean is_prompt_fluke(const OqcSimMeter *meter)
{
    return meter->type->commands == oqc_sim_meter_fluke_prompt_commands;
}

static gboolean is_terminal(const OqcSimMeter *meter)
{
    return meter->type->kind == OQC_SIM_METER_FLUKE_SCPI && (meter->quirks & OQC_SIM_METER_ECHO);
}

static gboolean prompts(const OqcSimMeter *meter)
{
    return is_prompt_fluke(meter) && !(meter->quirks & OQC_SIM_METER_NO_PROMPTS);
}

static gboolean is_printing(const OqcSimMeter *meter)
{
    return meter->type->kind == OQC_SIM_METER_FLUKE_8808A &&
           (meter->quirks & OQC_SIM_METER_PRINTING);
}

void oqc_sim_meter_reply(OqcSimMeter *meter, const char *text)
{
    const char *prompt = prompts(meter) ? "=>\r\n" : is_terminal(meter) ? "1>" : "";
    g_autofree char *line = g_strconcat(text, meter->type->line_end, prompt, NULL);

    oqc_sim_meter_transmit(meter, line);
}

void oqc_sim_meter_reply_display(OqcSimMeter *meter)
{
    g_autofree char *text = oqc_sim_meter_format(meter);

    if (meter->type->kind == OQC_SIM_METER_GDM && (meter->quirks & OQC_SIM_METER_SAMPLES)) {
        g_autofree char *one = text;

        text = g_strjoin(meter->type->line_end, one, one, one, NULL);
    }
    oqc_sim_meter_reply(meter, text);
}

void oqc_sim_meter_queue_error(OqcSimMeter *meter, const char *text)
{
    if (meter->type->kind == OQC_SIM_METER_GDM)
        text = "Command error";
    if (meter->type->no_error != NULL && meter->errors.length < ERROR_QUEUE)
        g_queue_push_tail(&meter->errors, (gpointer)text);
}

/* Puts '%' in place of the function that the header names. */
static OqcMeterFunction take_function(char *header)
{
    static const char *const words[] = {
        [OQC_METER_CURRENT] = "CURR:DC", [OQC_METER_VOLTAGE] = "VOLT:DC"};

    for (OqcMeterFunction function = 0; function < OQC_METER_FUNCTION_COUNT; function++) {
        char *word = strstr(header, words[function]);

        if (word != NULL) {
            const char *rest = word + strlen(words[function]);

            *word = '%';
            memmove(word + 1, rest, strlen(rest) + 1);
            return function;
        }
    }
    return OQC_METER_VOLTAGE;
}

static const OqcSimMeterCommand *find_command(const OqcSimMeter *meter, const char *header)
{
    const OqcSimMeterCommand *commands = meter->type->commands;

    for (int i = 0; commands[i].header != NULL; i++)
        if (g_str_equal(commands[i].header, header))
            return meter->foreign_commands && i >= COMMON_RIGOL_COMMANDS ? NULL : &commands[i];
    return NULL;
}

static void execute(OqcSimMeter *meter, const char *line)
{
    g_autofree char *header = g_ascii_strup(line + (*line == ':'), -1);
    char *argument = header + strcspn(header, " ");

    if (*argument != '\0')
        *argument++ = '\0';
    const gboolean is_query = g_str_has_suffix(header, "?");
    const OqcMeterFunction function = take_function(header);
    const OqcSimMeterCommand *command = find_command(meter, header);
    const char *prompt = is_query ? NULL : "=>\r\n";

    if (command == NULL) {
        meter->unknown_commands++;
        oqc_sim_meter_queue_error(meter, "-113,\"Undefined header\"");
        prompt = "?>\r\n";
    } else if (!command->run(meter, function, argument)) {
        meter->unknown_commands++;
        oqc_sim_meter_queue_error(meter, "-222,\"Data out of range\"");
        prompt = "!>\r\n";
    }
    if (prompt != NULL && prompts(meter))
        oqc_sim_meter_transmit(meter, prompt);
    if (!is_query && meter->type->kind == OQC_SIM_METER_OWON &&
        (meter->quirks & OQC_SIM_METER_OK_LINES))
        oqc_sim_meter_emit(meter, "OK\nOK\nOK\n");
}

/* The next complete line of the input, or NULL. Caller frees. */
static char *take_line(OqcSimMeter *meter)
{
    const char *text = meter->received->str;
    const char *acts_on = meter->type->acts_on;
    const char *end = acts_on != NULL ? strstr(text, acts_on) : strpbrk(text, "\r\n");

    if (end == NULL)
        return NULL;
    char *line = g_strndup(text, end - text);
    g_string_erase(meter->received, 0,
                   end - text + (acts_on != NULL ? (gssize)strlen(acts_on) : 1));
    return g_strstrip(line);
}

static void act_on(OqcSimMeter *meter, const char *line)
{
    /* A Fluke drops what comes before its prompt is out. */
    if (prompts(meter) && !is_printing(meter) && meter->sending->len > 0 &&
        g_array_index(meter->sending, OqcSimMeterByte, meter->sending->len - 1).at >
            oqc_clock_now(meter->clock))
        return;
    if ((meter->quirks & OQC_SIM_METER_ECHO) && (is_prompt_fluke(meter) || is_terminal(meter))) {
        oqc_sim_meter_emit(meter, line);
        oqc_sim_meter_emit(meter, "\r\n");
    }
    execute(meter, line);
}

static void print_reading(OqcSimMeter *meter)
{
    meter->printed_at = oqc_sim_meter_last_conversion(meter);
    oqc_sim_meter_convert(meter, meter->printed_at);

    g_autofree char *text = oqc_sim_meter_format(meter);
    oqc_sim_meter_emit(meter, text);
    oqc_sim_meter_emit(meter, meter->type->line_end);
}

void oqc_sim_meter_advance(OqcSimMeter *meter)
{
    if (meter->reading_due != 0 && meter->reading_due <= oqc_clock_now(meter->clock)) {
        oqc_sim_meter_convert(meter, meter->reading_due);
        meter->reading_due = 0;
        oqc_sim_meter_reply_display(meter);
    }
    if (is_printing(meter) && oqc_sim_meter_last_conversion(meter) > meter->printed_at)
        print_reading(meter);

    while (meter->reading_due == 0 && meter->received->len > 0) {
        g_autofree char *line = take_line(meter);

        if (line == NULL)
            break;
        if (*line != '\0')
            act_on(meter, line);
    }
}

gint64 oqc_sim_meter_next_event(const OqcSimMeter *meter)
{
    if (meter->reading_due != 0)
        return meter->reading_due;
    if (is_printing(meter))
        return oqc_sim_meter_last_conversion(meter) + oqc_sim_meter_period(meter);
    return G_MAXINT64;
}

static void clear_device(OqcSimMeter *meter)
{
    g_string_truncate(meter->received, 0);
    meter->reading_due = 0;
    meter->quirks &= ~OQC_SIM_METER_STUCK;
    if (meter->type->kind == OQC_SIM_METER_KEITHLEY)
        oqc_sim_meter_emit(meter, "DCL\r");
    else if (prompts(meter))
        oqc_sim_meter_emit(meter, "=>\r\n=>\r\n");
}

void oqc_sim_meter_take_byte(OqcSimMeter *meter, uint8_t byte)
{
    const OqcSimMeterKind kind = meter->type->kind;
    const gboolean stuck = (meter->quirks & OQC_SIM_METER_STUCK) &&
                           (kind == OQC_SIM_METER_HP || kind == OQC_SIM_METER_KEITHLEY);

    if (byte == DEVICE_CLEAR && meter->type->has_clear) {
        clear_device(meter);
    } else if (!stuck && byte != '\0') {
        /* An overrun loses what was waiting. */
        if (meter->received->len >= INPUT_BUFFER)
            g_string_truncate(meter->received, 0);
        g_string_append_c(meter->received, (char)byte);
    }
}
