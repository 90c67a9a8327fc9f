#include "db/format/name.h"
#include "tests/support/test.h"

START_TEST(every_spelling_of_a_name_is_that_name)
{
    static const char *const spellings[] = {
        "w5-12",
        " W5 - 12\t",
        "Ｗ５－１２",
        "W5\u200b-12\ufeff",
        "W5\u00a0-\u300012",
        "]C1W5-12",
        "\002]d2W5-12\003",
        "*W5-12*",
        "W5–12",
        "W\u00ad5-12\ufe0f",
        "\u3164W5-12\r\n",
    };

    for (guint i = 0; i < G_N_ELEMENTS(spellings); i++)
        ck_assert_msg(oqc_name_equal("W5-12", spellings[i]), "%s", spellings[i]);
    ck_assert(oqc_name_equal("MÜLLER STRASSE", "Mu\u200d\u0308ller Straße"));
    ck_assert(oqc_name_equal("深圳（光电）", "深圳(光电)"));
}
END_TEST

START_TEST(punctuation_and_accents_still_count)
{
    static const char *const others[] = {"W51-2", "W512", "W5_12", "W5-12.", "Ŵ5-12", "", NULL};

    ck_assert_int_eq(oqc_name_find("W5-12", others), -1);
    ck_assert(!oqc_name_equal("]C1", ""));
    ck_assert(!oqc_name_equal("\xff", ""));
}
END_TEST

START_TEST(the_exact_spelling_is_found_first)
{
    static const char *const names[] = {"LOT1", "lot1", NULL};

    ck_assert_int_eq(oqc_name_find("lot1", names), 1);
    ck_assert_int_eq(oqc_name_find("Lot 1", names), 0);
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("name");
    TCase *tcase = oqc_test_case(suite, "name");

    tcase_add_test(tcase, every_spelling_of_a_name_is_that_name);
    tcase_add_test(tcase, punctuation_and_accents_still_count);
    tcase_add_test(tcase, the_exact_spelling_is_found_first);
    return suite;
}
