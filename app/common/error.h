/* Errors of the application: what the user gave or asked for cannot be accepted. */
#pragma once

#include <glib.h>

#define OQC_ERROR (oqc_error_quark())

typedef enum {
    OQC_ERROR_INPUT,       /* a malformed value or file */
    OQC_ERROR_NOT_FOUND,   /* no such lot, product or unit */
    OQC_ERROR_STATE,       /* not possible in the present state, such as judging in a closed lot */
    OQC_ERROR_UNCONFIRMED, /* it looks like a slip, and goes ahead only if it is confirmed */
    OQC_ERROR_STATION,     /* the station is unfit to judge: the only code that is not bad input */
} OqcError;

GQuark oqc_error_quark(void);
