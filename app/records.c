#include "app/records.h"

#include "db/backup.h"

char *oqc_records_default_path(gboolean simulated)
{
    return g_build_filename(g_get_user_data_dir(), "oqc-station",
                            simulated ? "simulated.db" : "records.db", NULL);
}

OqcDb *oqc_records_open(const char *path, gboolean simulated, GError **error)
{
    g_autofree char *usual = oqc_records_default_path(simulated);

    return oqc_db_open(path != NULL ? path : usual,
                       simulated ? OQC_DB_SIMULATED : OQC_DB_PRODUCTION, error);
}

gboolean oqc_records_back_up(OqcDb *db, const OqcConfig *config, GError **error)
{
    return oqc_db_rotate_backups(db, config->backup_folder, config->backup_interval,
                                 config->backup_keep, error);
}
