#include "db/records/station.h"

#include <glib/gi18n-lib.h>

#include "db/storage/chain.h"
#include "db/storage/store.h"

OqcStation *oqc_db_get_station(OqcDb *db, GError **error)
{
    OqcStation *station = NULL;

    if (oqc_store_find(db, OQC_RECORD_STATION, &station, error,
                       "WHERE NOT c.imported ORDER BY t.key DESC", "") &&
        station == NULL)
        oqc_db_fail_damaged(db, error, _("Records are missing or were inserted."));
    return station;
}

gboolean oqc_db_name_station(OqcDb *db, const char *name, GError **error)
{
    if (!oqc_db_is_given(name))
        return TRUE;

    g_autoptr(OqcStation) present = oqc_db_get_station(db, error);
    if (present == NULL || g_str_equal(present->name, name))
        return present != NULL;

    OqcStation renamed = {.name = name, .simulated = db->simulated};
    return oqc_chain_append(db, OQC_RECORD_STATION, &renamed, error);
}

gboolean oqc_db_renew_station(OqcDb *db, const char *reason, GError **error)
{
    g_autoptr(OqcTransaction) transaction = oqc_db_begin(db, error);
    if (transaction == NULL || !oqc_db_require_reason(reason, error))
        return FALSE;
    g_autoptr(OqcStation) present = oqc_db_get_station(db, error);
    if (present == NULL)
        return FALSE;

    OqcStation renewed = {.name = present->name,
                          .simulated = db->simulated,
                          .continues = present->record.station,
                          .reason = reason};
    return oqc_chain_append(db, OQC_RECORD_STATION, &renewed, error) &&
           oqc_transaction_commit(transaction, error);
}
