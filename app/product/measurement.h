/* What the station can measure on a module, and the limits that a value is judged against. */
#pragma once

#include "app/text/quantity.h"
#include "drivers/controller/bus.h"

typedef enum {
    OQC_MEASUREMENT_IDD,
    OQC_MEASUREMENT_IBAT,
    OQC_MEASUREMENT_ICC,
    OQC_MEASUREMENT_ISUPPLY,
    OQC_MEASUREMENT_VCC,
    OQC_MEASUREMENT_IDD_SLEEP,
    OQC_MEASUREMENT_IBAT_SLEEP,
    OQC_MEASUREMENT_ICC_SLEEP,
    OQC_MEASUREMENT_ISUPPLY_SLEEP,
    OQC_MEASUREMENT_BRIGHTNESS,
    OQC_MEASUREMENT_CIE_X,
    OQC_MEASUREMENT_CIE_Y,
} OqcMeasurement;
#define OQC_MEASUREMENT_COUNT 12

typedef enum {
    OQC_PHASE_LIT,     /* by the meter, with every pixel on */
    OQC_PHASE_ASLEEP,  /* by the meter, with the display off */
    OQC_PHASE_OPTICAL, /* typed in from a luminance meter */
} OqcPhase;

typedef struct {
    const char *code;
    OqcQuantity quantity;
    OqcPhase phase;
    OqcRail rail;
    guint supplies;          /* a bit for each OqcSupply in which it exists */
    const char *defect_low;  /* the defect's code below the minimum */
    const char *defect_high; /* and above the maximum */
} OqcMeasurementInfo;

/* NAN where the profile gives none. */
typedef struct {
    double min;
    double typical;
    double max;
} OqcLimit;

const OqcMeasurementInfo *oqc_measurement_info(OqcMeasurement measurement);
/* As readings are stored, or NULL for a bare number. Static. */
const char *oqc_measurement_unit(OqcMeasurement measurement);
gboolean oqc_measurement_exists(OqcMeasurement measurement, OqcSupply supply);

gboolean oqc_limit_is_set(const OqcLimit *limit);
/* A value on a limit is inside it. What is not a finite number never is. */
gboolean oqc_limit_holds(const OqcLimit *limit, double value);
