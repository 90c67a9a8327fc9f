/* Signs a QA engineer out when nobody has used the station for a while. */
#pragma once

#include "ui/common/context.h"

#define OQC_IDLE_LOCK_SECONDS 300

/* It lasts until the context closes. Keys, touches and the work of `runner`, which pedals start,
 * count as use. */
void oqc_idle_lock_start(OqcContext *context, gpointer runner, guint seconds);
