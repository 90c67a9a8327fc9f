/* The bench that the first run's choices describe, real or virtual. */
#pragma once

#include "app/product/product.h"
#include "ui/common/context.h"
#include "ui/widgets/glass-view.h"

typedef struct {
    const char *title; /* translate with _(); NULL ends the list */
    OqcGauge gauge;
    const char *shunt_milliohms;
    const char *virtual_name;
} OqcFirstRunGauge;

extern const OqcFirstRunGauge oqc_first_run_gauges[];

/* The present settings with these choices in them. Caller frees. */
OqcConfig *oqc_first_run_settings(OqcContext *context, const char *port,
                                  const OqcFirstRunGauge *gauge, const char *meter_port,
                                  GError **error);
/* A virtual one holds a good unit of the product. */
OqcBench *oqc_first_run_open(const OqcConfig *config, gboolean simulated, const OqcProduct *product,
                             GError **error);
/* What oqc_wire_test_light() puts on a good module. */
void oqc_first_run_show_expected(OqcGlassView *glass, const OqcProduct *product);
