#include "app/camera/learning.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "app/common/error.h"
#include "app/product/catalogue.h"
#include "patterns/camera/hood.h"

static void write_threshold(GString *text, const char *key, double share)
{
    g_autofree char *quantity = g_strdup_printf("%ld %%", lround(100 * share));

    oqc_settings_edit(text, "camera", key, quantity);
}

static gboolean learn(const GArray *worst, OqcCameraThresholds *thresholds, GError **error)
{
    if (oqc_camera_learn((const OqcCameraThresholds *)worst->data, worst->len, thresholds))
        return TRUE;
    if (worst->len < OQC_CAMERA_MIN_UNITS)
        g_set_error(error, OQC_ERROR, OQC_ERROR_STATE,
                    _("Learning needs %d units that pass, and there were %u. Nothing was changed."),
                    OQC_CAMERA_MIN_UNITS, worst->len);
    else
        g_set_error_literal(
            error, OQC_ERROR, OQC_ERROR_STATE,
            _("These units are so uneven that a half-bright pixel could hide among "
              "them. Nothing was changed. Wipe them and the lens, or take others."));
    return FALSE;
}

OqcProduct *oqc_camera_learning_apply(OqcDb *db, const OqcProduct *product, const GArray *worst,
                                      const char *reason, GError **error)
{
    g_autoptr(GString) text = g_string_new(product->text);
    g_autofree char *usual =
        g_strdup_printf(_("Camera thresholds learnt from %u known good units"), worst->len);
    OqcCameraThresholds thresholds;

    if (!learn(worst, &thresholds, error))
        return NULL;
    write_threshold(text, "darker", thresholds.darker);
    write_threshold(text, "glow", thresholds.glow);
    write_threshold(text, "uneven", thresholds.uneven);
    write_threshold(text, "tint", thresholds.tint);

    return oqc_catalogue_revise(db, product->name, text->str, reason != NULL ? reason : usual,
                                error);
}

char *oqc_camera_thresholds_describe(const OqcCameraThresholds *thresholds)
{
    return g_strdup_printf("darker %.0f %%, glow %.0f %%, uneven %.0f %%, tint %.0f %%",
                           100 * thresholds->darker, 100 * thresholds->glow,
                           100 * thresholds->uneven, 100 * thresholds->tint);
}
