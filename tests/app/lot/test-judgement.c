/* How units become a decision. A lot of 200 has major 20, 0/1 and minor 50, 1/2. */
#include "app/product/catalogue.h"
#include "db/file/open.h"
#include "tests/app/lot/support.h"

#include <sys/wait.h>
#include <unistd.h>

enum {
    MAJOR,
    MINOR,
};

#define CLASSES                                                                                    \
    "[class major]\naql = 0.65\ndefects = no-display, uneven\n"                                    \
    "[class minor]\naql = 1.0\ndefects = others\n"

static OqcSample *open_lot(OqcDb *db, int size)
{
    return test_lots_open(db, (OqcLotRequest){.name = "L1", .size = size});
}

static guint count_attempts(OqcDb *db, const OqcSample *sample)
{
    g_autoptr(GPtrArray) attempts = oqc_db_list_attempts(db, id_of(sample), NULL);

    return attempts->len;
}

START_TEST(only_the_first_pass_or_fail_counts)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) sample = open_lot(db, 200);
    g_autoptr(OqcAttempt) retest = make_attempt(1, "S1", NULL);
    g_auto(OqcSerialCheck) check = {0};

    test_lots_fail_station(db, sample);
    ck_assert_int_eq(progress_of(db, sample).counts.remaining, 50);
    assert_done(judge(db, sample, 1, "S1", "no-display", &error));
    assert_refused(judge(db, sample, 1, "S2", NULL, &error), "already judged");
    assert_refused(judge(db, sample, 2, "S1", NULL, &error), "already judged");
    assert_done(oqc_sample_check_serial(sample, db, "S1", &check, &error));
    ck_assert(check.use == OQC_SERIAL_JUDGED && check.position == 1);
    retest->retest = TRUE;
    assert_done(oqc_sample_record(sample, db, retest, NULL, &error));

    const OqcSampleCount counts = progress_of(db, sample).counts;

    ck_assert(counts.standing.units == 1 && counts.standing.classes[MAJOR].count == 1);
    ck_assert_int_eq(count_attempts(db, sample), 3);
}
END_TEST

START_TEST(a_void_reopens_the_lot_and_keeps_both_results)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) sample = open_lot(db, 200);
    g_autofree char *failure = test_lots_judge(db, sample, "no-display");

    pass_up_to(db, sample, 50);
    ck_assert_int_eq(state_of(db, sample), OQC_LOT_REJECTED);
    assert_refused(oqc_lot_void(db, failure, " ", &error), "reason");
    become_operator(db);
    assert_refused(oqc_lot_void(db, failure, "Badly seated", &error), "QA");
    become_qa(db);
    assert_done(oqc_lot_void(db, failure, "Badly seated", &error));
    assert_refused(oqc_lot_void(db, failure, "Again", &error), "nothing to void");
    ck_assert_int_eq(state_of(db, sample), OQC_LOT_OPEN);
    ck_assert_int_eq(progress_of(db, sample).next[OQC_ORDER_WALKING].position, 1);
    assert_done(judge(db, sample, 1, "SN0001", NULL, &error));
    ck_assert_int_eq(state_of(db, sample), OQC_LOT_ACCEPTED);
    ck_assert_int_eq(count_attempts(db, sample), 51);
}
END_TEST

START_TEST(a_lot_keeps_its_profile_and_plans)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) opened = open_lot(db, 200);
    g_autoptr(GString) text = g_string_new(oqc_sample_get_product(opened)->text);

    oqc_settings_edit(text, "packing", "pockets-per-tray", "7");

    g_autoptr(OqcProduct) revised = oqc_product_parse(text->str, "revised", NULL);

    assert_done(oqc_catalogue_import(db, revised, "New trays", &error));
    set_scheme(db, NULL, "[class major]\nn = 3\nac = 0\ndefects = others\n");

    g_autoptr(OqcSample) old = oqc_sample_load(db, "L1", NULL);
    g_autoptr(OqcSample) new = test_lots_open(db, (OqcLotRequest){.name = "L2", .size = 200});

    ck_assert_int_eq(oqc_sample_get_product(old)->pockets_per_tray, 54);
    assert_done(judge(db, old, 1, NULL, "crack", &error));
    pass_up_to(db, old, 200);
    ck_assert_int_eq(progress_of(db, old).counts.standing.units, 50);
    ck_assert_int_eq(state_of(db, old), OQC_LOT_ACCEPTED);

    ck_assert_int_eq(oqc_sample_get_product(new)->pockets_per_tray, 7);
    ck_assert_int_eq(progress_of(db, new).counts.required, 3);
    ck_assert(oqc_sample_get_lot(new)->plan_revision == 1 &&
              oqc_sample_get_lot(new)->product_revision == 1);
}
END_TEST

static const struct {
    const char *scheme;
    struct {
        int position;
        const char *defects;
    } failures[2];
    int major, minor;
    OqcLotState state;
} lots[] = {
    /* A class counts the first n of its own. What it finds beyond them is a doubt. */
    {CLASSES, {{20, "no-display"}}, 1, 0, OQC_LOT_REJECTED},
    {CLASSES, {{21, "no-display"}, {50, "uneven"}}, 0, 0, OQC_LOT_HELD},
    /* A unit counts once, in its worst class among those whose sample it is in. */
    {CLASSES, {{5, "crack+no-display+uneven"}}, 1, 0, OQC_LOT_REJECTED},
    {CLASSES, {{21, "no-display+crack"}}, 0, 1, OQC_LOT_HELD},
    {CLASSES, {{5, "crack+glue"}}, 0, 1, OQC_LOT_ACCEPTED},
    {"[sampling]\ncount = defects\n" CLASSES, {{5, "crack+glue"}}, 0, 2, OQC_LOT_REJECTED},
    {"[sampling]\ncount = defects\n" CLASSES, {{5, "crack+uneven"}}, 1, 1, OQC_LOT_REJECTED},
    /* One class is enough to reject. */
    {CLASSES, {{1, "crack"}, {50, "glue"}}, 0, 2, OQC_LOT_REJECTED},
    /* Letter H for both: 0.65 has an arrow to J there, and 1.0 keeps 50, 1/2. */
    {"[sampling]\ncommon-sample = yes\n" CLASSES, {{21, "uneven"}}, 1, 0, OQC_LOT_ACCEPTED},
    {"[class major]\nn = all\nac = 0\ndefects = uneven\n[class minor]\naql = 1.0\ndefects = crack",
     {{51, "crack"}, {200, "uneven"}},
     1,
     0,
     OQC_LOT_REJECTED},
};

START_TEST(each_class_counts_its_own_sample)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    int failed = 0;

    set_scheme(db, NULL, lots[_i].scheme);

    g_autoptr(OqcSample) sample = open_lot(db, 200);

    for (; failed < 2 && lots[_i].failures[failed].position > 0; failed++)
        assert_done(judge(db, sample, lots[_i].failures[failed].position, NULL,
                          lots[_i].failures[failed].defects, &error));
    pass_up_to(db, sample, 200);

    const OqcLotStanding standing = progress_of(db, sample).counts.standing;

    ck_assert_int_eq(standing.classes[MAJOR].count, lots[_i].major);
    ck_assert_int_eq(standing.classes[MINOR].count, lots[_i].minor);
    ck_assert_int_eq(standing.failed, failed);
    ck_assert_int_eq(standing.state, lots[_i].state);
}
END_TEST

START_TEST(a_lot_is_decided_only_when_its_sample_is_complete)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) sample = open_lot(db, 200);

    assert_refused(judge(db, sample, 51, NULL, NULL, &error), "not one of them");
    assert_done(judge(db, sample, 1, NULL, "uneven", &error));
    pass_up_to(db, sample, 49);
    ck_assert(progress_of(db, sample).counts.rejection_certain);
    ck_assert_int_eq(state_of(db, sample), OQC_LOT_OPEN);
    pass_up_to(db, sample, 50);
    ck_assert_int_eq(state_of(db, sample), OQC_LOT_REJECTED);
    assert_refused(judge(db, sample, 51, NULL, NULL, &error), "already rejected");
}
END_TEST

START_TEST(the_operator_walks_through_the_boxes_once)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) sample =
        test_lots_open(db, (OqcLotRequest){.name = "L1", .size = 200, .seed = 5});
    g_autoptr(GArray) walk = oqc_sample_list_picks(sample, db, OQC_ORDER_WALKING, FALSE, NULL);
    int in_major = 0;
    OqcPick pick = {0};

    ck_assert_int_eq(walk->len, 50);
    for (guint i = 0; i < 20; i++) {
        const int before = pick.unit;

        assert_done(oqc_sample_next_pick(sample, db, OQC_ORDER_WALKING, &pick, &error));
        ck_assert(pick.unit > before && pick.unit == g_array_index(walk, OqcPick, i).unit);
        assert_done(judge(db, sample, pick.position, NULL, "uneven", &error));
        in_major += pick.position <= 20;
    }
    /* The first twenty walked to are not the first twenty drawn. */
    ck_assert_int_lt(in_major, 20);
    ck_assert_int_eq(progress_of(db, sample).counts.standing.classes[MAJOR].count, in_major);
}
END_TEST

/* Letter J: major is 50, 0/2 and then 50, 1/2; minor is 50, 0/3 and then 50, 3/4. */
START_TEST(a_double_plan_calls_for_its_second_sample)
{
    static const char *const defects[][2] = {
        {NULL, NULL}, {"uneven", "crack"}, {"uneven", "uneven"}};
    g_autoptr(OqcDb) db = test_lots_open_db();

    set_scheme(db, NULL, "[sampling]\ntype = double\n" CLASSES);

    g_autoptr(OqcSample) sample = open_lot(db, 810);

    assert_done(judge(db, sample, 7, NULL, defects[_i][0], &error));
    assert_refused(judge(db, sample, 51, NULL, NULL, &error), "has 50 units");
    pass_up_to(db, sample, 50);
    if (_i == 0) {
        ck_assert_int_eq(state_of(db, sample), OQC_LOT_ACCEPTED);
        return;
    }

    g_autoptr(GPtrArray) events = oqc_db_list_lot_events(db, id_of(sample), NULL);
    g_autoptr(GArray) picks = oqc_sample_list_picks(sample, db, OQC_ORDER_DRAWING, TRUE, NULL);

    ck_assert(events->len == 1 && ((OqcLotEvent *)events->pdata[0])->type == OQC_EVENT_NEXT_STAGE);
    ck_assert(picks->len == 50 && g_array_index(picks, OqcPick, 0).position == 51);
    ck_assert_int_eq(progress_of(db, sample).counts.round, 2);
    assert_done(judge(db, sample, 100, NULL, defects[_i][1], &error));
    pass_up_to(db, sample, 100);

    const OqcLotStanding standing = progress_of(db, sample).counts.standing;

    ck_assert_int_eq(standing.state, _i == 1 ? OQC_LOT_ACCEPTED : OQC_LOT_REJECTED);
    ck_assert(standing.classes[MAJOR].n == 100 && standing.classes[MAJOR].count == _i);
    ck_assert(standing.classes[MINOR].n == 50 && standing.classes[MINOR].count == 0);
}
END_TEST

#define N_CLASSES 3
#define MOST_UNITS 400

/* A lot that was never recorded, with every unit's defects known in advance. */
typedef struct {
    OqcPlan plans[N_CLASSES];
    OqcCounting counting;
    gboolean defective[MOST_UNITS + 1][N_CLASSES];
    OqcLotClass classes[N_CLASSES];
    OqcLotStage stages[N_CLASSES * OQC_PLAN_MAX_STAGES];
    OqcLot lot;
} Truth;

static void invent(Truth *truth, GRand *random)
{
    static const char *const names[] = {"critical", "major", "minor"};
    const char letter = "FGH"[g_rand_int_range(random, 0, 3)];

    truth->counting = (OqcCounting)g_rand_int_range(random, 0, 2);
    truth->lot = (OqcLot){.size = MOST_UNITS, .classes = truth->classes, .n_classes = N_CLASSES};
    truth->lot.stages = truth->stages;
    for (guint c = 0; c < N_CLASSES; c++) {
        const OqcAql aql = g_rand_int_range(random, 10, 16);
        OqcPlan *plan = &truth->plans[c];

        *plan = oqc_plan_find(letter, aql, (OqcSeverity)g_rand_int_range(random, 0, 3),
                              (OqcSampling)g_rand_int_range(random, 0, 3), MOST_UNITS);
        truth->classes[c] = (OqcLotClass){names[c], .severity = "normal"};
        for (guint k = 0; k < plan->n_stages; k++)
            truth->stages[truth->lot.n_stages++] = (OqcLotStage){
                names[c], (int)k + 1, plan->stages[k].n, plan->stages[k].ac, plan->stages[k].re};
        for (int unit = 1; unit <= MOST_UNITS; unit++)
            truth->defective[unit][c] = g_rand_double(random) < oqc_aql_percent(aql) / 50;
    }
}

/* The standard's procedure for one class after another, worst first. */
static void decide(const Truth *truth, OqcClassStanding *results)
{
    for (int c = 0; c < N_CLASSES; c++) {
        OqcClassStanding *result = &results[c];

        *result = (OqcClassStanding){0};
        for (guint k = 0; k < truth->plans[c].n_stages; k++) {
            const OqcPlanStage *stage = &truth->plans[c].stages[k];

            for (int i = 0; i < stage->n; i++) {
                gboolean counts = truth->defective[++result->n][c];

                for (int worse = 0; worse < c && truth->counting != OQC_COUNTING_DEFECTS; worse++)
                    counts &=
                        !(truth->defective[result->n][worse] && result->n <= results[worse].n);
                result->count += counts;
            }
            result->result = result->count >= stage->re ? OQC_LOT_REJECTED : OQC_LOT_ACCEPTED;
            if (result->count <= stage->ac || result->count >= stage->re)
                break;
        }
    }
}

static int compare_positions(gconstpointer a, gconstpointer b)
{
    return *(const int *)a - *(const int *)b;
}

/* Takes any unit that the sample still wants. */
static void inspect_one(const Truth *truth, const OqcSampleCount *counts, GArray *positions,
                        GPtrArray *failures, GRand *random)
{
    int position = g_rand_int_range(random, 1, counts->required + 1);
    g_autoptr(OqcAttempt) attempt = oqc_attempt_new();

    while (g_array_binary_search(positions, &position, compare_positions, NULL))
        position = position % counts->required + 1;
    g_array_append_val(positions, position);
    g_array_sort(positions, compare_positions);
    attempt->position = position;
    for (int c = 0; c < N_CLASSES; c++)
        if (truth->defective[position][c])
            oqc_attempt_add_defect(attempt, &(OqcDefect){"defect", truth->classes[c].name});
    if (attempt->n_defects > 0)
        g_ptr_array_add(failures, g_steal_pointer(&attempt));
}

START_TEST(any_order_of_inspection_gives_the_standards_decision)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(8);
    int accepted = 0;
    int staged = 0;

    for (int run = 0; run < 600; run++) {
        g_autoptr(GArray) positions = g_array_new(FALSE, FALSE, sizeof(int));
        g_autoptr(GPtrArray) failures = g_ptr_array_new_with_free_func(oqc_record_free);
        OqcClassStanding expected[N_CLASSES];
        Truth truth;
        OqcSampleCount counts;
        int largest = 0;

        invent(&truth, random);
        decide(&truth, expected);
        for (;;) {
            counts = oqc_sample_count(&truth.lot, truth.counting, positions, failures);
            for (int c = 0; c < N_CLASSES; c++)
                if (counts.standing.classes[c].result != OQC_LOT_OPEN &&
                    counts.standing.classes[c].result != expected[c].result)
                    ck_abort_msg("run %d: class %d was decided too early", run, c);
            if (counts.standing.state != OQC_LOT_OPEN)
                break;
            inspect_one(&truth, &counts, positions, failures, random);
        }

        gboolean all = TRUE;

        for (int c = 0; c < N_CLASSES; c++) {
            const OqcClassStanding *found = &counts.standing.classes[c];

            ck_assert(found->n == expected[c].n && found->count == expected[c].count &&
                      found->result == expected[c].result);
            all &= expected[c].result == OQC_LOT_ACCEPTED;
            largest = MAX(largest, expected[c].n);
        }
        ck_assert_int_eq(counts.standing.state, all ? OQC_LOT_ACCEPTED : OQC_LOT_REJECTED);
        ck_assert_int_eq(counts.standing.units, largest);
        accepted += all;
        staged += counts.round > 1;
    }
    ck_assert(accepted > 100 && accepted < 500 && staged > 100);
}
END_TEST

/* Says when it has read a pick, and waits to be let go, so that all race for the same one. */
static int race(int ready, int go)
{
    g_autoptr(OqcDb) db = oqc_db_open("test.db", OQC_DB_SIMULATED, NULL);
    g_autoptr(OqcSample) sample = oqc_sample_load(db, "L1", NULL);
    OqcPick pick = {0};
    gboolean first = TRUE;
    int recorded = 0;
    char byte = 0;

    while (oqc_sample_next_pick(sample, db, OQC_ORDER_DRAWING, &pick, NULL)) {
        if (first && (write(ready, &byte, 1) != 1 || read(go, &byte, 1) != 1))
            break;
        first = FALSE;
        recorded += judge(db, sample, pick.position, NULL, NULL, NULL);
    }
    /* And one more, as a program would that had not noticed the end. */
    return recorded + judge(db, sample, 51, NULL, NULL, NULL);
}

START_TEST(several_programs_cannot_overfill_a_sample)
{
    OqcDb *opener = test_lots_open_db();
    int ready[2];
    int go[2];
    int recorded = 0;
    char byte = 0;

    oqc_sample_unref(open_lot(opener, 200));
    oqc_db_close(opener);
    ck_assert(pipe(ready) == 0 && pipe(go) == 0);
    for (int i = 0; i < 3; i++)
        if (fork() == 0)
            _exit(race(ready[1], go[0]));
    for (int i = 0; i < 3; i++)
        ck_assert_int_eq(read(ready[0], &byte, 1), 1);
    ck_assert_int_eq(write(go[1], "go!", 3), 3);
    for (int status = 0; wait(&status) > 0; recorded += WEXITSTATUS(status))
        ck_assert(WIFEXITED(status));

    g_autoptr(OqcDb) db = test_lots_open_db();
    g_autoptr(OqcSample) sample = oqc_sample_load(db, "L1", NULL);
    g_autoptr(GPtrArray) events = oqc_db_list_lot_events(db, id_of(sample), NULL);

    ck_assert_int_eq(recorded, 50);
    ck_assert_int_eq(count_attempts(db, sample), 50);
    ck_assert_int_eq(events->len, 1);
    ck_assert_int_eq(state_of(db, sample), OQC_LOT_ACCEPTED);
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("lot-judgement");
    TCase *records = oqc_test_case(suite, "records");
    TCase *counting = oqc_test_case(suite, "counting");
    TCase *stages = oqc_test_case(suite, "stages");

    tcase_add_test(records, only_the_first_pass_or_fail_counts);
    tcase_add_test(records, a_void_reopens_the_lot_and_keeps_both_results);
    tcase_add_test(records, a_lot_keeps_its_profile_and_plans);
    tcase_add_test(records, several_programs_cannot_overfill_a_sample);
    tcase_add_loop_test(counting, each_class_counts_its_own_sample, 0, G_N_ELEMENTS(lots));
    tcase_add_test(counting, a_lot_is_decided_only_when_its_sample_is_complete);
    tcase_add_test(counting, the_operator_walks_through_the_boxes_once);
    tcase_add_loop_test(stages, a_double_plan_calls_for_its_second_sample, 0, 3);
    tcase_add_test(stages, any_order_of_inspection_gives_the_standards_decision);
    return suite;
}
