/* The particulars of a new lot, beside the plan that they lead to. It emits "changed", with TRUE if
 * the operator edited something, and "named" when a lot's name has been scanned or entered. */
#pragma once

#include "app/lot/opening.h"
#include "ui/common/context.h"

#define OQC_TYPE_LOT_FORM (oqc_lot_form_get_type())
G_DECLARE_FINAL_TYPE(OqcLotForm, oqc_lot_form, OQC, LOT_FORM, GtkBox)

void oqc_lot_form_set_up(OqcLotForm *self, OqcContext *context);
/* Replaces all that was entered. */
void oqc_lot_form_fill(OqcLotForm *self, const OqcLotRequest *request);
GtkEditable *oqc_lot_form_get_name_field(OqcLotForm *self);
/* Moves the cursor from the name to the size. */
void oqc_lot_form_go_on(OqcLotForm *self);
/* Whether it has a name, and its plan is on screen. */
gboolean oqc_lot_form_is_complete(OqcLotForm *self);
/* Opens the lot, and emits "opened" with its id. */
void oqc_lot_form_submit(OqcLotForm *self);
