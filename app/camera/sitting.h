/* A known good unit sits for the camera, outside any lot. Each call powers it up, blocks, and
 * powers it down whatever happens. No attempt is recorded. */
#pragma once

#include "app/camera/tuning.h"
#include "app/sequence/recipe.h"
#include "db/storage/db.h"

/* All borrowed. The last three may be NULL. */
typedef struct {
    OqcBench *bench;
    const OqcRecipe *recipe;
    GCancellable *cancellable;
    void (*watch)(gpointer data, OqcImage *frame); /* is lent each frame */
    gpointer data;
} OqcSitting;

/* A live view, to aim and focus by. It ends with the cancellable's error, or without one after five
 * minutes, against burn-in. */
gboolean oqc_sitting_watch(const OqcSitting *sitting, GError **error);
/* As oqc_studio_tune(). */
gboolean oqc_sitting_tune(const OqcSitting *sitting, int rotation, OqcTuning *tuning,
                          GError **error);
/* QA only. Tunes, and saves the set-up if the tuning has no problem. */
gboolean oqc_sitting_set_up(const OqcSitting *sitting, OqcDb *db, int rotation, OqcTuning *tuning,
                            GError **error);
/* The worst that the unit shows, to learn thresholds from. The recipe must have its camera. Fails
 * with OQC_ERROR_STATE for a unit that no thresholds could pass. */
gboolean oqc_sitting_measure(const OqcSitting *sitting, OqcCameraThresholds *worst, GError **error);
