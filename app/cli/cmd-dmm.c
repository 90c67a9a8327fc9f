/* `oqc dmm`: a meter by itself, for bring-up. */
#include "app/bench/config.h"
#include "app/cli/commands.h"
#include "app/error.h"
#include "app/text/quantity.h"
#include "drivers/link/open.h"
#include "drivers/sim/meter/meter.h"

typedef struct {
    const char *port;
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
        request->settings.model = config->sim_meter;
        return TRUE;
    }
    request->port = config->meter_port;
    request->settings = config->meter;
    if (request->port == NULL)
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    "The station's settings name no meter. Give --port, or run “oqc doctor”.");
    return request->port != NULL;
}

static gboolean read_request(OqcCli *cli, Request *request, GError **error)
{
    const char *model = oqc_cli_option(cli, "model");
    const char *framing = oqc_cli_option(cli, "framing");

    if (!read_range(cli, request, error) || !read_port(cli, request, error))
        return FALSE;
    if (model != NULL && (request->settings.model = oqc_meter_model_find(model, error)) == NULL)
        return FALSE;
    if (framing != NULL && !oqc_line_parse_framing(&request->settings.line, framing, error))
        return FALSE;

    gint64 baud = request->settings.line.baud;
    if (!oqc_cli_integer(cli, "baud", 300, 1000000, &baud, error))
        return FALSE;
    request->settings.line.baud = (guint)baud;
    request->settings.allow_steady = TRUE;
    return oqc_cli_integer(cli, "count", 1, 1000000, &request->count, error);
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

static double open_input(gpointer data, OqcMeterFunction function, gint64 from, gint64 to)
{
    return 0;
}

static gboolean run_read(OqcCli *cli, GError **error)
{
    Request request = {.count = 1};

    if (!read_request(cli, &request, error))
        return FALSE;

    const gboolean simulated = request.port == NULL;
    g_autoptr(OqcClock) clock = simulated ? oqc_clock_new_virtual() : oqc_clock_new_real();
    g_autoptr(OqcSimMeter) sim = simulated ? oqc_sim_meter_new(request.settings.model->name, clock,
                                                               1, open_input, NULL, NULL)
                                           : NULL;
    OqcLink *link =
        simulated ? oqc_sim_meter_connect(sim, error) : oqc_link_open(request.port, NULL, error);
    if (link == NULL)
        return FALSE;

    /* An interrupted run still gives the front panel back. */
    oqc_clock_set_pulse(clock, oqc_pulse_cancellable, oqc_cli_cancellable(cli));
    g_autoptr(OqcMeter) meter = oqc_meter_open(link, clock, &request.settings, error);
    if (meter == NULL ||
        !oqc_meter_select(meter, request.function, request.range, OQC_METER_PRECISE, error))
        return FALSE;
    for (gint64 i = 0; i < request.count; i++) {
        double value = 0;

        if (!oqc_meter_read(meter, &value, error))
            return FALSE;
        print_reading(cli, &request, meter, value);
    }
    return TRUE;
}

static gboolean run_list(OqcCli *cli, GError **error)
{
    g_autoptr(JsonArray) array = json_array_new();

    for (const OqcMeterModel *model = oqc_meter_models(); model->name != NULL; model++) {
        const OqcMeterRange *lowest = model->family->ranges[OQC_METER_CURRENT];
        g_autofree char *range = oqc_quantity_format(lowest->nominal, OQC_QUANTITY_CURRENT);
        JsonObject *object = json_object_new();

        json_object_set_string_member(object, "name", model->name);
        json_object_set_string_member(object, "model", model->title);
        json_object_set_double_member(object, "lowest_range", lowest->nominal);
        json_array_add_object_element(array, object);
        if (!oqc_cli_flag(cli, "json"))
            oqc_cli_print("%-14s %-19s from %s\n", model->name, model->title, range);
    }
    if (oqc_cli_flag(cli, "json"))
        oqc_cli_print_array(array);
    return TRUE;
}

static const OqcOption read_options[] = {
    {"port", "LINK", "A serial device or tcp:HOST:PORT, in place of the station's meter"},
    {"range", "AMPS", "The largest value to be read, such as 0.05 or 500uA", TRUE},
    {"volts", NULL, "Read DC volts; the range is then in volts"},
    {"count", "N", "Take N readings"},
    {"model", "NAME", "Accept only this model (see “oqc dmm list”)"},
    {"baud", "RATE", "Try only this baud rate"},
    {"framing", "8N1", "Try only these data bits, parity and stop bits"},
    {0},
};

const OqcCommand oqc_dmm_commands[] = {
    {"dmm read", "", "Take a reading from a meter", read_options, run_read},
    {"dmm list", "", "List the supported meters", NULL, run_list},
    {0},
};
