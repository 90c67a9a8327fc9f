/* A handle on a file, and whether that file is ours. */
#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <sodium.h>
#include <string.h>

#include "db/storage/query.h"
#include "db/storage/schema.h"

#define CHECKPOINT_PAGES 1000 /* as SQLite's own */

static void finalize(gpointer statement)
{
    sqlite3_finalize(statement);
}

void oqc_db_close(OqcDb *db)
{
    if (db == NULL)
        return;
    g_hash_table_unref(db->statements);
    g_hash_table_unref(db->generated);
    sqlite3_close(db->sqlite);
    g_free(db->path);
    g_free(db);
}

/* Before 3.51.3, a commit that starts the log afresh just as a checkpoint begins makes SQLite skip
 * later commits. So a second connection holds the write lock meanwhile; even a FULL checkpoint
 * would go on without it. If another has the lock, the checkpoint is left to a later commit. */
static int checkpoint_alone(void *data, sqlite3 *sqlite, const char *name, int pages)
{
    sqlite3 *holder = NULL;

    if (pages < CHECKPOINT_PAGES)
        return SQLITE_OK;
    if (sqlite3_open_v2(sqlite3_db_filename(sqlite, name), &holder, SQLITE_OPEN_READWRITE, NULL) ==
            SQLITE_OK &&
        sqlite3_exec(holder, "BEGIN IMMEDIATE", NULL, NULL, NULL) == SQLITE_OK)
        sqlite3_wal_checkpoint(sqlite, name);
    sqlite3_close(holder);
    return SQLITE_OK;
}

OqcDb *oqc_db_connect(const char *path, GError **error)
{
    g_autoptr(OqcDb) db = g_new0(OqcDb, 1);

    /* Being absolute, the path cannot be taken for ":memory:" or a URI. */
    db->path = g_canonicalize_filename(path, NULL);
    db->format = oqc_schema_get_version();
    db->statements = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, finalize);
    db->generated = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    if (sodium_init() < 0)
        g_error("libsodium cannot start");

    int status =
        sqlite3_open_v2(db->path, &db->sqlite, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL);
    if (status == SQLITE_OK)
        status = oqc_query_add_functions(db->sqlite);
    if (status != SQLITE_OK) {
        oqc_db_fail(db, status, error);
        return NULL;
    }
    sqlite3_busy_timeout(db->sqlite, OQC_DB_BUSY_TIMEOUT_MS);
    sqlite3_wal_hook(db->sqlite, checkpoint_alone, NULL);
    sqlite3_db_config(db->sqlite, SQLITE_DBCONFIG_DEFENSIVE, 1, NULL);
    return g_steal_pointer(&db);
}

const char *oqc_db_get_log_path(const OqcDb *db)
{
    return sqlite3_filename_wal(sqlite3_db_filename(db->sqlite, "main"));
}

gboolean oqc_db_read_mode(OqcDb *db, GError **error)
{
    gint64 simulated = 0;

    if (!oqc_query_integer(db, &simulated, error, "SELECT simulated FROM stations WHERE key = 1",
                           ""))
        return FALSE;
    db->simulated = simulated != 0;
    return TRUE;
}

sqlite3_file *oqc_db_get_file(OqcDb *db)
{
    sqlite3_file *file = NULL;

    sqlite3_file_control(db->sqlite, "main", SQLITE_FCNTL_FILE_POINTER, &file);
    return file;
}

gboolean oqc_db_create_file(const char *path, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    GStatBuf status;

    if (g_mkdir_with_parents(folder, 0700) != 0 || g_stat(folder, &status) != 0)
        return oqc_db_fail_file(folder, errno, error);

    int file = g_open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (file < 0)
        return errno == EEXIST || oqc_db_fail_file(path, errno, error);
    if (status.st_mode & S_ISGID)
        fchmod(file, 0660);
    g_close(file, NULL);
    return TRUE;
}

gint64 oqc_db_size_of_file(const char *path)
{
    GStatBuf status;

    return g_stat(path, &status) == 0 ? status.st_size : 0;
}

/* Reads the first bytes by hand, because SQLite's first look at a file can already change it, by
 * playing back a journal or deleting a log. An empty file passes if it has no log. */
static gboolean check_header(OqcDb *db, GError **error)
{
    static const char magic[] = "SQLite format 3";
    const guint32 ours = GUINT32_TO_BE(OQC_DB_APPLICATION_ID);
    gboolean logged = oqc_db_size_of_file(oqc_db_get_log_path(db)) > 0;
    sqlite3_file *file = oqc_db_get_file(db);
    guint8 header[72];

    /* Closing would fold into the file a log that a killed program left. */
    sqlite3_db_config(db->sqlite, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, logged, NULL);
    if (oqc_db_size_of_file(db->path) == 0)
        return !logged || oqc_db_fail_damaged(db, error, _("The file is empty."));

    int status = file->pMethods->xRead(file, header, sizeof header, 0);
    if (status != SQLITE_OK && status != SQLITE_IOERR_SHORT_READ)
        return oqc_db_fail(db, status, error);
    if (memcmp(header, magic, sizeof magic) == 0 && memcmp(header + 68, &ours, sizeof ours) == 0)
        return TRUE;
    return oqc_db_refuse(error, OQC_DB_ERROR_FOREIGN,
                         _("%s is not an OQC Station database, or its start is damaged. Choose "
                           "another file, or restore a backup with “oqc restore”."),
                         db->path);
}

gboolean oqc_db_read_version(OqcDb *db, int *version, GError **error)
{
    g_auto(OqcQuery) query = oqc_query(
        db, "SELECT user_version, schema_version FROM pragma_user_version, pragma_schema_version",
        "");
    gboolean found = oqc_query_next(&query);
    gboolean empty = found && oqc_query_int(&query, 1) == 0;

    *version = found ? oqc_query_int(&query, 0) : 0;
    if (!oqc_query_finish(&query, error))
        return FALSE;
    if (*version > 0)
        db->format = *version;
    if (*version > oqc_schema_get_version())
        return oqc_db_refuse(error, OQC_DB_ERROR_NEWER,
                             _("The database %s has format %d, which is newer than this program's "
                               "format %d. Install a newer OQC Station."),
                             db->path, *version, oqc_schema_get_version());
    return *version > 0 || (empty && *version == 0) ||
           oqc_db_fail_damaged(db, error, _("It has no format number."));
}

OqcDb *oqc_db_connect_known_or_empty(const char *path, int *version, GError **error)
{
    g_autoptr(OqcDb) db = oqc_db_connect(path, error);

    if (db == NULL || !check_header(db, error) || !oqc_db_read_version(db, version, error))
        return NULL;
    return g_steal_pointer(&db);
}

OqcDb *oqc_db_connect_known(const char *path, int *version, GError **error)
{
    g_autoptr(OqcDb) db = oqc_db_connect_known_or_empty(path, version, error);

    if (db == NULL || (*version == 0 && !oqc_db_fail_damaged(db, error, _("The file is empty."))))
        return NULL;
    return g_steal_pointer(&db);
}

gboolean oqc_db_check_structure(OqcDb *db, const char *pragma, GError **error)
{
    g_auto(GStrv) findings = oqc_query_strings(db, error, pragma, "");

    if (findings == NULL || g_strcmp0(findings[0], "ok") == 0)
        return findings != NULL;
    return oqc_db_fail_damaged(db, error, _("SQLite reports: %s."),
                               g_strdelimit(findings[0], "\n", ' '));
}

gboolean oqc_db_check_mode(const OqcDb *db, OqcDbMode mode, GError **error)
{
    if (db->simulated && mode == OQC_DB_PRODUCTION)
        return oqc_db_refuse(error, OQC_DB_ERROR_MODE,
                             _("%s holds simulated records. Use it with the virtual bench (--sim), "
                               "or choose another database."),
                             db->path);
    if (!db->simulated && mode == OQC_DB_SIMULATED)
        return oqc_db_refuse(error, OQC_DB_ERROR_MODE,
                             _("%s holds production records, and simulated ones never go with "
                               "them. Leave out --sim, or choose another database."),
                             db->path);
    return TRUE;
}

const char *oqc_db_get_path(const OqcDb *db)
{
    return db->path;
}

gboolean oqc_db_is_simulated(const OqcDb *db)
{
    return db->simulated;
}

void oqc_db_set_time(OqcDb *db, gint64 time)
{
    db->time = db->simulated ? time : 0;
}
