/* `oqc sim replay` and `oqc pattern`, run as a user would. */
#include "tests/support/test.h"

#include <json-glib/json-glib.h>
#include <string.h>

/* The digits of a plain PBM of that size, such as "128 64". Caller frees. */
static char *read_pixels(const char *path, const char *size)
{
    g_autofree char *text = oqc_test_read_file(path);
    GString *pixels = g_string_new(NULL);

    ck_assert(g_str_has_prefix(text, "P1\n"));
    assert_contains(text, size);
    for (const char *c = strstr(text, size) + strlen(size); *c != '\0'; c++)
        if (!g_ascii_isspace(*c))
            g_string_append_c(pixels, *c);
    return g_string_free(pixels, FALSE);
}

static OqcTestRun *replay(const char *product, const char *text, const char *option)
{
    oqc_test_write_file("in.txt", text);
    return oqc_test_run("sim", "replay", "in.txt", "--product", product, "--out", "out.pbm",
                        "--json", option, NULL);
}

/* The capture sets A0 and C0, which on the second glass is half a turn from upright. */
START_TEST(a_capture_shows_as_each_glass_is_wired)
{
    g_autofree char *capture = oqc_test_shared_path("vectors/sigrok/ssd1306-spi.decoded.txt");
    g_autofree char *answer = oqc_test_shared_path("vectors/sigrok/spi-after-line-124.pbm");
    g_autofree char *text = oqc_test_read_file(capture);
    char *end = text;

    for (int line = 0; line < 124; line++)
        end = strchr(end, '\n') + 1;
    *end = '\0';

    g_autoptr(OqcTestRun) run = replay(_i == 0 ? "TSO12864-07" : "AOM12864A0-0.96WW", text, NULL);
    ck_assert_str_eq(run->err, "");
    ck_assert_int_eq(run->status, 0);

    g_autofree char *shown = read_pixels("out.pbm", "128 64");
    g_autofree char *ram = read_pixels(answer, "128 64");

    ck_assert(g_str_equal(shown, _i == 0 ? ram : g_strreverse(ram)));
}

static const struct {
    const char *product;
    const char *text;
    const char *option;
    int lit;
    const char *message;
} replays[] = {
    {"TSO12864-07", "", NULL, 0, ""},
    {"TSO12864-07", "C A5 AF\n", NULL, 0, ""},
    {"TSO12864-07", "C A5 AF\n", "--supply=external", 8192, ""},
    {"tso12864-07", "\xEF\xBB\xBF# on\r\n\r\n 0.25, c,0x8D\r\nC:\t14h a5 AF # lit", NULL, 8192, ""},
    {"TSO12864-07", "C 8D 14 A5 AF", "--fault=missing-line:row=3", 8192 - 128, ""},
    {"TSO12832-00", "C 8D 15 A5 AF", NULL, 4096, ""},
    {"TOJMD013C", "C 8D 14 A5 AF", NULL, 8192, "warning: Command 8D"},
    {"TSO12864-07", "C 8D 14 A5 AF", "--supply=external", 8192, "violation: The charge pump"},
};

START_TEST(the_picture_is_what_the_glass_shows)
{
    g_autoptr(OqcTestRun) run = replay(replays[_i].product, replays[_i].text, replays[_i].option);
    ck_assert_int_eq(run->status, 0);

    g_autoptr(JsonNode) result = json_from_string(run->out, NULL);
    g_autofree char *shown = read_pixels("out.pbm", replays[_i].lit == 4096 ? "128 32" : "128 64");
    int lit = 0;

    for (const char *pixel = shown; *pixel != '\0'; pixel++)
        lit += *pixel == '1';
    ck_assert_int_eq(lit, replays[_i].lit);
    ck_assert_int_eq(json_object_get_int_member(json_node_get_object(result), "lit"), lit);
    assert_contains(run->err, replays[_i].message);
    ck_assert_int_eq(*run->err == '\0', *replays[_i].message == '\0');
}

static const char *const refusals[][4] = {
    {"TSO12864-07", "C AE\n\nX 00", NULL, "in.txt:3: Start the line with C"},
    {"TSO12864-07", "C8 AF", NULL, "in.txt:1: Start the line with C"},
    {"TSO12864-07", "8D 14", NULL, "in.txt:1: Start the line with C"},
    {"TSO12864-07", "20 00", NULL, "in.txt:1: Start the line with C"},
    {"TSO12864-07", "C AE\nD 00 1FF", NULL, "in.txt:2: “1ff” is not a byte"},
    {"TSO12864-07", "C AE", "--fault=smudge", "no fault “smudge”"},
    {"TSO12864-07", "C AE", "--supply=single", "single"},
    {"TSO9999", "C AE", NULL, "TSO9999"},
};

START_TEST(bad_input_is_named_and_writes_nothing)
{
    g_autoptr(OqcTestRun) run = replay(refusals[_i][0], refusals[_i][1], refusals[_i][2]);

    ck_assert_int_eq(run->status, 2);
    assert_contains(run->err, refusals[_i][3]);
    ck_assert(!g_file_test("out.pbm", G_FILE_TEST_EXISTS));
}

START_TEST(patterns_are_listed_and_drawn)
{
    g_autoptr(OqcTestRun) all = oqc_test_run("pattern", "list", NULL);
    g_autoptr(OqcTestRun) own =
        oqc_test_run("pattern", "list", "--product", "TSO12832-00", "--json", NULL);
    g_autoptr(JsonNode) list = json_from_string(own->out, NULL);
    JsonObject *second = json_array_get_object_element(json_node_get_array(list), 1);

    assert_contains(all->out, "rows-32-inverse");
    ck_assert_uint_eq(json_array_get_length(json_node_get_array(list)), 4);
    ck_assert_str_eq(json_object_get_string_member(second, "drive"), "dim");

    g_autoptr(OqcTestRun) drawn = oqc_test_run("pattern", "draw", "columns-2", "--product",
                                               "TSO12832-00", "--out", "out.pbm", NULL);
    g_autoptr(OqcTestRun) unknown = oqc_test_run("pattern", "draw", "plaid", "--product",
                                                 "TSO12832-00", "--out", "out.pbm", NULL);
    g_autofree char *pixels = read_pixels("out.pbm", "128 32");

    ck_assert_str_eq(drawn->out, "out.pbm: 128x32, 2048 pixels lit\n");
    ck_assert(g_regex_match_simple("^(?:1100){1024}$", pixels, 0, 0));
    ck_assert_int_eq(unknown->status, 2);
    assert_contains(unknown->err, "no pattern “plaid”");
}

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("panel-commands");
    TCase *vectors = oqc_test_shared_case(suite, "vectors");
    TCase *commands = oqc_test_case(suite, "commands");

    tcase_add_loop_test(vectors, a_capture_shows_as_each_glass_is_wired, 0, 2);
    tcase_add_loop_test(commands, the_picture_is_what_the_glass_shows, 0, G_N_ELEMENTS(replays));
    tcase_add_loop_test(commands, bad_input_is_named_and_writes_nothing, 0, G_N_ELEMENTS(refusals));
    tcase_add_test(commands, patterns_are_listed_and_drawn);
    return suite;
}
