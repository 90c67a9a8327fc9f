/* Looking after the records: the audit trail, verification, backups and the way back from one. */
#include "app/cli/records/commands.h"
#include "app/common/error.h"
#include "app/records.h"
#include "db/file/backup.h"
#include "db/file/open.h"
#include "db/file/restore.h"
#include "db/file/verify.h"
#include "db/people/people.h"
#include "db/queries/lot-records.h"
#include "reports/audit.h"
#include "reports/common/file.h"
#include "reports/common/labels.h"

static char *get_path(const OqcCli *cli)
{
    const char *given = oqc_cli_option(cli, "db");

    return given != NULL ? g_strdup(given) : oqc_records_default_path(oqc_cli_flag(cli, "sim"));
}

/* A mistyped path must not make an empty database and report that all is well with it. */
static OqcDb *open_existing(const OqcCli *cli, GError **error)
{
    g_autofree char *path = get_path(cli);

    return oqc_db_open(path, OQC_DB_EXISTING, error);
}

static void set_file_name(JsonObject *object, const char *member, const char *path)
{
    g_autofree char *name = path != NULL ? g_filename_display_name(path) : NULL;

    json_object_set_string_member(object, member, name);
}

static GPtrArray *list_audit(const OqcCli *cli, OqcDb *db, GError **error)
{
    OqcAuditFilter filter = {.text = oqc_cli_option(cli, "search")};
    gint64 limit = 0;

    if (!oqc_cli_period(cli, &filter.from, &filter.to, error) ||
        !oqc_cli_integer(cli, "limit", 1, G_MAXINT, &limit, error))
        return NULL;
    filter.limit = (guint)limit;
    return oqc_db_list_audit(db, &filter, error);
}

static JsonObject *entry_to_json(const OqcAuditEntry *entry)
{
    JsonObject *object = json_object_new();
    g_autofree char *time = oqc_file_timestamp(entry->time);

    json_object_set_string_member(object, "time", time);
    json_object_set_string_member(object, "station", entry->station_name);
    json_object_set_string_member(object, "actor", entry->actor);
    json_object_set_string_member(object, "action", entry->action);
    json_object_set_string_member(object, "subject", entry->subject);
    json_object_set_string_member(object, "detail", entry->detail);
    json_object_set_string_member(object, "reason", entry->reason);
    json_object_set_string_member(object, "id", entry->id);
    return object;
}

static void print_entry(const OqcAuditEntry *entry)
{
    g_autofree char *time = oqc_label_time(entry->time);
    g_autofree char *detail = oqc_audit_describe_detail(entry);
    g_autoptr(GString) line = g_string_new(NULL);

    g_string_printf(line, "%s  %s@%s  %s", time, entry->actor != NULL ? entry->actor : "",
                    entry->station_name, oqc_audit_describe_action(entry));
    if (entry->subject != NULL)
        g_string_append_printf(line, ": %s", entry->subject);
    if (*detail != '\0')
        g_string_append_printf(line, " (%s)", detail);
    if (entry->reason != NULL)
        g_string_append_printf(line, "  “%s”", entry->reason);
    /* A reason with a line break in it must not look like another entry. */
    for (char *c = line->str; *c != '\0'; c++)
        *c = g_ascii_iscntrl(*c) ? ' ' : *c;
    oqc_cli_print("%s\n", line->str);
}

static gboolean run_audit_list(OqcCli *cli, GError **error)
{
    g_autoptr(OqcDb) db = open_existing(cli, error);
    g_autoptr(GPtrArray) entries = db != NULL ? list_audit(cli, db, error) : NULL;
    if (entries == NULL)
        return FALSE;

    if (oqc_cli_flag(cli, "json")) {
        g_autoptr(JsonArray) array = json_array_new();

        for (guint i = entries->len; i > 0; i--)
            json_array_add_object_element(array, entry_to_json(entries->pdata[i - 1]));
        oqc_cli_print_array(array);
        return TRUE;
    }
    if (oqc_db_is_simulated(db))
        oqc_cli_print("Simulated records\n");
    for (guint i = entries->len; i > 0; i--)
        print_entry(entries->pdata[i - 1]);
    return TRUE;
}

static gboolean run_audit_export(OqcCli *cli, GError **error)
{
    const char *path = oqc_cli_argument(cli, 0);
    g_autoptr(OqcDb) db = open_existing(cli, error);
    g_autoptr(GPtrArray) entries = db != NULL ? list_audit(cli, db, error) : NULL;
    if (entries == NULL || !oqc_audit_save(db, entries, path, error))
        return FALSE;

    g_autoptr(JsonObject) object = json_object_new();
    set_file_name(object, "file", path);
    json_object_set_int_member(object, "entries", entries->len);
    oqc_cli_print_result(cli, object, "Wrote %u entries to %s\n", entries->len, path);
    return TRUE;
}

/* A hash that was cut short is a slip of the hand, and must not be reported as tampering. */
static gboolean check_hash_option(const OqcCli *cli, const char *name, GError **error)
{
    const char *hash = oqc_cli_option(cli, name);

    if (hash == NULL || oqc_hash_is_well_formed(hash))
        return TRUE;
    g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                "--%s needs all %d hexadecimal digits. Copy it again.", name, OQC_HASH_SIZE - 1);
    return FALSE;
}

static gboolean verify_lot(OqcCli *cli, GError **error)
{
    const char *printed = oqc_cli_option(cli, "hash");
    g_autoptr(OqcDb) db = open_existing(cli, error);
    g_autoptr(OqcLot) lot =
        db != NULL ? oqc_db_find_lot(db, oqc_cli_option(cli, "lot"), error) : NULL;
    g_autoptr(OqcLotRecords) recorded =
        lot != NULL ? oqc_db_get_lot_records(db, lot->record.id, error) : NULL;
    guint later = 0;
    gboolean superseded = FALSE;
    if (recorded == NULL || (printed != NULL && !oqc_lot_records_check_hash(
                                                    recorded, printed, &later, &superseded, error)))
        return FALSE;

    const char *state = oqc_lot_state_code(recorded->summary->state);
    if (oqc_cli_flag(cli, "json")) {
        g_autoptr(JsonObject) object = json_object_new();

        json_object_set_string_member(object, "lot", lot->name);
        json_object_set_string_member(object, "hash", recorded->hash);
        json_object_set_int_member(object, "later_records", later);
        json_object_set_boolean_member(object, "simulated", recorded->simulated);
        json_object_set_string_member(object, "state", state);
        json_object_set_boolean_member(object, "superseded", superseded);
        oqc_cli_print_object(object);
    }
    if (superseded) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_STATE,
                    "That report of lot %s is genuine, but superseded: the lot has changed since, "
                    "and is now %s. Make a new one with “oqc report”.",
                    lot->name, state);
        return FALSE;
    }
    if (oqc_cli_flag(cli, "json"))
        return TRUE;
    oqc_cli_print("The %srecords of lot %s match their hashes.\nHash: %s\n",
                  recorded->simulated ? "simulated " : "", lot->name, recorded->hash);
    if (printed != NULL)
        oqc_cli_print("The report belongs to them. Records added since it was made: %u\n", later);
    return TRUE;
}

static gboolean run_verify(OqcCli *cli, GError **error)
{
    if (!check_hash_option(cli, "seal", error) || !check_hash_option(cli, "hash", error))
        return FALSE;
    if (oqc_cli_flag(cli, oqc_cli_flag(cli, "lot") ? "seal" : "hash")) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT,
                            "--hash goes with --lot, and --seal with the whole database.");
        return FALSE;
    }
    if (oqc_cli_flag(cli, "lot"))
        return verify_lot(cli, error);

    g_autofree char *path = get_path(cli);
    OqcVerification result;
    if (!oqc_db_verify(path, oqc_cli_option(cli, "seal"), &result, error))
        return FALSE;

    g_autoptr(JsonObject) object = json_object_new();
    json_object_set_int_member(object, "records", result.records);
    json_object_set_string_member(object, "seal", result.seal);
    json_object_set_boolean_member(object, "simulated", result.simulated);
    oqc_cli_print_result(cli, object,
                         "The %sdatabase is sound. Records: %" G_GINT64_FORMAT "\nSeal: %s\n",
                         result.simulated ? "simulated " : "", result.records, result.seal);
    return TRUE;
}

static gboolean run_backup(OqcCli *cli, GError **error)
{
    const char *path = oqc_cli_argument(cli, 0);
    g_autoptr(OqcDb) db = open_existing(cli, error);
    if (db == NULL || !oqc_db_backup(db, path, error))
        return FALSE;

    g_autoptr(JsonObject) object = json_object_new();
    set_file_name(object, "file", path);
    json_object_set_boolean_member(object, "simulated", oqc_db_is_simulated(db));
    oqc_cli_print_result(cli, object, "Backed up %s to %s\n", oqc_db_get_path(db), path);
    return TRUE;
}

/* A restore takes QA, unless the database cannot say who that is. `actor` stays valid. */
static gboolean authorise_restore(OqcCli *cli, const char *path, const char **actor, GError **error)
{
    g_autoptr(OqcDb) present = oqc_db_open(path, OQC_DB_EXISTING, NULL);
    g_autoptr(GPtrArray) people = present != NULL ? oqc_db_list_people(present, NULL) : NULL;

    if (people == NULL || (people->len == 0 && !oqc_db_is_simulated(present)))
        return TRUE;

    OqcDb *db = oqc_cli_signed_in_as_qa(cli, error);
    const gboolean allowed = db != NULL;

    *actor = allowed ? oqc_db_get_user(db) : NULL;
    oqc_cli_close_db(cli);
    return allowed;
}

static gboolean run_restore(OqcCli *cli, GError **error)
{
    const char *backup = oqc_cli_argument(cli, 0);
    g_autofree char *path = get_path(cli);
    g_autofree char *kept = NULL;
    const char *actor = NULL;

    /* Opening it again weighs the results that it has taken over. */
    if (!authorise_restore(cli, path, &actor, error) ||
        !oqc_db_restore(backup, path,
                        oqc_cli_flag(cli, "sim") ? OQC_DB_SIMULATED : OQC_DB_PRODUCTION, actor,
                        &kept, error) ||
        oqc_cli_db(cli, error) == NULL)
        return FALSE;

    if (oqc_cli_flag(cli, "json")) {
        g_autoptr(JsonObject) object = json_object_new();

        set_file_name(object, "database", path);
        set_file_name(object, "kept", kept);
        oqc_cli_print_object(object);
        return TRUE;
    }
    oqc_cli_print("Restored %s from %s\n", path, backup);
    if (kept != NULL)
        oqc_cli_print("The file that was there is kept as %s\nIts lots with a failure or a doubt "
                      "were taken over from it. Other lots since the backup are "
                      "only there, until a sync brings them back from a server.\n",
                      kept);
    return TRUE;
}

static const OqcOption audit_options[] = {
    {"search", "TEXT", "Only entries with this text, such as a name or a lot"},
    {"from", "DATE", "Only entries of this day or later"},
    {"to", "DATE", "Only entries of this day or earlier"},
    {"limit", "N", "Only the newest N"},
    {0},
};

static const OqcOption verify_options[] = {
    {"seal", "SEAL", "Also check that the database once had this seal"},
    {"lot", "LOT", "Check only this lot's records, and print its hash"},
    {"hash", "HASH", "With --lot: check the hash that a report prints"},
    {0},
};

const OqcCommand oqc_records_commands[] = {
    {"audit list", "", "Show who did what, when and why", audit_options, run_audit_list},
    {"audit export", "FILE", "Write the audit trail as CSV", audit_options, run_audit_export},
    {"verify", "", "Check every record against the hash chain", verify_options, run_verify},
    {"backup", "FILE", "Copy the database, also while it is in use", NULL, run_backup},
    {"restore", "FILE", "Put a backup in the database's place (QA)", NULL, run_restore},
    {0},
};
