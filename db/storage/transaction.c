/* Scoped transactions, and the few queries that concern the file rather than a record. */
#include <glib/gi18n-lib.h>

#include "db/storage/query.h"

struct OqcTransaction {
    OqcDb *db;
    gboolean nested;
    gboolean writing;
    gboolean ended;
    /* Of the handle, as they were before. */
    const char *user;
    gboolean unattended;
    gboolean restores_user;
};

/* SQLite undoes the whole transaction after some failures. Carrying on would commit half of it. */
static gboolean check_alive(OqcDb *db, GError **error)
{
    if (!sqlite3_get_autocommit(db->sqlite))
        return TRUE;
    return oqc_db_refuse(error, OQC_DB_ERROR_STORAGE,
                         _("Nothing was saved in %s, because an earlier write failed. Try again."),
                         db->path);
}

/* Writes to a file that was deleted or replaced succeed, and nobody will ever see them. */
static gboolean check_in_place(OqcDb *db, GError **error)
{
    int moved = 0;

    sqlite3_file_control(db->sqlite, "main", SQLITE_FCNTL_HAS_MOVED, &moved);
    if (!moved && (!db->logged || g_file_test(oqc_db_get_log_path(db), G_FILE_TEST_EXISTS)))
        return TRUE;
    return oqc_db_refuse(error, OQC_DB_ERROR_STORAGE,
                         _("The database %s or its log was moved, replaced or deleted while in "
                           "use. Put it back and start the program again."),
                         db->path);
}

static OqcTransaction *begin(OqcDb *db, gboolean writing, GError **error)
{
    gboolean nested = db->depth > 0;
    const char *sql = nested ? "SAVEPOINT nested" : writing ? "BEGIN IMMEDIATE" : "BEGIN";

    if (nested && !check_alive(db, error))
        return NULL;
    /* A snapshot is never committed, so a record added in one would be reported saved, and lost. */
    if (nested && writing && !db->writing) {
        oqc_db_refuse(error, OQC_DB_ERROR_STORAGE, "Nothing can be added within a snapshot.");
        return NULL;
    }
    /* A snapshot inside a transaction is that transaction. */
    gboolean needed = writing || !nested;
    if (needed && !oqc_query_run(db, error, sql, ""))
        return NULL;

    OqcTransaction *transaction = g_new(OqcTransaction, 1);
    *transaction = (OqcTransaction){db, nested, writing, .ended = !needed};
    db->depth += needed;
    if (!nested)
        db->writing = writing;
    return transaction;
}

OqcTransaction *oqc_db_begin(OqcDb *db, GError **error)
{
    return begin(db, TRUE, error);
}

OqcTransaction *oqc_db_begin_unattended(OqcDb *db, const char *actor, GError **error)
{
    OqcTransaction *transaction = begin(db, TRUE, error);

    if (transaction == NULL)
        return NULL;
    transaction->user = db->user;
    transaction->unattended = db->unattended;
    transaction->restores_user = TRUE;
    db->user = g_intern_string(actor);
    db->unattended = TRUE;
    return transaction;
}

OqcTransaction *oqc_db_begin_read(OqcDb *db, GError **error)
{
    return begin(db, FALSE, error);
}

static void end(OqcTransaction *transaction)
{
    transaction->ended = TRUE;
    transaction->db->depth--;
    if (transaction->restores_user) {
        transaction->db->user = transaction->user;
        transaction->db->unattended = transaction->unattended;
    }
}

gboolean oqc_transaction_commit(OqcTransaction *transaction, GError **error)
{
    OqcDb *db = transaction->db;

    if (transaction->ended)
        return TRUE;
    if (!check_alive(db, error))
        return FALSE;
    if (!transaction->nested && transaction->writing && !check_in_place(db, error))
        return FALSE;
    if (!oqc_query_run(db, error, transaction->nested ? "RELEASE nested" : "COMMIT", ""))
        return FALSE;
    end(transaction);
    return TRUE;
}

void oqc_transaction_free(OqcTransaction *transaction)
{
    if (transaction == NULL)
        return;
    if (!transaction->ended) {
        OqcDb *db = transaction->db;
        gboolean undone =
            transaction->nested && oqc_query_script(db, "ROLLBACK TO nested; RELEASE nested", NULL);

        if (!undone && !sqlite3_get_autocommit(db->sqlite))
            oqc_query_run(db, NULL, "ROLLBACK", "");
        end(transaction);
    }
    g_free(transaction);
}

gboolean oqc_db_get_last_key(OqcDb *db, gint64 *key, GError **error)
{
    return oqc_query_integer(db, key, error, "SELECT records FROM head", "");
}

char *oqc_db_get_bookmark(OqcDb *db, const char *name, GError **error)
{
    g_auto(GStrv) values =
        oqc_query_strings(db, error, "SELECT value FROM bookmarks WHERE name = ?1", "s", name);

    return values == NULL ? NULL : g_strdup(values[0] != NULL ? values[0] : "");
}

gboolean oqc_db_set_bookmark(OqcDb *db, const char *name, const char *value, GError **error)
{
    g_autoptr(OqcTransaction) transaction = oqc_db_begin(db, error);

    return transaction != NULL &&
           oqc_query_run(db, error, "REPLACE INTO bookmarks VALUES (?1, ?2)", "ss", name, value) &&
           oqc_transaction_commit(transaction, error);
}
