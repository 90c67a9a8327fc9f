#include "app/lot/judgement/serial.h"

#include "app/lot/judgement/rules.h"
#include "app/lot/judgement/sample-count.h"
#include "db/format/name.h"
#include "db/records/notice.h"

#include <glib/gi18n-lib.h>

void oqc_serial_check_clear(OqcSerialCheck *check)
{
    g_clear_pointer(&check->message, g_free);
}

/* A resubmitted lot rightly holds the units of the lots that it follows. */
static gboolean is_ancestor(OqcDb *db, const OqcLot *lot, const char *id)
{
    g_autofree char *earlier = g_strdup(lot->resubmits);

    while (earlier != NULL && !g_str_equal(earlier, id)) {
        g_autoptr(OqcLot) parent = oqc_db_get_lot(db, earlier, NULL);

        g_free(earlier);
        earlier = parent != NULL ? g_strdup(parent->resubmits) : NULL;
    }
    return earlier != NULL;
}

static void warn(OqcSerialCheck *check, const char *serial, gboolean passed, const char *lot_name)
{
    g_free(check->message);
    check->use = OQC_SERIAL_ELSEWHERE;
    check->message = g_strdup_printf(
        passed ? _("Serial %s already passed in lot %s. Check that the unit belongs to this lot.")
               : _("Serial %s failed in lot %s. Check that the unit belongs to this lot."),
        serial, lot_name);
}

/* The parts of a sort add up only if no unit is in two of them. */
static gboolean judge_other_lot(OqcDb *db, const OqcLot *lot, const OqcAttempt *seen,
                                OqcSerialCheck *check, GError **error)
{
    g_autoptr(OqcLot) other = oqc_db_get_lot(db, seen->lot, error);
    OqcLotState state;

    if (other == NULL || !oqc_db_get_lot_state(db, seen->lot, &state, error))
        return FALSE;
    if (!oqc_lot_is_sort(lot) || g_strcmp0(other->resubmits, lot->resubmits) != 0 ||
        state == OQC_LOT_CANCELLED) {
        warn(check, seen->serial, seen->outcome == OQC_OUTCOME_PASS, other->name);
        return TRUE;
    }
    check->use = OQC_SERIAL_JUDGED;
    check->message =
        g_strdup_printf(_("Serial %s is already sorted, in lot %s. Take the next unit."),
                        seen->serial, other->name);
    return TRUE;
}

static gboolean warn_of_failures(OqcDb *db, const OqcLot *lot, const char *serial,
                                 OqcSerialCheck *check, GError **error)
{
    g_autoptr(GPtrArray) notices = oqc_db_list_notices(db, serial, error);

    for (guint i = 0; notices != NULL && i < notices->len; i++) {
        const OqcNotice *notice = notices->pdata[i];

        if (oqc_name_equal(notice->product, lot->product) &&
            !g_str_equal(notice->lot, lot->record.id) &&
            (oqc_lot_is_sort(lot) || !is_ancestor(db, lot, notice->lot)))
            warn(check, notice->serial, FALSE, notice->lot_name);
    }
    return notices != NULL;
}

gboolean oqc_serial_check_stressed(OqcDb *db, const OqcLot *lot, const char *serial,
                                   OqcSerialCheck *check, GError **error)
{
    g_autoptr(GPtrArray) notices = oqc_db_list_notices(db, serial, error);

    for (guint i = 0; notices != NULL && check->message == NULL && i < notices->len; i++) {
        const OqcNotice *notice = notices->pdata[i];

        if (notice->attempt != NULL || !oqc_name_equal(notice->product, lot->product))
            continue;
        check->use = OQC_SERIAL_JUDGED;
        check->message =
            g_strdup_printf(_("Serial %s was taken from lot %s for a reliability test, "
                              "and never ships. Set it aside, and take another unit."),
                            notice->serial, notice->lot_name);
    }
    return notices != NULL;
}

gboolean oqc_serial_check(OqcDb *db, const OqcLot *lot, const char *serial, OqcSerialCheck *check,
                          GError **error)
{
    *check = (OqcSerialCheck){OQC_SERIAL_NEW};
    if (serial == NULL || *serial == '\0')
        return TRUE;
    if (!oqc_serial_check_stressed(db, lot, serial, check, error))
        return FALSE;
    if (check->use == OQC_SERIAL_JUDGED)
        return TRUE;

    g_autoptr(GPtrArray) attempts = oqc_db_find_serial(db, serial, NULL, error);
    const OqcAttempt *elsewhere = NULL;

    for (guint i = 0; attempts != NULL && i < attempts->len; i++) {
        const OqcAttempt *seen = attempts->pdata[i];

        if (!seen->counted)
            continue;
        if (g_str_equal(seen->lot, lot->record.id)) {
            *check = (OqcSerialCheck){OQC_SERIAL_JUDGED, seen->position};
            check->message = g_strdup_printf(
                _("Serial %s is already judged, as unit %d of this sample. Take the next unit."),
                seen->serial, seen->position);
            return TRUE;
        }
        if (oqc_name_equal(seen->product, lot->product) && !is_ancestor(db, lot, seen->lot))
            elsewhere = seen;
    }
    return attempts != NULL &&
           (elsewhere == NULL || judge_other_lot(db, lot, elsewhere, check, error)) &&
           (check->use == OQC_SERIAL_JUDGED || warn_of_failures(db, lot, serial, check, error));
}

/* Whether its failed units can have no business in another lot: it was scrapped, or it was left
 * without a decision, and so without QA's hearing of them. By its events, which is all that this
 * station may have of the lot. */
static gboolean bars_its_failures(OqcDb *db, const char *lot_id, gboolean *bars, GError **error)
{
    g_autoptr(GPtrArray) events = oqc_db_list_lot_events(db, lot_id, error);
    gboolean decided = FALSE, scrapped = FALSE;

    for (guint i = 0; events != NULL && i < events->len; i++) {
        const OqcLotEvent *event = events->pdata[i];

        decided |= oqc_lot_event_decides(event->type);
        scrapped |=
            g_strcmp0(event->disposition, oqc_disposition_names[OQC_DISPOSITION_SCRAP]) == 0;
    }
    *bars = scrapped || !decided;
    return events != NULL;
}

static gboolean recall(OqcDb *db, const OqcLot *lot, OqcAttempt *pass, const OqcNotice *failure,
                       GError **error)
{
    gboolean barred = oqc_lot_is_sort(lot) && g_str_equal(failure->lot, lot->resubmits);

    if (pass->n_suspicions > 0 || failure->defect == NULL ||
        g_str_equal(failure->lot, lot->record.id) ||
        !oqc_name_equal(failure->product, lot->product))
        return TRUE;
    if (!barred && !bars_its_failures(db, failure->lot, &barred, error))
        return FALSE;
    if (barred)
        oqc_attempt_add_suspicion(pass,
                                  &(OqcSuspicion){OQC_SUSPICION_FAILED_BEFORE, failure->defect,
                                                  NULL, -1, -1, failure->lot_name});
    return TRUE;
}

/* A failure that was recorded in format 1 has no notice. */
static gboolean recall_attempt(OqcDb *db, const OqcLot *lot, OqcAttempt *pass,
                               const OqcAttempt *seen, GError **error)
{
    if (!seen->counted || seen->n_defects == 0)
        return TRUE;

    g_autoptr(OqcLot) other = oqc_db_get_lot(db, seen->lot, error);
    return other != NULL && recall(db, lot, pass,
                                   &(OqcNotice){.lot = seen->lot,
                                                .lot_name = other->name,
                                                .product = other->product,
                                                .defect = seen->defects[0].code},
                                   error);
}

gboolean oqc_serial_recall_failure(OqcDb *db, const OqcLot *lot, OqcAttempt *pass, GError **error)
{
    if (pass->serial == NULL)
        return TRUE;

    g_autoptr(GPtrArray) notices = oqc_db_list_notices(db, pass->serial, error);
    g_autoptr(GPtrArray) attempts =
        notices != NULL ? oqc_db_find_serial(db, pass->serial, NULL, error) : NULL;

    for (guint i = 0; attempts != NULL && i < notices->len; i++)
        if (!recall(db, lot, pass, notices->pdata[i], error))
            return FALSE;
    for (guint i = 0; attempts != NULL && i < attempts->len; i++)
        if (!recall_attempt(db, lot, pass, attempts->pdata[i], error))
            return FALSE;
    return attempts != NULL;
}
