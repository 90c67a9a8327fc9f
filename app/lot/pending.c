#include "app/lot/pending.h"

#include "app/common/error.h"
#include "app/lot/terms.h"
#include "db/format/name.h"
#include "db/records/lot.h"
#include "db/records/pending.h"

#include <glib/gi18n-lib.h>

static gboolean is_same(const OqcPendingLot *a, const OqcPendingLot *b)
{
    return g_str_equal(a->product, b->product) && a->size == b->size &&
           g_strcmp0(a->customer, b->customer) == 0 && g_strcmp0(a->order, b->order) == 0 &&
           g_strcmp0(a->date_code, b->date_code) == 0 && g_strcmp0(a->notes, b->notes) == 0;
}

/* Where several stations have such a lot, `lot` stays NULL. */
static gboolean find_opened(OqcDb *db, const char *name, gboolean *opened, OqcLot **lot,
                            GError **error)
{
    g_autoptr(GError) problem = NULL;

    if (!oqc_db_holds_lot(db, name, opened, error))
        return FALSE;
    if (!*opened)
        return TRUE;
    *lot = oqc_db_find_lot(db, name, &problem);
    if (*lot == NULL && oqc_db_error_is_fault(problem)) {
        g_propagate_error(error, g_steal_pointer(&problem));
        return FALSE;
    }
    g_clear_error(&problem);
    *opened = !oqc_db_check_name_is_free(db, name, &problem);
    if (!*opened || !oqc_db_error_is_fault(problem))
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&problem));
    return FALSE;
}

/* The ERP's word is kept, so that a correction is compared with it. */
static gboolean note_disagreement(OqcDb *db, const OqcLot *lot, OqcPendingLot *erp,
                                  const char *text, GError **error)
{
    g_autoptr(OqcPendingLot) known = NULL;
    OqcLotEvent note = {.lot = lot->record.id, .type = OQC_EVENT_NOTE, .detail = text};

    return oqc_db_find_pending_lot(db, lot->name, &known, error) &&
           ((known != NULL && is_same(known, erp)) ||
            (oqc_db_add_pending_lot(db, erp, error) && oqc_db_add_lot_event(db, &note, error)));
}

static gboolean add_lot(OqcDb *db, const OqcImportedLot *row, GHashTable *pending,
                        OqcPendingImport *counts, GPtrArray *notes, GError **error)
{
    OqcPendingLot lot = oqc_imported_lot_get(row);
    g_autofree char *key = oqc_name_key(lot.name);
    const OqcPendingLot *earlier = g_hash_table_lookup(pending, key);
    g_autoptr(OqcLot) existing = NULL;
    gboolean opened = FALSE;

    if (earlier == NULL && !find_opened(db, lot.name, &opened, &existing, error))
        return FALSE;
    if (opened)
        counts->opened++;
    else if (earlier != NULL && is_same(earlier, &lot))
        counts->unchanged++;
    else if (oqc_db_add_pending_lot(db, &lot, error))
        counts->added++;
    else
        return FALSE;

    if (earlier != NULL &&
        (earlier->size != lot.size || !oqc_name_equal(earlier->product, lot.product) ||
         !oqc_name_equal(earlier->customer, lot.customer))) {
        g_autofree char *terms = g_strjoin(" · ", earlier->product, earlier->customer, NULL);

        counts->changed++;
        g_ptr_array_add(
            notes, g_strdup_printf(_("This changes lot %s, which was pending with %d units (%s)."),
                                   lot.name, earlier->size, terms));
    }

    char *disagreement = opened && existing != NULL ? oqc_terms_compare(existing, &lot) : NULL;

    if (disagreement == NULL)
        return TRUE;
    counts->disagreeing++;
    g_ptr_array_add(notes, disagreement);
    return note_disagreement(db, existing, &lot, disagreement, error);
}

gboolean oqc_pending_import(OqcDb *db, OqcImport *import, OqcPendingImport *counts, GError **error)
{
    if (import->questions->len > 0) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT, import->questions->pdata[0]);
        return FALSE;
    }

    g_autoptr(OqcTransaction) transaction = oqc_db_begin(db, error);
    g_autoptr(GPtrArray) list = transaction != NULL ? oqc_db_list_pending_lots(db, error) : NULL;
    g_autoptr(GHashTable) pending = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

    if (list == NULL)
        return FALSE;
    *counts = (OqcPendingImport){0};
    for (guint i = 0; i < list->len; i++) {
        OqcPendingLot *lot = list->pdata[i];

        g_hash_table_insert(pending, oqc_name_key(lot->name), lot);
    }
    for (guint i = 0; i < import->lots->len; i++) {
        const OqcImportedLot *lot = &g_array_index(import->lots, OqcImportedLot, i);

        if (!add_lot(db, lot, pending, counts, import->notes, error)) {
            oqc_table_blame(import->table, lot->row, OQC_IMPORT_LOT, error);
            return FALSE;
        }
    }
    return oqc_import_remember(import, db, error) && oqc_transaction_commit(transaction, error);
}

gboolean oqc_pending_withdraw(OqcDb *db, const char *name, GError **error)
{
    g_autoptr(GPtrArray) list = oqc_db_list_pending_lots(db, error);

    if (list == NULL)
        return FALSE;
    for (guint i = 0; i < list->len; i++) {
        OqcPendingLot lot = *(const OqcPendingLot *)list->pdata[i];

        if (oqc_name_equal(lot.name, name)) {
            lot.record = (OqcRecord){0};
            lot.withdrawn = TRUE;
            return oqc_db_add_pending_lot(db, &lot, error);
        }
    }
    g_set_error(error, OQC_ERROR, OQC_ERROR_NOT_FOUND, _("No lot %s is pending. Check the name."),
                name);
    return FALSE;
}
