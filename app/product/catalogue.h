/* The products that a station knows: the shipped profiles, and the revisions in its database,
 * which take their place. Names ignore letter case. `db` may be NULL where it is only read. */
#pragma once

#include "app/product/product.h"
#include "db/storage/db.h"

/* Sorted. Caller frees. */
GStrv oqc_catalogue_names(OqcDb *db, GError **error);
/* The product's present revision. Caller unrefs. */
OqcProduct *oqc_catalogue_find(OqcDb *db, const char *name, GError **error);
/* The profile that came with the program, or NULL. Caller frees. */
char *oqc_catalogue_shipped_text(const char *name);
/* Records the profile as the product's new revision, unless it is the present one. QA only. */
gboolean oqc_catalogue_import(OqcDb *db, const OqcProduct *product, const char *reason,
                              GError **error);
/* The same for a profile's text, which messages call `name`. Returns the product as it then is. */
OqcProduct *oqc_catalogue_revise(OqcDb *db, const char *name, const char *text, const char *reason,
                                 GError **error);
