/* Plays a trace back beneath the drivers. Its links answer as the devices did, at the recorded
 * times, for as long as the drivers ask what they asked then. Only the fixture's pings may differ,
 * since those follow the clock and the operator. */
#pragma once

#include "drivers/common/clock.h"
#include "drivers/link/link.h"

typedef struct OqcPlayback OqcPlayback;

/* Takes one of the runs in `text` that opened a link, counted from 1. Borrows `clock`, which should
 * be virtual. `name` stands for the trace in messages. Fails with OQC_DRIVER_ERROR_SETTING. */
OqcPlayback *oqc_playback_new(const char *text, const char *name, guint run, OqcClock *clock,
                              GError **error);
/* Close its links first. */
void oqc_playback_free(OqcPlayback *playback);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcPlayback, oqc_playback_free)

/* The next link that was opened, or the error with which that failed. */
OqcLink *oqc_playback_open(OqcPlayback *playback, GError **error);
/* What follows `prefix` in the next message of the log that starts so, or NULL. It looks no further
 * than one that starts with `until`, unless that is NULL. Caller frees. */
char *oqc_playback_take_note(OqcPlayback *playback, const char *prefix, const char *until);
/* How many recorded openings and requests have been played. */
guint oqc_playback_progress(const OqcPlayback *playback);
/* Whether nothing is left but farewells. */
gboolean oqc_playback_is_over(const OqcPlayback *playback);
/* Where the drivers first asked something else than the trace holds, or NULL. Lent. */
const char *oqc_playback_departure(const OqcPlayback *playback);
