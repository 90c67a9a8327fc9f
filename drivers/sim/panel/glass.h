/* The glass model: takes the chip's pads through the module's wiring and the unit's faults. */
#pragma once

#include "drivers/sim/panel/chip.h"
#include "drivers/sim/panel/unit.h"
#include "patterns/glass-picture.h"

/* One frame as it reaches the glass. In the frame a column is a segment line and a row is a common
 * line, so it is the picture with its axes exchanged on a glass that scans its columns. */
typedef struct {
    OqcSimColumn lit[OQC_BITMAP_MAX_WIDTH];
    OqcSimColumn cut[OQC_BITMAP_MAX_WIDTH];  /* beyond a break */
    OqcSimColumn open[OQC_BITMAP_MAX_WIDTH]; /* those of them that are driven */
    int slots[OQC_BITMAP_MAX_HEIGHT];        /* when each row is driven, or -1 */
    double drive;                            /* the contrast over the module's usual one */
} OqcSimFrame;

void oqc_sim_glass_frame(const OqcSimUnit *unit, const OqcSimChip *chip, OqcSimFrame *frame);
/* Paints on a dark picture of the glass's size. */
void oqc_sim_glass_paint(const OqcSimUnit *unit, const OqcSimFrame *frame,
                         OqcGlassPicture *picture);
