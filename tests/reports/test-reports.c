#include "app/lot/export.h"
#include "db/file/open.h"
#include "db/people/people.h"
#include "tests/reports/lots.h"
#include "tests/support/test.h"

#include <json-glib/json-glib.h>
#include <locale.h>
#include <unistd.h>

#define BOM "\xEF\xBB\xBF"
#define AWKWARD "=批次 \"1\"/../<b>&😀"

static GStrv export(OqcDb *db, const char *lot_id, guint formats)
{
    g_autoptr(GError) error = NULL;
    GStrv paths = oqc_export_lot(db, lot_id, formats, "out", &error);

    assert_no_error(error);
    return paths;
}

/* A lot of 200 has major 20, 0/1 and minor 50, 1/2. Here the major defect at position 1 is voided,
 * the crack at 2 counts, and the major defects at 21 lie beyond their sample. They hold
 * the lot, and QA releases it. */
static char *add_eventful_lot(OqcDb *db)
{
    g_autoptr(OqcSample) sample = test_lots_open(
        db,
        (OqcLotRequest){.name = "L1", .size = 200, .customer = "深圳, \"显示\"", .notes = "=A1"});
    g_autofree char *mistaken = test_lots_judge(db, sample, "uneven");

    ck_assert(oqc_lot_void(db, mistaken, "Dust on the lid", NULL));
    test_lots_fail_station(db, sample);
    for (int position = 1; position <= 21; position++)
        g_free(test_lots_judge(db, sample,
                               position == 2    ? "crack"
                               : position == 21 ? "missing-line+over-current"
                                                : NULL));
    test_lots_finish(db, sample);
    ck_assert(
        oqc_lot_release(db, oqc_sample_get_lot(sample)->record.id, "Tray 3 was sorted", NULL));
    return g_strdup(oqc_sample_get_lot(sample)->record.id);
}

/* Checks the file against the grammar of RFC 4180, with equally many fields on every line. */
static char *read_csv(const char *path, guint rows)
{
    g_autoptr(GRegex) field =
        g_regex_new("(\"([^\"]|\"\")*\"|[^\",\r\n]*)(,|\r\n)", G_REGEX_ANCHORED, 0, NULL);
    char *text = oqc_test_read_file(path);
    guint lines = 0, fields = 0, width = 0;

    ck_assert(g_str_has_prefix(text, BOM) && g_utf8_validate(text, -1, NULL));
    for (int at = 0; text[at] != '\0';) {
        g_autoptr(GMatchInfo) match = NULL;

        ck_assert_msg(g_regex_match_full(field, text, -1, at, 0, &match, NULL), "%s", text + at);
        g_match_info_fetch_pos(match, 0, NULL, &at);
        fields++;
        if (text[at - 1] == '\n') {
            width = lines++ == 0 ? fields : width;
            ck_assert_uint_eq(fields, lines * width);
        }
    }
    ck_assert(rows == 0 || lines == rows + 1);
    return text;
}

static void assert_all(const char *text, const char *const *parts)
{
    for (; *parts != NULL; parts++)
        assert_contains(text, *parts);
}

START_TEST(the_four_tables_audit_the_decision)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autofree char *id = add_eventful_lot(db);
    g_autoptr(OqcLotRecords) recorded = oqc_db_get_lot_records(db, id, NULL);

    /* Where it is installed, this locale would write a decimal comma. */
    setlocale(LC_NUMERIC, "de_DE.UTF-8");
    g_strfreev(export(db, id, OQC_REPORT_CSV));

    g_autofree char *summary = read_csv("out/L1-summary.csv", 0);
    g_autofree char *units = read_csv("out/L1-units.csv", 52);
    g_autofree char *measurements = read_csv("out/L1-measurements.csv", 102);
    g_autofree char *defects = read_csv("out/L1-defects.csv", 4);

    assert_all(summary, (const char *[]){
                            "\nrecords,simulated\r",
                            "\nstate,accepted\r\nunits,50\r\nfailed,2\r",
                            "\nclasses.major.aql,0.65\r",
                            "\nclasses.major.n,20\r\nclasses.major.ac,0\r\nclasses.major.re,1\r",
                            "\nclasses.major.count,0\r\nclasses.major.result,accepted\r",
                            "\nclasses.minor.n,50\r\nclasses.minor.ac,1\r\nclasses.minor.re,2\r",
                            "\nclasses.minor.count,1\r",
                            "\ncustomer,\"深圳, \"\"显示\"\"\"\r",
                            "\nnotes,'=A1\r",
                            "\nattempt_counts.station-error,1\r",
                            "\nfindings.1.serial,SN0002\r\nfindings.1.defect,crack\r",
                            "\nfindings.3.class,major\r\nfindings.3.in_class_sample,no\r",
                            "\nattempt_counts.voided,1\r",
                            "\nreleased,198\r\npulled,2\r\ndoubts.1.kind,beyond-sample\r",
                            "\nrelease_reason,Tray 3 was sorted\r",
                            ".subject,brightness\r",
                            "\nchecks.signature.not-checked,50\r",
                            "\nstatistics.ibat.count,49\r",
                            "\nstatistics.ibat.overloads,1\r",
                            recorded->hash,
                            NULL,
                        });
    assert_all(units, (const char *[]){
                          "\nL1,1,1,SN0001,fail,no,uneven,signature,no,,2",
                          ",Dust on the lid,",
                          "\nL1,2,1,SN0001,station-error,no,,,no,The meter is silent.,",
                          "\nL1,3,1,SN0001,pass,yes,,signature,",
                          "\nL1,23,21,SN0021,fail,yes,missing-line+over-current,",
                          NULL,
                      });
    assert_contains(measurements, "\nL1,3,1,SN0001,pass,yes,ibat,0.025,A,,0.032,passed,no,"
                                  "\"" TEST_METER "\"," TEST_CALIBRATION_DUE ",simulated\r");
    assert_contains(measurements, ",SN0021,fail,yes,ibat,,A,,0.032,failed,yes,");
    assert_contains(measurements, ",idd-sleep,-2e-08,A,");
    assert_contains(defects, ",SN0002,fail,yes,crack,Crack,minor,yes,,,,");
    assert_contains(defects, ",SN0021,fail,yes,missing-line,Missing line,major,no,,7,,");
}
END_TEST

START_TEST(the_manual_names_every_column_and_field)
{
    static const char *const own_names[] = {"major",    "minor",      "ibat",  "idd-sleep",
                                            "power-up", "brightness", "colour"};
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autofree char *id = add_eventful_lot(db);
    g_auto(GStrv) paths = export(db, id, OQC_REPORT_CSV);
    g_autofree char *page = oqc_test_source_path("docs/reference/reports.md");
    g_autoptr(GString) known = g_string_new(NULL);
    g_autofree char *manual = oqc_test_read_file(page);

    for (guint i = 0; i < G_N_ELEMENTS(own_names); i++)
        g_string_append_printf(known, "`%s`", own_names[i]);
    g_string_append(known, manual);
    for (GStrv path = paths; *path != NULL; path++) {
        g_autofree char *text = oqc_test_read_file(*path);
        g_auto(GStrv) lines = g_strsplit(text + strlen(BOM), "\r\n", -1);
        const guint count = strstr(*path, "summary") != NULL ? g_strv_length(lines) : 1;

        for (guint i = 0; i < count; i++) {
            if (i > 0)
                lines[i][strcspn(lines[i], ",")] = '\0';
            g_auto(GStrv) names = g_strsplit_set(lines[i], ",.", -1);

            for (GStrv name = names; *name != NULL; name++) {
                g_autofree char *quoted = g_strdup_printf("`%s`", *name);

                ck_assert_msg(g_ascii_isdigit(**name) || strstr(known->str, quoted),
                              "%s is not in docs/reference/reports.md", quoted);
            }
        }
    }
}
END_TEST

/* A column whose field is missing or misspelt would be empty for ever. */
START_TEST(each_column_has_its_field_in_the_json)
{
    static const char *const csv_only[] = {"field", "not_checked", NULL};
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autofree char *id = add_eventful_lot(db);
    g_auto(GStrv) tables = export(db, id, OQC_REPORT_CSV);
    g_auto(GStrv) reports = export(db, id, OQC_REPORT_JSON);
    g_autofree char *json = oqc_test_read_file(reports[0]);

    for (GStrv path = tables; *path != NULL; path++) {
        g_autofree char *text = oqc_test_read_file(*path);

        text[strcspn(text, "\r")] = '\0';
        g_auto(GStrv) columns = g_strsplit(text + strlen(BOM), ",", -1);

        for (GStrv column = columns; *column != NULL; column++) {
            g_autofree char *field = g_strdup_printf("\"%s\":", *column);

            ck_assert_msg(g_strv_contains(csv_only, *column) || strstr(json, field) != NULL,
                          "reports/lot/json.c sets no field %s", *column);
        }
    }
}
END_TEST

static double number_at(JsonNode *root, const char *path)
{
    g_autoptr(JsonNode) found = json_path_query(path, root, NULL);

    ck_assert_msg(json_array_get_length(json_node_get_array(found)) == 1, "%s", path);
    return json_array_get_double_element(json_node_get_array(found), 0);
}

START_TEST(the_json_holds_every_attempt)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autofree char *id = add_eventful_lot(db);
    g_auto(GStrv) paths = export(db, id, OQC_REPORT_JSON);
    g_autofree char *text = oqc_test_read_file("out/L1-report.json");
    g_autoptr(JsonNode) root = json_from_string(text, NULL);

    ck_assert_ptr_nonnull(root);
    ck_assert_uint_eq(g_strv_length(paths), 1);
    ck_assert_str_eq(json_object_get_string_member(json_node_get_object(root), "notes"), "=A1");
    ck_assert_double_eq(number_at(root, "$.classes.minor.n"), 50);
    ck_assert_double_eq(number_at(root, "$.attempts[51].position"), 50);
    ck_assert_double_eq(number_at(root, "$.attempts[3].readings[0].value"), 0.026);
    /* 24 odd positions, without the overload, and 25 even ones; the voided unit is not in it. */
    ck_assert_double_eq_tol(number_at(root, "$.statistics.ibat.mean"),
                            (24 * 0.025 + 25 * 0.026) / 49, 1e-12);
    assert_contains(text, "\"value\":null");
}
END_TEST

/* The certificate as another program reads it, with each run of blanks as one space. */
static char *read_certificate(OqcDb *db, const char *lot_id, guint *pages)
{
    g_auto(GStrv) paths = export(db, lot_id, OQC_REPORT_PDF);
    const char *command[] = {"pdftotext", "-layout", paths[0], "-", NULL};
    g_autoptr(GRegex) blanks = g_regex_new("[\\s\u00a0]+", 0, 0, NULL);
    g_autofree char *text = NULL;
    g_autofree char *complaints = NULL;

    ck_assert(g_spawn_sync(NULL, (char **)command, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &text,
                           &complaints, NULL, NULL));
    ck_assert_str_eq(complaints, "");
    *pages = 0;
    for (const char *c = text; *c != '\0'; c++)
        *pages += *c == '\f';
    return g_regex_replace_literal(blanks, text, -1, 0, " ", 0, NULL);
}

START_TEST(the_certificate_states_plan_counts_and_verdict)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autofree char *id = add_eventful_lot(db);
    g_autoptr(OqcLotRecords) recorded = oqc_db_get_lot_records(db, id, NULL);
    guint pages;
    g_autofree char *text = read_certificate(db, id, &pages);

    assert_all(text, (const char *[]){
                         "Certificate of Inspection",
                         "ACCEPTED",
                         "SIMULATED",
                         "深圳",
                         "0.65 20 0 1 20 0 Accepted",
                         "1.0 50 1 2 50 1 Accepted",
                         "≤ 32 mA 50 25 mA 25.51 mA 26 mA",
                         "Not checked Current signature",
                         TEST_CALIBRATION_DUE,
                         "SN0021 Missing line Major * Row 7",
                         "Dust on the lid",
                         "198 of 200 released",
                         "Found beyond the sample",
                         "Tray 3 was sorted",
                         "Brightness: the profile leaves it out",
                         "Station errors: 1",
                         "SN0050",
                         recorded->hash,
                         NULL,
                     });
    ck_assert_uint_le(pages, 2);
}
END_TEST

START_TEST(no_paper_of_a_held_lot_says_accepted)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autofree char *id = test_lots_add(db, "L1", 2, NULL);
    guint pages;

    ck_assert(oqc_lot_hold(db, id, "A complaint", NULL));
    g_autofree char *text = read_certificate(db, id, &pages);
    g_autofree char *lower = g_ascii_strdown(text, -1);
    g_strfreev(export(db, id, OQC_REPORT_CSV));
    g_autofree char *summary = read_csv("out/L1-summary.csv", 0);

    assert_all(text, (const char *[]){"HELD", "0 of 2 released", "A complaint", NULL});
    ck_assert(strstr(lower, "accepted") == NULL && strstr(lower, "certificate of") == NULL);
    assert_all(summary, (const char *[]){"\nstate,held\r", "major.result,held\r", NULL});
}
END_TEST

/* At AQL 10 a lot of 26 has 3 units under reduced inspection, with Ac 1 and Re 3. */
START_TEST(the_reports_say_what_was_let_through)
{
    const OqcSwitchRequest pin = {OQC_SWITCH_PIN, TEST_PRODUCT, .severity = OQC_SEVERITY_REDUCED,
                                  .reason = "For the test"};
    const OqcPlanChange plan = {TEST_PRODUCT, .text = "[class major]\naql = 10\ndefects = others",
                                .reason = "For the test"};
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcAttempt) marked = oqc_attempt_new();
    guint pages;

    ck_assert(oqc_plan_in_force_revise(db, &plan, NULL) &&
              oqc_plan_in_force_switch(db, &pin, NULL));
    g_autoptr(OqcSample) sample = test_lots_open(db, (OqcLotRequest){.name = "L1", .size = 26});
    const char *id = oqc_sample_get_lot(sample)->record.id;
    ck_assert(oqc_lot_check_room(db, sample, &(OqcRoomCheck){31, 50, TRUE, "No cooling"}, NULL));
    marked->position = 1;
    marked->outcome = OQC_OUTCOME_PASS;
    oqc_attempt_add_step(marked, &(OqcStep){"cosmetic", OQC_STEP_PASSED, "allowed: scratch"});
    ck_assert(oqc_sample_record(sample, db, marked, NULL, NULL));
    g_free(test_lots_judge(db, sample, "crack"));
    g_free(test_lots_judge(db, sample, "crack"));

    g_autofree char *text = read_certificate(db, id, &pages);
    g_strfreev(export(db, id, OQC_REPORT_CSV));
    g_autofree char *summary = read_csv("out/L1-summary.csv", 0);
    const char *const stated[] = {"No cooling", "within limits: 1", "between Ac 1 and Re 3",
                                  "Colour: the profile leaves it out", NULL};

    assert_contains(text, "ACCEPTED");
    assert_all(text, stated);
    assert_all(summary, stated);
}
END_TEST

START_TEST(an_unfinished_lot_gets_no_certificate)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) sample = test_lots_open(db, (OqcLotRequest){.name = "L1", .size = 200});
    guint pages;
    g_autofree char *text = read_certificate(db, oqc_sample_get_lot(sample)->record.id, &pages);

    assert_contains(text, "does not release it");
    ck_assert(!g_regex_match_simple("accepted|certificate", text, G_REGEX_CASELESS, 0));
    g_strfreev(export(db, oqc_sample_get_lot(sample)->record.id, OQC_REPORT_CSV));
    g_free(read_csv("out/L1-units.csv", 0));
}
END_TEST

/* Letter G at AQL 4.0 has the double plan 20, 1/4 then 20, 4/5, so two defectives need both. */
START_TEST(a_staged_plan_shows_each_stage)
{
    const OqcPlanChange change = {
        .product = TEST_PRODUCT,
        .text = "[sampling]\ntype = double\n[class major]\naql = 4.0\ndefects = others\n",
        .reason = "Trial",
    };
    g_autoptr(OqcDb) db = test_lots_open_db();

    ck_assert(oqc_plan_in_force_revise(db, &change, NULL));
    g_autoptr(OqcSample) sample = test_lots_open(db, (OqcLotRequest){.name = "L1", .size = 200});
    guint pages;

    g_free(test_lots_judge(db, sample, "uneven"));
    g_free(test_lots_judge(db, sample, "uneven"));
    test_lots_finish(db, sample);
    g_autofree char *text = read_certificate(db, oqc_sample_get_lot(sample)->record.id, &pages);

    assert_all(text, (const char *[]){"Double G 4.0 40 4 5 40 2 Accepted", "sample 2 of 2",
                                      "20, 1/4; 40, 4/5", NULL});
}
END_TEST

START_TEST(a_sorted_lot_releases_only_its_good_units)
{
    g_autoptr(OqcDb) db = test_lots_open_db();

    g_free(test_lots_add(db, "L1", 2, "crack"));
    g_autoptr(OqcSample) sample =
        test_lots_open(db, (OqcLotRequest){.name = "L2", .resubmits = "L1", .sort = TRUE});
    guint pages;

    g_free(test_lots_judge(db, sample, "crack"));
    test_lots_finish(db, sample);
    g_autofree char *text = read_certificate(db, oqc_sample_get_lot(sample)->record.id, &pages);

    assert_all(text, (const char *[]){"SORTED", "1 of 2 released", "Sorted from L1", NULL});
}
END_TEST

START_TEST(only_simulated_reports_say_so)
{
    g_autoptr(OqcDb) db = oqc_db_open("real.db", OQC_DB_PRODUCTION, NULL);
    const OqcRoomCheck room = {.temperature = 23, .humidity = 55, .checklist = TRUE};

    ck_assert(oqc_db_add_person(db, &(OqcAccount){"QA 1", OQC_ROLE_QA, .pin = "48213"}, NULL));
    g_autoptr(OqcSample) sample = test_lots_open(db, (OqcLotRequest){.name = "L1", .size = 2});
    const char *id = oqc_sample_get_lot(sample)->record.id;
    guint pages;

    ck_assert(oqc_lot_check_room(db, sample, &room, NULL));
    test_lots_finish(db, sample);
    g_strfreev(export(db, id, OQC_REPORT_CSV));
    g_autofree char *text = read_certificate(db, id, &pages);
    g_autofree char *summary = read_csv("out/L1-summary.csv", 0);

    assert_all(text, (const char *[]){"ACCEPTED", "23.0 °C, 55 %", "Inspected by QA 1", NULL});
    ck_assert_ptr_null(strstr(text, "SIMULATED"));
    assert_contains(summary, "\nrecords,production\r");
}
END_TEST

START_TEST(long_and_awkward_text_is_all_there)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(GString) notes = g_string_new(NULL);

    for (int i = 1; i <= 90; i++)
        g_string_append_printf(notes, "Line %d of the notes\n", i);
    g_autoptr(OqcSample) sample =
        test_lots_open(db, (OqcLotRequest){.name = AWKWARD, .size = 200, .notes = notes->str});
    const char *id = oqc_sample_get_lot(sample)->record.id;

    for (int i = 0; i < 50; i++)
        g_free(test_lots_judge(db, sample, "crack+uneven"));
    ck_assert(oqc_lot_dispose(db, id, OQC_DISPOSITION_CONCESSION, "C-17", "Agreed", NULL));

    guint pages;
    g_autofree char *text = read_certificate(db, id, &pages);
    g_autofree char *last = g_strdup_printf("Page %u of %u", pages, pages);

    assert_all(text, (const char *[]){"REJECTED", "/../<b>&", "Ship under concession", "C-17", last,
                                      NULL});
    for (int i = 1; i <= 90; i++) {
        g_autofree char *line = g_strdup_printf("Line %d of", i);
        g_autofree char *defect = g_strdup_printf("SN%04d Crack", MIN(i, 50));

        assert_all(text, (const char *[]){line, defect, NULL});
    }
}
END_TEST

START_TEST(two_lots_never_share_a_file)
{
    static const char *const names[] = {"a/b", "a_b", "a:b", AWKWARD};
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *id = test_lots_add(db, names[i], 2, NULL);
        g_auto(GStrv) paths = export(db, id, OQC_REPORT_CSV);

        for (GStrv path = paths; *path != NULL; path++) {
            g_autofree char *folder = g_path_get_dirname(*path);

            ck_assert_str_eq(folder, "out");
            ck_assert(g_hash_table_add(seen, g_strdup(*path)));
        }
    }
    ck_assert_uint_eq(g_hash_table_size(seen), 16);
}
END_TEST

/* Neither station knows of the other's lot. */
START_TEST(two_stations_with_one_lot_name_keep_both_reports)
{
    static const guint formats[] = {OQC_REPORT_CSV, OQC_REPORT_JSON, OQC_REPORT_PDF};
    g_autoptr(OqcDb) here = test_lots_open_db();
    g_autoptr(OqcDb) there = oqc_db_open("other.db", OQC_DB_SIMULATED, NULL);
    g_autofree char *ours = test_lots_add(here, "L1", 2, NULL);
    g_autofree char *theirs = test_lots_add(there, "L1", 2, "crack");
    g_auto(GStrv) first = export(here, ours, formats[_i]);
    g_auto(GStrv) other = export(there, theirs, OQC_REPORT_CSV);
    g_auto(GStrv) again = export(here, ours, formats[_i]);

    ck_assert(g_str_has_prefix(first[0], "out/L1-"));
    ck_assert(g_str_has_prefix(other[0], "out/L1~"));
    ck_assert_str_eq(again[0], first[0]);
}
END_TEST

/* A Windows share would take the two plain names for one. */
START_TEST(names_that_differ_in_case_give_different_files)
{
    g_autoptr(OqcDb) here = test_lots_open_db();
    g_autoptr(OqcDb) there = oqc_db_open("other.db", OQC_DB_SIMULATED, NULL);
    g_autofree char *large = test_lots_add(here, "Ä2", 2, NULL);
    g_autofree char *small = test_lots_add(there, "ä2", 2, NULL);

    /* A link stands for such a share. */
    g_strfreev(export(here, large, OQC_REPORT_JSON));
    ck_assert_int_eq(symlink("Ä2-report.json", "out/ä2-report.json"), 0);
    g_auto(GStrv) second = export(there, small, OQC_REPORT_JSON);

    ck_assert(g_str_has_prefix(second[0], "out/ä2~"));
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("reports");
    TCase *tables = oqc_test_case(suite, "tables");
    TCase *certificate = oqc_test_case(suite, "certificate");

    tcase_add_test(tables, the_four_tables_audit_the_decision);
    tcase_add_test(tables, the_manual_names_every_column_and_field);
    tcase_add_test(tables, each_column_has_its_field_in_the_json);
    tcase_add_test(tables, the_json_holds_every_attempt);
    tcase_add_test(tables, two_lots_never_share_a_file);
    tcase_add_loop_test(tables, two_stations_with_one_lot_name_keep_both_reports, 0, 3);
    tcase_add_test(tables, names_that_differ_in_case_give_different_files);
    tcase_add_test(certificate, the_certificate_states_plan_counts_and_verdict);
    tcase_add_test(certificate, no_paper_of_a_held_lot_says_accepted);
    tcase_add_test(certificate, the_reports_say_what_was_let_through);
    tcase_add_test(certificate, an_unfinished_lot_gets_no_certificate);
    tcase_add_test(certificate, a_staged_plan_shows_each_stage);
    tcase_add_test(certificate, a_sorted_lot_releases_only_its_good_units);
    tcase_add_test(certificate, only_simulated_reports_say_so);
    tcase_add_test(certificate, long_and_awkward_text_is_all_there);
    return suite;
}
