#include "db/file/migration.h"

#include <glib/gi18n-lib.h>

#include "db/file/backup.h"
#include "db/queries/review.h"
#include "db/storage/query.h"
#include "db/storage/schema.h"

const char *const oqc_migration_steps[] = {
    "INSERT INTO name_keys SELECT name_key(name), key FROM (SELECT name, key FROM lots "
    "UNION ALL SELECT name, key FROM pending_lots UNION ALL SELECT lot_name, key FROM lot_events "
    "UNION ALL SELECT serial, key FROM attempts WHERE serial IS NOT NULL) ORDER BY 1, 2;"
    /* A lot that was decided under the older rules keeps its decision. */
    "REPLACE INTO bookmarks SELECT '" OQC_MARK_REVIEWED "', records FROM head",
    NULL,
};

char *oqc_migration_backup_path(const char *path, int format)
{
    return g_strdup_printf("%s.format-%d", path, format);
}

static gboolean add_columns(OqcDb *db, const char *table, const OqcField *fields, GError **error)
{
    for (OQC_EACH_FIELD(field, fields)) {
        g_autofree char *column = oqc_schema_describe_column(field);
        g_autofree char *sql = g_strconcat("ALTER TABLE ", table, " ADD COLUMN ", column, NULL);

        if (field->since > db->format && !oqc_query_script(db, sql, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean widen_tables(OqcDb *db, GError **error)
{
    for (const OqcKind *kind = oqc_kinds; kind < oqc_kinds + OQC_N_RECORD_KINDS; kind++) {
        if (kind->since > db->format)
            continue;
        if (!add_columns(db, kind->table, kind->fields, error))
            return FALSE;
        for (OQC_EACH_PART(part, kind))
            if (part->since <= db->format && !add_columns(db, part->table, part->fields, error))
                return FALSE;
    }
    return TRUE;
}

static gboolean drop_views(OqcDb *db, GError **error)
{
    for (const char *const *view = oqc_schema_views; *view != NULL; view++) {
        g_auto(GStrv) words = g_strsplit(*view, " ", 4);
        g_autofree char *sql = g_strconcat("DROP VIEW IF EXISTS ", words[2], NULL);

        if (!oqc_query_script(db, sql, error))
            return FALSE;
    }
    return TRUE;
}

/* Runs those of the schema's statements that begin so, and that the file lacks. */
static gboolean add_missing(OqcDb *db, const char *start, GError **error)
{
    g_autoptr(GPtrArray) wanted = oqc_schema_list_statements(oqc_schema_get_version());
    g_auto(GStrv) found = oqc_query_strings(db, error, "SELECT sql FROM sqlite_schema", "");

    for (guint i = 0; found != NULL && i < wanted->len; i++) {
        const char *sql = wanted->pdata[i];

        if (g_str_has_prefix(sql, start) && !g_strv_contains((const char *const *)found, sql) &&
            !oqc_query_script(db, sql, error))
            return FALSE;
    }
    return found != NULL;
}

static gboolean migrate(OqcDb *db, const char *const *steps, GError **error)
{
    if (!drop_views(db, error) || !widen_tables(db, error) ||
        !add_missing(db, "CREATE TABLE", error))
        return FALSE;
    for (int format = db->format; format < oqc_schema_get_version(); format++)
        if (!oqc_query_script(db, steps[format - 1], error))
            return FALSE;
    return add_missing(db, "CREATE", error) &&
           oqc_schema_set_version(db, oqc_schema_get_version(), error);
}

gboolean oqc_migration_run(OqcDb *db, const char *const *steps, GError **error)
{
    g_autofree char *backup = oqc_migration_backup_path(db->path, db->format);
    gint64 version = 0;

    if (sqlite3_db_readonly(db->sqlite, "main"))
        return oqc_db_refuse(error, OQC_DB_ERROR_STORAGE,
                             _("%s is from an earlier release and cannot be written to, so it "
                               "cannot be upgraded. Open a copy of it."),
                             db->path);

    /* Another program may have migrated the file meanwhile. */
    g_autoptr(OqcTransaction) transaction = oqc_db_begin(db, error);
    if (transaction == NULL || !oqc_query_integer(db, &version, error, "PRAGMA user_version", ""))
        return FALSE;
    if (version == db->format) {
        /* A second handle, since one that is writing cannot be copied from. */
        g_autoptr(OqcDb) reader = oqc_db_connect(db->path, error);

        if (reader == NULL || !oqc_db_backup(reader, backup, error) || !migrate(db, steps, error))
            return FALSE;
    }
    if (!oqc_transaction_commit(transaction, error))
        return FALSE;
    db->format = oqc_schema_get_version();
    return TRUE;
}
