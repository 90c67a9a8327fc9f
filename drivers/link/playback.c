#include "drivers/link/playback.h"

#include "drivers/common/error.h"
#include "drivers/firmware/frame.h"
#include "drivers/link/trace.h"

#include <glib/gi18n-lib.h>
#include <string.h>

typedef enum {
    EVENT_SENT,
    EVENT_RECEIVED,
    EVENT_ERROR,
} EventKind;

typedef struct {
    EventKind kind;
    gint64 time;
    guint line;
    int code;          /* of an error */
    GByteArray *bytes; /* for an error, its message with the final zero */
} Event;

typedef struct {
    OqcLink link;
    OqcLinkOps ops;
    OqcPlayback *playback;
    guint number;
    char *name;
    gboolean failed; /* to open */
    gint64 opened_at;
    guint notes_before;
    GQueue events;
    GByteArray *ready; /* for the next read, ahead of the events */
    uint8_t state[2];  /* the fixture's power and flags in its last reply */
} Line;

struct OqcPlayback {
    OqcClock *clock;
    char *name;
    GPtrArray *lines;
    GPtrArray *notes;
    guint n_opened;
    guint progress;
    gint64 lead; /* of the clock over the trace's time */
    char *departure;
};

static void event_free(gpointer data)
{
    g_byte_array_unref(((Event *)data)->bytes);
    g_free(data);
}

static void line_free(gpointer data)
{
    Line *line = data;

    g_queue_clear_full(&line->events, event_free);
    g_byte_array_unref(line->ready);
    g_free(line->name);
    g_free(line);
}

/* The length of the fixture's message that is all of these bytes, or 0. */
static uint16_t unframe(const uint8_t *bytes, size_t count, OqcFrameReader *reader)
{
    uint16_t length = 0;

    *reader = (OqcFrameReader){0};
    for (size_t i = 0; i < count; i++)
        if ((length = oqc_frame_read(reader, bytes[i])) > 0 && i + 1 < count)
            return 0;
    return length;
}

static void append_frame(GByteArray *bytes, const uint8_t *message, uint16_t length)
{
    uint8_t frame[OQC_FRAME_SIZE(OQC_MAX_REQUEST)];

    g_byte_array_append(bytes, frame, oqc_frame_write(message, length, frame));
}

/* Joins the pieces in which the answer to the first event came, and returns it, or NULL. */
static Event *gather_answer(Line *line, OqcFrameReader *reader, uint16_t *length)
{
    Event *answer = g_queue_peek_nth(&line->events, 1);

    while (answer != NULL && answer->kind == EVENT_RECEIVED) {
        const Event *more = g_queue_peek_nth(&line->events, 2);

        *length = unframe(answer->bytes->data, answer->bytes->len, reader);
        if (*length >= OQC_REPLY_HEADER)
            return answer;
        if (more == NULL || more->kind != EVENT_RECEIVED)
            break;
        g_byte_array_append(answer->bytes, more->bytes->data, more->bytes->len);
        answer->time = more->time;
        event_free(g_queue_pop_nth(&line->events, 2));
    }
    return NULL;
}

static gboolean next_is_ping(Line *line)
{
    const Event *next = g_queue_peek_head(&line->events);
    OqcFrameReader reader;

    return next != NULL && next->kind == EVENT_SENT &&
           unframe(next->bytes->data, next->bytes->len, &reader) == OQC_REQUEST_HEADER &&
           reader.message[OQC_AT_OP] == OQC_OP_PING;
}

/* Those that were answered, and told nothing new. */
static void skip_dull_pings(Line *line)
{
    OqcFrameReader reply;
    uint16_t length;

    while (next_is_ping(line) && gather_answer(line, &reply, &length) != NULL &&
           reply.message[OQC_AT_OP] == (OQC_OP_PING | OQC_OP_REPLY) &&
           reply.message[OQC_AT_STATUS] == OQC_STATUS_OK &&
           memcmp(reply.message + OQC_AT_POWER, line->state, sizeof line->state) == 0) {
        event_free(g_queue_pop_head(&line->events));
        event_free(g_queue_pop_head(&line->events));
    }
}

/* Brings the clock to an event's time, or else lets the trace's time fall behind. */
static void meet(OqcPlayback *playback, gint64 time)
{
    oqc_clock_pass(playback->clock, time + playback->lead - oqc_clock_now(playback->clock));
    playback->lead = oqc_clock_now(playback->clock) - time;
    playback->progress++;
}

static gboolean depart(OqcPlayback *playback, const Event *expected, GError **error)
{
    if (playback->departure == NULL)
        playback->departure =
            expected != NULL
                ? g_strdup_printf(_("The station asks something else than line %u of %s. Use the "
                                    "product, settings and version that made the trace."),
                                  expected->line, playback->name)
                : g_strdup_printf(_("The station asks more than %s holds."), playback->name);
    g_set_error_literal(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_DISCONNECTED,
                        playback->departure);
    return FALSE;
}

/* It stays in the queue, so that a link that has failed goes on failing. */
static gboolean fail_as_recorded(const Event *event, GError **error)
{
    g_set_error_literal(error, OQC_DRIVER_ERROR, event->code, (const char *)event->bytes->data);
    return FALSE;
}

/* Gives the recorded answer this request's number. What a ping first showed, such as a power cut,
 * is shown by whichever request comes in its place. */
static gboolean match_request(Line *line, const uint8_t *request, uint16_t length)
{
    const Event *next = g_queue_peek_head(&line->events);
    OqcFrameReader recorded;
    OqcFrameReader reply;
    uint16_t reply_length;

    if (!next_is_ping(line) &&
        (unframe(next->bytes->data, next->bytes->len, &recorded) != length ||
         memcmp(recorded.message + OQC_AT_OP, request + OQC_AT_OP, length - OQC_AT_OP) != 0))
        return FALSE;
    unframe(next->bytes->data, next->bytes->len, &recorded);

    Event *answer = gather_answer(line, &reply, &reply_length);
    if (answer == NULL || reply.message[OQC_AT_OP] != (recorded.message[OQC_AT_OP] | OQC_OP_REPLY))
        return TRUE;
    reply.message[OQC_AT_SEQUENCE] = request[OQC_AT_SEQUENCE];
    reply.message[OQC_AT_OP] = request[OQC_AT_OP] | OQC_OP_REPLY;
    memcpy(line->state, reply.message + OQC_AT_POWER, sizeof line->state);
    g_byte_array_set_size(answer->bytes, 0);
    append_frame(answer->bytes, reply.message, reply_length);
    return TRUE;
}

static gboolean play_write(OqcLink *link, const uint8_t *bytes, size_t count, GError **error)
{
    Line *line = (Line *)link;
    OqcFrameReader request;
    const uint16_t length = unframe(bytes, count, &request);
    Event *next;

    /* What had come by then is waiting now. */
    while ((next = g_queue_peek_head(&line->events)) != NULL && next->kind == EVENT_RECEIVED) {
        g_byte_array_append(line->ready, next->bytes->data, next->bytes->len);
        event_free(g_queue_pop_head(&line->events));
    }
    skip_dull_pings(line);
    next = g_queue_peek_head(&line->events);
    if (next != NULL && next->kind == EVENT_ERROR)
        return fail_as_recorded(next, error);
    if (length > 0 && request.message[OQC_AT_OP] == OQC_OP_PING && !next_is_ping(line)) {
        const uint8_t reply[] = {request.message[OQC_AT_SEQUENCE], OQC_OP_PING | OQC_OP_REPLY,
                                 OQC_STATUS_OK, line->state[0], line->state[1]};

        append_frame(line->ready, reply, sizeof reply);
        return TRUE;
    }
    if (next == NULL || next->kind != EVENT_SENT ||
        !(length > 0 ? match_request(line, request.message, length)
                     : next->bytes->len == count && memcmp(next->bytes->data, bytes, count) == 0))
        return depart(line->playback, next, error);
    meet(line->playback, next->time);
    event_free(g_queue_pop_head(&line->events));
    return TRUE;
}

static gssize play_read(OqcLink *link, uint8_t *buffer, size_t capacity, GTimeSpan timeout,
                        GError **error)
{
    Line *line = (Line *)link;
    OqcClock *clock = line->playback->clock;
    const Event *next = g_queue_peek_head(&line->events);

    if (line->ready->len == 0) {
        const GTimeSpan wait = next == NULL || next->kind == EVENT_SENT
                                   ? G_MAXINT64
                                   : next->time + line->playback->lead - oqc_clock_now(clock);

        oqc_clock_pass(clock, MIN(wait, timeout));
        if (next == NULL || wait > timeout)
            return 0;
        if (next->kind == EVENT_ERROR) {
            fail_as_recorded(next, error);
            return -1;
        }
        g_byte_array_append(line->ready, next->bytes->data, next->bytes->len);
        event_free(g_queue_pop_head(&line->events));
    }
    const guint count = (guint)MIN(capacity, line->ready->len);
    if (count > 0)
        memcpy(buffer, line->ready->data, count);
    g_byte_array_remove_range(line->ready, 0, count);
    return count;
}

static gboolean play_set_line(OqcLink *link, const OqcLine *settings, GError **error)
{
    return TRUE;
}

static gboolean play_clear(OqcLink *link, GError **error)
{
    return TRUE;
}

static void play_close(OqcLink *link)
{
    g_queue_clear_full(&((Line *)link)->events, event_free);
}

/* Hexadecimal pairs up to a comment, or one quoted text. */
static gboolean parse_bytes(const char *text, GByteArray *bytes)
{
    const gboolean quoted = text[0] == '"';

    for (const char *c = text + quoted; *c != (quoted ? '"' : '#') && *c != '\0';) {
        const char *digits = !quoted ? c : c[0] == '\\' && c[1] == 'x' ? c + 2 : NULL;
        uint8_t byte = (uint8_t)*c++;

        if (digits != NULL) {
            if (!g_ascii_isxdigit(digits[0]) || !g_ascii_isxdigit(digits[1]))
                return FALSE;
            byte =
                (uint8_t)(g_ascii_xdigit_value(digits[0]) << 4 | g_ascii_xdigit_value(digits[1]));
            c = digits + 2 + (!quoted && digits[2] == ' ');
        } else if (byte == '\\') {
            if (*c != 'n' && *c != 'r')
                return FALSE;
            byte = *c++ == 'n' ? '\n' : '\r';
        }
        g_byte_array_append(bytes, &byte, 1);
    }
    return bytes->len > 0;
}

static void add_line(OqcPlayback *playback, guint number, gint64 time, const char *rest)
{
    Line *line = g_new0(Line, 1);
    const char *space = strchr(rest, ' ');

    line->name = g_strdup(space != NULL ? space + 1 : rest);
    line->link = (OqcLink){&line->ops, line->name};
    line->ops = (OqcLinkOps){.write = play_write,
                             .read = play_read,
                             .close = play_close,
                             .set_line = g_str_has_prefix(rest, "serial") ? play_set_line : NULL,
                             .clear = g_str_has_prefix(rest, "messages") ? play_clear : NULL};
    line->playback = playback;
    line->number = number;
    line->failed = g_str_has_prefix(rest, "none");
    line->opened_at = time;
    line->notes_before = playback->notes->len;
    line->ready = g_byte_array_new();
    g_ptr_array_add(playback->lines, line);
}

static gboolean add_event(OqcPlayback *playback, guint number, Event event, const char *word,
                          const char *rest)
{
    Line *line = NULL;
    char *message;

    for (guint i = playback->lines->len; i-- > 0 && line == NULL;)
        if (((Line *)playback->lines->pdata[i])->number == number)
            line = playback->lines->pdata[i];
    if (line == NULL)
        return FALSE;
    event.kind = word[0] == '>' ? EVENT_SENT : word[0] == '<' ? EVENT_RECEIVED : EVENT_ERROR;
    event.bytes = g_byte_array_new();
    if (event.kind == EVENT_ERROR) {
        event.code = (int)g_ascii_strtoll(rest, &message, 10);
        message += *message == ' ';
        g_byte_array_append(event.bytes, (const uint8_t *)message, (guint)strlen(message) + 1);
    }
    g_queue_push_tail(&line->events, g_memdup2(&event, sizeof event));
    return event.kind == EVENT_ERROR || parse_bytes(rest, event.bytes);
}

static void add_note(OqcPlayback *playback, const char *text)
{
    GPtrArray *lines = playback->lines;

    if (!g_str_equal(text, OQC_TRACE_ASIDE)) {
        g_ptr_array_add(playback->notes, g_strdup(text));
    } else if (lines->len > 0) {
        const Line *last = lines->pdata[lines->len - 1];

        g_ptr_array_set_size(playback->notes, (int)last->notes_before);
        g_ptr_array_remove_index(lines, lines->len - 1);
    }
}

static gboolean parse_row(OqcPlayback *playback, char *row, guint index)
{
    static const char *const ignored[] = {"log", "line", "clear", "close", NULL};
    static const char *const events[] = {">", "<", "error", NULL};

    if (g_strstrip(row)[0] == '#' || row[0] == '\0')
        return TRUE;
    g_auto(GStrv) fields = g_strsplit(row, " ", 4);
    guint64 number;
    char *end;
    const double seconds = g_ascii_strtod(fields[0], &end);

    if (g_strv_length(fields) < 3 || *end != '\0' || !(seconds >= 0 && seconds < 1e9) ||
        !g_ascii_string_to_unsigned(fields[1], 10, 0, G_MAXUINT, &number, NULL))
        return FALSE;
    const Event event = {.time = (gint64)(seconds * G_TIME_SPAN_SECOND + 0.5), .line = index + 1};
    if (g_str_equal(fields[2], "log") && fields[3] != NULL)
        add_note(playback, fields[3]);
    if (g_strv_contains(ignored, fields[2]) || fields[3] == NULL)
        return g_strv_contains(ignored, fields[2]);
    if (!g_str_equal(fields[2], "open"))
        return g_strv_contains(events, fields[2]) &&
               add_event(playback, (guint)number, event, fields[2], fields[3]);
    add_line(playback, (guint)number, event.time, fields[3]);
    return TRUE;
}

OqcPlayback *oqc_playback_new(const char *text, const char *name, guint run, OqcClock *clock,
                              GError **error)
{
    g_autoptr(OqcPlayback) playback = g_new0(OqcPlayback, 1);
    guint index = 0;

    playback->clock = clock;
    playback->name = g_strdup(name);
    playback->lines = g_ptr_array_new_with_free_func(line_free);
    playback->notes = g_ptr_array_new_with_free_func(g_free);
    for (const char *at = text; *at != '\0'; index++) {
        const size_t length = strcspn(at, "\n");
        g_autofree char *row = g_strndup(at, length);

        if (g_str_has_prefix(row, "# OQC Station") && playback->lines->len > 0) {
            if (run == 1)
                break;
            run--;
            g_ptr_array_set_size(playback->lines, 0);
            g_ptr_array_set_size(playback->notes, 0);
        }
        if (!parse_row(playback, row, index)) {
            g_set_error(
                error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_SETTING,
                _("Line %u of %s cannot be played. Give a whole trace, as --trace wrote it."),
                index + 1, name);
            return NULL;
        }
        at += length + (at[length] != '\0');
    }
    if (playback->lines->len == 0 || run > 1) {
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_SETTING,
                    _("%s holds no such run on a bench. Record one with --trace."), name);
        return NULL;
    }
    playback->lead = oqc_clock_now(clock) - ((Line *)playback->lines->pdata[0])->opened_at;
    return g_steal_pointer(&playback);
}

void oqc_playback_free(OqcPlayback *playback)
{
    if (playback == NULL)
        return;
    g_ptr_array_unref(playback->lines);
    g_ptr_array_unref(playback->notes);
    g_free(playback->name);
    g_free(playback->departure);
    g_free(playback);
}

OqcLink *oqc_playback_open(OqcPlayback *playback, GError **error)
{
    if (playback->n_opened == playback->lines->len) {
        depart(playback, NULL, error);
        return NULL;
    }
    Line *line = playback->lines->pdata[playback->n_opened++];
    const Event *first = g_queue_peek_head(&line->events);

    meet(playback, line->opened_at);
    if (!line->failed)
        return &line->link;
    if (first != NULL && first->kind == EVENT_ERROR)
        fail_as_recorded(first, error);
    else
        depart(playback, NULL, error);
    return NULL;
}

char *oqc_playback_take_note(OqcPlayback *playback, const char *prefix, const char *until)
{
    for (guint i = 0; i < playback->notes->len; i++) {
        if (until != NULL && g_str_has_prefix(playback->notes->pdata[i], until))
            break;
        if (g_str_has_prefix(playback->notes->pdata[i], prefix)) {
            g_autofree char *note = g_ptr_array_steal_index(playback->notes, i);

            return g_strdup(note + strlen(prefix));
        }
    }
    return NULL;
}

guint oqc_playback_progress(const OqcPlayback *playback)
{
    return playback->progress;
}

/* A meter is given its front panel back with one last request. */
gboolean oqc_playback_is_over(const OqcPlayback *playback)
{
    guint requests = 0;

    for (guint i = 0; i < playback->n_opened; i++) {
        Line *line = playback->lines->pdata[i];

        skip_dull_pings(line);
        for (const GList *each = line->events.head; each != NULL; each = each->next)
            requests += ((const Event *)each->data)->kind == EVENT_SENT;
    }
    return playback->n_opened == playback->lines->len && requests <= 1;
}

const char *oqc_playback_departure(const OqcPlayback *playback)
{
    return playback->departure;
}
