/* A V4L2 camera with everything automatic switched off. It belongs to the bench's thread. */
#pragma once

#include "drivers/camera/lock.h"
#include "drivers/camera/video.h"
#include "drivers/common/clock.h"
#include "patterns/camera/view.h"

#define OQC_CAMERA_IDENTITY_SIZE 128

typedef struct {
    char identity[OQC_CAMERA_IDENTITY_SIZE]; /* its name, and the size of its pictures */
    int width, height;
    gboolean compressed; /* MJPEG, and else YUYV */
    OqcCameraRange exposure;
    OqcCameraRange focus;
} OqcCameraInfo;

/* What inspection needs to know of a camera and one product. A plain value. */
typedef struct {
    OqcCameraLock lock;
    OqcHoodView view;
} OqcCameraSetup;

typedef struct OqcCamera OqcCamera;

/* Takes `video`, even if it fails. Chooses the largest picture up to 1920 by 1200. */
OqcCamera *oqc_camera_open(OqcVideo *video, OqcClock *clock, GError **error);
void oqc_camera_close(OqcCamera *camera);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcCamera, oqc_camera_close)

const OqcCameraInfo *oqc_camera_get_info(const OqcCamera *camera);
/* FALSE once a request has failed or its cable has been out, so that it must be opened afresh. */
gboolean oqc_camera_answers(OqcCamera *camera);

/* Streams with these settings, at the fastest rate that has room for the exposure, and reads every
 * setting back. Cheap when nothing has changed. */
gboolean oqc_camera_lock(OqcCamera *camera, const OqcCameraLock *lock, GError **error);
/* Reads the settings back again. */
gboolean oqc_camera_check(OqcCamera *camera, GError **error);
/* Says that the scene has just changed. The camera exposes from now on, during other work. */
gboolean oqc_camera_mark(OqcCamera *camera, GError **error);
/* The next frame that was exposed wholly after the mark. Caller unrefs. */
OqcImage *oqc_camera_take(OqcCamera *camera, GError **error);
