#include "patterns/pattern.h"
#include "tests/support/test.h"

#include <string.h>

static const struct {
    int width;
    int height;
} sizes[] = {{128, 64}, {128, 32}, {132, 64}, {96, 39}, {72, 40}, {33, 17}, {16, 8}};

static OqcBitmap drawn(const char *name, int size)
{
    const OqcPattern *pattern = oqc_pattern_find(name);
    OqcBitmap bitmap;

    ck_assert_msg(pattern != NULL, "no pattern %s", name);
    oqc_pattern_draw(pattern, sizes[size].width, sizes[size].height, &bitmap);
    return bitmap;
}

START_TEST(a_bitmap_agrees_with_an_array_of_pixels)
{
    const int width = sizes[_i].width, height = sizes[_i].height;
    g_autoptr(GRand) rand = g_rand_new_with_seed(_i);
    gboolean pixels[OQC_BITMAP_MAX_HEIGHT][OQC_BITMAP_MAX_WIDTH] = {0};
    OqcBitmap bitmap;

    oqc_bitmap_init(&bitmap, width, height);
    for (int round = 0; round < 30; round++) {
        const int left = g_rand_int_range(rand, -20, width + 5);
        const int top = g_rand_int_range(rand, -20, height + 5);
        const int across = g_rand_int_range(rand, -2, width);
        const int down = g_rand_int_range(rand, -2, height);
        int lit = 0, wrong = 0;

        if (round % 3 == 2)
            oqc_bitmap_invert(&bitmap);
        else
            (round % 3 == 0 ? oqc_bitmap_fill : oqc_bitmap_clear)(&bitmap, left, top, across, down);
        for (int y = 0; y < height; y++) {
            for (int x = 0; x < width; x++) {
                if (round % 3 == 2)
                    pixels[y][x] = !pixels[y][x];
                else if (x >= left && x < left + across && y >= top && y < top + down)
                    pixels[y][x] = round % 3 == 0;
                lit += pixels[y][x];
                wrong += pixels[y][x] != oqc_bitmap_get(&bitmap, x, y);
            }
        }
        ck_assert_int_eq(wrong, 0);
        ck_assert_int_eq(oqc_bitmap_count(&bitmap), lit);
    }
}

START_TEST(a_pbm_is_plain_with_one_for_lit)
{
    OqcBitmap bitmap;

    oqc_bitmap_init(&bitmap, 3, 2);
    oqc_bitmap_fill(&bitmap, 1, 1, 2, 1);

    g_autofree char *text = oqc_bitmap_to_pbm(&bitmap);

    ck_assert_str_eq(text, "P1\n3 2\n000\n011\n");
}

START_TEST(the_regular_patterns_are_what_their_names_say)
{
    static const char *const names[] = {
        "all-on", "dim",       "all-on-command",  "all-off", "border",    "checker",
        "rows-1", "columns-1", "checker-inverse", "rows-2",  "columns-2", "rows-4-inverse"};
    const int width = sizes[_i].width, height = sizes[_i].height;

    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        const OqcBitmap bitmap = drawn(names[i], _i);
        int wrong = 0;

        for (int pixel = 0; pixel < width * height; pixel++) {
            const int x = pixel % width, y = pixel / width;
            const gboolean edge = x == 0 || y == 0 || x == width - 1 || y == height - 1;
            const gboolean lit[] = {TRUE,       TRUE,       TRUE,
                                    FALSE,      edge,       (x + y) % 2 == 0,
                                    y % 2 == 0, x % 2 == 0, (x + y) % 2 == 1,
                                    y % 4 < 2,  x % 4 < 2,  y % 8 >= 4};

            wrong += oqc_bitmap_get(&bitmap, x, y) != lit[i];
        }
        ck_assert_msg(wrong == 0, "%s has %d wrong pixels", names[i], wrong);
    }
}

START_TEST(the_stripes_light_every_line_while_any_other_is_dark)
{
    const int width = sizes[_i].width, height = sizes[_i].height;
    g_autoptr(GPtrArray) suite = oqc_pattern_suite("long", width, height);

    for (int rows = 0; rows <= 1; rows++) {
        const int n_lines = rows ? height : width;
        guint32 lit_in[OQC_BITMAP_MAX_WIDTH] = {0};
        int screens = 0, alike = 0;

        for (guint i = 0; i < suite->len; i++) {
            const OqcPattern *pattern = suite->pdata[i];
            const OqcBitmap bitmap = drawn(pattern->name, _i);

            if (!g_str_has_prefix(pattern->name, rows ? "rows-" : "columns-"))
                continue;
            for (int line = 0; line < n_lines; line++)
                lit_in[line] |= (guint32)oqc_bitmap_get(&bitmap, rows ? 0 : line, rows ? line : 0)
                                << screens;
            screens++;
        }
        for (int a = 0; a < n_lines; a++)
            for (int b = 0; b < n_lines; b++)
                alike += a != b && (lit_in[a] & ~lit_in[b]) == 0;
        ck_assert_int_eq(alike, 0);
        ck_assert_int_eq(screens, 2 * (int)g_bit_storage(n_lines - 1));
    }
}

START_TEST(the_figures_are_lopsided)
{
    static const char *const names[] = {"figure", "hatched-figure"};

    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        const OqcBitmap figure = drawn(names[i], _i);
        int mirrored = 0, flipped = 0, turned = 0;

        for (int y = 0, up = figure.height - 1; up >= 0; y++, up--) {
            for (int x = 0, left = figure.width - 1; left >= 0; x++, left--) {
                const gboolean lit = oqc_bitmap_get(&figure, x, y);

                mirrored += lit != oqc_bitmap_get(&figure, left, y);
                flipped += lit != oqc_bitmap_get(&figure, x, up);
                turned += lit != oqc_bitmap_get(&figure, left, up);
            }
        }
        ck_assert_int_gt(MIN(mirrored, MIN(flipped, turned)), figure.width * figure.height / 16);
    }
}

START_TEST(each_pattern_says_what_to_look_for)
{
    static const char *const codes[] = {
        "no-display",    "missing-line", "pixel-short", "darker-pixel",
        "wrong-display", "uneven",       NULL};
    g_autoptr(GPtrArray) suite = oqc_pattern_suite("LONG", 128, 64);

    for (guint i = 0; i < suite->len; i++) {
        const OqcPattern *pattern = suite->pdata[i];
        g_autofree char *upper = g_ascii_strup(pattern->name, -1);
        OqcBitmap bitmap;

        oqc_pattern_draw(pattern, 128, 64, &bitmap);
        ck_assert_msg(oqc_bitmap_count(&bitmap) > 0 || g_str_equal(pattern->name, "all-off"),
                      "%s lights nothing", pattern->name);
        ck_assert_ptr_eq(oqc_pattern_find(upper), pattern);
        ck_assert_uint_gt(strlen(pattern->title), 0);
        ck_assert(g_str_has_suffix(pattern->look_for, "."));
        ck_assert_ptr_nonnull(pattern->defects[0]);
        for (const char *const *code = pattern->defects; *code != NULL; code++)
            ck_assert(g_strv_contains(codes, *code));
    }
    ck_assert_ptr_null(oqc_pattern_find("plaid"));
    ck_assert_ptr_null(oqc_pattern_suite("all-on", 128, 64));
}

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("patterns");
    TCase *bitmaps = oqc_test_case(suite, "bitmaps");
    TCase *patterns = oqc_test_case(suite, "patterns");
    const int n_sizes = G_N_ELEMENTS(sizes);

    tcase_add_loop_test(bitmaps, a_bitmap_agrees_with_an_array_of_pixels, 0, n_sizes);
    tcase_add_test(bitmaps, a_pbm_is_plain_with_one_for_lit);
    tcase_add_loop_test(patterns, the_regular_patterns_are_what_their_names_say, 0, n_sizes);
    tcase_add_loop_test(patterns, the_stripes_light_every_line_while_any_other_is_dark, 0, n_sizes);
    tcase_add_loop_test(patterns, the_figures_are_lopsided, 0, n_sizes);
    tcase_add_test(patterns, each_pattern_says_what_to_look_for);
    return suite;
}
