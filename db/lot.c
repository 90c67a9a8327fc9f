#include "db/lot.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#include "db/chain.h"
#include "db/store.h"

/* The first comparison is the one that the index serves. */
#define NAMED "t.name = ?1 COLLATE NOCASE AND t.name = ?1"

gboolean oqc_db_add_lot(OqcDb *db, OqcLot *lot, GError **error)
{
    g_autoptr(OqcTransaction) transaction = oqc_chain_begin(db, OQC_ROLE_OPERATOR, error);
    gint64 taken = 0;

    if (transaction == NULL ||
        !oqc_query_integer(db, &taken, error,
                           "SELECT 1 FROM lots t JOIN chain c USING (key) WHERE " NAMED
                           " AND NOT c.imported",
                           "s", lot->name))
        return FALSE;
    if (taken)
        return oqc_db_refuse(error, OQC_DB_ERROR_EXISTS,
                             _("There is already a lot “%s”. Go on with that one, or choose "
                               "another name."),
                             lot->name);
    return oqc_chain_append(db, OQC_RECORD_LOT, lot, error) &&
           oqc_transaction_commit(transaction, error);
}

static void refuse_unknown(const char *name, GError **error)
{
    oqc_db_refuse(error, OQC_DB_ERROR_NOT_FOUND,
                  _("There is no lot “%s”. Look for its name in the list of lots."), name);
}

OqcLot *oqc_db_get_lot(OqcDb *db, const char *id, GError **error)
{
    OqcLot *lot = NULL;

    if (oqc_store_find(db, OQC_RECORD_LOT, &lot, error, "WHERE t.id = ?1", "s", id) && lot == NULL)
        refuse_unknown(id, error);
    return lot;
}

/* Own lots first. */
static GPtrArray *list_named(OqcDb *db, const char *name, const char *station, GError **error)
{
    return oqc_store_list(db, OQC_RECORD_LOT, OQC_LOAD_WHOLE, error,
                          "WHERE " NAMED " AND (?2 IS NULL OR ?2 = " OQC_SQL_STATION_NAME(
                              "t.station") ") ORDER BY c.imported, t.rank",
                          "ss", name, station);
}

static void refuse_ambiguous(const char *name, const GPtrArray *lots, GError **error)
{
    g_autoptr(GString) choices = g_string_new(NULL);

    for (guint i = 0; i < lots->len; i++) {
        const OqcLot *lot = lots->pdata[i];
        g_string_append_printf(choices, "%s%s@%s (%s)", i > 0 ? ", " : "", lot->name,
                               lot->record.station_name, lot->record.id);
    }
    oqc_db_refuse(error, OQC_DB_ERROR_INPUT,
                  _("Several stations have a lot “%s”. Name one of these: %s."), name,
                  choices->str);
}

OqcLot *oqc_db_find_lot(OqcDb *db, const char *name, GError **error)
{
    g_autoptr(GPtrArray) lots = list_named(db, name, NULL, error);
    const char *at = strrchr(name, '@');

    if (lots != NULL && lots->len == 0 && at != NULL && at[1] != '\0') {
        g_autofree char *bare = g_strndup(name, at - name);
        g_ptr_array_unref(lots);
        lots = list_named(db, bare, at + 1, error);
    }
    if (lots == NULL)
        return NULL;
    if (lots->len == 0)
        return oqc_db_get_lot(db, name, error);
    if (lots->len == 1 || !((OqcRecord *)lots->pdata[0])->imported)
        return g_ptr_array_steal_index(lots, 0);
    refuse_ambiguous(name, lots, error);
    return NULL;
}

gboolean oqc_db_get_lot_state(OqcDb *db, const char *lot_id, OqcLotState *state, GError **error)
{
    g_autoptr(OqcLotEvent) event = NULL;

    if (!oqc_store_find(db, OQC_RECORD_LOT_EVENT, &event, error,
                        "WHERE t.key = " OQC_SQL_STATE_EVENT("key", "?1"), "s", lot_id))
        return FALSE;
    *state = event != NULL ? event->standing.state : OQC_LOT_OPEN;
    return TRUE;
}

GPtrArray *oqc_db_list_lot_events(OqcDb *db, const char *lot_id, GError **error)
{
    return oqc_store_list(db, OQC_RECORD_LOT_EVENT, OQC_LOAD_WHOLE, error,
                          "WHERE t.lot = ?1 ORDER BY t.rank, t.id", "s", lot_id);
}

/* Cancelling a lot that is going badly would hide it from switching, so that takes QA. */
static gboolean check_rights(OqcDb *db, const OqcLot *lot, const OqcLotEvent *event, GError **error)
{
    gint64 judged = 0;

    if (lot->record.imported && event->type != OQC_EVENT_NOTE &&
        event->type != OQC_EVENT_DISPOSITION)
        return oqc_db_refuse(error, OQC_DB_ERROR_DENIED,
                             _("Lot “%s” belongs to station %s. Do this there."), lot->name,
                             lot->record.station_name);
    if (event->type == OQC_EVENT_CANCEL &&
        !oqc_query_integer(db, &judged, error,
                           "SELECT 1 FROM attempts WHERE lot = ?1 AND outcome IN ('pass', 'fail')",
                           "s", lot->record.id))
        return FALSE;
    if ((judged || event->type >= OQC_EVENT_STOP) && !oqc_db_require_role(db, OQC_ROLE_QA, error))
        return FALSE;
    return event->type < OQC_EVENT_CANCEL || oqc_db_require_reason(event->reason, error);
}

static gboolean set_state(OqcDb *db, OqcLotEvent *event, GError **error)
{
    OqcLotState *state = &event->standing.state;

    switch (event->type) {
    case OQC_EVENT_DECISION:
    case OQC_EVENT_STOP:
        return *state == OQC_LOT_ACCEPTED || *state == OQC_LOT_REJECTED ||
               oqc_db_refuse(error, OQC_DB_ERROR_INPUT, "A decision must accept or reject.");
    case OQC_EVENT_SUSPEND:
        *state = OQC_LOT_SUSPENDED;
        return TRUE;
    case OQC_EVENT_CANCEL:
        *state = OQC_LOT_CANCELLED;
        return TRUE;
    case OQC_EVENT_RESUME:
    case OQC_EVENT_REOPEN:
        *state = OQC_LOT_OPEN;
        return TRUE;
    default:
        return oqc_db_get_lot_state(db, event->lot, state, error);
    }
}

gboolean oqc_db_add_lot_event(OqcDb *db, OqcLotEvent *event, GError **error)
{
    g_return_val_if_fail(event->standing.n_classes <= OQC_LOT_MAX_CLASSES, FALSE);

    g_autoptr(OqcTransaction) transaction = oqc_chain_begin(db, OQC_ROLE_OPERATOR, error);
    if (transaction == NULL)
        return FALSE;
    g_autoptr(OqcLot) lot = oqc_db_get_lot(db, event->lot, error);
    if (lot == NULL || !check_rights(db, lot, event, error) || !set_state(db, event, error))
        return FALSE;

    OqcLotEvent stored = *event;
    stored.lot_name = lot->name;
    stored.product = lot->product;
    stored.switching_customer = lot->switching_customer;
    stored.resubmission = lot->resubmits != NULL;
    if (event->type != OQC_EVENT_ROOM_CHECK)
        stored.temperature = stored.humidity = NAN;
    if (!oqc_chain_append(db, OQC_RECORD_LOT_EVENT, &stored, error))
        return FALSE;
    event->record = stored.record;
    return oqc_transaction_commit(transaction, error);
}
