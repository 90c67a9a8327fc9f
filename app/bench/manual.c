#include "app/bench/manual.h"

#include "app/common/error.h"
#include "app/sequence/plan.h"
#include "app/sequence/screen.h"
#include "reports/common/labels.h"

#include <glib/gi18n-lib.h>

typedef enum {
    ORDER_NONE,
    ORDER_START,
    ORDER_SHOW,
    ORDER_MEASURE,
    ORDER_STOP,
} OrderKind;

typedef struct {
    OrderKind kind;
    const OqcPattern *pattern;
    OqcMeasurement measurement;
    double *value;
} Order;

struct OqcManual {
    OqcBench *bench;
    OqcRecipe recipe;
    GThread *thread;
    OqcScreen screen;
    gint64 last_order_at;

    GMutex lock; /* guards the rest */
    GCond changed;
    Order order;     /* until it has been carried out */
    GError *failure; /* set once the module is off */
};

static gboolean power_up(OqcManual *manual, GError **error)
{
    gboolean shut;

    /* The first look only tells that the lid was opened to load the module. */
    if (!oqc_recipe_plan_bench(&manual->recipe, manual->bench, error) ||
        !oqc_bench_read_lid(manual->bench, &shut, error) ||
        !oqc_bench_read_lid(manual->bench, &shut, error))
        return FALSE;
    if (!shut) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATE,
                            _("The lid is open. Shut it, and start again."));
        return FALSE;
    }
    return oqc_screen_power_up(&manual->screen, manual->bench, &manual->recipe, error);
}

static gboolean measure(OqcManual *manual, const Order *order, GError **error)
{
    const OqcProbe probe = oqc_recipe_probe(&manual->recipe, order->measurement);

    return (oqc_measurement_info(order->measurement)->phase != OQC_PHASE_ASLEEP ||
            oqc_screen_sleep(&manual->screen, error)) &&
           oqc_bench_measure(manual->bench, &probe, order->value, error) &&
           oqc_bench_release_meter(manual->bench, error);
}

static gboolean idle(OqcManual *manual, GError **error)
{
    OqcClock *clock = oqc_bench_get_clock(manual->bench);

    if (oqc_clock_is_virtual(clock))
        oqc_clock_pass(clock, OQC_CLOCK_PULSE_INTERVAL);
    return !oqc_screen_is_unattended(&manual->screen, manual->last_order_at) ||
           oqc_screen_turn_off(&manual->screen, error);
}

static gboolean carry_out(OqcManual *manual, const Order *order, GError **error)
{
    if (order->kind != ORDER_NONE)
        manual->last_order_at = oqc_clock_now(oqc_bench_get_clock(manual->bench));
    switch (order->kind) {
    case ORDER_START:
        return power_up(manual, error);
    case ORDER_SHOW:
        return order->pattern != NULL ? oqc_screen_show(&manual->screen, order->pattern, error)
                                      : oqc_screen_turn_off(&manual->screen, error);
    case ORDER_MEASURE:
        return measure(manual, order, error);
    case ORDER_STOP:
        return FALSE;
    default:
        return idle(manual, error);
    }
}

/* Reports the last order as done, and waits one pulse for the next. */
static Order next_order(OqcManual *manual, const Order *done)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&manual->lock);

    if (done->kind != ORDER_NONE) {
        manual->order.kind = ORDER_NONE;
        g_cond_broadcast(&manual->changed);
    }
    if (manual->order.kind == ORDER_NONE)
        g_cond_wait_until(&manual->changed, &manual->lock,
                          g_get_monotonic_time() + OQC_CLOCK_PULSE_INTERVAL);
    return manual->order;
}

static gpointer drive(gpointer data)
{
    OqcManual *manual = data;
    GError *error = NULL;
    Order order = {ORDER_NONE};

    do
        order = next_order(manual, &order);
    while (carry_out(manual, &order, &error) &&
           oqc_clock_pulse(oqc_bench_get_clock(manual->bench), &error));
    oqc_bench_power_down(manual->bench, NULL);
    oqc_bench_set_cancellable(manual->bench, NULL);
    oqc_gpio_show(oqc_bench_get_gpio(manual->bench), OQC_GPIO_SHOW_IDLE, NULL);

    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&manual->lock);
    manual->failure = error;
    manual->order.kind = ORDER_NONE;
    g_cond_broadcast(&manual->changed);
    return NULL;
}

gboolean oqc_manual_check(OqcManual *manual, GError **error)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&manual->lock);

    if (manual->failure != NULL)
        g_propagate_error(error, g_error_copy(manual->failure));
    return manual->failure == NULL;
}

static gboolean await_order(OqcManual *manual, GError **error)
{
    g_mutex_lock(&manual->lock);
    while (manual->failure == NULL && manual->order.kind != ORDER_NONE)
        g_cond_wait(&manual->changed, &manual->lock);
    g_mutex_unlock(&manual->lock);
    return oqc_manual_check(manual, error);
}

static gboolean give(OqcManual *manual, Order order, GError **error)
{
    g_mutex_lock(&manual->lock);
    manual->order = order;
    g_cond_broadcast(&manual->changed);
    g_mutex_unlock(&manual->lock);
    return await_order(manual, error);
}

OqcManual *oqc_manual_start(OqcBench *bench, const OqcRecipe *recipe, GCancellable *cancellable,
                            GError **error)
{
    g_autoptr(OqcManual) manual = g_new0(OqcManual, 1);

    manual->bench = bench;
    manual->recipe = *recipe;
    manual->order.kind = ORDER_START;
    g_mutex_init(&manual->lock);
    g_cond_init(&manual->changed);
    oqc_bench_set_cancellable(bench, cancellable);
    oqc_gpio_show(oqc_bench_get_gpio(bench), OQC_GPIO_SHOW_BUSY, NULL);
    manual->thread = g_thread_new("manual", drive, manual);
    return await_order(manual, error) ? g_steal_pointer(&manual) : NULL;
}

void oqc_manual_stop(OqcManual *manual)
{
    if (manual == NULL)
        return;
    give(manual, (Order){ORDER_STOP}, NULL);
    g_thread_join(manual->thread);
    g_clear_error(&manual->failure);
    g_cond_clear(&manual->changed);
    g_mutex_clear(&manual->lock);
    g_free(manual);
}

gboolean oqc_manual_show(OqcManual *manual, const OqcPattern *pattern, GError **error)
{
    return give(manual, (Order){.kind = ORDER_SHOW, .pattern = pattern}, error);
}

gboolean oqc_manual_measure(OqcManual *manual, OqcMeasurement measurement, double *value,
                            GError **error)
{
    const OqcMeasurementInfo *info = oqc_measurement_info(measurement);

    if (info->phase == OQC_PHASE_OPTICAL ||
        !oqc_measurement_exists(measurement, manual->recipe.mode->supply)) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("The meter cannot read “%s” with this supply. Choose another measurement."),
                    oqc_label(OQC_LABEL_MEASUREMENT, info->code));
        return FALSE;
    }
    if (manual->recipe.plan.excuses[measurement] != NULL) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("This bench cannot measure “%s”. “oqc doctor” lists what it can."),
                    oqc_label(OQC_LABEL_MEASUREMENT, info->code));
        return FALSE;
    }
    return give(manual, (Order){.kind = ORDER_MEASURE, .measurement = measurement, .value = value},
                error);
}
