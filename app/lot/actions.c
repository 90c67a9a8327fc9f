#include "app/lot/actions.h"

#include "app/common/error.h"
#include "app/lot/judgement/change.h"
#include "app/lot/judgement/unit-label.h"
#include "app/lot/recovery.h"
#include "app/text/decode.h"
#include "db/people/people.h"

#include <glib/gi18n-lib.h>
#include <math.h>

gboolean oqc_lot_check_action(OqcDb *db, const char *lot_id, OqcLotAction action, GError **error)
{
    g_auto(OqcLotChange) lot = {0};

    return oqc_lot_change_read(&lot, db, lot_id, error) &&
           oqc_lot_status_allows(lot.status, db, action, error);
}

/* What a killed program had found must be on record before anybody acts on the lot. */
static gboolean begin(OqcLotChange *change, OqcDb *db, const char *lot_id, OqcLotAction action,
                      GError **error)
{
    return oqc_lots_recover(db, error) && oqc_lot_change_begin(change, db, lot_id, action, error);
}

static gboolean add_event(OqcDb *db, const char *lot_id, OqcLotAction action, OqcLotEvent event,
                          GError **error)
{
    g_auto(OqcLotChange) change = {0};

    if (!begin(&change, db, lot_id, action, error))
        return FALSE;
    if (oqc_lot_event_decides(event.type))
        event.standing = change.status->counts.standing;
    /* Other stations learn from this whether the name is free again. */
    if (event.type == OQC_EVENT_CANCEL)
        event.standing.units =
            MAX(change.status->counts.standing.units, change.status->facts.has_evidence);
    return oqc_lot_change_finish(&change, db, event, error);
}

static gboolean require_text(const char *text, const char *message, GError **error)
{
    g_autofree char *valid = g_utf8_make_valid(text != NULL ? text : "", -1);
    g_autofree char *trimmed = oqc_text_trim(valid);

    if (*trimmed == '\0')
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT, message);
    return *trimmed != '\0';
}

gboolean oqc_lot_check_reason(OqcDb *db, const char *reason, GError **error)
{
    return require_text(reason, _("This needs a reason. Say why, for the record."), error) &&
           oqc_text_check_not_badge(db, reason, error);
}

/* NAN meets no limit. The margin only absorbs the rounding of percent to a fraction. */
static gboolean is_within(double value, OqcLimit limit)
{
    return (isnan(limit.min) || value >= limit.min - 1e-9) &&
           (isnan(limit.max) || value <= limit.max + 1e-9);
}

static gboolean check_climate(double value, OqcLimit limit, OqcQuantity quantity, gboolean waived,
                              GError **error)
{
    const gboolean is_temperature = quantity == OQC_QUANTITY_TEMPERATURE;

    if (is_within(value, limit) || (waived && !isnan(value)))
        return TRUE;
    if (isnan(value)) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT,
                            is_temperature ? _("Enter the temperature of the room.")
                                           : _("Enter the humidity of the room."));
        return FALSE;
    }

    g_autofree char *measured = oqc_quantity_format(value, quantity);
    g_autofree char *bound =
        oqc_quantity_format(value < limit.min ? limit.min : limit.max, quantity);

    g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                is_temperature ? _("The room is at %s, beyond the limit of %s. Wait until it is "
                                   "within the limit, or ask QA for a waiver.")
                               : _("The humidity is %s, beyond the limit of %s. Wait until it is "
                                   "within the limit, or ask QA for a waiver."),
                measured, bound);
    return FALSE;
}

gboolean oqc_lot_check_room(OqcDb *db, const OqcSample *sample, const OqcRoomCheck *room,
                            GError **error)
{
    const OqcProduct *product = oqc_sample_get_product(sample);
    const gboolean waived = room->waiver != NULL;
    g_autofree char *checklist =
        product->checklist != NULL ? g_strjoinv(", ", product->checklist) : g_strdup("");

    if (waived && (!oqc_lot_check_reason(db, room->waiver, error) ||
                   !oqc_db_require_role(db, OQC_ROLE_QA, error)))
        return FALSE;
    if (room->humidity < 0 || room->humidity > 100) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT,
                            _("Relative humidity is from 0 to 100 percent. Read it again."));
        return FALSE;
    }
    if (room->temperature < OQC_ROOM_COLDEST || room->temperature > OQC_ROOM_HOTTEST) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT,
                            _("No room has that temperature. Read it again, in degrees Celsius."));
        return FALSE;
    }
    if (!check_climate(room->temperature, product->temperature, OQC_QUANTITY_TEMPERATURE, waived,
                       error) ||
        !check_climate(room->humidity / 100, product->humidity, OQC_QUANTITY_FRACTION, waived,
                       error))
        return FALSE;
    if (!room->checklist && *checklist != '\0') {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT,
                            _("The checklist is not confirmed. Go through it, then confirm it."));
        return FALSE;
    }
    return add_event(db, oqc_sample_get_lot(sample)->record.id, OQC_ACTION_CHECK_ROOM,
                     (OqcLotEvent){.type = OQC_EVENT_ROOM_CHECK,
                                   .reason = room->waiver,
                                   .detail = checklist,
                                   .temperature = room->temperature,
                                   .humidity = room->humidity},
                     error);
}

gboolean oqc_lot_suspend(OqcDb *db, const char *lot_id, const char *reason, GError **error)
{
    return oqc_text_check_not_badge(db, reason, error) &&
           add_event(db, lot_id, OQC_ACTION_SUSPEND,
                     (OqcLotEvent){.type = OQC_EVENT_SUSPEND, .reason = reason}, error);
}

gboolean oqc_lot_resume(OqcDb *db, const char *lot_id, GError **error)
{
    return add_event(db, lot_id, OQC_ACTION_RESUME, (OqcLotEvent){.type = OQC_EVENT_RESUME}, error);
}

gboolean oqc_lot_add_note(OqcDb *db, const char *lot_id, const char *note, GError **error)
{
    return require_text(note, _("The note is empty. Type its text."), error) &&
           oqc_text_check_not_badge(db, note, error) &&
           add_event(db, lot_id, OQC_ACTION_NOTE,
                     (OqcLotEvent){.type = OQC_EVENT_NOTE, .detail = note}, error);
}

void oqc_lot_note_not_ready(OqcDb *db, const OqcSample *sample, const GError *cause)
{
    const char *id = oqc_sample_get_lot(sample)->record.id;
    g_autoptr(GPtrArray) events = oqc_db_list_lot_events(db, id, NULL);
    const OqcLotEvent *last =
        events != NULL && events->len > 0 ? events->pdata[events->len - 1] : NULL;

    /* The cause is what the caller reports, so a failure to record it must not take its place. */
    if (last == NULL || g_strcmp0(last->detail, cause->message) != 0)
        add_event(db, id, OQC_ACTION_INSPECT,
                  (OqcLotEvent){.type = OQC_EVENT_NOT_READY, .detail = cause->message}, NULL);
}

static gboolean add_with_reason(OqcDb *db, const char *lot_id, OqcLotAction action,
                                OqcLotEventType type, const char *reason, GError **error)
{
    return oqc_lot_check_reason(db, reason, error) &&
           add_event(db, lot_id, action, (OqcLotEvent){.type = type, .reason = reason}, error);
}

gboolean oqc_lot_cancel(OqcDb *db, const char *lot_id, const char *reason, GError **error)
{
    return add_with_reason(db, lot_id, OQC_ACTION_CANCEL, OQC_EVENT_CANCEL, reason, error);
}

gboolean oqc_lot_stop(OqcDb *db, const char *lot_id, const char *reason, GError **error)
{
    return add_with_reason(db, lot_id, OQC_ACTION_STOP, OQC_EVENT_STOP, reason, error);
}

gboolean oqc_lot_hold(OqcDb *db, const char *lot_id, const char *reason, GError **error)
{
    return add_with_reason(db, lot_id, OQC_ACTION_HOLD, OQC_EVENT_HOLD, reason, error);
}

gboolean oqc_lot_release(OqcDb *db, const char *lot_id, const char *reason, GError **error)
{
    return add_with_reason(db, lot_id, OQC_ACTION_RELEASE, OQC_EVENT_RELEASE, reason, error);
}

/* Switching goes by class. The rejection falls on those that the doubts bring to their Re, and
 * unless one of them switches, on the worst that does too. */
static OqcLotStanding blame_classes(const OqcLotStatus *status)
{
    OqcLotStanding standing = status->counts.standing;
    guint worst = 0;
    gboolean switches = FALSE;

    for (guint i = standing.n_classes; i-- > 0;) {
        const gboolean has_aql = status->scheme->classes[i].aql != OQC_AQL_NONE;

        worst = has_aql ? i : worst;
        if (oqc_doubts_reach_re(&status->counts, i)) {
            standing.classes[i].result = OQC_LOT_REJECTED;
            switches |= has_aql;
        }
    }
    if (!switches)
        standing.classes[worst].result = OQC_LOT_REJECTED;
    return standing;
}

gboolean oqc_lot_reject(OqcDb *db, const char *lot_id, const char *reason, GError **error)
{
    g_auto(OqcLotChange) change = {0};

    return oqc_lot_check_reason(db, reason, error) &&
           begin(&change, db, lot_id, OQC_ACTION_REJECT, error) &&
           oqc_lot_change_finish(&change, db,
                                 (OqcLotEvent){.type = OQC_EVENT_REJECT,
                                               .reason = reason,
                                               .standing = blame_classes(change.status)},
                                 error);
}

static gboolean reopen(OqcLotStatus *status, OqcDb *db, const char *reason, GError **error)
{
    if (oqc_lot_status_get_decision(status) == NULL ||
        status->facts.disposition == OQC_DISPOSITION_SCRAP)
        return oqc_lot_status_refresh(status, db, error);
    return oqc_lot_status_add(status, db, (OqcLotEvent){.type = OQC_EVENT_REOPEN, .reason = reason},
                              error);
}

gboolean oqc_lot_void(OqcDb *db, const char *attempt_id, const char *reason, GError **error)
{
    g_autoptr(OqcTransaction) transaction = oqc_db_begin(db, error);
    g_autoptr(OqcAttempt) attempt =
        transaction != NULL ? oqc_db_get_attempt(db, attempt_id, error) : NULL;

    if (attempt == NULL)
        return FALSE;
    if (!attempt->counted) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATE,
                            _("This attempt does not count in a lot, so there is nothing to void. "
                              "Choose the unit's first pass or fail."));
        return FALSE;
    }

    g_auto(OqcLotChange) change = {0};

    return oqc_text_check_not_badge(db, reason, error) &&
           begin(&change, db, attempt->lot, OQC_ACTION_VOID, error) &&
           oqc_db_void_attempt(db, attempt_id, reason, error) &&
           reopen(change.status, db, reason, error) &&
           oqc_lot_status_decide(change.status, db, error) &&
           oqc_transaction_commit(change.transaction, error) &&
           oqc_transaction_commit(transaction, error);
}

gboolean oqc_lot_dispose(OqcDb *db, const char *lot_id, OqcDisposition disposition,
                         const char *reference, const char *reason, GError **error)
{
    g_auto(OqcLotChange) change = {0};

    if (!oqc_lot_check_reason(db, reason, error) ||
        (disposition == OQC_DISPOSITION_CONCESSION &&
         !require_text(reference,
                       _("A concession needs a reference. Give the customer's number for it."),
                       error)))
        return FALSE;
    if (!begin(&change, db, lot_id, OQC_ACTION_DISPOSE, error))
        return FALSE;
    /* Anything else would release units a second time. */
    if (change.status->facts.successor != NULL && disposition != OQC_DISPOSITION_SCRAP) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_STATE,
                    _("A part of lot %s has come back already, as lot %s. Present the rest "
                      "likewise, or scrap it."),
                    change.lot->name, change.status->facts.successor);
        return FALSE;
    }
    return oqc_lot_change_finish(&change, db,
                                 (OqcLotEvent){.type = OQC_EVENT_DISPOSITION,
                                               .reason = reason,
                                               .detail = reference,
                                               .disposition = oqc_disposition_names[disposition]},
                                 error);
}
