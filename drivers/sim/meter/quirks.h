/* States in which a real meter may be found. Each is ignored by the models that lack it. */
#pragma once

#include <glib.h>

typedef enum {
    OQC_SIM_METER_ECHO = 1 << 0,       /* Fluke 45 and 8808A; terminal mode on the 8845A */
    OQC_SIM_METER_NO_PROMPTS = 1 << 1, /* Fluke 45 and 8808A, as their manuals describe */
    OQC_SIM_METER_PRINTING = 1 << 2,   /* Fluke 8808A: readings come unasked */
    OQC_SIM_METER_OK_LINES = 1 << 3,   /* OWON firmware 20210525: three OKs for any setting */
    OQC_SIM_METER_STUCK = 1 << 4,      /* deaf until a device clear */
    OQC_SIM_METER_TELNET = 1 << 5,     /* reached on the port that greets and prompts */
    /* It lacks the later commands and ranges, and takes one command a line. */
    OQC_SIM_METER_OLD_FIRMWARE = 1 << 6,

    /* Modes, which a person switches on at the front panel. */
    OQC_SIM_METER_HOLD = 1 << 7,
    OQC_SIM_METER_RELATIVE = 1 << 8, /* it takes off enough to hide a leak */
    OQC_SIM_METER_SCALING = 1 << 9,
    OQC_SIM_METER_FILTER = 1 << 10, /* a moving average over ten conversions */
    OQC_SIM_METER_MANUAL_TRIGGER = 1 << 11,
    OQC_SIM_METER_LONG_INTERVAL = 1 << 12, /* between its own triggers */
    OQC_SIM_METER_SAMPLES = 1 << 13,       /* three for each trigger */
    OQC_SIM_METER_SECOND_DISPLAY = 1 << 14,
    OQC_SIM_METER_FOREIGN_LANGUAGE = 1 << 15,
    OQC_SIM_METER_REAR = 1 << 16, /* its terminals, to which nothing is wired */
} OqcSimMeterQuirks;
#define OQC_SIM_METER_MODES ((OQC_SIM_METER_REAR << 1) - OQC_SIM_METER_HOLD)
