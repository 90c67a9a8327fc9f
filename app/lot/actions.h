/* What people do to a lot around its units. Each call asks app/lot/judgement/rules.h, and records
 * what happened in one transaction. */
#pragma once

#include "app/lot/judgement/sample.h"

/* Asks the rules without doing anything. */
gboolean oqc_lot_check_action(OqcDb *db, const char *lot_id, OqcLotAction action, GError **error);

/* Refuses a reason that is empty, or is a badge that was scanned in its place. */
gboolean oqc_lot_check_reason(OqcDb *db, const char *reason, GError **error);

/* Beyond these, in °C, a reading is a slip that no waiver covers. */
#define OQC_ROOM_COLDEST (-50)
#define OQC_ROOM_HOTTEST 100

typedef struct {
    double temperature; /* degrees Celsius; NAN when not measured */
    double humidity;    /* percent; likewise */
    gboolean checklist; /* the inspector confirms every item of the profile's */
    const char *waiver; /* QA's reason for inspecting in a room that is outside the limits */
} OqcRoomCheck;

/* Refused, with what is wrong, unless the room meets the lot's profile or QA waives that. */
gboolean oqc_lot_check_room(OqcDb *db, const OqcSample *sample, const OqcRoomCheck *room,
                            GError **error);

/* `reason` may be NULL. */
gboolean oqc_lot_suspend(OqcDb *db, const char *lot_id, const char *reason, GError **error);
gboolean oqc_lot_resume(OqcDb *db, const char *lot_id, GError **error);
gboolean oqc_lot_cancel(OqcDb *db, const char *lot_id, const char *reason, GError **error);
/* Rejects a lot whose rejection is certain, without finishing its sample. */
gboolean oqc_lot_stop(OqcDb *db, const char *lot_id, const char *reason, GError **error);
gboolean oqc_lot_add_note(OqcDb *db, const char *lot_id, const char *note, GError **error);
/* Records why the bench kept the lot from starting, unless that is its last event already. */
void oqc_lot_note_not_ready(OqcDb *db, const OqcSample *sample, const GError *cause);

/* The unit's position is to be inspected again, so a decided lot is reopened, unless it was
 * scrapped. */
gboolean oqc_lot_void(OqcDb *db, const char *attempt_id, const char *reason, GError **error);

/* Holds an accepted lot; and the two ways of ending a hold. */
gboolean oqc_lot_hold(OqcDb *db, const char *lot_id, const char *reason, GError **error);
gboolean oqc_lot_release(OqcDb *db, const char *lot_id, const char *reason, GError **error);
gboolean oqc_lot_reject(OqcDb *db, const char *lot_id, const char *reason, GError **error);

/* For a rejected lot; it takes the place of an earlier one. A concession needs a `reference`, such
 * as the customer's number for it. */
gboolean oqc_lot_dispose(OqcDb *db, const char *lot_id, OqcDisposition disposition,
                         const char *reference, const char *reason, GError **error);
