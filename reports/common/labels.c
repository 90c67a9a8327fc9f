#include "reports/common/labels.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define NOTHING "–"

typedef struct {
    const char *code;
    const char *label;
} Label;

static const Label defects[] = {
    {"no-display", N_("No display")},
    {"missing-line", N_("Missing line")},
    {"pixel-short", N_("Pixel short")},
    {"darker-pixel", N_("Darker pixel")},
    {"wrong-display", N_("Wrong display")},
    {"uneven", N_("Uneven brightness")},
    {"over-current", N_("Current too high")},
    {"under-current", N_("Current too low")},
    {"sleep-leak", N_("Leakage in sleep")},
    {"pump-voltage", N_("Pump voltage out of limits")},
    {"no-response", N_("No response")},
    {"brightness", N_("Brightness out of limits")},
    {"colour", N_("Colour out of limits")},
    {"edge-chip", N_("Edge chip")},
    {"crack", N_("Crack")},
    {"exposed-copper", N_("Exposed copper")},
    {"film-damage", N_("Damaged film or trace")},
    {"glue", N_("Glue on a pin")},
    {"scratch", N_("Scratch or fibre")},
    {"dark-spot", N_("Dirt or dark spot")},
    {"bubble", N_("Dent, bubble or white spot")},
    {"fingerprint", N_("Fingerprint or flow mark")},
    {"probe-mark", N_("Probe mark")},
    {"ink", N_("Ink on the back")},
    {"film-mark", N_("Mark on the protective film")},
    {0},
};

static const Label measurements[] = {
    {"idd", N_("Logic current IDD")},
    {"ibat", N_("Pump current IBAT")},
    {"icc", N_("Panel current ICC")},
    {"vcc", N_("Pump voltage VCC")},
    {"isupply", N_("Supply current")},
    {"idd-sleep", N_("IDD in sleep")},
    {"ibat-sleep", N_("IBAT in sleep")},
    {"icc-sleep", N_("ICC in sleep")},
    {"isupply-sleep", N_("Supply current in sleep")},
    {"brightness", N_("Brightness")},
    {"cie-x", N_("Colour, CIE x")},
    {"cie-y", N_("Colour, CIE y")},
    {"signature-black", N_("Current with all off")},
    {"signature-all-on", N_("Current with all on")},
    {"signature-missing", N_("Largest lack, in lines")},
    {"signature-excess", N_("Largest surplus, in lines")},
    {0},
};

static const Label steps[] = {
    {"cosmetic", N_("Cosmetic check")},
    {"seating", N_("Seating check")},
    {"power-up", N_("Power-up")},
    {"supply-voltage", N_("Operation at the profile’s voltages")},
    {"response", N_("Controller response")},
    {"signature", N_("Current signature")},
    {"camera", N_("Camera check")},
    {"colour", N_("Colour")},
    {"optics", N_("Brightness and colour")},
    {"currents", N_("Currents and voltages")},
    {"patterns", N_("Patterns")},
    {"sleep", N_("Sleep currents")},
    {"power-down", N_("Power-down")},
    {0},
};

static const Label step_details[] = {
    {"write-only-bus", N_("this bus cannot be read")},
    {"no-limit", N_("it has no limit")},
    {"not-in-profile", N_("the profile leaves it out")},
    {"no-meter", N_("the bench has no meter")},
    {"no-path", N_("the bench cannot measure there")},
    {"fixed-supply", N_("the bench has a fixed supply")},
    {"meter-too-slow", N_("the meter is too slow")},
    {"meter-too-coarse", N_("the meter is too coarse")},
    {"camera-binds", N_("the camera judges in its place")},
    {"no-camera", N_("this station has no camera")},
    {"unit-failed", N_("the unit had already failed")},
    {"power-cut", N_("the power was cut")},
    {"interrupted", N_("the attempt was interrupted")},
    {"overload", N_("beyond the meter’s range")},
    {"overruled", N_("the operator overruled its finding")},
    {"reseated", N_("the module was seated again")},
    {0},
};

static const Label step_results[] = {
    {"passed", N_("Passed")},
    {"failed", N_("Failed")},
    {"not-checked", N_("Not checked")},
    {0},
};

static const Label outcomes[] = {
    {"pass", N_("Pass")},
    {"fail", N_("Fail")},
    {"station-error", N_("Station error")},
    {"aborted", N_("Aborted")},
    {0},
};

static const Label classes[] = {
    {"critical", N_("Critical")},
    {"major", N_("Major")},
    {"minor", N_("Minor")},
    {0},
};

static const Label severities[] = {
    {"normal", N_("Normal")},
    {"tightened", N_("Tightened")},
    {"reduced", N_("Reduced")},
    {"discontinued", N_("Discontinued")},
    {0},
};

static const Label samplings[] = {
    {"single", N_("Single")},
    {"double", N_("Double")},
    {"multiple", N_("Multiple")},
    {0},
};

static const Label states[] = {
    {"open", N_("In progress")},
    {"suspended", N_("Suspended")},
    {"accepted", N_("Accepted")},
    {"rejected", N_("Rejected")},
    {"cancelled", N_("Cancelled")},
    {"held", N_("Held")},
    {0},
};

static const Label dispositions[] = {
    {"sort", N_("Sort 100 %")},
    {"resubmit", N_("Resubmit")},
    {"scrap", N_("Scrap")},
    {"concession", N_("Ship under concession")},
    {0},
};

static const Label events[] = {
    {"room-check", N_("Room checked")},
    {"note", N_("Note")},
    {"suspend", N_("Suspended")},
    {"resume", N_("Resumed")},
    {"cancel", N_("Cancelled")},
    {"next-stage", N_("Next sample called for")},
    {"decision", N_("Decided")},
    {"stop", N_("Stopped early")},
    {"reopen", N_("Reopened")},
    {"disposition", N_("Disposition")},
    {"hold", N_("Held")},
    {"release", N_("Released by QA")},
    {"reject", N_("Rejected by QA")},
    {"recount", N_("A new doubt was counted")},
    {"not-ready", N_("The station was not ready")},
    {"recovered", N_("Lost results came back")},
    {"correct", N_("Corrected")},
    {"stress-start", N_("Reliability test started")},
    {"chamber-in", N_("Into the chamber")},
    {"chamber-out", N_("Out of the chamber")},
    {"stress-unfit", N_("Found before the chamber")},
    {"stress-failure", N_("Found after the chamber")},
    {"stress-end", N_("Reliability test ended")},
    {0},
};

static const Label stresses[] = {
    {"high-temperature-operation", N_("High temperature operation")},
    {"low-temperature-operation", N_("Low temperature operation")},
    {"high-temperature-storage", N_("High temperature storage")},
    {"low-temperature-storage", N_("Low temperature storage")},
    {"humidity", N_("Heat and humidity")},
    {"thermal-shock", N_("Thermal shock")},
    {"vibration", N_("Vibration")},
    {0},
};

static const Label stress_results[] = {
    {"passed", N_("Passed")},
    {"failed", N_("Failed")},
    {"in-doubt", N_("In doubt: no pass")},
    {"cut-short", N_("Cut short: no pass")},
    {"read-too-soon", N_("Read too soon: no pass")},
    {"abandoned", N_("Abandoned")},
    {0},
};

static const Label buses[] = {
    {"i2c", N_("I²C")},
    {"spi4", N_("4-wire SPI")},
    {"spi3", N_("3-wire SPI")},
    {"8080", N_("8080 parallel")},
    {"6800", N_("6800 parallel")},
    {0},
};

static const Label supplies[] = {
    {"pump", N_("Charge pump")},
    {"external", N_("External VCC")},
    {"single", N_("One supply pin")},
    {0},
};

static const Label *const tables[] = {
    [OQC_LABEL_STRESS] = stresses,     [OQC_LABEL_STRESS_RESULT] = stress_results,
    [OQC_LABEL_DEFECT] = defects,      [OQC_LABEL_MEASUREMENT] = measurements,
    [OQC_LABEL_STEP] = steps,          [OQC_LABEL_STEP_RESULT] = step_results,
    [OQC_LABEL_OUTCOME] = outcomes,    [OQC_LABEL_CLASS] = classes,
    [OQC_LABEL_SEVERITY] = severities, [OQC_LABEL_SAMPLING] = samplings,
    [OQC_LABEL_STATE] = states,        [OQC_LABEL_DISPOSITION] = dispositions,
    [OQC_LABEL_EVENT] = events,        [OQC_LABEL_BUS] = buses,
    [OQC_LABEL_SUPPLY] = supplies,     [OQC_LABEL_STEP_DETAIL] = step_details,
};

static const char *find(const Label *table, const char *code)
{
    for (; table->code != NULL; table++)
        if (g_str_equal(table->code, code))
            return _(table->label);
    return NULL;
}

const char *oqc_label(OqcLabelKind kind, const char *code)
{
    if (code == NULL)
        return "";

    const char *label = find(tables[kind], code);

    if (label == NULL && kind == OQC_LABEL_STEP)
        label = find(measurements, code);
    return label != NULL ? label : code;
}

double oqc_label_scale(double magnitude, const char *unit, char **prefixed)
{
    static const char *const prefixes[] = {"", "m", "µ", "n"};
    const gboolean scales = g_strcmp0(unit, "A") == 0 || g_strcmp0(unit, "V") == 0;
    double factor = 1;
    guint i = 0;

    /* Just under 1, so that what rounds to 1000 takes the next prefix. */
    for (; scales && magnitude != 0 && fabs(magnitude) * factor < 0.99995 && i < 3; i++)
        factor *= 1000;
    if (g_strcmp0(unit, "cd/m2") == 0)
        unit = "cd/m²";
    *prefixed = g_strconcat(prefixes[i], unit, NULL);
    return factor;
}

/* The space does not break, so a number stays with its unit. */
static char *with_digits(double value, int digits, const char *unit)
{
    g_autofree char *prefixed = NULL;
    const double scale = oqc_label_scale(value, unit, &prefixed);

    return g_strdup_printf("%.*g%s%s", digits, value * scale, *prefixed != '\0' ? "\u00a0" : "",
                           prefixed);
}

char *oqc_label_quantity(double value, const char *unit)
{
    return isfinite(value) ? with_digits(value, fabs(value) < 9999 ? 4 : 7, unit)
                           : g_strdup(NOTHING);
}

char *oqc_label_limits(double min, double max, const char *unit)
{
    g_autofree char *low = with_digits(min, 6, unit);
    g_autofree char *high = with_digits(max, 6, unit);

    if (isfinite(min) && isfinite(max))
        return g_strdup_printf("%s – %s", low, high);
    if (isfinite(min))
        return g_strdup_printf("≥\u00a0%s", low);
    return isfinite(max) ? g_strdup_printf("≤\u00a0%s", high) : g_strdup(NOTHING);
}

char *oqc_label_percent(double fraction)
{
    /* Rounding never turns nearly all into all, or a few into none. */
    if (fraction > 0 && fraction < 1)
        fraction = CLAMP(fraction, 0.001, 0.999);
    return isfinite(fraction) ? g_strdup_printf("%.1f\u00a0%%", 100 * fraction) : g_strdup(NOTHING);
}

static char *format_local(gint64 time, const char *format)
{
    g_autoptr(GDateTime) local = g_date_time_new_from_unix_local(time / G_USEC_PER_SEC);

    return time != 0 && local != NULL ? g_date_time_format(local, format) : g_strdup(NOTHING);
}

char *oqc_label_time(gint64 time)
{
    return format_local(time, "%Y-%m-%d %H:%M");
}

char *oqc_label_date(gint64 time)
{
    return format_local(time, "%Y-%m-%d");
}

/* Noon of that day, which is the same date when read in a time zone some hours away. */
char *oqc_label_due_date(gint64 end)
{
    return oqc_label_date(end != 0 ? end - 12 * G_TIME_SPAN_HOUR : 0);
}

char *oqc_label_place(int row, int column)
{
    if (row >= 0 && column >= 0)
        return g_strdup_printf(_("Row %d, column %d"), row, column);
    if (row >= 0)
        return g_strdup_printf(_("Row %d"), row);
    return column >= 0 ? g_strdup_printf(_("Column %d"), column) : g_strdup("");
}

char *oqc_label_unit(int position, const char *serial)
{
    GString *text = g_string_new(NULL);

    if (position > 0)
        g_string_printf(text, _("Unit %d"), position);
    if (serial != NULL && *serial != '\0')
        g_string_append_printf(text, "%s%s", text->len > 0 ? " · " : "", serial);
    return g_string_free(text, FALSE);
}
