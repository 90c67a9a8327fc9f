/* What the records know of a serial, at this station and the others. */
#pragma once

#include "db/records/attempt.h"
#include "db/records/lot.h"

typedef enum {
    OQC_SERIAL_NEW,
    OQC_SERIAL_JUDGED,    /* in this lot: skip it, or run it as a retest at `position` */
    OQC_SERIAL_ELSEWHERE, /* judged in an unrelated lot of this product: warn, then go on */
} OqcSerialUse;

typedef struct {
    OqcSerialUse use;
    int position;  /* 0 for a unit that cannot be retested here: it is stressed, or sorted elsewhere
                    */
    char *message; /* translated; NULL for a new serial */
} OqcSerialCheck;

void oqc_serial_check_clear(OqcSerialCheck *check);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(OqcSerialCheck, oqc_serial_check_clear)

/* To be asked before the unit is tested. NULL and "" are always new. */
gboolean oqc_serial_check(OqcDb *db, const OqcLot *lot, const char *serial, OqcSerialCheck *check,
                          GError **error);
/* Only whether a reliability test has taken it, which bars it from every sample of its product. */
gboolean oqc_serial_check_stressed(OqcDb *db, const OqcLot *lot, const char *serial,
                                   OqcSerialCheck *check, GError **error);
/* Adds a suspicion to a pass if the unit should never have come back: it failed in a lot that was
 * scrapped, or in the one that is being sorted. Any other unit may have been reworked. */
gboolean oqc_serial_recall_failure(OqcDb *db, const OqcLot *lot, OqcAttempt *pass, GError **error);
