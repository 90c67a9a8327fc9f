/* What a newcomer can do to the virtual bench: spoil the next unit, pull a cable, open the lid. */
#pragma once

#include "ui/operator/common/runner.h"

#define OQC_TYPE_SIM_CONTROLS (oqc_sim_controls_get_type())
G_DECLARE_FINAL_TYPE(OqcSimControls, oqc_sim_controls, OQC, SIM_CONTROLS, GtkBox)

/* Once. It stays hidden unless the runner's bench is virtual. */
void oqc_sim_controls_set_up(OqcSimControls *self, OqcRunner *runner);
OqcSimFaults oqc_sim_controls_get_faults(OqcSimControls *self);
/* The unit has been judged, so the next is a good one again. */
void oqc_sim_controls_next_unit(OqcSimControls *self);
