/* Mending a lot that was opened with the wrong size, product or customer. */
#pragma once

#include "db/storage/db.h"

/* What is left zero stays as it is. */
typedef struct {
    int size;
    const char *product;
    const char *customer; /* "" for none */
    const char *reason;
    gboolean confirmed; /* as in OqcLotRequest */
} OqcLotCorrection;

/* Makes the lot's plans afresh, and reopens it if it was decided. Its results stay and count under
 * the new plans. Only a pass that can be no evidence for them is voided: one under another
 * product's profile, or at a position that the new sample lacks. */
gboolean oqc_lot_correct(OqcDb *db, const char *lot_id, const OqcLotCorrection *correction,
                         GError **error);
