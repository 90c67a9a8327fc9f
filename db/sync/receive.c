/* Down: the records of other feeds. They are fetched first and stored afterwards, in batches small
 * enough that an operator's commit hardly waits. */
#include "db/records/exchange.h"
#include "db/records/station.h"
#include "db/storage/query.h"
#include "db/sync/feed.h"
#include "db/sync/schema.h"

#define BATCH 100
#define NEWEST(condition)                                                                          \
    "(SELECT place || ' ' || hash FROM records WHERE feed = f.feed AND " condition                 \
    " ORDER BY place DESC LIMIT 1)"
#define LINKS(condition)                                                                           \
    "SELECT " OQC_SQL_LINK " FROM records WHERE feed = $1 AND place >= $2 AND " condition          \
    " ORDER BY place LIMIT " G_STRINGIFY(BATCH)

typedef struct {
    OqcDb *db;
    OqcServer *server;
    OqcSyncResult *result;
    const char *feed;
    gboolean whole;
    const char *bookmark;
    OqcMark mark; /* the last place taken */
} Receiver;

/* A value that does not fit is left out, so that the record fails the check of its hash. */
static int read_fields(const PGresult *rows, int row, int column, const OqcField *fields,
                       gpointer item)
{
    for (OQC_EACH_FIELD(field, fields))
        oqc_field_set(field, item, oqc_server_value(rows, row, column++));
    return column;
}

/* `by_key` holds the records of this kind, under their keys at the server. */
static gboolean fetch_table(OqcServer *server, GHashTable *by_key, const char *keys,
                            const OqcKind *kind, const OqcPart *part, GError **error)
{
    g_autofree char *columns = oqc_server_list_columns(kind, part);
    g_autofree char *sql = g_strdup_printf(
        "SELECT %s FROM %s WHERE key = ANY (string_to_array($1, ' ')::bigint[]) ORDER BY 1%s",
        columns, part != NULL ? part->table : kind->table, part != NULL ? ", 2" : "");
    g_autoptr(PGresult) rows = oqc_server_query(server, error, sql, keys, NULL);

    for (int row = 0; rows != NULL && row < oqc_libpq.PQntuples(rows); row++) {
        const gint64 key = oqc_server_value(rows, row, 0).integer;
        OqcRecord *record = g_hash_table_lookup(by_key, &key);
        gpointer item = record != NULL && part != NULL ? oqc_part_grow(part, record) : record;

        if (item != NULL && part != NULL)
            read_fields(rows, row, 2, part->fields, item);
        else if (item != NULL)
            read_fields(rows, row, read_fields(rows, row, 1, oqc_envelope_fields, item),
                        kind->fields, item);
    }
    return rows != NULL;
}

static gboolean fetch_kind(OqcServer *server, const GPtrArray *records, const OqcKind *kind,
                           GError **error)
{
    g_autoptr(GHashTable) by_key = g_hash_table_new(g_int64_hash, g_int64_equal);
    g_autoptr(GString) keys = g_string_new(NULL);

    for (guint i = 0; i < records->len; i++) {
        OqcRecord *record = records->pdata[i];

        if (&oqc_kinds[record->kind] != kind)
            continue;
        g_hash_table_insert(by_key, &record->key, record);
        g_string_append_printf(keys, "%s%" G_GINT64_FORMAT, keys->len > 0 ? " " : "", record->key);
    }
    if (keys->len == 0)
        return TRUE;
    for (OQC_EACH_PART(part, kind)) {
        if (!fetch_table(server, by_key, keys->str, kind, part, error))
            return FALSE;
    }
    return fetch_table(server, by_key, keys->str, kind, NULL, error);
}

/* The records of these links that this file lacks, whole. */
static GPtrArray *fetch_missing(const Receiver *receiver, const PGresult *links, GError **error)
{
    g_autoptr(GPtrArray) records = g_ptr_array_new_with_free_func(oqc_record_free);

    for (int row = 0; row < oqc_libpq.PQntuples(links); row++) {
        gint64 local = 0;
        g_autoptr(OqcRecord) record = oqc_feed_read_link(receiver->db, links, row, &local, error);

        if (record == NULL)
            return NULL;
        if (local == 0)
            g_ptr_array_add(records, g_steal_pointer(&record));
    }
    for (const OqcKind *kind = oqc_kinds; kind < oqc_kinds + OQC_N_RECORD_KINDS; kind++) {
        if (!fetch_kind(receiver->server, records, kind, error))
            return NULL;
    }
    return g_steal_pointer(&records);
}

static gboolean store(const Receiver *receiver, const GPtrArray *records, GError **error)
{
    g_autoptr(OqcTransaction) transaction = oqc_db_begin(receiver->db, error);
    gint64 count = 0;

    if (transaction == NULL)
        return FALSE;
    for (guint i = 0; i < records->len; i++) {
        gboolean added = FALSE;

        if (!oqc_db_import_record(receiver->db, records->pdata[i], &added, error))
            return FALSE;
        count += added;
    }
    if (!oqc_mark_write(receiver->db, receiver->bookmark, &receiver->mark, error) ||
        !oqc_transaction_commit(transaction, error))
        return FALSE;
    receiver->result->received += count;
    return TRUE;
}

static OqcMark mark_at(const PGresult *links, int row)
{
    OqcMark mark = {0};

    if (row >= 0 && row < oqc_libpq.PQntuples(links)) {
        mark.number = oqc_server_value(links, row, 1).integer;
        g_strlcpy(mark.hash, oqc_libpq.PQgetvalue(links, row, 5), sizeof mark.hash);
    }
    return mark;
}

static gboolean receive_feed(Receiver *receiver, GError **error)
{
    OqcMark *mark = &receiver->mark;

    for (;;) {
        g_autofree char *from = g_strdup_printf("%" G_GINT64_FORMAT, mark->number);
        g_autoptr(PGresult) links = oqc_server_query(
            receiver->server, error, receiver->whole ? LINKS("true") : LINKS(OQC_SQL_SHARED),
            receiver->feed, from, NULL);

        if (links == NULL)
            return FALSE;
        const OqcMark first = mark_at(links, 0);
        if (mark->number > 0 &&
            (first.number != mark->number || !g_str_equal(first.hash, mark->hash))) {
            *mark = (OqcMark){0};
            continue;
        }

        g_autoptr(GPtrArray) records = fetch_missing(receiver, links, error);
        *mark = mark_at(links, oqc_libpq.PQntuples(links) - 1);
        if (records == NULL || !store(receiver, records, error))
            return FALSE;
        if (oqc_libpq.PQntuples(links) < BATCH)
            return TRUE;
    }
}

/* Whether this file once was that station, or that station once was this file. Their lots are then
 * the same lots, and a restored station gets back what it had lost. */
static gboolean is_related(OqcDb *db, const char *feed, gboolean *related, GError **error)
{
    gint64 count = 0;
    const gboolean ok = oqc_query_integer(
        db, &count, error,
        "SELECT count(*) FROM stations s JOIN chain USING (key) WHERE NOT imported AND "
        "(station = ?1 OR station IN (SELECT continues FROM stations WHERE station = ?1))",
        "s", feed);

    *related = count > 0;
    return ok;
}

static gboolean catch_up(Receiver receiver, const PGresult *feeds, int row, GError **error)
{
    gboolean related = FALSE;

    receiver.feed = oqc_libpq.PQgetvalue(feeds, row, 0);
    if (!is_related(receiver.db, receiver.feed, &related, error))
        return FALSE;
    receiver.whole |= related;

    g_autofree char *bookmark =
        g_strconcat(receiver.whole ? "sync.whole." : "sync.shared.", receiver.feed, NULL);
    g_autofree char *seen = oqc_db_get_bookmark(receiver.db, bookmark, error);
    receiver.bookmark = bookmark;
    return seen != NULL &&
           (g_str_equal(seen, oqc_libpq.PQgetvalue(feeds, row, receiver.whole ? 1 : 2)) ||
            (oqc_mark_read(receiver.db, bookmark, &receiver.mark, error) &&
             receive_feed(&receiver, error)));
}

gboolean oqc_feed_receive(OqcDb *db, OqcServer *server, OqcSyncResult *result, GError **error)
{
    g_autoptr(OqcStation) station = oqc_db_get_station(db, error);
    g_autoptr(GError) problem = NULL;
    OqcMark all;

    if (station == NULL || !oqc_mark_read(db, OQC_MARK_ALL, &all, error))
        return FALSE;
    g_autoptr(PGresult) feeds = oqc_server_query(
        server, error,
        "SELECT feed, " NEWEST("true") ", " NEWEST(
            OQC_SQL_SHARED) " FROM records f WHERE place = 1 AND feed <> $1 ORDER BY feed",
        station->record.station, NULL);
    if (feeds == NULL)
        return FALSE;

    for (int row = 0; row < oqc_libpq.PQntuples(feeds); row++) {
        g_autoptr(GError) failure = NULL;

        if (catch_up((Receiver){db, server, result, .whole = all.number != 0}, feeds, row,
                     &failure))
            continue;
        /* An altered record stops its own feed, and not the news from the other stations. */
        const gboolean go_on = g_error_matches(failure, OQC_DB_ERROR, OQC_DB_ERROR_DAMAGED);
        g_clear_error(&problem);
        problem = g_steal_pointer(&failure);
        if (!go_on)
            break;
    }
    if (problem == NULL)
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&problem));
    return FALSE;
}
