#include "drivers/link/line.h"

#include "drivers/common/error.h"

#include <glib/gi18n-lib.h>

gboolean oqc_line_parse_framing(OqcLine *line, const char *text, GError **error)
{
    if (!g_regex_match_simple("^[78][NEO][12]\\z", text, G_REGEX_CASELESS, 0)) {
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_SETTING,
                    _("“%s” is no framing. Give data bits, parity and stop bits, such as 8N1 or "
                      "7E2."),
                    text);
        return FALSE;
    }
    line->data_bits = g_ascii_digit_value(text[0]);
    line->parity = g_ascii_toupper(text[1]);
    line->stop_bits = g_ascii_digit_value(text[2]);
    return TRUE;
}

char *oqc_line_format_framing(const OqcLine *line)
{
    return g_strdup_printf("%u%c%u", line->data_bits, line->parity, line->stop_bits);
}

GTimeSpan oqc_line_duration(const OqcLine *line, size_t bytes)
{
    const guint bits = 1 + line->data_bits + (line->parity == 'N' ? 0 : 1) + line->stop_bits;

    return (GTimeSpan)bytes * bits * G_TIME_SPAN_SECOND / line->baud;
}
