/* The commands, and the automatic export. */
#include "app/lot/export-job.h"
#include "tests/reports/lots.h"
#include "tests/support/test.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <glob.h>
#include <json-glib/json-glib.h>

#define OQC(...) oqc_test_run("--sim", "--db", "test.db", __VA_ARGS__, NULL)

static void set_day(OqcDb *db, int day, int hour)
{
    g_autoptr(GDateTime) time = g_date_time_new_local(2025, 3, day, hour, 59, 0);

    oqc_db_set_time(db, g_date_time_to_unix(time) * G_USEC_PER_SEC);
}

/* Lots of 10 are inspected whole, with Ac 0. R, which resubmits B, is in neither rate. */
static void add_history(void)
{
    g_autoptr(OqcDb) db = test_lots_open_db();

    set_day(db, 1, 0);
    g_free(test_lots_add(db, "A", 10, NULL));
    set_day(db, 2, 23);
    g_free(test_lots_add(db, "B", 10, "missing-line+crack"));
    set_day(db, 3, 0);
    g_free(test_lots_add(db, "=C", 10, NULL));
    g_free(test_lots_add(db, "D", 10, NULL));

    g_autoptr(OqcSample) again = test_lots_open(db, (OqcLotRequest){.name = "R", .resubmits = "B"});
    test_lots_finish(db, again);
}

START_TEST(report_writes_the_files_that_it_names)
{
    add_history();
    g_autoptr(OqcTestRun) csv = OQC("report", "B", "--format", "csv", "--out", "new/folder");
    g_autoptr(OqcTestRun) json = OQC("report", "A", "--format", "json", "--json");
    g_autofree char *summary = oqc_test_read_file("new/folder/B-summary.csv");

    ck_assert_str_eq(csv->out, "new/folder/B-units.csv\nnew/folder/B-measurements.csv\n"
                               "new/folder/B-defects.csv\nnew/folder/B-summary.csv\n");
    assert_contains(summary, "\nstate,rejected\r");
    assert_contains(summary, "\ndisposition,resubmit\r");
    ck_assert_str_eq(json->out, "{\"files\":[\"./A-report.json\"]}\n");
}
END_TEST

static const struct {
    const char *arguments[8];
    int status;
    const char *cause;
} refusals[] = {
    {{"report", "Z"}, 2, "Z"},
    {{"report", "A", "--format", "xls"}, 2, "pdf"},
    {{"report", "A", "--out", "test.db/x"}, 3, "test.db/x"},
    {{"export", "lots", "test.db"}, 2, "database"},
    {{"export", "lots", "x.csv", "--from", "2025-03-02", "--to", "2025-03-01"}, 2, "before"},
    {{"export", "waiting"}, 2, "No export folder"},
    {{"trends", "--product", "TSO12864-70"}, 2, "TSO12864-70"},
};

START_TEST(bad_requests_name_their_cause)
{
    g_autoptr(OqcDb) db = test_lots_open_db();

    g_free(test_lots_add(db, "A", 2, NULL));
    for (guint i = 0; i < G_N_ELEMENTS(refusals); i++) {
        const char *const *a = refusals[i].arguments;
        g_autoptr(OqcTestRun) run = OQC(a[0], a[1], a[2], a[3], a[4], a[5], a[6]);

        ck_assert_msg(run->status == refusals[i].status, "%d: %s", run->status, run->err);
        assert_contains(run->err, refusals[i].cause);
    }
}
END_TEST

START_TEST(a_period_includes_its_last_day)
{
    add_history();
    g_autoptr(OqcTestRun) two =
        OQC("export", "lots", "two.csv", "--from", "2025-03-01", "--to", "2025-03-02");
    g_autoptr(OqcTestRun) all = OQC("export", "lots", "all.csv", "--json");
    g_autofree char *text = oqc_test_read_file("all.csv");
    g_auto(GStrv) lines = g_strsplit(text, "\r\n", -1);

    ck_assert_str_eq(two->out, "Lots exported: 2\n");
    ck_assert_str_eq(all->out, "{\"lots\":5}\n");
    assert_contains(lines[0], ",records,major_aql,major_severity,major_n,major_ac,major_re,");
    assert_contains(lines[2], "B," TEST_PRODUCT ",,,,10,rejected,10,1,");
    assert_contains(lines[2], ",0.65,normal,10,0,1,1,rejected,1,normal,10,0,1,0,accepted");
    ck_assert(g_str_has_prefix(lines[3], "'=C,"));
}
END_TEST

START_TEST(trends_leave_resubmissions_out_of_the_rates)
{
    add_history();
    g_autoptr(OqcTestRun) run = OQC("trends", "--product", "tso12864-07", "--json");
    g_autoptr(OqcTestRun) words = OQC("trends", "--product", TEST_PRODUCT, "--to", "2025-03-02");
    g_autoptr(JsonNode) root = json_from_string(run->out, NULL);
    JsonObject *trends = json_node_get_object(root);
    JsonObject *ibat =
        json_object_get_object_member(json_object_get_object_member(trends, "statistics"), "ibat");

    ck_assert_double_eq(json_object_get_double_member(trends, "acceptance"), 3.0 / 4);
    ck_assert_double_eq(json_object_get_double_member(trends, "yield"), 39.0 / 40);
    ck_assert_uint_eq(json_array_get_length(json_object_get_array_member(trends, "p_chart")), 4);
    /* 6.5 mA to the limit, and every moving range is 1 mA. */
    ck_assert_double_eq_tol(json_object_get_double_member(ibat, "cpk"), 6.5 * 1.128 / 3, 1e-3);
    assert_contains(run->out, "{\"row\":7,\"column\":null,\"count\":1}");
    assert_contains(words->out, "(1 accepted, 1 rejected)");
    assert_contains(words->out, "SIMULATED");
}
END_TEST

static guint export_round(OqcDb *db, const char *folder, GError **error)
{
    g_autoptr(OqcConfig) config = oqc_config_new(NULL);
    guint written;

    config->export_folder = g_strdup(folder);
    config->export_formats = OQC_CONFIG_EXPORT_CSV;
    g_autoptr(OqcExportJob) job = oqc_export_job_start(db, config);

    ck_assert(oqc_export_job_wait(job, 5 * G_TIME_SPAN_MINUTE));
    ck_assert(oqc_export_job_get_result(job, &written, error) || error != NULL);
    return written;
}

static void assert_exported(const char *pattern, const char *part)
{
    glob_t found;

    ck_assert_int_eq(glob(pattern, 0, NULL, &found), 0);
    ck_assert_uint_eq(found.gl_pathc, 1);

    g_autofree char *text = oqc_test_read_file(found.gl_pathv[0]);
    assert_contains(text, part);
    globfree(&found);
}

START_TEST(a_missing_drive_delays_the_export)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) open = test_lots_open(db, (OqcLotRequest){.name = "Open", .size = 2});
    g_autoptr(GError) error = NULL;

    g_free(test_lots_add(db, "A", 2, NULL));
    ck_assert_uint_eq(export_round(db, "drive/qa", &error), 0);
    assert_contains(error->message, "drive/qa");
    ck_assert(!g_file_test("drive", G_FILE_TEST_EXISTS));

    g_free(test_lots_add(db, "B", 2, "crack"));
    g_mkdir("drive", 0755);
    ck_assert_uint_eq(export_round(db, "drive/qa", NULL), 2);
    ck_assert_uint_eq(export_round(db, "drive/qa", NULL), 0);
    assert_exported("drive/qa/simulated/A~*-summary.csv", "\nstate,accepted\r");

    test_lots_finish(db, open);
    ck_assert_uint_eq(export_round(db, "drive/qa", NULL), 1);
}
END_TEST

static GMutex drive; /* held while the drive hangs */
static int waiting_for_drive;

/* Takes the place of the C library's, so that a folder can hang as one on a dead server does. */
int mkdir(const char *path, mode_t mode)
{
    if (strstr(path, "hanging") != NULL) {
        g_atomic_int_set(&waiting_for_drive, TRUE);
        g_mutex_lock(&drive);
        g_mutex_unlock(&drive);
    }
    return mkdirat(AT_FDCWD, path, mode);
}

START_TEST(a_hanging_drive_does_not_hold_up_the_next_lot)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcConfig) config = oqc_config_new(NULL);

    config->export_folder = g_strdup("hanging");
    config->export_formats = OQC_CONFIG_EXPORT_CSV;
    g_free(test_lots_add(db, "A", 2, NULL));
    g_mutex_lock(&drive);
    g_autoptr(OqcExportJob) job = oqc_export_job_start(db, config);

    while (!g_atomic_int_get(&waiting_for_drive))
        ck_assert(!oqc_export_job_wait(job, G_TIME_SPAN_MILLISECOND));
    g_free(test_lots_add(db, "B", 2, "crack"));
    ck_assert(!oqc_export_job_wait(job, 0));

    g_mutex_unlock(&drive);
    ck_assert(oqc_export_job_wait(job, 5 * G_TIME_SPAN_MINUTE));
    assert_exported("hanging/simulated/A~*-summary.csv", "\nstate,accepted\r");
    ck_assert_uint_eq(export_round(db, "hanging", NULL), 1);
    assert_exported("hanging/simulated/B~*-summary.csv", "\nstate,rejected\r");
}
END_TEST

START_TEST(a_withdrawn_verdict_does_not_stay_in_the_folder)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) sample = test_lots_open(db, (OqcLotRequest){.name = "A", .size = 2});
    g_autofree char *first = test_lots_judge(db, sample, NULL);

    test_lots_finish(db, sample);
    ck_assert_uint_eq(export_round(db, "qa", NULL), 1);
    ck_assert(oqc_lot_void(db, first, "Wrong tray", NULL));
    ck_assert_uint_eq(export_round(db, "qa", NULL), 1);
    assert_exported("qa/simulated/A~*-summary.csv", "\nstate,open\r");
}
END_TEST

START_TEST(a_command_that_closes_a_lot_exports_it)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) sample = test_lots_open(db, (OqcLotRequest){.name = "A", .size = 2});

    test_lots_set_export_folder("station.conf", "drive/qa");
    g_autoptr(OqcTestRun) cancel =
        OQC("--config", "station.conf", "lot", "cancel", "A", "--reason", "Wrong size");
    ck_assert_int_eq(cancel->status, 0);
    assert_contains(cancel->err, "waiting to be exported");

    /* A command that closes no lot leaves the folder alone. */
    g_autoptr(OqcTestRun) next = OQC("--config", "station.conf", "lot", "open", "B", "--product",
                                     TEST_PRODUCT, "--size", "2");
    ck_assert_int_eq(next->status, 0);
    ck_assert_ptr_null(strstr(next->err, "export"));

    g_mkdir("drive", 0755);
    g_autoptr(OqcTestRun) retry = OQC("--config", "station.conf", "export", "waiting");
    ck_assert_str_eq(retry->out, "Lots exported: 1\n");
    assert_exported("drive/qa/simulated/A~*-summary.csv", "Wrong size");
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("export");
    TCase *commands = oqc_test_case(suite, "commands");
    TCase *automatic = oqc_test_case(suite, "automatic");

    tcase_add_test(commands, report_writes_the_files_that_it_names);
    tcase_add_test(commands, bad_requests_name_their_cause);
    tcase_add_test(commands, a_period_includes_its_last_day);
    tcase_add_test(commands, trends_leave_resubmissions_out_of_the_rates);
    tcase_add_test(automatic, a_missing_drive_delays_the_export);
    tcase_add_test(automatic, a_hanging_drive_does_not_hold_up_the_next_lot);
    tcase_add_test(automatic, a_withdrawn_verdict_does_not_stay_in_the_folder);
    tcase_add_test(automatic, a_command_that_closes_a_lot_exports_it);
    return suite;
}
