/* From the terminals to the text of a reading. */
#include "drivers/sim/meter/device.h"

#include <math.h>

const OqcSimMeterRange *oqc_sim_meter_present_range(const OqcSimMeter *meter)
{
    return &meter->type->ranges[meter->function][meter->range];
}

GTimeSpan oqc_sim_meter_period(const OqcSimMeter *meter)
{
    return meter->type->periods[meter->rate];
}

void oqc_sim_meter_configure(OqcSimMeter *meter, OqcMeterFunction function, int range)
{
    const double old_nominal = oqc_sim_meter_present_range(meter)->nominal;

    meter->function = function;
    meter->autorange = range < 0;
    /* The worst place for an autorange to start: the largest shunt. */
    meter->range = MAX(range, 0);
    meter->set_at = oqc_clock_now(meter->clock);
    /* An OWON's old digits stay, under the new range's exponent. */
    if (meter->type->kind == OQC_SIM_METER_OWON)
        meter->shown *=
            pow(10, round(log10(oqc_sim_meter_present_range(meter)->nominal / old_nominal)));
}

/* The sum of three uniform numbers is near enough to normal, with a deviation of 1. */
static double noise(GRand *random)
{
    return 2 * (g_rand_double(random) + g_rand_double(random) + g_rand_double(random)) - 3;
}

static void follow_input(OqcSimMeter *meter, double input)
{
    const OqcSimMeterRange *ranges = meter->type->ranges[meter->function];

    meter->range = 0;
    while (fabs(input) > ranges[meter->range].nominal && ranges[meter->range + 1].nominal > 0)
        meter->range++;
}

static gboolean is_frozen(const OqcSimMeter *meter, gint64 end)
{
    const OqcSimMeterKind kind = meter->type->kind;
    const gboolean can_hold = kind == OQC_SIM_METER_OWON || kind == OQC_SIM_METER_FLUKE_45 ||
                              kind == OQC_SIM_METER_FLUKE_8808A;

    return end <= meter->set_at + meter->type->stale_after ||
           (can_hold && (meter->quirks & OQC_SIM_METER_HOLD));
}

void oqc_sim_meter_convert(OqcSimMeter *meter, gint64 end)
{
    const GTimeSpan period = oqc_sim_meter_period(meter);

    if (end == meter->shown_at || is_frozen(meter, end))
        return;
    double input = meter->input(meter->input_data, meter->function, end - period, end);
    if (meter->function == OQC_METER_CURRENT &&
        oqc_sim_meter_suffers(meter, OQC_SIM_METER_BLOWN_FUSE))
        input = 0;
    if (meter->autorange)
        follow_input(meter, input);

    const double step = oqc_sim_meter_present_range(meter)->step;
    const double scatter = sqrt((double)meter->type->periods[0] / (double)period);
    meter->shown = input * (1 + meter->gain_error) +
                   step * (meter->offset_steps + scatter * noise(meter->random));
    meter->shown_at = end;
}

gint64 oqc_sim_meter_last_conversion(const OqcSimMeter *meter)
{
    const gint64 now = oqc_clock_now(meter->clock);

    return now - (now - meter->set_at) % oqc_sim_meter_period(meter);
}

static char *format_plain(const char *format, double value)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];

    return g_strdup(g_ascii_formatd(text, sizeof text, format, value));
}

/* The mantissa is not normalised: the exponent is the range's. */
static char *format_fixed_exponent(double value, double step, int exponent, const char *unit)
{
    const double scale = pow(10, exponent);
    const int decimals = (int)lround(log10(scale / step));
    char format[16];

    g_snprintf(format, sizeof format, "%%+.%df", MAX(decimals, 0));
    g_autofree char *mantissa = format_plain(format, round(value / step) * step / scale);
    return g_strdup_printf("%sE%+d%s", mantissa, exponent, unit);
}

static char *format_value(const OqcSimMeter *meter, double value)
{
    const OqcSimMeterRange *range = oqc_sim_meter_present_range(meter);
    const int decade = (int)floor(log10(range->nominal * 1.001));
    const gboolean amps = meter->function == OQC_METER_CURRENT;

    switch (meter->type->kind) {
    case OQC_SIM_METER_FLUKE_8808A:
    case OQC_SIM_METER_FLUKE_45:
        return format_fixed_exponent(value, range->step * (meter->rate > 0 ? 10 : 1),
                                     3 * (int)floor(decade / 3.0),
                                     !meter->shows_units ? ""
                                     : amps              ? " ADC"
                                                         : " VDC");
    case OQC_SIM_METER_GDM:
        return format_fixed_exponent(value, range->step, decade + 1, amps ? ",A DC" : ",V DC");
    case OQC_SIM_METER_RIGOL:
        return format_plain("%.6e", value);
    case OQC_SIM_METER_OWON:
        return format_plain("%.6E", value);
    default: {
        g_autofree char *number = format_plain("%+.8E", value);

        return g_strconcat(number, meter->shows_units ? amps ? "ADC" : "VDC" : NULL, ",00INTCHAN",
                           NULL);
    }
    }
}

char *oqc_sim_meter_format(const OqcSimMeter *meter)
{
    const double end = oqc_sim_meter_present_range(meter)->nominal * meter->type->overrange;

    if (fabs(meter->shown) >= end || oqc_sim_meter_suffers(meter, OQC_SIM_METER_OVERLOAD))
        return meter->type->overload != NULL ? g_strdup(meter->type->overload)
                                             : format_value(meter, end);
    char *text = format_value(meter, meter->shown);
    return oqc_sim_meter_suffers(meter, OQC_SIM_METER_DECIMAL_COMMA) ? g_strdelimit(text, ".", ',')
                                                                     : text;
}
