/* Makes format-N.db, the small database that every later release must still open. Once a format
 * has been released its sample is never made again. */
#include "db/file/backup.h"
#include "tests/db/shelf.h"

START_TEST(make_sample)
{
    g_autoptr(OqcDb) db = shelf_open_production("db");
    g_autofree char *name =
        g_strdup_printf("tests/db/format-%s.db", shelf_sql("db", "PRAGMA user_version"));
    g_autofree char *path = oqc_test_source_path(name);

    shelf_fill(db);
    assert_done(oqc_db_backup(db, "sample", &error));
    ck_assert_str_eq(shelf_sql("sample", "PRAGMA page_size = 512; VACUUM"), "");
    shelf_copy("sample", path);
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("sample");

    tcase_add_test(oqc_test_case(suite, "sample"), make_sample);
    return suite;
}
