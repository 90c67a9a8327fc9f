/* `oqc fixture flash` with the real avrdude, against a Mega's real boot loader under libsimavr. */
#include "drivers/link/open.h"
#include "tests/drivers/firmware/mega.h"
#include "tests/drivers/fixture/setup.h"
#include "tests/support/mock/tty.h"
#include "tests/support/test.h"

#include <glib/gstdio.h>

#define SLICE (2 * G_TIME_SPAN_MILLISECOND)

/* The board runs on a virtual clock, a slice whenever its cable is polled, so that a busy computer
 * cannot make it miss the boot loader's moment. */
typedef struct {
    OqcLink link;
    OqcLink *inner;
    OqcClock *clock;
    OqcTestMega *mega;
} Board;

static gboolean board_write(OqcLink *link, const uint8_t *bytes, size_t length, GError **error)
{
    return oqc_link_write(((Board *)link)->inner, bytes, length, error);
}

static gssize board_read(OqcLink *link, uint8_t *buffer, size_t capacity, GTimeSpan timeout,
                         GError **error)
{
    return oqc_link_read(((Board *)link)->inner, buffer, capacity, SLICE, error);
}

static void board_close(OqcLink *link)
{
    oqc_link_close(((Board *)link)->inner);
}

/* With empty flash the boot loader starts over when its time is up. */
static OqcLink *connect_board(gpointer data, GError **error)
{
    Board *board = data;

    board->inner = oqc_test_mega_open(board->mega);
    oqc_test_mega_reset(board->mega);
    oqc_clock_pass(board->clock, G_TIME_SPAN_SECOND);
    return &board->link;
}

START_TEST(a_blank_mega_becomes_a_fixture)
{
    static const OqcLinkOps ops = {board_write, board_read, board_close};
    g_autoptr(OqcClock) clock = oqc_clock_new_virtual();
    g_autoptr(OqcSimPanel) panel = oqc_test_panel_new(&(OqcTestWiring){"TSO12864-07"}, NULL);
    g_autoptr(OqcTestMega) mega = oqc_test_mega_new(clock, panel);
    Board board = {{&ops, "mega"}, .clock = clock, .mega = mega};

    oqc_test_mega_load_boot_loader(mega);
    g_autoptr(OqcMockBed) bed = oqc_mock_bed_new();
    g_autoptr(OqcMockTty) tty = oqc_mock_tty_new(bed, 0, connect_board, &board);
    g_autofree char *settings = g_strdup_printf("[fixture]\nport = %s\n", oqc_mock_tty_path(tty));

    oqc_test_write_file("station.conf", settings);
    g_autoptr(OqcTestRun) run =
        oqc_test_run("fixture", "flash", "--json", "--config", "station.conf", NULL);
    ck_assert_msg(run->status == 0, "%s", run->err);
    assert_contains(run->out, "\"identity\":\"OQC fixture " OQC_VERSION " atmega2560\"");
}
END_TEST

static void expect_refusal(const char *port, int status, const char *cause)
{
    g_autoptr(OqcTestRun) run =
        oqc_test_run("fixture", "flash", port ? "--port" : NULL, port, NULL);

    assert_contains(run->err, cause);
    ck_assert_int_eq(run->status, status);
    ck_assert_str_eq(run->out, "");
}

START_TEST(each_refusal_names_its_cure)
{
    g_autoptr(OqcMockBed) bed = oqc_mock_bed_new();
    g_autoptr(OqcMockTty) tty = oqc_mock_tty_new(bed, 0, NULL, NULL);
    g_autoptr(OqcLink) station = oqc_link_open("/dev/ttyUSB0", NULL, NULL);
    g_autofree char *here = g_get_current_dir();

    expect_refusal(NULL, 2, "Give one with --port");
    expect_refusal("tcp:127.0.0.1:1", 2, "by USB");
    expect_refusal("/dev/serial/by-path/absent", 3, "plugged in");
    expect_refusal("/dev/ttyUSB0", 3, "Another program is using it");
    g_clear_pointer(&station, oqc_link_close);

    g_setenv("PATH", here, TRUE);
    expect_refusal("/dev/ttyUSB0", 3, "apt install avrdude");
    oqc_test_write_file("avrdude", "#!/bin/sh\necho 'signature is 1e950f' >&2\nexit 1\n");
    ck_assert_int_eq(g_chmod("avrdude", 0700), 0);
    expect_refusal("/dev/ttyUSB0", 3, "avrdude said:\nsignature is 1e950f");
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("flash");
    TCase *flash = oqc_test_case(suite, "flash");

    tcase_add_test(flash, a_blank_mega_becomes_a_fixture);
    tcase_add_test(flash, each_refusal_names_its_cure);
    return suite;
}
