/* A unit under test: the step that is running, and each question with what it takes to answer. */
#pragma once

#include "ui/operator/common/controls.h"

#define OQC_TYPE_UNIT_VIEW (oqc_unit_view_get_type())
G_DECLARE_FINAL_TYPE(OqcUnitView, oqc_unit_view, OQC, UNIT_VIEW, GtkBox)

/* Once. It borrows all three, and has the say over the controls while the runner has a unit. */
void oqc_unit_view_set_up(OqcUnitView *self, OqcRunner *runner, OqcControls *controls,
                          const OqcProduct *product);
/* A unit starts. If the press that started it was the answer to the cosmetic question, `press` is
 * that; otherwise it is OQC_CONTROL_START. */
void oqc_unit_view_begin(OqcUnitView *self, const char *subject, OqcControl press);
void oqc_unit_view_command(OqcUnitView *self, OqcControl control);
