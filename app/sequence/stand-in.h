/* A bench may come with a stand-in, who does what a person does at a real one. So the code that
 * runs units is the same for every bench, and asks only whether there is a stand-in. */
#pragma once

#include "app/sequence/judge.h"
#include "drivers/bench.h"

struct OqcStandIn {
    const char *bench_title; /* in place of a port's name; translate with _() */
    void (*load)(OqcBench *bench, const OqcProduct *product, guint32 seed, const char *faults);
    void (*fit_camera)(OqcBench *bench);
    /* Serves for a product that QA has not set the camera up for. */
    gboolean (*set_up_camera)(const OqcProduct *product, OqcCameraSetup *setup, GError **error);
    /* Borrows both. */
    OqcJudge *(*new_judge)(OqcBench *bench, const OqcProduct *product);
};

/* These do nothing at a bench with no stand-in. Any thread may call them. */

/* Puts a unit of the product in the socket. The same seed gives the same unit. `faults` is the
 * user's text for what is wrong with it, which only the stand-in reads; NULL is a good unit. */
void oqc_stand_in_load(OqcBench *bench, const OqcProduct *product, guint32 seed,
                       const char *faults);
/* Gives the bench its camera, whatever the settings say. */
void oqc_stand_in_fit_camera(OqcBench *bench);
