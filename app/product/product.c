#include "app/product/product.h"

#include "app/common/error.h"
#include "app/text/decode.h"

#include <glib/gi18n-lib.h>

const char *const oqc_bus_names[] = {
    [OQC_BUS_I2C] = "i2c",   [OQC_BUS_SPI4] = "spi4", [OQC_BUS_SPI3] = "spi3",
    [OQC_BUS_8080] = "8080", [OQC_BUS_6800] = "6800", [OQC_BUS_COUNT] = NULL,
};

const char *const oqc_supply_names[] = {
    [OQC_SUPPLY_PUMP] = "pump",
    [OQC_SUPPLY_EXTERNAL] = "external",
    [OQC_SUPPLY_SINGLE] = "single",
    [OQC_SUPPLY_COUNT] = NULL,
};

static const struct {
    const char *item;
    const char *text;
} checklist[] = {
    {"lamp", N_("The 30 W lamp is at least 50 cm from the module")},
    {"eyes", N_("My eyes are at least 30 cm from the module")},
    {"finger-covers", N_("I am wearing gloves or finger covers")},
    {"anti-static", N_("The table and the fixture are anti-static")},
    {"film", N_("The protective film stays on")},
};

OqcProduct *oqc_product_ref(OqcProduct *product)
{
    return g_atomic_rc_box_acquire(product);
}

static void product_clear(gpointer data)
{
    OqcProduct *product = data;

    g_free(product->name);
    g_free(product->description);
    g_free(product->text);
    g_ptr_array_unref(product->warnings);
    g_free(product->colour);
    g_bytes_unref(product->wiring);
    for (guint i = 0; i < product->n_modes; i++)
        g_bytes_unref(product->modes[i].init);
    g_ptr_array_unref(product->patterns);
    g_ptr_array_unref(product->cosmetics);
    g_strfreev(product->checklist);
    oqc_stress_list_clear(&product->reliability);
    oqc_scheme_free(product->scheme);
}

void oqc_product_unref(OqcProduct *product)
{
    g_atomic_rc_box_release_full(product, product_clear);
}

/* The place of `name` among the words that the product offers; NULL is the first. */
static int find_offered(const OqcProduct *product, const char *const *offered, const char *name,
                        GError **error)
{
    const int index = name != NULL ? oqc_text_find(name, offered) : 0;

    if (index < 0) {
        g_autofree char *all = g_strjoinv(", ", (char **)offered);
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("%s cannot be connected by “%s”. Choose one of: %s."), product->name, name,
                    all);
    }
    return index;
}

gboolean oqc_product_find_bus(const OqcProduct *product, const char *name, OqcBus *bus,
                              GError **error)
{
    const char *offered[OQC_BUS_COUNT + 1] = {NULL};

    for (guint i = 0; i < product->n_buses; i++)
        offered[i] = oqc_bus_names[product->buses[i]];
    const int index = find_offered(product, offered, name, error);
    if (index >= 0)
        *bus = product->buses[index];
    return index >= 0;
}

const OqcSupplyMode *oqc_product_find_mode(const OqcProduct *product, const char *name,
                                           GError **error)
{
    const char *offered[OQC_SUPPLY_COUNT + 1] = {NULL};

    for (guint i = 0; i < product->n_modes; i++)
        offered[i] = oqc_supply_names[product->modes[i].supply];
    const int index = find_offered(product, offered, name, error);
    return index >= 0 ? &product->modes[index] : NULL;
}

OqcGlass oqc_product_glass(const OqcProduct *product)
{
    return (OqcGlass){product->width, product->height, .scans_columns = product->scans_columns};
}

const OqcCosmeticRule *oqc_product_find_cosmetic(const OqcProduct *product, const char *code)
{
    for (guint i = 0; i < product->cosmetics->len; i++) {
        const OqcCosmeticRule *rule = product->cosmetics->pdata[i];

        if (g_strcmp0(rule->code, code) == 0)
            return rule;
    }
    return NULL;
}

const char *oqc_checklist_text(const char *item)
{
    for (size_t i = 0; i < G_N_ELEMENTS(checklist); i++) {
        if (g_ascii_strcasecmp(checklist[i].item, item) == 0)
            return _(checklist[i].text);
    }
    return item;
}
