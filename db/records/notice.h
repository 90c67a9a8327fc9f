/* What a station tells the others beyond its lots' events: that a lot's name is taken, and that a
 * serial has failed or was stressed. The lots and attempts themselves go only to the server and the
 * QA desks. */
#pragma once

#include "db/format/attempt.h"
#include "db/format/lot.h"
#include "db/format/notice.h"
#include "db/storage/db.h"

/* `failure` is a recorded fail with a serial, or NULL. */
gboolean oqc_db_add_notice(OqcDb *db, const OqcLot *lot, const OqcAttempt *failure, GError **error);
gboolean oqc_db_add_stress_notice(OqcDb *db, const OqcLot *lot, const char *serial, GError **error);
/* OqcNotice of this serial, but for failures that were voided, oldest first. */
GPtrArray *oqc_db_list_notices(OqcDb *db, const char *serial, GError **error);
/* OqcNotice of the failures, in other lots of the product, of serials that later passed in this. */
GPtrArray *oqc_db_list_earlier_failures(OqcDb *db, const OqcLot *lot, GError **error);
