/* From the rows of an export to its lots. Every row becomes a lot, a note or a question. */
#include "app/common/error.h"
#include "app/lot/import/import-private.h"
#include "app/sampling/tables.h"
#include "db/format/name.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define REFUSED G_MAXUINT

typedef struct {
    OqcImporter *importer;
    OqcTable *table;
    guint row;
    OqcDecimal decimal;
    gboolean assumed; /* the decimal mark is custom's, and the file does not prove it */
    gboolean noted_mark;
    gboolean in_bulk; /* some row counts in more than pieces, so a missing unit says nothing */
    const char *unit_in_heading; /* "Qty (KPCS)" */
    GHashTable *seen;            /* the index of each lot by its key, or REFUSED */
    double subtotal, total;      /* of the sizes as they are written */
    GString *no_lots;            /* the numbers of the rows that are totals and captions */
} Reader;

static const char *cell(const Reader *reader, guint column)
{
    return oqc_table_text(reader->table, reader->row, column);
}

static const char *optional(const Reader *reader, guint column)
{
    return *cell(reader, column) != '\0' ? cell(reader, column) : NULL;
}

static gboolean is_workbook_number(const Reader *reader)
{
    return oqc_table_is_number(reader->table, reader->row,
                               oqc_table_get_place(reader->table, OQC_IMPORT_SIZE));
}

static const char *unit_of(const Reader *reader, const OqcCount *count)
{
    if (*count->unit != '\0')
        return count->unit;
    return reader->unit_in_heading != NULL ? reader->unit_in_heading
                                           : cell(reader, OQC_IMPORT_UNIT);
}

/* "810.000" is 810 or 810000. The other counts may prove which. If not, the point is the decimal
 * mark, unless the file has semicolons, as where the comma is; or other counts have no decimals. */
static void settle_decimal(Reader *reader)
{
    gboolean proved[2][OQC_DECIMAL_COMMA + 1] = {{FALSE}};
    gboolean bare = FALSE;
    gboolean pointed = FALSE;

    for (reader->row = 0; reader->row < oqc_table_rows(reader->table); reader->row++) {
        OqcCount count;

        if (is_workbook_number(reader) || !oqc_count_split(cell(reader, OQC_IMPORT_SIZE), &count))
            continue;
        proved[0][oqc_count_decimal(&count, FALSE)] = TRUE;
        if (oqc_count_is_ambiguous(&count) && oqc_count_pieces(unit_of(reader, &count)) == 1 &&
            oqc_importer_find_product(reader->importer, cell(reader, OQC_IMPORT_PRODUCT)) != NULL)
            proved[1][oqc_count_decimal(&count, TRUE)] = TRUE;
        bare |=
            strpbrk(count.digits, ".,") == NULL && count.digits[0] != '0' &&
            oqc_importer_find_product(reader->importer, cell(reader, OQC_IMPORT_PRODUCT)) != NULL;
        pointed |= strchr(count.digits, '.') != NULL;
    }
    for (int by_wholeness = 0; by_wholeness <= 1; by_wholeness++) {
        const gboolean point = proved[by_wholeness][OQC_DECIMAL_POINT];
        const gboolean comma = proved[by_wholeness][OQC_DECIMAL_COMMA];

        if (point != comma)
            reader->decimal = point ? OQC_DECIMAL_POINT : OQC_DECIMAL_COMMA;
        reader->assumed = by_wholeness;
        if (point || comma)
            return;
    }
    if (oqc_table_get_sheet(reader->table)->separator != ';' && !(bare && pointed))
        reader->decimal = OQC_DECIMAL_POINT;
}

static double written_size(const Reader *reader, OqcCount *count)
{
    if (!oqc_count_split(cell(reader, OQC_IMPORT_SIZE), count))
        return NAN;
    return oqc_count_value(count, is_workbook_number(reader) ? OQC_DECIMAL_POINT : reader->decimal);
}

/* Takes the error of a cell. Returns FALSE. */
static gboolean refuse(Reader *reader, guint column, OqcImportAnswer answer, GError *error)
{
    const OqcImportChoices *choices = &reader->importer->choices;
    OqcImport *import = reader->importer->import;

    if (column != OQC_TABLE_ABSENT)
        oqc_table_blame(reader->table, reader->row, column, &error);
    if (((answer & OQC_ANSWER_BAD_ROWS) && choices->skip_bad_rows) ||
        ((answer & OQC_ANSWER_OTHER_PRODUCTS) && choices->skip_other_products)) {
        oqc_importer_note(reader->importer, _("Left out: %s"), error->message);
        import->skipped++;
        import->heeds |= answer;
        g_error_free(error);
    } else {
        oqc_importer_ask(reader->importer, answer, error);
    }
    return FALSE;
}

static int find_pieces(Reader *reader, const char *unit)
{
    OqcImport *import = reader->importer->import;
    const int known = oqc_count_pieces(unit);

    if (known > 0 && g_hash_table_size(reader->importer->pieces) == 0)
        return known;

    g_autofree char *plain = oqc_heading_plain(unit);
    const int chosen = GPOINTER_TO_INT(g_hash_table_lookup(reader->importer->pieces, plain));

    if (known == 0 && import->open_units->len < 8 &&
        !g_ptr_array_find_with_equal_func(import->open_units, unit, g_str_equal, NULL)) {
        g_ptr_array_add(import->open_units, g_strdup(unit));
        import->heeds |= OQC_ANSWER_PIECES;
    }
    return chosen > 0 ? chosen : known;
}

static gboolean check_mark(Reader *reader, const OqcCount *count, int pieces, double size)
{
    if (is_workbook_number(reader) || !oqc_count_is_ambiguous(count))
        return TRUE;
    reader->importer->import->heeds |= OQC_ANSWER_DECIMAL;
    /* 1.200 KPCS is a whole number either way. */
    if (reader->decimal == OQC_DECIMAL_UNKNOWN ||
        (reader->assumed && pieces > 1 && !g_str_has_suffix(count->digits, ".000")))
        return refuse(reader, OQC_IMPORT_SIZE, OQC_ANSWER_DECIMAL,
                      g_error_new(OQC_ERROR, OQC_ERROR_INPUT,
                                  _("“%s” is ambiguous: its mark could separate thousands or "
                                    "decimals. Say which the decimal mark is."),
                                  count->digits));
    if (reader->assumed && !reader->noted_mark)
        oqc_importer_note(
            reader->importer,
            _("“%s” is read as %.15g. If that is wrong, say which the decimal mark is."),
            count->digits, size);
    reader->noted_mark = TRUE;
    return TRUE;
}

static gboolean read_size(Reader *reader, OqcImportedLot *lot)
{
    OqcCount count;
    const double written = written_size(reader, &count);
    const char *unit = unit_of(reader, &count);
    const int pieces = isnan(written) ? 1 : find_pieces(reader, unit);

    /* "5 K" beside "PCS" is 5000, but "5 PCS" beside "BOX" is nothing that can be known. */
    if (unit != cell(reader, OQC_IMPORT_UNIT) && pieces > 0) {
        const int beside = find_pieces(reader, cell(reader, OQC_IMPORT_UNIT));

        if (beside != 1 && beside != pieces)
            return refuse(reader, OQC_IMPORT_UNIT, OQC_ANSWER_BAD_ROWS,
                          g_error_new(OQC_ERROR, OQC_ERROR_INPUT,
                                      _("The size has two units, “%s” and “%s”. Keep one."), unit,
                                      cell(reader, OQC_IMPORT_UNIT)));
    }
    if (*unit == '\0' && reader->in_bulk)
        return refuse(reader, OQC_IMPORT_UNIT, OQC_ANSWER_BAD_ROWS,
                      g_error_new_literal(
                          OQC_ERROR, OQC_ERROR_INPUT,
                          _("The unit is missing, and other rows are not in pieces. Fill it in.")));
    if (pieces == 0)
        return refuse(reader, OQC_IMPORT_SIZE, OQC_ANSWER_PIECES | OQC_ANSWER_BAD_ROWS,
                      g_error_new(OQC_ERROR, OQC_ERROR_INPUT,
                                  _("The size is in “%s”. Say how many pieces that is."), unit));
    if (!isnan(written) && !check_mark(reader, &count, pieces, written))
        return FALSE;

    const double size = round(written * pieces);

    if (!(fabs(written * pieces - size) < 1e-6 && size >= 1 && size <= OQC_MAX_LOT_SIZE))
        return refuse(reader, OQC_IMPORT_SIZE, OQC_ANSWER_BAD_ROWS,
                      g_error_new(OQC_ERROR, OQC_ERROR_INPUT,
                                  _("“%s” does not fit. Give a whole number from %lld to %lld."),
                                  cell(reader, OQC_IMPORT_SIZE), 1LL, (long long)OQC_MAX_LOT_SIZE));
    lot->size = (int)size;
    return TRUE;
}

static gboolean read_details(Reader *reader, OqcImportedLot *lot)
{
    GError *error = NULL;

    lot->customer = optional(reader, OQC_IMPORT_CUSTOMER);
    lot->date_code = optional(reader, OQC_IMPORT_DATE_CODE);
    lot->notes = optional(reader, OQC_IMPORT_NOTES);
    if (optional(reader, OQC_IMPORT_ORDER) != NULL)
        lot->order = oqc_table_identifier(reader->table, reader->row, OQC_IMPORT_ORDER, &error);
    return error == NULL ? read_size(reader, lot)
                         : refuse(reader, OQC_TABLE_ABSENT, OQC_ANSWER_BAD_ROWS, error);
}

/* No choice to skip covers this, or part of a lot would pass for all of it. */
static void add_to_earlier(Reader *reader, OqcImportedLot *lot, guint index)
{
    OqcImport *import = reader->importer->import;
    OqcImportedLot *earlier =
        index != REFUSED ? &g_array_index(import->lots, OqcImportedLot, index) : NULL;
    const gboolean addable = earlier != NULL && lot->size > 0 && earlier->product == lot->product &&
                             oqc_name_equal(earlier->customer, lot->customer) &&
                             lot->size <= OQC_MAX_LOT_SIZE - earlier->size;

    if (earlier == NULL && lot->size == 0)
        return;
    import->heeds |= addable ? OQC_ANSWER_ADD_UP : 0;
    if (addable && reader->importer->choices.add_up) {
        earlier->size += lot->size;
        oqc_importer_note(reader->importer, _("Row %u is added to lot %s, which makes %d."),
                          oqc_table_row_number(reader->table, reader->row), earlier->name,
                          earlier->size);
        return;
    }
    refuse(reader, OQC_IMPORT_LOT, addable ? OQC_ANSWER_ADD_UP : 0,
           g_error_new(OQC_ERROR, OQC_ERROR_INPUT,
                       addable
                           ? _("Lot %s is in the file twice. Have its rows added up, or keep one.")
                           : _("Lot %s is in the file twice. Keep one row for it."),
                       lot->name));
}

static void read_lot(Reader *reader, const char *product, double written)
{
    GArray *lots = reader->importer->import->lots;
    OqcImportedLot lot = {.row = reader->row, .product = product};
    GError *error = NULL;
    gpointer index = NULL;

    if (product == NULL) {
        refuse(
            reader, OQC_IMPORT_PRODUCT,
            optional(reader, OQC_IMPORT_PRODUCT) ? OQC_ANSWER_OTHER_PRODUCTS : OQC_ANSWER_BAD_ROWS,
            g_error_new(OQC_ERROR, OQC_ERROR_INPUT, _("There is no product “%s” on this station."),
                        cell(reader, OQC_IMPORT_PRODUCT)));
        return;
    }
    lot.name = oqc_table_identifier(reader->table, reader->row, OQC_IMPORT_LOT, &error);
    if (lot.name == NULL) {
        refuse(reader, OQC_TABLE_ABSENT, OQC_ANSWER_BAD_ROWS, error);
        return;
    }
    g_autofree char *key = oqc_name_key(lot.name);
    const gboolean sound = read_details(reader, &lot);

    /* A store where none of the lot is left takes nothing from it. */
    if (written == 0)
        return;
    if (g_hash_table_lookup_extended(reader->seen, key, NULL, &index)) {
        add_to_earlier(reader, &lot, GPOINTER_TO_UINT(index));
        return;
    }
    g_hash_table_insert(reader->seen, g_steal_pointer(&key),
                        GUINT_TO_POINTER(sound ? lots->len : REFUSED));
    if (sound)
        g_array_append_val(lots, lot);
}

/* Odoo heads each group with its name and count: "WH/Stock (12)". */
static gboolean heads_group(const char *text)
{
    const char *open = strrchr(text, '(');
    const gsize digits = open != NULL ? strspn(open + 1, "0123456789") : 0;

    return digits > 0 && open > text && open[-1] == ' ' && g_str_equal(open + 1 + digits, ")");
}

/* Totals, with a word or without; and titles, signatures and other lines of prose. */
static gboolean is_no_lot(const Reader *reader, gboolean of_product, double written)
{
    const char *lot = cell(reader, OQC_IMPORT_LOT);
    const char *product = cell(reader, OQC_IMPORT_PRODUCT);
    const char *first = "";
    gboolean says_total = FALSE;

    if (*lot != '\0' && *product != '\0' && !isnan(written))
        return oqc_table_says_total(lot) || (!of_product && oqc_table_says_total(product));
    if (*lot != '\0' && of_product)
        return FALSE;
    for (guint place = 0; place < oqc_table_width(reader->table); place++) {
        const char *text = oqc_table_cell(reader->table, reader->row, place);

        first = *first == '\0' ? text : first;
        says_total |= oqc_table_says_total(text);
    }
    if (says_total || heads_group(first))
        return TRUE;
    if (!isnan(written))
        return *lot == '\0' && !of_product && *product == '\0' &&
               (fabs(written - reader->subtotal) < 1e-6 || fabs(written - reader->total) < 1e-6);
    return !of_product && ((*lot == '\0' && *product == '\0') || strpbrk(first, ": ") != NULL ||
                           !g_str_is_ascii(first));
}

static void read_row(Reader *reader)
{
    const char *product =
        oqc_importer_find_product(reader->importer, cell(reader, OQC_IMPORT_PRODUCT));
    OqcCount count;
    const double written = written_size(reader, &count);

    if (is_no_lot(reader, product != NULL, written)) {
        g_string_append_printf(reader->no_lots, "%s%u", reader->no_lots->len > 0 ? ", " : "",
                               oqc_table_row_number(reader->table, reader->row));
        reader->subtotal = isnan(written) ? reader->subtotal : 0;
        return;
    }
    reader->subtotal += isnan(written) ? 0 : written;
    reader->total += isnan(written) ? 0 : written;
    read_lot(reader, product, written);
}

static gboolean is_pack(const char *unit)
{
    g_autofree char *plain = oqc_heading_plain(unit);

    return oqc_heading_is_listed("box|boxes|ctn|carton|cartons|tray|trays|reel|reels|pack|packs|"
                                 "pallet|pallets|set|sets|kg|箱|盒|盘|包|托|卷|套",
                                 plain);
}

/* The brackets of a heading mostly hold something else: "库存量(主单位)", "Quantity (Items)". */
static char *find_unit_in_heading(const OqcTable *table)
{
    g_autofree char *remark =
        oqc_heading_remark(oqc_table_heading(table, oqc_table_get_place(table, OQC_IMPORT_SIZE)));
    g_autofree char *plain = remark != NULL ? oqc_heading_plain(remark) : NULL;

    return plain != NULL && *plain != '\0' && (oqc_count_pieces(plain) > 0 || is_pack(plain))
               ? g_steal_pointer(&remark)
               : NULL;
}

/* A report can say it once, in its title: "单位：千片". */
static char *find_unit_in_title(OqcImporter *importer)
{
    const OqcSheet *sheet = oqc_table_get_sheet(importer->table);
    g_autoptr(GRegex) stated =
        g_regex_new("(?:单位|單位|units?|uom)\\s*[:：]\\s*([\\pL']+0*)", G_REGEX_CASELESS, 0, NULL);

    if (oqc_table_rows(importer->table) == 0 ||
        oqc_table_get_place(importer->table, OQC_IMPORT_UNIT) != OQC_TABLE_ABSENT)
        return NULL;
    for (guint row = 0;
         oqc_sheet_row(sheet, row)->number < oqc_table_row_number(importer->table, 0); row++) {
        for (guint place = 0; place < oqc_table_width(importer->table); place++) {
            g_autoptr(GMatchInfo) match = NULL;
            g_autofree char *unit =
                g_regex_match(stated, oqc_sheet_cell(sheet, row, place), 0, &match)
                    ? g_match_info_fetch(match, 1)
                    : NULL;

            if (unit != NULL && (oqc_count_pieces(unit) > 1 || is_pack(unit))) {
                oqc_importer_note(importer, _("The title says that sizes are in “%s”."), unit);
                return g_steal_pointer(&unit);
            }
        }
    }
    return NULL;
}

/* Some programs write a document's customer beside its first line only. */
static void note_missing_customers(OqcImporter *importer)
{
    const GArray *lots = importer->import->lots;
    const OqcImportedLot *first = NULL;
    guint without = 0;

    for (guint i = 0; i < lots->len; i++) {
        const OqcImportedLot *lot = &g_array_index(lots, OqcImportedLot, i);

        if (lot->customer == NULL && without++ == 0)
            first = lot;
    }
    if (first != NULL && without < lots->len)
        oqc_importer_note(
            importer, _("Lots with no customer, beside others that have one: %u. The first is %s."),
            without, first->name);
}

void oqc_importer_read_rows(OqcImporter *importer)
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GString) no_lots = g_string_new(NULL);
    g_autofree char *headed = find_unit_in_heading(importer->table);
    g_autofree char *titled = headed == NULL ? find_unit_in_title(importer) : NULL;
    Reader reader = {.importer = importer,
                     .table = importer->table,
                     .decimal = importer->choices.decimal,
                     .unit_in_heading = headed != NULL ? headed : titled,
                     .seen = seen,
                     .no_lots = no_lots};

    for (reader.row = 0; reader.row < oqc_table_rows(reader.table) && !reader.in_bulk; reader.row++)
        reader.in_bulk =
            oqc_count_pieces(cell(&reader, OQC_IMPORT_UNIT)) != 1 &&
            oqc_importer_find_product(importer, cell(&reader, OQC_IMPORT_PRODUCT)) != NULL;
    if (reader.decimal == OQC_DECIMAL_UNKNOWN)
        settle_decimal(&reader);
    for (reader.row = 0; reader.row < oqc_table_rows(reader.table); reader.row++)
        read_row(&reader);
    if (no_lots->len > 0)
        oqc_importer_note(importer, _("Rows left out as totals or captions: %s."), no_lots->str);
    note_missing_customers(importer);
}
