#include "tests/patterns/camera/booth.h"

#include "drivers/sim/panel/rig.h"

#define LIT_LEVEL 230

static const OqcCameraThresholds thresholds = OQC_CAMERA_DEFAULTS;

static void blemish(const Blemish *own, OqcGlassPicture *picture)
{
    for (int y = own->box.row; y < own->box.row + own->box.height; y++)
        for (int x = own->box.column; x < own->box.column + own->box.width; x++)
            picture->levels[y][x] =
                (uint8_t)MAX(picture->levels[y][x] * own->share, LIT_LEVEL * own->glow);
}

static gboolean show(gpointer data, const OqcPattern *pattern, GError **error)
{
    Booth *booth = data;
    OqcGlassPicture picture = {booth->module.width, booth->module.height};
    OqcBitmap expected;

    if (++booth->n_shots == booth->fault_from)
        oqc_sim_camera_set_fault(booth->device, booth->fault);
    if (pattern != NULL) {
        oqc_sim_rig_show(booth->panel, pattern, booth->lit_at, &expected, &picture);
        for (guint i = 0; i < booth->n_blemishes; i++)
            blemish(&booth->blemishes[i], &picture);
    }
    oqc_sim_camera_show(booth->device, &picture);
    return TRUE;
}

Booth *booth_new(const char *module, const OqcSimOptics *optics)
{
    Booth *booth = g_new0(Booth, 1);

    if (!oqc_sim_module_find(module, &booth->module))
        g_error("no module %s", module);
    booth->clock = oqc_clock_new_virtual();
    booth->device = oqc_sim_camera_new(booth->clock, optics);
    booth->studio =
        (OqcStudio){oqc_camera_open(oqc_sim_camera_open(booth->device, NULL), booth->clock, NULL),
                    show, NULL, booth};
    return booth;
}

void booth_free(Booth *booth)
{
    oqc_camera_close(booth->studio.camera);
    oqc_sim_camera_free(booth->device);
    oqc_clock_free(booth->clock);
    g_clear_pointer(&booth->panel, oqc_sim_panel_free);
    g_free(booth);
}

void booth_load(Booth *booth, guint32 seed, const char *faults)
{
    const OqcSimModule *module = &booth->module;
    const OqcSimSeat seat = oqc_sim_seat_for(module, seed);
    OqcSimFaults parsed;

    if (!oqc_sim_faults_parse(faults, &parsed, NULL))
        g_error("no such faults: %s", faults);
    g_clear_pointer(&booth->panel, oqc_sim_panel_free);
    booth->panel = oqc_sim_panel_new(module, seed, &parsed);
    booth->lit_at =
        oqc_sim_rig_light(booth->panel, module->on_board ? OQC_SUPPLY_SINGLE : OQC_SUPPLY_PUMP);
    booth->n_blemishes = booth->n_shots = booth->fault_from = 0;
    oqc_sim_camera_set_seat(booth->device, &seat);
    oqc_sim_camera_set_fault(booth->device, OQC_SIM_CAMERA_SOUND);
}

void booth_tune(Booth *booth, int rotation)
{
    const OqcGlass glass = {booth->module.width, booth->module.height,
                            .scans_columns = booth->module.scans_columns};
    g_autoptr(GError) error = NULL;

    booth_load(booth, 0, NULL);
    if (!oqc_studio_tune(&booth->studio, &glass, rotation, &thresholds, &booth->tuning, &error))
        g_error("%s", error->message);
}

gboolean booth_inspect(Booth *booth, OqcCameraFindings *all, GError **error)
{
    g_autoptr(GPtrArray) suite =
        oqc_pattern_suite("default", booth->module.width, booth->module.height);

    return oqc_studio_judge(&booth->studio, &booth->tuning.setup, &thresholds, suite, all, error);
}
