/* How long each pattern takes from the host to the module's RAM. The compiled firmware runs under
 * libsimavr, so the times are counted in its cycles and do not depend on this computer. */
#include "patterns/pattern.h"
#include "tests/drivers/firmware/mega.h"
#include "tests/drivers/fixture/setup.h"

#include <stdio.h>
#include <stdlib.h>

#define LINK_TARGET_MS 10
#define GLASS_TARGET_MS 30

static const char *const bus_names[] = {"I2C", "SPI4", "SPI3", "8080", "6800"};

/* Counts the bytes that pass each way. */
typedef struct {
    OqcLink link;
    OqcLink *inner;
    size_t bytes;
} Counter;

typedef struct {
    OqcClock *clock;
    OqcSimPanel *panel;
    OqcTestMega *mega;
    Counter counter;
    OqcFixture *fixture;
} Bench;

static gboolean counter_write(OqcLink *link, const uint8_t *bytes, size_t length, GError **error)
{
    ((Counter *)link)->bytes += length;
    return oqc_link_write(((Counter *)link)->inner, bytes, length, error);
}

static gssize counter_read(OqcLink *link, uint8_t *buffer, size_t capacity, GTimeSpan timeout,
                           GError **error)
{
    const gssize count = oqc_link_read(((Counter *)link)->inner, buffer, capacity, timeout, error);

    ((Counter *)link)->bytes += (size_t)MAX(count, 0);
    return count;
}

static gboolean counter_set_line(OqcLink *link, const OqcLine *line, GError **error)
{
    return oqc_link_set_line(((Counter *)link)->inner, line, error);
}

static void counter_close(OqcLink *link)
{
    oqc_link_close(((Counter *)link)->inner);
}

static void start(Bench *bench, OqcBus bus)
{
    static const OqcLinkOps ops = {counter_write, counter_read, counter_close, counter_set_line};
    const OqcTestWiring wiring = {"AOM12864A0-0.96WW", bus, OQC_SUPPLY_PUMP};
    g_autoptr(GError) error = NULL;

    bench->clock = oqc_clock_new_virtual();
    bench->panel = oqc_test_panel_new(&wiring, NULL);
    bench->mega = oqc_test_mega_new(bench->clock, bench->panel);
    oqc_test_mega_load_firmware(bench->mega);
    bench->counter = (Counter){{&ops, "simavr"}, oqc_test_mega_open(bench->mega)};
    bench->fixture = oqc_fixture_open(&bench->counter.link, bench->clock, &error);
    if (bench->fixture == NULL || !oqc_test_light(bench->fixture, bench->clock, &wiring, &error))
        g_error("%s", error->message);
}

static void stop(Bench *bench)
{
    oqc_fixture_close(bench->fixture);
    oqc_test_mega_free(bench->mega);
    oqc_sim_panel_free(bench->panel);
    oqc_clock_free(bench->clock);
}

/* The most that a change of pattern needs: the picture, the contrast and the all-on command. */
static double show(Bench *bench, const OqcPattern *pattern)
{
    const gint64 began = oqc_clock_now(bench->clock);
    OqcBitmap bitmap;

    bench->counter.bytes = 0;
    oqc_pattern_draw(pattern, 128, 64, &bitmap);
    if (!oqc_fixture_draw(bench->fixture, &bitmap, NULL) ||
        !oqc_fixture_set_contrast(bench->fixture, 0xB0, NULL) ||
        !oqc_fixture_set_all_on(bench->fixture, FALSE, NULL) ||
        !oqc_test_shows(bench->panel, bench->clock, &bitmap))
        g_error("%s was not shown", pattern->name);
    return (double)(oqc_clock_now(bench->clock) - began) / G_TIME_SPAN_MILLISECOND;
}

static void print_timing(const Bench *benches)
{
    static const char *const names[OQC_TEST_INTERVAL_COUNT] = {
        "cycle",          "clock low",    "clock high",    "data set-up", "data hold",
        "address set-up", "address hold", "select set-up", "select hold", "idle",
    };

    printf("\nShortest times at the module's pins, in ns\n");
    for (int i = 0; i < OQC_TEST_INTERVAL_COUNT; i++) {
        printf("%-36s", names[i]);
        for (OqcBus bus = 0; bus < OQC_BUS_COUNT; bus++)
            printf("%7d", (int)oqc_test_mega_probe(benches[bus].mega)->shortest[i]);
        printf("\n");
    }
}

/* The argument limits the number of patterns. */
int main(int argc, char **argv)
{
    g_autoptr(GPtrArray) patterns = oqc_pattern_suite("long", 128, 64);
    const guint64 most = argc > 1 ? g_ascii_strtoull(argv[1], NULL, 10) : G_MAXUINT64;
    const OqcLine line = OQC_LINE_8N1(OQC_FIXTURE_BAUD);
    Bench benches[OQC_BUS_COUNT];
    double slowest_link = 0;
    double slowest = 0;

    printf("128x64 at %d baud: bytes and ms on the link, both ways, and ms until all is done\n",
           OQC_FIXTURE_BAUD);
    printf("%-22s%7s%7s", "pattern", "bytes", "link");
    for (OqcBus bus = 0; bus < OQC_BUS_COUNT; bus++) {
        start(&benches[bus], bus);
        printf("%7s", bus_names[bus]);
    }
    for (guint i = 0; i < MIN(patterns->len, most); i++) {
        const OqcPattern *pattern = patterns->pdata[i];
        double totals[OQC_BUS_COUNT];

        for (OqcBus bus = 0; bus < OQC_BUS_COUNT; bus++)
            totals[bus] = show(&benches[bus], pattern);
        const size_t bytes = benches[0].counter.bytes;
        const double link = (double)oqc_line_duration(&line, bytes) / G_TIME_SPAN_MILLISECOND;
        printf("\n%-22s%7zu%7.2f", pattern->name, bytes, link);
        slowest_link = MAX(slowest_link, link);
        for (OqcBus bus = 0; bus < OQC_BUS_COUNT; bus++) {
            printf("%7.2f", totals[bus]);
            slowest = MAX(slowest, totals[bus]);
        }
    }
    printf("\n\nSlowest on the link: %.2f ms (target: under %d)\n", slowest_link, LINK_TARGET_MS);
    printf("Slowest to the glass: %.2f ms (target: %d, from the key press)\n", slowest,
           GLASS_TARGET_MS);
    print_timing(benches);
    for (OqcBus bus = 0; bus < OQC_BUS_COUNT; bus++)
        stop(&benches[bus]);
    return slowest_link < LINK_TARGET_MS ? EXIT_SUCCESS : EXIT_FAILURE;
}
