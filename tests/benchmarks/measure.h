/* What the benchmarks measure with. */
#pragma once

#include <glib.h>

/* `start` is a time of g_get_monotonic_time(). */
double oqc_milliseconds_since(gint64 start);
/* Sorts `values`. */
double oqc_median(double *values, size_t count);
/* The most resident memory that a process has had. `pid` is a number, or "self". */
double oqc_peak_mebibytes(const char *pid);
