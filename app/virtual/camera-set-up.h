/* The set-up that the virtual bench comes with. */
#pragma once

#include "app/product/product.h"
#include "drivers/camera/camera.h"

/* Runs the ordinary set-up on a sound virtual camera and a flawless glass of the product's size, so
 * neither a unit's faults nor a wrong profile are learnt. The last result is kept. Any thread. */
gboolean oqc_virtual_camera_set_up(const OqcProduct *product, OqcCameraSetup *setup,
                                   GError **error);
