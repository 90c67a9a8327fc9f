/* Writes a configuration over its file, keeping the comments and the lines that did not change. */
#include "app/bench/config.h"
#include "app/error.h"
#include "app/text/decode.h"
#include "app/text/settings.h"
#include "db/act.h"
#include "reports/file.h"

#include <glib/gi18n-lib.h>

#define HEADING "# Settings of OQC Station. station.conf.example describes every key.\n"

typedef struct {
    const char *group;
    const char *key;
    char *value; /* NULL when it is left out */
    char *old;   /* in a list of changes, what it was */
} Entry;

static void entry_clear(gpointer data)
{
    g_free(((Entry *)data)->value);
    g_free(((Entry *)data)->old);
}

static GArray *new_entries(void)
{
    GArray *entries = g_array_new(FALSE, FALSE, sizeof(Entry));

    g_array_set_clear_func(entries, entry_clear);
    return entries;
}

/* Takes `value`. */
static void add(GArray *entries, const char *group, const char *key, char *value)
{
    const Entry entry = {group, key, value};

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

static char *format_formats(OqcConfigExport formats)
{
    GString *text = g_string_new(NULL);

    for (int i = 0; oqc_config_export_names[i] != NULL; i++)
        if (formats & (1 << i))
            g_string_append_printf(text, "%s%s", text->len > 0 ? ", " : "",
                                   oqc_config_export_names[i]);
    return g_string_free(text, text->len == 0);
}

static void add_meter(GArray *entries, const OqcConfig *config)
{
    const OqcMeterSettings *meter = &config->meter;
    const OqcLine *line = &meter->line;

    add(entries, "meter", "port", g_strdup(config->meter_port));
    add(entries, "meter", "model", meter->model != NULL ? g_strdup(meter->model->name) : NULL);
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

/* Every key, always in the same order. */
static GArray *list_entries(const OqcConfig *config)
{
    GArray *entries = new_entries();

    add(entries, "station", "name", g_strdup(config->station_name));
    add(entries, "station", "language", g_strdup(config->language));
    add(entries, "fixture", "port", g_strdup(config->fixture_port));
    add_meter(entries, config);
    add_gpio(entries, &config->gpio);
    add(entries, "export", "folder", g_strdup(config->export_folder));
    add(entries, "export", "formats", format_formats(config->export_formats));
    add(entries, "backup", "folder", g_strdup(config->backup_folder));
    add(entries, "backup", "keep", g_strdup_printf("%u", config->backup_keep));
    add(entries, "backup", "interval", format_time(config->backup_interval));
    add(entries, "sync", "server", g_strdup(config->sync_server));
    add(entries, "sync", "interval", format_time(config->sync_interval));
    add(entries, "virtual-bench", "meter", g_strdup(config->sim_meter->name));
    return entries;
}

/* The entries of `new` that differ from `old`'s. */
static GArray *list_changes(const OqcConfig *old, const OqcConfig *new)
{
    g_autoptr(GArray) before = list_entries(old);
    g_autoptr(GArray) after = list_entries(new);
    GArray *changes = new_entries();

    for (guint i = 0; i < after->len; i++) {
        Entry *was = &g_array_index(before, Entry, i);
        Entry *is = &g_array_index(after, Entry, i);

        if (g_strcmp0(was->value, is->value) != 0) {
            add(changes, is->group, is->key, g_steal_pointer(&is->value));
            g_array_index(changes, Entry, changes->len - 1).old = g_steal_pointer(&was->value);
        }
    }
    return changes;
}

static gboolean write_privately(const char *path, const GString *text, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(GError) cause = NULL;

    if (!oqc_file_make_folder(folder, error))
        return FALSE;
    if (g_file_set_contents_full(path, text->str, (gssize)text->len,
                                 G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE, 0600,
                                 &cause))
        return TRUE;
    g_set_error(error, cause->domain, cause->code,
                _("The settings were not saved (%s). Check that the folder is writable and the "
                  "disk is not full."),
                cause->message);
    return FALSE;
}

/* The file's text with the changes made, and as settings. Its other keys stay as they are, even
 * if somebody has edited them meanwhile. */
static OqcConfig *edit_file(const char *path, const GArray *changes, GString *text, GError **error)
{
    g_autofree char *present = g_file_test(path, G_FILE_TEST_EXISTS)
                                   ? oqc_text_load(path, OQC_SETTINGS_MAX_BYTES, error)
                                   : g_strdup(HEADING);

    if (present == NULL)
        return NULL;
    g_string_assign(text, present);
    for (guint i = 0; i < changes->len; i++) {
        const Entry *entry = &g_array_index(changes, Entry, i);

        oqc_settings_edit(text, entry->group, entry->key, entry->value);
    }
    return oqc_config_parse(text->str, path, error);
}

gboolean oqc_config_save(const OqcConfig *config, GError **error)
{
    g_autoptr(OqcConfig) old = g_file_test(config->path, G_FILE_TEST_EXISTS)
                                   ? oqc_config_load(config->path, error)
                                   : oqc_config_new(config->path);

    if (old == NULL)
        return FALSE;
    g_autoptr(GArray) changes = list_changes(old, config);
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(OqcConfig) saved = edit_file(config->path, changes, text, error);
    return saved != NULL && write_privately(config->path, text, error);
}

gboolean oqc_config_equal(const OqcConfig *a, const OqcConfig *b)
{
    g_autoptr(GArray) changes = list_changes(a, b);

    return changes->len == 0;
}

gboolean oqc_config_is_guarded(const OqcDb *db, const OqcConfig *config)
{
    return oqc_db_is_simulated(db) && oqc_config_has_bench(config);
}

static gboolean record_change(OqcDb *db, const OqcConfig *old, const Entry *change,
                              const char *reason, GError **error)
{
    g_autofree char *subject = g_strdup_printf("%s.%s", change->group, change->key);
    g_autofree char *value = g_strdup_printf("%s → %s", change->old != NULL ? change->old : "-",
                                             change->value != NULL ? change->value : "-");
    OqcAct act = {
        .action = "change-settings",
        .subject = subject,
        .value = value,
        .reason = reason,
    };

    if (oqc_config_is_guarded(db, old) && !g_str_equal(change->group, "virtual-bench") &&
        !g_str_equal(change->key, "language")) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATE,
                            _("These settings belong to the real bench. Change them there, where "
                              "QA signs in."));
        return FALSE;
    }
    return oqc_db_add_act(db, &act, error);
}

OqcConfig *oqc_config_change(OqcDb *db, const OqcConfig *old, const OqcConfig *new,
                             const char *reason, GError **error)
{
    g_autoptr(GArray) changes = list_changes(old, new);
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(OqcConfig) saved = edit_file(old->path, changes, text, error);
    g_autoptr(OqcTransaction) transaction = saved != NULL ? oqc_db_begin(db, error) : NULL;

    if (transaction == NULL)
        return NULL;
    if (changes->len == 0)
        return g_steal_pointer(&saved);
    for (guint i = 0; i < changes->len; i++)
        if (!record_change(db, old, &g_array_index(changes, Entry, i), reason, error))
            return NULL;
    if (!write_privately(old->path, text, error))
        return NULL;
    if (oqc_transaction_commit(transaction, error))
        return g_steal_pointer(&saved);
    oqc_config_save(old, NULL);
    return NULL;
}
