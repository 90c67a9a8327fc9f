/* The state of one attempt, shared by the files of app/sequence and by nothing else. */
#pragma once

#include "app/sequence/evidence.h"
#include "app/sequence/judge.h"
#include "app/sequence/keeper.h"
#include "app/sequence/screen.h"
#include "patterns/camera/hood.h"

/* Why the powered part of a run ends early, with no fault of the station. */
typedef enum {
    OQC_HALT_NONE,
    OQC_HALT_EXCESS,   /* far too much current */
    OQC_HALT_OVERLOAD, /* the same, if the meter is to be believed */
    OQC_HALT_SHORT,    /* the same, if the fixture's supply is sound */
    OQC_HALT_LIFELESS, /* no current or no response, which may only be the seating */
} OqcHalt;

typedef struct {
    const OqcRecipe *recipe;
    OqcBench *bench;
    OqcJudge *judge;
    OqcEvidence *evidence;
    const OqcKeeper *keeper;
    gint64 start;
    OqcCamera *camera; /* NULL where eyes judge the picture */
    OqcHood *hood;
    OqcImage *all_on; /* until it is judged */

    /* These start again at each power-up. */
    OqcScreen screen;
    OqcHalt halt;
    double main_amps;
    guint silent_rails; /* a bit for each OqcRail whose last current could not be told from zero */
    OqcSignature signature;
} OqcRun;

/* Each of the calls below returns FALSE when the powered part cannot go on: with `error` for an
 * abort or a fault of the station, and otherwise with `halt` set. */

/* run-meter.c */

/* Fails with this message, for a bench that is shown to be at fault. */
gboolean oqc_run_blame_station(OqcRun *run, const char *message, GError **error);
/* Fails unless the lit panel still draws current through the meter. */
gboolean oqc_run_prove_main_path(OqcRun *run, GError **error);
/* Records a value and tells the judge. */
gboolean oqc_run_record(OqcRun *run, OqcMeasurement measurement, double value);
/* The current that lights the panel, which must have every pixel on. */
gboolean oqc_run_measure_main(OqcRun *run, GError **error);
gboolean oqc_run_draws_nothing(const OqcRun *run);
/* The other lit measurements; then the meter is left settling for the sleep currents. */
gboolean oqc_run_measure_lit(OqcRun *run, GError **error);
gboolean oqc_run_measure_asleep(OqcRun *run, GError **error);
/* With the power off: establishes the defect, or fails if the meter is in overload all the same. */
gboolean oqc_run_confirm_overload(OqcRun *run, GError **error);

/* run-guard.c */

/* Fails if the lit module's pin was under its range through no fault of its own. */
gboolean oqc_run_check_pins(OqcRun *run, GError **error);
/* If `error` is of a supply that collapsed, clears it and records an overload in its place. */
void oqc_run_suspect_short(OqcRun *run, GError **error);
/* With the power off: establishes the defect, or fails if that supply is no better without the
 * module. */
gboolean oqc_run_confirm_short(OqcRun *run, GError **error);

/* run-signature.c */

/* What it finds is suspected at once. */
gboolean oqc_run_take_signature(OqcRun *run, GError **error);
/* After the patterns: turns what it found into defects, asking where that is only advice. */
gboolean oqc_run_settle_signature(OqcRun *run, GError **error);

/* run-camera.c. Without a camera, all but the last two do nothing. */

gboolean oqc_run_prepare_camera(OqcRun *run, GError **error);
void oqc_run_release_camera(OqcRun *run);
/* The camera exposes the glass as it is now, during other work; then one of the next two. */
gboolean oqc_run_expose(OqcRun *run, GError **error);
gboolean oqc_run_take_dark(OqcRun *run, GError **error);
gboolean oqc_run_take_lit(OqcRun *run, GError **error);
/* Gives a question a photograph of its suspect, since nobody sees well into a hood. */
gboolean oqc_run_photograph(OqcRun *run, OqcQuestion *question, const char *step, GError **error);
/* Answers whether the glass is lit, as a judge would. */
gboolean oqc_run_look_for_light(OqcRun *run, OqcAnswer *answer, GError **error);
/* In place of oqc_run_show_patterns(). */
gboolean oqc_run_photograph_patterns(OqcRun *run, GError **error);

/* run-judge.c */

/* Puts the question's pattern, if it has one, on the glass, then asks and waits for the answer.
 * A FAIL that was given just before an interruption is in `answer` all the same, and must be
 * recorded; otherwise a failure leaves it as PASS. */
gboolean oqc_run_ask(OqcRun *run, OqcQuestion *question, OqcAnswer *answer, GError **error);
gboolean oqc_run_check_cosmetics(OqcRun *run, GError **error);
gboolean oqc_run_wait_for_lid(OqcRun *run, GError **error);
/* Halts once the bus has shown that the module does not answer. */
gboolean oqc_run_check_response(OqcRun *run);
/* For a unit that draws nothing: halts if it is dark, and blames the meter if it is lit. */
gboolean oqc_run_check_dark(OqcRun *run, GError **error);
/* Calls oqc_run_measure_lit() too, while the judge looks if the first pattern allows it. */
gboolean oqc_run_show_patterns(OqcRun *run, GError **error);
gboolean oqc_run_check_optics(OqcRun *run, GError **error);
