/* The forms of a lot's report. They are flags, since several can be written at once. */
#pragma once

#include <glib.h>

typedef enum {
    OQC_REPORT_CSV = 1 << 0, /* four files: summary, units, measurements, defects */
    OQC_REPORT_JSON = 1 << 1,
    OQC_REPORT_PDF = 1 << 2, /* the certificate */
    OQC_REPORT_ALL = OQC_REPORT_CSV | OQC_REPORT_JSON | OQC_REPORT_PDF,
} OqcReportFormat;
