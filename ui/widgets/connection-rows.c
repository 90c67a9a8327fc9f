#include "ui/widgets/connection-rows.h"

#include "app/product/catalogue.h"
#include "reports/common/labels.h"

static void fill(AdwComboRow *row, OqcLabelKind kind, const char *const *codes, const char *code)
{
    g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);
    guint chosen = 0;

    for (guint i = 0; codes[i] != NULL; i++) {
        gtk_string_list_append(titles, oqc_label(kind, codes[i]));
        if (g_strcmp0(codes[i], code) == 0)
            chosen = i;
    }
    adw_combo_row_set_model(row, G_LIST_MODEL(titles));
    adw_combo_row_set_selected(row, chosen);
}

void oqc_product_row_refill(AdwComboRow *row, OqcDb *db)
{
    g_auto(GStrv) names = oqc_catalogue_names(db, NULL);
    g_autoptr(GtkStringList) list = gtk_string_list_new((const char *const *)names);
    const guint chosen = adw_combo_row_get_selected(row);

    adw_combo_row_set_model(row, G_LIST_MODEL(list));
    if (chosen < g_list_model_get_n_items(G_LIST_MODEL(list)))
        adw_combo_row_set_selected(row, chosen);
}

void oqc_bus_row_fill(AdwComboRow *row, const OqcProduct *product, const char *code)
{
    const char *codes[OQC_BUS_COUNT + 1] = {NULL};

    for (guint i = 0; i < product->n_buses; i++)
        codes[i] = oqc_bus_names[product->buses[i]];
    fill(row, OQC_LABEL_BUS, codes, code);
}

void oqc_supply_row_fill(AdwComboRow *row, const OqcProduct *product, const char *code)
{
    const char *codes[OQC_SUPPLY_COUNT + 1] = {NULL};

    for (guint i = 0; i < product->n_modes; i++)
        codes[i] = oqc_supply_names[product->modes[i].supply];
    fill(row, OQC_LABEL_SUPPLY, codes, code);
}

const char *oqc_bus_row_read(AdwComboRow *row, const OqcProduct *product)
{
    const guint chosen = MIN(adw_combo_row_get_selected(row), product->n_buses - 1);

    return oqc_bus_names[product->buses[chosen]];
}

const char *oqc_supply_row_read(AdwComboRow *row, const OqcProduct *product)
{
    const guint chosen = MIN(adw_combo_row_get_selected(row), product->n_modes - 1);

    return oqc_supply_names[product->modes[chosen].supply];
}

OqcRecipe oqc_recipe_rows_read(AdwComboRow *bus, AdwComboRow *supply, const OqcProduct *product)
{
    OqcRecipe recipe;

    /* The rows name only what the product has, so it cannot fail. */
    oqc_recipe_init(&recipe, product, oqc_bus_row_read(bus, product),
                    oqc_supply_row_read(supply, product), NULL);
    return recipe;
}
