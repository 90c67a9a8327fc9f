#include "drivers/sim/panel/picture.h"

void oqc_sim_picture_to_bitmap(const OqcSimPicture *picture, OqcBitmap *bitmap)
{
    oqc_bitmap_init(bitmap, picture->width, picture->height);
    for (int y = 0; y < picture->height; y++)
        for (int x = 0; x < picture->width; x++)
            if (picture->levels[y][x] >= OQC_SIM_VISIBLE)
                oqc_bitmap_fill(bitmap, x, y, 1, 1);
}
