#include "app/virtual/camera-set-up.h"

#include "app/camera/tuning.h"
#include "app/common/error.h"
#include "drivers/sim/camera/camera.h"
#include "drivers/sim/panel/rig.h"

typedef struct {
    OqcSimCamera *device;
    OqcSimModule module;
} Stage;

static gboolean show(gpointer data, const OqcPattern *pattern, GError **error)
{
    const Stage *stage = data;
    OqcGlassPicture picture = {stage->module.width, stage->module.height};

    if (pattern != NULL)
        oqc_sim_rig_expected(pattern, picture.width, picture.height, &picture);
    oqc_sim_camera_show(stage->device, &picture);
    return TRUE;
}

static gboolean tune(const OqcGlass *glass, gboolean blue, OqcTuning *tuning, GError **error)
{
    static const OqcCameraThresholds thresholds = OQC_CAMERA_DEFAULTS;
    const OqcSimOptics optics = oqc_sim_optics_usual();
    g_autoptr(OqcClock) clock = oqc_clock_new_virtual();
    g_autoptr(OqcSimCamera) device = oqc_sim_camera_new(clock, &optics);
    g_autoptr(OqcCamera) camera = oqc_camera_open(oqc_sim_camera_open(device, NULL), clock, error);
    Stage stage = {device,
                   {.width = glass->columns,
                    .height = glass->rows,
                    .scans_columns = glass->scans_columns,
                    .cie_x = blue ? 0.16 : 0.3}};
    OqcSimSeat seat = oqc_sim_seat_for(&stage.module, 0);

    seat.x = seat.y = seat.angle = 0;
    seat.gain = 1;
    seat.n_specks = 0;
    oqc_sim_camera_set_seat(device, &seat);
    return camera != NULL && oqc_studio_tune(&(OqcStudio){camera, show, NULL, &stage}, glass, 0,
                                             &thresholds, tuning, error);
}

gboolean oqc_virtual_camera_set_up(const OqcProduct *product, OqcCameraSetup *setup, GError **error)
{
    static GMutex lock;
    static OqcTuning last;
    static gboolean last_blue;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
    const OqcGlass glass = oqc_product_glass(product), *known = &last.setup.view.grid.glass;
    const gboolean blue = g_strcmp0(product->colour, "blue") == 0;

    if (known->columns != glass.columns || known->rows != glass.rows ||
        known->scans_columns != glass.scans_columns || last_blue != blue) {
        last_blue = blue;
        if (!tune(&glass, blue, &last, error))
            return FALSE;
    }
    *setup = last.setup;
    if (*last.problem != '\0')
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATION, last.problem);
    return *last.problem == '\0';
}
