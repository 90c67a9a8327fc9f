#include "app/lot/inspector.h"

#include "app/bench/gaps.h"
#include "app/bench/readiness.h"
#include "app/camera/set-up.h"
#include "app/common/error.h"
#include "app/lot/actions.h"
#include "app/lot/judgement/unit-label.h"
#include "app/lot/recovery.h"
#include "app/lot/reliability/steps.h"
#include "app/sequence/plan.h"
#include "db/format/name.h"
#include "db/people/people.h"
#include "db/records/draft.h"

#include <glib/gi18n-lib.h>

#define LIKE_FAILURES 3
/* Enough attempts to hold that many verdicts among aborts, errors and retests. */
#define RECENT_ATTEMPTS 20

void oqc_verdict_free(OqcVerdict *verdict)
{
    if (verdict == NULL)
        return;
    oqc_record_free(verdict->attempt);
    g_free(verdict);
}

static gboolean check_kinds_match(const OqcInspector *inspector, GError **error)
{
    if (oqc_bench_is_virtual(inspector->bench) == oqc_db_is_simulated(inspector->db))
        return TRUE;
    g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATE,
                        _("Simulated and production records never mix. Use the virtual bench with "
                          "a simulated database, and the real bench with a production one."));
    return FALSE;
}

/* What any run needs, in a lot or outside one. */
static OqcHold check_station(const OqcInspector *inspector, GError **error)
{
    GError *cause = NULL;

    if (!check_kinds_match(inspector, error) ||
        !oqc_db_require_role(inspector->db, OQC_ROLE_OPERATOR, error))
        return OQC_HOLD_STATION;
    if (oqc_calibration_check(inspector->db, inspector->config, &cause))
        return OQC_HOLD_NONE;

    const OqcHold hold = cause->domain == OQC_ERROR ? OQC_HOLD_CALIBRATION : OQC_HOLD_STATION;
    g_propagate_error(error, cause);
    return hold;
}

static gboolean uses_camera(const OqcInspector *inspector, const OqcProduct *product)
{
    return inspector->camera_binds ||
           (product->camera_use != OQC_CAMERA_USE_OFF && oqc_bench_has_camera(inspector->bench));
}

static gboolean plan_camera(const OqcInspector *inspector, OqcRecipe *recipe, GError **error)
{
    return oqc_camera_plan(recipe, inspector->db, inspector->bench, inspector->camera_binds, error);
}

static OqcHold check_records(const OqcInspector *inspector, const OqcProduct *product,
                             GError **error)
{
    const OqcHold hold = check_station(inspector, error);
    OqcPurpose due;

    if (hold != OQC_HOLD_NONE)
        return hold;
    if (!oqc_station_check_due(inspector->db, product, uses_camera(inspector, product), &due,
                               error))
        return OQC_HOLD_STATION;
    if (due == OQC_PURPOSE_LOT)
        return OQC_HOLD_NONE;
    g_set_error(error, OQC_ERROR, OQC_ERROR_STATION,
                due == OQC_PURPOSE_KNOWN_GOOD
                    ? _("A station check is due. The known good unit of %s must pass first.")
                    : _("A station check is due. The known bad unit of %s must fail first."),
                product->name);
    return due == OQC_PURPOSE_KNOWN_GOOD ? OQC_HOLD_KNOWN_GOOD : OQC_HOLD_KNOWN_BAD;
}

gboolean oqc_lot_recipe(const OqcSample *sample, OqcRecipe *recipe, GError **error)
{
    const OqcLot *lot = oqc_sample_get_lot(sample);

    return oqc_recipe_init(recipe, oqc_sample_get_product(sample), lot->bus, lot->supply, error);
}

static gboolean start_lot(const OqcInspector *inspector, const OqcSample *sample,
                          const OqcRecipe *recipe, GError **error)
{
    const OqcFixtureSetup setup = oqc_recipe_setup(recipe);

    return oqc_bench_start_lot(inspector->bench, oqc_sample_get_lot(sample)->record.id, &setup,
                               error);
}

static OqcHold check_lot(const OqcInspector *inspector, const OqcSample *sample, GError **error)
{
    const OqcHold hold = check_records(inspector, oqc_sample_get_product(sample), error);
    OqcRecipe recipe;

    if (hold != OQC_HOLD_NONE)
        return hold;
    oqc_bench_set_cancellable(inspector->bench, inspector->cancellable);
    const gboolean ready = oqc_lot_recipe(sample, &recipe, error) &&
                           plan_camera(inspector, &recipe, error) &&
                           oqc_recipe_ready(&recipe, inspector->bench, error) &&
                           start_lot(inspector, sample, &recipe, error);
    oqc_bench_set_cancellable(inspector->bench, NULL);
    if (!ready)
        return OQC_HOLD_STATION;

    g_autoptr(OqcAct) acceptance = NULL;
    GError *cause = NULL;
    if (oqc_gaps_check(inspector->db, &recipe, &acceptance, &cause))
        return OQC_HOLD_NONE;

    const gboolean unaccepted = cause->domain == OQC_ERROR;
    g_propagate_error(error, cause);
    return unaccepted ? OQC_HOLD_GAPS : OQC_HOLD_STATION;
}

gboolean oqc_inspector_plan(const OqcInspector *inspector, const OqcSample *sample,
                            OqcRecipe *recipe)
{
    const OqcFixture *fixture = oqc_bench_get_fixture(inspector->bench);

    return fixture != NULL && oqc_lot_recipe(sample, recipe, NULL) &&
           plan_camera(inspector, recipe, NULL) &&
           oqc_recipe_plan(recipe, oqc_fixture_capabilities(fixture),
                           oqc_bench_get_gauge_model(inspector->bench), NULL);
}

OqcHold oqc_inspector_check(const OqcInspector *inspector, const OqcSample *sample, GError **error)
{
    GError *cause = NULL;
    const OqcHold hold = check_lot(inspector, sample, &cause);

    if (hold == OQC_HOLD_NONE)
        return hold;
    if (hold <= OQC_HOLD_CALIBRATION && !g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        oqc_lot_note_not_ready(inspector->db, sample, cause);
    g_propagate_error(error, cause);
    return hold;
}

static char *describe_unchecked(const OqcInspector *inspector, const OqcSample *sample)
{
    OqcRecipe recipe;

    if (!oqc_inspector_plan(inspector, sample, &recipe))
        return NULL;

    g_auto(GStrv) gaps = oqc_recipe_gaps(&recipe);
    g_autofree char *unchecked = oqc_gaps_describe((const char *const *)gaps);

    if (gaps[0] != NULL)
        return g_strdup_printf(_("This bench cannot check: %s."), unchecked);
    if (recipe.product->camera_use == OQC_CAMERA_USE_BINDING &&
        recipe.camera_use == OQC_CAMERA_USE_OFF)
        return g_strdup(_("The profile asks for a camera, and this station has none. You judge the "
                          "patterns, and the reports will say so."));
    return recipe.product->signature_use != OQC_SIGNATURE_USE_OFF &&
                   recipe.camera_use != OQC_CAMERA_USE_BINDING
               ? g_strdup(oqc_recipe_signature_problem(&recipe, inspector->bench))
               : NULL;
}

char *oqc_inspector_describe_cautions(const OqcInspector *inspector, const OqcSample *sample)
{
    g_autofree char *unchecked = describe_unchecked(inspector, sample);

    if (!oqc_calibration_is_unknown(inspector->db, inspector->config))
        return g_steal_pointer(&unchecked);
    return g_strjoin("\n",
                     _("The settings give no calibration date, so the records will have none."),
                     unchecked, NULL);
}

/* The unit in the fixture. Outside a lot it has no sample and no draft. */
typedef struct {
    const OqcInspector *inspector;
    const char *serial;
    const OqcSample *sample;
    int position;
    gboolean retest;
    OqcDraft *draft;
    gboolean teaches;          /* its signature is wanted, to learn from */
    const OqcStressTest *test; /* that it is read for, in place of the sample */
    char *gaps_accepted;       /* while it runs */
} Unit;

static void identify(const Unit *unit, OqcAttempt *attempt)
{
    const OqcInspector *inspector = unit->inspector;

    attempt->position = unit->position;
    attempt->retest = unit->retest;
    oqc_record_set_text(&attempt->gaps_accepted, unit->gaps_accepted);
    if (unit->test != NULL) {
        attempt->purpose =
            unit->test->out != NULL ? OQC_PURPOSE_AFTER_STRESS : OQC_PURPOSE_BEFORE_STRESS;
        oqc_record_set_text(&attempt->stress_test, unit->test->start->stress.test);
        oqc_record_set_text(&attempt->lot, unit->test->start->lot);
    }
    oqc_record_set_text(&attempt->serial, oqc_name_equal(unit->serial, "") ? NULL : unit->serial);
    if (attempt->serial != NULL && g_strcmp0(inspector->scan, attempt->serial) != 0)
        oqc_record_set_text(&attempt->scan, inspector->scan);
    oqc_calibration_stamp(inspector->db, inspector->config, attempt);
}

/* Storage that fails here fails the commit too, which says so. */
static void keep(OqcAttempt *so_far, gpointer data)
{
    const Unit *unit = data;

    if (unit->draft == NULL)
        return;
    identify(unit, so_far);
    oqc_record_set_text(&so_far->lot, oqc_sample_get_lot(unit->sample)->record.id);
    oqc_draft_save(unit->draft, so_far, NULL);
}

static gboolean equip(OqcRecipe *recipe, gpointer data, GError **error)
{
    const Unit *unit = data;

    if (!plan_camera(unit->inspector, recipe, error))
        return FALSE;
    if (unit->teaches && recipe->camera_use == OQC_CAMERA_USE_BINDING)
        recipe->camera_use = OQC_CAMERA_USE_ADVICE;
    return TRUE;
}

/* The meter may have been changed since the lot's check. A unit outside a lot vouches for none. */
static gboolean admit(const OqcRecipe *planned, gpointer data, GError **error)
{
    Unit *unit = data;
    g_autoptr(OqcAct) act = NULL;

    if (unit->sample != NULL && !oqc_gaps_check(unit->inspector->db, planned, &act, error))
        return FALSE;
    if (act != NULL) {
        g_autoptr(GDateTime) time =
            g_date_time_new_from_unix_utc(act->record.time / G_USEC_PER_SEC);
        g_autofree char *day = g_date_time_format(time, "%F");

        unit->gaps_accepted = g_strdup_printf("%s, %s: %s", act->record.actor, day, act->reason);
    }
    return TRUE;
}

static OqcVerdict *run_unit(Unit *unit, const OqcRecipe *recipe)
{
    const OqcInspector *inspector = unit->inspector;
    OqcVerdict *verdict = g_new0(OqcVerdict, 1);

    oqc_gpio_show(oqc_bench_get_gpio(inspector->bench), OQC_GPIO_SHOW_BUSY, NULL);
    verdict->attempt = oqc_sequence_run_kept(recipe, inspector->bench, inspector->judge,
                                             &(OqcKeeper){keep, unit, admit, .equip = equip},
                                             inspector->cancellable);
    oqc_sequence_heed_harm(inspector->bench, verdict->attempt);
    identify(unit, verdict->attempt);
    g_clear_pointer(&unit->gaps_accepted, g_free);
    return verdict;
}

static gboolean record(const Unit *unit, OqcVerdict *verdict, GError **error)
{
    OqcDb *db = unit->inspector->db;
    g_autoptr(OqcTransaction) transaction = oqc_db_begin(db, error);

    return transaction != NULL &&
           (unit->test != NULL
                ? oqc_stress_record(db, verdict->attempt, error) &&
                      oqc_sample_read_progress(unit->sample, db, &verdict->progress, error)
                : oqc_sample_record(unit->sample, db, verdict->attempt, &verdict->progress,
                                    error)) &&
           oqc_draft_discard(unit->draft, error) && oqc_transaction_commit(transaction, error);
}

/* Takes the verdict, and gives it back only if it was recorded. The lamps show nothing sooner. */
static OqcVerdict *release(const OqcInspector *inspector, OqcVerdict *verdict, gboolean recorded,
                           GError **error)
{
    static const OqcGpioShow shows[] = {
        [OQC_OUTCOME_ABORTED] = OQC_GPIO_SHOW_IDLE,
        [OQC_OUTCOME_STATION_ERROR] = OQC_GPIO_SHOW_ERROR,
        [OQC_OUTCOME_FAIL] = OQC_GPIO_SHOW_FAIL,
        [OQC_OUTCOME_PASS] = OQC_GPIO_SHOW_PASS,
    };

    /* A unit in doubt must not go back into its tray on a green lamp. */
    const gboolean doubted = oqc_attempt_passed_in_doubt(verdict->attempt);

    oqc_gpio_show(oqc_bench_get_gpio(inspector->bench),
                  recorded && !doubted ? shows[verdict->attempt->outcome] : OQC_GPIO_SHOW_ERROR,
                  NULL);
    if (recorded)
        return verdict;
    g_prefix_error(error, "%s ", _("The result was not recorded, so this unit has no verdict."));
    oqc_verdict_free(verdict);
    return NULL;
}

static gboolean has_defect(const OqcAttempt *attempt, const char *code)
{
    for (guint i = 0; i < attempt->n_defects; i++)
        if (g_str_equal(attempt->defects[i].code, code))
            return TRUE;
    return FALSE;
}

/* Only a hint, so a failure to read the records is not worth withholding a verdict for. */
static const char *find_repeated_defect(OqcDb *db, const OqcAttempt *last)
{
    g_autoptr(GPtrArray) recent = oqc_db_list_recent_attempts(db, last->lot, RECENT_ATTEMPTS, NULL);

    for (guint d = 0; recent != NULL && d < last->n_defects; d++) {
        const char *code = last->defects[d].code;
        guint in_a_row = 0;

        for (guint i = 0; i < recent->len; i++) {
            const OqcAttempt *attempt = recent->pdata[i];

            if (attempt->counted && !has_defect(attempt, code))
                break;
            if (attempt->counted && ++in_a_row == LIKE_FAILURES)
                return g_intern_string(code);
        }
    }
    return NULL;
}

static gboolean look_up_serial(const OqcInspector *inspector, const OqcSample *sample,
                               const char *serial, OqcSerialCheck *check, GError **error)
{
    return oqc_serial_check_text(serial, error) &&
           check_records(inspector, oqc_sample_get_product(sample), error) == OQC_HOLD_NONE &&
           oqc_sample_check_serial(sample, inspector->db, serial, check, error);
}

OqcVerdict *oqc_inspector_inspect(const OqcInspector *inspector, const OqcSample *sample,
                                  OqcPickOrder order, const char *serial, GError **error)
{
    g_auto(OqcSerialCheck) check = {0};
    OqcRecipe recipe;
    OqcPick pick;

    if (!oqc_lot_recipe(sample, &recipe, error) || !oqc_lots_recover(inspector->db, error) ||
        !oqc_sample_next_pick(sample, inspector->db, order, &pick, error) ||
        !look_up_serial(inspector, sample, serial, &check, error))
        return NULL;
    if (check.use == OQC_SERIAL_JUDGED) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATE, check.message);
        return NULL;
    }

    g_autoptr(OqcDraft) draft = oqc_draft_new(inspector->db);
    Unit unit = {inspector, serial, sample, pick.position, .draft = draft};
    OqcVerdict *verdict = run_unit(&unit, &recipe);
    const gboolean recorded = record(&unit, verdict, error);
    if (recorded && verdict->attempt->outcome == OQC_OUTCOME_FAIL)
        verdict->repeated_defect = find_repeated_defect(inspector->db, verdict->attempt);
    return release(inspector, verdict, recorded, error);
}

OqcVerdict *oqc_inspector_retest(const OqcInspector *inspector, const OqcSample *sample,
                                 const char *serial, GError **error)
{
    const OqcProduct *product = oqc_sample_get_product(sample);
    g_autoptr(GPtrArray) long_suite = oqc_pattern_suite("long", product->width, product->height);
    g_auto(OqcSerialCheck) check = {0};
    OqcRecipe recipe;
    OqcProgress progress;

    if (!oqc_lot_recipe(sample, &recipe, error) ||
        !oqc_sample_read_progress(sample, inspector->db, &progress, error) ||
        !oqc_lot_rules_check(inspector->db, oqc_sample_get_lot(sample), &progress.facts,
                             OQC_ACTION_RETEST, error) ||
        !look_up_serial(inspector, sample, serial, &check, error))
        return NULL;
    if (check.use != OQC_SERIAL_JUDGED || check.position == 0) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_NOT_FOUND,
                    _("Serial %s has no result in lot %s to test again. Inspect it in its turn."),
                    serial != NULL ? serial : "", oqc_sample_get_lot(sample)->name);
        return NULL;
    }
    if (inspector->long_retests)
        recipe.patterns = long_suite;

    g_autoptr(OqcDraft) draft = oqc_draft_new(inspector->db);
    Unit unit = {inspector, serial, sample, check.position, TRUE, draft};
    OqcVerdict *verdict = run_unit(&unit, &recipe);
    const gboolean recorded = record(&unit, verdict, error);
    return release(inspector, verdict, recorded, error);
}

OqcVerdict *oqc_inspector_read_stressed(const OqcInspector *inspector, const OqcSample *sample,
                                        const char *test_id, int position, GError **error)
{
    const OqcLot *lot = oqc_sample_get_lot(sample);
    OqcRecipe recipe;
    g_autoptr(OqcStressTest) test =
        oqc_lot_recipe(sample, &recipe, error) && oqc_lots_recover(inspector->db, error) &&
                oqc_lot_check_action(inspector->db, lot->record.id, OQC_ACTION_RETEST, error)
            ? oqc_stress_test_read(inspector->db, lot->record.id, test_id, error)
            : NULL;

    if (test == NULL || !oqc_stress_test_check_reading(test, position, error) ||
        check_records(inspector, oqc_sample_get_product(sample), error) != OQC_HOLD_NONE)
        return NULL;

    g_autoptr(OqcDraft) draft = oqc_draft_new(inspector->db);
    Unit unit = {inspector,      oqc_stress_test_get_unit(test, position)->serial,
                 sample,         position,
                 .draft = draft, .test = test};
    OqcVerdict *verdict = run_unit(&unit, &recipe);
    const gboolean recorded = record(&unit, verdict, error);
    return release(inspector, verdict, recorded, error);
}

OqcVerdict *oqc_inspector_run_reference(const OqcInspector *inspector, const OqcRecipe *recipe,
                                        OqcPurpose purpose, const char *serial, GError **error)
{
    g_return_val_if_fail(purpose != OQC_PURPOSE_LOT, NULL);

    if (!oqc_serial_check_text(serial, error) || check_station(inspector, error) != OQC_HOLD_NONE)
        return NULL;

    OqcVerdict *verdict =
        run_unit(&(Unit){inspector, serial, .teaches = purpose == OQC_PURPOSE_LEARNING}, recipe);
    verdict->attempt->purpose = purpose;
    const gboolean recorded = oqc_db_add_attempt(inspector->db, verdict->attempt, error);
    return release(inspector, verdict, recorded, error);
}
