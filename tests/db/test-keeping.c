/* Backups, restoring, migration, and the files that are refused. */
#include <glib/gstdio.h>
#include <sys/wait.h>
#include <unistd.h>
#include <utime.h>

#include "db/file/backup.h"
#include "db/file/migration.h"
#include "db/file/open.h"
#include "db/file/restore.h"
#include "db/people/sign-in.h"
#include "db/queries/lot-records.h"
#include "db/records/station.h"
#include "db/storage/schema.h"
#include "tests/db/shelf.h"

static void make_simulated(const char *path)
{
    g_autoptr(OqcDb) db = shelf_open(path, OQC_DB_SIMULATED);

    shelf_add_attempt(db, shelf_add_lot(db, (OqcLot){.name = "L"}), 1, "S", OQC_OUTCOME_PASS);
}

static void overwrite(const char *path, long offset, int count)
{
    FILE *file = fopen(path, "r+b");

    ck_assert_int_eq(fseek(file, offset, SEEK_SET), 0);
    while (count-- > 0)
        fputc(0xA5, file);
    ck_assert_int_eq(fclose(file), 0);
}

static OqcDbError spoil(int way)
{
    if (way == 0)
        oqc_test_write_file("db", "serial,fault\n");
    else if (way == 1)
        shelf_sql("db", "PRAGMA journal_mode = WAL; CREATE TABLE recipes (name)");
    if (way <= 1)
        return OQC_DB_ERROR_FOREIGN;

    make_simulated("db");
    switch (way) {
    case 2:
        shelf_sql("db", "PRAGMA user_version = %d", oqc_schema_get_version() + 1);
        return OQC_DB_ERROR_NEWER;
    case 3:
        ck_assert_int_eq(truncate("db", 50000), 0);
        break;
    case 4:
        overwrite("db", 5L * 4096, 4096);
        break;
    case 5:
        shelf_sql("db", "DROP TABLE defects");
        break;
    default:
        shelf_force("db", "DELETE FROM chain WHERE key = 3");
    }
    return OQC_DB_ERROR_DAMAGED;
}

START_TEST(a_foreign_newer_or_damaged_file_is_left_untouched)
{
    const OqcDbError expected = spoil(_i);
    const char *before = shelf_checksum("db");
    g_autofree char *kept = NULL;

    assert_refused(oqc_db_open("db", OQC_DB_SIMULATED, &error), expected, "/db ");
    assert_refused(oqc_db_verify("db", NULL, NULL, &error), expected, "/db ");
    assert_refused(oqc_db_restore("db", "new", OQC_DB_SIMULATED, NULL, &kept, &error), expected,
                   "/db ");
    ck_assert_str_eq(shelf_checksum("db"), before);
    ck_assert(!g_file_test("db-wal", G_FILE_TEST_EXISTS));
    ck_assert(!g_file_test("new", G_FILE_TEST_EXISTS));

    /* And a backup takes its place. */
    make_simulated("backup");
    assert_done(oqc_db_restore("backup", "db", OQC_DB_SIMULATED, NULL, &kept, &error));
    ck_assert_str_eq(shelf_checksum(kept), before);
    shelf_verify("db");
}
END_TEST

START_TEST(simulated_and_production_never_mix)
{
    char *kept = NULL;

    make_simulated("simulated");
    oqc_db_close(shelf_open("production", OQC_DB_PRODUCTION));
    assert_refused(oqc_db_open("simulated", OQC_DB_PRODUCTION, &error), OQC_DB_ERROR_MODE, "--sim");
    assert_refused(oqc_db_open("production", OQC_DB_SIMULATED, &error), OQC_DB_ERROR_MODE, "--sim");
    for (OqcDbMode mode = OQC_DB_PRODUCTION; mode <= OQC_DB_SIMULATED; mode++)
        assert_refused(oqc_db_restore("simulated", "production", mode, NULL, &kept, &error),
                       OQC_DB_ERROR_MODE, "--sim");
}
END_TEST

START_TEST(a_backup_is_one_instant_and_replaces_only_its_forerunner)
{
    g_autoptr(OqcDb) db = shelf_open("db", OQC_DB_SIMULATED);
    g_autoptr(OqcDb) writer = oqc_db_reopen(db, NULL);
    const char *lot = shelf_add_lot(writer, (OqcLot){.name = "L"});
    g_autoptr(OqcTransaction) transaction = oqc_db_begin(writer, NULL);

    shelf_add_attempt(writer, lot, 1, NULL, OQC_OUTCOME_PASS);
    assert_done(oqc_db_backup(db, "backup", &error));
    ck_assert_int_eq(shelf_verify("backup").records, 2);
    assert_done(oqc_transaction_commit(transaction, &error));
    assert_done(oqc_db_backup(db, "backup", &error));
    ck_assert_int_eq(shelf_verify("backup").records, 3);

    make_simulated("another");
    oqc_test_write_file("notes", "mine");
    ck_assert_int_eq(symlink(".", "here"), 0);
    for (const char *const *path = (const char *const[]){"another", "notes", "db", "here/db-wal",
                                                         "db-journal", ".", NULL};
         *path != NULL; path++)
        assert_refused(oqc_db_backup(db, *path, &error), OQC_DB_ERROR_EXISTS, "another file name");
}
END_TEST

/* The number of records in each automatic backup, as a set of bits. Makes each an hour older. */
static guint age_backups(void)
{
    g_autoptr(GDir) folder = g_dir_open("backups", 0, NULL);
    guint sizes = 0;

    for (const char *name = NULL; (name = g_dir_read_name(folder)) != NULL;) {
        g_autofree char *path = g_build_filename("backups", name, NULL);
        GStatBuf status;

        ck_assert_int_eq(g_stat(path, &status), 0);
        g_utime(path, &(struct utimbuf){status.st_atime, status.st_mtime - 3600});
        if (g_str_has_prefix(name, "simulated-"))
            sizes |= 1U << shelf_verify(path).records;
    }
    return sizes;
}

START_TEST(automatic_backups_rotate)
{
    g_autoptr(OqcDb) db = shelf_open("db", OQC_DB_SIMULATED);
    const char *lot = shelf_add_lot(db, (OqcLot){.name = "L"});
    /* An hour passes and a record is added each time, and a backup is due every 90 minutes. */
    const guint expected[] = {1 << 2, 1 << 2, 1 << 2 | 1 << 4, 1 << 2 | 1 << 4, 1 << 4 | 1 << 6};

    assert_done(oqc_db_rotate_backups(db, NULL, 0, 0, &error));
    ck_assert_int_eq(g_mkdir("backups", 0700), 0);
    oqc_test_write_file("backups/mine.db", "not one of them");
    for (guint i = 0; i < G_N_ELEMENTS(expected); i++) {
        if (i > 0)
            shelf_add_event(db, lot, OQC_EVENT_NOTE);
        assert_done(oqc_db_rotate_backups(db, NULL, 90 * G_TIME_SPAN_MINUTE, 2, &error));
        ck_assert_uint_eq(age_backups(), expected[i]);
    }

    /* An idle station does not push out its older backups with copies of the newest. */
    assert_done(oqc_db_rotate_backups(db, NULL, 1, 2, &error));
    ck_assert_uint_eq(age_backups(), expected[4]);
    ck_assert(g_file_test("backups/mine.db", G_FILE_TEST_EXISTS));
    assert_refused(oqc_db_rotate_backups(db, "db/below", 1, 2, &error), OQC_DB_ERROR_STORAGE,
                   "db/below");
}
END_TEST

START_TEST(a_restored_station_goes_on_and_the_replaced_file_is_kept)
{
    OqcDb *db = shelf_open_production("db");
    g_autofree char *kept = NULL;

    shelf_fill(db);
    assert_done(oqc_db_backup(db, "backup", &error));
    const OqcVerification backed_up = shelf_verify("backup");
    assert_refused(oqc_db_restore("backup", "db", OQC_DB_PRODUCTION, NULL, &kept, &error),
                   OQC_DB_ERROR_BUSY, "Close it");
    oqc_db_close(db);

    /* A program dies with a later record still in the log. */
    if (fork() == 0)
        _exit(!oqc_db_name_station(oqc_db_open("db", OQC_DB_EXISTING, NULL), "later", NULL));
    wait(NULL);
    assert_done(oqc_db_restore("backup", "db", OQC_DB_PRODUCTION, NULL, &kept, &error));
    ck_assert_int_eq(shelf_verify(kept).records, backed_up.records + 1);
    ck_assert_str_eq(
        shelf_sql("db", "SELECT action, reason FROM v_audit ORDER BY rank DESC LIMIT 1"),
        "station-renew|restored from backup");

    g_autoptr(OqcDb) restored = shelf_open("db", OQC_DB_PRODUCTION);
    g_autoptr(OqcLot) open = oqc_db_find_lot(restored, "L2", NULL);
    assert_done(oqc_db_sign_in(restored, "qa", QA_PIN, &error));
    shelf_add_attempt(restored, open->record.id, 1, NULL, OQC_OUTCOME_PASS);
    assert_done(oqc_db_verify("db", backed_up.seal, NULL, &error));
}
END_TEST

static void copy_sample(int format)
{
    g_autofree char *name = g_strdup_printf("tests/db/format-%d.db", format);
    g_autofree char *path = oqc_test_source_path(name);

    shelf_copy(path, "db");
}

START_TEST(a_migration_backs_up_first_and_is_all_or_nothing)
{
    const char *failing[] = {"INSERT INTO drafts VALUES (1, 'x'); INSERT INTO nowhere VALUES (1)"};
    const char *state = "SELECT user_version, (SELECT count(*) FROM sqlite_schema "
                        "WHERE name = 'drafts') FROM pragma_user_version";
    int format = 0;

    copy_sample(1);
    const OqcVerification before = shelf_verify("db");
    const char *schema = shelf_sql("db", "SELECT sql FROM sqlite_schema");
    g_autoptr(OqcDb) db = oqc_db_connect_known("db", &format, NULL);

    ck_assert_int_eq(g_mkdir("db.format-1", 0700), 0);
    ck_assert(!oqc_migration_run(db, oqc_migration_steps, NULL));
    ck_assert_str_eq(shelf_sql("db", "%s", state), "1|0");
    ck_assert_int_eq(g_rmdir("db.format-1"), 0);

    assert_refused(oqc_migration_run(db, failing, &error), OQC_DB_ERROR_DAMAGED, "nowhere");
    ck_assert_str_eq(shelf_sql("db", "%s", state), "1|0");
    ck_assert(shelf_sql("db", "SELECT sql FROM sqlite_schema") == schema);

    assert_done(oqc_migration_run(db, oqc_migration_steps, &error));
    ck_assert_str_eq(shelf_sql("db", "%s", state), "2|1");
    ck_assert_str_eq(shelf_sql("db.format-1", "%s", state), "1|0");
    for (const char *const *path = (const char *const[]){"db", "db.format-1", NULL}; *path;
         path++) {
        const OqcVerification after = shelf_verify(*path);

        ck_assert_str_eq(after.seal, before.seal);
    }
}
END_TEST

START_TEST(the_sample_of_every_format_opens)
{
    copy_sample(_i);
    g_autoptr(OqcDb) db = shelf_open("db", OQC_DB_PRODUCTION);
    g_autoptr(OqcLot) lot = oqc_db_find_lot(db, "L1", NULL);
    g_autoptr(OqcLotRecords) recorded = NULL;

    assert_done(recorded = oqc_db_get_lot_records(db, lot->record.id, &error));
    ck_assert_int_eq(recorded->summary->state, OQC_LOT_REJECTED);
    ck_assert_uint_eq(recorded->attempts->len, 3);
    assert_done(oqc_db_sign_in(db, "qa", QA_PIN, &error));
    shelf_add_lot(db, (OqcLot){.name = "today"});
    shelf_verify("db");
}
END_TEST

START_TEST(the_views_show_the_records)
{
    static const char *const queries[][2] = {
        {"lot, customer, state, units, failed, disposition, simulated FROM v_lots ORDER BY rank",
         "L1|客户|rejected|50|1|scrap|0\nL2||open|0|0||0"},
        {"class, aql, n, ac, re, count, result FROM v_lot_classes WHERE lot = 'L1'",
         "major|0.65|20|0|1|1|rejected\nminor|1.0|50|1|2||"},
        {"serial, outcome, counted, void_reason, seconds, operator FROM v_attempts ORDER BY rank",
         "S1|pass|1||1.5|qa\nS2|pass|0|wrong tray|1.5|qa\nS3|fail|1||1.5|qa"},
        {"name, result, detail FROM v_steps WHERE serial = 'S3'",
         "patterns|failed|\noptics|not-checked|no instrument"},
        {"value, maximum, instrument, calibration_due FROM v_readings "
         "WHERE counted AND name = 'idd' ORDER BY position",
         "1.0e-06|0.01|meter 1|2033-05-18T03:33:20Z\n2.0e-06|0.01|meter 1|2033-05-18T03:33:20Z"},
        {"serial, code, class, glass_row, glass_column FROM v_defects", "S3|missing-line|major|3|"},
        {"actor, subject, detail, reason FROM v_audit WHERE action = 'void'",
         "qa|L1|#2 S2 pass|wrong tray"},
    };

    copy_sample(1);
    oqc_db_close(shelf_open("db", OQC_DB_EXISTING));
    for (guint i = 0; i < G_N_ELEMENTS(queries); i++)
        ck_assert_str_eq(shelf_sql("db", "SELECT %s", queries[i][0]), queries[i][1]);
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("keeping");
    TCase *tcase = oqc_test_case(suite, "keeping");

    tcase_add_loop_test(tcase, a_foreign_newer_or_damaged_file_is_left_untouched, 0, 7);
    tcase_add_test(tcase, simulated_and_production_never_mix);
    tcase_add_test(tcase, a_backup_is_one_instant_and_replaces_only_its_forerunner);
    tcase_add_test(tcase, automatic_backups_rotate);
    tcase_add_test(tcase, a_restored_station_goes_on_and_the_replaced_file_is_kept);
    tcase_add_test(tcase, a_migration_backs_up_first_and_is_all_or_nothing);
    tcase_add_loop_test(tcase, the_sample_of_every_format_opens, 1, oqc_schema_get_version() + 1);
    tcase_add_test(tcase, the_views_show_the_records);
    return suite;
}
