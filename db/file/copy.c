#include "db/file/copy.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>

#include "db/storage/query.h"

#define STAMP_FORMAT "%Y%m%dT%H%M%SZ"

const char *const oqc_copy_suffixes[] = {"-wal", "-shm", "-journal", ""};

char *oqc_copy_make_stamp(void)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();

    return g_date_time_format(now, STAMP_FORMAT);
}

gboolean oqc_copy_sync_folder(const char *path, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    int file = g_open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC, 0);

    if (file < 0)
        return oqc_db_fail_file(folder, errno, error);
    /* Some network file systems cannot sync a folder, and do not need to. */
    gboolean synced = fsync(file) == 0 || errno == EINVAL || oqc_db_fail_file(folder, errno, error);
    g_close(file, NULL);
    return synced;
}

gboolean oqc_copy_move(const char *from, const char *to, GError **error)
{
    return g_rename(from, to) == 0 || oqc_db_fail_file(to, errno, error);
}

OqcPartFile oqc_copy_name_part(const char *path)
{
    return g_strdup_printf("%s.%08x.part", path, g_random_int());
}

void oqc_copy_remove_part(OqcPartFile draft)
{
    for (guint i = 0; i < G_N_ELEMENTS(oqc_copy_suffixes); i++) {
        g_autofree char *path = g_strconcat(draft, oqc_copy_suffixes[i], NULL);

        g_unlink(path);
    }
    g_free(draft);
}

/* One step copies one snapshot, and holds up no writer. The copy gets a plain journal, so that it
 * is a single file that can be read where nothing can be written. */
gboolean oqc_copy_make(OqcDb *db, const char *path, GError **error)
{
    if (!oqc_db_create_file(path, error))
        return FALSE;
    g_autoptr(OqcDb) target = oqc_db_connect(path, error);
    if (target == NULL)
        return FALSE;
    sqlite3_backup *backup = sqlite3_backup_init(target->sqlite, "main", db->sqlite, "main");
    if (backup == NULL)
        return oqc_db_fail(target, sqlite3_errcode(target->sqlite), error);

    int status = sqlite3_backup_step(backup, -1);
    sqlite3_backup_finish(backup);
    if (status != SQLITE_DONE)
        return oqc_db_fail(target, status, error);
    if (!oqc_query_script(target, "SELECT 1 FROM head; PRAGMA journal_mode = DELETE", error))
        return FALSE;

    /* A damaged copy must never push out a good one. The damage is the original's. */
    g_free(target->path);
    target->path = g_strdup(db->path);
    return oqc_db_check_structure(target, "PRAGMA quick_check(1)", error);
}
