#include "reports/common/statistics.h"

#include <math.h>

/* The constant d2 for ranges of two values: 2 / sqrt(pi). */
#define MEAN_RANGE_IN_SIGMAS 1.1283791670955126

/* fmin() ignores a NAN, which makes the index one-sided where the limit is. */
static double capability(double mean, double sigma, double min, double max)
{
    return sigma > 0 ? fmin(max - mean, mean - min) / (3 * sigma) : NAN;
}

OqcStatistics oqc_statistics_of(const double *values, guint count, double min, double max)
{
    OqcStatistics result = {0, 0, NAN, NAN, NAN, NAN, NAN, NAN};
    double mean = 0, squares = 0, ranges = 0, previous = 0;

    for (guint i = 0; i < count; i++) {
        const double value = values[i];
        const double step = value - mean;

        if (!isfinite(value))
            continue;
        if (result.count++ > 0)
            ranges += fabs(value - previous);
        previous = value;
        /* Welford's method: a small spread is not lost beside a large mean. */
        mean += step / result.count;
        squares += step * (value - mean);
        result.least = fmin(result.least, value);
        result.greatest = fmax(result.greatest, value);
        result.outside += value < min || value > max;
    }
    if (result.count > 0)
        result.mean = mean;
    if (result.count > 1) {
        const double freedom = result.count - 1;

        result.deviation = sqrt(squares / freedom);
        result.ppk = capability(mean, result.deviation, min, max);
        result.cpk = capability(mean, ranges / freedom / MEAN_RANGE_IN_SIGMAS, min, max);
    }
    return result;
}

guint oqc_histogram_find_bin(const OqcHistogram *histogram, double value)
{
    return (guint)fmin((value - histogram->start) / histogram->width, histogram->bins - 1);
}

OqcHistogram oqc_histogram_of(const double *values, guint count, double least_width)
{
    const OqcStatistics all = oqc_statistics_of(values, count, NAN, NAN);
    const double span = all.greatest - all.least;
    OqcHistogram result = {0};

    if (!isfinite(span))
        return result;
    /* The Rice rule. */
    const double wanted = fmin(ceil(2 * cbrt(all.count)), OQC_HISTOGRAM_MAX_BINS);

    result.bins = (guint)fmax(1, fmin(wanted, floor(span / least_width)));
    result.width = fmax(span / result.bins, least_width);
    result.start = span < least_width ? all.least - (least_width - span) / 2 : all.least;
    for (guint i = 0; i < count; i++)
        if (isfinite(values[i]))
            result.counts[oqc_histogram_find_bin(&result, values[i])]++;
    return result;
}

OqcControlLimits oqc_control_limits(double mean_fraction, guint size)
{
    const double spread = 3 * sqrt(mean_fraction * (1 - mean_fraction) / MAX(size, 1));

    return (OqcControlLimits){fmax(mean_fraction - spread, 0), fmin(mean_fraction + spread, 1)};
}
