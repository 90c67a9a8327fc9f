/* Profiles and plans in the words of makers' code and boards. */
#include "app/text/settings.h"
#include "app/virtual/trial.h"
#include "tests/support/test.h"

#define PROFILE                                                                                    \
    "[product]\ncontroller = ssd1306b\nbuses = i2c\nsupplies = pump\n%s\n"                         \
    "[glass]\nwidth = 128\nheight = 64\n%s\n"                                                      \
    "[ratings]\nvdd-absolute-max = 4 V\nvbat-absolute-max = 5 V\n"                                 \
    "[supply pump]\nvdd = 3 V\nvbat = 3.6 V\ninit = AE AD 30 8D 14 A1 C8 DA 12\n"                  \
    "ibat-typical = 24 mA\nibat-max = 33 mA\nleast-current = 40 %%\n"                              \
    "[class major]\naql = 1.0\ndefects = others\n"

static OqcProduct *parse(const char *product, const char *glass, GError **error)
{
    g_autofree char *text = g_strdup_printf(PROFILE, product, glass);

    return oqc_product_parse(text, "f", error);
}

static const char *const names[][2] = {
    {"X1  # new glass", "X1"},  {"X1 # new", "X1"},   {"X1\t#new", "X1"},
    {"X1 #2", "X1 #2"},         {"X1 # 2", "X1 # 2"}, {"X1#B # new", "X1#B"},
    {"X1 \\# new", "X1 # new"},
};

START_TEST(a_comment_is_no_part_of_a_name)
{
    g_autofree char *line = g_strconcat("name = ", names[_i][0], NULL);
    g_autoptr(OqcProduct) product = parse(line, "", NULL);
    g_autoptr(GString) text = g_string_new(product->text);

    ck_assert_str_eq(product->name, names[_i][1]);
    oqc_settings_edit(text, "product", "description", names[_i][0]);

    g_autoptr(OqcProduct) edited = oqc_product_parse(text->str, "f", NULL);

    ck_assert_str_eq(edited->description, names[_i][0]);
}
END_TEST

START_TEST(what_is_printed_on_a_board_is_taken)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(OqcProduct) board =
        parse("name = X\ni2c-address = 0x7A\nreset-pin = no", "colour = Blue & Yellow", &error);

    assert_no_error(error);
    ck_assert_int_eq(board->i2c_address, 0x3D);
    ck_assert_str_eq(board->colour, "yellow/blue");
    ck_assert_int_ge(board->waits.before_reset, 280000);
    ck_assert_ptr_null(parse("name = X\ni2c-address = 7C", "", NULL));
    ck_assert_ptr_null(parse("name = X", "colour = red/blue", NULL));
    ck_assert_ptr_null(parse("name = X", "wiring = A1 DA", NULL));
    ck_assert_ptr_null(parse("name = X", "[waits]\nreset = 0 ms", &error));
    assert_contains(error->message, "reset-pin = no");
}
END_TEST

static const char *const wirings[][2] = {
    {"", "add “wiring = init” to [glass]"},
    {"wiring = init", NULL},
    {"wiring = A1 C8 DA 12", NULL},
    {"wiring = A0 C8 DA 12", "Wrong display"},
};

START_TEST(the_virtual_glass_is_wired_as_stated)
{
    g_autoptr(OqcProduct) product = parse("name = X", wirings[_i][0], NULL);
    g_autoptr(GPtrArray) trials = oqc_trial_run(product, NULL);
    g_autofree char *why = oqc_trial_explain(trials->pdata[0]);

    if (wirings[_i][1] != NULL)
        assert_contains(why, wirings[_i][1]);
    else
        ck_assert_pstr_eq(why, NULL);
}
END_TEST

/* Tables I and II-A: a lot of 810 at level II has letter J, and 80 units; AQL 0.10 leads to 125. */
static const struct {
    const char *others;
    int n;
} zero_plans[] = {
    {"[class major]\naql = 2.5\ndefects = others\n", 80},
    {"[class major]\naql = 0.10\ndefects = others\n", 125},
    {"", 80},
};

START_TEST(a_class_can_allow_no_defect_in_the_ordinary_sample)
{
    g_autofree char *text =
        g_strconcat("[class critical]\naql = 0\ndefects = crack\n", zero_plans[_i].others, NULL);
    g_autoptr(OqcScheme) typed = oqc_scheme_parse(text, "f", NULL, NULL);
    g_autofree char *stored = oqc_scheme_write(typed);
    g_autoptr(OqcScheme) scheme = oqc_scheme_parse(stored, "f", NULL, NULL);
    OqcPlan plans[2];

    oqc_scheme_resolve(scheme, 810, NULL, plans);
    ck_assert_int_eq(plans[0].stages[0].n, zero_plans[_i].n);
    ck_assert(plans[0].stages[0].ac == 0 && plans[0].stages[0].re == 1);
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("as-written");
    TCase *read = oqc_test_case(suite, "read");

    tcase_add_loop_test(read, a_comment_is_no_part_of_a_name, 0, G_N_ELEMENTS(names));
    tcase_add_test(read, what_is_printed_on_a_board_is_taken);
    tcase_add_loop_test(read, the_virtual_glass_is_wired_as_stated, 0, G_N_ELEMENTS(wirings));
    tcase_add_loop_test(read, a_class_can_allow_no_defect_in_the_ordinary_sample, 0,
                        G_N_ELEMENTS(zero_plans));
    return suite;
}
