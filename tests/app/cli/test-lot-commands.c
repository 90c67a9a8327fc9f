/* The commands for plans, lots, schemes and switching, run as a script would run them. */
#include "tests/support/test.h"

#include <json-glib/json-glib.h>

#define PRODUCT "TSO12864-07"

/* Splits `line` as a shell does. Returns the output, or for a failure the message. */
static char *run(int status, const char *line)
{
    g_autoptr(OqcTestRun) result = oqc_test_command(status, "%s", line);

    ck_assert_str_eq(status == 0 ? "" : result->out, "");
    return g_strdup(status == 0 ? result->out : result->err);
}

static void expect_text(int status, const char *line, const char *words)
{
    g_autofree char *text = run(status, line);

    assert_contains(text, words);
}

static JsonNode *run_json(const char *line)
{
    g_autofree char *full = g_strconcat("--sim --json ", line, NULL);
    g_autofree char *text = run(0, full);
    g_autoptr(GError) error = NULL;
    JsonNode *root = json_from_string(text, &error);

    assert_no_error(error);
    return root;
}

/* A path such as "classes.major.stages.0.n". Lent. */
static JsonNode *member(JsonNode *node, const char *path)
{
    g_auto(GStrv) steps = g_strsplit(path, ".", -1);

    for (char **step = steps; *step != NULL; step++) {
        node = JSON_NODE_HOLDS_ARRAY(node)
                   ? json_array_get_element(json_node_get_array(node),
                                            (guint)g_ascii_strtoull(*step, NULL, 10))
                   : json_object_get_member(json_node_get_object(node), *step);
        ck_assert_msg(node != NULL, "there is no %s", path);
    }
    return node;
}

/* `facts` are PATH=JSON between spaces. */
static void expect(const char *line, const char *facts)
{
    g_autoptr(JsonNode) root = run_json(line);
    g_auto(GStrv) each = g_strsplit(facts, " ", -1);

    for (char **fact = each; *fact != NULL; fact++) {
        g_auto(GStrv) sides = g_strsplit(*fact, "=", 2);
        g_autofree char *found = json_to_string(member(root, sides[0]), FALSE);

        ck_assert_msg(g_str_equal(g_strdelimit(found, "\"", '\''), sides[1]), "%s: %s is %s", line,
                      sides[0], found);
    }
}

START_TEST(plan_looks_up_the_tables)
{
    g_autoptr(JsonNode) plan = run_json("plan --lot-size 810 --aql 0.65 --oc 1,100");

    ck_assert_double_eq_tol(json_node_get_double(member(plan, "oc.0.accept")), 0.8092, 5e-5);
    ck_assert_double_eq(json_node_get_double(member(plan, "oc.1.accept")), 0);
    expect("plan --lot-size 200 --aql 0.65", "letter='G' stages=[{'n':20,'ac':0,'re':1}] oc=[]");
    expect("plan --lot-size 8 --aql 0.65 --level S-1", "letter='A' stages.0.n=8 whole_lot=true");
    expect("plan --lot-size 810 --aql 1.0 --severity reduced --sampling multiple",
           "stages.0={'n':8,'ac':null,'re':2} stages.6={'n':8,'ac':1,'re':5}");
    expect("plan --lot-size 810 --sample-size 35", "letter=null stages=[{'n':35,'ac':0,'re':1}]");
    expect_text(0, "plan --lot-size 810 --aql 250", "250 defects per hundred units");
    ck_assert(!g_file_test("oqc-station", G_FILE_TEST_EXISTS));
}
END_TEST

START_TEST(bad_input_has_status_2)
{
    static const char *const cases[][2] = {
        {"plan --lot-size 810 --aql 0.5", "0.40 or 0.65"},
        {"plan --lot-size 0 --aql 1.0", "--lot-size"},
        {"plan --lot-size 810", "either --aql"},
        {"plan --lot-size 810 --aql 1.0 --oc 1,101", "101 is out of range"},
        {"--sim lot open L1 --product " PRODUCT, "needs a size"},
        {"--sim lot open L1 --product Nothing --size 5", "Nothing"},
        {"--sim lot show L1", "no lot"},
        {"--sim switching reduce " PRODUCT " --reason Soon", "0 of the 10 lots"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++)
        expect_text(2, cases[i][0], cases[i][1]);
}
END_TEST

START_TEST(a_lot_goes_from_the_erp_to_its_resubmission)
{
    oqc_test_write_file("erp.csv", "lot;product;size\nL1;" PRODUCT ";200\nL2;" PRODUCT ";5\n");
    oqc_test_write_file("units.csv", "serial,fault\nS1,\nS2,no-display\nS3,no-display\n");
    expect("lot import erp.csv", "added=2");
    expect("lot withdraw L2", "0.lot='L1'");
    expect("lot open L1 --customer Acme",
           "lot='L1' product='" PRODUCT "' size=200 state='open' units=0 classes.major.n=20 "
           "classes.major.severity='normal' classes.minor.ac=1 classes.minor.re=2");
    expect("lot picks L1 --as-drawn", "0.position=1 49.position=50 0.box=1");
    expect("lot room L1 --temperature 23,5 --humidity 50 --checklist", "events.0.temperature=23.5");
    expect("lot suspend L1", "state='suspended' next=null");
    expect("lot resume L1", "state='open'");
    expect_text(0, "--sim inspect L1 --units units.csv", "S3");
    expect("lot void L1 --serial S3 --reason Unseated", "units=2 classes.major.count=1");
    expect("lot units L1", "1.defects.0='no-display' 2.counted=false 2.void_reason='Unseated'");
    expect_text(0, "--sim lot show L1", "Rejection is certain");
    expect("lot stop L1 --reason Enough", "state='rejected' stopped_early=true");
    expect("lot dispose L1 resubmit --reason Sorted", "disposition='resubmit'");
    expect("lot open L1-R --resubmits L1 --tightened", "customer='Acme' classes.major.n=32");
    expect("lot cancel L1-R --reason Early", "state='cancelled'");
    expect("lot list --state rejected --product tso12864-07", "0.lot='L1' 0.units=2");
}
END_TEST

START_TEST(a_scheme_that_was_shown_can_be_edited_and_set)
{
    g_autofree char *shown = run(0, "--sim scheme show " PRODUCT " --lot-size 810");
    g_autoptr(GString) text = g_string_new(shown);

    g_string_replace(text, "type = single", "type = double", 0);
    oqc_test_write_file("acme.plan", text->str);
    expect("scheme set " PRODUCT " acme.plan --customer Acme --reason Contract",
           "revision=1 customer='Acme' sampling='double'");
    expect("switching pin " PRODUCT " tightened --customer acme --class major --reason Complaint",
           "classes.major.pinned=true classes.minor.severity='normal'");
    expect("lot open L1 --product " PRODUCT " --size 810 --customer ACME",
           "classes.major.stages=[{'n':80,'ac':0,'re':2},{'n':80,'ac':1,'re':2}] plan_revision=1");
    expect("switching show " PRODUCT, "revision=0 classes.major.severity='normal'");
    expect("scheme withdraw " PRODUCT " --customer Acme --reason Ended", "sampling='single'");
    expect("scheme history " PRODUCT " --customer Acme", "0.text=null 1.reason='Contract'");
}
END_TEST

START_TEST(a_reliability_test_runs_on_the_virtual_bench)
{
    g_free(run(0, "--sim lot open L1 --product " PRODUCT " --size 8"));
    expect_text(2, "--sim reliability start L1 humidity --count 1", "can spare 0");
    expect_text(2, "--sim labels L1", "no decision");
    g_free(run(0, "--sim inspect L1"));
    expect_text(2, "--sim reliability start L1 vibration --serials 'A1 A2'", "commas");
    expect("reliability start L1 vibration --serials 'A1， A2;'",
           "stage='first-readings' result=null");
    expect("labels L1 --per-box 4", "files.1='./L1-labels.zpl'");
    expect_text(0, "--sim reliability read L1", "Put the units into the chamber");
    expect_text(2, "--sim reliability read L1", "No unit of this test can be read now");
    expect("reliability in L1 --at '4 h ago'", "stage='time-is-up'");
    expect("reliability out L1 --at '1 h ago'", "stage='resting'");
    expect_text(2, "--sim reliability read L1 --unit A1", "rest at room temperature");
    expect("reliability out L1 --at '2 h ago' --reason Misread", "stage='last-readings'");
    expect_text(0, "--sim reliability read L1 --unit a2 --fault over-current", "Lot L1 is held");
    expect_text(0, "--sim reliability read L1", "Failed");
    expect("reliability list L1", "0.result='failed' 0.units.1.defects='over-current'");
    expect("lot show L1", "state='held' released=0 units=8 doubts.0.kind='reliability'");
    expect("reliability report L1", "files.0='./L1-reliability.csv'");
    expect("reliability require " PRODUCT " --every-days 30 --reason Contract", "every_days=30");
    expect("attention", "1.kind='reliability-failed' 2.kind='reliability-due' 2.lot='L1'");
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("lot-commands");
    TCase *plans = oqc_test_case(suite, "plans");
    TCase *lots = oqc_test_case(suite, "lots");

    tcase_add_test(plans, plan_looks_up_the_tables);
    tcase_add_test(plans, bad_input_has_status_2);
    tcase_add_test(plans, a_scheme_that_was_shown_can_be_edited_and_set);
    tcase_add_test(lots, a_lot_goes_from_the_erp_to_its_resubmission);
    tcase_add_test(lots, a_reliability_test_runs_on_the_virtual_bench);
    return suite;
}
