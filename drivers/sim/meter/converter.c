/* From the terminals to the text of a reading. */
#include "drivers/sim/meter/meter-private.h"

#include <math.h>

#define RELATIVE_AMPS 50e-6
#define SCALE 0.1
#define FILTER_DEPTH 10
#define LONG_INTERVAL (2 * G_TIME_SPAN_SECOND)
#define MODULE_FARADS 10e-6
#define LAG_STEPS 5
#define DEVICE_ERROR 8

const OqcSimMeterRange *oqc_sim_meter_present_range(const OqcSimMeter *meter)
{
    return &meter->type->ranges[meter->function][meter->range];
}

GTimeSpan oqc_sim_meter_period(const OqcSimMeter *meter)
{
    const GTimeSpan period = meter->type->periods[meter->rate];

    if (meter->quirks & OQC_SIM_METER_LONG_INTERVAL)
        return period + LONG_INTERVAL;
    /* The two displays take turns. */
    return meter->quirks & OQC_SIM_METER_SECOND_DISPLAY ? 2 * period : period;
}

void oqc_sim_meter_configure(OqcSimMeter *meter, OqcMeterFunction function, int range)
{
    const double old_nominal = oqc_sim_meter_present_range(meter)->nominal;

    meter->function = function;
    meter->autorange = range < 0;
    /* The worst place for an autorange to start: the largest shunt. */
    meter->range = MAX(range, 0);
    meter->set_at = meter->now;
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

static void climb(OqcSimMeter *meter, double input, double overrange)
{
    const OqcSimMeterRange *ranges = meter->type->ranges[meter->function];

    while (fabs(input) > ranges[meter->range].nominal * overrange &&
           ranges[meter->range + 1].nominal > 0)
        meter->range++;
}

static gboolean is_frozen(const OqcSimMeter *meter, gint64 end)
{
    return end <= meter->set_at + meter->type->stale_after ||
           (meter->quirks & (OQC_SIM_METER_HOLD | OQC_SIM_METER_MANUAL_TRIGGER));
}

/* Behind a large shunt a module lives on its capacitors at first, and its current shows late. */
static double mean_current(const OqcSimMeter *meter, gint64 from, gint64 to)
{
    const double ohms = oqc_sim_meter_present_range(meter)->shunt;
    const gint64 time_constant = llround(ohms * MODULE_FARADS * G_TIME_SPAN_SECOND);
    double sum = 0;
    double weights = 0;

    if ((meter->quirks & OQC_SIM_METER_REAR) ||
        oqc_sim_meter_suffers(meter, OQC_SIM_METER_BLOWN_FUSE))
        return 0;
    for (int lag = 0; lag < (ohms >= 1000 ? LAG_STEPS : 1); lag++) {
        sum += exp(-lag) * meter->input(meter->input_data, OQC_METER_CURRENT,
                                        from - lag * time_constant, to - lag * time_constant);
        weights += exp(-lag);
    }
    return sum / weights;
}

static double sense(OqcSimMeter *meter, gint64 end)
{
    const GTimeSpan period = oqc_sim_meter_period(meter);
    const gboolean amps = meter->function == OQC_METER_CURRENT;

    if (!amps)
        return meter->quirks & OQC_SIM_METER_REAR
                   ? 0
                   : meter->input(meter->input_data, OQC_METER_VOLTAGE, end - period, end);
    /* The Fluke's filter acts only at 10 mains cycles and more. */
    const gboolean filters = (meter->quirks & OQC_SIM_METER_FILTER) &&
                             (meter->type->kind != OQC_SIM_METER_FLUKE_SCPI || meter->rate == 0);
    const double input = mean_current(meter, end - (filters ? FILTER_DEPTH : 1) * period, end);

    if (meter->type->kind == OQC_SIM_METER_SIGLENT)
        climb(meter, input, meter->type->overrange);
    return (input - (meter->quirks & OQC_SIM_METER_RELATIVE ? RELATIVE_AMPS : 0)) *
           (meter->quirks & OQC_SIM_METER_SCALING ? SCALE : 1);
}

void oqc_sim_meter_convert(OqcSimMeter *meter, gint64 end)
{
    const GTimeSpan period = oqc_sim_meter_period(meter);

    if (end == meter->shown_at || is_frozen(meter, end))
        return;
    const double input = sense(meter, end);
    if (meter->autorange) {
        meter->range = 0;
        climb(meter, input, 1);
    }

    const double step = oqc_sim_meter_present_range(meter)->step;
    const double scatter = sqrt((double)meter->type->periods[0] / (double)period);
    meter->shown = input * (1 + meter->gain_error) +
                   step * (meter->offset_steps + scatter * noise(meter->random));
    meter->shown_at = end;
}

gint64 oqc_sim_meter_last_conversion(const OqcSimMeter *meter)
{
    return meter->now - (meter->now - meter->set_at) % oqc_sim_meter_period(meter);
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
    case OQC_SIM_METER_DMM6500:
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

    if (oqc_sim_meter_suffers(meter, OQC_SIM_METER_NO_DATA))
        return g_strdup("+9.91000000E+37");
    if (fabs(meter->shown) >= end || oqc_sim_meter_suffers(meter, OQC_SIM_METER_OVERLOAD))
        return meter->type->overload != NULL ? g_strdup(meter->type->overload)
                                             : format_value(meter, end);
    char *text = format_value(meter, meter->shown);
    return oqc_sim_meter_suffers(meter, OQC_SIM_METER_DECIMAL_COMMA) ? g_strdelimit(text, ".", ',')
                                                                     : text;
}

void oqc_sim_meter_reply_display(OqcSimMeter *meter)
{
    const OqcSimMeterKind kind = meter->type->kind;
    g_autofree char *text = oqc_sim_meter_format(meter);
    g_autofree char *several = NULL;

    if (kind == OQC_SIM_METER_HP && g_str_equal(text, meter->type->overload))
        meter->events |= DEVICE_ERROR;
    if (meter->quirks & OQC_SIM_METER_SAMPLES)
        several = g_strjoin(kind == OQC_SIM_METER_GDM ? meter->type->line_end : ",", text, text,
                            text, NULL);
    else if ((meter->quirks & OQC_SIM_METER_SECOND_DISPLAY) &&
             (kind == OQC_SIM_METER_GENERIC || kind == OQC_SIM_METER_FLUKE_SCPI))
        several = g_strconcat(text, ",+1.00000000E-06", NULL);
    oqc_sim_meter_reply(meter, several != NULL ? several : text);
}
