/* Finding a supported meter, and what it can measure. No I/O. */
#pragma once

#include "drivers/meter/models/family.h"

/* Every model, ending with an empty row. The last is "scpi", for any other SCPI meter. */
const OqcMeterModel *oqc_meter_models(void);
/* Ignores case. Fails with OQC_DRIVER_ERROR_SETTING, listing the names. */
const OqcMeterModel *oqc_meter_model_find(const char *name, GError **error);
/* The model that a reply to *IDN? names, "scpi" for a stranger, or NULL if it is no identity. */
const OqcMeterModel *oqc_meter_model_identify(const char *identity);
/* Whether such a reply names this model. */
gboolean oqc_meter_model_is_named(const OqcMeterModel *model, const char *identity);
/* The serial number in such a reply, or NULL if the meter gives none. Caller frees. */
char *oqc_meter_identity_serial(const char *identity);
gboolean oqc_meter_model_is_generic(const OqcMeterModel *model);

/* The lowest range whose nominal value is at least `largest`, or NULL. */
const OqcMeterRange *oqc_meter_model_range(const OqcMeterModel *model, OqcMeterFunction function,
                                           double largest);
/* How long oqc_meter_read() takes on a settled meter, apart from the bytes on the line. */
GTimeSpan oqc_meter_model_reading_time(const OqcMeterModel *model, OqcMeterSpeed speed);
/* The last digit's worth on that range at that speed. */
double oqc_meter_model_step(const OqcMeterModel *model, const OqcMeterRange *range,
                            OqcMeterSpeed speed);
/* Whether the error on the range for `largest` is at most a quarter of `limit`. If not, fails with
 * OQC_DRIVER_ERROR_SETTING and a sentence that gives both figures. */
gboolean oqc_meter_model_can_judge(const OqcMeterModel *model, OqcMeterFunction function,
                                   double largest, double limit, GError **error);

/* The one-year error of a precise reading of `value`; NAN when unknown. */
double oqc_meter_range_error(const OqcMeterRange *range, double value);
/* How long a module's capacitors hide its current from a large shunt that has just been put in the
 * rail; 0 where that is lost in the meter's error. */
GTimeSpan oqc_meter_range_charging_time(const OqcMeterRange *range);
/* Whether a current range is one that must never be in a rail that feeds a lit panel. */
gboolean oqc_meter_range_is_microamp(const OqcMeterRange *range);

/* For the driver's messages: "2.5 µA". Caller frees. */
char *oqc_meter_format_value(OqcMeterFunction function, double value);
