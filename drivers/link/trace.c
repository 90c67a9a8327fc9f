#include "drivers/link/trace.h"

#include "drivers/common/error.h"
#include "drivers/firmware/frame.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <stdio.h>

#define MEMORY_BYTES (1024 * 1024)
#define FRAME_ESCAPE 0x7D

static struct {
    GMutex lock;
    gint running;
    char *path;
    FILE *file;
    GString *memory;
    gint64 start;
    guint n_links;
    guint log_handler;
} trace;

typedef struct {
    OqcLink link;
    OqcLinkOps ops;
    OqcLink *inner;
    OqcClock *clock;
    guint number;
    gboolean binary; /* it has carried a frame of the fixture's */
} Traced;

/* Each line is flushed, since the fault that it shows may end the program. */
static void put_line(const char *line)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&trace.lock);

    if (trace.file != NULL) {
        fprintf(trace.file, "%s\n", line);
        fflush(trace.file);
    } else if (trace.memory != NULL) {
        g_string_append_printf(trace.memory, "%s\n", line);
        if (trace.memory->len > 2 * MEMORY_BYTES) {
            const char *end = strchr(trace.memory->str + MEMORY_BYTES, '\n');

            g_string_erase(trace.memory, 0, end + 1 - trace.memory->str);
        }
    }
}

static GString *begin_line(const OqcClock *clock)
{
    const gint64 time = clock != NULL && oqc_clock_is_virtual(clock)
                            ? oqc_clock_now(clock)
                            : g_get_monotonic_time() - trace.start;
    GString *line = g_string_new(NULL);

    g_string_printf(line, "%4d.%06d ", (int)(time / G_TIME_SPAN_SECOND),
                    (int)(time % G_TIME_SPAN_SECOND));
    return line;
}

G_GNUC_PRINTF(3, 4) static void note(const OqcClock *clock, guint number, const char *format, ...)
{
    g_autoptr(GString) line = begin_line(clock);
    va_list arguments;

    g_string_append_printf(line, "%u ", number);
    va_start(arguments, format);
    g_string_append_vprintf(line, format, arguments);
    va_end(arguments);
    put_line(g_strdelimit(line->str, "\r\n", ' '));
}

static void on_log(const char *domain, GLogLevelFlags level, const char *message, gpointer data)
{
    note(NULL, 0, "log %s", message);
    g_log_default_handler(domain, level, message, data);
}

static void start(void)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    g_autofree char *date = g_date_time_format_iso8601(now);
    g_autofree char *heading = g_strdup_printf("# OQC Station " OQC_VERSION ", from %s", date);

    trace.start = g_get_monotonic_time();
    trace.log_handler = g_log_set_handler(G_LOG_DOMAIN, G_LOG_LEVEL_MASK, on_log, NULL);
    g_atomic_int_set(&trace.running, TRUE);
    put_line(heading);
}

gboolean oqc_trace_start_file(const char *path, GError **error)
{
    g_autofree char *shown = g_filename_display_name(path);
    char first[sizeof "# OQC Station"] = "";

    g_return_val_if_fail(!trace.running, FALSE);
    FILE *file = fopen(path, "a+e");
    if (file == NULL) {
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_SETTING,
                    _("The trace cannot be written to %s (%s). Name a file in a folder that you "
                      "can write to."),
                    shown, g_strerror(errno));
        return FALSE;
    }
    /* A slip of the hand must not add to the records or the settings. */
    if (g_file_test(path, G_FILE_TEST_IS_REGULAR) && fread(first, 1, sizeof first - 1, file) > 0 &&
        !g_str_equal(first, "# OQC Station")) {
        fclose(file);
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_SETTING,
                    _("%s exists and is no trace. Name another file."), shown);
        return FALSE;
    }
    fseek(file, 0, SEEK_END);
    trace.file = file;
    trace.path = g_strdup(path);
    start();
    return TRUE;
}

void oqc_trace_start_memory(void)
{
    if (trace.running)
        return;
    trace.memory = g_string_new(NULL);
    start();
}

gboolean oqc_trace_stop(GError **error)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&trace.lock);
    gboolean whole = TRUE;

    if (!trace.running)
        return TRUE;
    g_atomic_int_set(&trace.running, FALSE);
    g_log_remove_handler(G_LOG_DOMAIN, trace.log_handler);
    if (trace.file != NULL) {
        whole = !ferror(trace.file);
        whole = fclose(g_steal_pointer(&trace.file)) == 0 && whole;
    }
    if (trace.memory != NULL)
        g_string_free(g_steal_pointer(&trace.memory), TRUE);
    g_clear_pointer(&trace.path, g_free);
    trace.n_links = 0;
    if (!whole)
        g_set_error_literal(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_UNAVAILABLE,
                            _("The trace could not be written in full. Check the disk."));
    return whole;
}

char *oqc_trace_dup_text(GError **error)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&trace.lock);
    char *text = NULL;

    if (trace.path == NULL || !g_file_test(trace.path, G_FILE_TEST_IS_REGULAR))
        return g_strdup(trace.memory != NULL ? trace.memory->str : "");
    return g_file_get_contents(trace.path, &text, NULL, error) ? text : NULL;
}

static const char *name_operation(const uint8_t *bytes, size_t length)
{
    static const char *const names[] = {
        [OQC_OP_HELLO] = "hello",         [OQC_OP_PING] = "ping",
        [OQC_OP_SET_RAILS] = "set rails", [OQC_OP_CONFIGURE] = "configure",
        [OQC_OP_POWER_ON] = "power on",   [OQC_OP_RESET_LINE] = "reset line",
        [OQC_OP_VCC_ON] = "VCC on",       [OQC_OP_POWER_DOWN] = "power down",
        [OQC_OP_COMMAND] = "command",     [OQC_OP_DRAW] = "draw",
        [OQC_OP_READ_BACK] = "read back", [OQC_OP_ROUTE] = "route",
        [OQC_OP_DESCRIBE] = "describe",   [OQC_OP_SENSOR] = "sensor",
    };

    if (length < 4 || bytes[0] != OQC_FRAME_FLAG)
        return NULL;
    const uint8_t op = bytes[bytes[1] == FRAME_ESCAPE ? 3 : 2];
    return op < G_N_ELEMENTS(names) ? names[op] : NULL;
}

static void append_text(GString *line, const uint8_t *bytes, size_t length)
{
    g_string_append(line, " \"");
    for (size_t i = 0; i < length; i++) {
        if (bytes[i] == '\n' || bytes[i] == '\r')
            g_string_append(line, bytes[i] == '\n' ? "\\n" : "\\r");
        else if (g_ascii_isprint(bytes[i]) && bytes[i] != '"' && bytes[i] != '\\')
            g_string_append_c(line, (char)bytes[i]);
        else
            g_string_append_printf(line, "\\x%02X", bytes[i]);
    }
    g_string_append_c(line, '"');
}

static void note_bytes(Traced *self, char direction, const uint8_t *bytes, size_t length)
{
    g_autoptr(GString) line = begin_line(self->clock);
    const char *operation = direction == '>' ? name_operation(bytes, length) : NULL;

    self->binary |= length > 0 && bytes[0] == OQC_FRAME_FLAG;
    g_string_append_printf(line, "%u %c", self->number, direction);
    for (size_t i = 0; self->binary && i < length; i++)
        g_string_append_printf(line, " %02X", bytes[i]);
    if (!self->binary)
        append_text(line, bytes, length);
    if (operation != NULL)
        g_string_append_printf(line, " # %s", operation);
    put_line(line->str);
}

/* Takes `cause`, which may be NULL. Returns whether it is. */
static gboolean pass_on(const Traced *self, GError *cause, GError **error)
{
    if (cause == NULL)
        return TRUE;
    note(self->clock, self->number, "error %d %s", cause->code, cause->message);
    g_propagate_error(error, cause);
    return FALSE;
}

static gboolean traced_write(OqcLink *link, const uint8_t *bytes, size_t length, GError **error)
{
    Traced *self = (Traced *)link;
    GError *cause = NULL;

    note_bytes(self, '>', bytes, length);
    oqc_link_write(self->inner, bytes, length, &cause);
    return pass_on(self, cause, error);
}

static gssize traced_read(OqcLink *link, uint8_t *buffer, size_t capacity, GTimeSpan timeout,
                          GError **error)
{
    Traced *self = (Traced *)link;
    GError *cause = NULL;
    const gssize count = oqc_link_read(self->inner, buffer, capacity, timeout, &cause);

    if (count > 0)
        note_bytes(self, '<', buffer, (size_t)count);
    pass_on(self, cause, error);
    return count;
}

static gboolean traced_set_line(OqcLink *link, const OqcLine *line, GError **error)
{
    Traced *self = (Traced *)link;
    g_autofree char *framing = oqc_line_format_framing(line);
    GError *cause = NULL;

    note(self->clock, self->number, "line %u %s dtr=%d rts=%d", line->baud, framing, line->dtr,
         line->rts);
    oqc_link_set_line(self->inner, line, &cause);
    return pass_on(self, cause, error);
}

static void traced_expect_reply(OqcLink *link, GTimeSpan patience)
{
    oqc_link_expect_reply(((Traced *)link)->inner, patience);
}

static gboolean traced_clear(OqcLink *link, GError **error)
{
    Traced *self = (Traced *)link;
    GError *cause = NULL;

    note(self->clock, self->number, "clear");
    oqc_link_clear(self->inner, &cause);
    return pass_on(self, cause, error);
}

static void traced_close(OqcLink *link)
{
    Traced *self = (Traced *)link;

    note(self->clock, self->number, "close");
    oqc_link_close(self->inner);
    g_free(self);
}

OqcLink *oqc_trace_link(OqcLink *link, const char *name, const GError *failure, OqcClock *clock)
{
    if (!g_atomic_int_get(&trace.running))
        return link;
    const guint number = (guint)g_atomic_int_add(&trace.n_links, 1) + 1;
    if (link == NULL) {
        note(clock, number, "open none %s", name);
        note(clock, number, "error %d %s", failure->code, failure->message);
        return NULL;
    }

    const gboolean has_line = oqc_link_has_line(link);
    const gboolean can_clear = oqc_link_can_clear(link);
    Traced *self = g_new(Traced, 1);
    *self = (Traced){
        .link = {&self->ops, link->name},
        .ops = {.write = traced_write,
                .read = traced_read,
                .close = traced_close,
                .set_line = has_line ? traced_set_line : NULL,
                .expect_reply = traced_expect_reply,
                .clear = can_clear ? traced_clear : NULL},
        .inner = link,
        .clock = clock,
        .number = number,
    };
    note(clock, number, "open %s %s",
         has_line    ? "serial"
         : can_clear ? "messages"
                     : "stream",
         link->name);
    return &self->link;
}
