#include "reports/lot-files.h"

#include "reports/common/file.h"
#include "reports/lot/json.h"
#include "reports/lot/tables.h"
#include "reports/pdf/certificate.h"

static const struct {
    OqcReportFormat format;
    const char *ending; /* none is the tail of another, so different stems never meet */
    GBytes *(*make)(const OqcReport *report, GError **error);
    const char *id_marker; /* what the lot's id follows in the file, if it is there */
} files[] = {
    {OQC_REPORT_CSV, "-units.csv", oqc_tables_units},
    {OQC_REPORT_CSV, "-measurements.csv", oqc_tables_measurements},
    {OQC_REPORT_CSV, "-defects.csv", oqc_tables_defects},
    /* Last of the four, for programs that watch the folder for it. */
    {OQC_REPORT_CSV, "-summary.csv", oqc_tables_summary, "\r\nlot_id,"},
    {OQC_REPORT_JSON, "-report.json", oqc_json_report, "\n  \"lot_id\": \""},
    {OQC_REPORT_PDF, "-certificate.pdf", oqc_certificate_make,
     "/Keywords (" OQC_CERTIFICATE_KEYWORD},
};

static char *path_of(const char *folder, const char *stem, const char *ending)
{
    g_autofree char *name = g_strconcat(stem, ending, NULL);

    return g_build_filename(folder, name, NULL);
}

/* The database cannot know of a lot that a station without sync has written to the same folder.
 * Asking the folder also lets it decide whether letter case matters. */
static gboolean taken_by_other_lot(const OqcLot *lot, const char *folder)
{
    g_autofree char *stem = oqc_file_stem(lot->name, lot->record.id, FALSE);

    for (guint i = 0; i < G_N_ELEMENTS(files); i++) {
        if (files[i].id_marker == NULL)
            continue;
        g_autofree char *path = path_of(folder, stem, files[i].ending);
        g_autofree char *id = oqc_file_read_after(path, files[i].id_marker, OQC_ID_SIZE - 1);

        if (id != NULL && !g_str_equal(id, lot->record.id))
            return TRUE;
    }
    return FALSE;
}

GStrv oqc_report_write(const OqcReport *report, guint formats, const char *folder,
                       gboolean distinguish, GError **error)
{
    const OqcLot *lot = report->lot;
    g_autofree char *stem = oqc_file_stem(lot->name, lot->record.id,
                                          distinguish || report->recorded->summary->name_shared ||
                                              taken_by_other_lot(lot, folder));
    g_autoptr(OqcFileBatch) batch = oqc_file_batch_new();
    g_autoptr(GStrvBuilder) paths = g_strv_builder_new();

    for (guint i = 0; i < G_N_ELEMENTS(files); i++) {
        if ((formats & files[i].format) == 0)
            continue;
        g_autofree char *path = path_of(folder, stem, files[i].ending);
        g_autoptr(GBytes) bytes = files[i].make(report, error);

        if (bytes == NULL || !oqc_file_batch_add(batch, path, g_bytes_get_data(bytes, NULL),
                                                 g_bytes_get_size(bytes), error))
            return NULL;
        g_strv_builder_add(paths, path);
    }
    return oqc_file_batch_commit(batch, error) ? g_strv_builder_end(paths) : NULL;
}
