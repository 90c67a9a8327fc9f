/* Combo rows that offer a product's buses and its supplies. */
#pragma once

#include <adwaita.h>

#include "app/product/product.h"
#include "app/sequence/recipe.h"
#include "db/storage/db.h"

/* Lists the products afresh, and keeps the place that was chosen. */
void oqc_product_row_refill(AdwComboRow *row, OqcDb *db);
/* Each lists the product's, and chooses the one that `code` names, or else the default. */
void oqc_bus_row_fill(AdwComboRow *row, const OqcProduct *product, const char *code);
void oqc_supply_row_fill(AdwComboRow *row, const OqcProduct *product, const char *code);
/* Each gives the static code of the one that is chosen. */
const char *oqc_bus_row_read(AdwComboRow *row, const OqcProduct *product);
const char *oqc_supply_row_read(AdwComboRow *row, const OqcProduct *product);
/* The recipe for both. */
OqcRecipe oqc_recipe_rows_read(AdwComboRow *bus, AdwComboRow *supply, const OqcProduct *product);
