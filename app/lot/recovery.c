#include "app/lot/recovery.h"

#include "app/lot/judgement/change.h"
#include "app/lot/judgement/sample.h"
#include "app/lot/reliability/steps.h"
#include "db/queries/review.h"
#include "db/records/draft.h"

/* Stored, so it is not translated. */
#define REASON_JUDGED_TWICE                                                                        \
    "A restored or copied database judged it again. The first result stands."

static gboolean record_abandoned(OqcDb *db, const char *actor, GError **error)
{
    g_autoptr(OqcTransaction) transaction = oqc_db_begin_unattended(db, actor, error);
    g_autoptr(OqcAttempt) attempt = NULL;

    if (transaction == NULL || !oqc_db_find_abandoned(db, TRUE, &attempt, error))
        return FALSE;
    if (attempt == NULL) /* another program was quicker */
        return TRUE;
    if (attempt->stress_test != NULL)
        return oqc_stress_record(db, attempt, error) && oqc_transaction_commit(transaction, error);

    g_autoptr(OqcSample) sample = oqc_sample_load(db, attempt->lot, error);
    return sample != NULL && oqc_sample_record(sample, db, attempt, NULL, error) &&
           oqc_transaction_commit(transaction, error);
}

static gboolean record_all_abandoned(OqcDb *db, GError **error)
{
    for (;;) {
        g_autoptr(OqcAttempt) attempt = NULL;

        if (!oqc_db_find_abandoned(db, FALSE, &attempt, error))
            return FALSE;
        if (attempt == NULL)
            return TRUE;
        if (!record_abandoned(db, attempt->record.actor, error))
            return FALSE;
    }
}

/* `returned` says that attempts came from elsewhere since `key`. */
static gboolean void_second_results(OqcDb *db, const char *lot_id, gint64 key, gboolean *returned,
                                    GError **error)
{
    g_autoptr(GPtrArray) attempts = oqc_db_list_attempts(db, lot_id, error);
    g_autoptr(GHashTable) positions = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) units = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

    for (guint i = 0; attempts != NULL && i < attempts->len; i++) {
        const OqcAttempt *attempt = attempts->pdata[i];
        g_autofree char *unit = oqc_doubt_unit_key(attempt);

        *returned |= attempt->record.imported && attempt->record.key > key;
        if (!attempt->counted)
            continue;
        if (!g_hash_table_contains(positions, GINT_TO_POINTER(attempt->position)) &&
            !g_hash_table_contains(units, unit)) {
            g_hash_table_add(positions, GINT_TO_POINTER(attempt->position));
            g_hash_table_add(units, g_steal_pointer(&unit));
        } else if (!oqc_db_void_attempt(db, attempt->record.id, REASON_JUDGED_TWICE, error)) {
            return FALSE;
        }
    }
    return attempts != NULL;
}

/* QA's rejection stands until a void reopens the lot, and scrapping for good. */
static const OqcLotEvent *find_lasting_rejection(const OqcLotStatus *status)
{
    const OqcLotEvent *rejection = NULL;

    for (guint i = 0; i < status->events->len; i++) {
        const OqcLotEvent *event = status->events->pdata[i];

        if (oqc_lot_event_decides(event->type) && event->standing.state == OQC_LOT_REJECTED)
            rejection = event;
        else if (event->type == OQC_EVENT_REOPEN)
            rejection = NULL;
    }
    for (guint i = 0, last = 0; rejection == NULL && i < status->events->len; i++) {
        const OqcLotEvent *event = status->events->pdata[i];

        if (oqc_lot_event_decides(event->type) && event->standing.state == OQC_LOT_REJECTED)
            last = i;
        else if (g_strcmp0(event->disposition, oqc_disposition_names[OQC_DISPOSITION_SCRAP]) == 0)
            rejection = status->events->pdata[last];
    }
    return rejection;
}

static gboolean reject(OqcLotStatus *status, OqcDb *db, OqcLotStanding standing, GError **error)
{
    standing.state = OQC_LOT_REJECTED;
    return oqc_lot_status_add(
        status, db, (OqcLotEvent){.type = OQC_EVENT_DECISION, .standing = standing}, error);
}

static gboolean settle(OqcLotStatus *status, OqcDb *db, GError **error)
{
    const OqcLotEvent *rejection = find_lasting_rejection(status);
    const OqcLotState state = status->facts.state, due = status->recount.standing.state;

    if (state == OQC_LOT_REJECTED)
        return TRUE;
    if (rejection != NULL)
        return reject(status, db, rejection->standing, error);
    if (due == OQC_LOT_REJECTED)
        return reject(status, db, status->recount.standing, error);
    if (state != OQC_LOT_ACCEPTED && state != OQC_LOT_HELD)
        return oqc_lot_status_decide(status, db, error);

    /* It was decided on other results than those that now count. */
    const OqcLotStanding *decided = &status->counts.standing;
    gboolean differs = due == OQC_LOT_OPEN;
    for (guint i = 0; i < decided->n_classes; i++)
        differs |= decided->classes[i].count != status->recount.standing.classes[i].count ||
                   decided->classes[i].n != status->recount.standing.classes[i].n;
    if (differs)
        return oqc_lot_status_add(status, db, (OqcLotEvent){.type = OQC_EVENT_REOPEN}, error) &&
               oqc_lot_status_decide(status, db, error);
    return state == OQC_LOT_HELD || !status->counts.doubts_hold ||
           oqc_lot_status_reconsider(status, db, error);
}

static gboolean review_lot(OqcDb *db, const char *lot_id, gint64 key, GError **error)
{
    g_auto(OqcLotChange) change = {0};
    gboolean returned = FALSE;

    if (!void_second_results(db, lot_id, key, &returned, error) ||
        !oqc_lot_change_read(&change, db, lot_id, error))
        return FALSE;
    /* A lot that came back whole was never seen without those results. */
    if (returned && !change.lot->record.imported &&
        !oqc_lot_status_add(change.status, db, (OqcLotEvent){.type = OQC_EVENT_RECOVERED}, error))
        return FALSE;
    return settle(change.status, db, error);
}

/* `key` is where the look began, and `last` where it ended. */
static GStrv list_changed(OqcDb *db, gint64 *key, gint64 *last, GError **error)
{
    g_autofree char *mark = oqc_db_get_bookmark(db, OQC_MARK_REVIEWED, error);

    if (mark == NULL || !oqc_db_get_last_key(db, last, error))
        return NULL;
    *key = g_ascii_strtoll(mark, NULL, 10);
    return oqc_db_list_lots_changed_elsewhere(db, *key, error);
}

static gboolean review_all(OqcDb *db, GError **error)
{
    g_autoptr(OqcTransaction) transaction = oqc_db_begin_unattended(db, NULL, error);
    gint64 key = 0, last = 0;
    g_auto(GStrv) lots = transaction != NULL ? list_changed(db, &key, &last, error) : NULL;

    if (lots == NULL)
        return FALSE;
    for (char **lot = lots; *lot != NULL; lot++)
        if (!review_lot(db, *lot, key, error))
            return FALSE;

    g_autofree char *mark = g_strdup_printf("%" G_GINT64_FORMAT, last);
    return oqc_db_set_bookmark(db, OQC_MARK_REVIEWED, mark, error) &&
           oqc_transaction_commit(transaction, error);
}

gboolean oqc_lots_recover(OqcDb *db, GError **error)
{
    gint64 key = 0, last = 0;
    g_auto(GStrv) lots =
        record_all_abandoned(db, error) ? list_changed(db, &key, &last, error) : NULL;

    if (lots == NULL)
        return FALSE;
    return (lots[0] == NULL && last - key < OQC_UNMARKED_RECORDS) || review_all(db, error);
}
