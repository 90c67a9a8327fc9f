#include "drivers/link/open.h"

#include "drivers/common/error.h"
#include "drivers/link/serial.h"
#include "drivers/link/tcp.h"
#include "drivers/link/trace.h"
#include "drivers/link/usbtmc.h"

#include <glib/gi18n-lib.h>
#include <string.h>

gboolean oqc_link_check_name(const char *name, GError **error)
{
    if (g_str_has_prefix(name, OQC_TCP_PREFIX))
        return oqc_tcp_check_name(name, error);
    if (g_path_is_absolute(name) ||
        (g_str_has_prefix(name, OQC_USBTMC_PREFIX) && strlen(name) > strlen(OQC_USBTMC_PREFIX)))
        return TRUE;
    g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_SETTING,
                _("“%s” is no port. Give a device's full path, such as /dev/ttyUSB0, or "
                  "usb:SERIAL or tcp:HOST:PORT."),
                name);
    return FALSE;
}

static OqcLink *open_by_kind(const char *name, const OqcLine *line, GError **error)
{
    static const OqcLine usual = OQC_LINE_8N1(9600);

    if (!oqc_link_check_name(name, error))
        return NULL;
    if (g_str_has_prefix(name, OQC_TCP_PREFIX))
        return oqc_tcp_open(name, error);
    if (oqc_usbtmc_is_named(name))
        return oqc_usbtmc_open(name, error);
    return oqc_serial_open(name, line != NULL ? line : &usual, error);
}

OqcLink *oqc_link_open(const char *name, const OqcLine *line, GError **error)
{
    GError *cause = NULL;
    OqcLink *link = open_by_kind(name, line, &cause);

    link = oqc_trace_link(link, name, cause, NULL);
    if (link == NULL) {
        g_info("%s was not opened: %s", name, cause->message);
        g_propagate_error(error, cause);
    }
    return link;
}
