/* Plays recorded bus traffic to a virtual panel. */
#pragma once

#include "drivers/sim/panel/panel.h"

#define OQC_REPLAY_MAX_BYTES (16 * 1024 * 1024)

/* Powers and resets a new `panel`, sends it the file, and gives what the glass then shows. Each
 * line is C (commands) or D (data) and hex bytes. A logic analyser's time stamp may come first and
 * is ignored, as is anything after a '#'. Fails with "FILE:LINE: cause" in OQC_ERROR_INPUT. */
gboolean oqc_replay(const char *path, OqcSimPanel *panel, OqcSupply supply, OqcBitmap *shown,
                    GError **error);
