/* Whether a lot's size, product and customer look like a slip. */
#pragma once

#include "db/records/lot.h"
#include "db/records/pending.h"

/* Says, translated, where the lot disagrees with the ERP. NULL if nowhere. Caller frees. */
char *oqc_terms_compare(const OqcLot *lot, const OqcPendingLot *erp);
/* Sets `question` to that, or to a customer with a plan whose name is nearly the lot's, or to NULL.
 * The lot must have its plans. Caller frees. */
gboolean oqc_terms_question(OqcDb *db, const OqcLot *lot, char **question, GError **error);
/* Fails with OQC_ERROR_UNCONFIRMED if there is a question and nobody has confirmed the terms. */
gboolean oqc_terms_check_confirmed(const char *question, gboolean confirmed, GError **error);
