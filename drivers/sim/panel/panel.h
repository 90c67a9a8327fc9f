/* One virtual module: a controller model on a glass model, seen from its pins and from the front.
 * Times are microseconds of one clock and never go back. It belongs to one thread. */
#pragma once

#include "drivers/sim/panel/fault.h"
#include "drivers/sim/panel/module.h"
#include "patterns/glass-picture.h"

typedef struct OqcSimPanel OqcSimPanel;

/* Copies its arguments; `faults` may be NULL. The seed decides the unit's spread, its noise, the
 * junk in its RAM and where its faults are. A place beyond the glass is moved to its edge. */
OqcSimPanel *oqc_sim_panel_new(const OqcSimModule *module, guint32 seed,
                               const OqcSimFaults *faults);
void oqc_sim_panel_free(OqcSimPanel *panel);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcSimPanel, oqc_sim_panel_free)

const OqcSimModule *oqc_sim_panel_module(const OqcSimPanel *panel);
/* Its faults with their places, for tests to check an answer against. */
const OqcSimFaults *oqc_sim_panel_faults(const OqcSimPanel *panel);

/* Volts on each supply pin: NAN when it floats, as all do at first. VBAT no higher than VDD counts
 * as tied to it. A module on a board is fed by VBAT alone. */
void oqc_sim_panel_set_rails(OqcSimPanel *panel, const double volts[OQC_RAIL_COUNT], gint64 now);
/* Whether any signal or strap is driven high. Writing to the module also counts as driving. */
void oqc_sim_panel_set_driven(OqcSimPanel *panel, gboolean driven, gint64 now);
/* The bus that the straps select. A module that lacks it hears nothing. */
void oqc_sim_panel_set_straps(OqcSimPanel *panel, OqcBus bus);
/* `active` while RES# is low, which it is at first. */
void oqc_sim_panel_set_reset(OqcSimPanel *panel, gboolean active, gint64 now);

/* Bytes over SPI or a parallel bus; `data` is the level of D/C. */
void oqc_sim_panel_write(OqcSimPanel *panel, gboolean data, const uint8_t *bytes, size_t length,
                         gint64 now);
/* A byte of RAM (the first is a dummy) or the status. -1 when nothing drives the bus. */
int oqc_sim_panel_read(OqcSimPanel *panel, gboolean data, gint64 now);
/* A START and the address byte with its R/W bit; `sa0` is the level of D/C. Returns the ACK. */
gboolean oqc_sim_panel_i2c_start(OqcSimPanel *panel, uint8_t address, gboolean sa0, gint64 now);
/* A control byte or what follows one. Returns the ACK. */
gboolean oqc_sim_panel_i2c_write(OqcSimPanel *panel, uint8_t byte, gint64 now);
/* -1 when nothing drives the bus. */
int oqc_sim_panel_i2c_read(OqcSimPanel *panel, gint64 now);

/* Whether it is powered and has been told display-on. Light follows 100 ms later, or 150 ms
 * on the SH1106's pump. */
gboolean oqc_sim_panel_is_on(const OqcSimPanel *panel);
/* The mean current into a supply pin, with ripple and noise. The window may lie in the past. */
double oqc_sim_panel_amps(OqcSimPanel *panel, OqcRail rail, gint64 from, gint64 to);
/* The same without its noise. */
double oqc_sim_panel_true_amps(OqcSimPanel *panel, OqcRail rail, gint64 from, gint64 to);
/* The mean voltage on the VCC pin, whether it comes from the pump or from outside. */
double oqc_sim_panel_vcc(OqcSimPanel *panel, gint64 from, gint64 to);
/* Multiplies the noise and the spread between lines, to try the signature on worse panels. */
void oqc_sim_panel_scale_noise(OqcSimPanel *panel, double factor);

void oqc_sim_panel_picture(const OqcSimPanel *panel, gint64 now, OqcGlassPicture *picture);
/* The cosmetic code of what shows on the dark module, or NULL for a clean one. */
const char *oqc_sim_panel_look(const OqcSimPanel *panel);

typedef struct {
    double luminance; /* cd/m² */
    double cie_x;
    double cie_y;
} OqcSimLight;

/* What a luminance meter reads over the whole glass. */
OqcSimLight oqc_sim_panel_light(const OqcSimPanel *panel, gint64 now);

/* The first thing done that would harm a real panel, or NULL. Lent. */
const char *oqc_sim_panel_violation(const OqcSimPanel *panel);
/* The first command that the chip does not define or the model does not act on, or NULL. Lent. */
const char *oqc_sim_panel_warning(const OqcSimPanel *panel);
