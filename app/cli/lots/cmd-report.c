/* Reports of one lot, the table of many, and trends. */
#include "app/cli/lots/commands.h"
#include "app/common/error.h"
#include "app/lot/export-job.h"
#include "app/lot/export.h"
#include "db/format/name.h"
#include "reports/common/labels.h"
#include "reports/lot/wording.h"
#include "reports/trends.h"

#include <stdio.h>

/* How long a command that has done its work waits for the export folder. */
#define EXPORT_PATIENCE (5 * G_TIME_SPAN_SECOND)

void oqc_report_print_paths(const OqcCli *cli, GStrv paths)
{
    g_autoptr(JsonObject) object = json_object_new();
    JsonArray *files = json_array_new();

    json_object_set_array_member(object, "files", files);
    for (; *paths != NULL; paths++) {
        g_autofree char *valid = g_utf8_make_valid(*paths, -1);

        json_array_add_string_element(files, valid);
        if (!oqc_cli_flag(cli, "json"))
            oqc_cli_print("%s\n", *paths);
    }
    if (oqc_cli_flag(cli, "json"))
        oqc_cli_print_object(object);
}

static gboolean run_report(OqcCli *cli, GError **error)
{
    static const char *const names[] = {"csv", "json", "pdf", "all", NULL};
    static const guint formats[] = {OQC_REPORT_CSV, OQC_REPORT_JSON, OQC_REPORT_PDF,
                                    OQC_REPORT_ALL};
    const char *folder = oqc_cli_option(cli, "out");
    int format = 0;
    OqcDb *db =
        oqc_cli_choice(cli, "format", names, &format, error) ? oqc_cli_db(cli, error) : NULL;
    g_autoptr(OqcLot) lot =
        db != NULL ? oqc_db_find_lot(db, oqc_cli_argument(cli, 0), error) : NULL;

    if (lot == NULL)
        return FALSE;
    g_auto(GStrv) paths =
        oqc_export_lot(db, lot->record.id, formats[format], folder != NULL ? folder : ".", error);

    if (paths != NULL)
        oqc_report_print_paths(cli, paths);
    return paths != NULL;
}

static gboolean run_labels(OqcCli *cli, GError **error)
{
    static const char *const densities[] = {"203", "300", "600", NULL};
    const char *folder = oqc_cli_option(cli, "out");
    gint64 per_box = 0;
    int density = 0;
    OqcDb *db = oqc_cli_integer(cli, "per-box", 1, OQC_MAX_LOT_SIZE, &per_box, error) &&
                        oqc_cli_choice(cli, "dpi", densities, &density, error)
                    ? oqc_cli_db(cli, error)
                    : NULL;
    g_autoptr(OqcLot) lot =
        db != NULL ? oqc_db_find_lot(db, oqc_cli_argument(cli, 0), error) : NULL;
    const OqcLabelOrder order = {(int)per_box, oqc_label_densities[density]};
    g_auto(GStrv) paths = lot != NULL ? oqc_export_labels(db, lot->record.id, order,
                                                          folder != NULL ? folder : ".", error)
                                      : NULL;

    if (paths != NULL)
        oqc_report_print_paths(cli, paths);
    return paths != NULL;
}

/* A misspelt product must not pass for one that had no lots. */
static gboolean read_product(OqcCli *cli, OqcDb *db, OqcLotFilter *filter, GError **error)
{
    const char *name = oqc_cli_option(cli, "product");

    if (name == NULL)
        return TRUE;
    g_auto(GStrv) products = oqc_db_list_lot_products(db, error);
    if (products == NULL)
        return FALSE;

    const int index = oqc_name_find(name, (const char *const *)products);
    filter->product = index >= 0 ? g_intern_string(products[index]) : NULL;
    if (filter->product == NULL)
        g_set_error(error, OQC_ERROR, OQC_ERROR_NOT_FOUND,
                    "No lot of “%s” is recorded. `oqc lot list` shows the lots and their products.",
                    name);
    return filter->product != NULL;
}

/* Returns the database, lent. */
static OqcDb *read_filter(OqcCli *cli, OqcLotFilter *filter, GError **error)
{
    if (!oqc_cli_period(cli, &filter->from, &filter->to, error))
        return NULL;
    filter->text = oqc_cli_option(cli, "search");

    OqcDb *db = oqc_cli_db(cli, error);
    return db != NULL && read_product(cli, db, filter, error) ? db : NULL;
}

static void print_count(const OqcCli *cli, guint lots)
{
    if (oqc_cli_flag(cli, "json"))
        oqc_cli_print("{\"lots\":%u}\n", lots);
    else
        oqc_cli_print("Lots exported: %u\n", lots);
}

static gboolean run_export_lots(OqcCli *cli, GError **error)
{
    OqcLotFilter filter = {0};
    OqcDb *db = read_filter(cli, &filter, error);
    guint count;

    if (db == NULL || !oqc_export_lots(db, &filter, oqc_cli_argument(cli, 0), &count, error))
        return FALSE;
    print_count(cli, count);
    return TRUE;
}

static gboolean run_export_waiting(OqcCli *cli, GError **error)
{
    const OqcConfig *config = oqc_cli_config(cli, error);
    OqcDb *db = config != NULL ? oqc_cli_db(cli, error) : NULL;
    guint count;

    if (db == NULL)
        return FALSE;
    if (config->export_folder == NULL) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    "No export folder is set. Add `folder` to the group [export] of %s.",
                    config->path);
        return FALSE;
    }
    g_autoptr(OqcExportJob) job = oqc_export_job_start(db, config);

    while (!oqc_export_job_wait(job, G_TIME_SPAN_HOUR))
        continue;
    if (!oqc_export_job_get_result(job, &count, error))
        return FALSE;
    print_count(cli, count);
    return TRUE;
}

void oqc_report_export_closed_lots(OqcDb *db, const OqcConfig *config, gint64 key)
{
    /* A folder that hangs must not slow the commands that close no lot. */
    if (config->export_folder == NULL || !oqc_export_job_is_due(db, key))
        return;
    g_autoptr(OqcExportJob) job = oqc_export_job_start(db, config);
    g_autoptr(GError) error = NULL;
    guint count;

    if (!oqc_export_job_wait(job, EXPORT_PATIENCE) ||
        !oqc_export_job_get_result(job, &count, &error))
        fprintf(stderr, "oqc: Reports are waiting to be exported. %s\n",
                error != NULL ? error->message : "`oqc export waiting` writes the rest.");
}

static void print_series(const OqcSeries *series)
{
    const OqcStatistics figures = oqc_trends_get_statistics(series);
    g_autofree char *mean = oqc_label_quantity(figures.mean, series->unit);
    g_autofree char *deviation = oqc_label_quantity(figures.deviation, series->unit);
    g_autofree char *limits = oqc_label_limits(series->min, series->max, series->unit);
    g_autofree char *cpk = oqc_wording_index(figures.cpk);
    g_autofree char *ppk = oqc_wording_index(figures.ppk);

    oqc_cli_print("  %-14s mean %s, deviation %s, Cpk %s, Ppk %s; %u of %u outside %s\n",
                  series->name, mean, deviation, cpk, ppk, figures.outside, figures.count, limits);
}

static void print_trends(const OqcTrends *trends)
{
    const OqcTrendsTotals totals = oqc_trends_get_totals(trends);
    g_autofree char *acceptance = oqc_label_percent(totals.acceptance);
    g_autofree char *yield = oqc_label_percent(totals.yield);
    g_autoptr(OqcChart) p_chart = oqc_trends_new_p_chart(trends);

    oqc_cli_print("Lot acceptance:   %s (%u accepted, %u rejected)\n", acceptance, totals.accepted,
                  totals.rejected);
    oqc_cli_print("First-pass yield: %s (%u units, %u failed)\n", yield, totals.units,
                  totals.failed);
    oqc_cli_print("p-chart:          %s\n", oqc_chart_get_description(p_chart));
    for (guint i = 0; i < trends->defects->len; i++) {
        const OqcDefectCount *defect = trends->defects->pdata[i];

        oqc_cli_print("%s  %-14s %d, %s\n", i == 0 ? "Defects:\n" : "", defect->code, defect->count,
                      oqc_label(OQC_LABEL_CLASS, defect->class_name));
    }
    if (trends->series->len > 0)
        oqc_cli_print("Measurements:\n");
    for (guint i = 0; i < trends->series->len; i++)
        print_series(trends->series->pdata[i]);
}

static gboolean run_trends(OqcCli *cli, GError **error)
{
    OqcLotFilter filter = {0};
    OqcDb *db = read_filter(cli, &filter, error);
    g_autoptr(OqcTrends) trends = db != NULL ? oqc_db_get_trends(db, &filter, error) : NULL;

    if (trends == NULL)
        return FALSE;
    if (oqc_cli_flag(cli, "json")) {
        g_autoptr(JsonObject) object = oqc_trends_to_json(trends);

        json_object_set_string_member(object, "product", filter.product);
        json_object_set_boolean_member(object, "simulated", oqc_db_is_simulated(db));
        oqc_cli_print_object(object);
    } else {
        oqc_cli_print("%s%s\n", filter.product, oqc_db_is_simulated(db) ? " (SIMULATED)" : "");
        print_trends(trends);
    }
    return TRUE;
}

static const OqcOption report_options[] = {
    {"format", "FORMAT", "csv (the default), json, pdf or all"},
    {"out", "DIR", "The folder to write to, in place of the present one"},
    {0},
};

static const OqcOption label_options[] = {
    {"per-box", "N", "The units in a box, in place of the profile's packing"},
    {"dpi", "DPI", "The ZPL printer's density: 203 (the default), 300 or 600"},
    {"out", "DIR", "The folder to write to, in place of the present one"},
    {0},
};

#define FILTER_OPTIONS                                                                             \
    {"from", "DATE", "Only lots opened on this day or later"},                                     \
        {"to", "DATE", "Only lots opened on this day or earlier"},                                 \
        {"search", "TEXT", "Only lots with this in their name, customer, order or date code"},

static const OqcOption export_options[] = {
    {"product", "NAME", "Only lots of this product"},
    FILTER_OPTIONS{0},
};

static const OqcOption trends_options[] = {
    {"product", "NAME", "The product", TRUE},
    FILTER_OPTIONS{0},
};

const OqcCommand oqc_report_commands[] = {
    {"report", "LOT", "Write a lot's report", report_options, run_report},
    {"labels", "LOT", "Write a label for each box of a lot, as PDF and ZPL", label_options,
     run_labels},
    {"export lots", "FILE", "Write a CSV with a line for each lot", export_options,
     run_export_lots},
    {"export waiting", NULL, "Write the closed lots that the export folder lacks", NULL,
     run_export_waiting},
    {"trends", NULL, "Show a product's acceptance, yield, defects and capability", trends_options,
     run_trends},
    {0},
};
