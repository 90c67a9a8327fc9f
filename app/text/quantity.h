/* Numbers, quantities and other single values as people type them, read the same way in every
 * locale. */
#pragma once

#include <glib.h>

typedef enum {
    OQC_QUANTITY_NUMBER,      /* no unit */
    OQC_QUANTITY_CURRENT,     /* amperes */
    OQC_QUANTITY_VOLTAGE,     /* volts */
    OQC_QUANTITY_TIME,        /* seconds */
    OQC_QUANTITY_LENGTH,      /* metres */
    OQC_QUANTITY_LUMINANCE,   /* candelas per square metre */
    OQC_QUANTITY_TEMPERATURE, /* degrees Celsius */
    OQC_QUANTITY_FRACTION,    /* 0 to 1, written in per cent */
} OqcQuantity;

/* Takes a decimal point or comma. Refuses "1,200", which could be either 1.2 or 1200. */
gboolean oqc_number_parse(const char *text, double *value, GError **error);
/* A whole number from `min` to `max`. Refuses "1.200" as well. */
gboolean oqc_integer_parse(const char *text, gint64 min, gint64 max, gint64 *value, GError **error);
/* A number and its unit, such as "150 uA", to the unit named in OqcQuantity. */
gboolean oqc_quantity_parse(const char *text, OqcQuantity quantity, double *value, GError **error);
/* Bytes in hexadecimal, each as AE, 0xAE or AEh, between spaces or commas. Caller frees. */
GBytes *oqc_bytes_parse(const char *text, GError **error);
/* The index of a word in `choices`, which ends with NULL, whatever its letter case. */
gboolean oqc_choice_parse(const char *text, const char *const *choices, int *value, GError **error);
/* A day written year first, as its local midnight in microseconds since 1970. */
gboolean oqc_date_parse(const char *text, gint64 *value, GError **error);
/* The local midnight that ends the day of `time`. */
gint64 oqc_date_end(gint64 time);
/* Sets `end` to that of `last_day`, which must not be before `first_day`. 0 is an open end. */
gboolean oqc_period_end(gint64 first_day, gint64 last_day, gint64 *end, GError **error);

/* Up to four significant digits and a fitting unit, such as "25.61 mA". Caller frees. */
char *oqc_quantity_format(double value, OqcQuantity quantity);
