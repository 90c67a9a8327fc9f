/* Results come back from a copy of the database, after the lot was finished without them. Each
 * unit's first result stands. In a lot of 200 major has 20 units with Ac 0, and minor 50 with Ac 1.
 */
#include "app/lot/recovery.h"
#include "db/file/backup.h"
#include "db/file/open.h"
#include "db/records/exchange.h"
#include "db/records/station.h"
#include "tests/app/lot/support.h"

static OqcDb *db, *copy;
static OqcSample *lot;
static gint64 copied_at;

static void set_up(void)
{
    db = test_lots_open_db();
    lot = test_lots_open(db, (OqcLotRequest){.name = "L1", .size = 200});
    assert_done(oqc_db_backup(db, "copy.db", &error));
    copy = oqc_db_open("copy.db", OQC_DB_SIMULATED, NULL);
    assert_done(oqc_db_get_last_key(copy, &copied_at, &error));
    assert_done(oqc_db_renew_station(db, "It was restored", &error));
}

static void tear_down(void)
{
    oqc_sample_unref(lot);
    oqc_db_close(copy);
    oqc_db_close(db);
}

/* A character for each position from the first: . is a pass, M and m are a major and a minor
 * defect, ? is an abort with a suspicion, and a space is nothing. * passes the rest, s suspends the
 * lot, and ! is QA's stop. */
static void inspect(OqcDb *where, const char *units)
{
    for (int position = 1; *units != '\0'; position++, units++) {
        g_autoptr(OqcAttempt) attempt = make_attempt(position, NULL,
                                                     *units == 'M'   ? "uneven"
                                                     : *units == 'm' ? "crack"
                                                                     : NULL);

        if (*units == '?') {
            attempt->outcome = OQC_OUTCOME_ABORTED;
            oqc_attempt_add_suspicion(
                attempt, &(OqcSuspicion){OQC_SUSPICION_UNPROVEN, "no-display", "all-on", -1, -1});
        }
        if (*units == '*')
            pass_up_to(where, lot, 50);
        else if (*units == 's')
            assert_done(oqc_lot_suspend(where, id_of(lot), NULL, &error));
        else if (*units == '!')
            assert_done(oqc_lot_stop(where, id_of(lot), "Enough", &error));
        else if (*units != ' ')
            assert_done(oqc_sample_record(lot, where, attempt, NULL, &error));
    }
}

/* The events that this file adds from here on, each followed by a space. Caller frees. */
static char *recover(void)
{
    g_autoptr(GPtrArray) records = oqc_db_list_records(copy, copied_at, TRUE, G_MAXUINT, NULL);
    GString *added = g_string_new(NULL);
    gint64 key = 0;

    for (guint i = 0; i < records->len; i++)
        assert_done(oqc_db_import_record(db, records->pdata[i], NULL, &error));
    assert_done(oqc_db_get_last_key(db, &key, &error) && oqc_lots_recover(db, &error));

    g_autoptr(GPtrArray) events = oqc_db_list_lot_events(db, id_of(lot), NULL);
    for (guint i = 0; i < events->len; i++) {
        const OqcLotEvent *event = events->pdata[i];

        if (event->record.key > key)
            g_string_append_printf(added, "%s ", oqc_lot_event_code(event->type));
    }
    return g_string_free(added, FALSE);
}

static const struct {
    const char *there_first, *here, *there_later;
    OqcLotState state;
    int minors, doubts;
    const char *events;
} stories[] = {
    {".", "*", "", OQC_LOT_ACCEPTED, 0, 0, "recovered "},
    {"M", "*", "", OQC_LOT_REJECTED, 0, 0, "recovered decision "},
    {"m", "*", "", OQC_LOT_ACCEPTED, 1, 0, "recovered reopen decision "},
    {"?", "*", "", OQC_LOT_HELD, 0, 1, "recovered hold "},
    {"?", "?*", "", OQC_LOT_HELD, 0, 2, "recovered "},
    {"", "*", "M", OQC_LOT_HELD, 0, 1, "recovered hold "},
    {"", "*", "m", OQC_LOT_ACCEPTED, 0, 1, "recovered "},
    {"s", "*", "", OQC_LOT_ACCEPTED, 0, 0, ""},
    {".", " .", "", OQC_LOT_OPEN, 0, 0, "recovered "},
    /* A rejection is never undone, though a first result takes its ground away. */
    {".", "M!", "", OQC_LOT_REJECTED, 0, 1, "recovered "},
    {" M!", "..*", "", OQC_LOT_REJECTED, 0, 0, "recovered decision "},
};

START_TEST(first_results_stand_and_a_lot_that_should_not_ship_does_not)
{
    const gint64 start = g_get_real_time();

    oqc_db_set_time(copy, start + G_TIME_SPAN_MINUTE);
    inspect(copy, stories[_i].there_first);
    oqc_db_set_time(db, start + 2 * G_TIME_SPAN_MINUTE);
    inspect(db, stories[_i].here);
    oqc_db_set_time(copy, start + 3 * G_TIME_SPAN_MINUTE);
    inspect(copy, stories[_i].there_later);

    g_autofree char *events = recover();
    const OqcSampleCount counts = progress_of(db, lot).counts;

    ck_assert_int_eq(counts.standing.state, stories[_i].state);
    ck_assert_int_eq(counts.standing.classes[1].count, stories[_i].minors);
    ck_assert_int_eq(counts.doubts, stories[_i].doubts);
    ck_assert_str_eq(events, stories[_i].events);

    g_autofree char *again = recover();
    ck_assert_str_eq(again, "");
}
END_TEST

START_TEST(two_units_cannot_both_count_at_one_position)
{
    g_autoptr(OqcAttempt) there = make_attempt(1, "A", "crack");
    g_autoptr(OqcAttempt) here = make_attempt(1, "B", NULL);

    assert_done(oqc_sample_record(lot, copy, there, NULL, &error));
    assert_done(oqc_sample_record(lot, db, here, NULL, &error));
    g_free(recover());

    g_autoptr(OqcAttempt) first = oqc_db_get_attempt(db, there->record.id, NULL);
    g_autoptr(OqcAttempt) second = oqc_db_get_attempt(db, here->record.id, NULL);

    ck_assert(first->counted && !second->counted);
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("lot-recovery");
    TCase *tcase = oqc_test_case(suite, "copies");

    tcase_add_checked_fixture(tcase, set_up, tear_down);
    tcase_add_loop_test(tcase, first_results_stand_and_a_lot_that_should_not_ship_does_not, 0,
                        G_N_ELEMENTS(stories));
    tcase_add_test(tcase, two_units_cannot_both_count_at_one_position);
    return suite;
}
