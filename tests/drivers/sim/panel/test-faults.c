/* Good and faulty units against their modules' data sheets, and what the inspector makes of them.
 */
#include "drivers/common/error.h"
#include "drivers/sim/panel/rig.h"
#include "drivers/sim/panel/sight.h"
#include "patterns/defect.h"
#include "tests/support/test.h"

#include <math.h>

#define WINDOW (200 * G_TIME_SPAN_MILLISECOND)
#define SLEEP_MAX 10e-6
#define BIT(kind) (1U << (kind))

/* Typical and maximum, from the sheets. */
static const struct {
    const char *name;
    OqcSupply supply;
    double amps[2];
    double idd[2];
    double least_luminance;
} sheets[] = {
    {"TSO12864-07", OQC_SUPPLY_PUMP, {25.6e-3, 32e-3}, {50e-6, 150e-6}, 80},
    {"HP12864-05-KSBG30P096-A", OQC_SUPPLY_PUMP, {25.6e-3, 32e-3}, {50e-6, 150e-6}, 80},
    {"AOM12864A0-0.96WW", OQC_SUPPLY_PUMP, {27e-3, 32e-3}, {160e-6, 220e-6}, 80},
    {"TSO12832-00", OQC_SUPPLY_PUMP, {23e-3, 30e-3}, {77e-6, 85e-6}, 80},
    {"TOJMD013C", OQC_SUPPLY_SINGLE, {45.18e-3, 50.3e-3}, {0, 0}, 100},
    {"TSO12864-07", OQC_SUPPLY_EXTERNAL, {9e-3, 15e-3}, {50e-6, 150e-6}, 120},
    {"TSO12832-00", OQC_SUPPLY_EXTERNAL, {9e-3, 15e-3}, {77e-6, 85e-6}, 90},
};

typedef struct {
    double amps;
    double idd;
    double vcc;
    OqcSimLight light;
    double sleep; /* on the worse rail */
} Readings;

static OqcSimPanel *make(int sheet, guint32 seed, const char *text)
{
    OqcSimModule module;
    OqcSimFaults faults;

    ck_assert(oqc_sim_module_find(sheets[sheet].name, &module));
    ck_assert(oqc_sim_faults_parse(text, &faults, NULL));
    return oqc_sim_panel_new(&module, seed, &faults);
}

static Readings measure(OqcSimPanel *panel, OqcSupply supply, gint64 now)
{
    const OqcRail rail = supply == OQC_SUPPLY_EXTERNAL ? OQC_RAIL_VCC : OQC_RAIL_VBAT;
    const gint64 off = now + WINDOW;
    Readings readings;

    oqc_sim_panel_write(
        panel, FALSE, (const uint8_t[]){0x81, (uint8_t)oqc_sim_panel_module(panel)->contrast, 0xA5},
        3, now);
    readings.amps = oqc_sim_panel_amps(panel, rail, now, off);
    readings.idd = oqc_sim_panel_amps(panel, OQC_RAIL_VDD, now, off);
    readings.vcc = oqc_sim_panel_vcc(panel, now, off);
    readings.light = oqc_sim_panel_light(panel, off);
    oqc_sim_panel_write(panel, FALSE, (const uint8_t[]){0xAE}, 1, off);
    readings.sleep = fmax(oqc_sim_panel_amps(panel, rail, off, off + WINDOW),
                          oqc_sim_panel_amps(panel, OQC_RAIL_VDD, off, off + WINDOW));
    return readings;
}

START_TEST(good_units_spread_around_typical_and_keep_to_the_limits)
{
    const OqcSupply supply = sheets[_i].supply;
    const int units = 200;
    double mean = 0, mean_idd = 0, most = 0;

    for (int seed = 0; seed < units; seed++) {
        g_autoptr(OqcSimPanel) panel = make(_i, seed, NULL);
        const Readings got = measure(panel, supply, oqc_sim_rig_light(panel, supply));

        ck_assert(got.amps < sheets[_i].amps[1] && got.idd <= sheets[_i].idd[1] &&
                  got.light.luminance > sheets[_i].least_luminance && got.sleep > 0 &&
                  (supply == OQC_SUPPLY_SINGLE || got.sleep < SLEEP_MAX) &&
                  (supply != OQC_SUPPLY_PUMP || (got.vcc > 7.0 && got.vcc < 7.5)));
        mean += got.amps / units;
        mean_idd += got.idd / units;
        most = MAX(most, got.amps);
    }
    ck_assert_double_eq_tol(mean, sheets[_i].amps[0], 0.01 * mean);
    ck_assert_double_eq_tol(mean_idd, sheets[_i].idd[0], 1e-6);
    ck_assert_double_gt(most, 1.02 * mean);
}

static guint bit_of(const char *code)
{
    for (guint kind = 0; code != NULL && oqc_sim_fault_names[kind] != NULL; kind++)
        if (g_str_equal(oqc_sim_fault_names[kind], code))
            return BIT(kind);
    return 0;
}

/* The defects that eyes and a meter find, with a bit for the fault of each name. */
static guint inspect(int sheet, guint32 seed, const char *faults)
{
    g_autoptr(OqcSimPanel) panel = make(sheet, seed, faults);
    g_autoptr(GPtrArray) suite = oqc_pattern_suite("default", 128, 64);
    const gint64 now = oqc_sim_rig_light(panel, sheets[sheet].supply);
    guint found = bit_of(oqc_sim_panel_look(panel));

    for (guint i = 0; i < suite->len; i++) {
        OqcBitmap expected;
        OqcGlassPicture seen;

        oqc_sim_rig_show(panel, suite->pdata[i], now, &expected, &seen);

        const OqcSightings sightings = oqc_sight_compare(&seen, &expected);

        for (guint j = 0; j < sightings.count; j++)
            found |= bit_of(sightings.items[j].defect);
    }

    const Readings got = measure(panel, sheets[sheet].supply, now);

    found |= got.amps > sheets[sheet].amps[1] ? BIT(OQC_SIM_FAULT_OVER_CURRENT) : 0;
    found |= got.sleep > 1.5 * SLEEP_MAX ? BIT(OQC_SIM_FAULT_SLEEP_LEAK) : 0;
    return found;
}

START_TEST(each_of_the_nine_faults_is_seen_as_itself_alone)
{
    for (int kind = 0; kind < OQC_SIM_FAULT_MAIN_COUNT; kind++)
        for (guint32 seed = 0; seed < 3; seed++)
            ck_assert_uint_eq(inspect(_i, 10 * _i + seed, oqc_sim_fault_names[kind]), BIT(kind));
}

START_TEST(no_fault_hides_another_unless_the_glass_is_dark)
{
    for (int a = OQC_SIM_FAULT_MISSING_LINE; a < OQC_SIM_FAULT_MAIN_COUNT; a++) {
        for (int b = a + 1; b < OQC_SIM_FAULT_MAIN_COUNT; b++) {
            g_autofree char *both =
                g_strjoin("+", oqc_sim_fault_names[a], oqc_sim_fault_names[b], NULL);

            ck_assert_msg(inspect(_i, a * b, both) == (BIT(a) | BIT(b)), "%s", both);
        }
    }
}

static Readings measure_with(const char *faults)
{
    g_autoptr(OqcSimPanel) panel = make(0, 1, faults);

    return measure(panel, OQC_SUPPLY_PUMP, oqc_sim_rig_light(panel, OQC_SUPPLY_PUMP));
}

START_TEST(faults_draw_and_shine_as_real_ones_would)
{
    const Readings good = measure_with(NULL);
    const double column = good.amps / 128;

    ck_assert_double_lt(measure_with("no-display").amps, 0.1 * good.amps);
    /* An open line still draws something, and a broken one more. */
    const double lack = good.amps - measure_with("missing-line:column=9").amps;

    ck_assert_double_eq_tol(lack, 0.7 * column, 0.25 * column);
    ck_assert_double_eq_tol(good.amps - measure_with("missing-line:column=9:from=32").amps,
                            lack / 2, 0.1 * column);
    ck_assert_double_lt(measure_with("pump-voltage").vcc, 7.0);
    ck_assert_double_lt(measure_with("brightness").light.luminance, 80);
    ck_assert_double_gt(measure_with("colour").light.cie_x, 0.33);
    ck_assert_double_lt(measure_with("no-response").amps, SLEEP_MAX);
}

START_TEST(each_drawing_shows_its_defect)
{
    static const char *const backgrounds[] = {"all-on", "all-on", "all-off",
                                              "dim",    "figure", "all-on"};
    OqcGlassPicture picture;
    OqcBitmap expected;

    for (size_t kind = 0; kind < G_N_ELEMENTS(backgrounds); kind++) {
        const OqcPattern *pattern = oqc_pattern_find(backgrounds[kind]);

        oqc_pattern_draw(pattern, 48, 24, &expected);
        ck_assert(oqc_defect_draw(oqc_display_defects[kind], 48, 24, &picture));
        ck_assert_pstr_eq(oqc_sight_compare(&picture, &expected).items[0].defect,
                          oqc_sim_fault_names[kind]);
        oqc_glass_picture_draw(pattern, 48, 24, &picture);
        ck_assert_uint_eq(oqc_sight_compare(&picture, &expected).count, 0);
    }
    ck_assert(!oqc_defect_draw("sleep-leak", 48, 24, &picture));
}

START_TEST(an_invented_module_is_upright_with_its_own_commands)
{
    static const uint8_t init[] = {0xA1, 0xC8, 0xA8, 0x27, 0xD3, 0x0C, 0xDA, 0x02};
    OqcSimModule module;
    OqcBitmap figure;
    OqcGlassPicture seen;

    oqc_sim_module_invent(oqc_controller_find("ssd1306"), 72, 40, FALSE, init, sizeof init,
                          &module);
    module.column_offset = 28;

    g_autoptr(OqcSimPanel) panel = oqc_sim_panel_new(&module, 1, NULL);
    const gint64 now = oqc_sim_rig_light(panel, OQC_SUPPLY_PUMP);

    oqc_sim_panel_write(panel, FALSE, init, sizeof init, now);
    oqc_sim_rig_show(panel, oqc_pattern_find("hatched-figure"), now, &figure, &seen);
    ck_assert_uint_eq(oqc_sight_compare(&seen, &figure).count, 0);
}

START_TEST(faults_are_read_as_people_type_them)
{
    g_autoptr(OqcSimPanel) panel = make(3, 1, " Crack ＋ missing-line : row = 63 : from=20 +");
    const OqcSimFaults *faults = oqc_sim_panel_faults(panel);

    ck_assert_uint_eq(faults->count, 2);
    ck_assert_int_eq(faults->items[0].kind, OQC_SIM_FAULT_CRACK);
    ck_assert_int_eq(faults->items[1].row, 31); /* the last of this glass */
    ck_assert_int_eq(faults->items[1].column, -1);
    ck_assert_int_eq(faults->items[1].from, 20);
}

#define FOUR(text) text text text text

static const char *const refusals[][2] = {
    {"crack+mising-line", "no fault “mising-line”"},
    {":", "no fault “”"},
    {"\xFF", "no fault"},
    {"crack:row=1", "no place for the fault crack"},
    {"missing-line:row=1:column=2", "“column=2” is no place"},
    {"missing-line:row=-1", "no place"},
    {"missing-line:", "no place"},
    {"pixel-short:column=132", "no place"},
    {FOUR(FOUR("crack+")) "crack", "room for 16"},
};

START_TEST(a_wrong_fault_is_refused_with_its_cause)
{
    g_autoptr(GError) error = NULL;
    OqcSimFaults faults;

    ck_assert(!oqc_sim_faults_parse(refusals[_i][0], &faults, &error));
    ck_assert(g_error_matches(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_SETTING));
    assert_contains(error->message, refusals[_i][1]);
}

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("faults");
    TCase *units = oqc_test_case(suite, "units");
    TCase *text = oqc_test_case(suite, "text");
    const int n = G_N_ELEMENTS(sheets);

    tcase_add_loop_test(units, good_units_spread_around_typical_and_keep_to_the_limits, 0, n);
    tcase_add_loop_test(units, each_of_the_nine_faults_is_seen_as_itself_alone, 0, n);
    tcase_add_loop_test(units, no_fault_hides_another_unless_the_glass_is_dark, 2, 5);
    tcase_add_test(units, faults_draw_and_shine_as_real_ones_would);
    tcase_add_test(units, each_drawing_shows_its_defect);
    tcase_add_test(units, an_invented_module_is_upright_with_its_own_commands);
    tcase_add_test(text, faults_are_read_as_people_type_them);
    tcase_add_loop_test(text, a_wrong_fault_is_refused_with_its_cause, 0, G_N_ELEMENTS(refusals));
    return suite;
}
