#include "app/lot/reliability/tests.h"

#include "app/common/error.h"
#include "app/text/decode.h"
#include "db/format/name.h"
#include "db/records/stress.h"

#include <glib/gi18n-lib.h>

static OqcStressedUnit *unit_at(const OqcStressTest *test, int position)
{
    return (OqcStressedUnit *)oqc_stress_test_get_unit(test, position);
}

static void take_event(OqcStressTest *test, const OqcLotEvent *event)
{
    const OqcStressStep *step = &event->stress;
    OqcStressedUnit *unit = step->n_units > 0 ? unit_at(test, step->units[0].position) : NULL;

    if (event->type == OQC_EVENT_STRESS_START) {
        test->start = event;
        for (guint i = 0; i < step->n_units; i++)
            g_array_append_vals(
                test->units, &(OqcStressedUnit){step->units[i].position, step->units[i].serial}, 1);
    } else if (event->type == OQC_EVENT_CHAMBER_IN) {
        test->in = event;
    } else if (event->type == OQC_EVENT_CHAMBER_OUT) {
        test->out = event;
    } else if (event->type == OQC_EVENT_STRESS_END) {
        test->end = event;
    } else if (unit != NULL) {
        *(event->type == OQC_EVENT_STRESS_UNFIT ? &unit->unfit : &unit->failure) = event;
    }
}

static void take_attempt(OqcStressTest *test, const OqcAttempt *attempt)
{
    OqcStressedUnit *unit = unit_at(test, attempt->position);

    if (unit == NULL)
        return;

    const OqcAttempt **first =
        attempt->purpose == OQC_PURPOSE_BEFORE_STRESS ? &unit->before : &unit->after;

    if (oqc_attempt_is_judged(attempt)) {
        *first = *first != NULL ? *first : attempt;
        unit->suspected = NULL;
    } else if (attempt->n_suspicions > 0) {
        unit->suspected = attempt;
    }
}

static gboolean is_waiting(const OqcStressTest *test, const OqcStressedUnit *unit)
{
    return unit->unfit == NULL && (test->out != NULL ? unit->after : unit->before) == NULL;
}

static const OqcStressedUnit *find_waiting(const OqcStressTest *test)
{
    for (int position = 1; unit_at(test, position) != NULL; position++)
        if (is_waiting(test, unit_at(test, position)))
            return unit_at(test, position);
    return NULL;
}

gboolean oqc_stress_test_is_complete(const OqcStressTest *test)
{
    for (int position = 1; unit_at(test, position) != NULL; position++)
        if (unit_at(test, position)->unfit == NULL && unit_at(test, position)->after == NULL)
            return FALSE;
    return TRUE;
}

/* Why the test can no longer pass, or NULL. */
static const char *find_flaw(const OqcStressTest *test)
{
    const OqcStressStep *needed = &test->start->stress;
    gboolean doubted = FALSE, early = FALSE;

    for (guint i = 0; i < test->units->len; i++) {
        const OqcStressedUnit *unit = &g_array_index(test->units, OqcStressedUnit, i);

        if (unit->after != NULL && unit->after->outcome == OQC_OUTCOME_FAIL)
            return "failed";
        doubted |= unit->failure != NULL;
        early |=
            unit->after != NULL &&
            (test->out == NULL || unit->after->record.time < test->out->stress.at + needed->rest);
    }
    if (doubted)
        return "in-doubt";
    if (test->out != NULL && test->out->stress.at - test->in->stress.at < needed->time)
        return "cut-short";
    return early ? "read-too-soon" : NULL;
}

const char *oqc_stress_test_judge(const OqcStressTest *test)
{
    const char *flaw = find_flaw(test);
    gboolean stressed = FALSE;

    for (guint i = 0; i < test->units->len; i++)
        stressed |= g_array_index(test->units, OqcStressedUnit, i).after != NULL;
    if (flaw != NULL)
        return flaw;
    return stressed && oqc_stress_test_is_complete(test) ? OQC_STRESS_RESULT_PASSED
                                                         : OQC_STRESS_RESULT_ABANDONED;
}

static void find_stage(OqcStressTest *test)
{
    const OqcStressStep *needed = &test->start->stress;
    const gint64 now = g_get_real_time();

    test->result = find_flaw(test);
    if (test->end != NULL) {
        test->stage = OQC_STRESS_ENDED;
        test->result = test->result != NULL ? test->result : test->end->stress.result;
    } else if (test->out != NULL) {
        test->until = test->out->stress.at + needed->rest;
        test->stage = now < test->until ? OQC_STRESS_RESTING : OQC_STRESS_LAST_READINGS;
    } else if (test->in != NULL) {
        test->until = test->in->stress.at + needed->time;
        test->stage = now < test->until ? OQC_STRESS_IN_CHAMBER : OQC_STRESS_TIME_IS_UP;
    } else {
        test->stage =
            find_waiting(test) != NULL ? OQC_STRESS_FIRST_READINGS : OQC_STRESS_TO_CHAMBER;
    }
}

OqcStressTest *oqc_stress_test_read(OqcDb *db, const char *lot_id, const char *test_id,
                                    GError **error)
{
    g_autoptr(OqcTransaction) snapshot = oqc_db_begin_read(db, error);
    g_autoptr(OqcStressTest) test = g_new0(OqcStressTest, 1);

    test->units = g_array_new(FALSE, FALSE, sizeof(OqcStressedUnit));
    if (snapshot != NULL)
        test->events = oqc_db_list_lot_events(db, lot_id, error);
    if (test->events != NULL)
        test->attempts = oqc_db_list_stress_attempts(db, test_id, error);
    if (test->events == NULL || test->attempts == NULL)
        return NULL;
    for (guint i = test->events->len; i-- > 0;)
        if (g_strcmp0(((const OqcLotEvent *)test->events->pdata[i])->stress.test, test_id) != 0)
            g_ptr_array_remove_index(test->events, i);
    for (guint i = 0; i < test->events->len; i++)
        take_event(test, test->events->pdata[i]);
    if (test->start == NULL) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_NOT_FOUND, "There is no test %s.", test_id);
        return NULL;
    }
    /* A sync that was cut off can bring one station's step before another's earlier one. */
    if (test->in == NULL)
        test->out = NULL;
    for (guint i = 0; i < test->attempts->len; i++)
        take_attempt(test, test->attempts->pdata[i]);
    find_stage(test);
    return g_steal_pointer(&test);
}

/* Takes the events, which may be NULL after an error. */
static GPtrArray *read_started(OqcDb *db, GPtrArray *listed, GError **error)
{
    g_autoptr(GPtrArray) events = listed;
    g_autoptr(GPtrArray) tests =
        g_ptr_array_new_with_free_func((GDestroyNotify)oqc_stress_test_free);

    for (guint i = 0; events != NULL && i < events->len; i++) {
        const OqcLotEvent *event = events->pdata[i];

        if (event->type != OQC_EVENT_STRESS_START)
            continue;
        OqcStressTest *test = oqc_stress_test_read(db, event->lot, event->stress.test, error);
        if (test == NULL)
            return NULL;
        g_ptr_array_add(tests, test);
    }
    return events != NULL ? g_steal_pointer(&tests) : NULL;
}

GPtrArray *oqc_stress_list_of_lot(OqcDb *db, const char *lot_id, GError **error)
{
    return read_started(db, oqc_db_list_lot_events(db, lot_id, error), error);
}

GPtrArray *oqc_stress_list_tests(OqcDb *db, guint ended, GError **error)
{
    return read_started(db, oqc_db_list_stress_starts(db, ended, error), error);
}

OqcStressTest *oqc_stress_test_find(OqcDb *db, const OqcLot *lot, const char *code, GError **error)
{
    g_autoptr(GPtrArray) tests = oqc_stress_list_of_lot(db, lot->record.id, error);
    g_autofree char *keyword = code != NULL ? oqc_text_keyword(code) : NULL;
    g_autoptr(GString) running = g_string_new(NULL);
    guint found = 0, matches = 0;

    if (tests == NULL)
        return NULL;
    for (guint i = 0; i < tests->len; i++) {
        const OqcStressTest *test = tests->pdata[i];

        if (test->stage == OQC_STRESS_ENDED)
            continue;
        g_string_append_printf(running, "%s%s", running->len > 0 ? ", " : "",
                               test->start->stress.code);
        if ((code == NULL || g_str_equal(keyword, test->start->stress.code)) && matches++ == 0)
            found = i;
    }
    /* Two stations can each start one of a kind. The older is dealt with first. */
    if (matches == 1 || (matches > 1 && code != NULL))
        return g_ptr_array_steal_index(tests, found);
    if (running->len == 0)
        g_set_error(error, OQC_ERROR, OQC_ERROR_NOT_FOUND,
                    _("No reliability test of lot %s is running. QA can start one."), lot->name);
    else
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("Name one of the tests that are running for lot %s: %s."), lot->name,
                    running->str);
    return NULL;
}

static gboolean takes_readings(const OqcStressTest *test)
{
    return test->stage == OQC_STRESS_FIRST_READINGS || test->stage == OQC_STRESS_LAST_READINGS;
}

const OqcStressedUnit *oqc_stress_test_next_unit(const OqcStressTest *test)
{
    return takes_readings(test) ? find_waiting(test) : NULL;
}

gboolean oqc_stress_test_check_reading(const OqcStressTest *test, int position, GError **error)
{
    const OqcStressedUnit *unit = unit_at(test, position);
    g_autofree char *stage = oqc_stress_describe_stage(test);
    g_autofree char *name = oqc_stress_describe_unit(position, unit != NULL ? unit->serial : NULL);

    if (!takes_readings(test))
        g_set_error(error, OQC_ERROR, OQC_ERROR_STATE,
                    _("No unit of this test can be read now. %s"), stage);
    else if (unit == NULL)
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("%s is not in this test. Take one of its own units."), name);
    else if (!is_waiting(test, unit))
        g_set_error(error, OQC_ERROR, OQC_ERROR_STATE,
                    _("%s has been read already, and that result stands. Take the next unit."),
                    name);
    else
        return TRUE;
    return FALSE;
}

const OqcStressedUnit *oqc_stress_test_find_unit(const OqcStressTest *test, const char *serial,
                                                 GError **error)
{
    for (int position = 1; unit_at(test, position) != NULL; position++)
        if (oqc_name_equal(unit_at(test, position)->serial, serial))
            return oqc_stress_test_check_reading(test, position, error) ? unit_at(test, position)
                                                                        : NULL;
    g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                _("%s is not in this test. Take one of its own units."), serial);
    return NULL;
}
