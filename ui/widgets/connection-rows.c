#include "ui/widgets/connection-rows.h"

#include "reports/labels.h"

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
