/* That a lot's name is taken, or that a serial has failed or was stressed. */
#pragma once

#include "db/format/record.h"

typedef struct {
    OqcRecord record;
    const char *lot; /* its id */
    const char *lot_name, *product;
    /* All NULL when it tells of the lot's opening. A stressed unit has only its serial. */
    const char *attempt, *serial, *defect;
} OqcNotice;
