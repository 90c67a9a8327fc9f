/* The inside of an OqcMeter, shared by the files of the driver and by nothing else. */
#pragma once

#include "drivers/meter/batch.h"
#include "drivers/meter/meter.h"

struct OqcMeter {
    OqcMeterSession session;
    OqcMeterModel stated_model; /* a generic meter, with the accuracy from the settings */
    OqcMeterFamily stated_family;
    gboolean in_step; /* nothing has failed since the session began */
    gboolean is_set;  /* the meter has confirmed `setting`, and has not left it */
    OqcMeterSetting setting;
    OqcMeterBatch *unfinished; /* `setting` was sent, and the answer is on its way; or NULL */
    gint64 settled_at;
    char *shown;        /* the last reading's text */
    char *shown_before; /* and the one before the last setting, if `allow_steady` */
    gboolean allow_steady;
};

/* The reply to the dialect's `read`, with no wait before it and no check. Caller frees. */
char *oqc_meter_ask_reading(OqcMeter *meter, GError **error);
