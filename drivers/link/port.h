/* One serial port or USB instrument of this computer. */
#pragma once

#include <glib.h>

typedef struct {
    char *device;      /* such as /dev/ttyUSB0 */
    char *name;        /* the name to configure: one that survives replugging, if there is one */
    char *description; /* what the adapter calls itself */
    gboolean is_usb;
    gboolean is_instrument; /* USBTMC, so never the fixture */
} OqcPort;

/* For a GPtrArray of them. The order is by device. */
void oqc_port_free(gpointer data);
int oqc_port_compare(gconstpointer a, gconstpointer b);

/* The device that a name such as /dev/serial/by-path/... stands for now. NULL, with errno set, if
 * there is none. Caller frees. */
char *oqc_port_resolve(const char *name);
