#include "app/cli/common/terminal.h"

#include "app/common/error.h"
#include "app/text/decode.h"
#include "drivers/common/clock.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <termios.h>
#include <unistd.h>

#define PEDAL_INTERVAL (5 * G_TIME_SPAN_MILLISECOND)

typedef enum {
    STOP_NONE,
    STOP_QUIT,
    STOP_END,
    STOP_REFUSAL,
} Stop;

struct OqcTerminal {
    OqcGpio *gpio;
    GCancellable *cancellable;
    gboolean is_tty;
    GString *pending; /* read, and not yet handed out */
    gboolean at_end;
    gboolean from_pedal;
    Stop stop;
    char *refusal;
};

OqcTerminal *oqc_terminal_new(OqcGpio *gpio, GCancellable *cancellable)
{
    OqcTerminal *terminal = g_new0(OqcTerminal, 1);

    terminal->gpio = gpio;
    terminal->cancellable = cancellable;
    terminal->is_tty = isatty(STDIN_FILENO);
    terminal->pending = g_string_new(NULL);
    return terminal;
}

void oqc_terminal_free(OqcTerminal *terminal)
{
    if (terminal == NULL)
        return;
    g_string_free(terminal->pending, TRUE);
    g_free(terminal->refusal);
    g_free(terminal);
}

void oqc_terminal_say(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    fprintf(stderr, "%s\n", text);
}

void oqc_terminal_forget(OqcTerminal *terminal)
{
    oqc_gpio_drop_presses(terminal->gpio);
    if (!terminal->is_tty)
        return;
    tcflush(STDIN_FILENO, TCIFLUSH);
    g_string_truncate(terminal->pending, 0);
}

static void stop(OqcTerminal *terminal, Stop why)
{
    if (!g_cancellable_is_cancelled(terminal->cancellable))
        terminal->stop = why;
    g_cancellable_cancel(terminal->cancellable);
}

static void fill(OqcTerminal *terminal, GTimeSpan timeout)
{
    struct pollfd input = {.fd = terminal->at_end ? -1 : STDIN_FILENO, .events = POLLIN};
    char bytes[1024];

    if (poll(&input, 1, (int)(timeout / G_TIME_SPAN_MILLISECOND)) <= 0)
        return;
    const ssize_t count = read(STDIN_FILENO, bytes, sizeof bytes);
    if (count > 0)
        g_string_append_len(terminal->pending, bytes, count);
    else
        terminal->at_end = count == 0 || (errno != EINTR && errno != EAGAIN);
}

static char *take_line(OqcTerminal *terminal)
{
    GString *pending = terminal->pending;
    const char *end = memchr(pending->str, '\n', pending->len);

    if (end == NULL && pending->len < OQC_TEXT_MAX_LINE && !(terminal->at_end && pending->len > 0))
        return NULL;

    const gsize length = end != NULL ? (gsize)(end - pending->str) : pending->len;
    g_autofree char *line = g_utf8_make_valid(pending->str, (gssize)length);
    g_string_erase(pending, 0, (gssize)MIN(length + 1, pending->len));
    terminal->from_pedal = FALSE;
    return oqc_text_trim(line);
}

static char *take_press(OqcTerminal *terminal)
{
    static const char *const lines[OQC_GPIO_INPUT_COUNT] = {
        [OQC_GPIO_START_PEDAL] = "", [OQC_GPIO_PASS_PEDAL] = "p", [OQC_GPIO_FAIL_PEDAL] = "f"};
    OqcGpioRole pedal;

    if (!oqc_gpio_take_press(terminal->gpio, &pedal))
        return NULL;
    terminal->from_pedal = TRUE;
    return g_strdup(lines[pedal]);
}

char *oqc_terminal_poll(OqcTerminal *terminal, GTimeSpan timeout)
{
    const gint64 deadline = g_get_monotonic_time() + timeout;
    g_autofree char *line = take_line(terminal);

    while (line == NULL && g_get_monotonic_time() < deadline) {
        if (terminal->at_end && !oqc_gpio_has(terminal->gpio, OQC_GPIO_PASS_PEDAL)) {
            stop(terminal, STOP_END);
            return NULL;
        }
        fill(terminal, terminal->gpio != NULL ? PEDAL_INTERVAL : timeout);
        line = take_line(terminal);
        if (line == NULL)
            line = take_press(terminal);
    }
    if (line == NULL || g_ascii_strcasecmp(line, "q") != 0)
        return g_steal_pointer(&line);
    stop(terminal, STOP_QUIT);
    return NULL;
}

char *oqc_terminal_read(OqcTerminal *terminal)
{
    char *line = NULL;

    while (line == NULL && !g_cancellable_is_cancelled(terminal->cancellable))
        line = oqc_terminal_poll(terminal, OQC_CLOCK_PULSE_INTERVAL);
    return line;
}

gboolean oqc_terminal_is_person(const OqcTerminal *terminal)
{
    return terminal->is_tty || terminal->from_pedal;
}

void oqc_terminal_refuse(OqcTerminal *terminal, const char *message)
{
    if (oqc_terminal_is_person(terminal)) {
        oqc_terminal_say("%s", message);
        return;
    }
    g_free(terminal->refusal);
    terminal->refusal = g_strdup(message);
    stop(terminal, STOP_REFUSAL);
}

gboolean oqc_terminal_finish(const OqcTerminal *terminal, gboolean busy, GError **error)
{
    if (terminal->stop == STOP_QUIT || (terminal->stop == STOP_END && !busy))
        return TRUE;
    if (terminal->stop == STOP_NONE)
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_CANCELLED,
                            "Stopped by a signal. The module is off.");
    else
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT,
                            terminal->stop == STOP_REFUSAL
                                ? terminal->refusal
                                : "The input ended in the middle of a unit, which has no verdict.");
    return FALSE;
}
