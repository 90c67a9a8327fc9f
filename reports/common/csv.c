#include "reports/common/csv.h"

#include "reports/common/file.h"

#include <math.h>
#include <string.h>

/* Without it Excel reads the file in the machine's legacy code page. */
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

struct OqcCsv {
    GString *text;
    guint columns;
    guint cells; /* in the present row */
};

OqcCsv *oqc_csv_new(const char *header)
{
    OqcCsv *csv = g_new0(OqcCsv, 1);

    csv->text = g_string_new(BYTE_ORDER_MARK);
    g_string_append_printf(csv->text, "%s\r\n", header);
    csv->columns = 1;
    for (const char *c = header; *c != '\0'; c++)
        csv->columns += *c == ',';
    return csv;
}

void oqc_csv_free(OqcCsv *csv)
{
    if (csv == NULL)
        return;
    g_string_free(csv->text, TRUE);
    g_free(csv);
}

static void add_cell(OqcCsv *csv, const char *text)
{
    g_return_if_fail(csv->cells < csv->columns);
    if (csv->cells++ > 0)
        g_string_append_c(csv->text, ',');
    g_string_append(csv->text, text);
}

/* Spreadsheets skip blanks and empty quotes before the sign, and East Asian Excel takes the
 * full-width signs. */
static gboolean starts_formula(const char *text)
{
    while (*text == '"' || (*text != '\0' && !g_unichar_isgraph(g_utf8_get_char(text))))
        text = g_utf8_next_char(text);
    return *text != '\0' && g_utf8_strchr("=+-@＝＋－＠", -1, g_utf8_get_char(text)) != NULL;
}

/* Where the list separator is a semicolon or a tab, Excel starts a new cell at one even inside our
 * quotes, which then do not stand at the start of a cell. A line break does the same there. */
static gboolean may_start_cell(char previous)
{
    return previous == ';' || previous == '\t' || previous == '\n' || previous == '\r';
}

void oqc_csv_text(OqcCsv *csv, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text != NULL ? text : "", -1);
    const char *quote = strpbrk(valid, ",;\"\t\r\n") != NULL ? "\"" : "";

    add_cell(csv, quote);
    for (const char *c = valid; *c != '\0'; c++) {
        if ((c == valid || may_start_cell(c[-1])) && !may_start_cell(*c) && starts_formula(c))
            g_string_append_c(csv->text, '\'');
        if (*c == '"')
            g_string_append_c(csv->text, '"');
        g_string_append_c(csv->text, *c);
    }
    g_string_append(csv->text, quote);
}

void oqc_csv_add_column(OqcCsv *csv, const char *name)
{
    g_string_truncate(csv->text, csv->text->len - strlen("\r\n"));
    csv->cells = csv->columns++;
    oqc_csv_text(csv, name);
    oqc_csv_end_row(csv);
}

void oqc_csv_integer(OqcCsv *csv, gint64 value)
{
    add_cell(csv, "");
    g_string_append_printf(csv->text, "%" G_GINT64_FORMAT, value);
}

void oqc_csv_number(OqcCsv *csv, double value)
{
    char buffer[G_ASCII_DTOSTR_BUF_SIZE];

    add_cell(csv, isfinite(value) ? g_ascii_formatd(buffer, sizeof buffer, "%.12g", value) : "");
}

void oqc_csv_time(OqcCsv *csv, gint64 time)
{
    g_autofree char *text = oqc_file_timestamp(time);

    add_cell(csv, text != NULL ? text : "");
}

void oqc_csv_flag(OqcCsv *csv, gboolean value)
{
    add_cell(csv, value ? "yes" : "no");
}

void oqc_csv_end_row(OqcCsv *csv)
{
    while (csv->cells < csv->columns)
        add_cell(csv, "");
    g_string_append(csv->text, "\r\n");
    csv->cells = 0;
}

const char *oqc_csv_get_text(const OqcCsv *csv)
{
    return csv->text->str;
}

gboolean oqc_csv_save(const OqcCsv *csv, const char *path, GError **error)
{
    return oqc_file_save(path, csv->text->str, csv->text->len, error);
}
