/* Inspects a unit and records it. No verdict leaves here before it is on disk.
 * The calls block, so make them on the thread that drives the bench. */
#pragma once

#include "app/bench/config.h"
#include "app/lot/judgement/sample.h"
#include "app/sequence/sequence.h"

/* All borrowed. */
typedef struct {
    OqcDb *db;
    OqcBench *bench;
    const OqcConfig *config;
    OqcJudge *judge;
    GCancellable *cancellable; /* aborts the attempt; may be NULL */
    gboolean long_retests;     /* a retest shows the long suite, for failure analysis */
    gboolean camera_binds;     /* whatever the profile says, and there must be one */
    const char *scan;          /* the label that the next serial was read from; may be NULL */
} OqcInspector;

/* What keeps a station from inspecting. */
typedef enum {
    OQC_HOLD_NONE,
    OQC_HOLD_STATION,     /* the bench or the storage is at fault, or the meter is too coarse */
    OQC_HOLD_CALIBRATION, /* QA may lift it with oqc_calibration_waive() */
    OQC_HOLD_GAPS,        /* and this with oqc_gaps_accept() */
    OQC_HOLD_KNOWN_GOOD,  /* oqc_inspector_run_reference() lifts these two */
    OQC_HOLD_KNOWN_BAD,
} OqcHold;

/* Connects the bench and checks all that can be known before a lot's first unit. Any hold comes
 * with an error that says what to do. Each unit is checked again. A bench that is not ready goes
 * into the lot's history. */
OqcHold oqc_inspector_check(const OqcInspector *inspector, const OqcSample *sample, GError **error);

/* The product, bus and supply that the lot was opened with. It borrows from the sample. */
gboolean oqc_lot_recipe(const OqcSample *sample, OqcRecipe *recipe, GError **error);
/* After a check: the lot's recipe as the connected bench goes about it. FALSE if it cannot. */
gboolean oqc_inspector_plan(const OqcInspector *inspector, const OqcSample *sample,
                            OqcRecipe *recipe);

/* After a check with no hold: what the lot's records will lack, translated, or NULL. Caller frees.
 */
char *oqc_inspector_describe_cautions(const OqcInspector *inspector, const OqcSample *sample);

typedef struct {
    OqcAttempt *attempt;  /* as recorded, with any of the four outcomes */
    OqcProgress progress; /* of the lot, after it */
    /* The interned code of a defect that the last three units all failed with, or NULL. The station
     * may be to blame, so suggest a station check. */
    const char *repeated_defect;
} OqcVerdict;

void oqc_verdict_free(OqcVerdict *verdict);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcVerdict, oqc_verdict_free)

/* Inspects the lot's next pick in that order; `serial` may be NULL. A station error or an abort is
 * a verdict too, and leaves the pick to be inspected again. NULL means that nothing was recorded
 * and nothing may be shown: a hold, a closed lot, a serial already judged, or failed storage.
 * Drives the bench's lamps and buzzer. */
OqcVerdict *oqc_inspector_inspect(const OqcInspector *inspector, const OqcSample *sample,
                                  OqcPickOrder order, const char *serial, GError **error);
/* The same for a serial already judged in this lot. It is recorded, and never counted. */
OqcVerdict *oqc_inspector_retest(const OqcInspector *inspector, const OqcSample *sample,
                                 const char *serial, GError **error);
/* The same for the unit at `position` of one of the lot's reliability tests, if it is to be read.
 */
OqcVerdict *oqc_inspector_read_stressed(const OqcInspector *inspector, const OqcSample *sample,
                                        const char *test_id, int position, GError **error);
/* The same for a unit that counts in no lot: known good, known bad, or one to learn from. */
OqcVerdict *oqc_inspector_run_reference(const OqcInspector *inspector, const OqcRecipe *recipe,
                                        OqcPurpose purpose, const char *serial, GError **error);
