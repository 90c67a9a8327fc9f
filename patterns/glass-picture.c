#include "patterns/glass-picture.h"

#define USUAL_LEVEL 230
#define DIM_LEVEL 96

void oqc_glass_picture_draw(const OqcPattern *pattern, int width, int height,
                            OqcGlassPicture *picture)
{
    const uint8_t level = pattern->drive == OQC_DRIVE_DIM ? DIM_LEVEL : USUAL_LEVEL;
    OqcBitmap bitmap;

    oqc_pattern_draw(pattern, width, height, &bitmap);
    *picture = (OqcGlassPicture){width, height};
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            if (oqc_bitmap_get(&bitmap, x, y))
                picture->levels[y][x] = level;
}

void oqc_glass_picture_to_bitmap(const OqcGlassPicture *picture, OqcBitmap *bitmap)
{
    oqc_bitmap_init(bitmap, picture->width, picture->height);
    for (int y = 0; y < picture->height; y++)
        for (int x = 0; x < picture->width; x++)
            if (picture->levels[y][x] >= OQC_GLASS_VISIBLE)
                oqc_bitmap_fill(bitmap, x, y, 1, 1);
}
