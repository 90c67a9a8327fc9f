#include "tests/drivers/firmware/probe.h"

/* Twice the module sheets' 140 ns, as the SH1106's cycle is twice theirs. */
#define ACCESS_NS 280

/* The signals that every bus has in some form. `clock` rises when a bit or a byte is taken. */
typedef struct {
    gboolean selected;
    gboolean clock;
    guint data;
    guint address;
} View;

static void violate(OqcTestProbe *probe, const char *what)
{
    if (probe->violation == NULL)
        probe->violation = what;
}

static void note(OqcTestProbe *probe, OqcTestInterval interval, gint64 since)
{
    const gint64 length = MAX(probe->now - since, 1);

    if (since != 0 && (probe->shortest[interval] == 0 || length < probe->shortest[interval]))
        probe->shortest[interval] = length;
}

static gint64 microseconds(const OqcTestProbe *probe)
{
    return probe->now / 1000;
}

static OqcBus read_straps(OqcTestProbe *probe, uint8_t straps)
{
    static const int buses[] = {OQC_BUS_SPI4, OQC_BUS_SPI3, OQC_BUS_I2C,  -1,
                                OQC_BUS_6800, -1,           OQC_BUS_8080, -1};

    if (buses[straps] < 0)
        violate(probe, "the straps select no bus");
    return (OqcBus)MAX(buses[straps], 0);
}

static View view_of(const OqcTestPins *pins, OqcBus bus)
{
    switch (bus) {
    case OQC_BUS_8080:
        return (View){!pins->cs, pins->wr && pins->rd, pins->data, pins->dc};
    case OQC_BUS_6800:
        return (View){!pins->cs, !pins->rd, pins->data, pins->dc | pins->wr << 1};
    default:
        return (View){!pins->cs, pins->data & 1, pins->data >> 1 & 1, pins->dc};
    }
}

/* Returns TRUE on a rising edge. */
static gboolean time_clock(OqcTestProbe *probe, gboolean was, gboolean is)
{
    if (was && !is) {
        note(probe, OQC_TEST_CLOCK_HIGH, probe->clock_rose);
        probe->clock_fell = probe->now;
    } else if (is && !was) {
        note(probe, OQC_TEST_CLOCK_LOW, probe->clock_fell);
        note(probe, OQC_TEST_CYCLE, probe->clock_rose);
        note(probe, OQC_TEST_DATA_SETUP, probe->data_moved);
        probe->clock_rose = probe->now;
    }
    return is && !was;
}

static void set_selected(OqcTestProbe *probe, gboolean selected)
{
    if (selected) {
        note(probe, OQC_TEST_IDLE, probe->deselected);
        probe->selected = probe->now;
    } else {
        note(probe, OQC_TEST_SELECT_HOLD, probe->clock_rose);
        probe->deselected = probe->now;
    }
    probe->bits = probe->n_bits = 0;
}

static void take_serial_bit(OqcTestProbe *probe, OqcBus bus, const View *view)
{
    const gboolean three_wire = bus == OQC_BUS_SPI3;

    if (probe->pins.wr || probe->pins.rd || (three_wire && view->address))
        violate(probe, "a pin that the serial bus does not use is high");
    probe->bits = probe->bits << 1 | view->data;
    if (++probe->n_bits < (three_wire ? 9 : 8))
        return;
    oqc_sim_panel_write(probe->panel, three_wire ? probe->bits >> 8 : view->address,
                        &(uint8_t){(uint8_t)probe->bits}, 1, microseconds(probe));
    probe->bits = probe->n_bits = 0;
}

static void move_strobe(OqcTestProbe *probe, OqcBus bus, const View *view)
{
    const OqcTestPins *pins = &probe->pins;

    if (view->clock && probe->output_from == 0) {
        oqc_sim_panel_write(probe->panel, pins->dc, &pins->data, 1, microseconds(probe));
    } else if (view->clock) {
        probe->output_from = 0;
    } else if (bus == OQC_BUS_8080 ? !pins->rd : pins->wr) {
        const int byte = oqc_sim_panel_read(probe->panel, pins->dc, microseconds(probe));

        probe->output = (uint8_t)MAX(byte, 0);
        probe->output_from = probe->now + ACCESS_NS;
    }
}

static void follow_selected_bus(OqcTestProbe *probe, const OqcTestPins *before, OqcBus bus)
{
    const gboolean parallel = bus == OQC_BUS_8080 || bus == OQC_BUS_6800;
    const View was = view_of(before, bus);
    const View is = view_of(&probe->pins, bus);

    if (is.selected != was.selected)
        set_selected(probe, is.selected);
    if (is.data != was.data)
        probe->data_moved = probe->now;
    if (is.address != was.address)
        probe->address_moved = probe->now;
    const gboolean rose = is.selected && time_clock(probe, was.clock, is.clock);
    if (is.data != was.data)
        note(probe, OQC_TEST_DATA_HOLD, probe->clock_rose);
    if (is.address != was.address)
        note(probe, OQC_TEST_ADDRESS_HOLD, probe->clock_rose);

    /* A parallel cycle begins when its strobe goes active, and a serial one at the rising edge. */
    if (parallel ? is.selected && was.clock && !is.clock : rose) {
        note(probe, OQC_TEST_SELECT_SETUP, probe->selected);
        note(probe, OQC_TEST_ADDRESS_SETUP, probe->address_moved);
    }
    if (parallel && is.selected && is.clock != was.clock)
        move_strobe(probe, bus, &is);
    else if (rose)
        take_serial_bit(probe, bus, &is);
    if (probe->output_from != 0 && probe->pins.data_driven)
        violate(probe, "the fixture and the module drove the data bus at once");
}

/* The module answers while the clock is low after the eighth bit, and lets go after the ninth. */
static void end_i2c_bit(OqcTestProbe *probe)
{
    const uint8_t byte = (uint8_t)probe->bits;

    if (probe->n_bits == 0) {
        note(probe, OQC_TEST_SELECT_SETUP, probe->selected);
    } else if (probe->n_bits == 8) {
        probe->pulls_sda =
            probe->addressed
                ? oqc_sim_panel_i2c_write(probe->panel, byte, microseconds(probe))
                : oqc_sim_panel_i2c_start(probe->panel, byte, probe->pins.dc, microseconds(probe));
        probe->addressed = TRUE;
    } else if (probe->n_bits == 9) {
        probe->pulls_sda = FALSE;
        probe->bits = probe->n_bits = 0;
    }
}

static void follow_i2c(OqcTestProbe *probe, const OqcTestPins *before)
{
    const OqcTestPins *pins = &probe->pins;

    if (pins->cs || pins->wr || pins->rd || pins->data_driven)
        violate(probe, "a pin that I2C does not use is driven");
    if (pins->sda != before->sda && pins->scl && before->scl) {
        set_selected(probe, !pins->sda);
        probe->addressed = FALSE;
    } else if (pins->sda != before->sda) {
        note(probe, OQC_TEST_DATA_HOLD, before->scl ? probe->now : probe->clock_fell);
        probe->data_moved = probe->now;
    }
    if (time_clock(probe, before->scl, pins->scl)) {
        probe->bits = probe->bits << 1 | pins->sda;
        probe->n_bits++;
    } else if (before->scl && !pins->scl) {
        end_i2c_bit(probe);
    }
}

void oqc_test_probe_sample(OqcTestProbe *probe, const OqcTestPins *pins, gint64 now)
{
    const OqcTestPins before = probe->pins;
    const OqcBus bus = read_straps(probe, pins->straps);

    probe->pins = *pins;
    probe->now = now;
    if (pins->driven != before.driven)
        oqc_sim_panel_set_driven(probe->panel, pins->driven, microseconds(probe));
    if (pins->straps != before.straps)
        oqc_sim_panel_set_straps(probe->panel, bus);
    if (pins->res != before.res)
        oqc_sim_panel_set_reset(probe->panel, !pins->res, microseconds(probe));

    if (!pins->res || !before.res)
        return;
    if (pins->straps != before.straps)
        violate(probe, "the straps changed outside a reset");
    else if (bus == OQC_BUS_I2C)
        follow_i2c(probe, &before);
    else
        follow_selected_bus(probe, &before, bus);
}

uint8_t oqc_test_probe_output(const OqcTestProbe *probe)
{
    if (probe->output_from == 0)
        return 0;
    return probe->now >= probe->output_from ? probe->output : (uint8_t)~probe->output;
}
