#include "drivers/meter/models/reply.h"

#include <math.h>
#include <string.h>

/* Meters say 9.9E37 or 1E9, with either sign. */
#define OVERLOAD 1e9
/* SCPI's "not a number". It is no overload, so it must not count against a unit. */
#define NO_DATA 9.91e37
#define DIGITS "0123456789"

static gboolean is_one_of(const char *text, size_t length, const char *const *words)
{
    for (; *words != NULL; words++)
        if (strlen(*words) == length && g_ascii_strncasecmp(text, *words, length) == 0)
            return TRUE;
    return FALSE;
}

static const char *skip_sign(const char *text)
{
    return text + (*text == '+' || *text == '-');
}

/* Where a number such as +6.28E-05 ends, or NULL. A line that lost its tail has no exponent, and
 * one that lost its head has neither sign nor point. */
static const char *skip_scientific(const char *text, char point)
{
    const char *at = skip_sign(text);
    const size_t whole = strspn(at, DIGITS);

    if (whole == 0 || (at == text && at[whole] != point))
        return NULL;
    at += whole;
    if (*at == point)
        at += 1 + strspn(at + 1, DIGITS);
    if (g_ascii_toupper(*at) != 'E')
        return NULL;
    at = skip_sign(at + 1);
    const size_t exponent = strspn(at, DIGITS);
    return exponent >= 1 && exponent <= 3 ? at + exponent : NULL;
}

/* Keithley writes "VDC,00INTCHAN", Fluke " VDC" and GW Instek ",V DC". A unit with a prefix, or
 * any other unit, would change what the number means. */
static gboolean is_unit(const char *tail, OqcMeterFunction function)
{
    static const char *const units[][4] = {
        [OQC_METER_CURRENT] = {"ADC", "A DC", "A"},
        [OQC_METER_VOLTAGE] = {"VDC", "V DC", "V"},
    };
    static const char *const channels[] = {"INTCHAN", "EXTCHAN", NULL};

    tail += strspn(tail, ", ");
    const size_t length = strcspn(tail, ",");
    if (!is_one_of(tail, length, units[function]))
        return FALSE;
    if (tail[length] == '\0')
        return TRUE;
    tail += length + 1;
    tail += strspn(tail, DIGITS);
    return is_one_of(tail, strlen(tail), channels);
}

OqcMeterReply oqc_meter_reply_reading(const char *line, OqcMeterFunction function, double *value)
{
    /* OWON's has neither sign nor point. */
    static const char *const bare_overloads[] = {"1E+9", "1E9", NULL};
    const char *tail = skip_scientific(line, '.');

    if (is_one_of(line, strlen(line), bare_overloads))
        return OQC_METER_REPLY_OVERLOAD;
    if (tail == NULL)
        return skip_scientific(line, ',') != NULL ? OQC_METER_REPLY_DECIMAL_COMMA
                                                  : OQC_METER_REPLY_NONSENSE;
    if (*tail == ',' && skip_scientific(tail + 1, '.') != NULL)
        return OQC_METER_REPLY_SEVERAL;
    if (*tail != '\0' && !is_unit(tail, function))
        return OQC_METER_REPLY_NONSENSE;

    const double number = g_ascii_strtod(line, NULL);
    if (fabs(fabs(number) / NO_DATA - 1) < 1e-6)
        return OQC_METER_REPLY_NONSENSE;
    if (fabs(number) >= OVERLOAD)
        return OQC_METER_REPLY_OVERLOAD;
    *value = number;
    return OQC_METER_REPLY_NUMBER;
}

gboolean oqc_meter_reply_same_digits(const char *a, const char *b)
{
    const size_t length = strcspn(a, "Ee");

    return length == strcspn(b, "Ee") && strncmp(a, b, length) == 0;
}

static gboolean is_printable(const char *line)
{
    for (; *line != '\0'; line++)
        if (!g_ascii_isprint(*line))
            return FALSE;
    return TRUE;
}

gboolean oqc_meter_reply_is_identity(const char *line)
{
    int commas = 0;

    for (const char *at = line; *at != '\0'; at++)
        commas += *at == ',';
    /* Maker and model, then a serial number or firmware version, usually both. */
    return commas >= 2 && g_ascii_isalpha(line[0]) && is_printable(line);
}

/* The text of an error, after its code if it has one. */
static const char *skip_error_code(const char *line, gboolean *is_zero)
{
    const char *code = skip_sign(line);
    const size_t length = strspn(code, DIGITS);

    *is_zero = strspn(code, "0") == length;
    if (length == 0)
        return line;
    return code[length] == ',' ? code + length + strspn(code + length, ", \"") : NULL;
}

gboolean oqc_meter_reply_is_no_error(const char *line)
{
    static const char *const words[] = {"No error", "No errors", NULL};
    gboolean is_zero = FALSE;
    const char *text = skip_error_code(line + (*line == '"'), &is_zero);

    if (text == NULL)
        return g_str_equal(skip_sign(line), "0");
    /* A reading with a decimal comma starts with "0," too. */
    if (is_zero && text > line + 1)
        return !g_ascii_isdigit(*text) && is_printable(line);
    return is_zero && is_one_of(text, strcspn(text, "\".!"), words);
}

gboolean oqc_meter_reply_is_error(const char *line)
{
    gboolean is_zero = FALSE;
    const char *text = skip_error_code(line, &is_zero);

    if (text == NULL || !is_printable(line) || oqc_meter_reply_is_no_error(line))
        return FALSE;
    /* GW Instek's meters give words without a code. */
    return text == line ? strcasestr(line, "error") != NULL : g_ascii_isalpha(*text);
}

gboolean oqc_meter_reply_is_unknown_command(const char *line)
{
    const gint64 hardware_missing = -241;
    const gint64 code = g_ascii_strtoll(line, NULL, 10);

    /* SCPI gives the parser's errors the codes from -100 to -199. GW Instek gives no code. */
    return code == 0 || code / 100 == -1 || code == hardware_missing;
}

int oqc_meter_reply_register(const char *line)
{
    guint64 value = 0;

    return g_ascii_string_to_unsigned(line + (*line == '+'), 10, 0, 255, &value, NULL) ? (int)value
                                                                                       : -1;
}

gboolean oqc_meter_reply_is_word(const char *line, const char *word)
{
    line += *line == '"';
    if (g_ascii_strncasecmp(line, word, strlen(word)) != 0)
        return FALSE;
    line += strlen(word);
    while (g_ascii_isalpha(*line))
        line++;
    return *line == '\0' || g_str_equal(line, "\"");
}

gboolean oqc_meter_reply_is_function(const char *line, OqcMeterFunction function)
{
    static const char *const names[][7] = {
        [OQC_METER_CURRENT] = {"CURR", "CURR:DC", "CURR DC", "ADC", "DCA", "DCI"},
        [OQC_METER_VOLTAGE] = {"VOLT", "VOLT:DC", "VOLT DC", "VDC", "DCV"},
    };
    size_t length = strlen(line);

    if (length >= 2 && line[0] == '"' && line[length - 1] == '"') {
        line++;
        length -= 2;
    }
    return is_one_of(line, length, names[function]);
}

gboolean oqc_meter_reply_is_off(const char *line)
{
    static const char *const words[] = {"0", "+0", "OFF", NULL};

    return is_one_of(line, strlen(line), words);
}

double oqc_meter_reply_range(const char *line)
{
    static const char *const units[] = {"", "A", "V", "ADC", "VDC", NULL};
    char *tail = NULL;

    line += *line == '"';
    if (!g_ascii_isdigit(*skip_sign(line)))
        return NAN;
    double range = g_ascii_strtod(line, &tail);

    tail += strspn(tail, " ");
    if (*tail == 'm') {
        range *= 1e-3;
        tail++;
    } else if (*tail == 'u' || (*tail & 0x80) != 0) {
        /* OWON sends the micro sign in its display's own encoding. */
        range *= 1e-6;
        do
            tail++;
        while ((*tail & 0x80) != 0);
    }
    return is_one_of(tail, strcspn(tail, "\""), units) ? range : NAN;
}
