#include "patterns/defect.h"

#include <math.h>
#include <string.h>

#define GLOW_LEVEL 52
#define DARKER_SHARE 0.4
#define PATCH_DEPTH 0.5 /* the share of light lost at its centre */

const char *const oqc_display_defects[] = {
    "no-display", "missing-line", "pixel-short", "darker-pixel", "wrong-display", "uneven", NULL,
};

/* Each spoils the picture at that place. */
typedef void (*SpoilFunc)(OqcGlassPicture *picture, int row, int column);

static void darken_row(OqcGlassPicture *picture, int row, int column)
{
    memset(picture->levels[row], 0, sizeof picture->levels[row]);
}

/* A shorted pixel is dark, and leaks into its row and its column. */
static void short_pixel(OqcGlassPicture *picture, int row, int column)
{
    memset(picture->levels[row], GLOW_LEVEL, (size_t)picture->width);
    for (int y = 0; y < picture->height; y++)
        picture->levels[y][column] = y == row ? 0 : GLOW_LEVEL;
}

static void weaken_pixel(OqcGlassPicture *picture, int row, int column)
{
    picture->levels[row][column] = (uint8_t)(picture->levels[row][column] * DARKER_SHARE);
}

static void roll(OqcGlassPicture *picture, int row, int column)
{
    const OqcGlassPicture upright = *picture;

    for (int y = 0; y < picture->height; y++)
        memcpy(picture->levels[y], upright.levels[(y + row) % picture->height],
               sizeof picture->levels[y]);
}

static void shade_patch(OqcGlassPicture *picture, int row, int column)
{
    const double radius = picture->width * 0.45;
    const int centre = (column + 3 * picture->width) / 4;

    for (int y = 0; y < picture->height; y++) {
        for (int x = 0; x < picture->width; x++) {
            const double distance = fmin(hypot(x - centre, y - row) / radius, 1);
            const double loss = PATCH_DEPTH * (1 + cos(G_PI * distance)) / 2;

            picture->levels[y][x] = (uint8_t)(picture->levels[y][x] * (1 - loss));
        }
    }
}

/* In the order of oqc_display_defects. */
static const struct {
    const char *pattern;
    SpoilFunc spoil;
} drawings[OQC_DISPLAY_DEFECT_COUNT] = {
    {"all-off", NULL},     {"all-on", darken_row}, {"all-off", short_pixel},
    {"dim", weaken_pixel}, {"figure", roll},       {"all-on", shade_patch},
};

gboolean oqc_defect_draw(const char *code, int width, int height, OqcGlassPicture *picture)
{
    for (int i = 0; i < OQC_DISPLAY_DEFECT_COUNT; i++) {
        if (!g_str_equal(oqc_display_defects[i], code))
            continue;
        oqc_glass_picture_draw(oqc_pattern_find(drawings[i].pattern), width, height, picture);
        if (drawings[i].spoil != NULL)
            drawings[i].spoil(picture, height / 3, width * 2 / 3);
        return TRUE;
    }
    return FALSE;
}
