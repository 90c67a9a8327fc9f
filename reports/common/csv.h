/* Builds RFC 4180 text that Excel opens as UTF-8 and never runs as a formula. */
#pragma once

#include <glib.h>

typedef struct OqcCsv OqcCsv;

/* `header` is the first row, its names joined by commas. */
OqcCsv *oqc_csv_new(const char *header);
void oqc_csv_free(OqcCsv *csv);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcCsv, oqc_csv_free)

/* Adds to the header, before the first row, a name that may be any text. */
void oqc_csv_add_column(OqcCsv *csv, const char *name);

/* Each adds a cell. NULL, a number that is not finite and the time 0 leave it empty. Text that a
 * spreadsheet would run gets an apostrophe in front. Times are ISO 8601 in UTC. */
void oqc_csv_text(OqcCsv *csv, const char *text);
void oqc_csv_integer(OqcCsv *csv, gint64 value);
void oqc_csv_number(OqcCsv *csv, double value);
void oqc_csv_time(OqcCsv *csv, gint64 time);
void oqc_csv_flag(OqcCsv *csv, gboolean value);
/* Fills the row with empty cells to the header's width, and ends it. */
void oqc_csv_end_row(OqcCsv *csv);

/* The whole file, with its byte-order mark. Lent. */
const char *oqc_csv_get_text(const OqcCsv *csv);
/* Writes the file whole or not at all. */
gboolean oqc_csv_save(const OqcCsv *csv, const char *path, GError **error);
