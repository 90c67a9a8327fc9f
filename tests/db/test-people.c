/* Accounts, PINs and badges, and the acts that only QA may do. */
#include <glib/gstdio.h>
#include <string.h>

#include "db/file/backup.h"
#include "db/people/people.h"
#include "db/records/act.h"
#include "db/records/revision.h"
#include "tests/db/shelf.h"

static const OqcAccount worker = {.name = "op", .pin = "pin-of-op", .badge = "badge-of-op"};

static OqcDb *open_staffed(void)
{
    OqcDb *db = shelf_open_production("db");

    assert_done(oqc_db_add_person(db, &worker, &error));
    return db;
}

START_TEST(the_first_account_is_qa_and_has_no_default)
{
    g_autoptr(OqcDb) db = shelf_open("db", OQC_DB_PRODUCTION);
    OqcAccount first = {.name = "qa", .role = OQC_ROLE_QA};
    OqcLot lot = {.name = "L", .product = "P"};

    assert_refused(oqc_db_add_lot(db, &lot, &error), OQC_DB_ERROR_DENIED, "Nobody");
    assert_refused(oqc_db_sign_in(db, "simulator", "", &error), OQC_DB_ERROR_DENIED, "wrong");
    assert_refused(oqc_db_add_person(db, &worker, &error), OQC_DB_ERROR_INPUT, "QA account");
    assert_refused(oqc_db_add_person(db, &first, &error), OQC_DB_ERROR_INPUT, "needs a PIN");
    first.pin = "123";
    assert_refused(oqc_db_add_person(db, &first, &error), OQC_DB_ERROR_INPUT, "at least 4");
    ck_assert_ptr_null(oqc_db_get_user(db));
    first.pin = "1234";
    assert_done(oqc_db_add_person(db, &first, &error));
    ck_assert(oqc_db_is_qa(db));

    first.name = "QA";
    assert_refused(oqc_db_add_person(db, &first, &error), OQC_DB_ERROR_EXISTS, "already");
    first.name = "qa\u3000";
    assert_refused(oqc_db_add_person(db, &first, &error), OQC_DB_ERROR_INPUT, "space");
    oqc_db_sign_out(db);
    assert_refused(oqc_db_add_person(db, &worker, &error), OQC_DB_ERROR_DENIED, "Nobody");
}
END_TEST

START_TEST(only_qa_does_what_is_for_qa)
{
    g_autoptr(OqcDb) db = open_staffed();
    OqcAccount qa = {.name = "qa", .role = OQC_ROLE_QA, .badge = "badge-of-qa", .reason = "r"};
    OqcRevision revision = {.product = "P1", .text = "x", .reason = "r"};
    OqcAct act = {.action = "approve-reduced", .reason = "r"};

    /* The second time it is QA, but by badge. */
    assert_done(oqc_db_change_person(db, &qa, &error));
    assert_done(_i == 0 ? oqc_db_sign_in(db, "OP", worker.pin, &error)
                        : oqc_db_sign_in_badge(db, qa.badge, &error));
    ck_assert_str_eq(oqc_db_get_user(db), _i == 0 ? "op" : "qa");
    const char *lot = shelf_add_lot(db, (OqcLot){.name = "L"});
    const char *unit = shelf_add_attempt(db, lot, 1, NULL, OQC_OUTCOME_FAIL);
    const gint64 records = shelf_verify("db").records;

    assert_refused(oqc_db_void_attempt(db, unit, "r", &error), OQC_DB_ERROR_DENIED, "Only QA");
    assert_refused(oqc_db_add_revision(db, &revision, &error), OQC_DB_ERROR_DENIED, "Only QA");
    assert_refused(oqc_db_add_act(db, &act, &error), OQC_DB_ERROR_DENIED, "Only QA");
    assert_refused(oqc_db_change_person(db, &qa, &error), OQC_DB_ERROR_DENIED, "Only QA");
    qa.name = "another";
    assert_refused(oqc_db_add_person(db, &qa, &error), OQC_DB_ERROR_DENIED, "Only QA");
    ck_assert_int_eq(shelf_verify("db").records, records);
}
END_TEST

static void let_seconds_pass(int seconds)
{
    ck_assert_str_eq(shelf_sql("db", "UPDATE wrong_pins SET time = time - %d * 1000000", seconds),
                     "");
}

/* Moves the last try into the future, as a clock set backwards does. The wait then starts at the
 * next try, however slowly this test runs. */
static void assert_wait(OqcDb *db, const char *words)
{
    let_seconds_pass(-100000);
    assert_refused(oqc_db_sign_in(db, "op", worker.pin, &error), OQC_DB_ERROR_DENIED, words);
}

START_TEST(wrong_pins_slow_an_account_down)
{
    g_autoptr(OqcDb) db = open_staffed();
    g_autoptr(OqcDb) other = shelf_open("db", OQC_DB_EXISTING);

    for (int i = 0; i < 3; i++)
        assert_refused(oqc_db_sign_in(db, "op", "0000", &error), OQC_DB_ERROR_DENIED, "is wrong");
    ck_assert_str_eq(oqc_db_get_user(db), "qa");
    assert_wait(other, "Wait 5 s");
    let_seconds_pass(5);
    assert_refused(oqc_db_sign_in(other, "op", "0000", &error), OQC_DB_ERROR_DENIED, "is wrong");
    assert_wait(other, "Wait 10 s");
    assert_done(oqc_db_sign_in(other, "qa", QA_PIN, &error));
    let_seconds_pass(10);
    assert_done(oqc_db_sign_in(other, "op", worker.pin, &error));
    ck_assert_str_eq(shelf_sql("db", "SELECT subject FROM v_audit WHERE action = 'sign-in-slowed'"),
                     "op");

    shelf_sql("db", "INSERT INTO wrong_pins VALUES ('op', 1000, unixepoch() * 1000000)");
    assert_wait(other, "Wait 1280 s");
    const OqcAccount reset = {.name = "op", .pin = "fresh", .reason = "forgotten"};
    assert_done(oqc_db_change_person(db, &reset, &error));
    assert_done(oqc_db_sign_in(other, "op", "fresh", &error));
}
END_TEST

START_TEST(changes_take_effect_at_once_and_are_audited)
{
    g_autoptr(OqcDb) db = open_staffed();
    g_autoptr(OqcDb) line = shelf_open("db", OQC_DB_EXISTING);
    const OqcAccount heir = {.name = "heir", .badge = worker.badge};
    OqcAccount change = {.name = "op"};

    assert_done(oqc_db_sign_in_badge(line, worker.badge, &error));
    assert_refused(oqc_db_change_own_pin(line, "9999", &error), OQC_DB_ERROR_DENIED, "badge");
    assert_refused(oqc_db_add_person(db, &heir, &error), OQC_DB_ERROR_EXISTS, "belongs to op");
    assert_refused(oqc_db_change_person(db, &change, &error), OQC_DB_ERROR_INPUT, "reason");
    change.reason = "left";
    assert_refused(oqc_db_change_person(db, &change, &error), OQC_DB_ERROR_INPUT, "as it is");
    change.disabled = TRUE;
    assert_done(oqc_db_change_person(db, &change, &error));
    assert_refused(oqc_db_require_role(line, OQC_ROLE_OPERATOR, &error), OQC_DB_ERROR_DENIED,
                   "disabled");
    assert_refused(oqc_db_sign_in(line, "op", worker.pin, &error), OQC_DB_ERROR_DENIED, "disabled");
    assert_refused(oqc_db_sign_in_badge(line, worker.badge, &error), OQC_DB_ERROR_DENIED, "known");
    assert_refused(oqc_db_sign_in_badge(line, "", &error), OQC_DB_ERROR_DENIED, "known");
    assert_done(oqc_db_add_person(db, &heir, &error));
    assert_refused(oqc_db_sign_in(line, "heir", "", &error), OQC_DB_ERROR_DENIED, "wrong");

    change.name = "qa";
    assert_refused(oqc_db_change_person(db, &change, &error), OQC_DB_ERROR_INPUT, "active QA");
    assert_done(oqc_db_change_own_pin(db, "9999", &error));
    assert_refused(oqc_db_sign_in(line, "qa", QA_PIN, &error), OQC_DB_ERROR_DENIED, "wrong");
    assert_done(oqc_db_sign_in(line, "qa", "9999", &error));
    ck_assert_str_eq(shelf_sql("db", "SELECT actor, subject, detail, reason FROM v_audit "
                                     "WHERE action = 'person' ORDER BY rank"),
                     "qa|qa|added qa pin-set|\n"
                     "qa|op|added operator pin-set badge-set|\n"
                     "qa|op|badge-removed disabled|left\n"
                     "qa|heir|added operator badge-set|\n"
                     "qa|qa|pin-set|");
}
END_TEST

static int mode_of(const char *path)
{
    GStatBuf status;

    ck_assert_int_eq(g_stat(path, &status), 0);
    return (int)(status.st_mode & 0777);
}

START_TEST(files_are_private_and_hold_no_secret)
{
    g_autofree char *bytes = NULL;
    gsize size = 0;

    umask(0);
    g_autoptr(OqcDb) db = open_staffed();
    assert_done(oqc_db_backup(db, "new/backup", &error));
    for (const char *const *path =
             (const char *const[]){"db", "db-wal", "db-shm", "new/backup", NULL};
         *path != NULL; path++)
        ck_assert_int_eq(mode_of(*path), 0600);
    ck_assert_int_eq(mode_of("new"), 0700);

    assert_done(g_file_get_contents("new/backup", &bytes, &size, &error));
    ck_assert_ptr_nonnull(memmem(bytes, size, "$argon2id$", 10));
    ck_assert_ptr_null(memmem(bytes, size, "-of-op", 6));

    ck_assert_int_eq(g_mkdir("group", 0770), 0);
    ck_assert_int_eq(g_chmod("group", 02770), 0);
    g_autoptr(OqcDb) shared = shelf_open("group/db", OQC_DB_SIMULATED);
    shelf_add_lot(shared, (OqcLot){.name = "L"});
    ck_assert_int_eq(mode_of("group/db"), 0660);
    ck_assert_int_eq(mode_of("group/db-wal"), 0660);
}
END_TEST

START_TEST(a_change_keeps_the_secret_that_it_does_not_name)
{
    g_autoptr(OqcDb) db = open_staffed();
    const OqcAccount change = {"op", .pin = _i == 0 ? "new-pin" : NULL,
                               .badge = _i == 1 ? "new-badge" : NULL, .reason = "lost"};

    assert_done(oqc_db_change_person(db, &change, &error));
    assert_done(oqc_db_sign_in(db, "op", _i == 0 ? change.pin : worker.pin, &error));
    assert_done(oqc_db_sign_in_badge(db, _i == 1 ? change.badge : worker.badge, &error));
    ck_assert(_i == 0 ? !oqc_db_sign_in(db, "op", worker.pin, NULL)
                      : !oqc_db_sign_in_badge(db, worker.badge, NULL));
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("people");
    TCase *tcase = oqc_test_case(suite, "people");

    tcase_add_test(tcase, the_first_account_is_qa_and_has_no_default);
    tcase_add_loop_test(tcase, only_qa_does_what_is_for_qa, 0, 2);
    tcase_add_test(tcase, wrong_pins_slow_an_account_down);
    tcase_add_test(tcase, changes_take_effect_at_once_and_are_audited);
    tcase_add_test(tcase, files_are_private_and_hold_no_secret);
    tcase_add_loop_test(tcase, a_change_keeps_the_secret_that_it_does_not_name, 0, 2);
    return suite;
}
