#include "app/bench/gaps.h"

#include "app/bench/open.h"
#include "app/common/error.h"
#include "app/sequence/plan.h"
#include "db/format/name.h"
#include "drivers/link/trace.h"

#include <glib/gi18n-lib.h>

/* Its value lists the gaps' codes. One with no value withdraws those before it. */
#define ACCEPT_ACTION "accept-gaps"

/* Neither the meter nor the GPIO has a say in what the fixture can power. */
static OqcBench *open_fixture(const OqcConfig *config, gboolean simulated)
{
    g_autoptr(OqcConfig) bare = oqc_config_copy(config);

    g_clear_pointer(&bare->gpio.chip, g_free);
    OqcBench *bench = oqc_bench_open(bare, simulated, OQC_PACE_FASTEST, NULL);
    if (bench != NULL)
        oqc_bench_set_gauge(bench, OQC_GAUGE_NONE, 0);
    return bench;
}

gboolean oqc_bench_check_reach(const OqcConfig *config, gboolean simulated, const OqcRecipe *recipe,
                               GError **error)
{
    g_autoptr(OqcBench) bench = open_fixture(config, simulated);
    g_autoptr(GError) cause = NULL;
    OqcRecipe planned = *recipe;

    if (bench == NULL)
        return TRUE;

    const OqcCapabilities *can = oqc_bench_connect(bench, NULL)
                                     ? oqc_fixture_capabilities(oqc_bench_get_fixture(bench))
                                     : NULL;
    const gboolean refused =
        can != NULL && !(oqc_recipe_plan(&planned, can, NULL, &cause) &&
                         (simulated || oqc_recipe_check_ceilings(recipe, can, &cause)));
    g_clear_pointer(&bench, oqc_bench_free);
    g_info(OQC_TRACE_ASIDE);
    if (!refused)
        return TRUE;
    g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATE, cause->message);
    return FALSE;
}

static gboolean covers(const OqcAct *act, GStrv gaps)
{
    g_auto(GStrv) accepted = g_strsplit(act->value, " ", -1);

    for (; *gaps != NULL; gaps++)
        if (!g_strv_contains((const char *const *)accepted, *gaps))
            return FALSE;
    return TRUE;
}

gboolean oqc_gaps_check(OqcDb *db, const OqcRecipe *planned, OqcAct **acceptance, GError **error)
{
    g_auto(GStrv) gaps = oqc_recipe_gaps(planned);

    *acceptance = NULL;
    if (gaps[0] == NULL || oqc_db_is_simulated(db))
        return TRUE;

    g_autoptr(GPtrArray) acts = oqc_db_list_acts(db, ACCEPT_ACTION, NULL, error);
    if (acts == NULL)
        return FALSE;
    for (guint i = 0; i < acts->len; i++) {
        const OqcAct *act = acts->pdata[i];

        if (!oqc_name_equal(act->product, planned->product->name))
            continue;
        if (act->value == NULL)
            break;
        if (covers(act, gaps)) {
            *acceptance = g_ptr_array_steal_index(acts, i);
            return TRUE;
        }
    }

    g_autofree char *list = oqc_gaps_describe((const char *const *)gaps);
    g_set_error(error, OQC_ERROR, OQC_ERROR_STATION,
                /* Translators: a product, and a list of steps. */
                _("This bench cannot check all that %s requires: %s. QA must accept that first, "
                  "and the certificates will say so."),
                planned->product->name, list);
    return FALSE;
}

gboolean oqc_gaps_accept(OqcDb *db, const char *product, const char *const *gaps,
                         const char *reason, GError **error)
{
    g_autofree char *codes = g_strjoinv(" ", (char **)gaps);
    OqcAct act = {.action = ACCEPT_ACTION, .product = product, .value = codes, .reason = reason};

    if (gaps[0] != NULL)
        return oqc_db_add_act(db, &act, error);
    g_set_error(error, OQC_ERROR, OQC_ERROR_STATE,
                _("This bench checks all that %s requires, so there is nothing to accept."),
                product);
    return FALSE;
}

gboolean oqc_gaps_withdraw(OqcDb *db, const char *product, const char *reason, GError **error)
{
    OqcAct act = {.action = ACCEPT_ACTION, .product = product, .reason = reason};

    return oqc_db_add_act(db, &act, error);
}
