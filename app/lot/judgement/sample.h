/* Working through a lot's sample: what to pick next, recording a unit, and the decision.
 *
 * An OqcSample holds only what was fixed when the lot was opened, so threads may share one, each
 * with its own database handle. Progress is always read from the records. */
#pragma once

#include "app/lot/judgement/rules.h"
#include "app/lot/judgement/sample-count.h"
#include "app/lot/judgement/serial.h"
#include "app/product/product.h"
#include "app/sampling/pick-list.h"
#include "db/records/attempt.h"
#include "reports/lot/doubt.h"

typedef struct OqcSample OqcSample;

/* `lot` is a name or an id, as for oqc_db_find_lot(). */
OqcSample *oqc_sample_load(OqcDb *db, const char *lot, GError **error);
OqcSample *oqc_sample_ref(OqcSample *sample);
void oqc_sample_unref(OqcSample *sample);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcSample, oqc_sample_unref)

/* Lent. The product and the scheme are those that the lot was opened with. */
const OqcLot *oqc_sample_get_lot(const OqcSample *sample);
OqcProduct *oqc_sample_get_product(const OqcSample *sample);
const OqcScheme *oqc_sample_get_scheme(const OqcSample *sample);

/* A plain value. */
typedef struct {
    OqcSampleCount counts;
    OqcLotFacts facts; /* for asking the rules */
    /* Indexed by OqcPickOrder. The position is 0 unless the lot is open. */
    OqcPick next[2];
    /* None is recorded yet, and the profile asks for one. A simulated lot may go on without. */
    gboolean room_check_due;
} OqcProgress;

gboolean oqc_sample_read_progress(const OqcSample *sample, OqcDb *db, OqcProgress *progress,
                                  GError **error);
/* The same, and returns the lot's OqcDoubt too. Caller unrefs. */
GArray *oqc_sample_read_doubts(const OqcSample *sample, OqcDb *db, OqcProgress *progress,
                               GError **error);
/* The OqcPick of the sample so far, or only those not yet judged. Caller unrefs. */
GArray *oqc_sample_list_picks(const OqcSample *sample, OqcDb *db, OqcPickOrder order,
                              gboolean only_remaining, GError **error);
/* The unit to inspect now. Fails with OQC_ERROR_STATE, and says what to do, if the lot is not open,
 * is another station's, or lacks its room check. */
gboolean oqc_sample_next_pick(const OqcSample *sample, OqcDb *db, OqcPickOrder order, OqcPick *pick,
                              GError **error);

/* oqc_serial_check() in this lot. */
gboolean oqc_sample_check_serial(const OqcSample *sample, OqcDb *db, const char *serial,
                                 OqcSerialCheck *check, GError **error);

/* Records an attempt of any outcome, together with the call for the next sample, the decision or
 * the hold that it leads to, in one transaction. When it returns TRUE all is on disk and the
 * verdict may be shown. `attempt` comes from oqc_attempt_new() and has its position; its lot,
 * product, pocket and the classes of its defects are filled in. If the lot no longer wants that
 * position, a clean pass is refused, and anything else is kept without counting. `progress` may be
 * NULL; a higher `round` in it means "draw the next sample". */
gboolean oqc_sample_record(const OqcSample *sample, OqcDb *db, OqcAttempt *attempt,
                           OqcProgress *progress, GError **error);
