/* A decision of QA that belongs to no lot. */
#pragma once

#include "db/format/record.h"

typedef struct {
    OqcRecord record;
    /* A code of the caller's choosing: approve-reduced, pin-severity, corrective-action,
     * waive-calibration, learn-signature, change-settings. */
    const char *action;
    const char *product, *customer; /* NULL when it is not about one */
    const char *subject;            /* such as a class or a meter */
    const char *value;              /* such as a severity or thresholds */
    gint64 until;                   /* when it lapses, or 0 */
    const char *reason;             /* required */
} OqcAct;

G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcAct, oqc_record_free)
