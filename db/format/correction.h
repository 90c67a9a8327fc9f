/* New terms for a lot that was opened with the wrong ones. */
#pragma once

#include "db/format/lot.h"

typedef struct {
    /* Only its product, size, customers, bus, supply, revisions, texts and plans are kept. */
    OqcLot terms;
    const char *lot; /* its id */
} OqcCorrection;
