#include <locale.h>
#include <signal.h>
#include <stdio.h>

#include "drivers/link/trace.h"
#include "ui/application.h"

#define STATUS_BAD_INPUT 2
#define STATUS_FAULT 3

int main(int argc, char **argv)
{
    g_autofree char *db = NULL;
    g_autofree char *config = NULL;
    g_autofree char *trace = NULL;
    gboolean version = FALSE;
    OqcOptions options = {0};
    const GOptionEntry entries[] = {
        {"sim", 0, 0, G_OPTION_ARG_NONE, &options.sim,
         "Use the virtual bench and its simulated records"},
        {"db", 0, 0, G_OPTION_ARG_FILENAME, &db, "Keep the records in this file", "FILE"},
        {"config", 0, 0, G_OPTION_ARG_FILENAME, &config, "Read the settings from this file",
         "FILE"},
        {"desk", 0, 0, G_OPTION_ARG_NONE, &options.desk, "Start at the QA desk"},
        {"fullscreen", 0, 0, G_OPTION_ARG_NONE, &options.fullscreen, "Fill the screen"},
        {"no-waits", 0, 0, G_OPTION_ARG_NONE, &options.no_waits,
         "Let the virtual bench skip the module's and the meter's waits"},
        {"trace", 0, 0, G_OPTION_ARG_FILENAME, &trace,
         "Add every byte on every link, and the log, to this file", "FILE"},
        {"version", 0, 0, G_OPTION_ARG_NONE, &version, "Print the version"},
        {0},
    };
    g_autoptr(GOptionContext) parser = g_option_context_new(NULL);
    g_autoptr(GError) error = NULL;

    setlocale(LC_ALL, "");
    g_option_context_set_summary(parser, "Inspect lots of OLED modules, and review the records.");
    g_option_context_add_main_entries(parser, entries, NULL);
    if (!g_option_context_parse(parser, &argc, &argv, &error) || argc > 1) {
        fprintf(stderr, "oqc-station: %s. See oqc-station --help.\n",
                error != NULL ? error->message : "It takes options only");
        return STATUS_BAD_INPUT;
    }
    if (version) {
        puts("oqc-station " OQC_VERSION);
        return 0;
    }
    options.db = db;
    options.config = config;
    /* A closed connection or a full quota must come back as an error. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    g_autoptr(AdwApplication) application = oqc_application_new(&options);
    if (trace != NULL && !oqc_trace_start_file(trace, &error)) {
        fprintf(stderr, "oqc-station: %s\n", error->message);
        return STATUS_BAD_INPUT;
    }
    oqc_trace_start_memory();
    if (!gtk_init_check()) {
        fputs("oqc-station: There is no display. In a terminal, use oqc.\n", stderr);
        return STATUS_FAULT;
    }
    const int status = g_application_run(G_APPLICATION(application), 0, NULL);
    if (!oqc_trace_stop(&error))
        fprintf(stderr, "oqc-station: %s\n", error->message);
    return status;
}
