#pragma once

#include "app/lot/import/import.h"

/* An import while it is being read. */
typedef struct {
    OqcImport *import;
    OqcTable *table;
    OqcImportChoices choices;
    GHashTable *products;  /* their names, by key */
    GHashTable *customers; /* the keys of those who have a plan */
    GHashTable *pieces;    /* as chosen, by the plain name of the unit */
} OqcImporter;

/* Takes the error, which becomes a question that `answer` settles. */
void oqc_importer_ask(OqcImporter *importer, OqcImportAnswer answer, GError *error);
void oqc_importer_note(OqcImporter *importer, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* The product that a cell names, or NULL. */
const char *oqc_importer_find_product(const OqcImporter *importer, const char *cell);

/* Gives a place to each column that has none, or asks. */
void oqc_importer_find_columns(OqcImporter *importer);
void oqc_importer_read_rows(OqcImporter *importer);
