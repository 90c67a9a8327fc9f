#include "db/queries/audit.h"

#include "db/storage/query.h"

static void free_entry(gpointer data)
{
    OqcAuditEntry *entry = data;

    g_free(entry->id);
    g_free(entry->station_name);
    g_free(entry->actor);
    g_free(entry->action);
    g_free(entry->subject);
    g_free(entry->detail);
    g_free(entry->reason);
    g_free(entry);
}

static char *dup_column(const OqcQuery *query, int column)
{
    const char *text = oqc_query_text(query, column);

    return text != NULL ? g_utf8_make_valid(text, -1) : NULL;
}

GPtrArray *oqc_db_list_audit(OqcDb *db, const OqcAuditFilter *filter, GError **error)
{
    OqcAuditFilter wanted = filter != NULL ? *filter : (OqcAuditFilter){0};
    g_autoptr(GPtrArray) entries = g_ptr_array_new_with_free_func(free_entry);
    OqcQuery query = oqc_query(
        db,
        "SELECT id, microseconds, station, actor, action, subject, detail, reason FROM v_audit "
        "WHERE (?2 = 0 OR microseconds >= ?2) AND (?3 = 0 OR microseconds < ?3) "
        "AND (?1 IS NULL OR contains(?1, station, actor, action, subject, detail, reason)) "
        "ORDER BY rank DESC, id DESC LIMIT ?4 OFFSET ?5",
        "sllll", wanted.text, wanted.from, wanted.to, wanted.limit > 0 ? (gint64)wanted.limit : -1,
        (gint64)wanted.offset);

    while (oqc_query_next(&query)) {
        OqcAuditEntry *entry = g_new(OqcAuditEntry, 1);

        *entry = (OqcAuditEntry){
            .id = dup_column(&query, 0),
            .time = oqc_query_int64(&query, 1),
            .station_name = dup_column(&query, 2),
            .actor = dup_column(&query, 3),
            .action = dup_column(&query, 4),
            .subject = dup_column(&query, 5),
            .detail = dup_column(&query, 6),
            .reason = dup_column(&query, 7),
        };
        g_ptr_array_add(entries, entry);
    }
    return oqc_query_finish(&query, error) ? g_steal_pointer(&entries) : NULL;
}
