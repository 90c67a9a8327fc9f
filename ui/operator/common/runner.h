/* Drives the bench off the UI thread, one task at a time, and is the judge that the sequence asks.
 *
 * Signals, all on the UI thread and in the order in which things happened:
 *   "loading"  (const OqcNextUnit *), before a task takes a unit
 *   "question" (const OqcQuestion *, NULL when it is withdrawn)
 *   "step"     (const char *code)
 *   "reading"  (const OqcReading *)
 *   "picture"  (OqcImage *)
 *   "done"     (OqcTaskResult *)
 *   "busy-changed" */
#pragma once

#include "app/bench/open.h"
#include "app/lot/inspector.h"
#include "ui/common/context.h"

#define OQC_TYPE_RUNNER (oqc_runner_get_type())
G_DECLARE_FINAL_TYPE(OqcRunner, oqc_runner, OQC, RUNNER, GObject)

typedef enum {
    OQC_TASK_CHECK, /* whether the station is ready; only a self-test powers the socket */
    OQC_TASK_INSPECT,
    OQC_TASK_RETEST,
    OQC_TASK_STRESSED, /* see oqc_runner_read_stressed() */
    OQC_TASK_KNOWN_GOOD,
    OQC_TASK_KNOWN_BAD,
} OqcTask;

typedef struct {
    OqcTask task;
    OqcHold hold;        /* of a check */
    GStrv gaps;          /* of a check that they hold */
    OqcVerdict *verdict; /* of the others, once it is on disk; a handler may steal it */
    GError *error;       /* with a hold, or when there is no verdict */
    char *cautions;      /* of a check: oqc_inspector_describe_cautions() */
} OqcTaskResult;

typedef struct {
    OqcTask task;
    const OqcProduct *product;
    guint32 number; /* tells units apart; a stressed unit has the same at each reading */
} OqcNextUnit;

OqcRunner *oqc_runner_new(OqcContext *context, OqcPace pace);

/* Takes hold of the bench, so that its pedals work. A failure is left for a check to report. */
void oqc_runner_acquire(OqcRunner *self);
/* The same for good, so that the bench stays as it is when the runner is released. */
void oqc_runner_keep(OqcRunner *self);
/* Aborts the task, and lets go of the bench once the panel is off. */
void oqc_runner_release(OqcRunner *self);
/* Lent, for the calls that any thread may make. NULL while the runner holds none. */
OqcBench *oqc_runner_get_bench(OqcRunner *self);
/* Lent. NULL when the bench has no pins. */
OqcGpio *oqc_runner_get_gpio(OqcRunner *self);

/* Not while a task runs. `serial` may be NULL. */
void oqc_runner_start(OqcRunner *self, OqcTask task, OqcSample *sample, const char *serial);
/* The same for a unit of a reliability test. */
void oqc_runner_read_stressed(OqcRunner *self, OqcSample *sample, const char *test_id,
                              int position);
/* The label that the next task's serial was read from; may be NULL. */
void oqc_runner_set_scan(OqcRunner *self, const char *scan);
gboolean oqc_runner_is_busy(OqcRunner *self);
/* Whether it is busy with a unit, and not only checking. */
gboolean oqc_runner_has_unit(OqcRunner *self);
/* As oqc_judge_answer(). */
gboolean oqc_runner_answer(OqcRunner *self, guint question_id, const OqcAnswer *answer);
void oqc_runner_abort(OqcRunner *self);
