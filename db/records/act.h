/* Decisions of QA that belong to no lot, and the history that switching is derived from. */
#pragma once

#include "db/format/act.h"
#include "db/format/lot.h"
#include "db/storage/db.h"

/* QA only. */
gboolean oqc_db_add_act(OqcDb *db, OqcAct *act, GError **error);
/* OqcAct of all stations, newest first. `product` may be NULL for any. */
GPtrArray *oqc_db_list_acts(OqcDb *db, const char *action, const char *product, GError **error);

/* OqcLotEvent and OqcAct mixed, told apart by record.kind, oldest first and in the same order at
 * every station. There is an event for each decided lot, of any station, that has this switching
 * customer and is no resubmission: for the newest `limit` of them, or all for 0. It is the lot's
 * last acceptance or rejection, whatever has happened since, or its hold if it never had either;
 * and it is given the rank of the lot's first decision. The acts are all those for this product and
 * customer, however old. */
GPtrArray *oqc_db_list_history(OqcDb *db, const char *product, const char *customer, guint limit,
                               GError **error);
/* The newest OqcLotEvent that rejects, of each product and switching customer that has one. */
GPtrArray *oqc_db_list_last_rejections(OqcDb *db, GError **error);
