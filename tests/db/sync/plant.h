/* A plant in the present folder: a real PostgreSQL on a private socket, and stations with lots.
 * Any failure here ends the program. */
#pragma once

#include "db/storage/db.h"

/* Makes a cluster with the database `oqc`, owned by the role `owner`, and the roles of
 * docs/guides/set-up-server.md: `line` in oqc_station and `office` in oqc_reader. `locked` is in
 * oqc_station and needs OQC_PLANT_PASSWORD. Only a `durable` server syncs its writes. It dies with
 * this program. */
void oqc_plant_create(gboolean durable);
#define OQC_PLANT_PASSWORD "s3cret-Word"

void oqc_plant_start(void);
/* As in a power cut. */
void oqc_plant_crash(void);
void oqc_plant_stop(void);
/* Copies the stopped server's files, or puts that copy back. */
void oqc_plant_back_up(void);
void oqc_plant_restore(void);

/* The connection string for a role. Lent. */
const char *oqc_plant_address(const char *role);
/* The rows, with | between cells and a line end after each, or the error. Caller frees. */
char *oqc_plant_ask(const char *role, const char *sql);

/* A simulated station in the file NAME.db. */
OqcDb *oqc_plant_open_station(const char *name);
#define OQC_PLANT_PRODUCT "TSO12864-07"
/* Opens a lot and records its whole sample, each unit with 12 steps and 30 readings. The first
 * `failures` units have a major defect. A size of 810 gives 80 units, and 8 gives 8. */
void oqc_plant_inspect(OqcDb *db, const char *lot, int size, int failures);
