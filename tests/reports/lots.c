#include "tests/reports/lots.h"

#include "db/file/open.h"
#include "tests/support/test.h"

#include <math.h>

OqcDb *test_lots_open_db(void)
{
    g_autoptr(GError) error = NULL;
    OqcDb *db = oqc_db_open("test.db", OQC_DB_SIMULATED, &error);

    assert_no_error(error);
    return db;
}

OqcSample *test_lots_open(OqcDb *db, OqcLotRequest request)
{
    g_autoptr(GError) error = NULL;

    if (request.product == NULL)
        request.product = TEST_PRODUCT;
    g_autoptr(OqcLot) lot = oqc_lot_open(db, &request, &error);
    assert_no_error(error);

    OqcSample *sample = oqc_sample_load(db, lot->record.id, &error);
    assert_no_error(error);
    return sample;
}

void test_lots_set_export_folder(const char *config, const char *folder)
{
    g_autofree char *path = g_canonicalize_filename(folder, NULL);
    g_autofree char *text = g_strdup_printf("[export]\nfolder = %s\nformats = csv\n", path);

    oqc_test_write_file(config, text);
}

static int next_position(OqcDb *db, const OqcSample *sample)
{
    OqcProgress progress;

    ck_assert(oqc_sample_read_progress(sample, db, &progress, NULL));
    return progress.next[OQC_ORDER_DRAWING].position;
}

static OqcAttempt *start_attempt(OqcDb *db, const OqcSample *sample)
{
    g_autoptr(GDateTime) end = g_date_time_new_local(2099, 7, 1, 0, 0, 0);
    OqcAttempt *attempt = oqc_attempt_new();

    attempt->position = next_position(db, sample);
    attempt->serial = g_strdup_printf("SN%04d", attempt->position);
    attempt->calibration_due = g_date_time_to_unix(end) * G_USEC_PER_SEC;
    oqc_record_set_text(&attempt->meter, TEST_METER);
    return attempt;
}

static void record(OqcDb *db, const OqcSample *sample, OqcAttempt *attempt)
{
    g_autoptr(GError) error = NULL;

    oqc_sample_record(sample, db, attempt, NULL, &error);
    assert_no_error(error);
}

char *test_lots_judge(OqcDb *db, const OqcSample *sample, const char *defects)
{
    g_autoptr(OqcAttempt) attempt = start_attempt(db, sample);
    g_auto(GStrv) codes = g_strsplit(defects != NULL ? defects : "", "+", -1);
    OqcReading ibat = {"ibat",         attempt->position % 2 ? 0.025 : 0.026, "A", NAN, 0.032,
                       OQC_STEP_PASSED};

    for (GStrv code = codes; *code != NULL; code++) {
        const int row = g_str_equal(*code, "missing-line") ? 7 : -1;

        oqc_attempt_add_defect(attempt, &(OqcDefect){.code = *code, .row = row, .column = -1});
    }
    if (g_strv_contains((const char *const *)codes, "over-current")) {
        ibat.value = NAN;
        ibat.result = OQC_STEP_FAILED;
    }
    attempt->outcome = defects != NULL ? OQC_OUTCOME_FAIL : OQC_OUTCOME_PASS;
    oqc_attempt_add_reading(attempt, &ibat);
    oqc_attempt_add_reading(attempt,
                            &(OqcReading){"idd-sleep", -2e-8, "A", NAN, 1e-5, OQC_STEP_PASSED});
    oqc_attempt_add_step(attempt, &(OqcStep){"power-up", OQC_STEP_PASSED});
    oqc_attempt_add_step(attempt, &(OqcStep){"signature", OQC_STEP_NOT_CHECKED});
    record(db, sample, attempt);
    return g_strdup(attempt->record.id);
}

void test_lots_fail_station(OqcDb *db, const OqcSample *sample)
{
    g_autoptr(OqcAttempt) attempt = start_attempt(db, sample);

    attempt->outcome = OQC_OUTCOME_STATION_ERROR;
    oqc_record_set_text(&attempt->error, "The meter is silent.");
    record(db, sample, attempt);
}

void test_lots_finish(OqcDb *db, const OqcSample *sample)
{
    /* One sync for them all keeps the tests quick. */
    g_autoptr(OqcTransaction) transaction = oqc_db_begin(db, NULL);

    while (next_position(db, sample) > 0)
        g_free(test_lots_judge(db, sample, NULL));
    ck_assert(oqc_transaction_commit(transaction, NULL));
}

char *test_lots_add(OqcDb *db, const char *name, int size, const char *defects)
{
    g_autoptr(OqcSample) sample = test_lots_open(db, (OqcLotRequest){.name = name, .size = size});

    g_free(test_lots_judge(db, sample, defects));
    test_lots_finish(db, sample);
    return g_strdup(oqc_sample_get_lot(sample)->record.id);
}
