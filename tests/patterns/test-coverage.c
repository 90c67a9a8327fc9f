/* The proof that each shipped profile's patterns show every defect, and that none is spare. */
#include "drivers/sim/panel/sight.h"
#include "tests/patterns/specimen.h"
#include "tests/support/test.h"

static OqcProduct *product;
static OqcSimModule module;

static void load(int index)
{
    product = oqc_specimen_product(index, &module);
}

static void unload(void)
{
    g_clear_pointer(&product, oqc_product_unref);
}

static OqcSpecimen make(guint32 seed, const OqcSimFaults *faults)
{
    return oqc_specimen_light(product, &product->modes[0], &module, seed, faults);
}

static OqcSightings look(OqcSpecimen *specimen, guint screen)
{
    OqcBitmap expected;
    OqcGlassPicture seen;

    oqc_specimen_show(specimen, product->patterns->pdata[screen], &expected, &seen);
    return oqc_sight_compare(&seen, &expected);
}

/* What the first screen to show anything shows, going round from `*screen`. That is left at the
 * screen, since the next fault of a kind will show there too. */
static OqcSighting first_sighting(OqcSpecimen *specimen, guint *screen)
{
    for (guint i = 0; i < product->patterns->len; i++) {
        const OqcSightings seen = look(specimen, *screen);

        if (seen.count > 0)
            return seen.items[0];
        *screen = (*screen + 1) % product->patterns->len;
    }
    return (OqcSighting){"nothing", -1, -1};
}

static OqcSighting sight_of(OqcSimFault fault, guint *screen)
{
    g_auto(OqcSpecimen) specimen =
        make(fault.row * 1000 + fault.column, &(OqcSimFaults){{fault}, 1});

    return first_sighting(&specimen, screen);
}

static void assert_seen(OqcSimFault fault, OqcSighting seen, const char *defect, gboolean placed)
{
    ck_assert_msg(g_str_equal(seen.defect, defect) && placed,
                  "%s: %s at row %d, column %d is seen as %s at row %d, column %d", product->name,
                  oqc_sim_fault_names[fault.kind], fault.row, fault.column, seen.defect, seen.row,
                  seen.column);
}

static OqcSimFault line_fault(OqcSimFaultKind kind, gboolean row, int line)
{
    return (OqcSimFault){kind, .row = row ? line : -1, .column = row ? -1 : line};
}

START_TEST(a_good_unit_shows_nothing_in_any_pattern)
{
    load(_i);

    g_autoptr(GPtrArray) suite = oqc_pattern_suite("long", product->width, product->height);

    for (guint i = 0; i < product->n_modes; i++) {
        g_auto(OqcSpecimen) good =
            oqc_specimen_light(product, &product->modes[i], &module, i, NULL);

        for (guint screen = 0; screen < suite->len; screen++) {
            OqcBitmap expected, lit;
            OqcGlassPicture seen;

            oqc_specimen_show(&good, suite->pdata[screen], &expected, &seen);
            oqc_glass_picture_to_bitmap(&seen, &lit);
            ck_assert(oqc_bitmap_equal(&lit, &expected));
            ck_assert_uint_eq(oqc_sight_compare(&seen, &expected).count, 0);
        }
        ck_assert_pstr_eq(oqc_sim_panel_warning(good.panel), NULL);
        ck_assert_pstr_eq(oqc_sim_panel_violation(good.panel), NULL);
    }
}

START_TEST(every_open_line_shows)
{
    guint screen = 0;

    load(_i);
    for (int row = 0; row <= 1; row++) {
        for (int line = 0; line < (row ? product->height : product->width); line++) {
            const OqcSimFault fault = line_fault(OQC_SIM_FAULT_MISSING_LINE, row, line);
            const OqcSighting seen = sight_of(fault, &screen);

            assert_seen(fault, seen, "missing-line",
                        seen.row == fault.row && seen.column == fault.column);
        }
    }
}

/* Lines n and n + 1 are neighbours on the glass, and n and n + 2 on the way to it. */
START_TEST(every_short_between_neighbours_shows)
{
    guint screen = 0;

    load(_i);
    for (int row = 0; row <= 1; row++) {
        for (int gap = 1; gap <= 2; gap++) {
            for (int line = 0; line + gap < (row ? product->height : product->width); line++) {
                OqcSimFault fault = line_fault(OQC_SIM_FAULT_LINE_SHORT, row, line);

                fault.gap = gap;

                const OqcSighting seen = sight_of(fault, &screen);
                const int at = row ? seen.row : seen.column;

                assert_seen(fault, seen, "pixel-short", at == line || at == line + gap);
            }
        }
    }
}

static const struct {
    OqcSimFaultKind kind;
    const char *defect;
} pixel_faults[] = {
    {OQC_SIM_FAULT_STUCK_PIXEL, "pixel-short"},
    {OQC_SIM_FAULT_PIXEL_SHORT, "pixel-short"},
    {OQC_SIM_FAULT_DARKER_PIXEL, "darker-pixel"},
};

/* Whether a screen is a plain field in which each faulty pixel has under half, or over twice, the
 * light that it has in a good unit. */
static gboolean stand_out(OqcSpecimen *faulty, const OqcPattern *pattern,
                          const OqcGlassPicture *good)
{
    const OqcSimFaults *faults = oqc_sim_panel_faults(faulty->panel);
    OqcBitmap expected;
    OqcGlassPicture seen;

    oqc_specimen_show(faulty, pattern, &expected, &seen);
    for (const OqcSimFault *at = faults->items; at < faults->items + faults->count; at++) {
        const int is = seen.levels[at->row][at->column], should = good->levels[at->row][at->column];

        if (2 * MIN(is, should) + OQC_GLASS_VISIBLE > MAX(is, should))
            return FALSE;
    }
    return oqc_bitmap_count(&expected) % (expected.width * expected.height) == 0;
}

/* As many faults to a unit as it can hold, which makes the full enumeration affordable. */
START_TEST(every_faulty_pixel_stands_out_of_a_plain_field)
{
    load(_i);

    const guint screens = product->patterns->len;
    g_autofree OqcGlassPicture *good = g_new(OqcGlassPicture, screens);
    g_auto(OqcSpecimen) sound = make(1, NULL);
    OqcBitmap expected;

    for (guint i = 0; i < screens; i++)
        oqc_specimen_show(&sound, product->patterns->pdata[i], &expected, &good[i]);
    for (size_t kind = 0; kind < G_N_ELEMENTS(pixel_faults); kind++) {
        OqcSimFaults faults = {0};
        guint screen = 0;

        for (int pixel = 0; pixel < product->width * product->height; pixel++) {
            faults.items[faults.count++] = (OqcSimFault){
                pixel_faults[kind].kind, pixel / product->width, pixel % product->width};
            if (faults.count < OQC_SIM_MAX_FAULTS)
                continue;

            g_auto(OqcSpecimen) faulty = make(1, &faults);

            while (screen < screens &&
                   !stand_out(&faulty, product->patterns->pdata[screen], &good[screen]))
                screen++;
            ck_assert_msg(screen < screens, "%s: no screen shows a %s at pixel %d", product->name,
                          oqc_sim_fault_names[pixel_faults[kind].kind], pixel);
            faults.count = 0;
        }
        ck_assert_uint_eq(faults.count, 0);
    }
}

START_TEST(the_inspector_names_a_faulty_pixel_in_every_row)
{
    guint screen = 0;

    load(_i);
    for (size_t kind = 0; kind < G_N_ELEMENTS(pixel_faults); kind++) {
        for (int row = 0; row < product->height; row++) {
            const OqcSimFault fault = {pixel_faults[kind].kind, row, (row * 37 + 127) % 128};
            const OqcSighting seen = sight_of(fault, &screen);

            assert_seen(fault, seen, pixel_faults[kind].defect,
                        seen.row == fault.row && seen.column == fault.column);
        }
    }
}

/* Sends the commands after the profile's own, as if the profile had them wrong. */
static void assert_setting_shows(guint *screen, int first, int second)
{
    g_auto(OqcSpecimen) specimen = make(1, NULL);
    const uint8_t commands[] = {(uint8_t)first, (uint8_t)second};

    oqc_sim_panel_write(specimen.panel, FALSE, commands, sizeof commands, specimen.now);
    ck_assert_msg(!g_str_equal(first_sighting(&specimen, screen).defect, "nothing"),
                  "%s: %02X %02X does not show", product->name, first, second);
}

#define NO_OPERATION 0xE3

START_TEST(every_wrong_setting_shows)
{
    guint screen = 0;

    load(_i);

    const int wrong_remap = module.remap ? 0xA0 : 0xA1;
    const int wrong_scan = module.scan_down ? 0xC0 : 0xC8;

    assert_setting_shows(&screen, wrong_remap, NO_OPERATION);
    assert_setting_shows(&screen, wrong_scan, NO_OPERATION);
    assert_setting_shows(&screen, wrong_remap, wrong_scan);
    assert_setting_shows(&screen, 0xA7, NO_OPERATION);
    assert_setting_shows(&screen, 0xDA, 0x02);
    assert_setting_shows(&screen, 0xDA, 0x22);
    if (!g_str_equal(module.controller->name, "sh1106")) /* which has no such bit */
        assert_setting_shows(&screen, 0xDA, 0x32);
    for (int rows = 1; rows < module.controller->rows; rows++) {
        assert_setting_shows(&screen, 0xD3, rows);
        assert_setting_shows(&screen, 0x40 + rows, NO_OPERATION);
    }
    for (int rows = 16; rows < module.height; rows++)
        assert_setting_shows(&screen, 0xA8, rows - 1);
    for (product->column_offset = 0; product->column_offset <= 4; product->column_offset++)
        if (product->column_offset != module.column_offset)
            assert_setting_shows(&screen, NO_OPERATION, NO_OPERATION);
}

/* The SSD1306, SSD1306B and SSD1315 have the same RAM and give the same picture, so a wrong chip is
 * one with another size of RAM, on glass that is wired as is usual for it. */
START_TEST(a_wrong_chip_shows)
{
    guint screen = 0, tried = 0;

    load(_i);
    for (const OqcController *chip = oqc_controllers(); chip->name != NULL; chip++) {
        if (chip->rows < product->height || (chip->rows == product->controller->rows &&
                                             chip->columns == product->controller->columns))
            continue;
        module.controller = chip;
        module.scans_columns = chip->scans_columns;
        module.column_offset = (chip->columns - module.width) / 2;
        module.pin_order = 2 * module.height == chip->rows ? 0x02 : 0x12;

        g_auto(OqcSpecimen) specimen = make(1, NULL);

        ck_assert_msg(!g_str_equal(first_sighting(&specimen, &screen).defect, "nothing"),
                      "%s: an %s does not show", product->name, chip->name);
        tried++;
    }
    ck_assert_uint_gt(tried, 0);
}

START_TEST(each_screen_is_the_only_one_to_show_some_fault)
{
    static const OqcSimFaultKind kinds[] = {OQC_SIM_FAULT_UNEVEN, OQC_SIM_FAULT_DARKER_PIXEL,
                                            OQC_SIM_FAULT_STUCK_PIXEL, OQC_SIM_FAULT_LINE_SHORT};
    guint needed = 0;

    load(_i);
    for (guint seed = 0; seed < 8 * G_N_ELEMENTS(kinds); seed++) {
        OqcSimFaults faults = {0};
        guint showing = 0;

        oqc_sim_faults_add(&faults, kinds[seed % G_N_ELEMENTS(kinds)]);

        g_auto(OqcSpecimen) specimen = make(seed, &faults);

        for (guint screen = 0; screen < product->patterns->len; screen++)
            showing |= (guint)(look(&specimen, screen).count > 0) << screen;
        if (__builtin_popcount(showing) == 1)
            needed |= showing;
    }
    ck_assert_int_eq(__builtin_popcount(needed), product->patterns->len);
}

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("coverage");
    const struct {
        const char *name;
        const TTest *test;
    } cases[] = {
        {"good", a_good_unit_shows_nothing_in_any_pattern},
        {"opens", every_open_line_shows},
        {"shorts", every_short_between_neighbours_shows},
        {"pixels", every_faulty_pixel_stands_out_of_a_plain_field},
        {"pixel-names", the_inspector_names_a_faulty_pixel_in_every_row},
        {"settings", every_wrong_setting_shows},
        {"chips", a_wrong_chip_shows},
        {"shortest", each_screen_is_the_only_one_to_show_some_fault},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        TCase *tcase = oqc_test_case(suite, cases[i].name);

        tcase_add_checked_fixture(tcase, NULL, unload);
        tcase_add_loop_test(tcase, cases[i].test, 0, OQC_SPECIMEN_PRODUCTS);
    }
    return suite;
}
