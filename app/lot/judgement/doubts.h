/* The one place where a lot's doubts are derived from its records. */
#pragma once

#include "app/lot/judgement/sample-count.h"
#include "reports/lot/doubt.h"

/* The detail of a decision that was made while the product was discontinued. */
#define OQC_DETAIL_DISCONTINUED "product-discontinued"

/* Returns the OqcDoubt, oldest first, and fills in what `counts` says of them from its standing.
 * `attempts` are as oqc_db_list_marked_attempts() gives them. Caller unrefs. */
GArray *oqc_doubts_find(const OqcScheme *scheme, const GPtrArray *attempts, const GPtrArray *events,
                        OqcSampleCount *counts);

/* Whether counting the doubts would bring the class with this index to its Re. */
gboolean oqc_doubts_reach_re(const OqcSampleCount *counts, guint class_index);
/* For the `covers` of an event. Caller frees. */
char *oqc_doubts_list_ids(const GArray *doubts);
gboolean oqc_doubt_is_covered(const OqcDoubt *doubt, const OqcLotEvent *event);
