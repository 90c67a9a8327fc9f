/* Nothing that was reported as saved is lost, whatever the disk and other programs do. */
#include <glib/gstdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "app/lot/judgement/sample.h"
#include "app/lot/opening.h"
#include "db/file/backup.h"
#include "db/file/open.h"
#include "db/file/restore.h"
#include "tests/db/disk.h"
#include "tests/db/shelf.h"

#define UNITS 2

static const char *const causes[] = {
    [DISK_FULL] = "disk is full",
    [DISK_IO_ERROR] = "Input/output error",
    [DISK_READ_ONLY] = "read-only",
};

static const char *lot;
static int *shown; /* verdicts that were reported as saved; a child process shares it */

static void set_up(void)
{
    disk_install();
    g_autoptr(OqcDb) db = shelf_open("start", OQC_DB_SIMULATED);
    lot = shelf_add_lot(db, (OqcLot){.name = "L"});
    shown = mmap(NULL, sizeof *shown, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
}

static void remove_database(void)
{
    g_unlink("db");
    g_unlink("db-wal");
    g_unlink("db-shm");
    g_unlink("db-journal");
}

/* Judges the units that are still to do. The last one and the decision are one transaction. */
static gboolean finish_lot(OqcDb *db, GError **error)
{
    g_autoptr(GArray) done = oqc_db_list_positions(db, lot, error);
    if (done == NULL)
        return FALSE;

    for (int position = (int)done->len + 1; position <= UNITS; position++) {
        g_autoptr(OqcAttempt) attempt = shelf_make_attempt(lot, position, NULL, OQC_OUTCOME_FAIL);
        OqcLotEvent decision = {
            .lot = lot, .type = OQC_EVENT_DECISION, .standing = {OQC_LOT_REJECTED}};
        g_autoptr(OqcTransaction) transaction = oqc_db_begin(db, error);

        if (transaction == NULL || !oqc_db_add_attempt(db, attempt, error) ||
            (position == UNITS && !oqc_db_add_lot_event(db, &decision, error)) ||
            !oqc_transaction_commit(transaction, error))
            return FALSE;
        *shown = position;
    }
    return TRUE;
}

/* The station, the lot, and the units; the decision comes with the last. The one unit that was
 * being committed may be there too, whole. */
static void assert_nothing_lost(void)
{
    const gint64 added = shelf_verify("db").records - 2;

    ck_assert_int_ne(added, UNITS);
    ck_assert_int_ge(MIN(added, UNITS), *shown);
    ck_assert_int_le(MIN(added, UNITS), *shown + 1);
}

static void assert_cause(const GError *error, DiskFault fault)
{
    ck_assert(oqc_db_error_is_fault(error));
    assert_contains(error->message, causes[fault]);
}

static void start_afresh(void)
{
    remove_database();
    shelf_copy("start", "db");
    *shown = 0;
}

START_TEST(each_write_and_sync_of_a_lot_fails_in_turn)
{
    int refusals = 0;

    for (int operation = 1, struck = TRUE; struck; operation++) {
        g_autoptr(GError) failure = NULL;

        start_afresh();
        OqcDb *db = shelf_open("db", OQC_DB_SIMULATED);
        disk_arm(_i, operation);
        if (!finish_lot(db, &failure)) {
            refusals++;
            assert_cause(failure, _i);
            ck_assert(disk_disarm());
            assert_nothing_lost();
            /* Once the disk is mended the same handle goes on. */
            assert_done(finish_lot(db, &error));
        }
        oqc_db_close(db);
        struck = disk_disarm() || failure != NULL;
        ck_assert_int_eq(shelf_verify("db").records, 2 + UNITS + 1);
    }
    ck_assert_int_gt(refusals, 10 * UNITS);
}
END_TEST

/* Returns whether the child was killed before it had done. */
static gboolean run_until_killed(int operation, gboolean inspects)
{
    const pid_t child = fork();
    int status = 0;

    if (child == 0) {
        disk_arm(DISK_KILL, operation);
        OqcDb *db = oqc_db_open("db", OQC_DB_SIMULATED, NULL);
        const gboolean done = db != NULL && (!inspects || finish_lot(db, NULL));
        oqc_db_close(db);
        _exit(!done);
    }
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert(WIFEXITED(status) && WEXITSTATUS(status) != 1);
    return WEXITSTATUS(status) == DISK_KILLED_STATUS;
}

START_TEST(a_kill_within_each_write_leaves_a_lot_that_resumes)
{
    int operation = 1;

    for (start_afresh(); run_until_killed(operation, TRUE); operation++, start_afresh()) {
        assert_nothing_lost();
        g_autoptr(OqcDb) db = shelf_open("db", OQC_DB_SIMULATED);
        OqcLotState state = OQC_LOT_OPEN;
        assert_done(finish_lot(db, &error) && oqc_db_get_lot_state(db, lot, &state, &error));
        ck_assert_int_eq(state, OQC_LOT_REJECTED);
    }
    ck_assert_int_gt(operation, 10 * UNITS);
}
END_TEST

/* Most of the writes are like their neighbours, one for each page of a new file. */
#define STRIDE 5

START_TEST(a_first_start_that_was_cut_short_is_made_good)
{
    int operation = 1;

    for (gboolean struck = TRUE; struck; operation += operation < STRIDE ? 1 : STRIDE) {
        remove_database();
        struck = run_until_killed(operation, FALSE);
        oqc_db_close(shelf_open("db", OQC_DB_SIMULATED));

        g_autoptr(GError) failure = NULL;
        remove_database();
        disk_arm(DISK_FULL, operation);
        oqc_db_close(oqc_db_open("db", OQC_DB_SIMULATED, &failure));
        disk_disarm();
        if (failure != NULL)
            assert_cause(failure, DISK_FULL);
        oqc_db_close(shelf_open("db", OQC_DB_SIMULATED));
    }
    ck_assert_int_gt(operation, 50);
}
END_TEST

START_TEST(a_failed_backup_or_restore_replaces_nothing)
{
    g_autoptr(OqcDb) db = shelf_open("start", OQC_DB_SIMULATED);

    ck_assert_int_eq(g_mkdir("safe", 0700), 0);
    assert_done(oqc_db_backup(db, "safe/file", &error));
    shelf_add_attempt(db, lot, 1, NULL, OQC_OUTCOME_PASS);
    assert_done(oqc_db_backup(db, "newer", &error));
    const char *before = shelf_checksum("safe/file");
    int operation = 1;
    for (;; operation += STRIDE) {
        g_autoptr(GError) error = NULL;
        g_autofree char *kept = NULL;

        disk_arm(DISK_FULL, operation);
        const gboolean done =
            _i == 0 ? oqc_db_backup(db, "safe/file", &error)
                    : oqc_db_restore("newer", "safe/file", OQC_DB_SIMULATED, NULL, &kept, &error);
        disk_disarm();
        if (done)
            break;
        assert_cause(error, DISK_FULL);
        ck_assert_str_eq(shelf_checksum("safe/file"), before);
        g_autoptr(GDir) folder = g_dir_open("safe", 0, NULL);
        for (const char *name = NULL; (name = g_dir_read_name(folder)) != NULL;)
            ck_assert_str_eq(name, "file");
    }
    ck_assert_int_gt(operation, 50);
    ck_assert_int_eq(shelf_verify("safe/file").records, 3 + _i);
}
END_TEST

START_TEST(what_is_reported_saved_survives_a_power_cut)
{
    disk_remember_syncs();
    g_autoptr(OqcDb) first = shelf_open("db", OQC_DB_SIMULATED);
    g_autoptr(OqcDb) worker = oqc_db_reopen(first, NULL);

    lot = shelf_add_lot(first, (OqcLot){.name = "L"});
    for (int position = 1; position <= 4; position++) {
        shelf_add_attempt(position % 2 ? first : worker, lot, position, NULL, OQC_OUTCOME_PASS);
        disk_cut_power("db", "cut");
        ck_assert_int_eq(shelf_verify("cut").records, 2 + position);
    }
}
END_TEST

START_TEST(a_file_deleted_while_in_use_takes_no_more_verdicts)
{
    start_afresh();
    g_autoptr(OqcDb) db = shelf_open("db", OQC_DB_SIMULATED);

    ck_assert_int_eq(g_unlink(_i == 0 ? "db" : "db-wal"), 0);
    assert_refused(finish_lot(db, &error), OQC_DB_ERROR_STORAGE, "deleted while in use");
    ck_assert_int_eq(*shown, 0);
}
END_TEST

/* Makes the database unless another is quicker, then takes units until the lot wants no more. It
 * also tries the position after the last. Returns how many it recorded. */
static int compete(int program, int gate)
{
    const OqcLotRequest request = {.name = "RACE", .product = "TOJMD013C", .size = 200};
    char nothing = 0;
    int recorded = 0;

    if (read(gate, &nothing, 1) != 0)
        return -1;
    g_autoptr(OqcDb) db = oqc_db_open("db", OQC_DB_SIMULATED, NULL);
    if (db == NULL)
        return -1;
    oqc_record_free(oqc_lot_open(db, &request, NULL));
    g_autoptr(OqcSample) sample = oqc_sample_load(db, request.name, NULL);

    for (int position = 1; sample != NULL && position <= 51; position++) {
        g_autofree char *serial = g_strdup_printf("%d-%d", program, position);
        g_autoptr(OqcAttempt) attempt =
            shelf_make_attempt(NULL, position, serial, OQC_OUTCOME_PASS);

        recorded += oqc_sample_record(sample, db, attempt, NULL, NULL);
    }
    return sample != NULL ? recorded : -1;
}

START_TEST(programs_that_race_cannot_overfill_a_sample)
{
    int gate[2], total = 0, status = 0;

    ck_assert_int_eq(pipe(gate), 0);
    for (int program = 0; program < 4; program++) {
        if (fork() == 0) {
            close(gate[1]);
            _exit(compete(program, gate[0]));
        }
    }
    close(gate[1]);
    while (wait(&status) > 0) {
        ck_assert(WIFEXITED(status));
        total += WEXITSTATUS(status);
    }
    /* MIL-STD-105E: a lot of 200 at AQL 1.0 has a sample of 50. */
    ck_assert_int_eq(total, 50);
    ck_assert_str_eq(shelf_sql("db", "SELECT count(*), count(DISTINCT position) FROM v_attempts"),
                     "50|50");
    ck_assert_str_eq(shelf_sql("db", "SELECT action FROM v_audit ORDER BY rank"),
                     "station\nlot-open\nlot-decision");
    shelf_verify("db");
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("faults");
    TCase *tcase = oqc_test_case(suite, "faults");

    tcase_add_checked_fixture(tcase, set_up, NULL);
    tcase_add_loop_test(tcase, each_write_and_sync_of_a_lot_fails_in_turn, DISK_FULL, DISK_KILL);
    tcase_add_test(tcase, a_kill_within_each_write_leaves_a_lot_that_resumes);
    tcase_add_test(tcase, a_first_start_that_was_cut_short_is_made_good);
    tcase_add_loop_test(tcase, a_failed_backup_or_restore_replaces_nothing, 0, 2);
    tcase_add_test(tcase, what_is_reported_saved_survives_a_power_cut);
    tcase_add_loop_test(tcase, a_file_deleted_while_in_use_takes_no_more_verdicts, 0, 2);
    tcase_add_test(tcase, programs_that_race_cannot_overfill_a_sample);
    return suite;
}
