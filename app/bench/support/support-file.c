#include "app/bench/support/support-file.h"

#include "app/bench/config-private.h"
#include "app/common/error.h"
#include "drivers/firmware/protocol.h"
#include "drivers/link/trace.h"
#include "reports/common/file.h"

#include <glib/gi18n-lib.h>
#include <stdio.h>
#include <sys/utsname.h>

#define HEADING "# Support file of OQC Station"

/* All but the trace is comment, so that the whole file can be played. */
G_GNUC_PRINTF(2, 3) static void comment(GString *text, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_string_append_printf(text, "#%s%s\n", line[0] != '\0' ? " " : "",
                           g_strdelimit(line, "\r\n", ' '));
}

static void add_versions(GString *text)
{
    g_autofree char *system = g_get_os_info(G_OS_INFO_KEY_PRETTY_NAME);
    struct utsname kernel = {0};

    uname(&kernel);
    comment(text, "Version " OQC_VERSION ", fixture protocol %d", OQC_PROTOCOL_VERSION);
    comment(text, "%s, Linux %s on %s", system != NULL ? system : "Unknown system", kernel.release,
            kernel.machine);
    comment(text, "GLib %u.%u.%u", glib_major_version, glib_minor_version, glib_micro_version);
}

/* From the values that were read, since the file's comments may hold anything. */
static void add_settings(GString *text, const OqcConfig *config)
{
    if (config == NULL) {
        comment(text, "The settings cannot be read.");
        return;
    }
    g_autoptr(OqcConfig) defaults = oqc_config_new(config->path);
    g_autoptr(GArray) entries = oqc_config_list_changes(defaults, config);

    comment(text, "Settings that differ from the defaults:");
    for (guint i = 0; i < entries->len; i++) {
        const OqcConfigEntry *entry = &g_array_index(entries, OqcConfigEntry, i);
        const char *value = entry->value != NULL ? entry->value : "";

        comment(text, "  [%s] %s = %s", entry->group, entry->key,
                g_str_equal(entry->key, "server") ? "(left out)" : value);
    }
}

static gboolean may_replace(const char *path)
{
    char first[sizeof HEADING] = "";

    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return TRUE;
    FILE *file = fopen(path, "re");
    if (file == NULL)
        return FALSE;
    const gboolean empty = fread(first, 1, sizeof first - 1, file) == 0;
    fclose(file);
    return empty || g_str_equal(first, HEADING);
}

gboolean oqc_support_file_save(const char *path, const OqcConfig *config, gboolean simulated,
                               GCancellable *cancellable, GError **error)
{
    g_autoptr(GString) text = g_string_new(HEADING "\n");
    g_autofree char *shown = g_filename_display_name(path);

    if (!may_replace(path)) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("%s exists and is no support file. Name another file."), shown);
        return FALSE;
    }

    g_autoptr(OqcDiagnosis) diagnosis =
        config != NULL ? oqc_doctor_examine(NULL, config, simulated, cancellable, error) : NULL;

    if (config != NULL && diagnosis == NULL)
        return FALSE;
    add_versions(text);
    add_settings(text, config);
    for (guint i = 0; diagnosis != NULL && i < diagnosis->remarks->len; i++) {
        const OqcRemark *remark = diagnosis->remarks->pdata[i];

        comment(text, "%s: %s", oqc_remark_topic_title(remark->topic), remark->text);
    }

    g_autofree char *trace = oqc_trace_dup_text(error);
    if (trace == NULL)
        return FALSE;
    g_string_append(text, trace);
    return oqc_file_save(path, text->str, text->len, error);
}
