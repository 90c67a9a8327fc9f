/* An `oqc` that runs while a test talks to it. */
#pragma once

#include "tests/support/test.h"

#include <gio/gio.h>
#include <json-glib/json-glib.h>

typedef struct {
    GSubprocess *process;
    GDataInputStream *out;
    GDataInputStream *err;
} Child;

/* Starts "oqc --sim --json --db sim.db" with the further words of `command`. */
Child *child_start(const char *command);
void child_free(Child *child);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Child, child_free)

void child_type(Child *child, const char *text);
/* The next line of its output, or NULL at the end. */
JsonObject *child_read(Child *child);
/* Reads its messages up to the line that has `part`. */
void child_await(Child *child, const char *part);
/* Ends its input and waits. Returns its status, or 128 plus the signal that killed it. */
int child_finish(Child *child);

/* Runs a command that must succeed, and returns its lines as JsonObject. */
GPtrArray *child_run(const char *command);
void child_open_lot(const char *name, const char *product, int size);
/* Asserts what "lot show" says. */
void child_check_lot(const char *name, const char *state, int units, int major, int minor);
