#include "app/cli/cmd-help.h"
#include "app/cli/commands.h"
#include "app/cli/common/cli-private.h"
#include "app/cli/lots/commands.h"
#include "app/cli/parse.h"
#include "app/common/error.h"
#include "app/common/language.h"
#include "app/records.h"
#include "drivers/common/error.h"
#include "drivers/link/trace.h"

#include <signal.h>
#include <stdio.h>

typedef enum {
    STATUS_DONE = 0,
    STATUS_BAD_INPUT = 2,
    STATUS_FAULT = 3,
} Status;

static Status status_of(const GError *error)
{
    if (error->domain == OQC_ERROR)
        return error->code == OQC_ERROR_STATION ? STATUS_FAULT : STATUS_BAD_INPUT;
    if (error->domain == OQC_DB_ERROR)
        return oqc_db_error_is_fault(error) ? STATUS_FAULT : STATUS_BAD_INPUT;
    if (g_error_matches(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_SETTING))
        return STATUS_BAD_INPUT;
    return STATUS_FAULT;
}

static gboolean run(OqcCli *cli, char **arguments, GError **error)
{
    if (!oqc_cli_parse(cli, arguments, error))
        return FALSE;

    /* Bad settings are for the commands that need them to report. */
    const OqcConfig *config = oqc_cli_config(cli, NULL);
    oqc_language_init(config != NULL ? config->language : NULL);
    if (oqc_cli_flag(cli, "trace") && !oqc_trace_start_file(oqc_cli_option(cli, "trace"), error))
        return FALSE;
    if (oqc_cli_flag(cli, "version"))
        oqc_cli_print("oqc " OQC_VERSION "\n");
    else if (oqc_cli_flag(cli, "help"))
        oqc_cli_print_help(cli);
    else if (!cli->command->run(cli, error))
        return FALSE;
    if (fflush(stdout) != 0 || ferror(stdout)) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATION,
                            "The output could not be written in full. Check the disk or the pipe "
                            "that it goes to; the records are not affected.");
        return FALSE;
    }
    return TRUE;
}

/* The command's own work is on disk by now, so a failure here is only a warning. */
static void back_up(const OqcCli *cli)
{
    g_autoptr(GError) error = NULL;

    if (!oqc_records_back_up(cli->db, cli->config, &error))
        fprintf(stderr, "oqc: The automatic backup was not made. %s\n", error->message);
}

static void end_trace(const GError *failure)
{
    g_autoptr(GError) error = NULL;

    /* A message about bad input may quote it, and that may be a secret. */
    if (failure != NULL && status_of(failure) == STATUS_FAULT && failure->domain != OQC_DB_ERROR)
        g_info("The command failed: %s", failure->message);
    if (!oqc_trace_stop(&error))
        fprintf(stderr, "oqc: %s\n", error->message);
}

int main(int argc, char **argv)
{
    g_autoptr(GPtrArray) words = g_ptr_array_new();
    g_autoptr(GHashTable) options = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GError) error = NULL;
    OqcCli cli = {.words = words, .options = options};

    /* A closed pipe or a full quota must come back as an error, with the panel shut down. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    const gboolean done = run(&cli, argv + MIN(argc, 1), &error);
    if (cli.signed_in)
        oqc_report_export_closed_lots(cli.db, cli.config, cli.first_key);
    if (done && cli.signed_in && !g_cancellable_is_cancelled(cli.cancellable))
        back_up(&cli);
    g_clear_pointer(&cli.db, oqc_db_close);
    g_clear_pointer(&cli.config, oqc_config_free);
    g_clear_object(&cli.cancellable);
    end_trace(error);
    if (done)
        return STATUS_DONE;
    fprintf(stderr, "oqc: %s\n", error->message);
    if (g_error_matches(error, OQC_ERROR, OQC_ERROR_UNCONFIRMED))
        fputs("Mend that, or give --confirm if it is right.\n", stderr);
    return (int)status_of(error);
}
