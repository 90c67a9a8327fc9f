#include "app/lot/judgement/unit-label.h"

#include "app/common/error.h"
#include "app/product/catalogue.h"
#include "db/file/open.h"
#include "db/format/name.h"
#include "db/people/people.h"

#include <glib/gi18n-lib.h>

typedef struct {
    OqcDb *db;
    GStrv products;
} Known;

static gboolean is_lot(OqcDb *db, const char *name)
{
    g_autoptr(OqcLot) lot = oqc_db_find_lot(db, name, NULL);

    return lot != NULL;
}

static OqcScanField recognise(const char *text, gpointer data)
{
    const Known *known = data;

    if (oqc_name_find(text, (const char *const *)known->products) >= 0)
        return OQC_SCAN_PART;
    return is_lot(known->db, text) ? OQC_SCAN_LOT : OQC_SCAN_OTHER;
}

OqcScan *oqc_label_read(OqcDb *db, const char *raw, OqcScanField wanted, GError **error)
{
    g_auto(GStrv) products = oqc_catalogue_names(db, error);
    Known known = {db, products};

    return products != NULL ? oqc_scan_read(raw, &(OqcScanHints){wanted, recognise, &known}, error)
                            : NULL;
}

gboolean oqc_label_check_not_badge(OqcDb *db, const OqcScan *scan, GError **error)
{
    if (scan == NULL)
        return TRUE;

    g_autoptr(GPtrArray) people = oqc_db_list_people(db, error);
    g_autoptr(OqcDb) trial = NULL;

    for (guint i = 0; people != NULL && i < people->len && trial == NULL; i++)
        if (((const OqcPerson *)people->pdata[i])->has_badge)
            trial = oqc_db_reopen(db, NULL);
    for (guint i = 0; trial != NULL && i < scan->texts->len; i++) {
        if (oqc_db_sign_in_badge(trial, scan->texts->pdata[i], NULL)) {
            g_set_error_literal(
                error, OQC_ERROR, OQC_ERROR_INPUT,
                _("That is somebody's badge, and it was not kept. Scan the label."));
            return FALSE;
        }
    }
    return people != NULL;
}

gboolean oqc_text_check_not_badge(OqcDb *db, const char *text, GError **error)
{
    g_autoptr(OqcScan) scan = text != NULL ? oqc_scan_read(text, NULL, NULL) : NULL;

    return oqc_label_check_not_badge(db, scan, error);
}

/* The units of a lot that comes back still bear the name that it was rejected under. */
static gboolean is_own_lot(OqcDb *db, const OqcLot *lot, const char *name)
{
    g_autoptr(OqcLot) earlier = NULL;

    while (lot != NULL && !oqc_name_equal(lot->name, name)) {
        OqcLot *next = lot->resubmits != NULL ? oqc_db_get_lot(db, lot->resubmits, NULL) : NULL;

        g_clear_pointer(&earlier, oqc_record_free);
        lot = earlier = next;
    }
    return lot != NULL;
}

gboolean oqc_serial_check_text(const char *serial, GError **error)
{
    if (serial == NULL ||
        (g_utf8_validate(serial, -1, NULL) && g_utf8_strlen(serial, -1) <= OQC_DB_MAX_NAME))
        return TRUE;
    g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                _("A serial must be text of at most %d characters. Scan or type it again."),
                OQC_DB_MAX_NAME);
    return FALSE;
}

static gboolean check_serial(const OqcScan *scan, GError **error)
{
    const char *serial = scan->values[OQC_SCAN_SERIAL];
    const char *lot = scan->values[OQC_SCAN_LOT];
    const char *name = lot != NULL ? lot : scan->values[OQC_SCAN_PART];

    if (serial != NULL)
        return oqc_serial_check_text(serial, error);
    if (name != NULL && scan->texts->len == 1)
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("%s names a lot or a product. Scan the unit's own label. If that is its "
                      "serial too, write SN: before it."),
                    name);
    else
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT,
                            _("That label has no serial. Scan the unit's own label."));
    return FALSE;
}

gboolean oqc_unit_label_read(OqcDb *db, const OqcLot *lot, const char *raw, OqcUnitLabel *label,
                             GError **error)
{
    oqc_unit_label_clear(label);
    if (raw == NULL || *raw == '\0')
        return TRUE;

    g_autoptr(OqcScan) scan = oqc_label_read(db, raw, OQC_SCAN_SERIAL, error);

    if (scan == NULL || !check_serial(scan, error))
        return FALSE;

    const char *part = lot != NULL ? scan->values[OQC_SCAN_PART] : NULL;
    const char *name = lot != NULL ? scan->values[OQC_SCAN_LOT] : NULL;

    label->serial = scan->values[OQC_SCAN_SERIAL];
    for (guint i = 0; part != NULL && i < scan->texts->len; i++)
        part = oqc_name_equal(scan->texts->pdata[i], lot->product) ? NULL : part;
    if (part != NULL) {
        label->foreign = part;
        label->question = g_strdup_printf(_("The label of %s says part %s, but this lot is of %s."),
                                          label->serial, part, lot->product);
    } else if (name != NULL && !is_own_lot(db, lot, name)) {
        label->foreign = name;
        label->may_be_alias = !is_lot(db, name);
        label->question = g_strdup_printf(_("The label of %s says lot %s, but this is lot %s."),
                                          label->serial, name, lot->name);
    }
    label->scan = g_steal_pointer(&scan);
    return TRUE;
}

gboolean oqc_unit_label_take(OqcDb *db, const OqcLot *lot, const char *raw, OqcUnitLabel *label,
                             GError **error)
{
    return oqc_unit_label_read(db, lot, raw, label, error) &&
           oqc_label_check_not_badge(db, label->scan, error);
}

void oqc_unit_label_clear(OqcUnitLabel *label)
{
    g_clear_pointer(&label->scan, oqc_scan_free);
    g_free(label->question);
    *label = (OqcUnitLabel){0};
}
