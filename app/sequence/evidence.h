/* What an attempt has found so far, and the outcome that follows from it. Every step starts as not
 * checked, so whatever ends a run early, nothing is claimed that was not seen.
 *
 * A defect is established, and then stays whatever happens. Anything less is a suspicion. */
#pragma once

#include "app/sequence/recipe.h"
#include "db/records/attempt.h"

/* The steps that are neither a measurement nor a pattern. */
#define OQC_STEP_COSMETIC "cosmetic"
#define OQC_STEP_SEATING "seating"
#define OQC_STEP_POWER_UP "power-up"
#define OQC_STEP_RESPONSE "response"
#define OQC_STEP_SIGNATURE "signature"
#define OQC_STEP_CAMERA "camera"
#define OQC_STEP_BRIGHTNESS                                                                        \
    "brightness" /* these two only stand for what the profile leaves out                           \
                  */
#define OQC_STEP_COLOUR "colour"
#define OQC_STEP_POWER_DOWN "power-down"

typedef struct OqcEvidence OqcEvidence;

/* Called whenever a defect or a suspicion comes or goes, before anybody is told of it. */
typedef void (*OqcEvidenceFunc)(gpointer data);

/* Strings given to the calls below are kept, not copied: they must be static or interned. */
OqcEvidence *oqc_evidence_new(const OqcRecipe *recipe, OqcEvidenceFunc changed, gpointer data);
void oqc_evidence_free(OqcEvidence *evidence);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcEvidence, oqc_evidence_free)

void oqc_evidence_set_step(OqcEvidence *evidence, const char *step, OqcStepResult result,
                           const char *detail);
OqcStepResult oqc_evidence_get_result(const OqcEvidence *evidence, const char *step);
/* Records why a step cannot be checked, and lets the unit pass without it. */
void oqc_evidence_excuse(OqcEvidence *evidence, const char *step, const char *why);
/* Takes back the operator's answer to a step. The defects first found in it become suspicions. */
void oqc_evidence_retract(OqcEvidence *evidence, const char *step);
/* For a unit that was reseated: forgets what the seating could explain, and all that has passed but
 * the cosmetic check. */
void oqc_evidence_restart(OqcEvidence *evidence);

/* Judges a value against the recipe's limit, and sets the step. NAN is an overload, which fails
 * with or without a limit. A failure is a defect if the value is `trusted`, and otherwise unproven.
 */
OqcReading oqc_evidence_add_value(OqcEvidence *evidence, OqcMeasurement measurement, double value,
                                  gboolean trusted);
void oqc_evidence_set_signature(OqcEvidence *evidence, const OqcSignature *signature);
/* Reads back what the last call put in an attempt. FALSE if it has no signature. */
gboolean oqc_evidence_read_signature(const OqcAttempt *attempt, OqcSignature *signature);

/* If a known defect is the same as this one, gives it the place that it lacks and returns TRUE. */
gboolean oqc_evidence_merge_defect(OqcEvidence *evidence, const char *code, int row, int column);
/* Adds a defect unless it merges. */
void oqc_evidence_add_defect(OqcEvidence *evidence, const char *step, const char *code, int row,
                             int column);
void oqc_evidence_add_mark(OqcEvidence *evidence, const OqcFinding *finding);
/* Copies the photograph. It is stored if its step has a defect or a suspicion in the end. */
void oqc_evidence_add_photo(OqcEvidence *evidence, const OqcPhoto *photo);

/* Adds a suspicion, or changes the kind of the same one. A defect that is added for it ends it. */
void oqc_evidence_suspect(OqcEvidence *evidence, const OqcSuspicion *suspicion);
/* Makes defects of the suspicions of this kind. */
void oqc_evidence_establish(OqcEvidence *evidence, OqcSuspicionKind kind);
/* `step` may be NULL for any. */
void oqc_evidence_drop_suspicions(OqcEvidence *evidence, OqcSuspicionKind kind, const char *step);
/* The bench has turned out to be at fault: drops the open suspicions that rest on it. */
void oqc_evidence_blame_bench(OqcEvidence *evidence);

gboolean oqc_evidence_has_defect(const OqcEvidence *evidence, const char *code);
gboolean oqc_evidence_has_failed_pattern(const OqcEvidence *evidence);

/* `error` is what ended the run, if anything did; `skipped` is why steps were left out, if any
 * were. Caller frees. */
OqcAttempt *oqc_evidence_conclude(const OqcEvidence *evidence, const GError *error,
                                  const char *skipped);
