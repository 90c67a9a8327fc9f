/* Lines of text to and from a meter, over a link that delivers them in any pieces. Private to the
 * driver. */
#pragma once

#include "drivers/common/clock.h"
#include "drivers/link/link.h"

#define OQC_METER_MAX_LINE 160

typedef struct {
    OqcLink *link;
    OqcClock *clock;
    uint8_t received[256];
    size_t next; /* the first byte of `received` that is not yet in a line */
    size_t count;
    char line[OQC_METER_MAX_LINE + 1];
    size_t length;
    gint64 pulse_due;
    gboolean heard;        /* a byte has come since the caller last cleared this */
    gboolean heard_prompt; /* "> " has come, as from a telnet port */
    uint8_t last_byte;
} OqcMeterWire;

gboolean oqc_meter_wire_send(OqcMeterWire *wire, const char *text, const char *terminator,
                             GError **error);
/* The next line that is not empty, ended by CR or LF and trimmed, and lent until the next call.
 * `*line` is NULL once the clock has reached `deadline`. Pulses while it waits. */
gboolean oqc_meter_wire_receive(OqcMeterWire *wire, gint64 deadline, const char **line,
                                GError **error);
/* Waits, pulsing, for the first byte of the next line that is not empty, and leaves it there. */
gboolean oqc_meter_wire_await_text(OqcMeterWire *wire, gint64 deadline, gboolean *has_begun,
                                   GError **error);
/* Throws away what has arrived. If that is more than line ends, goes on until the line is quiet,
 * so that the tail of an unasked line is not taken for a reply. `had_text` may be NULL. */
gboolean oqc_meter_wire_drain(OqcMeterWire *wire, gboolean *had_text, GError **error);
