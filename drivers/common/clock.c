#include "drivers/common/clock.h"

#include <gio/gio.h>

struct OqcClock {
    gboolean is_virtual;
    gint64 virtual_now;
    OqcPulseFunc pulse;
    gpointer pulse_data;
    gboolean pulsing;
};

OqcClock *oqc_clock_new_real(void)
{
    return g_new0(OqcClock, 1);
}

OqcClock *oqc_clock_new_virtual(void)
{
    OqcClock *clock = g_new0(OqcClock, 1);

    clock->is_virtual = TRUE;
    return clock;
}

void oqc_clock_free(OqcClock *clock)
{
    g_free(clock);
}

gboolean oqc_clock_is_virtual(const OqcClock *clock)
{
    return clock->is_virtual;
}

gint64 oqc_clock_now(const OqcClock *clock)
{
    return clock->is_virtual ? clock->virtual_now : g_get_monotonic_time();
}

void oqc_clock_pass(OqcClock *clock, GTimeSpan duration)
{
    if (duration <= 0)
        return;
    if (clock->is_virtual)
        clock->virtual_now += duration;
    else
        g_usleep((gulong)duration);
}

gboolean oqc_clock_wait(OqcClock *clock, GTimeSpan duration, GError **error)
{
    const gint64 deadline = oqc_clock_now(clock) + duration;

    do {
        if (!oqc_clock_pulse(clock, error))
            return FALSE;
        const GTimeSpan left = deadline - oqc_clock_now(clock);
        oqc_clock_pass(clock, MIN(left, OQC_CLOCK_PULSE_INTERVAL));
    } while (oqc_clock_now(clock) < deadline);
    return TRUE;
}

void oqc_clock_set_pulse(OqcClock *clock, OqcPulseFunc pulse, gpointer data)
{
    clock->pulse = pulse;
    clock->pulse_data = data;
}

gboolean oqc_pulse_cancellable(gpointer data, GError **error)
{
    return !g_cancellable_set_error_if_cancelled(data, error);
}

gboolean oqc_clock_pulse(OqcClock *clock, GError **error)
{
    if (clock->pulse == NULL || clock->pulsing)
        return TRUE;
    clock->pulsing = TRUE;
    const gboolean alive = clock->pulse(clock->pulse_data, error);
    clock->pulsing = FALSE;
    return alive;
}
