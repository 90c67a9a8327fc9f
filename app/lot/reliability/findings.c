/* What a reading means for its test and its lot, and the end of a test. */
#include "app/common/error.h"
#include "app/lot/judgement/change.h"
#include "app/lot/reliability/steps.h"
#include "db/format/name.h"
#include "db/queries/lot-list.h"

#include <glib/gi18n-lib.h>

/* The code of the worst that speaks against the unit, or NULL. What bad seating could explain waits
 * for another try, unless the test is `ending`. */
static const char *find_worst(const OqcScheme *scheme, const OqcAttempt *attempt, gboolean ending)
{
    const char *worst = NULL;

    for (guint i = 0; i < attempt->n_defects; i++)
        if (worst == NULL || oqc_scheme_classify(scheme, attempt->defects[i].code) <
                                 oqc_scheme_classify(scheme, worst))
            worst = attempt->defects[i].code;
    for (guint i = 0; worst == NULL && i < attempt->n_suspicions; i++)
        if (attempt->suspicions[i].kind != OQC_SUSPICION_UNPROVEN || ending ||
            oqc_attempt_is_judged(attempt))
            worst = attempt->suspicions[i].code;
    return worst;
}

/* The lots that present this one again hold the same units, and share the doubt. */
static gboolean reconsider_successors(OqcDb *db, const char *lot_id, GError **error)
{
    g_autoptr(GPtrArray) ids = g_ptr_array_new_with_free_func(g_free);

    g_ptr_array_add(ids, g_strdup(lot_id));
    for (guint i = 0; i < ids->len; i++) {
        g_autoptr(GPtrArray) later =
            oqc_db_list_lots(db, &(OqcLotFilter){.resubmits = ids->pdata[i]}, error);
        g_auto(OqcLotChange) successor = {0};

        if (later == NULL ||
            (i > 0 && (!oqc_lot_change_read(&successor, db, ids->pdata[i], error) ||
                       !oqc_lot_status_reconsider(successor.status, db, error))))
            return FALSE;
        for (guint k = 0; k < later->len; k++)
            g_ptr_array_add(ids,
                            g_strdup(((const OqcLotSummary *)later->pdata[k])->lot->record.id));
    }
    return TRUE;
}

static gboolean add_finding(const OqcLotChange *change, OqcDb *db, const OqcStressTest *test,
                            const OqcAttempt *attempt, gboolean ending, GError **error)
{
    const OqcStressedUnit *unit = oqc_stress_test_get_unit(test, attempt->position);
    const gboolean after = attempt->purpose == OQC_PURPOSE_AFTER_STRESS;
    const OqcLotEvent finding = {
        .type = after ? OQC_EVENT_STRESS_FAILURE : OQC_EVENT_STRESS_UNFIT,
        .detail = find_worst(change->scheme, attempt, ending),
        .stress = {attempt->stress_test, test->start->stress.code,
                   .result = attempt->outcome == OQC_OUTCOME_FAIL ? "failed" : "in-doubt",
                   .units = &(OqcStressUnit){attempt->position, attempt->serial}, .n_units = 1},
    };
    const OqcLotEvent *known = after ? unit->failure : unit->unfit;

    /* A defect is news even after a suspicion, which QA may have released the lot with. */
    if (finding.detail == NULL || (known != NULL && attempt->outcome != OQC_OUTCOME_FAIL))
        return TRUE;
    return oqc_lot_status_add(change->status, db, finding, error) &&
           oqc_lot_status_reconsider(change->status, db, error) &&
           (!after || reconsider_successors(db, change->lot->record.id, error));
}

/* Without a reason, only a test that is complete is ended. */
static gboolean end(const OqcLotChange *change, OqcDb *db, const char *test_id, const char *reason,
                    GError **error)
{
    g_autoptr(OqcStressTest) test =
        oqc_stress_test_read(db, change->lot->record.id, test_id, error);
    g_autoptr(GArray) stressed = g_array_new(FALSE, FALSE, sizeof(OqcStressUnit));

    if (test == NULL || test->end != NULL || (reason == NULL && !oqc_stress_test_is_complete(test)))
        return test != NULL;
    for (guint i = 0; i < test->units->len; i++) {
        const OqcStressedUnit *unit = &g_array_index(test->units, OqcStressedUnit, i);

        if (unit->unfit == NULL)
            g_array_append_vals(stressed, &(OqcStressUnit){unit->position, unit->serial}, 1);
    }

    const OqcLotEvent event = {
        .type = OQC_EVENT_STRESS_END,
        .reason = reason,
        .detail = test->start->detail,
        .stress = {test_id, test->start->stress.code, .result = oqc_stress_test_judge(test),
                   .units = (OqcStressUnit *)stressed->data, .n_units = stressed->len},
    };
    return oqc_lot_status_add(change->status, db, event, error);
}

gboolean oqc_stress_record(OqcDb *db, OqcAttempt *attempt, GError **error)
{
    g_auto(OqcLotChange) change = {oqc_db_begin(db, error)};
    g_autoptr(OqcStressTest) test =
        change.transaction != NULL && oqc_lot_change_read(&change, db, attempt->lot, error)
            ? oqc_stress_test_read(db, attempt->lot, attempt->stress_test, error)
            : NULL;

    if (test == NULL)
        return FALSE;
    oqc_record_set_text(&attempt->lot, NULL);
    oqc_record_set_text(&attempt->product, change.lot->product);
    for (guint i = 0; i < attempt->n_defects; i++)
        oqc_record_set_text(
            &attempt->defects[i].class_name,
            change.scheme->classes[oqc_scheme_classify(change.scheme, attempt->defects[i].code)]
                .name);
    return oqc_db_add_attempt(db, attempt, error) &&
           add_finding(&change, db, test, attempt, test->end != NULL, error) &&
           end(&change, db, attempt->stress_test, NULL, error) &&
           oqc_transaction_commit(change.transaction, error);
}

gboolean oqc_stress_abandon(OqcDb *db, const char *lot_id, const char *test_id, const char *reason,
                            GError **error)
{
    g_auto(OqcLotChange) change = {0};
    g_autoptr(OqcStressTest) test =
        oqc_lot_change_begin(&change, db, lot_id, OQC_ACTION_ABANDON_STRESS, error)
            ? oqc_stress_test_read(db, lot_id, test_id, error)
            : NULL;

    if (test == NULL)
        return FALSE;
    if (test->end != NULL || oqc_name_equal(reason, "")) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATE,
                            test->end != NULL ? _("That test has ended already.")
                                              : _("Give a reason for abandoning the test."));
        return FALSE;
    }
    for (guint i = 0; i < test->units->len; i++) {
        const OqcAttempt *suspected = g_array_index(test->units, OqcStressedUnit, i).suspected;

        if (suspected != NULL && !add_finding(&change, db, test, suspected, TRUE, error))
            return FALSE;
    }
    return end(&change, db, test_id, reason, error) &&
           oqc_transaction_commit(change.transaction, error);
}
