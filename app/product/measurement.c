#include "app/product/measurement.h"

#include <math.h>

#define PUMP (1U << OQC_SUPPLY_PUMP)
#define EXTERNAL (1U << OQC_SUPPLY_EXTERNAL)
#define SINGLE (1U << OQC_SUPPLY_SINGLE)
#define ANY (PUMP | EXTERNAL | SINGLE)

#define LIT(name, on_rail, in_supplies)                                                            \
    {                                                                                              \
        name, OQC_QUANTITY_CURRENT, OQC_PHASE_LIT, on_rail, in_supplies, "under-current",          \
            "over-current"                                                                         \
    }
#define ASLEEP(name, on_rail, in_supplies)                                                         \
    {                                                                                              \
        name, OQC_QUANTITY_CURRENT, OQC_PHASE_ASLEEP, on_rail, in_supplies, "under-current",       \
            "sleep-leak"                                                                           \
    }
#define OPTICAL(name, quantity, defect)                                                            \
    {                                                                                              \
        name, quantity, OQC_PHASE_OPTICAL, OQC_RAIL_VCC, ANY, defect, defect                       \
    }

static const OqcMeasurementInfo measurements[OQC_MEASUREMENT_COUNT] = {
    [OQC_MEASUREMENT_IDD] = LIT("idd", OQC_RAIL_VDD, PUMP | EXTERNAL),
    [OQC_MEASUREMENT_IBAT] = LIT("ibat", OQC_RAIL_VBAT, PUMP),
    [OQC_MEASUREMENT_ICC] = LIT("icc", OQC_RAIL_VCC, EXTERNAL),
    [OQC_MEASUREMENT_ISUPPLY] = LIT("isupply", OQC_RAIL_VBAT, SINGLE),
    [OQC_MEASUREMENT_VCC] = {"vcc", OQC_QUANTITY_VOLTAGE, OQC_PHASE_LIT, OQC_RAIL_VCC, PUMP,
                             "pump-voltage", "pump-voltage"},
    [OQC_MEASUREMENT_IDD_SLEEP] = ASLEEP("idd-sleep", OQC_RAIL_VDD, PUMP | EXTERNAL),
    [OQC_MEASUREMENT_IBAT_SLEEP] = ASLEEP("ibat-sleep", OQC_RAIL_VBAT, PUMP),
    [OQC_MEASUREMENT_ICC_SLEEP] = ASLEEP("icc-sleep", OQC_RAIL_VCC, EXTERNAL),
    [OQC_MEASUREMENT_ISUPPLY_SLEEP] = ASLEEP("isupply-sleep", OQC_RAIL_VBAT, SINGLE),
    [OQC_MEASUREMENT_BRIGHTNESS] = OPTICAL("brightness", OQC_QUANTITY_LUMINANCE, "brightness"),
    [OQC_MEASUREMENT_CIE_X] = OPTICAL("cie-x", OQC_QUANTITY_NUMBER, "colour"),
    [OQC_MEASUREMENT_CIE_Y] = OPTICAL("cie-y", OQC_QUANTITY_NUMBER, "colour"),
};

const OqcMeasurementInfo *oqc_measurement_info(OqcMeasurement measurement)
{
    return &measurements[measurement];
}

const char *oqc_measurement_unit(OqcMeasurement measurement)
{
    switch (oqc_measurement_info(measurement)->quantity) {
    case OQC_QUANTITY_CURRENT:
        return "A";
    case OQC_QUANTITY_VOLTAGE:
        return "V";
    case OQC_QUANTITY_LUMINANCE:
        return "cd/m²";
    default:
        return NULL;
    }
}

gboolean oqc_measurement_exists(OqcMeasurement measurement, OqcSupply supply)
{
    return (measurements[measurement].supplies & (1U << supply)) != 0;
}

gboolean oqc_limit_is_set(const OqcLimit *limit)
{
    return !isnan(limit->min) || !isnan(limit->max);
}

gboolean oqc_limit_holds(const OqcLimit *limit, double value)
{
    return isfinite(value) && (isnan(limit->min) || value >= limit->min) &&
           (isnan(limit->max) || value <= limit->max);
}
