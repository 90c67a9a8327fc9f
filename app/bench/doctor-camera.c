/* The doctor's look at the camera. No module is lit, so it proves the hood and not the focus. */
#include "app/bench/doctor.h"
#include "app/camera/set-up.h"
#include "app/camera/tuning.h"
#include "patterns/camera/aim.h"

#include <glib/gi18n-lib.h>

#define DARK_HOOD 0.2 /* the most brightness, with the camera's gamma */

static void list_cameras(OqcDiagnosis *diagnosis, const OqcConfig *config)
{
    g_auto(GStrv) paths = oqc_video_list();

    for (char **path = paths; *path != NULL; path++)
        if (g_strcmp0(*path, config->camera_device) != 0)
            oqc_diagnosis_add(diagnosis, OQC_REMARK_NOTE, OQC_REMARK_CAMERA,
                              _("There is one on %s. To judge pictures with it, put that in the "
                                "settings."),
                              *path);
}

static OqcImage *shoot(OqcCamera *camera, const OqcCameraLock *lock, GError **error)
{
    return oqc_camera_lock(camera, lock, error) && oqc_camera_mark(camera, error)
               ? oqc_camera_take(camera, error)
               : NULL;
}

static gboolean check_dark(OqcCamera *camera, const OqcRecipe *recipe, GError **error)
{
    g_autoptr(OqcHood) hood =
        oqc_hood_new(&recipe->camera.view, &recipe->product->camera, NULL, NULL);
    g_autoptr(OqcImage) frame = shoot(camera, &recipe->camera.lock, error);

    return frame != NULL && oqc_hood_see_dark(hood, frame, error);
}

/* Returns whether the product has a set-up, for any of its supplies. */
static gboolean examine_product(OqcDiagnosis *diagnosis, OqcDb *db, OqcCamera *camera,
                                const OqcProduct *product)
{
    for (guint m = 0; m < product->n_modes; m++) {
        OqcRecipe recipe = {product, product->buses[0], &product->modes[m]};
        g_autoptr(GError) error = NULL;

        if (!oqc_camera_setup_find(db, &recipe, oqc_camera_get_info(camera)->identity,
                                   &recipe.camera, NULL))
            continue;
        if (check_dark(camera, &recipe, &error))
            oqc_diagnosis_add(diagnosis, OQC_REMARK_GOOD, OQC_REMARK_CAMERA,
                              _("It is set up for %s, and the hood is dark."), product->name);
        else
            oqc_diagnosis_add(diagnosis, OQC_REMARK_FAULT, OQC_REMARK_CAMERA, "%s: %s",
                              product->name, error->message);
        return TRUE;
    }
    return FALSE;
}

static gboolean examine(OqcDiagnosis *diagnosis, OqcDb *db, OqcCamera *camera,
                        gboolean needs_set_up, const GPtrArray *products, GError **error)
{
    gboolean set_up = FALSE;
    const OqcCameraLock lock = oqc_camera_first_lock(camera);
    g_autoptr(OqcImage) frame = shoot(camera, &lock, error);

    if (frame == NULL || !oqc_camera_check(camera, error))
        return FALSE;
    oqc_diagnosis_add(diagnosis, OQC_REMARK_GOOD, OQC_REMARK_CAMERA,
                      _("“%s” sends pictures, and holds its exposure, gain, focus and white "
                        "balance."),
                      oqc_camera_get_info(camera)->identity);
    for (guint i = 0; i < products->len; i++)
        set_up |= examine_product(diagnosis, db, camera, products->pdata[i]);
    if (!set_up && oqc_aim_brightness(frame) > DARK_HOOD)
        oqc_diagnosis_add(diagnosis, OQC_REMARK_WARNING, OQC_REMARK_CAMERA, "%s",
                          _("Stray light falls on the glass. Close the hood."));
    if (!set_up && needs_set_up)
        oqc_diagnosis_add(diagnosis, OQC_REMARK_WARNING, OQC_REMARK_CAMERA,
                          _("It is set up for no product yet. QA does that on the Bench page, or "
                            "with “oqc camera set-up”."));
    return TRUE;
}

static gboolean examine_device(OqcDiagnosis *diagnosis, OqcDb *db, const char *device,
                               const GPtrArray *products, GError **error)
{
    g_autoptr(OqcClock) clock = oqc_clock_new_real();
    OqcVideo *video = oqc_video_open(device, error);
    g_autoptr(OqcCamera) camera = video != NULL ? oqc_camera_open(video, clock, error) : NULL;

    return camera != NULL && examine(diagnosis, db, camera, TRUE, products, error);
}

static gboolean examine_built_in(OqcDiagnosis *diagnosis, OqcDb *db, OqcBench *bench,
                                 const GPtrArray *products, GError **error)
{
    OqcCamera *camera = oqc_bench_connect_camera(bench, error);

    return camera != NULL && examine(diagnosis, db, camera, FALSE, products, error);
}

void oqc_doctor_examine_camera(OqcDiagnosis *diagnosis, OqcDb *db, const OqcConfig *config,
                               OqcBench *built_in, const GPtrArray *products)
{
    g_autoptr(GError) error = NULL;

    if (built_in != NULL && oqc_bench_has_camera(built_in))
        examine_built_in(diagnosis, db, built_in, products, &error);
    else if (built_in == NULL && config->camera_device != NULL)
        examine_device(diagnosis, db, config->camera_device, products, &error);
    if (error != NULL)
        oqc_diagnosis_add(diagnosis, OQC_REMARK_FAULT, OQC_REMARK_CAMERA, "%s", error->message);
    if (built_in == NULL && (error != NULL || config->camera_device == NULL))
        list_cameras(diagnosis, config);
}
