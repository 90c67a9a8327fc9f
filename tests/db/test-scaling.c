/* The everyday queries use their indexes. SQLite counts the steps that it takes, so no time has to
 * be measured: a query that reads a whole table takes more of them as the table grows. */
#include "db/queries/lot-records.h"
#include "db/queries/trends.h"
#include "db/records/act.h"
#include "db/records/exchange.h"
#include "db/storage/db-private.h"
#include "tests/db/shelf.h"

static void add_lots(OqcDb *db, int first, int count)
{
    g_autoptr(OqcTransaction) transaction = oqc_db_begin(db, NULL);

    for (int i = first; i < first + count; i++) {
        g_autofree char *name = g_strdup_printf("L%d", i);
        const char *lot = shelf_add_lot(db, (OqcLot){.name = name});
        const char *mistake = shelf_add_attempt(db, lot, 1, name, OQC_OUTCOME_PASS);

        assert_done(oqc_db_void_attempt(db, mistake, "r", &error));
        shelf_add_attempt(db, lot, 1, name, OQC_OUTCOME_FAIL);
        shelf_decide(db, lot, OQC_LOT_REJECTED);
        shelf_add_event(db, lot, OQC_EVENT_DISPOSITION);
    }
    assert_done(oqc_transaction_commit(transaction, &error));
}

static void assert_some(GPtrArray *list)
{
    ck_assert(list != NULL && list->len > 0);
    g_ptr_array_unref(list);
}

static void work(OqcDb *db, int next)
{
    gint64 key = 0;

    assert_done(oqc_db_get_last_key(db, &key, &error));
    add_lots(db, next, 1);
    g_autoptr(OqcLot) lot = oqc_db_find_lot(db, "L5", NULL);
    const char *id = lot->record.id;

    oqc_lot_records_free(oqc_db_get_lot_records(db, id, NULL));
    oqc_trends_free(oqc_db_get_trends(db, &(OqcLotFilter){.product = "P1", .limit = 3}, NULL));
    g_array_unref(oqc_db_list_positions(db, id, NULL));
    assert_some(oqc_db_list_failures(db, id, NULL));
    assert_some(oqc_db_list_recent_attempts(db, id, 3, NULL));
    assert_some(oqc_db_find_serial(db, "L5", NULL, NULL));
    assert_some(oqc_db_find_serial(db, "L5", id, NULL));
    assert_some(oqc_db_list_history(db, "P1", NULL, 3, NULL));
    assert_some(oqc_db_list_lots(db, &(OqcLotFilter){.limit = 3}, NULL));
    assert_some(oqc_db_list_lots(db, &(OqcLotFilter){.changed_after = key}, NULL));
    assert_some(oqc_db_list_records(db, key, TRUE, 3, NULL));
    g_ptr_array_unref(oqc_db_list_recent_attempts(db, NULL, 3, NULL));
}

/* The steps of each statement, by its SQL. */
static GHashTable *count_steps(int next)
{
    g_autoptr(OqcDb) db = shelf_open("db", OQC_DB_SIMULATED);
    GHashTable *steps = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

    work(db, next);
    for (sqlite3_stmt *each = NULL; (each = sqlite3_next_stmt(db->sqlite, each)) != NULL;)
        g_hash_table_insert(
            steps, g_strdup(sqlite3_sql(each)),
            GINT_TO_POINTER(sqlite3_stmt_status(each, SQLITE_STMTSTATUS_VM_STEP, 0)));
    return steps;
}

START_TEST(everyday_work_does_not_grow_with_the_database)
{
    g_autoptr(OqcDb) db = shelf_open("db", OQC_DB_SIMULATED);

    add_lots(db, 0, 10);
    g_autoptr(GHashTable) small = count_steps(10);
    add_lots(db, 11, 60);
    g_autoptr(GHashTable) large = count_steps(71);

    GHashTableIter each;
    gpointer sql = NULL, steps = NULL;
    ck_assert_uint_gt(g_hash_table_size(large), 40);
    for (g_hash_table_iter_init(&each, large); g_hash_table_iter_next(&each, &sql, &steps);) {
        const int before = GPOINTER_TO_INT(g_hash_table_lookup(small, sql));

        /* A small file is checked whole when it is opened. */
        if (!g_str_has_prefix(sql, "PRAGMA quick_check"))
            ck_assert_msg(GPOINTER_TO_INT(steps) < before + 60, "%d steps became %d: %s", before,
                          GPOINTER_TO_INT(steps), (char *)sql);
    }
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("scaling");

    tcase_add_test(oqc_test_case(suite, "scaling"), everyday_work_does_not_grow_with_the_database);
    return suite;
}
