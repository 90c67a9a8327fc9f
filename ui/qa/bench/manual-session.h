/* A module that is powered by hand. It is one job of the context from power-up to power-down, so
 * the window cannot close before the module is off. Only the UI thread may call these functions. */
#pragma once

#include "app/sequence/recipe.h"
#include "ui/common/context.h"

typedef struct OqcManualSession OqcManualSession;

typedef struct {
    gboolean measures;
    OqcMeasurement measurement;
    const OqcPattern *pattern; /* if it does not measure; NULL turns the display off */
    double value;              /* the result; NAN for an overload */
} OqcManualOrder;

/* `ended` is called with `owner` once the module is off, and the session is gone after it. `error`
 * is NULL if it was stopped. */
OqcManualSession *oqc_manual_session_start(OqcContext *context, gpointer owner, OqcProduct *product,
                                           const OqcRecipe *recipe,
                                           void (*ended)(gpointer owner, const GError *error),
                                           GError **error);
void oqc_manual_session_stop(OqcManualSession *session);
/* Orders are carried out in turn. */
void oqc_manual_session_give(OqcManualSession *session, OqcManualOrder order);
/* Takes the oldest order that has been carried out, if there is one. */
gboolean oqc_manual_session_take(OqcManualSession *session, OqcManualOrder *order);
/* As oqc_bench_watch(). */
gboolean oqc_manual_session_watch(OqcManualSession *session, OqcSocketView *view);
