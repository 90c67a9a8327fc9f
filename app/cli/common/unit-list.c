#include "app/cli/common/unit-list.h"

#include "app/cli/common/terminal.h"
#include "app/common/error.h"
#include "app/virtual/bench.h"

enum {
    COLUMN_SERIAL,
    COLUMN_FAULT,
};

static const OqcColumn columns[] = {
    [COLUMN_SERIAL] = {"serial", TRUE, "serial|serialno|serialnumber|sn|序列号",
                       "lotserialnumber|serialnum|serials|sernr|批次序列号|批号序列号|序列号码|"
                       "产品序列号|序列號|条码|条形码|barcode|label|scan",
                       "id|*serial|*序列号"},
    [COLUMN_FAULT] = {"fault", FALSE, "fault|faults"},
};

static gboolean blame(const OqcTable *list, guint row, guint column, GError **error)
{
    oqc_table_blame(list, row, column, error);
    return FALSE;
}

static gboolean read_label(const OqcTable *list, guint row, OqcDb *db, const OqcLot *lot,
                           OqcUnitLabel *label, GError **error)
{
    const char *raw = oqc_table_identifier(list, row, COLUMN_SERIAL, error);

    return raw != NULL && (oqc_unit_label_read(db, lot, raw, label, error) ||
                           blame(list, row, COLUMN_SERIAL, error));
}

/* Says once what is let through. */
static gboolean question_label(const OqcCli *cli, const OqcUnitLabel *label, GHashTable *said,
                               GError **error)
{
    if (label->question == NULL)
        return TRUE;
    if (!label->may_be_alias && !oqc_cli_flag(cli, "confirm")) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_UNCONFIRMED, label->question);
        return FALSE;
    }
    if (g_hash_table_add(said, g_strdup(label->foreign)))
        oqc_terminal_say("%s", label->question);
    return TRUE;
}

static gboolean check_rows(const OqcCli *cli, const OqcTable *list, OqcDb *db, const OqcLot *lot,
                           GError **error)
{
    g_autoptr(GHashTable) said = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

    for (guint row = 0; row < oqc_table_rows(list); row++) {
        g_auto(OqcUnitLabel) label = {0};

        if (!read_label(list, row, db, lot, &label, error))
            return FALSE;
        if (!question_label(cli, &label, said, error))
            return blame(list, row, COLUMN_SERIAL, error);
        if (oqc_db_is_simulated(db) &&
            !oqc_virtual_bench_check_faults(oqc_unit_list_faults(list, row), error))
            return blame(list, row, COLUMN_FAULT, error);
    }
    return TRUE;
}

OqcTable *oqc_unit_list_load(const OqcCli *cli, OqcDb *db, const OqcLot *lot, GError **error)
{
    const OqcTableSource source = {oqc_cli_option(cli, "encoding"), oqc_cli_option(cli, "sheet")};
    g_autoptr(OqcTable) list = oqc_table_load(oqc_cli_option(cli, "units"), &source, columns,
                                              G_N_ELEMENTS(columns), error);

    if (list == NULL || !oqc_table_check_sheet(list, error) ||
        !oqc_table_choose(list, oqc_cli_option(cli, "columns"), error) ||
        !oqc_table_settle(list, error) || !check_rows(cli, list, db, lot, error))
        return NULL;

    g_autofree char *left_out = oqc_table_describe_left_out(list);

    if (oqc_table_get_doubt(list) != NULL)
        oqc_terminal_say("%s", oqc_table_get_doubt(list));
    if (left_out != NULL)
        oqc_terminal_say("%s", left_out);
    return g_steal_pointer(&list);
}

gboolean oqc_unit_list_read_label(const OqcTable *list, guint row, OqcDb *db, const OqcLot *lot,
                                  OqcUnitLabel *label, GError **error)
{
    return read_label(list, row, db, lot, label, error) &&
           (oqc_label_check_not_badge(db, label->scan, error) ||
            blame(list, row, COLUMN_SERIAL, error));
}

const char *oqc_unit_list_faults(const OqcTable *list, guint row)
{
    return oqc_table_text(list, row, COLUMN_FAULT);
}
