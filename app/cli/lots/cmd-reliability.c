/* Reliability tests. Each command that changes one ends by showing it. */
#include "app/cli/common/console.h"
#include "app/cli/common/verdict.h"
#include "app/cli/lots/commands.h"
#include "app/cli/virtual/options.h"
#include "app/common/error.h"
#include "app/lot/export.h"
#include "app/lot/judgement/unit-label.h"
#include "app/lot/reliability/schedule.h"
#include "app/lot/reliability/steps.h"
#include "app/product/catalogue.h"
#include "reports/common/labels.h"
#include "reports/lot/json.h"
#include "reports/lot/wording.h"
#include "reports/reliability/stress-report.h"

#define ENDED_TESTS_LISTED 50

typedef struct {
    OqcDb *db;
    OqcSample *sample;
    const OqcLot *lot;
    OqcStressTest *test;
} Subject;

static void subject_clear(Subject *subject)
{
    g_clear_pointer(&subject->sample, oqc_sample_unref);
    oqc_stress_test_free(subject->test);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Subject, subject_clear)

static gboolean find_lot(OqcCli *cli, OqcDb *db, Subject *subject, GError **error)
{
    subject->db = db;
    subject->sample = db != NULL ? oqc_sample_load(db, oqc_cli_argument(cli, 0), error) : NULL;
    subject->lot = subject->sample != NULL ? oqc_sample_get_lot(subject->sample) : NULL;
    return subject->lot != NULL;
}

static gboolean find_test(OqcCli *cli, Subject *subject, GError **error)
{
    if (find_lot(cli, oqc_cli_signed_in(cli, error), subject, error))
        subject->test =
            oqc_stress_test_find(subject->db, subject->lot, oqc_cli_argument(cli, 1), error);
    return subject->test != NULL;
}

static gboolean read_again(Subject *subject, GError **error)
{
    OqcStressTest *test = oqc_stress_test_read(subject->db, subject->lot->record.id,
                                               subject->test->start->stress.test, error);

    oqc_stress_test_free(subject->test);
    subject->test = test;
    return test != NULL;
}

static void print_unit(const OqcStressedUnit *unit, gboolean with_readings)
{
    g_autoptr(GArray) drifts = oqc_drift_list(unit);
    g_autofree char *name = oqc_stress_describe_unit(unit->position, unit->serial);
    g_autofree char *verdicts = oqc_stress_describe_verdicts(unit);

    oqc_cli_print("  %s  %s\n", name, verdicts);
    for (guint i = 0; with_readings && i < drifts->len; i++) {
        const OqcDrift *drift = &g_array_index(drifts, OqcDrift, i);
        g_autofree char *before = oqc_wording_reading(drift->before);
        g_autofree char *after = oqc_wording_reading(drift->after);
        g_autofree char *change = oqc_drift_describe(drift);

        oqc_cli_print("    %-14s %s → %s  %s\n", drift->known->name, before, after, change);
    }
}

static char *describe_test(const OqcStressTest *test)
{
    g_autofree char *stage = oqc_stress_describe_stage(test);
    const char *flaw = test->stage != OQC_STRESS_ENDED ? test->result : NULL;

    return g_strdup_printf("Lot %s, %s (%s): %s%s%s", test->start->lot_name,
                           test->start->stress.code, test->start->detail,
                           oqc_label(OQC_LABEL_STRESS_RESULT, flaw), flaw != NULL ? ". " : "",
                           stage);
}

/* `detail` is 0 for a line each, 1 with the units, and 2 with their readings. */
static void print_test(const OqcStressTest *test, int detail)
{
    g_autofree char *line = describe_test(test);

    oqc_cli_print("%s\n", line);
    for (guint i = 0; detail > 0 && i < test->units->len; i++)
        print_unit(&g_array_index(test->units, OqcStressedUnit, i), detail > 1);
}

static JsonObject *to_json(OqcDb *db, const OqcStressTest *test)
{
    JsonObject *object = oqc_stress_test_to_json(test);

    json_object_set_boolean_member(object, "simulated", oqc_db_is_simulated(db));
    return object;
}

static gboolean show(const OqcCli *cli, Subject *subject, GError **error)
{
    if (!read_again(subject, error))
        return FALSE;

    g_autoptr(JsonObject) object = to_json(subject->db, subject->test);
    if (oqc_cli_flag(cli, "json"))
        oqc_cli_print_object(object);
    else
        print_test(subject->test, 1);
    return TRUE;
}

static gboolean run_list(OqcCli *cli, GError **error)
{
    g_auto(Subject) subject = {0};
    OqcDb *db = oqc_cli_db(cli, error);
    const gboolean of_lot = oqc_cli_argument(cli, 0) != NULL;

    if (db == NULL || (of_lot && !find_lot(cli, db, &subject, error)))
        return FALSE;

    g_autoptr(GPtrArray) tests = of_lot ? oqc_stress_list_of_lot(db, subject.lot->record.id, error)
                                        : oqc_stress_list_tests(db, ENDED_TESTS_LISTED, error);
    g_autoptr(JsonArray) array = json_array_new();

    if (tests == NULL)
        return FALSE;
    if (oqc_cli_flag(cli, "json")) {
        for (guint i = 0; i < tests->len; i++)
            json_array_add_object_element(array, to_json(db, tests->pdata[i]));
        oqc_cli_print_array(array);
        return TRUE;
    }
    if (oqc_db_is_simulated(db))
        oqc_cli_print("Simulated records\n");
    if (tests->len == 0)
        oqc_cli_print("No reliability test is recorded.\n");
    for (guint i = 0; i < tests->len; i++)
        print_test(tests->pdata[i], of_lot ? 2 : 0);
    return TRUE;
}

/* Two units that were taken for one would leave both free to be sampled. A space might lie between
 * serials or within one, so it is not guessed at. */
static GStrv split_serials(const char *list, GError **error)
{
    g_autofree char *valid = g_utf8_make_valid(list, -1);
    g_auto(GStrv) serials = g_regex_split_simple("\\s*[,;，；、\\n]\\s*", g_strstrip(valid), 0, 0);

    for (char **serial = serials; *serial != NULL; serial++) {
        if (g_regex_match_simple("[\\s\\p{Z}]", *serial, 0, 0)) {
            g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT,
                                "--serials has a space. Put commas between the serials, and leave "
                                "out any spaces within them.");
            return NULL;
        }
    }
    return g_steal_pointer(&serials);
}

static gboolean run_start(OqcCli *cli, GError **error)
{
    const char *list = oqc_cli_option(cli, "serials");
    g_auto(GStrv) serials = list != NULL ? split_serials(list, error) : NULL;
    g_auto(Subject) subject = {0};
    gint64 count = 0;

    if ((list != NULL && serials == NULL) ||
        !oqc_cli_integer(cli, "count", 1, OQC_MAX_STRESSED_UNITS, &count, error))
        return FALSE;
    if ((list != NULL) == (count != 0)) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT,
                            "Name the units with either --serials or, for bare panels, --count.");
        return FALSE;
    }
    if (!find_lot(cli, oqc_cli_signed_in(cli, error), &subject, error))
        return FALSE;

    const OqcStressOrder order = {subject.lot->record.id, oqc_cli_argument(cli, 1),
                                  (const char *const *)serials, (int)count,
                                  oqc_cli_option(cli, "reason")};
    subject.test = oqc_stress_start(subject.db, &order, error);
    if (subject.test != NULL && count > 0)
        oqc_terminal_say("Mark the units from 1 to %d, and keep them out of the lot.", (int)count);
    return subject.test != NULL && show(cli, &subject, error);
}

static const OqcStressedUnit *find_named(const Subject *subject, const char *name, GError **error)
{
    g_auto(OqcUnitLabel) label = {0};
    gint64 position = 0;

    if (oqc_stress_test_get_unit(subject->test, 1)->serial != NULL)
        return oqc_unit_label_take(subject->db, subject->lot, name, &label, error)
                   ? oqc_stress_test_find_unit(subject->test, label.serial, error)
                   : NULL;
    return oqc_integer_parse(name, 1, subject->test->units->len, &position, error) &&
                   oqc_stress_test_check_reading(subject->test, (int)position, error)
               ? oqc_stress_test_get_unit(subject->test, (int)position)
               : NULL;
}

/* Waits until the operator has loaded `*unit`, or has named another in its place. */
static OqcConsoleNext await_unit(const OqcConsole *console, const Subject *subject,
                                 const OqcStressedUnit **unit, GError **error)
{
    g_autofree char *name = oqc_stress_describe_unit((*unit)->position, (*unit)->serial);

    if (!console->asks)
        return OQC_CONSOLE_GO_ON;
    oqc_terminal_forget(console->terminal);
    oqc_terminal_say("\nLoad %s.\n  [Enter; or name another unit of the test; q: stop]", name);
    while (TRUE) {
        g_autofree char *line = oqc_terminal_read(console->terminal);
        g_autoptr(GError) problem = NULL;

        if (line == NULL)
            return oqc_terminal_finish(console->terminal, FALSE, error) ? OQC_CONSOLE_QUIT
                                                                        : OQC_CONSOLE_FAILED;
        const OqcStressedUnit *named = *line != '\0' ? find_named(subject, line, &problem) : *unit;
        if (named != NULL) {
            *unit = named;
            return OQC_CONSOLE_GO_ON;
        }
        oqc_terminal_refuse(console->terminal, problem->message);
    }
}

static OqcConsoleNext read_unit(const OqcConsole *console, const Subject *subject,
                                const OqcStressedUnit *unit, GError **error)
{
    const char *id = subject->test->start->stress.test;
    OqcConsoleNext next = await_unit(console, subject, &unit, error);
    g_autofree char *name = g_strdup_printf("%s %d", id, unit->position);

    oqc_console_load(console, name, oqc_cli_option(console->cli, "fault"));
    for (gboolean again = next == OQC_CONSOLE_GO_ON; again; again = next == OQC_CONSOLE_AGAIN) {
        g_autoptr(OqcVerdict) verdict = oqc_inspector_read_stressed(
            &console->inspector, subject->sample, id, unit->position, error);

        next = oqc_console_report(console, verdict, error);
    }
    return next;
}

static gboolean tell_standing(const OqcCli *cli, const Subject *subject, GError **error)
{
    g_autofree char *test = describe_test(subject->test);
    OqcProgress progress;

    if (!oqc_sample_read_progress(subject->sample, subject->db, &progress, error))
        return FALSE;

    g_autofree char *counts = oqc_cli_describe_counts(subject->lot, &progress.counts);
    if (oqc_cli_flag(cli, "json"))
        oqc_terminal_say("%s\nLot %s is %s.", test, subject->lot->name, counts);
    else
        oqc_cli_print("%s\nLot %s is %s.\n", test, subject->lot->name, counts);
    return TRUE;
}

static gboolean run_read(OqcCli *cli, GError **error)
{
    const char *only = oqc_cli_option(cli, "unit");
    g_auto(Subject) subject = {0};
    g_auto(OqcConsole) console = {0};
    OqcConsoleNext next = OQC_CONSOLE_GO_ON;

    if (!oqc_cli_check_faults(cli, error) || !find_test(cli, &subject, error))
        return FALSE;

    const OqcStressedUnit *unit = only != NULL && *only != '\0'
                                      ? find_named(&subject, only, error)
                                      : oqc_stress_test_next_unit(subject.test);
    if (unit == NULL)
        return *error == NULL && oqc_stress_test_check_reading(subject.test, 0, error);
    if (!oqc_console_open(&console, cli, oqc_sample_get_product(subject.sample), error) ||
        oqc_inspector_check(&console.inspector, subject.sample, error) != OQC_HOLD_NONE)
        return FALSE;
    while (unit != NULL && next == OQC_CONSOLE_GO_ON) {
        next = read_unit(&console, &subject, unit, error);
        if (next == OQC_CONSOLE_FAILED || !read_again(&subject, error))
            return FALSE;
        unit = only == NULL ? oqc_stress_test_next_unit(subject.test) : NULL;
    }
    return tell_standing(cli, &subject, error);
}

static gboolean move(OqcCli *cli, OqcLotEventType type, GError **error)
{
    const char *at = oqc_cli_option(cli, "at");
    OqcChamberMove move = {type, .reason = oqc_cli_option(cli, "reason")};
    g_auto(Subject) subject = {0};

    return (at == NULL || oqc_stress_parse_time(at, &move.at, error)) &&
           find_test(cli, &subject, error) &&
           oqc_stress_move(subject.db, subject.lot->record.id, subject.test->start->stress.test,
                           move, error) &&
           show(cli, &subject, error);
}

static gboolean run_in(OqcCli *cli, GError **error)
{
    return move(cli, OQC_EVENT_CHAMBER_IN, error);
}

static gboolean run_out(OqcCli *cli, GError **error)
{
    return move(cli, OQC_EVENT_CHAMBER_OUT, error);
}

static gboolean run_abandon(OqcCli *cli, GError **error)
{
    g_auto(Subject) subject = {0};

    return find_test(cli, &subject, error) &&
           oqc_stress_abandon(subject.db, subject.lot->record.id, subject.test->start->stress.test,
                              oqc_cli_option(cli, "reason"), error) &&
           show(cli, &subject, error);
}

static gboolean run_report(OqcCli *cli, GError **error)
{
    const char *folder = oqc_cli_option(cli, "out");
    g_auto(Subject) subject = {0};
    g_auto(GStrv) paths = find_lot(cli, oqc_cli_db(cli, error), &subject, error)
                              ? oqc_export_reliability(subject.db, subject.lot->record.id,
                                                       folder != NULL ? folder : ".", error)
                              : NULL;

    if (paths != NULL)
        oqc_report_print_paths(cli, paths);
    return paths != NULL;
}

static gboolean run_require(OqcCli *cli, GError **error)
{
    const char *code = oqc_cli_argument(cli, 1);
    g_autoptr(JsonObject) object = json_object_new();
    gint64 days = 0, lots = 0;

    if (!oqc_cli_flag(cli, "every-days") && !oqc_cli_flag(cli, "every-lots")) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT,
                            "Give --every-days, --every-lots or both. 0 ends a requirement.");
        return FALSE;
    }

    OqcDb *db = oqc_cli_integer(cli, "every-days", 0, OQC_STRESS_MOST_DAYS, &days, error) &&
                        oqc_cli_integer(cli, "every-lots", 0, OQC_STRESS_MOST_LOTS, &lots, error)
                    ? oqc_cli_signed_in(cli, error)
                    : NULL;
    if (db == NULL || !oqc_stress_require(db, oqc_cli_argument(cli, 0), code,
                                          (OqcStressInterval){(int)days, (int)lots},
                                          oqc_cli_option(cli, "reason"), error))
        return FALSE;
    json_object_set_string_member(object, "test", code);
    json_object_set_int_member(object, "every_days", days);
    json_object_set_int_member(object, "every_lots", lots);
    oqc_cli_print_result(cli, object,
                         "Recorded: every-days = %d, every-lots = %d, where 0 is never. “oqc "
                         "attention” shows what is due.\n",
                         (int)days, (int)lots);
    return TRUE;
}

static const OqcOption start_options[] = {
    {"serials", "LIST", "The units' serials, between commas"},
    {"count", "N", "The number of units, if they have no serials"},
    {"reason", "TEXT", "Why, for the record"},
    {0},
};

static const OqcOption read_options[] = {
    {"unit", "UNIT", "Only the unit with this serial, or a bare panel with this number"},
    OQC_OPTION_FAULT,
    OQC_OPTION_ASK,
    {0},
};

static const OqcOption move_options[] = {
    {"at", "TIME", "When, if not now: “2026-03-01 14:05” or “2 h ago”"},
    {"reason", "TEXT", "Why the test is cut short, or why QA corrects the time"},
    {0},
};

static const OqcOption abandon_options[] = {
    {"reason", "TEXT", "Why, for the record", TRUE},
    {0},
};

static const OqcOption report_options[] = {
    {"out", "DIR", "The folder to write to, in place of the present one"},
    {0},
};

static const OqcOption require_options[] = {
    {"every-days", "N", "A test is due this many days after the last began"},
    {"every-lots", "N", "A test is due after this many lots"},
    {"reason", "TEXT", "Why, for the audit trail", TRUE},
    {0},
};

const OqcCommand oqc_reliability_commands[] = {
    {"reliability list", "[LOT]", "List reliability tests, or show a lot's with their readings",
     NULL, run_list},
    {"reliability start", "LOT TEST", "Take units of a lot for a test of its profile (QA)",
     start_options, run_start},
    {"reliability read", "LOT [TEST]", "Inspect a test's units, before or after the chamber",
     read_options, run_read},
    {"reliability in", "LOT [TEST]", "Record that the units went into the chamber", move_options,
     run_in},
    {"reliability out", "LOT [TEST]", "Record that the units came out of the chamber", move_options,
     run_out},
    {"reliability abandon", "LOT [TEST]", "End a test that cannot be finished (QA)",
     abandon_options, run_abandon},
    {"reliability report", "LOT", "Write the readings and their drift as CSV and PDF",
     report_options, run_report},
    {"reliability require", "PRODUCT [TEST]", "Require a test every so many days or lots (QA)",
     require_options, run_require},
    {0},
};
