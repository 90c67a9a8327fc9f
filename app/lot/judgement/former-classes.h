/* A class that is renamed, split or merged hands its switching history on with its defects. */
#pragma once

#include "app/product/product.h"
#include "db/storage/db.h"

/* For each class of `scheme`, a GStrv of the classes that `history` names, that the scheme lacks,
 * and whose defects it takes. Caller unrefs. */
GPtrArray *oqc_former_classes_find(OqcDb *db, const OqcProduct *product, const char *customer,
                                   const OqcScheme *scheme, const GPtrArray *history,
                                   GError **error);
