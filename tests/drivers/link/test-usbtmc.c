/* A virtual meter behind the kernel's usbtmc interface, under umockdev. */
#include "drivers/common/error.h"
#include "drivers/link/open.h"
#include "drivers/link/ports.h"
#include "drivers/link/usbtmc.h"
#include "drivers/sim/meter/meter.h"
#include "tests/support/mock/usbtmc.h"
#include "tests/support/test.h"

#include <string.h>

#define PATIENCE (60 * G_TIME_SPAN_SECOND)
#define NAME "usb:MY5450"
#define AMPS 0.0256

static OqcMockBed *bed;
static OqcClock *real_clock;
static OqcSimMeter *sim;
static OqcMockUsbtmc *usb;

static double source(gpointer data, OqcMeterFunction function, gint64 from, gint64 to)
{
    return AMPS;
}

static OqcLink *connect_meter(gpointer data, GError **error)
{
    return oqc_sim_meter_connect(sim, error);
}

static void set_up(void)
{
    bed = oqc_mock_bed_new();
    real_clock = oqc_clock_new_real();
    sim = oqc_sim_meter_new("34401a", real_clock, 1, source, NULL, NULL);
    usb = oqc_mock_usbtmc_new(bed, 0, "MY5450", connect_meter, NULL);
}

static void tear_down(void)
{
    g_clear_pointer(&usb, oqc_mock_usbtmc_free);
    oqc_sim_meter_free(sim);
    oqc_clock_free(real_clock);
    oqc_mock_bed_free(bed);
}

static OqcLink *open_link(const char *name)
{
    g_autoptr(GError) error = NULL;
    OqcLink *link = oqc_link_open(name, NULL, &error);

    assert_no_error(error);
    return link;
}

static void ask(OqcLink *link, const char *query, GTimeSpan patience)
{
    ck_assert(oqc_link_write(link, (const uint8_t *)query, strlen(query), NULL));
    oqc_link_expect_reply(link, patience);
}

static void check_names_itself(OqcLink *link)
{
    char reply[100] = "";

    ask(link, "*IDN?\n", PATIENCE);
    ck_assert_int_gt(oqc_link_read(link, (uint8_t *)reply, sizeof reply - 1, PATIENCE, NULL), 0);
    assert_contains(reply, "SIMULATED");
}

static void check_refused(const char *name, const char *cure)
{
    g_autoptr(GError) error = NULL;

    ck_assert_ptr_null(oqc_link_open(name, NULL, &error));
    ck_assert_int_eq(error->code, OQC_DRIVER_ERROR_UNAVAILABLE);
    assert_contains(error->message, cure);
}

START_TEST(an_instrument_has_one_user_under_any_name)
{
    static const char *const names[] = {NAME, "usb:my5450", "/dev/usbtmc0", "/dev/dmm"};

    oqc_mock_bed_put_link(bed, "/dev/dmm", "usbtmc0");
    g_autoptr(OqcLink) link = open_link(names[_i]);

    check_names_itself(link);
    check_refused(NAME, "Close the other");
}
END_TEST

START_TEST(instruments_are_listed_by_serial_number)
{
    g_autoptr(OqcMockUsbtmc) nameless = oqc_mock_usbtmc_new(bed, 1, "", connect_meter, NULL);
    g_autoptr(GPtrArray) ports = oqc_usbtmc_list();

    ck_assert_uint_eq(ports->len, 2);
    ck_assert_str_eq(((OqcPort *)ports->pdata[0])->name, NAME);
    ck_assert_str_eq(((OqcPort *)ports->pdata[0])->description, "Digital Multimeter");
    ck_assert_str_eq(((OqcPort *)ports->pdata[1])->name, "/dev/usbtmc1");
    check_refused("usb:MY9999", "plugged in");
    ck_assert(!oqc_link_check_name("usb:", NULL));
}
END_TEST

START_TEST(a_deaf_instrument_times_out_and_a_device_clear_cures_it)
{
    g_autoptr(OqcLink) link = open_link(NAME);
    uint8_t byte = 0;

    oqc_sim_meter_set_quirks(sim, OQC_SIM_METER_STUCK);
    ask(link, "*IDN?\n", G_TIME_SPAN_MILLISECOND);
    while (oqc_mock_usbtmc_timeouts(usb) == 0)
        ck_assert_int_eq(oqc_link_read(link, &byte, 1, 10 * G_TIME_SPAN_MILLISECOND, NULL), 0);
    ck_assert(oqc_link_clear(link, NULL));
    check_names_itself(link);
    ck_assert_uint_eq(oqc_mock_usbtmc_clears(usb), 1);
}
END_TEST

START_TEST(an_instrument_is_found_again_under_another_number)
{
    g_autoptr(OqcLink) link = open_link(NAME);
    g_autoptr(GError) error = NULL;

    check_names_itself(link);
    oqc_mock_usbtmc_free(usb);
    usb = oqc_mock_usbtmc_new(bed, 3, "MY5450", connect_meter, NULL);
    oqc_link_expect_reply(link, PATIENCE);
    ck_assert_int_eq(oqc_link_read(link, &(uint8_t){0}, 1, PATIENCE, &error), -1);
    ck_assert_int_eq(error->code, OQC_DRIVER_ERROR_DISCONNECTED);

    g_autoptr(OqcLink) again = open_link(NAME);
    check_names_itself(again);
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("usbtmc");
    TCase *link = oqc_test_case(suite, "link");

    tcase_add_checked_fixture(link, set_up, tear_down);
    tcase_add_loop_test(link, an_instrument_has_one_user_under_any_name, 0, 4);
    tcase_add_test(link, instruments_are_listed_by_serial_number);
    tcase_add_test(link, a_deaf_instrument_times_out_and_a_device_clear_cures_it);
    tcase_add_test(link, an_instrument_is_found_again_under_another_number);
    return suite;
}
