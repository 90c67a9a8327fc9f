/* The commands for people, the audit trail, verification and backups, as a script uses them. */
#include <json-glib/json-glib.h>

#include "tests/db/shelf.h"

#define AS_QA " --user qa --pin-file qa.pin"

/* Returns what it printed: the output, or for a failure the message. Interned. */
static const char *oqc(int status, const char *words)
{
    g_autoptr(OqcTestRun) run = oqc_test_command(status, "--db db %s", words);

    return g_intern_string(status == 0 ? run->out : run->err);
}

static const char *member(const char *json, const char *name)
{
    g_autoptr(JsonNode) node = json_from_string(json, NULL);

    return g_intern_string(json_object_get_string_member(json_node_get_object(node), name));
}

static void fill(void)
{
    g_autoptr(OqcDb) db = shelf_open_production("db");

    shelf_fill(db);
    oqc_test_write_file("qa.pin", QA_PIN "\n");
}

START_TEST(accounts_are_made_and_changed_with_no_pin_on_the_command_line)
{
    oqc_test_write_file("qa.pin", "\xef\xbb\xbf" QA_PIN "\r\n");
    oqc_test_write_file("op.pin", "0815");
    oqc_test_write_file("badge", "B-17\n");
    oqc_test_write_file("empty", "\n");

    ck_assert_str_eq(oqc(0, "user list --json"), "[]\n");
    assert_contains(oqc(2, "user add qa"), "--new-pin-file");
    oqc(0, "user add qa --new-pin-file qa.pin");
    assert_contains(oqc(2, "user add op --new-pin-file op.pin"), "Nobody is signed in");
    oqc(0, "user add op --new-pin-file op.pin --badge-file badge" AS_QA);
    assert_contains(oqc(2, "user change op --role qa --reason mine --user op --pin-file op.pin"),
                    "Only QA");
    assert_contains(oqc(2, "user change op --new-pin-file empty --reason r" AS_QA), "empty");
    assert_contains(oqc(2, "user change op --disable --enable --reason r" AS_QA), "not both");
    oqc(0, "user pin --new-pin-file qa.pin --user op --pin-file op.pin");
    assert_contains(oqc(2, "user pin --user op --pin-file op.pin"), "PIN is wrong");
    ck_assert_str_eq(oqc(0, "user change op --disable --reason left --json" AS_QA),
                     "{\"name\":\"op\",\"role\":\"operator\",\"active\":false,\"pin\":true,"
                     "\"badge\":false}\n");
    ck_assert_str_eq(oqc(0, "user list"), "op: operator, PIN, disabled\nqa: qa, PIN\n");
    assert_contains(oqc(0, "audit list --limit 1"), "op (Badge removed · Disabled)  “left”");

    /* The first command that signed in made the automatic backup. */
    g_autoptr(GDir) backups = g_dir_open("backups", 0, NULL);
    g_autofree char *backup = g_build_filename("backups", g_dir_read_name(backups), NULL);
    ck_assert_int_eq(shelf_verify(backup).records, 3);
    ck_assert_ptr_null(g_dir_read_name(backups));
}
END_TEST

START_TEST(the_audit_is_searched_and_exported)
{
    fill();
    oqc(0, "user add =1+1 --new-pin-file qa.pin --reason 'a \"new\", hire'" AS_QA);
    assert_contains(oqc(0, "audit list --search TRAY --json"),
                    "\"actor\":\"qa\",\"action\":\"void\",\"subject\":\"L1\"");
    ck_assert_str_eq(oqc(0, "audit list --to 2001-01-01 --json"), "[]\n");
    assert_contains(oqc(0, "audit export audit.csv --from 2001-01-01 --json"), "\"entries\":11");

    g_autofree char *csv = oqc_test_read_file("audit.csv");
    assert_contains(csv, ",qa,person,'=1+1,added operator pin-set,\"a \"\"new\"\", hire\",");
    assert_contains(oqc(2, "audit export ./db"), "the database itself");
}
END_TEST

START_TEST(damage_is_found_and_a_backup_undoes_it)
{
    assert_contains(oqc(3, "verify"), "No such file");
    assert_contains(oqc(3, "backup safe"), "No such file");
    fill();
    g_autofree char *by_seal =
        g_strconcat("verify --seal ", member(oqc(0, "verify --json"), "seal"), NULL);
    g_autofree char *by_hash = g_strconcat("verify --lot L1 --hash ",
                                           member(oqc(0, "verify --lot L1 --json"), "hash"), NULL);
    assert_contains(oqc(2, "verify --seal 12ab"), "64");
    oqc(0, "backup safe");

    shelf_force("db", "UPDATE attempts SET outcome = 'pass' WHERE serial = 'S3'");
    assert_contains(oqc(3, "verify"), "serial “S3”");
    assert_contains(oqc(3, by_hash), "serial “S3”");
    assert_contains(oqc(2, "restore safe --sim"), "production");
    assert_contains(oqc(2, "restore safe"), "Nobody is signed in");
    ck_assert(g_file_test(member(oqc(0, "restore safe --json" AS_QA), "kept"), G_FILE_TEST_EXISTS));
    oqc(0, by_seal);
    assert_contains(oqc(0, by_hash), "since it was made: 0");
    assert_contains(oqc(0, "audit list --search restored"), "qa");

    /* Nobody can sign in to a file that does not open. */
    oqc_test_write_file("db", "ruined");
    oqc(0, "restore safe");
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("records-commands");
    TCase *tcase = oqc_test_case(suite, "records-commands");

    tcase_add_test(tcase, accounts_are_made_and_changed_with_no_pin_on_the_command_line);
    tcase_add_test(tcase, the_audit_is_searched_and_exported);
    tcase_add_test(tcase, damage_is_found_and_a_backup_undoes_it);
    return suite;
}
