/* The operator at a terminal: typed lines and the bench's pedals, read without ever blocking for
 * long. Prompts go to standard error. Standard input may be a pipe, for scripts. */
#pragma once

#include "drivers/gpio/gpio.h"

#include <gio/gio.h>

typedef struct OqcTerminal OqcTerminal;

/* Borrows both; `gpio` may be NULL. */
OqcTerminal *oqc_terminal_new(OqcGpio *gpio, GCancellable *cancellable);
void oqc_terminal_free(OqcTerminal *terminal);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcTerminal, oqc_terminal_free)

/* Prints a line on standard error. */
void oqc_terminal_say(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Forgets the keys and pedals pressed so far, so that none answers what was not yet asked. */
void oqc_terminal_forget(OqcTerminal *terminal);
/* A trimmed line, or NULL if none came in time. The pass, fail and start pedals give "p", "f" and
 * "". "q" and the end of the input stop the terminal instead. Caller frees. */
char *oqc_terminal_poll(OqcTerminal *terminal, GTimeSpan timeout);
/* Waits for a line; NULL once the terminal has stopped or been cancelled. Caller frees. */
char *oqc_terminal_read(OqcTerminal *terminal);
/* Whether the last line came from a person, and not from a script. */
gboolean oqc_terminal_is_person(const OqcTerminal *terminal);
/* Tells a person what was wrong with the last line. A script that is out of step is stopped, since
 * its later answers would go to the wrong questions. */
void oqc_terminal_refuse(OqcTerminal *terminal, const char *message);

/* Once the terminal has stopped, its cancellable is cancelled. Returns whether it was asked to
 * stop, by "q" or by the end of the input while not `busy`; otherwise sets `error`. */
gboolean oqc_terminal_finish(const OqcTerminal *terminal, gboolean busy, GError **error);
