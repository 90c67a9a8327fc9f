#include "drivers/meter/checkup.h"

#include "drivers/common/error.h"
#include "drivers/meter/meter-private.h"
#include "drivers/meter/models/reply.h"

#include <math.h>
#include <string.h>

/* No module needs more, and higher ranges may be on another jack. */
#define LIT_AMPS 0.05
#define PUMP_VOLTS 20.0
#define LEAST_SOURCE 0.013
#define MOST_SOURCE 0.045
#define SOURCE_DRIFT 0.05
#define TIMED_READINGS 3
#define DISPLAY_CHANGES 5
#define NONSENSE "OQC:NO:SUCH:COMMAND"
#define MS G_TIME_SPAN_MILLISECOND

typedef struct {
    OqcMeter *meter;
    const OqcMeterFamily *family;
    OqcClock *clock;
    const OqcCheckupOps *ops;
    gpointer data;
    const char *name; /* of the check under way */
    gboolean has_source;
    const char *obstacle; /* why no further check can be tried; or NULL */
    double source;        /* as it was first read; 0 until then */
} Checkup;

/* Returns TRUE, so that a check can end with it. */
G_GNUC_PRINTF(3, 4)
static gboolean tell(const Checkup *checkup, OqcCheckupResult result, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    checkup->ops->tell(checkup->name, result, text, checkup->data);
    return TRUE;
}

static gboolean measure(const Checkup *checkup, OqcMeterFunction function, double largest,
                        double *value, GError **error)
{
    return oqc_meter_select(checkup->meter, function, largest, OQC_METER_PRECISE, error) &&
           oqc_meter_read(checkup->meter, value, error);
}

static const OqcMeterRange *lowest_range(const Checkup *checkup)
{
    return checkup->family->ranges[OQC_METER_CURRENT];
}

/* As the sequence reckons it. A meter of unknown accuracy gets a thousandth of its range. */
static gboolean is_zero(const OqcMeterRange *range, double amps)
{
    const double error = oqc_meter_range_error(range, 0);

    return fabs(amps) <= (isnan(error) ? range->nominal / 1000 : 2 * error);
}

static gboolean answers(const Checkup *checkup, const char *query)
{
    return query != NULL &&
           oqc_meter_session_knows(&checkup->meter->session, query) == OQC_METER_KNOWN;
}

static gboolean check_ranges_of(Checkup *checkup, OqcMeterFunction function, double largest,
                                GError **error)
{
    const OqcMeterRange *last =
        oqc_meter_model_range(checkup->meter->session.model, function, largest);
    double before = 0;

    for (const OqcMeterRange *range = checkup->family->ranges[function];
         range->nominal > 0 && (last == NULL || range <= last); range++) {
        g_autofree char *name = oqc_meter_format_value(function, range->nominal);
        double value = 0;

        if (!measure(checkup, function, range->nominal, &value, error)) {
            /* An open voltage input may drift anywhere. */
            if (function == OQC_METER_CURRENT ||
                !g_error_matches(*error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_OVERLOAD))
                return FALSE;
            g_clear_error(error);
        }
        g_autofree char *text = oqc_meter_format_value(function, value);
        if (function == OQC_METER_VOLTAGE)
            tell(checkup, OQC_CHECKUP_HOLDS, "%s is taken.", name);
        else if (value == before && value != 0 && fabs(value) < range->step / 2)
            tell(checkup, OQC_CHECKUP_FAILS,
                 "%s reads %s like the range before, which is finer than its last digit. The value "
                 "is frozen, or the range was not taken.",
                 name, text);
        else if (is_zero(range, value))
            tell(checkup, OQC_CHECKUP_HOLDS, "%s is taken, and reads %s.", name, text);
        else
            tell(checkup, OQC_CHECKUP_FAILS,
                 "%s reads %s, more than twice its stated error. Take the leads out, switch REL "
                 "off, and let it warm up. Or the range was not taken.",
                 name, text);
        before = value;
    }
    if (last != NULL)
        return TRUE;
    g_autofree char *wanted = oqc_meter_format_value(function, largest);
    return tell(checkup, OQC_CHECKUP_NOTE, "It has no range for %s, which some products need.",
                wanted);
}

static gboolean check_current(Checkup *checkup, GError **error)
{
    if (check_ranges_of(checkup, OQC_METER_CURRENT, LIT_AMPS, error))
        return TRUE;
    checkup->obstacle = "It needs a reading of current.";
    return FALSE;
}

static gboolean check_voltage(Checkup *checkup, GError **error)
{
    return check_ranges_of(checkup, OQC_METER_VOLTAGE, PUMP_VOLTS, error);
}

static gboolean check_commands(Checkup *checkup, GError **error)
{
    const OqcMeterSession *session = &checkup->meter->session;
    const OqcMeterDialect *dialect = checkup->family->dialect;
    const OqcMeterSetting setting = {OQC_METER_CURRENT, lowest_range(checkup)};
    g_autoptr(GString) unknown = g_string_new(NULL);
    g_autoptr(GList) tried =
        g_list_sort(g_hash_table_get_keys(session->tried), (GCompareFunc)strcmp);
    gboolean shows_modes = FALSE;

    for (const GList *each = tried; each != NULL; each = each->next) {
        g_autofree char *text = oqc_meter_dialect_expand(each->data, session->model, &setting);

        if (!answers(checkup, each->data))
            g_string_append_printf(unknown, "%s%s", unknown->len > 0 ? "; " : "", text);
    }
    for (const OqcMeterMode *mode = dialect->modes; mode->query != NULL; mode++)
        shows_modes |= answers(checkup, mode->query);
    if (!shows_modes)
        tell(checkup, OQC_CHECKUP_NOTE,
             "No query shows REL or HOLD, so they would go unseen unless the checks rel and hold "
             "are ok.");
    if (!answers(checkup, dialect->ask_range))
        tell(checkup, OQC_CHECKUP_NOTE,
             "No query reads the range back, so only the check overload shows that it is taken.");
    if (dialect->longest_line > 0 && !session->joins)
        tell(checkup, OQC_CHECKUP_NOTE, "It takes one command a line, which is slower.");
    if (unknown->len == 0)
        return tell(checkup, OQC_CHECKUP_HOLDS, "It refused none of the optional ones.");
    return tell(checkup, OQC_CHECKUP_NOTE, "It does not know these, and is used without: %s",
                unknown->str);
}

static gboolean check_errors(Checkup *checkup, GError **error)
{
    OqcMeterSession *session = &checkup->meter->session;
    g_autoptr(GError) cause = NULL;

    if (checkup->family->dialect->ask_error == NULL && !session->prompts)
        return tell(checkup, OQC_CHECKUP_NOTE, "It reports none, so its settings are read back.");
    if (!measure(checkup, OQC_METER_CURRENT, lowest_range(checkup)->nominal, &(double){0}, error))
        return FALSE;
    checkup->meter->in_step = checkup->meter->is_set = FALSE;
    if (oqc_meter_session_send(session, NONSENSE, 0, &cause) &&
        oqc_meter_session_await_done(session, NONSENSE, &cause) &&
        oqc_meter_session_check_errors(session, NONSENSE, &cause))
        return tell(checkup, OQC_CHECKUP_FAILS,
                    "It did not object to “%s”, so a setting that it refuses could go unseen.",
                    NONSENSE);
    if (g_error_matches(cause, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_REFUSED))
        return tell(checkup, OQC_CHECKUP_HOLDS, "It objects to a command that it does not know.");
    g_propagate_error(error, g_steal_pointer(&cause));
    return FALSE;
}

/* The mean time of queries that follow a pause. One that starts its conversion cannot be quicker
 * for the pause, and one that waits for the next conversion is timed by a second query. */
static gboolean time_queries(const Checkup *checkup, GTimeSpan stated, GTimeSpan *mean,
                             GError **error)
{
    const gboolean waits_for_next = checkup->family->dialect->trigger == OQC_METER_NEXT;

    *mean = 0;
    for (int i = 0; i < TIMED_READINGS; i++) {
        if (!oqc_clock_wait(checkup->clock, stated * 3 / 4, error))
            return FALSE;
        g_autofree char *first =
            waits_for_next ? oqc_meter_ask_reading(checkup->meter, error) : NULL;
        if (waits_for_next && first == NULL)
            return FALSE;
        const gint64 start = oqc_clock_now(checkup->clock);
        g_autofree char *reply = oqc_meter_ask_reading(checkup->meter, error);
        if (reply == NULL)
            return FALSE;
        *mean += (oqc_clock_now(checkup->clock) - start) / TIMED_READINGS;
    }
    return TRUE;
}

/* The shortest time between two changes of the display; 0 if its noise never showed two. */
static gboolean time_display(const Checkup *checkup, GTimeSpan stated, GTimeSpan *shortest,
                             GError **error)
{
    const gint64 deadline = oqc_clock_now(checkup->clock) + stated * 4 * DISPLAY_CHANGES;
    g_autofree char *shown = NULL;
    gint64 changed_at = 0;

    *shortest = 0;
    for (int changes = -1; changes < DISPLAY_CHANGES && oqc_clock_now(checkup->clock) < deadline;) {
        g_autofree char *reply = oqc_meter_ask_reading(checkup->meter, error);
        const gint64 now = oqc_clock_now(checkup->clock);

        if (reply == NULL || !oqc_clock_wait(checkup->clock, stated / 20, error))
            return FALSE;
        if (g_strcmp0(reply, shown) == 0)
            continue;
        if (++changes >= 2 && (*shortest == 0 || now - changed_at < *shortest))
            *shortest = now - changed_at;
        changed_at = now;
        g_free(shown);
        shown = g_steal_pointer(&reply);
    }
    return TRUE;
}

static gboolean check_speed(Checkup *checkup, OqcMeterSpeed speed, GError **error)
{
    const OqcMeterTrigger trigger = checkup->family->dialect->trigger;
    const GTimeSpan stated = checkup->family->conversion[speed];
    const int stated_ms = (int)(stated / MS);
    GTimeSpan found = 0;

    if (!oqc_meter_select(checkup->meter, OQC_METER_CURRENT, lowest_range(checkup)->nominal, speed,
                          error) ||
        !oqc_meter_read(checkup->meter, &(double){0}, error))
        return FALSE;
    if (!(trigger == OQC_METER_DISPLAYED ? time_display : time_queries)(checkup, stated, &found,
                                                                        error)) {
        checkup->meter->in_step = checkup->meter->is_set = FALSE;
        return FALSE;
    }

    const int found_ms = (int)(found / MS);
    /* The line's own time is in the figure. */
    const gboolean is_slower = found > stated * 5 / 4 + 50 * MS;
    if (found == 0 && trigger == OQC_METER_DISPLAYED)
        return tell(checkup, OQC_CHECKUP_NOT_TRIED, "Its display was too steady to be timed.");
    if (trigger != OQC_METER_DISPLAYED && found < stated / 3)
        return tell(
            checkup, OQC_CHECKUP_FAILS,
            "A reading came in %d ms, not %d ms. It is an old one, or the speed was not taken.",
            found_ms, stated_ms);
    if (trigger != OQC_METER_TRIGGERED && is_slower)
        return tell(checkup, OQC_CHECKUP_FAILS,
                    "It has a new value only every %d ms, not %d ms, so a reading could be older "
                    "than the question.",
                    found_ms, stated_ms);
    return tell(checkup, is_slower ? OQC_CHECKUP_NOTE : OQC_CHECKUP_HOLDS,
                "A reading takes %d ms; %d ms is assumed.%s", found_ms, stated_ms,
                is_slower ? " The speed may not have been taken, or the line is slow." : "");
}

static gboolean check_precise(Checkup *checkup, GError **error)
{
    return check_speed(checkup, OQC_METER_PRECISE, error);
}

static gboolean check_quick(Checkup *checkup, GError **error)
{
    return check_speed(checkup, OQC_METER_QUICK, error);
}

/* As after an abort in the middle of a reading. */
static gboolean check_recovery(Checkup *checkup, GError **error)
{
    OqcMeter *meter = checkup->meter;

    if (!measure(checkup, OQC_METER_CURRENT, lowest_range(checkup)->nominal, &(double){0}, error))
        return FALSE;
    g_autofree char *query = oqc_meter_dialect_expand(checkup->family->dialect->read,
                                                      meter->session.model, &meter->setting);
    meter->in_step = meter->is_set = FALSE;
    return oqc_meter_session_send(&meter->session, query,
                                  checkup->family->conversion[OQC_METER_PRECISE], error) &&
           oqc_meter_read(meter, &(double){0}, error) &&
           tell(checkup, OQC_CHECKUP_HOLDS, "It is back in step after a reading was abandoned.");
}

static gboolean ask(const Checkup *checkup, OqcCheckupDeed deed)
{
    if (checkup->ops->ask != NULL && checkup->ops->ask(deed, checkup->data))
        return TRUE;
    tell(checkup, OQC_CHECKUP_NOT_TRIED, "It needs a person at the meter.");
    return FALSE;
}

static gboolean set_source(Checkup *checkup, gboolean connected)
{
    if (checkup->has_source != connected &&
        !ask(checkup, connected ? OQC_CHECKUP_CONNECT : OQC_CHECKUP_DISCONNECT))
        return FALSE;
    checkup->has_source = connected;
    return TRUE;
}

static gboolean is_source(const Checkup *checkup, double amps)
{
    return fabs(amps / checkup->source - 1) < SOURCE_DRIFT;
}

static gboolean check_source(Checkup *checkup, GError **error)
{
    double amps = 0;

    if (oqc_meter_model_range(checkup->meter->session.model, OQC_METER_CURRENT, MOST_SOURCE) ==
        NULL)
        return tell(checkup, OQC_CHECKUP_NOT_TRIED, "It has no range for the source.");
    if (!oqc_meter_select(checkup->meter, OQC_METER_CURRENT, MOST_SOURCE, OQC_METER_PRECISE, error))
        return FALSE;
    if (!set_source(checkup, TRUE))
        return TRUE;
    if (!oqc_meter_read(checkup->meter, &amps, error))
        return FALSE;
    g_autofree char *text = oqc_meter_format_value(OQC_METER_CURRENT, amps);
    if (fabs(amps) < LEAST_SOURCE || fabs(amps) > MOST_SOURCE)
        return tell(checkup, OQC_CHECKUP_FAILS,
                    "It reads %s, not 13 to 45 mA. Check the source, the jack and the fuse.", text);
    checkup->source = amps;
    return tell(checkup, OQC_CHECKUP_HOLDS, "It reads %s.", text);
}

static gboolean check_overload(Checkup *checkup, GError **error)
{
    double amps = 0;

    if (lowest_range(checkup)->nominal * checkup->family->overrange >= fabs(checkup->source))
        return tell(checkup, OQC_CHECKUP_NOT_TRIED, "The source is too weak for its lowest range.");
    if (measure(checkup, OQC_METER_CURRENT, lowest_range(checkup)->nominal, &amps, error)) {
        g_autofree char *text = oqc_meter_format_value(OQC_METER_CURRENT, amps);

        return tell(checkup, OQC_CHECKUP_FAILS,
                    "Its lowest range gave %s for an overload, so a leak could pass.", text);
    }
    if (!g_error_matches(*error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_OVERLOAD))
        return FALSE;
    g_clear_error(error);
    if (oqc_meter_reply_reading(checkup->meter->shown, OQC_METER_CURRENT, &amps) !=
            OQC_METER_REPLY_NUMBER ||
        !is_source(checkup, amps))
        return tell(checkup, OQC_CHECKUP_HOLDS, "Its lowest range shows it as one.");
    if (answers(checkup, checkup->family->dialect->ask_range) && !checkup->meter->is_set)
        return tell(checkup, OQC_CHECKUP_HOLDS, "It goes up a range, which the driver notices.");
    return tell(checkup, OQC_CHECKUP_FAILS,
                "It read the source rightly on its lowest range, so it autoranges or did not take "
                "that range.");
}

static gboolean check_settling(Checkup *checkup, GError **error)
{
    double amps = 0;

    if (!oqc_meter_select(checkup->meter, OQC_METER_VOLTAGE, 0, OQC_METER_PRECISE, error) ||
        !measure(checkup, OQC_METER_CURRENT, MOST_SOURCE, &amps, error))
        return FALSE;
    g_autofree char *text = oqc_meter_format_value(OQC_METER_CURRENT, amps);
    if (is_source(checkup, amps))
        return tell(checkup, OQC_CHECKUP_HOLDS, "The first reading after a change is %s.", text);
    return tell(checkup, OQC_CHECKUP_FAILS,
                "The first reading after a change is %s, so it needs longer to settle.", text);
}

/* With the source gone, the next unit must read zero or be stopped. Returns whether it reads zero.
 */
static gboolean tell_of_next_unit(const Checkup *checkup)
{
    g_autoptr(GError) cause = NULL;
    double amps = 0;

    for (int attempt = 0; attempt < 2; attempt++) {
        g_clear_error(&cause);
        const gboolean read =
            measure(checkup, OQC_METER_CURRENT, lowest_range(checkup)->nominal, &amps, &cause);

        if (read && is_zero(lowest_range(checkup), amps))
            return tell(checkup, OQC_CHECKUP_HOLDS, "The driver ends it.");
        if (read || g_error_matches(cause, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_OVERLOAD))
            return !tell(checkup, OQC_CHECKUP_FAILS,
                         "It stays on unseen: with no source the meter gives %s.",
                         checkup->meter->shown);
    }
    return !tell(checkup, OQC_CHECKUP_NOTE, "The driver cannot end it, and stops: %s",
                 cause->message);
}

/* Somebody leaves a mode on between two units. */
static gboolean check_mode(Checkup *checkup, OqcCheckupDeed deed, GError **error)
{
    double amps = 0;

    if (!set_source(checkup, TRUE))
        return TRUE;
    if (!measure(checkup, OQC_METER_CURRENT, MOST_SOURCE, &amps, error))
        return FALSE;
    if (!ask(checkup, deed) || !set_source(checkup, FALSE))
        return TRUE;
    if (oqc_meter_read(checkup->meter, &amps, NULL) && is_zero(checkup->meter->setting.range, amps))
        return tell(checkup, OQC_CHECKUP_NOT_TRIED,
                    "Nothing shows that it was switched on. Were the keys locked?");
    if (!tell_of_next_unit(checkup) && !checkup->ops->ask(OQC_CHECKUP_END_MODE, checkup->data))
        checkup->obstacle = "The last mode is still on.";
    return TRUE;
}

static gboolean check_rel(Checkup *checkup, GError **error)
{
    return check_mode(checkup, OQC_CHECKUP_PRESS_REL, error);
}

static gboolean check_hold(Checkup *checkup, GError **error)
{
    return check_mode(checkup, OQC_CHECKUP_PRESS_HOLD, error);
}

/* It comes last, because USB and LAN do not survive it. */
static gboolean check_restart(Checkup *checkup, GError **error)
{
    double amps = 0;

    if (!set_source(checkup, TRUE))
        return TRUE;
    if (!measure(checkup, OQC_METER_CURRENT, MOST_SOURCE, &amps, error))
        return FALSE;
    if (!ask(checkup, OQC_CHECKUP_RESTART))
        return TRUE;
    if (!oqc_meter_read(checkup->meter, &amps, NULL))
        return tell(checkup, OQC_CHECKUP_HOLDS, "The driver notices it.");
    if (is_source(checkup, amps))
        return tell(checkup, OQC_CHECKUP_HOLDS, "The next reading is right.");
    return tell(checkup, OQC_CHECKUP_FAILS, "It goes unseen, and the next reading is wrong.");
}

static const struct {
    const char *name;
    /* FALSE with the driver's error, which is then the finding. */
    gboolean (*run)(Checkup *checkup, GError **error);
    gboolean needs_source;
} checks[] = {
    {"current", check_current},
    {"voltage", check_voltage},
    {"commands", check_commands},
    {"precise", check_precise},
    {"quick", check_quick},
    {"errors", check_errors},
    {"recovery", check_recovery},
    {"source", check_source},
    {"overload", check_overload, TRUE},
    {"settling", check_settling, TRUE},
    {"rel", check_rel, TRUE},
    {"hold", check_hold, TRUE},
    {"restart", check_restart, TRUE},
};

gboolean oqc_meter_check_up(OqcMeter *meter, const OqcCheckupOps *ops, gpointer data,
                            GError **error)
{
    const OqcMeterModel *model = meter->session.model;
    Checkup checkup = {meter, model->family, meter->session.wire.clock, ops, data, "identity"};

    if (oqc_meter_model_is_generic(model))
        tell(&checkup, OQC_CHECKUP_NOTE,
             "“%s” is not in the list, so it is taken for a plain SCPI meter.",
             meter->session.identity);
    else
        tell(&checkup, OQC_CHECKUP_HOLDS, "“%s” is the %s.", meter->session.identity, model->title);
    for (size_t i = 0; i < G_N_ELEMENTS(checks); i++) {
        g_autoptr(GError) cause = NULL;

        checkup.name = checks[i].name;
        if (checkup.obstacle != NULL)
            tell(&checkup, OQC_CHECKUP_NOT_TRIED, "%s", checkup.obstacle);
        else if (checks[i].needs_source && checkup.source == 0)
            tell(&checkup, OQC_CHECKUP_NOT_TRIED, "It needs the source.");
        else if (!checks[i].run(&checkup, &cause) && cause->domain == OQC_DRIVER_ERROR)
            tell(&checkup, OQC_CHECKUP_FAILS, "%s", cause->message);
        if (g_error_matches(cause, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_DISCONNECTED))
            checkup.obstacle = "The link is lost.";
        if (!oqc_clock_pulse(checkup.clock, error))
            return FALSE;
    }
    return TRUE;
}
