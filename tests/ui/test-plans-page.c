/* QA changes a plan and its severity in the real window. */
#include "db/file/open.h"
#include "db/records/station.h"
#include "tests/app/lot/support.h"
#include "tests/ui/harness.h"

#define ONE_CLASS(aql) "[class major]\naql = " aql "\ndefects = others\n"

static void open_page(void)
{
    oqc_ui_start(&(OqcOptions){.sim = TRUE, .desk = TRUE, .db = "test.db"});
    oqc_ui_open_page("plans");
    oqc_ui_choose("Product", TEST_PRODUCT);
    oqc_ui_settle();
}

static void give_reason(const char *reason)
{
    oqc_ui_fill("Reason", reason);
    oqc_ui_key("Return");
}

START_TEST(qa_changes_a_plan_and_the_next_lot_has_it)
{
    g_autoptr(OqcDb) db = test_lots_open_db();

    open_page();
    oqc_ui_fill("Lot size", "200\n");
    oqc_ui_wait_for("20, 0/1");
    ck_assert(!gtk_widget_is_sensitive(oqc_ui_find("Save Revision…")));

    /* Letter G at 2.5. */
    oqc_ui_choose("Plan of Major", "AQL 2.5");
    oqc_ui_wait_for("32, 2/3");
    ck_assert(oqc_ui_shows("20, 0/1") && oqc_ui_shows("2.5 % defective is rejected 4.5 %"));
    oqc_ui_click("Move Minor up");
    oqc_ui_wait_for("Put major above minor");
    oqc_ui_click("Remove Minor");
    oqc_ui_wait_for("32, 2/3");
    oqc_ui_click("Revert");
    oqc_ui_wait_gone("32, 2/3");

    oqc_ui_click("Add Class…");
    oqc_ui_find("Name of the class");
    oqc_ui_key("Return");
    oqc_ui_wait_for("The class critical has no defects");
    ck_assert(!gtk_widget_is_sensitive(oqc_ui_find("Save Revision…")));
    oqc_ui_choose("Crack", "Critical");
    oqc_ui_wait_for("200, 0/1");
    oqc_ui_choose("Plan of Critical", "Fixed sample");
    oqc_ui_fill("Sample size of Critical", "60\n");
    oqc_ui_choose("Plan of Major", "AQL 2.5");
    oqc_ui_choose("Type of sampling", "Double");
    oqc_ui_wait_for("+20, 3/4");
    /* A lot that is recorded meanwhile does not disturb the edit. */
    g_free(test_lots_add(db, "L1", 2, NULL));
    g_signal_emit_by_name(oqc_ui_context(), "changed");
    oqc_ui_settle();
    oqc_ui_look("plans-edit");
    oqc_ui_click("Revisions");
    oqc_ui_click("The profile’s own plan");
    oqc_ui_click("_Open in Editor");
    oqc_ui_wait_for("takes the place of your unsaved changes");
    oqc_ui_look("plans-discard");
    oqc_ui_key("Escape");
    oqc_ui_wait_gone("takes the place of your unsaved changes");
    oqc_ui_click("Plan");
    oqc_ui_click("Save Revision…");
    oqc_ui_wait_for("This revises the plan of " TEST_PRODUCT);
    ck_assert(oqc_ui_shows("aql: 0.65 → 2.5"));
    oqc_ui_look("plans-save");
    give_reason("Agreed with <b>Acme</b> & Co");
    oqc_ui_wait_for("Revision 1 is in force.");
    oqc_ui_click("Revisions");
    oqc_ui_wait_for("Agreed with <b>Acme</b> & Co");
    ck_assert(oqc_ui_shows("0.65 → 2.5"));
    oqc_ui_stop();

    g_autoptr(OqcSample) next = test_lots_open(db, (OqcLotRequest){.name = "L2", .size = 200});
    const OqcPlan major = oqc_lot_class_plan(oqc_sample_get_lot(next), 1);
    g_autofree char *stages = oqc_plan_format(&major);

    ck_assert_str_eq(stages, "20, 0/3; +20, 3/4");
    ck_assert_int_eq(progress_of(db, next).counts.required, 60);
    ck_assert_int_eq(oqc_scheme_classify(oqc_sample_get_scheme(next), "crack"), 0);
}
END_TEST

START_TEST(qa_compares_the_standards_and_chooses_one)
{
    g_autoptr(OqcDb) db = test_lots_open_db();

    open_page();
    /* A lot of 1000 at 0.65: 1 - 0.9935^47 of such lots fail the zero-acceptance plan. */
    oqc_ui_wait_for("47, 0/1");
    ck_assert(oqc_ui_shows("26.4 %"));
    oqc_ui_choose("Type of sampling", "Double");
    oqc_ui_choose("Standard", "ISO 2859-1");
    oqc_ui_wait_for("no trusted tables");
    ck_assert(!gtk_widget_is_sensitive(oqc_ui_find("Save Revision…")));
    oqc_ui_choose("Type of sampling", "Single");
    oqc_ui_choose("Inspection level", "III");
    oqc_ui_choose("Standard", "Zero acceptance");
    oqc_ui_wait_for("Zero-acceptance plans (Squeglia, 4th edition)");
    oqc_ui_look("plans-standards");
    oqc_ui_click("Save Revision…");
    give_reason("Contract");
    oqc_ui_wait_for("Revision 1 is in force.");
    oqc_ui_stop();

    g_autoptr(OqcSample) next = test_lots_open(db, (OqcLotRequest){.name = "L1", .size = 1000});

    ck_assert_int_eq(progress_of(db, next).counts.required, 47);
}
END_TEST

START_TEST(qa_brings_back_a_withdrawn_plan)
{
    g_autoptr(OqcDb) db = test_lots_open_db();

    set_scheme(db, NULL, ONE_CLASS("10"));
    open_page();
    oqc_ui_click("Withdraw…");
    give_reason("Too loose");
    oqc_ui_wait_for("The profile’s own plan is in force.");
    oqc_ui_click("Revisions");
    oqc_ui_wait_for("Revision 2 withdrew the plan");
    ck_assert(oqc_ui_shows("0.65 → 10"));
    oqc_ui_look("plans-withdrawn");
    oqc_ui_click("_Open in Editor");
    oqc_ui_click("Save Revision…");
    give_reason("It was right");
    oqc_ui_wait_for("Revision 3 is in force.");
    oqc_ui_stop();
}
END_TEST

START_TEST(qa_corrects_pins_and_gives_a_customer_a_plan)
{
    g_autoptr(OqcDb) db = test_lots_open_db();

    for (char name[] = "A"; *name <= 'G'; name[0]++)
        g_free(test_lots_add(db, name, 2, "uneven"));
    open_page();
    oqc_ui_wait_for("Inspection is discontinued");
    oqc_ui_click("Switching");
    oqc_ui_wait_for("Discontinued since lot G");
    oqc_ui_look("plans-switching");
    oqc_ui_click("Record Corrective Action…");
    give_reason("New bonding head");
    oqc_ui_wait_for("New bonding head); 0 of 5 accepted");
    oqc_ui_click("Pin…");
    oqc_ui_choose("Severity", "Reduced");
    oqc_ui_look("plans-pin");
    give_reason("Trial");
    oqc_ui_wait_for("QA pinned reduced inspection");

    oqc_ui_click("Plan for a Customer");
    oqc_ui_fill("Name of the customer", "Acme\n");
    oqc_ui_wait_for("no plan of their own yet");
    oqc_ui_click("Save Revision…");
    give_reason("Contract");
    oqc_ui_wait_for("Revision 1 is in force.");
    /* Another spelling is the same customer. */
    oqc_ui_click("Plan for a Customer");
    oqc_ui_fill("Name of the customer", "AC ME\n");
    oqc_ui_wait_gone("It will apply to lots");
    oqc_ui_settle();
    ck_assert(!oqc_ui_shows("AC ME"));
    oqc_ui_stop();

    g_autoptr(OqcPlanInForce) shared = oqc_plan_in_force_find(db, TEST_PRODUCT, NULL, NULL);
    g_autoptr(OqcPlanInForce) own = oqc_plan_in_force_find(db, TEST_PRODUCT, "Acme", NULL);

    ck_assert(shared->switching[0].pinned && shared->switching[0].severity == OQC_SEVERITY_REDUCED);
    ck_assert(shared->revision == 0 && own->revision == 1 && !own->switching[0].pinned);
}
END_TEST

START_TEST(qa_settles_rival_revisions_and_approves_reduced)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcDb) other = oqc_db_open("other.db", OQC_DB_SIMULATED, NULL);

    set_scheme(db, NULL, ONE_CLASS("10"));
    for (char name[] = "A"; *name <= 'J'; name[0]++)
        g_free(test_lots_add(db, name, 9, NULL));
    assert_done(oqc_db_name_station(other, "south", &error));
    set_scheme(other, NULL, ONE_CLASS("6.5"));
    oqc_test_carry(other, db);
    open_page();
    oqc_ui_wait_for("Two stations revised this plan");
    oqc_ui_click("Revisions");
    oqc_ui_wait_for("· south");
    ck_assert(oqc_ui_shows("10 → 6.5") && oqc_ui_shows("Made at the same time as another"));
    oqc_ui_click("Whole text");
    oqc_ui_wait_for("aql = 6.5");
    oqc_ui_look("plans-revisions");
    oqc_ui_click("_Open in Editor");
    oqc_ui_click("Save Revision…");
    give_reason("Keep the later");
    oqc_ui_wait_for("Reduced inspection has been earned");
    oqc_ui_click("Switching");
    oqc_ui_click("Approve Reduced…");
    give_reason("Steady");
    oqc_ui_wait_for("Reduced with the approval of QA");

    become_operator(oqc_context_get_db(oqc_ui_context()));
    g_signal_emit_by_name(oqc_ui_context(), "changed");
    oqc_ui_settle();
    ck_assert(!gtk_widget_is_sensitive(oqc_ui_find("End Reduced…")));
    oqc_ui_stop();
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("plans-page");

    tcase_add_test(oqc_test_case(suite, "edit"), qa_changes_a_plan_and_the_next_lot_has_it);
    tcase_add_test(oqc_test_case(suite, "standards"), qa_compares_the_standards_and_chooses_one);
    tcase_add_test(oqc_test_case(suite, "switching"), qa_corrects_pins_and_gives_a_customer_a_plan);
    tcase_add_test(oqc_test_case(suite, "rivals"), qa_settles_rival_revisions_and_approves_reduced);
    tcase_add_test(oqc_test_case(suite, "withdrawal"), qa_brings_back_a_withdrawn_plan);
    return suite;
}
