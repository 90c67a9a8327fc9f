#include "reports/common/labels.h"
#include "reports/lot/report.h"
#include "reports/lot/wording.h"
#include "reports/reliability/stress-report.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define SHOWN_DIGITS 4 /* of oqc_label_quantity() */
#define LEAST_SHARE_SHOWN 0.0005

static const OqcReading *find_reading(const OqcAttempt *attempt, const char *name)
{
    for (guint i = 0; attempt != NULL && i < attempt->n_readings; i++)
        if (g_str_equal(attempt->readings[i].name, name))
            return &attempt->readings[i];
    return NULL;
}

static void add_drift(GArray *drifts, const OqcReading *before, const OqcReading *after)
{
    OqcDrift drift = {before != NULL ? before : after, before, after, NAN, NAN};

    if (before != NULL && after != NULL) {
        drift.change = after->value - before->value;
        drift.share = before->value > 0 ? drift.change / before->value : NAN;
    }
    g_array_append_val(drifts, drift);
}

GArray *oqc_drift_list(const OqcStressedUnit *unit)
{
    GArray *drifts = g_array_new(FALSE, FALSE, sizeof(OqcDrift));

    for (guint i = 0; unit->before != NULL && i < unit->before->n_readings; i++)
        add_drift(drifts, &unit->before->readings[i],
                  find_reading(unit->after, unit->before->readings[i].name));
    for (guint i = 0; unit->after != NULL && i < unit->after->n_readings; i++)
        if (find_reading(unit->before, unit->after->readings[i].name) == NULL)
            add_drift(drifts, NULL, &unit->after->readings[i]);
    return drifts;
}

/* To the last digit that the readings are shown with, and never as minus zero. */
static double round_change(const OqcDrift *drift)
{
    if (!isfinite(drift->change) || drift->change == 0)
        return drift->change;

    const double larger = fmax(fabs(drift->before->value), fabs(drift->after->value));
    const double step = pow(10, floor(log10(larger)) - (SHOWN_DIGITS - 1));

    return round(drift->change / step) * step + 0.0;
}

char *oqc_drift_describe(const OqcDrift *drift)
{
    const double rounded = round_change(drift);
    g_autofree char *change = oqc_label_quantity(rounded, drift->known->unit);
    GString *text = g_string_new(rounded > 0 ? "+" : "");

    g_string_append(text, rounded == 0 ? "0" : change);
    if (rounded != 0 && fabs(drift->share) >= LEAST_SHARE_SHOWN)
        g_string_append_printf(text, " (%+.1f\u00a0%%)", 100 * drift->share);
    return g_string_free(text, FALSE);
}

const char *oqc_stress_verdict_code(const OqcAttempt *attempt, const OqcLotEvent *finding)
{
    if (finding != NULL && (attempt == NULL || attempt->outcome != OQC_OUTCOME_FAIL))
        return "doubt";
    return attempt != NULL ? oqc_outcome_code(attempt->outcome) : NULL;
}

static char *describe_verdict(const OqcAttempt *attempt, const OqcLotEvent *finding)
{
    if (g_strcmp0(oqc_stress_verdict_code(attempt, finding), "doubt") == 0)
        return g_strjoin(" · ", _("Doubt"), oqc_label(OQC_LABEL_DEFECT, finding->detail), NULL);
    return attempt != NULL ? oqc_wording_verdict(attempt) : g_strdup(_("Not read"));
}

char *oqc_stress_describe_verdicts(const OqcStressedUnit *unit)
{
    g_autofree char *before = describe_verdict(unit->before, unit->unfit);
    g_autofree char *after = describe_verdict(unit->after, unit->failure);

    return unit->unfit != NULL ? g_strdup_printf(_("Before: %s. Left out of the test."), before)
                               : g_strdup_printf(_("Before: %s. After: %s."), before, after);
}
