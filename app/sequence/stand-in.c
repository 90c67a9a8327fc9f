#include "app/sequence/stand-in.h"

void oqc_stand_in_load(OqcBench *bench, const OqcProduct *product, guint32 seed, const char *faults)
{
    const OqcStandIn *stand_in = oqc_bench_get_stand_in(bench);

    if (stand_in != NULL)
        stand_in->load(bench, product, seed, faults);
}

void oqc_stand_in_fit_camera(OqcBench *bench)
{
    const OqcStandIn *stand_in = oqc_bench_get_stand_in(bench);

    if (stand_in != NULL)
        stand_in->fit_camera(bench);
}
