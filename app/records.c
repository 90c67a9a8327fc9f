#include "app/records.h"

#include "app/lot/recovery.h"
#include "db/file/backup.h"
#include "db/file/open.h"
#include "db/records/station.h"

OqcDb *oqc_records_open(const char *path, gboolean simulated, GError **error)
{
    g_autofree char *usual = oqc_records_default_path(simulated);

    OqcDb *db = oqc_db_open(path != NULL ? path : usual,
                            simulated ? OQC_DB_SIMULATED : OQC_DB_PRODUCTION, error);

    /* Records that cannot be added to can still be read. Whatever adds to a lot tries again. */
    if (db != NULL)
        oqc_lots_recover(db, NULL);
    return db;
}

gboolean oqc_records_sync(OqcDb *db, const OqcConfig *config, const char *to,
                          GCancellable *cancellable, OqcSyncResult *result, GError **error)
{
    const char *server = to != NULL ? to : config->sync_server;
    /* Trying the virtual bench must not claim the plant's empty server for simulated records. */
    const gboolean create = to != NULL || !oqc_db_is_simulated(db);

    if (!oqc_db_name_station(db, config->station_name, error))
        return FALSE;

    const gboolean synced = oqc_sync(db, server, create, cancellable, result, error);
    GError **further = synced ? error : NULL;
    OqcSyncResult more = {0};
    gint64 before = 0, after = 0;

    /* Even a sync that was cut off may have brought records. */
    if (!oqc_db_get_last_key(db, &before, further) || !oqc_lots_recover(db, further) ||
        !oqc_db_get_last_key(db, &after, further) || !synced)
        return FALSE;

    const gboolean done =
        after == before || oqc_sync(db, server, create, cancellable, &more, error);
    result->sent += more.sent;
    result->received += more.received;
    return done;
}

gboolean oqc_records_back_up(OqcDb *db, const OqcConfig *config, GError **error)
{
    return oqc_db_rotate_backups(db, config->backup_folder, config->backup_interval,
                                 config->backup_keep, error);
}
