#include "db/records/lot.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#include "db/people/sign-in.h"
#include "db/records/correction.h"
#include "db/storage/chain.h"
#include "db/storage/lot-clauses.h"
#include "db/storage/store.h"

/* A station has only the notices and events of other stations' lots. */
gboolean oqc_db_check_name_is_free(OqcDb *db, const char *name, GError **error)
{
    // clang-format off
    g_auto(OqcQuery) query = oqc_query(db,
        "SELECT name, " OQC_SQL_STATION_NAME("t.station") ", " OQC_SQL_OWN " FROM ("
        "SELECT key, station, name, id AS lot FROM lots t WHERE " OQC_SQL_NAMED("?1")
        " UNION ALL SELECT key, station, lot_name, lot FROM lot_events t WHERE " OQC_SQL_NAMED("?1")
        " UNION ALL SELECT key, station, lot_name, lot FROM notices t WHERE " OQC_SQL_NAMED("?1")
        " AND " OQC_SQL_SAME_NAME("lot_name", "?1") ") t JOIN chain c USING (key) "
        "WHERE NOT " OQC_SQL_NAME_FREED("t.lot") " ORDER BY key",
        "s", name);
    // clang-format on

    if (!oqc_query_next(&query))
        return oqc_query_finish(&query, error);
    if (oqc_query_int(&query, 2))
        return oqc_db_refuse(error, OQC_DB_ERROR_EXISTS,
                             _("There is already a lot “%s”. Go on with that one, or choose "
                               "another name."),
                             oqc_query_text(&query, 0));
    return oqc_db_refuse(error, OQC_DB_ERROR_EXISTS,
                         _("There is already a lot “%s”, at station %s. Go on with it there, or "
                           "ask QA."),
                         oqc_query_text(&query, 0), oqc_query_text(&query, 1));
}

gboolean oqc_db_add_lot(OqcDb *db, OqcLot *lot, GError **error)
{
    g_autoptr(OqcTransaction) transaction = oqc_db_begin_as(db, OQC_ROLE_OPERATOR, error);

    return transaction != NULL && oqc_db_check_name_is_free(db, lot->name, error) &&
           oqc_chain_append(db, OQC_RECORD_LOT, lot, error) &&
           oqc_transaction_commit(transaction, error);
}

static void refuse_unknown(const char *name, GError **error)
{
    oqc_db_refuse(error, OQC_DB_ERROR_NOT_FOUND,
                  _("There is no lot “%s”. Look for its name in the list of lots."), name);
}

/* Takes the lot, which may be NULL. */
static OqcLot *as_corrected(OqcDb *db, OqcLot *lot, GError **error)
{
    g_autoptr(OqcLot) owned = lot;

    return lot != NULL && oqc_db_apply_corrections(db, lot, error) ? g_steal_pointer(&owned) : NULL;
}

OqcLot *oqc_db_get_lot(OqcDb *db, const char *id, GError **error)
{
    OqcLot *lot = NULL;

    if (oqc_store_find(db, OQC_RECORD_LOT, &lot, error, "WHERE t.id = ?1", "s", id) && lot == NULL)
        refuse_unknown(id, error);
    return as_corrected(db, lot, error);
}

/* Those that fit best. Lots from before names were compared by their keys may share one. Lots
 * that gave their name up come last, the newest of them first. */
static GPtrArray *list_named(OqcDb *db, const char *name, const char *station, GError **error)
{
    // clang-format off
    return oqc_store_list(db, OQC_RECORD_LOT, OQC_LOAD_WHOLE, error,
        "WHERE t.key IN (WITH named AS (SELECT t.key, iif(" OQC_SQL_NAME_FREED("t.id")
        ", -1.0 / t.key, 2 * (t.name = ?1) + " OQC_SQL_OWN ") AS fit "
        "FROM lots t JOIN chain c USING (key) WHERE " OQC_SQL_NAMED("?1") " AND (?2 IS NULL OR "
        OQC_SQL_SAME_NAME("?2", OQC_SQL_STATION_NAME("t.station")) ")) "
        "SELECT key FROM named WHERE fit = (SELECT max(fit) FROM named)) ORDER BY t.rank",
        "ss", name, station);
    // clang-format on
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
                  _("Several lots have the name “%s”. Name one of these: %s."), name, choices->str);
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
    if (lots->len == 1)
        return as_corrected(db, g_ptr_array_steal_index(lots, 0), error);
    refuse_ambiguous(name, lots, error);
    return NULL;
}

gboolean oqc_db_is_own_lot(OqcDb *db, const char *lot_id, gboolean *own, GError **error)
{
    gint64 found = 0;
    const gboolean read = oqc_query_integer(
        db, &found, error,
        "SELECT " OQC_SQL_OWN " FROM lots t JOIN chain c USING (key) WHERE t.id = ?1", "s", lot_id);

    *own = found != 0;
    return read;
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

static gboolean set_state(OqcDb *db, OqcLotEvent *event, GError **error)
{
    OqcLotState *state = &event->standing.state;

    switch (event->type) {
    case OQC_EVENT_DECISION:
        return *state == OQC_LOT_ACCEPTED || *state == OQC_LOT_REJECTED || *state == OQC_LOT_HELD ||
               oqc_db_refuse(error, OQC_DB_ERROR_INPUT, "A decision must accept or reject.");
    case OQC_EVENT_STOP:
    case OQC_EVENT_REJECT:
        *state = OQC_LOT_REJECTED;
        return TRUE;
    case OQC_EVENT_HOLD:
        *state = OQC_LOT_HELD;
        return TRUE;
    case OQC_EVENT_RELEASE:
        *state = OQC_LOT_ACCEPTED;
        return TRUE;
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

    g_autoptr(OqcTransaction) transaction = oqc_db_begin_as(db, OQC_ROLE_OPERATOR, error);
    if (transaction == NULL)
        return FALSE;
    g_autoptr(OqcLot) lot = oqc_db_get_lot(db, event->lot, error);
    if (lot == NULL || !set_state(db, event, error))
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
