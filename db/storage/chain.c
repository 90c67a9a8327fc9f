#include "db/storage/chain.h"

#include <glib/gi18n-lib.h>
#include <sodium.h>
#include <string.h>

#include "db/format/hash.h"
#include "db/format/station.h"
#include "db/storage/store.h"

int oqc_chain_compare(gconstpointer a, gconstpointer b)
{
    const OqcRecord *first = *(OqcRecord *const *)a;
    const OqcRecord *second = *(OqcRecord *const *)b;

    if (first->rank != second->rank)
        return first->rank < second->rank ? -1 : 1;
    return strcmp(first->id, second->id);
}

static gboolean copy_column(const OqcQuery *query, int column, char *to, gsize size)
{
    const char *text = oqc_query_text(query, column);

    return g_strlcpy(to, text != NULL ? text : "", size) < size;
}

gboolean oqc_head_read(OqcDb *db, OqcHead *head, GError **error)
{
    g_auto(OqcQuery) query =
        oqc_query(db,
                  "SELECT * FROM head WHERE typeof(records) || typeof(rank) || typeof(sequence) = "
                  "'integerintegerinteger'",
                  "");
    gboolean found = oqc_query_next(&query);

    if (found) {
        head->records = oqc_query_int64(&query, 0);
        head->rank = oqc_query_int64(&query, 2);
        head->sequence = oqc_query_int64(&query, 4);
        found = copy_column(&query, 1, head->seal, sizeof head->seal) &&
                copy_column(&query, 3, head->station, sizeof head->station) &&
                copy_column(&query, 5, head->hash, sizeof head->hash);
    }
    return oqc_query_finish(&query, error) &&
           (found || oqc_db_fail_damaged(db, error, _("The end of the hash chain is missing.")));
}

void oqc_head_advance(OqcHead *head, const OqcRecord *record)
{
    g_autofree char *link =
        g_strconcat(head->seal, record->imported ? "1" : "0", record->hash, NULL);

    oqc_hash_bytes(link, strlen(link), head->seal);
    head->records++;
    head->rank = MAX(head->rank, record->rank);
    if (!record->imported) {
        g_strlcpy(head->station, record->station, sizeof head->station);
        head->sequence = record->sequence;
        g_strlcpy(head->hash, record->hash, sizeof head->hash);
    }
}

static gboolean link_after(OqcDb *db, OqcHead *head, OqcRecord *record, GError **error)
{
    oqc_head_advance(head, record);
    record->key = head->records;
    return oqc_store_insert(db, record, error) &&
           oqc_query_run(db, error,
                         "UPDATE head SET (records, seal, rank, station, sequence, hash) = "
                         "(?1, ?2, ?3, ?4, ?5, ?6)",
                         "lslsls", head->records, head->seal, head->rank, head->station,
                         head->sequence, head->hash);
}

gboolean oqc_chain_link(OqcDb *db, OqcRecord *record, GError **error)
{
    OqcHead head = {0};

    return oqc_head_read(db, &head, error) && link_after(db, &head, record, error);
}

/* A UUID of version 7 starts with the time, which keeps the insertions into an index together. One
 * of version 4 is all random, so its first digits can stand for a station. */
static void make_id(char id[OQC_ID_SIZE], gint64 rank)
{
    guint64 random[2];

    randombytes_buf(random, sizeof random);
    guint64 start = rank > 0 ? (guint64)rank / 1000 : random[0] >> 16;
    g_snprintf(id, OQC_ID_SIZE, "%08x-%04x-%c%03x-%04x-%012" G_GINT64_MODIFIER "x",
               (guint32)(start >> 16), (guint)(start & 0xFFFF), rank > 0 ? '7' : '4',
               (guint)(random[0] & 0xFFF), (guint)(0x8000 | random[1] >> 50),
               random[1] & G_GUINT64_CONSTANT(0xFFFFFFFFFFFF));
}

static void stamp(OqcDb *db, const OqcHead *head, OqcRecord *record)
{
    const OqcStation *station = record->kind == OQC_RECORD_STATION ? (OqcStation *)record : NULL;

    record->actor = db->user;
    record->time = db->time != 0 ? db->time : g_get_real_time();
    record->rank = MAX(record->time, head->rank + 1);
    make_id(record->id, record->rank);
    if (head->records == 0 || (station != NULL && station->continues != NULL)) {
        make_id(record->station, 0);
        record->sequence = 1;
    } else {
        g_strlcpy(record->station, head->station, sizeof record->station);
        record->sequence = head->sequence + 1;
    }
    g_strlcpy(record->previous, head->hash, sizeof record->previous);
    oqc_hash_record(record, db->simulated, record->hash);
}

gboolean oqc_chain_append(OqcDb *db, OqcRecordKind kind, gpointer record, GError **error)
{
    OqcRecord *envelope = record;
    OqcHead head = {0};

    *envelope = (OqcRecord){.kind = kind, .station_name = ""};
    if (!oqc_store_check(envelope, error))
        return FALSE;
    g_autoptr(OqcTransaction) transaction = oqc_db_begin(db, error);
    if (transaction == NULL || !oqc_head_read(db, &head, error))
        return FALSE;
    stamp(db, &head, envelope);
    if (!link_after(db, &head, envelope, error))
        return FALSE;

    g_auto(GStrv) name =
        oqc_query_strings(db, error, "SELECT " OQC_SQL_STATION_NAME("?1"), "s", head.station);
    if (name == NULL)
        return FALSE;
    envelope->station_name = g_intern_string(name[0]);
    return oqc_transaction_commit(transaction, error);
}
