/* Tables as programs and people save them: text in any encoding or a workbook, with titles above
 * the header, rules, empty rows and columns that nobody asked for.
 *
 * A place is a column of the file; a column is an index in the caller's list of meanings. */
#pragma once

#include "app/text/table/heading.h"
#include "app/text/table/sheet.h"

#define OQC_TABLE_ABSENT G_MAXUINT

typedef struct OqcTable OqcTable;

/* What a person has said of a file. Each may be NULL. */
typedef struct {
    const char *encoding;
    const char *sheet;
} OqcTableSource;

/* Finds the header, and gives no column a place yet. `columns` must outlive the table. */
OqcTable *oqc_table_load(const char *path, const OqcTableSource *source, const OqcColumn *columns,
                         guint n_columns, GError **error);
void oqc_table_free(OqcTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcTable, oqc_table_free)

const OqcSheet *oqc_table_get_sheet(const OqcTable *table);
/* The names of a workbook's sheets that are not empty, ending with NULL. */
const char *const *oqc_table_get_sheet_names(const OqcTable *table);
/* Why the encoding is unsure, or NULL. */
const char *oqc_table_get_doubt(const OqcTable *table);
/* Refuses a workbook in which another sheet would do as well, unless one was named. */
gboolean oqc_table_check_sheet(const OqcTable *table, GError **error);

guint oqc_table_width(const OqcTable *table);
guint oqc_table_rows(const OqcTable *table);
guint oqc_table_row_number(const OqcTable *table, guint row);
const char *oqc_table_heading(const OqcTable *table, guint place);
OqcFit oqc_table_fit(const OqcTable *table, guint place, guint column);
/* Trimmed and lent; empty where the row is short or the place is absent. */
const char *oqc_table_cell(const OqcTable *table, guint row, guint place);
/* Whether a workbook holds it as a number, so that its point is a decimal point. */
gboolean oqc_table_is_number(const OqcTable *table, guint row, guint place);
/* Whether a cell is a word such as "Total" or "合计". */
gboolean oqc_table_says_total(const char *cell);

guint oqc_table_get_place(const OqcTable *table, guint column);
void oqc_table_set_place(OqcTable *table, guint column, guint place);
/* Whether oqc_table_set_place() has been called for it, even to say that it is absent. */
gboolean oqc_table_is_settled(const OqcTable *table, guint column);
/* The column at a place, or OQC_TABLE_ABSENT. */
guint oqc_table_get_column(const OqcTable *table, guint place);
/* Sets places from a text such as "lot=B,size=Qty,customer=none". */
gboolean oqc_table_choose(OqcTable *table, const char *choices, GError **error);
/* Gives every other column the place whose heading fits best, and refuses a tie. */
gboolean oqc_table_settle(OqcTable *table, GError **error);
/* Sets the error that asks for a column: one of `places` (guint), or any if there are none. */
void oqc_table_ask(const OqcTable *table, guint column, const GArray *places, GError **error);
/* Names the places that hold something and have no column, or NULL. Caller frees. */
char *oqc_table_describe_left_out(const OqcTable *table);

const char *oqc_table_text(const OqcTable *table, guint row, guint column);
/* The same for a serial or a lot's name. Refuses an empty cell, a line break, and a number that a
 * spreadsheet has rounded, such as 1.23E+11. */
const char *oqc_table_identifier(const OqcTable *table, guint row, guint column, GError **error);
/* Puts "FILE, cell B7: " before the message of an error that the caller has set. */
void oqc_table_blame(const OqcTable *table, guint row, guint column, GError **error);
