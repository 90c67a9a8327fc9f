#include "app/lot/ledger.h"

#include "app/error.h"
#include "db/attempt.h"
#include "db/lot-list.h"

#include <glib/gi18n-lib.h>

OqcLedger *oqc_ledger_read(OqcDb *db, const OqcLot *lot, GError **error)
{
    g_autoptr(OqcTransaction) snapshot = oqc_db_begin_read(db, error);
    g_autoptr(OqcLedger) ledger = g_new0(OqcLedger, 1);
    const char *id = lot->record.id;

    ledger->lot = lot;
    if (snapshot == NULL || !oqc_db_get_lot_state(db, id, &ledger->state, error))
        return NULL;
    ledger->events = oqc_db_list_lot_events(db, id, error);
    if (ledger->events != NULL)
        ledger->positions = oqc_db_list_positions(db, id, error);
    if (ledger->positions != NULL)
        ledger->failures = oqc_db_list_failures(db, id, error);
    return ledger->failures != NULL ? g_steal_pointer(&ledger) : NULL;
}

void oqc_ledger_free(OqcLedger *ledger)
{
    g_clear_pointer(&ledger->events, g_ptr_array_unref);
    g_clear_pointer(&ledger->positions, g_array_unref);
    g_clear_pointer(&ledger->failures, g_ptr_array_unref);
    g_free(ledger);
}

const OqcLotEvent *oqc_ledger_find(const OqcLedger *ledger, OqcLotEventType type)
{
    for (guint i = ledger->events->len; i > 0; i--) {
        const OqcLotEvent *event = ledger->events->pdata[i - 1];

        if (event->type == type)
            return event;
        if (event->type == OQC_EVENT_REOPEN)
            break;
    }
    return NULL;
}

gboolean oqc_ledger_has_room_check(const OqcLedger *ledger)
{
    for (guint i = 0; i < ledger->events->len; i++)
        if (((const OqcLotEvent *)ledger->events->pdata[i])->type == OQC_EVENT_ROOM_CHECK)
            return TRUE;
    return FALSE;
}

OqcTally oqc_ledger_tally(const OqcLedger *ledger, OqcCounting counting)
{
    OqcTally tally = oqc_tally_count(ledger->lot, counting, ledger->positions, ledger->failures);
    const OqcLotEvent *decision = oqc_ledger_find(ledger, OQC_EVENT_DECISION);

    if (decision == NULL)
        decision = oqc_ledger_find(ledger, OQC_EVENT_STOP);
    if (decision != NULL)
        tally.standing = decision->standing;
    tally.standing.state = ledger->state;
    return tally;
}

gboolean oqc_ledger_add(OqcLedger *ledger, OqcDb *db, OqcLotEvent event, GError **error)
{
    event.lot = ledger->lot->record.id;
    if (!oqc_db_add_lot_event(db, &event, error))
        return FALSE;
    ledger->state = event.standing.state;
    g_ptr_array_add(ledger->events, oqc_record_copy(&event));
    return TRUE;
}

gboolean oqc_ledger_decide(OqcLedger *ledger, OqcDb *db, OqcCounting counting, GError **error)
{
    const OqcTally tally =
        oqc_tally_count(ledger->lot, counting, ledger->positions, ledger->failures);

    if (ledger->state != OQC_LOT_OPEN || tally.standing.state == OQC_LOT_OPEN)
        return TRUE;
    return oqc_ledger_add(
        ledger, db, (OqcLotEvent){.type = OQC_EVENT_DECISION, .standing = tally.standing}, error);
}

static char *describe_state(const char *name, OqcLotState state)
{
    switch (state) {
    case OQC_LOT_OPEN:
        return g_strdup_printf(_("Lot %s is in progress. Go on with its sample."), name);
    case OQC_LOT_SUSPENDED:
        return g_strdup_printf(_("Lot %s is suspended. Resume it first."), name);
    case OQC_LOT_ACCEPTED:
        return g_strdup_printf(_("Lot %s is already accepted. Choose another lot."), name);
    case OQC_LOT_REJECTED:
        return g_strdup_printf(_("Lot %s is already rejected. QA decides what becomes of it."),
                               name);
    default:
        return g_strdup_printf(_("Lot %s was cancelled. Open a new lot."), name);
    }
}

gboolean oqc_ledger_require(const OqcLedger *ledger, guint states, GError **error)
{
    if (states & OQC_LOT_STATE_BIT(ledger->state))
        return TRUE;

    g_autofree char *message = describe_state(ledger->lot->name, ledger->state);

    g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATE, message);
    return FALSE;
}
