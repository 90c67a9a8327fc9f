#include "db/dossier.h"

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

static void compute_hash(OqcDossier *dossier)
{
    g_autoptr(GString) hashes = g_string_new(dossier->summary->lot->record.hash);

    for (guint i = 0; i < dossier->events->len; i++)
        g_string_append(hashes, ((OqcRecord *)dossier->events->pdata[i])->hash);
    for (guint i = 0; i < dossier->attempts->len; i++) {
        const OqcAttempt *attempt = dossier->attempts->pdata[i];

        g_string_append(hashes, attempt->record.hash);
        if (attempt->voided != NULL)
            g_string_append(hashes, attempt->voided->record.hash);
    }
    oqc_chain_digest(hashes->str, hashes->len, dossier->hash);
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
    compute_hash(dossier);
    return g_steal_pointer(&dossier);
}
