/* Kills `oqc inspect` at seeded points. Whatever it printed must be on record, whole, and the next
 * run must go on from there. */
#include "db/file/open.h"
#include "db/file/verify.h"
#include "db/records/attempt.h"
#include "db/records/lot.h"
#include "tests/end-to-end/child.h"

#include <signal.h>

/* The sanitizers make each start several times slower, and see nothing in a killed program. */
#ifdef __SANITIZE_ADDRESS__
#define KILLS 40
#else
#define KILLS 500
#endif
#define SAMPLE 80

static void write_units(const char *lot)
{
    g_autoptr(GString) text = g_string_new("serial,fault\n");

    for (int i = 1; i <= SAMPLE; i++)
        g_string_append_printf(text, "%s-%d,%s\n", lot, i,
                               i == 30 ? "missing-line" : (i % 35 == 0 ? "crack" : ""));
    oqc_test_write_file("units.csv", text->str);
}

/* Returns how many units the lot has judged. */
static guint check_records(const char *name, const GPtrArray *printed)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(OqcDb) db = oqc_db_open("sim.db", OQC_DB_EXISTING, &error);

    assert_no_error(error);
    g_autoptr(OqcLot) lot = oqc_db_find_lot(db, name, NULL);
    g_autoptr(GPtrArray) attempts = oqc_db_list_attempts(db, lot->record.id, NULL);
    OqcLotState state;

    /* A kill leaves an abort on record if something was suspected by then. */
    for (guint i = attempts->len; i-- > 0;)
        if (!((const OqcAttempt *)attempts->pdata[i])->counted)
            g_ptr_array_remove_index(attempts, i);
    for (guint i = 0; i < printed->len; i++) {
        JsonObject *line = printed->pdata[i];
        const gint64 position = json_object_get_int_member(line, "position");

        ck_assert_msg(position <= attempts->len, "unit %d was shown and is lost", (int)position);
        const OqcAttempt *attempt = attempts->pdata[position - 1];
        ck_assert_str_eq(attempt->serial, json_object_get_string_member(line, "serial"));
        ck_assert_str_eq(oqc_outcome_code(attempt->outcome),
                         json_object_get_string_member(line, "verdict"));
    }
    /* The last unit and the decision are one commit. */
    ck_assert(oqc_db_get_lot_state(db, lot->record.id, &state, NULL));
    ck_assert_int_eq(state, attempts->len == SAMPLE ? OQC_LOT_ACCEPTED : OQC_LOT_OPEN);
    return attempts->len;
}

/* The delay is a seeded share of a time measured here, so that on any machine the kills are spread
 * over the start of the program and over a whole unit. Returns whether the kill ended it. */
static gboolean run_and_kill(const char *command, GRand *random, GPtrArray *printed)
{
    static GTimeSpan startup, unit;
    const gint64 began = g_get_monotonic_time();
    g_autoptr(Child) child = child_start(command);
    const gboolean early = g_rand_int_range(random, 0, 5) == 0;
    const double share = g_rand_double(random);

    if (!early) {
        child_await(child, "SIMULATED");
        startup = g_get_monotonic_time() - began;
        JsonObject *line = child_read(child);
        ck_assert_ptr_nonnull(line);
        g_ptr_array_add(printed, line);
        unit = g_get_monotonic_time() - began - startup;
    }
    g_usleep((gulong)(share * (double)(early ? startup + unit : unit)));
    g_subprocess_force_exit(child->process);
    for (JsonObject *line = child_read(child); line != NULL; line = child_read(child))
        g_ptr_array_add(printed, line);

    const int status = child_finish(child);
    ck_assert(status == 0 || status == 128 + SIGKILL);
    return status != 0;
}

START_TEST(every_verdict_that_was_shown_survives)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(GError) error = NULL;
    guint kills = 0;

    for (int number = 1; kills < KILLS; number++) {
        g_autofree char *lot = g_strdup_printf("L%d", number);
        g_autofree char *command = g_strdup_printf("inspect %s --units units.csv", lot);

        write_units(lot);
        child_open_lot(lot, "TSO12832-00", 810);
        for (guint stored = 0; stored < SAMPLE;) {
            g_autoptr(GPtrArray) printed =
                g_ptr_array_new_with_free_func((GDestroyNotify)json_object_unref);
            const guint before = stored;

            kills += run_and_kill(command, random, printed);
            stored = check_records(lot, printed);
            /* Only the unit that was being printed may be on record without its line, and one
             * whose defect an earlier kill had left. */
            ck_assert_uint_le(stored - before, printed->len + 2);
        }
        child_check_lot(lot, "accepted", SAMPLE, 1, 2);
    }
    /* The hash of each record covers all its rows, so none is half there. */
    oqc_db_verify("sim.db", NULL, NULL, &error);
    assert_no_error(error);
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("kill");

    tcase_add_test(oqc_test_case(suite, "kill"), every_verdict_that_was_shown_survives);
    return suite;
}
