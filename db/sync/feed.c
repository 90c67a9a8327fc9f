#include "db/sync/feed.h"

#include <glib/gi18n-lib.h>

#include "db/storage/clauses.h"
#include "db/storage/query.h"

gboolean oqc_mark_read(OqcDb *db, const char *name, OqcMark *mark, GError **error)
{
    g_autofree char *text = oqc_db_get_bookmark(db, name, error);
    char *rest = NULL;

    if (text == NULL)
        return FALSE;
    mark->number = g_ascii_strtoll(text, &rest, 10);
    g_strlcpy(mark->hash, g_strchug(rest), sizeof mark->hash);
    return TRUE;
}

gboolean oqc_mark_write(OqcDb *db, const char *name, const OqcMark *mark, GError **error)
{
    g_autofree char *text = g_strdup_printf("%" G_GINT64_FORMAT " %s", mark->number, mark->hash);

    return oqc_db_set_bookmark(db, name, text, error);
}

OqcRecord *oqc_feed_read_link(OqcDb *db, const PGresult *links, int row, gint64 *local,
                              GError **error)
{
    OqcRecordKind kind = 0;

    while (kind < OQC_N_RECORD_KINDS &&
           !g_str_equal(oqc_libpq.PQgetvalue(links, row, 3), oqc_record_kind_code(kind)))
        kind++;
    if (kind == OQC_N_RECORD_KINDS) {
        oqc_db_refuse(error, OQC_DB_ERROR_DAMAGED,
                      _("The server holds a record of an unknown kind. Upgrade this station, or "
                        "restore the server from a backup."));
        return NULL;
    }

    g_autoptr(OqcRecord) record = oqc_record_new(kind);
    record->key = oqc_server_value(links, row, 0).integer;
    g_strlcpy(record->id, oqc_libpq.PQgetvalue(links, row, 2), sizeof record->id);
    g_strlcpy(record->previous, oqc_libpq.PQgetvalue(links, row, 4), sizeof record->previous);
    g_strlcpy(record->hash, oqc_libpq.PQgetvalue(links, row, 5), sizeof record->hash);

    g_autofree char *sql =
        g_strconcat("SELECT key, NOT " OQC_SQL_TO_SEND " FROM ", oqc_kinds[kind].table,
                    " JOIN chain USING (key) WHERE id = ?1 AND hash = ?2", NULL);
    g_auto(OqcQuery) query = oqc_query(db, sql, "ss", record->id, record->hash);
    const gboolean found = oqc_query_next(&query);
    *local = found ? oqc_query_int64(&query, 0) : 0;
    record->imported = !found || oqc_query_int(&query, 1);
    return oqc_query_finish(&query, error) ? g_steal_pointer(&record) : NULL;
}
