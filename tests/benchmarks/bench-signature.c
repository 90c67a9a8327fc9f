/* How well the current signature finds dead lines in seeded virtual units. It times nothing.
 * Usage: bench-signature [UNITS [METER]] */
#include "drivers/sim/meter/meter.h"
#include "tests/patterns/specimen.h"

#include <stdio.h>
#include <stdlib.h>

#define TARGET_LOCATED 99.0
#define TARGET_FALSE_ALARMS 0.5
#define TARGET_READINGS 32

typedef struct {
    OqcSpecimenMeter *meter;
    const OqcProduct *product;
    const OqcSupplyMode *mode;
    const OqcSimModule *module;
    guint units;
    double noise;
} Trial;

static OqcSignature take(const Trial *trial, guint32 seed, OqcSimFaults *faults)
{
    g_auto(OqcSpecimen) specimen =
        oqc_specimen_light(trial->product, trial->mode, trial->module, seed, faults);

    *faults = *oqc_sim_panel_faults(specimen.panel);
    oqc_sim_panel_scale_noise(specimen.panel, trial->noise);
    return oqc_specimen_signature(&specimen, trial->meter, &trial->product->signature);
}

static double false_alarms(const Trial *trial, guint *most_readings)
{
    guint alarms = 0;

    for (guint seed = 0; seed < trial->units; seed++) {
        OqcSimFaults none = {0};
        const OqcSignature signature = take(trial, seed, &none);

        alarms += signature.n_findings > 0;
        *most_readings = MAX(*most_readings, signature.n_readings);
    }
    return 100.0 * alarms / trial->units;
}

/* Half are rows and half columns, dark for so many quarters of their length. A unit counts only if
 * that very line is the one finding. */
static double located(const Trial *trial, int quarters)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(quarters);
    const int width = trial->product->width, height = trial->product->height;
    guint hits = 0;

    for (guint unit = 0; unit < trial->units; unit++) {
        OqcSimFaults faults = {0};
        OqcSimFault *fault = oqc_sim_faults_add(&faults, OQC_SIM_FAULT_MISSING_LINE);
        const gboolean row = unit % 2 == 0;

        *(row ? &fault->row : &fault->column) = g_rand_int_range(rand, 0, row ? height : width);
        fault->from = (row ? width : height) * (4 - quarters) / 4;

        const OqcSignature signature = take(trial, g_rand_int(rand), &faults);
        const OqcSignatureFinding *found = &signature.findings[0];

        hits += signature.n_findings == 1 && g_str_equal(found->defect, "missing-line") &&
                found->row == fault->row && found->column == fault->column;
    }
    return 100.0 * hits / trial->units;
}

/* Prints a row of the table, and says whether it meets the targets. */
static gboolean run(Trial trial)
{
    guint readings = 0;
    const double alarms = false_alarms(&trial, &readings);
    const double whole = located(&trial, 4);

    printf("%-24s %-8s %4.0fx %8.2f %8u %7.2f", trial.product->name,
           oqc_supply_names[trial.mode->supply], trial.noise, alarms, readings, whole);
    trial.units = MAX(trial.units / 4, 1);
    for (int quarters = 3; quarters > 0; quarters--)
        printf(" %6.1f", located(&trial, quarters));
    printf("\n");
    fflush(stdout);
    return whole >= TARGET_LOCATED && alarms < TARGET_FALSE_ALARMS && readings <= TARGET_READINGS;
}

int main(int argc, char **argv)
{
    const char *name = argc > 2 ? argv[2] : OQC_SIM_METER_DEFAULT;
    guint64 units = 2000;
    gboolean met = TRUE;

    if (argc > 3 || oqc_meter_model_find(name, NULL) == NULL ||
        (argc > 1 && !g_ascii_string_to_unsigned(argv[1], 10, 1, 1000000, &units, NULL))) {
        fprintf(stderr, "Usage: %s [UNITS [METER]]\n", argv[0]);
        return 2;
    }

    g_autoptr(OqcSpecimenMeter) meter = oqc_specimen_meter_new(name);

    printf("Simulation with the meter %s. Each figure is over %u units; for partial lines, %u.\n",
           name, (guint)units, (guint)MAX(units / 4, 1));
    printf("%-39s %8s %8s %s\n", "", "false", "most", "  dead lines found and located, %");
    printf("%-24s %-8s %5s %8s %8s %7s %6s %6s %6s\n", "module", "supply", "noise", "alarms %",
           "readings", "whole", "3/4", "1/2", "1/4");
    printf("%-24s %-8s %4dx %8s %8s %7s\n", "target", "", 1, "< 0.5", "<= 32", ">= 99");
    for (int i = 0; i < OQC_SPECIMEN_PRODUCTS; i++) {
        OqcSimModule module;
        g_autoptr(OqcProduct) product = oqc_specimen_product(i, &module);

        for (const OqcSupplyMode *mode = product->modes; mode < product->modes + product->n_modes;
             mode++) {
            const char *problem =
                oqc_signature_fit_problem(oqc_specimen_meter_fit(meter, product, mode));

            if (problem != NULL) {
                printf("%-24s %-8s %s\n", product->name, oqc_supply_names[mode->supply], problem);
                continue;
            }
            met &= run((Trial){meter, product, mode, &module, (guint)units, 1});
            run((Trial){meter, product, mode, &module, (guint)units, 2});
        }
    }
    printf("%s\n", met ? "No target is missed." : "A target is missed.");
    return met ? EXIT_SUCCESS : EXIT_FAILURE;
}
