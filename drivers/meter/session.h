/* A conversation with a meter in which each reply is known to belong to its query. Private to the
 * driver. After a failure of any call, only oqc_meter_session_begin() restores that. */
#pragma once

#include "drivers/meter/models/dialect.h"
#include "drivers/meter/settings.h"
#include "drivers/meter/wire.h"

/* Whether this meter's firmware has a command. */
typedef enum {
    OQC_METER_UNTRIED,
    OQC_METER_KNOWN,
    OQC_METER_UNKNOWN,
} OqcMeterKnowledge;

typedef struct {
    OqcMeterWire wire;
    const OqcMeterModel *model; /* NULL until it has answered */
    char *identity;
    OqcLine line;
    gboolean uses_rear;
    guint owed_identities; /* queries whose replies may still come */
    gboolean prompts;      /* it was heard to prompt */
    gboolean joins;        /* it was heard to take several commands in a line */
    gboolean has_status;   /* it was heard to answer `ask_status` */
    GHashTable *tried;     /* from an optional command to its OqcMeterKnowledge */
    /* Readings wait to be vouched for, so a line that answers nothing may be the true one. */
    gboolean is_strict;
} OqcMeterSession;

/* Makes a meter that has named itself listen, and learns what its firmware can do. */
gboolean oqc_meter_session_take_control(OqcMeterSession *session, GError **error);
/* What to check when it is silent, for this kind of link. Translated and lent. */
const char *oqc_meter_session_advice(const OqcMeterSession *session, const OqcMeterModel *model);

/* Sends a line. `work` is how long the meter needs for it. Follow it with one of the next two. */
gboolean oqc_meter_session_send(OqcMeterSession *session, const char *line, GTimeSpan work,
                                GError **error);
/* The one line that answers `sent`. Caller frees. */
char *oqc_meter_session_receive(OqcMeterSession *session, const char *sent, GTimeSpan work,
                                GError **error);
/* Until it is ready for more after a line with no query. Fails if its prompt objects. */
gboolean oqc_meter_session_await_done(OqcMeterSession *session, const char *sent, GError **error);
/* Before oqc_meter_session_receive(): returns when the reply has begun to arrive. */
gboolean oqc_meter_session_await_reply(OqcMeterSession *session, const char *sent, GTimeSpan work,
                                       GError **error);
/* Sends and receives. Caller frees. */
char *oqc_meter_session_ask(OqcMeterSession *session, const char *query, GTimeSpan work,
                            GError **error);
/* Appends a command to a line, after the separator that it needs. */
void oqc_meter_session_join(const OqcMeterSession *session, GString *line, const char *command);

OqcMeterKnowledge oqc_meter_session_knows(const OqcMeterSession *session, const char *command);
/* Sends `text`, which is the optional `command` filled in, and notes whether the meter knows it.
 * If so, and it is a query, the caller frees `*reply`. */
gboolean oqc_meter_session_try(OqcMeterSession *session, const char *command, const char *text,
                               char **reply, GError **error);

/* The shortest query that shows whether there was an error; NULL if it has none. */
const char *oqc_meter_session_error_query(const OqcMeterSession *session);
/* Fails unless that query's reply says that all is well. `after` is the line to blame, or NULL. */
gboolean oqc_meter_session_judge_errors(OqcMeterSession *session, const char *reply,
                                        const char *after, GError **error);
/* Fails unless the error queue is empty. */
gboolean oqc_meter_session_check_errors(OqcMeterSession *session, const char *after,
                                        GError **error);
/* Fails with OQC_DRIVER_ERROR_PROTOCOL, quoting the exchange. */
gboolean oqc_meter_session_reject(const OqcMeterSession *session, const char *query,
                                  const char *reply, GError **error);
