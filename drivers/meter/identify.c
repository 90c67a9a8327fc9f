/* The start of a session: finding the line settings, and having the meter name itself. Replies
 * come in the order of their queries, so whatever precedes the identity is old and can go. */
#include "drivers/meter/identify.h"
#include "drivers/common/error.h"
#include "drivers/link/tcp.h"
#include "drivers/meter/batch.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define QUERY "*IDN?"
/* Keithley acts on CR, HP on LF, and Rigol only on both. */
#define ANY_TERMINATOR "\r\n"
#define PATIENCE (3 * G_TIME_SPAN_SECOND)
#define SEARCH_PATIENCE (700 * G_TIME_SPAN_MILLISECOND)
#define CLEAR_TIME (200 * G_TIME_SPAN_MILLISECOND)

typedef struct {
    char *identity; /* NULL if none came */
    gboolean echoed;
} Answer;

static gboolean take_control(OqcMeterSession *session, GError **error)
{
    const OqcMeterFamily *family = session->model->family;
    const OqcMeterSetting any = {OQC_METER_CURRENT, family->ranges[OQC_METER_CURRENT]};

    if (!oqc_meter_session_take_control(session, error))
        return FALSE;

    g_autoptr(OqcMeterBatch) batch = oqc_meter_batch_new(session, &any);
    oqc_meter_batch_add_all(batch, family->dialect->start);
    return oqc_meter_batch_send(batch, error) && oqc_meter_batch_finish(batch, error);
}

static gboolean ask_identity(OqcMeterSession *session, const char *terminator, GTimeSpan patience,
                             Answer *answer, GError **error)
{
    OqcMeterWire *wire = &session->wire;
    const char *line = NULL;

    if (!oqc_meter_wire_drain(wire, NULL, error) ||
        !oqc_meter_wire_send(wire, QUERY, terminator, error))
        return FALSE;
    oqc_link_expect_reply(wire->link, patience);
    session->owed_identities++;

    const gint64 deadline = oqc_clock_now(wire->clock) + patience;
    while (oqc_meter_wire_receive(wire, deadline, &line, error)) {
        if (line == NULL)
            return TRUE;
        answer->echoed |= strstr(line, QUERY) != NULL;
        if (oqc_meter_model_identify(line) != NULL) {
            session->owed_identities--;
            answer->identity = g_strdup(line);
            return TRUE;
        }
    }
    return FALSE;
}

/* Interrupts a meter that is stuck, and ends any half line in its input. */
static gboolean interrupt(OqcMeterSession *session, const char *clear, const char *terminator,
                          GError **error)
{
    OqcMeterWire *wire = &session->wire;

    return (oqc_link_can_clear(wire->link)
                ? oqc_link_clear(wire->link, error)
                : oqc_meter_wire_send(wire, clear != NULL ? clear : terminator, "", error)) &&
           oqc_clock_wait(wire->clock, CLEAR_TIME, error);
}

/* The model's factory line first, then the others' and the faster ones that people choose. */
static GArray *list_lines(const OqcMeterSettings *settings)
{
    static const guint bauds[] = {9600, 115200, 4800, 19200, 38400, 57600, 2400, 1200};
    /* The 34401A's manual gives this as a factory setting too. */
    static const OqcLine seven_bits = {9600, 7, 'E', 2, TRUE, TRUE};
    /* A receiver that wants one stop bit takes two as well. */
    OqcLine line = {9600, 8, 'N', 2, TRUE, TRUE};
    GArray *lines = g_array_new(FALSE, FALSE, sizeof(OqcLine));

    if (settings->model != NULL)
        line = settings->model->family->line;
    if (settings->line.baud != 0)
        line.baud = settings->line.baud;
    if (settings->line.data_bits != 0) {
        line.data_bits = settings->line.data_bits;
        line.parity = settings->line.parity;
        line.stop_bits = settings->line.stop_bits;
    }
    g_array_append_val(lines, line);
    /* The first query is lost if plugging in has left noise in the meter's input. */
    if (settings->line.baud == 0)
        g_array_append_val(lines, line);

    const guint first = line.baud;
    for (size_t i = 0; settings->line.baud == 0 && i < G_N_ELEMENTS(bauds); i++) {
        line.baud = bauds[i];
        if (line.baud != first)
            g_array_append_val(lines, line);
    }
    if (settings->line.data_bits == 0) {
        line = seven_bits;
        line.baud = settings->line.baud != 0 ? settings->line.baud : line.baud;
        g_array_append_val(lines, line);
    }
    return lines;
}

/* A device clear is sent only in the second round, since not every meter knows it. */
static gboolean search(OqcMeterSession *session, const OqcMeterSettings *settings, Answer *answer,
                       GError **error)
{
    const char *clear = settings->model != NULL ? settings->model->family->dialect->clear : "\x03";
    const gboolean has_line = oqc_link_has_line(session->wire.link);
    g_autoptr(GArray) lines = list_lines(settings);
    const guint count = has_line ? lines->len : 1;

    for (guint i = 0; i < 2 * count && answer->identity == NULL; i++) {
        const gboolean again = i >= count;
        g_autoptr(GError) cause = NULL;

        session->line = g_array_index(lines, OqcLine, again ? i - count : i);
        if (!oqc_link_set_line(session->wire.link, &session->line, &cause)) {
            /* Not every adapter can do each of our guesses. */
            if (i > 0 && g_error_matches(cause, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_UNAVAILABLE))
                continue;
            g_propagate_error(error, g_steal_pointer(&cause));
            return FALSE;
        }
        if (again && clear != NULL && !oqc_link_can_clear(session->wire.link) &&
            !interrupt(session, clear, NULL, error))
            return FALSE;
        /* Queries at the wrong speed have left noise in the meter's input. */
        if (i > 0 && !interrupt(session, NULL, ANY_TERMINATOR, error))
            return FALSE;
        if (!ask_identity(session, ANY_TERMINATOR, count > 1 ? SEARCH_PATIENCE : PATIENCE, answer,
                          error))
            return FALSE;
    }
    return TRUE;
}

static gboolean is_on_lan(const OqcMeterSession *session)
{
    return g_str_has_prefix(session->wire.link->name, OQC_TCP_PREFIX);
}

const char *oqc_meter_session_advice(const OqcMeterSession *session, const OqcMeterModel *model)
{
    if (is_on_lan(session))
        return _("Many meters serve one client at a time, so close any other program that is "
                 "connected to it, and check that this is its raw SCPI port. A socket that hangs "
                 "needs the meter switched off and on. Behind a serial server, compare that "
                 "server's baud rate with the meter's.");
    if (oqc_link_can_clear(session->wire.link))
        return _("Check that USB is its chosen interface, and that no other program is using it. "
                 "Then switch it off and on.");
    return _(model->family->checklist);
}

static gboolean check_not_telnet(const OqcMeterSession *session, GError **error)
{
    if (!is_on_lan(session) || !session->wire.heard_prompt)
        return TRUE;
    g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_PROTOCOL,
                _("%s shows a prompt, so it is a telnet port, meant for people. Use the meter's "
                  "raw SCPI socket, which is usually port 5025."),
                session->wire.link->name);
    return FALSE;
}

static gboolean explain_silence(const OqcMeterSession *session, const OqcMeterModel *expected,
                                const Answer *answer, GError **error)
{
    const OqcMeterModel *model = expected != NULL ? expected : oqc_meter_model_find("scpi", NULL);
    const char *port = session->wire.link->name;

    if (answer->echoed)
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_PROTOCOL,
                    _("What is on %s only repeats what it is sent. If it is a Fluke 8845A or "
                      "8846A, switch it from Terminal to Computer mode."),
                    port);
    else if (is_on_lan(session) || oqc_link_can_clear(session->wire.link))
        g_set_error(error, OQC_DRIVER_ERROR,
                    session->wire.heard ? OQC_DRIVER_ERROR_PROTOCOL : OQC_DRIVER_ERROR_TIMEOUT,
                    _("No meter answers on %s. %s"), port,
                    oqc_meter_session_advice(session, model));
    else if (session->wire.heard)
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_PROTOCOL,
                    _("Something on %s answers, but not as a meter. Check that this is the meter's "
                      "port, and that the baud rate and framing match its front panel."),
                    port);
    else
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_TIMEOUT,
                    _("No meter answers on %s. %s Compare the baud rate with its front panel."),
                    port, _(model->family->checklist));
    return FALSE;
}

static gboolean refuse_stranger(const OqcMeterSession *session, const char *identity,
                                const char *expected, GError **error)
{
    g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_UNAVAILABLE,
                _("The meter on %s is “%s”, not the expected %s. Connect the right meter, or "
                  "change the station's settings and start again."),
                session->wire.link->name, identity, expected);
    return FALSE;
}

gboolean oqc_meter_session_find(OqcMeterSession *session, const OqcMeterSettings *settings,
                                GError **error)
{
    Answer answer = {0};

    if (!search(session, settings, &answer, error))
        return FALSE;
    session->identity = answer.identity;
    if (!check_not_telnet(session, error))
        return FALSE;
    if (answer.identity == NULL)
        return explain_silence(session, settings->model, &answer, error);

    const OqcMeterModel *model = oqc_meter_model_identify(answer.identity);
    if (settings->model != NULL && (oqc_meter_model_is_generic(settings->model) ||
                                    oqc_meter_model_is_named(settings->model, answer.identity)))
        model = settings->model;
    if (settings->model != NULL && settings->model->family != model->family)
        return refuse_stranger(session, answer.identity, settings->model->title, error);
    g_autofree char *serial = oqc_meter_identity_serial(answer.identity);
    if (settings->serial[0] != '\0' &&
        (serial == NULL || g_ascii_strcasecmp(serial, settings->serial) != 0))
        return refuse_stranger(session, answer.identity, settings->serial, error);
    if (answer.echoed && !model->family->dialect->prompts) {
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_PROTOCOL,
                    _("The %s echoes commands. Switch it from Terminal to Computer mode in its "
                      "RS-232 set-up."),
                    model->title);
        return FALSE;
    }
    session->model = model;
    session->line.dtr = model->family->line.dtr;
    session->line.rts = model->family->line.rts;

    g_autoptr(GError) cause = NULL;
    if (oqc_link_set_line(session->wire.link, &session->line, &cause))
        take_control(session, &cause);
    /* The first prompt may follow the identity. */
    if (!check_not_telnet(session, error))
        return FALSE;
    if (cause == NULL)
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&cause));
    return FALSE;
}

gboolean oqc_meter_session_begin(OqcMeterSession *session, GError **error)
{
    const OqcMeterDialect *dialect = session->model->family->dialect;
    Answer answer = {0};

    session->wire.heard = session->is_strict = FALSE;
    if (!interrupt(session, dialect->clear, dialect->terminator, error) ||
        !ask_identity(session, dialect->terminator, PATIENCE, &answer, error))
        return FALSE;
    /* A Fluke that was still busy with a late reply has dropped the query. */
    if (answer.identity == NULL && session->wire.heard &&
        !ask_identity(session, dialect->terminator, PATIENCE, &answer, error))
        return FALSE;
    if (answer.identity == NULL) {
        /* An echo is no surprise from a meter that is already known. */
        answer.echoed = FALSE;
        return explain_silence(session, session->model, &answer, error);
    }

    /* Readings are recorded under the identity that was found first. */
    g_autofree char *identity = answer.identity;
    if (!g_str_equal(identity, session->identity))
        return refuse_stranger(session, identity, session->identity, error);
    return take_control(session, error);
}
