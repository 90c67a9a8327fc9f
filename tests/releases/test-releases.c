/* What each release really wrote, as make-sample kept it, in this one. */
#include "db/sync/sync.h"
#include "tests/db/sync/plant.h"
#include "tests/support/test.h"

#include <glob.h>
#include <json-glib/json-glib.h>

typedef struct {
    const char *sample;
    const char *reported[7];
    size_t n_tables;
} Release;

enum {
    RELEASE_1,
    RELEASE_2,
    N_RELEASES
};
static const Release releases[N_RELEASES] = {
    {"tests/releases/1.0.0.tar.xz", {"CLEAN", "DOUBTFUL", "SCRAPPED", "OPEN"}, 17},
    {"tests/releases/2.0.0.tar.xz",
     {"CLEAN", "DOUBTFUL", "SCRAPPED", "RELEASED", "OPEN", "PHOTOGRAPHED"},
     25},
};

static void unpack(int release)
{
    g_autofree char *sample = oqc_test_source_path(releases[release].sample);
    const char *argv[] = {"tar", "-xf", sample, "--no-same-owner", NULL};
    int status = -1;

    g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL, &status,
                 NULL);
    ck_assert_int_eq(status, 0);
}

/* Returns what it printed. Interned. */
G_GNUC_PRINTF(2, 3) static const char *oqc(int status, const char *format, ...)
{
    g_autoptr(GString) line = g_string_new("--sim --db station.db ");
    g_auto(GStrv) arguments = NULL;
    va_list values;

    va_start(values, format);
    g_string_append_vprintf(line, format, values);
    va_end(values);
    ck_assert(g_shell_parse_argv(line->str, NULL, &arguments, NULL));
    g_autoptr(OqcTestRun) run = oqc_test_runv((const char *const *)arguments);
    ck_assert_msg(run->status == status, "%s: status %d: %s", line->str, run->status, run->err);
    return g_intern_string(status == 0 ? run->out : run->err);
}

static JsonNode *read_json(const char *folder, const char *name, const char *ending)
{
    g_autofree char *path = g_strconcat(folder, "/", name, ending, NULL);
    g_autofree char *text = oqc_test_read_file(path);

    return json_from_string(text, NULL);
}

/* These two fields say when and by what a report was written. */
static gboolean is_of_the_writing(const char *name)
{
    return g_str_equal(name, "reported") || g_str_equal(name, "software");
}

/* NOLINTNEXTLINE(misc-no-recursion): as deep as a report. */
static void assert_within(JsonNode *old, JsonNode *now, const char *name)
{
    ck_assert_msg(now != NULL && JSON_NODE_TYPE(old) == JSON_NODE_TYPE(now), "%s is gone", name);
    if (JSON_NODE_HOLDS_OBJECT(old)) {
        g_autoptr(GList) members = json_object_get_members(json_node_get_object(old));

        for (const GList *each = members; each != NULL; each = each->next)
            assert_within(json_object_get_member(json_node_get_object(old), each->data),
                          json_object_get_member(json_node_get_object(now), each->data),
                          each->data);
    } else if (JSON_NODE_HOLDS_ARRAY(old)) {
        for (guint i = 0; i < json_array_get_length(json_node_get_array(old)); i++)
            assert_within(json_array_get_element(json_node_get_array(old), i),
                          json_array_get_element(json_node_get_array(now), i), name);
    } else {
        ck_assert_msg(is_of_the_writing(name) || json_node_equal(old, now), "%s changed", name);
    }
}

/* Rows may have been added, and columns at the end. */
static void assert_rows_within(const char *old_path)
{
    g_autofree char *path = g_strconcat("now-", old_path, NULL);
    g_autofree char *old = oqc_test_read_file(old_path);
    g_autofree char *now = oqc_test_read_file(path);
    g_auto(GStrv) old_rows = g_strsplit(g_strchomp(old), "\r\n", -1);
    g_auto(GStrv) rows = g_strsplit(now, "\r\n", -1);
    char **row = rows;

    for (char **wanted = old_rows; *wanted != NULL; wanted++) {
        g_autofree char *first_cell = g_strndup(*wanted, strcspn(*wanted, ","));

        if (is_of_the_writing(first_cell))
            continue;
        while (*row != NULL &&
               !(g_str_has_prefix(*row, *wanted) && strchr(",", (*row)[strlen(*wanted)]) != NULL))
            row++;
        ck_assert_msg(*row != NULL, "%s has lost %s", path, *wanted);
    }
}

START_TEST(every_hash_field_and_column_survives)
{
    const char *const *reported = releases[_i].reported;
    glob_t tables = {0};

    unpack(_i);
    for (guint i = 0; reported[i] != NULL; i++) {
        g_autoptr(JsonNode) hash = read_json(".", reported[i], ".hash.json");
        g_autoptr(JsonNode) verified =
            json_from_string(oqc(0, "verify --json --lot %s", reported[i]), NULL);

        assert_within(hash, verified, "hash");
        oqc(0, "report %s --out now-reports --format all", reported[i]);
        g_autoptr(JsonNode) old = read_json("reports", reported[i], "-report.json");
        g_autoptr(JsonNode) now = read_json("now-reports", reported[i], "-report.json");
        assert_within(old, now, "report");
    }
    oqc(0, "export lots now-reports/lots.csv");
    ck_assert(glob("reports/*.csv", 0, NULL, &tables) == 0);
    ck_assert_uint_eq(tables.gl_pathc, releases[_i].n_tables);
    for (size_t i = 0; i < tables.gl_pathc; i++)
        assert_rows_within(tables.gl_pathv[i]);
    globfree(&tables);

    g_autoptr(JsonNode) seal = read_json(".", "seal", ".json");
    g_autoptr(JsonNode) verified = json_from_string(oqc(0, "verify --json"), NULL);
    assert_within(seal, verified, "seal");
}
END_TEST

START_TEST(its_lots_keep_their_decisions_and_go_on)
{
    unpack(RELEASE_1);
    assert_contains(oqc(0, "lot show DOUBTFUL"), "DOUBTFUL: accepted");
    assert_contains(oqc(0, "attention"), "Accepted with doubts: DOUBTFUL");
    ck_assert_ptr_null(strstr(oqc(0, "attention"), "CLEAN"));
    oqc(0, "lot hold DOUBTFUL --reason 'Two dead units'");
    assert_contains(oqc(0, "attention"), "Held: DOUBTFUL");

    assert_contains(oqc(0, "lot show TWIN"), "TWIN: accepted");
    assert_contains(oqc(0, "lot show twin"), "twin: open");
    assert_contains(oqc(2, "lot show Twin"), "Several lots");
    assert_contains(oqc(2, "lot open scrapped --product TSO12832-00 --size 8"), "SCRAPPED");

    oqc_test_write_file("units.csv", "serial\nscrapped-5-1\nB\nC\n");
    oqc(0, "inspect OPEN --units units.csv");
    assert_contains(oqc(0, "lot show OPEN"), "It failed in an earlier lot");
    oqc(0, "verify");
}
END_TEST

START_TEST(its_backup_can_be_restored_without_losing_a_failure)
{
    glob_t backups = {0};

    unpack(_i);
    ck_assert_int_eq(glob("backups/*.db", 0, NULL, &backups), 0);
    oqc(0, "restore %s", backups.gl_pathv[0]);
    globfree(&backups);
    assert_contains(oqc(0, "lot show SCRAPPED"), "SCRAPPED: rejected");
    oqc(0, "verify");
}
END_TEST

static void assert_answer(const char *role, const char *sql, const char *expected)
{
    g_autofree char *answer = oqc_plant_ask(role, sql);

    ck_assert_str_eq(answer, expected);
}

START_TEST(its_server_is_upgraded_by_the_owner_and_keeps_every_record)
{
    static const char links[] = "SELECT md5(string_agg(hash, '' ORDER BY key)) FROM oqc.records "
                                "WHERE key <= 38";

    unpack(RELEASE_1);
    oqc_plant_create(FALSE);
    g_autofree char *dump = oqc_test_read_file("server.sql");
    g_autofree char *script = g_strconcat(dump, "SELECT format FROM oqc.server", NULL);
    assert_answer("owner", script, "1\n");
    assert_answer("owner", "CREATE VIEW oqc.theirs AS SELECT lot FROM oqc.v_lots", "");
    g_autofree char *before = oqc_plant_ask("owner", links);

    oqc(0, "lot hold DOUBTFUL --reason 'Two dead units'");
    assert_contains(oqc(3, "sync --to '%s'", oqc_plant_address("line")), "as its owner");
    oqc(0, "sync --to '%s'", oqc_plant_address("owner"));
    assert_answer("owner", links, before);
    assert_answer("owner", "SELECT count(*) FROM oqc.theirs", "6\n");
    /* The first release refuses a server of a higher format, and keeps its records. */
    assert_answer("owner", "SELECT format FROM oqc.server", "2\n");
    assert_answer("office", "SELECT lot FROM oqc.v_lots WHERE state = 'held'", "DOUBTFUL\n");

    g_autoptr(OqcDb) desk = oqc_plant_open_station("desk");
    OqcSyncResult result;
    ck_assert(oqc_sync_take_all(desk, NULL));
    oqc_plant_inspect(desk, "NEW", 8, 1);
    ck_assert(oqc_sync(desk, oqc_plant_address("line"), FALSE, NULL, &result, NULL));
    ck_assert_int_eq(result.received, 39);
    oqc_plant_stop();
}
END_TEST

START_TEST(its_holds_tests_and_photographs_go_on)
{
    glob_t photos = {0};

    unpack(RELEASE_2);
    assert_contains(oqc(0, "attention"), "Held: DOUBTFUL");
    assert_contains(oqc(0, "lot show RELEASED"), "RELEASED: accepted");
    oqc(0, "lot reject DOUBTFUL --reason 'Two dead units'");

    oqc(0, "reliability out CLEAN --at '150 min ago'");
    oqc(0, "reliability read CLEAN");
    assert_contains(oqc(0, "reliability list CLEAN"), "powered): Passed");

    oqc(0, "camera photos PHOTOGRAPHED --out now-photos");
    ck_assert_int_eq(glob("photos/*.jpg", 0, NULL, &photos), 0);
    g_autofree char *path = g_strconcat("now-", photos.gl_pathv[0], NULL);
    g_autoptr(GMappedFile) old = g_mapped_file_new(photos.gl_pathv[0], FALSE, NULL);
    g_autoptr(GMappedFile) now = g_mapped_file_new(path, FALSE, NULL);
    globfree(&photos);
    ck_assert(now != NULL && g_mapped_file_get_length(now) == g_mapped_file_get_length(old));
    ck_assert_mem_eq(g_mapped_file_get_contents(now), g_mapped_file_get_contents(old),
                     g_mapped_file_get_length(old));

    oqc(0, "inspect OPEN");
    assert_contains(oqc(0, "lot show OPEN"), "OPEN: accepted");
    oqc(0, "verify");
}
END_TEST

START_TEST(its_server_gives_a_new_desk_every_record)
{
    unpack(RELEASE_2);
    oqc_plant_create(FALSE);
    g_autofree char *dump = oqc_test_read_file("server.sql");
    g_autofree char *script = g_strconcat(dump, "SELECT format FROM oqc.server", NULL);
    assert_answer("owner", script, "2\n");
    oqc(0, "sync --to '%s'", oqc_plant_address("owner"));
    assert_answer("office", "SELECT lot FROM oqc.v_lots WHERE state = 'held'", "DOUBTFUL\n");

    g_autoptr(JsonNode) seal = read_json(".", "seal", ".json");
    g_autoptr(OqcDb) desk = oqc_plant_open_station("desk");
    OqcSyncResult result;
    ck_assert(oqc_sync_take_all(desk, NULL));
    ck_assert(oqc_sync(desk, oqc_plant_address("line"), FALSE, NULL, &result, NULL));
    ck_assert_int_eq(result.received,
                     json_object_get_int_member(json_node_get_object(seal), "records"));
    oqc_plant_stop();
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("releases");
    TCase *each = oqc_test_case(suite, "each");
    TCase *first = oqc_test_case(suite, "1.0.0");
    TCase *second = oqc_test_case(suite, "2.0.0");

    tcase_add_loop_test(each, every_hash_field_and_column_survives, 0, N_RELEASES);
    tcase_add_loop_test(each, its_backup_can_be_restored_without_losing_a_failure, 0, N_RELEASES);
    tcase_add_test(first, its_lots_keep_their_decisions_and_go_on);
    tcase_add_test(first, its_server_is_upgraded_by_the_owner_and_keeps_every_record);
    tcase_add_test(second, its_holds_tests_and_photographs_go_on);
    tcase_add_test(second, its_server_gives_a_new_desk_every_record);
    return suite;
}
