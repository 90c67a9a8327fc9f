/* The start of a session. Private to the driver. */
#pragma once

#include "drivers/meter/session.h"

/* Tries the line settings that `settings` leaves open until a meter identifies itself, then takes
 * control of it. */
gboolean oqc_meter_session_find(OqcMeterSession *session, const OqcMeterSettings *settings,
                                GError **error);
/* Clears the meter that was found, checks that it is the same one, and takes control again. */
gboolean oqc_meter_session_begin(OqcMeterSession *session, GError **error);
