/* One unit on a bench that works. The figures are those of the modules' data sheets. */
#include "tests/app/sequence/rig.h"

START_TEST(good_unit_follows_the_order_and_is_judged_by_the_sheet)
{
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);
    g_autoptr(OqcAttempt) attempt = rig_inspect(rig, 1, NULL);

    assert_outcome(attempt, OQC_OUTCOME_PASS);
    ck_assert(
        g_str_has_prefix(rig->steps->str, "cosmetic power-up ibat signature all-on vcc idd "));
    ck_assert(g_str_has_suffix(rig->steps->str, " ibat-sleep idd-sleep power-down "));
    ck_assert_uint_eq(rig->asked[OQC_QUESTION_PATTERN], rig->product->patterns->len);
    ck_assert_double_eq_tol(find_reading(attempt, "ibat")->value, 25.6e-3, 4e-3);
    ck_assert_double_eq_tol(find_reading(attempt, "ibat")->max, 32e-3, 1e-9);
    ck_assert_double_eq_tol(find_reading(attempt, "idd")->value, 50e-6, 20e-6);
    ck_assert_double_eq_tol(find_reading(attempt, "idd")->max, 150e-6, 1e-12);
    ck_assert_double_ge(find_reading(attempt, "vcc")->value, 7.0);
    ck_assert_double_eq_tol(find_reading(attempt, "idd-sleep")->max, 10e-6, 1e-12);
    assert_contains(attempt->meter, "8846A");
    ck_assert_ptr_nonnull(attempt->fixture);
}
END_TEST

static void check_connection(Rig *rig, OqcBus bus, OqcSupply supply, guint32 seed)
{
    const gboolean write_only = bus == OQC_BUS_SPI3 || bus == OQC_BUS_SPI4;

    ck_assert(oqc_recipe_init(&rig->recipe, rig->product, oqc_bus_names[bus],
                              oqc_supply_names[supply], NULL));
    g_autoptr(OqcAttempt) good = rig_inspect(rig, seed, NULL);
    assert_outcome(good, OQC_OUTCOME_PASS);
    ck_assert_pstr_eq(oqc_sim_panel_warning(oqc_sim_bench_get_panel(rig->sim)), NULL);
    ck_assert_int_eq(find_step(good, "response")->result,
                     write_only ? OQC_STEP_NOT_CHECKED : OQC_STEP_PASSED);
    ck_assert_int_eq(find_step(good, "signature")->result, OQC_STEP_PASSED);

    g_autoptr(OqcAttempt) deaf = rig_inspect(rig, seed, "no-response");
    assert_outcome(deaf, OQC_OUTCOME_FAIL);
    find_defect(deaf, write_only ? "no-display" : "no-response");
}

START_TEST(all_thirty_connections_pass)
{
    guint count = 0;

    for (guint i = 0; i < RIG_PRODUCT_COUNT; i++) {
        g_autoptr(Rig) rig = rig_new(rig_products[i], NULL);

        for (guint bus = 0; bus < rig->product->n_buses; bus++)
            for (guint mode = 0; mode < rig->product->n_modes; mode++)
                check_connection(rig, rig->product->buses[bus], rig->product->modes[mode].supply,
                                 ++count);
    }
    ck_assert_uint_eq(count, 30);
}
END_TEST

/* The command line's test does the same on the default supply. */
START_TEST(each_fault_is_caught_on_external_vcc)
{
    g_autoptr(Rig) rig = rig_new(rig_products[_i], NULL);

    ck_assert(oqc_recipe_init(&rig->recipe, rig->product, NULL, "external", NULL));
    for (guint fault = 0; fault < OQC_SIM_FAULT_MAIN_COUNT; fault++) {
        g_autoptr(OqcAttempt) attempt =
            rig_inspect(rig, 100 * _i + fault, oqc_sim_fault_names[fault]);

        assert_outcome(attempt, OQC_OUTCOME_FAIL);
        find_defect(attempt, oqc_sim_fault_names[fault]);
    }
}
END_TEST

START_TEST(sleep_current_without_a_limit_is_recorded_and_not_judged)
{
    g_autoptr(Rig) rig = rig_new("TOJMD013C", NULL);
    g_autoptr(OqcAttempt) attempt = rig_inspect(rig, 1, "sleep-leak");

    assert_outcome(attempt, OQC_OUTCOME_PASS);
    ck_assert_double_gt(find_reading(attempt, "isupply-sleep")->value, 10e-6);
    ck_assert_int_eq(find_step(attempt, "isupply-sleep")->result, OQC_STEP_NOT_CHECKED);
}
END_TEST

START_TEST(every_meter_judges_rightly_or_not_at_all)
{
    guint able = 0;

    for (const OqcMeterModel *meter = oqc_meter_models(); meter->name != NULL; meter++) {
        g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, meter->name);
        g_autoptr(OqcAttempt) good = rig_inspect(rig, 1, NULL);

        if (!oqc_recipe_check_meter(&rig->recipe, meter, NULL)) {
            assert_outcome(good, OQC_OUTCOME_STATION_ERROR);
            ck_assert_str_eq(rig->steps->str, "");
            continue;
        }
        assert_outcome(good, OQC_OUTCOME_PASS);
        g_autoptr(OqcAttempt) leaky = rig_inspect(rig, 2, "sleep-leak");
        assert_outcome(leaky, OQC_OUTCOME_FAIL);
        g_autoptr(OqcAttempt) greedy = rig_inspect(rig, 3, "over-current");
        assert_outcome(greedy, OQC_OUTCOME_FAIL);
        able++;
    }
    ck_assert_uint_ge(able, 10);
}
END_TEST

START_TEST(wrong_profile_gives_a_wrong_display)
{
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);

    /* The sheet's listing, with A1 for A0. */
    rig_set(rig, "supply pump", "init",
            "AE 40 81 CF 20 02 A1 A4 A6 A8 3F C0 D3 00 D5 80 D9 F1 DA 12 DB 30 8D 14");
    g_autoptr(OqcAttempt) attempt = rig_inspect(rig, 1, NULL);
    find_defect(attempt, "wrong-display");
}
END_TEST

START_TEST(product_that_nobody_modelled_can_be_tried)
{
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);

    rig_set(rig, "product", "name", "NEW-96");
    rig_set(rig, "glass", "width", "96");
    g_autoptr(OqcAttempt) good = rig_inspect(rig, 1, NULL);
    assert_outcome(good, OQC_OUTCOME_PASS);
    g_autoptr(OqcAttempt) bad = rig_inspect(rig, 1, "missing-line:column=95");
    ck_assert_int_eq(find_defect(bad, "missing-line")->column, 95);
}
END_TEST

START_TEST(defects_carry_their_places_once)
{
    g_autoptr(Rig) rig = rig_new(rig_products[_i], NULL);
    g_autoptr(OqcAttempt) row = rig_inspect(rig, 1, "missing-line:row=7");
    g_autoptr(OqcAttempt) column = rig_inspect(rig, 2, "missing-line:column=101");
    g_autoptr(OqcAttempt) pixel = rig_inspect(rig, 3, "darker-pixel:row=20:column=3");

    ck_assert_uint_eq(row->n_defects + column->n_defects + pixel->n_defects, 3);
    ck_assert(row->defects[0].row == 7 && row->defects[0].column == -1);
    ck_assert(column->defects[0].row == -1 && column->defects[0].column == 101);
    ck_assert(pixel->defects[0].row == 20 && pixel->defects[0].column == 3);
}
END_TEST

/* The signature. */

static gboolean overlook_patterns(Rig *rig, const OqcQuestion *question, OqcAnswer *answer)
{
    if (question->kind == OQC_QUESTION_PATTERN)
        *answer = (OqcAnswer){.kind = OQC_ANSWER_PASS};
    return TRUE;
}

static gboolean pass_everything(Rig *rig, const OqcQuestion *question, OqcAnswer *answer)
{
    *answer = (OqcAnswer){.kind = OQC_ANSWER_PASS};
    return TRUE;
}

START_TEST(signature_advises_a_tired_operator)
{
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);

    rig->intervene = overlook_patterns;
    g_autoptr(OqcAttempt) confirmed = rig_inspect(rig, 1, "missing-line:column=77");
    ck_assert_uint_eq(rig->asked[OQC_QUESTION_SIGNATURE], 1);
    ck_assert_int_eq(rig->question.suspect.column, 77);
    assert_outcome(confirmed, OQC_OUTCOME_FAIL);
    ck_assert_str_eq(find_defect(confirmed, "missing-line")->step, "signature");
}
END_TEST

START_TEST(binding_signature_asks_nobody)
{
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);

    rig_set(rig, "signature", "use", "binding");
    rig->intervene = pass_everything;
    g_autoptr(OqcAttempt) attempt = rig_inspect(rig, 1, "missing-line:row=40");
    assert_outcome(attempt, OQC_OUTCOME_FAIL);
    ck_assert_int_eq(find_defect(attempt, "missing-line")->row, 40);
    ck_assert_uint_eq(rig->asked[OQC_QUESTION_SIGNATURE], 0);
}
END_TEST

START_TEST(signature_that_is_not_taken_is_not_checked)
{
    g_autoptr(Rig) slow = rig_new(RIG_PRODUCT, "owon-xdm1041");
    g_autoptr(Rig) off = rig_new(RIG_PRODUCT, NULL);

    rig_set(off, "signature", "use", "off");
    g_autoptr(OqcAttempt) by_slow = rig_inspect(slow, 1, NULL);
    g_autoptr(OqcAttempt) by_off = rig_inspect(off, 1, NULL);
    assert_outcome(by_slow, OQC_OUTCOME_PASS);
    ck_assert_int_eq(find_step(by_slow, "signature")->result, OQC_STEP_NOT_CHECKED);
    ck_assert_str_eq(find_step(by_slow, "signature")->detail, "meter-too-slow");
    ck_assert_str_eq(find_step(by_off, "signature")->detail, "not-in-profile");
    ck_assert_uint_eq(by_slow->n_signature + by_off->n_signature, 0);

    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);
    g_autoptr(OqcAttempt) weak = rig_inspect(rig, 1, "no-display");
    ck_assert_pstr_eq(find_step(weak, "signature")->detail, "unit-failed");
}
END_TEST

/* The operator's answers. */

static gboolean report_scratches(Rig *rig, const OqcQuestion *question, OqcAnswer *answer)
{
    const OqcFinding scratch = {oqc_product_find_cosmetic(rig->product, "scratch"), 2e-3, 0.2e-3};

    if (question->kind == OQC_QUESTION_COSMETIC) {
        ck_assert(!oqc_sim_fixture_is_powered(oqc_sim_bench_get_fixture(rig->sim)));
        *answer = (OqcAnswer){.kind = OQC_ANSWER_FAIL,
                              .findings = {scratch, scratch},
                              .n_findings = GPOINTER_TO_UINT(rig->data)};
    }
    return TRUE;
}

START_TEST(profile_decides_about_marks)
{
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);

    rig->intervene = report_scratches;
    rig->data = GUINT_TO_POINTER(1);
    g_autoptr(OqcAttempt) one = rig_inspect(rig, 1, NULL);
    assert_outcome(one, OQC_OUTCOME_PASS);
    assert_contains(find_step(one, "cosmetic")->detail, "scratch");

    /* A minor defect must not hide a major one, so the rest is still tested. */
    rig->data = GUINT_TO_POINTER(2);
    g_autoptr(OqcAttempt) two = rig_inspect(rig, 1, "sleep-leak");
    ck_assert_double_eq(find_defect(two, "scratch")->length, 2e-3);
    find_defect(two, "sleep-leak");
}
END_TEST

START_TEST(optics_are_judged_when_the_profile_asks)
{
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);
    g_autoptr(OqcAttempt) unasked = rig_inspect(rig, 1, NULL);

    ck_assert_uint_eq(rig->asked[OQC_QUESTION_OPTICS], 0);
    ck_assert_str_eq(find_step(unasked, "brightness")->detail, "not-in-profile");
    ck_assert_str_eq(find_step(unasked, "colour")->detail, "not-in-profile");
    rig_set(rig, "optics", "check-brightness", "yes");
    rig_set(rig, "optics", "check-colour", "yes");
    g_autoptr(OqcAttempt) good = rig_inspect(rig, 1, NULL);
    assert_outcome(good, OQC_OUTCOME_PASS);
    ck_assert_uint_eq(good->n_readings, unasked->n_readings + 3);
    ck_assert_double_eq(find_reading(good, "brightness")->min, 80);
    ck_assert_str_eq(find_reading(good, "cie-x")->instrument, "luminance-meter");

    g_autoptr(OqcAttempt) dim = rig_inspect(rig, 1, "brightness");
    find_defect(dim, "brightness");
    g_autoptr(OqcAttempt) tinted = rig_inspect(rig, 1, "colour");
    find_defect(tinted, "colour");
}
END_TEST

/* Fails the first pattern by mistake, and then steps back or skips, as `data` says. */
static gboolean slip(Rig *rig, const OqcQuestion *question, OqcAnswer *answer)
{
    if (question->kind != OQC_QUESTION_PATTERN)
        return TRUE;
    if (rig->asked[OQC_QUESTION_PATTERN] == 1)
        *answer = (OqcAnswer){.defects = {{"uneven", -1, -1}}, .n_defects = 1};
    else if (rig->asked[OQC_QUESTION_PATTERN] == 2)
        answer->kind = GPOINTER_TO_UINT(rig->data);
    return TRUE;
}

START_TEST(stepping_back_takes_an_answer_back_and_skipping_keeps_it)
{
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);

    rig->intervene = slip;
    rig->data = GUINT_TO_POINTER(OQC_ANSWER_BACK);
    g_autoptr(OqcAttempt) mended = rig_inspect(rig, 1, NULL);
    assert_outcome(mended, OQC_OUTCOME_PASS);
    ck_assert_uint_eq(rig->asked[OQC_QUESTION_PATTERN], rig->product->patterns->len + 2);

    rig->data = GUINT_TO_POINTER(OQC_ANSWER_SKIP);
    g_autoptr(OqcAttempt) skipped = rig_inspect(rig, 1, NULL);
    assert_outcome(skipped, OQC_OUTCOME_FAIL);
    ck_assert_int_eq(find_step(skipped, "all-off")->result, OQC_STEP_NOT_CHECKED);
    ck_assert_int_eq(find_step(skipped, "idd-sleep")->result, OQC_STEP_PASSED);
}
END_TEST

static gboolean try_misfits(Rig *rig, const OqcQuestion *question, OqcAnswer *answer)
{
    ck_assert(!oqc_judge_answer(rig->judge, question->id - 1, answer));
    ck_assert(!oqc_judge_answer(rig->judge, question->id, &(OqcAnswer){.kind = OQC_ANSWER_FAIL}));
    ck_assert(!oqc_judge_answer(rig->judge, question->id, &(OqcAnswer){.kind = OQC_ANSWER_SKIP}));
    ck_assert(oqc_judge_answer(rig->judge, question->id, answer));
    ck_assert(!oqc_judge_answer(rig->judge, question->id, answer));
    return FALSE;
}

START_TEST(answer_counts_once_and_only_for_its_question)
{
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);

    rig->intervene = try_misfits;
    g_autoptr(OqcAttempt) attempt = rig_inspect(rig, 1, NULL);
    assert_outcome(attempt, OQC_OUTCOME_PASS);
    ck_assert_uint_eq(rig->asked[OQC_QUESTION_PATTERN], rig->product->patterns->len);
}
END_TEST

/* Leaves at the second pattern, and comes back once the panel has been dark for a while. */
static gboolean walk_away(Rig *rig, const OqcQuestion *question, OqcAnswer *answer)
{
    const gint64 now = oqc_clock_now(oqc_bench_get_clock(rig->bench));
    const gboolean lit = oqc_sim_panel_is_on(oqc_sim_bench_get_panel(rig->sim));
    gint64 *left_at = rig->data;

    if (question->kind == OQC_QUESTION_WAKE) {
        ck_assert_int_ge(now - *left_at, 3 * G_TIME_SPAN_SECOND);
        ck_assert(!lit || now - *left_at < 3200 * G_TIME_SPAN_MILLISECOND);
        return now - *left_at > 5 * G_TIME_SPAN_SECOND;
    }
    ck_assert(lit || question->pattern == NULL);
    if (question->index != 1 || rig->asked[OQC_QUESTION_WAKE] > 0)
        return TRUE;
    if (*left_at == 0)
        *left_at = now;
    return FALSE;
}

START_TEST(unattended_panel_goes_dark_and_the_question_comes_again)
{
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);
    gint64 left_at = 0;

    rig_set(rig, "waits", "unattended", "3 s");
    rig->intervene = walk_away;
    rig->data = &left_at;
    g_autoptr(OqcAttempt) attempt = rig_inspect(rig, 1, NULL);
    assert_outcome(attempt, OQC_OUTCOME_PASS);
    ck_assert_uint_eq(rig->asked[OQC_QUESTION_WAKE], 1);
    ck_assert_uint_eq(rig->asked[OQC_QUESTION_PATTERN], rig->product->patterns->len + 1);
}
END_TEST

static gboolean reseat(Rig *rig, const OqcQuestion *question, OqcAnswer *answer)
{
    if (question->kind == OQC_QUESTION_SEATING) {
        ck_assert(!oqc_sim_fixture_is_powered(oqc_sim_bench_get_fixture(rig->sim)));
        oqc_virtual_module_insert(rig->bench, rig->product, 1, NULL);
        answer->kind = OQC_ANSWER_PASS;
    }
    return TRUE;
}

START_TEST(no_current_asks_about_the_seating_first)
{
    g_autoptr(Rig) rig = rig_new(RIG_PRODUCT, NULL);

    ck_assert(oqc_recipe_init(&rig->recipe, rig->product, oqc_bus_names[rig->product->buses[_i]],
                              NULL, NULL));
    g_autoptr(OqcAttempt) empty = rig_run(rig);
    assert_outcome(empty, OQC_OUTCOME_FAIL);
    ck_assert_uint_eq(rig->asked[OQC_QUESTION_SEATING], 1);

    rig->intervene = reseat;
    g_autoptr(OqcAttempt) reseated = rig_run(rig);
    assert_outcome(reseated, OQC_OUTCOME_PASS);
    ck_assert_str_eq(find_step(reseated, "seating")->detail, "reseated");
}
END_TEST

START_TEST(long_suite_passes_a_good_unit_and_finds_a_short)
{
    g_autoptr(Rig) rig = rig_new(rig_products[_i], NULL);

    rig_set(rig, "patterns", "suite", "long");
    g_autoptr(OqcAttempt) good = rig_inspect(rig, 1, NULL);
    assert_outcome(good, OQC_OUTCOME_PASS);
    ck_assert_uint_ge(rig->asked[OQC_QUESTION_PATTERN], 20);
    g_autoptr(OqcAttempt) bad = rig_inspect(rig, 1, "line-short");
    find_defect(bad, "pixel-short");
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("sequence");
    TCase *units = oqc_test_case(suite, "units");
    TCase *signature = oqc_test_case(suite, "signature");
    TCase *answers = oqc_test_case(suite, "answers");

    tcase_add_test(units, good_unit_follows_the_order_and_is_judged_by_the_sheet);
    tcase_add_test(units, all_thirty_connections_pass);
    tcase_add_loop_test(units, each_fault_is_caught_on_external_vcc, 0, RIG_PRODUCT_COUNT - 1);
    tcase_add_test(units, sleep_current_without_a_limit_is_recorded_and_not_judged);
    tcase_add_test(units, every_meter_judges_rightly_or_not_at_all);
    tcase_add_test(units, wrong_profile_gives_a_wrong_display);
    tcase_add_test(units, product_that_nobody_modelled_can_be_tried);
    tcase_add_loop_test(units, defects_carry_their_places_once, 0, RIG_PRODUCT_COUNT);
    tcase_add_loop_test(units, long_suite_passes_a_good_unit_and_finds_a_short, 0,
                        RIG_PRODUCT_COUNT);
    tcase_add_test(signature, signature_advises_a_tired_operator);
    tcase_add_test(signature, binding_signature_asks_nobody);
    tcase_add_test(signature, signature_that_is_not_taken_is_not_checked);
    tcase_add_test(answers, profile_decides_about_marks);
    tcase_add_test(answers, optics_are_judged_when_the_profile_asks);
    tcase_add_test(answers, stepping_back_takes_an_answer_back_and_skipping_keeps_it);
    tcase_add_test(answers, answer_counts_once_and_only_for_its_question);
    tcase_add_test(answers, unattended_panel_goes_dark_and_the_question_comes_again);
    tcase_add_loop_test(answers, no_current_asks_about_the_seating_first, 0, 4);
    return suite;
}
