/* A virtual meter by itself, with the hands that `oqc dmm try --guided` asks for. */
#pragma once

#include "drivers/meter/checkup.h"

typedef struct OqcVirtualMeter OqcVirtualMeter;

/* The model to play for a meter file: the one of its product's name, or else the plain one. */
const OqcMeterModel *oqc_virtual_meter_find_like(const OqcMeterModel *described);

/* Borrows `clock`. Its inputs are open. */
OqcVirtualMeter *oqc_virtual_meter_new(const OqcMeterModel *model, OqcClock *clock);
void oqc_virtual_meter_free(OqcVirtualMeter *self);
/* The link must be closed before the meter is freed. */
OqcLink *oqc_virtual_meter_connect(OqcVirtualMeter *self, GError **error);
/* Returns whether it could be done. */
gboolean oqc_virtual_meter_do(OqcVirtualMeter *self, OqcCheckupDeed deed);
