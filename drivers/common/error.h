/* Errors of the bench. Each is a fault of the station, never a verdict on a unit. */
#pragma once

#include <glib.h>

#define OQC_DRIVER_ERROR (oqc_driver_error_quark())

typedef enum {
    OQC_DRIVER_ERROR_SETTING,      /* the link, model or line that was asked for is malformed */
    OQC_DRIVER_ERROR_UNAVAILABLE,  /* missing, busy or forbidden */
    OQC_DRIVER_ERROR_DISCONNECTED, /* it was there and went away */
    OQC_DRIVER_ERROR_TIMEOUT,
    OQC_DRIVER_ERROR_PROTOCOL, /* an answer that makes no sense */
    OQC_DRIVER_ERROR_REFUSED,  /* the device understood and said no */
    OQC_DRIVER_ERROR_RESET,    /* the device restarted, or cut power by itself */
    OQC_DRIVER_ERROR_OVERLOAD,
    OQC_DRIVER_ERROR_SHORT, /* a supply collapsed. Unless it does so unloaded, the unit did that */
} OqcDriverError;

GQuark oqc_driver_error_quark(void);
