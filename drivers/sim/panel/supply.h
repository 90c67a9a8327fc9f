/* The module's supply and reset pins, and the data sheets' rules for their order. */
#pragma once

#include "drivers/sim/panel/module.h"

typedef struct {
    const OqcSimModule *module;
    double volts[OQC_RAIL_COUNT];
    gboolean driven;
    gboolean in_reset;
    gboolean was_reset; /* since the logic was powered */
    gint64 logic_since; /* these are times */
    gint64 reset_since;
    gint64 high_since;   /* VBAT or VCC, whichever came last */
    gint64 safe_from;    /* when the panel's charge has drained */
    char violation[240]; /* the first, translated; empty when there is none */
} OqcSimSupply;

void oqc_sim_supply_init(OqcSimSupply *supply, const OqcSimModule *module);
gboolean oqc_sim_supply_has_logic(const OqcSimSupply *supply);
/* Whether VBAT or VCC is high enough to light the panel. */
gboolean oqc_sim_supply_feeds(const OqcSimSupply *supply, OqcRail rail);

/* Each of these records a breach of the rules. */
void oqc_sim_supply_set_rails(OqcSimSupply *supply, const double volts[OQC_RAIL_COUNT],
                              gboolean display_on, gint64 now);
void oqc_sim_supply_set_driven(OqcSimSupply *supply, gboolean driven);
void oqc_sim_supply_set_reset(OqcSimSupply *supply, gboolean active, gint64 now);
void oqc_sim_supply_display_on(OqcSimSupply *supply, gint64 now);
void oqc_sim_supply_display_off(OqcSimSupply *supply, gint64 now);
/* For a pump that is running. */
void oqc_sim_supply_check_pump(OqcSimSupply *supply);
/* For traffic on the bus. Returns whether the chip can hear it. */
gboolean oqc_sim_supply_check_traffic(OqcSimSupply *supply);
