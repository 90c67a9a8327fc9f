#include "app/virtual/meter.h"

#include "drivers/link/trace.h"
#include "drivers/sim/meter/meter.h"

#define SEED 1
#define SOURCE_AMPS 0.019 /* 9 V through 470 Ω */

struct OqcVirtualMeter {
    OqcClock *clock;
    OqcSimMeter *sim;
    double amps;
};

const OqcMeterModel *oqc_virtual_meter_find_like(const OqcMeterModel *described)
{
    const OqcMeterModel *model = oqc_meter_models();

    while (!oqc_meter_model_is_generic(model) && !g_str_equal(model->product, described->product))
        model++;
    return model;
}

static double input(gpointer data, OqcMeterFunction function, gint64 from, gint64 to)
{
    return function == OQC_METER_CURRENT ? ((const OqcVirtualMeter *)data)->amps : 0;
}

OqcVirtualMeter *oqc_virtual_meter_new(const OqcMeterModel *model, OqcClock *clock)
{
    OqcVirtualMeter *self = g_new0(OqcVirtualMeter, 1);

    self->clock = clock;
    self->sim = oqc_sim_meter_new(model->name, clock, SEED, input, self, NULL);
    return self;
}

void oqc_virtual_meter_free(OqcVirtualMeter *self)
{
    oqc_sim_meter_free(self->sim);
    g_free(self);
}

OqcLink *oqc_virtual_meter_connect(OqcVirtualMeter *self, GError **error)
{
    return oqc_trace_link(oqc_sim_meter_connect(self->sim, error), "virtual meter", NULL,
                          self->clock);
}

gboolean oqc_virtual_meter_do(OqcVirtualMeter *self, OqcCheckupDeed deed)
{
    if (deed == OQC_CHECKUP_PRESS_REL)
        return oqc_sim_meter_set_quirks(self->sim, OQC_SIM_METER_RELATIVE);
    if (deed == OQC_CHECKUP_PRESS_HOLD)
        return oqc_sim_meter_set_quirks(self->sim, OQC_SIM_METER_HOLD) ||
               oqc_sim_meter_set_quirks(self->sim, OQC_SIM_METER_MANUAL_TRIGGER);
    if (deed == OQC_CHECKUP_END_MODE)
        return FALSE;
    if (deed == OQC_CHECKUP_RESTART)
        oqc_sim_meter_power_cycle(self->sim);
    else
        self->amps = deed == OQC_CHECKUP_CONNECT ? SOURCE_AMPS : 0;
    return TRUE;
}
