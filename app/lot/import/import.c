#include "app/lot/import/import.h"

#include "app/common/error.h"
#include "app/lot/import/import-private.h"
#include "app/product/catalogue.h"
#include "app/sampling/tables.h"
#include "app/text/quantity.h"
#include "db/format/name.h"
#include "db/records/revision.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define MAX_QUESTIONS 5

void oqc_importer_ask(OqcImporter *importer, OqcImportAnswer answer, GError *error)
{
    OqcImport *import = importer->import;

    if (import->n_questions++ < MAX_QUESTIONS || (answer & ~import->needs) != 0)
        g_ptr_array_add(import->questions, g_strdup(error->message));
    import->needs |= answer;
    import->heeds |= answer;
    g_error_free(error);
}

void oqc_importer_note(OqcImporter *importer, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_ptr_array_add(importer->import->notes, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

static const char *look_up_product(const OqcImporter *importer, const char *text, gsize length)
{
    g_autofree char *name = g_strndup(text, length);
    g_autofree char *key = oqc_name_key(name);
    const char *product = g_hash_table_lookup(importer->products, key);

    /* SAP pads a material's number with zeros. */
    if (product == NULL && key[strspn(key, "0123456789")] == '\0')
        product = g_hash_table_lookup(importer->products, key + strspn(key, "0"));
    return product;
}

/* Odoo writes "[CODE] Name", and ERPNext "CODE: Name". A code elsewhere in a text does not count:
 * that is how the cable for a product is named. */
const char *oqc_importer_find_product(const OqcImporter *importer, const char *cell)
{
    const char *product = *cell != '\0' ? look_up_product(importer, cell, strlen(cell)) : NULL;

    if (product == NULL && *cell == '[')
        product = look_up_product(importer, cell + 1, strcspn(cell + 1, "]"));
    if (product == NULL && strchr(cell, ':') != NULL)
        product = look_up_product(importer, cell, strcspn(cell, ":"));
    return product;
}

static gboolean list_known(OqcImporter *importer, OqcDb *db, GError **error)
{
    OqcImport *import = importer->import;

    import->products = oqc_catalogue_names(db, error);

    g_autoptr(GPtrArray) plans = import->products != NULL
                                     ? oqc_db_list_current_revisions(db, OQC_REVISION_PLAN, error)
                                     : NULL;

    if (plans == NULL)
        return FALSE;
    for (char **product = import->products; *product != NULL; product++)
        g_hash_table_insert(importer->products, oqc_name_key(*product), *product);
    for (guint i = 0; i < plans->len; i++) {
        const OqcRevision *plan = plans->pdata[i];

        if (plan->customer != NULL && plan->text != NULL)
            g_hash_table_add(importer->customers, oqc_name_key(plan->customer));
    }
    return TRUE;
}

static gboolean choose_pieces(OqcImporter *importer, GError **error)
{
    const char *text = importer->choices.pieces;
    g_auto(GStrv) pairs = g_strsplit(text != NULL ? text : "", ",", -1);

    for (char **pair = pairs; *pair != NULL; pair++) {
        g_auto(GStrv) sides = g_strsplit(*pair, "=", 2);
        gint64 pieces = 0;

        if (g_strv_length(sides) != 2 || *sides[0] == '\0' ||
            !oqc_integer_parse(sides[1], 1, OQC_MAX_LOT_SIZE, &pieces, NULL)) {
            g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                        _("“%s” is not a unit with its pieces. Write it as BOX=200."), *pair);
            return FALSE;
        }
        g_hash_table_insert(importer->pieces, oqc_heading_plain(sides[0]),
                            GINT_TO_POINTER((int)pieces));
    }
    return TRUE;
}

static char *bookmark_for(const OqcTable *table)
{
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);

    for (guint place = 0; place < oqc_table_width(table); place++) {
        g_autofree char *heading = oqc_heading_plain(oqc_table_heading(table, place));

        g_checksum_update(sum, (const guchar *)heading, (gssize)strlen(heading) + 1);
    }
    return g_strconcat("layout-", g_checksum_get_string(sum), NULL);
}

/* The decimal mark as a digit, then the columns that are settled so far. */
static char *write_layout(const OqcImporter *importer)
{
    GString *layout = g_string_new(NULL);

    g_string_printf(layout, "%d", (int)importer->choices.decimal);
    for (guint column = 0; column < OQC_IMPORT_COLUMNS; column++) {
        const guint place = oqc_table_get_place(importer->table, column);
        g_autofree char *letters = place != OQC_TABLE_ABSENT ? oqc_sheet_letters(place) : NULL;

        if (oqc_table_is_settled(importer->table, column))
            g_string_append_printf(layout, "%s%s=%s", layout->len > 1 ? "," : "",
                                   oqc_import_columns[column].key, letters ? letters : "none");
    }
    return g_string_free(layout, FALSE);
}

static gboolean choose_layout(OqcImporter *importer, OqcDb *db, GError **error)
{
    OqcImportChoices *choices = &importer->choices;
    const gboolean chosen = choices->columns != NULL || choices->decimal != OQC_DECIMAL_UNKNOWN;
    g_autofree char *bookmark = bookmark_for(importer->table);
    g_autofree char *remembered = oqc_db_get_bookmark(db, bookmark, error);

    if (remembered == NULL)
        return FALSE;
    if (*remembered >= '0' && *remembered <= '0' + OQC_DECIMAL_COMMA &&
        oqc_table_choose(importer->table, remembered + 1, NULL)) {
        if (choices->decimal == OQC_DECIMAL_UNKNOWN)
            choices->decimal = (OqcDecimal)(*remembered - '0');
        oqc_importer_note(importer, "%s",
                          _("What was chosen for an earlier file with these headings applies."));
    }
    if (!oqc_table_choose(importer->table, choices->columns, error))
        return FALSE;
    importer->import->layout = chosen ? write_layout(importer) : NULL;
    return TRUE;
}

gboolean oqc_import_remember(const OqcImport *import, OqcDb *db, GError **error)
{
    g_autofree char *bookmark = bookmark_for(import->table);

    return import->layout == NULL || oqc_db_set_bookmark(db, bookmark, import->layout, error);
}

static void note_source(OqcImporter *importer)
{
    const OqcTable *table = importer->table;
    GError *error = NULL;

    if (oqc_table_get_doubt(table) != NULL)
        oqc_importer_note(importer, "%s", oqc_table_get_doubt(table));
    if (oqc_table_get_doubt(table) != NULL || importer->choices.source.encoding != NULL)
        importer->import->heeds |= OQC_ANSWER_ENCODING;
    if (!oqc_table_check_sheet(table, &error))
        oqc_importer_ask(importer, OQC_ANSWER_SHEET, error);
    if (g_strv_length((char **)oqc_table_get_sheet_names(table)) > 1) {
        importer->import->heeds |= OQC_ANSWER_SHEET;
        oqc_importer_note(importer, _("Only the sheet “%s” is read."),
                          oqc_table_get_sheet(table)->name);
    }
}

OqcImport *oqc_import_read(OqcDb *db, const char *path, const OqcImportChoices *choices,
                           GError **error)
{
    OqcTable *table =
        oqc_table_load(path, &choices->source, oqc_import_columns, OQC_IMPORT_COLUMNS, error);

    if (table == NULL)
        return NULL;

    g_autoptr(OqcImport) import = g_new0(OqcImport, 1);
    g_autoptr(GHashTable) products = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) customers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) pieces = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    OqcImporter importer = {import, table, *choices, products, customers, pieces};

    import->table = table;
    import->lots = g_array_new(FALSE, FALSE, sizeof(OqcImportedLot));
    import->questions = g_ptr_array_new_with_free_func(g_free);
    import->notes = g_ptr_array_new_with_free_func(g_free);
    import->open_units = g_ptr_array_new_with_free_func(g_free);
    note_source(&importer);
    if (!list_known(&importer, db, error) || !choose_pieces(&importer, error) ||
        !choose_layout(&importer, db, error))
        return NULL;
    oqc_importer_find_columns(&importer);
    if ((import->needs & OQC_ANSWER_COLUMNS) == 0) {
        char *left_out = oqc_table_describe_left_out(table);

        if (left_out != NULL)
            g_ptr_array_add(import->notes, left_out);
        oqc_importer_read_rows(&importer);
    }
    return g_steal_pointer(&import);
}

void oqc_import_free(OqcImport *import)
{
    oqc_table_free(import->table);
    g_array_unref(import->lots);
    g_ptr_array_unref(import->questions);
    g_ptr_array_unref(import->notes);
    g_ptr_array_unref(import->open_units);
    g_free(import->layout);
    g_strfreev(import->products);
    g_free(import);
}

OqcPendingLot oqc_imported_lot_get(const OqcImportedLot *lot)
{
    return (OqcPendingLot){.name = lot->name,
                           .product = lot->product,
                           .size = lot->size,
                           .customer = lot->customer,
                           .order = lot->order,
                           .date_code = lot->date_code,
                           .notes = lot->notes};
}
