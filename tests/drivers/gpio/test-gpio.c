/* The GPIO driver through whichever libgpiod it was built with. Edges carry their own times, so
 * nothing here depends on how fast the test runs. */
#include "drivers/common/error.h"
#include "drivers/gpio/contact.h"
#include "drivers/gpio/gpio.h"
#include "drivers/gpio/lookup.h"
#include "tests/support/mock/gpio.h"
#include "tests/support/test.h"

#include <signal.h>
#include <sys/wait.h>

#define MS G_TIME_SPAN_MILLISECOND
#define DEBOUNCE (20 * MS)
#define LABEL "pinctrl-rp1"

enum {
    LID = 17,
    START = 27,
    PASS = 22,
    FAIL = 23,
    PASS_LAMP = 5,
    FAIL_LAMP = 6,
    BUSY_LAMP = 13,
    BUZZER = 19,
    ENABLE = 26,
};

static OqcMockBed *bed;
static OqcMockGpio *internal;
static OqcMockGpio *chip;
static OqcGpioSettings settings;
static gint64 past; /* a time that the edges of a test never carry up to the present */

/* As on a Raspberry Pi 5 with an older kernel, the header is not chip 0. */
static void set_up(void)
{
    static char lines[OQC_GPIO_ROLE_COUNT][8] = {"17", "GPIO27", "22", "23", "5",
                                                 "6",  "13",     "19", "26"};
    static char label[] = LABEL;

    bed = oqc_mock_bed_new();
    internal = oqc_mock_gpio_new(bed, 0, "gpio-brcmstb");
    chip = oqc_mock_gpio_new(bed, 4, LABEL);
    settings = (OqcGpioSettings){.chip = label, .debounce = DEBOUNCE};
    for (OqcGpioRole role = 0; role < OQC_GPIO_ROLE_COUNT; role++)
        settings.pins[role] = (OqcGpioPin){lines[role], role < OQC_GPIO_INPUT_COUNT};
    past = g_get_monotonic_time() - 2 * G_TIME_SPAN_SECOND;
}

static void tear_down(void)
{
    oqc_mock_gpio_free(chip);
    oqc_mock_gpio_free(internal);
    oqc_mock_bed_free(bed);
}

static OqcGpio *open_gpio(void)
{
    g_autoptr(GError) error = NULL;
    OqcGpio *gpio = oqc_gpio_open(&settings, &error);

    assert_no_error(error);
    return gpio;
}

static void check_refused(const char *cure)
{
    g_autoptr(GError) error = NULL;

    ck_assert_ptr_null(oqc_gpio_open(&settings, &error));
    assert_contains(error->message, cure);
}

/* The switch closes to ground, after that many bounces, and stays so for `duration`. */
static void move_switch(guint line, gboolean closed, int bounces, GTimeSpan duration)
{
    for (int i = 0; i < bounces; i++) {
        oqc_mock_gpio_drive_at(chip, line, !closed, past += MS);
        oqc_mock_gpio_drive_at(chip, line, closed, past += MS);
    }
    oqc_mock_gpio_drive_at(chip, line, !closed, past += MS);
    past += duration;
}

static gboolean lid_is_shut(OqcGpio *gpio)
{
    gboolean shut = FALSE;

    ck_assert(oqc_gpio_read_lid(gpio, &shut, NULL));
    return shut;
}

/* OQC_GPIO_LID stands for no press. */
static OqcGpioRole next_press(OqcGpio *gpio)
{
    OqcGpioRole pedal = OQC_GPIO_LID;

    oqc_gpio_take_press(gpio, &pedal);
    return pedal;
}

START_TEST(the_chip_is_chosen_by_its_label)
{
    g_autoptr(OqcGpio) gpio = open_gpio();
    g_auto(GStrv) labels = oqc_gpio_list_chips();

    ck_assert(oqc_mock_gpio_is_held(chip, LID) && oqc_mock_gpio_is_held(chip, START));
    ck_assert(!oqc_mock_gpio_is_held(internal, LID));
    ck_assert_uint_eq(g_strv_length(labels), 2);
    ck_assert(g_strv_contains((const char *const *)labels, LABEL));
}
END_TEST

START_TEST(a_wrong_label_or_line_names_the_choices)
{
    char other[] = "pinctrl-bcm2711";
    char beyond[] = "28";

    settings.pins[OQC_GPIO_ENABLE].line = beyond;
    check_refused("a number below 28");
    settings.pins[OQC_GPIO_ENABLE].line = other;
    check_refused("has no line");
    ck_assert(!oqc_mock_gpio_is_held(chip, LID));

    g_autoptr(OqcMockGpio) twin = oqc_mock_gpio_new(bed, 5, LABEL);
    check_refused("Several");
    settings.chip = other;
    check_refused("gpio-brcmstb");
}
END_TEST

START_TEST(lines_have_one_user)
{
    g_autoptr(OqcGpio) gpio = open_gpio();

    check_refused("Close the program that holds it");
    ck_assert(oqc_gpio_set(gpio, OQC_GPIO_ENABLE, TRUE, NULL));
}
END_TEST

START_TEST(outputs_start_off_and_end_off)
{
    const gboolean active_low = _i;

    settings.pins[OQC_GPIO_ENABLE].active_low = active_low;
    OqcGpio *gpio = open_gpio();
    ck_assert_int_eq(oqc_mock_gpio_is_high(chip, ENABLE), active_low);
    ck_assert_uint_eq(oqc_mock_gpio_rises(chip, ENABLE), active_low);
    ck_assert(oqc_gpio_set(gpio, OQC_GPIO_ENABLE, TRUE, NULL));
    ck_assert_int_eq(oqc_mock_gpio_is_high(chip, ENABLE), !active_low);

    oqc_gpio_unref(oqc_gpio_ref(gpio));
    ck_assert(oqc_mock_gpio_is_held(chip, ENABLE));
    oqc_gpio_unref(gpio);
    ck_assert_int_eq(oqc_mock_gpio_is_high(chip, ENABLE), active_low);
    ck_assert(!oqc_mock_gpio_is_held(chip, ENABLE));
}
END_TEST

START_TEST(an_error_shows_unlike_a_failure)
{
    g_autoptr(OqcGpio) gpio = open_gpio();

    ck_assert(oqc_gpio_show(gpio, OQC_GPIO_SHOW_ERROR, NULL));
    ck_assert(oqc_mock_gpio_is_high(chip, FAIL_LAMP) && oqc_mock_gpio_is_high(chip, BUSY_LAMP));
    while (oqc_mock_gpio_rises(chip, BUZZER) < 3 || oqc_mock_gpio_is_high(chip, BUZZER))
        g_usleep(5 * MS);

    ck_assert(oqc_gpio_show(gpio, OQC_GPIO_SHOW_PASS, NULL));
    ck_assert(oqc_mock_gpio_is_high(chip, PASS_LAMP));
    ck_assert(!oqc_mock_gpio_is_high(chip, FAIL_LAMP) && !oqc_mock_gpio_is_high(chip, BUSY_LAMP));
    ck_assert(oqc_gpio_show(gpio, OQC_GPIO_SHOW_FAIL, NULL));
    ck_assert(oqc_mock_gpio_is_high(chip, FAIL_LAMP));
    ck_assert(!oqc_mock_gpio_is_high(chip, PASS_LAMP) && !oqc_mock_gpio_is_high(chip, BUSY_LAMP));
}
END_TEST

START_TEST(a_lid_that_opened_between_two_looks_is_noticed)
{
    g_autoptr(OqcGpio) gpio = open_gpio();

    ck_assert_msg(!lid_is_shut(gpio), "a broken wire must read as open");
    move_switch(LID, TRUE, 0, 50 * MS);
    ck_assert(lid_is_shut(gpio));
    move_switch(LID, FALSE, 0, 0);
    move_switch(LID, TRUE, 0, 50 * MS);
    ck_assert(!lid_is_shut(gpio));
    ck_assert(lid_is_shut(gpio));
}
END_TEST

START_TEST(an_open_lid_is_noticed_when_the_kernel_has_dropped_its_edge)
{
    g_autoptr(OqcGpio) gpio = open_gpio();

    move_switch(LID, TRUE, 0, 50 * MS);
    ck_assert(lid_is_shut(gpio));
    move_switch(LID, FALSE, 20, 50 * MS);
    ck_assert(!lid_is_shut(gpio));
    ck_assert(!lid_is_shut(gpio));
}
END_TEST

START_TEST(a_pedal_counts_once_however_it_bounces)
{
    g_autoptr(OqcGpio) gpio = open_gpio();

    move_switch(PASS, TRUE, 4, 200 * MS);
    ck_assert_int_eq(next_press(gpio), OQC_GPIO_PASS_PEDAL);
    ck_assert_int_eq(next_press(gpio), OQC_GPIO_LID);

    /* The foot trembles, then lifts. */
    move_switch(PASS, FALSE, 0, 2 * MS);
    move_switch(PASS, TRUE, 0, 200 * MS);
    move_switch(PASS, FALSE, 4, 200 * MS);
    ck_assert_int_eq(next_press(gpio), OQC_GPIO_LID);
}
END_TEST

START_TEST(presses_are_kept_in_order_and_spikes_are_not)
{
    g_autoptr(OqcGpio) gpio = open_gpio();
    static const guint order[] = {FAIL, START, FAIL};

    move_switch(PASS, TRUE, 0, 5 * MS);
    move_switch(PASS, FALSE, 0, 50 * MS);
    for (size_t i = 0; i < G_N_ELEMENTS(order); i++) {
        move_switch(order[i], TRUE, 1, 50 * MS);
        move_switch(order[i], FALSE, 1, 50 * MS);
    }
    ck_assert_int_eq(next_press(gpio), OQC_GPIO_FAIL_PEDAL);
    ck_assert_int_eq(next_press(gpio), OQC_GPIO_START_PEDAL);
    ck_assert_int_eq(next_press(gpio), OQC_GPIO_FAIL_PEDAL);
    ck_assert_int_eq(next_press(gpio), OQC_GPIO_LID);
}
END_TEST

START_TEST(a_press_from_before_the_question_answers_nothing)
{
    oqc_mock_gpio_drive(chip, START, FALSE);
    g_autoptr(OqcGpio) gpio = open_gpio();

    ck_assert_int_eq(next_press(gpio), OQC_GPIO_LID);
    oqc_mock_gpio_drive(chip, PASS, FALSE);
    g_usleep(MS);
    oqc_gpio_drop_presses(gpio);
    oqc_mock_gpio_drive(chip, FAIL, FALSE);

    OqcGpioRole pedal = OQC_GPIO_LID;
    while (!oqc_gpio_take_press(gpio, &pedal))
        g_usleep(5 * MS);
    ck_assert_int_eq(pedal, OQC_GPIO_FAIL_PEDAL);
}
END_TEST

START_TEST(a_lost_chip_is_an_error_and_never_a_shut_lid)
{
    g_autoptr(OqcGpio) gpio = open_gpio();
    g_autoptr(GError) error = NULL;
    gboolean shut = TRUE;

    move_switch(LID, TRUE, 0, 50 * MS);
    ck_assert(lid_is_shut(gpio));
    oqc_mock_gpio_set_plugged(chip, FALSE);
    ck_assert(!oqc_gpio_read_lid(gpio, &shut, &error));
    ck_assert(!shut);
    ck_assert(g_error_matches(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_DISCONNECTED));
    ck_assert(!oqc_gpio_set(gpio, OQC_GPIO_ENABLE, TRUE, NULL));
    ck_assert(!oqc_gpio_reconnect(gpio, NULL));

    oqc_mock_gpio_set_plugged(chip, TRUE);
    ck_assert(!oqc_gpio_read_lid(gpio, &shut, NULL));
    ck_assert(oqc_gpio_reconnect(gpio, NULL));
    ck_assert(lid_is_shut(gpio));
}
END_TEST

START_TEST(a_chip_that_was_replugged_unseen_is_claimed_again)
{
    g_autoptr(OqcGpio) gpio = open_gpio();

    oqc_mock_gpio_set_plugged(chip, FALSE);
    oqc_mock_gpio_set_plugged(chip, TRUE);
    ck_assert(oqc_gpio_reconnect(gpio, NULL));
    ck_assert(oqc_gpio_set(gpio, OQC_GPIO_ENABLE, TRUE, NULL));
    ck_assert(oqc_gpio_reconnect(gpio, NULL));
    ck_assert(oqc_mock_gpio_is_high(chip, ENABLE));
}
END_TEST

/* Nothing but the driver's own polling reads the line meanwhile. */
static void hold_switch(guint line, gboolean closed)
{
    oqc_mock_gpio_drive(chip, line, !closed);
    for (int look = 0; look < 2; look++) {
        const guint reads = oqc_mock_gpio_reads(chip, line);

        while (oqc_mock_gpio_reads(chip, line) < reads + 2)
            g_usleep(MS);
        g_usleep(DEBOUNCE);
    }
}

START_TEST(an_adapter_without_interrupts_is_polled)
{
    static const guint inputs[] = {LID, START, PASS, FAIL};

    oqc_mock_gpio_make_adapter(chip, _i);
    for (size_t i = 0; i < G_N_ELEMENTS(inputs); i++)
        oqc_mock_gpio_drive(chip, inputs[i], TRUE);
    g_autoptr(OqcGpio) gpio = open_gpio();
    ck_assert(oqc_gpio_is_polled(gpio));
    ck_assert(!lid_is_shut(gpio));

    hold_switch(LID, TRUE);
    ck_assert(lid_is_shut(gpio));
    hold_switch(LID, FALSE);
    hold_switch(LID, TRUE);
    ck_assert(!lid_is_shut(gpio));
    ck_assert(lid_is_shut(gpio));

    hold_switch(FAIL, TRUE);
    hold_switch(FAIL, FALSE);
    ck_assert_int_eq(next_press(gpio), OQC_GPIO_FAIL_PEDAL);
    ck_assert_int_eq(next_press(gpio), OQC_GPIO_LID);
    oqc_mock_gpio_drive(chip, PASS, FALSE);
    oqc_gpio_drop_presses(gpio);
    hold_switch(PASS, TRUE);
    ck_assert_int_eq(next_press(gpio), OQC_GPIO_LID);

    oqc_mock_gpio_set_plugged(chip, FALSE);
    ck_assert(!oqc_gpio_reconnect(gpio, NULL));
    oqc_mock_gpio_set_plugged(chip, TRUE);
    ck_assert(oqc_gpio_reconnect(gpio, NULL));
    hold_switch(START, TRUE);
    ck_assert_int_eq(next_press(gpio), OQC_GPIO_START_PEDAL);
}
END_TEST

/* The mock keeps a released line's level, as a Raspberry Pi does. */
START_TEST(a_killed_program_leaves_no_output_on)
{
    const gboolean active_low = _i;
    int status = 0;

    settings.pins[OQC_GPIO_ENABLE].active_low = active_low;
    const pid_t program = fork();
    if (program == 0) {
        OqcGpio *gpio = oqc_gpio_open(&settings, NULL);

        if (gpio != NULL && oqc_gpio_set(gpio, OQC_GPIO_ENABLE, TRUE, NULL) &&
            oqc_gpio_set(gpio, OQC_GPIO_PASS_LAMP, TRUE, NULL))
            raise(SIGKILL);
        _exit(1);
    }
    ck_assert_int_eq(waitpid(program, &status, 0), program);
    ck_assert(WIFSIGNALED(status));
    while (oqc_mock_gpio_is_high(chip, ENABLE) != active_low ||
           oqc_mock_gpio_is_high(chip, PASS_LAMP) || oqc_mock_gpio_is_held(chip, ENABLE))
        g_usleep(5 * MS);
    ck_assert_uint_eq(oqc_mock_gpio_rises(chip, PASS_LAMP), 1);
}
END_TEST

START_TEST(a_pi_is_known_to_keep_outputs_unless_it_says_otherwise)
{
    const char *parameter = "/sys/module/pinctrl_rp1/parameters/persist_gpio_outputs";

    ck_assert(oqc_gpio_kernel_keeps_outputs(LABEL));
    oqc_mock_bed_put_file(bed, parameter, "Y\n");
    ck_assert(oqc_gpio_kernel_keeps_outputs(LABEL));
    oqc_mock_bed_put_file(bed, parameter, "N\n");
    ck_assert(!oqc_gpio_kernel_keeps_outputs(LABEL));
    ck_assert(oqc_gpio_kernel_keeps_outputs("pinctrl-bcm2711"));
    ck_assert(!oqc_gpio_kernel_keeps_outputs("INT3450:00"));
}
END_TEST

START_TEST(every_line_is_optional)
{
    for (OqcGpioRole role = 0; role < OQC_GPIO_ROLE_COUNT; role++)
        settings.pins[role].line = NULL;
    g_autoptr(OqcGpio) gpio = _i == 0 ? open_gpio() : NULL;

    ck_assert(lid_is_shut(gpio));
    ck_assert_int_eq(next_press(gpio), OQC_GPIO_LID);
    ck_assert(oqc_gpio_set(gpio, OQC_GPIO_ENABLE, TRUE, NULL));
    ck_assert(oqc_gpio_show(gpio, OQC_GPIO_SHOW_PASS, NULL));
}
END_TEST

START_TEST(a_contact_is_closed_only_after_the_debounce_time)
{
    OqcContact contact;

    oqc_contact_init(&contact, FALSE, DEBOUNCE);
    oqc_contact_edge(&contact, TRUE, 0);
    ck_assert(!oqc_contact_settle(&contact, DEBOUNCE - 1));
    ck_assert(!oqc_contact_is_closed(&contact, DEBOUNCE - 1));
    ck_assert(oqc_contact_settle(&contact, DEBOUNCE));
    ck_assert(oqc_contact_is_closed(&contact, DEBOUNCE));
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("gpio");
    TCase *lines = oqc_test_case(suite, "lines");

    tcase_add_checked_fixture(lines, set_up, tear_down);
    tcase_add_test(lines, the_chip_is_chosen_by_its_label);
    tcase_add_test(lines, a_wrong_label_or_line_names_the_choices);
    tcase_add_test(lines, lines_have_one_user);
    tcase_add_loop_test(lines, outputs_start_off_and_end_off, 0, 2);
    tcase_add_test(lines, an_error_shows_unlike_a_failure);
    tcase_add_test(lines, a_lid_that_opened_between_two_looks_is_noticed);
    tcase_add_test(lines, an_open_lid_is_noticed_when_the_kernel_has_dropped_its_edge);
    tcase_add_test(lines, a_pedal_counts_once_however_it_bounces);
    tcase_add_test(lines, presses_are_kept_in_order_and_spikes_are_not);
    tcase_add_test(lines, a_press_from_before_the_question_answers_nothing);
    tcase_add_test(lines, a_lost_chip_is_an_error_and_never_a_shut_lid);
    tcase_add_test(lines, a_chip_that_was_replugged_unseen_is_claimed_again);
    tcase_add_loop_test(lines, an_adapter_without_interrupts_is_polled, 0, 2);
    tcase_add_loop_test(lines, a_killed_program_leaves_no_output_on, 0, 2);
    tcase_add_test(lines, a_pi_is_known_to_keep_outputs_unless_it_says_otherwise);
    tcase_add_loop_test(lines, every_line_is_optional, 0, 2);
    tcase_add_test(oqc_test_case(suite, "contact"),
                   a_contact_is_closed_only_after_the_debounce_time);
    return suite;
}
