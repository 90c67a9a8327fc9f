/* What happens to a lot around its units. Each command ends by showing the lot. */
#include "app/cli/common/describe.h"
#include "app/cli/lots/commands.h"
#include "app/common/error.h"
#include "app/lot/actions.h"
#include "app/lot/correction.h"
#include "app/lot/judgement/unit-label.h"
#include "app/lot/mistake.h"
#include "app/text/quantity.h"
#include "db/format/name.h"

#include <math.h>

typedef gboolean (*Change)(OqcDb *db, const char *lot_id, const char *reason, GError **error);

typedef struct {
    const OqcCli *cli;
    OqcDb *db;
    const OqcSample *sample;
    const char *lot_id;
    const char *reason;
} Job;

/* Does `act`, or where that is NULL `change`, which needs only the reason. */
static gboolean run(OqcCli *cli, gboolean (*act)(const Job *job, GError **error), Change change,
                    GError **error)
{
    OqcDb *db = oqc_cli_signed_in(cli, error);
    g_autoptr(OqcSample) sample =
        db != NULL ? oqc_sample_load(db, oqc_cli_argument(cli, 0), error) : NULL;

    if (sample == NULL)
        return FALSE;

    const Job job = {cli, db, sample, oqc_sample_get_lot(sample)->record.id,
                     oqc_cli_option(cli, "reason")};
    const gboolean done =
        act != NULL ? act(&job, error) : change(db, job.lot_id, job.reason, error);
    /* A correction gives the lot other terms. */
    g_autoptr(OqcSample) after = done ? oqc_sample_load(db, job.lot_id, error) : NULL;

    return after != NULL && oqc_cli_print_lot(cli, after, error);
}

static gboolean check_room(const Job *job, GError **error)
{
    OqcRoomCheck room = {NAN, NAN, oqc_cli_flag(job->cli, "checklist"),
                         oqc_cli_option(job->cli, "waiver")};

    return oqc_cli_number(job->cli, "temperature", &room.temperature, error) &&
           oqc_cli_number(job->cli, "humidity", &room.humidity, error) &&
           oqc_lot_check_room(job->db, job->sample, &room, error);
}

static gboolean resume(const Job *job, GError **error)
{
    return oqc_lot_resume(job->db, job->lot_id, error);
}

static gboolean add_note(const Job *job, GError **error)
{
    return oqc_lot_add_note(job->db, job->lot_id, oqc_cli_argument(job->cli, 1), error);
}

static gboolean correct(const Job *job, GError **error)
{
    gint64 size = 0;

    if (!oqc_cli_integer(job->cli, "size", 1, OQC_MAX_LOT_SIZE, &size, error))
        return FALSE;
    return oqc_lot_correct(job->db, job->lot_id,
                           &(OqcLotCorrection){(int)size, oqc_cli_option(job->cli, "product"),
                                               oqc_cli_option(job->cli, "customer"), job->reason,
                                               oqc_cli_flag(job->cli, "confirm")},
                           error);
}

/* The result that counts for the unit that the options name, or with `or_last` the newest. */
static OqcAttempt *find_result(const Job *job, gboolean or_last, GError **error)
{
    const char *raw = oqc_cli_option(job->cli, "serial");
    gint64 position = 0;

    if (!oqc_cli_integer(job->cli, "position", 1, OQC_MAX_SAMPLE, &position, error))
        return NULL;
    if (raw != NULL ? position != 0 : position == 0 && !or_last) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT,
                            "Name the unit with either --serial or --position.");
        return NULL;
    }

    g_autoptr(OqcScan) scan =
        raw != NULL ? oqc_label_read(job->db, raw, OQC_SCAN_SERIAL, NULL) : NULL;
    const char *serial = scan != NULL ? scan->values[OQC_SCAN_SERIAL] : NULL;
    g_autoptr(GPtrArray) attempts = oqc_db_list_attempts(job->db, job->lot_id, error);

    if (attempts == NULL)
        return NULL;
    for (guint i = attempts->len; i-- > 0;) {
        const OqcAttempt *attempt = attempts->pdata[i];
        const gboolean named = attempt->serial != NULL && (oqc_name_equal(attempt->serial, raw) ||
                                                           oqc_name_equal(attempt->serial, serial));

        if (attempt->counted &&
            (raw != NULL ? named : position == 0 || attempt->position == position))
            return g_ptr_array_steal_index(attempts, i);
    }
    g_set_error_literal(error, OQC_ERROR, OQC_ERROR_NOT_FOUND,
                        "That unit has no result that counts in this lot. See “oqc lot units”.");
    return NULL;
}

static gboolean void_unit(const Job *job, GError **error)
{
    g_autoptr(OqcAttempt) attempt = find_result(job, FALSE, error);

    return attempt != NULL && oqc_lot_void(job->db, attempt->record.id, job->reason, error);
}

static gboolean own_up(const Job *job, GError **error)
{
    g_autoptr(OqcAttempt) attempt = find_result(job, TRUE, error);

    return attempt != NULL &&
           oqc_lot_own_up(job->db, job->sample, attempt, job->reason, NULL, error);
}

static gboolean dispose(const Job *job, GError **error)
{
    int disposition = 0;

    return oqc_choice_parse(oqc_cli_argument(job->cli, 1), oqc_disposition_names, &disposition,
                            error) &&
           oqc_lot_dispose(job->db, job->lot_id, (OqcDisposition)disposition,
                           oqc_cli_option(job->cli, "reference"), job->reason, error);
}

static gboolean run_room(OqcCli *cli, GError **error)
{
    return run(cli, check_room, NULL, error);
}

static gboolean run_suspend(OqcCli *cli, GError **error)
{
    return run(cli, NULL, oqc_lot_suspend, error);
}

static gboolean run_resume(OqcCli *cli, GError **error)
{
    return run(cli, resume, NULL, error);
}

static gboolean run_note(OqcCli *cli, GError **error)
{
    return run(cli, add_note, NULL, error);
}

static gboolean run_cancel(OqcCli *cli, GError **error)
{
    return run(cli, NULL, oqc_lot_cancel, error);
}

static gboolean run_stop(OqcCli *cli, GError **error)
{
    return run(cli, NULL, oqc_lot_stop, error);
}

static gboolean run_hold(OqcCli *cli, GError **error)
{
    return run(cli, NULL, oqc_lot_hold, error);
}

static gboolean run_release(OqcCli *cli, GError **error)
{
    return run(cli, NULL, oqc_lot_release, error);
}

static gboolean run_reject(OqcCli *cli, GError **error)
{
    return run(cli, NULL, oqc_lot_reject, error);
}

static gboolean run_void(OqcCli *cli, GError **error)
{
    return run(cli, void_unit, NULL, error);
}

static gboolean run_correct(OqcCli *cli, GError **error)
{
    return run(cli, correct, NULL, error);
}

static gboolean run_mistake(OqcCli *cli, GError **error)
{
    return run(cli, own_up, NULL, error);
}

static gboolean run_dispose(OqcCli *cli, GError **error)
{
    return run(cli, dispose, NULL, error);
}

static const OqcOption room_options[] = {
    {"temperature", "CELSIUS", "The room's temperature"},
    {"humidity", "PERCENT", "Its relative humidity"},
    {"checklist", NULL, "Confirm every item of the profile's checklist"},
    {"waiver", "TEXT", "Why a room outside the limits will do (QA)"},
    {0},
};

static const OqcOption suspend_options[] = {
    {"reason", "TEXT", "Why, for the record"},
    {0},
};

static const OqcOption reason_options[] = {
    {"reason", "TEXT", "Why, for the record", TRUE},
    {0},
};

static const OqcOption void_options[] = {
    {"serial", "SERIAL", "The unit, by its serial"},
    {"position", "N", "The unit, by its position in the sample"},
    {"reason", "TEXT", "Why, for the record", TRUE},
    {0},
};

static const OqcOption correct_options[] = {
    {"size", "N", "The right number of units"},
    {"product", "NAME", "The right product"},
    {"customer", "NAME", "The right customer; \"\" for none"},
    {"reason", "TEXT", "Why, for the record", TRUE},
    {"confirm", NULL, "Go ahead with terms that are questioned as a slip"},
    {0},
};

static const OqcOption mistake_options[] = {
    {"serial", "SERIAL", "The unit, by its serial, in place of the last one"},
    {"position", "N", "The unit, by its position in the sample"},
    {"reason", "TEXT", "What was seen"},
    {0},
};

static const OqcOption dispose_options[] = {
    {"reference", "TEXT", "The customer's number for a concession"},
    {"reason", "TEXT", "Why, for the record", TRUE},
    {0},
};

const OqcCommand oqc_lot_action_commands[] = {
    {"lot room", "LOT", "Record the room and the checklist", room_options, run_room},
    {"lot suspend", "LOT", "Put a lot aside", suspend_options, run_suspend},
    {"lot resume", "LOT", "Take up a suspended lot", NULL, run_resume},
    {"lot note", "LOT TEXT", "Add a note to a lot", NULL, run_note},
    {"lot cancel", "LOT", "Cancel a lot (QA, once a unit is judged)", reason_options, run_cancel},
    {"lot correct", "LOT", "Mend a lot's size, product or customer (QA, once a unit is judged)",
     correct_options, run_correct},
    {"lot mistake", "LOT", "Tell QA that a unit was passed by mistake", mistake_options,
     run_mistake},
    {"lot stop", "LOT", "Reject a lot early, when that is certain (QA)", reason_options, run_stop},
    {"lot void", "LOT", "Void a unit's result, to inspect it again (QA)", void_options, run_void},
    {"lot hold", "LOT", "Hold a lot that was accepted (QA)", reason_options, run_hold},
    {"lot release", "LOT", "Let a held lot ship (QA)", reason_options, run_release},
    {"lot reject", "LOT", "Reject a held lot (QA)", reason_options, run_reject},
    {"lot dispose", "LOT DISPOSITION", "After rejection: sort, resubmit, scrap or concession (QA)",
     dispose_options, run_dispose},
    {0},
};
