/* Reads the lots in an ERP export, and says what it cannot settle. Records nothing: that is
 * oqc_pending_import(). */
#pragma once

#include "app/lot/import/count.h"
#include "app/text/table/table.h"
#include "db/records/pending.h"

typedef enum {
    OQC_IMPORT_LOT,
    OQC_IMPORT_PRODUCT,
    OQC_IMPORT_SIZE,
    OQC_IMPORT_UNIT,
    OQC_IMPORT_CUSTOMER,
    OQC_IMPORT_ORDER,
    OQC_IMPORT_DATE_CODE,
    OQC_IMPORT_NOTES,
    OQC_IMPORT_COLUMNS,
} OqcImportColumn;

extern const OqcColumn oqc_import_columns[OQC_IMPORT_COLUMNS];

/* A person's answers. All may be left zero. */
typedef struct {
    OqcTableSource source;
    const char *columns; /* as for oqc_table_choose() */
    const char *pieces;  /* in units of measure that do not say: "BOX=200,REEL=3000" */
    OqcDecimal decimal;
    gboolean add_up; /* the rows of one lot */
    gboolean skip_other_products;
    gboolean skip_bad_rows;
} OqcImportChoices;

/* The choices that a file calls for. */
typedef enum {
    OQC_ANSWER_SHEET = 1 << 0,
    OQC_ANSWER_COLUMNS = 1 << 1,
    OQC_ANSWER_PIECES = 1 << 2,
    OQC_ANSWER_DECIMAL = 1 << 3,
    OQC_ANSWER_ADD_UP = 1 << 4,
    OQC_ANSWER_OTHER_PRODUCTS = 1 << 5,
    OQC_ANSWER_BAD_ROWS = 1 << 6,
    OQC_ANSWER_ENCODING = 1 << 7,
} OqcImportAnswer;

typedef struct {
    guint row;
    const char *name, *product;
    int size;
    const char *customer, *order, *date_code, *notes;
} OqcImportedLot;

/* The record to make of it, with texts that the import lends. */
OqcPendingLot oqc_imported_lot_get(const OqcImportedLot *lot);

typedef struct {
    OqcTable *table;
    GArray *lots;          /* OqcImportedLot */
    GPtrArray *questions;  /* messages, the first few; nothing is imported while there is one */
    guint n_questions;     /* all of them */
    GPtrArray *notes;      /* messages: what was left out, and what was assumed */
    guint skipped;         /* rows left out by choice */
    OqcImportAnswer needs; /* by the questions */
    OqcImportAnswer heeds; /* those, and the ones that a note or a choice concerns */
    GPtrArray *open_units; /* of measure, whose pieces only a person can say */
    char *layout;          /* to remember, if a person chose it */
    GStrv products;
} OqcImport;

/* Fails only if the file holds no table, or a choice is malformed. */
OqcImport *oqc_import_read(OqcDb *db, const char *path, const OqcImportChoices *choices,
                           GError **error);
void oqc_import_free(OqcImport *import);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcImport, oqc_import_free)

/* Files with the same headings will get the columns and the decimal mark that were chosen. */
gboolean oqc_import_remember(const OqcImport *import, OqcDb *db, GError **error);
