#include "db/file/backup.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <string.h>

#include "db/file/copy.h"
#include "db/storage/chain.h"
#include "db/storage/query.h"

/* A backup has a plain journal, and ends with a record that this database has too. */
static gboolean is_earlier_backup(OqcDb *db, const char *path)
{
    int version = 0;
    g_autoptr(OqcDb) other = oqc_db_connect_known(path, &version, NULL);
    gint64 plain = 0, shared = 0;
    OqcHead head;

    return other != NULL && oqc_head_read(other, &head, NULL) &&
           oqc_query_integer(other, &plain, NULL,
                             "SELECT journal_mode <> 'wal' FROM pragma_journal_mode", "") &&
           oqc_query_integer(db, &shared, NULL,
                             "SELECT 1 FROM chain WHERE key <= ?1 AND hash = ?2 ORDER BY key DESC",
                             "ls", head.records, head.hash) &&
           plain && shared;
}

gboolean oqc_db_check_not_own_file(const OqcDb *db, const char *path, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *name = g_path_get_basename(path);
    g_autofree char *real_folder = realpath(folder, NULL);
    g_autofree char *linked = realpath(path, NULL);
    g_autofree char *real =
        linked != NULL ? g_strdup(linked) : g_build_filename("/", real_folder, name, NULL);

    for (guint i = 0; i < G_N_ELEMENTS(oqc_copy_suffixes); i++) {
        g_autofree char *own =
            g_strconcat(sqlite3_db_filename(db->sqlite, "main"), oqc_copy_suffixes[i], NULL);

        if (g_str_equal(real, own))
            return oqc_db_refuse(error, OQC_DB_ERROR_EXISTS,
                                 _("%s is the database itself, or a part of it. Choose another "
                                   "file name."),
                                 path);
    }
    return TRUE;
}

static gboolean check_target(OqcDb *db, const char *path, GError **error)
{
    GStatBuf status;

    if (!oqc_db_check_not_own_file(db, path, error))
        return FALSE;
    if (g_stat(path, &status) != 0 ||
        (S_ISREG(status.st_mode) && (status.st_size == 0 || is_earlier_backup(db, path))))
        return TRUE;
    return oqc_db_refuse(error, OQC_DB_ERROR_EXISTS,
                         _("%s is not an earlier backup of this database, so it is not replaced. "
                           "Choose another file name."),
                         path);
}

gboolean oqc_db_backup(OqcDb *db, const char *path, GError **error)
{
    g_auto(OqcPartFile) draft = oqc_copy_name_part(path);

    return check_target(db, path, error) && oqc_copy_make(db, draft, error) &&
           oqc_copy_move(draft, path, error) && oqc_copy_sync_folder(path, error);
}

static int compare_names(gconstpointer a, gconstpointer b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

/* Automatic backups are PREFIX, the number of records, the time and ".db". The number puts them in
 * order whatever the clock did. OqcPartFiles that a killed program left are cleared away. */
static GPtrArray *list_backups(const char *folder, const char *prefix)
{
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    const char *name = NULL;

    while (dir != NULL && (name = g_dir_read_name(dir)) != NULL) {
        if (!g_str_has_prefix(name, prefix))
            continue;

        g_autofree char *path = g_build_filename(folder, name, NULL);
        GStatBuf status;
        if (g_pattern_match_simple("*-*Z.db", name + strlen(prefix)))
            g_ptr_array_add(paths, g_steal_pointer(&path));
        else if (g_pattern_match_simple("*Z.db.*.part*", name) && g_stat(path, &status) == 0 &&
                 g_get_real_time() - status.st_mtime * G_TIME_SPAN_SECOND > G_TIME_SPAN_DAY)
            g_unlink(path);
    }
    g_ptr_array_sort(paths, compare_names);
    return paths;
}

static gboolean is_fresh(const char *path, const char *current, GTimeSpan interval)
{
    g_autofree char *name = g_path_get_basename(path);
    GStatBuf status;

    if (g_stat(path, &status) != 0)
        return FALSE;
    GTimeSpan age = g_get_real_time() - status.st_mtime * G_TIME_SPAN_SECOND;
    return g_str_has_prefix(name, current) || (age >= 0 && age < interval);
}

gboolean oqc_db_rotate_backups(OqcDb *db, const char *folder, GTimeSpan interval, guint keep,
                               GError **error)
{
    OqcHead head;

    if (keep == 0)
        return TRUE;
    if (!oqc_head_read(db, &head, error))
        return FALSE;

    /* The station's id keeps apart the stations that share a folder, and the backups from before a
     * restore. */
    g_autofree char *home = g_path_get_dirname(db->path);
    g_autofree char *where =
        folder != NULL ? g_strdup(folder) : g_build_filename(home, "backups", NULL);
    g_autofree char *prefix =
        g_strdup_printf("%s-%.8s-", db->simulated ? "simulated" : "records", head.station);
    g_autofree char *current = g_strdup_printf("%s%010" G_GINT64_FORMAT "-", prefix, head.records);
    g_autoptr(GPtrArray) paths = list_backups(where, prefix);

    if (paths->len == 0 || !is_fresh(paths->pdata[paths->len - 1], current, interval)) {
        g_autofree char *stamp = oqc_copy_make_stamp();

        g_ptr_array_add(paths, g_strconcat(where, G_DIR_SEPARATOR_S, current, stamp, ".db", NULL));
        if (!oqc_db_backup(db, paths->pdata[paths->len - 1], error))
            return FALSE;
    }
    for (guint i = 0; i + keep < paths->len; i++) {
        if (g_unlink(paths->pdata[i]) != 0 && errno != ENOENT)
            return oqc_db_fail_file(paths->pdata[i], errno, error);
    }
    return TRUE;
}
