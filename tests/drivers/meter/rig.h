/* The meter's driver on a virtual meter, with a source at its terminals. */
#pragma once

#include "drivers/common/error.h"
#include "drivers/meter/meter.h"
#include "drivers/sim/meter/meter.h"
#include "tests/support/test.h"

typedef struct {
    OqcClock *clock;
    OqcSimMeter *sim;
    OqcMeter *meter; /* NULL until it is opened */
    double before;   /* what the source gave until `changed_at` */
    double now;
    gint64 changed_at;
} Rig;

guint rig_model_count(void);
const char *rig_model_name(int index);
/* Models that share a family share every exchange. */
gboolean rig_is_first_of_family(int index);

Rig *rig_new(const char *model, guint32 seed);
void rig_free(Rig *rig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rig, rig_free)

/* Closes the meter first if it is open. `settings` may be NULL. */
gboolean rig_try_open(Rig *rig, const OqcMeterSettings *settings, GError **error);
void rig_open(Rig *rig);
void rig_apply(Rig *rig, double value);
/* Selects the range for `largest`, applies `value` and reads it. */
gboolean rig_try_measure(Rig *rig, OqcMeterFunction function, double largest, double value,
                         double *reading, GError **error);
/* The same, which must succeed and be right. */
void rig_check_measures(Rig *rig, OqcMeterFunction function, double largest, double value);
/* Fails unless the reading is the source's present value, within the meter's noise. */
void rig_check_reading(const Rig *rig, double reading);
