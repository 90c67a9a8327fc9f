/* Importing an ERP export of 100,000 rows, for the first time and again. */
#include "app/lot/pending.h"
#include "db/file/open.h"
#include "tests/benchmarks/measure.h"

#include <glib/gstdio.h>
#include <stdio.h>
#include <time.h>

static void measure(OqcDb *db, const char *path, const char *what)
{
    const gint64 start = g_get_monotonic_time();
    const clock_t processor = clock();
    g_autoptr(GError) error = NULL;
    g_autoptr(OqcImport) import = oqc_import_read(db, path, &(OqcImportChoices){0}, &error);
    const double reading = oqc_milliseconds_since(start);
    OqcPendingImport counts = {0};

    if (import == NULL || !oqc_pending_import(db, import, &counts, &error))
        g_error("%s", error->message);
    printf("%s: %u added in %.0f ms, of which reading %.0f ms; processor %.0f ms; peak %.0f MiB\n",
           what, counts.added, oqc_milliseconds_since(start), reading,
           (double)(clock() - processor) * 1000 / CLOCKS_PER_SEC, oqc_peak_mebibytes("self"));
}

int main(void)
{
    g_autofree char *folder = g_dir_make_tmp("oqc-bench-XXXXXX", NULL);
    g_autofree char *path = g_build_filename(folder, "export.csv", NULL);
    g_autofree char *records = g_build_filename(folder, "station.db", NULL);
    g_autoptr(GString) text =
        g_string_new("Material,Plant,Batch,Unrestricted,Base Unit of Measure,Customer Name\n");
    OqcDb *db = oqc_db_open(records, OQC_DB_SIMULATED, NULL);

    for (int row = 0; row < OQC_TABLE_MAX_ROWS; row++)
        g_string_append_printf(text, "TSO12864-07,1000,%010d,%d.000,PC,客户 %d\n", row,
                               500 + row % 5000, row % 50);
    if (db == NULL || !g_file_set_contents(path, text->str, -1, NULL))
        return 1;
    measure(db, path, "100,000 new rows");
    measure(db, path, "the same again");
    oqc_db_close(db);
    g_remove(path);
    g_remove(records);
    return g_rmdir(folder) != 0;
}
