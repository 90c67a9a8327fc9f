/* What a reader of a report might take for granted, and should not. */
#pragma once

#include "reports/lot/report.h"

typedef struct {
    /* partial-bench, not-checked, room-not-checked, gaps-waiver, room-waiver, calibration-waiver,
     * allowed-mark, reduced-gap, failed-elsewhere or voided. */
    const char *kind;
    const char *subject; /* interned: the code of the step, mark or class; or NULL */
    const char *title;   /* static and translated; the same for all of a kind */
    char *text;          /* translated */
} OqcNotDone;

/* OqcNotDone, with those of one kind together. Caller unrefs. */
GArray *oqc_not_done_list(const OqcReport *report);
