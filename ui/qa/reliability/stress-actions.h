/* What a person can do to a reliability test. Each asks, does the work in a job, and tells how it
 * went. `widget` is any widget in the window. None keeps the test. */
#pragma once

#include "reports/lot/stress-test.h"
#include "ui/common/context.h"

/* `type` is OQC_EVENT_CHAMBER_IN or OQC_EVENT_CHAMBER_OUT. One that is recorded is corrected. */
void oqc_stress_ask_move(OqcContext *context, gpointer widget, const OqcStressTest *test,
                         OqcLotEventType type);
void oqc_stress_ask_abandon(OqcContext *context, gpointer widget, const OqcStressTest *test);
