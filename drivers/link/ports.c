#include "drivers/link/ports.h"

#include "drivers/link/usbtmc.h"

#include <errno.h>
#include <libserialport.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* The link in `folder` that leads to `device`, or NULL. */
static char *find_link(const char *folder, const char *device)
{
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    const char *entry = NULL;

    while (entries != NULL && (entry = g_dir_read_name(entries)) != NULL) {
        g_autofree char *link = g_build_filename(folder, entry, NULL);
        g_autofree char *target = oqc_port_resolve(link);

        if (g_strcmp0(target, device) == 0)
            return g_steal_pointer(&link);
    }
    return NULL;
}

/* Adapters without a serial number share one by-id name, so they go by their USB socket. */
static char *stable_name(const struct sp_port *port)
{
    const char *device = sp_get_port_name(port);
    char *name = NULL;

    if (sp_get_port_usb_serial(port) != NULL)
        name = find_link("/dev/serial/by-id", device);
    if (name == NULL)
        name = find_link("/dev/serial/by-path", device);
    return name != NULL ? name : g_strdup(device);
}

GPtrArray *oqc_ports_list(void)
{
    GPtrArray *ports = oqc_usbtmc_list();
    struct sp_port **found = NULL;

    if (sp_list_ports(&found) != SP_OK)
        return ports;
    for (struct sp_port **each = found; *each != NULL; each++) {
        const char *description = sp_get_port_description(*each);
        OqcPort *port = g_new0(OqcPort, 1);

        port->device = g_strdup(sp_get_port_name(*each));
        port->name = stable_name(*each);
        port->description = g_utf8_make_valid(description != NULL ? description : "", -1);
        port->is_usb = sp_get_port_transport(*each) == SP_TRANSPORT_USB;
        g_ptr_array_add(ports, port);
    }
    sp_free_port_list(found);
    g_ptr_array_sort(ports, oqc_port_compare);
    return ports;
}
