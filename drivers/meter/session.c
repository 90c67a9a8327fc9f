#include "drivers/meter/session.h"

#include "drivers/common/error.h"
#include "drivers/meter/models/reply.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* What a meter may take over any line, beyond the work that it was asked to do. */
#define PATIENCE (2 * G_TIME_SPAN_SECOND)
/* For an idle meter, and a reply that may never come. */
#define BRIEF_PATIENCE (500 * G_TIME_SPAN_MILLISECOND)
/* No supported meter keeps more. */
#define MAX_QUEUED_ERRORS 32
/* Noise can make any command look unknown once. */
#define TRIES 2
/* In the event register. A 34401A sets the second for an overload too, with no entry. */
#define OPERATION_COMPLETE 1
#define DEVICE_ERROR 8

static const OqcMeterDialect *dialect_of(const OqcMeterSession *session)
{
    return session->model->family->dialect;
}

gboolean oqc_meter_session_reject(const OqcMeterSession *session, const char *query,
                                  const char *reply, GError **error)
{
    g_autofree char *shown = g_strescape(reply, "\"");

    g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_PROTOCOL,
                _("The %s answered “%s” with “%s”, which does not fit. Try again. If it "
                  "happens often, check its cable and that nobody uses its front panel."),
                session->model->title, query, shown);
    return FALSE;
}

static gboolean refuse(const OqcMeterSession *session, const char *command, const char *reply,
                       GError **error)
{
    g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_REFUSED,
                _("The %s refused “%s” (%s). Leave its front panel alone and try again."),
                session->model->title, command, reply);
    return FALSE;
}

static gboolean fail_silent(const OqcMeterSession *session, const char *sent, GError **error)
{
    g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_TIMEOUT,
                _("The %s on %s did not answer “%s” in time. Check its power and cable. %s"),
                session->model->title, session->wire.link->name, sent,
                oqc_meter_session_advice(session, session->model));
    return FALSE;
}

static gboolean is_prompt(const char *line)
{
    return strchr("=?!", line[0]) != NULL && g_str_equal(line + 1, ">");
}

/* Lines that answer nothing: an echo, OWON's acknowledgements, an identity that was owed. */
static gboolean is_chatter(OqcMeterSession *session, const char *sent, const char *line)
{
    if (dialect_of(session)->prompts && (g_str_equal(line, sent) || g_str_equal(line, "*IDN?")))
        return TRUE;
    if (dialect_of(session)->keeps_digits && g_str_equal(line, "OK"))
        return TRUE;
    if (session->owed_identities == 0 || !g_str_equal(line, session->identity))
        return FALSE;
    session->owed_identities--;
    return TRUE;
}

/* The next line that is not chatter, lent. A prompt that objects is a failure. */
static const char *next_line(OqcMeterSession *session, const char *sent, gint64 deadline,
                             GError **error)
{
    const char *line = NULL;

    do {
        if (!oqc_meter_wire_receive(&session->wire, deadline, &line, error))
            return NULL;
    } while (line != NULL && is_chatter(session, sent, line));

    if (line == NULL) {
        fail_silent(session, sent, error);
    } else if (is_prompt(line) && line[0] != '=') {
        refuse(session, sent, line, error);
        return NULL;
    }
    return line;
}

static GTimeSpan patience_for(GTimeSpan work)
{
    return 2 * work + PATIENCE;
}

static gint64 deadline_in(const OqcMeterSession *session, GTimeSpan patience)
{
    return oqc_clock_now(session->wire.clock) + patience;
}

static gboolean send_within(OqcMeterSession *session, const char *line, GTimeSpan patience,
                            GError **error)
{
    gboolean had_text = FALSE;

    if (!oqc_meter_wire_drain(&session->wire, &had_text, error))
        return FALSE;
    if (had_text && session->is_strict) {
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_PROTOCOL,
                    _("The %s sent something that was not asked for, so its readings cannot be "
                      "trusted. Try again. If it happens often, check its cable."),
                    session->model->title);
        return FALSE;
    }
    if (!oqc_meter_wire_send(&session->wire, line, dialect_of(session)->terminator, error))
        return FALSE;
    if (strchr(line, '?') != NULL)
        oqc_link_expect_reply(session->wire.link, patience);
    return TRUE;
}

gboolean oqc_meter_session_send(OqcMeterSession *session, const char *line, GTimeSpan work,
                                GError **error)
{
    return send_within(session, line, patience_for(work), error);
}

/* A Fluke drops any line that is sent before it has prompted. */
static gboolean await_prompt(OqcMeterSession *session, const char *sent, gboolean skip_readings,
                             GError **error)
{
    const gint64 deadline = deadline_in(session, PATIENCE);
    const char *line = NULL;

    while ((line = next_line(session, sent, deadline, error)) != NULL && !is_prompt(line))
        if (!skip_readings)
            return oqc_meter_session_reject(session, sent, line, error);
    return line != NULL;
}

static char *receive_within(OqcMeterSession *session, const char *sent, GTimeSpan patience,
                            GError **error)
{
    const gint64 deadline = deadline_in(session, patience);
    /* A meter may have been too slow with its first prompt. */
    const gboolean skips_prompts = dialect_of(session)->prompts && !session->prompts;
    const char *line = NULL;

    do
        line = next_line(session, sent, deadline, error);
    while (line != NULL && skips_prompts && is_prompt(line));

    g_autofree char *reply = g_strdup(line);
    if (reply == NULL)
        return NULL;
    if (is_prompt(reply)) {
        oqc_meter_session_reject(session, sent, reply, error);
        return NULL;
    }
    if (session->prompts && !await_prompt(session, sent, FALSE, error))
        return NULL;
    return g_steal_pointer(&reply);
}

char *oqc_meter_session_receive(OqcMeterSession *session, const char *sent, GTimeSpan work,
                                GError **error)
{
    return receive_within(session, sent, patience_for(work), error);
}

gboolean oqc_meter_session_await_reply(OqcMeterSession *session, const char *sent, GTimeSpan work,
                                       GError **error)
{
    gboolean has_begun = FALSE;

    return oqc_meter_wire_await_text(&session->wire, deadline_in(session, patience_for(work)),
                                     &has_begun, error) &&
           (has_begun || fail_silent(session, sent, error));
}

gboolean oqc_meter_session_await_done(OqcMeterSession *session, const char *sent, GError **error)
{
    const GTimeSpan gap = dialect_of(session)->gap;

    if (session->prompts)
        return await_prompt(session, sent, FALSE, error);
    return gap == 0 || oqc_clock_wait(session->wire.clock, gap, error);
}

static char *ask_within(OqcMeterSession *session, const char *query, GTimeSpan patience,
                        GError **error)
{
    return send_within(session, query, patience, error)
               ? receive_within(session, query, patience, error)
               : NULL;
}

char *oqc_meter_session_ask(OqcMeterSession *session, const char *query, GTimeSpan work,
                            GError **error)
{
    return ask_within(session, query, patience_for(work), error);
}

void oqc_meter_session_join(const OqcMeterSession *session, GString *line, const char *command)
{
    /* In SCPI a command without a colon would go on from the last one's branch. */
    if (line->len > 0)
        g_string_append(line, dialect_of(session)->prompts || strchr(":*", *command) ? ";" : ";:");
    g_string_append(line, command);
}

/* Takes one entry off the error queue. `*entry` stays NULL if it was empty. */
static gboolean pop_error(OqcMeterSession *session, char **entry, GError **error)
{
    const char *query = dialect_of(session)->ask_error;

    if (query == NULL)
        return TRUE;
    g_autofree char *reply = oqc_meter_session_ask(session, query, 0, error);
    if (reply == NULL)
        return FALSE;
    if (oqc_meter_reply_is_no_error(reply))
        return TRUE;
    if (!oqc_meter_reply_is_error(reply))
        return oqc_meter_session_reject(session, query, reply, error);
    *entry = g_steal_pointer(&reply);
    return TRUE;
}

gboolean oqc_meter_session_check_errors(OqcMeterSession *session, const char *after, GError **error)
{
    g_autofree char *entry = NULL;

    return pop_error(session, &entry, error) &&
           (entry == NULL || refuse(session, after, entry, error));
}

const char *oqc_meter_session_error_query(const OqcMeterSession *session)
{
    return session->has_status ? dialect_of(session)->ask_status : dialect_of(session)->ask_error;
}

gboolean oqc_meter_session_judge_errors(OqcMeterSession *session, const char *reply,
                                        const char *after, GError **error)
{
    const int status = session->has_status ? oqc_meter_reply_register(reply) : -1;

    after = after != NULL ? after : dialect_of(session)->read;
    if (!session->has_status && oqc_meter_reply_is_no_error(reply))
        return TRUE;
    if (!session->has_status && oqc_meter_reply_is_error(reply))
        return refuse(session, after, reply, error);
    if (status < 0)
        return oqc_meter_session_reject(session, oqc_meter_session_error_query(session), reply,
                                        error);
    if ((status & ~OPERATION_COMPLETE) != 0 &&
        !oqc_meter_session_check_errors(session, after, error))
        return FALSE;
    if ((status & ~(OPERATION_COMPLETE | DEVICE_ERROR)) == 0)
        return TRUE;
    g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_RESET,
                _("The %s was restarted, or somebody used its front panel. Try again."),
                session->model->title);
    return FALSE;
}

/* Empties the queue and the event register, whose contents outlive connections. */
static gboolean forget_errors(OqcMeterSession *session, GError **error)
{
    for (int i = 0; i < MAX_QUEUED_ERRORS; i++) {
        g_autofree char *entry = NULL;

        if (!pop_error(session, &entry, error))
            return FALSE;
        if (entry != NULL)
            continue;
        if (!session->has_status)
            return TRUE;
        g_autofree char *status =
            oqc_meter_session_ask(session, dialect_of(session)->ask_status, 0, error);
        return status != NULL;
    }
    return oqc_meter_session_check_errors(session, dialect_of(session)->ask_error, error);
}

OqcMeterKnowledge oqc_meter_session_knows(const OqcMeterSession *session, const char *command)
{
    if (*command != OQC_METER_OPTIONAL)
        return OQC_METER_KNOWN;
    return (OqcMeterKnowledge)GPOINTER_TO_INT(g_hash_table_lookup(session->tried, command));
}

/* Sends a line that the meter may not know. `*known` is FALSE if it objects, or leaves a query
 * unanswered. Any other error of the meter's is a failure. */
static gboolean offer(OqcMeterSession *session, const char *text, char **reply, gboolean *known,
                      GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autofree char *entry = NULL;

    if (strchr(text, '?') != NULL)
        *reply = ask_within(session, text, BRIEF_PATIENCE, &cause);
    else if (oqc_meter_session_send(session, text, 0, &cause))
        oqc_meter_session_await_done(session, text, &cause);
    if (cause != NULL && !g_error_matches(cause, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_REFUSED) &&
        !g_error_matches(cause, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_TIMEOUT)) {
        g_propagate_error(error, g_steal_pointer(&cause));
        return FALSE;
    }
    if (!pop_error(session, &entry, error))
        return FALSE;
    *known = cause == NULL && entry == NULL;
    if (!*known)
        g_clear_pointer(reply, g_free);
    if (entry != NULL && !oqc_meter_reply_is_unknown_command(entry))
        return refuse(session, text, entry, error);
    return entry == NULL || forget_errors(session, error);
}

gboolean oqc_meter_session_try(OqcMeterSession *session, const char *command, const char *text,
                               char **reply, GError **error)
{
    gboolean known = FALSE;

    for (int i = 0; i < TRIES && !known; i++)
        if (!offer(session, text, reply, &known, error))
            return FALSE;
    if (!known)
        g_info("The %s does not know “%s”", session->model->title, text);
    g_hash_table_insert(session->tried, (gpointer)command,
                        GINT_TO_POINTER(known ? OQC_METER_KNOWN : OQC_METER_UNKNOWN));
    return TRUE;
}

/* The manuals say that echo off means prompts off, and real meters prompt all the same. */
static gboolean listen_for_prompt(OqcMeterSession *session, GError **error)
{
    const gint64 deadline = deadline_in(session, BRIEF_PATIENCE);
    const char *line = NULL;

    do {
        if (!oqc_meter_wire_receive(&session->wire, deadline, &line, error))
            return FALSE;
    } while (line != NULL && !is_prompt(line));
    session->prompts = line != NULL;
    return TRUE;
}

static gboolean enter(OqcMeterSession *session, GError **error)
{
    for (const char *const *command = dialect_of(session)->enter; *command != NULL; command++)
        if (!oqc_meter_session_send(session, *command, 0, error) ||
            !(session->prompts ? await_prompt(session, *command, TRUE, error)
                               : oqc_meter_session_await_done(session, *command, error)))
            return FALSE;
    return TRUE;
}

/* Changing it needs a restart, and would break the programs that chose it. */
static gboolean check_language(OqcMeterSession *session, GError **error)
{
    const char *query = dialect_of(session)->ask_language;

    if (query == NULL)
        return TRUE;
    g_autofree char *reply = oqc_meter_session_ask(session, query, 0, error);
    if (reply == NULL || g_ascii_strcasecmp(reply, "SCPI") == 0)
        return reply != NULL;
    g_autofree char *shown = g_strescape(reply, "\"");
    g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_REFUSED,
                _("The %s speaks “%s”. Choose the command set SCPI in its system settings, and "
                  "restart it."),
                session->model->title, shown);
    return FALSE;
}

/* Both only save time, so a meter that lacks them is used without. */
static gboolean learn_short_cuts(OqcMeterSession *session, GError **error)
{
    const OqcMeterDialect *dialect = dialect_of(session);
    g_autoptr(GString) twice = g_string_new(NULL);
    g_autofree char *status = NULL;
    g_autofree char *both = NULL;
    gboolean known = FALSE;

    if (dialect->ask_status != NULL && !offer(session, dialect->ask_status, &status, &known, error))
        return FALSE;
    session->has_status = status != NULL && oqc_meter_reply_register(status) >= 0;
    if (dialect->longest_line == 0)
        return TRUE;

    const char *query =
        dialect->prompts ? dialect->ask_function : oqc_meter_session_error_query(session);
    oqc_meter_session_join(session, twice, query);
    oqc_meter_session_join(session, twice, query);
    if (!offer(session, twice->str, &both, &known, error))
        return FALSE;
    session->joins = both != NULL && strchr(both, ';') != NULL;
    /* It may have answered with two lines. */
    return session->joins || oqc_clock_wait(session->wire.clock, BRIEF_PATIENCE, error);
}

gboolean oqc_meter_session_take_control(OqcMeterSession *session, GError **error)
{
    const OqcMeterFamily *family = session->model->family;

    session->joins = session->has_status = FALSE;
    g_hash_table_remove_all(session->tried);
    return (!family->dialect->prompts || listen_for_prompt(session, error)) &&
           enter(session, error) && check_language(session, error) &&
           forget_errors(session, error) && learn_short_cuts(session, error);
}
