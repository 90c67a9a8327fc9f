#include "app/lot/pending.h"

#include "app/error.h"
#include "app/product/catalogue.h"
#include "app/text/decode.h"
#include "app/text/table.h"
#include "db/lot.h"
#include "db/pending.h"

#include <glib/gi18n-lib.h>

enum {
    LOT,
    PRODUCT,
    SIZE,
    CUSTOMER,
    ORDER,
    DATE_CODE,
    NOTES,
};

static const OqcColumn columns[] = {
    [LOT] = {"lot|lot no|lot no.|lot number|batch|batch no|batch no.|batch number|批号|批次", TRUE},
    [PRODUCT] = {"product|part|part no|part no.|part number|model|item|产品|型号|料号", TRUE},
    [SIZE] = {"size|lot size|quantity|qty|数量|批量", TRUE},
    [CUSTOMER] = {"customer|客户"},
    [ORDER] = {"order|order no|order no.|order number|po|订单|订单号"},
    [DATE_CODE] = {"date code|datecode|周期"},
    [NOTES] = {"notes|note|remarks|remark|备注"},
};

typedef struct {
    OqcDb *db;
    OqcTable *table;
    GStrv products;
    GHashTable *pending; /* OqcPendingLot by name */
    GHashTable *seen;    /* the names of the rows so far */
    OqcPendingImport counts;
} Import;

static const char *optional(const OqcTable *table, guint row, guint column)
{
    const char *text = oqc_table_text(table, row, column);

    return *text != '\0' ? text : NULL;
}

static gboolean read_row(Import *import, guint row, OqcPendingLot *lot, GError **error)
{
    const OqcTable *table = import->table;
    const char *product = oqc_table_text(table, row, PRODUCT);
    const int known = oqc_text_find(product, (const char *const *)import->products);
    gint64 size = 0;

    lot->name = oqc_table_identifier(table, row, LOT, error);
    if (lot->name == NULL)
        return FALSE;
    if (!g_hash_table_add(import->seen, (gpointer)lot->name)) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("Lot %s is in the file twice. Keep one row for it."), lot->name);
        oqc_table_blame(table, row, LOT, error);
        return FALSE;
    }
    if (known < 0) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("There is no product “%s”. Import its profile, or remove the row."), product);
        oqc_table_blame(table, row, PRODUCT, error);
        return FALSE;
    }
    if (!oqc_table_integer(table, row, SIZE, 1, OQC_MAX_LOT_SIZE, &size, error))
        return FALSE;
    lot->product = import->products[known];
    lot->size = (int)size;
    lot->customer = optional(table, row, CUSTOMER);
    lot->date_code = optional(table, row, DATE_CODE);
    lot->notes = optional(table, row, NOTES);
    if (optional(table, row, ORDER) == NULL)
        return TRUE;
    lot->order = oqc_table_identifier(table, row, ORDER, error);
    return lot->order != NULL;
}

static gboolean is_same(const OqcPendingLot *a, const OqcPendingLot *b)
{
    return g_str_equal(a->product, b->product) && a->size == b->size &&
           g_strcmp0(a->customer, b->customer) == 0 && g_strcmp0(a->order, b->order) == 0 &&
           g_strcmp0(a->date_code, b->date_code) == 0 && g_strcmp0(a->notes, b->notes) == 0;
}

/* Any other refusal of the name means that several stations have such a lot. */
static gboolean find_opened(OqcDb *db, const char *name, gboolean *opened, GError **error)
{
    g_autoptr(GError) problem = NULL;
    g_autoptr(OqcLot) lot = oqc_db_find_lot(db, name, &problem);

    if (lot == NULL && oqc_db_error_is_fault(problem)) {
        g_propagate_error(error, g_steal_pointer(&problem));
        return FALSE;
    }
    *opened = lot != NULL || !g_error_matches(problem, OQC_DB_ERROR, OQC_DB_ERROR_NOT_FOUND);
    return TRUE;
}

static gboolean import_row(Import *import, guint row, GError **error)
{
    OqcPendingLot lot = {0};
    gboolean opened = FALSE;

    if (!read_row(import, row, &lot, error) || !find_opened(import->db, lot.name, &opened, error))
        return FALSE;

    const OqcPendingLot *earlier = g_hash_table_lookup(import->pending, lot.name);

    if (opened) {
        import->counts.opened++;
    } else if (earlier != NULL && is_same(earlier, &lot)) {
        import->counts.unchanged++;
    } else if (oqc_db_add_pending_lot(import->db, &lot, error)) {
        import->counts.added++;
    } else {
        oqc_table_blame(import->table, row, LOT, error);
        return FALSE;
    }
    return TRUE;
}

gboolean oqc_pending_import(OqcDb *db, const char *path, OqcPendingImport *counts, GError **error)
{
    g_autoptr(OqcTable) table = oqc_table_load(path, columns, G_N_ELEMENTS(columns), error);
    g_autoptr(OqcTransaction) transaction = table != NULL ? oqc_db_begin(db, error) : NULL;
    g_auto(GStrv) products = transaction != NULL ? oqc_catalogue_names(db, error) : NULL;
    g_autoptr(GPtrArray) list = products != NULL ? oqc_db_list_pending_lots(db, error) : NULL;
    g_autoptr(GHashTable) pending = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    Import import = {db, table, products, pending, seen};

    if (list == NULL)
        return FALSE;
    for (guint i = 0; i < list->len; i++) {
        OqcPendingLot *lot = list->pdata[i];

        g_hash_table_insert(pending, (gpointer)lot->name, lot);
    }
    for (guint row = 0; row < oqc_table_rows(table); row++)
        if (!import_row(&import, row, error))
            return FALSE;
    *counts = import.counts;
    return oqc_transaction_commit(transaction, error);
}

gboolean oqc_pending_withdraw(OqcDb *db, const char *name, GError **error)
{
    g_autoptr(GPtrArray) list = oqc_db_list_pending_lots(db, error);

    if (list == NULL)
        return FALSE;
    for (guint i = 0; i < list->len; i++) {
        OqcPendingLot lot = *(const OqcPendingLot *)list->pdata[i];

        if (g_str_equal(lot.name, name)) {
            lot.record = (OqcRecord){0};
            lot.withdrawn = TRUE;
            return oqc_db_add_pending_lot(db, &lot, error);
        }
    }
    g_set_error(error, OQC_ERROR, OQC_ERROR_NOT_FOUND, _("No lot %s is pending. Check the name."),
                name);
    return FALSE;
}
