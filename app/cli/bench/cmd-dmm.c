/* `oqc dmm`: a meter by itself, for bring-up. */
#include "app/bench/config.h"
#include "app/bench/meter-file.h"
#include "app/cli/bench/commands.h"
#include "app/cli/common/terminal.h"
#include "app/common/error.h"
#include "app/text/quantity.h"
#include "app/virtual/meter.h"
#include "drivers/common/error.h"
#include "drivers/link/open.h"
#include "drivers/link/trace.h"
#include "drivers/meter/checkup.h"
#include "reports/lot/json.h"

#define TRY_TRACE "meter.trace"

typedef struct {
    const char *port;             /* NULL for the virtual meter */
    const OqcMeterModel *virtual; /* what that plays */
    const char *file;             /* that describes it, or NULL */
    OqcMeterSettings settings;
    OqcMeterFunction function;
    OqcQuantity quantity;
    double range;
    gint64 count;
} Request;

/* A bare number is in amps or volts. */
static gboolean read_range(const OqcCli *cli, Request *request, GError **error)
{
    const char *text = oqc_cli_option(cli, "range");
    const gboolean volts = oqc_cli_flag(cli, "volts");

    request->function = volts ? OQC_METER_VOLTAGE : OQC_METER_CURRENT;
    request->quantity = volts ? OQC_QUANTITY_VOLTAGE : OQC_QUANTITY_CURRENT;
    if (!oqc_quantity_parse(text, request->quantity, &request->range, NULL) &&
        !oqc_cli_number(cli, "range", &request->range, error))
        return FALSE;
    if (request->range > 0)
        return TRUE;
    g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                "--range must be above zero. Give the largest value to be read, such as 0.05.");
    return FALSE;
}

/* The station's settings describe the station's own meter, so --port leaves them out. */
static gboolean read_port(OqcCli *cli, Request *request, GError **error)
{
    request->port = oqc_cli_option(cli, "port");
    if (request->port != NULL)
        return TRUE;

    const OqcConfig *config = oqc_cli_config(cli, error);
    if (config == NULL)
        return FALSE;
    if (oqc_cli_flag(cli, "sim")) {
        request->settings.model = request->virtual = config->virtual_bench.meter;
        return TRUE;
    }
    request->port = config->meter_port;
    request->settings = config->meter;
    request->file = config->meter_file;
    if (request->port == NULL)
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    "The station's settings name no meter. Give --port, or run “oqc doctor”.");
    return request->port != NULL;
}

/* The driver's advice is about the bench, but a new description is the likelier cause. */
static gboolean blame_file(const Request *request, GError **error)
{
    if (request->file != NULL && !g_error_matches(*error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
        char *message = g_strdup_printf(
            "%s If the meter is sound, check the maker, the product and the commands in %s.",
            (*error)->message, request->file);

        g_free((*error)->message);
        (*error)->message = message;
    }
    return FALSE;
}

static gboolean read_model(const OqcCli *cli, Request *request, GError **error)
{
    const char *name = oqc_cli_option(cli, "model");
    const char *file = oqc_cli_option(cli, "file");

    if (name != NULL &&
        (request->settings.model = request->virtual = oqc_meter_model_find(name, error)) == NULL)
        return FALSE;
    if (name != NULL && file != NULL && request->port != NULL) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT, "Give --model or --file, not both.");
        return FALSE;
    }
    if (name != NULL || file != NULL)
        request->file = file;
    if (file == NULL)
        return TRUE;
    request->settings.model = oqc_meter_file_load(file, error);
    if (request->settings.model != NULL && name == NULL)
        request->virtual = oqc_virtual_meter_find_like(request->settings.model);
    return request->settings.model != NULL;
}

static gboolean read_meter(OqcCli *cli, Request *request, GError **error)
{
    const char *framing = oqc_cli_option(cli, "framing");

    if (!read_port(cli, request, error) || !read_model(cli, request, error))
        return FALSE;
    if (framing != NULL && !oqc_line_parse_framing(&request->settings.line, framing, error))
        return FALSE;

    gint64 baud = request->settings.line.baud;
    if (!oqc_cli_integer(cli, "baud", 300, 1000000, &baud, error))
        return FALSE;
    request->settings.line.baud = (guint)baud;
    request->settings.uses_rear |= oqc_cli_flag(cli, "rear");
    return TRUE;
}

static void print_reading(const OqcCli *cli, const Request *request, const OqcMeter *meter,
                          double value)
{
    const OqcMeterModel *model = oqc_meter_get_model(meter);
    const char *identity = oqc_meter_get_identity(meter);
    const char *title = oqc_meter_model_is_generic(model) ? identity : model->title;
    const double range = oqc_meter_get_range(meter)->nominal;

    if (!oqc_cli_flag(cli, "json")) {
        g_autofree char *value_text = oqc_quantity_format(value, request->quantity);
        g_autofree char *range_text = oqc_quantity_format(range, request->quantity);

        oqc_cli_print("%s  (%s%s, %s range)\n", value_text,
                      request->port == NULL ? "simulated " : "", title, range_text);
        return;
    }
    g_autoptr(JsonObject) object = json_object_new();
    json_object_set_string_member(object, "model", title);
    json_object_set_double_member(object, "value", value);
    json_object_set_string_member(object, "unit",
                                  request->function == OQC_METER_CURRENT ? "A" : "V");
    json_object_set_double_member(object, "range", range);
    json_object_set_string_member(object, "identity", identity);
    oqc_cli_print_object(object);
}

/* A meter, and what lies beneath it. */
typedef struct {
    OqcClock *clock;
    OqcVirtualMeter *virtual; /* NULL for one on a port */
    OqcMeter *meter;
} Setup;

static void setup_clear(Setup *setup)
{
    g_clear_pointer(&setup->meter, oqc_meter_close);
    g_clear_pointer(&setup->virtual, oqc_virtual_meter_free);
    g_clear_pointer(&setup->clock, oqc_clock_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Setup, setup_clear)

static gboolean set_up(OqcCli *cli, const Request *request, Setup *setup, GError **error)
{
    OqcLink *link = NULL;

    if (request->port != NULL) {
        setup->clock = oqc_clock_new_real();
        link = oqc_link_open(request->port, NULL, error);
    } else {
        setup->clock = oqc_clock_new_virtual();
        setup->virtual = oqc_virtual_meter_new(request->virtual, setup->clock);
        link = oqc_virtual_meter_connect(setup->virtual, error);
    }
    if (link == NULL)
        return FALSE;
    /* An interrupted run still gives the front panel back. */
    oqc_clock_set_pulse(setup->clock, oqc_pulse_cancellable, oqc_cli_cancellable(cli));
    setup->meter = oqc_meter_open(link, setup->clock, &request->settings, error);
    return setup->meter != NULL;
}

static gboolean run_read(OqcCli *cli, GError **error)
{
    Request request = {.count = 1};
    g_auto(Setup) setup = {0};

    if (!read_range(cli, &request, error) || !read_meter(cli, &request, error) ||
        !oqc_cli_integer(cli, "count", 1, 1000000, &request.count, error))
        return FALSE;
    request.settings.allow_steady = TRUE;
    if (!set_up(cli, &request, &setup, error) ||
        !oqc_meter_select(setup.meter, request.function, request.range, OQC_METER_PRECISE, error))
        return blame_file(&request, error);
    for (gint64 i = 0; i < request.count; i++) {
        double value = 0;

        if (!oqc_meter_read(setup.meter, &value, error))
            return blame_file(&request, error);
        print_reading(cli, &request, setup.meter, value);
    }
    return TRUE;
}

typedef struct {
    Setup *setup;
    OqcTerminal *terminal; /* NULL unless a person helps */
    JsonArray *checks;     /* NULL unless the output is JSON */
    guint failed;
    guint not_tried;
} Trial;

static void print_check(const char *check, OqcCheckupResult result, const char *text, gpointer data)
{
    static const char *const words[] = {[OQC_CHECKUP_HOLDS] = "ok",
                                        [OQC_CHECKUP_NOTE] = "note",
                                        [OQC_CHECKUP_FAILS] = "FAILED",
                                        [OQC_CHECKUP_NOT_TRIED] = "not-tried"};
    Trial *trial = data;

    trial->failed += result == OQC_CHECKUP_FAILS;
    trial->not_tried += result == OQC_CHECKUP_NOT_TRIED;
    g_info("%s %s: %s", words[result], check, text);
    if (trial->checks == NULL) {
        oqc_cli_print("%-9s  %-8s  %s\n", words[result], check, text);
        return;
    }
    g_autofree char *word = g_ascii_strdown(words[result], -1);
    JsonObject *object = oqc_json_append_object(trial->checks);
    json_object_set_string_member(object, "check", check);
    json_object_set_string_member(object, "result", word);
    json_object_set_string_member(object, "text", text);
}

static gboolean ask_for_deed(OqcCheckupDeed deed, gpointer data)
{
    static const char *const requests[] = {
        [OQC_CHECKUP_CONNECT] = "Connect a 9 V battery in series with 470 Ω to the current input.",
        [OQC_CHECKUP_DISCONNECT] = "Take the battery off.",
        [OQC_CHECKUP_PRESS_REL] = "Press LOCAL, then switch REL or NULL on.",
        [OQC_CHECKUP_PRESS_HOLD] =
            "Press LOCAL, see that REL is off, then switch HOLD or the single trigger on.",
        [OQC_CHECKUP_END_MODE] = "Press LOCAL, then switch that mode off again.",
        [OQC_CHECKUP_RESTART] = "Switch the meter off and on, and wait until it measures.",
    };
    Trial *trial = data;

    g_info("Asked: %s", requests[deed]);
    if (trial->setup->virtual != NULL)
        return oqc_virtual_meter_do(trial->setup->virtual, deed);
    oqc_terminal_forget(trial->terminal);
    for (;;) {
        oqc_terminal_say("%s Then press Enter, or type s to skip.", requests[deed]);
        g_autofree char *line = oqc_terminal_read(trial->terminal);

        if (line == NULL || *line == '\0' || g_ascii_strcasecmp(line, "s") == 0)
            return line != NULL && *line == '\0';
    }
}

static void print_trial(const Trial *trial, const char *trace)
{
    if (trial->checks != NULL) {
        g_autoptr(JsonObject) object = json_object_new();

        json_object_set_boolean_member(object, "simulated", trial->setup->virtual != NULL);
        json_object_set_boolean_member(object, "passed", trial->failed + trial->not_tried == 0);
        json_object_set_array_member(object, "checks", json_array_ref(trial->checks));
        json_object_set_string_member(object, "trace", trace);
        oqc_cli_print_object(object);
        return;
    }
    if (trial->failed + trial->not_tried == 0)
        oqc_cli_print("Every check was tried, and none failed.\n");
    else
        oqc_cli_print("Checks that failed: %u. Not tried, and so not proved: %u.\n", trial->failed,
                      trial->not_tried);
    if (trial->failed == 0 && trial->not_tried > 0 && trial->terminal == NULL)
        oqc_cli_print("For the rest, get a 9 V battery and a 470 Ω resistor, and add --guided.\n");
    oqc_cli_print("The trace of this %smeter is in %s.\n",
                  trial->setup->virtual != NULL ? "simulated " : "", trace);
}

static gboolean run_try(OqcCli *cli, GError **error)
{
    const gboolean guided = oqc_cli_flag(cli, "guided");
    const char *trace = oqc_cli_flag(cli, "trace") ? oqc_cli_option(cli, "trace") : TRY_TRACE;
    const OqcCheckupOps ops = {print_check, guided ? ask_for_deed : NULL};
    Request request = {0};
    g_auto(Setup) setup = {0};

    if (!read_meter(cli, &request, error) ||
        (!oqc_cli_flag(cli, "trace") && !oqc_trace_start_file(trace, error)))
        return FALSE;
    g_autoptr(OqcTerminal) terminal =
        guided ? oqc_terminal_new(NULL, oqc_cli_cancellable(cli)) : NULL;
    g_autoptr(JsonArray) checks = oqc_cli_flag(cli, "json") ? json_array_new() : NULL;
    g_autoptr(GError) cause = NULL;
    Trial trial = {&setup, terminal, checks};

    if (request.port != NULL)
        oqc_terminal_say(
            "The meter's inputs must be open: take its leads out, or empty the fixture.");
    if (!set_up(cli, &request, &setup, &cause) && cause->domain == OQC_DRIVER_ERROR &&
        cause->code != OQC_DRIVER_ERROR_SETTING) {
        print_check("identity", OQC_CHECKUP_FAILS, cause->message, &trial);
    } else if (cause != NULL || !oqc_meter_check_up(setup.meter, &ops, &trial, &cause)) {
        if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_CANCELLED))
            g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_CANCELLED,
                                "The trial was stopped before its end.");
        else
            g_propagate_error(error, g_steal_pointer(&cause));
        return FALSE;
    }
    print_trial(&trial, trace);
    if (trial.failed > 0)
        g_set_error(error, OQC_ERROR, OQC_ERROR_STATION,
                    "Do not judge units with this meter until each failed check is cured. For a "
                    "bug report, send %s.",
                    trace);
    return trial.failed == 0 || blame_file(&request, error);
}

static gboolean run_list(OqcCli *cli, GError **error)
{
    g_autoptr(JsonArray) array = json_array_new();

    for (const OqcMeterModel *model = oqc_meter_models(); model->name != NULL; model++) {
        const OqcMeterRange *lowest = model->family->ranges[OQC_METER_CURRENT];
        g_autofree char *range = oqc_quantity_format(lowest->nominal, OQC_QUANTITY_CURRENT);
        JsonObject *object = oqc_json_append_object(array);

        json_object_set_string_member(object, "name", model->name);
        json_object_set_string_member(object, "model", model->title);
        json_object_set_double_member(object, "lowest_range", lowest->nominal);
        if (!oqc_cli_flag(cli, "json"))
            oqc_cli_print("%-18s %-19s from %s\n", model->name, model->title, range);
    }
    if (oqc_cli_flag(cli, "json"))
        oqc_cli_print_array(array);
    return TRUE;
}

#define METER_OPTIONS                                                                              \
    {"model", "NAME", "Accept only this model (see “oqc dmm list”)"},                              \
        {"file", "FILE", "Accept only the meter that this file describes"},                        \
        {"baud", "RATE", "Try only this baud rate"},                                               \
        {"framing", "8N1", "Try only these data bits, parity and stop bits"},                      \
    {                                                                                              \
        "rear", NULL, "Its rear terminals are in use"                                              \
    }

static const OqcOption read_options[] = {
    {"port", "LINK", "A device, usb:SERIAL or tcp:HOST:PORT, in place of the station's meter"},
    {"range", "AMPS", "The largest value to be read, such as 0.05 or 500uA", TRUE},
    {"volts", NULL, "Read DC volts; the range is then in volts"},
    {"count", "N", "Take N readings"},
    METER_OPTIONS,
    {0},
};

static const OqcOption try_options[] = {
    {"port", "LINK", "A device, usb:SERIAL or tcp:HOST:PORT, in place of the station's meter"},
    {"guided", NULL, "Also try what needs a person, a 9 V battery and a 470 Ω resistor"},
    METER_OPTIONS,
    {0},
};

const OqcCommand oqc_dmm_commands[] = {
    {"dmm read", "", "Take a reading from a meter", read_options, run_read},
    {"dmm try", "", "Try a meter against all that the station assumes of it", try_options, run_try},
    {"dmm list", "", "List the supported meters", NULL, run_list},
    {0},
};
