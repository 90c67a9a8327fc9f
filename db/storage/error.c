/* Turns the storage's failures into messages that name the cause and the cure. */
#include <errno.h>
#include <gio/gio.h>
#include <glib/gi18n-lib.h>

#include "db/storage/db-private.h"

GQuark oqc_db_error_quark(void)
{
    return g_quark_from_static_string("oqc-db-error");
}

gboolean oqc_db_error_is_fault(const GError *error)
{
    return error->domain == OQC_DB_ERROR && error->code >= OQC_DB_ERROR_BUSY;
}

gboolean oqc_db_refuse(GError **error, OqcDbError code, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(OQC_DB_ERROR, code, format, arguments));
    va_end(arguments);
    return FALSE;
}

gboolean oqc_db_fail_damaged(OqcDb *db, GError **error, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *finding = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *valid = g_utf8_make_valid(finding, -1);
    return oqc_db_refuse(error, OQC_DB_ERROR_DAMAGED,
                         _("The database %s is damaged or was altered. %s Keep the file, and "
                           "restore a backup with “oqc restore”."),
                         db->path, valid);
}

gboolean oqc_db_fail_file(const char *path, int code, GError **error)
{
    switch (code) {
    case ENOSPC:
    case EDQUOT:
    case EFBIG:
        return oqc_db_refuse(error, OQC_DB_ERROR_STORAGE,
                             _("Cannot write to %s because the disk is full. Free some space and "
                               "try again."),
                             path);
    case EROFS:
    case EACCES:
    case EPERM:
        return oqc_db_refuse(error, OQC_DB_ERROR_STORAGE,
                             _("Cannot use %s because it is read-only or not yours. Check the "
                               "permissions of the file, its folder and its disk."),
                             path);
    case ENOENT:
    case ENOTDIR:
    case EISDIR:
        return oqc_db_refuse(error, OQC_DB_ERROR_STORAGE, _("Cannot open %s: %s. Check the path."),
                             path, g_strerror(code));
    default:
        return oqc_db_refuse(error, OQC_DB_ERROR_STORAGE,
                             _("The disk failed at %s: %s. Have the disk checked, then run "
                               "“oqc verify”."),
                             path, g_strerror(code));
    }
}

/* SQLite does not keep the errno of a commit that failed, so the causes that have a cure of their
 * own are taken from errno itself. Queries clear it before they run. */
static int find_errno(OqcDb *db)
{
    if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG || errno == EROFS)
        return errno;
    return sqlite3_system_errno(db->sqlite);
}

gboolean oqc_db_fail(OqcDb *db, int status, GError **error)
{
    int code = find_errno(db);

    switch (status & 0xFF) {
    case SQLITE_BUSY:
    case SQLITE_LOCKED:
    case SQLITE_PROTOCOL:
        return oqc_db_refuse(error, OQC_DB_ERROR_BUSY,
                             _("Another program is holding the database %s. Close it and try "
                               "again."),
                             db->path);
    case SQLITE_INTERRUPT:
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_CANCELLED, _("It was cancelled."));
        return FALSE;
    case SQLITE_FULL:
        return oqc_db_fail_file(db->path, ENOSPC, error);
    case SQLITE_READONLY:
    case SQLITE_PERM:
        return oqc_db_fail_file(db->path, EROFS, error);
    case SQLITE_NOMEM:
        return oqc_db_fail_file(db->path, ENOMEM, error);
    case SQLITE_IOERR:
        /* SQLite often keeps the errno of an earlier, harmless look for a journal. */
        return oqc_db_fail_file(db->path, code == 0 || code == ENOENT ? EIO : code, error);
    case SQLITE_CANTOPEN:
        return oqc_db_fail_file(db->path, code == 0 ? EACCES : code, error);
    default:
        return oqc_db_fail_damaged(db, error, _("SQLite reports: %s."), sqlite3_errmsg(db->sqlite));
    }
}

gboolean oqc_db_require_reason(const char *reason, GError **error)
{
    if (reason != NULL && g_utf8_validate(reason, -1, NULL)) {
        for (const char *c = reason; *c != '\0'; c = g_utf8_next_char(c)) {
            if (!g_unichar_isspace(g_utf8_get_char(c)))
                return TRUE;
        }
    }
    return oqc_db_refuse(error, OQC_DB_ERROR_INPUT,
                         _("This goes on record with its reason. Say why it is done."));
}
