/* From the bytes that a virtual meter receives to its commands, and how it frames its answers. */
#include "drivers/sim/meter/meter-private.h"

#include <string.h>

#define DEVICE_CLEAR 0x03
#define LEAST_INPUT_BUFFER 100
#define ERROR_QUEUE 20
#define TELNET_PROMPT "34461A> "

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
    g_string_append_printf(meter->replies, "%s%s", meter->replies->len > 0 ? ";" : "", text);
}

void oqc_sim_meter_queue_error(OqcSimMeter *meter, const char *text)
{
    /* The event register's bit goes by the hundreds of the code. */
    static const guint bits[] = {8, 32, 16, 8, 4};

    meter->events |= bits[text[0] == '-' ? text[1] - '0' : 0];
    if (meter->type->kind == OQC_SIM_METER_GDM)
        text = "Command error";
    if (meter->type->no_error != NULL && meter->errors.length < ERROR_QUEUE)
        g_queue_push_tail(&meter->errors, (gpointer)text);
}

/* Puts '%' in place of the function that the header names. */
static OqcMeterFunction take_function(GString *header)
{
    if (g_string_replace(header, "CURR:DC", "%", 1) || g_string_replace(header, "CURR", "%", 1))
        return OQC_METER_CURRENT;
    if (!g_string_replace(header, "VOLT:DC", "%", 1))
        g_string_replace(header, "VOLT", "%", 1);
    return OQC_METER_VOLTAGE;
}

static gboolean is_within_reach(const OqcSimMeter *meter, const OqcSimMeterCommand *command)
{
    if (command->is_later && (meter->quirks & OQC_SIM_METER_OLD_FIRMWARE))
        return FALSE;
    return !(meter->quirks & OQC_SIM_METER_FOREIGN_LANGUAGE) || command->header[0] == '*' ||
           command->mode == OQC_SIM_METER_FOREIGN_LANGUAGE ||
           command->action == OQC_SIM_METER_DO_GO_REMOTE;
}

static const OqcSimMeterCommand *find_command(const OqcSimMeter *meter, const char *header)
{
    header += g_str_has_prefix(header, "SENS:") ? strlen("SENS:") : 0;
    for (const OqcSimMeterCommand *each = meter->type->commands; each->header != NULL; each++)
        if (g_str_equal(each->header, header))
            return is_within_reach(meter, each) ? each : NULL;
    return NULL;
}

static void execute(OqcSimMeter *meter, const char *text)
{
    g_autofree char *upper = g_ascii_strup(text + (*text == ':'), -1);
    char *argument = upper + strcspn(upper, " ");

    if (*argument != '\0')
        *argument++ = '\0';
    g_autoptr(GString) header = g_string_new(upper);
    const OqcMeterFunction function = take_function(header);
    const OqcSimMeterCommand *command = find_command(meter, header->str);

    if (command == NULL || !oqc_sim_meter_run(meter, command, function, argument)) {
        meter->unknown_commands++;
        oqc_sim_meter_queue_error(meter, command == NULL ? "-113,\"Undefined header\""
                                                         : "-222,\"Data out of range\"");
        meter->prompt = command == NULL ? "?>\r\n" : "!>\r\n";
        g_queue_clear_full(&meter->commands, g_free);
    }
    if (!g_str_has_suffix(upper, "?") && meter->type->kind == OQC_SIM_METER_OWON &&
        (meter->quirks & OQC_SIM_METER_OK_LINES))
        oqc_sim_meter_emit(meter, "OK\nOK\nOK\n");
}

static void end_line(OqcSimMeter *meter)
{
    GString *answer = meter->replies;

    if (answer->len > 0)
        g_string_append_printf(answer, "%s%s", meter->type->line_end,
                               is_terminal(meter) ? "1>" : "");
    if (prompts(meter))
        g_string_append(answer, meter->prompt);
    if (answer->len > 0)
        oqc_sim_meter_transmit(meter, answer->str);
    if (meter->quirks & OQC_SIM_METER_TELNET)
        oqc_sim_meter_emit(meter, TELNET_PROMPT);
    g_string_truncate(answer, 0);
    meter->prompt = NULL;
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

static void begin_line(OqcSimMeter *meter, const char *line)
{
    const gboolean joins =
        meter->type->input_buffer > 0 && !(meter->quirks & OQC_SIM_METER_OLD_FIRMWARE);

    /* A Fluke drops what comes before its prompt is out. */
    if (prompts(meter) && !is_printing(meter) && meter->sending->len > 0 &&
        g_array_index(meter->sending, OqcSimMeterByte, meter->sending->len - 1).at > meter->now)
        return;
    if ((meter->quirks & OQC_SIM_METER_ECHO) && (is_prompt_fluke(meter) || is_terminal(meter))) {
        oqc_sim_meter_emit(meter, line);
        oqc_sim_meter_emit(meter, "\r\n");
    }
    g_auto(GStrv) commands = g_strsplit(line, ";", joins ? 0 : 1);
    for (char **each = commands; *each != NULL; each++) {
        /* In SCPI, one without a colon would be looked for in the last one's branch. */
        const gboolean is_astray =
            each > commands && !is_prompt_fluke(meter) && !strchr(":*", **each);

        g_queue_push_tail(&meter->commands, g_strdup(is_astray ? "astray" : *each));
    }
    meter->prompt = "=>\r\n";
}

/* Works through its input until that ends, or a reading must be waited for. */
static void work(OqcSimMeter *meter)
{
    while (meter->reading_due == 0) {
        g_autofree char *command = g_queue_pop_head(&meter->commands);
        g_autofree char *line = command == NULL && meter->prompt == NULL ? take_line(meter) : NULL;

        if (command != NULL)
            execute(meter, command);
        else if (meter->prompt != NULL)
            end_line(meter);
        else if (line == NULL)
            return;
        else if (*line != '\0')
            begin_line(meter, line);
    }
}

static void print_reading(OqcSimMeter *meter)
{
    oqc_sim_meter_convert(meter, meter->now);

    g_autofree char *text = oqc_sim_meter_format(meter);
    oqc_sim_meter_emit(meter, text);
    oqc_sim_meter_emit(meter, meter->type->line_end);
}

void oqc_sim_meter_abandon(OqcSimMeter *meter)
{
    g_string_truncate(meter->received, 0);
    g_string_truncate(meter->replies, 0);
    g_queue_clear_full(&meter->commands, g_free);
    meter->prompt = NULL;
    meter->reading_due = 0;
}

static void clear_device(OqcSimMeter *meter)
{
    oqc_sim_meter_abandon(meter);
    meter->quirks &= ~OQC_SIM_METER_STUCK;
    if (meter->type->kind == OQC_SIM_METER_KEITHLEY)
        oqc_sim_meter_emit(meter, "DCL\r");
    else if (prompts(meter))
        oqc_sim_meter_emit(meter, "=>\r\n=>\r\n");
}

static gint64 next_arrival(const OqcSimMeter *meter)
{
    return meter->arriving->len > 0
               ? g_array_index(meter->arriving, OqcSimMeterByte, meter->arrived).at
               : G_MAXINT64;
}

static void take_byte(OqcSimMeter *meter)
{
    const uint8_t byte = g_array_index(meter->arriving, OqcSimMeterByte, meter->arrived++).byte;
    const gboolean has_clear = meter->type->has_clear;

    if (meter->arrived == meter->arriving->len)
        g_array_set_size(meter->arriving, meter->arrived = 0);
    if (byte == DEVICE_CLEAR && has_clear) {
        clear_device(meter);
    } else if (!(has_clear && (meter->quirks & OQC_SIM_METER_STUCK)) && byte != '\0') {
        /* An overrun loses what was waiting. */
        if (meter->received->len >=
            (meter->type->input_buffer > 0 ? meter->type->input_buffer : LEAST_INPUT_BUFFER))
            g_string_truncate(meter->received, 0);
        g_string_append_c(meter->received, (char)byte);
        if (byte != '\r' && byte != '\n')
            return;
    }
    work(meter);
}

static gint64 next_print(const OqcSimMeter *meter)
{
    return is_printing(meter) ? oqc_sim_meter_last_conversion(meter) + oqc_sim_meter_period(meter)
                              : G_MAXINT64;
}

gint64 oqc_sim_meter_next_event(const OqcSimMeter *meter)
{
    return MIN(next_arrival(meter),
               meter->reading_due != 0 ? meter->reading_due : next_print(meter));
}

void oqc_sim_meter_advance(OqcSimMeter *meter)
{
    const gint64 now = oqc_clock_now(meter->clock);

    /* Its input may ask for its shunt. */
    if (meter->is_running)
        return;
    meter->is_running = TRUE;
    for (gint64 at = 0; (at = oqc_sim_meter_next_event(meter)) <= now;) {
        meter->now = MAX(meter->now, at);
        if (at == meter->reading_due) {
            oqc_sim_meter_convert(meter, at);
            meter->reading_due = 0;
            oqc_sim_meter_reply_display(meter);
            work(meter);
        } else if (at == next_arrival(meter)) {
            take_byte(meter);
        } else {
            print_reading(meter);
        }
    }
    meter->now = now;
    meter->is_running = FALSE;
}
