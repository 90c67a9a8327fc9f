/* The operator's buttons, with the keys and pedals that press them.
 *
 * The keys are ones that no scanner types. A press counts once, however long it is held and however
 * it bounces, and only when what it answers has been on screen for a moment. A press that counts is
 * emitted as "command" (OqcControl). */
#pragma once

#include "ui/operator/common/runner.h"

#define OQC_TYPE_CONTROLS (oqc_controls_get_type())
G_DECLARE_FINAL_TYPE(OqcControls, oqc_controls, OQC, CONTROLS, GtkBox)

typedef enum {
    OQC_CONTROL_FAIL,
    OQC_CONTROL_ABORT,
    OQC_CONTROL_BACK,
    OQC_CONTROL_SKIP,
    OQC_CONTROL_PASS,
    OQC_CONTROL_START, /* a pedal only */
} OqcControl;
#define OQC_BUTTON_COUNT OQC_CONTROL_START

/* What the buttons say; NULL hides one. The strings must be static. */
typedef struct {
    const char *labels[OQC_BUTTON_COUNT];
    gboolean judges;     /* pass and fail are verdicts on the unit, so they are green and red */
    gboolean waiting;    /* all but abort are out of action */
    gboolean incomplete; /* only pass is */
    /* A unit is being inspected: characters and Enter go nowhere but into a field. */
    gboolean deaf;
    /* Takes the characters that are typed while no field has the focus; may be NULL. */
    GtkEditable *scan_field;
    gboolean scan_only; /* the arrows answer even while that field holds text */
} OqcOffer;

/* Gives it the pedals of the runner's bench. */
void oqc_controls_set_runner(OqcControls *self, OqcRunner *runner);
/* Changes what the buttons say, with no pause. */
void oqc_controls_offer(OqcControls *self, const OqcOffer *offer);
/* The screen now asks something new, so ignore presses for a moment. */
void oqc_controls_pause(OqcControls *self);
/* After a verdict: pass and fail are out of action until they have been left alone for as long as
 * it takes to change a unit, or until oqc_controls_release(). */
void oqc_controls_hold(OqcControls *self);
void oqc_controls_release(OqcControls *self);
