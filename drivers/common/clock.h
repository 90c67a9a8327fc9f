/* Time as the bench sees it, real or virtual.
 *
 * One thread drives a bench. Every long wait on that thread goes through the clock, which calls
 * a pulse at short intervals. The pulse keeps the fixture's watchdog fed and ends the wait when
 * the operator aborts or the lid opens. A thread that hangs stops pulsing, so the fixture powers
 * the panel down by itself. */
#pragma once

#include <glib.h>

/* The longest that anything may block between two pulses. */
#define OQC_CLOCK_PULSE_INTERVAL (50 * G_TIME_SPAN_MILLISECOND)

typedef struct OqcClock OqcClock;
typedef gboolean (*OqcPulseFunc)(gpointer data, GError **error);

OqcClock *oqc_clock_new_real(void);
/* Starts at zero and moves only when something waits on it, so waits cost nothing. */
OqcClock *oqc_clock_new_virtual(void);
void oqc_clock_free(OqcClock *clock);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcClock, oqc_clock_free)

gboolean oqc_clock_is_virtual(const OqcClock *clock);
/* Monotonic microseconds. */
gint64 oqc_clock_now(const OqcClock *clock);

/* Lets time pass with no pulse: for links, models and the wait that ends a power-down. */
void oqc_clock_pass(OqcClock *clock, GTimeSpan duration);
/* Lets time pass, pulsing. Fails early with the pulse's error. */
gboolean oqc_clock_wait(OqcClock *clock, GTimeSpan duration, GError **error);

/* A NULL `pulse` removes it. */
void oqc_clock_set_pulse(OqcClock *clock, OqcPulseFunc pulse, gpointer data);
/* A pulse for a clock with no fixture to feed. `data` is a GCancellable, or NULL. */
gboolean oqc_pulse_cancellable(gpointer data, GError **error);
/* For code that blocks in slices of its own. Does nothing from inside the pulse. */
gboolean oqc_clock_pulse(OqcClock *clock, GError **error);
