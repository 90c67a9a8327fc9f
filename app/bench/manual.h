/* Manual mode, for bring-up and failure analysis: power a module, hold a pattern, take a reading.
 * Nothing is judged or recorded.
 *
 * A thread of its own drives the bench from start to stop, so the module stays powered between
 * calls. The calls block and may come from any thread, one at a time. A failure of the bench, or an
 * open lid, powers the module down, and every later call fails with the same error. */
#pragma once

#include "app/sequence/recipe.h"

typedef struct OqcManual OqcManual;

/* Powers the module up, with the display off. Borrows the bench and the recipe's product. */
OqcManual *oqc_manual_start(OqcBench *bench, const OqcRecipe *recipe, GCancellable *cancellable,
                            GError **error);
/* Powers the module down in order. */
void oqc_manual_stop(OqcManual *manual);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcManual, oqc_manual_stop)

/* Holds a pattern; NULL turns the display off. So does the profile's time-out against burn-in. */
gboolean oqc_manual_show(OqcManual *manual, const OqcPattern *pattern, GError **error);
/* Reads with whatever is on the glass; a sleep current turns the display off first. An overload is
 * NAN. */
gboolean oqc_manual_measure(OqcManual *manual, OqcMeasurement measurement, double *value,
                            GError **error);
/* Whether the module is still powered, and if not why. Never blocks. */
gboolean oqc_manual_check(OqcManual *manual, GError **error);
