/* A lot that an ERP export has announced. */
#pragma once

#include "db/format/record.h"

typedef struct {
    OqcRecord record;
    const char *name, *product;
    int size;
    const char *customer, *order, *date_code, *notes;
    gboolean withdrawn;
} OqcPendingLot;

G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcPendingLot, oqc_record_free)
