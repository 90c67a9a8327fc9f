#include "ui/qa/bench/manual-session.h"

#include "app/bench/manual.h"
#include "app/bench/open.h"
#include "app/sequence/stand-in.h"

struct OqcManualSession {
    OqcContext *context;
    GObject *owner;
    void (*ended)(gpointer owner, const GError *error);
    OqcProduct *product;
    OqcRecipe recipe;
    OqcBench *bench;
    GMutex lock; /* held to watch the bench, and to take it away */
    GAsyncQueue *given, *done;
    GError *failure;
};

static gboolean carry_out(OqcManualSession *session, OqcManual *manual, GError **error)
{
    g_autofree OqcManualOrder *order =
        g_async_queue_timeout_pop(session->given, OQC_CLOCK_PULSE_INTERVAL);

    if (order == NULL)
        return oqc_manual_check(manual, error);
    if (!(order->measures ? oqc_manual_measure(manual, order->measurement, &order->value, error)
                          : oqc_manual_show(manual, order->pattern, error)))
        return FALSE;
    g_async_queue_push(session->done, g_steal_pointer(&order));
    return TRUE;
}

static gboolean work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    OqcManualSession *session = data;
    OqcManual *manual =
        oqc_manual_start(session->bench, &session->recipe, cancellable, &session->failure);

    while (manual != NULL && carry_out(session, manual, &session->failure))
        continue;
    oqc_manual_stop(manual);
    if (g_cancellable_is_cancelled(cancellable))
        g_clear_error(&session->failure);
    /* Closing a port may block, so it is done here and not under the lock. */
    g_mutex_lock(&session->lock);
    g_autoptr(OqcBench) bench = g_steal_pointer(&session->bench);
    g_mutex_unlock(&session->lock);
    return TRUE;
}

/* A job that was cancelled reports nothing, so the end is told from here. */
static void finish(gpointer data)
{
    g_autofree OqcManualSession *session = data;

    session->ended(session->owner, session->failure);
    g_clear_pointer(&session->bench, oqc_bench_free);
    g_clear_error(&session->failure);
    g_mutex_clear(&session->lock);
    g_async_queue_unref(session->given);
    g_async_queue_unref(session->done);
    oqc_product_unref(session->product);
    g_object_unref(session->owner);
}

static const OqcJob job = {.work = work, .free = finish, .needs_no_db = TRUE};

OqcManualSession *oqc_manual_session_start(OqcContext *context, gpointer owner, OqcProduct *product,
                                           const OqcRecipe *recipe,
                                           void (*ended)(gpointer owner, const GError *error),
                                           GError **error)
{
    OqcBench *bench = oqc_bench_open(oqc_context_get_config(context),
                                     oqc_context_is_simulated(context), OQC_PACE_REAL, error);

    if (bench == NULL)
        return NULL;
    OqcManualSession *session = g_new(OqcManualSession, 1);
    *session = (OqcManualSession){
        .context = context,
        .owner = g_object_ref(owner),
        .ended = ended,
        .product = oqc_product_ref(product),
        .recipe = *recipe,
        .bench = bench,
        .given = g_async_queue_new_full(g_free),
        .done = g_async_queue_new_full(g_free),
    };
    g_mutex_init(&session->lock);
    oqc_stand_in_load(bench, product, g_random_int(), NULL);
    oqc_context_run(context, &job, owner, session);
    return session;
}

void oqc_manual_session_stop(OqcManualSession *session)
{
    oqc_context_cancel(session->context, &job, session->owner);
}

void oqc_manual_session_give(OqcManualSession *session, OqcManualOrder order)
{
    g_async_queue_push(session->given, g_memdup2(&order, sizeof order));
}

gboolean oqc_manual_session_take(OqcManualSession *session, OqcManualOrder *order)
{
    g_autofree OqcManualOrder *done = g_async_queue_try_pop(session->done);

    if (done != NULL)
        *order = *done;
    return done != NULL;
}

gboolean oqc_manual_session_watch(OqcManualSession *session, OqcSocketView *view)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&session->lock);

    return session->bench != NULL && oqc_bench_watch(session->bench, view);
}
