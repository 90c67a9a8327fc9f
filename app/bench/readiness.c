#include "app/bench/readiness.h"

#include "app/common/error.h"
#include "db/records/act.h"

#include <glib/gi18n-lib.h>

#define WAIVE_ACTION "waive-calibration"
/* How many runs outside lots are searched for the last station check. */
#define RECENT_RUNS 100

/* A waiver is for one meter and one missed date, so it never covers the next. */
static gboolean covers(const OqcAct *waiver, const OqcConfig *config, gint64 now)
{
    return !waiver->record.imported && g_strcmp0(waiver->subject, config->meter_asset) == 0 &&
           g_strcmp0(waiver->value, config->calibration_due) == 0 && now < waiver->until;
}

static gboolean is_overdue(const OqcDb *db, const OqcConfig *config)
{
    const gint64 end = oqc_config_calibration_end(config);

    return !oqc_db_is_simulated(db) && end != 0 && g_get_real_time() >= end;
}

gboolean oqc_calibration_check(OqcDb *db, const OqcConfig *config, GError **error)
{
    if (!is_overdue(db, config))
        return TRUE;

    g_autoptr(GPtrArray) waivers = oqc_db_list_acts(db, WAIVE_ACTION, NULL, error);
    if (waivers == NULL)
        return FALSE;
    for (guint i = 0; i < waivers->len; i++)
        if (covers(waivers->pdata[i], config, g_get_real_time()))
            return TRUE;
    g_set_error(error, OQC_ERROR, OQC_ERROR_STATION,
                _("The meter's calibration ran out on %s. Have it calibrated and enter the new "
                  "date in the settings, or ask QA to allow its use for a time."),
                config->calibration_due);
    return FALSE;
}

gboolean oqc_calibration_is_unknown(const OqcDb *db, const OqcConfig *config)
{
    return !oqc_db_is_simulated(db) && config->calibration_due == NULL;
}

void oqc_calibration_stamp(const OqcDb *db, const OqcConfig *config, OqcAttempt *attempt)
{
    if (oqc_db_is_simulated(db))
        return;
    oqc_record_set_text(&attempt->meter_asset, config->meter_asset);
    attempt->calibration_due = oqc_config_calibration_end(config);
}

gboolean oqc_calibration_waive(OqcDb *db, const OqcConfig *config, gint64 until, const char *reason,
                               GError **error)
{
    OqcAct act = {
        .action = WAIVE_ACTION,
        .subject = config->meter_asset,
        .value = config->calibration_due,
        .until = until,
        .reason = reason,
    };

    if (!is_overdue(db, config)) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATE,
                            _("The meter's calibration is not overdue, so it needs no waiver."));
        return FALSE;
    }
    if (until <= g_get_real_time()) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT,
                            _("That day has passed. Choose today or a later day."));
        return FALSE;
    }
    return oqc_db_add_act(db, &act, error);
}

static gboolean has_picture_defect(const OqcAttempt *attempt)
{
    for (const OqcDefect *each = attempt->defects; each < attempt->defects + attempt->n_defects;
         each++)
        if (each->step != NULL && oqc_pattern_find(each->step) != NULL &&
            !g_str_equal(each->code, "no-display"))
            return TRUE;
    return FALSE;
}

gboolean oqc_station_check_succeeded(const OqcAttempt *attempt)
{
    if (attempt->purpose != OQC_PURPOSE_KNOWN_BAD)
        return attempt->outcome == OQC_OUTCOME_PASS;
    return attempt->outcome == OQC_OUTCOME_FAIL &&
           (attempt->camera == NULL || has_picture_defect(attempt));
}

static gboolean is_due(const GPtrArray *runs, const OqcProduct *product, gboolean camera,
                       OqcPurpose purpose)
{
    const GTimeSpan every = product->station_check_every;

    for (guint i = 0; i < runs->len; i++) {
        const OqcAttempt *run = runs->pdata[i];
        /* A check that seems to lie ahead was made before the clock was set back. */
        const GTimeSpan age = g_get_real_time() - run->record.time;

        if (run->purpose == purpose && g_strcmp0(run->product, product->name) == 0 &&
            (run->outcome == OQC_OUTCOME_PASS || run->outcome == OQC_OUTCOME_FAIL))
            return !oqc_station_check_succeeded(run) ||
                   (every > 0 &&
                    (age >= every || age < -G_TIME_SPAN_MINUTE || (camera && run->camera == NULL)));
    }
    return every > 0;
}

gboolean oqc_station_check_due(OqcDb *db, const OqcProduct *product, gboolean camera,
                               OqcPurpose *due, GError **error)
{
    g_autoptr(GPtrArray) runs = oqc_db_list_recent_attempts(db, NULL, RECENT_RUNS, error);

    if (runs == NULL)
        return FALSE;
    if (is_due(runs, product, camera, OQC_PURPOSE_KNOWN_GOOD))
        *due = OQC_PURPOSE_KNOWN_GOOD;
    else if (is_due(runs, product, camera, OQC_PURPOSE_KNOWN_BAD))
        *due = OQC_PURPOSE_KNOWN_BAD;
    else
        *due = OQC_PURPOSE_LOT;
    return TRUE;
}
