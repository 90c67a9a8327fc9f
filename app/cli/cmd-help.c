/* Help, the manual page and shell completion, all made from the table of commands. */
#include "app/cli/cmd-help.h"
#include "app/cli/commands.h"
#include "app/cli/common/cli-private.h"
#include "app/cli/parse.h"

#define PURPOSE "Inspect lots of OLED modules and accept or reject them by sampling."
#define EXIT_STATUS                                                                                \
    "0 done, whatever the verdict; 2 bad input; 3 a fault of the station or its storage."

static char *option_usage(const OqcOption *option)
{
    g_autofree char *name = g_strconcat("--", option->name, NULL);

    return g_strjoin(" ", name, option->value, NULL);
}

static char *command_usage(const OqcCommand *command)
{
    GString *usage = g_string_new(command->name);

    if (command->arguments != NULL && *command->arguments != '\0')
        g_string_append_printf(usage, " %s", command->arguments);
    for (const OqcOption *option = command->options; option && option->name; option++) {
        g_autofree char *words = option_usage(option);

        if (option->required)
            g_string_append_printf(usage, " %s", words);
    }
    return g_string_free(usage, FALSE);
}

static void print_options(const char *heading, const OqcOption *options)
{
    if (options != NULL && options->name != NULL)
        oqc_cli_print("\n%s:\n", heading);
    for (; options != NULL && options->name != NULL; options++) {
        g_autofree char *usage = option_usage(options);

        oqc_cli_print("  %-24s %s\n", usage, options->help);
    }
}

/* Prints the family's commands, or all for NULL, and returns how many. */
static guint print_commands(const char *family)
{
    g_autoptr(GPtrArray) commands = oqc_commands_all();
    guint count = 0;

    for (guint i = 0; i < commands->len; i++) {
        const OqcCommand *command = commands->pdata[i];

        if (family != NULL && !oqc_command_in_family(command, family))
            continue;
        oqc_cli_print("  %-24s %s\n", command->name, command->summary);
        count++;
    }
    return count;
}

void oqc_cli_print_help(const OqcCli *cli)
{
    if (cli->command != NULL) {
        g_autofree char *usage = command_usage(cli->command);

        oqc_cli_print("Usage: oqc %s [OPTIONS]\n%s\n", usage, cli->command->summary);
        print_options("Options", cli->command->options);
    } else {
        oqc_cli_print("Usage: oqc COMMAND [OPTIONS]\n" PURPOSE "\n\nCommands:\n");
        if (print_commands(oqc_cli_argument(cli, 0)) == 0)
            print_commands(NULL);
    }
    print_options("Options of every command", oqc_global_options);
    oqc_cli_print("\nExit status: " EXIT_STATUS "\n");
}

static void print_roff(const char *request, const char *text)
{
    g_autoptr(GString) escaped = g_string_new(text);

    g_string_replace(escaped, "\\", "\\e", 0);
    g_string_replace(escaped, "-", "\\-", 0);
    oqc_cli_print("%s\\&%s\n", request, escaped->str);
}

static void print_roff_options(const OqcOption *options)
{
    for (; options != NULL && options->name != NULL; options++) {
        g_autofree char *usage = option_usage(options);

        print_roff(".TP\n.B ", usage);
        print_roff("", options->help);
    }
}

static gboolean run_man_page(OqcCli *cli, GError **error)
{
    g_autoptr(GPtrArray) commands = oqc_commands_all();

    oqc_cli_print(".TH OQC 1 \"\" \"OQC Station " OQC_VERSION "\"\n"
                  ".SH NAME\noqc \\- outgoing quality control of OLED modules\n"
                  ".SH SYNOPSIS\n.B oqc\n.I COMMAND\n.RI [ OPTIONS ]\n"
                  ".SH DESCRIPTION\n" PURPOSE "\nOptions may come before or after the command.\n"
                  ".SH OPTIONS\n");
    print_roff_options(oqc_global_options);
    oqc_cli_print(".SH COMMANDS\n");
    for (guint i = 0; i < commands->len; i++) {
        const OqcCommand *command = commands->pdata[i];
        g_autofree char *usage = command_usage(command);

        print_roff(".SS ", usage);
        print_roff("", command->summary);
        print_roff_options(command->options);
    }
    oqc_cli_print(".SH EXIT STATUS\n" EXIT_STATUS "\n.SH SEE ALSO\n.BR oqc\\-station (1)\n");
    return TRUE;
}

static void print_option_names(const OqcOption *options)
{
    for (; options != NULL && options->name != NULL; options++)
        oqc_cli_print(" --%s%s", options->name, options->value != NULL ? "=" : "");
}

static gboolean run_words(OqcCli *cli, GError **error)
{
    g_autoptr(GPtrArray) commands = oqc_commands_all();

    for (guint i = 0; i < commands->len; i++) {
        const OqcCommand *command = commands->pdata[i];

        oqc_cli_print("%s:", command->name);
        print_option_names(command->options);
        print_option_names(oqc_global_options);
        oqc_cli_print("\n");
    }
    return TRUE;
}

static gboolean run_help(OqcCli *cli, GError **error)
{
    cli->command = NULL;
    oqc_cli_print_help(cli);
    return TRUE;
}

const OqcCommand oqc_help_commands[] = {
    {"help", "[COMMAND...]", "List the commands", NULL, run_help},
    {"help man-page", "", "Print the manual page as roff", NULL, run_man_page},
    {"help words", "", "Print each command with its options, for completion", NULL, run_words},
    {0},
};
