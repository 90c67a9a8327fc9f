/* A lot's attempts in a list, and beside it all the evidence of the chosen one. */
#pragma once

#include "ui/common/context.h"

#define OQC_TYPE_UNITS_VIEW (oqc_units_view_get_type())
G_DECLARE_FINAL_TYPE(OqcUnitsView, oqc_units_view, OQC, UNITS_VIEW, GtkBox)

/* Keeps a reference to `attempts`, which are complete. The chosen one stays chosen. */
void oqc_units_view_show(OqcUnitsView *self, OqcContext *context, GPtrArray *attempts);
void oqc_units_view_select(OqcUnitsView *self, const char *attempt_id);
void oqc_units_view_allow_void(OqcUnitsView *self, gboolean allowed);
