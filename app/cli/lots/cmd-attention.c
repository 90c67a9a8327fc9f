/* What waits for QA. */
#include "app/cli/lots/commands.h"
#include "app/lot/attention/attention.h"
#include "reports/lot/json.h"

static void describe(JsonObject *object, const OqcAttention *item)
{
    json_object_set_string_member(object, "lot", item->lot);
    json_object_set_string_member(object, "kind", oqc_attention_code(item->kind));
    json_object_set_string_member(object, "id", item->id);
    json_object_set_string_member(object, "lot_id", item->lot_id);
    json_object_set_string_member(object, "product", item->product);
    json_object_set_string_member(object, "customer", item->customer);
    json_object_set_string_member(object, "text", item->text);
    json_object_set_string_member(object, "command", item->command);
    json_object_set_boolean_member(object, "dismissible", item->dismissible);
}

static void print(const OqcAttention *item)
{
    const char *subject = oqc_attention_subject(item);

    oqc_cli_print("%s%s%s\n  %s\n", oqc_attention_title(item->kind), subject != NULL ? ": " : "",
                  subject != NULL ? subject : "", item->text);
    if (item->command != NULL)
        oqc_cli_print("    %s\n", item->command);
    if (item->dismissible)
        oqc_cli_print("    oqc attention dismiss %s --reason TEXT\n", item->id);
}

static gboolean run_list(OqcCli *cli, GError **error)
{
    const OqcConfig *config = oqc_cli_config(cli, error);
    OqcDb *db = config != NULL ? oqc_cli_db(cli, error) : NULL;
    g_autoptr(GPtrArray) items = db != NULL ? oqc_attention_list(db, config, error) : NULL;
    g_autoptr(JsonArray) array = json_array_new();

    if (items == NULL)
        return FALSE;
    if (oqc_cli_flag(cli, "json")) {
        for (guint i = 0; i < items->len; i++)
            describe(oqc_json_append_object(array), items->pdata[i]);
        oqc_cli_print_array(array);
        return TRUE;
    }
    if (oqc_db_is_simulated(db))
        oqc_cli_print("Simulated records\n");
    if (items->len == 0)
        oqc_cli_print("Nothing needs attention.\n");
    for (guint i = 0; i < items->len; i++)
        print(items->pdata[i]);
    return TRUE;
}

static gboolean run_dismiss(OqcCli *cli, GError **error)
{
    OqcDb *db = oqc_cli_signed_in(cli, error);

    return db != NULL &&
           oqc_attention_dismiss(db, oqc_cli_config(cli, NULL), oqc_cli_argument(cli, 0),
                                 oqc_cli_option(cli, "reason"), error) &&
           run_list(cli, error);
}

static const OqcOption dismiss_options[] = {
    {"reason", "TEXT", "What was found, for the record", TRUE},
    {0},
};

const OqcCommand oqc_attention_commands[] = {
    {"attention", "", "List what waits for QA, with its cure", NULL, run_list},
    {"attention dismiss", "ID", "Record that a conflict or a doubt was looked into (QA)",
     dismiss_options, run_dismiss},
    {0},
};
