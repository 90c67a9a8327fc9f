#include "db/queries/lot-records.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "db/format/hash.h"
#include "db/records/correction.h"
#include "db/storage/chain.h"
#include "db/storage/query.h"

void oqc_lot_records_free(OqcLotRecords *recorded)
{
    if (recorded == NULL)
        return;
    oqc_lot_summary_free(recorded->summary);
    g_clear_pointer(&recorded->events, g_ptr_array_unref);
    g_clear_pointer(&recorded->attempts, g_ptr_array_unref);
    g_clear_pointer(&recorded->corrections, g_ptr_array_unref);
    g_free(recorded->resubmits_name);
    g_free(recorded);
}

/* Borrowed, in the order that is the same at every station. */
static GPtrArray *list_records(const OqcLotRecords *recorded)
{
    GPtrArray *records = g_ptr_array_new();

    g_ptr_array_add(records, recorded->summary->lot);
    g_ptr_array_extend(records, recorded->corrections, NULL, NULL);
    g_ptr_array_extend(records, recorded->events, NULL, NULL);
    for (guint i = 0; i < recorded->attempts->len; i++) {
        OqcAttempt *attempt = recorded->attempts->pdata[i];

        g_ptr_array_add(records, attempt);
        if (attempt->voided != NULL)
            g_ptr_array_add(records, attempt->voided);
    }
    g_ptr_array_sort(records, oqc_chain_compare);
    return records;
}

static void extend_hash(char hash[OQC_HASH_SIZE], const OqcRecord *record)
{
    g_autofree char *both = g_strconcat(hash, record->hash, NULL);

    oqc_hash_bytes(both, strlen(both), hash);
}

/* A first disposition only adds to a rejection, and a later one replaces what was printed. */
static gboolean supersedes(const OqcRecord *record, gboolean was_disposed)
{
    if (record->kind != OQC_RECORD_LOT_EVENT)
        return FALSE;

    const OqcLotEventType type = ((const OqcLotEvent *)record)->type;
    return oqc_lot_event_decides(type) || type == OQC_EVENT_REOPEN || type == OQC_EVENT_CANCEL ||
           type == OQC_EVENT_SUSPEND || type == OQC_EVENT_RESUME || type == OQC_EVENT_RECOUNT ||
           type == OQC_EVENT_CORRECT || type == OQC_EVENT_STRESS_START ||
           (type == OQC_EVENT_DISPOSITION && was_disposed);
}

/* How many of the records with a key below `end` lead up to this hash; 0 if none do. */
static guint count_up_to(const GPtrArray *records, gint64 end, const char *wanted,
                         gboolean *superseded)
{
    char hash[OQC_HASH_SIZE] = "";
    gboolean found = FALSE, disposed = FALSE;
    guint count = 0;

    *superseded = FALSE;
    for (guint i = 0; i < records->len; i++) {
        const OqcRecord *record = records->pdata[i];

        if (found || record->key >= end) {
            *superseded |= supersedes(record, disposed);
            continue;
        }
        disposed |= record->kind == OQC_RECORD_LOT_EVENT &&
                    ((const OqcLotEvent *)record)->type == OQC_EVENT_DISPOSITION;
        extend_hash(hash, record);
        count++;
        found = g_ascii_strcasecmp(hash, wanted) == 0;
    }
    return found ? count : 0;
}

gboolean oqc_lot_records_check_hash(const OqcLotRecords *recorded, const char *hash, guint *later,
                                    gboolean *superseded, GError **error)
{
    g_autoptr(GPtrArray) records = list_records(recorded);
    guint covered = count_up_to(records, G_MAXINT64, hash, superseded);

    /* Records from elsewhere can arrive after the report, yet take their place before. */
    for (guint i = 0; covered == 0 && i < records->len; i++) {
        const OqcRecord *record = records->pdata[i];
        const OqcRecord *before = records->pdata[i > 0 ? i - 1 : 0];

        if (record->imported && (record->kind == OQC_RECORD_LOT_EVENT || !before->imported))
            covered = count_up_to(records, record->key, hash, superseded);
    }
    *later = records->len - covered;
    return covered > 0 ||
           oqc_db_refuse(
               error, OQC_DB_ERROR_DAMAGED,
               _("Lot “%s” never had the hash %s. Check how it was typed; if it is right, "
                 "the report and the records do not belong together."),
               recorded->summary->lot->name, hash);
}

static gboolean load(OqcDb *db, const char *lot_id, OqcLotRecords *recorded, GError **error)
{
    recorded->summary = oqc_db_get_lot_summary(db, lot_id, error);
    if (recorded->summary == NULL)
        return FALSE;
    oqc_record_free(recorded->summary->lot);
    recorded->summary->lot = oqc_db_get_lot(db, lot_id, error);
    if (recorded->summary->lot == NULL)
        return FALSE;

    g_auto(GStrv) original = oqc_query_strings(db, error, "SELECT name FROM lots WHERE id = ?1",
                                               "s", recorded->summary->lot->resubmits);
    if (original == NULL)
        return FALSE;
    recorded->resubmits_name = g_strdup(original[0]);
    recorded->corrections = oqc_db_list_corrections(db, lot_id, error);
    if (recorded->corrections != NULL)
        recorded->events = oqc_db_list_lot_events(db, lot_id, error);
    if (recorded->events == NULL)
        return FALSE;
    recorded->attempts = oqc_db_list_whole_attempts(db, lot_id, error);
    return recorded->attempts != NULL;
}

OqcLotRecords *oqc_db_get_lot_records(OqcDb *db, const char *lot_id, GError **error)
{
    g_autoptr(OqcLotRecords) recorded = g_new0(OqcLotRecords, 1);
    g_autoptr(OqcTransaction) snapshot = oqc_db_begin_read(db, error);

    if (snapshot == NULL || !load(db, lot_id, recorded, error))
        return NULL;
    recorded->simulated = db->simulated;

    g_autoptr(GPtrArray) records = list_records(recorded);
    for (guint i = 0; i < records->len; i++)
        extend_hash(recorded->hash, records->pdata[i]);
    return g_steal_pointer(&recorded);
}
