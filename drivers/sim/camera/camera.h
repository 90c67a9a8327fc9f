/* A virtual USB camera that answers V4L2's requests. It starts as a camera is sold, with everything
 * automatic, and returns to that when its stream starts. It belongs to one thread. */
#pragma once

#include "drivers/camera/video.h"
#include "drivers/common/clock.h"
#include "drivers/sim/camera/optics.h"

typedef enum {
    OQC_SIM_CAMERA_SOUND,
    OQC_SIM_CAMERA_BLURRED,
    OQC_SIM_CAMERA_OVEREXPOSED,
    OQC_SIM_CAMERA_STRAY_LIGHT,
    OQC_SIM_CAMERA_MOVED,
    OQC_SIM_CAMERA_COVERED,
    OQC_SIM_CAMERA_FROZEN, /* repeats its last frame, with new time stamps */
    OQC_SIM_CAMERA_STALLED,
    OQC_SIM_CAMERA_UNPLUGGED,
    OQC_SIM_CAMERA_TRUNCATED,
    OQC_SIM_CAMERA_AUTOMATIC, /* takes the request for manual exposure, and ignores it */
    OQC_SIM_CAMERA_DUSTY,     /* a crumb lies on the glass */
    OQC_SIM_CAMERA_UNSTAMPED, /* no fault of the picture: its frames bear no time */
} OqcSimCameraFault;

/* Indexed by OqcSimCameraFault and ended by NULL. */
extern const char *const oqc_sim_camera_fault_names[];

typedef struct OqcSimCamera OqcSimCamera;

OqcSimCamera *oqc_sim_camera_new(OqcClock *clock, const OqcSimOptics *optics);
void oqc_sim_camera_free(OqcSimCamera *camera);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcSimCamera, oqc_sim_camera_free)

/* Its node, which must be closed first. Fails while it is unplugged. */
OqcVideo *oqc_sim_camera_open(OqcSimCamera *camera, GError **error);
gboolean oqc_sim_camera_is_streaming(const OqcSimCamera *camera);
/* The size must stay the same while it is open. */
void oqc_sim_camera_set_optics(OqcSimCamera *camera, const OqcSimOptics *optics);
void oqc_sim_camera_set_fault(OqcSimCamera *camera, OqcSimCameraFault fault);
void oqc_sim_camera_set_seat(OqcSimCamera *camera, const OqcSimSeat *seat);
/* What the glass shows from now on. A frame blends whatever was shown during its exposure. */
void oqc_sim_camera_show(OqcSimCamera *camera, const OqcGlassPicture *picture);
