#include "tests/app/lot/support.h"

#include "db/people/people.h"

const char *id_of(const OqcSample *sample)
{
    return oqc_sample_get_lot(sample)->record.id;
}

OqcProgress progress_of(OqcDb *db, const OqcSample *sample)
{
    OqcProgress progress;

    assert_done(oqc_sample_read_progress(sample, db, &progress, &error));
    return progress;
}

OqcLotState state_of(OqcDb *db, const OqcSample *sample)
{
    return progress_of(db, sample).counts.standing.state;
}

void set_scheme(OqcDb *db, const char *customer, const char *text)
{
    const OqcPlanChange change = {TEST_PRODUCT, customer, text, .reason = "For the test"};

    assert_done(oqc_plan_in_force_revise(db, &change, &error));
}

void become_operator(OqcDb *db)
{
    g_autoptr(OqcPerson) known = oqc_db_get_person(db, "operator", NULL);
    const OqcAccount account = {"operator", OQC_ROLE_OPERATOR, .badge = "B0001"};

    if (known == NULL)
        assert_done(oqc_db_add_person(db, &account, &error));
    assert_done(oqc_db_sign_in(db, "operator", "", &error));
}

void become_qa(OqcDb *db)
{
    assert_done(oqc_db_sign_in(db, "qa", "", &error));
}

OqcAttempt *make_attempt(int position, const char *serial, const char *defects)
{
    g_auto(GStrv) codes = g_strsplit(defects != NULL ? defects : "", "+", -1);
    OqcAttempt *attempt = oqc_attempt_new();

    attempt->position = position;
    attempt->serial = g_strdup(serial);
    attempt->outcome = defects != NULL ? OQC_OUTCOME_FAIL : OQC_OUTCOME_PASS;
    oqc_attempt_add_step(attempt, &(OqcStep){"power-up", OQC_STEP_PASSED});
    for (char **code = codes; *code != NULL; code++)
        oqc_attempt_add_defect(attempt, &(OqcDefect){.code = *code, .row = -1, .column = -1});
    return attempt;
}

gboolean judge(OqcDb *db, const OqcSample *sample, int position, const char *serial,
               const char *defects, GError **error)
{
    g_autoptr(OqcAttempt) attempt = make_attempt(position, serial, defects);

    return oqc_sample_record(sample, db, attempt, NULL, error);
}

void pass_up_to(OqcDb *db, const OqcSample *sample, int last)
{
    g_autoptr(OqcTransaction) transaction = oqc_db_begin(db, NULL);
    OqcProgress progress = progress_of(db, sample);
    const OqcPick *next = &progress.next[OQC_ORDER_DRAWING];

    while (next->position > 0 && next->position <= last) {
        g_autoptr(OqcAttempt) attempt = make_attempt(next->position, NULL, NULL);

        assert_done(oqc_sample_record(sample, db, attempt, &progress, &error));
    }
    assert_done(oqc_transaction_commit(transaction, &error));
}
