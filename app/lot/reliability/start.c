/* Taking units out of a lot for a reliability test. */
#include "app/common/error.h"
#include "app/lot/judgement/change.h"
#include "app/lot/judgement/serial.h"
#include "app/lot/judgement/unit-label.h"
#include "app/lot/reliability/steps.h"
#include "app/product/catalogue.h"
#include "db/format/name.h"
#include "db/records/notice.h"

#include <glib/gi18n-lib.h>

static gboolean check_supply(const OqcLotStatus *status, int count, GError **error)
{
    const OqcSampleCount *counts = &status->counts;
    const int spare = status->lot->size - counts->pulled -
                      (oqc_lot_status_get_decision(status) == NULL ? counts->required : 0);

    if (count < 1 || count > OQC_MAX_STRESSED_UNITS)
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("A test takes from 1 to %d units. Give their serials, or their number."),
                    OQC_MAX_STRESSED_UNITS);
    else if (status->facts.disposition == OQC_DISPOSITION_SCRAP || count > spare)
        g_set_error(error, OQC_ERROR, OQC_ERROR_STATE,
                    _("Lot %s can spare %d of its units. Take fewer, or take them from another "
                      "lot."),
                    status->lot->name,
                    status->facts.disposition == OQC_DISPOSITION_SCRAP ? 0 : MAX(spare, 0));
    else
        return TRUE;
    return FALSE;
}

static gboolean check_none_running(OqcDb *db, const OqcLot *lot, const char *code, GError **error)
{
    g_autoptr(GPtrArray) tests = oqc_stress_list_of_lot(db, lot->record.id, error);

    for (guint i = 0; tests != NULL && i < tests->len; i++) {
        const OqcStressTest *test = tests->pdata[i];

        if (test->stage == OQC_STRESS_ENDED || !g_str_equal(test->start->stress.code, code))
            continue;
        g_set_error(error, OQC_ERROR, OQC_ERROR_STATE,
                    _("That test is already running for lot %s. Finish or abandon it first."),
                    lot->name);
        return FALSE;
    }
    return tests != NULL;
}

/* A unit of the sample is taken only where the lot has no others. */
static gboolean check_unit(OqcDb *db, const OqcLotStatus *status, const char *serial,
                           GError **error)
{
    const OqcLot *lot = status->lot;
    g_autoptr(GPtrArray) attempts = oqc_db_find_serial(db, serial, lot->record.id, error);
    g_auto(OqcSerialCheck) check = {0};

    if (attempts == NULL || !oqc_serial_check_stressed(db, lot, serial, &check, error))
        return FALSE;
    if (check.message != NULL) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATE, check.message);
        return FALSE;
    }
    for (guint i = 0; i < attempts->len; i++) {
        const OqcAttempt *attempt = attempts->pdata[i];

        if (status->counts.standing.units >= lot->size && attempt->outcome == OQC_OUTCOME_PASS &&
            attempt->n_suspicions == 0)
            continue;
        g_set_error(error, OQC_ERROR, OQC_ERROR_STATE,
                    _("Serial %s is unit %d of the sample, and stressed units count in none. Take "
                      "another unit."),
                    attempt->serial, attempt->position);
        return FALSE;
    }
    return TRUE;
}

/* Adds the unit's serial to `serials`. */
static gboolean read_label(OqcDb *db, const OqcLotStatus *status, const char *scan,
                           GPtrArray *serials, GError **error)
{
    g_auto(OqcUnitLabel) label = {0};

    if (!oqc_unit_label_take(db, status->lot, scan, &label, error))
        return FALSE;
    if (label.foreign != NULL && !label.may_be_alias) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT, label.question);
        return FALSE;
    }
    for (guint i = 0; i < serials->len; i++) {
        if (oqc_name_equal(serials->pdata[i], label.serial)) {
            g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                        _("Serial %s is given twice. List each unit once."), label.serial);
            return FALSE;
        }
    }
    if (label.serial != NULL)
        g_ptr_array_add(serials, g_strdup(label.serial));
    return label.serial == NULL || check_unit(db, status, label.serial, error);
}

static gboolean add_start(OqcDb *db, OqcLotChange *change, OqcLotEvent start,
                          const GPtrArray *serials, GError **error)
{
    g_autofree OqcStressUnit *units = g_new0(OqcStressUnit, start.stress.n_units);

    for (guint i = 0; i < start.stress.n_units; i++) {
        units[i] = (OqcStressUnit){(int)i + 1, i < serials->len ? serials->pdata[i] : NULL};
        if (units[i].serial != NULL &&
            !oqc_db_add_stress_notice(db, change->lot, units[i].serial, error))
            return FALSE;
    }
    start.stress.units = units;
    return oqc_lot_change_finish(change, db, start, error);
}

OqcStressTest *oqc_stress_start(OqcDb *db, const OqcStressOrder *order, GError **error)
{
    g_autoptr(OqcTransaction) transaction = oqc_db_begin(db, error);
    g_auto(OqcLotChange) change = {0};

    if (transaction == NULL ||
        !oqc_lot_change_begin(&change, db, order->lot_id, OQC_ACTION_STRESS, error))
        return NULL;

    /* The conditions are today's. The readings keep the limits that the lot was opened with. */
    g_autoptr(OqcProduct) product = oqc_catalogue_find(db, change.lot->product, error);
    const OqcStress *stress =
        product != NULL
            ? oqc_stress_list_find(&product->reliability, product->name, order->code, error)
            : NULL;
    g_autoptr(GPtrArray) serials = g_ptr_array_new_with_free_func(g_free);

    if (stress == NULL || !check_none_running(db, change.lot, stress->code, error))
        return NULL;
    for (const char *const *scan = order->serials;
         scan != NULL && *scan != NULL && serials->len <= OQC_MAX_STRESSED_UNITS; scan++)
        if (!read_label(db, change.status, *scan, serials, error))
            return NULL;

    const int count = order->serials != NULL ? (int)serials->len : order->count;
    g_autofree char *id = g_uuid_string_random();
    g_autofree char *conditions = oqc_stress_describe(stress);
    const OqcLotEvent start = {
        .type = OQC_EVENT_STRESS_START,
        .reason = order->reason,
        .detail = conditions,
        .stress = {id, stress->code, .time = stress->time, .rest = product->reliability.rest,
                   .n_units = (guint)count},
    };

    if (!check_supply(change.status, count, error) ||
        !add_start(db, &change, start, serials, error))
        return NULL;

    g_autoptr(OqcStressTest) test = oqc_stress_test_read(db, order->lot_id, id, error);

    return test != NULL && oqc_transaction_commit(transaction, error) ? g_steal_pointer(&test)
                                                                      : NULL;
}
