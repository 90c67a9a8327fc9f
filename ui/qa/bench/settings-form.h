/* The station's settings as a form. */
#pragma once

#include "ui/common/context.h"

#define OQC_TYPE_SETTINGS_FORM (oqc_settings_form_get_type())
G_DECLARE_FINAL_TYPE(OqcSettingsForm, oqc_settings_form, OQC, SETTINGS_FORM, GtkBox)

void oqc_settings_form_set_up(OqcSettingsForm *self, OqcContext *context);
/* The settings as the form has them, saved or not. If one is refused the form points at it, and
 * NULL is returned. Caller frees. */
OqcConfig *oqc_settings_form_read(OqcSettingsForm *self);
