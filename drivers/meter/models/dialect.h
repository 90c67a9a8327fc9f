/* How a family of meters is spoken to.
 *
 * In a command, {F} stands for the function's word, {R} for the range, {S} for the speed's word and
 * {T} for that speed's conversion time in milliseconds. One that starts with ~ is optional:
 * firmware that does not know it is used without. A list of commands ends with NULL. */
#pragma once

#include "drivers/meter/models/family.h"

#define OQC_METER_MAX_COMMANDS 8
#define OQC_METER_OPTIONAL '~'

typedef enum {
    OQC_METER_TRIGGERED, /* the query starts a conversion */
    OQC_METER_NEXT,      /* the query waits for the conversion under way */
    OQC_METER_DISPLAYED, /* the query returns the last conversion at once */
} OqcMeterTrigger;

/* A mode that a person can switch on, and that would falsify a reading. */
typedef struct {
    const char *query;  /* NULL ends a list */
    const char *answer; /* the harmless one; NULL for 0 or OFF */
} OqcMeterMode;

struct OqcMeterDialect {
    const char *terminator;
    const char *clear;   /* the byte that interrupts whatever it is doing, or NULL */
    GTimeSpan gap;       /* what it needs after a command that it does not acknowledge */
    gboolean prompts;    /* it may echo each line, and end each with =>, ?> or !> */
    size_t longest_line; /* of commands joined by semicolons; 0 if it takes one at a time */

    const char *enter[OQC_METER_MAX_COMMANDS]; /* make it listen; their errors are forgiven */
    const char *start[OQC_METER_MAX_COMMANDS]; /* undo what the last user left on */
    const char *local;

    const char *functions[OQC_METER_FUNCTION_COUNT];
    const char *speeds[OQC_METER_SPEED_COUNT];
    /* How {R} is written for each range. Where this is NULL it is the nominal value. */
    const char *ranges[OQC_METER_FUNCTION_COUNT][OQC_METER_MAX_RANGES];
    const char *set_function[OQC_METER_MAX_COMMANDS];
    const char *set_range[OQC_METER_MAX_COMMANDS];
    const char *set_speed[OQC_METER_MAX_COMMANDS];
    gboolean range_sets_precise; /* `set_range` leaves it at the precise speed */

    const char *read;
    OqcMeterTrigger trigger;
    gboolean read_selects; /* `read` selects its function, but first gives the old display */
    gboolean keeps_digits; /* after a setting it shows old digits under the new exponent */

    /* NULL where the meter has none. */
    const char *ask_error;
    const char *ask_status;    /* *ESR?, which is shorter, where the line is slow */
    const char *ask_language;  /* must say SCPI */
    const char *ask_terminals; /* front or rear */
    /* These prove each setting, and each reading afterwards. */
    const char *ask_function;
    const char *ask_range;
    const char *ask_autorange;
    OqcMeterMode modes[OQC_METER_MAX_COMMANDS];
    gboolean range_by_number; /* `ask_range` answers with {R}, not with a quantity */
};

typedef struct {
    OqcMeterFunction function;
    const OqcMeterRange *range;
    OqcMeterSpeed speed;
} OqcMeterSetting;

/* Fills in a command, less any ~, for a setting whose range is one of `model`'s. Caller frees. */
char *oqc_meter_dialect_expand(const char *command, const OqcMeterModel *model,
                               const OqcMeterSetting *setting);
