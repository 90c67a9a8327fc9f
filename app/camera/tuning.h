/* Sets a camera up on a good unit: its exposure, its focus, its curve and where it sees the glass.
 * Then says whether it is good enough. */
#pragma once

#include "drivers/camera/camera.h"
#include "patterns/camera/hood.h"

typedef struct {
    OqcCamera *camera;
    /* Shows a pattern, or for NULL switches the display off. */
    gboolean (*show)(gpointer data, const OqcPattern *pattern, GError **error);
    /* Is lent each frame, for a live view. May be NULL. */
    void (*watch)(gpointer data, OqcImage *frame);
    gpointer data;
    /* Powers the module down until the next `show`, before work that could outlast the fixture's
     * watchdog: a stream's start, or the search for the glass. May be NULL. */
    gboolean (*rest)(gpointer data, GError **error);
} OqcStudio;

/* An OqcHoodShoot whose data is an OqcStudio. */
OqcImage *oqc_studio_shoot(gpointer studio, const OqcPattern *pattern, GError **error);
/* Settings to start from. */
OqcCameraLock oqc_camera_first_lock(const OqcCamera *camera);
/* Chooses the exposure, and the focus if the lens has a motor, and leaves the camera locked. */
gboolean oqc_studio_adjust(const OqcStudio *studio, OqcCameraLock *lock, GError **error);
/* Gathers all that a suite shows of one unit, with the worst of every pattern. */
gboolean oqc_studio_judge(const OqcStudio *studio, const OqcCameraSetup *setup,
                          const OqcCameraThresholds *thresholds, const GPtrArray *suite,
                          OqcCameraFindings *all, GError **error);

/* A plain value. */
typedef struct {
    char camera[OQC_CAMERA_IDENTITY_SIZE];
    OqcCameraSetup setup; /* of use only when there is no problem */
    gboolean has_glass;   /* so the figures below, and the grid, are known */
    double pitch;         /* camera pixels to one of the glass's */
    double bleed;
    char problem[512]; /* translated: why it is not good enough, and the cure; or empty */
} OqcTuning;

/* `rotation` is the degrees clockwise by which the glass appears turned. Fails only with an error
 * of the camera or of `show`. */
gboolean oqc_studio_tune(const OqcStudio *studio, const OqcGlass *glass, int rotation,
                         const OqcCameraThresholds *thresholds, OqcTuning *tuning, GError **error);
/* Its figures, as a translated sentence. Caller frees. */
char *oqc_tuning_describe(const OqcTuning *tuning);
