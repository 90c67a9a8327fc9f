/* Tables as spreadsheets save them: commas, semicolons or tabs, in any encoding of decode.h, with
 * titles above the header, empty rows and columns that nobody asked for. */
#pragma once

#include <glib.h>

#define OQC_TABLE_MAX_BYTES (8 * 1024 * 1024)
#define OQC_TABLE_MAX_ROWS 100000

typedef struct OqcTable OqcTable;

typedef struct {
    const char *names; /* the headings that it may have, between bars: "lot|batch|lot no" */
    gboolean required;
} OqcColumn;

/* The calls below take a column as its index in `columns`, which must outlive the table. */
OqcTable *oqc_table_load(const char *path, const OqcColumn *columns, guint n_columns,
                         GError **error);
OqcTable *oqc_table_parse(const char *text, const char *name, const OqcColumn *columns,
                          guint n_columns, GError **error);
void oqc_table_free(OqcTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcTable, oqc_table_free)

guint oqc_table_rows(const OqcTable *table);
/* The trimmed cell, lent; empty where the row is short or the column is absent. */
const char *oqc_table_text(const OqcTable *table, guint row, guint column);
/* The same for a serial or a lot's name. Refuses an empty cell, a line break, and a number that a
 * spreadsheet has rounded, such as 1.23E+11. */
const char *oqc_table_identifier(const OqcTable *table, guint row, guint column, GError **error);
gboolean oqc_table_integer(const OqcTable *table, guint row, guint column, gint64 min, gint64 max,
                           gint64 *value, GError **error);
/* Puts "FILE, cell B7: " before the message of an error that the caller has set. */
void oqc_table_blame(const OqcTable *table, guint row, guint column, GError **error);
