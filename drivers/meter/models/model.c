#include "drivers/meter/models/model.h"

#include "drivers/common/error.h"
#include "drivers/meter/models/dialect.h"
#include "drivers/meter/models/reply.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

/* Lets 0.1 find the range that was computed as 10 x 0.01. */
#define ROUNDING 1e-9
#define LEAST_MILLIAMP_RANGE 10e-3
#define MODULE_FARADS 10e-6
#define TIME_CONSTANTS 5
#define HARMLESS_OHMS 200

const OqcMeterModel *oqc_meter_model_find(const char *name, GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);

    for (const OqcMeterModel *model = oqc_meter_models(); model->name != NULL; model++) {
        if (g_ascii_strcasecmp(model->name, name) == 0)
            return model;
        g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "", model->name);
    }
    g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_SETTING,
                _("There is no meter model “%s”. Choose one of: %s."), name, names->str);
    return NULL;
}

/* Upper case, with only the letters and digits left. */
static void squeeze(char *field)
{
    char *out = field;

    for (const char *in = field; *in != '\0'; in++)
        if (g_ascii_isalnum(*in))
            *out++ = g_ascii_toupper(*in);
    *out = '\0';
}

static gboolean is_among(char *field, const char *choices, gboolean as_prefix)
{
    g_auto(GStrv) each = g_strsplit(choices, "|", 0);

    squeeze(field);
    for (char **choice = each; *choice != NULL; choice++) {
        squeeze(*choice);
        if (as_prefix ? g_str_has_prefix(field, *choice) : g_str_equal(field, *choice))
            return TRUE;
    }
    return FALSE;
}

gboolean oqc_meter_model_is_named(const OqcMeterModel *model, const char *identity)
{
    g_auto(GStrv) fields = g_strsplit(identity, ",", 3);

    return g_strv_length(fields) > 1 && is_among(fields[1], model->product, FALSE) &&
           is_among(fields[0], model->vendors, TRUE);
}

const OqcMeterModel *oqc_meter_model_identify(const char *identity)
{
    const OqcMeterModel *model = oqc_meter_models();

    if (!oqc_meter_reply_is_identity(identity))
        return NULL;
    while (!oqc_meter_model_is_generic(model) && !oqc_meter_model_is_named(model, identity))
        model++;
    return model;
}

char *oqc_meter_identity_serial(const char *identity)
{
    g_auto(GStrv) fields = g_strsplit(identity, ",", 4);

    if (g_strv_length(fields) < 4)
        return NULL;
    const char *serial = g_strstrip(fields[2]);
    return serial[strspn(serial, "0")] != '\0' ? g_strdup(serial) : NULL;
}

const OqcMeterRange *oqc_meter_model_range(const OqcMeterModel *model, OqcMeterFunction function,
                                           double largest)
{
    for (const OqcMeterRange *range = model->family->ranges[function]; range->nominal > 0; range++)
        if (fabs(largest) <= range->nominal * (1 + ROUNDING))
            return range;
    return NULL;
}

GTimeSpan oqc_meter_model_reading_time(const OqcMeterModel *model, OqcMeterSpeed speed)
{
    /* A free-running meter must first finish the conversion that began too early. */
    const int conversions = model->family->dialect->trigger == OQC_METER_TRIGGERED ? 1 : 2;

    return conversions * model->family->conversion[speed];
}

double oqc_meter_model_step(const OqcMeterModel *model, const OqcMeterRange *range,
                            OqcMeterSpeed speed)
{
    return range->step * (speed == OQC_METER_QUICK ? model->family->quick_step_factor : 1);
}

char *oqc_meter_format_value(OqcMeterFunction function, double value)
{
    static const char *const prefixes[] = {"", "m", "µ", "n"};
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    size_t prefix = 0;

    for (; value != 0 && fabs(value) < 1 - ROUNDING && prefix + 1 < G_N_ELEMENTS(prefixes);
         prefix++)
        value *= 1000;
    return g_strdup_printf("%s %s%s", g_ascii_formatd(number, sizeof number, "%.4g", value),
                           prefixes[prefix], function == OQC_METER_CURRENT ? "A" : "V");
}

gboolean oqc_meter_model_can_judge(const OqcMeterModel *model, OqcMeterFunction function,
                                   double largest, double limit, GError **error)
{
    const OqcMeterRange *range = oqc_meter_model_range(model, function, largest);
    const double uncertainty = range != NULL ? oqc_meter_range_error(range, limit) : NAN;

    if (uncertainty <= fabs(limit) / 4)
        return TRUE;

    g_autofree char *limit_text = oqc_meter_format_value(function, limit);
    g_autofree char *error_text = oqc_meter_format_value(function, uncertainty);
    g_autofree char *largest_text = oqc_meter_format_value(function, largest);
    if (range == NULL)
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_SETTING,
                    _("The %s has no range for %s. Use another meter or, if a file describes this "
                      "one, add the range there."),
                    model->title, largest_text);
    else if (isnan(uncertainty))
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_SETTING,
                    _("The %s cannot judge a limit of %s, because its accuracy there is unknown. "
                      "Use another meter or, for a generic SCPI meter, state its accuracy in the "
                      "station's settings."),
                    model->title, limit_text);
    else
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_SETTING,
                    _("The %s cannot judge a limit of %s: its error there is %s, more than a "
                      "quarter of the limit. Use a meter with a lower range."),
                    model->title, limit_text, error_text);
    return FALSE;
}

double oqc_meter_range_error(const OqcMeterRange *range, double value)
{
    return fabs(value) * range->gain_error + range->offset_error;
}

GTimeSpan oqc_meter_range_charging_time(const OqcMeterRange *range)
{
    const double seconds = TIME_CONSTANTS * range->shunt * MODULE_FARADS;

    return range->shunt > HARMLESS_OHMS ? llround(seconds * G_TIME_SPAN_SECOND) : 0;
}

gboolean oqc_meter_range_is_microamp(const OqcMeterRange *range)
{
    return range->nominal < LEAST_MILLIAMP_RANGE * (1 - ROUNDING);
}
