#include "app/bench/learning.h"

#include "app/error.h"
#include "app/product/catalogue.h"
#include "app/sequence/evidence.h"

#include <glib/gi18n-lib.h>
#include <math.h>

OqcProduct *oqc_learning_product(const OqcProduct *product, GError **error)
{
    g_autoptr(GString) text = g_string_new(product->text);

    oqc_settings_edit(text, "signature", "use", "advice");
    return oqc_product_parse(text->str, product->name, error);
}

/* Two decimals, because the reader refuses 1.200 as ambiguous. */
static void write_threshold(GString *text, const char *key, double value, const char *unit)
{
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    g_autofree char *quantity =
        g_strconcat(g_ascii_formatd(number, sizeof number, "%.2f", value), " ", unit, NULL);

    oqc_settings_edit(text, "signature", key, quantity);
}

/* The thresholds serve every supply, and another may rightly draw less than the one learnt on. */
static double cap_min_lit(const OqcProduct *product, double min_lit)
{
    for (guint i = 0; i < product->n_modes; i++) {
        const OqcRecipe recipe = {.product = product, .mode = &product->modes[i]};

        min_lit = fmin(min_lit, recipe.mode->limits[oqc_recipe_main_current(&recipe)].min / 2);
    }
    return min_lit;
}

static gboolean learn(const GPtrArray *attempts, OqcSignatureThresholds *thresholds, GError **error)
{
    g_autofree OqcSignature *good = g_new(OqcSignature, attempts->len);
    guint count = 0;

    for (guint i = 0; i < attempts->len; i++) {
        const OqcAttempt *attempt = attempts->pdata[i];

        if (attempt->outcome == OQC_OUTCOME_PASS &&
            oqc_evidence_read_signature(attempt, &good[count]))
            count++;
    }
    if (oqc_signature_learn(good, count, thresholds))
        return TRUE;
    if (count < OQC_SIGNATURE_MIN_UNITS)
        g_set_error(error, OQC_ERROR, OQC_ERROR_STATE,
                    _("Learning needs %d units that pass, and there were %u. Nothing was changed."),
                    OQC_SIGNATURE_MIN_UNITS, count);
    else
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATE,
                            _("These units differ so much that a dead line could hide among them. "
                              "Nothing was changed. Check the units and the meter's leads."));
    return FALSE;
}

OqcProduct *oqc_learning_apply(OqcDb *db, const OqcProduct *product, const GPtrArray *attempts,
                               const char *reason, GError **error)
{
    g_autoptr(GString) text = g_string_new(product->text);
    OqcSignatureThresholds thresholds;

    if (!learn(attempts, &thresholds, error))
        return NULL;
    write_threshold(text, "min-lit", 1e3 * cap_min_lit(product, thresholds.min_lit), "mA");
    write_threshold(text, "max-black", 100 * thresholds.max_black, "%");
    write_threshold(text, "missing", 100 * thresholds.missing, "%");
    write_threshold(text, "excess", 100 * thresholds.excess, "%");

    g_autoptr(OqcProduct) revised = oqc_product_parse(text->str, product->name, error);
    return revised != NULL && oqc_catalogue_import(db, revised, reason, error)
               ? oqc_catalogue_find(db, product->name, error)
               : NULL;
}
