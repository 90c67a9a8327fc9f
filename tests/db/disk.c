#include "tests/db/disk.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <sqlite3.h>
#include <unistd.h>

#include "tests/support/test.h"

/* The files are those of the real VFS, with three of their methods replaced. */
static sqlite3_vfs *real_vfs, vfs;
static const sqlite3_io_methods *real;
static sqlite3_io_methods methods;
static GHashTable *names;  /* by the address of the file */
static GHashTable *synced; /* GBytes by the name of the file */

static DiskFault fault;
static int countdown;
static gboolean struck;

static gboolean strikes(void)
{
    if (countdown > 0 && --countdown == 0)
        struck = TRUE;
    else if (!struck || fault == DISK_IO_ERROR)
        return FALSE;
    return TRUE;
}

/* As SQLite's own code reports a failed system call. */
static int report(int status)
{
    if (fault == DISK_KILL)
        _exit(DISK_KILLED_STATUS);
    errno = fault == DISK_FULL ? ENOSPC : fault == DISK_READ_ONLY ? EROFS : EIO;
    return fault == DISK_FULL && status == SQLITE_IOERR_WRITE ? SQLITE_FULL : status;
}

static int write_file(sqlite3_file *file, const void *bytes, int size, sqlite3_int64 offset)
{
    if (!strikes())
        return real->xWrite(file, bytes, size, offset);
    if (fault != DISK_READ_ONLY)
        real->xWrite(file, bytes, size / 2, offset);
    return report(SQLITE_IOERR_WRITE);
}

static int truncate_file(sqlite3_file *file, sqlite3_int64 size)
{
    return strikes() ? report(SQLITE_IOERR_TRUNCATE) : real->xTruncate(file, size);
}

/* The real sync is left out: it would only make the tests slow. */
static int sync_file(sqlite3_file *file, int flags)
{
    sqlite3_int64 size = 0;

    if (strikes())
        return report(SQLITE_IOERR_FSYNC);
    if (synced != NULL && real->xFileSize(file, &size) == SQLITE_OK) {
        void *bytes = g_malloc(size);

        ck_assert_int_eq(real->xRead(file, bytes, (int)size, 0), SQLITE_OK);
        g_hash_table_insert(synced, g_hash_table_lookup(names, file),
                            g_bytes_new_take(bytes, size));
    }
    return SQLITE_OK;
}

/* A log or journal has methods of its own, without locks, but reads and writes alike. */
static int open_file(sqlite3_vfs *self, const char *name, sqlite3_file *file, int flags, int *out)
{
    static sqlite3_io_methods side_methods;
    const int status = real_vfs->xOpen(real_vfs, name, file, flags, out);
    sqlite3_io_methods *own = flags & SQLITE_OPEN_MAIN_DB ? &methods : &side_methods;

    if (status != SQLITE_OK)
        return status;
    real = file->pMethods;
    *own = *real;
    own->xWrite = write_file;
    own->xTruncate = truncate_file;
    own->xSync = sync_file;
    file->pMethods = own;
    g_hash_table_insert(names, file, (gpointer)g_intern_string(name));
    return SQLITE_OK;
}

static int delete_file(sqlite3_vfs *self, const char *name, int sync_folder)
{
    if (synced != NULL)
        g_hash_table_remove(synced, g_intern_string(name));
    return real_vfs->xDelete(real_vfs, name, FALSE);
}

void disk_install(void)
{
    real_vfs = sqlite3_vfs_find("unix");
    names = g_hash_table_new(NULL, NULL);
    vfs = *real_vfs;
    vfs.zName = "faulty";
    vfs.xOpen = open_file;
    vfs.xDelete = delete_file;
    ck_assert_int_eq(sqlite3_vfs_register(&vfs, TRUE), SQLITE_OK);
}

void disk_arm(DiskFault kind, int operation)
{
    fault = kind;
    countdown = operation;
}

gboolean disk_disarm(void)
{
    const gboolean had_struck = struck;

    countdown = 0;
    struck = FALSE;
    return had_struck;
}

void disk_remember_syncs(void)
{
    synced = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_bytes_unref);
}

void disk_cut_power(const char *path, const char *to)
{
    static const char *const suffixes[] = {"", "-wal"};
    g_autofree char *absolute = realpath(path, NULL);

    for (guint i = 0; i < G_N_ELEMENTS(suffixes); i++) {
        g_autofree char *name = g_strconcat(absolute, suffixes[i], NULL);
        g_autofree char *copy = g_strconcat(to, suffixes[i], NULL);
        GBytes *bytes = g_hash_table_lookup(synced, g_intern_string(name));

        g_unlink(copy);
        if (bytes != NULL)
            ck_assert(g_file_set_contents_full(copy, g_bytes_get_data(bytes, NULL),
                                               (gssize)g_bytes_get_size(bytes),
                                               G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    }
}
