#include "app/camera/tuning.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "patterns/camera/aim.h"

/* Exposures, in OQC_CAMERA_EXPOSURE_UNIT. A short one is banded by the scan; a long one is slow. */
#define SHORTEST 350
#define USUAL 500
#define QUICK 1000
#define LONGEST 2000
#define SLOWEST_SCAN 85.0 /* Hz */

/* Brightnesses, with the camera's gamma. The aim leaves room for a unit that is brighter. */
#define AIM 0.8
#define ENOUGH 0.62
#define LEAST 0.4
#define NEAR_ENOUGH 0.15 /* a smaller change of exposure is not made */
#define EXPOSURE_ROUNDS 6

#define FOCUS_STOPS 6
#define LEAST_PITCH 3.0
#define MOST_BLEED 0.5

OqcImage *oqc_studio_shoot(gpointer studio, const OqcPattern *pattern, GError **error)
{
    const OqcStudio *self = studio;

    if (!self->show(self->data, pattern, error) || !oqc_camera_mark(self->camera, error))
        return NULL;

    OqcImage *frame = oqc_camera_take(self->camera, error);

    if (frame != NULL && self->watch != NULL)
        self->watch(self->data, frame);
    return frame;
}

static gboolean rest(const OqcStudio *studio, GError **error)
{
    return studio->rest == NULL || studio->rest(studio->data, error);
}

static OqcImage *shoot_with(const OqcStudio *studio, const OqcCameraLock *lock, const char *pattern,
                            GError **error)
{
    return oqc_camera_lock(studio->camera, lock, error)
               ? oqc_studio_shoot((gpointer)studio, oqc_pattern_find(pattern), error)
               : NULL;
}

/* Another exposure may need another frame rate, and so a new stream. */
static OqcImage *change_exposure(const OqcStudio *studio, const OqcCameraLock *lock,
                                 const char *pattern, GError **error)
{
    return rest(studio, error) ? shoot_with(studio, lock, pattern, error) : NULL;
}

static int within(const OqcCameraRange *range, double value)
{
    if (range->step == 0)
        return 0;
    return range->least + (int)(CLAMP(value, range->least, range->most) - range->least) /
                              range->step * range->step;
}

OqcCameraLock oqc_camera_first_lock(const OqcCamera *camera)
{
    const OqcCameraInfo *info = oqc_camera_get_info(camera);

    return (OqcCameraLock){within(&info->exposure, USUAL),
                           within(&info->focus, (info->focus.least + info->focus.most) / 2.0)};
}

/* One step towards the right exposure for a frame. Returns whether `lock` has changed. */
static gboolean correct(const OqcStudio *studio, const OqcImage *frame, OqcCameraLock *lock)
{
    const double brightness = fmax(oqc_aim_brightness(frame), 0.1);
    const double right = lock->exposure * (brightness > 0.98 ? 0.3 : pow(AIM / brightness, 2.2));
    const double enough = right * pow(ENOUGH / AIM, 2.2);
    const int exposure = within(&oqc_camera_get_info(studio->camera)->exposure,
                                fmin(right, enough <= QUICK ? QUICK : LONGEST));

    if (ABS(exposure - lock->exposure) <= NEAR_ENOUGH * lock->exposure)
        return FALSE;
    lock->exposure = exposure;
    return TRUE;
}

/* Returns a frame of all-on at the exposure that it leaves in `lock`. */
static OqcImage *expose(const OqcStudio *studio, OqcCameraLock *lock, GError **error)
{
    for (int round = 1;; round++) {
        g_autoptr(OqcImage) frame = change_exposure(studio, lock, "all-on", error);

        if (frame == NULL || round == EXPOSURE_ROUNDS || !correct(studio, frame, lock))
            return g_steal_pointer(&frame);
    }
}

static gboolean try_focus(const OqcStudio *studio, double focus, OqcCameraLock *best,
                          double *sharpest, GError **error)
{
    const OqcCameraLock lock = {best->exposure,
                                within(&oqc_camera_get_info(studio->camera)->focus, focus)};
    g_autoptr(OqcImage) frame = shoot_with(studio, &lock, "hatched-figure", error);
    const double sharpness = frame != NULL ? oqc_aim_sharpness(frame) : 0;

    if (sharpness > *sharpest) {
        *sharpest = sharpness;
        *best = lock;
    }
    return frame != NULL;
}

static gboolean focus(const OqcStudio *studio, OqcCameraLock *lock, GError **error)
{
    const OqcCameraRange *range = &oqc_camera_get_info(studio->camera)->focus;
    double stride = (double)(range->most - range->least) / (FOCUS_STOPS - 1), sharpest = 0;

    if (range->step == 0)
        return TRUE;
    for (int stop = 0; stop < FOCUS_STOPS; stop++)
        if (!try_focus(studio, range->least + stop * stride, lock, &sharpest, error))
            return FALSE;
    for (int round = 0; round < 3; round++) {
        const int middle = lock->focus;

        stride /= 2;
        if (!try_focus(studio, middle - stride, lock, &sharpest, error) ||
            !try_focus(studio, middle + stride, lock, &sharpest, error))
            return FALSE;
    }
    return TRUE;
}

gboolean oqc_studio_adjust(const OqcStudio *studio, OqcCameraLock *lock, GError **error)
{
    *lock = oqc_camera_first_lock(studio->camera);

    g_autoptr(OqcImage) all_on = expose(studio, lock, error);

    return all_on != NULL && focus(studio, lock, error) &&
           oqc_camera_lock(studio->camera, lock, error);
}

static double mean_code(OqcImage *frame, const OqcGrid *grid)
{
    g_autoptr(OqcCells) cells = oqc_cells_sample(frame, grid, &(OqcCameraResponse){.gamma = 1});
    double sum = 0;

    for (int i = 0; i < cells->count; i++)
        sum += cells->all[i].light;
    return sum / cells->count;
}

/* The share of light that the scan can take from a row, at that exposure. */
static double bands_at(int exposure)
{
    return fmin(1 / (SLOWEST_SCAN * exposure * OQC_CAMERA_EXPOSURE_UNIT / G_USEC_PER_SEC), 0.5);
}

G_GNUC_PRINTF(2, 3) static gboolean object(OqcTuning *tuning, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_vsnprintf(tuning->problem, sizeof tuning->problem, format, arguments);
    va_end(arguments);
    return TRUE;
}

/* TRUE if there is any. */
static gboolean find_problem(OqcTuning *tuning, const OqcAim *aim, double gamma, double brightness)
{
    if (aim->better_turns >= 0)
        return object(tuning,
                      _("The picture is turned. If the camera is mounted so, set its rotation to "
                        "%d; if not, correct the profile."),
                      90 * aim->better_turns);
    if (tuning->pitch < LEAST_PITCH)
        return object(tuning,
                      _("It gives too few pixels: each of the glass's needs %.0f. Move it closer, "
                        "or use a camera with more."),
                      LEAST_PITCH);
    if (!(gamma > 0.85 && gamma < 3.2))
        return object(tuning, "%s",
                      _("Its picture does not follow its exposure. Use a camera whose exposure can "
                        "really be set by hand."));
    if (tuning->setup.lock.exposure < SHORTEST)
        return object(tuning, "%s",
                      _("Its exposure is so short that the scan draws bands. Stop the lens down, "
                        "or fit a grey filter."));
    if (brightness < LEAST)
        return object(tuning, "%s", _("Its picture is too dim. Open the lens's iris."));
    if (!aim->sharp || aim->bleed > MOST_BLEED)
        return object(tuning, "%s",
                      _("Its picture is not sharp. Clean the lens, and turn it or move the camera "
                        "until the sharpness is at its highest."));
    return FALSE;
}

static gboolean take_picture_problem(OqcTuning *tuning, GError *cause, GError **error)
{
    if (cause->domain != OQC_PICTURE_ERROR) {
        g_propagate_error(error, cause);
        return FALSE;
    }
    object(tuning, "%s", cause->message);
    g_error_free(cause);
    return TRUE;
}

gboolean oqc_studio_judge(const OqcStudio *studio, const OqcCameraSetup *setup,
                          const OqcCameraThresholds *thresholds, const GPtrArray *suite,
                          OqcCameraFindings *all, GError **error)
{
    g_autoptr(OqcHood) hood =
        oqc_hood_new(&setup->view, thresholds, oqc_studio_shoot, (gpointer)studio);
    g_autoptr(GPtrArray) order = oqc_hood_order(suite);

    *all = (OqcCameraFindings){0};
    if (!oqc_camera_lock(studio->camera, &setup->lock, error) || !oqc_hood_start(hood, error))
        return FALSE;
    for (guint i = 0; i < order->len; i++) {
        OqcCameraFindings findings;

        if (!oqc_hood_judge(hood, order->pdata[i], &findings, error))
            return FALSE;
        for (guint k = 0; k < findings.count && all->count < OQC_CAMERA_MAX_FINDINGS; k++)
            all->items[all->count++] = findings.items[k];
    }
    all->worst = oqc_hood_worst(hood);
    return TRUE;
}

/* The proof is that the good unit passes. */
static gboolean rehearse(const OqcStudio *studio, const OqcCameraThresholds *thresholds,
                         OqcTuning *tuning, GError **error)
{
    const OqcGlass *glass = &tuning->setup.view.grid.glass;
    g_autoptr(GPtrArray) suite = oqc_pattern_suite("default", glass->columns, glass->rows);
    OqcCameraFindings findings;
    GError *cause = NULL;

    if (!oqc_studio_judge(studio, &tuning->setup, thresholds, suite, &findings, &cause))
        return take_picture_problem(tuning, cause, error);
    if (findings.count > 0)
        object(tuning, "%s",
               _("It finds a defect in this unit. Wipe the glass and the lens, or take another "
                 "good unit."));
    return TRUE;
}

gboolean oqc_studio_tune(const OqcStudio *studio, const OqcGlass *glass, int rotation,
                         const OqcCameraThresholds *thresholds, OqcTuning *tuning, GError **error)
{
    OqcCameraLock *lock = &tuning->setup.lock;
    GError *cause = NULL;
    OqcAim aim;

    *tuning = (OqcTuning){0};
    g_strlcpy(tuning->camera, oqc_camera_get_info(studio->camera)->identity, sizeof tuning->camera);
    if (!oqc_studio_adjust(studio, lock, error))
        return FALSE;

    g_autoptr(OqcImage) all_on = expose(studio, lock, error);
    const OqcCameraLock less = {
        within(&oqc_camera_get_info(studio->camera)->exposure, lock->exposure / 2.0), lock->focus};
    g_autoptr(OqcImage) half =
        all_on != NULL ? change_exposure(studio, &less, "all-on", error) : NULL;
    g_autoptr(OqcImage) figure =
        half != NULL ? change_exposure(studio, lock, "hatched-figure", error) : NULL;

    if (figure == NULL || !rest(studio, error))
        return FALSE;
    if (!oqc_aim_survey(all_on, figure, glass, rotation / 90, OQC_USUAL_GAMMA, &aim, &cause))
        return take_picture_problem(tuning, cause, error);

    const double gamma = log((double)lock->exposure / less.exposure) /
                         log(mean_code(all_on, &aim.view.grid) / mean_code(half, &aim.view.grid));

    if (!oqc_aim_survey(all_on, figure, glass, rotation / 90, fmin(fmax(gamma, 1), 3), &aim,
                        &cause))
        return take_picture_problem(tuning, cause, error);
    tuning->setup.view = aim.view;
    tuning->setup.view.bands = bands_at(lock->exposure);
    tuning->has_glass = TRUE;
    tuning->pitch = oqc_grid_pitch(&aim.view.grid);
    tuning->bleed = aim.bleed;
    if (find_problem(tuning, &aim, gamma, oqc_aim_brightness(all_on)))
        return TRUE;
    g_clear_pointer(&all_on, oqc_image_unref);
    g_clear_pointer(&half, oqc_image_unref);
    g_clear_pointer(&figure, oqc_image_unref);
    return rehearse(studio, thresholds, tuning, error);
}

char *oqc_tuning_describe(const OqcTuning *tuning)
{
    if (!tuning->has_glass)
        return g_strdup("");
    return g_strdup_printf(
        _("%.1f camera pixels to each of the glass's (%.0f are needed). A dark pixel among lit "
          "ones shows %.0f %% of their light (at most %.0f %%). Exposure %.0f ms."),
        tuning->pitch, LEAST_PITCH, 100 * tuning->bleed, 100 * MOST_BLEED,
        tuning->setup.lock.exposure / 10.0);
}
