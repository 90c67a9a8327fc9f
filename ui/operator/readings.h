/* The readings of one unit, each as a bar between its limits. */
#pragma once

#include <gtk/gtk.h>

#include "app/sequence/recipe.h"
#include "db/records/attempt.h"

#define OQC_TYPE_READINGS (oqc_readings_get_type())
G_DECLARE_FINAL_TYPE(OqcReadings, oqc_readings, OQC, READINGS, GtkBox)

/* Makes an empty bar for each of the recipe's measurements. */
void oqc_readings_set_recipe(OqcReadings *self, const OqcRecipe *recipe);
void oqc_readings_clear(OqcReadings *self);
void oqc_readings_show(OqcReadings *self, const OqcReading *reading);
