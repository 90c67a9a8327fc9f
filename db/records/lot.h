/* Adding and finding lots and their events. The rules of a lot's life are in app/lot. */
#pragma once

#include "db/format/lot.h"
#include "db/storage/db.h"

/* Refuses a name that this database knows a lot by, in any spelling and at any station, unless that
 * lot was cancelled with no unit judged. */
gboolean oqc_db_check_name_is_free(OqcDb *db, const char *name, GError **error);
/* Checks that. */
gboolean oqc_db_add_lot(OqcDb *db, OqcLot *lot, GError **error);
/* Whether the lot may have the event, and by whom, is for app/lot/judgement/rules.h to say. */
gboolean oqc_db_add_lot_event(OqcDb *db, OqcLotEvent *event, GError **error);

OqcLot *oqc_db_get_lot(OqcDb *db, const char *id, GError **error);
/* By what a user types: a name, NAME@STATION or an id. The exact spelling comes first, and then
 * this station's own lot; a name that still fits several is refused with the choices. */
OqcLot *oqc_db_find_lot(OqcDb *db, const char *name, GError **error);
/* Whether it was opened at this station, before or after a restore. */
gboolean oqc_db_is_own_lot(OqcDb *db, const char *lot_id, gboolean *own, GError **error);
gboolean oqc_db_get_lot_state(OqcDb *db, const char *lot_id, OqcLotState *state, GError **error);
/* OqcLotEvent, oldest first. */
GPtrArray *oqc_db_list_lot_events(OqcDb *db, const char *lot_id, GError **error);
