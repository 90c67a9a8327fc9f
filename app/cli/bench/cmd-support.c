/* `oqc support` and `oqc trace play`: from a fault on a user's bench to a test on ours. */
#include "app/bench/support/play.h"
#include "app/bench/support/support-file.h"
#include "app/cli/bench/commands.h"
#include "drivers/link/trace.h"
#include "reports/lot/json.h"

static gboolean run_support(OqcCli *cli, GError **error)
{
    const char *path = oqc_cli_argument(cli, 0);
    g_autoptr(GError) unread = NULL;
    const OqcConfig *config = oqc_cli_config(cli, &unread);

    oqc_trace_start_memory();
    if (!oqc_support_file_save(path, config, oqc_cli_flag(cli, "sim"), oqc_cli_cancellable(cli),
                               error))
        return FALSE;

    g_autofree char *shown = g_filename_display_name(path);
    g_autoptr(JsonObject) object = json_object_new();
    if (unread != NULL)
        g_printerr("The file has no settings and no findings. %s\n", unread->message);
    json_object_set_string_member(object, "file", shown);
    oqc_cli_print_result(cli, object,
                         "Wrote %s. It is plain text, with no PIN, badge or password.\n", shown);
    return TRUE;
}

static void print_attempts(const GPtrArray *attempts, gboolean json)
{
    g_autoptr(JsonArray) list = json_array_new();

    for (guint i = 0; i < attempts->len; i++) {
        const OqcAttempt *attempt = attempts->pdata[i];
        g_autoptr(GString) line = g_string_new(oqc_outcome_code(attempt->outcome));
        JsonObject *item = oqc_json_append_object(list);
        JsonArray *defects = json_array_new();

        for (guint d = 0; d < attempt->n_defects; d++) {
            json_array_add_string_element(defects, attempt->defects[d].code);
            g_string_append_printf(line, " %s", attempt->defects[d].code);
        }
        if (attempt->error != NULL)
            g_string_append_printf(line, ": %s", attempt->error);
        json_object_set_string_member(item, "outcome", oqc_outcome_code(attempt->outcome));
        json_object_set_array_member(item, "defects", defects);
        json_object_set_string_member(item, "error", attempt->error);
        if (!json)
            oqc_cli_print("%s\n", line->str);
    }
    if (json)
        oqc_cli_print_array(list);
}

static gboolean run_play(OqcCli *cli, GError **error)
{
    const OqcConfig *config = oqc_cli_config(cli, error);
    OqcRecipe recipe;
    gint64 run = 1;

    if (config == NULL || !oqc_cli_integer(cli, "run", 1, G_MAXINT, &run, error))
        return FALSE;
    g_autoptr(OqcProduct) product = oqc_cli_product(cli, oqc_cli_option(cli, "product"), error);
    if (product == NULL || !oqc_cli_recipe(cli, product, &recipe, error))
        return FALSE;
    g_autoptr(GPtrArray) attempts =
        oqc_trace_play(oqc_cli_argument(cli, 0), (guint)run, config, &recipe, error);
    if (attempts != NULL)
        print_attempts(attempts, oqc_cli_flag(cli, "json"));
    return attempts != NULL;
}

static const OqcOption play_options[] = {
    {"product", "NAME", "The product that was being inspected", TRUE},
    {"bus", "BUS", "Its bus, if not the profile's first"},
    {"supply", "MODE", "Its supply, if not the profile's first"},
    {"run", "N", "Which of the trace's runs that used the bench; the first is 1"},
    {0},
};

const OqcCommand oqc_support_commands[] = {
    {"support", "FILE", "Write the versions, settings, doctor's findings and trace to one file",
     NULL, run_support},
    {"trace play", "FILE", "Play a trace of inspections back beneath the drivers", play_options,
     run_play},
    {0},
};
