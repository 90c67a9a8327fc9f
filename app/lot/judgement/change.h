/* A lot held still for one change. For the files of this folder. */
#pragma once

#include "app/lot/judgement/status.h"

/* Clearing it undoes whatever was not committed. */
typedef struct {
    OqcTransaction *transaction;
    OqcLot *lot;
    OqcScheme *scheme;
    OqcLotStatus *status;
} OqcLotChange;

void oqc_lot_change_clear(OqcLotChange *change);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(OqcLotChange, oqc_lot_change_clear)

/* Fills in all but the transaction. */
gboolean oqc_lot_change_read(OqcLotChange *change, OqcDb *db, const char *lot_id, GError **error);
/* Begins the transaction too, and asks the rules. */
gboolean oqc_lot_change_begin(OqcLotChange *change, OqcDb *db, const char *lot_id,
                              OqcLotAction action, GError **error);
/* Records the event and any decision that follows, and commits. */
gboolean oqc_lot_change_finish(OqcLotChange *change, OqcDb *db, OqcLotEvent event, GError **error);
