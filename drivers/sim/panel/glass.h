/* The glass model: takes the chip's pads through the module's wiring and the unit's faults. */
#pragma once

#include "drivers/sim/panel/chip.h"
#include "drivers/sim/panel/picture.h"
#include "drivers/sim/panel/unit.h"

/* One frame as it reaches the glass. Columns run from the left, with the top row in bit 0. */
typedef struct {
    uint64_t lit[OQC_BITMAP_MAX_WIDTH];
    uint64_t cut[OQC_BITMAP_MAX_WIDTH];  /* beyond a break */
    uint64_t open[OQC_BITMAP_MAX_WIDTH]; /* those of them that are driven */
    int slots[OQC_BITMAP_MAX_HEIGHT];    /* when each row is driven, or -1 */
    double drive;                        /* the contrast over the module's usual one */
} OqcSimFrame;

void oqc_sim_glass_frame(const OqcSimUnit *unit, const OqcSimChip *chip, OqcSimFrame *frame);
/* Paints on a dark picture of the glass's size. */
void oqc_sim_glass_paint(const OqcSimUnit *unit, const OqcSimFrame *frame, OqcSimPicture *picture);
