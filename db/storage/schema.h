/* The tables, guards, indexes and views of the file. */
#pragma once

#include "db/format/kinds.h"
#include "db/storage/db-private.h"

/* The statements that make the views, ending with NULL. */
extern const char *const oqc_schema_views[];

/* The format that this program writes. */
int oqc_schema_get_version(void);

/* Fills an empty file. Call it inside a transaction. */
gboolean oqc_schema_create(OqcDb *db, GError **error);
/* Fails if anything of the schema is missing or changed, or if a trigger was added. Tables, views
 * and indexes that somebody added do no harm. */
gboolean oqc_schema_check(OqcDb *db, GError **error);

/* The statements that make a file of this format, tables first. Of an older format it leaves out
 * the views, which every migration replaces. Caller unrefs. */
GPtrArray *oqc_schema_list_statements(int format);
/* "name TYPE", as in the statement that makes its table. Caller frees. */
char *oqc_schema_describe_column(const OqcField *field);
gboolean oqc_schema_set_version(OqcDb *db, int version, GError **error);
