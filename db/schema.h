/* The tables, guards, indexes and views of the file, and the way up from older formats. */
#pragma once

#include "db/private.h"

/* Each turns a format into the next, starting from format 1. It ends with NULL. */
extern const char *const oqc_schema_migrations[];
/* The statements that make the views, ending with NULL. */
extern const char *const oqc_schema_views[];

/* The format that this program writes. */
int oqc_schema_get_version(void);

/* Fills an empty file. Call it inside a transaction. */
gboolean oqc_schema_create(OqcDb *db, GError **error);
/* Fails if anything of the schema is missing or changed, or if a trigger was added. Tables, views
 * and indexes that somebody added do no harm. */
gboolean oqc_schema_check(OqcDb *db, GError **error);
/* If the file lacks some of these migrations, backs it up beside itself, then applies all of them
 * or none. */
gboolean oqc_schema_migrate(OqcDb *db, const char *const *migrations, GError **error);
