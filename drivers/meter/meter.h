/* A bench multimeter on a link. It gives a fresh, in-range number or an error, and nothing else.
 *
 * Every wait goes through the clock and pulses. After any failure, the pulse's included, the next
 * call first clears the meter, identifies it again and repeats its settings, so a late reply is
 * never taken for a new one. Only OQC_DRIVER_ERROR_DISCONNECTED needs a new link. */
#pragma once

#include "drivers/common/clock.h"
#include "drivers/link/link.h"
#include "drivers/meter/settings.h"

typedef struct OqcMeter OqcMeter;

/* Takes `link`, even on failure, and borrows `clock`. `settings` may be NULL. Finds the line
 * settings, identifies the meter and puts it under remote control. */
OqcMeter *oqc_meter_open(OqcLink *link, OqcClock *clock, const OqcMeterSettings *settings,
                         GError **error);
/* Gives the front panel back and closes the link. */
void oqc_meter_close(OqcMeter *meter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcMeter, oqc_meter_close)

/* All lent, for as long as the meter is open. */
const OqcMeterModel *oqc_meter_get_model(const OqcMeter *meter);
/* The reply to *IDN?, in printable ASCII. */
const char *oqc_meter_get_identity(const OqcMeter *meter);
/* The line settings at which it answered; NULL on a link without any. */
const OqcLine *oqc_meter_get_line(const OqcMeter *meter);
/* The range last selected; NULL before that. */
const OqcMeterRange *oqc_meter_get_range(const OqcMeter *meter);

/* Fixes the lowest range that holds `largest` (amps or volts), and has the meter confirm it. Costs
 * nothing when nothing changes. Settling runs on in the background: the next reading waits out
 * what is left of it. A meter may pass through any range on its way to another function, so call
 * this while it is routed out of the rails. */
gboolean oqc_meter_select(OqcMeter *meter, OqcMeterFunction function, double largest,
                          OqcMeterSpeed speed, GError **error);
/* The same ahead of a unit's readings. It also checks the terminals, and on a slow line it leaves
 * the meter's answer on its way, for the next call to collect. */
gboolean oqc_meter_prepare(OqcMeter *meter, OqcMeterFunction function, double largest,
                           OqcMeterSpeed speed, GError **error);
/* Collects that answer, if one is owed. */
gboolean oqc_meter_await_setting(OqcMeter *meter, GError **error);
/* Whether it has confirmed that range and is still on it, so that it may stay in a rail. */
gboolean oqc_meter_is_on_range(const OqcMeter *meter, OqcMeterFunction function, double largest);

/* A reading, in amps or volts, whose conversion began after this call did. A value at or beyond
 * the end of the range is OQC_DRIVER_ERROR_OVERLOAD, and leaves the meter ready for use.
 * A blown fuse reads as zero: only a lower limit can catch that. */
gboolean oqc_meter_read(OqcMeter *meter, double *value, GError **error);

/* Called once for a reading, as soon as the input no longer matters. The reply may still be on the
 * line, so it must not use the meter. */
typedef gboolean (*OqcMeterMeanwhile)(gpointer data, GError **error);

/* One of a series of readings that are checked together: none may be believed until
 * oqc_meter_vouch() has succeeded, and a failure of any call discards them all. An overload is
 * checked at once. `meanwhile` may be NULL. */
gboolean oqc_meter_read_unvouched(OqcMeter *meter, OqcMeterMeanwhile meanwhile, gpointer data,
                                  double *value, GError **error);
/* Proves that the meter is still in step, and was not restarted or taken over. */
gboolean oqc_meter_vouch(OqcMeter *meter, GError **error);
