/* From argv to a command, its words and its options. GOption needs to know the command before it
 * reads options, and here they may come first. */
#include "app/cli/parse.h"
#include "app/cli/commands.h"
#include "app/cli/common/cli-private.h"
#include "app/common/error.h"
#include "app/text/decode.h"

#include <string.h>

static const OqcOption *find_option(const OqcOption *options, const char *name)
{
    for (; options != NULL && options->name != NULL; options++) {
        if (g_str_equal(options->name, name))
            return options;
    }
    return NULL;
}

/* An option of one name takes a value in every command or in none. */
static const OqcOption *find_any_option(const GPtrArray *commands, const char *name)
{
    const OqcOption *option = find_option(oqc_global_options, name);

    for (guint i = 0; option == NULL && i < commands->len; i++)
        option = find_option(((const OqcCommand *)commands->pdata[i])->options, name);
    return option;
}

/* Takes the option at **cursor, and moves the cursor over its value. */
static gboolean take_option(OqcCli *cli, const GPtrArray *commands, char ***cursor, GError **error)
{
    const char *given = g_str_equal(**cursor, "-h") ? "help" : **cursor + 2;
    const char *equals = strchr(given, '=');
    g_autofree char *name = g_strndup(given, strcspn(given, "="));
    const OqcOption *option = find_any_option(commands, name);
    const char *value = equals != NULL ? equals + 1 : NULL;
    const char *cause = NULL;

    if (option != NULL && option->value != NULL && value == NULL && (*cursor)[1] != NULL)
        value = *++*cursor;
    if (option == NULL)
        cause = "is not an option. See the command's --help";
    else if (option->value == NULL && value != NULL)
        cause = "takes no value";
    else if (option->value != NULL && value == NULL)
        cause = "needs a value after it";
    else if (option->value != NULL && g_hash_table_contains(cli->options, name))
        cause = "is given twice. Keep one";
    if (cause != NULL) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT, "--%s %s.", name, cause);
        return FALSE;
    }
    g_hash_table_insert(cli->options, (gpointer)option->name,
                        (gpointer)(value != NULL ? value : ""));
    return TRUE;
}

gboolean oqc_command_in_family(const OqcCommand *command, const char *family)
{
    const size_t length = strcspn(command->name, " ");

    return strlen(family) == length && strncmp(command->name, family, length) == 0;
}

/* A two-word name wins over a one-word name. */
static void take_command(OqcCli *cli, const GPtrArray *commands)
{
    for (guint count = MIN(cli->words->len, 2); count > 0; count--) {
        g_autofree char *name =
            g_strjoin(" ", cli->words->pdata[0], count == 2 ? cli->words->pdata[1] : NULL, NULL);

        for (guint i = 0; i < commands->len; i++) {
            const OqcCommand *command = commands->pdata[i];

            if (g_str_equal(command->name, name)) {
                cli->command = command;
                g_ptr_array_remove_range(cli->words, 0, count);
                return;
            }
        }
    }
}

static gboolean refuse_command(const OqcCli *cli, const GPtrArray *commands, GError **error)
{
    g_autoptr(GPtrArray) families = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    g_autoptr(GString) members = g_string_new(NULL);
    const char *word = cli->words->len > 0 ? cli->words->pdata[0] : "";

    for (guint i = 0; i < commands->len; i++) {
        const OqcCommand *command = commands->pdata[i];

        g_ptr_array_add(families, g_strndup(command->name, strcspn(command->name, " ")));
        if (oqc_command_in_family(command, word))
            g_string_append_printf(members, "%s%s", members->len > 0 ? ", " : "",
                                   command->name + strlen(word) + 1);
    }
    const char *nearest = oqc_text_nearest(word, (const char *const *)families->pdata);
    if (cli->words->len == 0)
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT, "Name a command. See oqc --help.");
    else if (members->len > 0)
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT, "After “%s” write one of: %s.", word,
                    members->str);
    else if (nearest != NULL)
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT, "“%s” is not a command. Did you mean “%s”?",
                    word, nearest);
    else
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT, "“%s” is not a command. See oqc --help.",
                    word);
    return FALSE;
}

static gboolean check_words(const OqcCli *cli, GError **error)
{
    const OqcCommand *command = cli->command;
    g_auto(GStrv) names = g_strsplit(command->arguments != NULL ? command->arguments : "", " ", -1);
    const guint most = g_strv_length(names);

    if (cli->words->len < most && names[cli->words->len][0] != '[') {
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT, "%s is missing. See oqc %s --help.",
                    names[cli->words->len], command->name);
        return FALSE;
    }
    if (cli->words->len > most && (most == 0 || strstr(names[most - 1], "...") == NULL)) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    "“%s” is one word too many. Quote a name that has spaces; see oqc %s --help.",
                    (const char *)cli->words->pdata[most], command->name);
        return FALSE;
    }
    return TRUE;
}

static gboolean check_options(const OqcCli *cli, GError **error)
{
    const OqcCommand *command = cli->command;
    g_autofree const char **given =
        (const char **)g_hash_table_get_keys_as_array(cli->options, NULL);

    for (const char **name = given; *name != NULL; name++) {
        if (!find_option(oqc_global_options, *name) && !find_option(command->options, *name)) {
            g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                        "--%s does not apply here. See oqc %s --help.", *name, command->name);
            return FALSE;
        }
    }
    for (const OqcOption *option = command->options; option && option->name; option++) {
        if (option->required && !oqc_cli_flag(cli, option->name)) {
            g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT, "--%s is missing. See oqc %s --help.",
                        option->name, command->name);
            return FALSE;
        }
    }
    return TRUE;
}

/* Paths are bytes; everything else ends up in records, which are UTF-8. */
static gboolean is_path(const char *placeholder)
{
    return placeholder != NULL && (strstr(placeholder, "FILE") || strstr(placeholder, "DIR"));
}

static gboolean check_encoding(const OqcCli *cli, const GPtrArray *commands, GError **error)
{
    GHashTableIter options;
    gpointer name = NULL;
    gpointer value = NULL;
    gboolean valid = TRUE;

    for (guint i = 0; i < cli->words->len && !is_path(cli->command->arguments); i++)
        valid &= g_utf8_validate(cli->words->pdata[i], -1, NULL);
    g_hash_table_iter_init(&options, cli->options);
    while (g_hash_table_iter_next(&options, &name, &value))
        valid &=
            is_path(find_any_option(commands, name)->value) || g_utf8_validate(value, -1, NULL);
    if (!valid)
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    "The command line is not UTF-8. Set the terminal or the script to UTF-8.");
    return valid;
}

gboolean oqc_cli_parse(OqcCli *cli, char **arguments, GError **error)
{
    g_autoptr(GPtrArray) commands = oqc_commands_all();
    gboolean only_words = FALSE;

    for (char **cursor = arguments; *cursor != NULL; cursor++) {
        if (only_words || (!g_str_has_prefix(*cursor, "--") && !g_str_equal(*cursor, "-h")))
            g_ptr_array_add(cli->words, *cursor);
        else if (g_str_equal(*cursor, "--"))
            only_words = TRUE;
        else if (!take_option(cli, commands, &cursor, error))
            return FALSE;
    }
    take_command(cli, commands);
    if (oqc_cli_flag(cli, "help") || oqc_cli_flag(cli, "version"))
        return TRUE;
    if (cli->command == NULL)
        return refuse_command(cli, commands, error);
    return check_words(cli, error) && check_options(cli, error) &&
           check_encoding(cli, commands, error);
}
