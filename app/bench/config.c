#include "app/bench/config-private.h"

#include "app/bench/meter-file.h"
#include "app/text/decode.h"
#include "db/sync/address.h"
#include "drivers/link/open.h"

#include <glib/gi18n-lib.h>
#include <string.h>

const char *const oqc_config_export_names[] = {"csv", "json", "pdf", NULL};
static const char *const languages[] = {"en", "zh_CN", NULL};

/* The strings that a configuration owns, apart from the pins' lines. */
static const size_t string_offsets[] = {
    offsetof(OqcConfig, path),          offsetof(OqcConfig, station_name),
    offsetof(OqcConfig, language),      offsetof(OqcConfig, fixture_port),
    offsetof(OqcConfig, meter_port),    offsetof(OqcConfig, meter_file),
    offsetof(OqcConfig, meter_asset),   offsetof(OqcConfig, calibration_due),
    offsetof(OqcConfig, camera_device), offsetof(OqcConfig, gpio.chip),
    offsetof(OqcConfig, export_folder), offsetof(OqcConfig, backup_folder),
    offsetof(OqcConfig, sync_server),
};
#define STRING_COUNT (G_N_ELEMENTS(string_offsets) + OQC_GPIO_ROLE_COUNT)

static char **string_at(OqcConfig *config, size_t index)
{
    if (index < OQC_GPIO_ROLE_COUNT)
        return &config->gpio.pins[index].line;
    return G_STRUCT_MEMBER_P(config, string_offsets[index - OQC_GPIO_ROLE_COUNT]);
}

OqcConfig *oqc_config_new(const char *path)
{
    OqcConfig *config = g_new0(OqcConfig, 1);

    config->path = path != NULL ? g_strdup(path)
                                : g_build_filename(g_get_user_config_dir(), "oqc-station",
                                                   "station.conf", NULL);
    /* A switch usually closes to ground. */
    for (int role = 0; role < OQC_GPIO_INPUT_COUNT; role++)
        config->gpio.pins[role].active_low = TRUE;
    config->gpio.debounce = 20 * G_TIME_SPAN_MILLISECOND;
    config->export_formats = OQC_CONFIG_EXPORT_CSV | OQC_CONFIG_EXPORT_PDF;
    config->backup_keep = 14;
    config->backup_interval = G_TIME_SPAN_DAY;
    config->sync_interval = G_TIME_SPAN_MINUTE;
    config->virtual_bench = oqc_virtual_settings_default();
    return config;
}

OqcConfig *oqc_config_copy(const OqcConfig *config)
{
    OqcConfig *copy = g_memdup2(config, sizeof *config);

    for (size_t i = 0; i < STRING_COUNT; i++)
        *string_at(copy, i) = g_strdup(*string_at(copy, i));
    return copy;
}

void oqc_config_free(OqcConfig *config)
{
    for (size_t i = 0; config != NULL && i < STRING_COUNT; i++)
        g_free(*string_at(config, i));
    g_free(config);
}

OqcGauge oqc_config_gauge(const OqcConfig *config)
{
    if (g_strcmp0(config->meter_port, OQC_CONFIG_PORT_SENSOR) == 0)
        return OQC_GAUGE_SENSOR;
    return g_strcmp0(config->meter_port, OQC_CONFIG_PORT_NONE) == 0 ? OQC_GAUGE_NONE
                                                                    : OQC_GAUGE_METER;
}

gboolean oqc_config_has_bench(const OqcConfig *config)
{
    return config->fixture_port != NULL && config->meter_port != NULL;
}

static GDateTime *parse_day(const char *text, GError **error)
{
    gint64 midnight = 0;

    if (!oqc_date_parse(text, &midnight, error))
        return NULL;
    return g_date_time_new_from_unix_local(midnight / G_TIME_SPAN_SECOND);
}

gint64 oqc_config_calibration_end(const OqcConfig *config)
{
    g_autoptr(GDateTime) day =
        config->calibration_due != NULL ? parse_day(config->calibration_due, NULL) : NULL;
    g_autoptr(GDateTime) end = day != NULL ? g_date_time_add_days(day, 1) : NULL;

    return end != NULL ? g_date_time_to_unix(end) * G_TIME_SPAN_SECOND : 0;
}

static void check_port(OqcSettings *settings, const char *port)
{
    g_autoptr(GError) error = NULL;

    if (port != NULL && !oqc_link_check_name(port, &error))
        oqc_settings_refuse(settings, "port", "%s", error->message);
}

static void read_model(OqcSettings *settings, const char *key, const OqcMeterModel **model)
{
    g_autofree char *name = oqc_settings_unless_auto(settings, key);
    g_autoptr(GError) error = NULL;

    if (name != NULL && (*model = oqc_meter_model_find(name, &error)) == NULL)
        oqc_settings_refuse(settings, key, "%s", error->message);
}

static void read_line(OqcSettings *settings, OqcLine *line)
{
    g_autofree char *baud = oqc_settings_unless_auto(settings, "baud");
    g_autofree char *framing = oqc_settings_unless_auto(settings, "framing");
    g_autoptr(GError) error = NULL;
    int rate = 0;

    if (baud != NULL && oqc_settings_integer(settings, "baud", OQC_OPTIONAL, 300, 1000000, &rate))
        line->baud = (guint)rate;
    if (framing != NULL && !oqc_line_parse_framing(line, framing, &error))
        oqc_settings_refuse(settings, "framing", "%s", error->message);
}

static void read_accuracy(OqcSettings *settings, OqcMeterSettings *meter)
{
    const int given = oqc_settings_quantity(settings, "lowest-range", OQC_OPTIONAL,
                                            OQC_QUANTITY_CURRENT, &meter->lowest_range) +
                      oqc_settings_quantity(settings, "error-of-reading", OQC_OPTIONAL,
                                            OQC_QUANTITY_FRACTION, &meter->gain_error) +
                      oqc_settings_quantity(settings, "error-of-range", OQC_OPTIONAL,
                                            OQC_QUANTITY_FRACTION, &meter->range_error);

    if (given > 0 && !(meter->lowest_range > 0 && meter->gain_error > 0 && meter->range_error > 0))
        oqc_settings_refuse(settings, NULL,
                            _("Give all of lowest-range, error-of-reading and error-of-range, "
                              "each above zero, or none of them."));
}

static void read_date(OqcSettings *settings, const char *key, char **date)
{
    g_autofree char *text = NULL;
    g_autoptr(GError) error = NULL;

    if (!oqc_settings_text(settings, key, OQC_OPTIONAL, &text))
        return;
    g_autoptr(GDateTime) day = parse_day(text, &error);
    if (day != NULL)
        *date = g_date_time_format(day, "%F");
    else
        oqc_settings_refuse(settings, key, "%s", error != NULL ? error->message : text);
}

static void read_serial(OqcSettings *settings, OqcMeterSettings *meter)
{
    g_autofree char *text = NULL;

    if (oqc_settings_text(settings, "serial", OQC_OPTIONAL, &text) &&
        g_strlcpy(meter->serial, text, sizeof meter->serial) > OQC_METER_MAX_SERIAL)
        oqc_settings_refuse(settings, "serial",
                            _("This is too long. Give only the meter's serial number."));
}

static void read_shunt(OqcSettings *settings, OqcConfig *config)
{
    int milliohms = 0;

    if (oqc_settings_integer(settings, "shunt-milliohms", OQC_OPTIONAL, 1, 10000, &milliohms))
        config->shunt_milliohms = (guint)milliohms;
    else if (oqc_config_gauge(config) == OQC_GAUGE_SENSOR)
        oqc_settings_refuse(settings, "port",
                            _("Give the sensor's shunt-milliohms too: 15 if its largest resistor "
                              "is marked R015, and 100 for R100."));
}

/* A relative path would depend on where the program was started. */
static void read_path(OqcSettings *settings, const char *key, const char *cure, char **path)
{
    g_autofree char *text = NULL;

    if (!oqc_settings_text(settings, key, OQC_OPTIONAL, &text))
        return;
    if (g_str_has_prefix(text, "~/"))
        *path = g_build_filename(g_get_home_dir(), text + 2, NULL);
    else if (g_path_is_absolute(text))
        *path = g_steal_pointer(&text);
    else
        oqc_settings_refuse(settings, key, "%s", cure);
}

static void read_meter_file(OqcSettings *settings, OqcConfig *config)
{
    g_autoptr(GError) error = NULL;

    read_path(settings, "file", _("Give the file's full path, starting with / or ~/."),
              &config->meter_file);
    if (config->meter_file == NULL)
        return;
    if (config->meter.model != NULL)
        oqc_settings_refuse(settings, "file", _("Give the meter's model or its file, not both."));
    else if ((config->meter.model = oqc_meter_file_load(config->meter_file, &error)) == NULL)
        oqc_settings_refuse(settings, "file", "%s", error->message);
}

static void read_meter(OqcSettings *settings, OqcConfig *config)
{
    static const char *const terminals[] = {"front", "rear", NULL};

    oqc_settings_enter(settings, "meter", OQC_OPTIONAL);
    oqc_settings_text(settings, "port", OQC_OPTIONAL, &config->meter_port);
    if (oqc_config_gauge(config) == OQC_GAUGE_METER)
        check_port(settings, config->meter_port);
    read_shunt(settings, config);
    if (config->meter_port != NULL && g_strcmp0(config->meter_port, config->fixture_port) == 0)
        oqc_settings_refuse(settings, "port",
                            _("This is the fixture's port. The meter needs one of its own."));
    read_model(settings, "model", &config->meter.model);
    read_meter_file(settings, config);
    oqc_settings_choice(settings, "terminals", OQC_OPTIONAL, terminals, &config->meter.uses_rear);
    read_serial(settings, &config->meter);
    read_line(settings, &config->meter.line);
    read_accuracy(settings, &config->meter);
    oqc_settings_text(settings, "asset", OQC_OPTIONAL, &config->meter_asset);
    read_date(settings, "calibration-due", &config->calibration_due);
}

static void read_camera(OqcSettings *settings, OqcConfig *config)
{
    oqc_settings_enter(settings, "camera", OQC_OPTIONAL);
    if (oqc_settings_text(settings, "device", OQC_OPTIONAL, &config->camera_device) &&
        !g_path_is_absolute(config->camera_device))
        oqc_settings_refuse(settings, "device",
                            _("Give the camera's full path, such as /dev/video0. “oqc doctor” "
                              "lists those that are plugged in."));
}

static void read_time(OqcSettings *settings, const char *key, double least, double most,
                      GTimeSpan *span)
{
    double seconds = 0;

    if (!oqc_settings_quantity(settings, key, OQC_OPTIONAL, OQC_QUANTITY_TIME, &seconds))
        return;
    if (seconds >= least && seconds <= most) {
        *span = (GTimeSpan)(seconds * G_TIME_SPAN_SECOND + 0.5);
        return;
    }
    g_autofree char *from = oqc_quantity_format(least, OQC_QUANTITY_TIME);
    g_autofree char *to = oqc_quantity_format(most, OQC_QUANTITY_TIME);
    oqc_settings_refuse(settings, key, _("Give a time from %s to %s."), from, to);
}

/* A line's number or name, then perhaps its active level. */
static void read_pin(OqcSettings *settings, OqcGpioSettings *gpio, OqcGpioRole role)
{
    static const char *const levels[] = {"active-high", "active-low", NULL};
    const char *key = oqc_gpio_role_name(role);
    g_auto(GStrv) words = NULL;

    if (!oqc_settings_list(settings, key, OQC_OPTIONAL, &words) || words[0] == NULL)
        return;
    gpio->pins[role].line = g_strdup(words[0]);
    if (words[1] != NULL) {
        const int level = oqc_text_find(words[1], levels);

        gpio->pins[role].active_low = level == 1;
        if (level < 0 || words[2] != NULL)
            oqc_settings_refuse(settings, key,
                                _("Give the line's number or name, then perhaps a comma and "
                                  "active-low or active-high."));
    }
    if (gpio->chip == NULL)
        oqc_settings_refuse(settings, key,
                            _("Give the label of the GPIO chip too. “oqc doctor” lists them."));
    for (OqcGpioRole other = 0; other < role; other++)
        if (g_strcmp0(gpio->pins[other].line, words[0]) == 0)
            oqc_settings_refuse(settings, key, _("Line %s is already used for %s."), words[0],
                                oqc_gpio_role_name(other));
}

static void read_gpio(OqcSettings *settings, OqcGpioSettings *gpio)
{
    oqc_settings_enter(settings, "gpio", OQC_OPTIONAL);
    oqc_settings_text(settings, "chip", OQC_OPTIONAL, &gpio->chip);
    read_time(settings, "debounce", 0.001, 0.5, &gpio->debounce);
    for (OqcGpioRole role = 0; role < OQC_GPIO_ROLE_COUNT; role++)
        read_pin(settings, gpio, role);
}

static void read_folder(OqcSettings *settings, char **folder)
{
    read_path(settings, "folder", _("Give the folder's full path, starting with / or ~/."), folder);
}

/* The settings are shown and audited, so they are no place for a password. */
static void read_server(OqcSettings *settings, char **server)
{
    g_autoptr(GError) error = NULL;

    if (!oqc_settings_text(settings, "server", OQC_OPTIONAL, server))
        return;
    if (!oqc_address_check(*server, &error))
        oqc_settings_refuse(settings, "server", "%s", error->message);
    else if (oqc_address_has_password(*server))
        oqc_settings_refuse(settings, "server",
                            _("The settings cannot hold a password. Put it in ~/.pgpass, or name a "
                              "service from ~/.pg_service.conf."));
}

static void read_export(OqcSettings *settings, OqcConfig *config)
{
    oqc_settings_enter(settings, "export", OQC_OPTIONAL);
    read_folder(settings, &config->export_folder);
    oqc_settings_flags(settings, "formats", OQC_OPTIONAL, oqc_config_export_names,
                       &config->export_formats);
}

static void read_all(OqcSettings *settings, OqcConfig *config)
{
    const double year = 366 * 24 * 3600.0;
    int number = 0;

    oqc_settings_enter(settings, "station", OQC_OPTIONAL);
    oqc_settings_text(settings, "name", OQC_OPTIONAL, &config->station_name);
    if (oqc_settings_choice(settings, "language", OQC_OPTIONAL, languages, &number))
        config->language = g_strdup(languages[number]);

    oqc_settings_enter(settings, "fixture", OQC_OPTIONAL);
    oqc_settings_text(settings, "port", OQC_OPTIONAL, &config->fixture_port);
    check_port(settings, config->fixture_port);
    read_meter(settings, config);
    read_camera(settings, config);
    read_gpio(settings, &config->gpio);
    read_export(settings, config);

    oqc_settings_enter(settings, "backup", OQC_OPTIONAL);
    read_folder(settings, &config->backup_folder);
    if (oqc_settings_integer(settings, "keep", OQC_OPTIONAL, 0, 1000, &number))
        config->backup_keep = (guint)number;
    read_time(settings, "interval", 60, year, &config->backup_interval);

    oqc_settings_enter(settings, "sync", OQC_OPTIONAL);
    read_server(settings, &config->sync_server);
    read_time(settings, "interval", 1, year, &config->sync_interval);

    oqc_virtual_settings_read(&config->virtual_bench, settings);
}

OqcConfig *oqc_config_read(OqcSettings *settings, const char *path, GError **error)
{
    g_autoptr(OqcConfig) config = oqc_config_new(path);

    read_all(settings, config);
    return oqc_settings_finish(settings, error) ? g_steal_pointer(&config) : NULL;
}

OqcConfig *oqc_config_parse(const char *text, const char *path, GError **error)
{
    g_autoptr(OqcConfig) defaults = oqc_config_new(path);
    g_autoptr(OqcSettings) settings = oqc_settings_parse(text, defaults->path, error);

    return settings != NULL ? oqc_config_read(settings, path, error) : NULL;
}

OqcConfig *oqc_config_load(const char *path, GError **error)
{
    g_autoptr(OqcConfig) defaults = oqc_config_new(path);

    if (path == NULL && !g_file_test(defaults->path, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&defaults);
    g_autofree char *text = oqc_text_load(defaults->path, OQC_SETTINGS_MAX_BYTES, error);
    return text != NULL ? oqc_config_parse(text, path, error) : NULL;
}
