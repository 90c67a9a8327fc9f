/* Descriptive statistics, process capability, histograms and control limits. A figure that the
 * data cannot give is NAN. */
#pragma once

#include <glib.h>

typedef struct {
    guint count;
    guint outside; /* values beyond a limit */
    double least, greatest, mean;
    double deviation; /* of the sample, with n - 1 */
    double cpk;       /* from the mean moving range, so the order of the values matters */
    double ppk;       /* from `deviation` */
} OqcStatistics;

/* Values that are not finite are left out. With one limit NAN the indices are one-sided. */
OqcStatistics oqc_statistics_of(const double *values, guint count, double min, double max);

#define OQC_HISTOGRAM_MAX_BINS 40

typedef struct {
    double start, width;
    guint bins;
    guint counts[OQC_HISTOGRAM_MAX_BINS];
} OqcHistogram;

/* Equal bins over all finite values: more bins for more values, but none narrower than
 * `least_width`, which is positive. */
OqcHistogram oqc_histogram_of(const double *values, guint count, double least_width);

/* The bin that holds this value, which is among those that were counted. */
guint oqc_histogram_find_bin(const OqcHistogram *histogram, double value);

typedef struct {
    double lower, upper;
} OqcControlLimits;

/* Three-sigma limits of a p-chart for a sample of `size`, kept within 0 and 1. */
OqcControlLimits oqc_control_limits(double mean_fraction, guint size);
