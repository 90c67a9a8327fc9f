/* The room's conditions and the inspector's checklist, before a lot's first unit. */
#pragma once

#include "app/lot/judgement/sample.h"
#include "ui/common/context.h"

#define OQC_TYPE_ROOM_FORM (oqc_room_form_get_type())
G_DECLARE_FINAL_TYPE(OqcRoomForm, oqc_room_form, OQC, ROOM_FORM, AdwBin)

/* Once. Borrows both. */
void oqc_room_form_set_up(OqcRoomForm *self, OqcContext *context, OqcSample *sample);
/* Records the check, or shows why it is refused. */
void oqc_room_form_submit(OqcRoomForm *self);
