#include "reports/common/csv.h"
#include "reports/common/file.h"
#include "reports/common/json-text.h"
#include "tests/support/test.h"

#include <gio/gio.h>
#include <glib/gstdio.h>
#include <math.h>
#include <signal.h>
#include <sys/resource.h>

#define BOM "\xEF\xBB\xBF"

static const char *const cells[][2] = {
    {"plain", "plain"},
    {"批次 一", "批次 一"},
    {"a,b", "\"a,b\""},
    {"say \"so\"", "\"say \"\"so\"\"\""},
    {"two\r\nlines", "\"two\r\nlines\""},
    {"=1+1", "'=1+1"},
    {"+86 21", "'+86 21"},
    {"-A1", "'-A1"},
    {"@SUM(A1)", "'@SUM(A1)"},
    {"＝A1", "'＝A1"},
    {" =A1", "' =A1"},
    {"\t=A1", "\"\t'=A1\""},
    {"x;=A1", "\"x;'=A1\""},
    {"x;\"=A1", "\"x;'\"\"=A1\""},
    {"L-1=2", "L-1=2"},
    {"bad\xFF", "bad\uFFFD"},
    {NULL, ""},
};

START_TEST(text_is_quoted_and_never_a_formula)
{
    g_autoptr(OqcCsv) csv = oqc_csv_new("a,b");
    g_autofree char *expected = g_strconcat(BOM "a,b\r\n", cells[_i][1], ",\r\n", NULL);

    oqc_csv_text(csv, cells[_i][0]);
    oqc_csv_end_row(csv);
    ck_assert_str_eq(oqc_csv_get_text(csv), expected);
}
END_TEST

START_TEST(numbers_stay_numbers)
{
    g_autoptr(OqcCsv) csv = oqc_csv_new("a,b,c,d,e,f,g,h");

    oqc_csv_number(csv, -1.25e-6);
    oqc_csv_number(csv, 0.1 + 0.2);
    oqc_csv_number(csv, NAN);
    oqc_csv_number(csv, INFINITY);
    oqc_csv_integer(csv, -7);
    oqc_csv_time(csv, G_GINT64_CONSTANT(1000000000) * G_USEC_PER_SEC);
    oqc_csv_time(csv, 0);
    oqc_csv_flag(csv, TRUE);
    oqc_csv_end_row(csv);
    ck_assert_str_eq(oqc_csv_get_text(csv),
                     BOM "a,b,c,d,e,f,g,h\r\n-1.25e-06,0.3,,,-7,2001-09-09T01:46:40Z,,yes\r\n");
}
END_TEST

START_TEST(json_follows_its_grammar)
{
    g_autoptr(JsonNode) node = json_node_new(JSON_NODE_ARRAY);
    g_autoptr(GString) text = g_string_new(NULL);
    JsonArray *array = json_array_new();
    static const double numbers[] = {-2e-8, 0.026, 1, 0.1 + 0.2, NAN};

    json_node_take_array(node, array);
    for (guint i = 0; i < G_N_ELEMENTS(numbers); i++)
        json_array_add_double_element(array, numbers[i]);
    json_array_add_int_element(array, -7);
    json_array_add_string_element(array, "批\"\\\n\x1F\xFF");
    json_array_add_object_element(array, json_object_new());
    oqc_json_text_append(text, node, FALSE);
    ck_assert_str_eq(text->str, "[-2e-08,0.026,1.0,0.30000000000000004,null,-7,"
                                "\"批\\\"\\\\\\n\\u001f\uFFFD\",{}]");
}
END_TEST

START_TEST(plain_names_are_kept)
{
    static const char *const names[] = {"L1", "2026-03_A.1", "批次一号", "PO 7+8 (#2)"};

    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *stem = oqc_file_stem(names[i], "id", FALSE);

        ck_assert_str_eq(stem, names[i]);
    }
}
END_TEST

START_TEST(awkward_names_give_safe_and_different_files)
{
    g_autofree char *longest = g_strnfill(400, 'x');
    const char *const names[] = {"a/b", "a\\b", "a:b", " a",    "a_b",  "../a", "..",   ".a",
                                 "-rf", "",     "😀",   "CON.1", "a\nb", "\xFF", longest};
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *id = g_strdup_printf("%u", i);
        char *stem = oqc_file_stem(names[i], id, FALSE);
        g_autofree char *name = g_strconcat(stem, "-measurements.csv", NULL);

        ck_assert_msg(!g_regex_match_simple("^[-. ]|^CON\\.|\\.\\.|[/\\\\:\\n]", stem, 0, 0), "%s",
                      stem);
        ck_assert(oqc_file_save(name, "x", 1, NULL));
        ck_assert(g_hash_table_add(seen, stem));
    }
}
END_TEST

static guint count_files(void)
{
    g_autoptr(GDir) folder = g_dir_open(".", 0, NULL);
    guint count = 0;

    while (g_dir_read_name(folder) != NULL)
        count++;
    return count;
}

START_TEST(a_batch_that_fails_changes_nothing)
{
    g_autoptr(OqcFileBatch) batch = oqc_file_batch_new();
    g_autoptr(GError) error = NULL;
    g_autofree char *large = g_malloc0(200000);
    const struct rlimit limit = {100000, 100000};

    oqc_test_write_file("first", "old");
    signal(SIGXFSZ, SIG_IGN);
    ck_assert_int_eq(setrlimit(RLIMIT_FSIZE, &limit), 0);
    ck_assert(oqc_file_batch_add(batch, "first", "new", 3, NULL));
    ck_assert(!oqc_file_batch_add(batch, "second", large, 200000, &error));
    assert_contains(error->message, "second");
    g_clear_pointer(&batch, oqc_file_batch_free);

    g_autofree char *first = oqc_test_read_file("first");
    ck_assert_str_eq(first, "old");
    ck_assert_uint_eq(count_files(), 1);
}
END_TEST

START_TEST(a_folder_in_the_way_is_found_before_anything_is_renamed)
{
    g_autoptr(OqcFileBatch) batch = oqc_file_batch_new();
    g_autoptr(GError) error = NULL;

    g_mkdir("taken", 0755);
    ck_assert(!oqc_file_batch_add(batch, "taken", "x", 1, &error));
    ck_assert(g_error_matches(error, G_IO_ERROR, G_IO_ERROR_IS_DIRECTORY));
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("files");
    TCase *csv = oqc_test_case(suite, "csv");
    TCase *files = oqc_test_case(suite, "files");

    tcase_add_loop_test(csv, text_is_quoted_and_never_a_formula, 0, G_N_ELEMENTS(cells));
    tcase_add_test(csv, numbers_stay_numbers);
    tcase_add_test(files, json_follows_its_grammar);
    tcase_add_test(files, plain_names_are_kept);
    tcase_add_test(files, awkward_names_give_safe_and_different_files);
    tcase_add_test(files, a_batch_that_fails_changes_nothing);
    tcase_add_test(files, a_folder_in_the_way_is_found_before_anything_is_renamed);
    return suite;
}
