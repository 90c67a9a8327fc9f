#include "app/cli/records/commands.h"
#include "app/common/error.h"
#include "app/records.h"
#include "db/format/record.h"
#include "db/records/station.h"
#include "db/sync/conflicts.h"
#include "db/sync/sync.h"
#include "reports/common/file.h"
#include "reports/common/labels.h"
#include "reports/lot/json.h"

#include <stdio.h>

static void print_json(const OqcSyncResult *result, const OqcSyncStatus *status,
                       const GPtrArray *conflicts)
{
    g_autoptr(JsonObject) object = json_object_new();
    g_autofree char *time = oqc_file_timestamp(status->time);
    JsonArray *array = json_array_new();

    if (result != NULL) {
        json_object_set_int_member(object, "sent", result->sent);
        json_object_set_int_member(object, "received", result->received);
        json_object_set_boolean_member(object, "copied", result->copied);
    }
    json_object_set_string_member(object, "synced", time);
    json_object_set_int_member(object, "waiting", status->waiting);
    json_object_set_boolean_member(object, "all", status->takes_all);
    for (guint i = 0; i < conflicts->len; i++) {
        const OqcConflict *conflict = conflicts->pdata[i];
        JsonObject *item = oqc_json_append_object(array);

        json_object_set_string_member(item, "kind", oqc_conflict_kind_code(conflict->kind));
        json_object_set_string_member(item, "subject", conflict->subject);
        json_object_set_string_member(item, "text", conflict->text);
    }
    json_object_set_array_member(object, "conflicts", array);
    oqc_cli_print_object(object);
}

/* `result` is NULL when no sync was run. */
static gboolean print_status(OqcCli *cli, OqcDb *db, const OqcSyncResult *result, GError **error)
{
    g_autoptr(GPtrArray) conflicts = oqc_db_list_conflicts(db, error);
    OqcSyncStatus status;

    if (conflicts == NULL || !oqc_sync_read_status(db, &status, error))
        return FALSE;
    if (oqc_cli_flag(cli, "json")) {
        print_json(result, &status, conflicts);
        return TRUE;
    }

    g_autofree char *time = status.time != 0 ? oqc_label_time(status.time) : g_strdup("never");
    if (result != NULL)
        oqc_cli_print("Records sent: %lld. Received: %lld.\n", (long long)result->sent,
                      (long long)result->received);
    else
        oqc_cli_print("Last synced: %s. Records waiting: %lld.\n", time, (long long)status.waiting);
    for (guint i = 0; i < conflicts->len; i++)
        oqc_cli_print("For QA: %s\n", ((const OqcConflict *)conflicts->pdata[i])->text);
    return TRUE;
}

/* Says something only when there is news, since it may write to a log for months. */
static void watch(OqcCli *cli, OqcDb *db, const OqcConfig *config, const char *to)
{
    GCancellable *cancellable = oqc_cli_cancellable(cli);
    g_autofree char *said = NULL;
    GPollFD stop;

    g_cancellable_make_pollfd(cancellable, &stop);
    do {
        g_autoptr(GError) error = NULL;
        OqcSyncResult result;

        if (oqc_records_sync(db, config, to, cancellable, &result, &error) &&
            (said != NULL || result.sent + result.received > 0))
            print_status(cli, db, &result, &error);
        if (error != NULL && error->domain != G_IO_ERROR && g_strcmp0(said, error->message) != 0)
            fprintf(stderr, "oqc: %s\n", error->message);
        g_free(said);
        said = error != NULL ? g_strdup(error->message) : NULL;
        g_poll(&stop, 1, (int)MIN(config->sync_interval / 1000, G_MAXINT));
    } while (!g_cancellable_is_cancelled(cancellable));
    g_cancellable_release_fd(cancellable);
}

static gboolean run_sync(OqcCli *cli, GError **error)
{
    const OqcConfig *config = oqc_cli_config(cli, error);
    const char *given = oqc_cli_option(cli, "to");
    OqcDb *db = config != NULL ? oqc_cli_db(cli, error) : NULL;
    OqcSyncResult result;

    if (db == NULL)
        return FALSE;
    if (oqc_cli_flag(cli, "status"))
        return print_status(cli, db, NULL, error);

    if (given == NULL && config->sync_server == NULL) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT,
                            "No server is set. Give --to CONNINFO, or set “server” in the group "
                            "[sync] of the settings.");
        return FALSE;
    }
    if (oqc_cli_flag(cli, "all") && !oqc_sync_take_all(db, error))
        return FALSE;
    if (oqc_cli_flag(cli, "watch")) {
        watch(cli, db, config, given);
        return TRUE;
    }
    if (!oqc_records_sync(db, config, given, NULL, &result, error))
        return FALSE;
    if (result.copied)
        fprintf(stderr, "oqc: Another database has synced under this station's id, so one is a "
                        "copy. This one has taken a new id; no record is lost.\n");
    return print_status(cli, db, &result, error);
}

static const OqcOption options[] = {
    {"to", "CONNINFO", "The server, as a libpq connection string, in place of the settings'"},
    {"all", NULL, "From now on take all of the plant's records, as a QA desk"},
    {"watch", NULL, "Go on syncing until stopped, for a station that runs no window"},
    {"status", NULL, "Only show when it last synced and what is waiting"},
    {0},
};

const OqcCommand oqc_sync_commands[] = {
    {"sync", "", "Exchange records with the plant's PostgreSQL server", options, run_sync},
    {0},
};
