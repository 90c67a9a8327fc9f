/* What the caller of a sequence does while it runs. */
#pragma once

#include "app/sequence/recipe.h"
#include "db/format/attempt.h"

/* Whenever something is found, `keep` is lent the attempt as it would be if the program died.
 * Before that, `admit` may refuse the recipe as it was planned for this bench; it may be NULL. */
typedef struct {
    void (*keep)(OqcAttempt *so_far, gpointer data);
    gpointer data;
    gboolean (*admit)(const OqcRecipe *planned, gpointer data, GError **error);
    /* First of all, it may put a camera into the recipe. Its failure is a station error. */
    gboolean (*equip)(OqcRecipe *recipe, gpointer data, GError **error);
} OqcKeeper;
