#include "app/camera/sitting.h"

#include <glib/gi18n-lib.h>

#include "app/camera/set-up.h"
#include "app/common/error.h"
#include "app/sequence/plan.h"
#include "app/sequence/screen.h"
#include "db/people/people.h"
#include "reports/common/labels.h"

#define LONGEST_VIEW (5 * G_TIME_SPAN_MINUTE)

typedef struct {
    const OqcSitting *sitting;
    OqcRecipe recipe;
    OqcScreen screen;
    OqcStudio studio;
    gboolean powered;
} Seat;

static gboolean show(gpointer data, const OqcPattern *pattern, GError **error)
{
    Seat *seat = data;

    if (!seat->powered) {
        seat->powered = TRUE;
        if (!oqc_screen_power_up(&seat->screen, seat->sitting->bench, &seat->recipe, error))
            return FALSE;
    }
    return pattern != NULL ? oqc_screen_show(&seat->screen, pattern, error)
                           : oqc_screen_turn_off(&seat->screen, error);
}

static gboolean rest(gpointer data, GError **error)
{
    Seat *seat = data;

    seat->powered = FALSE;
    return oqc_bench_power_down(seat->sitting->bench, error);
}

static void watch(gpointer data, OqcImage *frame)
{
    const OqcSitting *sitting = ((const Seat *)data)->sitting;

    if (sitting->watch != NULL)
        sitting->watch(sitting->data, frame);
}

/* Call rise() afterwards, even if this fails. */
static gboolean sit(Seat *seat, const OqcSitting *sitting, GError **error)
{
    OqcBench *bench = sitting->bench;
    gboolean shut;

    *seat = (Seat){sitting, *sitting->recipe, .studio = {NULL, show, watch, seat, rest}};
    oqc_bench_set_cancellable(bench, sitting->cancellable);
    oqc_gpio_show(oqc_bench_get_gpio(bench), OQC_GPIO_SHOW_BUSY, NULL);
    seat->studio.camera = oqc_bench_connect_camera(bench, error);
    /* The first look only tells that the lid was opened to load the module. */
    if (seat->studio.camera == NULL || !oqc_recipe_plan_bench(&seat->recipe, bench, error) ||
        !oqc_bench_read_lid(bench, &shut, error) || !oqc_bench_read_lid(bench, &shut, error))
        return FALSE;
    if (!shut)
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATE,
                            _("The lid is open. Shut it, and start again."));
    return shut;
}

static gboolean rise(const Seat *seat, gboolean succeeded, GError **error)
{
    OqcBench *bench = seat->sitting->bench;
    const gboolean off = oqc_bench_power_down(bench, succeeded ? error : NULL);

    oqc_bench_set_cancellable(bench, NULL);
    oqc_gpio_show(oqc_bench_get_gpio(bench), OQC_GPIO_SHOW_IDLE, NULL);
    return succeeded && off;
}

static gboolean keep_watching(const Seat *seat, GError **error)
{
    const OqcClock *clock = oqc_bench_get_clock(seat->sitting->bench);
    const gint64 end = oqc_clock_now(clock) + LONGEST_VIEW;
    OqcCameraLock lock;

    if (!oqc_studio_adjust(&seat->studio, &lock, error))
        return FALSE;
    while (oqc_clock_now(clock) < end) {
        g_autoptr(OqcImage) frame =
            oqc_studio_shoot((gpointer)&seat->studio, oqc_pattern_find("hatched-figure"), error);

        if (frame == NULL)
            return FALSE;
    }
    return TRUE;
}

gboolean oqc_sitting_watch(const OqcSitting *sitting, GError **error)
{
    Seat seat;

    return rise(&seat, sit(&seat, sitting, error) && keep_watching(&seat, error), error);
}

gboolean oqc_sitting_tune(const OqcSitting *sitting, int rotation, OqcTuning *tuning,
                          GError **error)
{
    const OqcProduct *product = sitting->recipe->product;
    const OqcGlass glass = oqc_product_glass(product);
    Seat seat;
    const gboolean tuned =
        sit(&seat, sitting, error) &&
        oqc_studio_tune(&seat.studio, &glass, rotation, &product->camera, tuning, error);

    return rise(&seat, tuned, error);
}

gboolean oqc_sitting_set_up(const OqcSitting *sitting, OqcDb *db, int rotation, OqcTuning *tuning,
                            GError **error)
{
    return oqc_db_require_role(db, OQC_ROLE_QA, error) &&
           oqc_sitting_tune(sitting, rotation, tuning, error) &&
           (*tuning->problem != '\0' ||
            oqc_camera_setup_save(db, sitting->recipe, tuning->camera, &tuning->setup, error));
}

static gboolean measure(const Seat *seat, OqcCameraThresholds *worst, GError **error)
{
    static const OqcCameraThresholds loosest = OQC_CAMERA_LOOSEST;
    OqcCameraFindings findings;

    if (!oqc_studio_judge(&seat->studio, &seat->recipe.camera, &loosest, seat->recipe.patterns,
                          &findings, error))
        return FALSE;
    *worst = findings.worst;
    if (findings.count > 0)
        g_set_error(error, OQC_ERROR, OQC_ERROR_STATE,
                    _("This unit has a defect (%s), so nothing can be learnt from it. Take a good "
                      "one."),
                    oqc_label(OQC_LABEL_DEFECT, findings.items[0].defect));
    return findings.count == 0;
}

gboolean oqc_sitting_measure(const OqcSitting *sitting, OqcCameraThresholds *worst, GError **error)
{
    Seat seat;

    return rise(&seat, sit(&seat, sitting, error) && measure(&seat, worst, error), error);
}
