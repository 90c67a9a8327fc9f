#include "drivers/meter/batch.h"

#include "drivers/common/error.h"

#include <string.h>

/* For ";:SYST:ERR?" and the line's end. */
#define ROOM_FOR_CHECK 14

typedef struct {
    const char *command; /* the dialect's; NULL for a look at the errors */
    char *text;
    char *reply;
} Request;

struct OqcMeterBatch {
    OqcMeterSession *session;
    OqcMeterSetting setting;
    GArray *requests;
    gint64 set_at;
    char *blamed; /* the last line that set something, or NULL */

    /* The line that is on its way, made of the requests from `first` up to `next`. */
    GString *line;
    guint first;
    guint next;
    guint queries;
    gboolean sets;
};

static void clear_request(gpointer data)
{
    g_free(((Request *)data)->text);
    g_free(((Request *)data)->reply);
}

static Request *request_at(const OqcMeterBatch *batch, guint index)
{
    return &g_array_index(batch->requests, Request, index);
}

static const OqcMeterDialect *dialect_of(const OqcMeterBatch *batch)
{
    return batch->session->model->family->dialect;
}

OqcMeterBatch *oqc_meter_batch_new(OqcMeterSession *session, const OqcMeterSetting *setting)
{
    OqcMeterBatch *batch = g_new0(OqcMeterBatch, 1);

    batch->session = session;
    batch->setting = *setting;
    batch->requests = g_array_new(FALSE, FALSE, sizeof(Request));
    g_array_set_clear_func(batch->requests, clear_request);
    batch->line = g_string_new(NULL);
    return batch;
}

void oqc_meter_batch_free(OqcMeterBatch *batch)
{
    g_array_unref(batch->requests);
    g_string_free(batch->line, TRUE);
    g_free(batch->blamed);
    g_free(batch);
}

void oqc_meter_batch_add(OqcMeterBatch *batch, const char *command)
{
    if (command == NULL || oqc_meter_session_knows(batch->session, command) == OQC_METER_UNKNOWN)
        return;
    const Request request = {
        command, oqc_meter_dialect_expand(command, batch->session->model, &batch->setting)};
    g_array_append_val(batch->requests, request);
}

void oqc_meter_batch_add_all(OqcMeterBatch *batch, const char *const *commands)
{
    for (; *commands != NULL; commands++)
        oqc_meter_batch_add(batch, *commands);
}

static void insert_check(OqcMeterBatch *batch, guint index)
{
    const Request check = {.text = g_strdup(oqc_meter_session_error_query(batch->session))};

    if (check.text != NULL)
        g_array_insert_val(batch->requests, index, check);
}

static gboolean is_query(const Request *request)
{
    return strchr(request->text, '?') != NULL;
}

static gboolean is_untried(const OqcMeterBatch *batch, const Request *request)
{
    return request->command != NULL &&
           oqc_meter_session_knows(batch->session, request->command) == OQC_METER_UNTRIED;
}

static gboolean may_join(const OqcMeterBatch *batch, const Request *request)
{
    const OqcMeterDialect *dialect = dialect_of(batch);

    if (!batch->session->joins || is_untried(batch, request))
        return FALSE;
    /* A prompt tells sooner than a reply that the settling has begun. */
    if (dialect->prompts)
        return is_query(request) != batch->sets &&
               batch->line->len + strlen(request->text) < dialect->longest_line;
    return request->command == NULL ||
           batch->line->len + strlen(request->text) + ROOM_FOR_CHECK < dialect->longest_line;
}

static void take_next(OqcMeterBatch *batch)
{
    const Request *request = request_at(batch, batch->next++);

    oqc_meter_session_join(batch->session, batch->line, request->text);
    batch->queries += is_query(request);
    batch->sets |= !is_query(request);
}

static gboolean send_line(OqcMeterBatch *batch, GError **error)
{
    batch->first = batch->next;
    batch->queries = 0;
    batch->sets = FALSE;
    do
        take_next(batch);
    while (batch->next < batch->requests->len && may_join(batch, request_at(batch, batch->next)));

    if (batch->sets) {
        g_free(batch->blamed);
        batch->blamed = g_strdup(batch->line->str);
    }
    const gboolean is_last = batch->next == batch->requests->len;
    if (batch->sets && !is_last && dialect_of(batch)->ask_error != NULL) {
        if (request_at(batch, batch->next)->command != NULL)
            insert_check(batch, batch->next);
        if (batch->session->joins)
            take_next(batch);
    }
    return oqc_meter_session_send(batch->session, batch->line->str, 0, error);
}

/* The parts of a joined reply. An error's text may hold semicolons of its own. */
static GStrv split_reply(const char *reply)
{
    g_autofree char *marked = g_strdup(reply);
    gboolean quoted = FALSE;

    for (char *at = marked; *at != '\0'; at++) {
        quoted ^= *at == '"';
        if (*at == ';' && !quoted)
            *at = '\n';
    }
    return g_strsplit(marked, "\n", 0);
}

/* A meter drops the rest of a line after a command that it does not know, queries included. */
static gboolean explain(OqcMeterBatch *batch, GError *symptom, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (batch->sets && symptom->domain == OQC_DRIVER_ERROR &&
        symptom->code != OQC_DRIVER_ERROR_DISCONNECTED)
        oqc_meter_session_check_errors(batch->session, batch->blamed, &cause);
    if (g_error_matches(cause, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_REFUSED) ||
        (cause != NULL && cause->domain != OQC_DRIVER_ERROR)) {
        g_error_free(symptom);
        symptom = g_steal_pointer(&cause);
    }
    g_propagate_error(error, symptom);
    return FALSE;
}

static gboolean receive_replies(OqcMeterBatch *batch, const char *line, GError **error)
{
    OqcMeterSession *session = batch->session;
    GError *symptom = NULL;
    g_autofree char *reply = oqc_meter_session_receive(session, line, 0, &symptom);

    if (reply == NULL)
        return explain(batch, symptom, error);
    g_auto(GStrv) parts = batch->queries > 1 ? split_reply(reply) : g_strsplit(reply, "\n", 1);
    if (g_strv_length(parts) != batch->queries) {
        oqc_meter_session_reject(session, line, reply, &symptom);
        return explain(batch, symptom, error);
    }

    char **part = parts;
    for (guint i = batch->first; i < batch->next; i++) {
        Request *request = request_at(batch, i);

        if (is_query(request))
            request->reply = g_strdup(g_strstrip(*part++));
        if (request->command == NULL &&
            !oqc_meter_session_judge_errors(session, request->reply, batch->blamed, error))
            return FALSE;
    }
    return TRUE;
}

static void note_setting(OqcMeterBatch *batch)
{
    batch->set_at = oqc_clock_now(batch->session->wire.clock);
}

gboolean oqc_meter_batch_finish(OqcMeterBatch *batch, GError **error)
{
    if (batch->line->len == 0)
        return TRUE;
    g_autofree char *line = g_strdup(batch->line->str);
    const gboolean confirms = batch->first > 0 &&
                              request_at(batch, batch->first)->command == NULL &&
                              !is_query(request_at(batch, batch->first - 1));

    g_string_truncate(batch->line, 0);
    if (!(batch->queries > 0 ? receive_replies(batch, line, error)
                             : oqc_meter_session_await_done(batch->session, line, error)))
        return FALSE;
    if (batch->sets || confirms)
        note_setting(batch);
    return TRUE;
}

static gboolean try_next(OqcMeterBatch *batch, GError **error)
{
    Request *request = request_at(batch, batch->next++);

    if (!oqc_meter_session_try(batch->session, request->command, request->text, &request->reply,
                               error))
        return FALSE;
    if (!is_query(request))
        note_setting(batch);
    return TRUE;
}

gboolean oqc_meter_batch_send(OqcMeterBatch *batch, GError **error)
{
    insert_check(batch, batch->requests->len);
    while (batch->next < batch->requests->len) {
        if (!oqc_meter_batch_finish(batch, error))
            return FALSE;
        if (!(is_untried(batch, request_at(batch, batch->next)) ? try_next(batch, error)
                                                                : send_line(batch, error)))
            return FALSE;
    }
    return TRUE;
}

const char *oqc_meter_batch_reply(const OqcMeterBatch *batch, const char *query)
{
    for (guint i = 0; query != NULL && i < batch->requests->len; i++)
        if (request_at(batch, i)->command == query)
            return request_at(batch, i)->reply;
    return NULL;
}

gint64 oqc_meter_batch_set_at(const OqcMeterBatch *batch)
{
    return batch->set_at;
}
