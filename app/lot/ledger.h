/* What is on record about a lot at one instant, and the decision that follows from it. For the
 * files of this folder. */
#pragma once

#include "app/lot/tally.h"

typedef struct {
    const OqcLot *lot; /* borrowed */
    OqcLotState state;
    GPtrArray *events;
    GArray *positions;
    GPtrArray *failures;
} OqcLedger;

OqcLedger *oqc_ledger_read(OqcDb *db, const OqcLot *lot, GError **error);
void oqc_ledger_free(OqcLedger *ledger);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcLedger, oqc_ledger_free)

/* As oqc_tally_read() gives it. */
OqcTally oqc_ledger_tally(const OqcLedger *ledger, OqcCounting counting);
/* The newest event of this type since the lot was last reopened, or NULL. Lent. */
const OqcLotEvent *oqc_ledger_find(const OqcLedger *ledger, OqcLotEventType type);
gboolean oqc_ledger_has_room_check(const OqcLedger *ledger);

/* Records an event of the lot, and follows it. */
gboolean oqc_ledger_add(OqcLedger *ledger, OqcDb *db, OqcLotEvent event, GError **error);
/* Records the decision if the lot is open and its sample is complete. */
gboolean oqc_ledger_decide(OqcLedger *ledger, OqcDb *db, OqcCounting counting, GError **error);

/* Fails with OQC_ERROR_STATE unless the state is among the OQC_LOT_STATE_BIT()s. */
gboolean oqc_ledger_require(const OqcLedger *ledger, guint states, GError **error);
