/* Lots that an ERP export announces. */
#include "app/cli/common/terminal.h"
#include "app/cli/lots/commands.h"
#include "app/common/error.h"
#include "app/lot/pending.h"
#include "db/records/pending.h"
#include "reports/common/json-text.h"
#include "reports/lot/json.h"

static void describe_pending(JsonObject *object, const OqcPendingLot *lot)
{
    json_object_set_string_member(object, "lot", lot->name);
    json_object_set_string_member(object, "product", lot->product);
    json_object_set_int_member(object, "size", lot->size);
    json_object_set_string_member(object, "customer", lot->customer);
    json_object_set_string_member(object, "order", lot->order);
    json_object_set_string_member(object, "date_code", lot->date_code);
    json_object_set_string_member(object, "notes", lot->notes);
}

static void print_heading(const OqcCli *cli)
{
    if (!oqc_cli_flag(cli, "json"))
        oqc_cli_print("%-24s %7s  %-20s %s\n", "Product", "Size", "Lot", "Customer");
}

static void print_pending(const OqcCli *cli, JsonArray *array, const OqcPendingLot *lot)
{
    if (oqc_cli_flag(cli, "json"))
        describe_pending(oqc_json_append_object(array), lot);
    else
        oqc_cli_print("%-24s %7d  %-20s %s\n", lot->product, lot->size, lot->name,
                      lot->customer != NULL ? lot->customer : "");
}

static gboolean run_pending(OqcCli *cli, GError **error)
{
    OqcDb *db = oqc_cli_db(cli, error);
    g_autoptr(GPtrArray) lots = db != NULL ? oqc_db_list_pending_lots(db, error) : NULL;
    g_autoptr(JsonArray) array = json_array_new();

    if (lots == NULL)
        return FALSE;
    print_heading(cli);
    for (guint i = 0; i < lots->len; i++)
        print_pending(cli, array, lots->pdata[i]);
    if (oqc_cli_flag(cli, "json"))
        oqc_cli_print_array(array);
    return TRUE;
}

static gboolean run_withdraw(OqcCli *cli, GError **error)
{
    OqcDb *db = oqc_cli_signed_in(cli, error);

    return db != NULL && oqc_pending_withdraw(db, oqc_cli_argument(cli, 0), error) &&
           run_pending(cli, error);
}

static gboolean refuse_questions(const OqcImport *import, GError **error)
{
    static const struct {
        OqcImportAnswer answer;
        const char *option;
    } options[] = {
        {OQC_ANSWER_SHEET, "--sheet NAME"},
        {OQC_ANSWER_COLUMNS, "--columns, as in lot=A,product=B,size=C,customer=none"},
        {OQC_ANSWER_PIECES, "--pieces UNIT=N"},
        {OQC_ANSWER_DECIMAL, "--decimal point or --decimal comma"},
        {OQC_ANSWER_ADD_UP, "--add-up"},
        {OQC_ANSWER_OTHER_PRODUCTS, "--skip-other-products, or import the product's profile"},
        {OQC_ANSWER_BAD_ROWS, "--skip-bad-rows"},
    };
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = 0; i < import->questions->len; i++)
        g_string_append_printf(text, "%s\n", (const char *)import->questions->pdata[i]);
    if (import->n_questions > import->questions->len)
        g_string_append_printf(text, "And %u more.\n",
                               import->n_questions - import->questions->len);
    g_string_append(text, "Nothing was imported. Mend the file");
    for (gsize i = 0; i < G_N_ELEMENTS(options); i++)
        if (import->needs & options[i].answer)
            g_string_append_printf(text, ",\n  or give %s", options[i].option);
    g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT, "%s.", text->str);
    return FALSE;
}

static void describe_layout(JsonObject *object, const OqcImport *import)
{
    const OqcTable *table = import->table;
    JsonArray *columns = oqc_json_add_array(object, "columns");
    JsonArray *notes = oqc_json_add_array(object, "notes");

    for (guint place = 0; place < oqc_table_width(table); place++) {
        const guint column = oqc_table_get_column(table, place);
        g_autofree char *letters = oqc_sheet_letters(place);
        JsonObject *entry = oqc_json_append_object(columns);

        json_object_set_string_member(entry, "column", letters);
        json_object_set_string_member(entry, "heading", oqc_table_heading(table, place));
        json_object_set_string_member(
            entry, "meaning", column != OQC_TABLE_ABSENT ? oqc_import_columns[column].key : NULL);
    }
    for (guint i = 0; i < import->notes->len; i++)
        json_array_add_string_element(notes, import->notes->pdata[i]);
    json_object_set_int_member(object, "skipped", import->skipped);
}

static void say_layout(const OqcImport *import)
{
    g_autoptr(GString) used = g_string_new(NULL);

    for (guint column = 0; column < OQC_IMPORT_COLUMNS; column++) {
        const guint place = oqc_table_get_place(import->table, column);

        if (place != OQC_TABLE_ABSENT)
            g_string_append_printf(used, "%s%s = “%s”", used->len > 0 ? ", " : "",
                                   oqc_import_columns[column].key,
                                   oqc_table_heading(import->table, place));
    }
    if (used->len > 0)
        oqc_terminal_say("Columns: %s.", used->str);
}

static void preview(const OqcCli *cli, const OqcImport *import, JsonObject *object)
{
    JsonArray *array = oqc_json_add_array(object, "lots");

    print_heading(cli);
    for (guint i = 0; i < import->lots->len; i++) {
        const OqcPendingLot lot =
            oqc_imported_lot_get(&g_array_index(import->lots, OqcImportedLot, i));

        print_pending(cli, array, &lot);
    }
}

static OqcImport *read_export(OqcCli *cli, OqcDb *db, GError **error)
{
    static const char *const marks[] = {"point", "comma", NULL};
    int mark = -1;

    if (!oqc_cli_choice(cli, "decimal", marks, &mark, error))
        return NULL;

    const OqcImportChoices choices = {
        .source = {oqc_cli_option(cli, "encoding"), oqc_cli_option(cli, "sheet")},
        .columns = oqc_cli_option(cli, "columns"),
        .pieces = oqc_cli_option(cli, "pieces"),
        .decimal = (OqcDecimal)(OQC_DECIMAL_POINT + mark),
        .add_up = oqc_cli_flag(cli, "add-up"),
        .skip_other_products = oqc_cli_flag(cli, "skip-other-products"),
        .skip_bad_rows = oqc_cli_flag(cli, "skip-bad-rows"),
    };

    return oqc_import_read(db, oqc_cli_argument(cli, 0), &choices, error);
}

static gboolean run_import(OqcCli *cli, GError **error)
{
    OqcDb *db = oqc_cli_signed_in(cli, error);
    g_autoptr(OqcImport) import = db != NULL ? read_export(cli, db, error) : NULL;
    g_autoptr(JsonObject) object = json_object_new();
    OqcPendingImport counts = {0};

    if (import == NULL)
        return FALSE;
    if (!oqc_cli_flag(cli, "json"))
        say_layout(import);
    for (guint i = 0; i < import->notes->len; i++)
        oqc_terminal_say("%s", (const char *)import->notes->pdata[i]);
    if (import->questions->len > 0)
        return refuse_questions(import, error);

    const guint said = import->notes->len;

    if (oqc_cli_flag(cli, "preview"))
        preview(cli, import, object);
    else if (!oqc_pending_import(db, import, &counts, error))
        return FALSE;
    for (guint i = said; i < import->notes->len; i++)
        oqc_terminal_say("%s", (const char *)import->notes->pdata[i]);
    if (counts.disagreeing > 0)
        oqc_terminal_say("For a lot that is opened already, see “oqc lot correct”.");
    json_object_set_int_member(object, "disagreeing", counts.disagreeing);
    json_object_set_int_member(object, "added", counts.added);
    json_object_set_int_member(object, "unchanged", counts.unchanged);
    json_object_set_int_member(object, "opened", counts.opened);
    describe_layout(object, import);
    if (oqc_cli_flag(cli, "json"))
        oqc_cli_print_object(object);
    else if (!oqc_cli_flag(cli, "preview"))
        oqc_cli_print("Lots: %u new or changed, %u already pending, %u already opened.\n",
                      counts.added, counts.unchanged, counts.opened);
    return TRUE;
}

static const OqcOption import_options[] = {
    {"preview", NULL, "Show the lots, and import nothing"},
    {"columns", "LIST", "What columns mean, as in size=F,customer=none; it is remembered"},
    {"decimal", "MARK", "point or comma, for a count such as 12.000; it is remembered"},
    {"pieces", "LIST", "The pieces in a unit of measure, as in BOX=200"},
    {"add-up", NULL, "Add up the rows of one lot"},
    {"skip-other-products", NULL, "Leave out rows of products that this station lacks"},
    {"skip-bad-rows", NULL, "Leave out rows with no name, no product or no usable size"},
    {"sheet", "NAME", "The sheet of a workbook"},
    {"encoding", "NAME", "The file's encoding, such as GBK or WINDOWS-1251"},
    {0},
};

const OqcCommand oqc_pending_commands[] = {
    {"lot import", "FILE", "Take pending lots from an ERP export", import_options, run_import},
    {"lot pending", "", "List the lots that await opening", NULL, run_pending},
    {"lot withdraw", "LOT", "Take a lot off the pending list", NULL, run_withdraw},
    {0},
};
