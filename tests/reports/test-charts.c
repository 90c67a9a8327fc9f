#include "reports/charts/chart.h"
#include "reports/common/labels.h"
#include "reports/common/statistics.h"
#include "reports/lot/wording.h"
#include "tests/support/test.h"

#include <math.h>

#define WIDTH 480
#define HEIGHT 240
#define BLUE 0xff1c71d8
#define RED 0xffc01c28

/* The mean is 5, the squared deviations add up to 32, and the seven moving ranges to 7. */
static const double sample[] = {2, 4, 4, 4, NAN, 5, 5, 7, 9};

START_TEST(statistics_match_a_worked_example)
{
    const OqcStatistics all = oqc_statistics_of(sample, G_N_ELEMENTS(sample), 2, 8.5);

    ck_assert_uint_eq(all.count, 8);
    ck_assert_uint_eq(all.outside, 1);
    ck_assert_double_eq(all.least, 2);
    ck_assert_double_eq(all.greatest, 9);
    ck_assert_double_eq_tol(all.mean, 5, 1e-12);
    ck_assert_double_eq_tol(all.deviation, sqrt(32.0 / 7), 1e-12);
    ck_assert_double_eq_tol(all.ppk, 1 / sqrt(32.0 / 7), 1e-12);
    ck_assert_double_eq_tol(all.cpk, 1.128, 1e-3);
}
END_TEST

START_TEST(capability_is_one_sided_where_the_limit_is)
{
    const guint count = G_N_ELEMENTS(sample);
    const double same[] = {3, 3, 3};

    ck_assert_double_eq_tol(oqc_statistics_of(sample, count, NAN, 11).cpk, 2.257, 1e-3);
    ck_assert_double_eq_tol(oqc_statistics_of(sample, count, 8, NAN).cpk, -1.128, 1e-3);
    ck_assert_double_nan(oqc_statistics_of(sample, count, NAN, NAN).ppk);
    ck_assert_double_nan(oqc_statistics_of(sample, 1, 0, 9).ppk);
    ck_assert_double_nan(oqc_statistics_of(same, 3, 0, 9).cpk);
    ck_assert_double_nan(oqc_statistics_of(NULL, 0, 0, 9).mean);
}
END_TEST

START_TEST(a_small_spread_survives_a_large_mean)
{
    const double values[] = {1e9 + 4, 1e9 + 7, 1e9 + 13, 1e9 + 16};

    ck_assert_double_eq_tol(oqc_statistics_of(values, 4, NAN, NAN).deviation, sqrt(30), 1e-6);
}
END_TEST

START_TEST(a_histogram_holds_every_value)
{
    const OqcHistogram bins = oqc_histogram_of(sample, G_N_ELEMENTS(sample), 0.1);
    const guint expected[] = {1, 5, 1, 1};

    ck_assert_uint_eq(bins.bins, 4);
    ck_assert_mem_eq(bins.counts, expected, sizeof expected);
    ck_assert_uint_eq(oqc_histogram_of(sample, G_N_ELEMENTS(sample), 100).counts[0], 8);
}
END_TEST

START_TEST(control_limits_are_three_sigma)
{
    /* Sigma is 0.04. */
    ck_assert_double_eq_tol(oqc_control_limits(0.2, 100).lower, 0.08, 1e-12);
    ck_assert_double_eq_tol(oqc_control_limits(0.2, 100).upper, 0.32, 1e-12);
    ck_assert_double_eq(oqc_control_limits(0.01, 80).lower, 0);
}
END_TEST

static void check_label(char *label, const char *expected)
{
    ck_assert_str_eq(label, expected);
    g_free(label);
}

START_TEST(labels_read_well)
{
    ck_assert_str_eq(oqc_label(OQC_LABEL_DEFECT, "missing-line"), "Missing line");
    ck_assert_str_eq(oqc_label(OQC_LABEL_DEFECT, "bent-pin"), "bent-pin");
    check_label(oqc_label_quantity(0.025614, "A"), "25.61\u00a0mA");
    check_label(oqc_label_quantity(-4.2e-6, "A"), "-4.2\u00a0µA");
    check_label(oqc_label_quantity(0.00099999, "A"), "1\u00a0mA");
    check_label(oqc_label_quantity(0.29, ""), "0.29");
    check_label(oqc_label_quantity(NAN, "A"), "–");
    check_label(oqc_label_limits(NAN, 150e-6, "A"), "≤\u00a0150\u00a0µA");
    check_label(oqc_label_limits(7, 7.5, "V"), "7\u00a0V – 7.5\u00a0V");
    check_label(oqc_label_percent(0.99999), "99.9\u00a0%");
    check_label(oqc_label_place(0, -1), "Row 0");
    check_label(oqc_wording_step_detail(&(OqcStep){.detail = "no-limit"}), "it has no limit");
    check_label(oqc_wording_step_detail(&(OqcStep){.detail = "allowed: crack+ink"}),
                "within limits: Crack · Ink on the back");
}
END_TEST

/* Draws and frees the chart, and returns the box around all pixels of one colour. */
static cairo_rectangle_int_t find_colour(OqcChart *chart, OqcChartTheme theme, guint32 colour)
{
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, WIDTH, HEIGHT);
    cairo_t *cr = cairo_create(image);
    int left = WIDTH, right = 0, top = HEIGHT, bottom = 0;

    oqc_chart_draw(chart, cr, WIDTH, HEIGHT, theme, 12);
    ck_assert_int_eq(cairo_status(cr), CAIRO_STATUS_SUCCESS);
    cairo_surface_flush(image);

    const guint32 *pixels = (const guint32 *)cairo_image_surface_get_data(image);
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        if (pixels[i] != colour)
            continue;
        left = MIN(left, i % WIDTH);
        right = MAX(right, i % WIDTH + 1);
        top = MIN(top, i / WIDTH);
        bottom = i / WIDTH + 1;
    }
    cairo_destroy(cr);
    cairo_surface_destroy(image);
    oqc_chart_free(chart);
    return (cairo_rectangle_int_t){left, top, MAX(right - left, 0), MAX(bottom - top, 0)};
}

START_TEST(bars_are_as_long_as_their_share_and_follow_the_theme)
{
    const OqcChartBar whole[] = {{"a", 8}}, half[] = {{"a", 2}, {"o", 4}, {"e", 2}};
    const int full = find_colour(oqc_chart_new_pareto(whole, 1), OQC_CHART_LIGHT, BLUE).width;

    ck_assert_int_gt(full, WIDTH / 2);
    ck_assert_double_eq_tol(find_colour(oqc_chart_new_pareto(half, 3), OQC_CHART_LIGHT, BLUE).width,
                            full / 2.0, 2);
    ck_assert_int_eq(find_colour(oqc_chart_new_pareto(whole, 1), OQC_CHART_DARK, BLUE).width, 0);
}
END_TEST

START_TEST(one_stray_value_shows_in_red_beyond_its_limit)
{
    double values[5000];

    for (guint i = 0; i < G_N_ELEMENTS(values); i++)
        values[i] = 0.025 + i % 10 * 1e-4;
    values[7] = 0.06;

    const cairo_rectangle_int_t red =
        find_colour(oqc_chart_new_histogram(values, 5000, "A", NAN, 0.032), OQC_CHART_LIGHT, RED);
    ck_assert_int_gt(red.x + red.width, WIDTH * 9 / 10);
}
END_TEST

START_TEST(charts_say_what_they_show)
{
    const OqcChartBar bars[] = {{"Crack", 1}, {"None", 0}, {"<b>Line", 5}, {"Crack", 2}};
    const OqcChartSample lots[] = {{"A", 100, 0}, {"B", 0, 0}, {"C", 100, 0}, {"D", 100, 12}};
    const OqcChartSpot spots[] = {{3, -1, 2}, {-1, -1, 9}, {64, 0, 9}, {-1, 127, 4}};
    g_autoptr(OqcChart) pareto = oqc_chart_new_pareto(bars, 4);
    g_autoptr(OqcChart) p = oqc_chart_new_p(lots, 4);
    g_autoptr(OqcChart) map = oqc_chart_new_map(spots, 4, 128, 64);

    ck_assert_str_eq(oqc_chart_get_description(pareto), "<b>Line: 5; Crack: 3");
    assert_contains(oqc_chart_get_description(p), "Lots: 3. Mean defective: 4.0");
    assert_contains(oqc_chart_get_description(p), "Out of control: 1");
    assert_contains(oqc_chart_get_description(map), "6. Most often: Column 127 (4)");
}
END_TEST

START_TEST(empty_and_degenerate_data_can_be_drawn)
{
    const double zero[] = {0, 0}, huge[] = {-1.7e308, 1.7e308}, line[] = {0, 1};
    const OqcChartSample clean = {"A", 80, 0, FALSE};
    const OqcChartCurve flat = {"Flat", line, zero, 2, FALSE};
    OqcChart *empty[] = {
        oqc_chart_new_pareto(NULL, 0),
        oqc_chart_new_p(NULL, 0),
        oqc_chart_new_map(NULL, 0, 128, 64),
        oqc_chart_new_histogram(NULL, 0, "A", 0, 1),
        oqc_chart_new_histogram(huge, 2, "A", NAN, NAN),
        oqc_chart_new_curves(NULL, 0, "x", "y"),
    };
    OqcChart *plain[] = {
        oqc_chart_new_p(&clean, 1),
        oqc_chart_new_histogram(zero, 2, "A", NAN, NAN),
        oqc_chart_new_curves(&flat, 1, "x", "y"),
    };

    for (guint i = 0; i < G_N_ELEMENTS(empty); i++)
        ck_assert_int_eq(find_colour(empty[i], OQC_CHART_LIGHT, BLUE).width, 0);
    for (guint i = 0; i < G_N_ELEMENTS(plain); i++)
        ck_assert_int_gt(find_colour(plain[i], OQC_CHART_LIGHT, BLUE).width, 0);
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("charts");
    TCase *figures = oqc_test_case(suite, "figures");
    TCase *charts = oqc_test_case(suite, "charts");

    tcase_add_test(figures, statistics_match_a_worked_example);
    tcase_add_test(figures, capability_is_one_sided_where_the_limit_is);
    tcase_add_test(figures, a_small_spread_survives_a_large_mean);
    tcase_add_test(figures, a_histogram_holds_every_value);
    tcase_add_test(figures, control_limits_are_three_sigma);
    tcase_add_test(figures, labels_read_well);
    tcase_add_test(charts, bars_are_as_long_as_their_share_and_follow_the_theme);
    tcase_add_test(charts, one_stray_value_shows_in_red_beyond_its_limit);
    tcase_add_test(charts, charts_say_what_they_show);
    tcase_add_test(charts, empty_and_degenerate_data_can_be_drawn);
    return suite;
}
