/* Chooses lots by product and period. It emits "changed" when the person changes either. */
#pragma once

#include "db/queries/lot-list.h"
#include "ui/common/context.h"

#define OQC_TYPE_FILTER_BAR (oqc_filter_bar_get_type())
G_DECLARE_FINAL_TYPE(OqcFilterBar, oqc_filter_bar, OQC, FILTER_BAR, GtkBox)

/* It starts with all products and all time. After this it offers only single products, and starts
 * with that of the newest lot, over a year. */
void oqc_filter_bar_require_product(OqcFilterBar *self);
/* After this it offers only the period. */
void oqc_filter_bar_omit_product(OqcFilterBar *self);
/* Brings the products up to date, then sets the filter's product, which is interned, and its dates.
 * Fails if a typed date cannot be used. */
gboolean oqc_filter_bar_read(OqcFilterBar *self, OqcDb *db, OqcLotFilter *filter, GError **error);

/* Writes the CSV of the lots that `filter` selects, in a job, and tells how it went. */
void oqc_filter_export(OqcContext *context, gpointer widget, const OqcLotFilter *filter,
                       const char *path);
