#include "app/lot/export.h"

#include "app/common/error.h"
#include "app/lot/judgement/change.h"
#include "app/lot/judgement/sample.h"
#include "app/lot/reliability/tests.h"
#include "app/sequence/evidence.h"
#include "db/records/notice.h"
#include "db/records/stress.h"
#include "reports/box-label/box-label.h"
#include "reports/common/file.h"
#include "reports/common/labels.h"
#include "reports/lot-files.h"
#include "reports/lot/tables.h"
#include "reports/reliability/stress-report.h"

#include <glib/gi18n-lib.h>

const char *oqc_export_step_title(const char *code)
{
    const OqcPattern *pattern = oqc_pattern_find(code);

    return pattern != NULL ? _(pattern->title) : oqc_label(OQC_LABEL_STEP, code);
}

static gboolean read_sort(OqcDb *db, const OqcLot *lot, OqcReportSort *sort, GError **error)
{
    g_auto(OqcLotChange) whole = {0};

    if (!oqc_lot_is_sort(lot))
        return TRUE;
    if (!oqc_lot_change_read(&whole, db, lot->resubmits, error))
        return FALSE;
    *sort = (OqcReportSort){whole.lot->size - whole.status->facts.stressed,
                            whole.status->facts.unsorted};
    return TRUE;
}

OqcReport *oqc_export_read_report(OqcDb *db, const char *lot_id, GError **error)
{
    g_autoptr(OqcTransaction) snapshot = oqc_db_begin_read(db, error);
    g_autoptr(OqcLotRecords) recorded =
        snapshot != NULL ? oqc_db_get_lot_records(db, lot_id, error) : NULL;
    g_autoptr(OqcSample) sample = recorded != NULL ? oqc_sample_load(db, lot_id, error) : NULL;
    OqcProgress progress;
    g_autoptr(GArray) doubts =
        sample != NULL ? oqc_sample_read_doubts(sample, db, &progress, error) : NULL;
    g_autoptr(GPtrArray) tests =
        doubts != NULL ? oqc_db_list_stress_results(db, recorded->summary->lot->product, error)
                       : NULL;
    g_autoptr(GPtrArray) earlier =
        tests != NULL ? oqc_db_list_earlier_failures(db, recorded->summary->lot, error) : NULL;

    if (earlier == NULL)
        return NULL;

    const OqcProduct *product = oqc_sample_get_product(sample);
    const OqcStandard standard = oqc_sample_get_scheme(sample)->standard;
    OqcReportBasis basis = {
        .standing = progress.counts.standing,
        .counts_defects = oqc_sample_get_scheme(sample)->counting == OQC_COUNTING_DEFECTS,
        .description = product->description,
        .rejection_certain = progress.counts.rejection_certain,
        .step_title = oqc_export_step_title,
        .earlier_failures = earlier,
        .release = {progress.counts.released, progress.counts.pulled, doubts,
                    progress.facts.stressed},
        .standard = {oqc_standard_title(oqc_standard_names[standard]),
                     oqc_standard_citation(oqc_standard_names[standard]),
                     standard != OQC_STANDARD_ZERO_ACCEPTANCE},
        .reliability = tests->len > 0 || product->reliability.tests->len > 0 ? tests : NULL,
    };
    const char **left_out = basis.left_out;

    if (!product->check_brightness)
        *left_out++ = OQC_STEP_BRIGHTNESS;
    if (!product->check_colour)
        *left_out = OQC_STEP_COLOUR;
    return read_sort(db, oqc_sample_get_lot(sample), &basis.sort, error)
               ? oqc_report_new(g_steal_pointer(&recorded), &basis)
               : NULL;
}

/* Most lots were accepted with nothing against them, and a table may have years of them. */
static gboolean read_release(OqcDb *db, const OqcLotSummary *summary, int *released, int *doubts,
                             GError **error)
{
    const char *id = summary->lot->record.id;
    g_autoptr(GPtrArray) marked = oqc_db_list_marked_attempts(db, id, error);
    g_auto(OqcLotChange) lot = {0};
    gboolean stressed = FALSE;

    if (marked == NULL || !oqc_db_is_lot_stressed(db, id, &stressed, error))
        return FALSE;
    *released = summary->lot->size;
    if (marked->len == 0 && !stressed && summary->lot->resubmits == NULL &&
        summary->state == OQC_LOT_ACCEPTED && summary->decision->covers == NULL)
        return TRUE;
    if (!oqc_lot_change_read(&lot, db, id, error))
        return FALSE;
    *released = lot.status->counts.released;
    *doubts = lot.status->counts.doubts;
    return TRUE;
}

gboolean oqc_export_lots(OqcDb *db, const OqcLotFilter *filter, const char *path, guint *count,
                         GError **error)
{
    return oqc_tables_save_lots(db, filter, read_release, path, count, error);
}

GStrv oqc_export_lot(OqcDb *db, const char *lot_id, guint formats, const char *folder,
                     GError **error)
{
    g_autoptr(OqcReport) report = oqc_export_read_report(db, lot_id, error);

    if (report == NULL || !oqc_file_make_folder(folder, error))
        return NULL;
    return oqc_report_write(report, formats, folder, FALSE, error);
}

/* Two files that appear together, named after the lot. Takes the contents, which may be NULL after
 * an error. */
static GStrv write_pair(OqcDb *db, const char *lot_id, const char *folder,
                        const char *const endings[2], GBytes *first, GBytes *second, GError **error)
{
    g_autoptr(GBytes) one = first;
    g_autoptr(GBytes) other = second;
    g_autoptr(OqcLotSummary) summary =
        first != NULL && second != NULL ? oqc_db_get_lot_summary(db, lot_id, error) : NULL;
    g_autoptr(OqcFileBatch) batch = oqc_file_batch_new();
    g_autoptr(GStrvBuilder) paths = g_strv_builder_new();

    if (summary == NULL || !oqc_file_make_folder(folder, error))
        return NULL;

    g_autofree char *stem = oqc_file_stem(summary->lot->name, lot_id, summary->name_shared);
    for (int i = 0; i < 2; i++) {
        g_autofree char *name = g_strconcat(stem, endings[i], NULL);
        g_autofree char *path = g_build_filename(folder, name, NULL);
        GBytes *bytes = i == 0 ? one : other;

        if (!oqc_file_batch_add(batch, path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes),
                                error))
            return NULL;
        g_strv_builder_add(paths, path);
    }
    return oqc_file_batch_commit(batch, error) ? g_strv_builder_end(paths) : NULL;
}

GStrv oqc_export_reliability(OqcDb *db, const char *lot_id, const char *folder, GError **error)
{
    g_autoptr(OqcLot) lot = oqc_db_get_lot(db, lot_id, error);
    g_autoptr(GPtrArray) tests = lot != NULL ? oqc_stress_list_of_lot(db, lot_id, error) : NULL;
    const OqcStressReport report = {lot, tests, oqc_db_is_simulated(db)};

    if (tests != NULL && tests->len == 0)
        g_set_error(error, OQC_ERROR, OQC_ERROR_NOT_FOUND,
                    _("Lot %s has had no reliability test. Check the name."), lot->name);
    if (tests == NULL || tests->len == 0)
        return NULL;

    GBytes *pdf = oqc_stress_report_to_pdf(&report, error);
    return write_pair(db, lot_id, folder, (const char *[]){"-reliability.csv", "-reliability.pdf"},
                      oqc_stress_report_to_csv(&report), pdf, error);
}

const int oqc_label_densities[] = {203, 300, 600, 0};

int oqc_export_units_per_box(const OqcProduct *product)
{
    return (int)MIN((gint64)product->pockets_per_tray * product->trays_per_box, OQC_MAX_LOT_SIZE);
}

GStrv oqc_export_labels(OqcDb *db, const char *lot_id, OqcLabelOrder order, const char *folder,
                        GError **error)
{
    g_autoptr(OqcSample) sample = oqc_sample_load(db, lot_id, error);
    g_autoptr(OqcReport) report = sample != NULL ? oqc_export_read_report(db, lot_id, error) : NULL;
    OqcBoxLabels labels;

    if (report == NULL ||
        !oqc_box_labels_init(&labels, report,
                             order.per_box > 0
                                 ? order.per_box
                                 : oqc_export_units_per_box(oqc_sample_get_product(sample)),
                             error))
        return NULL;

    GBytes *pdf = oqc_box_labels_to_pdf(&labels, error);
    GBytes *zpl = pdf != NULL ? oqc_box_labels_to_zpl(&labels, order.dpi, error) : NULL;
    return write_pair(db, lot_id, folder, (const char *[]){"-labels.pdf", "-labels.zpl"}, pdf, zpl,
                      error);
}
