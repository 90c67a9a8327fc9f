/* A virtual panel driven from a product's profile alone, as the station would drive it, and a
 * virtual meter in its rail. It skips the fixture, so that thousands of units take seconds. */
#pragma once

#include "app/product/product.h"
#include "drivers/sim/panel/panel.h"

typedef struct {
    const OqcProduct *product;
    const OqcSupplyMode *mode;
    OqcSimPanel *panel;
    gint64 now;
} OqcSpecimen;

#define OQC_SPECIMEN_PRODUCTS 5 /* those with a maker's whole sheet come first */
#define OQC_SPECIMEN_ALL_PRODUCTS 8

/* The shipped product of that number, and its virtual module. Caller unrefs. */
OqcProduct *oqc_specimen_product(int index, OqcSimModule *module);

/* Makes a unit, powers it, sends the profile's bytes and waits for light. Borrows `product`. */
OqcSpecimen oqc_specimen_light(const OqcProduct *product, const OqcSupplyMode *mode,
                               const OqcSimModule *module, guint32 seed,
                               const OqcSimFaults *faults);
void oqc_specimen_clear(OqcSpecimen *specimen);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(OqcSpecimen, oqc_specimen_clear)

void oqc_specimen_show(OqcSpecimen *specimen, const OqcPattern *pattern, OqcBitmap *expected,
                       OqcGlassPicture *seen);

/* The real meter driver, talking to the model of the meter of that name. Aborts on any failure. */
typedef struct OqcSpecimenMeter OqcSpecimenMeter;

OqcSpecimenMeter *oqc_specimen_meter_new(const char *name);
void oqc_specimen_meter_free(OqcSpecimenMeter *meter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcSpecimenMeter, oqc_specimen_meter_free)

OqcSignatureFit oqc_specimen_meter_fit(const OqcSpecimenMeter *meter, const OqcProduct *product,
                                       const OqcSupplyMode *mode);
OqcSignature oqc_specimen_signature(OqcSpecimen *specimen, OqcSpecimenMeter *meter,
                                    const OqcSignatureThresholds *thresholds);
