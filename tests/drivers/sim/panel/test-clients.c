/* What real display libraries send, replayed on each chip's model and glass. */
#include "app/virtual/replay.h"
#include "drivers/sim/panel/rig.h"
#include "tests/support/test.h"

#include <gio/gio.h>
#include <string.h>

#define DEBIAN_PYTHON "/usr/bin/python3"
#define NO_SUCH_CHIP 77

/* Returns the model's warning, or "". Caller frees. */
static char *replay(const char *path, const OqcSimModule *module, OqcBitmap *shown)
{
    g_autoptr(OqcSimPanel) panel = oqc_sim_panel_new(module, 1, NULL);
    const OqcSupply bare =
        module->controller->pump_bit != 0 ? OQC_SUPPLY_PUMP : OQC_SUPPLY_EXTERNAL;
    g_autoptr(GError) error = NULL;

    oqc_replay(path, panel, module->on_board ? OQC_SUPPLY_SINGLE : bare, shown, &error);
    assert_no_error(error);
    ck_assert_pstr_eq(oqc_sim_panel_violation(panel), NULL);
    return g_strdup(oqc_sim_panel_warning(panel) != NULL ? oqc_sim_panel_warning(panel) : "");
}

static void assert_picture(const OqcBitmap *shown, const char *path)
{
    g_autofree char *size = g_strdup_printf("%d %d\n", shown->width, shown->height);
    g_autofree char *pbm = oqc_test_read_file(path);
    int pixel = 0, wrong = 0;

    assert_contains(pbm, size);
    for (const char *digit = strstr(pbm, size) + strlen(size); *digit != '\0'; digit++) {
        if (g_ascii_isspace(*digit))
            continue;
        wrong += oqc_bitmap_get(shown, pixel % shown->width, pixel / shown->width) != *digit - '0';
        pixel++;
    }
    ck_assert_int_eq(pixel, shown->width * shown->height);
    ck_assert_msg(wrong == 0, "%d pixels differ from %s", wrong, path);
}

/* The glass of each stream is wired by hand, and never from the stream's own commands. */
static OqcSimModule glass_for(const char *chip, int width, int height, int column_offset)
{
    OqcSimModule module;

    if (oqc_sim_module_find_like(oqc_controller_find(chip), width, height, &module) &&
        !g_str_equal(chip, "ssd1306"))
        return module;
    ck_assert(oqc_sim_module_find("AOM12864A0-0.96WW", &module));
    module.controller = oqc_controller_find(chip);
    module.width = width;
    module.height = height;
    module.column_offset = column_offset;
    return module;
}

START_TEST(every_recorded_stream_gives_its_picture)
{
    g_autofree char *folder = oqc_test_shared_path("vectors/clients");
    g_autofree char *index_path = g_build_filename(folder, "index.tsv", NULL);
    g_autofree char *index = oqc_test_read_file(index_path);
    g_auto(GStrv) lines = g_strsplit(index, "\n", -1);
    guint played = 0;

    for (char **line = lines + 1; *line != NULL && **line != '\0'; line++, played++) {
        g_auto(GStrv) cells = g_strsplit(*line, "\t", -1);
        g_autofree char *stream = g_strdup_printf("%s/%s.txt", folder, cells[0]);
        g_autofree char *picture = g_strdup_printf("%s/%s.pbm", folder, cells[0]);
        char *times = NULL;
        const int width = (int)g_ascii_strtoll(cells[3], &times, 10);
        const OqcSimModule module =
            glass_for(cells[2], width, (int)g_ascii_strtoll(times + 1, NULL, 10),
                      (int)g_ascii_strtoll(cells[5], NULL, 10));
        OqcBitmap shown;
        g_autofree char *warning = replay(stream, &module, &shown);

        assert_picture(&shown, picture);
        ck_assert_int_eq(*warning != '\0', strstr(cells[6], "defined") != NULL);
    }
    ck_assert_uint_ge(played, 7);
}

/* Older releases of luma.oled lack the last chip. */
static const struct {
    const char *chip;
    int width, height;
    const char *warning;
} luma[] = {
    {"ssd1306", 128, 64, ""},
    {"sh1106", 128, 64, "Command 20 of the sh1106 is not defined"},
    {"ssd1309", 128, 64, "Command 8D of the ssd1309 is not defined"},
    {"sh1107", 128, 128, "Command DA of the sh1107 is not defined"},
};

START_TEST(debians_luma_draws_its_picture)
{
    const OqcSimModule module = glass_for(luma[_i].chip, luma[_i].width, luma[_i].height, 0);
    g_autofree char *script = oqc_test_source_path("tests/drivers/sim/panel/luma_stream.py");
    g_autoptr(GError) error = NULL;
    g_autofree char *stream = NULL;
    OqcBitmap figure, shown;

    oqc_pattern_draw(oqc_pattern_find("hatched-figure"), module.width, module.height, &figure);

    g_autofree char *pbm = oqc_bitmap_to_pbm(&figure);

    oqc_test_write_file("figure.pbm", pbm);

    g_autoptr(GSubprocess) python =
        g_subprocess_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE, &error, DEBIAN_PYTHON, script,
                         luma[_i].chip, "figure.pbm", NULL);

    assert_no_error(error);
    ck_assert(g_subprocess_communicate_utf8(python, NULL, NULL, &stream, NULL, NULL));
    if (_i == G_N_ELEMENTS(luma) - 1 && g_subprocess_get_exit_status(python) == NO_SUCH_CHIP)
        return;
    ck_assert(g_subprocess_get_successful(python));
    oqc_test_write_file("stream.txt", stream);

    g_autofree char *warning = replay("stream.txt", &module, &shown);

    assert_picture(&shown, "figure.pbm");
    ck_assert_str_eq(warning, luma[_i].warning);
}

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("clients");

    tcase_add_test(oqc_test_shared_case(suite, "recorded"),
                   every_recorded_stream_gives_its_picture);
    tcase_add_loop_test(oqc_test_case(suite, "luma"), debians_luma_draws_its_picture, 0,
                        G_N_ELEMENTS(luma));
    return suite;
}
