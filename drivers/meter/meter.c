#include "drivers/meter/meter.h"

#include "drivers/common/error.h"
#include "drivers/link/tcp.h"
#include "drivers/meter/identify.h"
#include "drivers/meter/meter-private.h"
#include "drivers/meter/models/reply.h"
#include "drivers/meter/proof.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* How long a display that keeps its old digits is given to show new ones. */
#define STALE_PATIENCE (3 * G_TIME_SPAN_SECOND)
/* The decades of a meter that is known only by its lowest range. */
#define LEAST_STATED_RANGE 0.9e-9
#define TOP_STATED_RANGE 0.9
#define BURDEN_VOLTS 0.01
#define LARGEST_SHUNT 10e3

static void state_accuracy(OqcMeter *meter, const OqcMeterSettings *settings)
{
    OqcMeterRange *range = meter->stated_family.ranges[OQC_METER_CURRENT];
    double nominal = settings->lowest_range;

    meter->stated_model = *meter->session.model;
    meter->stated_family = *meter->session.model->family;
    meter->stated_model.family = &meter->stated_family;
    meter->session.model = &meter->stated_model;
    while (nominal < LEAST_STATED_RANGE)
        nominal *= 10;
    for (gboolean last = FALSE; !last; nominal *= 10, range++) {
        /* Its digits and shunts are unknown, so these are a modest meter's. */
        *range = (OqcMeterRange){.nominal = nominal,
                                 .step = nominal * 1e-5,
                                 .gain_error = settings->gain_error,
                                 .offset_error = settings->range_error * nominal};
        range->shunt = oqc_meter_range_is_microamp(range) ? MAX(100, BURDEN_VOLTS / nominal) : 10;
        range->shunt = MIN(range->shunt, LARGEST_SHUNT);
        last = nominal >= TOP_STATED_RANGE;
    }
    range->nominal = 0;
}

OqcMeter *oqc_meter_open(OqcLink *link, OqcClock *clock, const OqcMeterSettings *settings,
                         GError **error)
{
    static const OqcMeterSettings none = {0};
    g_autoptr(OqcMeter) meter = g_new0(OqcMeter, 1);

    settings = settings != NULL ? settings : &none;
    meter->session.wire.link = link;
    meter->session.wire.clock = clock;
    meter->session.uses_rear = settings->uses_rear;
    meter->session.tried = g_hash_table_new(g_str_hash, g_str_equal);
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
    g_clear_pointer(&meter->unfinished, oqc_meter_batch_free);
    g_hash_table_unref(meter->session.tried);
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

static char *reading_query(const OqcMeter *meter)
{
    return oqc_meter_dialect_expand(dialect_of(meter)->read, meter->session.model, &meter->setting);
}

static GTimeSpan conversion_of(const OqcMeter *meter)
{
    return meter->session.model->family->conversion[meter->setting.speed];
}

char *oqc_meter_ask_reading(OqcMeter *meter, GError **error)
{
    g_autofree char *query = reading_query(meter);

    return oqc_meter_session_ask(&meter->session, query, conversion_of(meter), error);
}

/* Notes what the display holds, so that the next reading can be told from it. */
static gboolean note_display(OqcMeter *meter, char **note, GError **error)
{
    g_free(*note);
    *note = oqc_meter_ask_reading(meter, error);
    return *note != NULL;
}

/* Passes on the result of a step, and remembers a failure. */
static gboolean went_well(OqcMeter *meter, gboolean result)
{
    if (!result) {
        meter->in_step = meter->is_set = meter->session.is_strict = FALSE;
        g_clear_pointer(&meter->unfinished, oqc_meter_batch_free);
    }
    return result;
}

static gboolean finish_setting(OqcMeter *meter, GError **error)
{
    g_autoptr(OqcMeterBatch) batch = g_steal_pointer(&meter->unfinished);

    if (batch == NULL)
        return TRUE;
    if (!oqc_meter_batch_finish(batch, error) ||
        !oqc_meter_proof_judge(batch, &meter->session, &meter->setting, NULL, error))
        return FALSE;
    if (oqc_meter_batch_set_at(batch) != 0)
        meter->settled_at = oqc_meter_batch_set_at(batch) + meter->session.model->family->settling;
    meter->is_set = TRUE;
    return !dialect_of(meter)->keeps_digits || note_display(meter, &meter->shown, error);
}

static gboolean is_same_speed(const OqcMeter *meter, OqcMeterSpeed a, OqcMeterSpeed b)
{
    return g_str_equal(dialect_of(meter)->speeds[a], dialect_of(meter)->speeds[b]);
}

/* Only what differs from `old` is sent, but on some meters a new range resets the speed. */
static gboolean send_setting(OqcMeter *meter, const OqcMeterSetting *old, gboolean with_terminals,
                             GError **error)
{
    const OqcMeterDialect *dialect = dialect_of(meter);
    const OqcMeterSetting *now = &meter->setting;
    const gboolean new_range = old == NULL || old->range != now->range;

    meter->is_set = FALSE;
    if (meter->allow_steady && dialect->keeps_digits &&
        !note_display(meter, &meter->shown_before, error))
        return FALSE;

    OqcMeterBatch *batch = meter->unfinished = oqc_meter_batch_new(&meter->session, now);
    if (old == NULL || old->function != now->function)
        oqc_meter_batch_add_all(batch, dialect->set_function);
    if (new_range)
        oqc_meter_batch_add_all(batch, dialect->set_range);
    if (new_range ? !(dialect->range_sets_precise && now->speed == OQC_METER_PRECISE)
                  : !is_same_speed(meter, old->speed, now->speed))
        oqc_meter_batch_add_all(batch, dialect->set_speed);
    /* The modes are asked about after the readings anyway. */
    if (new_range)
        oqc_meter_proof_ask(batch, dialect, old == NULL);
    if (old == NULL || with_terminals)
        oqc_meter_batch_add(batch, dialect->ask_terminals);
    return oqc_meter_batch_send(batch, error);
}

/* With `climbed`, a range that is too high is noted there. */
static gboolean vouch(OqcMeter *meter, gboolean *climbed, GError **error)
{
    const OqcMeterDialect *dialect = dialect_of(meter);
    g_autoptr(OqcMeterBatch) batch = oqc_meter_batch_new(&meter->session, &meter->setting);

    oqc_meter_proof_ask(batch, dialect, TRUE);
    if (!oqc_meter_batch_send(batch, error) || !oqc_meter_batch_finish(batch, error) ||
        !oqc_meter_proof_judge(batch, &meter->session, &meter->setting, climbed, error))
        return FALSE;
    meter->session.is_strict = FALSE;
    /* A meter that cannot show a restart would give volts for amps, so it is set afresh. */
    if (dialect->ask_function != NULL &&
        oqc_meter_batch_reply(batch, dialect->ask_function) == NULL)
        meter->is_set = FALSE;
    return TRUE;
}

gboolean oqc_meter_vouch(OqcMeter *meter, GError **error)
{
    return !meter->session.is_strict ||
           went_well(meter, finish_setting(meter, error) && vouch(meter, NULL, error));
}

/* Sends whatever brings the meter to `wanted` from the state that the last call left. */
static gboolean establish(OqcMeter *meter, OqcMeterSetting wanted, gboolean with_terminals,
                          GError **error)
{
    /* Setting a range would wipe out the signs of a restart. */
    if (!finish_setting(meter, error) ||
        (wanted.range != meter->setting.range && !oqc_meter_vouch(meter, error)))
        return FALSE;

    const OqcMeterSetting old = meter->setting;
    const gboolean known = meter->is_set;
    meter->setting = wanted;
    if (known && old.range == wanted.range && is_same_speed(meter, old.speed, wanted.speed) &&
        !(with_terminals && dialect_of(meter)->ask_terminals != NULL))
        return TRUE;
    meter->in_step = meter->in_step || oqc_meter_session_begin(&meter->session, error);
    return meter->in_step && send_setting(meter, known ? &old : NULL, with_terminals, error);
}

static gboolean choose(OqcMeter *meter, OqcMeterFunction function, double largest,
                       OqcMeterSpeed speed, gboolean with_terminals, GError **error)
{
    const OqcMeterRange *range = oqc_meter_model_range(meter->session.model, function, largest);

    if (range == NULL) {
        g_autofree char *text = oqc_meter_format_value(function, largest);

        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_SETTING,
                    _("The %s has no range for %s. Ask for a lower one."),
                    meter->session.model->title, text);
        return FALSE;
    }
    return went_well(
        meter, establish(meter, (OqcMeterSetting){function, range, speed}, with_terminals, error));
}

gboolean oqc_meter_await_setting(OqcMeter *meter, GError **error)
{
    return went_well(meter, finish_setting(meter, error));
}

gboolean oqc_meter_select(OqcMeter *meter, OqcMeterFunction function, double largest,
                          OqcMeterSpeed speed, GError **error)
{
    return choose(meter, function, largest, speed, FALSE, error) &&
           oqc_meter_await_setting(meter, error);
}

gboolean oqc_meter_prepare(OqcMeter *meter, OqcMeterFunction function, double largest,
                           OqcMeterSpeed speed, GError **error)
{
    const OqcLink *link = meter->session.wire.link;

    if (!choose(meter, function, largest, speed, TRUE, error))
        return FALSE;
    /* Settling counts from the answer, and a free-running meter's is long. USB and LAN are quick,
     * and show a pulled cable only by their answer. */
    return (meter->session.joins && dialect_of(meter)->trigger == OQC_METER_TRIGGERED &&
            !oqc_link_can_clear(link) && !g_str_has_prefix(link->name, OQC_TCP_PREFIX)) ||
           oqc_meter_await_setting(meter, error);
}

gboolean oqc_meter_is_on_range(const OqcMeter *meter, OqcMeterFunction function, double largest)
{
    return meter->is_set &&
           meter->setting.range == oqc_meter_model_range(meter->session.model, function, largest);
}

/* Waits until the answer to a query can only be a conversion that began after now. */
static gboolean await_fresh_conversion(OqcMeter *meter, GError **error)
{
    static const int conversions[] = {
        [OQC_METER_TRIGGERED] = 0, [OQC_METER_NEXT] = 1, [OQC_METER_DISPLAYED] = 2};
    OqcClock *clock = meter->session.wire.clock;
    const gint64 charged_at =
        oqc_clock_now(clock) + oqc_meter_range_charging_time(meter->setting.range);
    const gint64 fresh_at = MAX(meter->settled_at, charged_at) +
                            conversions[dialect_of(meter)->trigger] * conversion_of(meter);

    return (!dialect_of(meter)->read_selects || note_display(meter, &meter->shown, error)) &&
           oqc_clock_wait(clock, fresh_at - oqc_clock_now(clock), error);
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
    const gint64 deadline = oqc_clock_now(clock) + STALE_PATIENCE;

    for (gboolean last = FALSE; !last;) {
        last = oqc_clock_now(clock) >= deadline;
        g_autofree char *reply = oqc_meter_ask_reading(meter, error);

        if (reply == NULL || !is_stale(meter, reply) || (last && may_be_steady(meter, reply)))
            return g_steal_pointer(&reply);
        if (!oqc_clock_wait(clock, conversion_of(meter), error))
            return NULL;
    }
    g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_TIMEOUT,
                _("The %s keeps showing an old value. Switch HOLD off, or switch the meter off "
                  "and on."),
                meter->session.model->title);
    return NULL;
}

/* A meter that has begun its reply has ended its conversion, unless that is an echo or is stale. */
static char *fetch(OqcMeter *meter, OqcMeterMeanwhile meanwhile, gpointer data, GError **error)
{
    OqcMeterSession *session = &meter->session;
    g_autofree char *query = reading_query(meter);

    if (meanwhile == NULL || dialect_of(meter)->prompts || dialect_of(meter)->keeps_digits) {
        g_autofree char *reply = ask_changed_reading(meter, error);

        return reply != NULL && (meanwhile == NULL || meanwhile(data, error))
                   ? g_steal_pointer(&reply)
                   : NULL;
    }
    /* An identity that is still owed would look like the reply's beginning: now it fails. */
    session->owed_identities = 0;
    if (!oqc_meter_session_send(session, query, conversion_of(meter), error) ||
        !oqc_meter_session_await_reply(session, query, conversion_of(meter), error) ||
        !meanwhile(data, error))
        return NULL;
    return oqc_meter_session_receive(session, query, 0, error);
}

static gboolean refuse_reading(const OqcMeter *meter, const char *reply, OqcMeterReply kind,
                               GError **error)
{
    g_autofree char *query = reading_query(meter);

    if (kind == OQC_METER_REPLY_DECIMAL_COMMA)
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_PROTOCOL,
                    _("The %s writes numbers with a decimal comma. Choose the decimal point in its "
                      "system settings."),
                    meter->session.model->title);
    else if (kind == OQC_METER_REPLY_SEVERAL)
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_PROTOCOL,
                    _("The %s gives several numbers for one reading. Switch its second display "
                      "off, and set its sample count to 1."),
                    meter->session.model->title);
    else
        oqc_meter_session_reject(&meter->session, query, reply, error);
    return FALSE;
}

/* Sets `*value` to infinity for an overload. */
static gboolean take_reading(OqcMeter *meter, OqcMeterMeanwhile meanwhile, gpointer data,
                             double *value, GError **error)
{
    if (!establish(meter, meter->setting, FALSE, error) || !finish_setting(meter, error) ||
        !await_fresh_conversion(meter, error))
        return FALSE;
    char *reply = fetch(meter, meanwhile, data, error);
    if (reply == NULL)
        return FALSE;
    g_free(meter->shown);
    meter->shown = reply;
    meter->session.is_strict = TRUE;

    const OqcMeterReply kind = oqc_meter_reply_reading(reply, meter->setting.function, value);
    if (kind == OQC_METER_REPLY_OVERLOAD)
        *value = INFINITY;
    return kind == OQC_METER_REPLY_OVERLOAD || kind == OQC_METER_REPLY_NUMBER ||
           refuse_reading(meter, reply, kind, error);
}

gboolean oqc_meter_read_unvouched(OqcMeter *meter, OqcMeterMeanwhile meanwhile, gpointer data,
                                  double *value, GError **error)
{
    const OqcMeterRange *range = meter->setting.range;
    gboolean climbed = FALSE;
    double reading = NAN;

    g_return_val_if_fail(range != NULL, FALSE);
    if (!went_well(meter, take_reading(meter, meanwhile, data, &reading, error)))
        return FALSE;
    /* Some meters stop at the end of the range instead of sending a sentinel, and some go up. */
    if (fabs(reading) < range->nominal * meter->session.model->family->overrange * (1 - 1e-9)) {
        *value = reading;
        return TRUE;
    }
    if (!went_well(meter, vouch(meter, &climbed, error)))
        return FALSE;
    meter->is_set = meter->is_set && !climbed;

    g_autofree char *text = oqc_meter_format_value(meter->setting.function, range->nominal);
    g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_OVERLOAD,
                _("The %s is overloaded on its %s range. Look for a short circuit, or use a "
                  "higher range."),
                meter->session.model->title, text);
    return FALSE;
}

gboolean oqc_meter_read(OqcMeter *meter, double *value, GError **error)
{
    double reading = NAN;

    if (!oqc_meter_read_unvouched(meter, NULL, NULL, &reading, error) ||
        !oqc_meter_vouch(meter, error))
        return FALSE;
    *value = reading;
    return TRUE;
}
