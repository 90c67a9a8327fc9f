#include "app/virtual/module.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Nothing else is known of such a module, so its profile is taken at its word. */
static void invent(const OqcProduct *product, OqcSimModule *module)
{
    g_autoptr(GByteArray) upright = g_bytes_unref_to_array(g_bytes_ref(product->modes[0].init));

    if (product->wiring != NULL && g_bytes_get_size(product->wiring) > 0)
        g_byte_array_append(upright, g_bytes_get_data(product->wiring, NULL),
                            (guint)g_bytes_get_size(product->wiring));
    oqc_sim_module_invent(product->controller, product->width, product->height,
                          product->scans_columns, upright->data, upright->len, module);
    module->on_board = product->modes[0].supply == OQC_SUPPLY_SINGLE;
    module->column_offset = product->column_offset;
    for (OqcRail rail = 0; rail < OQC_RAIL_COUNT; rail++)
        if (!isnan(product->absolute_max[rail]))
            module->absolute_max[rail] = product->absolute_max[rail];

    for (guint i = 0; i < product->n_modes; i++) {
        for (OqcMeasurement measurement = 0; measurement < OQC_MEASUREMENT_COUNT; measurement++) {
            const OqcMeasurementInfo *info = oqc_measurement_info(measurement);
            const OqcLimit *limit = &product->modes[i].limits[measurement];

            if (info->phase != OQC_PHASE_LIT || info->quantity != OQC_QUANTITY_CURRENT ||
                isnan(limit->typical) || isnan(limit->max))
                continue;
            module->amps[info->rail] = limit->typical;
            module->max_amps[info->rail] = limit->max;
        }
    }
}

static gboolean borrow(const OqcProduct *product, OqcSimModule *module)
{
    return product->wiring == NULL &&
           oqc_sim_module_find_like(product->controller, product->width, product->height, module) &&
           module->on_board == (product->modes[0].supply == OQC_SUPPLY_SINGLE) &&
           module->scans_columns == product->scans_columns;
}

void oqc_virtual_module_for_product(const OqcProduct *product, OqcSimModule *module)
{
    if (oqc_sim_module_find(product->name, module))
        return;
    if (!borrow(product, module))
        invent(product, module);
}

char *oqc_virtual_module_explain(const OqcProduct *product)
{
    OqcSimModule module;

    if (oqc_sim_module_find(product->name, &module))
        return NULL;
    if (borrow(product, &module))
        return g_strdup_printf(
            _("The virtual module is built like %s, which has the same chip and size. If this one "
              "differs, add “wiring = init” to [glass]."),
            module.name);
    return g_strdup(_("The virtual module is built from this profile, so only a real one can show "
                      "that its wiring and currents are right."));
}

void oqc_virtual_module_insert(OqcBench *bench, const OqcProduct *product, guint32 seed,
                               const OqcSimFaults *faults)
{
    OqcSimModule module;

    oqc_virtual_module_for_product(product, &module);
    oqc_sim_bench_insert(oqc_sim_bench_get(bench), &module, seed, faults);
}
