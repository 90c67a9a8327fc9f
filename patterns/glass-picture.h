/* What a glass looks like, in shades. A plain value, so a copy can go to another thread. */
#pragma once

#include "patterns/pattern.h"

/* A pixel below this level looks dark. */
#define OQC_GLASS_VISIBLE 6

typedef struct {
    int width;
    int height;
    /* levels[y][x], as the eye sees them: about 230 at the usual contrast and 80 at the lowest. */
    uint8_t levels[OQC_BITMAP_MAX_HEIGHT][OQC_BITMAP_MAX_WIDTH];
} OqcGlassPicture;

/* Draws a pattern as a good glass of that size shows it: a dim field is dim. */
void oqc_glass_picture_draw(const OqcPattern *pattern, int width, int height,
                            OqcGlassPicture *picture);
/* The pixels that give any light. */
void oqc_glass_picture_to_bitmap(const OqcGlassPicture *picture, OqcBitmap *bitmap);
