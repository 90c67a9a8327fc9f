/* The window around the screens: the choice of records, and signing in. */
#include "app/lot/opening.h"
#include "db/file/open.h"
#include "db/people/people.h"
#include "db/records/lot.h"
#include "tests/ui/operator.h"

START_TEST(offers_the_virtual_bench)
{
    oqc_ui_start(&(OqcOptions){0});
    oqc_ui_wait_for("No bench is set up");
    oqc_ui_look("welcome");
    ck_assert(!oqc_ui_shows("Simulated Records"));
    oqc_ui_key("Return");
    oqc_ui_wait_for("Simulated Records");
    oqc_ui_click("QA Desk");
    oqc_ui_wait_for("Trends");
    oqc_ui_look("desk");
    ck_assert(g_file_test("oqc-station/simulated.db", G_FILE_TEST_EXISTS));
    ck_assert(!g_file_test("oqc-station/records.db", G_FILE_TEST_EXISTS));
    oqc_ui_stop();
}
END_TEST

START_TEST(signs_in)
{
    const OqcAccount badged = {.name = "op1", .badge = "B-00417"};
    g_autoptr(GError) error = NULL;

    oqc_ui_start(&(OqcOptions){.desk = TRUE});
    oqc_ui_wait_for("Make the First Account");
    oqc_ui_type("<b>qa1\n2468\n2469\n");
    oqc_ui_wait_for("The two PINs differ");
    oqc_ui_look("first-account");
    oqc_ui_type("2468\n2468\n");
    oqc_ui_wait_for("Trends");
    ck_assert(oqc_ui_shows("<b>qa1"));
    ck_assert(oqc_context_is_qa(oqc_ui_context()));
    oqc_db_add_person(oqc_context_get_db(oqc_ui_context()), &badged, &error);
    assert_no_error(error);

    oqc_ui_click("Account");
    oqc_ui_click("Sign Out");
    oqc_ui_wait_for("Scan your badge");
    oqc_ui_fill("Name", "<b>qa1");
    oqc_ui_fill("PIN", "1111\n");
    oqc_ui_find("problem");
    oqc_ui_look("sign-in");
    ck_assert_ptr_null(oqc_context_get_user(oqc_ui_context()));
    oqc_ui_fill("Badge", "B-00417\n");
    oqc_ui_wait_for("Changes need a QA engineer");
    ck_assert_str_eq(oqc_context_get_user(oqc_ui_context()), "op1");
    oqc_ui_stop();
}
END_TEST

START_TEST(qa_is_signed_out_when_idle_and_loses_no_edit)
{
    oqc_ui_start(&(OqcOptions){.desk = TRUE, .idle_seconds = 4});
    oqc_ui_wait_for("Make the First Account");
    oqc_ui_type("qa1\n2468\n2468\n");
    oqc_ui_wait_for("Trends");
    oqc_context_set_unsaved(oqc_ui_context(), "Plans", TRUE);
    oqc_ui_wait_for("Type your name and PIN.");
    ck_assert(!oqc_context_is_qa(oqc_ui_context()));

    oqc_ui_key("<Control>q");
    oqc_ui_wait_for("changes that are not saved: Plans.");
    oqc_ui_look("unsaved");
    oqc_ui_click("Cancel");
    oqc_ui_wait_gone("Discard the Changes?");
    ck_assert_ptr_nonnull(oqc_ui_window());
    oqc_ui_stop();
}
END_TEST

START_TEST(warns_of_a_skipped_signature_and_of_an_edited_plan)
{
    oqc_test_write_file("station.conf", "[virtual-bench]\nmeter = owon-xdm1041\n");
    oqc_ui_start(&(OqcOptions){.sim = TRUE, .no_waits = TRUE, .config = "station.conf"});
    oqc_ui_begin_lot("L1", "TSO12864-07", "2");
    oqc_ui_wait_for("signature");
    oqc_ui_look("cautions");

    oqc_ui_open_page("plans");
    oqc_ui_choose("Type of sampling", "Double");
    oqc_ui_wait_for("Not saved");
    oqc_ui_key("<Control>q");
    oqc_ui_wait_for("changes that are not saved: Plans.");
    oqc_ui_click("Cancel");
    oqc_ui_click("Revert");
    oqc_ui_stop();
}
END_TEST

START_TEST(remembers_the_dark_style)
{
    ck_assert_int_eq(g_mkdir_with_parents("oqc-station", 0700), 0);
    oqc_test_write_file("oqc-station/dark-style", "");
    oqc_ui_start(&(OqcOptions){0});
    ck_assert(adw_style_manager_get_dark(adw_style_manager_get_default()));
    g_action_group_activate_action(G_ACTION_GROUP(oqc_ui_window()), "dark", NULL);
    ck_assert(!g_file_test("oqc-station/dark-style", G_FILE_TEST_EXISTS));
    g_action_group_activate_action(G_ACTION_GROUP(oqc_ui_window()), "dark", NULL);
    ck_assert(g_file_test("oqc-station/dark-style", G_FILE_TEST_EXISTS));
    oqc_ui_stop();
}
END_TEST

START_TEST(explains_a_foreign_file)
{
    oqc_test_write_file("notes<1>.db", "These are somebody's notes, and no database at all.");
    oqc_ui_start(&(OqcOptions){.sim = TRUE, .db = "notes<1>.db"});
    oqc_ui_wait_for("The Station Cannot Start");
    ck_assert(oqc_ui_shows("notes<1>.db"));
    oqc_ui_look("problem");
    ck_assert_int_eq(remove("notes<1>.db"), 0);
    oqc_ui_click("Try Again");
    oqc_ui_wait_for("Simulated Records");
    oqc_ui_stop();
}
END_TEST

START_TEST(a_bench_that_does_not_open_goes_into_the_history)
{
    g_autoptr(OqcDb) db = oqc_db_open("station.db", OQC_DB_PRODUCTION, NULL);
    g_autofree char *here = g_get_current_dir();
    g_autofree char *settings = g_strdup_printf("[fixture]\nport = %s/absent\n[meter]\nport = "
                                                "none\n[gpio]\nchip = %s/absent-chip\nlid = 1\n",
                                                here, here);

    ck_assert(oqc_db_add_person(
        db, &(OqcAccount){.name = "qa1", .role = OQC_ROLE_QA, .pin = "2468"}, NULL));
    oqc_test_write_file("station.conf", settings);
    oqc_test_write_file("pin", "2468");

    g_autoptr(OqcLot) lot =
        oqc_lot_open(db, &(OqcLotRequest){"L1", "SSD1306-0.96-4PIN", 100}, NULL);

    ck_assert_ptr_nonnull(lot);
    oqc_test_run_free(oqc_test_command(
        2,
        "--db station.db --config station.conf --user qa1 --pin-file pin inspect L1 --judge eyes"));
    oqc_ui_start(&(OqcOptions){.db = "station.db", .config = "station.conf"});
    oqc_ui_fill("Name", "qa1");
    oqc_ui_fill("PIN", "2468\n");
    oqc_ui_click("Continue Lot");
    oqc_ui_wait_for("Lot L1");
    oqc_ui_settle();
    oqc_ui_stop();

    g_autoptr(GPtrArray) events = oqc_db_list_lot_events(db, lot->record.id, NULL);

    ck_assert_uint_eq(events->len, 1);
    ck_assert_int_eq(((const OqcLotEvent *)events->pdata[0])->type, OQC_EVENT_NOT_READY);
    assert_contains(((const OqcLotEvent *)events->pdata[0])->detail, "GPIO chip");
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("window");

    tcase_add_test(oqc_test_case(suite, "welcome"), offers_the_virtual_bench);
    tcase_add_test(oqc_test_case(suite, "sign-in"), signs_in);
    tcase_add_test(oqc_test_case(suite, "foreign-file"), explains_a_foreign_file);
    tcase_add_test(oqc_test_case(suite, "idle"), qa_is_signed_out_when_idle_and_loses_no_edit);
    tcase_add_test(oqc_test_case(suite, "dark"), remembers_the_dark_style);
    tcase_add_test(oqc_test_case(suite, "warnings"),
                   warns_of_a_skipped_signature_and_of_an_edited_plan);
    tcase_add_test(oqc_test_case(suite, "not-ready"),
                   a_bench_that_does_not_open_goes_into_the_history);
    return suite;
}
