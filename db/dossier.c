#include "db/dossier.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "db/chain.h"
#include "db/query.h"

void oqc_dossier_free(OqcDossier *dossier)
{
    if (dossier == NULL)
        return;
    oqc_lot_summary_free(dossier->summary);
    g_clear_pointer(&dossier->events, g_ptr_array_unref);
    g_clear_pointer(&dossier->attempts, g_ptr_array_unref);
    g_free(dossier->resubmits_name);
    g_free(dossier);
}

/* Borrowed, in the order that is the same at every station. */
static GPtrArray *list_records(const OqcDossier *dossier)
{
    GPtrArray *records = g_ptr_array_new();

    g_ptr_array_add(records, dossier->summary->lot);
    g_ptr_array_extend(records, dossier->events, NULL, NULL);
    for (guint i = 0; i < dossier->attempts->len; i++) {
        OqcAttempt *attempt = dossier->attempts->pdata[i];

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

    oqc_chain_digest(both, strlen(both), hash);
}

/* How many of the records with a key below `end` lead up to this hash; 0 if none do. */
static guint count_up_to(const GPtrArray *records, gint64 end, const char *wanted)
{
    char hash[OQC_HASH_SIZE] = "";
    guint count = 0;

    for (guint i = 0; i < records->len; i++) {
        const OqcRecord *record = records->pdata[i];

        if (record->key >= end)
            continue;
        extend_hash(hash, record);
        count++;
        if (g_ascii_strcasecmp(hash, wanted) == 0)
            return count;
    }
    return 0;
}

gboolean oqc_dossier_check_hash(const OqcDossier *dossier, const char *hash, guint *later,
                                GError **error)
{
    g_autoptr(GPtrArray) records = list_records(dossier);
    guint covered = count_up_to(records, G_MAXINT64, hash);

    /* An event from another station can arrive after the report, yet take its place before. */
    for (guint i = 0; covered == 0 && i < dossier->events->len; i++) {
        const OqcRecord *event = dossier->events->pdata[i];

        if (event->imported)
            covered = count_up_to(records, event->key, hash);
    }
    *later = records->len - covered;
    return covered > 0 ||
           oqc_db_refuse(
               error, OQC_DB_ERROR_DAMAGED,
               _("Lot “%s” never had the hash %s. Check how it was typed; if it is right, "
                 "the report and the records do not belong together."),
               dossier->summary->lot->name, hash);
}

static gboolean load(OqcDb *db, const char *lot_id, OqcDossier *dossier, GError **error)
{
    dossier->summary = oqc_db_get_lot_summary(db, lot_id, error);
    if (dossier->summary == NULL)
        return FALSE;
    oqc_record_free(dossier->summary->lot);
    dossier->summary->lot = oqc_db_get_lot(db, lot_id, error);
    if (dossier->summary->lot == NULL)
        return FALSE;

    g_auto(GStrv) original = oqc_query_strings(db, error, "SELECT name FROM lots WHERE id = ?1",
                                               "s", dossier->summary->lot->resubmits);
    if (original == NULL)
        return FALSE;
    dossier->resubmits_name = g_strdup(original[0]);
    dossier->events = oqc_db_list_lot_events(db, lot_id, error);
    if (dossier->events == NULL)
        return FALSE;
    dossier->attempts = oqc_db_list_whole_attempts(db, lot_id, error);
    return dossier->attempts != NULL;
}

OqcDossier *oqc_db_get_dossier(OqcDb *db, const char *lot_id, GError **error)
{
    g_autoptr(OqcDossier) dossier = g_new0(OqcDossier, 1);
    g_autoptr(OqcTransaction) snapshot = oqc_db_begin_read(db, error);

    if (snapshot == NULL || !load(db, lot_id, dossier, error))
        return NULL;
    dossier->simulated = db->simulated;

    g_autoptr(GPtrArray) records = list_records(dossier);
    for (guint i = 0; i < records->len; i++)
        extend_hash(dossier->hash, records->pdata[i]);
    return g_steal_pointer(&dossier);
}
