#include "app/camera/set-up.h"
#include "app/cli/common/console.h"
#include "app/cli/common/unit-list.h"
#include "app/cli/common/verdict.h"
#include "app/cli/lots/commands.h"
#include "app/cli/virtual/options.h"
#include "app/common/error.h"
#include "app/lot/actions.h"
#include "app/sequence/plan.h"
#include "reports/common/labels.h"

typedef struct {
    OqcConsole console;
    OqcSample *sample;
    OqcProgress progress;
    OqcTable *list; /* NULL when units are taken as they come */
    guint row;
    guint skipped;
} Inspection;

static void inspection_clear(Inspection *inspection)
{
    oqc_console_clear(&inspection->console);
    g_clear_pointer(&inspection->sample, oqc_sample_unref);
    g_clear_pointer(&inspection->list, oqc_table_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Inspection, inspection_clear)

static void note_unchecked(const OqcInspector *inspector, const OqcSample *sample)
{
    g_autofree char *cautions = oqc_inspector_describe_cautions(inspector, sample);

    if (oqc_db_is_simulated(inspector->db))
        oqc_terminal_say("SIMULATED: lot %s is inspected on the virtual bench.",
                         oqc_sample_get_lot(sample)->name);
    if (cautions != NULL)
        oqc_terminal_say("%s", cautions);
}

static gboolean check_ready(const Inspection *inspection, GError **error)
{
    const OqcInspector *inspector = &inspection->console.inspector;
    g_autoptr(GError) cause = NULL;
    const OqcHold hold = oqc_inspector_check(inspector, inspection->sample, &cause);

    if (hold == OQC_HOLD_NONE)
        note_unchecked(inspector, inspection->sample);
    else if (hold == OQC_HOLD_STATION)
        g_propagate_error(error, g_steal_pointer(&cause));
    else
        g_set_error(error, cause->domain, cause->code, "%s See “oqc %s --help”.", cause->message,
                    hold == OQC_HOLD_CALIBRATION ? "calibration waive"
                    : hold == OQC_HOLD_GAPS      ? "gaps accept"
                                                 : "station-check");
    return hold == OQC_HOLD_NONE;
}

static void note_progress(Inspection *inspection, const OqcVerdict *verdict)
{
    const OqcSampleCount *before = &inspection->progress.counts;
    const OqcSampleCount *after = &verdict->progress.counts;

    if (verdict->repeated_defect != NULL)
        oqc_terminal_say("Three units in a row have failed with “%s”. The station may be to blame: "
                         "run a known good unit with “oqc station-check”.",
                         oqc_label(OQC_LABEL_DEFECT, verdict->repeated_defect));
    if (after->doubts > before->doubts)
        oqc_terminal_say("That leaves a doubt, so set the unit aside for QA. Doubts: %d.%s",
                         after->doubts,
                         after->doubts_hold && !after->rejection_certain && after->remaining > 0
                             ? " As they stand, they hold the lot."
                             : "");
    if (after->round > before->round)
        oqc_terminal_say("This sample does not decide the lot. Draw the next: %d more units.",
                         after->remaining);
    if (after->rejection_certain && !before->rejection_certain && after->remaining > 0)
        oqc_terminal_say("The lot is now certain to be rejected. Finish the sample, or QA may stop "
                         "it with “oqc lot stop”.");
    inspection->progress = verdict->progress;
}

static OqcConsoleNext run_unit(Inspection *inspection, OqcPickOrder order,
                               const OqcUnitLabel *label, GError **error)
{
    OqcConsoleNext next;

    inspection->console.inspector.scan = label->scan != NULL ? label->scan->raw : NULL;
    do {
        g_autoptr(OqcVerdict) verdict = oqc_inspector_inspect(
            &inspection->console.inspector, inspection->sample, order, label->serial, error);

        next = oqc_console_report(&inspection->console, verdict, error);
        if (verdict != NULL)
            note_progress(inspection, verdict);
    } while (next == OQC_CONSOLE_AGAIN);
    return next;
}

static char *describe_next(const Inspection *inspection, OqcPickOrder order)
{
    const OqcSampleCount *counts = &inspection->progress.counts;
    g_autofree char *place = oqc_pick_describe(&inspection->progress.next[order]);

    const int position = inspection->progress.next[order].position;

    /* The walk through the boxes is not in the order of drawing, by which the records go. */
    if (position != counts->standing.units + 1)
        return g_strdup_printf("unit %d of %d (%s; unit %d in the records)",
                               counts->standing.units + 1, counts->required, place, position);
    return g_strdup_printf("unit %d of %d (%s)", counts->standing.units + 1, counts->required,
                           place);
}

static OqcConsoleNext take_from_list(Inspection *inspection, GError **error)
{
    const OqcConsole *console = &inspection->console;
    const guint row = inspection->row++;

    if (row == oqc_table_rows(inspection->list))
        return OQC_CONSOLE_QUIT;

    g_auto(OqcUnitLabel) label = {0};
    g_autofree char *what = describe_next(inspection, OQC_ORDER_DRAWING);
    g_auto(OqcSerialCheck) check = {0};

    if (!oqc_unit_list_read_label(inspection->list, row, console->inspector.db,
                                  oqc_sample_get_lot(inspection->sample), &label, error) ||
        !oqc_sample_check_serial(inspection->sample, console->inspector.db, label.serial, &check,
                                 error))
        return OQC_CONSOLE_FAILED;
    /* The rows that an earlier run has done need no word each, but a serial listed twice does. */
    const gboolean is_resuming =
        check.use == OQC_SERIAL_JUDGED && check.position > 0 && inspection->skipped == row;
    if (check.message != NULL && !is_resuming)
        oqc_terminal_say("%s", check.message);
    if (check.use == OQC_SERIAL_JUDGED) {
        inspection->skipped++;
        return OQC_CONSOLE_GO_ON;
    }
    if (console->asks)
        oqc_terminal_say("\nLoad %s as %s.", label.serial, what);
    oqc_console_load(console, label.serial, oqc_unit_list_faults(inspection->list, row));
    return run_unit(inspection, OQC_ORDER_DRAWING, &label, error);
}

static OqcConsoleNext take_as_it_comes(Inspection *inspection, GError **error)
{
    const OqcConsole *console = &inspection->console;
    /* Only a person has to walk to the boxes. */
    const OqcPickOrder order = console->asks ? OQC_ORDER_WALKING : OQC_ORDER_DRAWING;
    g_autofree char *what = describe_next(inspection, order);
    g_autofree char *name = g_strconcat(oqc_sample_get_lot(inspection->sample)->name, what, NULL);
    g_auto(OqcUnitLabel) label = {0};
    g_auto(OqcSerialCheck) check = {0};
    const OqcConsoleNext next =
        oqc_console_ask_label(console, oqc_sample_get_lot(inspection->sample), what, &label, error);

    if (next != OQC_CONSOLE_GO_ON)
        return next;
    if (!oqc_sample_check_serial(inspection->sample, console->inspector.db, label.serial, &check,
                                 error))
        return OQC_CONSOLE_FAILED;
    if (check.use == OQC_SERIAL_JUDGED) {
        oqc_terminal_refuse(console->terminal, check.message);
        return OQC_CONSOLE_GO_ON;
    }
    if (check.message != NULL)
        oqc_terminal_say("%s", check.message);
    oqc_console_load(console, name, NULL);
    return run_unit(inspection, order, &label, error);
}

static void print_summary(OqcCli *cli, const Inspection *inspection)
{
    g_autofree char *counts = oqc_cli_describe_counts(oqc_sample_get_lot(inspection->sample),
                                                      &inspection->progress.counts);
    const char *name = oqc_sample_get_lot(inspection->sample)->name;

    if (inspection->skipped > 0)
        oqc_terminal_say("Serials skipped as already judged: %u.", inspection->skipped);
    if (oqc_cli_flag(cli, "json"))
        oqc_terminal_say("Lot %s is %s.", name, counts);
    else
        oqc_cli_print("Lot %s is %s.\n", name, counts);
}

static gboolean inspect_sample(OqcCli *cli, OqcDb *db, Inspection *inspection, GError **error)
{
    const OqcLotState *state = &inspection->progress.counts.standing.state;
    OqcConsoleNext next = OQC_CONSOLE_GO_ON;
    OqcPick first;

    if (!oqc_sample_next_pick(inspection->sample, db, OQC_ORDER_DRAWING, &first, error))
        return FALSE;
    if (!oqc_console_open(&inspection->console, cli, oqc_sample_get_product(inspection->sample),
                          error)) {
        /* A mistyped option is no fault of the bench. */
        if (!g_error_matches(*error, OQC_ERROR, OQC_ERROR_INPUT))
            oqc_lot_note_not_ready(db, inspection->sample, *error);
        return FALSE;
    }
    if (!check_ready(inspection, error))
        return FALSE;
    while (next == OQC_CONSOLE_GO_ON && *state == OQC_LOT_OPEN)
        next = inspection->list != NULL ? take_from_list(inspection, error)
                                        : take_as_it_comes(inspection, error);
    return next != OQC_CONSOLE_FAILED;
}

static gboolean run_inspect(OqcCli *cli, GError **error)
{
    g_auto(Inspection) inspection = {0};
    OqcDb *db = oqc_cli_signed_in(cli, error);

    inspection.sample = db != NULL ? oqc_sample_load(db, oqc_cli_argument(cli, 0), error) : NULL;
    if (inspection.sample == NULL ||
        !oqc_sample_read_progress(inspection.sample, db, &inspection.progress, error))
        return FALSE;
    if (oqc_cli_flag(cli, "units")) {
        inspection.list = oqc_unit_list_load(cli, db, oqc_sample_get_lot(inspection.sample), error);
        if (inspection.list == NULL)
            return FALSE;
    }

    const OqcLotState state = inspection.progress.counts.standing.state;
    if (state != OQC_LOT_ACCEPTED && state != OQC_LOT_REJECTED && state != OQC_LOT_HELD &&
        !inspect_sample(cli, db, &inspection, error))
        return FALSE;
    print_summary(cli, &inspection);
    return TRUE;
}

static gboolean run_retest(OqcCli *cli, GError **error)
{
    g_auto(OqcUnitLabel) label = {0};
    OqcDb *db = oqc_cli_check_faults(cli, error) ? oqc_cli_signed_in(cli, error) : NULL;
    g_autoptr(OqcSample) sample =
        db != NULL ? oqc_sample_load(db, oqc_cli_argument(cli, 0), error) : NULL;
    g_auto(OqcConsole) console = {0};
    OqcConsoleNext next;

    if (sample == NULL || !oqc_unit_label_read(db, NULL, oqc_cli_argument(cli, 1), &label, error) ||
        !oqc_console_open(&console, cli, oqc_sample_get_product(sample), error))
        return FALSE;
    console.inspector.long_retests = oqc_cli_flag(cli, "long");
    console.inspector.scan = label.scan != NULL ? label.scan->raw : NULL;
    oqc_console_load(&console, label.serial != NULL ? label.serial : "",
                     oqc_cli_option(cli, "fault"));
    do {
        g_autoptr(OqcVerdict) verdict =
            oqc_inspector_retest(&console.inspector, sample, label.serial, error);

        next = oqc_console_report(&console, verdict, error);
    } while (next == OQC_CONSOLE_AGAIN);
    return next != OQC_CONSOLE_FAILED;
}

static const OqcOption inspect_options[] = {
    {"units", "FILE", "A table of serials, in the order of drawing"},
    {"columns", "LIST", "Which column of it holds them, as in serial=C"},
    {"sheet", "NAME", "Its sheet, if it is a workbook"},
    {"encoding", "NAME", "Its encoding, such as GBK or WINDOWS-1251"},
    {"confirm", NULL, "Take units whose labels name another part or lot"},
    OQC_OPTION_REAL_TIME,
    OQC_OPTION_JUDGE,
    OQC_OPTION_ASK,
    {0},
};

static const OqcOption retest_options[] = {
    {"long", NULL, "Show the long suite of patterns, for failure analysis"},
    OQC_OPTION_FAULT,
    OQC_OPTION_JUDGE,
    OQC_OPTION_ASK,
    {0},
};

const OqcCommand oqc_inspect_commands[] = {
    {"inspect", "LOT", "Inspect a lot's sample, or go on with it", inspect_options, run_inspect},
    {"retest", "LOT SERIAL", "Test a judged unit again; it is recorded and not counted",
     retest_options, run_retest},
    {0},
};
