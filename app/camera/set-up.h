/* A station's set-ups of its camera, one for each product and supply. They are QA's acts, so the
 * audit trail has them. */
#pragma once

#include "app/sequence/recipe.h"
#include "db/storage/db.h"

/* QA only. `camera` is its identity. */
gboolean oqc_camera_setup_save(OqcDb *db, const OqcRecipe *recipe, const char *camera,
                               const OqcCameraSetup *setup, GError **error);
/* Fails with OQC_ERROR_NOT_FOUND if there is none. `db` may be NULL. */
gboolean oqc_camera_setup_find(OqcDb *db, const OqcRecipe *recipe, const char *camera,
                               OqcCameraSetup *setup, GError **error);

/* Puts the bench's camera into the recipe, if it has one and the profile uses it. With `binds`
 * there must be one, and it binds whatever the profile says. A bench's stand-in needs no set-up
 * from QA. */
gboolean oqc_camera_plan(OqcRecipe *recipe, OqcDb *db, OqcBench *bench, gboolean binds,
                         GError **error);
