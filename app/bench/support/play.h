/* Runs the sequence on a bench whose links are a recorded trace. Nothing is powered or recorded. */
#pragma once

#include "app/bench/config.h"
#include "app/sequence/recipe.h"
#include "db/records/attempt.h"

/* Inspects units until the trace is used up, with the answers that it holds. `run` counts the
 * trace's runs from 1. Returns an array of OqcAttempt. Fails with OQC_ERROR_INPUT if the station
 * asks something that the trace does not hold. */
GPtrArray *oqc_trace_play(const char *path, guint run, const OqcConfig *config,
                          const OqcRecipe *recipe, GError **error);
