/* How far the sample has got, and each class's count against its Ac and Re. */
#pragma once

#include <gtk/gtk.h>

#include "app/lot/judgement/sample-count.h"

#define OQC_TYPE_STANDING (oqc_standing_get_type())
G_DECLARE_FINAL_TYPE(OqcStanding, oqc_standing, OQC, STANDING, GtkBox)

void oqc_standing_show(OqcStanding *self, const OqcSampleCount *counts);
