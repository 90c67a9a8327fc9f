#include "ui/qa/bench/camera-session.h"

#include "app/bench/open.h"
#include "app/camera/set-up.h"
#include "app/camera/sitting.h"
#include "app/sequence/stand-in.h"
#include "db/people/people.h"
#include "patterns/camera/aim.h"

/* Waits on the virtual clock cost nothing, so its frames would come too fast to see. */
#define VIRTUAL_FRAME_TIME (60 * G_TIME_SPAN_MILLISECOND)

struct OqcCameraSession {
    OqcContext *context;
    GObject *owner;
    OqcCameraEnded ended;
    OqcProduct *product;
    OqcRecipe recipe;
    int rotation;
    OqcBench *bench;
    OqcCameraOutcome outcome;

    GMutex lock; /* guards the rest */
    OqcImage *frame;
    double sharpness;
};

static void watch(gpointer data, OqcImage *frame)
{
    OqcCameraSession *session = data;
    const double sharpness = oqc_aim_sharpness(frame);

    if (oqc_clock_is_virtual(oqc_bench_get_clock(session->bench)))
        g_usleep(VIRTUAL_FRAME_TIME);

    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&session->lock);

    oqc_image_unref(session->frame);
    session->frame = oqc_image_ref(frame);
    session->sharpness = sharpness;
}

static gboolean carry_out(OqcCameraSession *session, OqcDb *db, GCancellable *cancellable,
                          GError **error)
{
    const OqcSitting sitting = {session->bench, &session->recipe, cancellable, watch, session};

    switch (session->outcome.task) {
    case OQC_CAMERA_TASK_SET_UP:
        return oqc_sitting_set_up(&sitting, db, session->rotation, &session->outcome.tuning, error);
    case OQC_CAMERA_TASK_MEASURE:
        return oqc_camera_plan(&session->recipe, db, session->bench, TRUE, error) &&
               oqc_sitting_measure(&sitting, &session->outcome.worst, error);
    default:
        return oqc_sitting_watch(&sitting, error);
    }
}

static gboolean work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    OqcCameraSession *session = data;
    OqcCameraOutcome *outcome = &session->outcome;

    outcome->finished = carry_out(session, db, cancellable, &outcome->error);
    if (g_cancellable_is_cancelled(cancellable))
        g_clear_error(&outcome->error);
    /* Closing a real port may block. */
    g_clear_pointer(&session->bench, oqc_bench_free);
    return TRUE;
}

static void done(gpointer owner, gpointer data, const GError *error)
{
    if (error != NULL)
        ((OqcCameraSession *)data)->outcome.error = g_error_copy(error);
}

/* A job that was cancelled reports nothing, so the end is told from here. */
static void finish(gpointer data)
{
    g_autofree OqcCameraSession *session = data;

    session->ended(session->owner, &session->outcome);
    g_clear_pointer(&session->bench, oqc_bench_free);
    g_clear_error(&session->outcome.error);
    oqc_image_unref(session->frame);
    g_mutex_clear(&session->lock);
    oqc_product_unref(session->product);
    g_object_unref(session->owner);
}

static const OqcJob job = {work, done, finish};

OqcCameraSession *oqc_camera_session_start(OqcContext *context, gpointer owner, OqcCameraTask task,
                                           const OqcRecipe *recipe, int rotation,
                                           OqcCameraEnded ended, GError **error)
{
    static guint32 units;
    OqcBench *bench = oqc_bench_open(oqc_context_get_config(context),
                                     oqc_context_is_simulated(context), OQC_PACE_FASTEST, error);

    if (bench == NULL)
        return NULL;

    OqcCameraSession *session = g_new(OqcCameraSession, 1);

    *session = (OqcCameraSession){
        .context = context,
        .owner = g_object_ref(owner),
        .ended = ended,
        .product = oqc_product_ref((OqcProduct *)recipe->product),
        .recipe = *recipe,
        .rotation = rotation,
        .bench = bench,
        .outcome.task = task,
    };
    g_mutex_init(&session->lock);
    oqc_stand_in_fit_camera(bench);
    oqc_stand_in_load(bench, recipe->product, ++units, NULL);
    oqc_context_run(context, &job, owner, session);
    return session;
}

void oqc_camera_session_stop(OqcCameraSession *session)
{
    oqc_context_cancel(session->context, &job, session->owner);
}

OqcImage *oqc_camera_session_take(OqcCameraSession *session, double *sharpness)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&session->lock);

    *sharpness = session->sharpness;
    return g_steal_pointer(&session->frame);
}
