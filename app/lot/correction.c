#include "app/lot/correction.h"

#include "app/common/error.h"
#include "app/lot/actions.h"
#include "app/lot/judgement/change.h"
#include "app/lot/opening.h"
#include "app/lot/recovery.h"
#include "app/lot/terms.h"
#include "db/format/name.h"
#include "db/records/correction.h"

#include <glib/gi18n-lib.h>

static OqcLot *plan_afresh(OqcDb *db, const OqcLot *lot, const OqcLotCorrection *correction,
                           GError **error)
{
    const gboolean same_product =
        correction->product == NULL || oqc_name_equal(correction->product, lot->product);
    const OqcLotRequest request = {
        .product = same_product ? lot->product : correction->product,
        .size = correction->size > 0 ? correction->size : lot->size,
        .customer = correction->customer != NULL ? correction->customer : lot->customer,
        .bus = same_product ? lot->bus : NULL,
        .supply = same_product ? lot->supply : NULL,
    };
    OqcLot *terms = oqc_lot_plan(db, &request, error);

    if (terms != NULL)
        oqc_record_set_text(&terms->name, lot->name);
    return terms;
}

static void add_change(GString *text, const char *what, const char *before, const char *after)
{
    if (g_strcmp0(before, after) != 0)
        g_string_append_printf(text, "%s%s: %s → %s", text->len > 0 ? "; " : "", what,
                               before != NULL ? before : "–", after != NULL ? after : "–");
}

/* NULL if nothing changes. */
static char *describe_changes(const OqcLot *lot, const OqcLot *terms)
{
    g_autofree char *before = g_strdup_printf("%d", lot->size);
    g_autofree char *after = g_strdup_printf("%d", terms->size);
    GString *text = g_string_new(NULL);

    add_change(text, _("Lot size"), before, after);
    add_change(text, _("Product"), lot->product, terms->product);
    add_change(text, _("Customer"), lot->customer, terms->customer);
    return g_string_free(text, text->len == 0);
}

static gboolean check_sense(const OqcLotChange *change, const OqcLot *terms, const char *changes,
                            GError **error)
{
    const int judged = change->status->recount.standing.units;

    if (changes == NULL)
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("That changes nothing in lot %s. Give another size, product or customer."),
                    change->lot->name);
    else if (terms->size < judged)
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("%d units of lot %s are judged already, so it cannot have only %d. Check the "
                      "size."),
                    judged, change->lot->name, terms->size);
    return changes != NULL && terms->size >= judged;
}

static gboolean void_useless_passes(OqcDb *db, const OqcLot *lot, const OqcLot *terms,
                                    const char *reason, GError **error)
{
    g_autoptr(GPtrArray) attempts = oqc_db_list_attempts(db, lot->record.id, error);
    int reach = 0;

    for (guint i = 0; oqc_name_equal(lot->product, terms->product) && i < terms->n_classes; i++) {
        const OqcPlan plan = oqc_lot_class_plan(terms, i);

        reach = MAX(reach, oqc_plan_total(&plan));
    }
    for (guint i = 0; attempts != NULL && i < attempts->len; i++) {
        const OqcAttempt *attempt = attempts->pdata[i];

        if (attempt->counted && attempt->outcome == OQC_OUTCOME_PASS && attempt->position > reach &&
            !oqc_db_void_attempt(db, attempt->record.id, reason, error))
            return FALSE;
    }
    return attempts != NULL;
}

static gboolean record(OqcDb *db, const OqcLotChange *change, const OqcLot *terms,
                       OqcLotEvent event, GError **error)
{
    const char *id = change->lot->record.id;
    OqcLotEvent reopening = {.lot = id, .type = OQC_EVENT_REOPEN, .reason = event.reason};
    g_auto(OqcLotChange) corrected = {0};

    event.lot = id;
    event.standing = change->status->counts.standing;
    return (oqc_lot_status_get_decision(change->status) == NULL ||
            oqc_db_add_lot_event(db, &reopening, error)) &&
           oqc_db_add_correction(db, id, terms, error) && oqc_db_add_lot_event(db, &event, error) &&
           void_useless_passes(db, change->lot, terms, event.reason, error) &&
           oqc_lot_change_read(&corrected, db, id, error) &&
           oqc_lot_status_decide(corrected.status, db, error);
}

gboolean oqc_lot_correct(OqcDb *db, const char *lot_id, const OqcLotCorrection *correction,
                         GError **error)
{
    g_auto(OqcLotChange) change = {0};
    g_autofree char *question = NULL;

    if (!oqc_lot_check_reason(db, correction->reason, error) || !oqc_lots_recover(db, error) ||
        !oqc_lot_change_begin(&change, db, lot_id, OQC_ACTION_CORRECT, error))
        return FALSE;

    g_autoptr(OqcLot) terms = plan_afresh(db, change.lot, correction, error);
    g_autofree char *changes = terms != NULL ? describe_changes(change.lot, terms) : NULL;

    if (terms == NULL || !check_sense(&change, terms, changes, error) ||
        !oqc_terms_question(db, terms, &question, error) ||
        !oqc_terms_check_confirmed(question, correction->confirmed, error))
        return FALSE;

    g_autofree char *detail = g_strjoin(" · ", changes, question, NULL);
    const OqcLotEvent event = {
        .type = OQC_EVENT_CORRECT, .reason = correction->reason, .detail = detail};

    return record(db, &change, terms, event, error) &&
           oqc_transaction_commit(change.transaction, error);
}
