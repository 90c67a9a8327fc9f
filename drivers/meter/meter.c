#include "drivers/meter/meter.h"

#include "drivers/error.h"
#include "drivers/meter/reply.h"
#include "drivers/meter/session.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* How long a display that keeps its old digits is given to show new ones. */
#define STALE_PATIENCE (3 * G_TIME_SPAN_SECOND)

typedef struct {
    OqcMeterFunction function;
    const OqcMeterRange *range;
    OqcMeterSpeed speed;
} Setting;

struct OqcMeter {
    OqcMeterSession session;
    OqcMeterModel stated_model; /* a generic meter, with the accuracy from the settings */
    OqcMeterFamily stated_family;
    gboolean in_step; /* nothing has failed since the session began */
    gboolean is_set;  /* the meter has confirmed `setting` in this session */
    Setting setting;
    gint64 settled_at;
    char *shown;        /* the last reading's text */
    char *shown_before; /* and the one before the last setting, if `allow_steady` */
    gboolean allow_steady;
};

static void state_accuracy(OqcMeter *meter, const OqcMeterSettings *settings)
{
    double nominal = settings->lowest_range;

    meter->stated_model = *meter->session.model;
    meter->stated_family = *meter->session.model->family;
    meter->stated_model.family = &meter->stated_family;
    meter->session.model = &meter->stated_model;
    for (OqcMeterRange *range = meter->stated_family.ranges[OQC_METER_CURRENT]; range->nominal > 0;
         range++) {
        range->nominal = nominal;
        /* Its digits and shunts are unknown, so these are a modest meter's. */
        range->step = nominal * 1e-5;
        range->gain_error = settings->gain_error;
        range->offset_error = settings->range_error * nominal;
        range->shunt = oqc_meter_range_is_microamp(range) ? 100 : 10;
        nominal *= 10;
    }
}

OqcMeter *oqc_meter_open(OqcLink *link, OqcClock *clock, const OqcMeterSettings *settings,
                         GError **error)
{
    static const OqcMeterSettings none = {0};
    g_autoptr(OqcMeter) meter = g_new0(OqcMeter, 1);

    settings = settings != NULL ? settings : &none;
    meter->session.wire.link = link;
    meter->session.wire.clock = clock;
    meter->allow_steady = settings->allow_steady;
    if (!oqc_meter_session_find(&meter->session, settings, error))
        return NULL;
    if (oqc_meter_model_is_generic(meter->session.model) && settings->lowest_range > 0)
        state_accuracy(meter, settings);
    meter->in_step = TRUE;
    return g_steal_pointer(&meter);
}

static const OqcMeterDialect *dialect_of(const OqcMeter *meter)
{
    return meter->session.model->family->dialect;
}

void oqc_meter_close(OqcMeter *meter)
{
    if (meter == NULL)
        return;
    if (meter->session.model != NULL && dialect_of(meter)->local != NULL)
        oqc_meter_wire_send(&meter->session.wire, dialect_of(meter)->local,
                            dialect_of(meter)->terminator, NULL);
    oqc_link_close(meter->session.wire.link);
    g_free(meter->session.identity);
    g_free(meter->shown);
    g_free(meter->shown_before);
    g_free(meter);
}

const OqcMeterModel *oqc_meter_get_model(const OqcMeter *meter)
{
    return meter->session.model;
}

const char *oqc_meter_get_identity(const OqcMeter *meter)
{
    return meter->session.identity;
}

const OqcLine *oqc_meter_get_line(const OqcMeter *meter)
{
    return oqc_link_has_line(meter->session.wire.link) ? &meter->session.line : NULL;
}

const OqcMeterRange *oqc_meter_get_range(const OqcMeter *meter)
{
    return meter->setting.range;
}

static char *expand(const OqcMeter *meter, const char *text)
{
    return oqc_meter_dialect_expand(text, meter->session.model, meter->setting.function,
                                    meter->setting.range, meter->setting.speed);
}

static gboolean command(OqcMeter *meter, const char *text, GError **error)
{
    if (text == NULL)
        return TRUE;
    g_autofree char *line = expand(meter, text);
    return oqc_meter_session_command(&meter->session, line, error);
}

static gboolean is_our_function(const OqcMeter *meter, const char *reply)
{
    return oqc_meter_reply_is_function(reply, meter->setting.function);
}

static gboolean is_our_range(const OqcMeter *meter, const char *reply)
{
    g_autofree char *number = expand(meter, "{R}");
    const double expected = dialect_of(meter)->range_by_number ? g_ascii_strtod(number, NULL)
                                                               : meter->setting.range->nominal;

    return fabs(oqc_meter_reply_range(reply) / expected - 1) < 0.11;
}

static gboolean is_off(const OqcMeter *meter, const char *reply)
{
    return oqc_meter_reply_is_off(reply);
}

static gboolean confirm(OqcMeter *meter, const char *query,
                        gboolean (*fits)(const OqcMeter *meter, const char *reply), GError **error)
{
    if (query == NULL)
        return TRUE;
    g_autofree char *reply = oqc_meter_session_ask(&meter->session, query, 0, error);
    return reply != NULL &&
           (fits(meter, reply) || oqc_meter_session_reject(&meter->session, query, reply, error));
}

static gboolean confirm_no_modifiers(OqcMeter *meter, GError **error)
{
    const char *query = dialect_of(meter)->ask_modifiers;

    if (query == NULL)
        return TRUE;
    g_autofree char *reply = oqc_meter_session_ask(&meter->session, query, 0, error);
    if (reply == NULL)
        return FALSE;
    if (oqc_meter_reply_is_off(reply))
        return TRUE;
    g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_REFUSED,
                _("The %s has HOLD, REL or MIN/MAX on. Switch it off at the front panel."),
                meter->session.model->title);
    return FALSE;
}

static char *ask_reading(OqcMeter *meter, GError **error)
{
    g_autofree char *query = expand(meter, dialect_of(meter)->read);
    const GTimeSpan work = meter->session.model->family->conversion[meter->setting.speed];

    return oqc_meter_session_ask(&meter->session, query, work, error);
}

/* Notes what the display holds, so that the next reading can be told from it. */
static gboolean note_display(OqcMeter *meter, char **note, GError **error)
{
    if (dialect_of(meter)->trigger != OQC_METER_DISPLAYED)
        return TRUE;
    g_free(*note);
    *note = ask_reading(meter, error);
    return *note != NULL;
}

/* Only what differs from `old` is sent. On some meters a new range resets the speed. */
static gboolean apply(OqcMeter *meter, const Setting *old, GError **error)
{
    const OqcMeterDialect *dialect = dialect_of(meter);
    const Setting *now = &meter->setting;

    if (meter->allow_steady && dialect->keeps_digits &&
        !note_display(meter, &meter->shown_before, error))
        return FALSE;
    if (old == NULL || old->function != now->function)
        for (const char *const *text = dialect->set_function; *text != NULL; text++)
            if (!command(meter, *text, error))
                return FALSE;
    if ((old == NULL || old->range != now->range) && !command(meter, dialect->set_range, error))
        return FALSE;
    if (!command(meter, dialect->set_speed, error))
        return FALSE;
    meter->settled_at =
        oqc_clock_now(meter->session.wire.clock) + meter->session.model->family->settling;

    return confirm(meter, dialect->ask_function, is_our_function, error) &&
           confirm(meter, dialect->ask_range, is_our_range, error) &&
           confirm(meter, dialect->ask_autorange, is_off, error) &&
           confirm_no_modifiers(meter, error) && note_display(meter, &meter->shown, error);
}

static gboolean is_same_setting(const OqcMeter *meter, const Setting *a, const Setting *b)
{
    const char *const *speeds = dialect_of(meter)->speeds;

    return a->range == b->range && g_str_equal(speeds[a->speed], speeds[b->speed]);
}

/* Brings the meter to `wanted` from whatever state the last call left. */
static gboolean establish(OqcMeter *meter, Setting wanted, GError **error)
{
    const Setting old = meter->setting;
    const gboolean known = meter->in_step && meter->is_set;

    meter->setting = wanted;
    if (known && is_same_setting(meter, &old, &wanted))
        return TRUE;
    meter->in_step = (meter->in_step || oqc_meter_session_begin(&meter->session, error)) &&
                     apply(meter, known ? &old : NULL, error);
    meter->is_set = meter->in_step;
    return meter->in_step;
}

gboolean oqc_meter_select(OqcMeter *meter, OqcMeterFunction function, double largest,
                          OqcMeterSpeed speed, GError **error)
{
    const OqcMeterRange *range = oqc_meter_model_range(meter->session.model, function, largest);

    if (range == NULL) {
        g_autofree char *text = oqc_meter_format_value(function, largest);

        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_SETTING,
                    _("The %s has no range for %s. Ask for a lower one."),
                    meter->session.model->title, text);
        return FALSE;
    }
    return establish(meter, (Setting){function, range, speed}, error);
}

static gboolean remind(OqcMeter *meter, GError **error)
{
    const char *reminder = dialect_of(meter)->reminder;

    if (g_strcmp0(reminder, dialect_of(meter)->read) == 0)
        return note_display(meter, &meter->shown, error);
    return command(meter, reminder, error);
}

/* Waits until the answer to a query can only be a conversion that began after now. */
static gboolean await_fresh_conversion(OqcMeter *meter, GError **error)
{
    static const int conversions[] = {
        [OQC_METER_TRIGGERED] = 0, [OQC_METER_NEXT] = 1, [OQC_METER_DISPLAYED] = 2};
    OqcClock *clock = meter->session.wire.clock;
    const GTimeSpan conversion = meter->session.model->family->conversion[meter->setting.speed];
    const gint64 fresh_at = MAX(meter->settled_at, oqc_clock_now(clock)) +
                            conversions[dialect_of(meter)->trigger] * conversion;

    return remind(meter, error) && oqc_clock_wait(clock, fresh_at - oqc_clock_now(clock), error);
}

/* Seven digits never repeat by chance, and exact zeros are a display that has not started. An
 * overload has no digits of its own. */
static gboolean is_stale(const OqcMeter *meter, const char *reply)
{
    double value = 0;

    return dialect_of(meter)->keeps_digits &&
           oqc_meter_reply_reading(reply, meter->setting.function, &value) ==
               OQC_METER_REPLY_NUMBER &&
           (value == 0 || oqc_meter_reply_same_digits(reply, meter->shown));
}

/* Old digits under a new exponent are never that, nor is a value too small for the display. */
static gboolean may_be_steady(const OqcMeter *meter, const char *reply)
{
    return meter->allow_steady && fabs(g_ascii_strtod(reply, NULL)) >= meter->setting.range->step &&
           (g_str_equal(reply, meter->shown_before) ||
            !oqc_meter_reply_same_digits(reply, meter->shown_before));
}

static char *ask_changed_reading(OqcMeter *meter, GError **error)
{
    OqcClock *clock = meter->session.wire.clock;
    const GTimeSpan conversion = meter->session.model->family->conversion[meter->setting.speed];
    const gint64 deadline = oqc_clock_now(clock) + STALE_PATIENCE;

    for (gboolean last = FALSE; !last;) {
        last = oqc_clock_now(clock) >= deadline;
        g_autofree char *reply = ask_reading(meter, error);

        if (reply == NULL || !is_stale(meter, reply) || (last && may_be_steady(meter, reply)))
            return g_steal_pointer(&reply);
        if (!oqc_clock_wait(clock, conversion, error))
            return NULL;
    }
    g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_TIMEOUT,
                _("The %s keeps showing an old value. Switch HOLD off, or switch the meter off "
                  "and on."),
                meter->session.model->title);
    return NULL;
}

static gboolean refuse_reading(const OqcMeter *meter, const char *reply, OqcMeterReply kind,
                               GError **error)
{
    g_autofree char *query = expand(meter, dialect_of(meter)->read);

    if (kind != OQC_METER_REPLY_DECIMAL_COMMA)
        return oqc_meter_session_reject(&meter->session, query, reply, error);
    g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_PROTOCOL,
                _("The %s writes numbers with a decimal comma. Choose the decimal point in its "
                  "system settings."),
                meter->session.model->title);
    return FALSE;
}

/* Sets `*value` to infinity for an overload. The query that follows the reading proves that the
 * meter is still in step and was not restarted or taken over meanwhile. */
static gboolean take_reading(OqcMeter *meter, double *value, GError **error)
{
    const OqcMeterDialect *dialect = dialect_of(meter);

    if (!await_fresh_conversion(meter, error))
        return FALSE;
    char *reply = ask_changed_reading(meter, error);
    if (reply == NULL)
        return FALSE;
    g_free(meter->shown);
    meter->shown = reply;

    const OqcMeterReply kind = oqc_meter_reply_reading(reply, meter->setting.function, value);
    if (kind == OQC_METER_REPLY_OVERLOAD)
        *value = INFINITY;
    else if (kind != OQC_METER_REPLY_NUMBER)
        return refuse_reading(meter, reply, kind, error);

    if (dialect->ask_function != NULL)
        return confirm(meter, dialect->ask_function, is_our_function, error) &&
               confirm_no_modifiers(meter, error);
    g_autofree char *query = expand(meter, dialect->read);
    return oqc_meter_session_check_errors(&meter->session, query, error);
}

gboolean oqc_meter_read(OqcMeter *meter, double *value, GError **error)
{
    const OqcMeterRange *range = meter->setting.range;
    double reading = NAN;

    g_return_val_if_fail(range != NULL, FALSE);
    meter->in_step =
        establish(meter, meter->setting, error) && take_reading(meter, &reading, error);
    if (!meter->in_step)
        return FALSE;

    /* Some meters stop at the end of the range instead of sending a sentinel. */
    if (fabs(reading) >= range->nominal * meter->session.model->family->overrange * (1 - 1e-9)) {
        g_autofree char *text = oqc_meter_format_value(meter->setting.function, range->nominal);

        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_OVERLOAD,
                    _("The %s is overloaded on its %s range. Look for a short circuit, or use a "
                      "higher range."),
                    meter->session.model->title, text);
        return FALSE;
    }
    *value = reading;
    return TRUE;
}
