/* Finding a table in a file, and reading its cells. */
#include "app/common/error.h"
#include "app/text/decode.h"
#include "app/text/table/table-private.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* Room for the rules and page headers of a printed list. */
#define MAX_TEXT_ROWS (3 * OQC_TABLE_MAX_ROWS)

typedef struct {
    guint row;
    guint names; /* how well its headings fit */
    guint cells;
} Header;

static gboolean is_rule(const OqcSheet *sheet, guint row)
{
    gsize length = 0;

    for (guint place = 0; place < oqc_sheet_row(sheet, row)->width; place++) {
        const char *cell = oqc_sheet_cell(sheet, row, place);

        if (cell[strspn(cell, "-=_+|: ")] != '\0')
            return FALSE;
        length += strlen(cell);
    }
    return length >= 3;
}

static Header weigh_row(const OqcTable *table, const OqcSheet *sheet, guint row)
{
    g_autofree OqcFit *fits = g_new0(OqcFit, table->n_columns);
    Header header = {row};

    for (guint place = 0; place < MIN(oqc_sheet_row(sheet, row)->width, OQC_SHEET_MAX_COLUMNS);
         place++) {
        const char *cell = oqc_sheet_cell(sheet, row, place);
        const OqcHeadingMatch match = oqc_heading_match(cell, table->columns, table->n_columns);

        fits[match.column] = MAX(fits[match.column], match.fit);
        header.cells += *cell != '\0';
    }
    for (guint column = 0; column < table->n_columns; column++)
        if (fits[column] > OQC_FIT_POSSIBLE)
            header.names += table->columns[column].required ? 4 : 1;
    return header;
}

static gboolean is_better(Header one, Header other)
{
    return one.names != other.names ? one.names > other.names
                                    : one.names == 0 && one.cells > other.cells;
}

/* The first row that names the most. If none names anything, the first of the fullest. */
static Header find_header(const OqcTable *table, const OqcSheet *sheet)
{
    Header best = {0};

    for (guint row = 0; row < MIN(sheet->rows->len, OQC_SHEET_MAX_TITLE_ROWS); row++) {
        const Header header = weigh_row(table, sheet, row);

        if (is_better(header, best) && !is_rule(sheet, row))
            best = header;
    }
    return best;
}

/* The header decides the separator. */
static gboolean load_text(OqcTable *table, const GString *bytes, const char *encoding,
                          GError **error)
{
    g_autofree char *text =
        oqc_text_decode(bytes->str, bytes->len, table->name, encoding, &table->doubt, error);
    Header best = {0};
    char separator = ',';

    if (text == NULL)
        return FALSE;
    for (const char *trial = ",;\t|"; *trial != '\0'; trial++) {
        g_autoptr(OqcSheet) top = oqc_sheet_from_text(text, *trial, OQC_SHEET_MAX_TITLE_ROWS);
        const Header header = find_header(table, top);

        if (is_better(header, best) || (header.names == best.names && header.cells > best.cells)) {
            best = header;
            separator = *trial;
        }
    }
    table->sheet = oqc_sheet_from_text(text, separator, MAX_TEXT_ROWS);
    table->header = best.row;
    return TRUE;
}

static gboolean load_workbook(OqcTable *table, const char *path, const char *wanted, GError **error)
{
    g_autoptr(GPtrArray) sheets = oqc_sheets_from_workbook(path, table->name, error);
    guint chosen = wanted != NULL ? OQC_TABLE_ABSENT : 0;
    Header best = {0};

    for (guint i = 0; sheets != NULL && i < sheets->len; i++) {
        const OqcSheet *sheet = sheets->pdata[i];
        const Header header = find_header(table, sheet);
        char *name = sheet->rows->len > 0 ? g_strdup(sheet->name) : NULL;

        if (name == NULL)
            continue;
        g_ptr_array_add(table->sheet_names, name);
        if (wanted != NULL ? oqc_text_find(wanted, (const char *const[]){name, NULL}) == 0
                           : is_better(header, best)) {
            best = header;
            chosen = i;
            table->rival = NULL;
        } else if (wanted == NULL && header.names == best.names) {
            table->rival = name;
        }
    }
    if (sheets != NULL && chosen == OQC_TABLE_ABSENT)
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("%s has no sheet “%s” with anything in it. Check the name."), table->name,
                    wanted);
    if (sheets == NULL || chosen == OQC_TABLE_ABSENT)
        return FALSE;
    table->sheet = g_ptr_array_steal_index(sheets, chosen);
    table->header = best.row;
    return TRUE;
}

/* Exports made page by page, or joined together, repeat their header. */
static gboolean repeats_header(const OqcTable *table, guint row)
{
    for (guint place = 0; place < table->width; place++)
        if (g_ascii_strcasecmp(oqc_sheet_cell(table->sheet, row, place),
                               oqc_table_heading(table, place)) != 0)
            return FALSE;
    return TRUE;
}

static gboolean refuse_row(const OqcTable *table, guint number, const char *cause, GError **error)
{
    g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT, _("%s, row %u: %s"), table->name, number, cause);
    return FALSE;
}

static gboolean list_rows(OqcTable *table, GError **error)
{
    const OqcSheet *sheet = table->sheet;

    if (sheet->open_quote != 0)
        return refuse_row(table, sheet->open_quote,
                          _("A quotation mark is never closed. Close it or remove it."), error);
    if (sheet->rows->len > 0)
        table->width = oqc_sheet_row(sheet, table->header)->width;
    for (guint row = table->header + 1; row < sheet->rows->len; row++) {
        const OqcSheetRow *cells = oqc_sheet_row(sheet, row);

        if (row + 1 == MAX_TEXT_ROWS ||
            table->rows->len == OQC_TABLE_MAX_ROWS + OQC_SHEET_MAX_TITLE_ROWS)
            return refuse_row(table, cells->number, _("The table has over 100000 rows. Split it."),
                              error);
        if (is_rule(sheet, row) || repeats_header(table, row))
            continue;
        if (cells->width > table->width && sheet->separator != '\0')
            return refuse_row(
                table, cells->number,
                _("The row has more cells than the header. Give every column a "
                  "heading, and put a cell that holds a separator in quotation marks."),
                error);
        table->width = MAX(table->width, cells->width);
        g_array_append_val(table->rows, row);
    }
    return table->width <= OQC_SHEET_MAX_COLUMNS ||
           refuse_row(table, oqc_sheet_row(sheet, table->header)->number,
                      _("The table has over 1024 columns. Check that this is the right file."),
                      error);
}

OqcTable *oqc_table_load(const char *path, const OqcTableSource *source, const OqcColumn *columns,
                         guint n_columns, GError **error)
{
    g_autoptr(GString) bytes = oqc_text_load_bytes(path, OQC_TABLE_MAX_BYTES, error);
    g_autoptr(OqcTable) table = g_new0(OqcTable, 1);

    table->name = g_utf8_make_valid(path, -1);
    table->sheet_names = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    table->rows = g_array_new(FALSE, FALSE, sizeof(guint));
    table->columns = columns;
    table->n_columns = n_columns;
    if (bytes == NULL ||
        !(g_str_has_prefix(bytes->str, "PK\3\4")
              ? load_workbook(table, path, source->sheet, error)
              : load_text(table, bytes, source->encoding, error)) ||
        !list_rows(table, error))
        return NULL;
    table->matches = g_new(OqcHeadingMatch, table->width);
    for (guint place = 0; place < table->width; place++)
        table->matches[place] =
            oqc_heading_match(oqc_table_heading(table, place), columns, n_columns);
    table->places = g_new(guint, n_columns);
    for (guint column = 0; column < n_columns; column++)
        table->places[column] = OQC_TABLE_UNSETTLED;
    return g_steal_pointer(&table);
}

void oqc_table_free(OqcTable *table)
{
    g_free(table->name);
    g_free(table->doubt);
    g_ptr_array_unref(table->sheet_names);
    g_clear_pointer(&table->sheet, oqc_sheet_free);
    g_array_unref(table->rows);
    g_free(table->matches);
    g_free(table->places);
    g_free(table);
}

const OqcSheet *oqc_table_get_sheet(const OqcTable *table)
{
    return table->sheet;
}

const char *const *oqc_table_get_sheet_names(const OqcTable *table)
{
    return (const char *const *)table->sheet_names->pdata;
}

const char *oqc_table_get_doubt(const OqcTable *table)
{
    return table->doubt;
}

gboolean oqc_table_check_sheet(const OqcTable *table, GError **error)
{
    if (table->rival != NULL)
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("%s: the sheets “%s” and “%s” both hold such a table. Choose a sheet."),
                    table->name, table->sheet->name, table->rival);
    return table->rival == NULL;
}

guint oqc_table_width(const OqcTable *table)
{
    return table->width;
}

guint oqc_table_rows(const OqcTable *table)
{
    return table->rows->len;
}

guint oqc_table_row_number(const OqcTable *table, guint row)
{
    return oqc_sheet_row(table->sheet, g_array_index(table->rows, guint, row))->number;
}

const char *oqc_table_heading(const OqcTable *table, guint place)
{
    return oqc_sheet_cell(table->sheet, table->header, place);
}

const char *oqc_table_cell(const OqcTable *table, guint row, guint place)
{
    return oqc_sheet_cell(table->sheet, g_array_index(table->rows, guint, row), place);
}

gboolean oqc_table_is_number(const OqcTable *table, guint row, guint place)
{
    const OqcSheetRow *cells = oqc_sheet_row(table->sheet, g_array_index(table->rows, guint, row));

    return place < cells->width && table->sheet->numeric->data[cells->first + place];
}

gboolean oqc_table_says_total(const char *cell)
{
    /* SAP marks its totals with stars, and others add a count: "合计(3条)", "Total: 3". */
    if (*cell == '*' && cell[strspn(cell, "* ")] == '\0')
        return TRUE;

    g_autofree char *normal = g_utf8_normalize(cell, -1, G_NORMALIZE_NFKC);
    g_autofree char *word = g_strndup(normal, strcspn(normal, "(:"));
    g_autofree char *plain = oqc_heading_plain(word);

    return oqc_heading_is_listed(
        "total|totals|subtotal|grandtotal|sum|overallresult|合计|小计|总计|"
        "共计|总数|总合计|本页合计|本页小计|合計|小計|總計",
        plain);
}

const char *oqc_table_text(const OqcTable *table, guint row, guint column)
{
    return oqc_table_cell(table, row, oqc_table_get_place(table, column));
}

void oqc_table_blame(const OqcTable *table, guint row, guint column, GError **error)
{
    g_autofree char *letters = oqc_sheet_letters(oqc_table_get_place(table, column));

    g_prefix_error(error, _("%s, cell %s%u: "), table->name, letters,
                   oqc_table_row_number(table, row));
}

/* "12E3" is a fair serial; a spreadsheet always writes the exponent's sign. */
static gboolean is_rounded_number(const char *cell)
{
    return strchr(cell, '+') != NULL &&
           g_regex_match_simple("^\\d([.,]\\d+)?e\\+\\d{2,3}$", cell, G_REGEX_CASELESS, 0);
}

const char *oqc_table_identifier(const OqcTable *table, guint row, guint column, GError **error)
{
    const char *cell = oqc_table_text(table, row, column);

    if (*cell == '\0')
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT,
                            _("The cell is empty. Fill it in or delete the row."));
    else if (strchr(cell, '\n') != NULL)
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT,
                            _("The cell holds a line break. Remove it."));
    else if (is_rounded_number(cell))
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("A spreadsheet has rounded this to “%s”, and its digits are lost. Format the "
                      "column as text and enter it again."),
                    cell);
    else
        return cell;
    oqc_table_blame(table, row, column, error);
    return NULL;
}
