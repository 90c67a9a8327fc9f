/* A production station whose hardware is mocked beneath the kernel's interfaces: the virtual
 * fixture and meter behind two USB serial ports, and a GPIO chip. The built `oqc` runs on it
 * unchanged, in real time, through libserialport and libgpiod. */
#pragma once

#include "drivers/sim/fixture/fixture.h"
#include "drivers/sim/meter/meter.h"
#include "tests/support/mock/gpio.h"
#include "tests/support/mock/tty.h"

#include <gio/gio.h>

/* The GPIO lines, all active high. */
enum {
    OQC_LINE_LID = 4,
    OQC_LINE_PASS_PEDAL,
    OQC_LINE_PASS_LAMP,
    OQC_LINE_FAIL_LAMP,
    OQC_LINE_ENABLE,
};

typedef struct {
    OqcMockBed *bed;
    OqcMockGpio *gpio;
    OqcMockTty *fixture_port;
    OqcMockTty *meter_port;

    /* Under oqc_mock_cables_lock(). */
    OqcClock *clock;
    OqcSimFixture *fixture;
    OqcSimMeter *meter;
    OqcSimPanel *panel;

    GSubprocess *program;
    GDataInputStream *prompts;
    GDataInputStream *verdicts;
    GString *said; /* all that the program has written to standard error */
} OqcMockBench;

/* In the current folder: the settings, an account, and lot L1 of TSO12864-07 on `bus`. The lid is
 * shut and the socket empty. The current signature adds seconds to each unit. */
OqcMockBench *oqc_mock_bench_new(const char *bus, const char *supply, gboolean with_signature);
/* Fails the test unless the socket is off and nothing was ever done out of order. */
void oqc_mock_bench_free(OqcMockBench *bench);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcMockBench, oqc_mock_bench_free)

/* Checks the last unit in the same way, and puts in another. */
void oqc_mock_bench_load(OqcMockBench *bench, const char *faults);
gboolean oqc_mock_bench_is_powered(OqcMockBench *bench);

/* Starts `oqc inspect L1 --json`. */
void oqc_mock_bench_start(OqcMockBench *bench);
/* Waits for the program's next question, and gives what it said since the last. Lent. */
const char *oqc_mock_bench_listen(OqcMockBench *bench);
void oqc_mock_bench_type(OqcMockBench *bench, const char *line);
/* The next line of its standard output. Caller frees. */
char *oqc_mock_bench_take_verdict(OqcMockBench *bench);
/* Waits for it to end. Gives its status, or 128 plus the signal that killed it. */
int oqc_mock_bench_wait(OqcMockBench *bench);

/* The values of a query on the station's database, joined by spaces. Caller frees. */
char *oqc_mock_bench_query(const char *sql);
