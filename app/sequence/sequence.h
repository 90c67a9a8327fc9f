/* The inspection of one unit, from the cosmetic check to power-down. It stores nothing. */
#pragma once

#include "app/sequence/judge.h"
#include "app/sequence/keeper.h"
#include "app/sequence/recipe.h"

/* Blocks, so run it on a worker. It always returns an attempt, with the module powered down and
 * with every step of the recipe recorded as passed, failed or not checked. The caller frees it, and
 * must store it before showing its outcome. `cancellable` may be NULL. */
OqcAttempt *oqc_sequence_run(const OqcRecipe *recipe, OqcBench *bench, OqcJudge *judge,
                             GCancellable *cancellable);

OqcAttempt *oqc_sequence_run_kept(const OqcRecipe *recipe, OqcBench *bench, OqcJudge *judge,
                                  const OqcKeeper *keeper, GCancellable *cancellable);

/* Makes the attempt a station error if the bench can tell that it would have harmed a unit. */
void oqc_sequence_heed_harm(OqcBench *bench, OqcAttempt *attempt);
