/* Labels and slips at the command line. */
#include "tests/support/test.h"

#define PRODUCT "TSO12864-07"
#define GTIN "0109506000134352"

/* Returns all that it printed. */
static char *run(int status, const char *command)
{
    g_autoptr(OqcTestRun) ran = oqc_test_command(status, "--sim --db a.db %s", command);

    return g_strconcat(ran->out, ran->err, NULL);
}

static void expect(int status, const char *command, const char *words)
{
    g_autofree char *said = run(status, command);

    assert_contains(said, words);
}

START_TEST(one_label_is_one_unit_in_every_form)
{
    expect(0, "lot open B7 --product " PRODUCT " --size 20", "B7");
    oqc_test_write_file("units.csv", "serial\n" GTIN "10B7\x1D"
                                     "21A0077\n" GTIN "10B721A0077\n]C0A0077\n\x02"
                                     "a0077\x03\n[)>\x1E"
                                     "06\x1D"
                                     "1TB7\x1DSA0077\x1E\x04\n");
    expect(0, "inspect B7 --units units.csv", "skipped as already judged: 4");
    expect(0, "report B7 --format json", "B7");

    g_autofree char *report = oqc_test_read_file("B7-report.json");

    assert_contains(report, "\"" GTIN "10B7<GS>21A0077\"");
    expect(0, "lot mistake B7 --serial (01)09506000134352(21)A0077", "Passed by mistake");
}
END_TEST

START_TEST(a_foreign_label_needs_confirming)
{
    expect(0, "lot open B7 --product " PRODUCT " --size 20", "B7");
    expect(0, "lot open B8 --product " PRODUCT " --size 20", "B8");
    oqc_test_write_file("units.csv", "serial\nS1\n" GTIN "10B8~21A0077\n");
    expect(2, "inspect B7 --units units.csv", "cell A3: The label of A0077 says lot B8");
    expect(0, "inspect B7 --units units.csv --confirm", "A0077");
    oqc_test_write_file("units.csv", "serial\nB8\n");
    expect(2, "inspect B7 --units units.csv", "names a lot");
}
END_TEST

START_TEST(a_script_must_confirm_a_slip)
{
    oqc_test_write_file("erp.csv", "Batch,Part No,Qty\nB7," PRODUCT ",12000\n");
    expect(0, "lot import erp.csv", "1 new");
    expect(2, "lot open B7 --size 12", "--confirm");
    expect(0, "lot open B7 --size 12 --confirm", "12 of 12 units remain");
    expect(0, "lot correct B7 --size 12000 --reason Mistyped", "315 of 315 units remain");
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("labels");
    TCase *commands = oqc_test_case(suite, "commands");

    tcase_add_test(commands, one_label_is_one_unit_in_every_form);
    tcase_add_test(commands, a_foreign_label_needs_confirming);
    tcase_add_test(commands, a_script_must_confirm_a_slip);
    return suite;
}
