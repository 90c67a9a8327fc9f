/* Where an operator starts: the lots that are unfinished or waiting, and the form for a new one.
 * It emits "chosen" with the id of the lot to work on, and that of a reliability test or NULL. */
#pragma once

#include "ui/operator/common/runner.h"

#define OQC_TYPE_LOT_CHOOSER (oqc_lot_chooser_get_type())
G_DECLARE_FINAL_TYPE(OqcLotChooser, oqc_lot_chooser, OQC, LOT_CHOOSER, GtkBox)

GtkWidget *oqc_lot_chooser_new(OqcContext *context, OqcRunner *runner);
