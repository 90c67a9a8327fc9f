/* The QA desk's list of lots, and what is done from it. */
#include "db/file/open.h"
#include "db/queries/lot-list.h"
#include "db/records/pending.h"
#include "db/records/station.h"
#include "tests/reports/lots.h"
#include "tests/ui/harness.h"

#include <glib/gstdio.h>
#include <glob.h>

#define AWKWARD "<b>批&😀"

static const OqcOptions options = {.sim = TRUE, .desk = TRUE, .db = "test.db"};

static OqcLotSummary *summary_of(OqcDb *db, const char *lot_id)
{
    OqcLotSummary *summary = oqc_db_get_lot_summary(db, lot_id, NULL);

    ck_assert_ptr_nonnull(summary);
    return summary;
}

/* Searching waits for the typing to pause. */
static void search(const char *text, const char *gone)
{
    oqc_ui_fill("Search", text);
    oqc_ui_wait_gone(gone);
    oqc_ui_settle();
}

START_TEST(finds_a_reading_and_voids_its_unit)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) sample = test_lots_open(
        db, (OqcLotRequest){.name = "L-100", .size = 200, .customer = "深圳 & Co", .notes = "<i>"});

    for (int position = 1; position <= 40; position++)
        g_free(test_lots_judge(db, sample, position == 40 ? "missing-line+over-current" : NULL));
    test_lots_finish(db, sample);
    g_free(test_lots_add(db, AWKWARD, 2, "crack"));

    oqc_ui_start(&options);
    oqc_ui_open_page("lots");
    oqc_ui_wait_for("awaits QA’s disposition");
    ck_assert(oqc_ui_shows(AWKWARD));
    oqc_ui_choose("State", "Held");
    oqc_ui_wait_gone(AWKWARD);
    oqc_ui_wait_for("20 of 20");
    ck_assert(oqc_ui_shows("\n<i>\n"));
    oqc_ui_look("lots");

    /* A serial is found whatever the filters are. */
    oqc_ui_choose("State", "Cancelled");
    oqc_ui_wait_for("No Lots Found");
    search("sn0040\n", "No Lots Found");
    oqc_ui_wait_for("Missing line · Row 7");
    ck_assert(oqc_ui_shows("Overload\n≤\u00a032\u00a0mA"));
    oqc_ui_look("lots-serial");

    oqc_ui_click("Void…");
    oqc_ui_fill("Reason", "Wrong tray");
    oqc_ui_look("lots-void");
    oqc_ui_click("Void");
    oqc_ui_wait_for(": Wrong tray");
    oqc_ui_wait_for("In progress");
    oqc_ui_click("History");
    oqc_ui_wait_for("Reopened");
    oqc_ui_look("lots-history");

    g_autoptr(OqcLotSummary) after = summary_of(db, oqc_sample_get_lot(sample)->record.id);
    ck_assert_int_eq(after->state, OQC_LOT_OPEN);
    ck_assert_int_eq(after->units, 49);
    ck_assert_int_eq(after->failed, 0);
    oqc_ui_stop();
}
END_TEST

static gboolean file_matches(gconstpointer pattern)
{
    glob_t found;
    const gboolean any = glob(pattern, 0, NULL, &found) == 0;

    globfree(&found);
    return any;
}

START_TEST(stops_disposes_cancels_and_exports)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) idle = test_lots_open(db, (OqcLotRequest){.name = "Idle", .size = 200});
    g_autoptr(OqcSample) bad = test_lots_open(db, (OqcLotRequest){.name = "Bad", .size = 200});
    OqcOptions exporting = options;

    g_free(test_lots_judge(db, bad, "uneven"));
    test_lots_set_export_folder("station.conf", "drive/qa");
    exporting.config = "station.conf";
    oqc_ui_start(&exporting);
    oqc_ui_open_page("lots");
    oqc_ui_wait_for("Rejection is certain");
    oqc_ui_click("Reject Now…");
    oqc_ui_fill("Reason", "Enough\n");
    oqc_ui_click("Disposition…");
    oqc_ui_choose("Disposition", "Ship under concession");
    oqc_ui_fill("Number of the concession", "C-17");
    oqc_ui_fill("Reason", "Agreed");
    oqc_ui_look("lots-disposition");
    oqc_ui_click("Record");
    oqc_ui_wait_gone("awaits QA’s disposition");

    g_autoptr(OqcLotSummary) stopped = summary_of(db, oqc_sample_get_lot(bad)->record.id);
    ck_assert_int_eq(stopped->decision->type, OQC_EVENT_STOP);
    ck_assert_str_eq(stopped->disposition->disposition, "concession");
    ck_assert_str_eq(stopped->disposition->detail, "C-17");

    g_mkdir("out", 0755);
    oqc_ui_click("Export Report…");
    oqc_ui_choose_path("out");
    oqc_ui_wait_until(file_matches, "out/Bad-certificate.pdf", "the certificate");

    /* The export folder is out of reach, and catches up when the next lot closes. */
    oqc_ui_click("status");
    oqc_ui_wait_for("Reports are waiting to be exported");
    oqc_ui_key("Escape");
    g_mkdir("drive", 0755);
    oqc_ui_click("Idle");
    oqc_ui_click("Cancel Lot…");
    oqc_ui_fill("Reason", "Wrong size\n");
    oqc_ui_wait_until(file_matches, "drive/qa/simulated/Idle~*-summary.csv", "the new lot");
    oqc_ui_wait_until(file_matches, "drive/qa/simulated/Bad~*-summary.csv", "the waiting lot");

    g_autoptr(OqcLotSummary) cancelled = summary_of(db, oqc_sample_get_lot(idle)->record.id);
    ck_assert_int_eq(cancelled->state, OQC_LOT_CANCELLED);
    oqc_ui_stop();
}
END_TEST

static void fetch_other_station(OqcDb *db, const char *lot)
{
    g_autoptr(OqcDb) other = oqc_db_open("other.db", OQC_DB_SIMULATED, NULL);

    ck_assert(oqc_db_name_station(other, "Line 2", NULL));
    g_free(test_lots_add(other, lot, 2, NULL));
    oqc_test_carry(other, db);
}

START_TEST(tells_stations_apart_and_imports_pending_lots)
{
    g_autoptr(OqcDb) db = test_lots_open_db();

    oqc_test_write_file("erp.csv", "Ref,Material,Plant,Unrestricted,BUn\n"
                                   "P<1>," TEST_PRODUCT ",1000,810,PC\nP2," TEST_PRODUCT
                                   ",1000,2,BOX\nP3,FPC-30,1000,5,PC\n");
    oqc_ui_start(&options);
    oqc_ui_open_page("lots");
    oqc_ui_wait_for("Make a Demonstration History");
    oqc_ui_look("lots-empty");

    g_free(test_lots_add(db, "L1", 2, "crack"));
    fetch_other_station(db, "L1");
    oqc_ui_wait_for("Station Line 2 · name used twice");
    oqc_ui_click("Station Line 2 · name used twice");
    oqc_ui_wait_for("This lot belongs to station Line 2");
    oqc_ui_click("Units");
    ck_assert(!gtk_widget_is_sensitive(oqc_ui_find("Void…")));
    oqc_ui_look("lots-stations");

    oqc_ui_click("Pending…");
    oqc_ui_click("Import…");
    oqc_ui_choose_path("erp.csv");
    oqc_ui_wait_for("no header row that names a column “lot”");
    ck_assert(!gtk_widget_is_sensitive(oqc_ui_find("Import")));
    oqc_ui_choose("Column A", "Lot");
    oqc_ui_wait_for("There is no product “FPC-30”");
    oqc_ui_look("import-questions");
    oqc_ui_fill("Pieces in one BOX", "100");
    oqc_ui_click("Leave out rows of other products");
    oqc_ui_wait_for("Units in them: 1010.");
    oqc_ui_wait_for("Columns left out: C “Plant”");
    oqc_ui_look("import-ready");
    oqc_ui_click("Import");
    oqc_ui_wait_for("New or changed: 2.");
    oqc_ui_wait_for("Lot size 810");
    oqc_ui_look("lots-pending");
    oqc_ui_click("Withdraw P<1>");
    oqc_ui_wait_gone("Lot size 810");

    g_autoptr(GPtrArray) pending = oqc_db_list_pending_lots(db, NULL);
    ck_assert_uint_eq(pending->len, 1);
    ck_assert_str_eq(((const OqcPendingLot *)pending->pdata[0])->name, "P2");
    oqc_ui_stop();
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("lots-page");

    tcase_add_test(oqc_test_case(suite, "void"), finds_a_reading_and_voids_its_unit);
    tcase_add_test(oqc_test_case(suite, "life"), stops_disposes_cancels_and_exports);
    tcase_add_test(oqc_test_case(suite, "stations"), tells_stations_apart_and_imports_pending_lots);
    return suite;
}
