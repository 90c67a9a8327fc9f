#include "db/file/restore.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <stdlib.h>

#include "db/file/copy.h"
#include "db/file/migration.h"
#include "db/file/open.h"
#include "db/file/salvage.h"
#include "db/file/verify.h"
#include "db/records/station.h"
#include "db/storage/clauses.h"
#include "db/storage/query.h"

/* Every program that has the file open holds a shared lock on it. Locking by hand works on a file
 * too damaged for SQLite to read. */
static OqcDb *lock_out_others(const char *path, GError **error)
{
    g_autoptr(OqcDb) db = oqc_db_connect(path, error);
    if (db == NULL)
        return NULL;

    sqlite3_file *file = oqc_db_get_file(db);
    static const int locks[] = {SQLITE_LOCK_SHARED, SQLITE_LOCK_RESERVED, SQLITE_LOCK_EXCLUSIVE};
    for (guint i = 0; i < G_N_ELEMENTS(locks); i++) {
        int status = file->pMethods->xLock(file, locks[i]);

        if (status != SQLITE_OK) {
            oqc_db_fail(db, status, error);
            return NULL;
        }
    }
    return g_steal_pointer(&db);
}

/* The log goes with its file: beside the restored one it would be played into that. */
static gboolean set_aside(const char *path, char **kept, GError **error)
{
    g_autofree char *stamp = oqc_copy_make_stamp();
    g_autofree char *name =
        g_strdup_printf("%s.replaced-%s-%04x", path, stamp, g_random_int() & 0xFFFF);

    for (guint i = 0; i < G_N_ELEMENTS(oqc_copy_suffixes); i++) {
        g_autofree char *from = g_strconcat(path, oqc_copy_suffixes[i], NULL);
        g_autofree char *to = g_strconcat(name, oqc_copy_suffixes[i], NULL);

        if (g_rename(from, to) != 0 && errno != ENOENT)
            return oqc_db_fail_file(from, errno, error);
    }
    if (g_file_test(name, G_FILE_TEST_EXISTS))
        *kept = g_steal_pointer(&name);
    return TRUE;
}

/* Opening the copy migrates it if the backup is of an older format. */
static OqcDb *open_copy(const char *backup, const char *draft, OqcDbMode mode, GError **error)
{
    int version = 0;
    g_autoptr(OqcDb) source = oqc_db_connect_known(backup, &version, error);
    if (source == NULL || !oqc_db_read_mode(source, error) ||
        !oqc_db_check_mode(source, mode, error) || !oqc_copy_make(source, draft, error) ||
        !oqc_db_verify(backup, NULL, NULL, error))
        return NULL;

    g_autofree char *unmigrated = oqc_migration_backup_path(draft, version);
    OqcDb *db = oqc_db_open(draft, OQC_DB_EXISTING, error);
    g_unlink(unmigrated);
    return db;
}

static gboolean prepare(OqcDb *copied, const char *backup, const char *path, const char *actor,
                        GError **error)
{
    g_autofree char *name = g_filename_display_basename(backup);
    g_autofree char *reason = g_strconcat(OQC_REASON_RESTORED, name, NULL);

    copied->user = g_intern_string(actor);
    /* Leaving the log mode folds the log into the file, and says if that fails. */
    return oqc_salvage(copied, path, error) && oqc_db_renew_station(copied, reason, error) &&
           oqc_query_script(copied, "PRAGMA journal_mode = DELETE", error);
}

/* A file too damaged to tell is given the benefit of the doubt: it is kept in any case. */
static gboolean check_replaceable(const char *path, OqcDbMode mode, GError **error)
{
    int version = 0;
    g_autoptr(OqcDb) db = oqc_db_connect_known(path, &version, NULL);

    if (g_file_test(path, G_FILE_TEST_IS_DIR))
        return oqc_db_fail_file(path, EISDIR, error);
    return db == NULL || !oqc_db_read_mode(db, NULL) || oqc_db_check_mode(db, mode, error);
}

gboolean oqc_db_restore(const char *backup, const char *path, OqcDbMode mode, const char *actor,
                        char **kept, GError **error)
{
    /* A symbolic link stays, and goes on pointing at the database. */
    g_autofree char *target = realpath(path, NULL);
    if (target != NULL)
        path = target;

    g_auto(OqcPartFile) draft = oqc_copy_name_part(path);
    g_autoptr(OqcDb) lock = NULL;

    *kept = NULL;
    g_autoptr(OqcDb) copied =
        check_replaceable(path, mode, error) ? open_copy(backup, draft, mode, error) : NULL;
    if (copied == NULL || !prepare(copied, backup, path, actor, error))
        return FALSE;
    g_clear_pointer(&copied, oqc_db_close);
    if (g_file_test(path, G_FILE_TEST_EXISTS) && (lock = lock_out_others(path, error)) == NULL)
        return FALSE;
    return set_aside(path, kept, error) && oqc_copy_move(draft, path, error) &&
           oqc_copy_sync_folder(path, error);
}
