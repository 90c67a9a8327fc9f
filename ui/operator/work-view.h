/* The one screen on which an operator works through a lot. It emits "left" when they are done. */
#pragma once

#include "reports/lot/stress-test.h"
#include "ui/operator/common/runner.h"

#define OQC_TYPE_WORK_VIEW (oqc_work_view_get_type())
G_DECLARE_FINAL_TYPE(OqcWorkView, oqc_work_view, OQC, WORK_VIEW, GtkBox)

/* Takes `stress`, a reliability test of the lot to work on in place of its sample, or NULL. */
GtkWidget *oqc_work_view_new(OqcContext *context, OqcRunner *runner, OqcSample *sample,
                             const OqcProgress *progress, OqcStressTest *stress);
