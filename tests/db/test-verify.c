/* The guards against changing a record, and what verification finds when they are got round. */
#include "db/queries/lot-records.h"
#include "db/records/station.h"
#include "tests/db/shelf.h"

#define REFUSAL "records can only be added, by OQC Station"
/* All but the housekeeping, and `head`, which has no key. */
#define RECORD_TABLES                                                                              \
    "SELECT name FROM sqlite_schema WHERE type = 'table' "                                         \
    "AND name NOT IN ('head', 'bookmarks', 'wrong_pins', 'drafts', 'adopted')"

static void set_up(void)
{
    g_autoptr(OqcDb) db = shelf_open_production("sound");

    shelf_fill(db);
}

static GStrv split_lines(const char *rows)
{
    return g_strsplit(rows, "\n", -1);
}

static void tamper(const char *sql)
{
    shelf_copy("sound", "db");
    ck_assert_str_eq(shelf_force("db", "%s", sql), "");
}

/* The message must name this key, and be about nothing else. */
static void assert_named(const char *sql, const char *key)
{
    g_autofree char *pattern = g_strdup_printf("(Record|key) %s ", key);
    g_autoptr(GError) error = NULL;

    tamper(sql);
    ck_assert_msg(!oqc_db_verify("db", NULL, NULL, &error), "not noticed: %s", sql);
    ck_assert_int_eq(error->code, OQC_DB_ERROR_DAMAGED);
    ck_assert_msg(g_regex_match_simple(pattern, error->message, 0, 0), "%s: %s", sql,
                  error->message);
}

START_TEST(the_database_refuses_changes)
{
    g_auto(GStrv) tables = split_lines(shelf_sql("sound", RECORD_TABLES));

    for (char **table = tables; *table != NULL; table++) {
        ck_assert_str_eq(shelf_sql("sound", "UPDATE %s SET key = key", *table), REFUSAL);
        ck_assert_str_eq(shelf_sql("sound", "DELETE FROM %s", *table), REFUSAL);
        ck_assert_str_eq(shelf_sql("sound", "REPLACE INTO %s SELECT * FROM %s", *table, *table),
                         REFUSAL);
    }
    ck_assert_str_eq(shelf_sql("sound", "DELETE FROM head"), REFUSAL);
    ck_assert_str_eq(shelf_sql("sound", "UPDATE head SET records = 3"), REFUSAL);
    shelf_verify("sound");
}
END_TEST

START_TEST(a_change_to_any_column_is_named)
{
    g_auto(GStrv) tables = split_lines(shelf_sql("sound", RECORD_TABLES));

    for (char **table = tables; *table != NULL; table++) {
        const char *key = shelf_sql("sound", "SELECT max(key) FROM %s", *table);
        g_auto(GStrv) changes = split_lines(shelf_sql(
            "sound",
            "SELECT name || ' = ' || iif(type = 'TEXT', 'coalesce(' || name || ', '''') || ''x''', "
            "'coalesce(' || name || ', 0) + 2') FROM pragma_table_info('%s') WHERE name <> 'key'",
            *table));

        for (char **change = changes; *change != NULL; change++) {
            g_autofree char *sql =
                g_strdup_printf("UPDATE %s SET %s WHERE key = %s", *table, *change, key);
            assert_named(sql, key);
        }
    }
}
END_TEST

START_TEST(a_missing_or_inserted_row_is_named)
{
    g_auto(GStrv) tables = split_lines(shelf_sql("sound", RECORD_TABLES));

    for (char **table = tables; *table != NULL; table++) {
        const char *key = shelf_sql("sound", "SELECT max(key) FROM %s", *table);
        g_autofree char *removal = g_strdup_printf("DELETE FROM %s WHERE key = %s", *table, key);
        const char *new_id = shelf_sql("sound",
                                       "SELECT ', id = ''x''' FROM pragma_table_info('%s') "
                                       "WHERE name = 'id'",
                                       *table);
        g_autofree char *insertion = g_strdup_printf(
            "CREATE TEMP TABLE n AS SELECT * FROM %s LIMIT 1; UPDATE n SET key = 99%s; "
            "INSERT INTO %s SELECT * FROM n",
            *table, new_id, *table);

        assert_named(removal, key);
        assert_named(insertion, "99");
    }
}
END_TEST

START_TEST(the_first_of_several_is_named)
{
    tamper("UPDATE attempts SET outcome = 'pass' WHERE serial = 'S3'; "
           "UPDATE lots SET size = 1 WHERE name = 'L2'; DROP TRIGGER attempts_no_update");
    assert_refused(oqc_db_verify("db", NULL, NULL, &error), OQC_DB_ERROR_DAMAGED, "serial “S3”");

    /* Nor does a report get made from it. */
    tamper("UPDATE readings SET value = value * 1.0000000001");
    g_autoptr(OqcDb) db = shelf_open("db", OQC_DB_EXISTING);
    g_autoptr(OqcLot) lot = oqc_db_find_lot(db, "L1", NULL);
    assert_refused(oqc_db_get_lot_records(db, lot->record.id, &error), OQC_DB_ERROR_DAMAGED,
                   "“S1”");
}
END_TEST

static const struct {
    const char *sql, *words;
} other_changes[] = {
    {"DELETE FROM defects; DELETE FROM suspicions; DELETE FROM photos; "
     "DELETE FROM steps WHERE key = 9; "
     "DELETE FROM readings WHERE key = 9; DELETE FROM signature_readings WHERE key = 9; "
     "DELETE FROM attempts WHERE key = 9; DELETE FROM chain WHERE key = 9",
     "Record 9 is missing"},
    {"DELETE FROM notices WHERE key = (SELECT records FROM head); "
     "DELETE FROM chain WHERE key = (SELECT records FROM head); "
     "UPDATE head SET records = records - 1",
     "later ones are missing"},
    {"UPDATE chain SET imported = 1 WHERE key = 9", "Record 10 does not follow"},
    {"UPDATE stations SET simulated = 1", "Record 1 "},
    {"UPDATE head SET rank = 0", "seal does not match"},
    {"DROP TRIGGER voids_no_delete", "voids_no_delete is missing"},
    {"DROP VIEW v_defects; CREATE VIEW v_defects AS SELECT 1", "v_defects"},
    {"CREATE TRIGGER quiet BEFORE INSERT ON defects BEGIN SELECT RAISE(IGNORE); END", "added"},
};

START_TEST(other_changes_are_found)
{
    tamper(other_changes[_i].sql);
    assert_refused(oqc_db_verify("db", NULL, NULL, &error), OQC_DB_ERROR_DAMAGED,
                   other_changes[_i].words);
}
END_TEST

START_TEST(a_noted_seal_exposes_an_older_file)
{
    const OqcVerification before = shelf_verify("sound");

    /* What a reporting tool adds for itself does no harm. */
    tamper("CREATE VIEW mine AS SELECT lot FROM v_lots; ANALYZE; VACUUM");
    g_autoptr(OqcDb) db = shelf_open("db", OQC_DB_EXISTING);
    assert_done(oqc_db_name_station(db, "renamed", &error));
    const OqcVerification after = shelf_verify("db");
    assert_done(oqc_db_verify("db", before.seal, NULL, &error));
    assert_refused(oqc_db_verify("sound", after.seal, NULL, &error), OQC_DB_ERROR_DAMAGED,
                   "never had the seal");
}
END_TEST

START_TEST(giving_up_is_no_finding)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;

    g_cancellable_cancel(cancellable);
    ck_assert(!oqc_db_verify_cancellable("sound", NULL, NULL, cancellable, &error));
    ck_assert(g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED));
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("verify");
    TCase *tcase = oqc_test_case(suite, "verify");

    tcase_add_checked_fixture(tcase, set_up, NULL);
    tcase_add_test(tcase, the_database_refuses_changes);
    tcase_add_test(tcase, a_change_to_any_column_is_named);
    tcase_add_test(tcase, a_missing_or_inserted_row_is_named);
    tcase_add_test(tcase, the_first_of_several_is_named);
    tcase_add_loop_test(tcase, other_changes_are_found, 0, G_N_ELEMENTS(other_changes));
    tcase_add_test(tcase, a_noted_seal_exposes_an_older_file);
    tcase_add_test(tcase, giving_up_is_no_finding);
    return suite;
}
