#include "app/text/table.h"

#include "app/error.h"
#include "app/text/decode.h"
#include "app/text/quantity.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define MAX_TITLE_ROWS 50
#define ABSENT G_MAXUINT

struct OqcTable {
    char *name;
    const OqcColumn *columns;
    guint n_columns;
    guint *places;       /* of each column in the file, or ABSENT */
    guint width;         /* of the header */
    GStringChunk *store; /* holds the cells' text */
    GPtrArray *cells;    /* n_columns for each row */
    GArray *row_numbers; /* as a spreadsheet counts them */
};

typedef struct {
    const char *at;
    char separator;
    guint row;
    gboolean open_quote;
} Scanner;

static void scan_quoted(Scanner *scanner, GString *cell)
{
    const char *at = scanner->at + 1;

    for (; *at != '\0' && cell->len <= OQC_TEXT_MAX_LINE; at++) {
        if (*at == '"' && at[1] != '"') {
            scanner->at = at + 1;
            return;
        }
        at += *at == '"';
        g_string_append_c(cell, *at);
    }
    scanner->open_quote = TRUE;
    scanner->at = at + strlen(at);
}

static char *scan_cell(Scanner *scanner)
{
    const char ends[] = {scanner->separator, '\n', '\0'};
    g_autoptr(GString) cell = g_string_new(NULL);

    scanner->at += strspn(scanner->at, " ");
    if (*scanner->at == '"')
        scan_quoted(scanner, cell);
    const size_t length = strcspn(scanner->at, ends);
    g_string_append_len(cell, scanner->at, (gssize)length);
    scanner->at += length;
    /* ="007" is how exports keep a spreadsheet from dropping leading zeros. */
    if (cell->len >= 3 && g_str_has_prefix(cell->str, "=\"") &&
        strchr(cell->str + 2, '"') == cell->str + cell->len - 1) {
        g_string_truncate(cell, cell->len - 1);
        g_string_erase(cell, 0, 2);
    }
    return oqc_text_trim(cell->str);
}

/* The next row's cells, without the empty ones at its end. */
static GPtrArray *scan_row(Scanner *scanner)
{
    GPtrArray *cells = g_ptr_array_new_with_free_func(g_free);
    char end = '\0';

    scanner->row++;
    do {
        g_ptr_array_add(cells, scan_cell(scanner));
        end = *scanner->at;
        scanner->at += end != '\0';
    } while (end == scanner->separator);
    while (cells->len > 0 && *(const char *)cells->pdata[cells->len - 1] == '\0')
        g_ptr_array_set_size(cells, (int)cells->len - 1);
    return cells;
}

static gboolean is_heading(const OqcColumn *column, const char *cell)
{
    g_auto(GStrv) names = g_strsplit(column->names, "|", -1);
    g_autofree char *heading = g_strdup(cell);

    for (size_t n = strlen(heading); n > 0 && strchr(".:*", heading[n - 1]) != NULL; n--)
        heading[n - 1] = '\0';
    return oqc_text_find(heading, (const char *const *)names) >= 0;
}

/* Sets the places from `row`. Returns how many columns it names, or 0 if it lacks a required one.
 * `twice` becomes a column that it names twice, or ABSENT. */
static guint match_header(OqcTable *table, const GPtrArray *row, guint *twice)
{
    guint found = 0;

    *twice = ABSENT;
    table->width = row->len;
    for (guint column = 0; column < table->n_columns; column++) {
        table->places[column] = ABSENT;
        for (guint place = 0; place < row->len; place++) {
            if (!is_heading(&table->columns[column], row->pdata[place]))
                continue;
            if (table->places[column] != ABSENT)
                *twice = column;
            table->places[column] = place;
        }
        if (table->places[column] == ABSENT && table->columns[column].required)
            return 0;
        found += table->places[column] != ABSENT;
    }
    return found;
}

static char *first_name(const OqcColumn *column)
{
    return g_strndup(column->names, strcspn(column->names, "|"));
}

static void refuse_header(const OqcTable *table, GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);

    for (guint column = 0; column < table->n_columns; column++) {
        g_autofree char *name = first_name(&table->columns[column]);

        if (table->columns[column].required)
            g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "", name);
    }
    g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                _("%s has no header row. Add a row that names the columns: %s."), table->name,
                names->str);
}

/* The header decides the separator: the row and separator that name the most columns win. */
static gboolean find_header(OqcTable *table, const char *text, Scanner *scanner, GError **error)
{
    guint twice = ABSENT;
    guint best = 0;

    for (const char *separator = ",;\t|"; *separator != '\0'; separator++) {
        Scanner trial = {.at = text, .separator = *separator};

        while (*trial.at != '\0' && trial.row < MAX_TITLE_ROWS) {
            const Scanner before = trial;
            g_autoptr(GPtrArray) row = scan_row(&trial);
            const guint found = match_header(table, row, &twice);

            if (found > best) {
                best = found;
                *scanner = before;
            }
        }
    }
    if (best == 0) {
        refuse_header(table, error);
        return FALSE;
    }
    g_autoptr(GPtrArray) header = scan_row(scanner);
    match_header(table, header, &twice);
    if (twice != ABSENT) {
        g_autofree char *name = first_name(&table->columns[twice]);
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("%s, row %u: two columns could be “%s”. Rename or remove one."), table->name,
                    scanner->row, name);
        return FALSE;
    }
    return TRUE;
}

static gboolean add_row(OqcTable *table, const GPtrArray *row, const Scanner *scanner,
                        GError **error)
{
    const char *cause = NULL;

    if (scanner->open_quote)
        cause = _("A quotation mark is never closed. Close it or remove it.");
    else if (row->len > table->width)
        cause = _("The row has more cells than the header. Give every column a heading, and put "
                  "a cell that holds a separator in quotation marks.");
    else if (oqc_table_rows(table) == OQC_TABLE_MAX_ROWS)
        cause = _("The table has over 100000 rows. Split it.");
    if (cause != NULL) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT, _("%s, row %u: %s"), table->name,
                    scanner->row, cause);
        return FALSE;
    }
    for (guint column = 0; column < table->n_columns; column++) {
        const guint place = table->places[column];
        const char *cell = place < row->len ? row->pdata[place] : "";

        g_ptr_array_add(table->cells, g_string_chunk_insert(table->store, cell));
    }
    g_array_append_val(table->row_numbers, scanner->row);
    return TRUE;
}

/* Exports made page by page, or joined together, repeat their header. */
static gboolean repeats_header(const OqcTable *table, const GPtrArray *row)
{
    for (guint column = 0; column < table->n_columns; column++) {
        const guint place = table->places[column];

        if (place != ABSENT &&
            (place >= row->len || !is_heading(&table->columns[column], row->pdata[place])))
            return FALSE;
    }
    return TRUE;
}

OqcTable *oqc_table_parse(const char *text, const char *name, const OqcColumn *columns,
                          guint n_columns, GError **error)
{
    g_autoptr(OqcTable) table = g_new0(OqcTable, 1);
    Scanner scanner = {.at = text};

    table->name = g_utf8_make_valid(name, -1);
    table->columns = columns;
    table->n_columns = n_columns;
    table->places = g_new(guint, n_columns);
    table->store = g_string_chunk_new(4096);
    table->cells = g_ptr_array_new();
    table->row_numbers = g_array_new(FALSE, FALSE, sizeof(guint));
    if (!find_header(table, text, &scanner, error))
        return NULL;
    while (*scanner.at != '\0') {
        g_autoptr(GPtrArray) row = scan_row(&scanner);

        if (row->len > 0 && !repeats_header(table, row) && !add_row(table, row, &scanner, error))
            return NULL;
    }
    return g_steal_pointer(&table);
}

OqcTable *oqc_table_load(const char *path, const OqcColumn *columns, guint n_columns,
                         GError **error)
{
    g_autofree char *text = oqc_text_load(path, OQC_TABLE_MAX_BYTES, error);

    return text != NULL ? oqc_table_parse(text, path, columns, n_columns, error) : NULL;
}

void oqc_table_free(OqcTable *table)
{
    g_free(table->name);
    g_free(table->places);
    g_string_chunk_free(table->store);
    g_ptr_array_unref(table->cells);
    g_array_unref(table->row_numbers);
    g_free(table);
}

guint oqc_table_rows(const OqcTable *table)
{
    return table->row_numbers->len;
}

const char *oqc_table_text(const OqcTable *table, guint row, guint column)
{
    return table->cells->pdata[row * table->n_columns + column];
}

void oqc_table_blame(const OqcTable *table, guint row, guint column, GError **error)
{
    g_autoptr(GString) letters = g_string_new(NULL);

    for (guint n = table->places[column] + 1; n > 0; n = (n - 1) / 26)
        g_string_prepend_c(letters, (char)('A' + (n - 1) % 26));
    g_prefix_error(error, _("%s, cell %s%u: "), table->name, letters->str,
                   g_array_index(table->row_numbers, guint, row));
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
    else if (strpbrk(cell, "\n\t") != NULL)
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT,
                            _("The cell holds a line break or a tab. Remove it."));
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

gboolean oqc_table_integer(const OqcTable *table, guint row, guint column, gint64 min, gint64 max,
                           gint64 *value, GError **error)
{
    if (oqc_integer_parse(oqc_table_text(table, row, column), min, max, value, error))
        return TRUE;
    oqc_table_blame(table, row, column, error);
    return FALSE;
}
