/* A virtual meter's end of the cable: byte times, line settings and the faults of a link. */
#include "drivers/common/error.h"
#include "drivers/sim/meter/meter-private.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define NAME "sim:meter"
#define LATENESS (3500 * G_TIME_SPAN_MILLISECOND)
/* What a byte looks like at the wrong speed. */
#define NOISE 0xf8

typedef struct {
    OqcLink link;
    OqcSimMeter *meter;
    guint plugging;
    OqcLine line;
} Port;

/* Puts bytes on one way of the line, at `start` or behind those that are on it. */
static void put_on_line(GArray *way, const OqcLine *line, gint64 start, const uint8_t *bytes,
                        size_t length)
{
    const guint first = way->len;

    if (first > 0)
        start = MAX(start, g_array_index(way, OqcSimMeterByte, first - 1).at);
    g_array_set_size(way, first + (guint)length);
    for (size_t i = 0; i < length; i++)
        g_array_index(way, OqcSimMeterByte, first + i) =
            (OqcSimMeterByte){.at = start + oqc_line_duration(line, i + 1), .byte = bytes[i]};
}

static void queue_bytes(OqcSimMeter *meter, const char *text, size_t length, GTimeSpan delay)
{
    put_on_line(meter->sending, &meter->line, meter->now + meter->type->latency + delay,
                (const uint8_t *)text, length);
}

void oqc_sim_meter_emit(OqcSimMeter *meter, const char *text)
{
    queue_bytes(meter, text, strlen(text), 0);
}

gboolean oqc_sim_meter_suffers(const OqcSimMeter *meter, OqcSimMeterFault fault)
{
    return meter->fault == fault && meter->fault_after == 0;
}

static void emit_garbage(OqcSimMeter *meter)
{
    char garbage[12];

    for (size_t i = 0; i < sizeof garbage; i++)
        garbage[i] = (char)g_rand_int_range(meter->random, 0, 256);
    queue_bytes(meter, garbage, sizeof garbage, 0);
    oqc_sim_meter_emit(meter, meter->type->line_end);
}

void oqc_sim_meter_transmit(OqcSimMeter *meter, const char *text)
{
    const OqcSimMeterFault fault = meter->fault_after == 0 ? meter->fault : OQC_SIM_METER_NO_FAULT;

    meter->exchanges++;
    if (meter->fault_after > 0)
        meter->fault_after--;
    switch (fault) {
    case OQC_SIM_METER_SILENCE:
        break;
    case OQC_SIM_METER_GARBAGE:
        emit_garbage(meter);
        break;
    case OQC_SIM_METER_HALF_LINE:
        queue_bytes(meter, text, strcspn(text, "\r\n") / 2, 0);
        break;
    case OQC_SIM_METER_LATE_REPLY:
        queue_bytes(meter, text, strlen(text), LATENESS);
        break;
    case OQC_SIM_METER_ERROR_STRING:
        oqc_sim_meter_emit(meter, "+550,\"Command not allowed in local\"\r\n");
        break;
    case OQC_SIM_METER_DISCONNECT:
        oqc_sim_meter_set_plugged(meter, FALSE);
        break;
    default:
        oqc_sim_meter_emit(meter, text);
        return;
    }
    meter->fault = OQC_SIM_METER_NO_FAULT;
}

static gboolean check_plugged(const Port *port, GError **error)
{
    if (port->meter->plugged && port->plugging == port->meter->pluggings)
        return TRUE;
    g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_DISCONNECTED,
                _("The virtual meter was disconnected. Plug it back in."));
    return FALSE;
}

static gboolean lines_match(const Port *port)
{
    const OqcLine *ours = &port->meter->line;

    return !oqc_link_has_line(&port->link) ||
           (port->line.baud == ours->baud && port->line.data_bits == ours->data_bits &&
            port->line.parity == ours->parity && port->line.stop_bits >= ours->stop_bits);
}

/* Like a real port's, it returns before the bytes have gone. */
static gboolean port_write(OqcLink *link, const uint8_t *bytes, size_t length, GError **error)
{
    Port *port = (Port *)link;
    OqcSimMeter *meter = port->meter;

    oqc_sim_meter_advance(meter);
    if (!check_plugged(port, error))
        return FALSE;
    for (size_t i = 0; i < length; i++)
        put_on_line(meter->arriving, &port->line, meter->now,
                    &(uint8_t){lines_match(port) ? bytes[i] : NOISE}, 1);
    return TRUE;
}

static gint64 next_byte_time(const Port *port)
{
    const OqcSimMeter *meter = port->meter;
    /* The 34401A waits for its DSR, which is the host's DTR. */
    const gboolean held_back =
        meter->type->kind == OQC_SIM_METER_HP && oqc_link_has_line(&port->link) && !port->line.dtr;

    if (meter->sending->len == 0 || held_back)
        return G_MAXINT64;
    return g_array_index(meter->sending, OqcSimMeterByte, meter->sent).at;
}

static uint8_t pop_byte(OqcSimMeter *meter)
{
    const uint8_t byte = g_array_index(meter->sending, OqcSimMeterByte, meter->sent++).byte;

    if (meter->sent == meter->sending->len) {
        g_array_set_size(meter->sending, 0);
        meter->sent = 0;
    }
    return byte;
}

/* Never more than one byte, so that no driver can lean on a reply arriving whole. */
static gssize port_read(OqcLink *link, uint8_t *buffer, size_t capacity, GTimeSpan timeout,
                        GError **error)
{
    Port *port = (Port *)link;
    OqcSimMeter *meter = port->meter;
    const gint64 deadline = oqc_clock_now(meter->clock) + timeout;

    for (;;) {
        oqc_sim_meter_advance(meter);
        if (!check_plugged(port, error))
            return -1;

        const gint64 now = oqc_clock_now(meter->clock);
        const gint64 byte_at = next_byte_time(port);
        if (byte_at <= now) {
            const uint8_t byte = pop_byte(meter);

            *buffer = lines_match(port) ? byte : NOISE;
            return 1;
        }
        if (now >= deadline)
            return 0;
        const gint64 event_at = oqc_sim_meter_next_event(meter);
        oqc_clock_pass(meter->clock, MIN(deadline, MIN(byte_at, event_at)) - now);
    }
}

static gboolean port_set_line(OqcLink *link, const OqcLine *line, GError **error)
{
    Port *port = (Port *)link;

    port->line = *line;
    return check_plugged(port, error);
}

static void port_close(OqcLink *link)
{
    g_free(link);
}

OqcLink *oqc_sim_meter_connect(OqcSimMeter *meter, GError **error)
{
    static const OqcLinkOps plain = {.write = port_write, .read = port_read, .close = port_close};
    static const OqcLinkOps serial = {
        .write = port_write, .read = port_read, .close = port_close, .set_line = port_set_line};

    if (!meter->plugged) {
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_UNAVAILABLE,
                    _("The virtual meter was disconnected. Plug it back in."));
        return NULL;
    }
    Port *port = g_new0(Port, 1);
    port->link = (OqcLink){.ops = meter->checks_line ? &serial : &plain, .name = NAME};
    port->meter = meter;
    port->plugging = meter->pluggings;
    port->line = meter->checks_line ? (OqcLine)OQC_LINE_8N1(9600) : meter->line;
    oqc_sim_meter_advance(meter);
    if (meter->quirks & OQC_SIM_METER_TELNET)
        oqc_sim_meter_emit(meter, "Welcome to the Digital Multimeter\r\n34461A> ");
    return &port->link;
}

void oqc_sim_meter_set_plugged(OqcSimMeter *meter, gboolean plugged)
{
    if (!plugged) {
        meter->pluggings++;
        g_array_set_size(meter->sending, 0);
        g_array_set_size(meter->arriving, 0);
        meter->sent = meter->arrived = 0;
    }
    meter->plugged = plugged;
}
