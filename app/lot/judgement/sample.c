#include "app/lot/judgement/sample.h"

#include "app/common/error.h"
#include "app/lot/judgement/status.h"
#include "db/records/notice.h"

#include <glib/gi18n-lib.h>
#include <math.h>

struct OqcSample {
    OqcLot *lot;
    OqcProduct *product;
    OqcScheme *scheme;
    GArray *picks; /* as far as any stage can reach */
};

static void clear_sample(gpointer data)
{
    OqcSample *sample = data;

    g_clear_pointer(&sample->lot, oqc_record_free);
    g_clear_pointer(&sample->product, oqc_product_unref);
    g_clear_pointer(&sample->scheme, oqc_scheme_free);
    g_clear_pointer(&sample->picks, g_array_unref);
}

OqcSample *oqc_sample_load(OqcDb *db, const char *lot, GError **error)
{
    g_autoptr(OqcSample) sample = g_atomic_rc_box_new0(OqcSample);
    int reach = 0;

    sample->lot = oqc_db_find_lot(db, lot, error);
    if (sample->lot == NULL)
        return NULL;
    sample->product = oqc_product_parse(sample->lot->profile, sample->lot->product, error);
    if (sample->product == NULL)
        return NULL;
    sample->scheme = oqc_scheme_parse(sample->lot->scheme, sample->lot->name, NULL, error);
    if (sample->scheme == NULL)
        return NULL;
    for (guint i = 0; i < sample->lot->n_classes; i++) {
        const OqcPlan plan = oqc_lot_class_plan(sample->lot, i);

        reach = MAX(reach, oqc_plan_total(&plan));
    }
    sample->picks = oqc_pick_list_draw(
        sample->lot->seed, sample->lot->size, reach,
        (OqcPacking){sample->product->pockets_per_tray, sample->product->trays_per_box});
    return g_steal_pointer(&sample);
}

OqcSample *oqc_sample_ref(OqcSample *sample)
{
    return g_atomic_rc_box_acquire(sample);
}

void oqc_sample_unref(OqcSample *sample)
{
    g_atomic_rc_box_release_full(sample, clear_sample);
}

const OqcLot *oqc_sample_get_lot(const OqcSample *sample)
{
    return sample->lot;
}

OqcProduct *oqc_sample_get_product(const OqcSample *sample)
{
    return sample->product;
}

const OqcScheme *oqc_sample_get_scheme(const OqcSample *sample)
{
    return sample->scheme;
}

/* The pick at a position in the order of drawing; all zero if the plans do not reach it. */
static OqcPick pick_at(const OqcSample *sample, int position)
{
    if (position < 1 || (guint)position > sample->picks->len)
        return (OqcPick){0};
    return g_array_index(sample->picks, OqcPick, position - 1);
}

/* In the order of drawing. */
static GArray *list_picks(const OqcSample *sample, const OqcLotStatus *status, int required,
                          gboolean only_remaining)
{
    const GArray *judged = status->positions;
    GArray *picks = g_array_sized_new(FALSE, FALSE, sizeof(OqcPick), (guint)required);
    guint next = 0;

    for (int position = 1; position <= required; position++) {
        if (only_remaining && next < judged->len && g_array_index(judged, int, next) == position)
            next++;
        else
            g_array_append_val(picks, g_array_index(sample->picks, OqcPick, position - 1));
    }
    return picks;
}

static gboolean asks_for_room_check(const OqcProduct *product)
{
    return !isnan(product->temperature.min) || !isnan(product->temperature.max) ||
           !isnan(product->humidity.min) || !isnan(product->humidity.max) ||
           (product->checklist != NULL && product->checklist[0] != NULL);
}

static OqcProgress find_progress(const OqcSample *sample, const OqcLotStatus *status)
{
    OqcProgress progress = {status->counts, status->facts};

    if (status->facts.state != OQC_LOT_OPEN)
        return progress;

    g_autoptr(GArray) remaining = list_picks(sample, status, progress.counts.required, TRUE);

    for (guint i = 0; i < remaining->len; i++) {
        const OqcPick *pick = &g_array_index(remaining, OqcPick, i);

        if (i == 0)
            progress.next[OQC_ORDER_DRAWING] = *pick;
        if (i == 0 || pick->unit < progress.next[OQC_ORDER_WALKING].unit)
            progress.next[OQC_ORDER_WALKING] = *pick;
    }
    progress.room_check_due = asks_for_room_check(sample->product) &&
                              oqc_lot_status_find(status, OQC_EVENT_ROOM_CHECK) == NULL;
    return progress;
}

GArray *oqc_sample_read_doubts(const OqcSample *sample, OqcDb *db, OqcProgress *progress,
                               GError **error)
{
    g_autoptr(OqcLotStatus) status = oqc_lot_status_read(db, sample->lot, sample->scheme, error);

    if (status == NULL)
        return NULL;
    *progress = find_progress(sample, status);
    return g_array_ref(status->doubts);
}

gboolean oqc_sample_read_progress(const OqcSample *sample, OqcDb *db, OqcProgress *progress,
                                  GError **error)
{
    g_autoptr(GArray) doubts = oqc_sample_read_doubts(sample, db, progress, error);

    return doubts != NULL;
}

static int compare_units(gconstpointer a, gconstpointer b)
{
    return ((const OqcPick *)a)->unit - ((const OqcPick *)b)->unit;
}

GArray *oqc_sample_list_picks(const OqcSample *sample, OqcDb *db, OqcPickOrder order,
                              gboolean only_remaining, GError **error)
{
    g_autoptr(OqcLotStatus) status = oqc_lot_status_glance(db, sample->lot, sample->scheme, error);

    if (status == NULL)
        return NULL;

    GArray *picks = list_picks(sample, status, status->counts.required, only_remaining);

    if (order == OQC_ORDER_WALKING)
        g_array_sort(picks, compare_units);
    return picks;
}

static gboolean check_room(const OqcSample *sample, const OqcLotStatus *status, OqcDb *db,
                           GError **error)
{
    if (!find_progress(sample, status).room_check_due || oqc_db_is_simulated(db))
        return TRUE;
    g_set_error(error, OQC_ERROR, OQC_ERROR_STATE,
                _("The room has not been checked for lot %s. Record its temperature, its humidity "
                  "and the checklist first."),
                status->lot->name);
    return FALSE;
}

gboolean oqc_sample_next_pick(const OqcSample *sample, OqcDb *db, OqcPickOrder order, OqcPick *pick,
                              GError **error)
{
    g_autoptr(OqcLotStatus) status = oqc_lot_status_glance(db, sample->lot, sample->scheme, error);

    if (status == NULL)
        return FALSE;

    *pick = find_progress(sample, status).next[order];
    return oqc_lot_status_allows(status, db, OQC_ACTION_INSPECT, error) &&
           check_room(sample, status, db, error);
}

gboolean oqc_sample_check_serial(const OqcSample *sample, OqcDb *db, const char *serial,
                                 OqcSerialCheck *check, GError **error)
{
    return oqc_serial_check(db, sample->lot, serial, check, error);
}

static void label_attempt(const OqcSample *sample, OqcAttempt *attempt)
{
    const OqcPick pick = pick_at(sample, attempt->position);
    g_autofree char *pocket = pick.position != 0 ? oqc_pick_code(&pick) : NULL;

    attempt->purpose = OQC_PURPOSE_LOT;
    oqc_record_set_text(&attempt->lot, sample->lot->record.id);
    oqc_record_set_text(&attempt->product, sample->lot->product);
    oqc_record_set_text(&attempt->pocket, pocket);
    for (guint i = 0; i < attempt->n_defects; i++) {
        const guint class = oqc_scheme_classify(sample->scheme, attempt->defects[i].code);

        oqc_record_set_text(&attempt->defects[i].class_name, sample->scheme->classes[class].name);
    }
}

static gboolean is_judged(const GArray *positions, int position)
{
    for (guint i = 0; i < positions->len; i++)
        if (g_array_index(positions, int, i) == position)
            return TRUE;
    return FALSE;
}

/* A lot may be suspended while a unit is in the fixture, and that unit still takes its place. */
static gboolean add_counted(const OqcSample *sample, const OqcLotStatus *status, OqcDb *db,
                            OqcAttempt *attempt, GError **error)
{
    const OqcLotState state = status->facts.state;

    if (state != OQC_LOT_OPEN && state != OQC_LOT_SUSPENDED)
        return oqc_lot_status_allows(status, db, OQC_ACTION_INSPECT, error);
    if (!check_room(sample, status, db, error))
        return FALSE;
    if (attempt->position < 1 || attempt->position > status->counts.required) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_STATE,
                    _("The sample of lot %s has %d units, and unit %d is not one of them. Take the "
                      "next unit on the pick list."),
                    sample->lot->name, status->counts.required, attempt->position);
        return FALSE;
    }
    return oqc_db_add_attempt(db, attempt, error);
}

static gboolean is_clean_pass(const OqcAttempt *attempt)
{
    return attempt->outcome == OQC_OUTCOME_PASS && attempt->n_suspicions == 0;
}

/* Whatever became of the lot meanwhile, nothing that speaks against a unit is turned away. */
static gboolean add_attempt(const OqcSample *sample, const OqcLotStatus *status, OqcDb *db,
                            OqcAttempt *attempt, GError **error)
{
    g_autoptr(GError) refusal = NULL;

    if (!oqc_attempt_is_judged(attempt) ||
        (attempt->retest &&
         (is_judged(status->positions, attempt->position) || !is_clean_pass(attempt))))
        return oqc_db_add_attempt(db, attempt, error);
    if (attempt->retest) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_STATE,
                    _("Unit %d of lot %s has no result to test again. Inspect it in its turn."),
                    attempt->position, sample->lot->name);
        return FALSE;
    }
    if (add_counted(sample, status, db, attempt, &refusal))
        return TRUE;
    if (is_clean_pass(attempt) || !(g_error_matches(refusal, OQC_ERROR, OQC_ERROR_STATE) ||
                                    g_error_matches(refusal, OQC_DB_ERROR, OQC_DB_ERROR_EXISTS))) {
        g_propagate_error(error, g_steal_pointer(&refusal));
        return FALSE;
    }
    attempt->retest = TRUE;
    return oqc_db_add_attempt(db, attempt, error);
}

static gboolean is_doubted(const OqcLotStatus *status, const OqcAttempt *attempt)
{
    for (guint i = 0; i < status->doubts->len; i++)
        if (g_str_equal(g_array_index(status->doubts, OqcDoubt, i).record, attempt->record.id))
            return TRUE;
    return FALSE;
}

static gboolean draw_consequences(OqcLotStatus *status, OqcDb *db, const OqcAttempt *attempt,
                                  GError **error)
{
    const int round = status->counts.round;

    if ((attempt->outcome == OQC_OUTCOME_FAIL && attempt->serial != NULL &&
         !oqc_db_add_notice(db, status->lot, attempt, error)) ||
        !oqc_lot_status_refresh(status, db, error))
        return FALSE;
    if (is_doubted(status, attempt) && !oqc_lot_status_reconsider(status, db, error))
        return FALSE;
    if (status->counts.remaining == 0)
        return oqc_lot_status_decide(status, db, error);
    return status->counts.round == round ||
           oqc_lot_status_add(
               status, db,
               (OqcLotEvent){.type = OQC_EVENT_NEXT_STAGE, .standing = status->counts.standing},
               error);
}

static gboolean record(const OqcSample *sample, OqcLotStatus *status, OqcDb *db,
                       OqcAttempt *attempt, GError **error)
{
    label_attempt(sample, attempt);
    return (!is_clean_pass(attempt) || attempt->retest ||
            oqc_serial_recall_failure(db, sample->lot, attempt, error)) &&
           add_attempt(sample, status, db, attempt, error) &&
           draw_consequences(status, db, attempt, error);
}

/* The lot was corrected while the unit was in the fixture, and the old plan must decide nothing. A
 * pass is no evidence for the new one, but what speaks against the unit is kept. */
static gboolean record_late(const OqcLotStatus *old, OqcDb *db, OqcAttempt *attempt, GError **error)
{
    if (is_clean_pass(attempt) && !attempt->retest)
        return oqc_lot_status_allows(old, db, OQC_ACTION_INSPECT, error);

    g_autoptr(OqcSample) sample = oqc_sample_load(db, old->lot->record.id, error);
    g_autoptr(OqcLotStatus) status =
        sample != NULL ? oqc_lot_status_glance(db, sample->lot, sample->scheme, error) : NULL;

    attempt->retest |= attempt->outcome == OQC_OUTCOME_PASS;
    return status != NULL && record(sample, status, db, attempt, error);
}

gboolean oqc_sample_record(const OqcSample *sample, OqcDb *db, OqcAttempt *attempt,
                           OqcProgress *progress, GError **error)
{
    g_autoptr(OqcTransaction) transaction = oqc_db_begin(db, error);
    g_autoptr(OqcLotStatus) status =
        transaction != NULL ? oqc_lot_status_glance(db, sample->lot, sample->scheme, error) : NULL;

    if (status == NULL ||
        !(status->facts.outdated ? record_late(status, db, attempt, error)
                                 : record(sample, status, db, attempt, error)) ||
        !oqc_transaction_commit(transaction, error))
        return FALSE;
    if (progress != NULL)
        *progress = find_progress(sample, status);
    return TRUE;
}
