/* One piece of work with the camera. It is one job of the context, so the window cannot close
 * before the module is off. Only the UI thread may call these functions. */
#pragma once

#include "app/camera/tuning.h"
#include "app/sequence/recipe.h"
#include "ui/common/context.h"

typedef enum {
    OQC_CAMERA_TASK_WATCH,
    OQC_CAMERA_TASK_SET_UP, /* which is saved if the camera is good enough */
    OQC_CAMERA_TASK_MEASURE,
} OqcCameraTask;

typedef struct {
    OqcCameraTask task;
    gboolean finished; /* neither stopped nor failed */
    GError *error;     /* NULL if it was stopped */
    OqcTuning tuning;
    OqcCameraThresholds worst;
} OqcCameraOutcome;

typedef struct OqcCameraSession OqcCameraSession;
/* Called once the module is off. The session is gone after it. */
typedef void (*OqcCameraEnded)(gpointer owner, const OqcCameraOutcome *outcome);

OqcCameraSession *oqc_camera_session_start(OqcContext *context, gpointer owner, OqcCameraTask task,
                                           const OqcRecipe *recipe, int rotation,
                                           OqcCameraEnded ended, GError **error);
void oqc_camera_session_stop(OqcCameraSession *session);
/* The newest frame and its sharpness, or NULL if there has been none since the last call. Caller
 * unrefs. */
OqcImage *oqc_camera_session_take(OqcCameraSession *session, double *sharpness);
