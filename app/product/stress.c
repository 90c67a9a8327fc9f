#include "app/product/stress.h"

#include "app/common/error.h"
#include "app/text/decode.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define USUAL_REST (2 * G_TIME_SPAN_HOUR)
#define LONGEST (10000 * G_TIME_SPAN_HOUR)
#define MOST_CYCLES 100000

static void read_time(OqcSettings *settings, const char *key, OqcNeed need, GTimeSpan *time)
{
    double seconds = 0;

    if (!oqc_settings_quantity(settings, key, need, OQC_QUANTITY_TIME, &seconds))
        return;
    if (seconds >= 1 && seconds * G_USEC_PER_SEC <= (double)LONGEST)
        *time = (GTimeSpan)round(seconds * G_USEC_PER_SEC);
    else
        oqc_settings_refuse(settings, key, _("%s does not fit. Give a time from %s to %s."), key,
                            "1 s", "10000 h");
}

static void read_interval(OqcSettings *settings, OqcStressInterval *every)
{
    oqc_settings_integer(settings, "every-days", OQC_OPTIONAL, 0, OQC_STRESS_MOST_DAYS,
                         &every->days);
    oqc_settings_integer(settings, "every-lots", OQC_OPTIONAL, 0, OQC_STRESS_MOST_LOTS,
                         &every->lots);
}

static OqcStress read_test(OqcSettings *settings, const char *code)
{
    g_autofree char *group = g_strconcat("reliability ", code, NULL);
    OqcStress stress = {
        .code = g_strdup(code), .temperature = NAN, .other_temperature = NAN, .humidity = NAN};

    oqc_settings_enter(settings, group, OQC_REQUIRED);
    read_time(settings, "time", OQC_REQUIRED, &stress.time);
    oqc_settings_quantity(settings, "temperature", OQC_OPTIONAL, OQC_QUANTITY_TEMPERATURE,
                          &stress.temperature);
    oqc_settings_quantity(settings, "other-temperature", OQC_OPTIONAL, OQC_QUANTITY_TEMPERATURE,
                          &stress.other_temperature);
    if (!isnan(stress.other_temperature) && isnan(stress.temperature))
        oqc_settings_refuse(settings, "other-temperature",
                            _("other-temperature goes with temperature. Give both."));
    if (oqc_settings_quantity(settings, "humidity", OQC_OPTIONAL, OQC_QUANTITY_FRACTION,
                              &stress.humidity) &&
        (stress.humidity < 0 || stress.humidity > 1))
        oqc_settings_refuse(settings, "humidity", _("humidity does not fit. Give 0 %% to 100 %%."));
    oqc_settings_integer(settings, "cycles", OQC_OPTIONAL, 1, MOST_CYCLES, &stress.cycles);
    oqc_settings_boolean(settings, "powered", OQC_OPTIONAL, &stress.powered);
    oqc_settings_text(settings, "note", OQC_OPTIONAL, &stress.note);
    read_interval(settings, &stress.every);
    return stress;
}

static void clear_test(gpointer data)
{
    OqcStress *stress = data;

    g_free(stress->code);
    g_free(stress->note);
}

void oqc_stress_list_read(OqcSettings *settings, OqcStressList *list)
{
    g_auto(GStrv) codes = oqc_settings_groups(settings, "reliability");

    *list =
        (OqcStressList){.tests = g_array_new(FALSE, FALSE, sizeof(OqcStress)), .rest = USUAL_REST};
    g_array_set_clear_func(list->tests, clear_test);
    for (char **code = codes; *code != NULL; code++) {
        const OqcStress stress = read_test(settings, *code);

        g_array_append_val(list->tests, stress);
    }
    oqc_settings_enter(settings, "reliability", OQC_OPTIONAL);
    read_time(settings, "rest", OQC_OPTIONAL, &list->rest);
    read_interval(settings, &list->every);
    if (list->tests->len == 0 && (list->every.days > 0 || list->every.lots > 0))
        oqc_settings_refuse(settings, NULL,
                            _("A reliability test is required, but none is listed. Add a group "
                              "such as [reliability humidity]."));
}

void oqc_stress_list_clear(OqcStressList *list)
{
    g_clear_pointer(&list->tests, g_array_unref);
}

const OqcStress *oqc_stress_list_find(const OqcStressList *list, const char *product,
                                      const char *code, GError **error)
{
    g_autofree char *keyword = oqc_text_keyword(code);
    g_autoptr(GString) codes = g_string_new(NULL);

    for (guint i = 0; i < list->tests->len; i++) {
        const OqcStress *stress = &g_array_index(list->tests, OqcStress, i);

        if (g_str_equal(stress->code, keyword))
            return stress;
        g_string_append_printf(codes, "%s%s", i > 0 ? ", " : "", stress->code);
    }
    if (codes->len == 0)
        g_set_error(error, OQC_ERROR, OQC_ERROR_NOT_FOUND,
                    _("The profile of %s lists no reliability tests. Add a group such as "
                      "[reliability humidity] to it."),
                    product);
    else
        g_set_error(error, OQC_ERROR, OQC_ERROR_NOT_FOUND,
                    _("The profile of %s has no test “%s”. Choose one of these: %s."), product,
                    keyword, codes->str);
    return NULL;
}

char *oqc_stress_describe(const OqcStress *stress)
{
    GString *text = g_string_new(NULL);
    char number[G_ASCII_DTOSTR_BUF_SIZE];

    if (!isnan(stress->temperature))
        g_string_append_printf(text, "%s °C%s",
                               g_ascii_formatd(number, sizeof number, "%g", stress->temperature),
                               isnan(stress->other_temperature) ? ", " : " ↔ ");
    if (!isnan(stress->other_temperature))
        g_string_append_printf(
            text, "%s °C, ",
            g_ascii_formatd(number, sizeof number, "%g", stress->other_temperature));
    if (!isnan(stress->humidity))
        g_string_append_printf(
            text, "%s %% RH, ",
            g_ascii_formatd(number, sizeof number, "%g", 100 * stress->humidity));
    if (stress->cycles > 0)
        g_string_append_printf(text, "%d cycles, ", stress->cycles);

    g_autofree char *time =
        oqc_quantity_format((double)stress->time / G_USEC_PER_SEC, OQC_QUANTITY_TIME);

    g_string_append(text, time);
    if (stress->powered)
        g_string_append(text, ", powered");
    if (stress->note != NULL)
        g_string_append_printf(text, "; %s", stress->note);
    return g_string_free(text, FALSE);
}
