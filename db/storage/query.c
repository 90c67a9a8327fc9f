#include "db/storage/query.h"

#include <errno.h>
#include <math.h>
#include <string.h>

#include "db/format/name.h"

OqcQuery oqc_query_valist(OqcDb *db, const char *sql, const char *types, va_list values)
{
    OqcQuery query = {db, g_hash_table_lookup(db->statements, sql), SQLITE_OK};

    if (query.statement == NULL) {
        query.status = sqlite3_prepare_v3(db->sqlite, sql, -1, SQLITE_PREPARE_PERSISTENT,
                                          &query.statement, NULL);
        if (query.status != SQLITE_OK)
            return query;
        g_hash_table_insert(db->statements, g_strdup(sql), query.statement);
    }
    int used = sqlite3_bind_parameter_count(query.statement);
    for (int i = 0; types[i] != '\0' && i < used && query.status == SQLITE_OK; i++) {
        if (types[i] == 's') {
            const char *text = va_arg(values, const char *);
            query.status = sqlite3_bind_text(
                query.statement, i + 1, oqc_db_is_given(text) ? text : NULL, -1, SQLITE_TRANSIENT);
        } else {
            gint64 number = types[i] == 'l' ? va_arg(values, gint64) : (gint64)va_arg(values, int);
            query.status = sqlite3_bind_int64(query.statement, i + 1, number);
        }
    }
    return query;
}

OqcQuery oqc_query(OqcDb *db, const char *sql, const char *types, ...)
{
    va_list values;

    va_start(values, types);
    OqcQuery query = oqc_query_valist(db, sql, types, values);
    va_end(values);
    return query;
}

gboolean oqc_query_next(OqcQuery *query)
{
    if (query->status == SQLITE_OK || query->status == SQLITE_ROW) {
        errno = 0;
        query->status = sqlite3_step(query->statement);
    }
    return query->status == SQLITE_ROW;
}

void oqc_query_clear(OqcQuery *query)
{
    sqlite3_reset(g_steal_pointer(&query->statement));
}

gboolean oqc_query_finish(OqcQuery *query, GError **error)
{
    gboolean ok = query->status == SQLITE_ROW || query->status == SQLITE_DONE ||
                  oqc_db_fail(query->db, query->status, error);

    oqc_query_clear(query);
    return ok;
}

const char *oqc_query_text(const OqcQuery *query, int column)
{
    return (const char *)sqlite3_column_text(query->statement, column);
}

int oqc_query_int(const OqcQuery *query, int column)
{
    return sqlite3_column_int(query->statement, column);
}

gint64 oqc_query_int64(const OqcQuery *query, int column)
{
    return sqlite3_column_int64(query->statement, column);
}

double oqc_query_real(const OqcQuery *query, int column)
{
    if (sqlite3_column_type(query->statement, column) == SQLITE_NULL)
        return NAN;
    return sqlite3_column_double(query->statement, column);
}

gboolean oqc_query_run(OqcDb *db, GError **error, const char *sql, const char *types, ...)
{
    va_list values;

    va_start(values, types);
    OqcQuery query = oqc_query_valist(db, sql, types, values);
    va_end(values);
    oqc_query_next(&query);
    return oqc_query_finish(&query, error);
}

gboolean oqc_query_integer(OqcDb *db, gint64 *value, GError **error, const char *sql,
                           const char *types, ...)
{
    va_list values;

    va_start(values, types);
    OqcQuery query = oqc_query_valist(db, sql, types, values);
    va_end(values);
    *value = oqc_query_next(&query) ? oqc_query_int64(&query, 0) : 0;
    return oqc_query_finish(&query, error);
}

GStrv oqc_query_strings(OqcDb *db, GError **error, const char *sql, const char *types, ...)
{
    g_autoptr(GStrvBuilder) strings = g_strv_builder_new();
    va_list values;

    va_start(values, types);
    OqcQuery query = oqc_query_valist(db, sql, types, values);
    va_end(values);
    while (oqc_query_next(&query)) {
        const char *text = oqc_query_text(&query, 0);
        g_strv_builder_add(strings, text != NULL ? text : "");
    }
    return oqc_query_finish(&query, error) ? g_strv_builder_end(strings) : NULL;
}

gboolean oqc_query_script(OqcDb *db, const char *sql, GError **error)
{
    errno = 0;
    int status = sqlite3_exec(db->sqlite, sql, NULL, NULL, NULL);

    return status == SQLITE_OK || oqc_db_fail(db, status, error);
}

static char *fold(sqlite3_value *value)
{
    const char *text = (const char *)sqlite3_value_text(value);

    if (text == NULL || !g_utf8_validate(text, -1, NULL))
        return NULL;
    return oqc_name_key(text);
}

static void contains(sqlite3_context *context, int count, sqlite3_value **values)
{
    g_autofree char *part = count > 0 ? fold(values[0]) : NULL;
    gboolean found = FALSE;

    for (int i = 1; part != NULL && i < count && !found; i++) {
        g_autofree char *text = fold(values[i]);
        found = text != NULL && strstr(text, part) != NULL;
    }
    sqlite3_result_int(context, found);
}

static void name_key(sqlite3_context *context, int count, sqlite3_value **values)
{
    sqlite3_result_text(context, oqc_name_key((const char *)sqlite3_value_text(values[0])), -1,
                        g_free);
}

int oqc_query_add_functions(sqlite3 *sqlite)
{
    const int flags = SQLITE_UTF8 | SQLITE_DETERMINISTIC | SQLITE_DIRECTONLY;
    const int status =
        sqlite3_create_function(sqlite, "contains", -1, flags, NULL, contains, NULL, NULL);

    return status != SQLITE_OK
               ? status
               : sqlite3_create_function(sqlite, "name_key", 1, flags, NULL, name_key, NULL, NULL);
}
