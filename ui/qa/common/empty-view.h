/* Stands in a page's place and says why it has no lots to show. While a simulated database has none
 * at all, it offers to make a demonstration history. */
#pragma once

#include "ui/common/context.h"

#define OQC_TYPE_EMPTY_VIEW (oqc_empty_view_get_type())
G_DECLARE_FINAL_TYPE(OqcEmptyView, oqc_empty_view, OQC, EMPTY_VIEW, AdwBin)

/* `error` is NULL when the lots were looked for and none was found. */
void oqc_empty_view_explain(OqcEmptyView *self, OqcContext *context, const GError *error);
