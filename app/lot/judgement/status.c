#include "app/lot/judgement/status.h"

#include "app/common/error.h"
#include "app/lot/judgement/plan-in-force.h"
#include "db/queries/lot-list.h"
#include "db/records/stress.h"

static const OqcLotEvent *event_at(const OqcLotStatus *status, guint index)
{
    return status->events->pdata[index];
}

const OqcLotEvent *oqc_lot_status_find(const OqcLotStatus *status, OqcLotEventType type)
{
    for (guint i = status->events->len; i-- > 0;)
        if (event_at(status, i)->type == type)
            return event_at(status, i);
    return NULL;
}

static const OqcLotEvent *find_last_decision(const OqcLotStatus *status)
{
    for (guint i = status->events->len; i-- > 0;)
        if (oqc_lot_event_decides(event_at(status, i)->type))
            return event_at(status, i);
    return NULL;
}

const OqcLotEvent *oqc_lot_status_get_decision(const OqcLotStatus *status)
{
    const OqcLotEvent *last = find_last_decision(status);

    return last != NULL && last->standing.state == status->facts.state ? last : NULL;
}

/* Only QA's release ends a hold, even when a void has had the lot open since. */
static gboolean has_unended_hold(const OqcLotStatus *status)
{
    for (guint i = status->events->len; i-- > 0;) {
        const OqcLotEvent *event = event_at(status, i);

        if (event->type == OQC_EVENT_RELEASE)
            return FALSE;
        if (oqc_lot_event_decides(event->type) && event->standing.state == OQC_LOT_HELD)
            return TRUE;
    }
    return FALSE;
}

/* A release answers the doubts that it covers: those about units only until the lot is reopened. */
static gboolean do_doubts_hold(const OqcLotStatus *status)
{
    const OqcLotEvent *release = oqc_lot_status_find(status, OQC_EVENT_RELEASE);
    const OqcLotEvent *reopening = oqc_lot_status_find(status, OQC_EVENT_REOPEN);
    const gboolean lapsed =
        release != NULL && reopening != NULL && reopening->record.rank > release->record.rank;
    gboolean reach_re = FALSE;

    for (guint i = 0; i < status->counts.standing.n_classes; i++)
        reach_re |= oqc_doubts_reach_re(&status->counts, i);
    for (guint i = 0; i < status->doubts->len; i++) {
        const OqcDoubt *doubt = &g_array_index(status->doubts, OqcDoubt, i);
        const gboolean covered = oqc_doubt_is_covered(doubt, release);

        if (doubt->unit == NULL ? !covered : reach_re && (!covered || lapsed))
            return TRUE;
    }
    return has_unended_hold(status);
}

static gboolean read_successors(OqcLotStatus *status, OqcDb *db, GError **error)
{
    const OqcLotFilter filter = {.resubmits = status->lot->record.id,
                                 .states = ~OQC_LOT_STATE_BIT(OQC_LOT_CANCELLED)};
    g_autoptr(GPtrArray) later = oqc_db_list_lots(db, &filter, error);
    OqcLotFacts *facts = &status->facts;

    facts->unsorted = MAX(status->lot->size - facts->stressed, 0);
    for (guint i = 0; later != NULL && i < later->len; i++) {
        const OqcLot *lot = ((const OqcLotSummary *)later->pdata[i])->lot;

        facts->successor = g_intern_string(lot->name);
        facts->unsorted = MAX(facts->unsorted - lot->size, 0);
    }
    return later != NULL;
}

static gboolean read_aftermath(OqcLotStatus *status, OqcDb *db, GError **error)
{
    g_autoptr(OqcLotSummary) summary = oqc_db_get_lot_summary(db, status->lot->record.id, error);

    if (summary == NULL)
        return FALSE;
    for (OqcDisposition i = 0; summary->disposition != NULL && i < OQC_DISPOSITION_NONE; i++)
        if (g_strcmp0(summary->disposition->disposition, oqc_disposition_names[i]) == 0)
            status->facts.disposition = i;
    return read_successors(status, db, error);
}

static void clear(OqcLotStatus *status)
{
    g_clear_pointer(&status->events, g_ptr_array_unref);
    g_clear_pointer(&status->positions, g_array_unref);
    g_clear_pointer(&status->doubts, g_array_unref);
}

static int count_corrections(const OqcLotStatus *status)
{
    int count = 0;

    for (guint i = 0; i < status->events->len; i++)
        count += event_at(status, i)->type == OQC_EVENT_CORRECT;
    return count;
}

/* A defect's record has the class that it had under the plan of that time. */
static void classify_afresh(const OqcScheme *scheme, const GPtrArray *failures)
{
    for (guint i = 0; i < failures->len; i++) {
        const OqcAttempt *failure = failures->pdata[i];

        for (OqcDefect *defect = failure->defects; defect < failure->defects + failure->n_defects;
             defect++)
            oqc_record_set_text(&defect->class_name,
                                scheme->classes[oqc_scheme_classify(scheme, defect->code)].name);
    }
}

static gboolean read_count(OqcLotStatus *status, OqcDb *db, GError **error)
{
    const char *id = status->lot->record.id;
    OqcLotFacts *facts = &status->facts;
    g_autoptr(GPtrArray) failures = NULL;

    clear(status);
    *facts = (OqcLotFacts){.disposition = OQC_DISPOSITION_NONE};
    if (oqc_db_get_lot_state(db, id, &facts->state, error) &&
        oqc_db_is_own_lot(db, id, &facts->own, error))
        status->events = oqc_db_list_lot_events(db, id, error);
    if (status->events != NULL)
        status->positions = oqc_db_list_positions(db, id, error);
    if (status->positions != NULL)
        failures = oqc_db_list_failures(db, id, error);
    if (status->events == NULL || failures == NULL)
        return FALSE;
    facts->outdated = count_corrections(status) > status->lot->corrections;
    if (status->lot->corrections > 0)
        classify_afresh(status->scheme, failures);

    const OqcLotEvent *decision = oqc_lot_status_get_decision(status);

    status->counts = status->recount =
        oqc_sample_count(status->lot, status->scheme->counting, status->positions, failures);
    if (decision != NULL)
        status->counts.standing = decision->standing;
    status->counts.standing.state = facts->state;
    facts->was_decided = find_last_decision(status) != NULL;
    facts->rejection_certain = status->recount.rejection_certain;
    for (guint i = 0; i < status->events->len; i++)
        if (event_at(status, i)->type == OQC_EVENT_STRESS_START)
            facts->stressed += (int)event_at(status, i)->stress.n_units;
    facts->has_evidence = status->positions->len > 0 || facts->stressed > 0;
    return facts->state != OQC_LOT_REJECTED || read_aftermath(status, db, error);
}

/* The lot's events, and the reliability failures of the lots that it presents again. */
static GPtrArray *list_weighty_events(const OqcLotStatus *status, OqcDb *db, GError **error)
{
    if (status->lot->resubmits == NULL)
        return g_ptr_array_ref(status->events);

    GPtrArray *events = oqc_db_list_inherited_failures(db, status->lot->record.id, error);
    for (guint i = 0; events != NULL && i < status->events->len; i++)
        g_ptr_array_add(events, oqc_record_copy(event_at(status, i)));
    return events;
}

/* The customer did not concede a reliability failure that came later. */
static gboolean is_conceded(const OqcLotStatus *status)
{
    const OqcLotEvent *disposition = oqc_lot_status_find(status, OQC_EVENT_DISPOSITION);

    if (status->facts.disposition != OQC_DISPOSITION_CONCESSION)
        return FALSE;
    for (guint i = 0; i < status->doubts->len; i++) {
        const OqcDoubt *doubt = &g_array_index(status->doubts, OqcDoubt, i);

        if (doubt->kind == OQC_DOUBT_RELIABILITY && doubt->rank > disposition->record.rank)
            return FALSE;
    }
    return TRUE;
}

static gboolean read_doubts(OqcLotStatus *status, OqcDb *db, GError **error)
{
    g_autoptr(GPtrArray) marked = oqc_db_list_marked_attempts(db, status->lot->record.id, error);
    OqcSampleCount *counts = &status->counts;
    OqcLotFacts *facts = &status->facts;

    g_autoptr(GPtrArray) events = marked != NULL ? list_weighty_events(status, db, error) : NULL;
    if (events == NULL)
        return FALSE;
    status->doubts = oqc_doubts_find(status->scheme, marked, events, counts);
    counts->doubts_hold = do_doubts_hold(status);
    if (facts->state == OQC_LOT_ACCEPTED || is_conceded(status))
        /* Another station may have sorted a part, unaware of the concession. */
        counts->released = MAX(
            (facts->successor != NULL ? facts->unsorted : status->lot->size) - counts->pulled, 0);
    facts->has_evidence |= counts->doubts > 0;
    /* A rejection that was certain is not to be corrected away and then cancelled. */
    for (guint i = 0; i < status->doubts->len; i++)
        facts->was_decided |=
            g_array_index(status->doubts, OqcDoubt, i).kind == OQC_DOUBT_CORRECTED;
    for (guint i = 0; i < marked->len; i++)
        facts->has_evidence |= oqc_attempt_is_judged(marked->pdata[i]);
    return TRUE;
}

gboolean oqc_lot_status_refresh(OqcLotStatus *status, OqcDb *db, GError **error)
{
    g_autoptr(OqcTransaction) snapshot = oqc_db_begin_read(db, error);

    return snapshot != NULL && read_count(status, db, error) && read_doubts(status, db, error);
}

static OqcLotStatus *new_status(const OqcLot *lot, const OqcScheme *scheme)
{
    OqcLotStatus *status = g_new0(OqcLotStatus, 1);

    status->lot = lot;
    status->scheme = scheme;
    return status;
}

OqcLotStatus *oqc_lot_status_read(OqcDb *db, const OqcLot *lot, const OqcScheme *scheme,
                                  GError **error)
{
    g_autoptr(OqcLotStatus) status = new_status(lot, scheme);

    return oqc_lot_status_refresh(status, db, error) ? g_steal_pointer(&status) : NULL;
}

OqcLotStatus *oqc_lot_status_glance(OqcDb *db, const OqcLot *lot, const OqcScheme *scheme,
                                    GError **error)
{
    g_autoptr(OqcTransaction) snapshot = oqc_db_begin_read(db, error);
    g_autoptr(OqcLotStatus) status = new_status(lot, scheme);

    return snapshot != NULL && read_count(status, db, error) ? g_steal_pointer(&status) : NULL;
}

void oqc_lot_status_free(OqcLotStatus *status)
{
    clear(status);
    g_free(status);
}

gboolean oqc_lot_status_allows(const OqcLotStatus *status, OqcDb *db, OqcLotAction action,
                               GError **error)
{
    return oqc_lot_rules_check(db, status->lot, &status->facts, action, error);
}

gboolean oqc_lot_status_add(OqcLotStatus *status, OqcDb *db, OqcLotEvent event, GError **error)
{
    g_autofree char *covers =
        oqc_lot_event_decides(event.type) ? oqc_doubts_list_ids(status->doubts) : NULL;

    event.lot = status->lot->record.id;
    event.covers = covers;
    if (covers != NULL && status->scheme->standard != OQC_STANDARD_MIL_STD_105E)
        event.standard = oqc_standard_names[status->scheme->standard];
    return oqc_db_add_lot_event(db, &event, error) && oqc_lot_status_refresh(status, db, error);
}

/* A sort is allowed then, since it leaves no unit unseen. */
static gboolean is_discontinued(OqcDb *db, const OqcLot *lot, gboolean *discontinued,
                                GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autoptr(OqcPlanInForce) in_force =
        oqc_lot_is_sort(lot)
            ? NULL
            : oqc_plan_in_force_find(db, lot->product, lot->switching_customer, &cause);

    *discontinued = FALSE;
    for (guint i = 0; in_force != NULL && i < in_force->scheme->n_classes; i++)
        *discontinued |= in_force->switching[i].discontinued;
    if (cause == NULL || g_error_matches(cause, OQC_ERROR, OQC_ERROR_NOT_FOUND))
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&cause));
    return FALSE;
}

gboolean oqc_lot_status_decide(OqcLotStatus *status, OqcDb *db, GError **error)
{
    OqcLotEvent decision = {.type = OQC_EVENT_DECISION, .standing = status->recount.standing};
    OqcLotState *state = &decision.standing.state;
    gboolean discontinued = FALSE;

    if (status->facts.state != OQC_LOT_OPEN || *state == OQC_LOT_OPEN)
        return TRUE;
    if (oqc_lot_is_sort(status->lot) && decision.standing.failed >= status->lot->size)
        *state = OQC_LOT_REJECTED;
    if (*state == OQC_LOT_ACCEPTED && !is_discontinued(db, status->lot, &discontinued, error))
        return FALSE;
    if (*state == OQC_LOT_ACCEPTED && (discontinued || status->counts.doubts_hold))
        *state = OQC_LOT_HELD;
    decision.detail = discontinued ? OQC_DETAIL_DISCONTINUED : NULL;
    return oqc_lot_status_add(status, db, decision, error);
}

gboolean oqc_lot_status_reconsider(OqcLotStatus *status, OqcDb *db, GError **error)
{
    const gboolean holds = status->facts.state == OQC_LOT_ACCEPTED && status->counts.doubts_hold;
    const OqcLotEvent event = {.type = holds ? OQC_EVENT_HOLD : OQC_EVENT_RECOUNT,
                               .standing = status->counts.standing};

    return oqc_lot_status_get_decision(status) == NULL ||
           oqc_lot_status_add(status, db, event, error);
}
