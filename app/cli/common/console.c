#include "app/cli/common/console.h"

#include "app/bench/open.h"
#include "app/cli/common/terminal-judge.h"
#include "app/cli/common/verdict.h"
#include "app/common/error.h"
#include "app/sequence/stand-in.h"

#include <stdio.h>

OqcBench *oqc_cli_open_bench(OqcCli *cli, GError **error)
{
    const OqcConfig *config = oqc_cli_config(cli, error);
    const OqcPace pace = oqc_cli_flag(cli, "real-time") ? OQC_PACE_REAL : OQC_PACE_FASTEST;

    return config != NULL ? oqc_bench_open(config, oqc_cli_flag(cli, "sim"), pace, error) : NULL;
}

gboolean oqc_console_open(OqcConsole *console, OqcCli *cli, const OqcProduct *product,
                          GError **error)
{
    OqcInspector *inspector = &console->inspector;

    *console = (OqcConsole){.cli = cli, .product = product};
    if (!oqc_cli_choice(cli, "judge", (const char *[]){"camera", NULL}, &(int){0}, error))
        return FALSE;
    inspector->db = oqc_cli_signed_in(cli, error);
    inspector->bench = inspector->db != NULL ? oqc_cli_open_bench(cli, error) : NULL;
    if (inspector->bench == NULL)
        return FALSE;
    inspector->config = oqc_cli_config(cli, NULL);
    inspector->cancellable = oqc_cli_cancellable(cli);
    inspector->camera_binds = oqc_cli_flag(cli, "judge");
    if (inspector->camera_binds)
        oqc_stand_in_fit_camera(inspector->bench);
    console->terminal =
        oqc_terminal_new(oqc_bench_get_gpio(inspector->bench), inspector->cancellable);

    const OqcStandIn *stand_in = oqc_bench_get_stand_in(inspector->bench);

    console->asks = stand_in == NULL || oqc_cli_flag(cli, "ask");
    inspector->judge = console->asks
                           ? oqc_terminal_judge_new(console->terminal, inspector->bench, product)
                           : stand_in->new_judge(inspector->bench, product);
    return TRUE;
}

void oqc_console_clear(OqcConsole *console)
{
    g_clear_pointer(&console->inspector.judge, oqc_judge_free);
    g_clear_pointer(&console->terminal, oqc_terminal_free);
    g_clear_pointer(&console->inspector.bench, oqc_bench_free);
}

void oqc_console_load(const OqcConsole *console, const char *name, const char *faults)
{
    oqc_stand_in_load(console->inspector.bench, console->product, g_str_hash(name), faults);
}

static OqcConsoleNext finish(const OqcConsole *console, gboolean busy, GError **error)
{
    return oqc_terminal_finish(console->terminal, busy, error) ? OQC_CONSOLE_QUIT
                                                               : OQC_CONSOLE_FAILED;
}

static gboolean is_vouched_for(const OqcConsole *console, const OqcUnitLabel *label)
{
    if (label->question == NULL)
        return TRUE;
    if (label->may_be_alias || oqc_cli_flag(console->cli, "confirm")) {
        oqc_terminal_say("%s", label->question);
        return TRUE;
    }
    if (!oqc_terminal_is_person(console->terminal)) {
        g_autofree char *refusal =
            g_strconcat(label->question, " Give --confirm if it belongs here.", NULL);

        oqc_terminal_refuse(console->terminal, refusal);
        return FALSE;
    }
    oqc_terminal_say("%s\n  [b: it belongs here, Enter alone: take another]", label->question);

    g_autofree char *line = oqc_terminal_read(console->terminal);

    if (line != NULL && g_ascii_strcasecmp(line, "b") == 0)
        return TRUE;
    oqc_terminal_say("Give the serial of another unit.");
    return FALSE;
}

OqcConsoleNext oqc_console_ask_label(const OqcConsole *console, const OqcLot *lot, const char *what,
                                     OqcUnitLabel *label, GError **error)
{
    OqcDb *db = console->inspector.db;

    if (!console->asks)
        return OQC_CONSOLE_GO_ON;
    oqc_terminal_forget(console->terminal);
    oqc_terminal_say("\nLoad %s.\n  [its serial, or Enter alone if it has none; q: stop]", what);
    while (TRUE) {
        g_autofree char *line = oqc_terminal_read(console->terminal);
        g_autoptr(GError) problem = NULL;

        if (line == NULL)
            return finish(console, FALSE, error);
        if (g_ascii_strcasecmp(line, "p") == 0 || g_ascii_strcasecmp(line, "f") == 0) {
            oqc_terminal_refuse(console->terminal,
                                "That is an answer, and no question is open. Give "
                                "the next unit's serial, or Enter alone.");
        } else if (!oqc_unit_label_take(db, lot, line, label, &problem)) {
            oqc_terminal_refuse(console->terminal, problem->message);
        } else if (is_vouched_for(console, label)) {
            return OQC_CONSOLE_GO_ON;
        }
    }
}

/* A script must say r, or the answers that it had ready for the unit would start try after try. */
static gboolean wants_retry(const OqcConsole *console, const OqcAttempt *attempt)
{
    oqc_terminal_forget(console->terminal);
    oqc_terminal_say("%s\nThe module is off, and %s, q: stop]", attempt->error,
                     oqc_attempt_is_judged(attempt) ? "the unit had failed already.\n  [r: go on"
                                                    : "the unit is not counted.\n  [r: try again");
    while (TRUE) {
        g_autofree char *line = oqc_terminal_read(console->terminal);
        const gboolean is_person = oqc_terminal_is_person(console->terminal);

        if (line != NULL && (g_ascii_strcasecmp(line, "r") == 0 || (is_person && *line == '\0')))
            return TRUE;
        if (line == NULL || !is_person)
            return FALSE;
    }
}

OqcConsoleNext oqc_console_report(const OqcConsole *console, const OqcVerdict *verdict,
                                  GError **error)
{
    if (verdict == NULL)
        return OQC_CONSOLE_FAILED;

    const OqcAttempt *attempt = verdict->attempt;
    const gboolean stopped = g_cancellable_is_cancelled(console->inspector.cancellable);

    oqc_cli_print_verdict(console->cli, verdict);
    /* Nobody sees the verdicts any more. The program's frame says so. */
    if (ferror(stdout))
        return OQC_CONSOLE_QUIT;
    if (stopped && attempt->outcome != OQC_OUTCOME_STATION_ERROR)
        return finish(console, attempt->error != NULL, error);
    if (attempt->error == NULL)
        return OQC_CONSOLE_GO_ON;
    if (console->asks && !stopped && wants_retry(console, attempt))
        return oqc_attempt_is_judged(attempt) ? OQC_CONSOLE_GO_ON : OQC_CONSOLE_AGAIN;
    g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATION, attempt->error);
    return OQC_CONSOLE_FAILED;
}
