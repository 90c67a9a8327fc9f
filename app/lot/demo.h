/* Made-up work for a simulated database, so that a newcomer sees the station with data. Every unit
 * goes through the whole sequence on a virtual bench of its own. */
#pragma once

#include "app/lot/inspector.h"

/* Called after each unit is recorded. */
typedef void (*OqcDemoFunc)(const OqcVerdict *verdict, gpointer data);

/* Opens a lot under a name that is free and inspects it; one unit has a crack, which the plan
 * allows. `func` and `cancellable` may be NULL. Returns the lot. */
OqcLot *oqc_demo_lot(OqcDb *db, OqcDemoFunc func, gpointer data, GCancellable *cancellable,
                     GError **error);
/* Three months of lots of the shipped products, with a bad spell that tightens inspection. It takes
 * some seconds. Returns the number of lots, or 0 with `error`. */
guint oqc_demo_history(OqcDb *db, OqcDemoFunc func, gpointer data, GCancellable *cancellable,
                       GError **error);
