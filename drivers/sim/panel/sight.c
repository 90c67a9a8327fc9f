#include "drivers/sim/panel/sight.h"

#define LINE_MIN 4     /* wrong pixels that make a line */
#define MAX_GLOWING 4  /* more lines than this are no short but another picture */
#define MAX_STRAYS 24  /* likewise for pixels that lie on no line */
#define BLOCK 4        /* pixels are compared within squares of this size */
#define DARKER 0.7     /* a pixel's share of its block's light */
#define UNEVEN 0.75    /* the darkest block's share of the brightest one's */
#define FULLY_LIT 0.45 /* of the brightest pixel; a glow is less */

typedef struct {
    int row;
    int column;
} Place;

#define NOWHERE ((Place){-1, -1})

/* The pixels that are wrong in one way. */
typedef struct {
    int count;
    int in_row[OQC_BITMAP_MAX_HEIGHT];
    int in_column[OQC_BITMAP_MAX_WIDTH];
    uint8_t at[OQC_BITMAP_MAX_HEIGHT][OQC_BITMAP_MAX_WIDTH];
} Errors;

typedef struct {
    const OqcGlassPicture *seen;
    const OqcBitmap *expected;
    int n_expected;
    int brightest;
    Errors dark;  /* should be lit */
    Errors stray; /* should be dark */
    OqcSightings sightings;
} View;

static void report(View *view, const char *defect, Place place)
{
    OqcSightings *sightings = &view->sightings;

    for (guint i = 0; i < sightings->count; i++)
        if (g_str_equal(sightings->items[i].defect, defect))
            return;
    sightings->items[sightings->count++] = (OqcSighting){defect, place.row, place.column};
}

static void mark(Errors *errors, Place place, gboolean wrong)
{
    int change = wrong - errors->at[place.row][place.column];

    errors->at[place.row][place.column] = (uint8_t)wrong;
    errors->count += change;
    errors->in_row[place.row] += change;
    errors->in_column[place.column] += change;
}

static void find_errors(View *view)
{
    const int width = view->seen->width;
    int brightest = 0;

    for (int y = 0; y < view->seen->height; y++) {
        const uint8_t *levels = view->seen->levels[y];
        const uint8_t *page = view->expected->pages[y / OQC_PAGE_HEIGHT];
        const int bit = y % OQC_PAGE_HEIGHT;

        for (int x = 0; x < width; x++) {
            int level = levels[x];
            gboolean wanted = page[x] >> bit & 1;

            brightest = MAX(brightest, level);
            if (wanted != (level >= OQC_GLASS_VISIBLE))
                mark(wanted ? &view->dark : &view->stray, (Place){y, x}, TRUE);
        }
    }
    view->brightest = brightest;
}

static int count_in_line(const Errors *errors, Place line)
{
    return line.row >= 0 ? errors->in_row[line.row] : errors->in_column[line.column];
}

static Place first_error(const View *view, const Errors *errors)
{
    for (int y = 0; y < view->seen->height; y++)
        for (int x = 0; x < view->seen->width; x++)
            if (errors->at[y][x])
                return (Place){y, x};
    return NOWHERE;
}

/* Lines are numbered rows first, then columns. */
static int n_lines(const View *view)
{
    return view->seen->height + view->seen->width;
}

static Place line_place(const View *view, int line)
{
    return line < view->seen->height ? (Place){line, -1} : (Place){-1, line - view->seen->height};
}

static int line_length(const View *view, Place line)
{
    return line.row >= 0 ? view->seen->width : view->seen->height;
}

static Place along(Place line, int i)
{
    return line.row >= 0 ? (Place){line.row, i} : (Place){i, line.column};
}

/* The longest stretch of a line in which no pixel that should be lit is, counted in those. */
static int longest_gap(const View *view, Place line)
{
    int longest = 0, gap = 0;

    for (int i = 0; i < line_length(view, line); i++) {
        Place pixel = along(line, i);

        if (view->dark.at[pixel.row][pixel.column])
            gap++;
        else if (oqc_bitmap_get(view->expected, pixel.column, pixel.row))
            gap = 0;
        longest = MAX(longest, gap);
    }
    return longest;
}

static void forgive_line(const View *view, Errors *errors, Place line)
{
    for (int i = 0; i < line_length(view, line); i++)
        mark(errors, along(line, i), FALSE);
}

/* Takes the dark pixels that form lines out of `view->dark`, and gives the longest line. Dark
 * pixels strewn about a line's gap, as in junk, do not make it one. */
static Place take_dark_lines(View *view)
{
    gboolean is_line[OQC_BITMAP_MAX_HEIGHT + OQC_BITMAP_MAX_WIDTH] = {0};
    Place worst = NOWHERE;
    double worst_share = 0;

    for (int i = 0; i < n_lines(view) && view->dark.count >= LINE_MIN; i++) {
        Place line = line_place(view, i);
        int dark = count_in_line(&view->dark, line);
        int gap = dark >= LINE_MIN ? longest_gap(view, line) : 0;

        is_line[i] = gap >= LINE_MIN && 2 * gap > dark;
        if (is_line[i] && gap > worst_share * line_length(view, line)) {
            worst_share = (double)gap / line_length(view, line);
            worst = line;
        }
    }
    for (int i = 0; i < n_lines(view); i++)
        if (is_line[i])
            forgive_line(view, &view->dark, line_place(view, i));
    return worst;
}

/* Takes the few lines with the most stray pixels out of `view->stray`, and gives the first row and
 * the first column among them. */
static Place take_glowing_lines(View *view)
{
    Place found = NOWHERE;

    for (int taken = 0; taken < MAX_GLOWING && view->stray.count >= LINE_MIN; taken++) {
        Place worst = NOWHERE;
        int most = LINE_MIN - 1;

        for (int i = 0; i < n_lines(view); i++) {
            Place line = line_place(view, i);
            int count = count_in_line(&view->stray, line);

            if (count > most) {
                most = count;
                worst = line;
            }
        }
        if (most < LINE_MIN)
            break;
        forgive_line(view, &view->stray, worst);
        found.row = found.row >= 0 ? found.row : worst.row;
        found.column = found.column >= 0 ? found.column : worst.column;
    }
    return found;
}

/* Light that has left one place and turned up in another. A short only ever adds light. */
static gboolean has_moved(const View *view)
{
    int bright_strays = 0;

    if (view->dark.count <= MAX_STRAYS || view->stray.count <= MAX_STRAYS)
        return FALSE;
    for (int y = 0; y < view->seen->height; y++)
        for (int x = 0; x < view->seen->width; x++)
            bright_strays +=
                view->stray.at[y][x] && view->seen->levels[y][x] > FULLY_LIT * view->brightest;
    return bright_strays > MAX_STRAYS;
}

/* The mean level of a block's lit pixels, or 0; and the darkest of them. */
static double weigh_block(const OqcGlassPicture *seen, Place corner, Place *darkest)
{
    int sum = 0, count = 0, least = G_MAXINT;

    for (int y = corner.row; y < MIN(corner.row + BLOCK, seen->height); y++) {
        for (int x = corner.column; x < MIN(corner.column + BLOCK, seen->width); x++) {
            int level = seen->levels[y][x];

            if (level < OQC_GLASS_VISIBLE)
                continue;
            sum += level;
            count++;
            if (level < least) {
                least = level;
                *darkest = (Place){y, x};
            }
        }
    }
    return count > 0 ? (double)sum / count : 0;
}

static void judge_shades(View *view)
{
    const OqcGlassPicture *seen = view->seen;
    double least = G_MAXDOUBLE, most = 0;
    Place patch = NOWHERE;

    for (int y = 0; y < seen->height; y += BLOCK) {
        for (int x = 0; x < seen->width; x += BLOCK) {
            Place pixel = {y, x};
            double mean = weigh_block(seen, pixel, &pixel);

            if (mean <= 0)
                continue;
            if (seen->levels[pixel.row][pixel.column] < DARKER * mean)
                report(view, "darker-pixel", pixel);
            most = MAX(most, mean);
            if (mean < least) {
                least = mean;
                patch = pixel;
            }
        }
    }
    if (least < UNEVEN * most)
        report(view, "uneven", patch);
}

static gboolean is_somewhere(Place place)
{
    return place.row >= 0 || place.column >= 0;
}

static void judge(View *view)
{
    gboolean all_lit = view->n_expected == view->seen->width * view->seen->height;

    if (view->n_expected > 0 && view->brightest < OQC_GLASS_VISIBLE) {
        report(view, "no-display", NOWHERE);
        return;
    }

    gboolean moved = has_moved(view);
    Place dark_line = take_dark_lines(view);
    Place glowing = take_glowing_lines(view);

    if (moved || view->dark.count > MAX_STRAYS || view->stray.count > MAX_STRAYS) {
        report(view, "wrong-display", NOWHERE);
        return;
    }
    if (is_somewhere(dark_line))
        report(view, "missing-line", dark_line);
    if (is_somewhere(glowing))
        report(view, "pixel-short", glowing);
    if (all_lit && view->dark.count > 0)
        report(view, "pixel-short", first_error(view, &view->dark));
    if (view->n_expected == 0 && view->stray.count > 0)
        report(view, "pixel-short", first_error(view, &view->stray));
    if (all_lit)
        judge_shades(view);
}

OqcSightings oqc_sight_compare(const OqcGlassPicture *seen, const OqcBitmap *expected)
{
    View view = {seen, expected, oqc_bitmap_count(expected)};

    if (seen->width != expected->width || seen->height != expected->height) {
        report(&view, "wrong-display", NOWHERE);
    } else {
        find_errors(&view);
        judge(&view);
    }
    return view.sightings;
}
