/* The People and Audit pages, on production records. */
#include "db/people/people.h"
#include "tests/db/shelf.h"
#include "tests/ui/harness.h"

static void start_as_qa(void)
{
    OqcDb *db = shelf_open_production("db");

    shelf_fill(db);
    oqc_db_close(db);
    oqc_ui_start(&(OqcOptions){.desk = TRUE, .db = "db"});
    oqc_ui_fill("Name", "qa");
    oqc_ui_fill("PIN", QA_PIN "\n");
    oqc_ui_wait_for("Trends");
}

START_TEST(qa_makes_and_changes_accounts)
{
    start_as_qa();
    oqc_ui_open_page("people");
    oqc_ui_wait_for("only one QA account");
    oqc_ui_click("New Account…");
    oqc_ui_fill("Name", "<op&1>\n1357\n1358\nB-17\n\n");
    oqc_ui_wait_for("The two PINs differ");
    oqc_ui_look("person-new");
    oqc_ui_type("1357\n1357\n");
    oqc_ui_click("Save");
    oqc_ui_wait_for("Operator · PIN and badge");
    oqc_ui_look("people");

    oqc_ui_click("<op&1>");
    oqc_ui_click("Has a PIN");
    oqc_ui_click("Save");
    oqc_ui_wait_for("Say why");
    oqc_ui_look("person-change");
    oqc_ui_fill("Reason", "badge only\n");
    oqc_ui_wait_for("Operator · Badge");

    oqc_ui_click("Change My PIN…");
    oqc_ui_fill("New PIN", "8642\n8642\n");
    oqc_ui_wait_for("Your PIN was changed");
    oqc_ui_stop();

    g_autoptr(OqcDb) db = shelf_open("db", OQC_DB_PRODUCTION);
    assert_done(oqc_db_sign_in(db, "qa", "8642", &error));
    assert_done(oqc_db_sign_in_badge(db, "B-17", &error));
    ck_assert_str_eq(shelf_sql("db", "SELECT actor, detail, reason FROM v_audit "
                                     "WHERE subject = '<op&1>' ORDER BY rank"),
                     "qa|added operator pin-set badge-set|\nqa|pin-removed|badge only");
}
END_TEST

START_TEST(the_audit_is_searched_exported_verified_and_backed_up)
{
    start_as_qa();
    oqc_ui_open_page("audit");
    oqc_ui_wait_for("Result voided");
    oqc_ui_click("Verify Records");
    oqc_ui_wait_for(shelf_verify("db").seal);
    oqc_ui_look("audit");

    oqc_ui_fill("Search", "tray");
    oqc_ui_wait_gone("Lot opened");
    oqc_ui_click("Export…");
    oqc_ui_choose_path("audit.csv");
    oqc_ui_wait_for("Entries exported: 1");
    g_autofree char *csv = oqc_test_read_file("audit.csv");
    assert_contains(csv, ",qa,void,L1,#2 S2 pass,wrong tray,");

    oqc_ui_click("Back Up…");
    oqc_ui_choose_path("safe.db");
    oqc_ui_wait_for("backed up in");
    const OqcVerification copy = shelf_verify("safe.db"), original = shelf_verify("db");
    ck_assert_str_eq(copy.seal, original.seal);

    shelf_force("db", "UPDATE attempts SET outcome = 'pass' WHERE serial = 'S3'");
    oqc_ui_click("Verify Records");
    oqc_ui_wait_for("serial “S3”");
    ck_assert(!oqc_ui_shows(original.seal));
    oqc_ui_fill("Search", "no such words");
    oqc_ui_wait_for("No entry matches");
    oqc_ui_look("audit-altered");
    oqc_ui_stop();
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("people-audit");
    TCase *tcase = oqc_test_case(suite, "people-audit");

    tcase_add_test(tcase, qa_makes_and_changes_accounts);
    tcase_add_test(tcase, the_audit_is_searched_exported_verified_and_backed_up);
    return suite;
}
