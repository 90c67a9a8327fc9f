/* What a bench cannot do for a product: power it at all, or check some of what its profile asks. */
#pragma once

#include "app/bench/config.h"
#include "app/sequence/recipe.h"
#include "db/records/act.h"

/* Asks the fixture, and fails with OQC_ERROR_STATE if it cannot power the recipe's product. A bench
 * that is absent, busy or silent is no refusal: it is asked again before each unit. */
gboolean oqc_bench_check_reach(const OqcConfig *config, gboolean simulated, const OqcRecipe *recipe,
                               GError **error);

/* Fails with OQC_ERROR_STATION if the planned recipe has gaps that QA has not accepted. Otherwise
 * `acceptance` is the act that accepts them, which the caller frees; or NULL, if there are no gaps
 * or the records are simulated. */
gboolean oqc_gaps_check(OqcDb *db, const OqcRecipe *planned, OqcAct **acceptance, GError **error);
/* QA only. Any station may then inspect the product with these gaps, or with fewer. */
gboolean oqc_gaps_accept(OqcDb *db, const char *product, const char *const *gaps,
                         const char *reason, GError **error);
/* QA only. Ends every acceptance for the product. */
gboolean oqc_gaps_withdraw(OqcDb *db, const char *product, const char *reason, GError **error);
