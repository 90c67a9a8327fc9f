/* Serial ports through the real libserialport, and TCP to a server on the loopback interface. */
#include "drivers/common/error.h"
#include "drivers/link/open.h"
#include "drivers/link/ports.h"
#include "tests/support/mock/tty.h"
#include "tests/support/test.h"

#include <errno.h>
#include <string.h>

#define PATIENCE (60 * G_TIME_SPAN_SECOND)

typedef struct {
    OqcLink link;
    GByteArray *bytes;
} Echo;

static gboolean echo_write(OqcLink *link, const uint8_t *bytes, size_t length, GError **error)
{
    g_byte_array_append(((Echo *)link)->bytes, bytes, (guint)length);
    return TRUE;
}

static gssize echo_read(OqcLink *link, uint8_t *buffer, size_t capacity, GTimeSpan timeout,
                        GError **error)
{
    GByteArray *bytes = ((Echo *)link)->bytes;

    if (bytes->len == 0)
        return 0;
    *buffer = bytes->data[0];
    g_byte_array_remove_index(bytes, 0);
    return 1;
}

static void echo_close(OqcLink *link)
{
    g_byte_array_unref(((Echo *)link)->bytes);
    g_free(link);
}

static OqcLink *connect_echo(gpointer data, GError **error)
{
    static const OqcLinkOps ops = {.write = echo_write, .read = echo_read, .close = echo_close};
    const Echo echo = {{&ops, "echo"}, g_byte_array_new()};

    return g_memdup2(&echo, sizeof echo);
}

static OqcLink *open_link(const char *name, const OqcLine *line)
{
    g_autoptr(GError) error = NULL;
    OqcLink *link = oqc_link_open(name, line, &error);

    assert_no_error(error);
    return link;
}

/* A terminal that was not made raw would act on XON, XOFF, CR or Ctrl-C. */
static void check_every_byte_returns(OqcLink *link)
{
    uint8_t sent[256];
    uint8_t received[sizeof sent];

    for (size_t i = 0; i < sizeof sent; i++)
        sent[i] = (uint8_t)i;
    ck_assert(oqc_link_write(link, sent, sizeof sent, NULL));
    for (size_t length = 0; length < sizeof received;) {
        const gssize count =
            oqc_link_read(link, received + length, sizeof received - length, PATIENCE, NULL);

        ck_assert_int_gt(count, 0);
        length += (size_t)count;
    }
    ck_assert_mem_eq(received, sent, sizeof sent);
    ck_assert_int_eq(oqc_link_read(link, received, 1, G_TIME_SPAN_MILLISECOND, NULL), 0);
}

static void check_refused(const char *name, OqcDriverError code, const char *cure)
{
    g_autoptr(GError) error = NULL;

    ck_assert_ptr_null(oqc_link_open(name, NULL, &error));
    assert_contains(error->message, cure);
    ck_assert(g_error_matches(error, OQC_DRIVER_ERROR, code));
}

static void check_disconnected(OqcLink *link)
{
    g_autoptr(GError) reading = NULL;
    g_autoptr(GError) writing = NULL;
    uint8_t byte = 0;

    ck_assert_int_eq(oqc_link_read(link, &byte, 1, PATIENCE, &reading), -1);
    ck_assert(g_error_matches(reading, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_DISCONNECTED));
    ck_assert(!oqc_link_write(link, &byte, 1, &writing));
    ck_assert(g_error_matches(writing, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_DISCONNECTED));
}

START_TEST(a_port_carries_every_byte_under_either_name)
{
    g_autoptr(OqcMockBed) bed = oqc_mock_bed_new();
    g_autoptr(OqcMockTty) tty = oqc_mock_tty_new(bed, 0, connect_echo, NULL);
    g_autoptr(OqcLink) link = open_link(_i == 0 ? "/dev/ttyUSB0" : oqc_mock_tty_path(tty), NULL);

    check_every_byte_returns(link);
}
END_TEST

START_TEST(the_line_and_both_modem_lines_are_set)
{
    g_autoptr(OqcMockBed) bed = oqc_mock_bed_new();
    g_autoptr(OqcMockTty) tty = oqc_mock_tty_new(bed, 0, NULL, NULL);
    g_autoptr(OqcLink) link = open_link("/dev/ttyUSB0", &(OqcLine){19200, 8, 'N', 2, TRUE, FALSE});
    OqcLine line = oqc_mock_tty_line(tty);

    ck_assert(line.baud == 19200 && line.stop_bits == 2 && line.dtr && !line.rts);
    ck_assert(oqc_link_set_line(link, &(OqcLine){4800, 8, 'N', 1, FALSE, TRUE}, NULL));
    line = oqc_mock_tty_line(tty);
    ck_assert(line.baud == 4800 && line.stop_bits == 1 && !line.dtr && line.rts);
}
END_TEST

START_TEST(a_port_has_one_user_whatever_its_name)
{
    g_autoptr(OqcMockBed) bed = oqc_mock_bed_new();
    g_autoptr(OqcMockTty) tty = oqc_mock_tty_new(bed, 0, connect_echo, NULL);
    g_autoptr(OqcLink) link = open_link("/dev/ttyUSB0", &(OqcLine)OQC_LINE_8N1(115200));

    check_refused(oqc_mock_tty_path(tty), OQC_DRIVER_ERROR_UNAVAILABLE, "Another program");
    ck_assert_uint_eq(oqc_mock_tty_line(tty).baud, 115200);
    check_every_byte_returns(link);
    g_clear_pointer(&link, oqc_link_close);
    link = open_link(oqc_mock_tty_path(tty), NULL);
}
END_TEST

START_TEST(an_adapter_is_found_again_under_another_number)
{
    g_autoptr(OqcMockBed) bed = oqc_mock_bed_new();
    g_autoptr(OqcMockTty) tty = oqc_mock_tty_new(bed, 0, connect_echo, NULL);
    g_autoptr(OqcLink) old = open_link(oqc_mock_tty_path(tty), NULL);

    oqc_mock_tty_unplug(tty);
    check_disconnected(old);
    check_refused(oqc_mock_tty_path(tty), OQC_DRIVER_ERROR_UNAVAILABLE, "plugged in");

    oqc_mock_tty_plug(tty, 1);
    g_autoptr(OqcLink) link = open_link(oqc_mock_tty_path(tty), NULL);
    check_every_byte_returns(link);
    check_disconnected(old);
}
END_TEST

START_TEST(each_refusal_names_its_cure)
{
    g_autoptr(OqcMockBed) bed = oqc_mock_bed_new();
    g_autoptr(OqcMockTty) tty = oqc_mock_tty_new(bed, 0, NULL, NULL);

    oqc_mock_tty_refuse(tty, EACCES);
    check_refused("/dev/ttyUSB0", OQC_DRIVER_ERROR_UNAVAILABLE, "sudo adduser");
    oqc_mock_tty_refuse(tty, EBUSY);
    check_refused("/dev/ttyUSB0", OQC_DRIVER_ERROR_UNAVAILABLE, "ModemManager and brltty");
    oqc_mock_tty_refuse(tty, ENOTTY);
    check_refused("/dev/ttyUSB0", OQC_DRIVER_ERROR_UNAVAILABLE, "termiox");
    check_refused("/dev/ttyUSB0", OQC_DRIVER_ERROR_UNAVAILABLE, g_strerror(ENOTTY));

    oqc_mock_bed_put_file(bed, "/dev/plain", "");
    check_refused("/dev/plain", OQC_DRIVER_ERROR_UNAVAILABLE, "not a serial port");
}
END_TEST

START_TEST(ports_are_listed_by_their_lasting_names)
{
    g_autoptr(OqcMockBed) bed = oqc_mock_bed_new();
    g_autoptr(OqcMockTty) clone = oqc_mock_tty_new(bed, 10, NULL, NULL);
    g_autoptr(OqcMockTty) branded = oqc_mock_tty_new(bed, 2, NULL, NULL);

    /* Every adapter without a serial number would claim the first of these names. */
    oqc_mock_bed_put_link(bed, "/dev/serial/by-id/usb-1a86_USB_Serial", "../../ttyUSB10");
    oqc_mock_bed_put_link(bed, "/dev/serial/by-id/usb-FTDI_A50285BI", "../../ttyUSB2");
    oqc_mock_bed_put_file(bed, "/sys/devices/usb1/1-2/serial", "A50285BI\n");

    g_autoptr(GPtrArray) ports = oqc_ports_list();
    ck_assert_uint_eq(ports->len, 2);
    const OqcPort *first = ports->pdata[0];
    const OqcPort *second = ports->pdata[1];
    ck_assert_str_eq(first->device, "/dev/ttyUSB2");
    ck_assert_str_eq(first->name, "/dev/serial/by-id/usb-FTDI_A50285BI");
    ck_assert_str_eq(second->name, oqc_mock_tty_path(clone));
    ck_assert_str_eq(second->description, "USB Serial");
    ck_assert(second->is_usb);
}
END_TEST

START_TEST(a_connection_carries_every_byte_for_one_user)
{
    g_autoptr(OqcMockCable) server = oqc_mock_cable_new_tcp(connect_echo, NULL);
    const char *address = oqc_mock_cable_address(server);
    g_autoptr(OqcLink) link = open_link(address, NULL);

    ck_assert(!oqc_link_has_line(link));
    check_refused(address, OQC_DRIVER_ERROR_UNAVAILABLE, "in use");
    check_every_byte_returns(link);
    g_clear_pointer(&link, oqc_link_close);
    link = open_link(address, NULL);
    check_every_byte_returns(link);
}
END_TEST

START_TEST(a_server_that_goes_away_is_a_disconnection)
{
    OqcMockCable *server = oqc_mock_cable_new_tcp(connect_echo, NULL);
    g_autofree char *address = g_strdup(oqc_mock_cable_address(server));
    g_autoptr(OqcLink) link = open_link(address, NULL);

    check_every_byte_returns(link);
    oqc_mock_cable_free(server);
    check_disconnected(link);
    check_refused(address, OQC_DRIVER_ERROR_UNAVAILABLE, "taken the only socket");
}
END_TEST

START_TEST(a_malformed_name_is_a_wrong_setting)
{
    static const char *const names[] = {
        "",
        "ttyUSB0",
        "COM3",
        "tcp:",
        "tcp::502",
        "tcp:127.0.0.1",
        "tcp:127.0.0.1:",
        "tcp:127.0.0.1:0",
        "tcp:127.0.0.1:65536",
    };

    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(GError) error = NULL;

        ck_assert_msg(!oqc_link_check_name(names[i], &error), "%s", names[i]);
        ck_assert(g_error_matches(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_SETTING));
        assert_contains(error->message, "tcp:HOST:PORT");
    }
    ck_assert(oqc_link_check_name("tcp:[::1]:5025", NULL));
}
END_TEST

START_TEST(framing_sets_the_time_on_the_wire)
{
    OqcLine line = OQC_LINE_8N1(9600);

    ck_assert_int_eq(oqc_line_duration(&line, 960), G_TIME_SPAN_SECOND);
    ck_assert(oqc_line_parse_framing(&line, "7e2", NULL));
    ck_assert_int_eq(oqc_line_duration(&line, 960), 1100 * G_TIME_SPAN_MILLISECOND);
    ck_assert(!oqc_line_parse_framing(&line, "9N1", NULL));
    ck_assert(!oqc_line_parse_framing(&line, "8N1\n", NULL));
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("link");
    TCase *serial = oqc_test_case(suite, "serial");
    TCase *tcp = oqc_test_case(suite, "tcp");
    TCase *settings = oqc_test_case(suite, "settings");

    tcase_add_loop_test(serial, a_port_carries_every_byte_under_either_name, 0, 2);
    tcase_add_test(serial, the_line_and_both_modem_lines_are_set);
    tcase_add_test(serial, a_port_has_one_user_whatever_its_name);
    tcase_add_test(serial, an_adapter_is_found_again_under_another_number);
    tcase_add_test(serial, each_refusal_names_its_cure);
    tcase_add_test(serial, ports_are_listed_by_their_lasting_names);
    tcase_add_test(tcp, a_connection_carries_every_byte_for_one_user);
    tcase_add_test(tcp, a_server_that_goes_away_is_a_disconnection);
    tcase_add_test(settings, a_malformed_name_is_a_wrong_setting);
    tcase_add_test(settings, framing_sets_the_time_on_the_wire);
    return suite;
}
