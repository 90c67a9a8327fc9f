/* The fault in the log of SQLite before 3.51.3, played step by step. A rival connection acts at two
 * calls that a checkpoint makes to its file. */
#include "db/file/open.h"
#include "db/storage/db-private.h"
#include "tests/support/test.h"

#define CHECKPOINT_LOCK 1
#define BIG_VALUE (5 << 20) /* bytes: more than a checkpoint waits for */
#define LATER_COMMITS 3

static sqlite3 *rival;
static const sqlite3_io_methods *real;
static sqlite3_io_methods watched;
static int acknowledged;
static int chances;

static void commit_as_rival(void)
{
    g_autofree char *sql = g_strdup_printf(
        "INSERT INTO bookmarks VALUES ('rival %d', hex(randomblob(9000)))", acknowledged);

    acknowledged += sqlite3_exec(rival, sql, NULL, NULL, NULL) == SQLITE_OK;
}

/* Just before our checkpoint, the rival's copies the whole log. */
static int lock(sqlite3_file *file, int offset, int count, int flags)
{
    if (offset == CHECKPOINT_LOCK && flags == (SQLITE_SHM_LOCK | SQLITE_SHM_EXCLUSIVE) &&
        chances == 0) {
        chances++;
        commit_as_rival();
        sqlite3_wal_checkpoint(rival, NULL);
    }
    return real->xShmLock(file, offset, count, flags);
}

/* Ours has just read the log's header, and the rival's commit starts the log afresh. */
static int unfetch(sqlite3_file *file, sqlite3_int64 offset, void *page)
{
    if (chances == 1) {
        chances++;
        commit_as_rival();
    }
    return real->xUnfetch(file, offset, page);
}

static char *ask(sqlite3 *sqlite, const char *sql)
{
    sqlite3_stmt *statement = NULL;

    sqlite3_prepare_v2(sqlite, sql, -1, &statement, NULL);
    char *answer = g_strdup(sqlite3_step(statement) == SQLITE_ROW
                                ? (const char *)sqlite3_column_text(statement, 0)
                                : sqlite3_errmsg(sqlite));
    sqlite3_finalize(statement);
    return answer;
}

START_TEST(a_commit_during_a_checkpoint_is_never_lost)
{
    g_autofree char *big = g_strnfill(BIG_VALUE, 'x');
    OqcDb *db = oqc_db_open("a.db", OQC_DB_SIMULATED, NULL);
    sqlite3_file *file = oqc_db_get_file(db);

    ck_assert_int_eq(sqlite3_open("a.db", &rival), SQLITE_OK);
    sqlite3_wal_autocheckpoint(rival, 0);
    commit_as_rival();
    real = file->pMethods;
    watched = *real;
    watched.xShmLock = lock;
    watched.xUnfetch = unfetch;
    file->pMethods = &watched;
    ck_assert(oqc_db_set_bookmark(db, "big", big, NULL));
    file->pMethods = real;
    ck_assert_int_gt(chances, 0);

    for (int i = 0; i < LATER_COMMITS; i++)
        commit_as_rival();
    ck_assert_int_gt(acknowledged, LATER_COMMITS);
    /* The log was copied, so it has been started afresh and does not grow for ever. */
    int pages = 0;
    sqlite3_wal_checkpoint_v2(rival, NULL, SQLITE_CHECKPOINT_PASSIVE, &pages, NULL);
    ck_assert_int_lt(pages, 100);
    sqlite3_close(rival);
    oqc_db_close(db);

    ck_assert_int_eq(sqlite3_open("a.db", &rival), SQLITE_OK);
    g_autofree char *soundness = ask(rival, "PRAGMA integrity_check");
    g_autofree char *kept = ask(rival, "SELECT count(*) FROM bookmarks WHERE name LIKE 'rival %'");
    sqlite3_close(rival);
    ck_assert_int_eq(g_ascii_strtoll(kept, NULL, 10), acknowledged);
    ck_assert_str_eq(soundness, "ok");
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("db-log");

    tcase_add_test(oqc_test_case(suite, "log"), a_commit_during_a_checkpoint_is_never_lost);
    return suite;
}
