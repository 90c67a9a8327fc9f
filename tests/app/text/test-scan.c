#include "app/common/error.h"
#include "app/text/scan/scan.h"
#include "tests/support/test.h"

#include <string.h>

#define GS "\x1D"
#define RS "\x1E"
#define EOT "\x04"
/* The GTIN of the examples in GS1's General Specifications. */
#define GTIN "0109506000134352"

static OqcScanField recognise(const char *text, gpointer data)
{
    if (g_ascii_strcasecmp(text, "TSO12864-07") == 0)
        return OQC_SCAN_PART;
    return g_ascii_strcasecmp(text, "W2151") == 0 ? OQC_SCAN_LOT : OQC_SCAN_OTHER;
}

static const OqcScanHints hints = {OQC_SCAN_SERIAL, recognise};

static const struct {
    const char *raw, *serial, *lot, *part, *quantity;
} labels[] = {
    {"A0077", "A0077"},
    {"]C0A0077\r\n", "A0077"},
    {"\x02]d1A0077\x03\t", "A0077"},
    {"<STX>A0077<ETX>", "A0077"},
    {"S/N: A0077", "A0077"},
    {"A 77/3,B", "A 77/3,B"},
    {"W2151/007", "W2151/007"},
    {"0109506000134353210077", "0109506000134353210077"}, /* the check digit is wrong */
    {"W2151", NULL, "W2151"},
    {"1TW2151", NULL, "W2151"},
    {"*A0077*", "A0077"},
    {"tso12864-07", NULL, NULL, "tso12864-07"},
    {GTIN "10B7" GS "21A0077", "A0077", "B7"},
    {"]d2" GTIN "21A0077" GS "10B7", "A0077", "B7"},
    {GTIN "10B7~21A0077", "A0077", "B7"},
    {GTIN "10B7^]21A0077", "A0077", "B7"},
    {GTIN "10B7{GS}21A0077", "A0077", "B7"},
    {GTIN "10B7↔21A0077", "A0077", "B7"},
    {GTIN "10B7␝21A0077", "A0077", "B7"},
    {GTIN "10B7\t21A0077", "A0077", "B7"},
    {GTIN "10B721A0077", "A0077", "B7"},
    {GTIN "112612211021B721A0077", "A0077", "21B7"},
    {GTIN "10W215121A2177", "A2177", "W2151"},
    {GTIN "21A1077", "A1077"},
    {GTIN "10W2151", NULL, "W2151"},
    {"]C110B7" GS "240TSO12864-07" GS "30810", NULL, "B7", "TSO12864-07", "810"},
    {"(01)09506000134352(10)B7(21)A0077", "A0077", "B7"},
    {"https://id.example.org/01/09506000134352/10/B7/21/A%2F77?17=271231", "A/77", "B7"},
    {"[)>" RS "06" GS "PC-9" GS "1PTSO12864-07" GS "1TB7" GS "Q810" GS "SA0077" RS EOT, "A0077",
     "B7", "TSO12864-07", "810"},
    {"]d1[)>06" GS "1TB7" GS "SA0077", "A0077", "B7"},
    {"[)>^^06^]1TB7^]SA0077^^^D", "A0077", "B7"},
    {"[)>~06|1tb7|sa0077~", "a0077", "b7"},
    {"[)>" RS "05" GS GTIN GS "21A0077" RS EOT, "A0077"},
    {"[)>" RS "12" GS "PNO X1" GS "SEQ A0077" RS EOT, "A0077", NULL, "X1"},
    {"1TB7|SA0077|Q1", "A0077", "B7", NULL, "1"},
    {"A0077\tTSO12864-07\t2651", "A0077", NULL, "TSO12864-07"},
    {"2651\tW2151\tA0077\r", "A0077", "W2151"},
    {"TSO12864-07;W2151;000077", "000077", "W2151", "TSO12864-07"},
    {"PN:X1 LOT:B7 SN:A0077 QTY:5", "A0077", "B7", "X1", "5"},
    {"料号：X1,序列号：A0077", "A0077", NULL, "X1"},
};

START_TEST(a_label_gives_its_fields)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(OqcScan) scan = oqc_scan_read(labels[_i].raw, &hints, &error);

    assert_no_error(error);
    ck_assert_pstr_eq(scan->values[OQC_SCAN_SERIAL], labels[_i].serial);
    ck_assert_pstr_eq(scan->values[OQC_SCAN_LOT], labels[_i].lot);
    ck_assert_pstr_eq(scan->values[OQC_SCAN_PART], labels[_i].part);
    ck_assert_pstr_eq(scan->values[OQC_SCAN_QUANTITY], labels[_i].quantity);

    g_autoptr(OqcScan) again = oqc_scan_read(scan->raw, &hints, &error);

    ck_assert_pstr_eq(again->values[OQC_SCAN_SERIAL], labels[_i].serial);
}
END_TEST

START_TEST(fields_that_ran_together_are_not_guessed)
{
    static const char *const scans[] = {GTIN "10B217215", "[)>061TB7SA0077"};

    for (gsize i = 0; i < G_N_ELEMENTS(scans); i++) {
        g_autoptr(GError) error = NULL;

        ck_assert_ptr_null(oqc_scan_read(scans[i], &hints, &error));
        assert_contains(error->message, "separator GS");
    }
}
END_TEST

START_TEST(a_box_label_is_not_cut_for_a_serial)
{
    g_autoptr(OqcScan) scan = oqc_scan_read(GTIN "10B2177", &(OqcScanHints){OQC_SCAN_LOT}, NULL);

    ck_assert_str_eq(scan->values[OQC_SCAN_LOT], "B2177");
}
END_TEST

static void assert_printable(const char *text)
{
    gboolean printable = text == NULL || g_utf8_validate(text, -1, NULL);

    for (const char *at = text; at != NULL && *at != '\0'; at++)
        printable &= !g_ascii_iscntrl(*at);
    if (!printable)
        ck_abort_msg("“%s” cannot be printed", g_strescape(text, NULL));
}

/* OQC_FUZZ_ROUNDS asks for a longer run. */
START_TEST(any_scan_gives_printable_fields_or_an_error)
{
    static const char *const pieces[] = {GS,   RS,   EOT,   "\x02", "\t",  "]",   "]d2",  "[)>",
                                         "06", "21", "10",  "(",    "<GS", "<0x", "^",    "：",
                                         "|",  "%",  "%1D", "\xE2", "\\x", "1T",  "/01/", "\x7F"};
    const char *asked = g_getenv("OQC_FUZZ_ROUNDS");
    g_autoptr(GRand) random = g_rand_new_with_seed(15434);

    for (gint64 n = asked != NULL ? g_ascii_strtoll(asked, NULL, 10) : 10000; n > 0; n--) {
        g_autoptr(GString) raw =
            g_string_new(labels[g_rand_int_range(random, 0, G_N_ELEMENTS(labels))].raw);
        g_autoptr(GError) error = NULL;

        for (int edits = g_rand_int_range(random, 1, 6); edits > 0; edits--) {
            const int at = g_rand_int_range(random, 0, (int)raw->len + 1);
            const int cut = g_rand_int_range(random, 0, 4);

            g_string_erase(raw, at, MIN(cut, (int)raw->len - at));
            g_string_insert(raw, at, pieces[g_rand_int_range(random, 0, G_N_ELEMENTS(pieces))]);
        }
        g_autoptr(OqcScan) scan = oqc_scan_read(raw->str, &hints, &error);
        if ((scan == NULL) != g_error_matches(error, OQC_ERROR, OQC_ERROR_INPUT))
            ck_abort_msg("neither read nor refused: %s", g_strescape(raw->str, NULL));
        for (OqcScanField field = 0; scan != NULL && field < OQC_SCAN_OTHER; field++)
            assert_printable(scan->values[field]);
        assert_printable(scan != NULL ? scan->raw : NULL);
    }
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("scan");
    TCase *read = oqc_test_case(suite, "read");

    tcase_add_loop_test(read, a_label_gives_its_fields, 0, G_N_ELEMENTS(labels));
    tcase_add_test(read, fields_that_ran_together_are_not_guessed);
    tcase_add_test(read, a_box_label_is_not_cut_for_a_serial);
    tcase_add_test(read, any_scan_gives_printable_fields_or_an_error);
    return suite;
}
