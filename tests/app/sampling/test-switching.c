/* The switching rules: stories with known ends, and long seeded histories against an oracle that
 * keeps no counters and reads each rule off the list of lots. */
#include "app/sampling/plan.h"
#include "app/sampling/switching.h"
#include "db/records/act.h"
#include "tests/support/test.h"

#define AQL_1_0 10

static GPtrArray *new_history(void)
{
    return g_ptr_array_new_with_free_func(g_free);
}

static void add_lot(GPtrArray *history, OqcSeverity severity, OqcPlanStage stage, int count)
{
    OqcLotEvent *event = g_new0(OqcLotEvent, 1);
    g_autofree char *name = g_strdup_printf("L%u", history->len + 1);

    event->record.kind = OQC_RECORD_LOT_EVENT;
    event->lot_name = g_intern_string(name);
    event->standing.n_classes = 2;
    /* Another class's record must not matter. */
    event->standing.classes[0] =
        (OqcClassStanding){"critical", "normal", .result = OQC_LOT_REJECTED};
    event->standing.classes[1] =
        (OqcClassStanding){"major",
                           oqc_severity_names[severity],
                           1,
                           stage.n,
                           stage.ac,
                           stage.re,
                           stage.n,
                           count,
                           count < stage.re ? OQC_LOT_ACCEPTED : OQC_LOT_REJECTED};
    g_ptr_array_add(history, event);
}

static void add_act(GPtrArray *history, const char *action, const char *class, OqcSeverity severity)
{
    OqcAct *act = g_new0(OqcAct, 1);

    *act = (OqcAct){{OQC_RECORD_ACT, .actor = "qa"},
                    action,
                    .subject = class,
                    .value = oqc_severity_names[severity],
                    .reason = "because"};
    g_ptr_array_add(history, act);
}

static OqcSwitching replay(const GPtrArray *history, OqcAql aql)
{
    OqcSwitching switching = {0};

    if (!oqc_switching_replay(&(OqcSwitchingRules){"major", aql, TRUE}, history, FALSE, &switching))
        ck_abort_msg("a whole history gave no answer");
    return switching;
}

/* Lots of letter J at 1.0, unless `letter` is another. A digit is a lot with that count, x one that
 * is rejected, and n one accepted on normal whatever the severity. The capitals are acts of QA. */
static const struct {
    const char *story;
    OqcSeverity severity;
    const char *why;
    char letter;
} stories[] = {
    {"", OQC_SEVERITY_NORMAL, "Normal inspection; 0 of the 10"},
    {"x0", OQC_SEVERITY_NORMAL, "lot L1 was rejected, and another rejection among the next 3"},
    {"x000", OQC_SEVERITY_NORMAL, "another rejection among the next 1"},
    {"x0000", OQC_SEVERITY_NORMAL, "4 of the 10"},
    {"x0x00", OQC_SEVERITY_TIGHTENED,
     "Tightened since lots L1 and L3 were rejected; 2 of 5 accepted."},
    {"x000x", OQC_SEVERITY_TIGHTENED, "lots L1 and L5"},
    {"x0000x", OQC_SEVERITY_NORMAL, "lot L6 was rejected"},
    {"xx0000x0000", OQC_SEVERITY_TIGHTENED, "4 of 5 accepted, and 1 of the 5 rejections"},
    {"xx00000", OQC_SEVERITY_NORMAL, "lot L7 was the fifth accepted in a row"},
    {"xxnnnnn", OQC_SEVERITY_TIGHTENED, "0 of 5 accepted"},
    {"xxx0x0x0x", OQC_SEVERITY_TIGHTENED, "4 of the 5 rejections"},
    {"xxx0x0x0x0x", OQC_SEVERITY_TIGHTENED, "Discontinued since lot L11"},
    {"xxxxxxxPU", OQC_SEVERITY_TIGHTENED, "Discontinued"},
    {"xxxxxxxC0", OQC_SEVERITY_TIGHTENED, "corrective action (qa: because); 1 of 5 accepted."},
    {"000000000R", OQC_SEVERITY_NORMAL, "9 of the 10"},
    {"1111000000", OQC_SEVERITY_NORMAL, "QA may approve reduced inspection"},
    {"1111100000", OQC_SEVERITY_NORMAL, "count of 5 in 800 units, and reduced inspection allows 4"},
    {"0000000000R1", OQC_SEVERITY_REDUCED, "Reduced with the approval of QA (qa: because)."},
    {"0000000000R2", OQC_SEVERITY_NORMAL, "lot L12 fell between Ac and Re"},
    {"0000000000Rxx", OQC_SEVERITY_NORMAL, "lot L12 was rejected under reduced; lot L13"},
    {"0000000000RE", OQC_SEVERITY_NORMAL, "decision of QA (qa: because); 0 of the 10"},
    {"000000000000000", OQC_SEVERITY_NORMAL, "their 195 units are too few", 'E'},
    {"0000000000000000", OQC_SEVERITY_NORMAL, "16 lots had a count of 0 in 208 units", 'E'},
    {"P0000000", OQC_SEVERITY_TIGHTENED, "QA pinned tightened inspection (qa: because)."},
    {"P0000000U0", OQC_SEVERITY_TIGHTENED, "1 of 5 accepted"},
};

static const char *action_of(char letter)
{
    switch (letter) {
    case 'R':
        return OQC_ACT_APPROVE_REDUCED;
    case 'E':
        return OQC_ACT_END_REDUCED;
    case 'C':
        return OQC_ACT_CORRECTIVE_ACTION;
    case 'P':
        return OQC_ACT_PIN_SEVERITY;
    default:
        return OQC_ACT_UNPIN_SEVERITY;
    }
}

static OqcPlanStage plan_for(char letter, OqcAql aql, OqcSeverity severity)
{
    return oqc_plan_find(letter, aql, severity, OQC_SAMPLING_SINGLE, G_MAXINT).stages[0];
}

START_TEST(the_station_says_why)
{
    g_autoptr(GPtrArray) history = new_history();
    const char letter = stories[_i].letter != '\0' ? stories[_i].letter : 'J';

    for (const char *step = stories[_i].story; *step != '\0'; step++) {
        g_auto(OqcSwitching) before = replay(history, AQL_1_0);
        const OqcSeverity severity = *step == 'n' ? OQC_SEVERITY_NORMAL : before.severity;
        const OqcPlanStage stage = plan_for(letter, AQL_1_0, severity);

        if (g_ascii_isupper(*step))
            add_act(history, action_of(*step), "major", OQC_SEVERITY_TIGHTENED);
        else
            add_lot(history, severity, stage,
                    *step == 'x' ? stage.re : MAX(g_ascii_digit_value(*step), 0));
    }

    g_auto(OqcSwitching) after = replay(history, AQL_1_0);

    ck_assert_int_eq(after.severity, stories[_i].severity);
    assert_contains(after.why, stories[_i].why);
}
END_TEST

START_TEST(with_switching_off_only_a_pin_matters)
{
    const OqcSwitchingRules rules = {"major", AQL_1_0, FALSE};
    g_autoptr(GPtrArray) history = new_history();
    g_auto(OqcSwitching) off = {0};
    g_auto(OqcSwitching) pinned = {0};

    for (int i = 0; i < 9; i++)
        add_lot(history, OQC_SEVERITY_NORMAL, (OqcPlanStage){80, 2, 3}, 3);
    ck_assert(oqc_switching_replay(&rules, history, FALSE, &off));
    ck_assert(off.severity == OQC_SEVERITY_NORMAL && !off.discontinued);
    add_act(history, OQC_ACT_PIN_SEVERITY, "major", OQC_SEVERITY_REDUCED);
    ck_assert(oqc_switching_replay(&rules, history, FALSE, &pinned));
    ck_assert_int_eq(pinned.severity, OQC_SEVERITY_REDUCED);
}
END_TEST

#define STEPS 500

typedef struct {
    OqcAql aql;
    OqcSeverity severity;
    gboolean pinned;
    struct {
        gboolean rejected;
        int n, count;
    } lots[STEPS]; /* since the last switch */
    int length;
} Oracle;

static int rejections_in_last(const Oracle *oracle, int lots)
{
    int rejections = 0;

    for (int i = MAX(oracle->length - lots, 0); i < oracle->length; i++)
        rejections += oracle->lots[i].rejected;
    return rejections;
}

static gboolean is_discontinued(const Oracle *oracle)
{
    return oracle->severity == OQC_SEVERITY_TIGHTENED && rejections_in_last(oracle, STEPS) >= 5;
}

static gboolean has_earned_reduced(const Oracle *oracle)
{
    for (int lots = 10; oracle->severity == OQC_SEVERITY_NORMAL && lots <= oracle->length &&
                        rejections_in_last(oracle, lots) == 0;
         lots++) {
        int units = 0;
        int count = 0;

        for (int i = oracle->length - lots; i < oracle->length; i++) {
            units += oracle->lots[i].n;
            count += oracle->lots[i].count;
        }
        if (oqc_limit_number(units, oracle->aql) != OQC_LIMIT_TOO_FEW)
            return count <= oqc_limit_number(units, oracle->aql);
    }
    return FALSE;
}

static void switch_to(Oracle *oracle, OqcSeverity severity)
{
    oracle->severity = severity;
    oracle->length = 0;
}

static void judge_lot(Oracle *oracle, OqcPlanStage stage, int count)
{
    if (oracle->pinned)
        return;
    oracle->lots[oracle->length].rejected = count >= stage.re;
    oracle->lots[oracle->length].n = stage.n;
    oracle->lots[oracle->length++].count = count;
    if (oracle->severity == OQC_SEVERITY_NORMAL && rejections_in_last(oracle, 5) >= 2)
        switch_to(oracle, OQC_SEVERITY_TIGHTENED);
    else if ((oracle->severity == OQC_SEVERITY_TIGHTENED && oracle->length >= 5 &&
              rejections_in_last(oracle, 5) == 0) ||
             (oracle->severity == OQC_SEVERITY_REDUCED && count > stage.ac))
        switch_to(oracle, OQC_SEVERITY_NORMAL);
}

/* Returns whether QA did something. */
static gboolean let_qa_act(Oracle *oracle, GPtrArray *history, GRand *random)
{
    const double chance = g_rand_double(random);
    OqcSeverity next = OQC_SEVERITY_NORMAL;
    char act = 0;

    if (is_discontinued(oracle)) {
        act = 'C';
        next = OQC_SEVERITY_TIGHTENED;
    } else if (oracle->pinned && chance < 0.1) {
        act = 'U';
        next = oracle->severity == OQC_SEVERITY_TIGHTENED ? oracle->severity : next;
    } else if (chance > 0.995) {
        act = 'P';
        next = (OqcSeverity)g_rand_int_range(random, 0, 3);
    } else if (has_earned_reduced(oracle) && chance < 0.3) {
        act = 'R';
        next = OQC_SEVERITY_REDUCED;
    } else if (oracle->severity == OQC_SEVERITY_REDUCED && !oracle->pinned && chance < 0.02) {
        act = 'E';
    } else {
        if (chance < 0.05)
            add_act(history, OQC_ACT_PIN_SEVERITY, "critical", OQC_SEVERITY_REDUCED);
        return FALSE;
    }
    add_act(history, action_of(act), "major", next);
    oracle->pinned = act == 'P';
    switch_to(oracle, next);
    return TRUE;
}

static void compare(const Oracle *oracle, const OqcSwitching *found, guint step)
{
    if (found->severity != oracle->severity || found->pinned != oracle->pinned ||
        found->discontinued != is_discontinued(oracle) ||
        found->reduced_earned != has_earned_reduced(oracle))
        ck_abort_msg("step %u: expected %s, found “%s”", step, oqc_severity_names[oracle->severity],
                     found->why);
}

/* As the database gives it: the newest lots, and every act. Returns whether that was enough. */
static gboolean compare_partial(const Oracle *oracle, const GPtrArray *history, guint lots)
{
    g_autoptr(GPtrArray) part = g_ptr_array_new();
    g_auto(OqcSwitching) found = {0};

    for (guint i = history->len; i > 0; i--) {
        const OqcRecord *record = history->pdata[i - 1];

        if (record->kind == OQC_RECORD_ACT || lots > 0)
            g_ptr_array_insert(part, 0, (gpointer)record);
        lots -= record->kind != OQC_RECORD_ACT && lots > 0;
    }
    if (!oqc_switching_replay(&(OqcSwitchingRules){"major", oracle->aql, TRUE}, part, lots == 0,
                              &found))
        return FALSE;
    compare(oracle, &found, history->len);
    return lots == 0;
}

START_TEST(long_histories_agree_with_the_oracle)
{
    static const double qualities[] = {0, 0.1, 0.4, 1, 2.5, 4}; /* times the AQL */
    g_autoptr(GRand) random = g_rand_new_with_seed(105);
    int seen[3] = {0};
    int discontinued = 0;
    int shortened = 0;

    for (int run = 0; run < 24; run++) {
        g_autoptr(GPtrArray) history = new_history();
        Oracle oracle = {.aql = 8 + run % 8};
        double quality = 0;

        for (int step = 0; step < STEPS; step++) {
            const OqcPlanStage stage =
                plan_for("DEFGHJK"[g_rand_int_range(random, 0, 7)], oracle.aql, oracle.severity);
            int count = 0;

            if (g_rand_double(random) < 0.04)
                quality = qualities[g_rand_int_range(random, 0, G_N_ELEMENTS(qualities))] *
                          oqc_aql_percent(oracle.aql) / 100;
            if (!let_qa_act(&oracle, history, random)) {
                for (int unit = 0; unit < stage.n; unit++)
                    count += g_rand_double(random) < quality;
                add_lot(history, oracle.severity, stage, count);
                judge_lot(&oracle, stage, count);
            }

            g_auto(OqcSwitching) found = replay(history, oracle.aql);

            compare(&oracle, &found, history->len);
            shortened += compare_partial(&oracle, history, (guint)g_rand_int_range(random, 5, 60));
            seen[oracle.severity] += !oracle.pinned;
            discontinued += is_discontinued(&oracle);
        }
    }
    /* The histories went everywhere. */
    ck_assert(seen[0] > 500 && seen[1] > 500 && seen[2] > 500);
    ck_assert(discontinued > 50 && shortened > 3000);
}
END_TEST

/* Ten lots of letter J at 1.0 give 105E its 800 units, and ISO 2859-1 its score of 30. */
START_TEST(ten_good_lots_need_no_older_history)
{
    const OqcStandard standard = _i == 0 ? OQC_STANDARD_MIL_STD_105E : OQC_STANDARD_ISO_2859_1;
    const OqcSwitchingRules rules = {"major", AQL_1_0, TRUE, .standard = standard};
    g_autoptr(GPtrArray) history = new_history();
    g_auto(OqcSwitching) switching = {0};

    for (guint lots = 1; lots <= 10; lots++) {
        add_lot(history, OQC_SEVERITY_NORMAL, (OqcPlanStage){80, 2, 3}, 0);
        ((OqcLotEvent *)history->pdata[lots - 1])->standard = oqc_standard_names[standard];
        ck_assert_int_eq(oqc_switching_replay(&rules, history, TRUE, &switching), lots == 10);
    }
    ck_assert(switching.severity == OQC_SEVERITY_NORMAL && switching.reduced_earned);
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("switching");
    TCase *words = oqc_test_case(suite, "stories");
    TCase *histories = oqc_test_case(suite, "histories");

    tcase_add_loop_test(words, the_station_says_why, 0, G_N_ELEMENTS(stories));
    tcase_add_test(words, with_switching_off_only_a_pin_matters);
    tcase_add_loop_test(words, ten_good_lots_need_no_older_history, 0, 2);
    tcase_add_test(histories, long_histories_agree_with_the_oracle);
    return suite;
}
