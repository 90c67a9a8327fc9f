#include "db/storage/store.h"
#include "db/format/hash.h"

#include <glib/gi18n-lib.h>
#include <string.h>

gboolean oqc_store_fail_altered(OqcDb *db, const OqcRecord *record, GError **error)
{
    const OqcKind *kind = &oqc_kinds[record->kind];
    g_autoptr(GString) names = g_string_new(oqc_record_kind_code(record->kind));

    for (OQC_EACH_FIELD(field, kind->fields)) {
        OqcValue value = oqc_field_get(field, record);

        if (field->type == OQC_FIELD_NAME && value.type == OQC_VALUE_TEXT)
            g_string_append_printf(names, ", %s “%s”", field->column, value.text);
    }
    return oqc_db_fail_damaged(db, error, _("Record %lld (%s) is not as it was written."),
                               (long long)record->key, names->str);
}

static gboolean check_name(const char *name, GError **error)
{
    if (g_utf8_strlen(name, -1) > OQC_DB_MAX_NAME) {
        g_autofree char *start = g_utf8_substring(name, 0, 20);
        return oqc_db_refuse(error, OQC_DB_ERROR_INPUT,
                             _("“%s…” is longer than %d characters. Shorten it."), start,
                             OQC_DB_MAX_NAME);
    }
    for (const char *c = name; *c != '\0'; c++) {
        if (*c == '\n' || *c == '\r' || *c == '\033')
            return oqc_db_refuse(error, OQC_DB_ERROR_INPUT,
                                 _("The name or serial that starts “%.*s” contains a line break or "
                                   "an escape character. Type it again without."),
                                 (int)(c - name), name);
    }
    return TRUE;
}

static gboolean check_fields(const OqcField *fields, gconstpointer item, GError **error)
{
    for (OQC_EACH_FIELD(field, fields)) {
        OqcValue value = oqc_field_get(field, item);

        if (value.type == OQC_VALUE_ABSENT && field->required)
            return oqc_db_refuse(error, OQC_DB_ERROR_INPUT,
                                 _("The field “%s” cannot be empty. Fill it in."), field->column);
        if (value.type != OQC_VALUE_TEXT)
            continue;
        if (strlen(value.text) > OQC_DB_MAX_TEXT || !g_utf8_validate(value.text, -1, NULL))
            return oqc_db_refuse(error, OQC_DB_ERROR_INPUT,
                                 _("The field “%s” must be UTF-8 text of at most 1 MiB."),
                                 field->column);
        if (field->type == OQC_FIELD_NAME && !check_name(value.text, error))
            return FALSE;
    }
    return TRUE;
}

gboolean oqc_store_check(const OqcRecord *record, GError **error)
{
    const OqcKind *kind = &oqc_kinds[record->kind];

    for (OQC_EACH_PART(part, kind)) {
        for (guint i = 0; i < oqc_part_count(part, record); i++) {
            if (!check_fields(part->fields, oqc_part_item(part, record, i), error))
                return FALSE;
        }
    }
    return check_fields(kind->fields, record, error);
}

static const OqcField no_fields[] = {{0}};

/* `keys` stands for the columns before the fields. The text is cached by the address of `table`. */
static const char *insert_sql(OqcDb *db, const char *table, const char *keys, const OqcField *first,
                              const OqcField *second)
{
    const char *known = g_hash_table_lookup(db->generated, table);
    if (known != NULL)
        return known;

    GString *sql = g_string_new(NULL);
    g_string_printf(sql, "INSERT OR FAIL INTO %s VALUES (%s", table, keys);
    for (OQC_EACH_FIELD(field, first))
        g_string_append(sql, ",?");
    for (OQC_EACH_FIELD(field, second))
        g_string_append(sql, ",?");
    char *text = g_string_free(g_string_append_c(sql, ')'), FALSE);
    g_hash_table_insert(db->generated, (gpointer)table, text);
    return text;
}

/* Returns the next parameter. The text is only borrowed: every insertion binds all afresh. */
static int bind_fields(OqcQuery *query, int parameter, const OqcField *fields, gconstpointer item)
{
    for (const OqcField *field = fields; field->column && query->status == SQLITE_OK; field++) {
        OqcValue value = oqc_field_get(field, item);
        sqlite3_stmt *statement = query->statement;

        if (value.type == OQC_VALUE_TEXT)
            query->status = sqlite3_bind_text(statement, parameter, value.text, -1, SQLITE_STATIC);
        else if (value.type == OQC_VALUE_INTEGER)
            query->status = sqlite3_bind_int64(statement, parameter, value.integer);
        else if (value.type == OQC_VALUE_REAL)
            query->status = sqlite3_bind_double(statement, parameter, value.real);
        else
            query->status = sqlite3_bind_null(statement, parameter);
        parameter++;
    }
    return parameter;
}

static gboolean insert_row(OqcDb *db, const char *table, const OqcRecord *record,
                           const OqcField *first, const OqcField *second, GError **error)
{
    OqcQuery query = oqc_query(db, insert_sql(db, table, "?", first, second), "l", record->key);

    bind_fields(&query, bind_fields(&query, 2, first, record), second, record);
    oqc_query_next(&query);
    return oqc_query_finish(&query, error);
}

static gboolean insert_name_keys(OqcDb *db, const OqcRecord *record, GError **error)
{
    for (OQC_EACH_FIELD(field, oqc_kinds[record->kind].fields)) {
        const OqcValue value = oqc_field_get(field, record);

        if (field->keyed && value.type == OQC_VALUE_TEXT &&
            !oqc_query_run(db, error, "INSERT OR IGNORE INTO name_keys VALUES (name_key(?1), ?2)",
                           "sl", value.text, record->key))
            return FALSE;
    }
    return TRUE;
}

gboolean oqc_store_insert(OqcDb *db, const OqcRecord *record, GError **error)
{
    const OqcKind *kind = &oqc_kinds[record->kind];

    for (OQC_EACH_PART(part, kind)) {
        const char *sql = insert_sql(db, part->table, "?,?", part->fields, no_fields);

        for (guint i = 0; i < oqc_part_count(part, record); i++) {
            OqcQuery query = oqc_query(db, sql, "li", record->key, (int)i);

            bind_fields(&query, 3, part->fields, oqc_part_item(part, record, i));
            oqc_query_next(&query);
            if (!oqc_query_finish(&query, error))
                return FALSE;
        }
    }
    return insert_row(db, kind->table, record, oqc_envelope_fields, kind->fields, error) &&
           insert_name_keys(db, record, error) &&
           insert_row(db, "chain", record, oqc_chain_fields, no_fields, error);
}

/* FALSE for what this program never writes: a blob, or text with a zero byte in it. */
static gboolean read_value(sqlite3_stmt *statement, int column, OqcValue *value)
{
    switch (sqlite3_column_type(statement, column)) {
    case SQLITE_NULL:
        *value = (OqcValue){OQC_VALUE_ABSENT};
        return TRUE;
    case SQLITE_INTEGER:
        *value = (OqcValue){OQC_VALUE_INTEGER, .integer = sqlite3_column_int64(statement, column)};
        return TRUE;
    case SQLITE_FLOAT:
        *value = (OqcValue){OQC_VALUE_REAL, .real = sqlite3_column_double(statement, column)};
        return TRUE;
    case SQLITE_TEXT:
        value->type = OQC_VALUE_TEXT;
        value->text = (const char *)sqlite3_column_text(statement, column);
        return value->text != NULL &&
               g_utf8_validate(value->text, sqlite3_column_bytes(statement, column), NULL);
    default:
        return FALSE;
    }
}

static gboolean read_fields(const OqcQuery *query, int *column, const OqcField *fields,
                            gpointer item)
{
    gboolean ok = TRUE;

    for (OQC_EACH_FIELD(field, fields)) {
        OqcValue value = {OQC_VALUE_ABSENT};
        gboolean readable = TRUE;

        if (field->since <= query->db->format)
            readable = read_value(query->statement, (*column)++, &value);
        ok &= readable && oqc_field_set(field, item, value);
    }
    return ok;
}

static gboolean load_part(OqcDb *db, const OqcPart *part, OqcRecord *record, GError **error)
{
    char *sql = g_hash_table_lookup(db->generated, part);
    if (sql == NULL) {
        sql = g_strdup_printf("SELECT * FROM %s WHERE key = ?1 ORDER BY item", part->table);
        g_hash_table_insert(db->generated, (gpointer)part, sql);
    }

    g_auto(OqcQuery) query = oqc_query(db, sql, "l", record->key);
    gint64 rows = 0;
    while (oqc_query_next(&query)) {
        gboolean in_place = sqlite3_column_type(query.statement, 1) == SQLITE_INTEGER &&
                            oqc_query_int64(&query, 1) == rows &&
                            (part->item_size > 0 || rows == 0);
        gpointer item = in_place ? oqc_part_grow(part, record) : NULL;
        int column = 2;

        if (item == NULL || !read_fields(&query, &column, part->fields, item))
            return oqc_store_fail_altered(db, record, error);
        rows++;
    }
    return oqc_query_finish(&query, error) &&
           (rows == oqc_part_count(part, record) || oqc_store_fail_altered(db, record, error));
}

static gboolean load_record(OqcQuery *query, OqcRecord *record, OqcLoad load, GError **error)
{
    OqcRecordKind expected = record->kind;
    const OqcKind *kind = &oqc_kinds[expected];
    int column = 1;

    record->key = oqc_query_int64(query, 0);
    gboolean ok = read_fields(query, &column, oqc_envelope_fields, record);
    ok &= read_fields(query, &column, kind->fields, record);
    column++;
    ok &= read_fields(query, &column, oqc_chain_fields, record) && record->kind == expected;
    record->kind = expected;
    if (!ok)
        return oqc_store_fail_altered(query->db, record, error);
    record->station_name = g_intern_string(oqc_query_text(query, column));

    for (OQC_EACH_PART(part, kind)) {
        if (part->since <= query->db->format && (load == OQC_LOAD_WHOLE || !part->bulky) &&
            !load_part(query->db, part, record, error))
            return FALSE;
    }
    return load == OQC_LOAD_BRIEF || oqc_hash_is_intact(record, query->db->simulated) ||
           oqc_store_fail_altered(query->db, record, error);
}

static GPtrArray *load_records(OqcDb *db, OqcRecordKind kind, OqcLoad load, guint limit,
                               const char *clauses, const char *types, va_list values,
                               GError **error)
{
    g_autoptr(GPtrArray) records = g_ptr_array_new_with_free_func(oqc_record_free);
    g_autofree char *sql =
        g_strconcat("SELECT t.*, c.*, " OQC_SQL_STATION_NAME("t.station") " FROM ",
                    oqc_kinds[kind].table, " t LEFT JOIN chain c ON c.key = t.key ", clauses, NULL);
    g_auto(OqcQuery) query = oqc_query_valist(db, sql, types, values);

    while (records->len < limit && oqc_query_next(&query)) {
        OqcRecord *record = oqc_record_new(kind);

        g_ptr_array_add(records, record);
        if (!load_record(&query, record, load, error))
            return NULL;
    }
    return oqc_query_finish(&query, error) ? g_steal_pointer(&records) : NULL;
}

GPtrArray *oqc_store_list(OqcDb *db, OqcRecordKind kind, OqcLoad load, GError **error,
                          const char *clauses, const char *types, ...)
{
    va_list values;

    va_start(values, types);
    GPtrArray *records = load_records(db, kind, load, G_MAXUINT, clauses, types, values, error);
    va_end(values);
    return records;
}

gboolean oqc_store_find(OqcDb *db, OqcRecordKind kind, gpointer record, GError **error,
                        const char *clauses, const char *types, ...)
{
    va_list values;

    va_start(values, types);
    g_autoptr(GPtrArray) records =
        load_records(db, kind, OQC_LOAD_WHOLE, 1, clauses, types, values, error);
    va_end(values);

    gpointer found =
        records != NULL && records->len > 0 ? g_ptr_array_steal_index(records, 0) : NULL;
    memcpy(record, &found, sizeof found);
    return records != NULL;
}
