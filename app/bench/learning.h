/* Learning a product's current limits and signature thresholds from units that are known to be
 * good. */
#pragma once

#include "app/sequence/recipe.h"
#include "db/records/attempt.h"

typedef enum {
    OQC_LEARN_SIGNATURE,
    OQC_LEARN_LIMITS, /* and the signature's thresholds too, if the bench can take it */
} OqcLesson;

/* The product to run those units with: its signature is taken, and is only advice. Caller unrefs.
 */
OqcProduct *oqc_learning_product(const OqcProduct *product, GError **error);
/* Connects the bench, and fails if it cannot teach this. */
gboolean oqc_learning_connect(OqcRecipe *recipe, OqcBench *bench, OqcLesson lesson, GError **error);
/* Measures one unit, on the word that it is good: nobody is asked about its picture, so the attempt
 * must never be recorded. Fails unless its currents are within the present limits. */
OqcAttempt *oqc_learning_measure(OqcBench *bench, const OqcRecipe *recipe,
                                 GCancellable *cancellable, GError **error);

/* The recipe's product, revised by those OqcAttempt that passed. No limit is ever widened. Caller
 * unrefs. */
OqcProduct *oqc_learning_propose(const OqcRecipe *recipe, const GPtrArray *attempts,
                                 OqcLesson lesson, GError **error);
/* QA only. Records that revision, and returns it. */
OqcProduct *oqc_learning_apply(OqcDb *db, const OqcRecipe *recipe, const GPtrArray *attempts,
                               OqcLesson lesson, const char *reason, GError **error);
