#include "app/text/quantity.h"

#include "app/common/error.h"
#include "app/text/decode.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define DIGITS "0123456789"

typedef struct {
    OqcQuantity quantity;
    const char *symbol;    /* as printed; NULL for a unit that is only read */
    const char *spellings; /* lower case, after NFKC, each between bars */
    double per_base;       /* how many make the base unit, or minus its size in base units */
} Unit;

/* From large to small within a quantity. */
static const Unit units[] = {
    {OQC_QUANTITY_NUMBER, "", "||", 1},
    {OQC_QUANTITY_CURRENT, "A", "|a|", 1},
    {OQC_QUANTITY_CURRENT, "mA", "|ma|", 1e3},
    {OQC_QUANTITY_CURRENT, "µA", "|ua|μa|", 1e6},
    {OQC_QUANTITY_CURRENT, NULL, "|na|", 1e9},
    {OQC_QUANTITY_VOLTAGE, "V", "|v|", 1},
    {OQC_QUANTITY_VOLTAGE, NULL, "|mv|", 1e3},
    {OQC_QUANTITY_TIME, "h", "|h|", -3600},
    {OQC_QUANTITY_TIME, "min", "|min|", -60},
    {OQC_QUANTITY_TIME, "s", "|s|sec|", 1},
    {OQC_QUANTITY_TIME, "ms", "|ms|", 1e3},
    {OQC_QUANTITY_TIME, "µs", "|us|μs|", 1e6},
    {OQC_QUANTITY_LENGTH, "mm", "|mm|", 1e3},
    {OQC_QUANTITY_LENGTH, NULL, "|um|μm|", 1e6},
    {OQC_QUANTITY_LUMINANCE, "cd/m²", "|cd/m2|cd/m^2|nit|nits|", 1},
    {OQC_QUANTITY_TEMPERATURE, "°C", "|°c|c|oc|degc|", 1},
    {OQC_QUANTITY_FRACTION, "%", "|%|%rh|", 1e2},
};

/* Lower case, with full-width forms as ASCII and the typographic minus as a hyphen. */
static char *plain_form(const char *text)
{
    g_autofree char *trimmed = oqc_text_trim(text);
    g_autofree char *normal = g_utf8_normalize(trimmed, -1, G_NORMALIZE_NFKC);
    g_autofree char *lower = g_utf8_strdown(normal, -1);
    GString *plain = g_string_new(lower);

    g_string_replace(plain, "−", "-", 0);
    return g_string_free(plain, FALSE);
}

static gboolean matches(const char *pattern, const char *text)
{
    return g_regex_match_simple(pattern, text, G_REGEX_DOLLAR_ENDONLY, 0);
}

/* Whether `text` is one to three digits, one of `marks`, and three more digits. */
static gboolean could_be_thousands(const char *text, const char *marks)
{
    text += strspn(text, "+-");
    const size_t lead = strspn(text, DIGITS);

    return lead >= 1 && lead <= 3 && text[0] != '0' && text[lead] != '\0' &&
           strchr(marks, text[lead]) != NULL && strlen(text + lead + 1) == 3 &&
           strspn(text + lead + 1, DIGITS) == 3;
}

/* Drops thousands separators where their meaning is certain, and makes the decimal mark a point. */
static void drop_grouping(GString *number)
{
    if (strpbrk(number->str, " '") != NULL &&
        matches("^[-+]?\\d{1,3}([ ']\\d{3})+([.,]\\d+)?$", number->str)) {
        g_string_replace(number, " ", "", 0);
        g_string_replace(number, "'", "", 0);
    }
    const char *mark = strpbrk(number->str, ".,");
    if (mark != NULL && strpbrk(mark + 1, ".,") != NULL) {
        if (matches("^[-+]?\\d{1,3}(,\\d{3})+(\\.\\d+)?$", number->str))
            g_string_replace(number, ",", "", 0);
        else if (matches("^[-+]?\\d{1,3}(\\.\\d{3})+(,\\d+)?$", number->str))
            g_string_replace(number, ".", "", 0);
    }
    g_strdelimit(number->str, ",", '.');
}

static gboolean parse_plain(const char *plain, const char *ambiguous_marks, double *value,
                            GError **error)
{
    g_autoptr(GString) number = g_string_new(plain);
    char *end = NULL;

    if (could_be_thousands(plain, ambiguous_marks)) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("“%s” is ambiguous: its mark could separate thousands or decimals. Write "
                      "it without a thousands separator, as in 1200 or 1.2."),
                    plain);
        return FALSE;
    }
    drop_grouping(number);
    const double parsed = g_ascii_strtod(number->str, &end);
    if (number->len == 0 || strspn(number->str, DIGITS "+-.e") != number->len || *end != '\0' ||
        !isfinite(parsed)) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("“%s” is not a number. Write it in digits."), plain);
        return FALSE;
    }
    *value = parsed;
    return TRUE;
}

gboolean oqc_number_parse(const char *text, double *value, GError **error)
{
    g_autofree char *plain = plain_form(text);

    return parse_plain(plain, ",", value, error);
}

gboolean oqc_integer_parse(const char *text, gint64 min, gint64 max, gint64 *value, GError **error)
{
    g_autofree char *plain = plain_form(text);
    double number = 0;

    if (!parse_plain(plain, ",.", &number, error))
        return FALSE;
    /* An exponent is a spreadsheet's rounding, and past 2^53 a double drops digits. */
    if (number != floor(number) || strchr(plain, 'e') != NULL || fabs(number) >= 0x1p53 ||
        (gint64)number < min || (gint64)number > max) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("“%s” does not fit. Give a whole number from %lld to %lld."), plain,
                    (long long)min, (long long)max);
        return FALSE;
    }
    *value = (gint64)number;
    return TRUE;
}

static double to_base(const Unit *unit, double number)
{
    char literal[G_ASCII_DTOSTR_BUF_SIZE];

    if (unit->per_base < 0)
        return number * -unit->per_base;
    /* Rounded again to 15 digits, 25.6 mA is the very double that a meter's 2.56E-02 gives. */
    g_ascii_formatd(literal, sizeof literal, "%.15g", number / unit->per_base);
    return g_ascii_strtod(literal, NULL);
}

gboolean oqc_quantity_parse(const char *text, OqcQuantity quantity, double *value, GError **error)
{
    if (quantity == OQC_QUANTITY_NUMBER)
        return oqc_number_parse(text, value, error);

    g_autofree char *plain = plain_form(text);
    const size_t digits = strspn(plain, DIGITS "+-.,' e");
    g_autofree char *number_text = g_strstrip(g_strndup(plain, digits));
    g_autoptr(GString) spelling = g_string_new(NULL);
    g_autoptr(GString) symbols = g_string_new(NULL);
    double number = 0;

    g_string_printf(spelling, "|%s|", plain + digits);
    g_string_replace(spelling, " ", "", 0);
    if (!parse_plain(digits > 0 ? number_text : plain, ",", &number, error))
        return FALSE;
    for (const Unit *unit = units; unit < units + G_N_ELEMENTS(units); unit++) {
        if (unit->quantity != quantity)
            continue;
        if (strstr(unit->spellings, spelling->str) != NULL) {
            *value = to_base(unit, number);
            return TRUE;
        }
        if (unit->symbol != NULL)
            g_string_append_printf(symbols, "%s%s", symbols->len > 0 ? ", " : "", unit->symbol);
    }
    g_autofree char *shown = oqc_text_trim(text);
    g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                _("“%s” lacks a unit that fits. Write one of these after the number: %s."), shown,
                symbols->str);
    return FALSE;
}

GBytes *oqc_bytes_parse(const char *text, GError **error)
{
    g_autofree char *plain = plain_form(text);
    g_auto(GStrv) words = g_strsplit_set(plain, " \t,;", -1);
    g_autoptr(GByteArray) bytes = g_byte_array_new();

    for (char **word = words; *word != NULL; word++) {
        const gboolean prefixed = g_str_has_prefix(*word, "0x");
        const char *hex = *word + (prefixed ? 2 : 0);
        const size_t digits = strspn(hex, DIGITS "abcdef");
        const guint64 number = g_ascii_strtoull(hex, NULL, 16);

        if (**word == '\0')
            continue;
        /* Assemblers write 0AEh. */
        if (digits == 0 || digits > 3 || number > 0xFF ||
            (hex[digits] != '\0' && (prefixed || strcmp(hex + digits, "h") != 0))) {
            g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                        _("“%s” is not a byte. Write each byte in hexadecimal, as AE, 0xAE or "
                          "AEh."),
                        *word);
            return NULL;
        }
        const guint8 byte = (guint8)number;
        g_byte_array_append(bytes, &byte, 1);
    }
    return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
}

gboolean oqc_choice_parse(const char *text, const char *const *choices, int *value, GError **error)
{
    const int index = oqc_text_find(text, choices);

    if (index < 0) {
        g_autofree char *all = g_strjoinv(", ", (char **)choices);
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT, _("“%s” is not known. Write one of: %s."),
                    text, all);
        return FALSE;
    }
    *value = index;
    return TRUE;
}

gboolean oqc_date_parse(const char *text, gint64 *value, GError **error)
{
    g_autofree char *plain = plain_form(text);
    g_autoptr(GDateTime) day = NULL;

    if (matches("^\\d{4}[-/.]\\d{1,2}[-/.]\\d{1,2}$", plain)) {
        g_auto(GStrv) parts = g_strsplit_set(plain, "-/.", -1);

        day = g_date_time_new_local((int)g_ascii_strtoll(parts[0], NULL, 10),
                                    (int)g_ascii_strtoll(parts[1], NULL, 10),
                                    (int)g_ascii_strtoll(parts[2], NULL, 10), 0, 0, 0);
    }
    if (day == NULL) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("“%s” is not a date. Write the year first, as in 2027-03-31."), plain);
        return FALSE;
    }
    *value = g_date_time_to_unix(day) * G_USEC_PER_SEC;
    return TRUE;
}

gint64 oqc_date_end(gint64 time)
{
    g_autoptr(GDateTime) day = g_date_time_new_from_unix_local(time / G_USEC_PER_SEC);
    g_autoptr(GDateTime) next = day != NULL ? g_date_time_add_days(day, 1) : NULL;
    int year, month, date;

    if (next == NULL)
        return G_MAXINT64;
    g_date_time_get_ymd(next, &year, &month, &date);

    g_autoptr(GDateTime) midnight = g_date_time_new_local(year, month, date, 0, 0, 0);
    return g_date_time_to_unix(midnight) * G_USEC_PER_SEC;
}

gboolean oqc_period_end(gint64 first_day, gint64 last_day, gint64 *end, GError **error)
{
    if (last_day != 0 && last_day < first_day) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT,
                            _("The last day is before the first. Give the earlier day first."));
        return FALSE;
    }
    *end = last_day != 0 ? oqc_date_end(last_day) : 0;
    return TRUE;
}

char *oqc_quantity_format(double value, OqcQuantity quantity)
{
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    const char *symbol = "";
    double shown = value;

    for (const Unit *unit = units; unit < units + G_N_ELEMENTS(units); unit++) {
        if (unit->quantity != quantity || unit->symbol == NULL)
            continue;
        symbol = unit->symbol;
        shown = unit->per_base < 0 ? value / -unit->per_base : value * unit->per_base;
        if (fabs(shown) >= 1)
            break;
    }
    /* Four decimals are finer than any meter here, and keep exponents off the screen. */
    shown = round(shown * 1e4) / 1e4 + 0.0;
    g_ascii_formatd(number, sizeof number, fabs(shown) < 9999 ? "%.4g" : "%.0f", shown);
    return g_strconcat(number, *symbol != '\0' ? " " : "", symbol, NULL);
}
