/* What is on record about a lot at one instant, and the decision that follows from it. For the
 * files of this folder. */
#pragma once

#include "app/lot/judgement/doubts.h"
#include "app/lot/judgement/rules.h"

typedef struct {
    const OqcLot *lot; /* these two are borrowed */
    const OqcScheme *scheme;
    GPtrArray *events;
    GArray *positions;
    /* The count that the attempts give now, and the one that is shown: that has the lot's state
     * and, once it is decided, the standing that was recorded. */
    OqcSampleCount recount, counts;
    OqcLotFacts facts;
    GArray *doubts; /* OqcDoubt; NULL after a glance */
} OqcLotStatus;

OqcLotStatus *oqc_lot_status_read(OqcDb *db, const OqcLot *lot, const OqcScheme *scheme,
                                  GError **error);
/* The same without the doubts, which is enough to pick and place a unit. */
OqcLotStatus *oqc_lot_status_glance(OqcDb *db, const OqcLot *lot, const OqcScheme *scheme,
                                    GError **error);
/* Reads it all again, after records were added. */
gboolean oqc_lot_status_refresh(OqcLotStatus *status, OqcDb *db, GError **error);
void oqc_lot_status_free(OqcLotStatus *status);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcLotStatus, oqc_lot_status_free)

/* The newest event of this type, or NULL. Lent. */
const OqcLotEvent *oqc_lot_status_find(const OqcLotStatus *status, OqcLotEventType type);
/* The event that decided the lot as it now stands, or NULL. Lent. */
const OqcLotEvent *oqc_lot_status_get_decision(const OqcLotStatus *status);
/* Asks the rules. */
gboolean oqc_lot_status_allows(const OqcLotStatus *status, OqcDb *db, OqcLotAction action,
                               GError **error);

/* Records an event of the lot, and refreshes. One that decides covers the present doubts. */
gboolean oqc_lot_status_add(OqcLotStatus *status, OqcDb *db, OqcLotEvent event, GError **error);
/* Records the decision if the lot is open and its sample is complete. */
gboolean oqc_lot_status_decide(OqcLotStatus *status, OqcDb *db, GError **error);
/* After a new doubt about a decided lot: holds it if need be, and otherwise records the recount. */
gboolean oqc_lot_status_reconsider(OqcLotStatus *status, OqcDb *db, GError **error);
