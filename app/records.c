#include "app/records.h"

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
