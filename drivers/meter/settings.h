/* What the station is told of its meter. */
#pragma once

#include "drivers/meter/models/model.h"

#define OQC_METER_MAX_SERIAL 40

/* All zero means: find out everything from the meter. */
typedef struct {
    const OqcMeterModel *model;            /* if set, another meter on the port is refused */
    char serial[OQC_METER_MAX_SERIAL + 1]; /* likewise, unless empty */
    OqcLine line; /* a `baud` or `data_bits` of 0 is searched for; DTR and RTS are the model's */
    gboolean uses_rear; /* its rear terminals are wired, not the front ones */
    /* For "scpi" alone, whose accuracy we cannot know. Without them it can judge no limit. */
    double lowest_range; /* amps; each further range is ten times the last */
    double gain_error;   /* as a fraction of the reading */
    double range_error;  /* as a fraction of the range */
    /* An OWON's reading must differ from its last. With this, one that stays the same for seconds
     * passes for a steady source. Not for readings that are judged. */
    gboolean allow_steady;
} OqcMeterSettings;
