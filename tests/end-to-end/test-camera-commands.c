/* The camera from the command line: a lot, its evidence, the set-up and a photograph. */
#include "drivers/camera/codec.h"
#include "drivers/sim/camera/optics.h"
#include "drivers/sim/panel/rig.h"
#include "tests/end-to-end/child.h"

#include <sqlite3.h>

/* The small glass keeps these quick. */
#define PRODUCT "TSO12832-00"

static OqcTestRun *run(int status, const char *command)
{
    return oqc_test_command(status, "--sim --db sim.db %s", command);
}

static void expect(int status, const char *command, const char *part)
{
    g_autoptr(OqcTestRun) result = run(status, command);
    g_autofree char *said = g_strconcat(result->out, result->err, NULL);

    assert_contains(said, part);
}

static GBytes *read_bytes(const char *path)
{
    char *data;
    gsize size;

    ck_assert_msg(g_file_get_contents(path, &data, &size, NULL), "no %s", path);
    return g_bytes_new_take(data, size);
}

static void check_evidence(void)
{
    sqlite3 *db;

    expect(0, "camera photos L --out photos", "photos/L-unit-2-1-missing-line.jpg");
    expect(0, "report L --format all", "L-certificate.pdf");
    expect(0, "lot show L --json", "\"state\":\"open\"");

    g_autoptr(GBytes) jpeg = read_bytes("photos/L-unit-2-1-missing-line.jpg");
    g_autoptr(GBytes) pdf = read_bytes("L-certificate.pdf");
    g_autofree char *json = oqc_test_read_file("L-report.json");

    ck_assert_ptr_nonnull(memmem(g_bytes_get_data(pdf, NULL), g_bytes_get_size(pdf),
                                 g_bytes_get_data(jpeg, NULL), g_bytes_get_size(jpeg)));
    assert_contains(json, "Virtual camera");

    /* A photograph that is exchanged for another breaks the chain. */
    oqc_test_run_free(run(0, "verify"));
    ck_assert_int_eq(sqlite3_open("sim.db", &db), SQLITE_OK);
    sqlite3_db_config(db, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
    ck_assert_int_eq(
        sqlite3_exec(db, "UPDATE photos SET jpeg = (SELECT min(jpeg) FROM photos)", 0, 0, 0),
        SQLITE_OK);
    sqlite3_close(db);
    oqc_test_run_free(run(3, "verify"));
}

START_TEST(a_lot_is_judged_with_no_set_up_and_keeps_its_photographs)
{
    static const char *const faults[] = {
        "", "missing-line", "no-display", "pixel-short", "darker-pixel", "wrong-display", "uneven"};
    g_autoptr(GString) units = g_string_new("serial,fault\n");

    for (guint i = 0; i < G_N_ELEMENTS(faults); i++)
        g_string_append_printf(units, "S%u,%s\n", i, faults[i]);
    oqc_test_write_file("units.csv", units->str);
    child_open_lot("L", PRODUCT, 810);

    g_autoptr(GPtrArray) lines = child_run("inspect L --judge camera --units units.csv");

    ck_assert_uint_eq(lines->len, G_N_ELEMENTS(faults));
    for (guint i = 0; i < lines->len; i++) {
        JsonArray *defects = json_object_get_array_member(lines->pdata[i], "defects");

        ck_assert_str_eq(json_object_get_string_member(lines->pdata[i], "verdict"),
                         i == 0 ? "pass" : "fail");
        ck_assert_uint_eq(json_array_get_length(defects), i > 0);
        if (i > 0)
            ck_assert_str_eq(json_array_get_string_element(defects, 0), faults[i]);
    }
    check_evidence();
}
END_TEST

START_TEST(the_set_up_and_the_thresholds_are_recorded)
{
    oqc_test_write_file("fitted.conf", "[virtual-bench]\ncamera = yes\n");
    oqc_test_write_file("open.conf", "[virtual-bench]\ncamera = yes\ncamera-fault = stray-light\n");
    expect(0, "doctor --config open.conf", "Stray light");
    expect(3, "camera set-up " PRODUCT " --rotation 180", "rotation to 0");
    expect(0, "camera set-up " PRODUCT, "good enough");
    expect(0, "doctor --config fitted.conf", "set up for " PRODUCT);
    expect(3, "doctor --config open.conf", "Stray light");
    expect(0, "camera learn " PRODUCT " --count 5", "revision 1: darker");
    expect(3, "station-check " PRODUCT " --config fitted.conf --fault sleep-leak", "its picture");
    expect(0, "station-check " PRODUCT " --config fitted.conf", "succeeded");
    child_open_lot("L", PRODUCT, 5);
    expect(3, "inspect L --config open.conf", "Stray light");
    expect(2, "inspect L --judge luck", "camera");
}
END_TEST

static void write_photograph(const char *path, double defocus, gsize cut)
{
    const OqcSimOptics optics = oqc_sim_optics_usual();
    const OqcSimSeat seat =
        oqc_sim_seat_for(&(OqcSimModule){.width = 128, .height = 32, .cie_x = 0.3}, 1);
    OqcGlassPicture picture;

    oqc_sim_rig_expected(oqc_pattern_find(defocus > 0 ? "hatched-figure" : "all-on"), 128, 32,
                         &picture);
    memset(&picture.levels[9][40], 0, 8);

    g_autoptr(OqcImage) image =
        oqc_sim_render(&optics, &seat, &picture, &(OqcSimShot){0.1, defocus});
    g_autoptr(GBytes) jpeg = oqc_jpeg_encode(image, 90);

    ck_assert(g_file_set_contents(path, g_bytes_get_data(jpeg, NULL),
                                  (gssize)(g_bytes_get_size(jpeg) - cut), NULL));
}

START_TEST(a_photograph_is_judged_or_refused)
{
    write_photograph("line.jpg", 0, 0);
    write_photograph("soft.jpg", 0.8, 0);
    write_photograph("cut.jpg", 0, 5000);
    oqc_test_write_file("text.jpg", "no picture");
    expect(0, "camera read line.jpg --json --out read.pbm --product " PRODUCT,
           "{\"usable\":true,\"defects\":[{\"defect\":\"missing-line\",\"row\":9,\"column\":null,"
           "\"left\":40,\"top\":9,\"width\":8,\"height\":1}]");
    expect(0, "camera read line.jpg --expect read.pbm --product " PRODUCT, "No defect");
    expect(0, "camera read soft.jpg --json --product " PRODUCT, "\"usable\":false");
    expect(0, "camera read cut.jpg --json --product " PRODUCT, "\"cause\":\"damaged\"");
    expect(2, "camera read text.jpg --product " PRODUCT, "not a JPEG");
    expect(2, "camera read absent.jpg --product " PRODUCT, "absent.jpg");
    expect(2, "camera read line.jpg --corners '1,1 2,2' --product " PRODUCT, "top left");
    expect(2, "camera read line.jpg --expect read.pbm --product TSO12864-07", "128 by 64");
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("camera-commands");
    TCase *commands = oqc_test_case(suite, "commands");

    tcase_add_test(commands, a_lot_is_judged_with_no_set_up_and_keeps_its_photographs);
    tcase_add_test(commands, the_set_up_and_the_thresholds_are_recorded);
    tcase_add_test(commands, a_photograph_is_judged_or_refused);
    return suite;
}
