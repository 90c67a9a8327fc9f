#include "db/sync/schema.h"

#include <glib/gi18n-lib.h>

#include "db/storage/schema.h"

#define TEXT "text COLLATE \"C\"" /* orders as SQLite does */

// clang-format off
static const char session[] =
    "SET search_path = oqc; SET jit = off; SET idle_in_transaction_session_timeout = '2min'; "
    "SET default_transaction_isolation = 'read committed'";

static const char foundation[] =
    "CREATE TABLE server (format bigint NOT NULL, simulated boolean NOT NULL);"
    "CREATE SEQUENCE keys;"
    "CREATE TABLE records (key bigint PRIMARY KEY, feed " TEXT " NOT NULL, place bigint NOT NULL, "
    "id " TEXT " NOT NULL UNIQUE, kind " TEXT " NOT NULL, previous " TEXT ", "
    "hash " TEXT " NOT NULL, received timestamptz NOT NULL DEFAULT now(), "
    "sent_by name NOT NULL DEFAULT session_user, UNIQUE (feed, place));"
    "CREATE INDEX ON records (feed) WHERE place = 1;"

    "CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS "
    "$$ BEGIN RAISE 'records can only be added'; END $$;"
    "CREATE TRIGGER only_add BEFORE UPDATE OR DELETE OR TRUNCATE ON records "
    "EXECUTE FUNCTION refuse();"

    /* The right to insert would otherwise allow a defect to be added to an old unit. */
    "CREATE FUNCTION refuse_old() RETURNS trigger LANGUAGE plpgsql "
    "SET search_path = pg_catalog, pg_temp AS $$ BEGIN "
    "IF EXISTS (SELECT FROM (SELECT DISTINCT key FROM added) a WHERE "
    "(SELECT r.received FROM oqc.records r WHERE r.key = a.key) IS DISTINCT FROM now()) "
    "THEN RAISE 'records can only be added'; END IF; RETURN NULL; END $$;"

    /* With these two, SQLite's views are valid here as they stand, and give real times. */
    "CREATE FUNCTION iif(boolean, anycompatible, anycompatible) RETURNS anycompatible "
    "LANGUAGE sql IMMUTABLE AS 'SELECT CASE WHEN $1 THEN $2 ELSE $3 END';"
    "CREATE FUNCTION strftime(text, bigint, text) RETURNS timestamptz "
    "LANGUAGE sql IMMUTABLE AS 'SELECT to_timestamp($2)';";

static const char indexes[] =
    "CREATE INDEX ON stations (station, sequence);"
    "CREATE INDEX ON lots (id);"
    "CREATE INDEX ON lots (name);"
    "CREATE INDEX ON lot_events (lot, rank, id);"
    "CREATE INDEX ON attempts (id);"
    "CREATE INDEX ON attempts (lot);"
    "CREATE INDEX ON attempts (serial);"
    "CREATE INDEX ON voids (attempt);"
    "CREATE INDEX ON voids (lot);";

/* The roles may be made after the schema, so the owner looks for them at every sync. */
static const char grants[] =
    "DO $$ DECLARE name text; BEGIN "
    "IF to_regrole('oqc_station') IS NOT NULL "
    "AND EXISTS (SELECT FROM pg_class WHERE relnamespace = 'oqc'::regnamespace AND relkind = 'r' "
    "AND NOT has_table_privilege(to_regrole('oqc_station'), oid, 'SELECT')) THEN "
    "GRANT USAGE ON SCHEMA oqc TO oqc_station; GRANT USAGE ON keys TO oqc_station; "
    "GRANT SELECT ON ALL TABLES IN SCHEMA oqc TO oqc_station; "
    "GRANT INSERT (key, feed, place, id, kind, previous, hash) ON records TO oqc_station; "
    "FOR name IN SELECT tablename FROM pg_tables WHERE schemaname = 'oqc' "
    "AND tablename NOT IN ('server', 'records') "
    "LOOP EXECUTE format('GRANT INSERT ON %I TO oqc_station', name); END LOOP; END IF; "
    "IF to_regrole('oqc_reader') IS NOT NULL "
    "AND EXISTS (SELECT FROM pg_class WHERE relnamespace = 'oqc'::regnamespace AND relkind = 'v' "
    "AND relname LIKE 'v\\_%' AND NOT has_table_privilege(to_regrole('oqc_reader'), oid, 'SELECT')) "
    "THEN "
    "GRANT USAGE ON SCHEMA oqc TO oqc_reader; "
    "FOR name IN SELECT viewname FROM pg_views WHERE schemaname = 'oqc' "
    "LOOP EXECUTE format('GRANT SELECT ON %I TO oqc_reader', name); END LOOP; END IF; END $$";

static const char survey[] =
    "SELECT n.oid IS NOT NULL, c.oid IS NOT NULL, coalesce(pg_has_role(c.relowner, 'USAGE'), "
    "has_schema_privilege(n.oid, 'CREATE'), has_database_privilege(current_database(), 'CREATE')), "
    "current_setting('server_encoding') IN ('UTF8', 'SQL_ASCII') FROM (SELECT) one "
    "LEFT JOIN pg_namespace n ON n.nspname = 'oqc' "
    "LEFT JOIN pg_class c ON c.relnamespace = n.oid AND c.relname = 'server'";
// clang-format on

typedef struct {
    gboolean has_schema, has_tables;
    gboolean is_owner; /* or would become it */
    gboolean keeps_any_text;
} Survey;

static const char *column_type(const OqcField *field)
{
    static const char *const types[] = {
        [OQC_VALUE_TEXT] = TEXT,
        [OQC_VALUE_INTEGER] = "bigint",
        [OQC_VALUE_REAL] = "double precision",
    };

    return field->type == OQC_FIELD_FLAG ? "boolean" : types[oqc_field_get_value_type(field)];
}

static void append_fields(GString *sql, const OqcField *fields, gboolean typed)
{
    for (OQC_EACH_FIELD(field, fields))
        g_string_append_printf(sql, ", \"%s\" %s", field->column, typed ? column_type(field) : "");
}

static void append_columns(GString *sql, const OqcKind *kind, const OqcPart *part, gboolean typed)
{
    g_string_append(sql, typed ? "key bigint" : "key");
    if (part != NULL)
        g_string_append(sql, typed ? ", item bigint" : ", item");
    else
        append_fields(sql, oqc_envelope_fields, typed);
    append_fields(sql, part != NULL ? part->fields : kind->fields, typed);
}

char *oqc_server_list_columns(const OqcKind *kind, const OqcPart *part)
{
    GString *sql = g_string_new(NULL);

    append_columns(sql, kind, part, FALSE);
    return g_string_free(sql, FALSE);
}

static void append_table(GString *sql, const OqcKind *kind, const OqcPart *part)
{
    const char *table = part != NULL ? part->table : kind->table;

    g_string_append_printf(sql, "CREATE TABLE %s (", table);
    append_columns(sql, kind, part, TRUE);
    g_string_append_printf(sql,
                           ", PRIMARY KEY (key%s));"
                           "CREATE TRIGGER only_add BEFORE UPDATE OR DELETE OR TRUNCATE ON %s "
                           "EXECUTE FUNCTION refuse();"
                           "CREATE TRIGGER only_new AFTER INSERT ON %s REFERENCING NEW TABLE AS "
                           "added EXECUTE FUNCTION refuse_old();",
                           part != NULL ? ", item" : "", table, table);
}

/* Makes the table if the server's `format` lacks it, and otherwise the columns that it lacks. */
static void append_upgrade(GString *sql, const OqcKind *kind, const OqcPart *part, int format)
{
    if (format == 0 || kind->since > format || (part != NULL && part->since > format)) {
        append_table(sql, kind, part);
        return;
    }
    for (OQC_EACH_FIELD(field, part != NULL ? part->fields : kind->fields))
        if (field->since > format)
            g_string_append_printf(sql, "ALTER TABLE %s ADD COLUMN \"%s\" %s;",
                                   part != NULL ? part->table : kind->table, field->column,
                                   column_type(field));
}

/* From `format`, which is 0 when there is only the foundation. Views are replaced in place, so that
 * the plant's own views on them and its grants stay. */
static gboolean upgrade(OqcServer *server, int format, GError **error)
{
    g_autoptr(GString) sql = g_string_new(NULL);

    if (format >= oqc_schema_get_version())
        return TRUE;
    for (const OqcKind *kind = oqc_kinds; kind < oqc_kinds + OQC_N_RECORD_KINDS; kind++) {
        append_upgrade(sql, kind, NULL, format);
        for (OQC_EACH_PART(part, kind))
            append_upgrade(sql, kind, part, format);
    }
    g_string_append(sql, format == 0 ? indexes : "");
    g_string_append(sql, "DROP INDEX IF EXISTS records_feed_place_idx;"
                         "CREATE INDEX records_feed_place_idx ON records (feed, place) "
                         "WHERE " OQC_SQL_SHARED ";");
    for (const char *const *view = oqc_schema_views; *view != NULL; view++)
        g_string_append_printf(sql, "CREATE OR REPLACE%s;", *view + strlen("CREATE"));
    g_string_append_printf(sql, "UPDATE server SET format = %d;", oqc_schema_get_version());
    return oqc_server_run(server, sql->str, error);
}

static gboolean lay_foundation(OqcServer *server, const Survey *found, gboolean simulated,
                               GError **error)
{
    g_autofree char *sql =
        g_strconcat(found->has_schema ? "" : "CREATE SCHEMA oqc;", foundation,
                    "INSERT INTO server VALUES (0, ", simulated ? "true" : "false", ");", NULL);

    return oqc_server_run(server, sql, error);
}

static gboolean take_survey(OqcServer *server, Survey *found, GError **error)
{
    g_autoptr(PGresult) result = oqc_server_query(server, error, survey, NULL);

    if (result == NULL)
        return FALSE;
    *found = (Survey){
        oqc_server_value(result, 0, 0).integer != 0, oqc_server_value(result, 0, 1).integer != 0,
        oqc_server_value(result, 0, 2).integer != 0, oqc_server_value(result, 0, 3).integer != 0};
    return TRUE;
}

static gboolean read_format(OqcServer *server, gboolean simulated, int *format, GError **error)
{
    g_autoptr(PGresult) result =
        oqc_server_query(server, error, "SELECT format, simulated FROM oqc.server", NULL);

    if (result == NULL)
        return FALSE;
    *format = (int)oqc_server_value(result, 0, 0).integer;
    if (*format > oqc_schema_get_version())
        return oqc_db_refuse(error, OQC_DB_ERROR_NEWER,
                             _("The server was set up by a newer OQC Station. Upgrade this one; "
                               "its records wait until then."));
    if (oqc_server_value(result, 0, 1).integer != (simulated != FALSE))
        return oqc_db_refuse(error, OQC_DB_ERROR_MODE, "%s",
                             simulated
                                 ? _("This server database holds production records, and "
                                     "these are simulated. Give them a database of their own.")
                                 : _("This server database holds simulated records. Give "
                                     "production records a database of their own."));
    return TRUE;
}

/* Under a lock, since several stations may come first together. */
static gboolean set_up(OqcServer *server, gboolean simulated, GError **error)
{
    Survey found;
    int format = 0;

    return oqc_server_run(server, "BEGIN; SELECT pg_advisory_xact_lock(" OQC_SQL_LOCK ", 0)",
                          error) &&
           take_survey(server, &found, error) &&
           (found.has_tables || lay_foundation(server, &found, simulated, error)) &&
           read_format(server, simulated, &format, error) && upgrade(server, format, error) &&
           oqc_server_run(server, grants, error) && oqc_server_run(server, "COMMIT", error);
}

static gboolean check_server(OqcServer *server, gboolean simulated, GError **error)
{
    int format = 0;

    return read_format(server, simulated, &format, error) &&
           (format == oqc_schema_get_version() ||
            oqc_db_refuse(error, OQC_DB_ERROR_STORAGE,
                          _("The server was set up by an earlier OQC Station. Run “oqc sync --to” "
                            "once as its owner to upgrade it; this station's records wait until "
                            "then.")));
}

gboolean oqc_server_enter_schema(OqcServer *server, gboolean simulated, gboolean create,
                                 GError **error)
{
    Survey found;

    if (!oqc_server_run(server, session, error) || !take_survey(server, &found, error))
        return FALSE;
    if (!found.keeps_any_text)
        return oqc_db_refuse(error, OQC_DB_ERROR_FOREIGN,
                             _("The server database cannot hold every language. Create it with "
                               "the encoding UTF8."));
    if (!found.has_tables && !(create && found.is_owner))
        return oqc_db_refuse(error, OQC_DB_ERROR_STORAGE,
                             _("The server database is not set up yet. Run “oqc sync --to” once as "
                               "its owner."));
    return (!found.is_owner || set_up(server, simulated, error)) &&
           check_server(server, simulated, error);
}
