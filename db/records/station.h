/* This station's identity. */
#pragma once

#include "db/format/station.h"
#include "db/storage/db.h"

/* This station: its id is record.station. It starts with the name of the host. */
OqcStation *oqc_db_get_station(OqcDb *db, GError **error);
/* Adds nothing if that is the name already, or for NULL. Needs nobody signed in. */
gboolean oqc_db_name_station(OqcDb *db, const char *name, GError **error);
/* Goes on under a new station id. Two files that share an id, as after a copy, show it by giving
 * one sequence number two hashes. Both versions of such a fork can be imported. */
gboolean oqc_db_renew_station(OqcDb *db, const char *reason, GError **error);
