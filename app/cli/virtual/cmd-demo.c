#include "app/cli/common/terminal.h"
#include "app/cli/common/verdict.h"
#include "app/cli/virtual/commands.h"
#include "app/common/error.h"
#include "app/lot/export.h"
#include "app/virtual/demo/demo.h"

#define MAX_DAYS 3660

/* Checked before anything is opened, so that no production database is made or PIN asked. */
static OqcDb *open_simulated(OqcCli *cli, GError **error)
{
    if (oqc_cli_flag(cli, "sim"))
        return oqc_cli_signed_in(cli, error);
    g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT,
                        "Demonstrations run on the virtual bench. Add --sim.");
    return NULL;
}

static JsonObject *describe(const OqcLot *lot, const OqcSampleCount *counts)
{
    JsonObject *object = json_object_new();

    json_object_set_string_member(object, "lot", lot->name);
    json_object_set_string_member(object, "product", lot->product);
    json_object_set_string_member(object, "state", oqc_lot_state_code(counts->standing.state));
    json_object_set_int_member(object, "units", counts->standing.units);
    json_object_set_boolean_member(object, "simulated", TRUE);
    return object;
}

static void print_unit(const OqcLot *lot, const OqcVerdict *verdict, gpointer cli)
{
    if (verdict->attempt->position == 1)
        oqc_terminal_say("SIMULATED: lot %s, %d units of %s, is inspected on the virtual bench.",
                         lot->name, lot->size, lot->product);
    oqc_cli_print_verdict(cli, verdict);
}

static void print_files(const OqcCli *cli, const OqcLot *lot, const OqcSampleCount *counts,
                        GStrv files)
{
    g_autoptr(JsonObject) object = describe(lot, counts);
    g_autofree char *standing = oqc_cli_describe_counts(lot, counts);
    g_autofree char *lines = g_strjoinv("\n  ", files);
    JsonArray *array = json_array_new();

    for (char **file = files; *file != NULL; file++)
        json_array_add_string_element(array, *file);
    json_object_set_array_member(object, "files", array);
    oqc_cli_print_result(cli, object, "Simulated lot %s is %s.\nIts report is in:\n  %s\n",
                         lot->name, standing, lines);
}

static gboolean run_lot(OqcCli *cli, GError **error)
{
    OqcDb *db = open_simulated(cli, error);
    g_autoptr(OqcLot) lot =
        db != NULL ? oqc_demo_lot(db, print_unit, cli, oqc_cli_cancellable(cli), error) : NULL;
    g_autoptr(OqcSample) sample = lot != NULL ? oqc_sample_load(db, lot->record.id, error) : NULL;
    OqcProgress progress;

    if (sample == NULL || !oqc_sample_read_progress(sample, db, &progress, error))
        return FALSE;

    g_autofree char *home = g_path_get_dirname(oqc_db_get_path(db));
    g_autofree char *usual = g_build_filename(home, "demo-reports", NULL);
    const char *folder = oqc_cli_flag(cli, "out") ? oqc_cli_option(cli, "out") : usual;
    g_auto(GStrv) files = oqc_export_lot(db, lot->record.id, OQC_REPORT_ALL, folder, error);
    if (files != NULL)
        print_files(cli, lot, &progress.counts, files);
    return files != NULL;
}

static void print_lot(const OqcLot *lot, const OqcVerdict *last, gpointer cli)
{
    g_autoptr(JsonObject) object = describe(lot, &last->progress.counts);
    g_autofree char *standing = oqc_cli_describe_counts(lot, &last->progress.counts);

    oqc_cli_print_result(cli, object, "%s  %-24s %s\n", lot->name, lot->product, standing);
}

static gboolean run_history(OqcCli *cli, GError **error)
{
    gint64 days = OQC_DEMO_DAYS;
    OqcDb *db =
        oqc_cli_integer(cli, "days", 1, MAX_DAYS, &days, error) ? open_simulated(cli, error) : NULL;
    const guint count = db != NULL ? oqc_demo_history(db, (guint)days, print_lot, cli,
                                                      oqc_cli_cancellable(cli), error)
                                   : 0;

    if (count > 0)
        oqc_terminal_say("Simulated lots added to %s: %u.", oqc_db_get_path(db), count);
    return count > 0;
}

static const OqcOption lot_options[] = {
    {"out", "DIR", "Where to write the report, in place of a folder beside the database"},
    {0},
};

static const OqcOption history_options[] = {
    {"days", "N", "How far back it goes; 91 if left out"},
    {0},
};

const OqcCommand oqc_demo_commands[] = {
    {"demo lot", "", "Inspect a demonstration lot and write its report (with --sim)", lot_options,
     run_lot},
    {"demo history", "", "Fill the simulated records with months of lots (with --sim)",
     history_options, run_history},
    {0},
};
