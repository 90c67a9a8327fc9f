/* A configuration as keys and the text of their values. */
#include "app/bench/config-private.h"
#include "app/common/error.h"

static void entry_clear(gpointer data)
{
    g_free(((OqcConfigEntry *)data)->value);
    g_free(((OqcConfigEntry *)data)->old);
}

static GArray *new_entries(void)
{
    GArray *entries = g_array_new(FALSE, FALSE, sizeof(OqcConfigEntry));

    g_array_set_clear_func(entries, entry_clear);
    return entries;
}

/* Takes `value`. */
static void add(GArray *entries, const char *group, const char *key, char *value)
{
    const OqcConfigEntry entry = {group, key, value};

    g_array_append_val(entries, entry);
}

/* In full, since four digits would change the value. NULL for zero. */
static char *format_scaled(double value, double scale, const char *unit)
{
    char number[G_ASCII_DTOSTR_BUF_SIZE];

    if (value == 0)
        return NULL;
    return g_strconcat(g_ascii_formatd(number, sizeof number, "%.12g", value / scale), " ", unit,
                       NULL);
}

static char *format_time(GTimeSpan span)
{
    if (span % G_TIME_SPAN_HOUR == 0)
        return format_scaled((double)span, G_TIME_SPAN_HOUR, "h");
    if (span % G_TIME_SPAN_SECOND == 0)
        return format_scaled((double)span, G_TIME_SPAN_SECOND, "s");
    return format_scaled((double)span, G_TIME_SPAN_MILLISECOND, "ms");
}

static void add_meter(GArray *entries, const OqcConfig *config)
{
    const OqcMeterSettings *meter = &config->meter;
    const OqcLine *line = &meter->line;

    add(entries, "meter", "port", g_strdup(config->meter_port));
    add(entries, "meter", "shunt-milliohms",
        config->shunt_milliohms != 0 ? g_strdup_printf("%u", config->shunt_milliohms) : NULL);
    add(entries, "meter", "model",
        meter->model != NULL && config->meter_file == NULL ? g_strdup(meter->model->name) : NULL);
    add(entries, "meter", "file", g_strdup(config->meter_file));
    add(entries, "meter", "terminals", g_strdup(meter->uses_rear ? "rear" : NULL));
    add(entries, "meter", "serial", meter->serial[0] != '\0' ? g_strdup(meter->serial) : NULL);
    add(entries, "meter", "baud", line->baud != 0 ? g_strdup_printf("%u", line->baud) : NULL);
    add(entries, "meter", "framing", line->data_bits != 0 ? oqc_line_format_framing(line) : NULL);
    add(entries, "meter", "asset", g_strdup(config->meter_asset));
    add(entries, "meter", "calibration-due", g_strdup(config->calibration_due));
    add(entries, "meter", "lowest-range", format_scaled(meter->lowest_range, 1e-6, "uA"));
    add(entries, "meter", "error-of-reading", format_scaled(meter->gain_error, 0.01, "%"));
    add(entries, "meter", "error-of-range", format_scaled(meter->range_error, 0.01, "%"));
}

static void add_gpio(GArray *entries, const OqcGpioSettings *gpio)
{
    add(entries, "gpio", "chip", g_strdup(gpio->chip));
    add(entries, "gpio", "debounce", format_time(gpio->debounce));
    for (OqcGpioRole role = 0; role < OQC_GPIO_ROLE_COUNT; role++) {
        const OqcGpioPin *pin = &gpio->pins[role];

        add(entries, "gpio", oqc_gpio_role_name(role),
            g_strconcat(pin->line, pin->active_low ? ", active-low" : ", active-high", NULL));
    }
}

static void add_virtual(const char *key, char *value, gpointer entries)
{
    add(entries, OQC_VIRTUAL_GROUP, key, value);
}

/* Every key, always in the same order. */
static GArray *list_entries(const OqcConfig *config)
{
    GArray *entries = new_entries();

    add(entries, "station", "name", g_strdup(config->station_name));
    add(entries, "station", "language", g_strdup(config->language));
    add(entries, "fixture", "port", g_strdup(config->fixture_port));
    add_meter(entries, config);
    add(entries, "camera", "device", g_strdup(config->camera_device));
    add_gpio(entries, &config->gpio);
    add(entries, "export", "folder", g_strdup(config->export_folder));
    add(entries, "export", "formats",
        oqc_settings_format_flags(oqc_config_export_names, config->export_formats));
    add(entries, "backup", "folder", g_strdup(config->backup_folder));
    add(entries, "backup", "keep", g_strdup_printf("%u", config->backup_keep));
    add(entries, "backup", "interval", format_time(config->backup_interval));
    add(entries, "sync", "server", g_strdup(config->sync_server));
    add(entries, "sync", "interval", format_time(config->sync_interval));
    oqc_virtual_settings_list(&config->virtual_bench, add_virtual, entries);
    return entries;
}

GArray *oqc_config_list_changes(const OqcConfig *old, const OqcConfig *new)
{
    g_autoptr(GArray) before = list_entries(old);
    g_autoptr(GArray) after = list_entries(new);
    GArray *changes = new_entries();

    for (guint i = 0; i < after->len; i++) {
        OqcConfigEntry *was = &g_array_index(before, OqcConfigEntry, i);
        OqcConfigEntry *is = &g_array_index(after, OqcConfigEntry, i);

        if (g_strcmp0(was->value, is->value) != 0) {
            add(changes, is->group, is->key, g_steal_pointer(&is->value));
            g_array_index(changes, OqcConfigEntry, changes->len - 1).old =
                g_steal_pointer(&was->value);
        }
    }
    return changes;
}

gboolean oqc_config_equal(const OqcConfig *a, const OqcConfig *b)
{
    g_autoptr(GArray) changes = oqc_config_list_changes(a, b);

    return changes->len == 0;
}

char *oqc_config_format_value(const OqcConfig *config, const char *group, const char *key)
{
    g_autoptr(GArray) entries = list_entries(config);

    for (guint i = 0; i < entries->len; i++) {
        OqcConfigEntry *entry = &g_array_index(entries, OqcConfigEntry, i);

        if (g_str_equal(entry->group, group) && g_str_equal(entry->key, key))
            return g_steal_pointer(&entry->value);
    }
    g_return_val_if_reached(NULL);
}

static guint find_value(const OqcConfigValue *values, guint count, const char *group,
                        const char *key)
{
    for (guint i = 0; i < count; i++)
        if (g_str_equal(values[i].group, group) && g_strcmp0(values[i].key, key) == 0)
            return i;
    return count;
}

OqcConfig *oqc_config_with_values(const OqcConfig *config, const OqcConfigValue *values,
                                  guint count, guint *culprit, GError **error)
{
    g_autoptr(GArray) entries = list_entries(config);
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GError) problem = NULL;
    const char *group = NULL, *key = NULL;

    *culprit = count;
    for (guint i = 0; i < entries->len; i++) {
        const OqcConfigEntry *entry = &g_array_index(entries, OqcConfigEntry, i);
        const guint given = find_value(values, count, entry->group, entry->key);

        oqc_settings_edit(text, entry->group, entry->key,
                          given < count ? values[given].text : entry->value);
    }

    g_autoptr(OqcSettings) settings = oqc_settings_parse(text->str, config->path, error);
    if (settings == NULL)
        return NULL;
    OqcConfig *changed = oqc_config_read(settings, config->path, &problem);
    if (changed != NULL)
        return changed;
    const char *cause = oqc_settings_get_cause(settings, &group, &key);
    if (cause != NULL)
        *culprit = find_value(values, count, group, key);
    g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT,
                        cause != NULL ? cause : problem->message);
    return NULL;
}
