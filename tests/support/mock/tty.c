#include "tests/support/mock/tty.h"

#include "tests/support/mock/kernel.h"
#include "tests/support/test.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <termios.h>

struct OqcMockTty {
    OqcMockBed *bed;
    guint socket;
    char *path;
    OqcMockConnect connect;
    gpointer data;
    int modem;   /* atomic */
    int refusal; /* atomic */

    /* While it is plugged in. */
    OqcMockCable *cable;
    char node[32];
    char class_link[48];
    char node_of[64];
};

/* A pseudo-terminal has no modem lines, and would stay exclusive after its last user has gone. */
static int answer(gpointer data, gulong request, void *argument)
{
    OqcMockTty *tty = data;
    int *bits = argument;

    switch (request) {
    case TIOCMGET:
        *bits = g_atomic_int_get(&tty->modem);
        break;
    case TIOCMBIS:
        g_atomic_int_or(&tty->modem, *bits);
        break;
    case TIOCMBIC:
        g_atomic_int_and(&tty->modem, ~*bits);
        break;
    case TIOCEXCL:
        return 0;
    default:
        return OQC_MOCK_EXECUTE;
    }
    return g_atomic_int_get(&tty->refusal);
}

/* The master hangs up while nobody has the other end open, but only once somebody has had. */
static int open_pty(char *name, size_t size)
{
    const int master = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC | O_NONBLOCK);
    struct termios settings;

    ck_assert_int_ge(master, 0);
    ck_assert(unlockpt(master) == 0 && ptsname_r(master, name, size) == 0);
    ck_assert_int_eq(tcgetattr(master, &settings), 0);
    cfmakeraw(&settings);
    ck_assert_int_eq(tcsetattr(master, TCSANOW, &settings), 0);
    ck_assert_int_eq(close(open(name, O_RDWR | O_NOCTTY | O_CLOEXEC)), 0);
    return master;
}

static void describe(OqcMockTty *tty, guint number)
{
    static const char *const attributes[][2] = {
        {"busnum", "1\n"},       {"devnum", "2\n"},           {"idVendor", "1a86\n"},
        {"idProduct", "7523\n"}, {"product", "USB Serial\n"},
    };
    g_autofree char *usb = g_strdup_printf("/sys/devices/usb1/1-%u", tty->socket);
    g_autofree char *port = g_strdup_printf("%s/interface/tty/ttyUSB%u", usb, number);
    g_autofree char *device = g_strconcat(port, "/device", NULL);
    g_autofree char *from_class = g_strconcat("../..", port + sizeof "/sys" - 1, NULL);

    for (size_t i = 0; i < G_N_ELEMENTS(attributes); i++) {
        g_autofree char *path = g_build_filename(usb, attributes[i][0], NULL);

        oqc_mock_bed_put_file(tty->bed, path, attributes[i][1]);
    }
    oqc_mock_bed_put_link(tty->bed, device, "../..");
    oqc_mock_bed_put_link(tty->bed, tty->class_link, from_class);
}

void oqc_mock_tty_plug(OqcMockTty *tty, guint number)
{
    char pty[32];
    guint pty_number = 0;
    const int master = open_pty(pty, sizeof pty);
    g_autofree char *from_path = g_strdup_printf("../../ttyUSB%u", number);

    g_snprintf(tty->node, sizeof tty->node, "/dev/ttyUSB%u", number);
    g_snprintf(tty->class_link, sizeof tty->class_link, "/sys/class/tty/ttyUSB%u", number);
    ck_assert_int_eq(ioctl(master, TIOCGPTN, &pty_number), 0);
    g_snprintf(tty->node_of, sizeof tty->node_of, OQC_MOCK_NODE_OF, pty_number);
    tty->cable = oqc_mock_cable_new_pty(master, &tty->modem, tty->connect, tty->data);
    oqc_mock_bed_attach(tty->bed, tty->node, answer, tty);
    oqc_mock_bed_put_link(tty->bed, tty->node_of, tty->node);
    oqc_mock_bed_put_link(tty->bed, tty->node, pty);
    describe(tty, number);
    oqc_mock_bed_put_link(tty->bed, tty->path, from_path);
}

void oqc_mock_tty_unplug(OqcMockTty *tty)
{
    oqc_mock_bed_remove(tty->bed, tty->path);
    oqc_mock_bed_remove(tty->bed, tty->class_link);
    oqc_mock_bed_remove(tty->bed, tty->node);
    oqc_mock_bed_remove(tty->bed, tty->node_of);
    oqc_mock_bed_detach(tty->bed, tty->node);
    g_clear_pointer(&tty->cable, oqc_mock_cable_free);
}

OqcMockTty *oqc_mock_tty_new(OqcMockBed *bed, guint socket, OqcMockConnect connect, gpointer data)
{
    OqcMockTty *tty = g_new0(OqcMockTty, 1);

    *tty = (OqcMockTty){.bed = bed, .socket = socket, .connect = connect, .data = data};
    tty->path = g_strdup_printf("/dev/serial/by-path/platform-mock-usb-0:%u:1.0-port0", socket);
    oqc_mock_tty_plug(tty, socket);
    return tty;
}

void oqc_mock_tty_free(OqcMockTty *tty)
{
    if (tty->cable != NULL)
        oqc_mock_tty_unplug(tty);
    g_free(tty->path);
    g_free(tty);
}

const char *oqc_mock_tty_path(const OqcMockTty *tty)
{
    return tty->path;
}

OqcLine oqc_mock_tty_line(const OqcMockTty *tty)
{
    return oqc_mock_cable_line(tty->cable);
}

void oqc_mock_tty_refuse(OqcMockTty *tty, int code)
{
    g_atomic_int_set(&tty->refusal, code);
}
