/* The trace: every byte on every link, and the program's log, with their times. There is one for
 * the whole program, and any thread may add to it. docs/reference/traces.md gives its form. */
#pragma once

#include "drivers/common/clock.h"
#include "drivers/link/link.h"

/* Messages of the log that playing back reads. The second is followed by a kind and a shunt. */
#define OQC_TRACE_ASIDE "That link was no part of an inspection"
#define OQC_TRACE_GAUGE "Gauge: "
#define OQC_TRACE_LOT "Check for lot: "

/* Adds to the end of a file from now on. Fails with OQC_DRIVER_ERROR_SETTING. */
gboolean oqc_trace_start_file(const char *path, GError **error);
/* Keeps the last few minutes in memory, for a program that runs with no file. */
void oqc_trace_start_memory(void);
/* Fails if the file could not be written in full. */
gboolean oqc_trace_stop(GError **error);
/* All of the file, or else what is in memory. Caller frees. */
char *oqc_trace_dup_text(GError **error);

/* Takes a link that was just opened, and returns one that records. A NULL `link` is recorded as a
 * failure to open `name`. Times are those of `clock`, or with NULL the computer's. With no trace
 * running, this returns `link` itself. */
OqcLink *oqc_trace_link(OqcLink *link, const char *name, const GError *failure, OqcClock *clock);
