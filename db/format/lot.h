/* A lot as it was opened, and the events of its life. */
#pragma once

#include "db/format/record.h"

#define OQC_LOT_MAX_CLASSES 16

typedef enum {
    OQC_LOT_OPEN,
    OQC_LOT_SUSPENDED,
    OQC_LOT_ACCEPTED,
    OQC_LOT_REJECTED,
    OQC_LOT_CANCELLED,
    OQC_LOT_HELD, /* it ships nothing until QA releases it */
} OqcLotState;

#define OQC_N_LOT_STATES (OQC_LOT_HELD + 1)

typedef struct {
    const char *name;
    double aql;           /* in percent; NAN for a fixed plan */
    const char *letter;   /* the code letter */
    const char *sampling; /* single, double, multiple */
    const char *severity; /* normal, tightened, reduced */
    const char *why;      /* that severity */
} OqcLotClass;

typedef struct {
    const char *class_name;
    int stage;  /* from 1 */
    int n;      /* of this stage alone */
    int ac, re; /* cumulative; ac is -1 where the lot cannot be accepted yet */
} OqcLotStage;

typedef struct {
    OqcRecord record;
    const char *name; /* unique among this station's lots, but another station may use it too */
    const char *product;
    int size;
    const char *customer, *order, *date_code, *notes;
    const char *bus, *supply;
    const char *level;     /* the inspection level */
    gint64 seed;           /* of the pick list */
    const char *resubmits; /* the id of the rejected lot that this one presents again */

    /* The customer in whose switching history the lot counts; NULL for the product's own. */
    const char *switching_customer;
    const char *basis; /* the history that its severities were based on */

    /* The numbers of the revisions in force; 0 for a shipped profile and for its own scheme. */
    int product_revision, plan_revision;
    const char *profile, *scheme; /* their whole texts; NULL in lists */

    OqcLotClass *classes; /* worst first */
    guint n_classes;
    OqcLotStage *stages; /* of all the classes */
    guint n_stages;

    int corrections; /* set by queries: how many db/records/correction.h has applied */
} OqcLot;

G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcLot, oqc_record_free)

typedef struct {
    const char *name, *severity; /* static or interned with g_intern_string() */
    int stage;                   /* the one reached, from 1 */
    int n, ac, re;               /* cumulative, at that stage */
    int inspected;               /* units judged within this class's sample */
    int count;                   /* defectives, or defects */
    OqcLotState result;          /* open, accepted or rejected */
} OqcClassStanding;

/* Where a lot stands against its plans. A plain value: copy it by assignment. */
typedef struct {
    OqcLotState state;
    int units;  /* judged and counted */
    int failed; /* of those */
    OqcClassStanding classes[OQC_LOT_MAX_CLASSES];
    guint n_classes;
} OqcLotStanding;

typedef enum {
    OQC_EVENT_ROOM_CHECK,
    OQC_EVENT_NOTE,
    OQC_EVENT_SUSPEND,
    OQC_EVENT_RESUME,
    OQC_EVENT_NEXT_STAGE,
    OQC_EVENT_DECISION,
    OQC_EVENT_CANCEL,
    OQC_EVENT_STOP,   /* a rejection before the sample is complete */
    OQC_EVENT_REOPEN, /* withdraws the decision, as after a void */
    OQC_EVENT_DISPOSITION,
    OQC_EVENT_HOLD,    /* of an accepted lot: by QA, or with no actor for a new doubt */
    OQC_EVENT_RELEASE, /* these two end a hold */
    OQC_EVENT_REJECT,
    OQC_EVENT_RECOUNT,   /* a doubt came after the decision, and did not change it */
    OQC_EVENT_NOT_READY, /* the bench kept the inspection from starting */
    OQC_EVENT_RECOVERED, /* results came back that a restored or copied database lacked */
    /* The steps of a reliability test. */
    OQC_EVENT_STRESS_START, /* its detail is the conditions, and so is that of the end */
    OQC_EVENT_CHAMBER_IN,
    OQC_EVENT_CHAMBER_OUT,
    OQC_EVENT_STRESS_UNFIT,   /* a unit failed before the chamber; its detail is the defect */
    OQC_EVENT_STRESS_FAILURE, /* the same after it */
    OQC_EVENT_STRESS_END,
    OQC_EVENT_CORRECT, /* goes with a correction, and has the standing under the earlier terms */
} OqcLotEventType;

typedef struct {
    int position;       /* in the test, from 1 */
    const char *serial; /* NULL for a bare panel */
} OqcStressUnit;

/* All zero in an event that is no step of a reliability test. */
typedef struct {
    const char *test;     /* its id */
    const char *code;     /* of its kind, as the profile has it */
    gint64 at;            /* when the units went in or came out, as people say */
    GTimeSpan time, rest; /* of a start: the least in the chamber, and after it */
    const char *result;   /* of a finding or an end */
    OqcStressUnit *units; /* that were taken, found wanting, or stressed */
    guint n_units;
} OqcStressStep;

typedef struct {
    OqcRecord record;
    const char *lot; /* its id */
    OqcLotEventType type;
    const char *reason;
    const char *detail; /* such as the checklist, or the number of a concession */
    const char *covers; /* the ids of the doubts that were known, joined by spaces */
    /* Needed for an event that decides. But for a decision, the database sets the state, to that of
     * the lot after the event. */
    OqcLotStanding standing;
    const char *standard; /* of a decision; NULL for MIL-STD-105E */
    OqcStressStep stress;
    const char *disposition;      /* sort, resubmit, scrap, concession */
    double temperature, humidity; /* °C and percent; kept for a room check only */

    /* Copied from the lot by the database, so that an outcome can travel without its lot. */
    const char *lot_name, *product, *switching_customer;
    gboolean resubmission;
} OqcLotEvent;

G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcLotEvent, oqc_record_free)

/* The codes that are stored: "accepted", "room-check". */
const char *oqc_lot_state_code(OqcLotState state);
const char *oqc_lot_event_code(OqcLotEventType type);
/* Whether the type ends an inspection or changes its result: OQC_SQL_DECIDES. */
gboolean oqc_lot_event_decides(OqcLotEventType type);
