/* Each class's severity with its reasons, QA's actions on it, and the history behind it. */
#pragma once

#include "app/lot/judgement/plan-in-force.h"
#include "ui/common/context.h"

/* How much of the history it shows. */
#define OQC_SWITCHING_VIEW_ROWS 30

#define OQC_TYPE_SWITCHING_VIEW (oqc_switching_view_get_type())
G_DECLARE_FINAL_TYPE(OqcSwitchingView, oqc_switching_view, OQC, SWITCHING_VIEW, GtkBox)

/* `in_force` is borrowed until the next call. `history` is as oqc_db_list_history() gives it. */
void oqc_switching_view_show(OqcSwitchingView *self, OqcContext *context,
                             const OqcPlanInForce *in_force, const GPtrArray *history);
