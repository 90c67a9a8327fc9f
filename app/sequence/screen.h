/* What is on the glass of a powered module. It sends only what has to change. */
#pragma once

#include "app/sequence/recipe.h"

typedef struct {
    OqcBench *bench;
    const OqcProduct *product;
    gboolean on;
    gboolean all_on;
    int normal_contrast;
    int contrast; /* -1 until it is first set */
    OqcBitmap ram;
} OqcScreen;

/* Powers the module up, dark. Call oqc_bench_power_down() afterwards, even if this fails. */
gboolean oqc_screen_power_up(OqcScreen *screen, OqcBench *bench, const OqcRecipe *recipe,
                             GError **error);
/* These turn the display on if it is off, and then wait for the light. */
gboolean oqc_screen_show_bitmap(OqcScreen *screen, const OqcBitmap *bitmap, GError **error);
gboolean oqc_screen_show(OqcScreen *screen, const OqcPattern *pattern, GError **error);
gboolean oqc_screen_turn_off(OqcScreen *screen, GError **error);
/* The same, and then waits until the sleep currents have settled. */
gboolean oqc_screen_sleep(OqcScreen *screen, GError **error);
/* Whether a panel that has been left lit since then must now go dark, against burn-in. */
gboolean oqc_screen_is_unattended(const OqcScreen *screen, gint64 since);
