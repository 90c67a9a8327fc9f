#include "drivers/gpio/gpio.h"

#include "drivers/common/error.h"
#include "drivers/gpio/contact.h"
#include "drivers/gpio/guard.h"
#include "drivers/gpio/lookup.h"

#include <errno.h>
#include <glib/gi18n-lib.h>

#define SHORT_BEEP (80 * G_TIME_SPAN_MILLISECOND)
#define LONG_BEEP (600 * G_TIME_SPAN_MILLISECOND)
/* More than the kernel keeps for a line, so that one that oscillates cannot hold us. */
#define MAX_EDGES 64
#define MAX_PRESSES 16
#define POLL_INTERVAL (5 * G_TIME_SPAN_MILLISECOND)

typedef struct {
    gint64 at;
    OqcGpioRole pedal;
} Press;

struct OqcGpio {
    OqcGpioSettings settings; /* owns its strings, and never changes */

    GMutex mutex;      /* over all that follows */
    OqcGpioChip *chip; /* NULL, like all the lines, once it is lost */
    OqcGpioLine *lines[OQC_GPIO_ROLE_COUNT];
    OqcGpioGuard *guard; /* NULL without outputs */
    OqcContact contacts[OQC_GPIO_INPUT_COUNT];
    gboolean lid_has_opened;
    GArray *presses;
    gint64 presses_from;

    /* A thread ends the beeps and polls the inputs, even while the program waits for a person. */
    GThread *keeper;
    GCond work_changed;
    int beep_phases; /* still to come: even is sound, odd is silence */
    GTimeSpan beep_length;
    gint64 next_phase_at;
    gboolean closing;
};

gboolean oqc_gpio_has(const OqcGpio *gpio, OqcGpioRole role)
{
    return gpio != NULL && gpio->settings.pins[role].line != NULL;
}

/* Turns a level into whether the role is active, or the other way round. */
static gboolean polarise(const OqcGpio *gpio, OqcGpioRole role, gboolean value)
{
    return gpio->settings.pins[role].active_low ? !value : !!value;
}

static void release(OqcGpio *gpio)
{
    for (OqcGpioRole role = 0; role < OQC_GPIO_ROLE_COUNT; role++) {
        if (role >= OQC_GPIO_INPUT_COUNT && gpio->lines[role] != NULL)
            oqc_gpio_line_set(gpio->lines[role], polarise(gpio, role, FALSE));
        g_clear_pointer(&gpio->lines[role], oqc_gpio_line_release);
    }
    g_clear_pointer(&gpio->guard, oqc_gpio_guard_dismiss);
    g_clear_pointer(&gpio->chip, oqc_gpio_chip_close);
}

static gboolean lose(OqcGpio *gpio, GError **error)
{
    release(gpio);
    g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_DISCONNECTED,
                _("The GPIO chip %s has stopped working. Check that its adapter is plugged in."),
                gpio->settings.chip);
    return FALSE;
}

static gboolean drive(OqcGpio *gpio, OqcGpioRole role, gboolean on, GError **error)
{
    if (!oqc_gpio_has(gpio, role))
        return TRUE;
    return (gpio->chip != NULL && oqc_gpio_line_set(gpio->lines[role], polarise(gpio, role, on))) ||
           lose(gpio, error);
}

static gboolean is_polled(const OqcGpio *gpio, OqcGpioRole input)
{
    return gpio->lines[input] != NULL && !oqc_gpio_line_has_edges(gpio->lines[input]);
}

static void settle(OqcGpio *gpio, OqcGpioRole role, gint64 now)
{
    const Press press = {gpio->contacts[role].since, role};

    if (oqc_contact_settle(&gpio->contacts[role], now) && role != OQC_GPIO_LID &&
        press.at >= gpio->presses_from && gpio->presses->len < MAX_PRESSES)
        g_array_append_val(gpio->presses, press);
}

static void note_edge(OqcGpio *gpio, OqcGpioRole role, gboolean high, gint64 at)
{
    const gboolean closed = polarise(gpio, role, high);

    /* Of a polled line we know only what was seen, not how long it lasted. */
    if (!is_polled(gpio, role))
        settle(gpio, role, at);
    oqc_contact_edge(&gpio->contacts[role], closed, at);
    gpio->lid_has_opened |= role == OQC_GPIO_LID && !closed;
}

/* Brings an input's contact up to `now`, which is from before its edges are read. */
static gboolean follow(OqcGpio *gpio, OqcGpioRole role, gint64 now, GError **error)
{
    OqcGpioEdge edge;
    int edges = 0;
    int found = 0;

    for (; !is_polled(gpio, role) && edges < MAX_EDGES &&
           (found = oqc_gpio_line_take_edge(gpio->lines[role], &edge)) > 0;
         edges++)
        note_edge(gpio, role, edge.high, edge.at);
    if (found < 0 && errno != EINTR)
        return lose(gpio, error);

    /* The kernel drops edges when a contact bounces more often than its queue holds. */
    if (edges > 0 || role == OQC_GPIO_LID || is_polled(gpio, role)) {
        const int level = oqc_gpio_line_get(gpio->lines[role]);

        if (level < 0)
            return lose(gpio, error);
        if (polarise(gpio, role, level) != gpio->contacts[role].level)
            note_edge(gpio, role, level, now);
    }
    settle(gpio, role, now);
    return TRUE;
}

/* Each of these two does what is due, and returns when it is next needed. */
static gint64 keep_beeping(OqcGpio *gpio)
{
    if (gpio->beep_phases > 0 && g_get_monotonic_time() >= gpio->next_phase_at) {
        drive(gpio, OQC_GPIO_BUZZER, gpio->beep_phases-- % 2 == 0, NULL);
        gpio->next_phase_at = g_get_monotonic_time() + gpio->beep_length;
    }
    return gpio->beep_phases > 0 ? gpio->next_phase_at : G_MAXINT64;
}

static gint64 keep_polling(OqcGpio *gpio)
{
    gint64 due = G_MAXINT64;

    for (OqcGpioRole role = 0; role < OQC_GPIO_INPUT_COUNT; role++)
        if (is_polled(gpio, role) && follow(gpio, role, g_get_monotonic_time(), NULL))
            due = g_get_monotonic_time() + POLL_INTERVAL;
    return due;
}

static gpointer run_keeper(gpointer data)
{
    OqcGpio *gpio = data;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&gpio->mutex);

    while (!gpio->closing) {
        const gint64 beep_due = keep_beeping(gpio);
        const gint64 poll_due = keep_polling(gpio);

        if (MIN(beep_due, poll_due) == G_MAXINT64)
            g_cond_wait(&gpio->work_changed, &gpio->mutex);
        else
            g_cond_wait_until(&gpio->work_changed, &gpio->mutex, MIN(beep_due, poll_due));
    }
    return NULL;
}

static gboolean claim(OqcGpio *gpio, OqcGpioRole role, GError **error)
{
    gpio->lines[role] = oqc_gpio_claim(gpio->chip, &gpio->settings.pins[role], role, error);
    if (gpio->lines[role] == NULL || role >= OQC_GPIO_INPUT_COUNT)
        return gpio->lines[role] != NULL;

    const int level = oqc_gpio_line_get(gpio->lines[role]);
    oqc_contact_init(&gpio->contacts[role], polarise(gpio, role, level), gpio->settings.debounce);
    return level >= 0 || lose(gpio, error);
}

static gboolean post_guard(OqcGpio *gpio, GError **error)
{
    OqcGpioOutput outputs[OQC_GPIO_ROLE_COUNT];
    guint count = 0;

    if (gpio->guard != NULL && oqc_gpio_guard_is_alive(gpio->guard))
        return TRUE;
    g_clear_pointer(&gpio->guard, oqc_gpio_guard_dismiss);
    /* The master enable, which is the last role, goes first. */
    for (OqcGpioRole role = OQC_GPIO_ENABLE; role >= OQC_GPIO_INPUT_COUNT; role--)
        if (gpio->lines[role] != NULL)
            outputs[count++] = (OqcGpioOutput){oqc_gpio_line_offset(gpio->lines[role]),
                                               polarise(gpio, role, FALSE)};
    if (count > 0)
        gpio->guard = oqc_gpio_guard_start(oqc_gpio_chip_name(gpio->chip), outputs, count, error);
    return count == 0 || gpio->guard != NULL;
}

static gboolean acquire(OqcGpio *gpio, GError **error)
{
    gpio->chip = oqc_gpio_find_chip(gpio->settings.chip, error);
    for (OqcGpioRole role = 0; gpio->chip != NULL && role < OQC_GPIO_ROLE_COUNT; role++)
        if (oqc_gpio_has(gpio, role) && !claim(gpio, role, error))
            release(gpio);
    g_cond_signal(&gpio->work_changed);
    return gpio->chip != NULL;
}

OqcGpio *oqc_gpio_open(const OqcGpioSettings *settings, GError **error)
{
    g_return_val_if_fail(settings->chip != NULL, NULL);
    g_autoptr(OqcGpio) gpio = g_atomic_rc_box_new0(OqcGpio);

    gpio->settings = *settings;
    gpio->settings.chip = g_strdup(settings->chip);
    for (OqcGpioRole role = 0; role < OQC_GPIO_ROLE_COUNT; role++)
        gpio->settings.pins[role].line = g_strdup(settings->pins[role].line);
    g_mutex_init(&gpio->mutex);
    g_cond_init(&gpio->work_changed);
    gpio->presses = g_array_new(FALSE, FALSE, sizeof(Press));
    if (!acquire(gpio, error) || !post_guard(gpio, error))
        return NULL;
    gpio->keeper = g_thread_new("gpio", run_keeper, gpio);
    return g_steal_pointer(&gpio);
}

gboolean oqc_gpio_reconnect(OqcGpio *gpio, GError **error)
{
    if (gpio == NULL)
        return TRUE;

    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&gpio->mutex);
    for (OqcGpioRole role = 0; role < OQC_GPIO_ROLE_COUNT; role++)
        if (gpio->lines[role] != NULL && oqc_gpio_line_get(gpio->lines[role]) < 0)
            release(gpio);
    return (gpio->chip != NULL || acquire(gpio, error)) && post_guard(gpio, error);
}

gboolean oqc_gpio_is_polled(OqcGpio *gpio)
{
    if (gpio == NULL)
        return FALSE;

    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&gpio->mutex);
    for (OqcGpioRole role = 0; role < OQC_GPIO_INPUT_COUNT; role++)
        if (is_polled(gpio, role))
            return TRUE;
    return FALSE;
}

OqcGpio *oqc_gpio_ref(OqcGpio *gpio)
{
    return g_atomic_rc_box_acquire(gpio);
}

static void clear(gpointer data)
{
    OqcGpio *gpio = data;

    if (gpio->keeper != NULL) {
        g_mutex_lock(&gpio->mutex);
        gpio->closing = TRUE;
        g_cond_signal(&gpio->work_changed);
        g_mutex_unlock(&gpio->mutex);
        g_thread_join(gpio->keeper);
    }
    release(gpio);
    for (OqcGpioRole role = 0; role < OQC_GPIO_ROLE_COUNT; role++)
        g_free(gpio->settings.pins[role].line);
    g_free(gpio->settings.chip);
    g_array_unref(gpio->presses);
    g_cond_clear(&gpio->work_changed);
    g_mutex_clear(&gpio->mutex);
}

void oqc_gpio_unref(OqcGpio *gpio)
{
    if (gpio != NULL)
        g_atomic_rc_box_release_full(gpio, clear);
}

gboolean oqc_gpio_read_lid(OqcGpio *gpio, gboolean *shut, GError **error)
{
    *shut = gpio == NULL;
    if (*shut)
        return TRUE;

    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&gpio->mutex);
    if (gpio->chip == NULL)
        return lose(gpio, error);
    *shut = !oqc_gpio_has(gpio, OQC_GPIO_LID);
    if (*shut)
        return TRUE;

    const gint64 now = g_get_monotonic_time();
    if (!follow(gpio, OQC_GPIO_LID, now, error))
        return FALSE;
    *shut = !gpio->lid_has_opened && oqc_contact_is_closed(&gpio->contacts[OQC_GPIO_LID], now);
    gpio->lid_has_opened = FALSE;
    return TRUE;
}

static int compare_presses(gconstpointer a, gconstpointer b)
{
    const gint64 first = ((const Press *)a)->at;
    const gint64 second = ((const Press *)b)->at;

    return (first > second) - (first < second);
}

gboolean oqc_gpio_take_press(OqcGpio *gpio, OqcGpioRole *pedal)
{
    if (gpio == NULL)
        return FALSE;

    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&gpio->mutex);
    const gint64 now = g_get_monotonic_time();
    /* A pedal that has failed presses nothing, which is harmless. */
    for (OqcGpioRole role = OQC_GPIO_START_PEDAL; role < OQC_GPIO_INPUT_COUNT; role++)
        if (gpio->lines[role] != NULL)
            follow(gpio, role, now, NULL);
    if (gpio->presses->len == 0)
        return FALSE;
    g_array_sort(gpio->presses, compare_presses);
    *pedal = g_array_index(gpio->presses, Press, 0).pedal;
    g_array_remove_index(gpio->presses, 0);
    return TRUE;
}

void oqc_gpio_drop_presses(OqcGpio *gpio)
{
    if (gpio == NULL)
        return;

    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&gpio->mutex);
    gpio->presses_from = g_get_monotonic_time();
    g_array_set_size(gpio->presses, 0);
    /* Old edges would fill the kernel's queues and crowd out the next press. */
    for (OqcGpioRole role = OQC_GPIO_START_PEDAL; role < OQC_GPIO_INPUT_COUNT; role++)
        if (gpio->lines[role] != NULL)
            follow(gpio, role, gpio->presses_from - 1, NULL);
}

gboolean oqc_gpio_set(OqcGpio *gpio, OqcGpioRole output, gboolean on, GError **error)
{
    g_return_val_if_fail(output >= OQC_GPIO_INPUT_COUNT, FALSE);
    if (gpio == NULL)
        return TRUE;

    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&gpio->mutex);
    return drive(gpio, output, on, error);
}

gboolean oqc_gpio_show(OqcGpio *gpio, OqcGpioShow show, GError **error)
{
    static const struct {
        gboolean pass;
        gboolean fail;
        gboolean busy;
        int beeps;
        GTimeSpan length;
    } shows[] = {
        [OQC_GPIO_SHOW_IDLE] = {0},
        [OQC_GPIO_SHOW_BUSY] = {.busy = TRUE},
        [OQC_GPIO_SHOW_PASS] = {.pass = TRUE, .beeps = 1, .length = SHORT_BEEP},
        [OQC_GPIO_SHOW_FAIL] = {.fail = TRUE, .beeps = 1, .length = LONG_BEEP},
        [OQC_GPIO_SHOW_ERROR] = {.fail = TRUE, .busy = TRUE, .beeps = 3, .length = SHORT_BEEP},
    };

    if (gpio == NULL)
        return TRUE;

    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&gpio->mutex);
    /* A beep under way is left to end, or the next unit would cut the verdict's short. */
    if (shows[show].beeps > 0) {
        gpio->beep_phases = 2 * shows[show].beeps;
        gpio->beep_length = shows[show].length;
        gpio->next_phase_at = 0;
        g_cond_signal(&gpio->work_changed);
    }
    return drive(gpio, OQC_GPIO_PASS_LAMP, shows[show].pass, error) &&
           drive(gpio, OQC_GPIO_FAIL_LAMP, shows[show].fail, error) &&
           drive(gpio, OQC_GPIO_BUSY_LAMP, shows[show].busy, error);
}
