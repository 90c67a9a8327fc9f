#include "tests/support/mock/cable.h"

#include "tests/support/test.h"

#include <arpa/inet.h>
#include <asm/termbits.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define TICK_MICROSECONDS 1000

struct OqcMockCable {
    int listener;     /* -1 for a pseudo-terminal */
    int fd;           /* -1 while a server has no client */
    const int *modem; /* NULL for a server */
    char *address;
    OqcMockConnect connect;
    gpointer data;
    gboolean is_open;
    OqcLink *link;
};

static GMutex mutex;
static GSList *cables;
static GThread *thread;

GMutexLocker *oqc_mock_cables_lock(void)
{
    return g_mutex_locker_new(&mutex);
}

OqcLine oqc_mock_cable_line(const OqcMockCable *cable)
{
    const int modem = g_atomic_int_get(cable->modem);
    OqcLine line = {0, 8, 'N', 1, (modem & TIOCM_DTR) != 0, (modem & TIOCM_RTS) != 0};
    struct termios2 settings = {0};

    /* Only this call gives a rate that has no constant of its own, such as the fixture's. */
    ioctl(cable->fd, TCGETS2, &settings);
    line.baud = settings.c_ospeed;
    line.stop_bits += (settings.c_cflag & CSTOPB) != 0;
    return line;
}

static void hang_up(OqcMockCable *cable)
{
    g_clear_pointer(&cable->link, oqc_link_close);
    cable->is_open = FALSE;
    if (cable->listener >= 0 && cable->fd >= 0) {
        close(cable->fd);
        cable->fd = -1;
    }
}

/* Returns whether a program has the port open. */
static gboolean carry_from_host(OqcMockCable *cable)
{
    struct pollfd watch = {.fd = cable->fd, .events = POLLIN};
    uint8_t bytes[512];

    poll(&watch, 1, 0);
    const gssize count = watch.revents != 0 ? read(cable->fd, bytes, sizeof bytes) : 0;
    if (watch.revents != 0 && count <= 0)
        return FALSE;
    if (!cable->is_open && cable->connect != NULL)
        cable->link = cable->connect(cable->data, NULL);
    cable->is_open = TRUE;
    if (cable->link == NULL || count == 0)
        return TRUE;
    if (cable->modem != NULL) {
        const OqcLine line = oqc_mock_cable_line(cable);

        oqc_link_set_line(cable->link, &line, NULL);
    }
    oqc_link_write(cable->link, bytes, (size_t)count, NULL);
    return TRUE;
}

/* Returns FALSE once the instrument has gone. What the host has no room for is lost. */
static gboolean carry_to_host(OqcMockCable *cable)
{
    uint8_t bytes[512];
    size_t length = 0;
    gssize count = 0;

    while (length < sizeof bytes &&
           (count = oqc_link_read(cable->link, bytes + length, sizeof bytes - length, 0, NULL)) > 0)
        length += (size_t)count;
    if (length > 0 && cable->modem == NULL)
        send(cable->fd, bytes, length, MSG_NOSIGNAL);
    else if (length > 0 && write(cable->fd, bytes, length) < 0)
        g_debug("a mocked port dropped %zu bytes", length);
    return count >= 0;
}

static void serve(gpointer data, gpointer unused)
{
    OqcMockCable *cable = data;

    if (cable->fd < 0) {
        cable->fd = accept4(cable->listener, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK);
        if (cable->fd < 0)
            return;
    }
    if (!carry_from_host(cable) || (cable->link != NULL && !carry_to_host(cable)))
        hang_up(cable);
}

static gpointer run(gpointer unused)
{
    for (;;) {
        g_usleep(TICK_MICROSECONDS);
        g_autoptr(GMutexLocker) locker = oqc_mock_cables_lock();

        if (cables == NULL)
            return NULL;
        g_slist_foreach(cables, serve, NULL);
    }
}

static OqcMockCable *start(const OqcMockCable *model)
{
    g_autoptr(GMutexLocker) locker = oqc_mock_cables_lock();
    OqcMockCable *cable = g_memdup2(model, sizeof *model);

    cables = g_slist_prepend(cables, cable);
    if (thread == NULL)
        thread = g_thread_new("cables", run, NULL);
    return cable;
}

OqcMockCable *oqc_mock_cable_new_pty(int master, const int *modem, OqcMockConnect connect,
                                     gpointer data)
{
    return start(&(OqcMockCable){
        .listener = -1, .fd = master, .modem = modem, .connect = connect, .data = data});
}

OqcMockCable *oqc_mock_cable_new_tcp(OqcMockConnect connect, gpointer data)
{
    const int listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t length = sizeof address;

    setsockopt(listener, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    ck_assert_int_eq(bind(listener, (struct sockaddr *)&address, length), 0);
    ck_assert_int_eq(listen(listener, 4), 0);
    ck_assert_int_eq(getsockname(listener, (struct sockaddr *)&address, &length), 0);
    return start(&(OqcMockCable){
        .listener = listener,
        .fd = -1,
        .address = g_strdup_printf("tcp:127.0.0.1:%u", ntohs(address.sin_port)),
        .connect = connect,
        .data = data,
    });
}

void oqc_mock_cable_free(OqcMockCable *cable)
{
    g_mutex_lock(&mutex);
    cables = g_slist_remove(cables, cable);
    hang_up(cable);
    GThread *idle = cables == NULL ? g_steal_pointer(&thread) : NULL;
    g_mutex_unlock(&mutex);

    if (idle != NULL)
        g_thread_join(idle);
    close(cable->listener >= 0 ? cable->listener : cable->fd);
    g_free(cable->address);
    g_free(cable);
}

const char *oqc_mock_cable_address(const OqcMockCable *cable)
{
    return cable->address;
}
