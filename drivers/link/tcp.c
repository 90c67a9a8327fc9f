#include "drivers/link/tcp.h"

#include "drivers/common/error.h"

#include <gio/gio.h>
#include <gio/gunixsocketaddress.h>
#include <glib/gi18n-lib.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <string.h>

/* For connecting, and for a write to a peer that has stopped reading. */
#define PATIENCE_SECONDS 3

typedef struct {
    OqcLink link;
    char *name;
    GSocket *lock;
    GSocketConnection *connection; /* NULL once it is lost */
    gboolean has_answered;
} TcpLink;

static GSocketConnectable *parse_address(const char *name, GError **error)
{
    g_autoptr(GSocketConnectable) address =
        g_network_address_parse(name + strlen(OQC_TCP_PREFIX), 0, NULL);

    if (address != NULL && g_network_address_get_port(G_NETWORK_ADDRESS(address)) != 0 &&
        *g_network_address_get_hostname(G_NETWORK_ADDRESS(address)) != '\0')
        return g_steal_pointer(&address);
    g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_SETTING,
                _("“%s” is no network address. Write tcp:HOST:PORT, with a port from 1 to "
                  "65535."),
                name);
    return NULL;
}

gboolean oqc_tcp_check_name(const char *name, GError **error)
{
    g_autoptr(GSocketConnectable) address = parse_address(name, error);

    return address != NULL;
}

static gboolean lose(TcpLink *tcp, GError **error)
{
    g_clear_object(&tcp->connection);
    g_clear_object(&tcp->lock);
    if (tcp->has_answered)
        g_set_error(
            error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_DISCONNECTED,
            _("The connection to %s was lost. Check the instrument's power and network cable."),
            tcp->name);
    else
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_DISCONNECTED,
                    _("%s hung up without a word. Many instruments serve one client at a time: "
                      "close the other program that is connected to it, on any computer."),
                    tcp->name);
    return FALSE;
}

static gboolean tcp_write(OqcLink *link, const uint8_t *bytes, size_t length, GError **error)
{
    TcpLink *tcp = (TcpLink *)link;

    if (tcp->connection == NULL)
        return lose(tcp, error);
    GOutputStream *stream = g_io_stream_get_output_stream(G_IO_STREAM(tcp->connection));
    return g_output_stream_write_all(stream, bytes, length, NULL, NULL, NULL) || lose(tcp, error);
}

static gssize tcp_read(OqcLink *link, uint8_t *buffer, size_t capacity, GTimeSpan timeout,
                       GError **error)
{
    TcpLink *tcp = (TcpLink *)link;

    if (tcp->connection != NULL) {
        GSocket *socket = g_socket_connection_get_socket(tcp->connection);

        if (!g_socket_condition_timed_wait(socket, G_IO_IN, MAX(timeout, 0), NULL, NULL))
            return 0;
        const gssize count = g_socket_receive(socket, (char *)buffer, capacity, NULL, NULL);
        tcp->has_answered |= count > 0;
        if (count > 0)
            return count;
    }
    lose(tcp, error);
    return -1;
}

static void tcp_close(OqcLink *link)
{
    TcpLink *tcp = (TcpLink *)link;

    g_clear_object(&tcp->connection);
    g_clear_object(&tcp->lock);
    g_free(tcp->name);
    g_free(tcp);
}

/* A serial server may let two programs talk at once. An abstract socket's name is a lock that
 * every user of this computer sees, and that ends with the process. */
static gboolean take_lock(TcpLink *tcp, GError **error)
{
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, tcp->name, -1);
    g_autofree char *path = g_strconcat("oqc-station/", digest, NULL);
    g_autoptr(GSocketAddress) address =
        g_unix_socket_address_new_with_type(path, -1, G_UNIX_SOCKET_ADDRESS_ABSTRACT);

    tcp->lock = g_socket_new(G_SOCKET_FAMILY_UNIX, G_SOCKET_TYPE_DATAGRAM, 0, NULL);
    if (tcp->lock != NULL && g_socket_bind(tcp->lock, address, FALSE, NULL))
        return TRUE;
    g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_UNAVAILABLE,
                _("%s is in use. Close the other OQC Station window or command."), tcp->name);
    return FALSE;
}

static gboolean connect_to(TcpLink *tcp, GSocketConnectable *address, GError **error)
{
    g_autoptr(GSocketClient) client = g_socket_client_new();
    g_autoptr(GError) cause = NULL;

    g_socket_client_set_enable_proxy(client, FALSE);
    g_socket_client_set_timeout(client, PATIENCE_SECONDS);
    tcp->connection = g_socket_client_connect(client, address, NULL, &cause);
    if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_CONNECTION_REFUSED)) {
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_UNAVAILABLE,
                    _("%s refuses the connection. Check the port, which is 5025 on most meters and "
                      "3490 on a Fluke, and that the socket is enabled. If another program has "
                      "taken the only socket, close it."),
                    tcp->name);
        return FALSE;
    }
    if (tcp->connection == NULL) {
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_UNAVAILABLE,
                    _("Cannot reach %s (%s). Check the address, and that the instrument is on and "
                      "has its network port enabled."),
                    tcp->name, cause->message);
        return FALSE;
    }
    /* Commands are short, and each would otherwise wait for the last one's acknowledgement. */
    g_socket_set_option(g_socket_connection_get_socket(tcp->connection), IPPROTO_TCP, TCP_NODELAY,
                        1, NULL);
    return TRUE;
}

OqcLink *oqc_tcp_open(const char *name, GError **error)
{
    static const OqcLinkOps ops = {.write = tcp_write, .read = tcp_read, .close = tcp_close};
    g_autoptr(GSocketConnectable) address = parse_address(name, error);

    if (address == NULL)
        return NULL;
    TcpLink *tcp = g_new0(TcpLink, 1);
    tcp->name = g_strdup(name);
    tcp->link = (OqcLink){.ops = &ops, .name = tcp->name};

    g_autoptr(OqcLink) link = &tcp->link;
    if (!take_lock(tcp, error) || !connect_to(tcp, address, error))
        return NULL;
    return g_steal_pointer(&link);
}
