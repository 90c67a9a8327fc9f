/* What a newcomer can do to the virtual bench: spoil the next unit, pull a cable, open the lid. */
#pragma once

#include "ui/operator/common/runner.h"

#define OQC_TYPE_VIRTUAL_CONTROLS (oqc_virtual_controls_get_type())
G_DECLARE_FINAL_TYPE(OqcVirtualControls, oqc_virtual_controls, OQC, VIRTUAL_CONTROLS, GtkBox)

/* Once. It stays hidden unless the runner's bench is virtual, and then loads each of its units. */
void oqc_virtual_controls_set_up(OqcVirtualControls *self, OqcRunner *runner);
/* The unit has been judged, so the next is a good one again. */
void oqc_virtual_controls_next_unit(OqcVirtualControls *self);
