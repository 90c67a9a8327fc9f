/* Follows each of the sensor's pixels back through the lens to the glass. */
#include "drivers/sim/camera/optics.h"

#include <math.h>

#define USUAL_LEVEL 230.0
#define EMITTER 0.88 /* of a cell's side */
#define MARGIN 8     /* cells around the glass that its light can reach */
#define COLOUR_GAP 2
#define REACH 2 /* cells each way over which the lens spreads one */
#define TAPS (2 * REACH + 1)
#define PHASES 64
#define CURVE 4096
#define NOISES 8192

typedef struct {
    const OqcSimOptics *optics;
    const OqcSimSeat *seat;
    int columns, rows; /* of `light`, with its margins */
    float *light;
    double pitch;
    double spread; /* the blur's deviation, in cells */
    int reach;
    float weights[PHASES][TAPS];
    uint8_t curve[CURVE]; /* by the square root of the light, which is finer in the dark */
    int8_t noises[2 * NOISES];
    float ambient;
} Scene;

static void blur_along(const float *from, float *to, int count, int step)
{
    static const float weights[] = {0.05F, 0.12F, 0.2F, 0.26F, 0.2F, 0.12F, 0.05F};

    for (int i = 0; i < count; i++) {
        to[i] = 0;
        for (int tap = -3; tap <= 3 && i >= 3 * step && i < count - 3 * step; tap++)
            to[i] += weights[tap + 3] * from[i + tap * step];
    }
}

static void add_bloom(Scene *scene)
{
    const int count = scene->columns * scene->rows;
    const float bloom = (float)scene->optics->bloom;
    g_autofree float *across = g_new(float, count);
    g_autofree float *halo = g_new(float, count);

    blur_along(scene->light, across, count, 1);
    blur_along(across, halo, count, scene->columns);
    for (int i = 0; i < count; i++)
        scene->light[i] += bloom * (halo[i] - scene->light[i]);
}

/* Each line flashes once in a frame, so an exposure catches a whole number of its flashes. */
static void lay_out(Scene *scene, const OqcGlassPicture *picture, const OqcSimShot *shot,
                    GRand *rand)
{
    const OqcSimOptics *optics = scene->optics;
    const OqcSimSeat *seat = scene->seat;
    const double frames = shot->exposure * seat->frame_rate, phase = g_rand_double(rand);
    const double gain = optics->sensitivity * shot->exposure / 0.1;

    scene->columns = picture->width + 2 * MARGIN;
    scene->rows = picture->height + (optics->yellow_rows > 0 ? COLOUR_GAP : 0) + 2 * MARGIN;
    scene->light = g_new0(float, (size_t)scene->columns * scene->rows);
    scene->ambient = (float)(gain * optics->ambient);
    for (int y = 0; y < picture->height; y++) {
        const int row =
            MARGIN + y + (optics->yellow_rows > 0 && y >= optics->yellow_rows ? COLOUR_GAP : 0);

        for (int x = 0; x < picture->width; x++) {
            if (picture->levels[y][x] == 0)
                continue;

            const double turn = phase + (seat->scans_columns ? (double)x / picture->width
                                                             : (double)y / picture->height);
            const double flashes = floor(frames + turn - floor(turn)) / frames;
            const double film = 1 - optics->film * sin(seat->ripple_phase + x / 9.0 + y / 5.0);

            scene->light[row * scene->columns + MARGIN + x] =
                (float)(gain * seat->gain * flashes * film * picture->levels[y][x] / USUAL_LEVEL);
        }
    }
    add_bloom(scene);
}

static void make_tables(Scene *scene, GRand *rand)
{
    const double scale = 1 / (scene->spread * G_SQRT2);

    scene->reach = scene->spread > 0.4 ? REACH : 1;
    for (int phase = 0; phase < PHASES; phase++) {
        for (int tap = 0; tap < TAPS; tap++) {
            const double offset = (phase + 0.5) / PHASES - 0.5 - (tap - REACH);

            scene->weights[phase][tap] = (float)((erf((offset + EMITTER / 2) * scale) -
                                                  erf((offset - EMITTER / 2) * scale)) /
                                                 (2 * EMITTER));
        }
    }
    for (int i = 0; i < CURVE; i++)
        scene->curve[i] = (uint8_t)lround(255 * pow(i / (CURVE - 1.0), 2 / scene->optics->gamma));
    for (int i = 0; i < NOISES; i++) {
        const guint32 bits = g_rand_int(rand);
        const double sum = (bits & 255) + (bits >> 8 & 255) + (bits >> 16 & 255) + (bits >> 24);

        scene->noises[i] = (int8_t)lround((sum - 510) / 148 * scene->optics->noise);
        scene->noises[NOISES + i] = scene->noises[i];
    }
}

static inline float gather(const Scene *scene, float x, float y, int reach)
{
    const int column = (int)x, row = (int)y;
    const float *across = scene->weights[(int)((x - (float)column) * PHASES)] + REACH;
    const float *down = scene->weights[(int)((y - (float)row) * PHASES)] + REACH;
    float sum = 0;

    for (int j = -reach; j <= reach; j++) {
        const float *line = &scene->light[(row + j) * scene->columns + column];
        float part = 0;

        for (int i = -reach; i <= reach; i++)
            part += across[i] * line[i];
        sum += down[j] * part;
    }
    return sum;
}

static float through_dust(const Scene *scene, float x, float y)
{
    const float soft = (float)scene->spread;
    float passed = 1;

    for (int i = 0; i < scene->seat->n_specks; i++) {
        const OqcSimSpeck *speck = &scene->seat->specks[i];
        const float across = x - MARGIN - (float)speck->x, down = y - MARGIN - (float)speck->y;
        const float radius = (float)speck->radius, squared = across * across + down * down;

        if (squared > 9 * (radius + soft) * (radius + soft))
            continue;

        /* A blurred disc, as a bell of the same area. */
        const float width = radius * radius / 2 + 2 * soft * soft;

        passed *=
            1 - (float)speck->opacity * MIN(radius * radius / width * expf(-squared / width), 1);
    }
    return passed;
}

static inline uint8_t develop(const Scene *scene, float light, int noise)
{
    const int code = scene->curve[(int)(sqrtf(MIN(light, 1)) * (CURVE - 1))] + noise;

    return (uint8_t)CLAMP(code, 0, 255);
}

static void render_row(const Scene *scene, OqcImage *image, int row, const int8_t *noises)
{
    static const float yellow[OQC_IMAGE_CHANNELS] = {1, 0.8F, 0.03F};
    const OqcSimOptics *optics = scene->optics;
    const OqcSimSeat *seat = scene->seat;
    const float own[] = {(float)seat->colour[0], (float)seat->colour[1], (float)seat->colour[2]};
    const float half_width = (float)image->width / 2, half_height = (float)image->height / 2;
    const float corner = 1 / (half_width * half_width + half_height * half_height);
    const float cosine = (float)(cos(optics->angle + seat->angle) / scene->pitch);
    const float sine = (float)(sin(optics->angle + seat->angle) / scene->pitch);
    const float tilt = (float)(2 * optics->tilt / scene->columns), barrel = (float)optics->barrel;
    const float left = (float)(optics->x * image->width), top = (float)(optics->y * image->height);
    const float middle_x = (float)(scene->columns / 2.0 - seat->x);
    const float middle_y = (float)(scene->rows / 2.0 - seat->y);
    const float boundary = optics->yellow_rows > 0 ? (float)(MARGIN + optics->yellow_rows + 1) : 0;
    const float down = (float)row + 0.5F - half_height, vignetting = (float)optics->vignetting;
    const int ground = develop(scene, scene->ambient, 0);
    uint8_t *pixel = oqc_image_at(image, 0, row);

    for (int column = 0; column < image->width; column++, pixel += OQC_IMAGE_CHANNELS) {
        const float across = (float)column + 0.5F - half_width;
        const float off_axis = (across * across + down * down) * corner;
        const float ideal_x = across * (1 + barrel * off_axis) - left;
        const float ideal_y = down * (1 + barrel * off_axis) - top;
        const float flat_x = ideal_x * cosine + ideal_y * sine, depth = 1 / (1 + tilt * flat_x);
        const float x = middle_x + flat_x * depth;
        const float y = middle_y + (ideal_y * cosine - ideal_x * sine) * depth;
        const int noise = (int)noises[column % NOISES];

        if (!(x >= REACH && y >= REACH && x < (float)(scene->columns - REACH) &&
              y < (float)(scene->rows - REACH))) {
            pixel[0] = pixel[1] = pixel[2] = (uint8_t)CLAMP(ground + noise, 0, 255);
            continue;
        }

        const float falloff = 1 + vignetting * off_axis;
        const float light =
            (scene->reach == 1 ? gather(scene, x, y, 1) : gather(scene, x, y, REACH)) *
            through_dust(scene, x, y) / (falloff * falloff);
        const float *colour = y < boundary ? yellow : own;

        for (int c = 0; c < OQC_IMAGE_CHANNELS; c++)
            pixel[c] = develop(scene, light * colour[c] + scene->ambient, noise);
    }
}

OqcImage *oqc_sim_render(const OqcSimOptics *optics, const OqcSimSeat *seat,
                         const OqcGlassPicture *picture, const OqcSimShot *shot)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(shot->seed);
    g_autofree Scene *scene = g_new0(Scene, 1);
    OqcImage *image = oqc_image_new(optics->width, optics->height);

    scene->optics = optics;
    scene->seat = seat;
    scene->pitch = optics->fill * fmin((double)optics->width / MAX(picture->width, 1),
                                       1.1 * optics->height / MAX(picture->height, 1));
    scene->spread = hypot(optics->blur / scene->pitch, shot->defocus);
    lay_out(scene, picture, shot, rand);
    make_tables(scene, rand);
    for (int row = 0; row < image->height; row++)
        render_row(scene, image, row, scene->noises + g_rand_int_range(rand, 0, NOISES));
    g_free(scene->light);
    return image;
}
