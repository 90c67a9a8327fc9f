#include "app/lot/actions.h"
#include "app/lot/opening.h"
#include "app/records.h"
#include "db/file/backup.h"
#include "db/file/open.h"
#include "db/file/restore.h"
#include "db/file/verify.h"
#include "db/records/station.h"
#include "db/sync/conflicts.h"
#include "db/sync/sync.h"
#include "tests/db/sync/plant.h"
#include "tests/support/test.h"

#include <gio/gunixsocketaddress.h>
#include <signal.h>
#include <sqlite3.h>
#include <string.h>

#define LINKS "SELECT hash FROM chain WHERE "
#define SHARED "kind IN ('station', 'revision', 'lot-event', 'void', 'act', 'notice')"

static OqcSyncResult sync_as(OqcDb *db, const char *role)
{
    g_autoptr(GError) error = NULL;
    OqcSyncResult result;

    oqc_sync(db, oqc_plant_address(role), TRUE, NULL, &result, &error);
    assert_no_error(error);
    return result;
}

static void assert_refused(OqcDb *db, const char *role, const char *cause)
{
    g_autoptr(GError) error = NULL;
    OqcSyncResult result;

    ck_assert(!oqc_sync(db, oqc_plant_address(role), TRUE, NULL, &result, &error));
    assert_contains(error->message, cause);
}

static void assert_answer(const char *role, const char *sql, const char *part)
{
    g_autofree char *answer = oqc_plant_ask(role, sql);

    assert_contains(answer, part);
}

/* In the form of oqc_plant_ask(). */
static char *ask_file(const OqcDb *db, const char *sql)
{
    GString *text = g_string_new(NULL);
    sqlite3 *file = NULL;

    ck_assert_int_eq(sqlite3_open(oqc_db_get_path(db), &file), SQLITE_OK);
    ck_assert_int_eq(sqlite3_exec(file, sql, oqc_test_add_row, text, NULL), SQLITE_OK);
    sqlite3_close(file);
    return g_string_free(text, FALSE);
}

static void assert_same(const OqcDb *db, const char *here, const char *there)
{
    g_autofree char *local = ask_file(db, here);
    g_autofree char *search = g_strconcat("SET search_path = oqc; ", there, NULL);
    g_autofree char *remote = oqc_plant_ask("line", search);

    ck_assert_msg(*local != '\0' && g_str_equal(local, remote), "%s:\n%.500s\n%.500s", here, local,
                  remote);
}

static OqcDb *open_desk(void)
{
    OqcDb *desk = oqc_plant_open_station("desk");

    ck_assert(oqc_sync_take_all(desk, NULL));
    return desk;
}

/* The server has exactly what the stations made; each has the others' news; the desk has all. */
static void assert_converged(OqcDb **stations, guint count, OqcDb *desk)
{
    g_autoptr(GHashTable) made = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

    for (guint round = 0; round < 3; round++) {
        for (guint i = 0; i <= count; i++) {
            const OqcSyncResult result = sync_as(i < count ? stations[i] : desk, "line");
            ck_assert(round < 2 || result.sent + result.received == 0);
        }
    }
    for (guint i = 0; i <= count; i++) {
        OqcDb *db = i < count ? stations[i] : desk;
        g_autofree char *own = ask_file(db, LINKS "NOT imported");
        g_autofree char **hashes = g_strsplit(g_strchomp(own), "\n", -1);
        OqcSyncStatus status;

        for (char **hash = hashes; *hash != NULL; hash++)
            g_hash_table_add(made, *hash);
        assert_same(db, LINKS SHARED " ORDER BY 1",
                    "SELECT hash FROM records WHERE " SHARED " ORDER BY 1");
        ck_assert(oqc_db_verify(oqc_db_get_path(db), NULL, NULL, NULL));
        ck_assert(oqc_sync_read_status(db, &status, NULL) && status.waiting == 0 &&
                  status.time > 0);
    }
    g_autofree char *total = g_strdup_printf("SELECT %u", g_hash_table_size(made));
    assert_same(desk, total, "SELECT count(*) FROM records");
    assert_same(desk, LINKS "true ORDER BY 1", "SELECT hash FROM records ORDER BY 1");
}

static void assert_conflict(OqcDb *db, OqcConflictKind kind, const char *part, guint expected)
{
    g_autoptr(GPtrArray) conflicts = oqc_db_list_conflicts(db, NULL);
    guint found = 0;

    for (guint i = 0; i < conflicts->len; i++) {
        const OqcConflict *conflict = conflicts->pdata[i];
        found += conflict->kind == kind && strstr(conflict->text, part) != NULL;
    }
    ck_assert_uint_eq(found, expected);
}

static void revise_plan(OqcDb *db, const char *aql)
{
    g_autofree char *text = g_strdup_printf("[class major]\naql = %s\ndefects = others\n", aql);

    ck_assert(oqc_plan_in_force_revise(
        db, &(OqcPlanChange){OQC_PLANT_PRODUCT, .text = text, .reason = "Agreed"}, NULL));
}

static OqcLot *open_lot(OqcDb *db, const char *name)
{
    OqcLot *lot = oqc_lot_open(db, &(OqcLotRequest){name, OQC_PLANT_PRODUCT, 810}, NULL);

    ck_assert_ptr_nonnull(lot);
    return lot;
}

static void assert_views_agree(const OqcDb *desk)
{
    static const char *const queries[] = {
        "SELECT lot, station, state, units, failed, disposition FROM v_lots ORDER BY rank",
        "SELECT lot_id, class, severity, n, ac, re, count, result FROM v_lot_classes ORDER BY 1, 2",
        "SELECT attempt_id, serial, outcome, station FROM v_attempts WHERE counted ORDER BY 1",
        "SELECT attempt_id, name, result FROM v_steps ORDER BY 1, 2",
        "SELECT name, count(*) FROM v_readings WHERE value > 0.025 GROUP BY 1 ORDER BY 1",
        "SELECT attempt_id, code, class, glass_row, glass_column, note FROM v_defects ORDER BY 1",
        "SELECT id, station, actor, action, subject, detail, reason FROM v_audit ORDER BY 1",
    };

    for (gsize i = 0; i < G_N_ELEMENTS(queries); i++)
        assert_same(desk, queries[i], queries[i]);
}

START_TEST(the_plant_shares_one_history)
{
    oqc_plant_create(FALSE);
    g_autoptr(OqcDb) a = oqc_plant_open_station("a");
    g_autoptr(OqcDb) b = oqc_plant_open_station("b");
    g_autoptr(OqcDb) c = oqc_plant_open_station("c");
    g_autoptr(OqcDb) desk = open_desk();
    OqcDb *stations[] = {a, b, c};
    OqcSyncStatus status;

    /* A rejection at A and another at B, under one name, tighten the next lot at C. */
    oqc_plant_inspect(a, "L1", 8, 2);
    oqc_plant_inspect(b, "L1", 8, 1);
    ck_assert(oqc_sync_read_status(a, &status, NULL));
    ck_assert(status.time == 0 && status.waiting_units == 8);
    assert_refused(a, "line", "not set up yet");
    sync_as(desk, "owner");
    assert_converged(stations, 3, desk);
    g_autoptr(OqcLot) next = open_lot(c, "L2");
    ck_assert_str_eq(next->classes[0].severity, "tightened");
    ck_assert_str_eq(next->classes[1].severity, "normal");
    assert_contains(next->basis, "L1");
    assert_conflict(c, OQC_CONFLICT_LOT_NAME, "“L1”", 1);
    assert_conflict(desk, OQC_CONFLICT_LOT_NAME, "“L1”", 1);

    /* Both edits of one plan are kept, and the later is in force until QA settles it. */
    revise_plan(a, "0.40");
    revise_plan(b, "1.5");
    assert_converged(stations, 3, desk);
    g_autoptr(OqcLot) later = open_lot(a, "L3");
    ck_assert_double_eq(later->classes[0].aql, 1.5);
    assert_conflict(c, OQC_CONFLICT_REVISION, "from b", 1);
    revise_plan(desk, "0.65");

    g_autoptr(OqcLot) rejected = oqc_db_find_lot(desk, "L1@a", NULL);
    ck_assert(oqc_lot_dispose(desk, rejected->record.id, OQC_DISPOSITION_SCRAP, NULL, "Bin", NULL));
    assert_converged(stations, 3, desk);
    assert_conflict(c, OQC_CONFLICT_REVISION, "", 0);
    assert_views_agree(desk);

    g_autoptr(OqcTestRun) report = oqc_test_run("--sim", "--db", "desk.db", "report", "L1@b",
                                                "--format", "csv", "--out", "out", NULL);
    ck_assert_msg(report->status == 0, "%s", report->err);
    oqc_plant_stop();
}
END_TEST

static GSubprocess *start_client(const OqcDb *db)
{
    g_autofree char *program = oqc_test_build_path("oqc");

    return g_subprocess_new(G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_SILENCE,
                            NULL, program, "--sim", "--db", oqc_db_get_path(db), "sync", "--to",
                            oqc_plant_address("line"), NULL);
}

/* Returns once the server is at work on a statement like this, or the client is done. */
static void await_statement(GSubprocess *client, const char *start)
{
    g_autofree char *sql = g_strdup_printf("SELECT 'now' FROM pg_stat_activity WHERE "
                                           "application_name = 'oqc-station' AND query LIKE '%s%%'",
                                           start);

    while (g_subprocess_get_identifier(client) != NULL) {
        g_autofree char *answer = oqc_plant_ask("postgres", sql);
        if (strstr(answer, "now") != NULL)
            return;
    }
}

START_TEST(crashes_and_a_restore_lose_nothing)
{
    static const char *const moments[] = {"COPY records", "COPY s", "COPY", "COMMIT", "SELECT key"};
    g_autoptr(GRand) random = g_rand_new_with_seed(105);

    oqc_plant_create(FALSE);
    g_autoptr(OqcDb) a = oqc_plant_open_station("a");
    g_autoptr(OqcDb) b = oqc_plant_open_station("b");
    g_autoptr(OqcDb) c = oqc_plant_open_station("c");
    g_autoptr(OqcDb) desk = open_desk();
    OqcDb *all[] = {a, b, c, desk};

    sync_as(desk, "owner");
    for (int round = 0; round < 12; round++) {
        g_autofree char *lot = g_strdup_printf("L%d", round);

        oqc_plant_inspect(all[round % 3], lot, round < 3 ? 12000 : 200, 0);
        g_autoptr(GSubprocess) station = start_client(all[round % 3]);
        g_autoptr(GSubprocess) reader = start_client(desk);
        await_statement(station, moments[g_rand_int_range(random, 0, G_N_ELEMENTS(moments))]);
        if (round % 4 == 1) {
            oqc_plant_crash();
        } else {
            g_subprocess_force_exit(station);
            g_subprocess_force_exit(reader);
        }
        g_subprocess_wait(station, NULL, NULL);
        g_subprocess_wait(reader, NULL, NULL);
        if (round % 4 == 1) {
            assert_refused(a, "line", "The records are safe here");
            if (round == 5)
                oqc_plant_back_up();
            oqc_plant_start();
        }
    }
    assert_converged(all, 3, desk);

    oqc_plant_stop();
    oqc_plant_restore();
    oqc_plant_start();
    oqc_plant_inspect(b, "after", 8, 1);
    ck_assert(!sync_as(desk, "line").copied);
    assert_converged(all, 3, desk);
    assert_conflict(desk, OQC_CONFLICT_COPY, "", 0);
    assert_answer("office", "SELECT count(*), sum(units) FROM oqc.v_lots", "13|1403\n");
    oqc_plant_stop();
}
END_TEST

START_TEST(a_copy_is_noticed_and_a_restored_station_recovers)
{
    oqc_plant_create(FALSE);
    g_autoptr(OqcDb) a = oqc_plant_open_station("a");
    g_autoptr(OqcDb) desk = open_desk();

    oqc_plant_inspect(a, "before", 8, 0);
    sync_as(a, "owner");
    oqc_plant_inspect(a, "unsent", 8, 0);
    ck_assert(oqc_db_backup(a, "copy.db", NULL) && oqc_db_backup(a, "backup", NULL));
    g_autoptr(OqcDb) copy = oqc_db_open("copy.db", OQC_DB_SIMULATED, NULL);
    oqc_plant_inspect(a, "here", 8, 0);
    oqc_plant_inspect(copy, "there", 8, 0);
    ck_assert(!sync_as(a, "line").copied);
    ck_assert(sync_as(copy, "line").copied);
    oqc_plant_inspect(copy, "onwards", 8, 0);

    g_autofree char *kept = NULL;
    ck_assert(oqc_db_restore("backup", "restored.db", OQC_DB_SIMULATED, NULL, &kept, NULL));
    g_autoptr(OqcDb) restored = oqc_db_open("restored.db", OQC_DB_SIMULATED, NULL);
    ck_assert(!sync_as(restored, "line").copied);
    g_autofree char *units =
        ask_file(restored, "SELECT count(*) FROM v_attempts WHERE lot = 'here'");
    ck_assert_str_eq(units, "8\n");

    for (int round = 0; round < 2; round++)
        ck_assert(!sync_as(copy, "line").copied && !sync_as(a, "line").copied);
    assert_converged((OqcDb *[]){a, copy, restored}, 3, desk);
    assert_conflict(desk, OQC_CONFLICT_COPY, "the station a", 1);
    assert_answer("office", "SELECT count(*), sum(units) FROM oqc.v_lots", "5|40\n");
    oqc_plant_stop();
}
END_TEST

static OqcLotState state_at(OqcDb *db, const char *name)
{
    g_autoptr(OqcLot) lot = oqc_db_find_lot(db, name, NULL);
    OqcLotState state = OQC_LOT_OPEN;

    ck_assert(oqc_db_get_lot_state(db, lot->record.id, &state, NULL));
    return state;
}

static void judge_units(OqcDb *db, const char *lot, int first, int last, const char *defect)
{
    g_autoptr(OqcSample) sample = oqc_sample_load(db, lot, NULL);

    for (int position = first; position <= last; position++) {
        g_autoptr(OqcAttempt) attempt = oqc_attempt_new();

        attempt->position = position;
        attempt->serial = g_strdup_printf("S%d", position);
        attempt->outcome = defect != NULL ? OQC_OUTCOME_FAIL : OQC_OUTCOME_PASS;
        if (defect != NULL)
            oqc_attempt_add_defect(attempt, &(OqcDefect){defect, .row = -1, .column = -1});
        ck_assert(oqc_sample_record(sample, db, attempt, NULL, NULL));
    }
}

START_TEST(a_scrapped_lot_comes_back_at_no_station)
{
    oqc_plant_create(FALSE);
    g_autoptr(OqcDb) a = oqc_plant_open_station("a");
    g_autoptr(OqcDb) b = oqc_plant_open_station("b");
    g_autoptr(OqcDb) desk = open_desk();
    g_autoptr(OqcLot) lot = oqc_lot_open(a, &(OqcLotRequest){"Lot1", OQC_PLANT_PRODUCT, 4}, NULL);
    g_autoptr(GError) error = NULL;
    g_autofree char *kept = NULL;
    OqcSyncResult result;

    judge_units(a, "Lot1", 1, 2, NULL);
    ck_assert(oqc_db_backup(a, "backup", NULL));
    judge_units(a, "Lot1", 3, 4, "no-display");
    ck_assert(oqc_lot_dispose(a, lot->record.id, OQC_DISPOSITION_SCRAP, NULL, "Dead", NULL));
    sync_as(a, "owner");

    /* Not under its name, and not its failed units under another. */
    sync_as(b, "line");
    ck_assert_ptr_null(oqc_lot_open(b, &(OqcLotRequest){"LOT1", OQC_PLANT_PRODUCT, 4}, &error));
    assert_contains(error->message, "at station a");
    oqc_record_free(oqc_lot_open(b, &(OqcLotRequest){"Lot2", OQC_PLANT_PRODUCT, 4}, NULL));
    judge_units(b, "Lot2", 1, 4, NULL);
    ck_assert_int_eq(state_at(b, "Lot2"), OQC_LOT_HELD);

    /* Nor from a backup, with the newer file out of sight. */
    ck_assert(oqc_db_restore("backup", "restored.db", OQC_DB_SIMULATED, NULL, &kept, NULL));
    g_autoptr(OqcDb) restored = oqc_db_open("restored.db", OQC_DB_SIMULATED, NULL);
    judge_units(restored, "Lot1", 3, 4, NULL);
    ck_assert_int_eq(state_at(restored, "Lot1"), OQC_LOT_ACCEPTED);
    ck_assert(oqc_records_sync(restored, &(OqcConfig){.station_name = (char[]){"a-restored"}},
                               oqc_plant_address("line"), NULL, &result, NULL));
    g_autoptr(OqcStation) station = oqc_db_get_station(restored, NULL);
    ck_assert_str_eq(station->name, "a-restored");
    sync_as(desk, "line");
    ck_assert_int_eq(state_at(restored, "Lot1"), OQC_LOT_REJECTED);
    assert_conflict(desk, OQC_CONFLICT_RESTORE, "Lot1", 1);
    assert_answer("office",
                  "SELECT state, units, failed, disposition FROM oqc.v_lots WHERE lot = 'Lot1'",
                  "rejected|4|2|scrap\n");
    oqc_plant_stop();
}
END_TEST

static OqcTestRun *sync_with_password(const char *password)
{
    g_autofree char *address =
        g_strconcat(oqc_plant_address("locked"), " password=", password, NULL);

    return oqc_test_run("--sim", "--db", "a.db", "sync", "--json", "--to", address, NULL);
}

START_TEST(roles_only_add_and_the_sorts_never_mix)
{
    static const char *const forbidden[][3] = {
        {"line", "UPDATE oqc.attempts SET outcome = 'pass'", "permission denied"},
        {"line", "DELETE FROM oqc.defects", "permission denied"},
        {"line", "TRUNCATE oqc.records", "permission denied"},
        {"line", "DROP TABLE oqc.readings", "must be owner"},
        {"line", "INSERT INTO oqc.server VALUES (1, false)", "permission denied"},
        {"line", "INSERT INTO oqc.defects (key, item) SELECT key, 9 FROM oqc.attempts", "only be"},
        {"owner", "DELETE FROM oqc.defects", "only be added"},
        {"office", "INSERT INTO oqc.defects (key, item) VALUES (1, 1)", "permission denied"},
    };

    oqc_plant_create(FALSE);
    g_autoptr(OqcDb) a = oqc_plant_open_station("a");
    g_autoptr(OqcDb) b = oqc_plant_open_station("b");
    g_autoptr(OqcDb) desk = open_desk();
    g_autoptr(OqcDb) production = oqc_db_open("production.db", OQC_DB_PRODUCTION, NULL);

    oqc_plant_inspect(a, "L1", 8, 1);
    sync_as(a, "owner");
    for (gsize i = 0; i < G_N_ELEMENTS(forbidden); i++)
        assert_answer(forbidden[i][0], forbidden[i][1], forbidden[i][2]);
    assert_refused(a, "office", "member of oqc_station");
    assert_refused(production, "owner", "holds simulated records");

    g_autoptr(OqcTestRun) right = sync_with_password(OQC_PLANT_PASSWORD);
    g_autoptr(OqcTestRun) wrong = sync_with_password("s3cret-Typo");
    assert_contains(right->out, "\"sent\":0");
    ck_assert_int_eq(wrong->status, 3);
    assert_contains(wrong->err, "authentication failed");
    ck_assert(strstr(right->out, "s3cret") == NULL && strstr(wrong->err, "s3cret") == NULL);

    /* What the owner alters is not taken, and does not hold back the other stations' records. */
    oqc_plant_inspect(b, "L2", 8, 0);
    sync_as(b, "line");
    assert_answer("owner",
                  "ALTER TABLE oqc.defects DISABLE TRIGGER only_add; "
                  "UPDATE oqc.defects SET code = 'glue' RETURNING code",
                  "glue");
    assert_refused(desk, "line", "arrived altered");
    g_autofree char *lots = ask_file(desk, "SELECT lot FROM v_lots");
    ck_assert_str_eq(lots, "L2\n");

    assert_answer("owner", "UPDATE oqc.server SET format = 99 RETURNING format", "99");
    assert_refused(a, "line", "newer OQC Station");
    oqc_plant_stop();
}
END_TEST

static const char *const misspelt[] = {
    "password=my s3cret host=/none",
    "postgresql://u:my@s3cret@%2Fnone/oqc",
    "postgresql://u:s3cret/x@%2Fnone/oqc",
    "postgresql://u:s3cret%zz@%2Fnone",
    "u:s3cret@none/oqc",
};

START_TEST(a_misspelt_address_is_not_repeated)
{
    g_autoptr(OqcTestRun) run = oqc_test_run("--sim", "sync", "--to", misspelt[_i], NULL);

    ck_assert_int_eq(run->status, 2);
    assert_contains(run->err, "not a libpq connection string");
    ck_assert_ptr_null(strstr(run->err, "s3cret"));
}
END_TEST

typedef struct {
    OqcDb *db;
    const char *address;
    GCancellable *cancellable;
} Stuck;

static gpointer sync_until_stopped(gpointer data)
{
    const Stuck *stuck = data;
    OqcSyncResult result;
    GError *error = NULL;

    oqc_sync(stuck->db, stuck->address, TRUE, stuck->cancellable, &result, &error);
    return error;
}

START_TEST(a_silent_server_holds_up_nobody)
{
    g_autofree char *folder = g_get_current_dir();
    g_autofree char *patient = g_strdup_printf("host=%s port=1 connect_timeout=3600", folder);
    g_autofree char *hasty = g_strconcat(patient, " connect_timeout=1", NULL);
    g_autoptr(GSocketAddress) path = g_unix_socket_address_new(".s.PGSQL.1");
    g_autoptr(GSocket) server = g_socket_new(G_SOCKET_FAMILY_UNIX, G_SOCKET_TYPE_STREAM, 0, NULL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(OqcDb) a = oqc_plant_open_station("a");
    g_autoptr(OqcDb) worker = oqc_db_reopen(a, NULL);
    Stuck stuck = {worker, patient, cancellable};

    ck_assert(g_socket_bind(server, path, TRUE, NULL) && g_socket_listen(server, NULL));
    GThread *thread = g_thread_new("sync", sync_until_stopped, &stuck);
    g_autoptr(GSocket) held = g_socket_accept(server, NULL, NULL);
    ck_assert_ptr_nonnull(held);
    oqc_plant_inspect(a, "L1", 8, 0);
    g_cancellable_cancel(cancellable);
    g_autoptr(GError) cancelled = g_thread_join(thread);
    ck_assert(g_error_matches(cancelled, G_IO_ERROR, G_IO_ERROR_CANCELLED));

    g_autoptr(GError) late = sync_until_stopped(&(Stuck){worker, hasty});
    assert_contains(late->message, "timeout expired");
}
END_TEST

START_TEST(the_host_after_a_silent_one_is_tried)
{
    g_autofree char *folder = g_get_current_dir();
    g_autoptr(GSocketAddress) path = g_unix_socket_address_new(".s.PGSQL.1");
    g_autoptr(GSocket) silent = g_socket_new(G_SOCKET_FAMILY_UNIX, G_SOCKET_TYPE_STREAM, 0, NULL);
    g_autoptr(OqcDb) a = oqc_plant_open_station("a");
    g_autofree char *services = g_build_filename(folder, "services", NULL);
    g_autofree char *both = g_strdup_printf(
        "service=quick host=%s,%s/server port=1,5432 dbname=oqc user=owner", folder, folder);
    g_autofree char *neither = g_strconcat(both, " port=2,3", NULL);

    oqc_test_write_file(services, "[quick]\nconnect_timeout=4\n");
    g_setenv("PGSERVICEFILE", services, TRUE);
    ck_assert(g_socket_bind(silent, path, TRUE, NULL) && g_socket_listen(silent, NULL));
    oqc_plant_create(FALSE);
    g_autoptr(GError) error = sync_until_stopped(&(Stuck){a, both});
    assert_no_error(error);

    g_autoptr(GError) refused = sync_until_stopped(&(Stuck){a, neither});
    assert_contains(refused->message, ".s.PGSQL.2");
    assert_contains(refused->message, ".s.PGSQL.3");
    oqc_plant_stop();
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("sync");
    TCase *plant = oqc_test_case(suite, "plant");
    TCase *failures = oqc_test_case(suite, "failures");

    tcase_add_test(plant, the_plant_shares_one_history);
    tcase_add_test(plant, a_copy_is_noticed_and_a_restored_station_recovers);
    tcase_add_test(plant, a_scrapped_lot_comes_back_at_no_station);
    tcase_add_test(plant, roles_only_add_and_the_sorts_never_mix);
    tcase_add_test(failures, crashes_and_a_restore_lose_nothing);
    tcase_add_loop_test(failures, a_misspelt_address_is_not_repeated, 0, G_N_ELEMENTS(misspelt));
    tcase_add_test(failures, a_silent_server_holds_up_nobody);
    tcase_add_test(failures, the_host_after_a_silent_one_is_tried);
    return suite;
}
