#include "db/storage/schema.h"

#include <glib/gi18n-lib.h>

#include "db/format/kinds.h"
#include "db/storage/query.h"

#define FORMAT 2

/* FAIL rather than ABORT, for which SQLite would journal every single insertion. */
#define REFUSE " BEGIN SELECT RAISE(FAIL, 'records can only be added, by OQC Station'); END"

static const char *const other_tables[] = {
    "CREATE TABLE head (records INTEGER NOT NULL, seal TEXT, rank INTEGER NOT NULL, station TEXT, "
    "sequence INTEGER NOT NULL, hash TEXT)",
    "CREATE TRIGGER head_no_insert BEFORE INSERT ON head WHEN EXISTS (SELECT 1 FROM head)" REFUSE,
    "CREATE TRIGGER head_no_update BEFORE UPDATE ON head "
    "WHEN NEW.records IS NOT OLD.records + 1" REFUSE,
    "CREATE TRIGGER head_no_delete BEFORE DELETE ON head" REFUSE,
    "CREATE TABLE secrets (key INTEGER PRIMARY KEY, pin TEXT, badge TEXT)",
    "CREATE TABLE wrong_pins (name TEXT PRIMARY KEY, count INTEGER NOT NULL, "
    "time INTEGER NOT NULL)",
    "CREATE TABLE bookmarks (name TEXT PRIMARY KEY, value TEXT)",
    NULL,
};

/* Names are not unique here: records of two stations must never collide. */
static const char *const indexes[] = {
    "CREATE INDEX stations_by_station ON stations (station, sequence)",
    "CREATE INDEX people_by_name ON people (name COLLATE NOCASE)",
    "CREATE INDEX revisions_by_product ON revisions (subject, product, customer, rank, id)",
    "CREATE INDEX pending_lots_by_name ON pending_lots (name, rank)",
    "CREATE INDEX lots_by_name ON lots (name COLLATE NOCASE)",
    "CREATE INDEX lots_by_rank ON lots (rank, id)",
    "CREATE INDEX lots_by_product ON lots (product, rank, id, time)",
    "CREATE INDEX lot_events_by_lot ON lot_events (lot, rank, id, type, state)",
    ("CREATE INDEX lot_events_by_product ON lot_events (product, switching_customer, rank, id) "
     "WHERE type IN ('decision', 'stop')"),
    "CREATE INDEX attempts_by_lot ON attempts (lot, rank, outcome, retest, position)",
    ("CREATE INDEX attempts_by_serial ON attempts (serial COLLATE NOCASE, lot) "
     "WHERE serial IS NOT NULL"),
    "CREATE INDEX voids_by_attempt ON voids (attempt)",
    "CREATE INDEX voids_by_lot ON voids (lot)",
    "CREATE INDEX acts_by_action ON acts (action, product)",
    "CREATE INDEX acts_by_product ON acts (product, customer)",
    NULL,
};

/* None of these tables holds records: they serve look-ups, a unit in the fixture, and the sync. */
static const char *const added_in_2[] = {
    ("CREATE TABLE name_keys (name TEXT NOT NULL, key INTEGER NOT NULL, PRIMARY KEY (name, key)) "
     "WITHOUT ROWID"),
    "CREATE TABLE drafts (id INTEGER PRIMARY KEY, attempt TEXT NOT NULL)",
    "CREATE TABLE adopted (key INTEGER PRIMARY KEY)",
    "CREATE INDEX steps_overruled ON steps (key) WHERE detail = 'overruled'",
    "CREATE INDEX lot_events_by_stress ON lot_events (stress_test) WHERE stress_test IS NOT NULL",
    "CREATE INDEX attempts_by_stress ON attempts (stress_test) WHERE stress_test IS NOT NULL",
    "CREATE INDEX corrections_by_lot ON corrections (lot, rank, id)",
    "CREATE INDEX lots_by_original ON lots (resubmits) WHERE resubmits IS NOT NULL",
    NULL,
};

int oqc_schema_get_version(void)
{
    return FORMAT;
}

char *oqc_schema_describe_column(const OqcField *field)
{
    static const char *const types[] = {
        [OQC_VALUE_TEXT] = "TEXT",
        [OQC_VALUE_INTEGER] = "INTEGER",
        [OQC_VALUE_REAL] = "REAL",
    };
    const gboolean required =
        field->required || (field->type >= OQC_FIELD_CODE && field->type < OQC_FIELD_TIME);

    return g_strconcat(field->column, " ", types[oqc_field_get_value_type(field)],
                       required ? " NOT NULL" : "", NULL);
}

static void append_columns(GString *sql, const OqcField *fields, int format)
{
    for (OQC_EACH_FIELD(field, fields)) {
        g_autofree char *column = oqc_schema_describe_column(field);

        if (field->since <= format)
            g_string_append_printf(sql, ", %s", column);
    }
}

/* The guard on insertion stops REPLACE, which deletes without firing the guard on deletion, and
 * stops rows being added to an old record. */
static void add_guards(GPtrArray *statements, const char *table)
{
    static const char *const guards[][3] = {
        {"insert", "INSERT", " WHEN NEW.key IS NOT (SELECT records + 1 FROM head)"},
        {"update", "UPDATE", ""},
        {"delete", "DELETE", ""},
    };

    for (guint i = 0; i < G_N_ELEMENTS(guards); i++)
        g_ptr_array_add(statements,
                        g_strdup_printf("CREATE TRIGGER %s_no_%s BEFORE %s ON %s%s" REFUSE, table,
                                        guards[i][0], guards[i][1], table, guards[i][2]));
}

static void add_table(GPtrArray *statements, const char *table, const OqcField *fields,
                      const OqcField *further, int format)
{
    GString *sql = g_string_new(NULL);

    g_string_printf(sql, "CREATE TABLE %s (key INTEGER PRIMARY KEY", table);
    append_columns(sql, fields, format);
    if (further != NULL)
        append_columns(sql, further, format);
    g_ptr_array_add(statements, g_string_free(g_string_append_c(sql, ')'), FALSE));
    add_guards(statements, table);
}

static void add_part(GPtrArray *statements, const OqcPart *part, int format)
{
    GString *sql = g_string_new(NULL);

    g_string_printf(sql, "CREATE TABLE %s (key INTEGER NOT NULL, item INTEGER NOT NULL",
                    part->table);
    append_columns(sql, part->fields, format);
    /* Small rows are best kept in the index itself, long texts apart from it. */
    g_string_append_printf(sql, ", PRIMARY KEY (key, item))%s",
                           part->item_size > 0 ? " WITHOUT ROWID" : "");
    g_ptr_array_add(statements, g_string_free(sql, FALSE));
    add_guards(statements, part->table);
}

static void add_all(GPtrArray *statements, const char *const *list)
{
    for (; *list != NULL; list++)
        g_ptr_array_add(statements, g_strdup(*list));
}

GPtrArray *oqc_schema_list_statements(int format)
{
    GPtrArray *statements = g_ptr_array_new_with_free_func(g_free);

    add_all(statements, other_tables);
    add_guards(statements, "secrets");
    add_table(statements, "chain", oqc_chain_fields, NULL, format);
    for (const OqcKind *kind = oqc_kinds; kind < oqc_kinds + OQC_N_RECORD_KINDS; kind++) {
        if (kind->since > format)
            continue;
        add_table(statements, kind->table, oqc_envelope_fields, kind->fields, format);
        g_ptr_array_add(statements, g_strdup_printf("CREATE UNIQUE INDEX %s_by_id ON %s (id)",
                                                    kind->table, kind->table));
        for (OQC_EACH_PART(part, kind))
            if (part->since <= format)
                add_part(statements, part, format);
    }
    add_all(statements, indexes);
    if (format >= 2) {
        add_all(statements, added_in_2);
        add_guards(statements, "name_keys");
    }
    if (format == FORMAT)
        add_all(statements, oqc_schema_views);
    return statements;
}

gboolean oqc_schema_set_version(OqcDb *db, int version, GError **error)
{
    g_autofree char *sql = g_strdup_printf("PRAGMA application_id = %d; PRAGMA user_version = %d",
                                           OQC_DB_APPLICATION_ID, version);

    return oqc_query_script(db, sql, error);
}

gboolean oqc_schema_create(OqcDb *db, GError **error)
{
    g_autoptr(GPtrArray) statements = oqc_schema_list_statements(FORMAT);

    for (guint i = 0; i < statements->len; i++) {
        if (!oqc_query_script(db, statements->pdata[i], error))
            return FALSE;
    }
    return oqc_query_script(db, "INSERT INTO head VALUES (0, NULL, 0, NULL, 0, NULL)", error) &&
           oqc_schema_set_version(db, FORMAT, error);
}

/* SQLite keeps each statement as it was given, so comparing the texts compares the schemas. */
gboolean oqc_schema_check(OqcDb *db, GError **error)
{
    g_autoptr(GPtrArray) expected = oqc_schema_list_statements(db->format);
    g_auto(GStrv) found = oqc_query_strings(db, error, "SELECT sql FROM sqlite_schema", "");

    if (found == NULL)
        return FALSE;
    for (guint i = 0; i < expected->len; i++) {
        if (!g_strv_contains((const char *const *)found, expected->pdata[i])) {
            g_auto(GStrv) words = g_strsplit(expected->pdata[i], " ", 5);
            guint name = g_str_equal(words[1], "UNIQUE") ? 3 : 2;
            return oqc_db_fail_damaged(db, error, _("%s %s is missing or was changed."),
                                       words[name - 1], words[name]);
        }
    }

    g_auto(GStrv) triggers =
        oqc_query_strings(db, error, "SELECT sql FROM sqlite_schema WHERE type = 'trigger'", "");
    for (guint i = 0; triggers != NULL && triggers[i] != NULL; i++) {
        if (!g_ptr_array_find_with_equal_func(expected, triggers[i], g_str_equal, NULL))
            return oqc_db_fail_damaged(db, error, _("A trigger was added: %.80s."), triggers[i]);
    }
    return triggers != NULL;
}
