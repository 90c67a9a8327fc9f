/* The exposure and focus that a camera offers, and those that it is held at. */
#pragma once

#include <glib.h>

/* V4L2 counts exposures in these. */
#define OQC_CAMERA_EXPOSURE_UNIT ((GTimeSpan)100)

typedef struct {
    int least, most, step; /* all 0 for a control that the camera lacks */
} OqcCameraRange;

typedef struct {
    int exposure;
    int focus; /* ignored by a camera that is focused by hand */
} OqcCameraLock;
