#include "app/lot/judgement/rules.h"

#include "app/common/error.h"
#include "db/people/people.h"
#include "db/queries/lot-list.h"

#include <glib/gi18n-lib.h>

#define OPEN OQC_LOT_STATE_BIT(OQC_LOT_OPEN)
#define SUSPENDED OQC_LOT_STATE_BIT(OQC_LOT_SUSPENDED)
#define ACCEPTED OQC_LOT_STATE_BIT(OQC_LOT_ACCEPTED)
#define REJECTED OQC_LOT_STATE_BIT(OQC_LOT_REJECTED)
#define HELD OQC_LOT_STATE_BIT(OQC_LOT_HELD)
#define UNDECIDED (OPEN | SUSPENDED)
#define DECIDED (ACCEPTED | REJECTED | HELD)
#define ANY_STATE G_MAXUINT

const char *const oqc_disposition_names[] = {"sort", "resubmit", "scrap", "concession", NULL};

typedef enum {
    ANYONE,
    QA,
    QA_ONCE_BEGUN,     /* cancelling a lot that is going badly would hide it from switching */
    QA_UNLESS_ORDERED, /* by a disposition */
} Who;

typedef struct {
    guint states;
    Who who;
    gboolean anywhere; /* and not only at the lot's own station */
    /* Returns why not, or NULL. Caller frees. */
    char *(*object)(const OqcLot *lot, const OqcLotFacts *facts);
    const char *wrong_state; /* what the lot is not; NULL where its state says enough */
} Rule;

static char *object_to_cancelling(const OqcLot *lot, const OqcLotFacts *facts)
{
    if (facts->rejection_certain)
        return g_strdup_printf(_("Lot %s is certain to be rejected, so it cannot be cancelled. QA "
                                 "can stop it, or void the results that are wrong."),
                               lot->name);
    if (facts->was_decided)
        return g_strdup_printf(
            _("Lot %s has had a decision, so it cannot be cancelled. Finish its sample."),
            lot->name);
    if (facts->stressed > 0)
        return g_strdup_printf(_("Lot %s has given units to a reliability test, so it cannot be "
                                 "cancelled. QA can correct it; then finish its sample."),
                               lot->name);
    return NULL;
}

static char *object_to_stopping(const OqcLot *lot, const OqcLotFacts *facts)
{
    return facts->rejection_certain
               ? NULL
               : g_strdup_printf(
                     _("Lot %s can still be accepted. Finish its sample, or cancel it."),
                     lot->name);
}

static char *object_if_presented_again(const OqcLot *lot, const OqcLotFacts *facts)
{
    return facts->successor == NULL
               ? NULL
               : g_strdup_printf(_("Lot %s was presented again as lot %s. Work on that lot."),
                                 lot->name, facts->successor);
}

/* What has not come back can still be scrapped. */
static char *object_to_disposing(const OqcLot *lot, const OqcLotFacts *facts)
{
    if (facts->disposition == OQC_DISPOSITION_SCRAP)
        return g_strdup_printf(_("Lot %s was scrapped, and nothing undoes that."), lot->name);
    return facts->unsorted > 0 ? NULL : object_if_presented_again(lot, facts);
}

static char *object_unless_ordered(const OqcLot *lot, gboolean ordered, const OqcLotFacts *facts)
{
    if (ordered || facts->disposition == OQC_DISPOSITION_NONE)
        return NULL;
    return g_strdup_printf(
        _("QA has not released lot %s for this. QA must record that disposition first."),
        lot->name);
}

static char *object_to_sorting(const OqcLot *lot, const OqcLotFacts *facts)
{
    char *objection = object_to_disposing(lot, facts);

    return objection != NULL
               ? objection
               : object_unless_ordered(lot, facts->disposition == OQC_DISPOSITION_SORT, facts);
}

static char *object_to_resubmitting(const OqcLot *lot, const OqcLotFacts *facts)
{
    char *objection = object_to_disposing(lot, facts);

    return objection != NULL
               ? objection
               : object_unless_ordered(lot, facts->disposition == OQC_DISPOSITION_RESUBMIT, facts);
}

static char *object_to_correcting(const OqcLot *lot, const OqcLotFacts *facts)
{
    if (lot->resubmits != NULL)
        return g_strdup_printf(_("Lot %s takes its terms from the rejected lot that it follows. "
                                 "Cancel it, and present that lot again."),
                               lot->name);
    if (facts->disposition != OQC_DISPOSITION_NONE)
        return g_strdup_printf(_("Lot %s has a disposition, so it is too late to correct it. Add "
                                 "a note."),
                               lot->name);
    return NULL;
}

static char *object_if_outdated(const OqcLot *lot, const OqcLotFacts *facts)
{
    return facts->outdated
               ? g_strdup_printf(_("Lot %s has just been corrected, and has a new plan. "
                                   "Take it up again."),
                                 lot->name)
               : NULL;
}

#define NOT_HELD N_("Lot %s is not held, so there is no hold to end. Check the name.")
#define NOT_REJECTED N_("Lot %s was not rejected, so it cannot be resubmitted. Check the name.")

static const Rule rules[] = {
    [OQC_ACTION_INSPECT] = {OPEN, ANYONE, .object = object_if_outdated},
    [OQC_ACTION_RETEST] = {ANY_STATE, ANYONE},
    [OQC_ACTION_CHECK_ROOM] = {UNDECIDED, ANYONE},
    [OQC_ACTION_SUSPEND] = {OPEN, ANYONE},
    [OQC_ACTION_RESUME] = {SUSPENDED, ANYONE},
    [OQC_ACTION_NOTE] = {ANY_STATE, ANYONE, .anywhere = TRUE},
    [OQC_ACTION_CANCEL] = {UNDECIDED, QA_ONCE_BEGUN, .object = object_to_cancelling},
    [OQC_ACTION_CORRECT] = {UNDECIDED | DECIDED, QA_ONCE_BEGUN, .object = object_to_correcting},
    [OQC_ACTION_STOP] = {UNDECIDED, QA, .object = object_to_stopping},
    [OQC_ACTION_VOID] = {UNDECIDED | DECIDED, QA, .object = object_if_presented_again},
    [OQC_ACTION_STRESS] = {UNDECIDED | DECIDED, QA, .anywhere = TRUE,
                           .object = object_if_presented_again},
    [OQC_ACTION_MOVE_STRESSED] = {ANY_STATE, ANYONE, .anywhere = TRUE},
    [OQC_ACTION_ABANDON_STRESS] = {ANY_STATE, QA, .anywhere = TRUE},
    [OQC_ACTION_HOLD] = {ACCEPTED, QA, .anywhere = TRUE,
                         .wrong_state = N_("Lot %s is not accepted, and only such a lot can be "
                                           "held. One that is in progress can be suspended.")},
    [OQC_ACTION_RELEASE] = {HELD, QA, .anywhere = TRUE, .wrong_state = NOT_HELD},
    [OQC_ACTION_REJECT] = {HELD, QA, .anywhere = TRUE, .wrong_state = NOT_HELD},
    [OQC_ACTION_DISPOSE] = {REJECTED, QA, .anywhere = TRUE, .object = object_to_disposing,
                            .wrong_state = N_("Lot %s is not rejected, so it takes no disposition. "
                                              "Check the name.")},
    [OQC_ACTION_RESUBMIT] = {REJECTED, QA_UNLESS_ORDERED, .anywhere = TRUE,
                             .object = object_to_resubmitting, .wrong_state = NOT_REJECTED},
    [OQC_ACTION_SORT] = {REJECTED, QA_UNLESS_ORDERED, .anywhere = TRUE, .object = object_to_sorting,
                         .wrong_state = NOT_REJECTED},
};

static const char *const state_refusals[OQC_N_LOT_STATES] = {
    [OQC_LOT_OPEN] = N_("Lot %s is in progress. Go on with its sample."),
    [OQC_LOT_SUSPENDED] = N_("Lot %s is suspended. Resume it first."),
    [OQC_LOT_ACCEPTED] = N_("Lot %s is already accepted. Choose another lot."),
    [OQC_LOT_REJECTED] = N_("Lot %s is already rejected. QA decides what becomes of it."),
    [OQC_LOT_CANCELLED] = N_("Lot %s was cancelled. Open a new lot."),
    [OQC_LOT_HELD] = N_("Lot %s is held. QA must release or reject it first."),
};

gboolean oqc_lot_rules_offer(const OqcLotFacts *facts, OqcLotAction action)
{
    return (rules[action].states & OQC_LOT_STATE_BIT(facts->state)) != 0 &&
           (facts->own || rules[action].anywhere);
}

/* The sentences come from tables, where no compiler can check a format. */
static char *name_lot_in(const char *sentence, const OqcLot *lot)
{
    GString *text = g_string_new(_(sentence));

    g_string_replace(text, "%s", lot->name, 1);
    return g_string_free(text, FALSE);
}

static char *object(const Rule *rule, const OqcLot *lot, const OqcLotFacts *facts)
{
    if (!facts->own && !rule->anywhere)
        return g_strdup_printf(_("Lot “%s” belongs to station %s. Do this there."), lot->name,
                               lot->record.station_name);
    if (rule->states & OQC_LOT_STATE_BIT(facts->state))
        return rule->object != NULL ? rule->object(lot, facts) : NULL;
    return name_lot_in(rule->wrong_state != NULL && facts->state != OQC_LOT_HELD
                           ? rule->wrong_state
                           : state_refusals[facts->state],
                       lot);
}

gboolean oqc_lot_rules_check(OqcDb *db, const OqcLot *lot, const OqcLotFacts *facts,
                             OqcLotAction action, GError **error)
{
    const Rule *rule = &rules[action];
    const gboolean unordered =
        rule->who == QA_UNLESS_ORDERED && facts->disposition == OQC_DISPOSITION_NONE;
    const gboolean needs_qa =
        rule->who == QA || (rule->who == QA_ONCE_BEGUN && facts->has_evidence) || unordered;
    g_autofree char *objection = object(rule, lot, facts);

    if (objection == NULL && unordered && !oqc_db_is_qa(db))
        objection = name_lot_in(
            N_("QA has not released lot %s for this. QA must record that disposition first."), lot);
    if (objection != NULL) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATE, objection);
        return FALSE;
    }
    return oqc_db_require_role(db, needs_qa ? OQC_ROLE_QA : OQC_ROLE_OPERATOR, error);
}
