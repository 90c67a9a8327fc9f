/* How often the camera finds what is there and blames what is not, on virtual units under varied
 * optics, and what it costs. Usage: bench-camera [CAMERAS [FIRST]]; each camera inspects some good
 * and some bad units. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "app/camera/sitting.h"
#include "app/product/catalogue.h"
#include "app/sequence/sequence.h"
#include "app/virtual/inspector.h"
#include "app/virtual/module.h"
#include "drivers/camera/codec.h"
#include "drivers/sim/panel/rig.h"
#include "tests/benchmarks/measure.h"
#include "tests/patterns/camera/booth.h"

#define CAMERAS 100
#define GOOD_UNITS 15
#define BAD_UNITS 8
#define FLAWS 4 /* of each of the two kinds, on a bad unit */
#define SHORTEST_LINE 8
#define TIMED_FRAMES 20
#define TIMED_UNITS 3
#define LONG_RUN 100 /* units */

static const char *const modules[] = {"TSO12864-07", "HP12864-05-KSBG30P096-A", "AOM12864A0-0.96WW",
                                      "TSO12832-00", "TOJMD013C"};

typedef struct {
    guint tried, hit;
} Rate;

typedef struct {
    Rate cameras, good_failed, good_refused, bad_refused, lines, pixels;
} Tally;

static gboolean is_clear(const Booth *booth, const OqcCellBox *box)
{
    for (guint i = 0; i < booth->n_blemishes; i++) {
        const OqcCellBox *other = &booth->blemishes[i].box;

        if (box->column < other->column + other->width + 2 &&
            other->column < box->column + box->width + 2 &&
            box->row < other->row + other->height + 2 && other->row < box->row + box->height + 2)
            return FALSE;
        if ((box->height == 1 && box->row == other->row) ||
            (box->width == 1 && box->column == other->column))
            return FALSE;
    }
    return TRUE;
}

/* Half of the lines are of the least length, and one in eight lies at an edge. */
static Blemish draw_line(const Booth *booth, GRand *rand)
{
    const gboolean row = g_rand_boolean(rand), dead = g_rand_boolean(rand);
    const int along = row ? booth->module.width : booth->module.height;
    const int lines = row ? booth->module.height : booth->module.width;
    const int longer = g_rand_int_range(rand, SHORTEST_LINE, 3 * along / 2);
    const int length = g_rand_boolean(rand) ? SHORTEST_LINE : MIN(longer, along);
    const int from = g_rand_int_range(rand, 0, along - length + 1);
    const int line = g_rand_int_range(rand, 0, 8) == 0 ? g_rand_boolean(rand) * (lines - 1)
                                                       : g_rand_int_range(rand, 0, lines);

    return (Blemish){row ? (OqcCellBox){from, line, length, 1}
                         : (OqcCellBox){line, from, 1, length},
                     dead ? 0 : 1, dead ? 0 : g_rand_double_range(rand, 0.22, 1)};
}

static Blemish draw_pixel(const Booth *booth, GRand *rand)
{
    static const Blemish kinds[] = {{.share = 0}, {.share = 0.5}, {.share = 1, .glow = 1}};
    Blemish pixel = kinds[g_rand_int_range(rand, 0, G_N_ELEMENTS(kinds))];

    pixel.box.column = g_rand_int_range(rand, 0, booth->module.width);
    pixel.box.row = g_rand_int_range(rand, 0, booth->module.height);
    pixel.box.width = pixel.box.height = 1;
    return pixel;
}

static gboolean is_located(const OqcCameraFindings *found, const Blemish *blemish)
{
    const OqcCellBox *box = &blemish->box;
    const gboolean line = box->width * box->height > 1;
    const char *defect = line && blemish->share == 0 ? "missing-line"
                         : blemish->share == 0.5     ? "darker-pixel"
                                                     : "pixel-short";

    for (const OqcCameraFinding *item = found->items; item < found->items + found->count; item++)
        if (g_str_equal(item->defect, defect) && item->row == (box->height > 1 ? -1 : box->row) &&
            item->column == (box->width > 1 ? -1 : box->column))
            return TRUE;
    return FALSE;
}

static void count(Rate *rate, gboolean hit)
{
    rate->tried++;
    rate->hit += hit;
}

static void try_bad_unit(Booth *booth, guint32 seed, Tally *tally)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    g_autoptr(GError) error = NULL;
    OqcCameraFindings found;

    booth_load(booth, seed, NULL);
    while (booth->n_blemishes < 2 * FLAWS) {
        const Blemish blemish =
            booth->n_blemishes < FLAWS ? draw_line(booth, rand) : draw_pixel(booth, rand);

        if (is_clear(booth, &blemish.box))
            booth->blemishes[booth->n_blemishes++] = blemish;
    }
    count(&tally->bad_refused, !booth_inspect(booth, &found, &error));
    if (error != NULL)
        g_debug("bad unit %u: %s", seed, error->message);
    /* A refusal counts as a miss, though it is no pass. */
    for (guint i = 0; i < booth->n_blemishes; i++) {
        const Blemish *own = &booth->blemishes[i];

        count(i < FLAWS ? &tally->lines : &tally->pixels, is_located(&found, own));
        if (!is_located(&found, own) && error == NULL)
            g_debug("bad unit %u: missed %dx%d at column %d, row %d; share %g, glow %g", seed,
                    own->box.width, own->box.height, own->box.column, own->box.row, own->share,
                    own->glow);
    }
}

static void try_good_unit(Booth *booth, guint32 seed, Tally *tally)
{
    g_autoptr(GError) error = NULL;
    OqcCameraFindings found;

    booth_load(booth, seed, NULL);
    count(&tally->good_refused, !booth_inspect(booth, &found, &error));
    count(&tally->good_failed, found.count > 0);
    if (error != NULL || found.count > 0)
        g_debug("good unit %u: %s", seed, error != NULL ? error->message : found.items[0].defect);
}

static void try_camera(guint32 number, Tally *tally)
{
    /* Mostly the smallest that will do, which is both the hardest to read and the quickest. */
    static const int sizes[][2] = {{800, 448}, {800, 448}, {960, 540}, {800, 448},
                                   {960, 540}, {800, 448}, {1280, 720}};
    const int *size = sizes[number % G_N_ELEMENTS(sizes)];
    const char *module = modules[number % G_N_ELEMENTS(modules)];
    OqcSimOptics optics = oqc_sim_optics_vary(size[0], size[1], number);

    optics.yellow_rows = number % 10 == 1 ? 16 : 0;

    g_autoptr(Booth) booth = booth_new(module, &optics);

    booth_tune(booth, 0);
    count(&tally->cameras, *booth->tuning.problem == '\0');
    g_debug("camera %u: pitch %.1f, bleed %.2f, exposure %d, gamma %.2f for %.2f. %s", number,
            booth->tuning.pitch, booth->tuning.bleed, booth->tuning.setup.lock.exposure,
            booth->tuning.setup.view.response.gamma, optics.gamma, booth->tuning.problem);
    for (guint32 i = 1; i <= GOOD_UNITS + BAD_UNITS && *booth->tuning.problem == '\0'; i++)
        (i <= GOOD_UNITS ? try_good_unit : try_bad_unit)(booth, 100 * number + i, tally);
}

typedef struct {
    GHashTable *frames; /* a JPEG for each pattern */
    Booth *booth;
} Album;

static OqcImage *replay(gpointer data, const OqcPattern *pattern, GError **error)
{
    Album *album = data;
    size_t length;

    if (!g_hash_table_contains(album->frames, pattern)) {
        g_autoptr(OqcImage) image = oqc_studio_shoot(&album->booth->studio, pattern, error);

        g_hash_table_insert(album->frames, (gpointer)pattern, oqc_jpeg_encode(image, 85));
    }

    const uint8_t *jpeg = g_bytes_get_data(g_hash_table_lookup(album->frames, pattern), &length);

    return oqc_jpeg_decode(jpeg, length, error);
}

static OqcSimOptics full_hd(void)
{
    OqcSimOptics optics = oqc_sim_optics_usual();

    optics.width = 1920;
    optics.height = 1080;
    optics.blur *= 2;
    return optics;
}

/* The first round fills the album and is not timed. The dearest frames are all-on and the figure,
 * which find the glass between them. */
static void time_frames(void)
{
    static const OqcCameraThresholds thresholds = OQC_CAMERA_DEFAULTS;
    const OqcSimOptics optics = full_hd();
    const char *const rest[] = {"all-on", "hatched-figure", "all-off", "dim"};
    const guint frames = G_N_ELEMENTS(rest) + 1;
    clock_t start = 0;

    g_autoptr(Booth) booth = booth_new(modules[0], &optics);
    g_autoptr(GHashTable) jpegs =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_bytes_unref);
    Album album = {jpegs, booth};

    booth_tune(booth, 0);
    for (int round = 0; round <= TIMED_FRAMES; round++) {
        g_autoptr(OqcHood) hood =
            oqc_hood_new(&booth->tuning.setup.view, &thresholds, replay, &album);
        OqcCameraFindings findings;

        start = round == 1 ? clock() : start;
        if (!oqc_hood_start(hood, NULL))
            g_error("the glass was not found");
        for (size_t i = 0; i < G_N_ELEMENTS(rest); i++)
            oqc_hood_judge(hood, oqc_pattern_find(rest[i]), &findings, NULL);
    }
    printf("%-58s %.1f ms of CPU (target 40)\n", "Analysis of a 1080p frame, decoding included",
           1e3 * (double)(clock() - start) / CLOCKS_PER_SEC / (TIMED_FRAMES * frames));
}

static OqcBench *new_bench(gboolean real_time)
{
    const OqcSimOptics optics = full_hd();
    OqcBench *bench = oqc_sim_bench_new(real_time, NULL);

    oqc_sim_bench_set_camera(oqc_sim_bench_get(bench), TRUE, OQC_SIM_CAMERA_SOUND);
    oqc_sim_camera_set_optics(oqc_sim_bench_get_camera(oqc_sim_bench_get(bench)), &optics);
    return bench;
}

static void set_camera_up(OqcRecipe *recipe)
{
    g_autoptr(OqcBench) bench = new_bench(FALSE);
    OqcTuning tuning;

    oqc_virtual_module_insert(bench, recipe->product, 0, NULL);
    if (!oqc_sitting_tune(&(OqcSitting){bench, recipe}, 0, &tuning, NULL) ||
        *tuning.problem != '\0')
        g_error("the camera was not set up");
    recipe->camera_use = OQC_CAMERA_USE_BINDING;
    recipe->camera = tuning.setup;
}

static OqcAttempt *run_unit(const OqcRecipe *recipe, OqcBench *bench, guint32 seed,
                            const char *fault)
{
    g_autoptr(OqcJudge) judge = oqc_virtual_inspector_new(bench, recipe->product);
    OqcSimFaults faults;

    oqc_sim_faults_parse(fault, &faults, NULL);
    oqc_virtual_module_insert(bench, recipe->product, seed, &faults);

    OqcAttempt *attempt = oqc_sequence_run(recipe, bench, judge, NULL);

    if (attempt->outcome != (fault == NULL ? OQC_OUTCOME_PASS : OQC_OUTCOME_FAIL))
        g_error("unit %u: %s", seed, oqc_outcome_code(attempt->outcome));
    return attempt;
}

/* The first unit opens the devices, and is not timed. Drawing the virtual frames is. */
static void time_unit(const OqcRecipe *recipe)
{
    g_autoptr(OqcBench) bench = new_bench(TRUE);
    GTimeSpan slowest = 0;

    for (guint32 unit = 0; unit <= TIMED_UNITS; unit++) {
        g_autoptr(OqcAttempt) attempt = run_unit(recipe, bench, unit + 1, NULL);

        slowest = unit > 0 ? MAX(slowest, attempt->duration) : 0;
    }
    printf("%-58s %.2f s (target 5)\n", "A good unit in real time, at 1080p with a Fluke 8846A",
           (double)slowest / G_USEC_PER_SEC);
}

/* It must come first, since a peak never falls. Every fifth unit is bad. */
static void measure_units(OqcRecipe *recipe)
{
    static const char *const faults[] = {"darker-pixel", "missing-line", "uneven", "wrong-display"};
    g_autoptr(OqcBench) bench = new_bench(FALSE);
    size_t bytes = 0, most = 0, photos = 0;

    oqc_record_free(run_unit(recipe, bench, 1, NULL));

    const double without = oqc_peak_mebibytes("self");

    set_camera_up(recipe);
    for (guint32 unit = 1; unit <= LONG_RUN; unit++) {
        g_autoptr(OqcAttempt) attempt = run_unit(
            recipe, bench, unit, unit % 5 == 0 ? faults[unit / 5 % G_N_ELEMENTS(faults)] : NULL);

        for (guint i = 0; i < attempt->n_photos; i++, photos++) {
            bytes += strlen(attempt->photos[i].jpeg);
            most = MAX(most, strlen(attempt->photos[i].jpeg));
        }
        if (unit == LONG_RUN / 5 || unit == LONG_RUN)
            printf(
                "Peak memory added by the set-up and %3u units at 1080p     %.1f MiB (target 60)\n",
                unit, oqc_peak_mebibytes("self") - without);
    }
    printf("%-58s %zu kB, and at most %zu\n", "A photograph as it is stored",
           bytes / MAX(photos, 1) / 1000, most / 1000);
}

static void print_rate(const char *what, Rate rate, const char *target)
{
    printf("%-58s %u of %u, %.2f %% %s\n", what, rate.hit, rate.tried,
           100.0 * rate.hit / MAX(rate.tried, 1), target);
}

int main(int argc, char **argv)
{
    const guint32 cameras = argc > 1 ? (guint32)strtoul(argv[1], NULL, 10) : CAMERAS;
    const guint32 first = argc > 2 ? (guint32)strtoul(argv[2], NULL, 10) : 0;
    g_autoptr(OqcProduct) product = oqc_catalogue_find(NULL, modules[0], NULL);
    Tally tally = {0};
    OqcRecipe recipe;

    setvbuf(stdout, NULL, _IOLBF, 0);
    oqc_recipe_init(&recipe, product, NULL, NULL, NULL);
    measure_units(&recipe);
    time_frames();
    for (guint32 number = first; number < first + cameras; number++)
        try_camera(number, &tally);
    print_rate("Cameras that the set-up accepted", tally.cameras, "");
    print_rate("Dead or shorted lines, found and located", tally.lines, "(target 99.9)");
    print_rate("Dead, stuck or half-bright pixels, found and located", tally.pixels, "(target 99)");
    print_rate("Good units failed", tally.good_failed, "(target under 0.2)");
    print_rate("Good units given a station error", tally.good_refused, "");
    print_rate("Bad units given a station error", tally.bad_refused, "");
    time_unit(&recipe);
    return 0;
}
