/* A virtual multimeter beneath an OqcLink. It speaks the dialect of a real model, with its quirks,
 * a byte at a time, and shares no command or range table with the driver. It belongs to the thread
 * that drives the bench. */
#pragma once

#include "drivers/common/clock.h"
#include "drivers/link/link.h"
#include "drivers/meter/models/model.h"
#include "drivers/sim/meter/quirks.h"

#define OQC_SIM_METER_DEFAULT "fluke-8846a"

typedef struct OqcSimMeter OqcSimMeter;

/* The mean of what the terminals saw from `from` to `to`, in amps or volts. Both are times of the
 * clock. `to` is never in the future; for a free-running meter it is up to a conversion ago. */
typedef double (*OqcSimMeterInput)(gpointer data, OqcMeterFunction function, gint64 from,
                                   gint64 to);

/* `model` is a name from oqc_meter_models(). Borrows `clock`. The seed decides the noise and this
 * meter's own small error. It starts on DC volts, at 115200 baud if the model can do that and
 * otherwise as it leaves the factory, and in every mode of its own that a command can end. */
OqcSimMeter *oqc_sim_meter_new(const char *model, OqcClock *clock, guint32 seed,
                               OqcSimMeterInput input, gpointer data, GError **error);
/* Close its link first. */
void oqc_sim_meter_free(OqcSimMeter *meter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcSimMeter, oqc_sim_meter_free)

/* Its port, as oqc_link_open() would give it. Fails while the meter is unplugged. */
OqcLink *oqc_sim_meter_connect(OqcSimMeter *meter, GError **error);
/* A link that was open when the meter was unplugged stays dead. */
void oqc_sim_meter_set_plugged(OqcSimMeter *meter, gboolean plugged);
/* Sets the line at its front panel. Links made from then on have line settings, like a serial
 * port, and give noise or nothing unless they match. Until then they have none, like TCP. */
void oqc_sim_meter_set_line(OqcSimMeter *meter, const OqcLine *line);

OqcMeterFunction oqc_sim_meter_function(const OqcSimMeter *meter);
/* The nominal value of the present range. */
double oqc_sim_meter_range(const OqcSimMeter *meter);
/* Ohms between the current terminals. */
double oqc_sim_meter_shunt(OqcSimMeter *meter);
/* Whether it is on a current range below 10 mA, which must not feed a lit panel. */
gboolean oqc_sim_meter_is_on_microamps(const OqcSimMeter *meter);

typedef enum {
    OQC_SIM_METER_NO_FAULT,
    /* These spoil one reply. */
    OQC_SIM_METER_SILENCE,
    OQC_SIM_METER_GARBAGE,
    OQC_SIM_METER_HALF_LINE,
    OQC_SIM_METER_LATE_REPLY, /* it comes after the host has given up */
    OQC_SIM_METER_ERROR_STRING,
    /* This unplugs the meter instead of replying. */
    OQC_SIM_METER_DISCONNECT,
    /* These last until another fault, or none, is injected. */
    OQC_SIM_METER_OVERLOAD,
    OQC_SIM_METER_BLOWN_FUSE,
    OQC_SIM_METER_DECIMAL_COMMA,
    OQC_SIM_METER_NO_DATA, /* 9.91E37 */
} OqcSimMeterFault;

/* The fault strikes after `after` more good replies: 0 spoils the next. */
void oqc_sim_meter_inject(OqcSimMeter *meter, OqcSimMeterFault fault, guint after);
/* How many replies it has given, or spoilt. */
guint oqc_sim_meter_exchanges(const OqcSimMeter *meter);
/* How many commands it did not know. */
guint oqc_sim_meter_unknown_commands(const OqcSimMeter *meter);

/* Adds these, and returns whether the model has them all. To reach a mode's key a person presses
 * LOCAL first; the terminals have a switch. */
gboolean oqc_sim_meter_set_quirks(OqcSimMeter *meter, OqcSimMeterQuirks quirks);
/* Switches it off and on: local control, DC volts, autorange. */
void oqc_sim_meter_power_cycle(OqcSimMeter *meter);
