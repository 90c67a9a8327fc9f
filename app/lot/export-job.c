#include "app/lot/export-job.h"

#include "app/lot/export.h"
#include "db/file/open.h"
#include "reports/common/file.h"
#include "reports/lot-files.h"

#include <gio/gio.h>
#include <glib/gi18n-lib.h>

/* Holds the key up to which every change has been dealt with. With a lot's id after it, holds the
 * key at which that lot was written. */
#define BOOKMARK "exported"

struct OqcExportJob {
    OqcDb *db;
    char *folder;
    guint formats;
    guint written;
    GError *error;

    GThread *thread;
    GMutex mutex;
    GCond changed;
    gboolean ended;
    int abandoned; /* atomic */
};

static gboolean read_key(OqcDb *db, const char *bookmark, gint64 *key, GError **error)
{
    g_autofree char *text = oqc_db_get_bookmark(db, bookmark, error);

    *key = text != NULL ? g_ascii_strtoll(text, NULL, 10) : 0;
    return text != NULL;
}

static gboolean write_key(OqcDb *db, const char *bookmark, gint64 key, GError **error)
{
    g_autofree char *text = g_strdup_printf("%" G_GINT64_FORMAT, key);

    return oqc_db_set_bookmark(db, bookmark, text, error);
}

/* Only the last part of the folder is made: if more is missing, a network drive is not mounted, and
 * the reports would be hidden beneath it. Simulated reports are kept apart from real ones. */
static char *prepare_folder(const OqcExportJob *job, GError **error)
{
    g_autofree char *parent = g_path_get_dirname(job->folder);
    g_autofree char *folder =
        g_build_filename(job->folder, oqc_db_is_simulated(job->db) ? "simulated" : NULL, NULL);

    if (!g_file_test(parent, G_FILE_TEST_IS_DIR)) {
        g_autofree char *name = g_filename_display_name(job->folder);

        g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
                    _("The export folder “%s” cannot be reached. Connect its drive, or change the "
                      "folder in the settings."),
                    name);
        return NULL;
    }
    return oqc_file_make_folder(folder, error) ? g_steal_pointer(&folder) : NULL;
}

static char *bookmark_of(const OqcLotSummary *summary)
{
    return g_strconcat(BOOKMARK " ", summary->lot->record.id, NULL);
}

static gboolean read_due(OqcDb *db, const OqcLotSummary *summary, gboolean *due, GError **error)
{
    g_autofree char *bookmark = bookmark_of(summary);
    const gboolean closed = summary->state != OQC_LOT_OPEN && summary->state != OQC_LOT_SUSPENDED;
    gint64 written_at;

    if (!read_key(db, bookmark, &written_at, error))
        return FALSE;
    /* A reopened lot is written again, or its withdrawn certificate would stay in the folder. */
    *due = written_at < summary->last_key && (closed || written_at > 0);
    return TRUE;
}

gboolean oqc_export_job_is_due(OqcDb *db, gint64 key)
{
    g_autoptr(GPtrArray) lots =
        oqc_db_list_lots(db, &(OqcLotFilter){.own = TRUE, .changed_after = key}, NULL);
    gboolean due = lots == NULL;

    for (guint i = 0; !due && i < lots->len; i++)
        if (!read_due(db, lots->pdata[i], &due, NULL))
            return TRUE;
    return due;
}

static gboolean export_if_due(OqcExportJob *job, const OqcLotSummary *summary, GError **error)
{
    gboolean due;

    if (!read_due(job->db, summary, &due, error))
        return FALSE;
    if (!due)
        return TRUE;

    g_autofree char *bookmark = bookmark_of(summary);
    g_autofree char *folder = prepare_folder(job, error);
    g_autoptr(OqcReport) report =
        folder != NULL ? oqc_export_read_report(job->db, summary->lot->record.id, error) : NULL;
    /* Stations that know nothing of each other's lot names may share the folder. */
    g_auto(GStrv) paths =
        report != NULL ? oqc_report_write(report, job->formats, folder, TRUE, error) : NULL;

    job->written += paths != NULL;
    return paths != NULL && write_key(job->db, bookmark, summary->last_key, error);
}

static void export_all(OqcExportJob *job)
{
    OqcLotFilter filter = {.own = TRUE};

    if (!read_key(job->db, BOOKMARK, &filter.changed_after, &job->error))
        return;
    g_autoptr(GPtrArray) lots = oqc_db_list_lots(job->db, &filter, &job->error);
    gint64 newest = filter.changed_after;

    for (guint i = 0; lots != NULL && i < lots->len; i++) {
        const OqcLotSummary *summary = lots->pdata[i];

        if (g_atomic_int_get(&job->abandoned))
            return;
        /* One damaged lot must not keep the others back, but a bad folder fails them all. */
        if (!export_if_due(job, summary, job->error == NULL ? &job->error : NULL) &&
            job->error->domain == G_IO_ERROR)
            return;
        newest = MAX(newest, summary->last_key);
    }
    if (job->error == NULL && newest > filter.changed_after)
        write_key(job->db, BOOKMARK, newest, &job->error);
}

static void clear(gpointer data)
{
    OqcExportJob *job = data;

    g_free(job->folder);
    g_clear_error(&job->error);
    g_mutex_clear(&job->mutex);
    g_cond_clear(&job->changed);
}

static gpointer run(gpointer data)
{
    OqcExportJob *job = data;

    if (job->db != NULL)
        export_all(job);
    g_clear_pointer(&job->db, oqc_db_close);
    g_mutex_lock(&job->mutex);
    job->ended = TRUE;
    g_cond_broadcast(&job->changed);
    g_mutex_unlock(&job->mutex);
    g_atomic_rc_box_release_full(job, clear);
    return NULL;
}

static guint formats_of(const OqcConfig *config)
{
    return (config->export_formats & OQC_CONFIG_EXPORT_CSV ? OQC_REPORT_CSV : 0) |
           (config->export_formats & OQC_CONFIG_EXPORT_JSON ? OQC_REPORT_JSON : 0) |
           (config->export_formats & OQC_CONFIG_EXPORT_PDF ? OQC_REPORT_PDF : 0);
}

OqcExportJob *oqc_export_job_start(const OqcDb *db, const OqcConfig *config)
{
    OqcExportJob *job = g_atomic_rc_box_new0(OqcExportJob);

    job->db = oqc_db_reopen(db, &job->error);
    job->folder = g_canonicalize_filename(config->export_folder, NULL);
    job->formats = formats_of(config);
    g_mutex_init(&job->mutex);
    g_cond_init(&job->changed);
    job->thread = g_thread_new("export", run, g_atomic_rc_box_acquire(job));
    return job;
}

gboolean oqc_export_job_wait(OqcExportJob *job, GTimeSpan timeout)
{
    const gint64 deadline = g_get_monotonic_time() + timeout;
    g_autoptr(GMutexLocker) lock = g_mutex_locker_new(&job->mutex);

    while (!job->ended && g_cond_wait_until(&job->changed, &job->mutex, deadline))
        continue;
    return job->ended;
}

gboolean oqc_export_job_get_result(const OqcExportJob *job, guint *written, GError **error)
{
    *written = job->written;
    if (job->error != NULL)
        g_propagate_error(error, g_error_copy(job->error));
    return job->error == NULL;
}

void oqc_export_job_free(OqcExportJob *job)
{
    if (job == NULL)
        return;
    g_atomic_int_set(&job->abandoned, TRUE);
    if (oqc_export_job_wait(job, 0))
        g_thread_join(job->thread);
    else
        g_thread_unref(job->thread);
    g_atomic_rc_box_release_full(job, clear);
}
