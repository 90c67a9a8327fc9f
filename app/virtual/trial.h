/* Tries a profile on a good virtual unit, in each of its buses and supplies. It records nothing. */
#pragma once

#include "app/sequence/recipe.h"
#include "db/records/attempt.h"
#include "patterns/glass-picture.h"

typedef struct {
    const char *bus, *supply; /* static codes */
    OqcAttempt *attempt;
    char *model;             /* oqc_virtual_module_explain() */
    OqcGlassPicture picture; /* the glass at the first pattern that failed, or else at the last */
} OqcTrial;

/* OqcTrial, the default connection first. A NULL `meter` is the default. */
GPtrArray *oqc_trial_run(const OqcProduct *product, const OqcMeterModel *meter);
/* Why it did not pass, translated; NULL if it did. Caller frees. */
char *oqc_trial_explain(const OqcTrial *trial);
