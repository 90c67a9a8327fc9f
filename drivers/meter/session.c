#include "drivers/meter/session.h"

#include "drivers/error.h"
#include "drivers/meter/reply.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* What a meter may take over any line, beyond the work that it was asked to do. */
#define PATIENCE (2 * G_TIME_SPAN_SECOND)
#define PROMPT_PATIENCE (500 * G_TIME_SPAN_MILLISECOND)
/* No supported meter keeps more. */
#define MAX_QUEUED_ERRORS 32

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
static const char *receive(OqcMeterSession *session, const char *sent, gint64 deadline,
                           GError **error)
{
    const char *line = NULL;

    do {
        if (!oqc_meter_wire_receive(&session->wire, deadline, &line, error))
            return NULL;
    } while (line != NULL && is_chatter(session, sent, line));

    if (line == NULL) {
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_TIMEOUT,
                    _("The %s on %s did not answer “%s” in time. Check its power and cable. %s"),
                    session->model->title, session->wire.link->name, sent,
                    _(session->model->family->checklist));
    } else if (is_prompt(line) && line[0] != '=') {
        refuse(session, sent, line, error);
        return NULL;
    }
    return line;
}

static gboolean send_line(OqcMeterSession *session, const char *text, GError **error)
{
    return oqc_meter_wire_drain(&session->wire, error) &&
           oqc_meter_wire_send(&session->wire, text, dialect_of(session)->terminator, error);
}

static gint64 deadline_after(const OqcMeterSession *session, GTimeSpan work)
{
    return oqc_clock_now(session->wire.clock) + 2 * work + PATIENCE;
}

/* A Fluke drops any line that is sent before it has prompted. */
static gboolean await_prompt(OqcMeterSession *session, const char *sent, gboolean skip_readings,
                             GError **error)
{
    const gint64 deadline = deadline_after(session, 0);
    const char *line = NULL;

    while ((line = receive(session, sent, deadline, error)) != NULL && !is_prompt(line))
        if (!skip_readings)
            return oqc_meter_session_reject(session, sent, line, error);
    return line != NULL;
}

static gboolean is_surplus(const OqcMeterSession *session, const char *query, const char *line)
{
    const OqcMeterDialect *dialect = dialect_of(session);
    double value = 0;

    /* A prompt from a meter that was too slow with its first one. */
    if (dialect->prompts && !session->prompts)
        return is_prompt(line);
    return dialect->repeats && query != NULL && g_str_equal(query, dialect->ask_function) &&
           (oqc_meter_reply_reading(line, OQC_METER_CURRENT, &value) != OQC_METER_REPLY_NONSENSE ||
            oqc_meter_reply_reading(line, OQC_METER_VOLTAGE, &value) != OQC_METER_REPLY_NONSENSE);
}

char *oqc_meter_session_ask(OqcMeterSession *session, const char *query, GTimeSpan work,
                            GError **error)
{
    if (!send_line(session, query, error))
        return NULL;

    const gint64 deadline = deadline_after(session, work);
    const char *line = NULL;
    do
        line = receive(session, query, deadline, error);
    while (line != NULL && is_surplus(session, query, line));

    g_autofree char *reply = g_strdup(line);
    if (reply == NULL)
        return NULL;
    if (is_prompt(reply)) {
        oqc_meter_session_reject(session, query, reply, error);
        return NULL;
    }
    if (session->prompts && !await_prompt(session, query, FALSE, error))
        return NULL;
    return g_steal_pointer(&reply);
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

/* The queue outlives connections, so what is in it at the start is not ours. */
static gboolean forget_errors(OqcMeterSession *session, GError **error)
{
    for (int i = 0; i < MAX_QUEUED_ERRORS; i++) {
        g_autofree char *entry = NULL;

        if (!pop_error(session, &entry, error))
            return FALSE;
        if (entry == NULL)
            return TRUE;
    }
    return oqc_meter_session_check_errors(session, dialect_of(session)->ask_error, error);
}

static gboolean send_setting(OqcMeterSession *session, const char *command, gboolean starting,
                             GError **error)
{
    const GTimeSpan gap = dialect_of(session)->gap;

    if (!send_line(session, command, error))
        return FALSE;
    if (session->prompts)
        return await_prompt(session, command, starting, error);
    return gap == 0 || oqc_clock_wait(session->wire.clock, gap, error);
}

gboolean oqc_meter_session_command(OqcMeterSession *session, const char *command, GError **error)
{
    return send_setting(session, command, FALSE, error) &&
           oqc_meter_session_check_errors(session, command, error);
}

/* The manuals say that echo off means prompts off, and real meters prompt all the same. */
static gboolean listen_for_prompt(OqcMeterSession *session, GError **error)
{
    const gint64 deadline = oqc_clock_now(session->wire.clock) + PROMPT_PATIENCE;
    const char *line = NULL;

    do {
        if (!oqc_meter_wire_receive(&session->wire, deadline, &line, error))
            return FALSE;
    } while (line != NULL && !is_prompt(line));
    session->prompts = line != NULL;
    return TRUE;
}

gboolean oqc_meter_session_take_control(OqcMeterSession *session, GError **error)
{
    const OqcMeterDialect *dialect = dialect_of(session);

    if (dialect->prompts && !listen_for_prompt(session, error))
        return FALSE;
    for (const char *const *command = dialect->start; *command != NULL; command++)
        if (!send_setting(session, *command, TRUE, error))
            return FALSE;
    return forget_errors(session, error);
}
