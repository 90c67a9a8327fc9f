/* The window: how soon it is usable, how soon a key brings the next pattern, and its memory over a
 * long lot. $OQC_UNITS sets the number of units. */
#include <stdio.h>
#include <stdlib.h>

#include "tests/benchmarks/measure.h"
#include "tests/ui/operator.h"
#include "tests/ui/screen.h"
#include "tests/ui/tree.h"
#include "ui/operator/common/controls.h"

#define PRODUCT "TSO12864-07"
#define ROUNDS 11
#define ACCENT_BLUE 0x3584e4

static gboolean is_any(GtkWidget *widget)
{
    return TRUE;
}

/* Until the button that opens a lot is drawn in its colour, which it has once the plan is shown. */
static double time_start(void)
{
    g_autofree char *program = oqc_test_build_path("oqc-station");
    const gint64 start = g_get_monotonic_time();
    g_autoptr(GSubprocess) window = g_subprocess_new(0, NULL, program, "--sim", NULL);

    while (oqc_screen_get_pixel(900, 660) != ACCENT_BLUE)
        g_usleep(2000);
    const double taken = oqc_milliseconds_since(start);
    g_subprocess_send_signal(window, SIGTERM);
    g_subprocess_wait(window, NULL, NULL);
    while (oqc_screen_get_pixel(900, 660) == ACCENT_BLUE)
        g_usleep(2000);
    return taken;
}

/* Inheriting the descriptors lets GLib spawn it without first copying this large process. */
static double time_plan(void)
{
    g_autofree char *program = oqc_test_build_path("oqc");
    const gint64 start = g_get_monotonic_time();
    g_autoptr(GSubprocess) plan =
        g_subprocess_new(G_SUBPROCESS_FLAGS_INHERIT_FDS | G_SUBPROCESS_FLAGS_STDOUT_SILENCE, NULL,
                         program, "plan", "--lot-size", "810", "--aql", "0.65", NULL);

    ck_assert(g_subprocess_wait_check(plan, NULL, NULL));
    return oqc_milliseconds_since(start);
}

START_TEST(start_up)
{
    double windows[ROUNDS], plans[ROUNDS];

    oqc_ui_start(&(OqcOptions){0});
    oqc_ui_stop();
    for (int i = 0; i < ROUNDS; i++) {
        windows[i] = time_start();
        plans[i] = time_plan();
    }
    printf("# Start to a usable window: %.0f ms (target 1000)\n", oqc_median(windows, ROUNDS));
    printf("# oqc plan: %.1f ms (target 20)\n", oqc_median(plans, ROUNDS));
    fflush(stdout);
}
END_TEST

/* The screen names a pattern only once the fixture has confirmed that it is on the glass. */
static double time_press(guint pattern)
{
    GtkLabel *title = GTK_LABEL(oqc_tree_find("title", is_any));
    g_autofree char *next = g_strdup_printf("Pattern %u ", pattern + 1);
    const gint64 start = g_get_monotonic_time();

    oqc_screen_key(GDK_KEY_Right, TRUE);
    oqc_screen_key(GDK_KEY_Right, FALSE);
    oqc_screen_sync();
    while (!g_str_has_prefix(gtk_label_get_text(title), next))
        g_main_context_iteration(NULL, TRUE);
    return oqc_milliseconds_since(start);
}

START_TEST(key_press)
{
    double times[9];

    oqc_ui_start(&(OqcOptions){.sim = TRUE});
    oqc_ui_begin_lot("L", PRODUCT, "810");
    for (guint i = 0; i < G_N_ELEMENTS(times); i++) {
        if (i % 3 == 0)
            oqc_ui_answer("No Marks", PASS_KEY);
        oqc_ui_await_pattern(i % 3 + 1);
        oqc_ui_run_for(1000);
        times[i] = time_press(i % 3 + 1);
        if (i % 3 == 2)
            oqc_ui_pass_rest();
    }
    const double median = oqc_median(times, G_N_ELEMENTS(times));
    printf("# Key press to the next pattern, on 4-wire SPI: %.1f ms, at most %.1f (target 30)\n",
           median, times[G_N_ELEMENTS(times) - 1]);
    fflush(stdout);
    oqc_ui_stop();
}
END_TEST

/* It skips only the pause against bouncing keys, which would make this take hours. */
static void pass_unit(GtkWidget *controls, GtkWidget *menu)
{
    do {
        g_signal_emit_by_name(controls, "command", OQC_CONTROL_PASS);
        g_main_context_iteration(NULL, TRUE);
    } while (!gtk_widget_get_sensitive(menu));
}

START_TEST(memory)
{
    const char *given = g_getenv("OQC_UNITS");
    const guint units = given != NULL ? (guint)g_ascii_strtoull(given, NULL, 10) : 10000;
    g_autofree char *size = g_strdup_printf("%u", units + 1);

    oqc_test_write_file("all", "[sampling]\n[class major]\nn = all\nac = 0\ndefects = others\n");
    oqc_test_run_free(
        oqc_test_run("--sim", "scheme", "set", PRODUCT, "all", "--reason", "Long", NULL));
    oqc_ui_start(&(OqcOptions){.sim = TRUE, .no_waits = TRUE});
    oqc_ui_begin_lot("L", PRODUCT, size);

    GtkWidget *controls = oqc_tree_find("controls", is_any);
    GtkWidget *menu = oqc_tree_find("Lot Menu", is_any);
    for (guint unit = 1; unit <= units; unit++) {
        pass_unit(controls, menu);
        if (unit % MAX(units / 5, 1) == 0)
            printf("# Peak memory after %5u units: %.1f MiB (target 150, and level)\n", unit,
                   oqc_peak_mebibytes("self"));
        fflush(stdout);
    }
    g_autofree char *done = g_strdup_printf("%u of %s", units, size);
    oqc_ui_wait_for(done);
    oqc_ui_stop();
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("window");
    TCase *long_case = oqc_test_case(suite, "memory");

    tcase_set_timeout(long_case, 0);
    tcase_add_test(long_case, memory);
    tcase_add_test(oqc_test_case(suite, "start"), start_up);
    tcase_add_test(oqc_test_case(suite, "key"), key_press);
    return suite;
}
