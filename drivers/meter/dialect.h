/* How a family of meters is spoken to. Private to the driver.
 *
 * In a command, {F} stands for the function's word, {R} for the range and {S} for the speed's
 * word. A list of commands ends with NULL. */
#pragma once

#include "drivers/meter/model.h"

#define OQC_METER_MAX_COMMANDS 4

typedef enum {
    OQC_METER_TRIGGERED, /* the query starts a conversion */
    OQC_METER_NEXT,      /* the query waits for the conversion under way */
    OQC_METER_DISPLAYED, /* the query returns the last conversion at once */
} OqcMeterTrigger;

struct OqcMeterDialect {
    const char *terminator;
    const char *clear; /* the byte that interrupts whatever it is doing, or NULL */
    GTimeSpan gap;     /* what it needs after a command that it does not acknowledge */
    gboolean prompts;  /* it may echo each line, and end each with =>, ?> or !> */

    const char *start[OQC_METER_MAX_COMMANDS];
    const char *local;

    const char *functions[OQC_METER_FUNCTION_COUNT];
    const char *speeds[OQC_METER_SPEED_COUNT];
    /* How {R} is written for each range. Where this is NULL it is the nominal value. */
    const char *ranges[OQC_METER_FUNCTION_COUNT][OQC_METER_MAX_RANGES];
    const char *set_function[OQC_METER_MAX_COMMANDS];
    const char *set_range;
    const char *set_speed;

    /* Sent ahead of each reading to a meter that would not show that it has been restarted. */
    const char *reminder;
    const char *read;
    OqcMeterTrigger trigger;
    gboolean repeats;      /* it may answer one query with several readings */
    gboolean keeps_digits; /* after a setting it shows old digits under the new exponent */

    /* Queries that prove a setting; NULL where the meter has none. */
    const char *ask_error;
    const char *ask_function;
    const char *ask_range;
    const char *ask_autorange;
    const char *ask_modifiers;
    gboolean range_by_number; /* `ask_range` answers with {R}, not with a quantity */
};

extern const OqcMeterDialect oqc_meter_dialect_34401a;
extern const OqcMeterDialect oqc_meter_dialect_keithley;
extern const OqcMeterDialect oqc_meter_dialect_fluke_884x;
extern const OqcMeterDialect oqc_meter_dialect_fluke_8808a;
extern const OqcMeterDialect oqc_meter_dialect_fluke_45;
extern const OqcMeterDialect oqc_meter_dialect_rigol;
extern const OqcMeterDialect oqc_meter_dialect_gdm;
extern const OqcMeterDialect oqc_meter_dialect_owon;
extern const OqcMeterDialect oqc_meter_dialect_scpi;

/* Fills in a command for `range`, which is one of `model`'s. Caller frees. */
char *oqc_meter_dialect_expand(const char *command, const OqcMeterModel *model,
                               OqcMeterFunction function, const OqcMeterRange *range,
                               OqcMeterSpeed speed);
