/* Runs SQL through a cache of prepared statements. Values are always bound, never spliced in. */
#pragma once

#include "db/storage/db-private.h"

/* The first failure sticks, and oqc_query_finish() reports it. */
typedef struct {
    OqcDb *db;
    sqlite3_stmt *statement;
    int status;
} OqcQuery;

/* `types` has a letter for each of ?1, ?2...: s for a string (NULL and "" bind as NULL), i for an
 * int and l for a gint64. Two queries with the same SQL cannot be open at once. */
OqcQuery oqc_query(OqcDb *db, const char *sql, const char *types, ...);
OqcQuery oqc_query_valist(OqcDb *db, const char *sql, const char *types, va_list values);
/* Steps to the next row; FALSE at the end or on failure. */
gboolean oqc_query_next(OqcQuery *query);
gboolean oqc_query_finish(OqcQuery *query, GError **error);
void oqc_query_clear(OqcQuery *query);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(OqcQuery, oqc_query_clear)

/* Columns of the present row. The text is lent until the next step, and is NULL for NULL. */
const char *oqc_query_text(const OqcQuery *query, int column);
int oqc_query_int(const OqcQuery *query, int column);
gint64 oqc_query_int64(const OqcQuery *query, int column);
double oqc_query_real(const OqcQuery *query, int column); /* NAN for NULL */

/* One statement without a result. */
gboolean oqc_query_run(OqcDb *db, GError **error, const char *sql, const char *types, ...);
/* The first column of the first row; 0 when there is none. */
gboolean oqc_query_integer(OqcDb *db, gint64 *value, GError **error, const char *sql,
                           const char *types, ...);
/* The first column of every row. Caller frees. */
GStrv oqc_query_strings(OqcDb *db, GError **error, const char *sql, const char *types, ...);
/* Any number of statements, not cached. */
gboolean oqc_query_script(OqcDb *db, const char *sql, GError **error);

/* Adds the SQL functions name_key(NAME), and contains(PART, TEXT...), which compares such keys. */
int oqc_query_add_functions(sqlite3 *sqlite);
