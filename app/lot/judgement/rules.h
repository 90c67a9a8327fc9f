/* The one table of what may be done to a lot, in which state and by whom. Every action asks it, and
 * so does a screen that offers one. */
#pragma once

#include "db/records/lot.h"

typedef enum {
    OQC_ACTION_INSPECT,
    OQC_ACTION_RETEST,
    OQC_ACTION_CHECK_ROOM,
    OQC_ACTION_SUSPEND,
    OQC_ACTION_RESUME,
    OQC_ACTION_NOTE,
    OQC_ACTION_CANCEL,
    OQC_ACTION_CORRECT,
    OQC_ACTION_STOP,
    OQC_ACTION_VOID,
    OQC_ACTION_HOLD,
    OQC_ACTION_RELEASE,
    OQC_ACTION_REJECT,
    OQC_ACTION_DISPOSE,
    OQC_ACTION_RESUBMIT, /* these two open a new lot for it */
    OQC_ACTION_SORT,
    OQC_ACTION_STRESS, /* takes units for a reliability test; they are read under the rule of a
                          retest */
    OQC_ACTION_MOVE_STRESSED,
    OQC_ACTION_ABANDON_STRESS,
} OqcLotAction;

typedef enum {
    OQC_DISPOSITION_SORT,
    OQC_DISPOSITION_RESUBMIT,
    OQC_DISPOSITION_SCRAP,
    OQC_DISPOSITION_CONCESSION,
    OQC_DISPOSITION_NONE,
} OqcDisposition;

/* The codes that are stored. Ends with NULL. */
extern const char *const oqc_disposition_names[];

/* What the rules look at. A plain value. */
typedef struct {
    OqcLotState state;
    gboolean own;          /* it was opened at this station */
    gboolean has_evidence; /* a unit was judged or is in doubt */
    gboolean was_decided;  /* at any time */
    gboolean outdated;     /* it was corrected since the OqcLot was loaded */
    gboolean rejection_certain;
    OqcDisposition disposition;
    const char *successor; /* interned: the name of a lot that presents it again, or NULL */
    int unsorted;          /* of its units, those that no later lot presents again */
    int stressed;          /* units that reliability tests have taken from it */
} OqcLotFacts;

/* Whether the action belongs to the lot's state at all, and so whether to show it. */
gboolean oqc_lot_rules_offer(const OqcLotFacts *facts, OqcLotAction action);
/* Whether whoever is signed in may do it now. The error says why not, and what to do instead. */
gboolean oqc_lot_rules_check(OqcDb *db, const OqcLot *lot, const OqcLotFacts *facts,
                             OqcLotAction action, GError **error);
