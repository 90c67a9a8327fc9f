#include "drivers/sim/meter/meter.h"

#include "drivers/sim/meter/meter-private.h"

#define POWER_ON 128

OqcSimMeter *oqc_sim_meter_new(const char *model, OqcClock *clock, guint32 seed,
                               OqcSimMeterInput input, gpointer data, GError **error)
{
    if (oqc_meter_model_find(model, error) == NULL)
        return NULL;

    OqcSimMeter *meter = g_new0(OqcSimMeter, 1);
    meter->type = oqc_sim_meter_find_type(model, &meter->identity);
    if (meter->type == NULL)
        g_error("%s is not in drivers/sim/meter/types.c", model);
    meter->clock = clock;
    meter->random = g_rand_new_with_seed(seed);
    meter->input = input;
    meter->input_data = data;
    /* Well inside every model's specification. */
    meter->gain_error = g_rand_double_range(meter->random, -1e-4, 1e-4);
    meter->offset_steps = g_rand_double_range(meter->random, -1, 1);
    meter->line = meter->type->line;
    meter->plugged = TRUE;
    meter->received = g_string_new(NULL);
    meter->sending = g_array_new(FALSE, FALSE, sizeof(OqcSimMeterByte));
    meter->arriving = g_array_new(FALSE, FALSE, sizeof(OqcSimMeterByte));
    meter->replies = g_string_new(NULL);
    /* As the last user may have left it. */
    meter->quirks = meter->type->modes & ~OQC_SIM_METER_REAR;
    if (meter->type->kind == OQC_SIM_METER_OWON)
        meter->quirks &= ~OQC_SIM_METER_HOLD;
    if (meter->type->kind == OQC_SIM_METER_DMM6500)
        meter->quirks &= ~OQC_SIM_METER_FOREIGN_LANGUAGE;
    oqc_sim_meter_power_cycle(meter);
    oqc_sim_meter_queue_error(meter, "-410,\"Query INTERRUPTED\"");
    return meter;
}

void oqc_sim_meter_free(OqcSimMeter *meter)
{
    if (meter == NULL)
        return;
    g_rand_free(meter->random);
    g_queue_clear(&meter->errors);
    g_string_free(meter->received, TRUE);
    g_array_unref(meter->sending);
    g_array_unref(meter->arriving);
    g_string_free(meter->replies, TRUE);
    g_queue_clear_full(&meter->commands, g_free);
    g_free(meter);
}

void oqc_sim_meter_power_cycle(OqcSimMeter *meter)
{
    const OqcSimMeterKind kind = meter->type->kind;

    oqc_sim_meter_advance(meter);
    oqc_sim_meter_abandon(meter);
    meter->events = POWER_ON;
    meter->remote = FALSE;
    meter->free_running = kind == OQC_SIM_METER_KEITHLEY;
    meter->shows_units = kind == OQC_SIM_METER_KEITHLEY || kind == OQC_SIM_METER_FLUKE_8808A;
    meter->rate = 1;
    g_queue_clear(&meter->errors);
    oqc_sim_meter_configure(meter, OQC_METER_VOLTAGE, -1);
    /* What an open input shows. */
    meter->shown = g_rand_double_range(meter->random, -1e-4, 1e-4);
}

void oqc_sim_meter_set_line(OqcSimMeter *meter, const OqcLine *line)
{
    meter->line = *line;
    meter->checks_line = TRUE;
}

gboolean oqc_sim_meter_set_quirks(OqcSimMeter *meter, OqcSimMeterQuirks quirks)
{
    const OqcSimMeterQuirks lacking = quirks & OQC_SIM_METER_MODES & ~meter->type->modes;

    oqc_sim_meter_advance(meter);
    quirks &= ~lacking;
    meter->quirks |= quirks;
    if (quirks & OQC_SIM_METER_OLD_FIRMWARE && meter->type->kind == OQC_SIM_METER_FLUKE_SCPI)
        meter->quirks &= ~OQC_SIM_METER_FILTER;
    if (quirks & OQC_SIM_METER_MODES & ~OQC_SIM_METER_REAR) {
        meter->remote = FALSE;
        meter->free_running = meter->type->kind == OQC_SIM_METER_KEITHLEY;
    }
    return lacking == 0;
}

OqcMeterFunction oqc_sim_meter_function(const OqcSimMeter *meter)
{
    return meter->function;
}

double oqc_sim_meter_range(const OqcSimMeter *meter)
{
    return oqc_sim_meter_present_range(meter)->nominal;
}

double oqc_sim_meter_shunt(OqcSimMeter *meter)
{
    oqc_sim_meter_advance(meter);
    /* On volts the lowest shunt stays across the current terminals. */
    return meter->function == OQC_METER_CURRENT ? oqc_sim_meter_present_range(meter)->shunt : 0.1;
}

gboolean oqc_sim_meter_is_on_microamps(const OqcSimMeter *meter)
{
    return meter->function == OQC_METER_CURRENT && oqc_sim_meter_range(meter) < 10e-3;
}

void oqc_sim_meter_inject(OqcSimMeter *meter, OqcSimMeterFault fault, guint after)
{
    meter->fault = fault;
    meter->fault_after = after;
}

guint oqc_sim_meter_exchanges(const OqcSimMeter *meter)
{
    return meter->exchanges;
}

guint oqc_sim_meter_unknown_commands(const OqcSimMeter *meter)
{
    return meter->unknown_commands;
}
