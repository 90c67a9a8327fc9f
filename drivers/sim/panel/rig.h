/* Drives a virtual panel by hand, with no fixture: for replays, the camera and benchmarks. */
#pragma once

#include "drivers/sim/panel/panel.h"
#include "patterns/pattern.h"

/* Powers and resets a new panel in the right order, from time 0, strapped for 4-wire SPI. Returns
 * the time at which it is ready for any command. */
gint64 oqc_sim_rig_power(OqcSimPanel *panel, OqcSupply supply);
/* The same, and then sends the commands that suit its glass, and display-on. Returns the time at
 * which it is lit. */
gint64 oqc_sim_rig_light(OqcSimPanel *panel, OqcSupply supply);
void oqc_sim_rig_draw(OqcSimPanel *panel, const OqcBitmap *bitmap, gint64 now);
/* Shows a pattern on a lit panel, and gives what should be seen and what is. */
void oqc_sim_rig_show(OqcSimPanel *panel, const OqcPattern *pattern, gint64 now,
                      OqcBitmap *expected, OqcGlassPicture *seen);

/* A pattern on a good virtual glass of that size, with its spread between lines. */
void oqc_sim_rig_expected(const OqcPattern *pattern, int width, int height,
                          OqcGlassPicture *picture);
