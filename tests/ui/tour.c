/* Walks through the screens that the guides show, over a demonstration history, and saves each in
 * the folder $OQC_IMAGES. */
#include "app/bench/first-run/wiring.h"
#include "app/virtual/demo/demo.h"
#include "db/file/open.h"
#include "db/records/station.h"
#include "tests/ui/operator.h"

#define PRODUCT "TSO12864-07"

static void save(const char *name)
{
    g_autofree char *path = g_strdup_printf("%s/%s.png", g_getenv("OQC_IMAGES"), name);

    oqc_ui_check_screen();
    oqc_ui_screenshot(path);
}

static void save_wiring(void)
{
    g_autofree char *path = g_build_filename(g_getenv("OQC_IMAGES"), "starter-wiring.png", NULL);
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, OQC_WIRING_WIDTH, OQC_WIRING_HEIGHT);
    cairo_t *cr = cairo_create(surface);

    oqc_wiring_draw(cr, OQC_GAUGE_SENSOR, FALSE);
    ck_assert_int_eq(cairo_surface_write_to_png(surface, path), CAIRO_STATUS_SUCCESS);
    cairo_destroy(cr);
    cairo_surface_destroy(surface);
}

static void tour_the_desk(void)
{
    save("attention");
    oqc_ui_open_page("lots");
    oqc_ui_wait_gone("No Lots Yet");
    oqc_ui_settle();
    save("lots");
    oqc_ui_open_page("plans");
    oqc_ui_choose("Product", PRODUCT);
    oqc_ui_settle();
    oqc_ui_choose("Type of sampling", "Double");
    oqc_ui_settle();
    save("plans");
    oqc_ui_click("Revert");
    oqc_ui_open_page("products");
    save("products");
    oqc_ui_open_page("trends");
    oqc_ui_choose("Product", PRODUCT);
    oqc_ui_settle();
    save("trends");
    oqc_ui_open_page("bench");
    oqc_ui_click("_Examine the Bench");
    oqc_ui_wait_for("The bench is ready.");
    save("bench");
    oqc_ui_click("Camera");
    oqc_ui_choose("Product", PRODUCT);
    oqc_ui_click("Set _Up");
    oqc_ui_wait_for("This camera is good enough");
    save("camera-set-up");
}

static void tour_a_lot(void)
{
    oqc_ui_click("Inspect");
    oqc_ui_begin_lot("W51-004", PRODUCT, "810");
    for (int unit = 0; unit < 6; unit++) {
        oqc_ui_answer("No Marks", PASS_KEY);
        oqc_ui_pass_rest();
    }
    oqc_ui_type("260417\n");
    oqc_ui_answer("Cosmetic check", PASS_KEY);
    for (guint pattern = 1; pattern < 4; pattern++) {
        oqc_ui_await_pattern(pattern);
        oqc_ui_key(PASS_KEY);
    }
    oqc_ui_await_pattern(4);
    save("pattern");
    oqc_ui_pass_rest();

    oqc_ui_type("260418\n");
    oqc_ui_click("Meter plugged in");
    oqc_ui_answer("Cosmetic check", PASS_KEY);
    oqc_ui_await("Station error");
    save("station-error");
    oqc_ui_click("Meter plugged in");
    oqc_ui_choose("fault", "Missing line");
    oqc_ui_answer("Try Again", PASS_KEY);
    oqc_ui_answer("Cosmetic check", PASS_KEY);
    oqc_ui_await_pattern(1);
    oqc_ui_key(FAIL_KEY);
    oqc_ui_await("Which defect is it?");
    save("defects");

    oqc_ui_key("Escape");
    oqc_ui_await("Try Again");
    oqc_ui_click("Camera");
    oqc_ui_choose("fault", "Darker pixel");
    oqc_ui_answer("Try Again", PASS_KEY);
    oqc_ui_answer("Cosmetic check", PASS_KEY);
    oqc_ui_await("Overrule");
    save("camera-finding");
}

START_TEST(tour)
{
    g_autoptr(OqcDb) db = oqc_db_open("tour.db", OQC_DB_SIMULATED, NULL);

    ck_assert(g_getenv("OQC_IMAGES") != NULL && oqc_db_name_station(db, "OQC 1", NULL));
    oqc_test_write_file("station.conf", "[station]\nname = OQC 1\n");
    oqc_ui_start(&(OqcOptions){
        .sim = TRUE, .desk = TRUE, .no_waits = TRUE, .db = "tour.db", .config = "station.conf"});
    ck_assert_uint_gt(oqc_demo_history(db, OQC_DEMO_DAYS, NULL, NULL, NULL, NULL), 0);
    oqc_ui_wait_gone("Nothing Needs Attention");
    save_wiring();
    tour_the_desk();
    tour_a_lot();
    oqc_ui_stop();
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("tour");

    tcase_add_test(oqc_test_case(suite, "tour"), tour);
    return suite;
}
