#include "tests/db/shelf.h"

#include <math.h>
#include <sqlite3.h>

#include "db/file/open.h"
#include "db/people/people.h"
#include "db/records/act.h"
#include "db/records/correction.h"
#include "db/records/notice.h"
#include "db/records/pending.h"
#include "db/records/revision.h"

OqcDb *shelf_open(const char *path, OqcDbMode mode)
{
    OqcDb *db = NULL;

    assert_done(db = oqc_db_open(path, mode, &error));
    return db;
}

OqcDb *shelf_open_production(const char *path)
{
    OqcDb *db = shelf_open(path, OQC_DB_PRODUCTION);
    const OqcAccount qa = {.name = "qa", .role = OQC_ROLE_QA, .pin = QA_PIN};

    assert_done(oqc_db_add_person(db, &qa, &error));
    return db;
}

const char *shelf_add_lot(OqcDb *db, OqcLot like)
{
    OqcLotClass classes[] = {
        {"major", 0.65, "G", "single", "normal", "no history"},
        {"minor", 1.0, "G", "single", "normal", "no history"},
    };
    OqcLotStage stages[] = {{"major", 1, 20, 0, 1}, {"minor", 1, 50, 1, 2}};

    like.product = like.product != NULL ? like.product : "P1";
    like.size = 200;
    like.profile = "[product]\n";
    like.scheme = "[sampling]\n";
    like.classes = classes;
    like.stages = stages;
    like.n_classes = like.n_stages = 2;
    assert_done(oqc_db_add_lot(db, &like, &error));
    return g_intern_string(like.record.id);
}

OqcAttempt *shelf_make_attempt(const char *lot, int position, const char *serial,
                               OqcOutcome outcome)
{
    OqcAttempt *attempt = oqc_attempt_new();
    const gboolean failed = outcome == OQC_OUTCOME_FAIL;

    attempt->position = position;
    attempt->outcome = outcome;
    attempt->duration = 1500000;
    attempt->calibration_due = 2000000000 * G_TIME_SPAN_SECOND;
    oqc_record_set_text(&attempt->lot, lot);
    oqc_record_set_text(&attempt->serial, serial);
    oqc_record_set_text(&attempt->fixture, "fixture 1");
    oqc_record_set_text(&attempt->meter, "meter 1");
    oqc_attempt_add_step(attempt,
                         &(OqcStep){"patterns", failed ? OQC_STEP_FAILED : OQC_STEP_PASSED});
    oqc_attempt_add_step(attempt, &(OqcStep){"optics", OQC_STEP_NOT_CHECKED, "no instrument"});
    oqc_attempt_add_reading(attempt,
                            &(OqcReading){"idd", position * 1e-6, "A", NAN, 0.01, OQC_STEP_PASSED});
    oqc_attempt_add_reading(attempt, &(OqcReading){"vcc", 7.25, "V", 7, 7.5, OQC_STEP_PASSED});
    oqc_attempt_add_signature(attempt, &(OqcReading){"rows 0-7", 0.003, "A", NAN, NAN});
    if (failed) {
        oqc_attempt_add_defect(attempt,
                               &(OqcDefect){"missing-line", "major", "patterns", 3, -1, NAN, NAN});
        oqc_attempt_add_suspicion(attempt, &(OqcSuspicion){OQC_SUSPICION_OVERRULED, "pixel-short",
                                                           "signature", -1, 9, "a note"});
        oqc_attempt_add_photo(attempt,
                              &(OqcPhoto){"missing-line", "patterns", 3, -1, 8, 4, "/9j/2Q=="});
    }
    return attempt;
}

const char *shelf_add_attempt(OqcDb *db, const char *lot, int position, const char *serial,
                              OqcOutcome outcome)
{
    g_autoptr(OqcAttempt) attempt = shelf_make_attempt(lot, position, serial, outcome);

    assert_done(oqc_db_add_attempt(db, attempt, &error));
    return g_intern_string(attempt->record.id);
}

void shelf_add_event(OqcDb *db, const char *lot, OqcLotEventType type)
{
    OqcLotEvent event = {.lot = lot, .type = type, .reason = "a reason"};

    event.disposition = type == OQC_EVENT_DISPOSITION ? "scrap" : NULL;
    assert_done(oqc_db_add_lot_event(db, &event, &error));
}

void shelf_decide(OqcDb *db, const char *lot, OqcLotState state)
{
    const int failed = state == OQC_LOT_REJECTED;
    OqcLotEvent event = {
        .lot = lot,
        .type = OQC_EVENT_DECISION,
        .standing = {state, 50, failed, {{"major", "normal", 1, 20, 0, 1, 20, failed, state}}, 1},
    };

    assert_done(oqc_db_add_lot_event(db, &event, &error));
}

void shelf_fill(OqcDb *db)
{
    OqcRevision plan = {
        .subject = OQC_REVISION_PLAN, .product = "P1", .text = "x", .reason = "new"};
    OqcPendingLot pending = {.name = "L3", .product = "P1", .size = 500};
    OqcAct act = {.action = "corrective-action", .product = "P1", .reason = "new jig"};

    assert_done(oqc_db_add_revision(db, &plan, &error));
    assert_done(oqc_db_add_pending_lot(db, &pending, &error));
    const char *lot = shelf_add_lot(db, (OqcLot){.name = "L1", .customer = "客户"});
    shelf_add_attempt(db, lot, 1, "S1", OQC_OUTCOME_PASS);
    const char *mistake = shelf_add_attempt(db, lot, 2, "S2", OQC_OUTCOME_PASS);
    assert_done(oqc_db_void_attempt(db, mistake, "wrong tray", &error));
    shelf_add_attempt(db, lot, 2, "S3", OQC_OUTCOME_FAIL);
    shelf_decide(db, lot, OQC_LOT_REJECTED);
    shelf_add_event(db, lot, OQC_EVENT_DISPOSITION);
    assert_done(oqc_db_add_act(db, &act, &error));

    g_autoptr(OqcLot) second = oqc_db_get_lot(db, shelf_add_lot(db, (OqcLot){.name = "L2"}), NULL);
    OqcLotEvent start = {
        .lot = second->record.id,
        .type = OQC_EVENT_STRESS_START,
        .detail = "60 °C, 1 h",
        .stress = {"a-test", "humidity", .time = G_TIME_SPAN_HOUR, .rest = G_TIME_SPAN_HOUR,
                   .units = &(OqcStressUnit){1, "S9"}, .n_units = 1},
    };

    assert_done(oqc_db_add_correction(db, second->record.id, second, &error));
    assert_done(oqc_db_add_lot_event(db, &start, &error));
    assert_done(oqc_db_add_notice(db, second, NULL, &error));
}

OqcVerification shelf_verify(const char *path)
{
    OqcVerification result;

    assert_done(oqc_db_verify(path, NULL, &result, &error));
    return result;
}

static const char *run_sql(const char *path, gboolean triggers, const char *sql)
{
    g_autoptr(GString) rows = g_string_new(NULL);
    sqlite3 *sqlite = NULL;

    ck_assert_int_eq(sqlite3_open(path, &sqlite), SQLITE_OK);
    sqlite3_db_config(sqlite, SQLITE_DBCONFIG_ENABLE_TRIGGER, triggers, NULL);
    sqlite3_exec(sqlite, "PRAGMA synchronous = OFF", NULL, NULL, NULL);
    if (sqlite3_exec(sqlite, sql, oqc_test_add_row, rows, NULL) != SQLITE_OK)
        g_string_assign(rows, sqlite3_errmsg(sqlite));
    sqlite3_close(sqlite);
    return g_intern_string(g_strchomp(rows->str));
}

const char *shelf_sql(const char *path, const char *format, ...)
{
    va_list values;

    va_start(values, format);
    g_autofree char *sql = g_strdup_vprintf(format, values);
    va_end(values);
    return run_sql(path, TRUE, sql);
}

const char *shelf_force(const char *path, const char *format, ...)
{
    va_list values;

    va_start(values, format);
    g_autofree char *sql = g_strdup_vprintf(format, values);
    va_end(values);
    return run_sql(path, FALSE, sql);
}

void shelf_copy(const char *from, const char *to)
{
    g_autofree char *bytes = NULL;
    gsize size = 0;

    assert_done(g_file_get_contents(from, &bytes, &size, &error));
    assert_done(
        g_file_set_contents_full(to, bytes, (gssize)size, G_FILE_SET_CONTENTS_NONE, 0600, &error));
}

const char *shelf_checksum(const char *path)
{
    g_autofree char *bytes = NULL;
    gsize size = 0;

    assert_done(g_file_get_contents(path, &bytes, &size, &error));
    g_autofree char *sum = g_compute_checksum_for_data(G_CHECKSUM_MD5, (guchar *)bytes, size);
    return g_intern_string(sum);
}
