/* A conversation with a meter in which each reply is known to belong to its query. Private to the
 * driver. After a failure of any call, only oqc_meter_session_begin() restores that. */
#pragma once

#include "drivers/meter/dialect.h"
#include "drivers/meter/meter.h"
#include "drivers/meter/wire.h"

typedef struct {
    OqcMeterWire wire;
    const OqcMeterModel *model; /* NULL until it has answered */
    char *identity;
    OqcLine line;
    guint owed_identities; /* queries whose replies may still come */
    gboolean prompts;      /* it was heard to prompt */
} OqcMeterSession;

/* Tries the line settings that `settings` leaves open until a meter identifies itself, then takes
 * control of it. */
gboolean oqc_meter_session_find(OqcMeterSession *session, const OqcMeterSettings *settings,
                                GError **error);
/* Clears the meter that was found, checks that it is the same one, and takes control again. */
gboolean oqc_meter_session_begin(OqcMeterSession *session, GError **error);

/* Sends a setting, and fails if the meter's prompt or error queue objects. */
gboolean oqc_meter_session_command(OqcMeterSession *session, const char *command, GError **error);
/* The one line that answers `query`. `work` is how long the meter needs for it. Caller frees. */
char *oqc_meter_session_ask(OqcMeterSession *session, const char *query, GTimeSpan work,
                            GError **error);
/* Fails unless the error queue is empty. `after` is the command to blame. */
gboolean oqc_meter_session_check_errors(OqcMeterSession *session, const char *after,
                                        GError **error);
/* Fails with OQC_DRIVER_ERROR_PROTOCOL, quoting the exchange. */
gboolean oqc_meter_session_reject(const OqcMeterSession *session, const char *query,
                                  const char *reply, GError **error);

/* For oqc_meter_session_find() and _begin(): the steps after the meter has named itself. */
gboolean oqc_meter_session_take_control(OqcMeterSession *session, GError **error);
