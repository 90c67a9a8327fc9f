#include "app/common/records-path.h"

char *oqc_records_default_path(gboolean simulated)
{
    return g_build_filename(g_get_user_data_dir(), "oqc-station",
                            simulated ? "simulated.db" : "records.db", NULL);
}
