#include "drivers/link/serial.h"

#include "drivers/common/error.h"
#include "drivers/link/ports.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <grp.h>
#include <libserialport.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/stat.h>

/* Without flow control only a dead adapter keeps a write waiting. */
#define WRITE_TIMEOUT_MS 1000

typedef struct {
    OqcLink link;
    char *name;
    struct sp_port *port; /* NULL once it is lost */
    int handle;           /* -1 until it is open */
} SerialLink;

static void release(SerialLink *serial)
{
    if (serial->handle >= 0)
        sp_close(serial->port);
    serial->handle = -1;
    g_clear_pointer(&serial->port, sp_free_port);
}

/* A handle that stays open keeps the name in use, and the adapter would return under another. */
static gboolean lose(SerialLink *serial, GError **error)
{
    release(serial);
    g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_DISCONNECTED,
                _("%s was disconnected. Plug its cable back in."), serial->name);
    return FALSE;
}

static gboolean serial_write(OqcLink *link, const uint8_t *bytes, size_t length, GError **error)
{
    SerialLink *serial = (SerialLink *)link;

    if (serial->port != NULL &&
        (gssize)sp_blocking_write(serial->port, bytes, length, WRITE_TIMEOUT_MS) == (gssize)length)
        return TRUE;
    return lose(serial, error);
}

/* The library's own blocking read takes a hang-up for silence, so the waiting is done here. */
static gboolean wait_for_news(int handle, GTimeSpan timeout)
{
    const gint64 deadline = g_get_monotonic_time() + timeout;
    struct pollfd watch = {.fd = handle, .events = POLLIN};
    int ready = 0;

    do {
        const GTimeSpan left = deadline - g_get_monotonic_time();

        ready = poll(&watch, 1, left > 0 ? (int)((left + 999) / 1000) : 0);
    } while (ready < 0 && errno == EINTR);
    return ready != 0;
}

static gssize serial_read(OqcLink *link, uint8_t *buffer, size_t capacity, GTimeSpan timeout,
                          GError **error)
{
    SerialLink *serial = (SerialLink *)link;

    if (serial->port != NULL) {
        if (!wait_for_news(serial->handle, timeout))
            return 0;
        const gssize count = sp_nonblocking_read(serial->port, buffer, capacity);
        if (count > 0)
            return count;
    }
    lose(serial, error);
    return -1;
}

static enum sp_parity parity_of(const OqcLine *line)
{
    if (line->parity == 'N')
        return SP_PARITY_NONE;
    return line->parity == 'E' ? SP_PARITY_EVEN : SP_PARITY_ODD;
}

static gboolean serial_set_line(OqcLink *link, const OqcLine *line, GError **error)
{
    SerialLink *serial = (SerialLink *)link;
    struct sp_port_config *config = NULL;

    if (serial->port == NULL)
        return lose(serial, error);
    if (sp_new_config(&config) != SP_OK)
        g_error("out of memory");
    sp_set_config_baudrate(config, (int)line->baud);
    sp_set_config_bits(config, (int)line->data_bits);
    sp_set_config_parity(config, parity_of(line));
    sp_set_config_stopbits(config, (int)line->stop_bits);
    sp_set_config_flowcontrol(config, SP_FLOWCONTROL_NONE);
    /* What closing the port did to these two depends on the library's version. */
    sp_set_config_dtr(config, line->dtr ? SP_DTR_ON : SP_DTR_OFF);
    sp_set_config_rts(config, line->rts ? SP_RTS_ON : SP_RTS_OFF);
    const enum sp_return result = sp_set_config(serial->port, config);
    const int code = errno;
    sp_free_config(config);

    if (result == SP_OK)
        return TRUE;
    if (result == SP_ERR_FAIL && (code == EIO || code == ENODEV))
        return lose(serial, error);
    g_autofree char *framing = oqc_line_format_framing(line);
    g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_UNAVAILABLE,
                _("%s cannot work at %u baud, %s. Choose other settings or another adapter."),
                serial->name, line->baud, framing);
    return FALSE;
}

static void serial_close(OqcLink *link)
{
    SerialLink *serial = (SerialLink *)link;

    release(serial);
    g_free(serial->name);
    g_free(serial);
}

static char *cure_for_permission(const char *name)
{
    struct stat status;
    struct group entry;
    struct group *found = NULL;
    char space[4096];

    if (stat(name, &status) == 0 && status.st_gid != 0)
        getgrgid_r(status.st_gid, &entry, space, sizeof space, &found);
    return g_strdup_printf(_("Join its group with “sudo adduser %s %s”, then log in again."),
                           g_get_user_name(), found != NULL ? found->gr_name : "dialout");
}

static char *cure_for(const char *name, int code)
{
    switch (code) {
    case EACCES:
    case EPERM:
        return cure_for_permission(name);
    case EBUSY:
    case EWOULDBLOCK:
        return g_strdup(_("Another program is using it. Close the other OQC Station window or "
                          "command. ModemManager and brltty also seize new ports: install the "
                          "station's udev rule, or remove them."));
    case ENOTTY:
        return g_strdup(_("If it is a serial port, this libserialport asks for termiox, which the "
                          "kernel has dropped. Install version 0.1.2, or Debian's 0.1.1-4."));
    default:
        return g_strdup(_("Check that it is plugged in and switched on. “oqc doctor” lists the "
                          "ports."));
    }
}

static gboolean refuse(const char *name, int code, GError **error)
{
    g_autofree char *cure = cure_for(name, code);

    g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_UNAVAILABLE, _("Cannot open %s (%s). %s"),
                name, g_strerror(code), cure);
    return FALSE;
}

static gboolean acquire(SerialLink *serial, GError **error)
{
    /* Version 0.1.1 looks the name up in sysfs as it is, so it cannot follow udev's links. */
    g_autofree char *device = oqc_port_resolve(serial->name);

    if (device == NULL)
        return refuse(serial->name, errno, error);
    if (sp_get_port_by_name(device, &serial->port) != SP_OK) {
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_UNAVAILABLE,
                    _("%s is not a serial port. “oqc doctor” lists the ports. A pseudo-terminal "
                      "cannot be used: serve it as tcp:HOST:PORT instead."),
                    serial->name);
        return FALSE;
    }
    if (sp_open(serial->port, SP_MODE_READ_WRITE) != SP_OK)
        return refuse(serial->name, errno, error);
    sp_get_port_handle(serial->port, &serial->handle);
    /* Nor does that version lock the port. */
    if (flock(serial->handle, LOCK_EX | LOCK_NB) != 0)
        return refuse(serial->name, errno, error);
    /* A program that we start must not inherit the port and its lock. */
    fcntl(serial->handle, F_SETFD, FD_CLOEXEC);
    return TRUE;
}

OqcLink *oqc_serial_open(const char *name, const OqcLine *line, GError **error)
{
    static const OqcLinkOps ops = {
        .write = serial_write,
        .read = serial_read,
        .close = serial_close,
        .set_line = serial_set_line,
    };
    SerialLink *serial = g_new0(SerialLink, 1);

    serial->name = g_strdup(name);
    serial->handle = -1;
    serial->link = (OqcLink){.ops = &ops, .name = serial->name};

    g_autoptr(OqcLink) link = &serial->link;
    if (!acquire(serial, error) || !serial_set_line(link, line, error))
        return NULL;
    sp_flush(serial->port, SP_BUF_INPUT);
    return g_steal_pointer(&link);
}
