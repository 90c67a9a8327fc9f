/* Made-up work for a simulated database, so that a newcomer sees the station with data. Every unit
 * goes through the whole sequence on a virtual bench of its own. */
#pragma once

#include "app/lot/inspector.h"

#define OQC_DEMO_DAYS 91

/* Called once the verdict is on disk. */
typedef void (*OqcDemoFunc)(const OqcLot *lot, const OqcVerdict *verdict, gpointer data);

/* Opens a lot under a name that is free and inspects it; one unit has a crack, which the plan
 * allows. `func`, called for each unit, and `cancellable` may be NULL. Returns the lot. */
OqcLot *oqc_demo_lot(OqcDb *db, OqcDemoFunc func, gpointer data, GCancellable *cancellable,
                     GError **error);
/* Inspects what is left of an open lot, as units without faults. `cancellable` may be NULL. */
gboolean oqc_demo_finish(OqcDb *db, const OqcSample *sample, GCancellable *cancellable,
                         GError **error);
/* Three lots a week of the shipped products over the last `days`, with a bad spell that tightens
 * inspection. A lot takes a fraction of a second, and is recorded whole or not at all; `func` is
 * called for the last unit of each. Returns the number of lots, or 0 with `error`. */
guint oqc_demo_history(OqcDb *db, guint days, OqcDemoFunc func, gpointer data,
                       GCancellable *cancellable, GError **error);
