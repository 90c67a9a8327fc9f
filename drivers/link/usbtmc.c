/* USBTMC carries messages, and the host must ask for each reply. The kernel's read() blocks until
 * the reply comes, and cutting it short aborts the transfer. So a thread does the device's work in
 * order, and the bench's thread stays free to feed the fixture's watchdog. */
#include "drivers/link/usbtmc.h"

#include "drivers/common/error.h"
#include "drivers/link/port.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <linux/usb/tmc.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define NODE_PREFIX "usbtmc"
#define CLASS_FOLDER "/sys/class/usbmisc"
#define LEAST_TIMEOUT_MS 100 /* the kernel refuses less */
#define WRITE_TIMEOUT_MS 1000
#define LONGEST_MESSAGE 1024

typedef enum {
    JOB_WRITE,
    JOB_READ,
    JOB_CLEAR,
} JobKind;

typedef struct {
    JobKind kind;
    guint32 timeout_ms;
    GBytes *bytes;
} Job;

typedef struct {
    OqcLink link;
    char *name;
    int handle; /* the thread's, once it runs; -1 once it is lost */
    GThread *thread;

    GMutex mutex; /* over all that follows */
    GCond changed;
    GQueue jobs;
    GByteArray *received;
    guint clearings;
    gboolean lost;
    gboolean closing;
} UsbtmcLink;

static void free_job(gpointer data)
{
    Job *job = data;

    g_clear_pointer(&job->bytes, g_bytes_unref);
    g_free(job);
}

/* The length of the reply that it has put in `reply`, or -1 with errno. */
static gssize carry_out(int handle, const Job *job, uint8_t reply[LONGEST_MESSAGE])
{
    guint32 timeout = job->timeout_ms;

    if (ioctl(handle, USBTMC_IOCTL_SET_TIMEOUT, &timeout) != 0)
        return -1;
    if (job->kind == JOB_CLEAR)
        return ioctl(handle, USBTMC_IOCTL_CLEAR, NULL) == 0 ? 0 : -1;
    if (job->kind == JOB_READ)
        return read(handle, reply, LONGEST_MESSAGE);
    return write(handle, g_bytes_get_data(job->bytes, NULL), g_bytes_get_size(job->bytes)) < 0 ? -1
                                                                                               : 0;
}

/* After a time-out, a stall or a bad header it is still there, and a device clear may cure it. */
static gboolean is_gone(int code)
{
    return code != ETIMEDOUT && code != EPIPE && code != EINVAL && code != EOVERFLOW &&
           code != EPERM && code != EINTR;
}

static void run_job(UsbtmcLink *usb, const Job *job)
{
    const guint clearings = usb->clearings;
    uint8_t reply[LONGEST_MESSAGE + 1];

    g_mutex_unlock(&usb->mutex);
    const gssize length = carry_out(usb->handle, job, reply);
    const gboolean gone = length < 0 && is_gone(errno);
    g_mutex_lock(&usb->mutex);

    usb->lost = gone;
    if (length > 0 && clearings == usb->clearings) {
        /* The end of a message ends its line, with or without a line feed. */
        reply[length] = '\n';
        g_byte_array_append(usb->received, reply, (guint)length + 1);
    }
    g_cond_broadcast(&usb->changed);
}

static gpointer work(gpointer data)
{
    UsbtmcLink *usb = data;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&usb->mutex);

    while (!usb->lost && !(usb->closing && g_queue_is_empty(&usb->jobs))) {
        Job *job = g_queue_pop_head(&usb->jobs);

        if (job == NULL) {
            g_cond_wait(&usb->changed, &usb->mutex);
            continue;
        }
        if (job->kind != JOB_READ || !usb->closing)
            run_job(usb, job);
        free_job(job);
    }
    /* An open handle would keep its number in use. */
    close(usb->handle);
    usb->handle = -1;
    return NULL;
}

static gboolean check_present(const UsbtmcLink *usb, GError **error)
{
    if (usb->lost)
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_DISCONNECTED,
                    _("%s was disconnected. Plug its cable back in."), usb->name);
    return !usb->lost;
}

static gboolean add_job(UsbtmcLink *usb, Job job, GError **error)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&usb->mutex);

    if (job.kind == JOB_CLEAR) {
        g_queue_clear_full(&usb->jobs, free_job);
        g_byte_array_set_size(usb->received, 0);
        usb->clearings++;
    }
    g_queue_push_tail(&usb->jobs, g_memdup2(&job, sizeof job));
    g_cond_broadcast(&usb->changed);
    return check_present(usb, error);
}

static gboolean usbtmc_write(OqcLink *link, const uint8_t *bytes, size_t length, GError **error)
{
    return add_job((UsbtmcLink *)link,
                   (Job){JOB_WRITE, WRITE_TIMEOUT_MS, g_bytes_new(bytes, length)}, error);
}

static void usbtmc_expect_reply(OqcLink *link, GTimeSpan patience)
{
    const gint64 timeout = MAX(patience / G_TIME_SPAN_MILLISECOND, LEAST_TIMEOUT_MS);

    add_job((UsbtmcLink *)link, (Job){JOB_READ, (guint32)timeout}, NULL);
}

static gboolean usbtmc_clear(OqcLink *link, GError **error)
{
    return add_job((UsbtmcLink *)link, (Job){JOB_CLEAR, WRITE_TIMEOUT_MS}, error);
}

static gssize usbtmc_read(OqcLink *link, uint8_t *buffer, size_t capacity, GTimeSpan timeout,
                          GError **error)
{
    UsbtmcLink *usb = (UsbtmcLink *)link;
    const gint64 deadline = g_get_monotonic_time() + timeout;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&usb->mutex);

    while (usb->received->len == 0) {
        if (!check_present(usb, error))
            return -1;
        if (g_get_monotonic_time() >= deadline)
            return 0;
        g_cond_wait_until(&usb->changed, &usb->mutex, deadline);
    }
    const guint count = (guint)MIN(capacity, usb->received->len);
    memcpy(buffer, usb->received->data, count);
    g_byte_array_remove_range(usb->received, 0, count);
    return count;
}

/* What was written still goes out, so that the front panel is given back. */
static void usbtmc_close(OqcLink *link)
{
    UsbtmcLink *usb = (UsbtmcLink *)link;

    g_mutex_lock(&usb->mutex);
    usb->closing = TRUE;
    g_cond_broadcast(&usb->changed);
    g_mutex_unlock(&usb->mutex);
    g_thread_join(usb->thread);

    g_queue_clear_full(&usb->jobs, free_job);
    g_byte_array_unref(usb->received);
    g_cond_clear(&usb->changed);
    g_mutex_clear(&usb->mutex);
    g_free(usb->name);
    g_free(usb);
}

/* Of the USB device whose interface `node` serves; empty if it has none. */
static char *read_attribute(const char *node, const char *attribute)
{
    g_autofree char *path = g_build_filename(CLASS_FOLDER, node, "device/..", attribute, NULL);
    g_autofree char *text = NULL;

    return g_file_get_contents(path, &text, NULL, NULL) ? g_utf8_make_valid(g_strstrip(text), -1)
                                                        : g_strdup("");
}

GPtrArray *oqc_usbtmc_list(void)
{
    GPtrArray *ports = g_ptr_array_new_with_free_func(oqc_port_free);
    g_autoptr(GDir) nodes = g_dir_open(CLASS_FOLDER, 0, NULL);
    const char *node = NULL;

    while (nodes != NULL && (node = g_dir_read_name(nodes)) != NULL) {
        if (!g_str_has_prefix(node, NODE_PREFIX))
            continue;
        g_autofree char *serial = read_attribute(node, "serial");
        OqcPort *port = g_new0(OqcPort, 1);

        port->device = g_build_filename("/dev", node, NULL);
        port->name =
            *serial != '\0' ? g_strconcat(OQC_USBTMC_PREFIX, serial, NULL) : g_strdup(port->device);
        port->description = read_attribute(node, "product");
        port->is_usb = port->is_instrument = TRUE;
        g_ptr_array_add(ports, port);
    }
    g_ptr_array_sort(ports, oqc_port_compare);
    return ports;
}

gboolean oqc_usbtmc_is_named(const char *name)
{
    g_autofree char *device = g_path_is_absolute(name) ? oqc_port_resolve(name) : NULL;
    g_autofree char *node = g_path_get_basename(device != NULL ? device : name);

    return g_str_has_prefix(name, OQC_USBTMC_PREFIX) || g_str_has_prefix(node, NODE_PREFIX);
}

/* NULL, with errno set, if no instrument has that name now. */
static char *find_device(const char *name)
{
    if (!g_str_has_prefix(name, OQC_USBTMC_PREFIX))
        return oqc_port_resolve(name);

    char *device = NULL;
    GPtrArray *ports = oqc_usbtmc_list();
    for (guint i = 0; i < ports->len && device == NULL; i++) {
        const OqcPort *port = ports->pdata[i];

        if (g_ascii_strcasecmp(port->name, name) == 0)
            device = g_strdup(port->device);
    }
    g_ptr_array_unref(ports);
    errno = ENODEV;
    return device;
}

static void refuse(const char *name, int code, GError **error)
{
    const char *cure = _("Check that it is plugged in and switched on, and that no VISA program "
                         "has taken it from the kernel: plug it in again. “oqc doctor” lists the "
                         "instruments.");

    if (code == EACCES || code == EPERM)
        cure = _("Copy 60-oqc-station.rules to /etc/udev/rules.d, join the group dialout, and plug "
                 "it in again.");
    else if (code == EWOULDBLOCK)
        cure = _("Close the other OQC Station window or command.");
    g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_UNAVAILABLE, _("Cannot open %s (%s). %s"),
                name, g_strerror(code == EWOULDBLOCK ? EBUSY : code), cure);
}

OqcLink *oqc_usbtmc_open(const char *name, GError **error)
{
    static const OqcLinkOps ops = {.write = usbtmc_write,
                                   .read = usbtmc_read,
                                   .close = usbtmc_close,
                                   .expect_reply = usbtmc_expect_reply,
                                   .clear = usbtmc_clear};
    g_autofree char *device = find_device(name);
    const int handle = device != NULL ? open(device, O_RDWR | O_CLOEXEC) : -1;
    uint8_t on = 1;

    /* Without the abort, a reply that came too late would answer the next query. */
    if (handle < 0 || flock(handle, LOCK_EX | LOCK_NB) != 0 ||
        ioctl(handle, USBTMC_IOCTL_AUTO_ABORT, &on) != 0) {
        refuse(name, errno, error);
        if (handle >= 0)
            close(handle);
        return NULL;
    }
    UsbtmcLink *usb = g_new0(UsbtmcLink, 1);
    usb->name = g_strdup(name);
    usb->link = (OqcLink){.ops = &ops, .name = usb->name};
    usb->handle = handle;
    usb->received = g_byte_array_new();
    g_mutex_init(&usb->mutex);
    g_cond_init(&usb->changed);
    usb->thread = g_thread_new("usbtmc", work, usb);
    return &usb->link;
}
