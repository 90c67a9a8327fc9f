/* Scanners as they are really set up, and an operator's slips, through the real window. */
#include "db/people/people.h"
#include "db/records/attempt.h"
#include "db/records/lot.h"
#include "tests/ui/operator.h"

#define PRODUCT "TSO12864-07"
#define GTIN "0109506000134352"

static const OqcOptions virtual_bench = {.sim = TRUE, .db = "station.db", .no_waits = TRUE};

static gboolean field_holds(gconstpointer data)
{
    const char *const *wanted = data;

    return g_str_equal(gtk_editable_get_text(GTK_EDITABLE(oqc_ui_find(wanted[0]))), wanted[1]);
}

static void await_field(const char *name, const char *text)
{
    oqc_ui_wait_until(field_holds, (const char *const[]){name, text}, text);
}

START_TEST(a_lot_is_scanned_into_the_right_fields)
{
    oqc_test_write_file("erp.csv", "Batch,Part No,Qty\nW51-003,TSO12832-00,5000\n");
    oqc_test_run_free(
        oqc_test_run("--sim", "--db", "station.db", "lot", "import", "erp.csv", NULL));
    oqc_ui_start(&virtual_bench);
    oqc_ui_await("Open Lot");
    oqc_ui_type("W52-001\n");
    oqc_ui_type("TOJMD013C\n");
    oqc_ui_type("Q1200\n");
    await_field("size", "1200");
    await_field("name", "W52-001");
    ck_assert(oqc_ui_shows("TOJMD013C"));

    oqc_ui_click("name");
    oqc_ui_type("w51-003");
    await_field("size", "5000");
    oqc_ui_answer("Open Lot", PASS_KEY);
    oqc_ui_await("Check the room");
    ck_assert(oqc_ui_shows("TSO12832-00"));

    oqc_ui_type("24\n51");
    await_field("humidity", "51");
    await_field("temperature", "24");
    oqc_ui_stop();
}
END_TEST

static void scan_in_every_form(void)
{
    oqc_ui_type("SN77\t" PRODUCT "\t2651");
    await_field("Serial", "SN77");
    oqc_ui_run_for(100);
    oqc_ui_type("x");
    oqc_ui_run_for(300);
    oqc_ui_type("SN0100\t");
    await_field("Serial", "SN0100");
    oqc_ui_key("<Control>b");
    oqc_ui_type("]C0SN0101\n");
    await_field("Serial", "SN0101");
    oqc_ui_type("L1\n");
    oqc_ui_wait_for("L1 names a lot or a product");
    oqc_ui_look("lot-as-serial");
    oqc_ui_type("B-00417\n");
    oqc_ui_wait_for("That is somebody's badge, and it was not kept. Scan the label.");
    ck_assert(!oqc_ui_shows("B-00417"));
}

START_TEST(a_unit_is_one_unit_and_a_slip_starts_nothing)
{
    oqc_ui_start(&virtual_bench);
    OqcDb *db = oqc_context_get_db(oqc_ui_context());

    ck_assert(oqc_db_add_person(
        db, &(OqcAccount){"qa", OQC_ROLE_QA, .pin = "2468", .badge = "B-00417"}, NULL));
    oqc_ui_begin_lot("L1", PRODUCT, "4");
    scan_in_every_form();
    oqc_ui_type(GTIN "10W9~21000123\n");
    oqc_ui_await("Is it from this lot?");
    oqc_ui_look("foreign-label");
    oqc_ui_key(FAIL_KEY);
    oqc_ui_answer("Cosmetic check", PASS_KEY);
    oqc_ui_await_pattern(1);
    for (guint pattern = 1; pattern <= 4; pattern++) {
        oqc_ui_await_pattern(pattern);
        oqc_ui_run_for(70);
        oqc_ui_key(PASS_KEY);
    }
    oqc_ui_wait_for("PASS");
    oqc_ui_run_for(200);
    oqc_ui_key(PASS_KEY);
    oqc_ui_await("Pick 2 of 4");
    oqc_ui_key(PASS_KEY);
    oqc_ui_await("It Has None");
    oqc_ui_look("no-serial");
    oqc_ui_type("]C0000123\n");
    oqc_ui_await("This unit was inspected before");
    ck_assert(!oqc_ui_shows("PASS"));

    g_autoptr(OqcLot) lot = oqc_db_find_lot(db, "L1", NULL);
    g_autoptr(GPtrArray) attempts = oqc_db_list_attempts(db, lot->record.id, NULL);

    ck_assert_uint_eq(attempts->len, 1);
    ck_assert_str_eq(((const OqcAttempt *)attempts->pdata[0])->serial, "000123");
    oqc_ui_stop();
}
END_TEST

START_TEST(slips_are_questioned_and_mended)
{
    oqc_test_write_file("erp.csv", "Batch,Part No,Qty\nL1," PRODUCT ",2\n");
    oqc_test_run_free(
        oqc_test_run("--sim", "--db", "station.db", "lot", "import", "erp.csv", NULL));
    g_setenv("OQC_SCREEN", "800x480", TRUE);
    oqc_ui_start(&virtual_bench);
    oqc_ui_open_lot("L1", PRODUCT, "20");
    oqc_ui_wait_for("Is That Right?");
    oqc_ui_look("questioned");
    oqc_ui_click("_Go Ahead Anyway");
    oqc_ui_answer("Check the room", PASS_KEY);
    oqc_ui_await("Pick 1 of 20");

    oqc_ui_click("Lot Menu");
    oqc_ui_click("C_orrect…");
    oqc_ui_fill("Lot size", "2");
    oqc_ui_fill("Reason", "Mistyped");
    oqc_ui_look("correct");
    oqc_ui_click("C_orrect");
    oqc_ui_await("Pick 1 of 2:");
    for (int unit = 0; unit < 2; unit++) {
        oqc_ui_answer("No Marks", PASS_KEY);
        oqc_ui_pass_rest();
        oqc_ui_look(unit == 0 ? "may-be-a-mistake" : "accepted-by-mistake");
    }
    oqc_ui_wait_for("ACCEPTED");
    oqc_ui_key("Up");
    oqc_ui_await("Did it pass by mistake?");
    oqc_ui_look("mistake");
    oqc_ui_key(FAIL_KEY);
    oqc_ui_wait_for("HELD");
    oqc_ui_look("held-by-mistake");
    oqc_ui_stop();
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("scanning");

    tcase_add_test(oqc_test_case(suite, "lot"), a_lot_is_scanned_into_the_right_fields);
    tcase_add_test(oqc_test_case(suite, "unit"), a_unit_is_one_unit_and_a_slip_starts_nothing);
    tcase_add_test(oqc_test_case(suite, "slips"), slips_are_questioned_and_mended);
    return suite;
}
