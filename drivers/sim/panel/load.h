/* The current that a unit draws, through time. A meter integrates over a window that may span
 * several pictures, so the last few are kept. */
#pragma once

#include "drivers/sim/panel/glass.h"
#include "drivers/sim/panel/supply.h"

/* What is drawn from `start` until the next load starts. */
typedef struct {
    gint64 start;
    double steady[OQC_RAIL_COUNT]; /* amps */
    double vcc;
    /* From `light_from` the lit pixels add to `rail`, a row at a time. */
    gint64 light_from;
    OqcRail rail;
    int n_slots; /* 0 when nothing is lit */
    double row_time;
    double before_slot[OQC_BITMAP_MAX_HEIGHT + 1]; /* the sum of the earlier slots' amps */
} OqcSimLoad;

#define OQC_SIM_HISTORY_LENGTH 16

typedef struct {
    OqcSimLoad loads[OQC_SIM_HISTORY_LENGTH]; /* a ring */
    guint latest;                             /* counts for ever */
} OqcSimHistory;

/* Volts across the glass when it can light, or else 0. */
double oqc_sim_load_glass_volts(const OqcSimUnit *unit, const OqcSimChip *chip,
                                const OqcSimSupply *supply);
/* Fills in all but `start` and `light_from`. */
void oqc_sim_load_compute(OqcSimLoad *load, const OqcSimUnit *unit, const OqcSimChip *chip,
                          const OqcSimSupply *supply);

OqcSimLoad *oqc_sim_history_latest(OqcSimHistory *history);
/* Means from `from` to `to`, without noise. */
double oqc_sim_history_amps(const OqcSimHistory *history, OqcRail rail, gint64 from, gint64 to);
double oqc_sim_history_vcc(const OqcSimHistory *history, gint64 from, gint64 to);
