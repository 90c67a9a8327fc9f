/* The group [virtual-bench] of a station's settings. */
#pragma once

#include "app/text/settings.h"
#include "drivers/meter/models/model.h"

#define OQC_VIRTUAL_GROUP "virtual-bench"

/* A plain value. */
typedef struct {
    const OqcMeterModel *meter; /* never NULL */
    int fixture;                /* an index of oqc_sim_fixture_names */
    int gauge;                  /* an OqcSimGauge */
    gboolean camera;
    int camera_fault; /* an OqcSimCameraFault */
    guint faults;     /* a bit for each OqcSimRelayFault */
} OqcVirtualSettings;

OqcVirtualSettings oqc_virtual_settings_default(void);
/* Changes what the file gives, and leaves the rest. */
void oqc_virtual_settings_read(OqcVirtualSettings *self, OqcSettings *file);

/* Takes `value`, which is NULL for a key that is left out. */
typedef void (*OqcVirtualKeyFunc)(const char *key, char *value, gpointer data);
/* Calls `func` for every key, with its value as the file would give it. */
void oqc_virtual_settings_list(const OqcVirtualSettings *self, OqcVirtualKeyFunc func,
                               gpointer data);
