/* What a meter's lines mean. Each function takes one trimmed line and accepts only the whole of
 * it. None depends on the locale. */
#pragma once

#include "drivers/meter/models/family.h"

typedef enum {
    OQC_METER_REPLY_NONSENSE,
    OQC_METER_REPLY_NUMBER,
    OQC_METER_REPLY_OVERLOAD,
    OQC_METER_REPLY_DECIMAL_COMMA,
    OQC_METER_REPLY_SEVERAL, /* as with a second display */
} OqcMeterReply;

/* A reading is a number with an exponent, and perhaps the unit of `function`. `value` is set only
 * for OQC_METER_REPLY_NUMBER. */
OqcMeterReply oqc_meter_reply_reading(const char *line, OqcMeterFunction function, double *value);
/* Whether two readings have the same digits, whatever their exponents. */
gboolean oqc_meter_reply_same_digits(const char *a, const char *b);

gboolean oqc_meter_reply_is_identity(const char *line);
/* Whether it is an error queue's way to say that it is empty: code 0, whatever the text. */
gboolean oqc_meter_reply_is_no_error(const char *line);
/* Whether it is an entry of an error queue, as opposed to a reading, an identity or noise. */
gboolean oqc_meter_reply_is_error(const char *line);
/* Whether such an entry says no more than that the command is not one of the meter's. */
gboolean oqc_meter_reply_is_unknown_command(const char *line);
/* The value of an event register, from 0 to 255; -1 if it is none. */
int oqc_meter_reply_register(const char *line);
/* Whether it is that word or a longer form of it, as FRONT is of FRON, in quotes or not. */
gboolean oqc_meter_reply_is_word(const char *line, const char *word);
/* Whether it names the function, as in "CURR:DC", "CURR" or ADC. */
gboolean oqc_meter_reply_is_function(const char *line, OqcMeterFunction function);
/* Whether it is a zero or OFF. */
gboolean oqc_meter_reply_is_off(const char *line);
/* A range as a number or as a display shows it, such as "50 mV". NAN if it is neither. */
double oqc_meter_reply_range(const char *line);
