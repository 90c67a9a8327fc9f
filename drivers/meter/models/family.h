/* What is known about a meter: ranges, accuracy and speed. */
#pragma once

#include "drivers/link/line.h"

typedef enum {
    OQC_METER_CURRENT, /* DC amps */
    OQC_METER_VOLTAGE, /* DC volts */
} OqcMeterFunction;
#define OQC_METER_FUNCTION_COUNT 2

typedef enum {
    OQC_METER_PRECISE, /* 10 mains cycles, or "slow": for readings that meet a limit */
    OQC_METER_QUICK,   /* 1 cycle, or "medium": for readings compared with each other */
} OqcMeterSpeed;
#define OQC_METER_SPEED_COUNT 2

#define OQC_METER_MAX_RANGES 12

typedef struct {
    double nominal;      /* amps or volts; 0 ends a list */
    double step;         /* of the last digit, at the precise speed */
    double gain_error;   /* as a fraction of the reading; NAN when unknown */
    double offset_error; /* amps or volts; NAN when unknown */
    double shunt;        /* ohms that a current range puts in the circuit */
} OqcMeterRange;

typedef struct OqcMeterDialect OqcMeterDialect;

/* Meters that differ only in name share one of these. */
typedef struct {
    const OqcMeterDialect *dialect;
    OqcLine line; /* as it leaves the factory */
    OqcMeterRange ranges[OQC_METER_FUNCTION_COUNT][OQC_METER_MAX_RANGES]; /* rising */
    double overrange;            /* the reading at which a range ends, over its nominal value */
    double quick_step_factor;    /* how much coarser the last digit is at the quick speed */
    gboolean accuracy_confirmed; /* FALSE: the figures were not checked against the maker's */
    GTimeSpan conversion[OQC_METER_SPEED_COUNT];
    GTimeSpan settling;    /* after a change of function, range or speed */
    const char *checklist; /* what to check when it is silent; translate with _() */
} OqcMeterFamily;

typedef struct {
    const char *name;    /* in the configuration: "fluke-8846a" */
    const char *title;   /* for people: "Fluke 8846A" */
    const char *vendors; /* how the identity's first field may start, separated by '|' */
    const char *product; /* the identity's second field, without spaces and hyphens; likewise */
    const OqcMeterFamily *family;
} OqcMeterModel;
