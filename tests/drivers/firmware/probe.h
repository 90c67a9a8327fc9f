/* A logic analyser on the module's signal pins. It decodes each bus as the chip does, hands the
 * bytes to a virtual panel, and keeps the shortest of each interval that the data sheets limit. */
#pragma once

#include "drivers/sim/panel/panel.h"

/* Levels at the socket. Resistors hold whatever is not driven low. */
typedef struct {
    gboolean driven;      /* by any level shifter */
    gboolean data_driven; /* D0 to D7, towards the module */
    uint8_t data;
    gboolean cs, res, dc, wr, rd;
    uint8_t straps;    /* BS2 to BS0 */
    gboolean scl, sda; /* as the fixture leaves them */
} OqcTestPins;

typedef enum {
    OQC_TEST_CYCLE,
    OQC_TEST_CLOCK_LOW, /* for a parallel bus, the strobe's active phase */
    OQC_TEST_CLOCK_HIGH,
    OQC_TEST_DATA_SETUP,
    OQC_TEST_DATA_HOLD,
    OQC_TEST_ADDRESS_SETUP,
    OQC_TEST_ADDRESS_HOLD,
    OQC_TEST_SELECT_SETUP, /* for I2C, the hold of a START */
    OQC_TEST_SELECT_HOLD,  /* for I2C, the set-up of a STOP */
    OQC_TEST_IDLE,         /* between two transfers */
} OqcTestInterval;
#define OQC_TEST_INTERVAL_COUNT 10

/* Times are nanoseconds, and 0 is never. */
typedef struct {
    OqcSimPanel *panel;
    const char *violation;
    gint64 shortest[OQC_TEST_INTERVAL_COUNT];
    /* What the module puts on its pins. */
    uint8_t output;
    gint64 output_from; /* 0 unless it is being read */
    gboolean pulls_sda;

    OqcTestPins pins;
    gint64 now;
    gint64 clock_rose, clock_fell, data_moved, address_moved, selected, deselected;
    guint bits, n_bits;
    gboolean addressed;
} OqcTestProbe;

void oqc_test_probe_sample(OqcTestProbe *probe, const OqcTestPins *pins, gint64 now);
/* The level of D0 to D7 as the module drives them, which is wrong until its access time is over. */
uint8_t oqc_test_probe_output(const OqcTestProbe *probe);
