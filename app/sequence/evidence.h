/* What an attempt has found so far, and the outcome that follows from it. Every step starts as not
 * checked, so whatever ends a run early, nothing is claimed that was not seen. */
#pragma once

#include "app/sequence/recipe.h"
#include "db/attempt.h"

/* The steps that are neither a measurement nor a pattern. */
#define OQC_STEP_COSMETIC "cosmetic"
#define OQC_STEP_SEATING "seating"
#define OQC_STEP_POWER_UP "power-up"
#define OQC_STEP_RESPONSE "response"
#define OQC_STEP_SIGNATURE "signature"
#define OQC_STEP_POWER_DOWN "power-down"

typedef struct OqcEvidence OqcEvidence;

/* Strings given to the calls below are kept, not copied: they must be static or interned. */
OqcEvidence *oqc_evidence_new(const OqcRecipe *recipe);
void oqc_evidence_free(OqcEvidence *evidence);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcEvidence, oqc_evidence_free)

void oqc_evidence_set_step(OqcEvidence *evidence, const char *step, OqcStepResult result,
                           const char *detail);
/* Records why a step cannot be checked, and lets the unit pass without it. */
void oqc_evidence_excuse(OqcEvidence *evidence, const char *step, const char *why);
/* Takes back a step's result and the defects first found in it. */
void oqc_evidence_forget(OqcEvidence *evidence, const char *step);
/* Takes back everything but the cosmetic check, for a unit that was reseated. */
void oqc_evidence_restart(OqcEvidence *evidence);

/* Judges a value against the recipe's limit, and sets the step and any defect. NAN is an overload,
 * which fails with or without a limit. */
OqcReading oqc_evidence_add_value(OqcEvidence *evidence, OqcMeasurement measurement, double value);
void oqc_evidence_set_signature(OqcEvidence *evidence, const OqcSignature *signature);
/* Reads back what the last call put in an attempt. FALSE if it has no signature. */
gboolean oqc_evidence_read_signature(const OqcAttempt *attempt, OqcSignature *signature);

/* If a known defect is the same as this one, gives it the place that it lacks and returns TRUE. */
gboolean oqc_evidence_merge_defect(OqcEvidence *evidence, const char *code, int row, int column);
/* Adds a defect unless it merges. */
void oqc_evidence_add_defect(OqcEvidence *evidence, const char *step, const char *code, int row,
                             int column);
void oqc_evidence_add_mark(OqcEvidence *evidence, const OqcFinding *finding);
gboolean oqc_evidence_has_defect(const OqcEvidence *evidence, const char *code);
gboolean oqc_evidence_has_failed_pattern(const OqcEvidence *evidence);

/* `error` is what ended the run, if anything did; `skipped` is why steps were left out, if any
 * were. Caller frees. */
OqcAttempt *oqc_evidence_conclude(const OqcEvidence *evidence, const GError *error,
                                  const char *skipped);
