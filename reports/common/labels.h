/* The names that people read, in their language, for the codes that records hold. */
#pragma once

#include <glib.h>

typedef enum {
    OQC_LABEL_DEFECT,        /* missing-line, over-current, crack */
    OQC_LABEL_MEASUREMENT,   /* idd, ibat-sleep, cie-x */
    OQC_LABEL_STEP,          /* a step of the sequence; measurements are steps too */
    OQC_LABEL_STEP_RESULT,   /* passed, failed, not-checked */
    OQC_LABEL_STEP_DETAIL,   /* why it went as it did: no-limit, overruled */
    OQC_LABEL_OUTCOME,       /* pass, fail, station-error, aborted */
    OQC_LABEL_CLASS,         /* critical, major, minor */
    OQC_LABEL_SEVERITY,      /* normal, tightened, reduced, discontinued */
    OQC_LABEL_SAMPLING,      /* single, double, multiple */
    OQC_LABEL_STATE,         /* of a lot or a class: open, accepted, rejected */
    OQC_LABEL_DISPOSITION,   /* sort, resubmit, scrap, concession */
    OQC_LABEL_EVENT,         /* in the life of a lot */
    OQC_LABEL_BUS,           /* i2c, spi4 */
    OQC_LABEL_SUPPLY,        /* pump, external */
    OQC_LABEL_STRESS,        /* a reliability test: humidity, thermal-shock */
    OQC_LABEL_STRESS_RESULT, /* passed, cut-short */
} OqcLabelKind;

/* A static string, or `code` itself when it has no label, since profiles may define their own
 * classes and defects. NULL gives "". */
const char *oqc_label(OqcLabelKind kind, const char *code);

/* Four significant digits with an SI prefix: "25.61 mA". A NAN is a dash. Caller frees. */
char *oqc_label_quantity(double value, const char *unit);
/* "≤ 32 mA", "≥ 7 V", "7 V – 7.5 V", or a dash when both are NAN. Caller frees. */
char *oqc_label_limits(double min, double max, const char *unit);
/* A fraction as "98.8 %". A NAN is a dash. Caller frees. */
char *oqc_label_percent(double fraction);
/* Local "2025-03-01 14:05" and "2025-03-01" for microseconds since 1970; 0 is a dash. Caller
 * frees. */
char *oqc_label_time(gint64 time);
char *oqc_label_date(gint64 time);
/* The last day of a calibration that ends at this local midnight. Caller frees. */
char *oqc_label_due_date(gint64 end);
/* "Row 3", "Column 17", "Row 3, column 17" or ""; negative means not given. Caller frees. */
char *oqc_label_place(int row, int column);

/* The factor that brings `magnitude` between 1 and 1000, and the prefixed unit, which the caller
 * frees. Only amps and volts take a prefix. */
double oqc_label_scale(double magnitude, const char *unit, char **prefixed);
/* "Unit 12", with its serial if it has one. Caller frees. */
char *oqc_label_unit(int position, const char *serial);
