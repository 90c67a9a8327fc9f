/* Up: this file's own records, a batch to a transaction. */
#include <glib/gi18n-lib.h>

#include "db/records/exchange.h"
#include "db/records/station.h"
#include "db/storage/db-private.h"
#include "db/sync/feed.h"
#include "db/sync/schema.h"

#define BATCH 250

typedef struct {
    OqcDb *db;
    OqcServer *server;
    OqcSyncResult *result;
    char feed[OQC_ID_SIZE];
    gint64 place; /* the last of the feed */
    /* The server has all that this file made up to this key, while the feed ends on this hash. */
    OqcMark sent;
} Sender;

static guint count_fields(const OqcField *fields)
{
    guint count = 0;

    for (OQC_EACH_FIELD(field, fields))
        count++;
    return count;
}

static void add_fields(GByteArray *rows, const OqcField *fields, gconstpointer item)
{
    for (OQC_EACH_FIELD(field, fields))
        oqc_rows_add_field(rows, field, item);
}

static void add_rows(GByteArray *rows, const OqcRecord *record, const OqcPart *part)
{
    const OqcField *fields = part != NULL ? part->fields : oqc_kinds[record->kind].fields;
    const guint columns =
        1 + (part != NULL ? 1 : count_fields(oqc_envelope_fields)) + count_fields(fields);

    for (guint i = 0; i < (part != NULL ? oqc_part_count(part, record) : 1); i++) {
        oqc_rows_begin(rows, columns);
        oqc_rows_add_integer(rows, record->key);
        if (part != NULL)
            oqc_rows_add_integer(rows, i);
        else
            add_fields(rows, oqc_envelope_fields, record);
        add_fields(rows, fields, part != NULL ? oqc_part_item(part, record, i) : record);
    }
}

static gboolean copy_table(OqcServer *server, const GPtrArray *records, const OqcKind *kind,
                           const OqcPart *part, GError **error)
{
    g_autoptr(GByteArray) rows = g_byte_array_new();

    for (guint i = 0; i < records->len; i++) {
        const OqcRecord *record = records->pdata[i];

        if (&oqc_kinds[record->kind] == kind)
            add_rows(rows, record, part);
    }
    if (rows->len == 0)
        return TRUE;

    g_autofree char *columns = oqc_server_list_columns(kind, part);
    g_autofree char *target =
        g_strdup_printf("%s (%s)", part != NULL ? part->table : kind->table, columns);
    return oqc_server_copy(server, target, rows, error);
}

static gboolean copy_links(Sender *sender, const GPtrArray *records, GError **error)
{
    g_autoptr(GByteArray) rows = g_byte_array_new();

    for (guint i = 0; i < records->len; i++) {
        const OqcRecord *record = records->pdata[i];

        oqc_rows_begin(rows, 7);
        oqc_rows_add_integer(rows, record->key);
        oqc_rows_add_integer(rows, ++sender->place);
        oqc_rows_add_text(rows, record->id);
        oqc_rows_add_text(rows, oqc_record_kind_code(record->kind));
        oqc_rows_add_text(rows, record->previous);
        oqc_rows_add_text(rows, record->hash);
        oqc_rows_add_text(rows, sender->feed);
        g_strlcpy(sender->sent.hash, record->hash, sizeof sender->sent.hash);
    }
    return oqc_server_copy(sender->server, "records (" OQC_SQL_LINK ", feed)", rows, error);
}

static gboolean copy_records(Sender *sender, const GPtrArray *records, GError **error)
{
    if (!copy_links(sender, records, error))
        return FALSE;
    for (const OqcKind *kind = oqc_kinds; kind < oqc_kinds + OQC_N_RECORD_KINDS; kind++) {
        if (!copy_table(sender->server, records, kind, NULL, error))
            return FALSE;
        for (OQC_EACH_PART(part, kind)) {
            if (!copy_table(sender->server, records, kind, part, error))
                return FALSE;
        }
    }
    return TRUE;
}

/* The records that the server lacks, borrowed and given keys of the server's. It has some already
 * when this file is a copy or was restored. */
static GPtrArray *pick_missing(OqcServer *server, const GPtrArray *records, GError **error)
{
    g_autoptr(GString) ids = g_string_new(NULL);
    g_autoptr(GPtrArray) missing = g_ptr_array_new();

    for (guint i = 0; i < records->len; i++)
        g_string_append_printf(ids, "%s%s", i > 0 ? " " : "", ((OqcRecord *)records->pdata[i])->id);

    g_autoptr(PGresult) known = oqc_server_query(
        server, error,
        "SELECT (SELECT hash FROM records r WHERE r.id = u.id), nextval('keys') "
        "FROM unnest(string_to_array($1, ' ')) WITH ORDINALITY u (id, n) ORDER BY n",
        ids->str, NULL);
    if (known == NULL)
        return NULL;
    for (int i = 0; i < (int)records->len; i++) {
        OqcRecord *record = records->pdata[i];

        if (oqc_libpq.PQgetisnull(known, i, 0)) {
            record->key = oqc_server_value(known, i, 1).integer;
            g_ptr_array_add(missing, record);
        } else if (!g_str_equal(oqc_libpq.PQgetvalue(known, i, 0), record->hash)) {
            oqc_db_refuse(error, OQC_DB_ERROR_DAMAGED,
                          _("Record %lld differs from the server's copy of it. Run “oqc verify”, "
                            "and restore whichever was altered."),
                          (long long)record->key);
            return NULL;
        }
    }
    return g_steal_pointer(&missing);
}

/* Another program on this file may have noticed the copy first. */
static gboolean take_new_id(Sender *sender, GError **error)
{
    g_autoptr(OqcTransaction) transaction = oqc_db_begin(sender->db, error);
    g_autoptr(OqcStation) station = transaction ? oqc_db_get_station(sender->db, error) : NULL;

    sender->result->copied = TRUE;
    return station != NULL &&
           (!g_str_equal(station->record.station, sender->feed) ||
            oqc_db_renew_station(sender->db, OQC_REASON_COPIED, error)) &&
           oqc_transaction_commit(transaction, error);
}

/* Locks the feed and finds how far it has got. `foreign` says that another file has written it. */
static gboolean open_feed(Sender *sender, gboolean *foreign, GError **error)
{
    g_autoptr(OqcStation) station = oqc_db_get_station(sender->db, error);

    if (station == NULL || !oqc_mark_read(sender->db, OQC_MARK_SENT, &sender->sent, error) ||
        !oqc_server_run(sender->server, "BEGIN", error))
        return FALSE;
    g_strlcpy(sender->feed, station->record.station, sizeof sender->feed);

    g_autoptr(PGresult) lock = oqc_server_query(
        sender->server, error, "SELECT pg_advisory_xact_lock(" OQC_SQL_LOCK ", hashtext($1))",
        sender->feed, NULL);
    g_autoptr(PGresult) end =
        lock == NULL ? NULL
                     : oqc_server_query(sender->server, error,
                                        "SELECT " OQC_SQL_LINK " FROM records WHERE feed = $1 "
                                        "ORDER BY place DESC LIMIT 1",
                                        sender->feed, NULL);
    if (end == NULL)
        return FALSE;
    if (oqc_libpq.PQntuples(end) == 0) {
        sender->place = 0;
        sender->sent = (OqcMark){0};
        return TRUE;
    }

    gint64 key = 0;
    g_autoptr(OqcRecord) last = oqc_feed_read_link(sender->db, end, 0, &key, error);
    if (last == NULL)
        return FALSE;
    *foreign = last->imported;
    sender->place = oqc_server_value(end, 0, 1).integer;
    if (!g_str_equal(last->hash, sender->sent.hash))
        sender->sent.number = key;
    g_strlcpy(sender->sent.hash, last->hash, sizeof sender->sent.hash);
    return TRUE;
}

/* Sends those of the next records that the server lacks. `done` says that they were the last. */
static gboolean send_next(Sender *sender, gint64 *count, gboolean *done, GError **error)
{
    gint64 newest = 0;

    if (!oqc_db_get_last_key(sender->db, &newest, error))
        return FALSE;
    g_autoptr(GPtrArray) records =
        oqc_db_list_records(sender->db, sender->sent.number, TRUE, BATCH, error);
    if (records == NULL)
        return FALSE;

    /* Passing over imported records too spares a QA desk from reading past them each time. */
    *done = records->len < BATCH;
    sender->sent.number = *done ? newest : 0;
    if (records->len == 0)
        return TRUE;
    sender->sent.number =
        MAX(sender->sent.number, ((const OqcRecord *)records->pdata[records->len - 1])->key);

    g_autoptr(GPtrArray) missing = pick_missing(sender->server, records, error);
    *count = missing != NULL ? missing->len : 0;
    return missing != NULL && (missing->len == 0 || copy_records(sender, missing, error));
}

gboolean oqc_feed_send(OqcDb *db, OqcServer *server, OqcSyncResult *result, GError **error)
{
    Sender sender = {db, server, result};
    gboolean done = FALSE;

    while (!done) {
        gboolean foreign = FALSE;
        gint64 count = 0;

        if (!open_feed(&sender, &foreign, error))
            return FALSE;
        if (foreign) {
            if (!oqc_server_run(server, "ROLLBACK", error) || !take_new_id(&sender, error))
                return FALSE;
            continue;
        }
        while (!done && count == 0) {
            if (!send_next(&sender, &count, &done, error))
                return FALSE;
        }
        if (!oqc_server_run(server, "COMMIT", error))
            return FALSE;
        result->sent += count;
        if (!oqc_mark_write(db, OQC_MARK_SENT, &sender.sent, error))
            return FALSE;
    }
    return TRUE;
}
