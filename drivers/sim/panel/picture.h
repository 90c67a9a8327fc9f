/* What a glass looks like. A plain value, so a copy can go to another thread. */
#pragma once

#include "patterns/bitmap.h"

/* A pixel below this level looks dark. */
#define OQC_SIM_VISIBLE 6

typedef struct {
    int width;
    int height;
    /* levels[y][x], as the eye sees them: about 230 at the usual contrast and 80 at the lowest. */
    uint8_t levels[OQC_BITMAP_MAX_HEIGHT][OQC_BITMAP_MAX_WIDTH];
} OqcSimPicture;

/* The pixels that give any light. */
void oqc_sim_picture_to_bitmap(const OqcSimPicture *picture, OqcBitmap *bitmap);
