/* Brings lots into line with what happened while nobody was working on them. Nobody need be signed
 * in, and it costs two queries when there is nothing to do. */
#pragma once

#include "db/storage/db.h"

/* Records the attempts whose program died after it had found something. Then weighs the records of
 * this station's lots that came from elsewhere, by a sync or a restore: each position's first
 * result stands, and a lot that should not ship is rejected or held. */
gboolean oqc_lots_recover(OqcDb *db, GError **error);
