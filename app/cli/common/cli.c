/* What commands read from the command line, and how they print. */
#include "app/cli/common/cli-private.h"
#include "app/text/quantity.h"
#include "reports/common/json-text.h"

#include <stdio.h>

const char *oqc_cli_argument(const OqcCli *cli, guint index)
{
    return index < cli->words->len ? cli->words->pdata[index] : NULL;
}

const char *oqc_cli_option(const OqcCli *cli, const char *name)
{
    return g_hash_table_lookup(cli->options, name);
}

gboolean oqc_cli_flag(const OqcCli *cli, const char *name)
{
    return g_hash_table_contains(cli->options, name);
}

static gboolean blame(const char *name, GError **error)
{
    g_prefix_error(error, "--%s: ", name);
    return FALSE;
}

gboolean oqc_cli_integer(const OqcCli *cli, const char *name, gint64 min, gint64 max, gint64 *value,
                         GError **error)
{
    const char *text = oqc_cli_option(cli, name);

    return text == NULL || oqc_integer_parse(text, min, max, value, error) || blame(name, error);
}

gboolean oqc_cli_number(const OqcCli *cli, const char *name, double *value, GError **error)
{
    const char *text = oqc_cli_option(cli, name);

    return text == NULL || oqc_number_parse(text, value, error) || blame(name, error);
}

gboolean oqc_cli_choice(const OqcCli *cli, const char *name, const char *const *choices, int *value,
                        GError **error)
{
    const char *text = oqc_cli_option(cli, name);

    return text == NULL || oqc_choice_parse(text, choices, value, error) || blame(name, error);
}

gboolean oqc_cli_date(const OqcCli *cli, const char *name, gint64 *value, GError **error)
{
    const char *text = oqc_cli_option(cli, name);

    return text == NULL || oqc_date_parse(text, value, error) || blame(name, error);
}

gboolean oqc_cli_period(const OqcCli *cli, gint64 *from, gint64 *to, GError **error)
{
    gint64 last_day = 0;

    return oqc_cli_date(cli, "from", from, error) && oqc_cli_date(cli, "to", &last_day, error) &&
           (oqc_period_end(*from, last_day, to, error) || blame("to", error));
}

void oqc_cli_print(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    vfprintf(stdout, format, arguments);
    va_end(arguments);
    fflush(stdout);
}

static void print_node(JsonNode *node)
{
    g_autoptr(GString) text = g_string_new(NULL);

    oqc_json_text_append(text, node, FALSE);
    oqc_cli_print("%s\n", text->str);
}

void oqc_cli_print_object(JsonObject *object)
{
    g_autoptr(JsonNode) node = json_node_init_object(json_node_alloc(), object);

    print_node(node);
}

void oqc_cli_print_array(JsonArray *array)
{
    g_autoptr(JsonNode) node = json_node_init_array(json_node_alloc(), array);

    print_node(node);
}

void oqc_cli_print_result(const OqcCli *cli, JsonObject *object, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (oqc_cli_flag(cli, "json"))
        oqc_cli_print_object(object);
    else
        oqc_cli_print("%s", text);
}
