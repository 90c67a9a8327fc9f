/* The serial ports of this computer. */
#pragma once

#include <glib.h>

typedef struct {
    char *device;      /* such as /dev/ttyUSB0 */
    char *name;        /* the name to configure: one that survives replugging, if there is one */
    char *description; /* what the adapter calls itself */
    gboolean is_usb;
} OqcPort;

/* An array of OqcPort, sorted by device. Talks to none of them. Caller unrefs. */
GPtrArray *oqc_ports_list(void);
