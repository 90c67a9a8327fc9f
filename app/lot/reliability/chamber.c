/* The times at which units went into the chamber and came out, which only people can know. */
#include "app/common/error.h"
#include "app/lot/judgement/change.h"
#include "app/lot/reliability/steps.h"
#include "app/text/decode.h"
#include "app/text/quantity.h"
#include "db/people/people.h"
#include "reports/common/labels.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define AGO " ago"
#define LONGEST_AGO (3660 * G_TIME_SPAN_DAY)
/* People give times to the minute. */
#define SLACK G_TIME_SPAN_MINUTE

gboolean oqc_stress_parse_time(const char *text, gint64 *time, GError **error)
{
    g_autofree char *plain = g_utf8_normalize(text, -1, G_NORMALIZE_NFKC);
    g_autofree char *trimmed = oqc_text_trim(plain != NULL ? plain : "");
    g_autofree char *with_seconds = g_strconcat(trimmed, ":00", NULL);
    g_autoptr(GTimeZone) zone = g_time_zone_new_local();
    g_autoptr(GDateTime) moment = g_date_time_new_from_iso8601(with_seconds, zone);
    double seconds = -1;

    if (moment == NULL)
        moment = g_date_time_new_from_iso8601(trimmed, zone);
    if (moment != NULL && g_date_time_to_unix(moment) > 0) {
        *time = g_date_time_to_unix(moment) * G_USEC_PER_SEC;
        return TRUE;
    }
    if (g_str_has_suffix(trimmed, AGO)) {
        g_autofree char *span = g_strndup(trimmed, strlen(trimmed) - strlen(AGO));

        if (oqc_quantity_parse(span, OQC_QUANTITY_TIME, &seconds, NULL) && seconds >= 0 &&
            seconds * G_USEC_PER_SEC < (double)LONGEST_AGO) {
            *time = g_get_real_time() - (gint64)(seconds * G_USEC_PER_SEC);
            return TRUE;
        }
    }
    g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                _("“%s” is no time. Write it as 2026-03-01 14:05."), trimmed);
    return FALSE;
}

static gboolean refuse(GError **error, const char *sentence, gint64 time)
{
    g_autofree char *when = oqc_stress_describe_deadline(time);
    g_autoptr(GString) text = g_string_new(sentence);

    g_string_replace(text, "%s", when, 1);
    g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATE, text->str);
    return FALSE;
}

static const OqcAttempt *last_attempt(const OqcStressTest *test)
{
    return test->attempts->len > 0 ? test->attempts->pdata[test->attempts->len - 1] : NULL;
}

static gboolean check_turn(OqcDb *db, const OqcStressTest *test, const OqcChamberMove *move,
                           GError **error)
{
    const gboolean in = move->type == OQC_EVENT_CHAMBER_IN;
    const OqcLotEvent *recorded = in ? test->in : test->out;
    const OqcAttempt *last = last_attempt(test);
    g_autofree char *stage = oqc_stress_describe_stage(test);

    if (test->stage == OQC_STRESS_ENDED ||
        (last != NULL && last->purpose == OQC_PURPOSE_AFTER_STRESS))
        return refuse(
            error, _("The last readings have begun or the test has ended, so its times stand."), 0);
    if (test->stage < (in ? OQC_STRESS_TO_CHAMBER : OQC_STRESS_IN_CHAMBER)) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_STATE, _("The test is not that far yet. %s"),
                    stage);
        return FALSE;
    }
    return recorded == NULL || (oqc_db_is_qa(db) && move->reason != NULL) ||
           refuse(error, _("That is recorded already, for %s. QA can correct it, with a reason."),
                  recorded->stress.at - SLACK + 1);
}

/* The virtual bench has no chamber to wait for, so there the units may have gone in long ago. */
static gboolean check_time(OqcDb *db, const OqcStressTest *test, const OqcChamberMove *move,
                           GError **error)
{
    const gint64 now = g_get_real_time();

    if (move->at > now)
        return refuse(error, _("That time is still to come. Record it once it has happened."), 0);
    if (move->type == OQC_EVENT_CHAMBER_IN) {
        const gint64 read = last_attempt(test) != NULL ? last_attempt(test)->record.time : now;

        if (move->at < read - SLACK && !oqc_db_is_simulated(db))
            return refuse(error, _("The units were being read until %s. Give a time from then on."),
                          read - SLACK + 1);
        return test->out == NULL || move->at <= test->out->stress.at ||
               refuse(error, _("The units came out at %s. Give a time before that."),
                      test->out->stress.at - SLACK + 1);
    }

    const gint64 due = test->in->stress.at + test->start->stress.time;
    if (move->at < test->in->stress.at)
        return refuse(error, _("The units went in at %s. Give a time after that."),
                      test->in->stress.at - SLACK + 1);
    return move->at >= due || move->reason != NULL ||
           refuse(error,
                  _("The units must stay in until %s. If they did come out sooner, give a reason: "
                    "the test is then cut short, and cannot pass."),
                  due);
}

gboolean oqc_stress_move(OqcDb *db, const char *lot_id, const char *test_id, OqcChamberMove move,
                         GError **error)
{
    g_auto(OqcLotChange) change = {0};
    g_autofree char *reason = oqc_text_trim(move.reason != NULL ? move.reason : "");
    g_autoptr(OqcStressTest) test =
        oqc_lot_change_begin(&change, db, lot_id, OQC_ACTION_MOVE_STRESSED, error)
            ? oqc_stress_test_read(db, lot_id, test_id, error)
            : NULL;

    move.at = move.at != 0 ? move.at : g_get_real_time();
    move.reason = *reason != '\0' ? reason : NULL;
    if (test == NULL || !check_turn(db, test, &move, error) || !check_time(db, test, &move, error))
        return FALSE;
    return oqc_lot_change_finish(
        &change, db,
        (OqcLotEvent){.type = move.type,
                      .reason = move.reason,
                      .stress = {test_id, test->start->stress.code, move.at}},
        error);
}
