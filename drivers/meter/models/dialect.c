#include "drivers/meter/models/dialect.h"

char *oqc_meter_dialect_expand(const char *command, const OqcMeterModel *model,
                               const OqcMeterSetting *setting)
{
    const OqcMeterFamily *family = model->family;
    const OqcMeterFunction function = setting->function;
    const char *range =
        family->dialect->ranges[function][setting->range - family->ranges[function]];
    g_autofree char *time = g_strdup_printf(
        "%" G_GINT64_FORMAT, family->conversion[setting->speed] / G_TIME_SPAN_MILLISECOND);
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    GString *text = g_string_new(command + (*command == OQC_METER_OPTIONAL));

    if (range == NULL)
        range = g_ascii_formatd(number, sizeof number, "%g", setting->range->nominal);
    g_string_replace(text, "{F}", family->dialect->functions[function], 0);
    g_string_replace(text, "{R}", range, 0);
    g_string_replace(text, "{S}", family->dialect->speeds[setting->speed], 0);
    g_string_replace(text, "{T}", time, 0);
    return g_string_free(text, FALSE);
}
