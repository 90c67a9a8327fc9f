#include "app/common/error.h"
#include "app/text/decode.h"
#include "app/text/settings.h"
#include "app/text/table/table.h"
#include "tests/support/test.h"

#include <math.h>
#include <string.h>

enum {
    SERIAL,
    SIZE,
    NOTE
};
static const OqcColumn columns[] = {
    {"serial", TRUE, "serial|serialno"}, {"size", FALSE, "size"}, {"note", FALSE, "note"}};

static OqcTable *parse_table(const char *text, GError **error)
{
    oqc_test_write_file("f", text);

    g_autoptr(OqcTable) table = oqc_table_load("f", &(OqcTableSource){0}, columns, 3, error);

    return table != NULL && oqc_table_settle(table, error) ? g_steal_pointer(&table) : NULL;
}

static const struct {
    const char *encoding, *mark, *text;
} encodings[] = {
    {"UTF-8", "", "150 µA 第一批\n"},
    {"UTF-8", "\xEF\xBB\xBF", "150 µA 第一批\n"},
    {"UTF-16LE", "\xFF\xFE", "150 µA 第一批\n"},
    {"UTF-16BE", "\xFE\xFF", "150 µA 第一批\n"},
    {"UTF-16LE", "", "150 µA 第一批\n"},
    {"UTF-16BE", "", "150 µA 第一批\n"},
    {"GBK", "", "150 μA 第一批\n"},
    {"GBK", "", "150 μA\n"},
    {"GBK", "", "A线\n"},
    {"GBK", "", "张三\n"},
    {"GBK", "", "鑫晟\n"},
    {"BIG5", "", "鴻海精密\n"},
    {"SHIFT_JIS", "", "株式会社ソニー\n"},
    {"EUC-KR", "", "삼성전자\n"},
    {"WINDOWS-1251", "", "ООО Ромашка\n"},
    {"WINDOWS-1252", "", "Conceição\n"},
    {"WINDOWS-1252", "", "150 µA\n"},
    {"WINDOWS-1252", "", "Größe 23 °C\n"},
    {"WINDOWS-1252", "", "80 cd/m²\n"},
};

START_TEST(every_encoding_gives_the_same_text)
{
    g_autoptr(GString) windows = g_string_new(encodings[_i].text);
    g_autoptr(GString) file = g_string_new(encodings[_i].mark);
    g_autoptr(GError) error = NULL;
    gsize length = 0;

    g_string_replace(windows, "\n", "\r\n", 0);
    g_autofree char *bytes =
        g_convert(windows->str, -1, encodings[_i].encoding, "UTF-8", NULL, &length, NULL);
    g_string_append_len(file, bytes, (gssize)length);
    g_autofree char *text = oqc_text_decode(file->str, file->len, "f", NULL, NULL, &error);
    assert_no_error(error);
    ck_assert_str_eq(text, encodings[_i].text);
}
END_TEST

static void assert_refused(const char *path, const char *part)
{
    g_autoptr(GError) error = NULL;

    ck_assert_ptr_null(oqc_text_load(path, 1 << 20, &error));
    ck_assert(g_error_matches(error, OQC_ERROR, OQC_ERROR_INPUT));
    assert_contains(error->message, part);
}

START_TEST(what_is_not_text_is_refused)
{
    g_autofree char *long_line = g_strnfill(OQC_TEXT_MAX_LINE + 1, 'x');

    oqc_test_write_file("long", long_line);
    assert_refused("long", "long:1: the line is longer");
    oqc_test_write_file("book", "PK\3\4rest");
    assert_refused("book", "workbook");
    oqc_test_write_file("mixed", "批次 \xB5");
    assert_refused("mixed", "Save it as UTF-8");
    assert_refused("/dev/zero", "larger than the limit of 1 MiB");
    assert_refused("absent", "No such file");
    assert_refused(".", "Is a directory");
}
END_TEST

static const struct {
    const char *text;
    OqcQuantity quantity;
    double value;
    const char *refusal;
} quantities[] = {
    {"150 uA", OQC_QUANTITY_CURRENT, 150e-6},
    {"150µA", OQC_QUANTITY_CURRENT, 150e-6},
    {"　１５０　μA ", OQC_QUANTITY_CURRENT, 150e-6},
    {"25,6 MA", OQC_QUANTITY_CURRENT, 25.6e-3},
    {"0,125 mA", OQC_QUANTITY_CURRENT, 125e-6},
    {"1.5e-4 A", OQC_QUANTITY_CURRENT, 150e-6},
    {"1 200 ms", OQC_QUANTITY_TIME, 1.2},
    {"8 h", OQC_QUANTITY_TIME, 28800},
    {"80 cd/m²", OQC_QUANTITY_LUMINANCE, 80},
    {"−5 ℃", OQC_QUANTITY_TEMPERATURE, -5},
    {"55 % RH", OQC_QUANTITY_FRACTION, 0.55},
    {"1.200,5", OQC_QUANTITY_NUMBER, 1200.5},
    {"1,200,000", OQC_QUANTITY_NUMBER, 1200000},
    {"1,200 ms", OQC_QUANTITY_TIME, 0, "ambiguous"},
    {"150", OQC_QUANTITY_CURRENT, 0, "A, mA, µA"},
    {"150 V", OQC_QUANTITY_CURRENT, 0, "A, mA, µA"},
    {"nan", OQC_QUANTITY_NUMBER, 0, "not a number"},
    {"1e999", OQC_QUANTITY_NUMBER, 0, "not a number"},
    {"0x10", OQC_QUANTITY_NUMBER, 0, "not a number"},
    {"1 2 mA", OQC_QUANTITY_CURRENT, 0, "not a number"},
};

START_TEST(quantities_are_exact_or_refused)
{
    g_autoptr(GError) error = NULL;
    double value = 0;

    oqc_quantity_parse(quantities[_i].text, quantities[_i].quantity, &value, &error);
    ck_assert_double_eq(value, quantities[_i].value);
    if (quantities[_i].refusal != NULL)
        assert_contains(error != NULL ? error->message : NULL, quantities[_i].refusal);
}
END_TEST

START_TEST(quantities_are_printed_in_a_fitting_unit)
{
    g_autofree char *milli = oqc_quantity_format(0.025614, OQC_QUANTITY_CURRENT);
    g_autofree char *tiny = oqc_quantity_format(-2.4e-8, OQC_QUANTITY_CURRENT);
    g_autofree char *hours = oqc_quantity_format(28800, OQC_QUANTITY_TIME);

    ck_assert_str_eq(milli, "25.61 mA");
    ck_assert_str_eq(tiny, "-0.024 µA");
    ck_assert_str_eq(hours, "8 h");
}
END_TEST

START_TEST(bytes_take_every_spelling)
{
    g_autoptr(GBytes) bytes = oqc_bytes_parse("0xAE, AEh ae；0AEH 2", NULL);

    ck_assert_uint_eq(g_bytes_get_size(bytes), 5);
    ck_assert_mem_eq(g_bytes_get_data(bytes, NULL), "\xAE\xAE\xAE\xAE\x02", 5);
    ck_assert_ptr_null(oqc_bytes_parse("AE 100", NULL));
    ck_assert_ptr_null(oqc_bytes_parse("AG", NULL));
}
END_TEST

static const char *const same_tables[] = {
    "serial,size\n007,810\nB 2,1200\n",
    "Serial No.;SIZE\n007;810,00\nB 2;1 200",
    "sep=;\nLots, week 7;;\n;;\nsize;x;serial\n810;;007\n;;\n1200;y;B 2;;\n",
    "serial\tsize\n　007 \t８１０\n\n\"B 2\"\t1200.0\n",
    "note,serial,size\n\"a, \"\"b\"\"\nc\",=\"007\",810\nnote,serial,size\n,B 2,1200\n",
};

START_TEST(every_layout_gives_the_same_table)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(OqcTable) table = parse_table(same_tables[_i], &error);
    gint64 sizes[2] = {0, 0};

    assert_no_error(error);
    ck_assert_uint_eq(oqc_table_rows(table), 2);
    ck_assert_str_eq(oqc_table_identifier(table, 0, SERIAL, NULL), "007");
    ck_assert_str_eq(oqc_table_identifier(table, 1, SERIAL, NULL), "B 2");
    ck_assert(oqc_integer_parse(oqc_table_text(table, 0, SIZE), 2, 9999, &sizes[0], NULL));
    ck_assert(oqc_integer_parse(oqc_table_text(table, 1, SIZE), 2, 9999, &sizes[1], NULL));
    ck_assert(sizes[0] == 810 && sizes[1] == 1200);
}
END_TEST

static const char *const bad_tables[][2] = {
    {"title\nsize;serial\n\n5;1.23E+11\n", "f, cell B4: A spreadsheet has rounded"},
    {"serial,size\nA,1,200\n", "f, row 2: The row has more cells"},
    {"serial,size\n,5\n", "f, cell A2: The cell is empty"},
    {"serial,size\n\"A,5\nB,6\n", "f, row 2: A quotation mark"},
    {"serial,serial no\nA,B\n", "A “serial”, B “serial no”"},
    {"A1\nA2\n", "no header row"},
    {"", "no header row"},
};

START_TEST(a_doubtful_cell_is_named)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(OqcTable) table = parse_table(bad_tables[_i][0], &error);

    if (table != NULL)
        oqc_table_identifier(table, 0, SERIAL, &error);
    assert_contains(error != NULL ? error->message : NULL, bad_tables[_i][1]);
}
END_TEST

static gboolean read_limit(const char *text, double *limit, char **name, GError **error)
{
    g_autoptr(OqcSettings) settings = oqc_settings_parse(text, "f", error);

    if (settings == NULL)
        return FALSE;
    oqc_settings_enter(settings, "supply pump", OQC_REQUIRED);
    oqc_settings_quantity(settings, "idd-max", OQC_REQUIRED, OQC_QUANTITY_CURRENT, limit);
    oqc_settings_text(settings, "name", OQC_OPTIONAL, name);
    return oqc_settings_finish(settings, error);
}

static const char *const key_files[][2] = {
    {"[supply pump]\nidd-max=150 uA", NULL},
    {"; note\n　[ Supply  Pump ] # why\n  IDD_MAX　＝ 0,15 mA  # the sheet\n", NULL},
    {"[supply pump]\n\nidd-mx=150 uA\n",
     "f:3: “idd-mx” is not known here. Did you mean “idd-max”?"},
    {"[suply pump]\nidd-max=1 A\n", "f:1: “suply-pump” is not known here. Did you mean “supply p"},
    {"[supply pump]\nidd-max=1 A\nIDD-max=2 A\n", "f:3: “idd-max” is already on line 2"},
    {"[supply pump]\nidd-max=150\n", "f:2: idd-max: “150” lacks a unit"},
    {"\n[supply pump]\n", "f:2: [supply pump] needs a value for “idd-max”"},
    {"[supply pump]\nidd-max 150 uA\n", "f:2: This line is not understood"},
    {"idd-max=1 A\n", "f:1: This key is in no group"},
};

START_TEST(a_key_file_is_read_or_its_line_named)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *name = NULL;
    double limit = 0;

    if (read_limit(key_files[_i][0], &limit, &name, &error))
        ck_assert(key_files[_i][1] == NULL && limit == 150e-6);
    else
        assert_contains(error->message, key_files[_i][1] != NULL ? key_files[_i][1] : "no error");
}
END_TEST

START_TEST(an_edit_keeps_comments_and_text_stays_text)
{
    static const char awkward[] = "a\\n #1\n[x]";
    g_autoptr(GString) text = g_string_new("[supply pump]\n# why\nIDD max=1 A");
    g_autofree char *name = NULL;
    double limit = 0;

    oqc_settings_edit(text, "supply pump", "idd-max", "2 mA");
    ck_assert_str_eq(text->str, "[supply pump]\n# why\nidd-max = 2 mA\n");
    oqc_settings_edit(text, "supply pump", "name", awkward);
    ck_assert(read_limit(text->str, &limit, &name, NULL));
    ck_assert_str_eq(name, awkward);
    oqc_settings_edit(text, "supply pump", "name", NULL);
    oqc_settings_edit(text, "more", "key", "1");
    ck_assert_str_eq(text->str, "[supply pump]\n# why\nidd-max = 2 mA\n\n[more]\nkey = 1\n");
}
END_TEST

/* Whatever the bytes, the result is valid text or an error of bad input, and never both. */
START_TEST(mutated_files_never_crash)
{
    static const char signs[] = "\",;\t\n\r=[]#\\ .e+\0\xFF\xFE\xEF\xBB\xB5\xA1";
    g_autoptr(GRand) random = g_rand_new_with_seed(105);

    for (int round = 0; round < 1000; round++) {
        const gboolean is_table = round % 2 == 0;
        g_autoptr(GString) file =
            g_string_new(is_table ? same_tables[round / 2 % 5] : key_files[round / 2 % 2][0]);
        g_autoptr(GError) error = NULL;
        g_autoptr(OqcTable) table = NULL;
        g_autofree char *name = NULL;
        double limit = 0;

        for (int n = g_rand_int_range(random, 1, 4); n > 0; n--)
            file->str[g_rand_int_range(random, 0, (int)file->len)] =
                signs[g_rand_int_range(random, 0, sizeof signs)];
        g_autofree char *text = oqc_text_decode(file->str, file->len, "f", NULL, NULL, &error);
        if (text != NULL && is_table)
            table = parse_table(text, &error);
        const gboolean read =
            is_table ? table != NULL : text != NULL && read_limit(text, &limit, &name, &error);
        ck_assert(text == NULL || g_utf8_validate(text, -1, NULL));
        ck_assert(read ? error == NULL && isfinite(limit)
                       : g_error_matches(error, OQC_ERROR, OQC_ERROR_INPUT) &&
                             g_utf8_validate(error->message, -1, NULL));
    }
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("text");
    TCase *decode = oqc_test_case(suite, "decode");
    TCase *values = oqc_test_case(suite, "values");
    TCase *files = oqc_test_case(suite, "files");

    tcase_add_loop_test(decode, every_encoding_gives_the_same_text, 0, G_N_ELEMENTS(encodings));
    tcase_add_test(decode, what_is_not_text_is_refused);
    tcase_add_loop_test(values, quantities_are_exact_or_refused, 0, G_N_ELEMENTS(quantities));
    tcase_add_test(values, quantities_are_printed_in_a_fitting_unit);
    tcase_add_test(values, bytes_take_every_spelling);
    tcase_add_loop_test(files, every_layout_gives_the_same_table, 0, G_N_ELEMENTS(same_tables));
    tcase_add_loop_test(files, a_doubtful_cell_is_named, 0, G_N_ELEMENTS(bad_tables));
    tcase_add_loop_test(files, a_key_file_is_read_or_its_line_named, 0, G_N_ELEMENTS(key_files));
    tcase_add_test(files, an_edit_keeps_comments_and_text_stays_text);
    tcase_add_test(files, mutated_files_never_crash);
    return suite;
}
