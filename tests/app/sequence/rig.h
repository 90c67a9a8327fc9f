/* A virtual bench and a simulated inspector whose answers a test may watch and change. */
#pragma once

#include "app/sequence/sequence.h"
#include "app/virtual/module.h"
#include "tests/support/test.h"

#define RIG_PRODUCT "TSO12864-07"
#define RIG_PRODUCT_COUNT 5
extern const char *const rig_products[RIG_PRODUCT_COUNT];

typedef struct Rig Rig;

struct Rig {
    OqcProduct *product;
    OqcRecipe recipe;
    OqcBench *bench;
    OqcSimBench *sim;
    OqcJudge *judge;
    GCancellable *cancellable;

    /* Called with the inspector's answer until it returns TRUE, which gives that answer. */
    gboolean (*intervene)(Rig *rig, const OqcQuestion *question, OqcAnswer *answer);
    void (*on_step)(Rig *rig, const char *code);
    gpointer data;

    /* Of the last unit. */
    OqcQuestion question;
    guint asked[OQC_QUESTION_WAKE + 1]; /* by kind */
    GString *steps;                     /* their codes, each followed by a space */
};

/* `meter` is a model's name, or NULL. */
Rig *rig_new(const char *product, const char *meter);
void rig_free(Rig *rig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rig, rig_free)

/* Changes the profile, and goes back to its default bus and supply. */
void rig_set(Rig *rig, const char *group, const char *key, const char *value);
/* `faults` is as in a unit file, or NULL. */
void rig_load(Rig *rig, guint32 seed, const char *faults);
/* Runs the sequence, and asserts that it left the socket off, did no harm and gave a sound record.
 */
OqcAttempt *rig_run(Rig *rig);
OqcAttempt *rig_inspect(Rig *rig, guint32 seed, const char *faults);

/* These assert that there is one. */
const OqcStep *find_step(const OqcAttempt *attempt, const char *name);
const OqcReading *find_reading(const OqcAttempt *attempt, const char *name);
const OqcDefect *find_defect(const OqcAttempt *attempt, const char *code);

#define assert_outcome(attempt, expected)                                                          \
    ck_assert_msg((attempt)->outcome == (expected), "%s instead of %s: %s",                        \
                  oqc_outcome_code((attempt)->outcome), oqc_outcome_code(expected),                \
                  (attempt)->n_defects > 0 ? (attempt)->defects[0].code : (attempt)->error)
