/* Sets the camera up for a product: a live view to focus by, the exposure, and the thresholds. */
#pragma once

#include "ui/common/context.h"

#define OQC_TYPE_CAMERA_VIEW (oqc_camera_view_get_type())
G_DECLARE_FINAL_TYPE(OqcCameraView, oqc_camera_view, OQC, CAMERA_VIEW, GtkBox)

void oqc_camera_view_set_up(OqcCameraView *self, OqcContext *context);
