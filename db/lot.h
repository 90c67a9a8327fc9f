/* A lot as it was opened, and the events of its life. The rules of that life are in app/lot. */
#pragma once

#include "db/record.h"

#define OQC_LOT_MAX_CLASSES 16

typedef enum {
    OQC_LOT_OPEN,
    OQC_LOT_SUSPENDED,
    OQC_LOT_ACCEPTED,
    OQC_LOT_REJECTED,
    OQC_LOT_CANCELLED,
} OqcLotState;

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
    OQC_EVENT_CANCEL, /* this and the rest need a reason; QA only once a unit has been judged */
    OQC_EVENT_STOP,   /* QA only: a decision before the sample is complete */
    OQC_EVENT_REOPEN, /* QA only: withdraws the decision, as after a void */
    OQC_EVENT_DISPOSITION, /* QA only */
} OqcLotEventType;

typedef struct {
    OqcRecord record;
    const char *lot; /* its id */
    OqcLotEventType type;
    const char *reason;
    const char *detail; /* such as the checklist, or the number of a concession */
    /* Needed for a decision or a stop, with the state accepted or rejected. For the other types
     * the database sets the state, to that of the lot after the event. */
    OqcLotStanding standing;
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

gboolean oqc_db_add_lot(OqcDb *db, OqcLot *lot, GError **error);
/* Refused for another station's lot, except for a note or a disposition. */
gboolean oqc_db_add_lot_event(OqcDb *db, OqcLotEvent *event, GError **error);

OqcLot *oqc_db_get_lot(OqcDb *db, const char *id, GError **error);
/* By what a user types: a name, NAME@STATION or an id. This station's own lot comes first; a name
 * that only several other stations have is refused with the choices. */
OqcLot *oqc_db_find_lot(OqcDb *db, const char *name, GError **error);
gboolean oqc_db_get_lot_state(OqcDb *db, const char *lot_id, OqcLotState *state, GError **error);
/* OqcLotEvent, oldest first. */
GPtrArray *oqc_db_list_lot_events(OqcDb *db, const char *lot_id, GError **error);
