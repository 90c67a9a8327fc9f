/* Between the label reader and its formats. */
#pragma once

#include "app/text/scan/scan.h"

#define OQC_GS '\x1D'

typedef enum {
    OQC_READING_NONE, /* not of this format; nothing was added to the scan */
    OQC_READING_DONE,
    OQC_READING_RUN_TOGETHER, /* its separators are missing, and the fields cannot be told apart */
} OqcReading;

OqcScanField oqc_scan_recognise(const OqcScanHints *hints, const char *text, gsize length);
/* The first value of a field stands. */
void oqc_scan_add(OqcScan *scan, OqcScanField field, const char *text, gsize length);

/* `marked` says that the scanner or an envelope has declared the text to be GS1. */
OqcReading oqc_scan_read_gs1(OqcScan *scan, const char *text, gboolean marked,
                             const OqcScanHints *hints);
OqcReading oqc_scan_read_envelope(OqcScan *scan, const char *text, const OqcScanHints *hints);
/* One field with a data identifier, as in a row of bar codes on a carton, where its value bears it
 * out. */
OqcScanField oqc_scan_identify_single(const char *field, const OqcScanHints *hints,
                                      const char **value);
/* Fields with the data identifiers of ANSI MH10.8.2, outside an envelope. */
OqcReading oqc_scan_read_identified(OqcScan *scan, char **fields);
