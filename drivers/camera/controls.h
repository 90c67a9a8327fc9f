/* A camera's automatic settings, switched off. For camera.c. */
#pragma once

#include "drivers/camera/lock.h"
#include "drivers/camera/video.h"

/* Sets `error` for a request that failed with that errno, and returns FALSE. */
gboolean oqc_video_fail(int code, GError **error);
/* All zeros if the camera has no such control. */
OqcCameraRange oqc_video_get_range(OqcVideo *video, uint32_t id);
/* With `set`, sets every control that bears on the picture. Then reads them all back. */
gboolean oqc_video_hold_controls(OqcVideo *video, const OqcCameraLock *lock, gboolean set,
                                 GError **error);
